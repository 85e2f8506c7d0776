# Going on into rc_bridge's detailed assessment.
format: 2
cases:
  - name: A damaged RC girder is offered the details
    id: graded_girder
    given: {member: girder, material: rc, cracking: c, extent: local, all_recorded: yes}
    expect: {class: II, complete: yes, asks: detailed}

  - name: Once chosen, the details are asked and needed
    id: chosen
    like: graded_girder
    given: {detailed: yes}
    expect: {class: II, complete: no, asks: [shear_extent, bridge_class], facts: {girder_cracks: yes}}

  - name: A shear crack is worse than its grade says
    like: chosen
    given: {flexural_extent: none, corrosion_extent: none, bond_extent: none, shear_extent: few, shear_width: 0.45}
    expect: {class: III, complete: yes, worse_than: {case: graded_girder, goals: load_carrying}}

  - name: A sound member needs no more answers in detail
    given: {material: rc, damage: no, detailed: yes}
    each: {member: [girder, slab]}
    expect: {class: I}

  - name: A leaking grid in a slab is class III
    given: {member: slab, material: rc, slab_cracking: c, detailed: yes, centre_pattern: grid, centre_lime: slight}
    expect: {class: III, fires: slab_grid_leaking}

  - name: Grade <surface_grade> of spalling and leakage is not asked again
    given: {member: girder, detailed: yes, spalling: <surface_grade>, leakage: <surface_grade>}
    expect: {facts: {girder_spalling_grade: <surface_grade>, girder_leakage_grade: <surface_grade>}}

  - name: Grade <presence_grade> of delamination and fall-out is not asked again
    given: {member: slab, detailed: yes, delamination: <presence_grade>, fallout: <presence_grade>}
    expect: {facts: {slab_delamination_grade: <presence_grade>, slab_fallout_grade: <presence_grade>}}

  - name: A detail counts though the details were not chosen
    given: {member: girder, material: rc, damage: no, shear_width: 0.5}
    expect: {class: III, complete: no, fires: details_beyond_the_grades}

  - name: A poor load test outweighs good looks
    given: {member: girder, material: rc, damage: no, safety_index: 1.9}
    expect: {class: III, scores: {load_carrying: [0, 40]}}

  - name: The slab of a slab bridge takes tests too
    given: {member: slab, material: rc, form: slab, damage: no, safety_index: 1.9, forecast_life: 8}
    expect: {class: III, advice: forecast_for_a_slab}

  - name: The details carry a caution outside RC T-girder bridges
    like: chosen
    given: {material: pc}
    expect: {advice: unlike_the_surveyed_bridges}
