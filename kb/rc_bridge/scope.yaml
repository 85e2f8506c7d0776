# What the span is made of, and the parts that only some spans have.

facts:
  material:
    label: {en: Material, ja: 橋種}
    aliases: [材料, 材質, 使用材料, 構造材料, 上部工材料, 上部工使用材料, 上部構造材料, 上部工材質, 主桁材料,
              材料区分, 橋種区分, 橋梁種別（材料）, superstructure material, girder material,
              main span material, main material, bridge material, material type]
    ask: {en: "What are the main girders made of?", ja: 主桁の材料は何ですか？}
    help:
      en: Answer for this span. Steel girders under a concrete slab are steel.
      ja: この径間について答えます。コンクリート床版を持つ鋼桁は「鋼」です。
    part: bridge
    ordered: false
    choices:
      reinforced_concrete: {en: Reinforced concrete, ja: 鉄筋コンクリート（RC）}
      prestressed_concrete: {en: Prestressed concrete, ja: プレストレストコンクリート（PC）}
      steel: {en: Steel or iron, ja: 鋼・鉄}
      timber: {en: Timber, ja: 木}
      stone: {en: Stone or brick, ja: 石・れんが}
      other: {en: Other or mixed, ja: その他・混合}
    keywords:  # of two that an answer holds, the later choice is taken
      reinforced_concrete: [rc, rct, concrete, コンクリート]
      prestressed_concrete: [pc, pct, prc, psc, prestressed, pre-stressed, pretensioned, pre-tensioned,
                             post-tensioned, posttensioned, プレストレス, プレテン, ポステン, ポストテン]
      steel: [steel, metal, iron, src, 鋼, メタル, スチール, 鉄橋, 鉄桁, 鉄製, 鉄骨, 鋳鉄, 錬鉄, 鈑桁, プレビーム]
      timber: [timber, wood, wooden, glulam, 木]
      stone: [stone, masonry, brick, 石, れんが, レンガ, 煉瓦]
      other: [other, mixed, hybrid, composite, aluminium, aluminum, frp, unreinforced, plain, not, non,
              その他, 混合, 複合, アルミ, 無筋, 以外, 非rc, 非pc, 非コンクリート]

  anchorage_condition:
    label: {en: Anchorages and tendons, ja: PC定着部・PC鋼材の状態}
    ask: {en: "What state are the anchorages and tendons in?", ja: PC定着部とPC鋼材の状態はどうですか？}
    help:
      en: >-
        Look at the girder ends, the caps of the cross tendons, and along the ducts. On a
        pretensioned girder, look at the strand ends.
      ja: 桁端部、横締めの定着部、シースに沿った範囲を見ます。プレテンション桁ではPC鋼材の端部を見ます。
    part: bridge
    pictures: {sound: anchorage.svg, damaged: anchorage_damaged.svg, corroded: anchorage_corroded.svg, broken: anchorage_broken.svg}
    choices:
      sound: {en: Sound, ja: 異常なし}
      damaged: {en: "Cracked, hollow or leaking", ja: ひびわれ・うき・漏水あり}
      corroded: {en: "Rust stains, or steel exposed", ja: 錆汁・鋼材の露出あり}
      broken: {en: A tendon is broken or has come out, ja: PC鋼材の破断・突出あり}
    source: Model-written

  repaired:
    label: {en: Repaired or strengthened, ja: 補修・補強の有無}
    ask: {en: "Has this span been repaired or strengthened?", ja: この径間は補修・補強されていますか？}
    help:
      en: Look for patches, coatings, bonded plates or sheets, and external tendons.
      ja: 断面修復、表面被覆、鋼板・繊維シートの接着、外ケーブルがないか見ます。
    part: bridge
    type: yes_no

  repair_condition:
    label: {en: State of the repairs, ja: 補修・補強材の状態}
    ask: {en: "What state are the repairs in?", ja: 補修・補強材の状態はどうですか？}
    help:
      en: Tap them, and look along their edges. A repair hides the concrete behind it.
      ja: 打音で確かめ、端部を見ます。補修・補強材は背後のコンクリートを隠します。
    part: bridge
    pictures: {sound: repair.svg, damaged: repair_marked.svg, failed: repair_severe.svg}
    choices:
      sound: {en: Sound, ja: 異常なし}
      damaged: {en: "Cracked, hollow or leaking in places", ja: 部分的なひびわれ・うき・漏水あり}
      failed: {en: "Coming off, broken or heavily rusted", ja: 剥がれ・破断・著しい腐食あり}
    source: Model-written

rules:
  - id: not_concrete
    if: {material: [steel, timber, stone, other]}
    then:
      out_of_scope:
        en: These rules are for girders of reinforced or prestressed concrete. Have this span assessed by other means.
        ja: このルールはRC桁とPC桁が対象です。この径間は別の方法で評価してください。
    source: Model-written

  - id: prestressed_by_material
    if: {material: prestressed_concrete}
    then:
      set: {prestressed: yes}
      contradiction:
        en: The material is prestressed concrete, but the girders are said not to be prestressed. They count as prestressed.
        ja: 橋種はPCですが、PC桁ではないと入力されています。PC桁として扱います。
    source: Model-written

  - id: ask_for_anchorages
    if: {prestressed: yes}
    then:
      ask: [anchorage_condition]
    because:
      en: Tendons can rust and break inside a girder that shows no crack.
      ja: PC鋼材は、桁にひびわれがなくても内部で腐食・破断することがあります。
    source: Model-written

  - id: ask_for_repairs
    if: {repaired: yes}
    then:
      ask: [repair_condition]
    because:
      en: Damage often returns at a repair, or goes on behind it.
      ja: 補修箇所では再劣化や、背後での劣化の進行がよく見られます。
    source: Model-written

  - id: tendon_broken
    fixed: yes
    if: {anchorage_condition: broken}
    then:
      verdict: IV
    because: {en: A tendon is broken or has come out., ja: PC鋼材が破断または突出しています。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: tendons_corroding
    if: {anchorage_condition: {at_least: corroded}}
    then:
      verdict: III
    because: {en: An anchorage or tendon is rusting., ja: PC定着部またはPC鋼材が腐食しています。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: anchorage_damaged
    if: {anchorage_condition: {at_least: damaged}}
    then:
      verdict: II
    because: {en: Water can reach an anchorage or tendon., ja: PC定着部またはPC鋼材に水が達するおそれがあります。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: repair_failed
    if: {repair_condition: failed}
    then:
      verdict: III
    because: {en: A repair or strengthening no longer works., ja: 補修・補強材が機能していません。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: repair_damaged
    if: {repair_condition: {at_least: damaged}}
    then:
      verdict: II
    because: {en: Damage has returned at a repair., ja: 補修・補強箇所に再劣化が生じています。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}
