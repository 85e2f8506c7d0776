format: 1
cases:
  - name: A young bridge with no defects is good
    id: young
    given:
      year_built: 2018
      inspection_year: 2020
      daily_traffic: 500
      truck_share: 10
      deck_cs2: 0
      deck_cs3: 0
      deck_cs4: 0
      superstructure_cs2: 0
      superstructure_cs3: 0
      superstructure_cs4: 0
    expect: {class: good, facts: {age: 2, daily_trucks: 50}}

  - name: Steel or timber elements are pointed out
    like: young
    given: {all_concrete: no}
    expect: {advice: not_all_concrete}

  - name: Elements older than the bridge are pointed out
    like: young
    given: {inspection_year: 2015}
    expect: {advice: replaced_since_inspection}
