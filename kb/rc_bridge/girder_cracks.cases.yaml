# Cracks in the girders.
format: 1
cases:
  - name: Without flexural cracks there is nothing more to ask of them
    given: {flexural_extent: none}
    expect: {facts: {flexural_width: 0}, scores: {flexural_cracking: [85, 100]}}

  - name: Once flexural cracks are seen, they must be described
    given: {flexural_extent: few}
    expect: {asks: [flexural_width, flexural_lime, flexural_spalling, flexural_rust]}

  - name: More and wider flexural cracks score lower
    each:
      flexural_extent: [none, few, many, very_many]
      flexural_width: [0, 0.1, 0.4, 1, 4]
    expect: {falls: flexural_cracking}

  - name: Lime, spalling and rust each make flexural cracks worse
    given: {flexural_extent: few, flexural_width: 0.1}
    each:
      flexural_lime: [none, slight, heavy]
      flexural_spalling: [none, slight, heavy]
      flexural_rust: [none, slight, heavy]
    expect: {falls: flexural_cracking}

  - name: Without shear cracks there is nothing more to ask of them
    given: {shear_extent: none}
    expect: {facts: {shear_width: 0}, scores: {shear_cracking: [85, 100]}}

  - name: Once shear cracks are seen, they must be described
    given: {shear_extent: few}
    expect: {asks: [shear_width, shear_lime, shear_spalling, shear_rust]}

  - name: More and wider shear cracks score lower
    each:
      shear_extent: [none, few, many, very_many]
      shear_width: [0, 0.1, 0.4, 1, 4]
    expect: {falls: shear_cracking}

  - name: Lime, spalling and rust each make shear cracks worse
    given: {shear_extent: few, shear_width: 0.1}
    each:
      shear_lime: [none, slight, heavy]
      shear_spalling: [none, slight, heavy]
      shear_rust: [none, slight, heavy]
    expect: {falls: shear_cracking}

  - name: Without corrosion cracks there is nothing more to ask of them
    given: {corrosion_extent: none}
    expect: {facts: {corrosion_width: 0}, scores: {corrosion_cracking: [85, 100]}}

  - name: Once corrosion cracks are seen, they must be described
    given: {corrosion_extent: few}
    expect: {asks: [corrosion_width, corrosion_lime, corrosion_spalling, corrosion_rust]}

  - name: More and wider corrosion cracks score lower
    each:
      corrosion_extent: [none, few, many, very_many]
      corrosion_width: [0, 0.1, 0.4, 1, 4]
    expect: {falls: corrosion_cracking}

  - name: Lime, spalling and rust each make corrosion cracks worse
    given: {corrosion_extent: few, corrosion_width: 0.1}
    each:
      corrosion_lime: [none, slight, heavy]
      corrosion_spalling: [none, slight, heavy]
      corrosion_rust: [none, slight, heavy]
    expect: {falls: corrosion_cracking}

  - name: Without bond cracks there is nothing more to ask of them
    given: {bond_extent: none}
    expect: {facts: {bond_width: 0}, scores: {bond_cracking: [85, 100]}}

  - name: Once bond cracks are seen, they must be described
    given: {bond_extent: few}
    expect: {asks: [bond_width, bond_lime, bond_spalling, bond_rust]}

  - name: More and wider bond cracks score lower
    each:
      bond_extent: [none, few, many, very_many]
      bond_width: [0, 0.1, 0.4, 1, 4]
    expect: {falls: bond_cracking}

  - name: Lime, spalling and rust each make bond cracks worse
    given: {bond_extent: few, bond_width: 0.1}
    each:
      bond_lime: [none, slight, heavy]
      bond_spalling: [none, slight, heavy]
      bond_rust: [none, slight, heavy]
    expect: {falls: bond_cracking}

  - name: A few fine flexural cracks are normal in reinforced concrete
    id: fine_flexural
    like: sound
    given:
      girder_cracks: yes
      shear_extent: none
      corrosion_extent: none
      bond_extent: none
      other_cracks: none
      flexural_extent: few
      flexural_width: 0.1
      flexural_lime: none
      flexural_spalling: none
      flexural_rust: none
    expect: {class: I, scores: {flexural_cracking: [65, 90]}}

  - name: A shear crack is worse than a flexural crack of the same width
    like: sound
    given: {shear_extent: few, shear_width: 0.1}
    expect: {class: II, worse_than: {case: fine_flexural, goals: girder_structural_damage}}
