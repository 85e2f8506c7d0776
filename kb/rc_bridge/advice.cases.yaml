# The advice that a finding must bring.
format: 1
cases:
  - name: An open shear crack means restricting traffic
    like: sound
    given: {shear_extent: few, shear_width: 2}
    expect: {advice: [restrict_traffic, shear_cause]}

  - name: Rusted bars under fallen cover must be repaired
    like: sound
    given: {corrosion_extent: few, corrosion_rust: heavy, corrosion_spalling: slight}
    expect: {advice: [repair_rusted_bars, corrosion_cause]}

  - name: Flexural cracks of 0.2 mm should be sealed
    like: sound
    given: {flexural_extent: few, flexural_width: 0.2}
    expect: {advice: [flexural_cause, seal_cracks]}

  - name: Bond cracks are explained
    like: sound
    given: {bond_extent: few}
    expect: {advice: bond_cause}

  - name: Cracks of no known kind go to an engineer
    like: sound
    given:
      girder_cracks: yes
      flexural_extent: none
      shear_extent: none
      corrosion_extent: none
      bond_extent: none
      other_cracks: slight
    expect: {class: II, advice: unexplained_cracks}

  - name: Severe map cracking needs early action
    like: sound
    given: {girder_cracks: yes, other_cracks: severe}
    expect: {class: III}

  - name: A leaking grid means fatigue, and the deck needs waterproofing
    like: sound
    given: {support_pattern: grid, support_lime: slight}
    expect: {advice: [slab_fatigue, waterproof_deck]}

  - name: Potholes may hide a damaged slab
    like: sound
    given: {pavement_damage: potholes}
    expect: {advice: look_under_potholes}

  - name: Hollow cover must come off before it falls
    like: sound
    given: {slab_delamination_grade: e}
    expect: {advice: remove_loose_cover}

  - name: A bridge without drains needs them
    like: sound
    given: {drainage: none}
    expect: {advice: mend_drainage}

  - name: Even slight settlement should be surveyed
    like: sound
    given: {settlement: slight}
    expect: {advice: survey_supports}

  - name: Damage by the sea calls for a chloride test
    like: sound
    given: {environment: salt, girder_spalling_grade: c}
    expect: {advice: test_for_chloride}

  - name: A pre-war design under lorries needs a load rating
    like: sound
    given: {year_built: 1935, heavy_vehicles: some}
    expect: {advice: check_load_rating}

  - name: Half joints need a close look
    like: sound
    given: {structure_form: gerber}
    expect: {advice: inspect_half_joints}

  - name: An edge girder with neither parapet nor cross beams needs watching
    like: sound
    given: {parapet: small, cross_beams: no}
    expect: {advice: watch_edge_girder}

  - name: Plain bearings wear on a trunk road
    like: sound
    given: {bearing_type: simple, road_type: trunk}
    expect: {advice: plain_bearings_on_trunk_road}

  - name: A long span is unlike the bridges behind these rules
    like: sound
    given: {girder_span: 30}
    expect: {advice: unlike_the_surveyed_bridges}

  - name: A bridge under 2 m is outside the statutory inspection
    like: sound
    given: {bridge_length: 1.8}
    expect: {advice: shorter_than_statutory}

  - name: An undamaged span by the sea needs no chloride test
    like: sound
    given: {environment: salt}
    expect: {silent: [test_for_chloride, seal_cracks, restrict_traffic]}
