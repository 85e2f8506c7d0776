# The span as a whole. All the cases in this folder are model-written, like the rules.
format: 1
cases:
  - name: A span with nothing wrong is sound
    id: sound
    given:
      girder_cracks: no
      girder_defects: no
      girder_sag: none
      settlement: none
      bearing_condition: sound
      slab_cracks: no
      slab_defects: no
    expect:
      class: I
      complete: yes
      scores: {serviceability: [75, 100]}
      fires: [girder_without_cracks, girder_without_defects, slab_without_cracks, slab_without_defects]

  - name: A span of which nothing is known has no class and no score
    expect: {class: none, complete: no, scores: {serviceability: unknown}}

  - name: Sound girders do not make a span sound while its slab is unseen
    like: sound
    given: {slab_cracks: unknown, slab_defects: unknown, design_code: 1994}
    expect: {class: none, scores: {slab_serviceability: unknown}}

  - name: A grade of a stands in for the details of cracks
    like: sound
    given: {girder_cracks: unknown, slab_cracks: unknown, girder_crack_grade: a, slab_crack_grade: a}
    expect: {class: I, facts: {shear_width: 0, centre_pattern: none}}

  - name: A measured crack outweighs an answer that there are none
    like: sound
    given: {shear_extent: few, shear_width: 0.5}
    expect: {class: III, worse_than: {case: sound, goals: serviceability}}

  - name: A width given as a range is judged at its worse end
    like: sound
    given: {shear_extent: few, shear_width: 0.1-0.5 mm}
    expect: {class: III}
