# The deck slab, but for its cracks.
format: 1
cases:
  - name: A thinner slab to an older code is the likeliest to punch through
    given: {slab_span: 3}
    each:
      design_code: [1994, 1973, 1956, 1939, 1926]
      slab_thickness: [25, 20, 15]
    expect: {falls: slab_design}

  - name: A slab of 3L + 11 cm is just adequate
    given: {slab_span: 3, slab_thickness: 20}
    expect: {facts: {slab_thickness_ratio: 1}}

  - name: Broken and bumpy surfacing is worse than either alone
    each:
      pavement_damage: [none, cracks, potholes]
      pavement_flatness: [flat, uneven, rough]
    expect: {falls: [road_surface, slab_service_condition]}

  - name: More traffic, and more lorries in it, wear the slab faster
    each:
      heavy_vehicles: [few, some, many]
      traffic: [light, moderate, heavy]
    expect: {falls: slab_service_condition}

  - name: A harsher site and worse drains are harder on the slab
    each:
      environment: [rural, urban, industrial, cold, salt]
      drainage: [working, none, leaking]
    expect: {falls: slab_service_condition}

  - name: Braking on a slope or at a signal loads the slab harder
    each:
      gradient: [gentle, steep]
      traffic_signal: [no, yes]
    expect: {falls: slab_service_condition}

  - name: Honeycomb and age both count against the workmanship of the slab
    each:
      slab_honeycomb: [none, some, widespread]
      age: [5, 35, 80]
    expect: {falls: slab_construction}

  - name: The worst of spalling, leakage and hollow cover governs the slab
    each:
      slab_spalling_grade: [a, c, d, e]
      slab_leakage_grade: [a, c, d, e]
      slab_delamination_grade: [a, e]
    expect: {falls: slab_deterioration}

  - name: Exposed bars in the slab call for preventive work
    like: sound
    given: {slab_spalling_grade: d}
    expect: {class: II, scores: {slab_deterioration: [35, 55]}}

  - name: Rust-stained leakage from the slab calls for early action
    like: sound
    given: {slab_leakage_grade: e}
    expect: {class: III, fires: slab_badly_damaged}

  - name: Fall-out and lost bars both weaken the slab
    each:
      slab_fallout_grade: [a, e]
      slab_spalling_grade: [a, c, d, e]
    expect: {falls: slab_structural_damage}
