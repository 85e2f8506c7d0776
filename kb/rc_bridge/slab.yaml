# The deck slab and the pavement on it. Its cracks are in slab_cracks.yaml.

facts:
  slab_span:
    label: {en: Slab span, ja: 床版スパン}
    ask: {en: "How far does the slab span between girders?", ja: 床版のスパンはいくらですか？}
    help: {en: Between the centres of neighbouring girders., ja: 隣り合う主桁の中心間隔です。}
    part: slab
    unit: m
    range: [0.3, 12]
    worse: higher

  slab_thickness:
    label: {en: Slab thickness, ja: 床版厚}
    ask: {en: "How thick is the slab?", ja: 床版厚はいくらですか？}
    help:
      en: From the drawings, or measured at a drain. Leave out the pavement.
      ja: 図面で確認するか、排水孔などで測ります。舗装厚は含めません。
    part: slab
    unit: cm
    range: [5, 100]
    worse: lower

  slab_thickness_ratio:
    label: {en: Slab thickness against the minimum, ja: 最小全厚に対する床版厚の比}
    part: slab
    range: [0, 10]
    worse: lower
    formula: slab_thickness / max(3 * slab_span + 11, 16)
    terms:
      thin:
        label: {en: thin, ja: 薄い}
        points: [[0.75, 1], [1, 0]]
      adequate:
        label: {en: adequate, ja: 標準}
        points: [[0.75, 0], [1, 1], [1.25, 0]]
      thick:
        label: {en: thick, ja: 厚い}
        points: [[1, 0], [1.25, 1]]
    source: {en: "Minimum of 30L + 110 mm from a secondary source; the floor of 160 mm is unconfirmed", ja: 最小厚 30L + 110 mm は二次資料による。下限の160 mmは原典未確認}

  pavement_damage:
    label: {en: Pavement cracks and potholes, ja: 路面のひびわれ・陥没}
    ask: {en: "Is the pavement cracked or sunken?", ja: 路面にひびわれや陥没はありますか？}
    help:
      en: Potholes that return after patching often stand over a failing slab.
      ja: 補修しても再発するポットホールは、床版の損傷を示すことが多くあります。
    part: slab
    pictures: {none: surfacing.svg, cracks: pavement_cracks.svg, potholes: pavement_potholes.svg}
    choices:
      none: {en: None, ja: なし}
      cracks: {en: Cracks, ja: ひびわれあり}
      potholes: {en: Potholes or hollows, ja: 陥没・ポットホールあり}

  pavement_flatness:
    label: {en: Flatness, ja: 路面の平坦性}
    ask: {en: "How flat is the road surface?", ja: 路面の平坦性はどうですか？}
    help:
      en: Watch lorries cross the span and its joints.
      ja: 径間や伸縮装置を大型車が通過する様子を見ます。
    part: slab
    pictures: {flat: level.svg, uneven: step_small.svg, rough: step_large.svg}
    choices:
      flat: {en: Almost flat, ja: 殆ど平坦}
      uneven: {en: Somewhat uneven, ja: やや凹凸あり}
      rough: {en: "Rough, or stepped", ja: 凹凸・段差が大きい}

  slab_defects:
    label: {en: Slab surface defects, ja: 床版の表面の変状}
    ask:
      en: Is there any honeycomb, spalling, hollow concrete, leakage or lime on the slab?
      ja: 床版に豆板、剥離、うき、漏水、遊離石灰などの変状がありますか？
    help:
      en: Look over every face at close range, and tap doubtful areas with a hammer.
      ja: すべての面を近接目視し、疑わしい箇所は打音で確かめます。
    part: slab
    type: yes_no

  slab_honeycomb:
    label: {en: Slab honeycomb and pop-outs, ja: 床版の豆板・ポップアウト}
    ask:
      en: How much honeycomb or pop-out is there on the slab?
      ja: 床版の豆板・ポップアウトはどの程度ですか？
    help:
      en: Bare stones, sand streaks and small conical pits show poor placing or poor aggregate.
      ja: 粗骨材の露出、砂すじ、円すい状のくぼみは施工不良や骨材の不良を示します。
    part: slab
    pictures: {none: concrete.svg, some: honeycomb_some.svg, widespread: honeycomb_widespread.svg}
    choices:
      none: {en: None, ja: なし}
      some: {en: In places, ja: 一部で発生}
      widespread: {en: Widespread, ja: 広範囲に発生}

  slab_spalling_grade:
    label: {en: Slab spalling (MLIT 7), ja: 床版の剥離・鉄筋露出}
    ask: {en: "How bad is the worst spalling on the slab?", ja: 床版の剥離・鉄筋露出の損傷程度はどれですか？}
    help:
      en: Judge the worst place. Grade b is not used for this damage.
      ja: 最も悪い箇所で判断します。この損傷では区分bを用いません。
    part: slab
    pictures: {a: concrete.svg, c: spalling_c.svg, d: spalling_d.svg, e: spalling_e.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      c: {en: "c: concrete spalled", ja: c：剥離のみ}
      d: {en: "d: bars exposed", ja: d：鉄筋が露出}
      e: {en: "e: bars exposed, section lost", ja: e：鉄筋が露出し断面が減少}

  slab_leakage_grade:
    label: {en: Slab leakage (MLIT 8), ja: 床版の漏水・遊離石灰}
    ask:
      en: How bad is the worst leakage through the slab?
      ja: 床版の漏水・遊離石灰の損傷程度はどれですか？
    help:
      en: Count water that comes through the concrete, not rain that runs over it. Grade b is not used.
      ja: 表面を伝う雨水ではなく、コンクリートを通った水を対象とします。区分bは用いません。
    part: slab
    pictures: {a: concrete.svg, c: leak.svg, d: lime_slight.svg, e: lime_heavy.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      c: {en: "c: water leaks", ja: c：漏水あり}
      d: {en: "d: free lime", ja: d：遊離石灰あり}
      e: {en: "e: heavy lime, or mud or rust in the water", ja: e：著しい遊離石灰、泥・錆汁の混入}

  slab_delamination_grade:
    label: {en: Slab delamination (MLIT 12), ja: 床版のうき}
    ask: {en: "Does any of the slab sound hollow?", ja: 床版にうきはありますか？}
    help: {en: Tap with a hammer. Only grades a and e are used., ja: 打音で確かめます。区分はaとeのみです。}
    part: slab
    pictures: {a: concrete.svg, e: delamination.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      e: {en: "e: present", ja: e：うきあり}

  slab_fallout_grade:
    label: {en: Slab fall-out (MLIT 9), ja: 床版の抜け落ち}
    ask: {en: "Has a block dropped out of the slab?", ja: 床版に抜け落ちはありますか？}
    help:
      en: A piece punched through the depth of the slab, not just its cover. Only grades a and e are used.
      ja: かぶりの剥落ではなく、コンクリート塊が床版を抜けたものです。区分はaとeのみです。
    part: slab
    pictures: {a: slab.svg, e: fallout.svg}
    choices:
      a: {en: "a: none", ja: a：損傷なし}
      e: {en: "e: a block has dropped out", ja: e：抜け落ちあり}

rules:
  - id: slab_without_defects
    if: {slab_defects: no}
    then:
      contradiction:
        en: The slab is said to have no surface defects, but one is recorded. The worse reading counts.
        ja: 床版の表面に変状なしと入力されていますが、変状の記録があります。悪い方を採用します。
      set:
        slab_honeycomb: none
        slab_spalling_grade: a
        slab_leakage_grade: a
        slab_delamination_grade: a
        slab_fallout_grade: a
    because:
      en: A clean surface answers all of these.
      ja: 表面に変状がなければ、これらはすべて損傷なしです。
    source: Model-written

goals:
  slab_serviceability:
    label: {en: Slab serviceability, ja: 床版の耐用性}
    part: slab
    because:
      en: A member serves only while it is both strong enough and durable.
      ja: 耐荷性と耐久性の両方を備えてはじめて供用できます。
    from:
      slab_load_carrying: {influence: medium, reliability: high}
      slab_durability: {influence: medium, reliability: high}

  slab_load_carrying:
    label: {en: Slab load-carrying capability, ja: 床版の耐荷性}
    part: slab
    because:
      en: Structural damage is the direct evidence. Design and loading are background, and count for less.
      ja: 構造的な損傷が直接の根拠です。設計と供用状態は間接的な根拠として小さく扱います。
    from:
      slab_structural_damage: {influence: medium, reliability: high, required: true}
      slab_design: {influence: low, reliability: low}
      slab_service_condition: {influence: low, reliability: low}

  slab_durability:
    label: {en: Slab durability, ja: 床版の耐久性}
    part: slab
    because:
      en: Damage of any kind shortens life. Workmanship and exposure say how fast it will spread.
      ja: あらゆる損傷が寿命を縮めます。施工と供用状態は進行の速さに関わります。
    from:
      slab_damage: {influence: medium, reliability: high, required: true}
      slab_construction: {influence: low, reliability: low}
      slab_service_condition: {influence: low, reliability: low}

  slab_design:
    label: {en: Slab design, ja: 床版の設計}
    part: slab
    because:
      en: A slab resists fatigue by its depth and its distribution bars.
      ja: 床版の疲労耐久性は厚さと配力筋で決まります。
    tables:
      - id: thickness_and_code
        label: {en: Thickness and code, ja: 床版厚と示方書}
        because:
          en: Thin slabs punch through, and codes before the late 1960s asked for few distribution bars.
          ja: 薄い床版は押抜きせん断に弱く、昭和40年代前半までの示方書は配力筋が少量でした。
        source: {en: "Japanese slab rules, unconfirmed against the originals; scores model-written", ja: 国内の床版の規定（原典未確認）。評点はAIモデルが作成}
        rules:
          - {if: {design_code: "1994", slab_thickness_ratio: thick}, then: {peak: 96, below: 30, above: 30}}
          - {if: {design_code: "1994", slab_thickness_ratio: adequate}, then: {peak: 88, below: 30, above: 30}}
          - {if: {design_code: "1994", slab_thickness_ratio: thin}, then: {peak: 55, below: 30, above: 30}}
          - {if: {design_code: "1973", slab_thickness_ratio: thick}, then: {peak: 88, below: 30, above: 30}}
          - {if: {design_code: "1973", slab_thickness_ratio: adequate}, then: {peak: 76, below: 30, above: 30}}
          - {if: {design_code: "1973", slab_thickness_ratio: thin}, then: {peak: 45, below: 30, above: 30}}
          - {if: {design_code: ["1956", "1939", "1926"], slab_thickness_ratio: thick}, then: {peak: 74, below: 30, above: 30}}
          - {if: {design_code: ["1956", "1939", "1926"], slab_thickness_ratio: adequate}, then: {peak: 56, below: 30, above: 30}}
          - {if: {design_code: ["1956", "1939", "1926"], slab_thickness_ratio: thin}, then: {peak: 22, below: 30, above: 30}}

  slab_construction:
    label: {en: Slab construction, ja: 床版の施工}
    part: slab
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
          - {if: {slab_honeycomb: none, age: new}, then: {peak: 95, below: 30, above: 30}}
          - {if: {slab_honeycomb: none, age: middle_aged}, then: {peak: 85, below: 30, above: 30}}
          - {if: {slab_honeycomb: none, age: old}, then: {peak: 75, below: 30, above: 30}}
          - {if: {slab_honeycomb: some, age: new}, then: {peak: 66, below: 30, above: 30}}
          - {if: {slab_honeycomb: some, age: middle_aged}, then: {peak: 60, below: 30, above: 30}}
          - {if: {slab_honeycomb: some, age: old}, then: {peak: 52, below: 30, above: 30}}
          - {if: {slab_honeycomb: widespread, age: new}, then: {peak: 40, below: 30, above: 30}}
          - {if: {slab_honeycomb: widespread, age: middle_aged}, then: {peak: 32, below: 30, above: 30}}
          - {if: {slab_honeycomb: widespread, age: old}, then: {peak: 20, below: 30, above: 30}}

  road_surface:
    label: {en: Road surface, ja: 路面状態}
    part: slab
    because:
      en: The pavement shields the slab from impact and water.
      ja: 舗装は衝撃と水から床版を守ります。
    tables:
      - id: pavement
        label: {en: Pavement, ja: 舗装}
        because:
          en: Cracks let water in, and bumps multiply the wheel load.
          ja: ひびわれは水を浸入させ、凹凸は輪荷重を増幅します。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        rules:
          - {if: {pavement_damage: none, pavement_flatness: flat}, then: {peak: 92, below: 30, above: 30}}
          - {if: {pavement_damage: none, pavement_flatness: uneven}, then: {peak: 72, below: 30, above: 30}}
          - {if: {pavement_damage: none, pavement_flatness: rough}, then: {peak: 52, below: 30, above: 30}}
          - {if: {pavement_damage: cracks, pavement_flatness: flat}, then: {peak: 62, below: 30, above: 30}}
          - {if: {pavement_damage: cracks, pavement_flatness: uneven}, then: {peak: 52, below: 30, above: 30}}
          - {if: {pavement_damage: cracks, pavement_flatness: rough}, then: {peak: 38, below: 30, above: 30}}
          - {if: {pavement_damage: potholes, pavement_flatness: flat}, then: {peak: 36, below: 30, above: 30}}
          - {if: {pavement_damage: potholes, pavement_flatness: uneven}, then: {peak: 28, below: 30, above: 30}}
          - {if: {pavement_damage: potholes, pavement_flatness: rough}, then: {peak: 16, below: 30, above: 30}}

  slab_service_condition:
    label: {en: Slab service condition, ja: 床版の供用状態}
    part: slab
    because:
      en: What the slab must bear, from wheels and from water.
      ja: 輪荷重と水から床版が受ける作用です。
    from:
      road_surface: {influence: medium, reliability: low}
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
        certainty: 0.6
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
      - id: braking
        label: {en: Braking, ja: 制動・発進}
        because:
          en: Vehicles that brake and start on the span load the slab harder.
          ja: 橋上での制動・発進は床版への負担を大きくします。
        source: {en: "Inputs from Morikawa (1994), Part II, table 2.1; scores model-written", ja: 入力項目：森川（1994） 第2編 表2.1。評点はAIモデルが作成}
        certainty: 0.3
        rules:
          - {if: {gradient: gentle, traffic_signal: no}, then: {peak: 86, below: 30, above: 30}}
          - {if: {gradient: gentle, traffic_signal: yes}, then: {peak: 60, below: 30, above: 30}}
          - {if: {gradient: steep, traffic_signal: no}, then: {peak: 62, below: 30, above: 30}}
          - {if: {gradient: steep, traffic_signal: yes}, then: {peak: 40, below: 30, above: 30}}

  slab_damage:
    label: {en: Slab overall damage, ja: 床版の全体的損傷}
    part: slab
    because:
      en: Sound parts do not make up for a damaged one, so the worst governs.
      ja: 健全な部分が損傷を補うことはないため、最も悪いものを採用します。
    combine: worst
    from:
      slab_structural_damage: {influence: medium, reliability: high}
      slab_deterioration: {influence: medium, reliability: high}

  slab_structural_damage:
    label: {en: Slab structural damage, ja: 床版の構造的損傷}
    part: slab
    because:
      en: A wheel finds the weakest place, so the worst governs.
      ja: 輪荷重は最も弱い箇所を壊すため、最も悪いものを採用します。
    combine: worst
    from:
      worst_panel: {influence: medium, reliability: high}
    tables:
      - id: fallout
        label: {en: Fall-out and bar loss, ja: 抜け落ちと鉄筋の断面減少}
        because:
          en: >-
            A slab that has punched through has failed there. Bars that have lost section bring that
            nearer.
          ja: 抜け落ちた箇所は既に破壊しています。鉄筋の断面減少はその前段階です。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {slab_fallout_grade: a, slab_spalling_grade: [a, c]}, then: {peak: 96, below: 25, above: 25}}
          - {if: {slab_fallout_grade: a, slab_spalling_grade: d}, then: {peak: 72, below: 25, above: 25}}
          - {if: {slab_fallout_grade: a, slab_spalling_grade: e}, then: {peak: 26, below: 25, above: 25}}
          - {if: {slab_fallout_grade: e}, then: {peak: 2, below: 25, above: 25}}

  slab_deterioration:
    label: {en: Slab deterioration, ja: 床版の材料劣化}
    part: slab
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
          - {if: {slab_spalling_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {slab_spalling_grade: c}, then: {peak: 62, below: 25, above: 25}}
          - {if: {slab_spalling_grade: d}, then: {peak: 44, below: 25, above: 25}}
          - {if: {slab_spalling_grade: e}, then: {peak: 18, below: 25, above: 25}}
      - id: leakage
        label: {en: Leakage, ja: 漏水・遊離石灰}
        because:
          en: >-
            Water through the concrete shows a path to the bars; rust in it shows that they are
            corroding.
          ja: 漏水は鉄筋に至る水みちを、錆汁は腐食の進行を示します。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {slab_leakage_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {slab_leakage_grade: c}, then: {peak: 68, below: 25, above: 25}}
          - {if: {slab_leakage_grade: d}, then: {peak: 52, below: 25, above: 25}}
          - {if: {slab_leakage_grade: e}, then: {peak: 28, below: 25, above: 25}}
      - id: delamination
        label: {en: Delamination, ja: うき}
        because:
          en: Hollow cover no longer protects the bars, and will fall.
          ja: うきのあるかぶりは鉄筋を保護せず、やがて剥落します。
        source: {en: "MLIT periodic inspection guidance (2019), through a secondary transcription; scores model-written", ja: 国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
        rules:
          - {if: {slab_delamination_grade: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {slab_delamination_grade: e}, then: {peak: 50, below: 25, above: 25}}
