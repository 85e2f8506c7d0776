# Cracks in the deck slab, by zone.
#
# `for_each` lists the three zones, with the words and scores that are each zone's own. Whatever
# holds <zone>, here or in another file, counts once for each zone: <zone>_width is haunch_width,
# support_width and centre_width, and <zone.where> is that zone's `where`.

for_each:
  zone:
    haunch:
      where: {en: along the haunch, ja: ハンチ沿い}
      look:
        en: The strip beside each girder.
        ja: 主桁に沿った帯状の範囲を見ます。
      scores:
        - {if: {haunch_pattern: none, haunch_width: zero}, then: {peak: 96, below: 25, above: 30}}
        - {if: {haunch_pattern: one_way, haunch_width: zero}, then: {peak: 88, below: 25, above: 30}}
        - {if: {haunch_pattern: [none, one_way], haunch_width: small}, then: {peak: 80, below: 25, above: 30}}
        - {if: {haunch_pattern: [none, one_way], haunch_width: medium}, then: {peak: 58, below: 25, above: 30}}
        - {if: {haunch_pattern: [none, one_way], haunch_width: large}, then: {peak: 36, below: 25, above: 30}}
        - {if: {haunch_pattern: grid, haunch_width: [zero, small]}, then: {peak: 64, below: 25, above: 30}}
        - {if: {haunch_pattern: grid, haunch_width: medium}, then: {peak: 44, below: 25, above: 30}}
        - {if: {haunch_pattern: grid, haunch_width: large}, then: {peak: 24, below: 25, above: 30}}
        - {if: {haunch_pattern: fine_grid, haunch_width: [zero, small]}, then: {peak: 42, below: 25, above: 30}}
        - {if: {haunch_pattern: fine_grid, haunch_width: medium}, then: {peak: 24, below: 25, above: 30}}
        - {if: {haunch_pattern: fine_grid, haunch_width: large}, then: {peak: 8, below: 25, above: 30}}

    support:
      where: {en: near the supports, ja: 支承付近}
      look:
        en: The end panels, under the expansion joints.
        ja: 伸縮装置の下にあたる端部のパネルを見ます。
      scores:
        - {if: {support_pattern: none, support_width: zero}, then: {peak: 96, below: 25, above: 30}}
        - {if: {support_pattern: one_way, support_width: zero}, then: {peak: 88, below: 25, above: 30}}
        - {if: {support_pattern: [none, one_way], support_width: small}, then: {peak: 80, below: 25, above: 30}}
        - {if: {support_pattern: [none, one_way], support_width: medium}, then: {peak: 58, below: 25, above: 30}}
        - {if: {support_pattern: [none, one_way], support_width: large}, then: {peak: 36, below: 25, above: 30}}
        - {if: {support_pattern: grid, support_width: [zero, small]}, then: {peak: 64, below: 25, above: 30}}
        - {if: {support_pattern: grid, support_width: medium}, then: {peak: 44, below: 25, above: 30}}
        - {if: {support_pattern: grid, support_width: large}, then: {peak: 24, below: 25, above: 30}}
        - {if: {support_pattern: fine_grid, support_width: [zero, small]}, then: {peak: 42, below: 25, above: 30}}
        - {if: {support_pattern: fine_grid, support_width: medium}, then: {peak: 24, below: 25, above: 30}}
        - {if: {support_pattern: fine_grid, support_width: large}, then: {peak: 8, below: 25, above: 30}}

    centre:
      where: {en: at the centre, ja: 床版中央}
      look:
        en: Midway between girders, under the wheel paths.
        ja: 主桁間の中央、輪荷重の通る位置を見ます。
      scores:
        - {if: {centre_pattern: none, centre_width: zero}, then: {peak: 96, below: 25, above: 30}}
        - {if: {centre_pattern: one_way, centre_width: zero}, then: {peak: 88, below: 25, above: 30}}
        - {if: {centre_pattern: [none, one_way], centre_width: small}, then: {peak: 78, below: 25, above: 30}}
        - {if: {centre_pattern: [none, one_way], centre_width: medium}, then: {peak: 56, below: 25, above: 30}}
        - {if: {centre_pattern: [none, one_way], centre_width: large}, then: {peak: 34, below: 25, above: 30}}
        - {if: {centre_pattern: grid, centre_width: [zero, small]}, then: {peak: 62, below: 25, above: 30}}
        - {if: {centre_pattern: grid, centre_width: medium}, then: {peak: 42, below: 25, above: 30}}
        - {if: {centre_pattern: grid, centre_width: large}, then: {peak: 22, below: 25, above: 30}}
        - {if: {centre_pattern: fine_grid, centre_width: [zero, small]}, then: {peak: 40, below: 25, above: 30}}
        - {if: {centre_pattern: fine_grid, centre_width: medium}, then: {peak: 22, below: 25, above: 30}}
        - {if: {centre_pattern: fine_grid, centre_width: large}, then: {peak: 6, below: 25, above: 30}}

facts:
  slab_cracks:
    label: {en: Slab cracks, ja: 床版のひびわれ}
    ask: {en: "Are there any cracks in the underside of the slab?", ja: 床版の下面にひびわれはありますか？}
    help:
      en: Look at every panel between the girders, at close range.
      ja: 主桁間のすべてのパネルを近接目視します。
    part: slab
    picture: slab_grid.svg
    type: yes_no

  slab_crack_grade:
    label: {en: Slab cracking (MLIT 11), ja: 床版ひびわれの損傷程度}
    ask: {en: "What is the MLIT grade of the worst slab cracking?", ja: 床版ひびわれの損傷程度はどれですか？}
    help:
      en: This stands in for the measurements. Judge the worst panel.
      ja: 実測値の代わりに使えます。最も悪いパネルで判断します。
    part: slab
    optional: true
    pictures: {a: slab.svg, b: slab_one_way.svg, c: slab_grid.svg, d: slab_wet_grid.svg, e: slab_fine_grid.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      b: {en: "b: one way, to 0.05 mm", ja: b：一方向・幅0.05mm以下}
      c: {en: "c: to 0.1 mm, dry", ja: c：幅0.1mm以下・漏水なし}
      d: {en: "d: to 0.2 mm, or leaking", ja: d：幅0.2mm以下、または漏水あり}
      e: {en: "e: from 0.2 mm, edges breaking", ja: e：幅0.2mm以上・角落ちあり}
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  <zone>_pattern:
    label: {en: Slab cracks <zone.where>, ja: <zone.where>のひびわれの状況}
    ask:
      en: What pattern do the slab cracks make <zone.where>?
      ja: <zone.where>のひびわれはどのような状況ですか？
    help:
      en: >-
        <zone.look> A fine grid has cells of about 0.2 m or less, often with broken edges.
      ja: <zone.look>格子が約0.2m以下で角落ちを伴うようなものは「細かい格子状」です。
    part: slab
    picture: zone_<zone>.svg
    pictures: {none: slab.svg, one_way: slab_one_way.svg, grid: slab_grid.svg, fine_grid: slab_fine_grid.svg}
    choices:
      none: {en: None, ja: なし}
      one_way: {en: One direction, ja: 一方向}
      grid: {en: A grid, ja: 格子状}
      fine_grid: {en: A fine grid, ja: 細かい格子状}

  <zone>_extent:
    label: {en: Extent of slab cracks <zone.where>, ja: <zone.where>のひびわれの範囲}
    ask:
      en: How far does the slab cracking <zone.where> extend?
      ja: <zone.where>のひびわれはどの範囲に及んでいますか？
    help:
      en: >-
        In the worst panel. Local is one or two short cracks, or under about a tenth of the zone;
        widespread is half of it or more. If this is not known, the cracking counts as widespread.
      ja: 最も悪いパネルで判断します。短いひびわれが1〜2本、またはこの部位の約1割未満なら「局部的」、半分以上なら「広範囲」です。不明の場合は広範囲として扱います。
    part: slab
    pictures: {local: extent_local.svg, partial: extent_partial.svg, widespread: extent_widespread.svg}
    choices:
      local: {en: Local, ja: 局部的}
      partial: {en: Partial, ja: 部分的}
      widespread: {en: Widespread, ja: 広範囲}
    source: Model-written

  <zone>_width:
    label: {en: Widest slab crack <zone.where>, ja: <zone.where>のひびわれの最大幅}
    ask:
      en: How wide is the widest slab crack <zone.where>?
      ja: <zone.where>のひびわれの最大幅はいくらですか？
    help:
      en: Hold a crack gauge across it. If you cannot reach it, give a range such as 0.1-0.2.
      ja: クラックスケールを直角に当てて測ります。届かない場合は 0.1-0.2 のように範囲で入力します。
    part: slab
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
        points: [[0, 0], [0.05, 1], [0.2, 0]]
      medium:
        label: {en: medium, ja: 中}
        points: [[0.05, 0], [0.2, 1], [1, 0]]
      large:
        label: {en: large, ja: 大}
        points: [[0.2, 0], [1, 1]]
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  <zone>_lime:
    label: {en: Leakage <zone.where>, ja: <zone.where>の漏水・遊離石灰}
    ask:
      en: Do the slab cracks <zone.where> leak?
      ja: <zone.where>のひびわれから漏水や遊離石灰がありますか？
    help:
      en: Water or lime in a crack shows that it runs through the whole slab.
      ja: 漏水や遊離石灰は、ひびわれが床版を貫通していることを示します。
    part: slab
    pictures: {none: slab_grid.svg, slight: slab_wet_grid.svg, heavy: lime_heavy.svg}
    choices:
      none: {en: Dry, ja: なし}
      slight: {en: "Damp, or some lime", ja: 漏水・僅かな遊離石灰}
      heavy: {en: "Heavy lime, mud or rust", ja: 著しい遊離石灰・泥・錆汁}

  <zone>_spalling:
    label: {en: Spalling <zone.where>, ja: <zone.where>の欠落}
    ask:
      en: Has concrete fallen from the slab cracks <zone.where>?
      ja: <zone.where>のひびわれに角落ちや欠落がありますか？
    help:
      en: Crack edges break when their faces rub under traffic.
      ja: 交通荷重でひびわれ面がこすれると角落ちが生じます。
    part: slab
    pictures: {none: slab_grid.svg, slight: slab_broken_edges.svg, heavy: slab_fallen_pieces.svg}
    choices:
      none: {en: None, ja: なし}
      slight: {en: Broken edges, ja: 角落ち・少しあり}
      heavy: {en: Pieces have fallen, ja: かなりあり}

rules:
  - id: slab_graded_uncracked
    if: {slab_crack_grade: a}
    then:
      set: {slab_cracks: no}
      contradiction:
        en: The slab is said to be cracked, but its cracking is graded a (none). The worse reading counts.
        ja: 床版にひびわれありと入力されていますが、損傷程度はa（損傷なし）です。悪い方を採用します。
    because: {en: Grade a means no cracks., ja: 損傷程度aはひびわれがないことを表します。}
    source: Model-written

  - id: slab_without_cracks
    if: {slab_cracks: no}
    then:
      contradiction:
        en: The slab is said to have no cracks, but some are described. The worse reading counts.
        ja: 床版にひびわれなしと入力されていますが、ひびわれの記録があります。悪い方を採用します。
      set: {<zone>_pattern: none}
    because:
      en: With no cracks at all, there are none in any zone.
      ja: ひびわれがなければ、どの部位にもひびわれはありません。
    source: Model-written

  - id: no_<zone>_cracks
    if: {<zone>_pattern: none}
    then:
      contradiction:
        en: There are said to be no slab cracks <zone.where>, but their width or decay is given. The worse reading counts.
        ja: <zone.where>のひびわれはなしとされていますが、その幅や劣化が入力されています。悪い方を採用します。
      set: {<zone>_width: 0, <zone>_lime: none, <zone>_spalling: none}
    because: {en: Without cracks there is nothing to measure., ja: ひびわれがなければ、測るものはありません。}
    source: Model-written

  - id: describe_<zone>_cracks
    if: {<zone>_pattern: {at_least: one_way}}
    then:
      ask: [<zone>_extent, <zone>_width, <zone>_lime, <zone>_spalling]
    because:
      en: Cracks are judged by their width and by what comes through them.
      ja: ひびわれは幅と漏水・角落ちから評価します。
    source: Model-written

goals:
  worst_panel:
    label: {en: Worst panel, ja: 最も悪い床版の損傷}
    part: slab
    because:
      en: Fatigue is local, so the worst zone governs.
      ja: 疲労は局所的に進むため、最も悪い部位を採用します。
    combine: worst
    from:
      <zone>_cracking: {influence: medium, reliability: high}
    tables:
      - id: graded_cracking
        label: {en: MLIT crack grade, ja: 床版ひびわれの損傷程度}
        because:
          en: The grades follow the stages of fatigue, from single cracks to a grid with broken edges.
          ja: 損傷程度は、一方向ひびわれから角落ちを伴う格子状ひびわれまでの疲労の段階に対応します。
        source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original; scores model-written", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認。評点はAIモデルが作成}
        rules:
          - {if: {slab_crack_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {slab_crack_grade: b}, then: {peak: 80, below: 25, above: 25}}
          - {if: {slab_crack_grade: c}, then: {peak: 64, below: 25, above: 25}}
          - {if: {slab_crack_grade: d}, then: {peak: 44, below: 25, above: 25}}
          - {if: {slab_crack_grade: e}, then: {peak: 20, below: 25, above: 25}}

  <zone>_cracking:
    label: {en: Cracking <zone.where>, ja: <zone.where>のひびわれ}
    part: slab
    because:
      en: Fatigue cracking in this zone, with the signs that it runs through.
      ja: この部位の疲労ひびわれと、貫通の兆候です。
    tables:
      - id: pattern_and_width
        label: {en: Pattern and width, ja: ひびわれの状況と幅}
        because:
          en: >-
            Fatigue turns one-way cracks into a grid, and the grid grows finer until a block punches
            through.
          ja: 疲労により一方向ひびわれは格子状となり、細かくなって抜け落ちに至ります。
        source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original; scores model-written", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認。評点はAIモデルが作成}
        if:
          any:  # otherwise the next table applies
            - {<zone>_extent: widespread}
            - {<zone>_extent: {known: no}}
        rules: <zone.scores>
      - id: limited_cracking
        label: {en: "Extent, pattern and width", ja: ひびわれの範囲・状況と幅}
        because:
          en: >-
            A short crack, even a wide one, leaves the rest of the slab to spread the wheel load. A
            grid gains little from being small, because a block punches through in one place.
          ja: 短いひびわれは、幅が大きくても周囲の床版が輪荷重を分配します。抜け落ちは局所的に生じるため、格子状ひびわれは範囲が狭くても大きくは軽減しません。
        source: {en: "Model-written; calibrated on Morikawa (1994), Part II, table 2.4", ja: AIモデルが作成。較正に用いた資料：森川（1994） 第2編 表2.4}
        if: {<zone>_extent: [local, partial]}
        rules:
          - {if: {<zone>_pattern: none, <zone>_width: zero}, then: {peak: 96, below: 25, above: 30}}
          - {if: {<zone>_extent: local, <zone>_pattern: one_way, <zone>_width: zero}, then: {peak: 92, below: 25, above: 30}}
          - {if: {<zone>_extent: local, <zone>_pattern: [none, one_way], <zone>_width: small}, then: {peak: 88, below: 25, above: 30}}
          - {if: {<zone>_extent: local, <zone>_pattern: [none, one_way], <zone>_width: medium}, then: {peak: 74, below: 25, above: 30}}
          - {if: {<zone>_extent: local, <zone>_pattern: [none, one_way], <zone>_width: large}, then: {peak: 58, below: 25, above: 30}}
          - {if: {<zone>_extent: local, <zone>_pattern: grid, <zone>_width: [zero, small]}, then: {peak: 70, below: 25, above: 30}}
          - {if: {<zone>_extent: local, <zone>_pattern: grid, <zone>_width: medium}, then: {peak: 52, below: 25, above: 30}}
          - {if: {<zone>_extent: local, <zone>_pattern: grid, <zone>_width: large}, then: {peak: 32, below: 25, above: 30}}
          - {if: {<zone>_extent: partial, <zone>_pattern: one_way, <zone>_width: zero}, then: {peak: 90, below: 25, above: 30}}
          - {if: {<zone>_extent: partial, <zone>_pattern: [none, one_way], <zone>_width: small}, then: {peak: 84, below: 25, above: 30}}
          - {if: {<zone>_extent: partial, <zone>_pattern: [none, one_way], <zone>_width: medium}, then: {peak: 60, below: 25, above: 30}}
          - {if: {<zone>_extent: partial, <zone>_pattern: [none, one_way], <zone>_width: large}, then: {peak: 44, below: 25, above: 30}}
          - {if: {<zone>_extent: partial, <zone>_pattern: grid, <zone>_width: [zero, small]}, then: {peak: 66, below: 25, above: 30}}
          - {if: {<zone>_extent: partial, <zone>_pattern: grid, <zone>_width: medium}, then: {peak: 47, below: 25, above: 30}}
          - {if: {<zone>_extent: partial, <zone>_pattern: grid, <zone>_width: large}, then: {peak: 27, below: 25, above: 30}}
          - {if: {<zone>_pattern: fine_grid, <zone>_width: [zero, small]}, then: {peak: 42, below: 25, above: 30}}
          - {if: {<zone>_pattern: fine_grid, <zone>_width: medium}, then: {peak: 24, below: 25, above: 30}}
          - {if: {<zone>_pattern: fine_grid, <zone>_width: large}, then: {peak: 8, below: 25, above: 30}}
      - id: leakage_and_spalling
        label: {en: Leakage and broken edges, ja: 漏水と角落ち}
        because:
          en: A crack through the full depth means that fatigue has gone further than the surface shows.
          ja: 貫通ひびわれは、表面の状況以上に疲労が進んでいることを示します。
        source: {en: "Tamakoshi et al., NILIM study of RC deck durability (abstract); scores model-written", ja: 玉越ら、国総研による鉄筋コンクリート床版の耐久性の研究（要旨）。評点はAIモデルが作成}
        certainty: 0.35
        rules:
          - {if: {<zone>_lime: none, <zone>_spalling: none}, then: {peak: 86, below: 30, above: 30}}
          - {if: {<zone>_lime: none, <zone>_spalling: slight}, then: {peak: 56, below: 30, above: 30}}
          - {if: {<zone>_lime: none, <zone>_spalling: heavy}, then: {peak: 36, below: 30, above: 30}}
          - {if: {<zone>_lime: slight, <zone>_spalling: none}, then: {peak: 58, below: 30, above: 30}}
          - {if: {<zone>_lime: slight, <zone>_spalling: slight}, then: {peak: 44, below: 30, above: 30}}
          - {if: {<zone>_lime: slight, <zone>_spalling: heavy}, then: {peak: 28, below: 30, above: 30}}
          - {if: {<zone>_lime: heavy, <zone>_spalling: none}, then: {peak: 34, below: 30, above: 30}}
          - {if: {<zone>_lime: heavy, <zone>_spalling: slight}, then: {peak: 26, below: 30, above: 30}}
          - {if: {<zone>_lime: heavy, <zone>_spalling: heavy}, then: {peak: 14, below: 30, above: 30}}
