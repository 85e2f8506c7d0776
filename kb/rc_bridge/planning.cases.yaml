# Forecasts bring advice, and leave the class alone.
format: 1
cases:
  - name: A likely bad state brings work forward without changing the class
    like: sound
    given: {bad_state_chance: 35}
    expect: {class: I, advice: act_before_next_inspection}

  - name: Small chances bring no advice
    like: sound
    given: {bad_state_chance: 4, top_event_chance: 1e-6, risk_limit_missed: no}
    expect: {silent: [act_before_next_inspection, reduce_top_event, inspection_is_not_enough]}

  - name: A bonded plate that may be at its limit is to be measured
    like: sound
    given: {corrosion_limit_chance: 3}
    expect: {class: I, advice: measure_section_loss}

  - name: A likely top event points to its causes
    like: sound
    given: {top_event_chance: 0.003}
    expect: {class: I, advice: reduce_top_event}

  - name: A short best interval is recommended
    like: sound
    given: {best_inspection_interval: 3}
    expect: {advice: inspect_more_often, silent: keep_statutory_interval}

  - name: A long best interval does not stretch the statutory one
    like: sound
    given: {best_inspection_interval: 12}
    expect: {advice: keep_statutory_interval, silent: inspect_more_often}

  - name: A risk that no interval holds down needs work on the bridge
    like: sound
    given: {risk_limit_missed: yes}
    expect: {advice: inspection_is_not_enough}
