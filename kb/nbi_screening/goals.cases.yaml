format: 1
cases:
  - name: Every score falls with the deck's rating
    like: good
    each: {deck_rating: [9, 7, 5, 4, 2, 0]}
    expect: {falls: [load_carrying, durability, serviceability]}

  - name: Every score falls with the superstructure's rating
    like: good
    each: {superstructure_rating: [9, 7, 5, 4, 2, 0]}
    expect: {falls: [load_carrying, durability, serviceability]}

  - name: Every score falls with the substructure's rating
    like: good
    each: {substructure_rating: [9, 7, 5, 4, 2, 0]}
    expect: {falls: [load_carrying, durability, serviceability]}

  - name: Every score falls with the culvert's rating
    like: culvert
    each: {culvert_rating: [9, 7, 5, 4, 2, 0]}
    expect: {falls: [load_carrying, durability, serviceability]}

  - name: A lower load rating lowers capability
    like: good
    each: {operating_rating: [60, 32.4, 3], inventory_rating: [36, 19.4, 2]}
    expect: {falls: load_carrying}

  - name: A tighter restriction lowers capability
    like: good
    each: {traffic_status: [open, restricted, posted, posting_recommended, shored, closed]}
    expect: {falls: load_carrying}

  - name: Being open says nothing of capacity
    like: good
    given: {operating_rating: unknown, inventory_rating: unknown}
    expect: {class: none, scores: {rated_capacity: unknown}}

  - name: Years, trucks and bare bars lower durability
    like: good
    each: {year_built: [2020, 1997, 1940], daily_traffic: [500, 40000], deck_protection: [yes, no]}
    expect: {falls: durability, class: routine}

  - name: Youth and coated bars do not offset a poor deck
    like: good
    given: {deck_rating: 4, deck_protection: yes}
    expect: {scores: {durability: [25, 37]}}

  - name: Every score falls with the lowest rating
    each: {lowest_rating: [9, 7, 5, 4, 2, 0]}
    expect: {falls: [load_carrying, durability, serviceability]}

  - name: Every score falls from good to poor
    each: {bridge_condition: [good, fair, poor]}
    expect: {falls: [load_carrying, durability, serviceability]}

  - name: A restriction lowers capability without a load rating too
    like: good
    given: {operating_rating: unknown, inventory_rating: unknown}
    each: {traffic_status: [open, posted, posting_recommended, shored, closed]}
    expect: {falls: load_carrying}

  - name: With the same lowest rating, wear in the other parts lowers durability
    like: good
    given: {deck_rating: 5}
    each: {superstructure_rating: [7, 6, 5], substructure_rating: [7, 6, 5]}
    expect: {falls: durability}
