# Columns, piers, abutments, piles and caps: elements 200 to 239.

facts:
  substructure_cs2:
    label: {en: Substructure in CS2, ja: 下部構造のCS2の割合}
    ask:
      en: What share of the substructure is in condition state 2 (fair)?
      ja: 下部構造のうち、損傷状態CS2（軽微）の割合はいくらですか？
    help: {en: Of the element with the largest share., ja: 割合が最も大きい部材の値です。}
    part: substructure
    unit: "%"
    range: [0, 100]
    worse: higher
    optional: true
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[0, 0], [60, 1]]}

  substructure_cs3:
    label: {en: Substructure in CS3, ja: 下部構造のCS3の割合}
    ask:
      en: What share of the substructure is in condition state 3 (poor)?
      ja: 下部構造のうち、損傷状態CS3（中程度）の割合はいくらですか？
    help: {en: Of the element with the largest share., ja: 割合が最も大きい部材の値です。}
    part: substructure
    unit: "%"
    range: [0, 100]
    worse: higher
    optional: true
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [3, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [3, 1], [60, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[3, 0], [60, 1]]}

  substructure_cs4:
    label: {en: Substructure in CS4, ja: 下部構造のCS4の割合}
    ask:
      en: What share of the substructure is in condition state 4 (severe)?
      ja: 下部構造のうち、損傷状態CS4（重大）の割合はいくらですか？
    help: {en: Of the element with the largest share., ja: 割合が最も大きい部材の値です。}
    part: substructure
    unit: "%"
    range: [0, 100]
    worse: higher
    optional: true
    terms:
      none: {label: {en: none, ja: なし}, points: [[0, 1], [2, 0]]}
      isolated: {label: {en: isolated, ja: 局所的}, points: [[0, 0], [2, 1], [25, 0]]}
      widespread: {label: {en: widespread, ja: 広範囲}, points: [[2, 0], [25, 1]]}

goals:
  other_members:
    label: {en: Other members, ja: その他の部材}
    part: bridge
    because:
      en: The worst of the substructure, the culvert and the bearings governs.
      ja: 下部構造・カルバート・支承のうち、最も悪いもので決まります。
    combine: worst
    from:
      substructure: {influence: medium, reliability: high}
      culvert: {influence: medium, reliability: high}
      bearing: {influence: medium, reliability: high}

  substructure:
    label: {en: Substructure, ja: 下部構造}
    part: substructure
    tables:
      - id: substructure_states
        label: {en: Condition states, ja: 損傷状態の割合}
        because:
          en: The score follows the worst state present and how far it has spread.
          ja: 評価は、最も悪い損傷状態とその広がりで決まります。
        source: Model-written, reading the states as for the deck
        rules:
          - if: {substructure_cs4: none, substructure_cs3: none, substructure_cs2: none}
            then: {peak: 78, below: 20, above: 20}
          - if: {substructure_cs4: none, substructure_cs3: none, substructure_cs2: widespread}
            then: {peak: 61, below: 20, above: 20}
          - if: {substructure_cs4: none, substructure_cs3: isolated}
            then: {peak: 60, below: 20, above: 20}
          - if: {substructure_cs4: none, substructure_cs3: widespread}
            then: {peak: 40, below: 20, above: 20}
          - if: {substructure_cs4: isolated}
            then: {peak: 38, below: 20, above: 20}
          - if: {substructure_cs4: widespread}
            then: {peak: 25, below: 20, above: 20}

rules:
  - id: substructure_in_cs4
    if: {substructure_cs4: {above: 0}}
    then:
      verdict: poor
      advise:
        en: Have the strength of the substructure reviewed, unless that has been done.
        ja: 未実施であれば、下部構造の耐荷力を検討してください。
    because:
      en: Part of the substructure is in condition state 4, which calls for a structural review.
      ja: 下部構造の一部がCS4であり、構造的な検討が必要です。
    source: AASHTO Manual for Bridge Element Inspection, from secondary sources

  - id: substructure_poor
    if: {substructure: {weakest_below: 45}}
    then: {verdict: poor}
    because:
      en: The substructure's elements point to a rating of 4 or less.
      ja: 下部構造の部材の状態は評点4以下に相当します。
    source: Model-written, around FHWA's good, fair and poor

  - id: substructure_fair
    if: {substructure: {weakest_below: 65}}
    then: {verdict: fair}
    because:
      en: The substructure's elements point to a rating of 6 or less.
      ja: 下部構造の部材の状態は評点6以下に相当します。
    source: Model-written, around FHWA's good, fair and poor
