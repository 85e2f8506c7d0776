format: 1
cases:
  - name: A good, open concrete bridge needs only routine inspection
    id: good
    given:
      material: reinforced_concrete
      deck_rating: 8
      superstructure_rating: 8
      substructure_rating: 8
      operating_rating: 60
      inventory_rating: 36
      traffic_status: open
      scour: stable
      year_built: 2018
      inspection_year: 2022
      daily_traffic: 500
      truck_share: 10
    expect: {class: routine, scores: {serviceability: [75, 100]}}

  - name: A culvert needs only its own rating
    id: culvert
    like: good
    given:
      deck_rating: unknown
      superstructure_rating: unknown
      substructure_rating: unknown
      culvert_rating: 8
    expect: {class: routine}

  - name: Other materials are screened by the same ratings
    like: good
    each: {material: [steel, timber, masonry, other]}
    expect: {class: routine, fires: not_concrete}

  - name: A poor bridge needs repair, whatever it is made of
    like: good
    given: {superstructure_rating: 4}
    each: {material: [steel, timber, masonry, other, unknown]}
    expect: {class: repair}

  - name: A blank deck rating is never routine
    like: good
    given: {deck_rating: unknown}
    expect: {class: none}

  - name: A filled arch has no deck to rate
    like: good
    given: {deck_rating: unknown, has_deck: no}
    expect: {class: routine, fires: no_deck}

  - name: An unknown status is never routine
    like: good
    given: {traffic_status: unknown}
    expect: {class: none}

  - name: Unknown scour is never routine
    like: good
    given: {scour: unknown}
    expect: {class: none}
