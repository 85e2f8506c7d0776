format: 1
id: small
notice: These rules are model-written and await an engineer's approval.
verdict:
  classes: {good: {}, fair: {}, poor: {}}
facts:
  extent:
    ask: How many?
    choices: [few, many]
  width:
    ask: How wide?
    unit: mm
    range: [0, 50]
    worse: higher
    terms:
      small: [[0.1, 1], [0.5, 0]]
      large: [[0.1, 0], [0.5, 1]]
  leaking:
    ask: Does it leak?
    type: yes_no
goals:
  cracking:
    tables:
      - id: cracks
        rules:
          - {if: {extent: few, width: small}, then: {peak: 90, below: 20, above: 10}}
          - {if: {extent: few, width: large}, then: {peak: 50, below: 20, above: 20}}
          - {if: {extent: many, width: small}, then: {peak: 60, below: 20, above: 20}}
          - {if: {extent: many, width: large}, then: {peak: 20, below: 20, above: 30}}
      - id: water
        certainty: 0.5
        rules:
          - {if: {leaking: no}, then: {peak: 90, below: 30, above: 30}}
          - {if: {leaking: yes}, then: {peak: 40, below: 30, above: 30}}
  durability:
    from:
      cracking: {influence: high, reliability: high}
rules:
  - {id: worn, if: {cracking: {weakest_below: 65}}, then: {verdict: fair}}
  - {id: open, if: {width: {at_least: 0.8}}, then: {verdict: poor, advise: Seal it.}}
