# Bearings: elements 310 to 319.
# The same share counts for less than in a member that spans or stands.

facts:
  bearing_cs2:
    label: {en: Bearings in CS2, ja: 支承のCS2の割合}
    ask:
      en: What share of the bearings is in condition state 2 (fair)?
      ja: 支承のうち、損傷状態CS2（軽微）の割合はいくらですか？
    help: {en: By number., ja: 個数の割合です。}
    part: bearing
    unit: "%"
    range: [0, 100]
    worse: higher
    optional: true
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[0, 0], [60, 1]]}

  bearing_cs3:
    label: {en: Bearings in CS3, ja: 支承のCS3の割合}
    ask:
      en: What share of the bearings is in condition state 3 (poor)?
      ja: 支承のうち、損傷状態CS3（中程度）の割合はいくらですか？
    help: {en: By number., ja: 個数の割合です。}
    part: bearing
    unit: "%"
    range: [0, 100]
    worse: higher
    optional: true
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [3, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [3, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[3, 0], [60, 1]]}

  bearing_cs4:
    label: {en: Bearings in CS4, ja: 支承のCS4の割合}
    ask:
      en: What share of the bearings is in condition state 4 (severe)?
      ja: 支承のうち、損傷状態CS4（重大）の割合はいくらですか？
    help: {en: By number., ja: 個数の割合です。}
    part: bearing
    unit: "%"
    range: [0, 100]
    worse: higher
    optional: true
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [2, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [2, 1], [25, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[2, 0], [25, 1]]}

goals:
  bearing:
    label: {en: Bearings, ja: 支承}
    part: bearing
    tables:
      - id: bearing_states
        label: {en: Condition states, ja: 損傷状態の割合}
        because:
          en: The score follows the worst state present and how far it has spread.
          ja: 評価は、最も悪い損傷状態とその広がりで決まります。
        source: Model-written, reading the states as for the deck
        rules:
          - if: {bearing_cs4: none, bearing_cs3: none, bearing_cs2: none}
            then: {peak: 78, below: 20, above: 20}
          - if: {bearing_cs4: none, bearing_cs3: none, bearing_cs2: widespread}
            then: {peak: 68, below: 20, above: 20}
          - if: {bearing_cs4: none, bearing_cs3: isolated}
            then: {peak: 67, below: 20, above: 20}
          - if: {bearing_cs4: none, bearing_cs3: widespread}
            then: {peak: 50, below: 20, above: 20}
          - if: {bearing_cs4: isolated}
            then: {peak: 44, below: 20, above: 20}
          - if: {bearing_cs4: widespread}
            then: {peak: 35, below: 20, above: 20}

rules:
  - id: bearing_in_cs4
    if: {bearing_cs4: {above: 0}}
    then:
      verdict: poor
      advise:
        en: Have the strength of the bearings reviewed, unless that has been done.
        ja: 未実施であれば、支承の耐荷力を検討してください。
    because:
      en: Part of the bearings is in condition state 4, which calls for a structural review.
      ja: 支承の一部がCS4であり、構造的な検討が必要です。
    source: AASHTO Manual for Bridge Element Inspection, from secondary sources

  - id: bearing_fair
    if: {bearing: {weakest_below: 65}}
    then: {verdict: fair}
    because:
      en: The bearings point to a rating of 6 or less.
      ja: 支承の状態は評点6以下に相当します。
    source: Model-written, around FHWA's good, fair and poor
