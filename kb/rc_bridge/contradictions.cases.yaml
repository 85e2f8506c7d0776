# No span whose findings contradict each other has a full verdict.
format: 1
cases:
  - name: Girder cracks that are graded a
    like: sound
    given: {girder_cracks: yes, girder_crack_grade: a}
    expect: {class: none, complete: no, fires: girder_graded_uncracked}

  - name: Slab cracks that are graded a
    like: sound
    given: {slab_cracks: yes, slab_crack_grade: a}
    expect: {class: none, complete: no, fires: slab_graded_uncracked}

  - name: No girder cracks, graded b
    like: sound
    given: {girder_crack_grade: b}
    expect: {class: none, complete: no, fires: girder_cracks_of_no_kind}

  - name: No slab cracks, graded b
    like: sound
    given: {slab_crack_grade: b}
    expect: {class: none, complete: no, fires: slab_cracks_in_no_zone}

  - name: No cracks, with a width
    like: sound
    given: {flexural_width: 0.05}
    expect: {class: none, complete: no}

  - name: A girder crack wider than its grade
    like: sound
    given: {girder_cracks: unknown, girder_crack_grade: b, flexural_width: 0.25}
    expect: {class: II, complete: no, fires: girder_cracks_beyond_their_grade}

  - name: A slab crack wider than its grade
    like: sound
    given: {slab_cracks: unknown, slab_crack_grade: b, centre_width: 0.25}
    expect: {class: II, complete: no, fires: slab_cracks_beyond_their_grade}

  - name: Girder defects that are all graded a
    like: sound
    given: {girder_defects: yes, girder_spalling_grade: a, girder_leakage_grade: a, girder_delamination_grade: a}
    expect: {class: none, complete: no, fires: girder_defects_of_no_kind}

  - name: Slab defects that are all graded a
    like: sound
    given: {slab_defects: yes, slab_spalling_grade: a, slab_leakage_grade: a, slab_delamination_grade: a, slab_fallout_grade: a}
    expect: {class: none, complete: no, fires: slab_defects_of_no_kind}

  - name: A damaged anchorage without prestress
    like: sound
    given: {prestressed: no, anchorage_condition: damaged}
    expect: {class: II, complete: no, fires: anchorages_without_prestress}

  - name: A damaged repair on a span that has none
    like: sound
    given: {repaired: no, repair_condition: damaged}
    expect: {class: II, complete: no, fires: repairs_of_an_unrepaired_span}

  - name: A bridge built after its inspection
    like: sound
    given: {year_built: 2020, inspection_year: 2010}
    expect: {class: none, complete: no}

  - name: A bridge built in the future
    like: sound
    given: {year_built: 2190}
    expect: {class: none, complete: no}
