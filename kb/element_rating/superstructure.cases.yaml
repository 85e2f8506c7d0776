format: 1
cases:
  - name: A young superstructure with no defects rates about 8
    id: sound_superstructure
    like: young
    expect: {class: good, scores: {superstructure: [75, 90]}}

  - name: The further minor defects spread over the superstructure, the lower it rates
    like: young
    each: {superstructure_cs2: [0, 10, 60]}
    expect: {falls: superstructure, class: [good, fair]}

  - name: Moderate defects lower the superstructure step by step, whatever the minor ones
    like: young
    each: {superstructure_cs2: [0, 40], superstructure_cs3: [0, 3, 20, 60]}
    expect: {falls: superstructure}

  - name: A superstructure with a fifth in CS3 is fair
    like: young
    given: {superstructure_cs3: 20}
    expect: {class: fair, fires: superstructure_fair, scores: {superstructure: [45, 55]}}

  - name: A superstructure mostly in CS3 is poor
    like: young
    given: {superstructure_cs3: 70}
    expect: {class: poor, fires: superstructure_poor}

  - name: Any CS4 in the superstructure calls for a structural review
    like: young
    each: {superstructure_cs4: [0.1, 2], superstructure_cs3: [0, 60]}
    expect: {class: poor, advice: superstructure_in_cs4, falls: superstructure}

  - name: Youth does not lift a superstructure in CS4
    like: young
    given: {superstructure_cs4: 50}
    expect: {scores: {superstructure: [0, 30]}}

  - name: Years and trucks hold a clean superstructure down, but do not make it fair
    like: young
    each: {year_built: [2012, 1995, 1940], daily_traffic: [500, 40000]}
    expect: {falls: superstructure, class: good}

  - name: Without its elements the superstructure has no rating, and the bridge is not good
    like: young
    given: {superstructure_cs2: unknown, superstructure_cs3: unknown, superstructure_cs4: unknown}
    expect: {class: none, scores: {superstructure: unknown}}
