# Age and traffic, which the deck and the superstructure share.

facts:
  year_built:
    label: {en: Year built, ja: 架設年}
    ask: {en: "In what year was it built?", ja: 架設年はいつですか？}
    help: {en: NBI item 27., ja: NBIの項目27です。}
    part: bridge
    type: year
    range: [1600, 2100]
    worse: lower

  inspection_year:
    label: {en: Year of inspection, ja: 点検年}
    ask: {en: "In what year were the elements inspected?", ja: 部材別点検を行った年はいつですか？}
    help: {en: The year that the quantities belong to., ja: 損傷数量を記録した年です。}
    part: bridge
    type: year
    range: [1900, 2100]
    worse: higher

  age:
    label: {en: Age, ja: 橋齢}
    part: bridge
    unit: year
    range: [0, 500]
    worse: higher
    formula: max(inspection_year - year_built, 0)
    terms:
      new: {label: {en: new, ja: 新しい}, points: [[0, 1], [25, 0]]}
      mature: {label: {en: mature, ja: 中程度}, points: [[0, 0], [25, 1], [70, 0]]}
      old: {label: {en: old, ja: 古い}, points: [[25, 0], [70, 1]]}

  built_after_inspection:
    label: {en: Years by which the inspection precedes the building, ja: 架設年が点検年を上回る年数}
    part: bridge
    unit: year
    range: [0, 500]
    formula: max(year_built - inspection_year, 0)

  daily_traffic:
    label: {en: Daily traffic, ja: 日交通量}
    ask: {en: "How many vehicles cross it in a day?", ja: 1日の交通量は何台ですか？}
    help: {en: "The yearly average, NBI item 29.", ja: 年平均の値（NBIの項目29）です。}
    part: bridge
    range: [0, 1000000]
    worse: higher

  truck_share:
    label: {en: Share of trucks, ja: 大型車混入率}
    ask: {en: "What share of the traffic is trucks?", ja: 大型車混入率はいくらですか？}
    help: {en: NBI item 109., ja: NBIの項目109です。}
    part: bridge
    unit: "%"
    range: [0, 100]
    worse: higher

  daily_trucks:
    label: {en: Trucks a day, ja: 大型車日交通量}
    part: bridge
    range: [0, 1000000]
    worse: higher
    formula: daily_traffic * truck_share / 100
    terms:
      light: {label: {en: light, ja: 少ない}, points: [[100, 1], [3000, 0]]}
      heavy: {label: {en: heavy, ja: 多い}, points: [[100, 0], [3000, 1]]}

  all_concrete:
    label: {en: All elements are concrete, ja: すべてコンクリート部材}
    ask:
      en: Are all the deck and superstructure elements of concrete?
      ja: 床版と上部構造の部材はすべてコンクリートですか？
    help: {en: Reinforced or prestressed., ja: 鉄筋コンクリートまたはプレストレストコンクリートを指します。}
    part: bridge
    type: yes_no
    worse: "no"
    optional: true

rules:
  - id: not_all_concrete
    if: {all_concrete: no}
    then:
      advise:
        en: Some elements are not concrete. Their states are counted, but these rules were written for concrete.
        ja: コンクリート以外の部材があります。損傷状態は集計に含めていますが、このルールはコンクリートを想定しています。
    because:
      en: Fatigue and section loss in steel, and decay in timber, can matter more than their extent shows.
      ja: 鋼材の疲労や断面欠損、木材の腐朽は、範囲が小さくても重大な場合があります。
    source: Model-written

  - id: replaced_since_inspection
    if: {built_after_inspection: {above: 1}}
    then:
      advise:
        en: The bridge was built after this inspection, so the elements may be those of the bridge it replaced.
        ja: 架設年が点検年より後です。部材別点検の結果は、架替え前の橋のものである可能性があります。
    because:
      en: A replacement sometimes keeps the structure number.
      ja: 架替え後も同じ橋梁番号が使われることがあります。
    source: Model-written
