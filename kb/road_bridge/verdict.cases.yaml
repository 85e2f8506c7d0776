# Findings that raise the class together, and the advice and dangers that go with them.
format: 2
cases:
  - name: Minor damage that has not grown is class I
    id: minor
    given: {member: girder, material: rc, cracking: b, extent: local, growing: no, all_recorded: yes}
    expect: {class: I}

  - name: Any damage that has grown is class II, and less durable
    like: minor
    given: {growing: yes}
    expect: {class: II, worse_than: {case: minor, goals: durability}}

  - name: Marked damage that has grown is class III
    given: {member: girder, material: rc, spalling: d, extent: partial, growing: yes}
    expect: {class: III, fires: marked_damage_growing}

  - name: Widespread loss of bars that is still growing is class IV
    given: {member: girder, material: rc, spalling: e, extent: widespread, growing: yes}
    expect: {class: IV, advice: [close_or_restrict, measure_the_bars]}

  - name: Severe scour that is growing is class IV, however local
    given: {member: foundation, scour: e, extent: local, growing: yes}
    expect: {class: IV, advice: close_or_restrict}

  - name: A cracked slab that leaks is class III
    given: {member: slab, material: rc, slab_cracking: d, leakage: d, extent: local}
    expect: {class: III, fires: cracked_slab_leaking}

  - name: Any crack in a prestressed girder is class II
    like: minor
    given: {material: pc}
    expect: {class: II}

  - name: A wide crack in a prestressed girder is class III
    given: {member: girder, material: pc, crack_width: 0.2}
    expect: {class: III, fires: prestressed_member_cracked}

  - name: Rust from a fine crack in a prestressed girder is class III
    given: {member: girder, material: pc, cracking: b, leakage: e, extent: local}
    expect: {class: III, advice: examine_tendons}

  - name: One crack of 1 mm is class III in a girder
    given: {member: girder, material: rc, crack_width: 1, crack_spacing: 2, extent: local}
    expect: {class: III}

  - name: The same crack is class II in an abutment
    given: {member: abutment, crack_width: 1, crack_spacing: 2, extent: local}
    expect: {class: II}

  - name: An abutment that has split is class III
    given: {member: abutment, crack_width: 5, crack_spacing: 2, extent: local}
    expect: {class: III}

  - name: Hollow concrete over a road is a danger, and leaves the class at II
    id: hollow
    given: {member: slab, material: rc, delamination: e, extent: local, all_recorded: yes, beneath: road}
    expect: {class: II, facts: {danger_beneath: likely, danger_to_users: none}, advice: falling_on_people}

  - name: Over a river it is no danger
    like: hollow
    given: {beneath: river}
    expect: {class: II, facts: {danger_beneath: none}}

  - name: Over unknown ground it may be one
    like: hollow
    given: {beneath: unknown}
    expect: {facts: {danger_beneath: possible}}

  - name: A broken railing endangers road users, not the structure
    given: {member: railing, deformation: e, extent: local, all_recorded: yes}
    expect: {class: II, facts: {danger_to_users: likely}, scores: {load_carrying: [55, 75]}}

  - name: A bent railing may be a danger
    given: {member: railing, deformation: c, extent: local, all_recorded: yes}
    expect: {class: I, facts: {danger_to_users: possible}}

  - name: A step in the road is a danger
    given: {member: joint, unevenness: e}
    expect: {class: II, facts: {danger_to_users: likely}}

  - name: Potholes may be a danger, and may stand over a failing slab
    given: {member: surfacing, pavement: e}
    expect: {facts: {danger_to_users: possible}, advice: look_under_the_pavement}
