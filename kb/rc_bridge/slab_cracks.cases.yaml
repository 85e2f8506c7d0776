# Cracks in the deck slab.
format: 1
cases:
  - name: Each crack grade of the slab is worse than the last
    each:
      slab_crack_grade: [a, b, c, d, e]
    expect: {falls: worst_panel}

  - name: Without cracks along the haunch there is nothing more to ask of them
    given: {haunch_pattern: none}
    expect: {facts: {haunch_width: 0}, scores: {haunch_cracking: [85, 100]}}

  - name: Once cracks are seen along the haunch, they must be described
    given: {haunch_pattern: one_way}
    expect: {asks: [haunch_extent, haunch_width, haunch_lime, haunch_spalling]}

  - name: A finer grid of wider cracks along the haunch scores lower
    each:
      haunch_pattern: [none, one_way, grid, fine_grid]
      haunch_width: [0, 0.05, 0.2, 1]
    expect: {falls: haunch_cracking}

  - name: Lime and spalling each make cracks along the haunch worse
    given: {haunch_pattern: one_way, haunch_width: 0.2}
    each:
      haunch_lime: [none, slight, heavy]
      haunch_spalling: [none, slight, heavy]
    expect: {falls: haunch_cracking}

  - name: Without cracks near the supports there is nothing more to ask of them
    given: {support_pattern: none}
    expect: {facts: {support_width: 0}, scores: {support_cracking: [85, 100]}}

  - name: Once cracks are seen near the supports, they must be described
    given: {support_pattern: one_way}
    expect: {asks: [support_extent, support_width, support_lime, support_spalling]}

  - name: A finer grid of wider cracks near the supports scores lower
    each:
      support_pattern: [none, one_way, grid, fine_grid]
      support_width: [0, 0.05, 0.2, 1]
    expect: {falls: support_cracking}

  - name: Lime and spalling each make cracks near the supports worse
    given: {support_pattern: one_way, support_width: 0.2}
    each:
      support_lime: [none, slight, heavy]
      support_spalling: [none, slight, heavy]
    expect: {falls: support_cracking}

  - name: Without cracks at the centre there is nothing more to ask of them
    given: {centre_pattern: none}
    expect: {facts: {centre_width: 0}, scores: {centre_cracking: [85, 100]}}

  - name: Once cracks are seen at the centre, they must be described
    given: {centre_pattern: one_way}
    expect: {asks: [centre_extent, centre_width, centre_lime, centre_spalling]}

  - name: A finer grid of wider cracks at the centre scores lower
    each:
      centre_pattern: [none, one_way, grid, fine_grid]
      centre_width: [0, 0.05, 0.2, 1]
    expect: {falls: centre_cracking}

  - name: Lime and spalling each make cracks at the centre worse
    given: {centre_pattern: one_way, centre_width: 0.2}
    each:
      centre_lime: [none, slight, heavy]
      centre_spalling: [none, slight, heavy]
    expect: {falls: centre_cracking}

  - name: Cracks that extend further along the haunch score lower
    each:
      haunch_extent: [local, partial, widespread]
      haunch_pattern: [none, one_way, grid, fine_grid]
      haunch_width: [0, 0.05, 0.2, 1]
    expect: {falls: haunch_cracking}

  - name: Cracks that extend further near the supports score lower
    each:
      support_extent: [local, partial, widespread]
      support_pattern: [none, one_way, grid, fine_grid]
      support_width: [0, 0.05, 0.2, 1]
    expect: {falls: support_cracking}

  - name: Cracks that extend further at the centre score lower
    each:
      centre_extent: [local, partial, widespread]
      centre_pattern: [none, one_way, grid, fine_grid]
      centre_width: [0, 0.05, 0.2, 1]
    expect: {falls: centre_cracking}

  - name: One failing panel governs, however sound the others are
    like: sound
    given: {centre_pattern: fine_grid, centre_width: 1}
    expect: {class: IV, fires: slab_critical, scores: {worst_panel: [0, 30]}}

  - name: A wide crack of unknown extent counts as cracking all over
    id: wide_slab_crack
    like: sound
    given: {slab_cracks: yes, haunch_pattern: none, support_pattern: none, centre_pattern: one_way,
            centre_width: 1, centre_lime: none, centre_spalling: none}
    expect: {class: III, complete: yes}

  - name: One short, wide crack calls for preventive work only
    like: wide_slab_crack
    given: {centre_extent: local}
    expect: {class: II, complete: yes}

  - name: A small patch of fine grid can still punch through
    like: wide_slab_crack
    given: {centre_extent: local, centre_pattern: fine_grid}
    expect: {class: IV}

  - name: An extent where there are said to be no cracks withholds class I
    like: sound
    given: {haunch_extent: widespread}
    expect: {class: none, fires: slab_extent_without_cracks}
