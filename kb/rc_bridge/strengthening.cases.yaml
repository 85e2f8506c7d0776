# Advice from a strengthening plan.
format: 1
cases:
  - name: A plan is advice, and does not lift the class of an unsafe girder
    like: sound
    given: {safety_index: 2.0, strengthening_outlook: planned}
    expect: {class: III, advice: follow_strengthening_plan}

  - name: Work that is due within five years must be designed now
    given: {age: 41, strengthening_outlook: planned, strengthening_age: 45}
    expect: {advice: design_strengthening_now}

  - name: Work that is far off can wait
    given: {age: 41, strengthening_outlook: planned, strengthening_age: 55}
    expect: {advice: follow_strengthening_plan, silent: design_strengthening_now}

  - name: Weak concrete may not hold the anchors
    given: {strengthening_outlook: planned, concrete_strength: 14}
    expect: {advice: check_concrete_for_anchors}

  - name: Where tendons cannot meet the target, other ways are named
    given: {strengthening_outlook: no_plan}
    expect: {advice: no_strengthening_plan, silent: follow_strengthening_plan}

  - name: No need of strengthening does not excuse damage
    given: {strengthening_outlook: not_needed, shear_width: 0.8}
    expect: {class: III, advice: strengthening_not_needed}
