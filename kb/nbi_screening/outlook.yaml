# How likely the bridge is to become poor: by its lowest rating and its mean rating alike.
#
# The weights are not fitted. Age counts for about one step of one rating, so it mostly settles
# ties. benchmarks/nbi_durability.py measures the result.

for_each:
  rated:
    bridge:
      name: {en: all three parts, ja: 3部位}
      formula: >-
        min(deck_rating, min(superstructure_rating, substructure_rating))
        + (deck_rating + superstructure_rating + substructure_rating) / 3
      applies: {bridge_index: {known: yes}}
    deckless:
      name: {en: a bridge without a deck, ja: 床版のない橋}
      formula: >-
        min(superstructure_rating, substructure_rating) + (superstructure_rating + substructure_rating) / 2
      applies: {rated_without_deck: yes, deckless_index: {known: yes}}
    culvert:
      name: {en: a culvert, ja: カルバート}
      formula: 2 * culvert_rating
      applies: {culvert_index: {known: yes}}

facts:
  <rated>_index:
    label: {en: Lowest plus mean rating of <rated.name>, ja: 最低評点と平均評点の和（<rated.name>）}
    part: bridge
    range: [0, 18]
    worse: lower
    formula: <rated.formula>
    terms:
      failed: {label: {en: failed, ja: 破壊}, points: [[0, 1], [8, 0]]}
      poor: {label: {en: poor, ja: 不良}, points: [[0, 0], [8, 1], [12, 0]]}
      fair: {label: {en: fair, ja: 普通}, points: [[8, 0], [12, 1], [14, 0]]}
      good: {label: {en: good, ja: 良好}, points: [[12, 0], [14, 1], [18, 0]]}
      excellent: {label: {en: excellent, ja: 極めて良好}, points: [[14, 0], [18, 1]]}

goals:
  outlook:
    label: {en: Outlook, ja: 劣化の見通し}
    part: bridge
    because:
      en: A bridge that is worn all over becomes poor sooner than one with a single worn part.
      ja: 全体に劣化した橋は、1部位だけが劣化した橋より早く「不良」になります。
    combine: worst
    tables:
      - id: <rated>_outlook
        label: {en: Ratings of <rated.name> and age, ja: 評点（<rated.name>）と橋齢}
        if: <rated.applies>
        source: Model-written
        rules:
          - {if: {<rated>_index: excellent, age: new}, then: {peak: 92, below: 22, above: 22}}
          - {if: {<rated>_index: excellent, age: mature}, then: {peak: 91, below: 22, above: 22}}
          - {if: {<rated>_index: excellent, age: old}, then: {peak: 90, below: 22, above: 22}}
          - {if: {<rated>_index: good, age: new}, then: {peak: 71, below: 22, above: 22}}
          - {if: {<rated>_index: good, age: mature}, then: {peak: 70, below: 22, above: 22}}
          - {if: {<rated>_index: good, age: old}, then: {peak: 68, below: 22, above: 22}}
          - {if: {<rated>_index: fair, age: new}, then: {peak: 48, below: 22, above: 22}}
          - {if: {<rated>_index: fair, age: mature}, then: {peak: 47, below: 22, above: 22}}
          - {if: {<rated>_index: fair, age: old}, then: {peak: 46, below: 22, above: 22}}
          - {if: {<rated>_index: poor, age: new}, then: {peak: 30, below: 22, above: 22}}
          - {if: {<rated>_index: poor, age: mature}, then: {peak: 29, below: 22, above: 22}}
          - {if: {<rated>_index: poor, age: old}, then: {peak: 28, below: 22, above: 22}}
          - {if: {<rated>_index: failed}, then: {peak: 0, below: 22, above: 22}}
