# The main girders. Their cracks are in girder_cracks.yaml, and their tests in field_tests.yaml.

facts:
  girder_count:
    label: {en: Number of girders, ja: 主桁本数}
    ask: {en: "How many main girders are there?", ja: 主桁は何本ですか？}
    help: {en: Count those under this span., ja: この径間の主桁を数えます。}
    part: girder
    range: [1, 60]
    worse: lower

  width_per_girder:
    label: {en: Width carried by each girder, ja: 主桁1本あたりの幅員}
    part: girder
    unit: m
    range: [0, 150]
    worse: higher
    formula: bridge_width / girder_count
    terms:
      narrow:
        label: {en: narrow, ja: 狭い}
        points: [[1.5, 1], [3, 0]]
      wide:
        label: {en: wide, ja: 広い}
        points: [[1.5, 0], [3, 1]]

  girder_span:
    label: {en: Girder span, ja: 主桁スパン}
    ask: {en: "How long is this span?", ja: 主桁のスパンはいくらですか？}
    help: {en: Between the centres of the bearings., ja: 支承中心間の距離です。}
    part: girder
    unit: m
    range: [1, 200]
    worse: higher
    optional: true

  section_shape:
    label: {en: Section shape, ja: 断面形状}
    ask: {en: "What shape are the girders?", ja: 主桁の断面形状はどれですか？}
    help:
      en: Seen from below, a T-girder is a rib under the slab.
      ja: T桁は、下から見ると床版の下にリブが並んでいます。
    part: girder
    optional: true
    ordered: false
    choices:
      t: {en: T, ja: T型}
      i: {en: I, ja: I型}
      box: {en: Box, ja: 箱型}

  section_size:
    label: {en: Section size, ja: 断面寸法}
    ask: {en: "How deep are the girders for their span?", ja: スパンに対する主桁の断面寸法はどの程度ですか？}
    help:
      en: As a guide, large is deeper than 1/12 of the span, and small is shallower than 1/17.
      ja: 目安として、桁高がスパンの1/12超なら「大きい」、1/17未満なら「小さい」とします。
    part: girder
    choices:
      large: {en: Large, ja: 大きい}
      ordinary: {en: Ordinary, ja: 普通}
      small: {en: Small, ja: 小さい}

  cross_beams:
    label: {en: Cross beams, ja: 横桁}
    ask: {en: "Do cross beams tie the girders together?", ja: 横桁はありますか？}
    help:
      en: Look for beams across the bridge, between the girders.
      ja: 主桁の間を橋軸直角方向につなぐ梁です。
    part: girder
    type: yes_no
    worse: no

  girder_sag:
    label: {en: Girder deformation, ja: 主桁の変形}
    ask: {en: "Are the girders deformed or broken?", ja: 主桁に変形や破壊がありますか？}
    help:
      en: Sight along the soffit. Failing means crushed concrete, a broken bar, or a step across a crack.
      ja: 桁下面の通りを見ます。コンクリートの圧壊、鉄筋の破断、ひびわれの段差があれば「破壊の兆候」です。
    part: girder
    pictures: {none: straight.svg, visible: sag.svg, failing: sag_failing.svg}
    choices:
      none: {en: None, ja: なし}
      visible: {en: Visible sag, ja: 目に見えるたわみ}
      failing: {en: Signs of failure, ja: 破壊の兆候}

  girder_defects:
    label: {en: Girder surface defects, ja: 主桁の表面の変状}
    ask:
      en: Is there any honeycomb, spalling, hollow concrete, leakage or lime on the girder?
      ja: 主桁に豆板、剥離、うき、漏水、遊離石灰などの変状がありますか？
    help:
      en: Look over every face at close range, and tap doubtful areas with a hammer.
      ja: すべての面を近接目視し、疑わしい箇所は打音で確かめます。
    part: girder
    type: yes_no

  girder_honeycomb:
    label: {en: Girder honeycomb and pop-outs, ja: 主桁の豆板・ポップアウト}
    ask:
      en: How much honeycomb or pop-out is there on the girder?
      ja: 主桁の豆板・ポップアウトはどの程度ですか？
    help:
      en: Bare stones, sand streaks and small conical pits show poor placing or poor aggregate.
      ja: 粗骨材の露出、砂すじ、円すい状のくぼみは施工不良や骨材の不良を示します。
    part: girder
    pictures: {none: concrete.svg, some: honeycomb_some.svg, widespread: honeycomb_widespread.svg}
    choices:
      none: {en: None, ja: なし}
      some: {en: In places, ja: 一部で発生}
      widespread: {en: Widespread, ja: 広範囲に発生}

  girder_spalling_grade:
    label: {en: Girder spalling (MLIT 7), ja: 主桁の剥離・鉄筋露出}
    ask:
      en: How bad is the worst spalling on the girder?
      ja: 主桁の剥離・鉄筋露出の損傷程度はどれですか？
    help:
      en: Judge the worst place. Grade b is not used for this damage.
      ja: 最も悪い箇所で判断します。この損傷では区分bを用いません。
    part: girder
    pictures: {a: concrete.svg, c: spalling_c.svg, d: spalling_d.svg, e: spalling_e.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      c: {en: "c: concrete spalled", ja: c：剥離のみ}
      d: {en: "d: bars exposed", ja: d：鉄筋が露出}
      e: {en: "e: bars exposed, section lost", ja: e：鉄筋が露出し断面が減少}

  girder_leakage_grade:
    label: {en: Girder leakage (MLIT 8), ja: 主桁の漏水・遊離石灰}
    ask:
      en: How bad is the worst leakage through the girder?
      ja: 主桁の漏水・遊離石灰の損傷程度はどれですか？
    help:
      en: Count water that comes through the concrete, not rain that runs over it. Grade b is not used.
      ja: 表面を伝う雨水ではなく、コンクリートを通った水を対象とします。区分bは用いません。
    part: girder
    pictures: {a: concrete.svg, c: leak.svg, d: lime_slight.svg, e: lime_heavy.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      c: {en: "c: water leaks", ja: c：漏水あり}
      d: {en: "d: free lime", ja: d：遊離石灰あり}
      e: {en: "e: heavy lime, or mud or rust in the water", ja: e：著しい遊離石灰、泥・錆汁の混入}

  girder_delamination_grade:
    label: {en: Girder delamination (MLIT 12), ja: 主桁のうき}
    ask: {en: "Does any of the girder sound hollow?", ja: 主桁にうきはありますか？}
    help: {en: Tap with a hammer. Only grades a and e are used., ja: 打音で確かめます。区分はaとeのみです。}
    part: girder
    pictures: {a: concrete.svg, e: delamination.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      e: {en: "e: present", ja: e：うきあり}

rules:
  - id: girder_without_defects
    if: {girder_defects: no}
    then:
      contradiction:
        en: The girder is said to have no surface defects, but one is recorded. The worse reading counts.
        ja: 主桁の表面に変状なしと入力されていますが、変状の記録があります。悪い方を採用します。
      set:
        girder_honeycomb: none
        girder_spalling_grade: a
        girder_leakage_grade: a
        girder_delamination_grade: a
    because:
      en: A clean surface answers all of these.
      ja: 表面に変状がなければ、これらはすべて損傷なしです。
    source: Model-written

goals:
  girder_serviceability:
    label: {en: Girder serviceability, ja: 主桁の耐用性}
    part: girder
    because:
      en: A member serves only while it is both strong enough and durable.
      ja: 耐荷性と耐久性の両方を備えてはじめて供用できます。
    from:
      girder_load_carrying: {influence: medium, reliability: high}
      girder_durability: {influence: medium, reliability: high}

  girder_load_carrying:
    label: {en: Girder load-carrying capability, ja: 主桁の耐荷性}
    part: girder
    because:
      en: Damage and tests are the direct evidence. Design and loading are background, and count for less.
      ja: 構造的な損傷と試験結果が直接の根拠です。設計と供用状態は間接的な根拠として小さく扱います。
    from:
      girder_strength: {influence: medium, reliability: high, required: true}
      girder_design: {influence: low, reliability: low}
      girder_service_condition: {influence: low, reliability: low}

  girder_durability:
    label: {en: Girder durability, ja: 主桁の耐久性}
    part: girder
    because:
      en: Damage of any kind shortens life. Workmanship and exposure say how fast it will spread.
      ja: あらゆる損傷が寿命を縮めます。施工と供用状態は進行の速さに関わります。
    from:
      girder_condition: {influence: medium, reliability: high, required: true}
      girder_construction: {influence: low, reliability: low}
      girder_service_condition: {influence: low, reliability: low}

  girder_strength:
    label: {en: "Girder strength, seen and tested", ja: 目視と試験による主桁の耐力}
    part: girder
    because:
      en: The worst governs, so that a good test cannot hide damage, nor good looks a bad test.
      ja: 良い試験結果が損傷を、良い外観が悪い試験結果を隠さないよう、最も悪いものを採用します。
    combine: worst
    from:
      girder_structural_damage: {influence: medium, reliability: high, required: true}
    tables:
      - id: tested_safety
        label: {en: Safety index, ja: 安全性指標}
        because:
          en: Engineers gave a girder no remaining life at a safety index of 2.08.
          ja: 技術者の評価では、安全性指標2.08で余寿命が0年となります。
        source: {en: "Morikawa (1994), Part I, eq. 5.37; scores model-written", ja: 森川（1994） 第1編 式5.37。評点はAIモデルが作成}
        rules:
          - {if: {safety_index: ample}, then: {peak: 96, below: 25, above: 25}}
          - {if: {safety_index: at_limit}, then: {peak: 30, below: 25, above: 25}}
          - {if: {safety_index: far_below}, then: {peak: 4, below: 25, above: 25}}
      - id: tested_stiffness
        label: {en: Stiffness loss, ja: 剛性の低下}
        because:
          en: Cracking and poor concrete cost stiffness, and shift load to the other girders.
          ja: ひびわれや品質の低下で剛性が下がると、他の主桁に荷重が集中します。
        source: {en: "Morikawa (1994), Part I, chapter 4; scores model-written", ja: 森川（1994） 第1編 第4章。評点はAIモデルが作成}
        rules:
          - {if: {stiffness_loss: slight}, then: {peak: 96, below: 25, above: 25}}
          - {if: {stiffness_loss: marked}, then: {peak: 52, below: 25, above: 25}}
          - {if: {stiffness_loss: severe}, then: {peak: 18, below: 25, above: 25}}
      - id: core_strength
        label: {en: Concrete strength, ja: コンクリート強度}
        because:
          en: Weak concrete costs shear strength first.
          ja: コンクリート強度の低下は、まずせん断耐力に影響します。
        source: {en: "Morikawa (1994), Part I, §5.2.2; scores model-written", ja: 森川（1994） 第1編 §5.2.2。評点はAIモデルが作成}
        rules:
          - {if: {concrete_strength: sound}, then: {peak: 96, below: 25, above: 25}}
          - {if: {concrete_strength: weak}, then: {peak: 52, below: 25, above: 25}}
          - {if: {concrete_strength: very_weak}, then: {peak: 15, below: 25, above: 25}}

  girder_condition:
    label: {en: "Girder condition, seen and tested", ja: 目視と試験による主桁の状態}
    part: girder
    because:
      en: Bars that have lost their protection will rust, whether or not damage shows yet.
      ja: 損傷が現れていなくても、保護を失った鉄筋は腐食するため、悪い方を採用します。
    combine: worst
    from:
      girder_damage: {influence: medium, reliability: high, required: true}
    tables:
      - id: carbonation
        label: {en: Carbonation against cover, ja: 中性化残り}
        because:
          en: Bars begin to rust a little before the carbonation front reaches them.
          ja: 鉄筋の腐食は、中性化が鉄筋位置に達する少し前から始まります。
        source: Model-written
        rules:
          - {if: {uncarbonated_cover: ample}, then: {peak: 96, below: 25, above: 25}}
          - {if: {uncarbonated_cover: spent}, then: {peak: 58, below: 25, above: 25}}
          - {if: {uncarbonated_cover: passed}, then: {peak: 40, below: 25, above: 25}}

  girder_design:
    label: {en: Girder design, ja: 主桁の設計}
    part: girder
    because:
      en: The design load sets the strength; the layout sets the reserve.
      ja: 設計荷重が耐力を、構造の構成が余裕を決めます。
    tables:
      - id: design_load
        label: {en: Design load, ja: 設計荷重}
        because:
          en: >-
            The design vehicle grew from 12 t in 1926 to 25 t in 1994. Low allowable stresses left
            older girders some reserve.
          ja: 設計車両は大正15年の12tから平成6年の25tへ増加しました。古い橋は許容応力度が低く、ある程度の余裕があります。
        source: {en: "Japanese design codes, from secondary sources; scores model-written", ja: 国内の設計基準（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {design_code: "1994", bridge_class: first}, then: {peak: 95, below: 30, above: 30}}
          - {if: {design_code: "1994", bridge_class: second}, then: {peak: 88, below: 30, above: 30}}
          - {if: {design_code: "1994", bridge_class: third}, then: {peak: 75, below: 30, above: 30}}
          - {if: {design_code: "1973", bridge_class: first}, then: {peak: 84, below: 30, above: 30}}
          - {if: {design_code: "1973", bridge_class: second}, then: {peak: 70, below: 30, above: 30}}
          - {if: {design_code: "1973", bridge_class: third}, then: {peak: 58, below: 30, above: 30}}
          - {if: {design_code: "1956", bridge_class: first}, then: {peak: 76, below: 30, above: 30}}
          - {if: {design_code: "1956", bridge_class: second}, then: {peak: 62, below: 30, above: 30}}
          - {if: {design_code: "1956", bridge_class: third}, then: {peak: 50, below: 30, above: 30}}
          - {if: {design_code: "1939", bridge_class: first}, then: {peak: 60, below: 30, above: 30}}
          - {if: {design_code: "1939", bridge_class: second}, then: {peak: 48, below: 30, above: 30}}
          - {if: {design_code: "1939", bridge_class: third}, then: {peak: 38, below: 30, above: 30}}
          - {if: {design_code: "1926", bridge_class: first}, then: {peak: 56, below: 30, above: 30}}
          - {if: {design_code: "1926", bridge_class: second}, then: {peak: 45, below: 30, above: 30}}
          - {if: {design_code: "1926", bridge_class: third}, then: {peak: 30, below: 30, above: 30}}
      - id: section
        label: {en: Section and spacing, ja: 断面と主桁間隔}
        because:
          en: A deep girder under a narrow strip of deck works at low stress.
          ja: 桁高が大きく分担幅が狭いほど応力は小さくなります。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        certainty: 0.6
        rules:
          - {if: {section_size: large, width_per_girder: narrow}, then: {peak: 92, below: 30, above: 30}}
          - {if: {section_size: large, width_per_girder: wide}, then: {peak: 76, below: 30, above: 30}}
          - {if: {section_size: ordinary, width_per_girder: narrow}, then: {peak: 80, below: 30, above: 30}}
          - {if: {section_size: ordinary, width_per_girder: wide}, then: {peak: 60, below: 30, above: 30}}
          - {if: {section_size: small, width_per_girder: narrow}, then: {peak: 52, below: 30, above: 30}}
          - {if: {section_size: small, width_per_girder: wide}, then: {peak: 30, below: 30, above: 30}}
      - id: redundancy
        label: {en: Load sharing, ja: 荷重分配}
        because:
          en: Cross beams and continuity let a weak girder shed load. A half joint has no second path.
          ja: 横桁や連続構造は荷重を再分配します。ゲルバー部には代替の荷重経路がありません。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        certainty: 0.3
        rules:
          - {if: {structure_form: continuous, cross_beams: yes}, then: {peak: 92, below: 30, above: 30}}
          - {if: {structure_form: continuous, cross_beams: no}, then: {peak: 70, below: 30, above: 30}}
          - {if: {structure_form: simple, cross_beams: yes}, then: {peak: 84, below: 30, above: 30}}
          - {if: {structure_form: simple, cross_beams: no}, then: {peak: 58, below: 30, above: 30}}
          - {if: {structure_form: gerber, cross_beams: yes}, then: {peak: 50, below: 30, above: 30}}
          - {if: {structure_form: gerber, cross_beams: no}, then: {peak: 34, below: 30, above: 30}}

  girder_construction:
    label: {en: Girder construction, ja: 主桁の施工}
    part: girder
    because:
      en: Workmanship is judged from the marks that it left.
      ja: 施工の良否を表面に残る痕跡から判断します。
    tables:
      - id: workmanship
        label: {en: Honeycomb and age, ja: 豆板と橋齢}
        because:
          en: Honeycomb shows poor compaction, and older concrete was placed with less control.
          ja: 豆板は締固め不足を示します。古いコンクリートほど品質管理が十分ではありません。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        rules:
          - {if: {girder_honeycomb: none, age: new}, then: {peak: 95, below: 30, above: 30}}
          - {if: {girder_honeycomb: none, age: middle_aged}, then: {peak: 85, below: 30, above: 30}}
          - {if: {girder_honeycomb: none, age: old}, then: {peak: 75, below: 30, above: 30}}
          - {if: {girder_honeycomb: some, age: new}, then: {peak: 66, below: 30, above: 30}}
          - {if: {girder_honeycomb: some, age: middle_aged}, then: {peak: 60, below: 30, above: 30}}
          - {if: {girder_honeycomb: some, age: old}, then: {peak: 52, below: 30, above: 30}}
          - {if: {girder_honeycomb: widespread, age: new}, then: {peak: 40, below: 30, above: 30}}
          - {if: {girder_honeycomb: widespread, age: middle_aged}, then: {peak: 32, below: 30, above: 30}}
          - {if: {girder_honeycomb: widespread, age: old}, then: {peak: 20, below: 30, above: 30}}

  girder_service_condition:
    label: {en: Girder service condition, ja: 主桁の供用状態}
    part: girder
    because:
      en: What the girders must bear, from traffic and from their surroundings.
      ja: 交通と環境から主桁が受ける作用です。
    tables:
      - id: traffic_load
        label: {en: Traffic, ja: 交通荷重}
        because:
          en: Heavy vehicles do most of the fatigue damage; other traffic adds a little.
          ja: 疲労損傷の大部分は大型車によるもので、一般の交通量はそれに次ぎます。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        rules:
          - {if: {heavy_vehicles: few, traffic: light}, then: {peak: 92, below: 30, above: 30}}
          - {if: {heavy_vehicles: few, traffic: moderate}, then: {peak: 80, below: 30, above: 30}}
          - {if: {heavy_vehicles: few, traffic: heavy}, then: {peak: 66, below: 30, above: 30}}
          - {if: {heavy_vehicles: some, traffic: light}, then: {peak: 70, below: 30, above: 30}}
          - {if: {heavy_vehicles: some, traffic: moderate}, then: {peak: 60, below: 30, above: 30}}
          - {if: {heavy_vehicles: some, traffic: heavy}, then: {peak: 50, below: 30, above: 30}}
          - {if: {heavy_vehicles: many, traffic: light}, then: {peak: 48, below: 30, above: 30}}
          - {if: {heavy_vehicles: many, traffic: moderate}, then: {peak: 38, below: 30, above: 30}}
          - {if: {heavy_vehicles: many, traffic: heavy}, then: {peak: 26, below: 30, above: 30}}
      - id: exposure
        label: {en: Exposure and drainage, ja: 環境と排水}
        because:
          en: Salt, frost and fumes attack concrete, and much faster where it stays wet.
          ja: 塩分、凍結、排気はコンクリートを劣化させ、湿潤状態では進行が速まります。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        certainty: 0.7
        rules:
          - {if: {environment: rural, drainage: working}, then: {peak: 92, below: 30, above: 30}}
          - {if: {environment: rural, drainage: none}, then: {peak: 72, below: 30, above: 30}}
          - {if: {environment: rural, drainage: leaking}, then: {peak: 56, below: 30, above: 30}}
          - {if: {environment: urban, drainage: working}, then: {peak: 84, below: 30, above: 30}}
          - {if: {environment: urban, drainage: none}, then: {peak: 64, below: 30, above: 30}}
          - {if: {environment: urban, drainage: leaking}, then: {peak: 50, below: 30, above: 30}}
          - {if: {environment: industrial, drainage: working}, then: {peak: 68, below: 30, above: 30}}
          - {if: {environment: industrial, drainage: none}, then: {peak: 50, below: 30, above: 30}}
          - {if: {environment: industrial, drainage: leaking}, then: {peak: 40, below: 30, above: 30}}
          - {if: {environment: cold, drainage: working}, then: {peak: 60, below: 30, above: 30}}
          - {if: {environment: cold, drainage: none}, then: {peak: 44, below: 30, above: 30}}
          - {if: {environment: cold, drainage: leaking}, then: {peak: 32, below: 30, above: 30}}
          - {if: {environment: salt, drainage: working}, then: {peak: 46, below: 30, above: 30}}
          - {if: {environment: salt, drainage: none}, then: {peak: 32, below: 30, above: 30}}
          - {if: {environment: salt, drainage: leaking}, then: {peak: 20, below: 30, above: 30}}
      - id: dynamics
        label: {en: Vibration and widening, ja: 振動と拡幅}
        because:
          en: >-
            Strong vibration shows low stiffness, and widening loads old girders in ways that they
            were not designed for.
          ja: 大きな振動は剛性の低下を示します。拡幅は既設桁に設計時と異なる荷重を与えます。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        certainty: 0.3
        rules:
          - {if: {vibration: small, widened: no}, then: {peak: 84, below: 30, above: 30}}
          - {if: {vibration: small, widened: yes}, then: {peak: 66, below: 30, above: 30}}
          - {if: {vibration: large, widened: no}, then: {peak: 52, below: 30, above: 30}}
          - {if: {vibration: large, widened: yes}, then: {peak: 42, below: 30, above: 30}}
          - {if: {vibration: abnormal, widened: no}, then: {peak: 26, below: 30, above: 30}}
          - {if: {vibration: abnormal, widened: yes}, then: {peak: 20, below: 30, above: 30}}

  girder_damage:
    label: {en: Girder overall damage, ja: 主桁の全体的損傷}
    part: girder
    because:
      en: Sound parts do not make up for a damaged one, so the worst governs.
      ja: 健全な部分が損傷を補うことはないため、最も悪いものを採用します。
    combine: worst
    from:
      girder_structural_damage: {influence: medium, reliability: high}
      corrosion_cracking: {influence: medium, reliability: high}
      girder_deterioration: {influence: medium, reliability: high}

  girder_structural_damage:
    label: {en: Girder structural damage, ja: 主桁の構造的損傷}
    part: girder
    because:
      en: >-
        A girder fails in its weakest mode, so the worst governs. Corrosion cracks cost strength
        later than they cost durability.
      ja: 主桁は最も弱い破壊形式で壊れるため、最も悪いものを採用します。腐食ひびわれの耐力への影響は耐久性より遅れて現れます。
    combine: worst
    from:
      flexural_cracking: {influence: medium, reliability: high}
      shear_cracking: {influence: medium, reliability: high}
      bond_cracking: {influence: medium, reliability: high}
      corrosion_cracking: {influence: low, reliability: high}
    tables:
      - id: graded_cracking
        label: {en: MLIT crack grade, ja: ひびわれの損傷程度}
        because:
          en: The grade joins width and spacing but not the cause, so it is taken to be structural.
          ja: 損傷程度は幅と間隔で決まり原因を区別しないため、構造的なひびわれとして扱います。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {girder_crack_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {girder_crack_grade: b}, then: {peak: 78, below: 25, above: 25}}
          - {if: {girder_crack_grade: c}, then: {peak: 62, below: 25, above: 25}}
          - {if: {girder_crack_grade: d}, then: {peak: 46, below: 25, above: 25}}
          - {if: {girder_crack_grade: e}, then: {peak: 28, below: 25, above: 25}}
      - id: deformation
        label: {en: Deformation, ja: 変形}
        because:
          en: A sag that can be seen means lost stiffness or yielded bars.
          ja: 目に見えるたわみは剛性の低下や鉄筋の降伏を示します。
        source: Model-written
        rules:
          - {if: {girder_sag: none}, then: {peak: 96, below: 25, above: 25}}
          - {if: {girder_sag: visible}, then: {peak: 26, below: 25, above: 25}}
          - {if: {girder_sag: failing}, then: {peak: 2, below: 25, above: 25}}
      - id: supports
        label: {en: Supports, ja: 支点の状態}
        because:
          en: A girder is no safer than what it stands on.
          ja: 主桁の安全性は支点の状態に左右されます。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        rules:
          - {if: {settlement: none, bearing_condition: sound}, then: {peak: 96, below: 25, above: 25}}
          - {if: {settlement: none, bearing_condition: impaired}, then: {peak: 64, below: 25, above: 25}}
          - {if: {settlement: none, bearing_condition: failed}, then: {peak: 22, below: 25, above: 25}}
          - {if: {settlement: slight, bearing_condition: sound}, then: {peak: 64, below: 25, above: 25}}
          - {if: {settlement: slight, bearing_condition: impaired}, then: {peak: 54, below: 25, above: 25}}
          - {if: {settlement: slight, bearing_condition: failed}, then: {peak: 18, below: 25, above: 25}}
          - {if: {settlement: severe, bearing_condition: sound}, then: {peak: 20, below: 25, above: 25}}
          - {if: {settlement: severe, bearing_condition: impaired}, then: {peak: 16, below: 25, above: 25}}
          - {if: {settlement: severe, bearing_condition: failed}, then: {peak: 6, below: 25, above: 25}}
      - id: bar_loss
        label: {en: Loss of bar section, ja: 鉄筋の断面減少}
        because:
          en: Rust that has eaten into the bars takes strength with it.
          ja: 鉄筋の断面が減少すると耐力も低下します。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {girder_spalling_grade: [a, c]}, then: {peak: 96, below: 25, above: 25}}
          - {if: {girder_spalling_grade: d}, then: {peak: 72, below: 25, above: 25}}
          - {if: {girder_spalling_grade: e}, then: {peak: 26, below: 25, above: 25}}

  girder_deterioration:
    label: {en: Girder deterioration, ja: 主桁の材料劣化}
    part: girder
    because:
      en: Each of these is damage in its own right, so the worst governs.
      ja: いずれも単独で損傷となるため、最も悪いものを採用します。
    combine: worst
    tables:
      - id: spalling
        label: {en: Spalling, ja: 剥離・鉄筋露出}
        because:
          en: Lost cover lets the bars rust, and lost section is lost strength.
          ja: かぶりを失うと鉄筋が腐食し、断面の減少は耐力の低下に直結します。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {girder_spalling_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {girder_spalling_grade: c}, then: {peak: 62, below: 25, above: 25}}
          - {if: {girder_spalling_grade: d}, then: {peak: 44, below: 25, above: 25}}
          - {if: {girder_spalling_grade: e}, then: {peak: 18, below: 25, above: 25}}
      - id: leakage
        label: {en: Leakage, ja: 漏水・遊離石灰}
        because:
          en: >-
            Water through the concrete shows a path to the bars; rust in it shows that they are
            corroding.
          ja: 漏水は鉄筋に至る水みちを、錆汁は腐食の進行を示します。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {girder_leakage_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {girder_leakage_grade: c}, then: {peak: 68, below: 25, above: 25}}
          - {if: {girder_leakage_grade: d}, then: {peak: 52, below: 25, above: 25}}
          - {if: {girder_leakage_grade: e}, then: {peak: 28, below: 25, above: 25}}
      - id: delamination
        label: {en: Delamination, ja: うき}
        because:
          en: Hollow cover no longer protects the bars, and will fall.
          ja: うきのあるかぶりは鉄筋を保護せず、やがて剥落します。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {girder_delamination_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {girder_delamination_grade: e}, then: {peak: 50, below: 25, above: 25}}
      - id: other_cracks
        label: {en: Other cracks, ja: その他のひびわれ}
        because:
          en: Cracks that neither load nor rust explains can mean that the concrete itself is failing.
          ja: 荷重や腐食で説明できないひびわれは、コンクリート自体の劣化を示すことがあります。
        source: Model-written
        rules:
          - {if: {other_cracks: none}, then: {peak: 96, below: 25, above: 25}}
          - {if: {other_cracks: slight}, then: {peak: 62, below: 25, above: 25}}
          - {if: {other_cracks: severe}, then: {peak: 30, below: 25, above: 25}}
