# Measurements at the limits of the MLIT grades.
format: 1
cases:
  - name: Close cracks of 0.3 mm are grade e
    like: sound
    given: {girder_cracks: unknown, flexural_extent: many, flexural_width: 0.3}
    expect: {class: III, fires: girder_cracks_as_grade_e}

  - name: A crack of 0.2 mm is grade c
    like: sound
    given: {girder_cracks: unknown, flexural_extent: few, flexural_width: 0.2}
    expect: {class: II, fires: girder_cracks_as_grade_c}

  - name: Close cracks of 0.1 mm are grade d in a prestressed girder
    like: sound
    given: {girder_cracks: unknown, prestressed: yes, flexural_extent: many, flexural_width: 0.1}
    expect: {class: III, fires: prestressed_cracks_as_grade_d}

  - name: Heavy lime at a crack is leakage of grade e
    like: sound
    given: {girder_cracks: unknown, flexural_extent: few, flexural_lime: heavy}
    expect: {class: III, fires: girder_lime_as_grade_e}

  - name: Slab cracks of 0.2 mm with broken edges are grade e
    like: sound
    given: {slab_cracks: unknown, centre_pattern: one_way, centre_width: 0.2, centre_spalling: slight}
    expect: {class: III, fires: slab_cracks_as_grade_e}

  - name: Slab cracks of grade d with lime call for early action
    like: sound
    given: {slab_cracks: unknown, slab_defects: yes, centre_pattern: one_way, centre_width: 0.15, slab_leakage_grade: d}
    expect: {class: III, fires: slab_cracks_as_grade_d_leaking}

  - name: A slab crack of 0.1 mm is grade c
    like: sound
    given: {slab_cracks: unknown, centre_pattern: one_way, centre_width: 0.1}
    expect: {class: II, fires: slab_cracks_as_grade_c}
