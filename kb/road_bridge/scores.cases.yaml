# The class of each grade of each damage, on a member where it is common, by its extent.
# All the cases in this folder are model-written, like the rules.
format: 2
for_each:
  graded:
    corrosion_b: {fact: corrosion, grade: b, member: girder, material: steel, local: I, partial: II, widespread: II}
    corrosion_c: {fact: corrosion, grade: c, member: girder, material: steel, local: II, partial: II, widespread: II}
    corrosion_d: {fact: corrosion, grade: d, member: girder, material: steel, local: III, partial: III, widespread: III}
    corrosion_e: {fact: corrosion, grade: e, member: girder, material: steel, local: III, partial: III, widespread: III}
    steel_crack_c: {fact: steel_crack, grade: c, member: girder, material: steel, local: II, partial: II, widespread: II}
    steel_crack_e: {fact: steel_crack, grade: e, member: girder, material: steel, local: IV, partial: IV, widespread: IV}
    loose_bolts_c: {fact: loose_bolts, grade: c, member: girder, material: steel, local: II, partial: II, widespread: II}
    loose_bolts_e: {fact: loose_bolts, grade: e, member: girder, material: steel, local: III, partial: III, widespread: III}
    rupture_e: {fact: rupture, grade: e, member: girder, material: steel, local: IV, partial: IV, widespread: IV}
    coating_b: {fact: coating, grade: b, member: girder, material: steel, local: I, partial: I, widespread: I}
    coating_c: {fact: coating, grade: c, member: girder, material: steel, local: I, partial: I, widespread: II}
    coating_d: {fact: coating, grade: d, member: girder, material: steel, local: I, partial: II, widespread: II}
    coating_e: {fact: coating, grade: e, member: girder, material: steel, local: II, partial: II, widespread: II}
    cracking_b: {fact: cracking, grade: b, member: girder, material: rc, local: I, partial: I, widespread: II}
    cracking_c: {fact: cracking, grade: c, member: girder, material: rc, local: II, partial: II, widespread: II}
    cracking_d: {fact: cracking, grade: d, member: girder, material: rc, local: II, partial: II, widespread: III}
    cracking_e: {fact: cracking, grade: e, member: girder, material: rc, local: III, partial: III, widespread: III}
    spalling_c: {fact: spalling, grade: c, member: slab, material: rc, local: I, partial: II, widespread: II}
    spalling_d: {fact: spalling, grade: d, member: slab, material: rc, local: II, partial: II, widespread: III}
    spalling_e: {fact: spalling, grade: e, member: slab, material: rc, local: III, partial: III, widespread: III}
    leakage_c: {fact: leakage, grade: c, member: slab, material: rc, local: I, partial: II, widespread: II}
    leakage_d: {fact: leakage, grade: d, member: slab, material: rc, local: II, partial: II, widespread: II}
    leakage_e: {fact: leakage, grade: e, member: slab, material: rc, local: III, partial: III, widespread: III}
    fallout_e: {fact: fallout, grade: e, member: slab, material: rc, local: IV, partial: IV, widespread: IV}
    repair_damage_b: {fact: repair_damage, grade: b, member: slab, material: rc, local: I, partial: I, widespread: II}
    repair_damage_c: {fact: repair_damage, grade: c, member: slab, material: rc, local: II, partial: II, widespread: II}
    repair_damage_d: {fact: repair_damage, grade: d, member: slab, material: rc, local: II, partial: II, widespread: III}
    repair_damage_e: {fact: repair_damage, grade: e, member: slab, material: rc, local: III, partial: III, widespread: III}
    slab_cracking_b: {fact: slab_cracking, grade: b, member: slab, material: rc, local: I, partial: I, widespread: II}
    slab_cracking_c: {fact: slab_cracking, grade: c, member: slab, material: rc, local: II, partial: II, widespread: II}
    slab_cracking_d: {fact: slab_cracking, grade: d, member: slab, material: rc, local: II, partial: II, widespread: III}
    slab_cracking_e: {fact: slab_cracking, grade: e, member: slab, material: rc, local: III, partial: III, widespread: III}
    delamination_e: {fact: delamination, grade: e, member: slab, material: rc, local: II, partial: II, widespread: II}
    joint_gap_c: {fact: joint_gap, grade: c, member: joint, material: rc, local: I, partial: II, widespread: II}
    joint_gap_e: {fact: joint_gap, grade: e, member: joint, material: rc, local: II, partial: II, widespread: II}
    unevenness_c: {fact: unevenness, grade: c, member: surfacing, material: rc, local: I, partial: I, widespread: II}
    unevenness_e: {fact: unevenness, grade: e, member: surfacing, material: rc, local: II, partial: II, widespread: II}
    pavement_c: {fact: pavement, grade: c, member: surfacing, material: rc, local: I, partial: II, widespread: II}
    pavement_e: {fact: pavement, grade: e, member: surfacing, material: rc, local: II, partial: II, widespread: II}
    bearing_function_e: {fact: bearing_function, grade: e, member: bearing, material: rc, local: III, partial: III, widespread: III}
    other_e: {fact: other, grade: e, member: abutment, material: rc, local: II, partial: II, widespread: II}
    anchorage_c: {fact: anchorage, grade: c, member: girder, material: pc, local: II, partial: II, widespread: II}
    anchorage_e: {fact: anchorage, grade: e, member: girder, material: pc, local: III, partial: III, widespread: IV}
    discolouration_e: {fact: discolouration, grade: e, member: pier, material: rc, local: I, partial: I, widespread: II}
    ponding_e: {fact: ponding, grade: e, member: joint, material: rc, local: II, partial: II, widespread: II}
    noise_e: {fact: noise, grade: e, member: girder, material: steel, local: III, partial: III, widespread: III}
    deflection_e: {fact: deflection, grade: e, member: girder, material: rc, local: III, partial: III, widespread: IV}
    deformation_c: {fact: deformation, grade: c, member: girder, material: steel, local: I, partial: II, widespread: II}
    deformation_e: {fact: deformation, grade: e, member: girder, material: steel, local: III, partial: III, widespread: III}
    debris_e: {fact: debris, grade: e, member: surfacing, material: rc, local: I, partial: II, widespread: II}
    movement_e: {fact: movement, grade: e, member: abutment, material: rc, local: III, partial: III, widespread: IV}
    scour_c: {fact: scour, grade: c, member: foundation, material: rc, local: II, partial: II, widespread: II}
    scour_e: {fact: scour, grade: e, member: foundation, material: rc, local: III, partial: III, widespread: IV}
    # The same damage means less in a massive, secondary or accessory member
    abutment_cracking: {fact: cracking, grade: e, member: abutment, material: rc, local: III, partial: III, widespread: III}
    abutment_leakage: {fact: leakage, grade: e, member: abutment, material: rc, local: II, partial: III, widespread: III}
    pier_spalling: {fact: spalling, grade: e, member: pier, material: rc, local: III, partial: III, widespread: III}
    cross_beam_rupture: {fact: rupture, grade: e, member: cross_beam, material: steel, local: III, partial: III, widespread: IV}
    bearing_rupture: {fact: rupture, grade: e, member: bearing, material: steel, local: III, partial: III, widespread: IV}
    railing_rupture: {fact: rupture, grade: e, member: railing, material: rc, local: II, partial: III, widespread: III}
    railing_deformation: {fact: deformation, grade: e, member: railing, material: rc, local: II, partial: II, widespread: II}
    joint_corrosion: {fact: corrosion, grade: e, member: joint, material: rc, local: II, partial: II, widespread: II}

cases:
  - name: "<graded>, local, is class <graded.local>"
    given: {member: <graded.member>, material: <graded.material>, <graded.fact>: <graded.grade>, extent: local, all_recorded: yes}
    expect: {class: <graded.local>, complete: yes}

  - name: "<graded>, partial, is class <graded.partial>"
    given: {member: <graded.member>, material: <graded.material>, <graded.fact>: <graded.grade>, extent: partial, all_recorded: yes}
    expect: {class: <graded.partial>, complete: yes}

  - name: "<graded>, widespread, is class <graded.widespread>"
    given: {member: <graded.member>, material: <graded.material>, <graded.fact>: <graded.grade>, extent: widespread, all_recorded: yes}
    expect: {class: <graded.widespread>, complete: yes}
