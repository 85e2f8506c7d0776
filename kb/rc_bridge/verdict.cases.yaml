# One finding on a sound span, and the class that it must bring.
format: 1
cases:
  - name: A failing girder is an emergency
    like: sound
    given: {girder_sag: failing}
    expect: {class: IV, fires: girder_failing}

  - name: A hole through the slab is an emergency
    like: sound
    given: {slab_fallout_grade: e}
    expect: {class: IV, fires: slab_punched_through}

  - name: A shear crack of 2 mm is an emergency
    like: sound
    given: {shear_extent: few, shear_width: 2}
    expect: {class: IV, fires: shear_crack_open}

  - name: A shear crack of 0.4 mm calls for early action
    like: sound
    given: {shear_extent: few, shear_width: 0.4}
    expect: {class: III, fires: shear_crack_wide}

  - name: A shear crack just under 0.4 mm calls for preventive work
    like: sound
    given: {shear_extent: few, shear_width: 0.39}
    expect: {class: II, silent: shear_crack_wide}

  - name: A flexural crack of 1 mm calls for early action
    like: sound
    given: {flexural_extent: few, flexural_width: 1}
    expect: {class: III, fires: crack_very_wide}

  - name: Heavily rusted bars call for early action
    like: sound
    given: {corrosion_extent: few, corrosion_rust: heavy}
    expect: {class: III, fires: bars_corroding}

  - name: Water through a crack grid calls for early action
    like: sound
    given: {centre_pattern: grid, centre_lime: slight}
    expect: {class: III, fires: slab_grid_leaking}

  - name: A dry crack grid calls for preventive work
    like: sound
    given: {centre_pattern: grid, centre_width: 0.1}
    expect: {class: II, fires: slab_damaged}

  - name: A fine grid calls for early action, however narrow its cracks
    like: sound
    given: {haunch_pattern: fine_grid, haunch_width: 0.05}
    expect: {class: III, fires: cracking_far_advanced}

  - name: A crack of 0.2 mm is serious in a prestressed girder
    like: sound
    given: {prestressed: yes, flexural_extent: few, flexural_width: 0.2}
    expect: {class: III, fires: prestressed_girder_cracked}

  - name: A prestressed girder should not have even fine cracks
    like: sound
    given: {prestressed: yes, flexural_extent: few, flexural_width: 0.05}
    expect: {class: II, fires: prestressed_girder_marked}

  - name: Knocking under traffic calls for early action
    like: sound
    given: {vibration: abnormal}
    expect: {class: III, fires: abnormal_vibration}

  - name: A failed bearing calls for early action
    like: sound
    given: {bearing_condition: failed}
    expect: {class: III, fires: girder_badly_damaged}

  - name: A seized bearing calls for preventive work
    like: sound
    given: {bearing_condition: impaired}
    expect: {class: II, fires: girder_damaged}

  - name: Drains that spill on the girders call for preventive work
    like: sound
    given: {drainage: leaking}
    expect: {class: II, fires: protection_lost}
