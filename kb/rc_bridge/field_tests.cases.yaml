# Tests and solvers: they can only make a verdict more severe.
format: 1
cases:
  - name: A sound span needs no tests for a full verdict
    like: sound
    expect: {class: I, complete: yes, facts: {forecast_life: unknown}}

  - name: A lower safety index always scores lower
    like: sound
    each: {safety_index: [2.7, 2.08, 1.3]}
    expect: {falls: girder_load_carrying}

  - name: Lost stiffness always scores lower
    like: sound
    each: {stiffness_loss: [15, 45, 75]}
    expect: {falls: girder_load_carrying}

  - name: Weaker concrete always scores lower
    like: sound
    each: {concrete_strength: [24, 15, 8]}
    expect: {falls: girder_load_carrying}

  - name: Carbonation costs durability as it nears the bars
    like: sound
    given: {cover: 30}
    each: {carbonation_depth: [10, 25, 50]}
    expect: {falls: girder_durability}

  - name: A β below its limit means early action, however well the span looks
    like: sound
    given: {safety_index: 2.0}
    expect: {class: III, advice: [restrict_for_beta, tests_worse_than_looks]}

  - name: A β far below its limit is an emergency
    like: sound
    given: {safety_index: 1.2}
    expect: {class: IV}

  - name: A β just above its limit is not sound
    like: sound
    given: {safety_index: 2.2}
    expect: {class: II}

  - name: Good tests alone give no class and no score
    given: {safety_index: 3.2, stiffness_loss: 0, concrete_strength: 35, carbonation_depth: 2, cover: 50}
    expect: {class: none, scores: {girder_load_carrying: unknown, girder_durability: unknown}}

  - name: Good tests do not hide a wide shear crack
    given: {shear_extent: many, shear_width: 0.8, safety_index: 3.2, stiffness_loss: 0}
    expect: {class: III, advice: tests_better_than_looks, scores: {girder_strength: [0, 40]}}

  - name: Most of the stiffness lost means early action
    like: sound
    given: {stiffness_loss: 65}
    expect: {class: III, advice: tests_worse_than_looks}

  - name: Very weak concrete means early action
    like: sound
    given: {concrete_strength: 95 kgf/cm2}
    expect: {class: III}

  - name: A depth of carbonation brings the question of cover, and a forecast
    given: {age: 41, carbonation_depth: 3.47 cm}
    expect:
      asks: cover
      facts: {forecast_beta: 2.49-2.51, forecast_life: 15-18, test_due_age: 53-55}
      silent: [forecast_outside_range, load_test_due, load_test_soon]

  - name: Carbonation at the bars is not sound, though nothing shows yet
    like: sound
    given: {carbonation_depth: 32, cover: 30}
    expect: {class: II, advice: [protect_bars, carbonation_without_corrosion]}

  - name: Salt needs more cover to spare
    like: sound
    given: {carbonation_depth: 10, cover: 30, environment: salt}
    expect: {class: II, fires: carbonation_near_bars}

  - name: Carbonated bars that corrode mean early action
    given: {carbonation_depth: 35, cover: 30, corrosion_extent: many}
    expect: {class: III, fires: carbonated_bars_corroding}

  - name: Rust ahead of the carbonation front has another cause
    given: {carbonation_depth: 5, cover: 40, corrosion_extent: few}
    expect: {advice: corrosion_without_carbonation}

  - name: The load test is announced before it is due
    given: {age: 41, carbonation_depth: 61.5}
    expect: {advice: [load_test_soon, forecast_life_short], silent: load_test_due}

  - name: Within the curves' range, an estimated β below the limit means early action
    like: sound
    given: {age: 50, carbonation_depth: 100}
    expect: {class: III, fires: forecast_below_limit, advice: load_test_due}

  - name: Great age alone brings a warning and a load test, but no class
    like: sound
    given: {age: 90, carbonation_depth: 10, cover: 40}
    expect: {class: I, facts: {forecast_life: 0}, advice: [forecast_outside_range, load_test_due]}

  - name: A forecast for another kind of bridge carries a warning
    given: {age: 41, carbonation_depth: 20, cross_beams: no}
    expect: {advice: forecast_outside_range}

  - name: The forecast after a test supersedes the plain one
    given: {age: 41, carbonation_depth: 61.5, safety_index: 2.8, updated_life: 25}
    expect: {advice: forecast_superseded, silent: [forecast_life_short, load_test_soon]}

  - name: A tested life that ends before the next inspection means early action
    like: sound
    given: {safety_index: 2.35, updated_life: 4}
    expect: {class: III, advice: plan_for_tested_life}

  - name: A tested life runs down as the bridge ages
    like: sound
    given: {age: 52, safety_index: 2.53, updated_limit_age: 62}
    expect: {class: II, facts: {updated_life: 10}, fires: tested_life_short}
