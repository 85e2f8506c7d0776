# The draft ratings. Model-written, like the rules.
format: 1
cases:
  - name: A sound, modern member on dry land is A throughout
    id: modern
    given: {member: girder, material: rc, form: girder, spans: 1, damage: no, year_built: 2005, river: no}
    expect: {facts: {<situation>_rating: A}}

  - name: A sound member of unknown design and site is not A
    given: {member: girder, material: rc, damage: no}
    expect: {facts: {<situation>_rating: unknown}}

  - name: A modern member that was not inspected is not A
    like: modern
    given: {damage: unknown}
    expect: {facts: {<situation>_rating: unknown}}

  - name: A foundation of unknown type in a river is not A for floods
    like: modern
    given: {member: foundation, river: yes}
    expect: {facts: {flood_rating: unknown}}

  - name: Fine, local cracks leave a member at A
    like: modern
    given: {damage: yes, all_recorded: yes, cracking: b, extent: local}
    expect: {facts: {live_load_rating: A, earthquake_rating: A, flood_rating: A}}

  - name: A deck designed for 13 t is B for live load
    like: modern
    given: {year_built: 1950}
    expect: {facts: {live_load_rating: B, earthquake_rating: A, flood_rating: A}}

  - name: Half joints are B even when sound
    like: modern
    given: {structure_form: gerber}
    expect: {facts: {live_load_rating: B, earthquake_rating: B, flood_rating: A}}

  - name: A bearing of 1985 is B for earthquakes
    like: modern
    given: {member: bearing, year_built: 1985}
    expect: {facts: {live_load_rating: A, earthquake_rating: B, flood_rating: A}}

  - name: A foundation of 1970 is B for earthquakes
    like: modern
    given: {member: foundation, year_built: 1970}
    expect: {facts: {live_load_rating: A, earthquake_rating: B, flood_rating: A}}

  - name: A pier of 1970 with no retrofit is C for earthquakes
    like: modern
    given: {member: pier, year_built: 1970, support_construction: reinforced}
    expect: {facts: {live_load_rating: A, earthquake_rating: C, flood_rating: A}}

  - name: The same pier is A once retrofitted
    like: modern
    given: {member: pier, year_built: 1970, support_construction: reinforced, seismic_design: "1996"}
    expect: {facts: {live_load_rating: A, earthquake_rating: A, flood_rating: A}}

  - name: A seismic study outweighs a modern code
    like: modern
    given: {member: bearing, seismic_limit_passed: yes}
    expect: {facts: {live_load_rating: A, earthquake_rating: C, flood_rating: A}}

  - name: An undamaged masonry abutment in a river is B for earthquakes and floods
    like: modern
    given: {member: abutment, support_construction: masonry, river: yes}
    expect: {facts: {live_load_rating: A, earthquake_rating: B, flood_rating: B}}

  - name: A spread footing in a river is B for floods
    like: modern
    given: {member: foundation, foundation_type: spread, river: yes}
    expect: {facts: {live_load_rating: A, earthquake_rating: A, flood_rating: B}}

  - name: Piles in a river are A for floods
    like: modern
    given: {member: foundation, foundation_type: deep, river: yes}
    expect: {facts: {live_load_rating: A, earthquake_rating: A, flood_rating: A}}

  - name: A deck that catches driftwood is B for floods
    like: modern
    given: {river: yes, flood_clearance: slight}
    expect: {facts: {live_load_rating: A, earthquake_rating: A, flood_rating: B}}

  - name: A deck that floods reach is C for floods
    like: modern
    given: {river: yes, flood_clearance: none}
    expect: {facts: {live_load_rating: A, earthquake_rating: A, flood_rating: C}}

  - name: Exposed bars are B
    like: modern
    given: {damage: yes, all_recorded: yes, spalling: d, extent: local}
    expect: {facts: {live_load_rating: B, earthquake_rating: B, flood_rating: A}}

  - name: A wide crack in the detailed findings is B
    like: modern
    given: {damage: yes, all_recorded: yes, cracking: b, flexural_width: 0.4}
    expect: {facts: {live_load_rating: B, earthquake_rating: B, flood_rating: A}}

  - name: A girder that sags is C
    like: modern
    given: {damage: yes, all_recorded: yes, deflection: e}
    expect: {facts: {live_load_rating: C, earthquake_rating: C, flood_rating: A}}

  - name: A safety index below its limit is C for live load
    like: modern
    given: {safety_index: 1.9}
    expect: {facts: {live_load_rating: C, earthquake_rating: B, flood_rating: A}}

  - name: A broken bearing is C for earthquakes
    like: modern
    given: {damage: yes, all_recorded: yes, member: bearing, rupture: e}
    expect: {facts: {live_load_rating: B, earthquake_rating: C, flood_rating: A}}

  - name: A closed joint is B
    like: modern
    given: {damage: yes, all_recorded: yes, member: joint, joint_gap: e}
    expect: {facts: {live_load_rating: B, earthquake_rating: B, flood_rating: A}}

  - name: A wall that has lost a piece in a stream is B for floods
    like: modern
    given: {damage: yes, all_recorded: yes, member: wall, deformation: c, river: yes}
    expect: {facts: {live_load_rating: A, earthquake_rating: A, flood_rating: B}}

  - name: Slight scour at piles is B
    like: modern
    given: {damage: yes, all_recorded: yes, member: foundation, foundation_type: deep, scour: c, river: yes}
    expect: {facts: {live_load_rating: A, earthquake_rating: B, flood_rating: B}}

  - name: Slight scour at a spread footing is C for floods
    like: modern
    given: {damage: yes, all_recorded: yes, member: foundation, foundation_type: spread, scour: c, river: yes}
    expect: {facts: {live_load_rating: A, earthquake_rating: B, flood_rating: C}}

  - name: Deep scour is C for earthquakes and floods
    like: modern
    given: {damage: yes, all_recorded: yes, member: foundation, scour: e, river: yes}
    expect: {facts: {live_load_rating: B, earthquake_rating: C, flood_rating: C}}

  - name: A scoured support that has moved is C throughout
    like: modern
    given: {damage: yes, all_recorded: yes, member: foundation, scour: c, movement: e, river: yes}
    expect: {facts: {live_load_rating: C, earthquake_rating: C, flood_rating: C}}
