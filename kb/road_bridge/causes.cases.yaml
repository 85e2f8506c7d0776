# Causes. `causes` lists all that are likely. Model-written, like the rules.
format: 2
cases:
  - name: A harsh site alone makes no cause likely
    given: {material: rc, year_built: 1970, age: 55, coastal: yes, deicing_salt: yes, cold_climate: yes, river: yes, heavy_vehicles: many}
    members:
      - {type: girder, id: Mg01, facts: {damage: no}}
    expect: {causes: []}

  - name: Damaged concrete is asked about its look, and about tests
    given: {member: girder, cracking: c, tests_made: yes}
    expect: {asks: [crack_pattern, gel, scaling, honeycombing, near_joint, chloride, carbonation_depth, frost_test]}

  - name: Rusting bars in an old inland bridge point to carbonation
    given: {material: rc, age: 60, environment: rural}
    members:
      - {type: girder, id: Mg01, facts: {spalling: d}}
    expect: {causes: [carbonation]}

  - name: Shallow carbonation and much chloride outweigh that look
    given: {material: rc, age: 60, environment: rural}
    members:
      - {type: girder, id: Mg01, facts: {spalling: d, carbonation_depth: 10 mm, cover: 40 mm, chloride: 2.4}}
    expect: {causes: [salt], fires: carbonation_ruled_out}

  - name: Rust stains on an old coastal bridge point to salt
    given: {material: pc, coastal: yes, year_built: 1975, age: 50}
    members:
      - {type: girder, id: Mg01, facts: {spalling: d, rust_stains: yes}}
    expect: {causes: [salt]}

  - name: Little chloride and deep carbonation outweigh that look
    given: {material: pc, coastal: yes, year_built: 1975, age: 50}
    members:
      - {type: girder, id: Mg01, facts: {spalling: d, rust_stains: yes, chloride: 0.4, carbonation_depth: 35 mm, cover: 30 mm}}
    expect: {causes: [carbonation], fires: salt_ruled_out}

  - name: One clean sample does not cancel a salty one
    members:
      - {type: girder, id: Mg01, facts: {spalling: d, chloride: 3}}
      - {type: pier, id: P1, facts: {damage: no, chloride: 0.2}}
    expect: {causes: [salt], silent: salt_ruled_out}

  - name: Chloride at the bars calls for preventive work before any damage shows
    members:
      - {type: pier, id: P1, facts: {damage: no, chloride: 1.2}}
    expect: {class: II, causes: [salt]}

  - name: Wet, rusting girder ends on a salted road point to the joints and to salt
    given: {material: rc, deicing_salt: yes}
    members:
      - {type: girder, id: Mg01, facts: {spalling: d, leakage: d, near_joint: yes}}
    expect: {causes: [salt, leaking_joints]}

  - name: Rusting steel at a salty site is only a hint of salt
    given: {material: steel, environment: salt}
    members:
      - {type: girder, id: Mg01, facts: {corrosion: c}}
    expect: {causes: [], fires: steel_rusting_in_salt}

  - name: Map cracks in an abutment of the 1970s point to alkali-silica reaction
    given: {year_built: 1978, environment: urban}
    members:
      - {type: abutment, id: A1, facts: {cracking: d, crack_pattern: map}}
    expect: {causes: [alkali_silica]}

  - name: The same cracks in a bridge built under the alkali limits do not
    given: {year_built: 2000, environment: urban}
    members:
      - {type: abutment, id: A1, facts: {cracking: d, crack_pattern: map}}
    expect: {causes: []}

  - name: Gel at dry cracks along a prestressed girder points to alkali-silica reaction
    given: {material: pc}
    members:
      - {type: girder, id: Mg01, facts: {cracking: c, crack_pattern: along_bars, rust_stains: no, gel: yes}}
    expect: {causes: [alkali_silica], fires: swelling_along_tendons}

  - name: Scaling in a cold place points to frost
    given: {cold_climate: yes, deicing_salt: yes}
    members:
      - {type: abutment, id: A1, facts: {spalling: c, leakage: c, scaling: yes}}
    expect: {causes: [frost]}

  - name: Scaling in a mild place does not
    given: {cold_climate: no, deicing_salt: no}
    members:
      - {type: abutment, id: A1, facts: {spalling: c, leakage: c, scaling: yes}}
    expect: {causes: []}

  - name: A grid of cracks in an early slab under lorries points to fatigue
    given: {material: rc, year_built: 1965, heavy_vehicles: many}
    members:
      - {type: slab, id: Ds01, facts: {slab_cracking: e}}
    expect: {causes: [fatigue]}

  - name: Fine slab cracks on a quiet road do not
    given: {material: rc, year_built: 1965, heavy_vehicles: few}
    members:
      - {type: slab, id: Ds01, facts: {slab_cracking: c}}
    expect: {causes: []}

  - name: A crack in a steel girder points to fatigue
    given: {material: steel}
    members:
      - {type: girder, id: Mg01, facts: {steel_crack: e}}
    expect: {causes: [fatigue]}

  - name: Scour that is seen is its own evidence
    members:
      - {type: foundation, id: Ff01, facts: {scour: c}}
    expect: {causes: [scour]}

  - name: A shallow footing that has moved in a river points to scour
    given: {river: yes}
    members:
      - {type: foundation, id: Ff01, facts: {movement: e, foundation_type: spread}}
    expect: {causes: [scour]}

  - name: On dry land it does not
    given: {river: no}
    members:
      - {type: foundation, id: Ff01, facts: {movement: e, foundation_type: spread}}
    expect: {causes: []}

  - name: A joint that is seen to leak is its own evidence
    members:
      - {type: joint, id: Ej01, facts: {ponding: e}}
    expect: {causes: [leaking_joints]}

  - name: A wet abutment of a frame does not point to joints
    given: {form: frame}
    members:
      - {type: abutment, id: A1, facts: {ponding: e}}
    expect: {causes: [], fires: no_joints_in_form}

  - name: Bars exposed under thin cover in a young bridge point to poor construction
    given: {material: rc, age: 8}
    members:
      - {type: slab, id: Ds01, facts: {spalling: d, honeycombing: yes, cover: 10 mm}}
    expect: {causes: [poor_construction]}

  - name: Leaking cracks along the tendons point to poor grout
    given: {material: pc}
    members:
      - {type: girder, id: Mg01, facts: {cracking: c, crack_pattern: along_bars, leakage: d}}
    expect: {causes: [poor_construction]}

  - name: Dense concrete and a full cover speak against poor construction
    given: {age: 10}
    members:
      - {type: pier, id: P1, facts: {cracking: c, honeycombing: no, cover: 50 mm}}
    expect: {causes: [], fires: well_made_where_damaged}

  - name: A test that finds <tested> makes it likely
    given: {<tested>_test: yes}
    expect: {class: II, causes: [<tested>]}

  - name: A test that finds no <tested> speaks against it
    given: {<tested>_test: no}
    expect: {causes: [], fires: <tested>_ruled_out}
