format: 1
cases:
  - name: Sound elements of the culvert leave the bridge good
    id: sound_culvert
    like: young
    given: {culvert_cs2: 0, culvert_cs3: 0, culvert_cs4: 0}
    expect: {class: good}

  - name: Any of the culvert in CS4 is poor
    like: sound_culvert
    each: {culvert_cs4: [0.1, 2, 30]}
    expect: {class: poor, fires: culvert_in_cs4, falls: culvert}

  - name: Some of the culvert in CS3 is fair
    like: sound_culvert
    given: {culvert_cs3: 20}
    expect: {class: fair, fires: culvert_fair}

  - name: Minor defects lower the score of the culvert
    like: sound_culvert
    each: {culvert_cs2: [0, 30, 80]}
    expect: {falls: culvert}

  - name: Most of the culvert in CS3 is poor
    like: sound_culvert
    given: {culvert_cs3: 70}
    expect: {class: poor, fires: culvert_poor}
