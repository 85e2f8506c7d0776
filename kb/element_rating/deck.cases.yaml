format: 1
cases:
  - name: A young deck with no defects rates about 8
    id: sound_deck
    like: young
    expect: {class: good, scores: {deck: [75, 90]}}

  - name: The further minor defects spread over the deck, the lower it rates
    like: young
    each: {deck_cs2: [0, 10, 60]}
    expect: {falls: deck, class: [good, fair]}

  - name: Moderate defects lower the deck step by step, whatever the minor ones
    like: young
    each: {deck_cs2: [0, 40], deck_cs3: [0, 3, 20, 60]}
    expect: {falls: deck}

  - name: A deck with a fifth in CS3 is fair
    like: young
    given: {deck_cs3: 20}
    expect: {class: fair, fires: deck_fair, scores: {deck: [45, 55]}}

  - name: A deck mostly in CS3 is poor
    like: young
    given: {deck_cs3: 70}
    expect: {class: poor, fires: deck_poor}

  - name: Any CS4 in the deck calls for a structural review
    like: young
    each: {deck_cs4: [0.1, 2], deck_cs3: [0, 60]}
    expect: {class: poor, advice: deck_in_cs4, falls: deck}

  - name: Youth does not lift a deck in CS4
    like: young
    given: {deck_cs4: 50}
    expect: {scores: {deck: [0, 30]}}

  - name: Years and trucks hold a clean deck down, but do not make it fair
    like: young
    each: {year_built: [2012, 1995, 1940], daily_traffic: [500, 40000]}
    expect: {falls: deck, class: good}

  - name: Without its elements the deck has no rating, and the bridge is not good
    like: young
    given: {deck_cs2: unknown, deck_cs3: unknown, deck_cs4: unknown}
    expect: {class: none, scores: {deck: unknown}}
