# What the rules must keep saying. `spansage test` runs these, and lists the rules they miss.
format: 1
cases:
  - name: A fine, dry crack is sound
    id: fine
    given: {crack_width: 0.05 mm, leakage: dry}
    expect: {class: I, scores: {cracking: [75, 100]}}

  - name: Rust makes even a fine crack serious
    like: fine  # starts from that case's facts
    given: {leakage: rusty}
    expect: {class: III, advice: bars_rusting, worse_than: fine}

  - name: A crack whose leakage nobody has seen is not called sound
    given: {crack_width: 0.05 mm}
    expect: {class: none}

  - name: Wider and wetter cracks always score lower
    each:  # every combination; each list runs from best to worst
      crack_width: [0.1, 0.3, 0.5]
      leakage: [dry, wet, rusty]
    expect: {falls: cracking}
