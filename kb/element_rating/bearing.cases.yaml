format: 1
cases:
  - name: Sound elements of the bearings leave the bridge good
    id: sound_bearing
    like: young
    given: {bearing_cs2: 0, bearing_cs3: 0, bearing_cs4: 0}
    expect: {class: good}

  - name: Any of the bearings in CS4 is poor
    like: sound_bearing
    each: {bearing_cs4: [0.1, 2, 30]}
    expect: {class: poor, fires: bearing_in_cs4, falls: bearing}

  - name: Some of the bearings in CS3 is fair
    like: sound_bearing
    each: {bearing_cs3: [20, 80]}
    expect: {class: fair, fires: bearing_fair}

  - name: Minor defects lower the score of the bearings
    like: sound_bearing
    each: {bearing_cs2: [0, 30, 80]}
    expect: {falls: bearing}
