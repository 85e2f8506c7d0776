# Decks, slabs and top flanges: elements 12 to 65.

facts:
  deck_cs2:
    label: {en: Deck in CS2, ja: 床版のCS2の割合}
    ask:
      en: What share of the deck is in condition state 2 (fair)?
      ja: 床版のうち、損傷状態CS2（軽微）の割合はいくらですか？
    help:
      en: By area. Delamination, small spalls, sound patches or moderate cracks.
      ja: 面積の割合です。うき、小さな剥離、健全な補修跡、中程度のひびわれが該当します。
    part: deck
    unit: "%"
    range: [0, 100]
    worse: higher
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [10, 0]]}
      some: {label: {en: some, ja: 一部}, points: [[0, 0], [10, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[10, 0], [60, 1]]}

  deck_cs3:
    label: {en: Deck in CS3, ja: 床版のCS3の割合}
    ask:
      en: What share of the deck is in condition state 3 (poor)?
      ja: 床版のうち、損傷状態CS3（中程度）の割合はいくらですか？
    help:
      en: By area. Large spalls, bars with section loss, rust stains or wide cracks.
      ja: 面積の割合です。大きな剥離、鉄筋の断面減少、錆汁、幅の広いひびわれが該当します。
    part: deck
    unit: "%"
    range: [0, 100]
    worse: higher
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [3, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [3, 1], [20, 0]]}
      some: {label: {en: some, ja: 一部}, points: [[3, 0], [20, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[20, 0], [60, 1]]}

  deck_cs4:
    label: {en: Deck in CS4, ja: 床版のCS4の割合}
    ask:
      en: What share of the deck is in condition state 4 (severe)?
      ja: 床版のうち、損傷状態CS4（重大）の割合はいくらですか？
    help:
      en: By area. Defects that call for a structural review.
      ja: 面積の割合です。構造的な検討を要する損傷が該当します。
    part: deck
    unit: "%"
    range: [0, 100]
    worse: higher
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [2, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [2, 1], [25, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[2, 0], [25, 1]]}

goals:
  deck:
    label: {en: Deck, ja: 床版}
    part: deck
    because:
      en: The elements decide the rating. Age and traffic can hold it down, but never lift it.
      ja: 評点は部材の損傷状態で決まります。橋齢と交通量は評点の上限を定めるだけで、引き上げることはありません。
    combine: worst
    rating: [[0, 0], [90, 9], [100, 9]]
    from:
      deck_expected: {influence: medium, reliability: high}
      deck_condition: {influence: medium, reliability: high, required: true}

  deck_expected:
    label: {en: "Deck, allowing for age and traffic", ja: 橋齢・交通量を考慮した床版}
    part: deck
    because:
      en: The same elements rate lower on an old, busy bridge than on a new, quiet one.
      ja: 損傷状態が同じでも、橋齢が高く交通量が多いほど評点は低くなります。
    from:
      deck_condition: {influence: medium, reliability: high, required: true}
    tables:
      - id: deck_wear
        label: {en: Age and trucks, ja: 橋齢と大型車交通量}
        because:
          en: Wheels and years wear a deck in ways that a surfacing can hide.
          ja: 輪荷重と経年による床版の劣化は、舗装に隠れて見えないことがあります。
        source: Model-written
        certainty: 0.6
        rules:
          - {if: {age: new, daily_trucks: light}, then: {peak: 84, below: 50, above: 40}}
          - {if: {age: new, daily_trucks: heavy}, then: {peak: 80, below: 50, above: 40}}
          - {if: {age: mature, daily_trucks: light}, then: {peak: 72, below: 50, above: 40}}
          - {if: {age: mature, daily_trucks: heavy}, then: {peak: 68, below: 50, above: 40}}
          - {if: {age: old, daily_trucks: light}, then: {peak: 66, below: 50, above: 40}}
          - {if: {age: old, daily_trucks: heavy}, then: {peak: 62, below: 50, above: 40}}

  deck_condition:
    label: {en: Deck elements, ja: 床版の部材の状態}
    part: deck
    tables:
      - id: deck_states
        label: {en: Condition states, ja: 損傷状態の割合}
        because:
          en: The rating follows the worst state present and how far it has spread.
          ja: 評点は、最も悪い損傷状態とその広がりで決まります。
        source: >-
          Model-written, from the wording of the NBI scale, reading CS2 as minor, CS3 as moderate
          and CS4 as major defects. That reading is recalled from the SNBI (2022) and unconfirmed.
        rules:
          - if: {deck_cs4: none, deck_cs3: none, deck_cs2: none}
            then: {peak: 78, below: 20, above: 20}
          - if: {deck_cs4: none, deck_cs3: none, deck_cs2: some}
            then: {peak: 70, below: 20, above: 20}
          - if: {deck_cs4: none, deck_cs3: none, deck_cs2: widespread}
            then: {peak: 62, below: 20, above: 20}
          - if: {deck_cs4: none, deck_cs3: isolated, deck_cs2: [none, some]}
            then: {peak: 61, below: 20, above: 20}
          - if: {deck_cs4: none, deck_cs3: isolated, deck_cs2: widespread}
            then: {peak: 57, below: 20, above: 20}
          - if: {deck_cs4: none, deck_cs3: some}
            then: {peak: 51, below: 20, above: 20}
          - if: {deck_cs4: none, deck_cs3: widespread}
            then: {peak: 42, below: 20, above: 20}
          - if: {deck_cs4: isolated, deck_cs3: [none, isolated, some]}
            then: {peak: 42, below: 20, above: 20}
          - if: {deck_cs4: isolated, deck_cs3: widespread}
            then: {peak: 35, below: 20, above: 20}
          - if: {deck_cs4: widespread}
            then: {peak: 28, below: 20, above: 20}

rules:
  - id: deck_in_cs4
    if: {deck_cs4: {above: 0}}
    then:
      verdict: poor
      advise:
        en: Have the deck's strength reviewed, unless that has been done.
        ja: 未実施であれば、床版の耐荷力を検討してください。
    because:
      en: Part of the deck is in condition state 4, which calls for a structural review.
      ja: 床版の一部がCS4であり、構造的な検討が必要です。
    source: AASHTO Manual for Bridge Element Inspection, from secondary sources

  - id: deck_poor
    if: {deck_condition: {weakest_below: 45}}
    then: {verdict: poor}
    because:
      en: The deck's elements point to a rating of 4 or less.
      ja: 床版の部材の状態は評点4以下に相当します。
    source: FHWA's good, fair and poor, from secondary sources

  - id: deck_fair
    if: {deck_condition: {weakest_below: 65}}
    then: {verdict: fair}
    because:
      en: The deck's elements point to a rating of 6 or less.
      ja: 床版の部材の状態は評点6以下に相当します。
    source: FHWA's good, fair and poor, from secondary sources
