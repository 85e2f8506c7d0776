# Girders, stringers, arches and floor beams: elements 102 to 162, or the slab of a slab bridge.
# The same share counts for a little more than in a deck, since each girder carries its own load.

facts:
  superstructure_cs2:
    label: {en: Superstructure in CS2, ja: 上部構造のCS2の割合}
    ask:
      en: What share of the superstructure is in condition state 2 (fair)?
      ja: 上部構造のうち、損傷状態CS2（軽微）の割合はいくらですか？
    help:
      en: By length. Delamination, small spalls, sound patches or moderate cracks.
      ja: 延長の割合です。うき、小さな剥離、健全な補修跡、中程度のひびわれが該当します。
    part: superstructure
    unit: "%"
    range: [0, 100]
    worse: higher
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [10, 0]]}
      some: {label: {en: some, ja: 一部}, points: [[0, 0], [10, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[10, 0], [60, 1]]}

  superstructure_cs3:
    label: {en: Superstructure in CS3, ja: 上部構造のCS3の割合}
    ask:
      en: What share of the superstructure is in condition state 3 (poor)?
      ja: 上部構造のうち、損傷状態CS3（中程度）の割合はいくらですか？
    help:
      en: By length. Large spalls, bars with section loss, rust stains or wide cracks.
      ja: 延長の割合です。大きな剥離、鉄筋の断面減少、錆汁、幅の広いひびわれが該当します。
    part: superstructure
    unit: "%"
    range: [0, 100]
    worse: higher
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [3, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [3, 1], [20, 0]]}
      some: {label: {en: some, ja: 一部}, points: [[3, 0], [20, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[20, 0], [60, 1]]}

  superstructure_cs4:
    label: {en: Superstructure in CS4, ja: 上部構造のCS4の割合}
    ask:
      en: What share of the superstructure is in condition state 4 (severe)?
      ja: 上部構造のうち、損傷状態CS4（重大）の割合はいくらですか？
    help:
      en: By length. Defects that call for a structural review.
      ja: 延長の割合です。構造的な検討を要する損傷が該当します。
    part: superstructure
    unit: "%"
    range: [0, 100]
    worse: higher
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [2, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [2, 1], [25, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[2, 0], [25, 1]]}

goals:
  superstructure:
    label: {en: Superstructure, ja: 上部構造}
    part: superstructure
    because:
      en: The elements decide the rating. Age and traffic can hold it down, but never lift it.
      ja: 評点は部材の損傷状態で決まります。橋齢と交通量は評点の上限を定めるだけで、引き上げることはありません。
    combine: worst
    rating: [[0, 0], [90, 9], [100, 9]]
    from:
      superstructure_expected: {influence: medium, reliability: high}
      superstructure_condition: {influence: medium, reliability: high, required: true}

  superstructure_expected:
    label: {en: "Superstructure, allowing for age and traffic", ja: 橋齢・交通量を考慮した上部構造}
    part: superstructure
    because:
      en: The same elements rate lower on an old, busy bridge than on a new, quiet one.
      ja: 損傷状態が同じでも、橋齢が高く交通量が多いほど評点は低くなります。
    from:
      superstructure_condition: {influence: medium, reliability: high, required: true}
    tables:
      - id: superstructure_wear
        label: {en: Age and trucks, ja: 橋齢と大型車交通量}
        because:
          en: Older girders were built with less cover and for lighter trucks.
          ja: 古い桁は、かぶりが小さく設計荷重も軽い傾向があります。
        source: Model-written
        certainty: 0.6
        rules:
          - {if: {age: new, daily_trucks: light}, then: {peak: 85, below: 50, above: 40}}
          - {if: {age: new, daily_trucks: heavy}, then: {peak: 83, below: 50, above: 40}}
          - {if: {age: mature, daily_trucks: light}, then: {peak: 75, below: 50, above: 40}}
          - {if: {age: mature, daily_trucks: heavy}, then: {peak: 72, below: 50, above: 40}}
          - {if: {age: old, daily_trucks: light}, then: {peak: 68, below: 50, above: 40}}
          - {if: {age: old, daily_trucks: heavy}, then: {peak: 64, below: 50, above: 40}}

  superstructure_condition:
    label: {en: Superstructure elements, ja: 上部構造の部材の状態}
    part: superstructure
    tables:
      - id: superstructure_states
        label: {en: Condition states, ja: 損傷状態の割合}
        because:
          en: The rating follows the worst state present and how far it has spread.
          ja: 評点は、最も悪い損傷状態とその広がりで決まります。
        source: >-
          Model-written, from the wording of the NBI scale, reading CS2 as minor, CS3 as moderate
          and CS4 as major defects. That reading is recalled from the SNBI (2022) and unconfirmed.
        rules:
          - if: {superstructure_cs4: none, superstructure_cs3: none, superstructure_cs2: none}
            then: {peak: 80, below: 20, above: 20}
          - if: {superstructure_cs4: none, superstructure_cs3: none, superstructure_cs2: some}
            then: {peak: 70, below: 20, above: 20}
          - if: {superstructure_cs4: none, superstructure_cs3: none, superstructure_cs2: widespread}
            then: {peak: 61, below: 20, above: 20}
          - if: {superstructure_cs4: none, superstructure_cs3: isolated, superstructure_cs2: [none, some]}
            then: {peak: 60, below: 20, above: 20}
          - if: {superstructure_cs4: none, superstructure_cs3: isolated, superstructure_cs2: widespread}
            then: {peak: 56, below: 20, above: 20}
          - if: {superstructure_cs4: none, superstructure_cs3: some}
            then: {peak: 49, below: 20, above: 20}
          - if: {superstructure_cs4: none, superstructure_cs3: widespread}
            then: {peak: 40, below: 20, above: 20}
          - if: {superstructure_cs4: isolated, superstructure_cs3: [none, isolated, some]}
            then: {peak: 40, below: 20, above: 20}
          - if: {superstructure_cs4: isolated, superstructure_cs3: widespread}
            then: {peak: 33, below: 20, above: 20}
          - if: {superstructure_cs4: widespread}
            then: {peak: 25, below: 20, above: 20}

rules:
  - id: superstructure_in_cs4
    if: {superstructure_cs4: {above: 0}}
    then:
      verdict: poor
      advise:
        en: Have the superstructure's strength reviewed, unless that has been done.
        ja: 未実施であれば、上部構造の耐荷力を検討してください。
    because:
      en: Part of the superstructure is in condition state 4, which calls for a structural review.
      ja: 上部構造の一部がCS4であり、構造的な検討が必要です。
    source: AASHTO Manual for Bridge Element Inspection, from secondary sources

  - id: superstructure_poor
    if: {superstructure_condition: {weakest_below: 45}}
    then: {verdict: poor}
    because:
      en: The superstructure's elements point to a rating of 4 or less.
      ja: 上部構造の部材の状態は評点4以下に相当します。
    source: FHWA's good, fair and poor, from secondary sources

  - id: superstructure_fair
    if: {superstructure_condition: {weakest_below: 65}}
    then: {verdict: fair}
    because:
      en: The superstructure's elements point to a rating of 6 or less.
      ja: 上部構造の部材の状態は評点6以下に相当します。
    source: FHWA's good, fair and poor, from secondary sources
