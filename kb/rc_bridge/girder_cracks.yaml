# Cracks in the main girders, by their cause.
#
# `for_each` lists the four kinds, with the words and scores that are each kind's own. Whatever
# holds <crack>, here or in another file, counts once for each kind: <crack>_width is
# flexural_width, shear_width and so on, and <crack.name> is that kind's `name`.

for_each:
  crack:
    flexural:
      name: {en: flexural, ja: 曲げ}
      cause: {en: bending, ja: 曲げ}
      look:
        en: Upright cracks that rise from the soffit, near mid-span.
        ja: 支間中央付近で桁下面から鉛直に伸びるひびわれです。
      why:
        en: >-
          Reinforced concrete is meant to crack finely in bending. Wide or crowded cracks mean
          that the bars are overstressed.
        ja: RC桁では微細な曲げひびわれは想定内です。幅が大きい、または数が多い場合は鉄筋の応力が過大です。
      scores:
        - {if: {flexural_extent: none, flexural_width: zero}, then: {peak: 96, below: 25, above: 30}}
        - {if: {flexural_extent: few, flexural_width: zero}, then: {peak: 88, below: 25, above: 30}}
        - {if: {flexural_extent: [none, few], flexural_width: small}, then: {peak: 76, below: 25, above: 30}}
        - {if: {flexural_extent: [none, few], flexural_width: medium}, then: {peak: 50, below: 25, above: 30}}
        - {if: {flexural_extent: [none, few], flexural_width: large}, then: {peak: 40, below: 25, above: 30}}
        - {if: {flexural_extent: [none, few], flexural_width: gaping}, then: {peak: 22, below: 25, above: 30}}
        - {if: {flexural_extent: many, flexural_width: [zero, small]}, then: {peak: 62, below: 25, above: 30}}
        - {if: {flexural_extent: many, flexural_width: medium}, then: {peak: 40, below: 25, above: 30}}
        - {if: {flexural_extent: many, flexural_width: large}, then: {peak: 30, below: 25, above: 30}}
        - {if: {flexural_extent: many, flexural_width: gaping}, then: {peak: 14, below: 25, above: 30}}
        - {if: {flexural_extent: very_many, flexural_width: [zero, small]}, then: {peak: 52, below: 25, above: 30}}
        - {if: {flexural_extent: very_many, flexural_width: medium}, then: {peak: 32, below: 25, above: 30}}
        - {if: {flexural_extent: very_many, flexural_width: large}, then: {peak: 20, below: 25, above: 30}}
        - {if: {flexural_extent: very_many, flexural_width: gaping}, then: {peak: 6, below: 25, above: 30}}

    shear:
      name: {en: shear, ja: せん断}
      cause: {en: shear, ja: せん断}
      look:
        en: Diagonal cracks in the web, towards the supports.
        ja: 支点寄りのウェブに生じる斜めのひびわれです。
      why:
        en: >-
          Shear failure gives little warning, so a shear crack scores lower than a flexural one of
          the same width.
        ja: せん断破壊は前兆が少ないため、同じ幅の曲げひびわれより低く評価します。
      scores:
        - {if: {shear_extent: none, shear_width: zero}, then: {peak: 96, below: 25, above: 30}}
        - {if: {shear_extent: few, shear_width: zero}, then: {peak: 80, below: 25, above: 30}}
        - {if: {shear_extent: [none, few], shear_width: small}, then: {peak: 68, below: 25, above: 30}}
        - {if: {shear_extent: [none, few], shear_width: medium}, then: {peak: 48, below: 25, above: 30}}
        - {if: {shear_extent: [none, few], shear_width: large}, then: {peak: 30, below: 25, above: 30}}
        - {if: {shear_extent: [none, few], shear_width: gaping}, then: {peak: 10, below: 25, above: 30}}
        - {if: {shear_extent: many, shear_width: [zero, small]}, then: {peak: 56, below: 25, above: 30}}
        - {if: {shear_extent: many, shear_width: medium}, then: {peak: 38, below: 25, above: 30}}
        - {if: {shear_extent: many, shear_width: large}, then: {peak: 22, below: 25, above: 30}}
        - {if: {shear_extent: many, shear_width: gaping}, then: {peak: 6, below: 25, above: 30}}
        - {if: {shear_extent: very_many, shear_width: [zero, small]}, then: {peak: 46, below: 25, above: 30}}
        - {if: {shear_extent: very_many, shear_width: medium}, then: {peak: 28, below: 25, above: 30}}
        - {if: {shear_extent: very_many, shear_width: large}, then: {peak: 14, below: 25, above: 30}}
        - {if: {shear_extent: very_many, shear_width: gaping}, then: {peak: 2, below: 25, above: 30}}

    corrosion:
      name: {en: corrosion, ja: 腐食}
      cause: {en: rusting bars, ja: 鉄筋の腐食}
      look:
        en: Long cracks that follow a main bar, low on the side or on the soffit.
        ja: 桁の側面下部や下面で、主鉄筋に沿って水平に伸びるひびわれです。
      why:
        en: >-
          Rust swells and splits the cover. The width follows the amount of rust, not the stress
          in the bars.
        ja: 錆の膨張がかぶりを割ります。ひびわれ幅は鉄筋の応力ではなく腐食量を反映します。
      scores:
        - {if: {corrosion_extent: none, corrosion_width: zero}, then: {peak: 96, below: 25, above: 30}}
        - {if: {corrosion_extent: few, corrosion_width: zero}, then: {peak: 82, below: 25, above: 30}}
        - {if: {corrosion_extent: [none, few], corrosion_width: small}, then: {peak: 70, below: 25, above: 30}}
        - {if: {corrosion_extent: [none, few], corrosion_width: medium}, then: {peak: 56, below: 25, above: 30}}
        - {if: {corrosion_extent: [none, few], corrosion_width: large}, then: {peak: 44, below: 25, above: 30}}
        - {if: {corrosion_extent: [none, few], corrosion_width: gaping}, then: {peak: 28, below: 25, above: 30}}
        - {if: {corrosion_extent: many, corrosion_width: [zero, small]}, then: {peak: 58, below: 25, above: 30}}
        - {if: {corrosion_extent: many, corrosion_width: medium}, then: {peak: 46, below: 25, above: 30}}
        - {if: {corrosion_extent: many, corrosion_width: large}, then: {peak: 34, below: 25, above: 30}}
        - {if: {corrosion_extent: many, corrosion_width: gaping}, then: {peak: 18, below: 25, above: 30}}
        - {if: {corrosion_extent: very_many, corrosion_width: [zero, small]}, then: {peak: 48, below: 25, above: 30}}
        - {if: {corrosion_extent: very_many, corrosion_width: medium}, then: {peak: 36, below: 25, above: 30}}
        - {if: {corrosion_extent: very_many, corrosion_width: large}, then: {peak: 24, below: 25, above: 30}}
        - {if: {corrosion_extent: very_many, corrosion_width: gaping}, then: {peak: 10, below: 25, above: 30}}

    bond:
      name: {en: bond, ja: 付着}
      cause: {en: slipping bars, ja: 鉄筋の付着の低下}
      look:
        en: Rows of short, slanting cracks at the level of the main bars, often near their ends.
        ja: 主鉄筋の高さに並ぶ短い斜めのひびわれで、定着部付近に多く生じます。
      why:
        en: Bars that slip cannot reach their strength.
        ja: 付着を失った鉄筋は強度を発揮できません。
      scores:
        - {if: {bond_extent: none, bond_width: zero}, then: {peak: 96, below: 25, above: 30}}
        - {if: {bond_extent: few, bond_width: zero}, then: {peak: 82, below: 25, above: 30}}
        - {if: {bond_extent: [none, few], bond_width: small}, then: {peak: 70, below: 25, above: 30}}
        - {if: {bond_extent: [none, few], bond_width: medium}, then: {peak: 52, below: 25, above: 30}}
        - {if: {bond_extent: [none, few], bond_width: large}, then: {peak: 38, below: 25, above: 30}}
        - {if: {bond_extent: [none, few], bond_width: gaping}, then: {peak: 20, below: 25, above: 30}}
        - {if: {bond_extent: many, bond_width: [zero, small]}, then: {peak: 58, below: 25, above: 30}}
        - {if: {bond_extent: many, bond_width: medium}, then: {peak: 42, below: 25, above: 30}}
        - {if: {bond_extent: many, bond_width: large}, then: {peak: 28, below: 25, above: 30}}
        - {if: {bond_extent: many, bond_width: gaping}, then: {peak: 12, below: 25, above: 30}}
        - {if: {bond_extent: very_many, bond_width: [zero, small]}, then: {peak: 48, below: 25, above: 30}}
        - {if: {bond_extent: very_many, bond_width: medium}, then: {peak: 32, below: 25, above: 30}}
        - {if: {bond_extent: very_many, bond_width: large}, then: {peak: 18, below: 25, above: 30}}
        - {if: {bond_extent: very_many, bond_width: gaping}, then: {peak: 5, below: 25, above: 30}}

facts:
  girder_cracks:
    label: {en: Girder cracks, ja: 主桁のひびわれ}
    ask: {en: "Are there any cracks in the main girders?", ja: 主桁にひびわれはありますか？}
    help:
      en: Look at the sides and soffit of every girder, at close range.
      ja: すべての主桁の側面と下面を近接目視します。
    part: girder
    picture: girder_cracks.svg
    type: yes_no

  girder_crack_grade:
    label: {en: Girder cracking (MLIT 6), ja: 主桁のひびわれの損傷程度}
    ask:
      en: What is the MLIT grade of the worst girder cracking?
      ja: 主桁のひびわれの損傷程度はどれですか？
    help:
      en: >-
        This stands in for the measurements. In reinforced concrete, narrow is under 0.2 mm and wide
        is from 0.3 mm. In a prestressed girder, narrow is under 0.1 mm and wide is from 0.2 mm.
        Close is under 0.5 m apart.
      ja: 実測値の代わりに使えます。幅は、RC桁では0.2mm未満が小、0.3mm以上が大、PC桁では0.1mm未満が小、0.2mm以上が大です。間隔は0.5m未満が小です。
    part: girder
    optional: true
    pictures: {a: concrete.svg, b: cracking_b.svg, c: cracking_c.svg, d: cracking_d.svg, e: cracking_e.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      b: {en: "b: narrow, not close", ja: b：幅が小・間隔が大}
      c: {en: "c: narrow and close, or medium", ja: c：幅が小・間隔が小、または幅が中・間隔が大}
      d: {en: "d: medium and close, or wide", ja: d：幅が中・間隔が小、または幅が大・間隔が大}
      e: {en: "e: wide and close", ja: e：幅が大・間隔が小}
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  <crack>_extent:
    label: {en: <crack.name> cracks, ja: <crack.name>ひびわれの状況}
    ask:
      en: How many <crack.name> cracks are there on the worst girder?
      ja: 最も悪い主桁の<crack.name>ひびわれの状況はどれですか？
    help:
      en: >-
        <crack.look> Many means under about 0.5 m apart, or along a quarter of the span; very many,
        along half of it.
      ja: <crack.look>間隔が約0.5m未満またはスパンの1/4に及べば「多い」、半分に及べば「かなり多い」とします。
    part: girder
    pictures: {none: girder.svg, few: <crack>_few.svg, many: <crack>_many.svg, very_many: <crack>_very_many.svg}
    choices:
      none: {en: None, ja: なし}
      few: {en: Few, ja: 少ない}
      many: {en: Many, ja: 多い}
      very_many: {en: Very many, ja: かなり多い}

  <crack>_width:
    label: {en: Widest <crack.name> crack, ja: <crack.name>ひびわれの最大幅}
    ask: {en: "How wide is the widest <crack.name> crack?", ja: <crack.name>ひびわれの最大幅はいくらですか？}
    help:
      en: Hold a crack gauge across it. If you cannot reach it, give a range such as 0.2-0.4.
      ja: クラックスケールを直角に当てて測ります。届かない場合は 0.2-0.4 のように範囲で入力します。
    part: girder
    picture: crack_gauge.svg
    unit: mm
    range: [0, 50]
    worse: higher
    terms:
      zero:
        label: {en: no crack, ja: なし}
        points: [[0, 1], [0.05, 0]]
      small:
        label: {en: small, ja: 小}
        points: [[0, 0], [0.05, 0.95], [0.2, 0.8], [0.3, 0.2], [0.4, 0]]
      medium:
        label: {en: medium, ja: 中}
        points: [[0.1, 0], [0.2, 0.2], [0.3, 0.8], [0.4, 1], [0.5, 0.9], [0.6, 0.5], [0.7, 0.2], [0.8, 0]]
      large:
        label: {en: large, ja: 大}
        points: [[0.4, 0], [0.5, 0.2], [0.6, 0.6], [0.7, 0.8], [0.8, 0.95], [0.9, 1], [1, 1], [4, 0]]
      gaping:
        label: {en: gaping, ja: 極めて大}
        points: [[1, 0], [4, 1]]
    source: {en: "Small, medium and large follow Morikawa (1994), Part II, eq. 3.25; the two ends are model-written", ja: 小・中・大の区分：森川（1994） 第2編 式3.25。両端はAIモデルが作成}

  <crack>_lime:
    label: {en: Free lime at <crack.name> cracks, ja: <crack.name>ひびわれ付近の遊離石灰}
    ask: {en: "Is there free lime near the <crack.name> cracks?", ja: <crack.name>ひびわれの付近に遊離石灰はありますか？}
    help:
      en: White deposits left by water. Heavy means a crust, or stalactites.
      ja: 水が運んだ白い析出物です。厚く堆積している、またはつらら状であれば「かなり発生」です。
    part: girder
    pictures: {none: concrete.svg, slight: lime_slight.svg, heavy: lime_heavy.svg}
    choices:
      none: {en: None, ja: なし}
      slight: {en: Slight, ja: 僅かに発生}
      heavy: {en: Heavy, ja: かなり発生}

  <crack>_spalling:
    label: {en: Spalling at <crack.name> cracks, ja: <crack.name>ひびわれ付近の欠落}
    ask:
      en: Has concrete fallen away near the <crack.name> cracks?
      ja: <crack.name>ひびわれの付近にコンクリートの欠落はありますか？
    help: {en: Slight means pieces up to the size of a hand., ja: 手のひら大までであれば「少しあり」です。}
    part: girder
    pictures: {none: concrete.svg, slight: spall_slight.svg, heavy: spall_heavy.svg}
    choices:
      none: {en: None, ja: なし}
      slight: {en: Slight, ja: 少しあり}
      heavy: {en: Heavy, ja: かなりあり}

  <crack>_rust:
    label: {en: Rust at <crack.name> cracks, ja: <crack.name>ひびわれ付近の錆}
    ask: {en: "Is there rust near the <crack.name> cracks?", ja: <crack.name>ひびわれの付近に鉄筋の錆や錆汁はありますか？}
    help:
      en: Judge the bars where they show, and otherwise the brown stains on the concrete.
      ja: 鉄筋が見える場合は鉄筋の錆を、見えない場合は錆汁を見ます。
    part: girder
    pictures: {none: concrete.svg, slight: rust_slight.svg, heavy: spalling_e.svg}
    choices:
      none: {en: None, ja: なし}
      slight: {en: "Stains, or surface rust", ja: 錆汁・表面の錆}
      heavy: {en: Heavily rusted, ja: かなり錆びている}

  other_cracks:
    label: {en: Other girder cracks, ja: 主桁のその他のひびわれ}
    ask:
      en: Has the girder any cracks of another kind, such as a map pattern?
      ja: 主桁に亀甲状など、その他のひびわれはありますか？
    help:
      en: >-
        Any that are not flexural, shear, corrosion or bond cracks. Severe means about 1 mm or
        wider, oozing gel, or crumbling concrete.
      ja: 曲げ・せん断・腐食・付着のいずれにも当たらないものです。幅が約1mm以上、ゲルの滲出、コンクリートの崩れがあれば「著しい」です。
    part: girder
    pictures: {none: concrete.svg, slight: map_slight.svg, severe: map_severe.svg}
    choices:
      none: {en: None, ja: なし}
      slight: {en: Slight, ja: 軽微}
      severe: {en: Severe, ja: 著しい}

rules:
  - id: girder_graded_uncracked
    if: {girder_crack_grade: a}
    then:
      set: {girder_cracks: no}
      contradiction:
        en: The girder is said to be cracked, but its cracking is graded a (none). The worse reading counts.
        ja: 主桁にひびわれありと入力されていますが、損傷程度はa（損傷なし）です。悪い方を採用します。
    because: {en: Grade a means no cracks., ja: 損傷程度aはひびわれがないことを表します。}
    source: Model-written

  - id: girder_without_cracks
    if: {girder_cracks: no}
    then:
      contradiction:
        en: The girder is said to have no cracks, but some are described. The worse reading counts.
        ja: 主桁にひびわれなしと入力されていますが、ひびわれの記録があります。悪い方を採用します。
      set:
        <crack>_extent: none
        other_cracks: none
    because:
      en: With no cracks at all, there are none of any kind.
      ja: ひびわれがなければ、どの種類のひびわれもありません。
    source: Model-written

  - id: no_<crack>_cracks
    if: {<crack>_extent: none}
    then:
      contradiction:
        en: There are said to be no <crack.name> cracks, but their width or decay is given. The worse reading counts.
        ja: <crack.name>ひびわれはなしとされていますが、その幅や劣化が入力されています。悪い方を採用します。
      set:
        <crack>_width: 0
        <crack>_lime: none
        <crack>_spalling: none
        <crack>_rust: none
    because: {en: Without cracks there is nothing to measure., ja: ひびわれがなければ、測るものはありません。}
    source: Model-written

  - id: describe_<crack>_cracks
    if: {<crack>_extent: {at_least: few}}
    then:
      ask: [<crack>_width, <crack>_lime, <crack>_spalling, <crack>_rust]
    because:
      en: Cracks are judged by their width and by the decay round them.
      ja: ひびわれは幅と周辺の劣化から評価します。
    source: {en: "Morikawa (1994), Part II, table 2.2; wording model-written", ja: 森川（1994） 第2編 表2.2。文言はAIモデルが作成}

goals:
  <crack>_cracking:
    label: {en: <crack.name> cracking, ja: <crack.name>ひびわれ}
    part: girder
    because:
      en: Cracking from <crack.cause>, with the signs of decay near it.
      ja: <crack.cause>によるひびわれと、その付近の劣化の兆候です。
    tables:
      - id: extent_and_width
        label: {en: Extent and width, ja: ひびわれの状況と幅}
        because: <crack.why>
        source: {en: "Inputs from Morikawa (1994), Part II, eq. 3.24; scores model-written", ja: 入力項目：森川（1994） 第2編 式3.24。評点はAIモデルが作成}
        rules: <crack.scores>
      - id: lime
        label: {en: Free lime, ja: 遊離石灰}
        because:
          en: Lime shows that water runs through the crack. Alone it says less than the crack does.
          ja: 遊離石灰はひびわれを水が通っていることを示します。単独ではひびわれほど重視しません。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.2; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.2。評点はAIモデルが作成}
        certainty: 0.2
        rules:
          - {if: {<crack>_lime: none}, then: {peak: 86, below: 30, above: 30}}
          - {if: {<crack>_lime: slight}, then: {peak: 62, below: 30, above: 30}}
          - {if: {<crack>_lime: heavy}, then: {peak: 38, below: 30, above: 30}}
      - id: spalling_and_rust
        label: {en: Spalling and rust, ja: 欠落と錆}
        because:
          en: Rust under fallen cover shows that the bars themselves are being lost.
          ja: かぶりが欠落して錆がある場合、鉄筋そのものが失われつつあります。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.2; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.2。評点はAIモデルが作成}
        certainty: 0.25
        rules:
          - {if: {<crack>_spalling: none, <crack>_rust: none}, then: {peak: 86, below: 30, above: 30}}
          - {if: {<crack>_spalling: none, <crack>_rust: slight}, then: {peak: 62, below: 30, above: 30}}
          - {if: {<crack>_spalling: none, <crack>_rust: heavy}, then: {peak: 42, below: 30, above: 30}}
          - {if: {<crack>_spalling: slight, <crack>_rust: none}, then: {peak: 62, below: 30, above: 30}}
          - {if: {<crack>_spalling: slight, <crack>_rust: slight}, then: {peak: 50, below: 30, above: 30}}
          - {if: {<crack>_spalling: slight, <crack>_rust: heavy}, then: {peak: 31, below: 30, above: 30}}
          - {if: {<crack>_spalling: heavy, <crack>_rust: none}, then: {peak: 44, below: 30, above: 30}}
          - {if: {<crack>_spalling: heavy, <crack>_rust: slight}, then: {peak: 31, below: 30, above: 30}}
          - {if: {<crack>_spalling: heavy, <crack>_rust: heavy}, then: {peak: 18, below: 30, above: 30}}
