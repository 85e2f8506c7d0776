# The material, anchorages and repairs.
format: 1
cases:
  - name: A steel span is not given a class, however sound
    like: sound
    given: {material: steel}
    expect: {class: none, complete: no, fires: not_concrete, scores: {serviceability: unknown}}

  - name: A failed bearing still shows on a steel span
    like: sound
    given: {material: steel, bearing_condition: failed}
    expect: {class: III, complete: no}

  - name: Prestressed concrete has prestressed girders
    like: sound
    given: {material: prestressed_concrete, anchorage_condition: sound}
    expect: {class: I, facts: {prestressed: yes}, fires: [prestressed_by_material, ask_for_anchorages]}

  - name: A leaking anchorage calls for preventive work
    like: sound
    given: {prestressed: yes, anchorage_condition: damaged}
    expect: {class: II, fires: anchorage_damaged}

  - name: A rusting tendon calls for early action
    like: sound
    given: {prestressed: yes, anchorage_condition: corroded}
    expect: {class: III, fires: tendons_corroding}

  - name: A broken tendon is an emergency
    like: sound
    given: {prestressed: yes, anchorage_condition: broken}
    expect: {class: IV, fires: tendon_broken}

  - name: A repaired span is not sound while its repairs are unseen
    like: sound
    given: {repaired: yes}
    expect: {class: none, complete: no, fires: ask_for_repairs}

  - name: A span with sound repairs is sound
    like: sound
    given: {repaired: yes, repair_condition: sound}
    expect: {class: I}

  - name: A hollow repair calls for preventive work
    like: sound
    given: {repaired: yes, repair_condition: damaged}
    expect: {class: II, fires: repair_damaged}

  - name: A repair that is coming off calls for early action
    like: sound
    given: {repaired: yes, repair_condition: failed}
    expect: {class: III, fires: repair_failed}
