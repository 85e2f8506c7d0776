# One member alone: what is asked and needed, and what contradicts.
format: 2
for_each:
  measured:
    fine_rc: {of: rc, width: 0.19, apart: b, close: c}
    medium_rc: {of: rc, width: 0.2, apart: c, close: d}
    wide_rc: {of: rc, width: 0.3, apart: d, close: e}
    fine_pc: {of: pc, width: 0.09, apart: b, close: c}
    medium_pc: {of: pc, width: 0.1, apart: c, close: d}
    wide_pc: {of: pc, width: 0.2, apart: d, close: e}

cases:
  - name: No damage is grade a of every type
    id: sound_girder
    given: {member: girder, material: rc, damage: no}
    expect: {class: I, facts: {cracking: a, corrosion: a, component: superstructure, danger_beneath: none}}

  - name: A member of which nothing is said has no class
    given: {member: girder, material: rc}
    expect: {class: none, scores: {serviceability: unknown}}

  - name: Damage with no grade is not class I, and concrete is asked about concrete
    given: {member: girder, material: rc, damage: yes}
    expect: {class: none, asks: [cracking, spalling, crack_width, extent], silent: [ask_for_corrosion, ask_for_anchorage]}

  - name: Steel is asked about steel
    given: {member: girder, material: steel, damage: yes}
    expect: {asks: [corrosion, steel_crack, loose_bolts, rupture, coating], silent: ask_for_cracking}

  - name: The deck of a steel girder bridge is concrete
    given: {member: slab, material: steel, form: girder, damage: yes}
    expect: {facts: {made_of: rc}, asks: [slab_cracking, fallout], silent: ask_for_corrosion}

  - name: A member's own material stands before what is usual
    given: {member: pier, material: rc, damage: no}
    each: {member_material: [rc, pc, steel, other]}
    expect: {class: I, silent: usually_rc}

  - name: Damage that does not suit the material still counts
    given: {member: slab, material: rc, corrosion: e}
    expect: {class: III}

  - name: Grades that are not given stay unknown
    given: {member: girder, material: rc, damage: yes, cracking: b, extent: local}
    expect: {class: none, complete: no}

  - name: Without its extent, damage is taken as local and the class is a lower bound
    given: {member: girder, material: rc, cracking: d, all_recorded: yes}
    expect: {class: II, complete: no}

  - name: A grade on a member with no damage is a contradiction, and counts
    like: sound_girder
    given: {spalling: e, extent: local}
    expect: {class: III, complete: no, fires: damage_on_a_sound_member}

  - name: Damage of no type is a contradiction
    given: {member: girder, material: rc, damage: yes, all_recorded: yes}
    expect: {class: none, fires: damage_of_no_type}

  - name: A girder said to be prestressed in an RC bridge is a contradiction
    like: sound_girder
    given: {prestressed: yes}
    expect: {fires: not_prestressed_by_material}

  - name: "<measured> cracks 0.5 m apart are grade <measured.apart>"
    given: {member: girder, material: <measured.of>, crack_width: <measured.width>, crack_spacing: 0.5}
    expect: {facts: {cracking: <measured.apart>}}

  - name: "<measured> cracks that are close are grade <measured.close>"
    given: {member: girder, material: <measured.of>, crack_width: <measured.width>, crack_spacing: 49 cm}
    expect: {facts: {cracking: <measured.close>}}

  - name: A width of 0 is no crack
    given: {member: wall, material: rc, crack_width: 0}
    expect: {facts: {cracking: a}}

  - name: A width without spacing counts, and leaves the verdict open
    given: {member: girder, material: rc, all_recorded: yes}
    each: {crack_width: [0.1, 0.2, 0.3], extent: [local, partial, widespread]}
    expect: {complete: no, asks: crack_spacing, falls: structural_damage}

  - name: A measured crack outweighs a milder grade
    given: {member: girder, material: rc, cracking: b, crack_width: 0.5, extent: widespread, all_recorded: yes}
    expect: {class: III}

  - name: Older codes lower load-carrying capability, and never the class
    like: sound_girder
    each: {design_code: [1994, 1973, 1956, 1939, 1926]}
    expect: {class: I, falls: design_load}

  - name: Age and a harsh site lower durability, and never the class
    like: sound_girder
    each: {age: [5, 35, 80], environment: [rural, urban, industrial, cold, salt]}
    expect: {class: I, scores: {durability: [70, 100]}}
