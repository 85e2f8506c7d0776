# The bridge as a whole: what it is, where it stands and what it carries.
# Choices are listed from best to worst.

facts:
  year_built:
    label: {en: Year built, ja: 架設年}
    ask: {en: "In what year was the bridge built?", ja: 架設年はいつですか？}
    help:
      en: See the name plate or the bridge register. Era years such as S3 or 昭和3年 are accepted.
      ja: 橋歴板や橋梁台帳で確認します。S3、昭和3年のような和暦でも入力できます。
    part: bridge
    type: year
    past: true
    range: [1868, 2200]
    worse: lower

  inspection_year:
    label: {en: Year of inspection, ja: 点検年}
    ask: {en: "In what year was this inspection made?", ja: 点検年はいつですか？}
    help: {en: The age of the bridge is counted to this year., ja: この年までの年数を橋齢とします。}
    part: bridge
    type: year
    past: true
    range: [1900, 2200]
    worse: higher
    optional: true

  age:
    label: {en: Age, ja: 橋齢}
    ask: {en: "How old is the bridge?", ja: 橋齢は何年ですか？}
    help:
      en: Count to the day of this inspection. If unsure, give a range such as 50-60.
      ja: 点検時点の年数です。不確かな場合は 50-60 のように範囲で入力できます。
    part: bridge
    unit: year
    range: [0, 200]
    worse: higher
    formula: inspection_year - year_built
    terms:
      new:
        label: {en: new, ja: 新しい}
        points: [[5, 1], [35, 0]]
      middle_aged:
        label: {en: middle-aged, ja: 中程度}
        points: [[5, 0], [35, 1], [80, 0]]
      old:
        label: {en: old, ja: 古い}
        points: [[35, 0], [80, 1]]

  design_code:
    label: {en: Design code, ja: 適用示方書}
    ask: {en: "To which code was it designed?", ja: 適用示方書はどれですか？}
    help:
      en: >-
        See the drawings or the name plate. Abroad, choose by the design vehicle: 25 t, 20 t, 13 t
        or 12 t.
      ja: 設計図書や橋歴板で確認します。設計車両（25t、20t、13t、12t）から選んでも構いません。
    part: bridge
    choices:
      "1994": {en: 1994 or later (25 t), ja: 平成6年以降（25t）}
      "1973": {en: "1973 (20 t, with heavy-route additions)", ja: 昭和48年（20t・重交通対応）}
      "1956": {en: 1956 (20 t), ja: 昭和31年（20t）}
      "1939": {en: 1939 (13 t), ja: 昭和14年（13t）}
      "1926": {en: 1926 or earlier (12 t), ja: 大正15年以前（12t）}
    source: {en: "Japanese design codes, from secondary sources; the year 1973 is unconfirmed", ja: 国内の設計基準（二次資料による）。1973年は原典未確認}

  bridge_class:
    label: {en: Bridge class, ja: 橋の等級}
    ask: {en: "For which load class was it designed?", ja: 橋の等級（設計荷重）はどれですか？}
    help:
      en: >-
        First class carries the full design vehicle. Since 1994, B live load counts as first class
        and A live load as second.
      ja: 一等橋は設計車両の全重量を対象とします。平成6年以降はB活荷重を一等橋、A活荷重を二等橋とみなします。
    part: bridge
    choices:
      first: {en: First class, ja: 一等橋}
      second: {en: Second class, ja: 二等橋}
      third: {en: Third class, ja: 三等橋}
    source: {en: "Japanese design codes, from secondary sources", ja: 国内の設計基準（二次資料による）}

  bridge_length:
    label: {en: Bridge length, ja: 橋長}
    ask: {en: "How long is the bridge?", ja: 橋長はいくらですか？}
    help: {en: From abutment to abutment., ja: 橋台から橋台までの長さです。}
    part: bridge
    unit: m
    range: [0.5, 5000]
    optional: true

  bridge_width:
    label: {en: Width, ja: 幅員}
    ask: {en: "How wide is the bridge?", ja: 幅員はいくらですか？}
    help: {en: The full width of the deck., ja: 床版の全幅です。}
    part: bridge
    unit: m
    range: [0.5, 150]
    worse: higher

  structure_form:
    label: {en: Structural form, ja: 構造形式}
    ask: {en: "What is the structural form?", ja: 構造形式はどれですか？}
    help:
      en: >-
        Look over the piers. A joint at every pier means simple spans; a joint within a span is a
        Gerber hinge.
      ja: 橋脚上を見ます。各橋脚に継目があれば単純橋、支間の途中に掛違い部があればゲルバー橋です。
    part: bridge
    choices:
      continuous: {en: Continuous, ja: 連続橋}
      simple: {en: Simple spans, ja: 単純橋}
      gerber: {en: Gerber (half joints), ja: ゲルバー橋}

  widened:
    label: {en: Widened, ja: 拡幅}
    ask: {en: "Has the bridge been widened?", ja: 拡幅されていますか？}
    help:
      en: Look for girders of a different shape or colour, or a joint along the deck.
      ja: 形や色の異なる主桁、橋軸方向の継目がないか見ます。
    part: bridge
    type: yes_no

  prestressed:
    label: {en: Prestressed girders, ja: PC桁}
    ask: {en: "Are the girders prestressed?", ja: 主桁はプレストレストコンクリートですか？}
    help:
      en: The scores are written for reinforced concrete; this makes the verdict stricter about cracks.
      ja: 健全度はRC橋を対象としています。PC桁ではひびわれの判定を厳しくします。
    part: bridge
    type: yes_no

  environment:
    label: {en: Location, ja: 架設箇所}
    ask: {en: "Where does the bridge stand?", ja: 架設箇所の環境はどれですか？}
    help:
      en: Choose the harshest that applies. Salt means sea spray or regular de-icing.
      ja: 当てはまるうち最も厳しいものを選びます。塩害環境とは飛来塩分や凍結防止剤の散布がある場所です。
    part: bridge
    choices:
      rural: {en: Rural or residential, ja: 田園・住宅地区}
      urban: {en: Urban, ja: 市街地}
      industrial: {en: Industrial, ja: 工場地区}
      cold: {en: Freezing winters, ja: 寒冷地}
      salt: {en: Coast or de-icing salt, ja: 海岸・凍結防止剤散布地区}

  road_type:
    label: {en: Road, ja: 道路種別}
    ask: {en: "What road does it carry?", ja: 道路の種別はどれですか？}
    help:
      en: A trunk road is a national road or a main through route.
      ja: 幹線道路とは国道や主要地方道などです。
    part: bridge
    choices:
      local: {en: Local road, ja: 生活道路}
      trunk: {en: Trunk road, ja: 幹線道路}

  traffic:
    label: {en: Traffic, ja: 交通量}
    ask: {en: "How heavy is the traffic?", ja: 交通量はどの程度ですか？}
    help:
      en: As a guide, light is under 1,000 vehicles a day and heavy is over 5,000.
      ja: 目安として、1日1,000台未満は「少ない」、5,000台超は「多い」とします。
    part: bridge
    choices:
      light: {en: Light, ja: 少ない}
      moderate: {en: Moderate, ja: 普通}
      heavy: {en: Heavy, ja: 多い}

  heavy_vehicles:
    label: {en: Heavy vehicles, ja: 大型車}
    ask: {en: "How many heavy vehicles cross?", ja: 大型車の通行はどの程度ですか？}
    help:
      en: As a guide, few is under 200 lorries and buses a day, and many is 1,000 or more.
      ja: 目安として、1日200台未満は「少ない」、1,000台以上は「多い」とします。
    part: bridge
    choices:
      few: {en: Few, ja: 少ない}
      some: {en: Some, ja: 普通}
      many: {en: Many, ja: 多い}

  gradient:
    label: {en: Gradient, ja: 勾配}
    ask: {en: "How steep is the road on the bridge?", ja: 橋面の縦断勾配はどの程度ですか？}
    help:
      en: "Steep means that lorries brake or labour on it: about 4% or more."
      ja: 大型車が制動・加速する程度（おおむね4%以上）を「大きい」とします。
    part: bridge
    choices:
      gentle: {en: Gentle, ja: 小さい}
      steep: {en: Steep, ja: 大きい}

  traffic_signal:
    label: {en: Signal nearby, ja: 信号}
    ask: {en: "Does a signal stop traffic on the bridge?", ja: 橋の上で車が停止する信号がありますか？}
    help: {en: Answer yes if queues reach the span., ja: 停止車両の列がこの径間に達する場合は「はい」です。}
    part: bridge
    type: yes_no

  vibration:
    label: {en: Vibration, ja: 振動}
    ask: {en: "How much does it vibrate under a lorry?", ja: 大型車の通行時の振動はどの程度ですか？}
    help:
      en: Stand at mid-span. Abnormal means knocking, or movement that you can see.
      ja: 支間中央で確かめます。異常音や目に見える動きがあれば「異常」です。
    part: bridge
    choices:
      small: {en: Small, ja: 小さい}
      large: {en: Large, ja: 大きい}
      abnormal: {en: Abnormal, ja: 異常}

  drainage:
    label: {en: Drain pipes, ja: 排水管}
    ask: {en: "What state are the drain pipes in?", ja: 排水管の状態はどうですか？}
    help:
      en: Follow the water from the deck. Stains on the girders show where it goes.
      ja: 橋面からの水の流れをたどります。主桁の汚れが手がかりになります。
    part: bridge
    choices:
      working: {en: Working, ja: 機能している}
      none: {en: None fitted, ja: なし}
      leaking: {en: "Blocked, or spilling on the girders", ja: 詰まり・主桁への漏水あり}

  parapet:
    label: {en: Parapet section, ja: 高欄の断面}
    ask: {en: "How substantial is the parapet?", ja: 高欄の断面はどの程度ですか？}
    help:
      en: A solid concrete parapet stiffens the edge girder; a guard rail does not.
      ja: コンクリート壁高欄は端桁を補剛しますが、ガードレールは補剛しません。
    part: bridge
    optional: true
    choices:
      large: {en: Large, ja: 大きい}
      small: {en: Small, ja: 小さい}

  bearing_type:
    label: {en: Bearing type, ja: 支承形式}
    ask: {en: "How are the girders supported?", ja: 支承の形式はどれですか？}
    help: {en: Look at the girder ends., ja: 桁端部を見ます。}
    part: bridge
    optional: true
    choices:
      elastomeric: {en: Rubber bearings, ja: ゴム支承}
      simple: {en: Simple support on plates or direct, ja: 単純支持（線支承・直置き）}

  bearing_condition:
    label: {en: Bearings, ja: 支承の状態}
    ask: {en: "What state are the bearings in?", ja: 支承の状態はどうですか？}
    help:
      en: Failed means broken, displaced, or standing on a crushed seat.
      ja: 破断、脱落、沓座の破壊がある場合は「破損」です。
    part: bridge
    pictures: {sound: bearing.svg, impaired: bearing_corroded.svg, failed: bearing_failed.svg}
    choices:
      sound: {en: Sound, ja: 健全}
      impaired: {en: Corroded or seized, ja: 腐食・固着}
      failed: {en: Failed, ja: 破損}

  settlement:
    label: {en: Uneven settlement, ja: 不等沈下}
    ask: {en: "Have the supports settled unevenly?", ja: 不等沈下はありますか？}
    help:
      en: >-
        Sight along the kerb and parapet. Severe means a step or tilt that is plain to see, or still
        growing.
      ja: 地覆や高欄の通りを見ます。明らかな段差・傾斜がある、または進行中であれば「著しい」です。
    part: bridge
    pictures: {none: bridge.svg, slight: settlement_slight.svg, severe: settlement_severe.svg}
    choices:
      none: {en: None, ja: なし}
      slight: {en: Slight, ja: わずか}
      severe: {en: Severe, ja: 著しい}

rules:
  - id: code_1926
    if: {year_built: {below: 1940}}
    then:
      set: {design_code: "1926"}
    because:
      en: A bridge is taken to follow the code in force when it was built.
      ja: 架設時に施行されていた示方書によるものとみなします。
    source: {en: "Japanese design codes, from secondary sources", ja: 国内の設計基準（二次資料による）}

  - id: code_1939
    if: {year_built: {at_least: 1940, below: 1957}}
    then:
      set: {design_code: "1939"}
    because:
      en: A bridge is taken to follow the code in force when it was built.
      ja: 架設時に施行されていた示方書によるものとみなします。
    source: {en: "Japanese design codes, from secondary sources", ja: 国内の設計基準（二次資料による）}

  - id: code_1956
    if: {year_built: {at_least: 1957, below: 1974}}
    then:
      set: {design_code: "1956"}
    because:
      en: A bridge is taken to follow the code in force when it was built.
      ja: 架設時に施行されていた示方書によるものとみなします。
    source: {en: "Japanese design codes, from secondary sources", ja: 国内の設計基準（二次資料による）}

  - id: code_1973
    if: {year_built: {at_least: 1974, below: 1995}}
    then:
      set: {design_code: "1973"}
    because:
      en: A bridge is taken to follow the code in force when it was built.
      ja: 架設時に施行されていた示方書によるものとみなします。
    source: {en: "Japanese design codes, from secondary sources", ja: 国内の設計基準（二次資料による）}

  - id: code_1994
    if: {year_built: {at_least: 1995}}
    then:
      set: {design_code: "1994"}
    because:
      en: A bridge is taken to follow the code in force when it was built.
      ja: 架設時に施行されていた示方書によるものとみなします。
    source: {en: "Japanese design codes, from secondary sources", ja: 国内の設計基準（二次資料による）}
