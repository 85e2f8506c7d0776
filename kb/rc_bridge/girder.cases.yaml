# The girders, but for their cracks.
format: 1
cases:
  - name: An older code and a lower load class leave less reserve
    each:
      design_code: [1994, 1973, 1956, 1939, 1926]
      bridge_class: [first, second, third]
    expect: {falls: girder_design}

  - name: A first-class girder to the present code is well designed
    given: {design_code: 1994, bridge_class: first}
    expect: {scores: {girder_design: [80, 100]}}

  - name: A shallow girder under a wide strip of deck is the weakest
    given: {bridge_width: 9}
    each:
      section_size: [large, ordinary, small]
      girder_count: [6, 3]
    expect: {falls: girder_design}

  - name: Half joints and a lack of cross beams leave no second load path
    each:
      structure_form: [continuous, simple, gerber]
      cross_beams: [yes, no]
    expect: {falls: girder_design}

  - name: More traffic, and more lorries in it, wear the girder faster
    each:
      heavy_vehicles: [few, some, many]
      traffic: [light, moderate, heavy]
    expect: {falls: girder_service_condition}

  - name: A harsher site and worse drains are harder on the girder
    each:
      environment: [rural, urban, industrial, cold, salt]
      drainage: [working, none, leaking]
    expect: {falls: girder_service_condition}

  - name: Vibration and widening both count against the girders
    each:
      vibration: [small, large, abnormal]
      widened: [no, yes]
    expect: {falls: girder_service_condition}

  - name: Honeycomb and age both count against the workmanship of the girder
    each:
      girder_honeycomb: [none, some, widespread]
      age: [5, 35, 80]
    expect: {falls: girder_construction}

  - name: The worst of spalling, leakage and hollow cover governs the girder
    each:
      girder_spalling_grade: [a, c, d, e]
      girder_leakage_grade: [a, c, d, e]
      girder_delamination_grade: [a, e]
    expect: {falls: girder_deterioration}

  - name: Exposed bars in the girder call for preventive work
    like: sound
    given: {girder_spalling_grade: d}
    expect: {class: II, scores: {girder_deterioration: [35, 55]}}

  - name: Rust-stained leakage from the girder calls for early action
    like: sound
    given: {girder_leakage_grade: e}
    expect: {class: III, fires: girder_badly_damaged}

  - name: Each crack grade is worse than the last
    each:
      girder_crack_grade: [a, b, c, d, e]
    expect: {falls: girder_structural_damage}

  - name: A girder is no safer than its supports
    each:
      settlement: [none, slight, severe]
      bearing_condition: [sound, impaired, failed]
    expect: {falls: girder_structural_damage}

  - name: Severe settlement on failed bearings is an emergency
    like: sound
    given: {settlement: severe, bearing_condition: failed}
    expect: {class: IV, fires: girder_critical}

  - name: A sag that can be seen calls for early action
    like: sound
    given: {girder_sag: visible}
    expect: {class: III, scores: {girder_structural_damage: [15, 35]}}

  - name: Bars that have lost section weaken the girder
    like: sound
    given: {girder_spalling_grade: e}
    expect: {worse_than: {case: sound, goals: girder_load_carrying}}

  - name: A lower safety index from a load test means less strength
    like: sound
    each:
      safety_index: [3, 2.08, 1.2]
    expect: {falls: girder_strength}

  - name: Lost stiffness means less strength
    like: sound
    each:
      stiffness_loss: [10, 45, 80]
    expect: {falls: girder_strength}

  - name: Weaker cores mean less strength
    like: sound
    each:
      concrete_strength: [30, 15, 8]
    expect: {falls: girder_strength}

  - name: Carbonation counts for more as it nears and passes the bars
    like: sound
    given: {cover: 40}
    each:
      carbonation_depth: [10, 35, 60]
    expect: {falls: girder_condition}

  - name: A good load test does not hide a visible sag
    like: sound
    given: {girder_sag: visible, safety_index: 4}
    expect: {class: III, scores: {girder_strength: [0, 40]}}
