# The advice that studies bring.
format: 1
cases:
  - name: A rating that is likely to fall suggests preservation
    given: {deck_rating: 5, bad_state_chance: 25}
    expect: {advice: rating_likely_to_fall}

  - name: A best interval of one year is recommended
    given: {deck_rating: 5, best_inspection_interval: 1}
    expect: {advice: inspect_yearly}

  - name: A risk over its limit at every interval needs work
    given: {deck_rating: 5, risk_limit_missed: yes}
    expect: {advice: programme_work_for_risk}

  - name: Mild forecasts bring no advice
    given: {deck_rating: 7, bad_state_chance: 2, best_inspection_interval: 4}
    expect: {silent: [rating_likely_to_fall, inspect_yearly]}
