format: 1
cases:
  - name: Sound elements of the substructure leave the bridge good
    id: sound_substructure
    like: young
    given: {substructure_cs2: 0, substructure_cs3: 0, substructure_cs4: 0}
    expect: {class: good}

  - name: Any of the substructure in CS4 is poor
    like: sound_substructure
    each: {substructure_cs4: [0.1, 2, 30]}
    expect: {class: poor, fires: substructure_in_cs4, falls: substructure}

  - name: Some of the substructure in CS3 is fair
    like: sound_substructure
    given: {substructure_cs3: 20}
    expect: {class: fair, fires: substructure_fair}

  - name: Minor defects lower the score of the substructure
    like: sound_substructure
    each: {substructure_cs2: [0, 30, 80]}
    expect: {falls: substructure}

  - name: Most of the substructure in CS3 is poor
    like: sound_substructure
    given: {substructure_cs3: 70}
    expect: {class: poor, fires: substructure_poor}
