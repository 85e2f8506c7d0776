# The words for members and damage in Japanese inspection remarks. docs/remarks.md is the guide.
# remarks_grammar.yaml has the words that join them, and remarks_examples.yaml the tests.
# The longest word that fits is taken. "(a|b|)" stands for a, b or nothing.
# Width, case and spaces do not matter.

facts:
  severity:
    label: {en: How the remark describes the damage, ja: 所見での損傷の表現}
    of: all
    part: members
    optional: true
    choices:
      slight: {en: Slight, ja: 軽微}
      plain: {en: Without a word of degree, ja: 程度の記載なし}
      marked: {en: Marked, ja: 大きい}
      severe: {en: Severe, ja: 著しい}
    source: Model-written

  at_support:
    label: {en: Damage at its end or over a support, ja: 端部・支点部の損傷}
    of: all
    part: members
    optional: true
    type: yes_no
    source: Model-written

  unnamed_damage:
    label: {en: Damage of a type not stated, ja: 種類の記載がない損傷}
    of: all
    part: members
    optional: true
    choices:
      none: {en: None, ja: なし}
      slight: {en: Slight, ja: 軽微}
      plain: {en: Present, ja: あり}
      severe: {en: Severe, ja: 著しい}
    source: Model-written

remarks:
  source: {en: "Model-written, from the terms of MLIT's periodic inspection guidance and their common spellings", ja: 国土交通省の定期点検要領の用語と一般的な表記をもとにAIモデルが作成}
  settings: {unnamed_member: unnamed, unnamed_damage: unnamed_damage, degree_fact: severity, growth_fact: growing}

  members:
    girder:
      words: ["(主|外|中|内|耳|端|箱|鈑|鋼|補剛|枝|t|i|h|pc|rc|木|)桁", "(主|箱)(げた|ゲタ|けた)", シュ(ケ|ゲ)タ, 主構, 主版, 主梁, "アーチ(リブ|部|)",
              "(上|下)弦材", 斜材, 垂直材, 鉛直材, トラス, "ゲルバー(部|)", "h(形|型|)鋼", "(主|メイン)ケーブル", 吊材, ハンガー, 主塔]
    cross_beam:
      words: ["(端|中間|)横(桁|げた|ゲタ)", "縦(桁|げた)", 床桁, 床組, "(端|中間|)対(傾|向)構", "(上|下|)横構", ブラケット, ダイ(ヤ|ア)フラム]
    slab:
      words: ["(張出|張り出し|張出し|鋼|木|)床(版|板|盤)", 床判, ショウバン, "頂(版|板|盤)", スラブ, "(主桁|桁|)(間|)間(詰|詰め|詰め部|詰部)", "デッキ(プレート|)", 上床版]
    wall:
      words: [側壁, 隔壁, 中壁, ハンチ, 側版]
    abutment:
      words: [橋台, 胸壁, "(竪|縦|たて|堅|立)壁", 翼壁, "ウ(イ|ィ)ング", パラペット, アバット]
    pier:
      words: [橋脚, 柱部, 梁部, 脚柱, パイルベント]
    foundation:
      words: [基礎, フーチング, "底(版|板|盤)", 杭, ケーソン]
    bearing:
      words: ["支(承|障部|沓)", 沓座, 沓, 台座, "上下(部|)(工|構造|)(の|)(接続|接合)部", "落橋防止(装置|構造|システム|)",
              変位制限(装置|構造), フェールセーフ, ソールプレート, サイドブロック]
    joint:
      words: ["伸縮(装置|継手|継ぎ手|目地|部|)", ジョイント, 遊間部, "(伸縮|桁)遊間", "後打(ち|)(材|コンクリート)"]
    railing:
      words: ["(壁|)高欄", 勾欄, 防護(柵|さく), 欄干, "ガード(レール|パイプ|ケーブル)", 転落防止柵, "地(覆|幅|履|伏)", 縁石, 親柱, "手(すり|摺|摺り)", 横桟, 支柱(基礎|基部)]
    surfacing:
      words: [舗装, 鋪装, 路面, 橋面, アスファルト, 路肩, "(橋台|下部工|下部構造|パラペット|胸壁)(の|)背面(部|)", "取(付|付け|り付け)(道路|道|部|市道)"]
    drainage:
      type: surfacing
      label: {en: Drainage, ja: 排水装置}
      words: ["排水(装置|施設|管|桝|枡|ます|マス|孔|溝|設備|口|工|樋|)", "(スラブ|)ドレ(ー|イ)ン", 水抜(き|)(孔|管|パイプ), 導水(管|パイプ)]
    # What follows is not a type of member. Each is judged as the type that gives a lower bound.
    attachment:
      type: surfacing
      label: {en: Attachment, ja: 附属物・添架物}
      words: ["添(架|加)(物|管)", 照明, 標識, 検査路, 点検(路|歩廊), 点検施設, 遮音壁, 落下物防止柵, 橋名板, 水道管, "(付|附)属物"]
    revetment:
      type: surfacing
      label: {en: Revetment or river bed, ja: 護岸・護床}
      words: ["護岸(工|)(の|)(基礎|)", "(袖|)擁壁", 護床(工|), 河床工, "根固(め|)(工|)", 底張(り|), 落差工, 法面]
    anchor_bolt:
      type: bearing
      vague: true
      label: {en: Anchor bolt, ja: アンカーボルト}
      words: ["アンカー(ボルト|バー)"]
    superstructure:
      type: girder
      vague: true
      label: {en: Superstructure, ja: 上部構造}
      words: ["上部(工|構造|構)", 主構造, "主(要|)部材", "鋼(製|)部材"]
    substructure:
      type: abutment
      vague: true
      label: {en: Substructure, ja: 下部構造}
      words: ["下部(工|構造|構)", 躯体, "橋座(面|部|)"]
    unnamed:
      type: cross_beam
      vague: true
      label: {en: Member not named, ja: 部材の記載なし}
      words: ["上下部(工|構造)", 各部材]

  # Things of which a damage word means something else. See `of` below.
  pieces:
    bars: ["(主|内部|)鉄筋", テッキン, 主筋, 帯筋, 配力筋, スターラップ]
    tendon: ["pc(鋼材|鋼線|鋼棒|ケーブル)", シース, 鋼線, "横締(め|)", "定着(部|具|体)"]
    steel: [鋼材, "(上|下|)フランジ", "ウ(ェ|エ)ブ", 腹板, 補剛材, 溶接(部|), ガセット]
    paint: [塗装, 塗膜, "(めっき|メッキ)", 防食(機能|被膜|皮膜|), 暴食機能]
    bolt: ["(高力|)ボルト", ナット, リベット, f11t]
    seal: ["(目地|止水|シール|シーリング|バックアップ|充填|間詰|間詰め)材", シール, 目地(の|が), 止水板, エラスタイト, "(止水|非排水|防水|排水)機能", 止水ゴム, 防水層]
    repair: ["(補修|補強|修復|被覆|注入)(材|部|箇所|個所)", 断面修復(部|材), "(剥落防止|繊維|)シート", 炭素繊維, "(接着|補強)鋼板", "鋼(板|鈑)接着", 表面(被覆|保護)(工|材|)]
    mortar: [モルタル]
    masonry: ["石積(み|)", "ブロック積(み|)", 積石, 玉石]

  # grades: for slight, plain, marked and severe damage, or one for all.
  # becomes: the first line that fits gives the word another meaning.
  damage:
    corrosion:
      words: ["腐(食|蝕)", フショク, "(発|)(錆|銹)(び|)", サビ, さび]
      grades: [b, c, c, d]
      becomes:
        - {damage: rusting_bars, of: bars}
        - {damage: anchorage, of: tendon}
        - {damage: rusting_bars, beside: exposed_bars}
    section_loss:
      fact: corrosion
      words: ["(板厚|肉厚|部材厚)(の|が|)(減少|低下)", 減肉, 減厚, "層状(の|)(錆|さび|サビ|剥離)", "腐食(による|により|)膨張", 異常腐食]
      grades: [d, d, d, e]
      degree: marked
      becomes:
        - {damage: wasted_bars, of: bars}
        - {damage: wasted_bars, beside: [exposed_bars, rusting_bars]}
    rusted_through:
      fact: corrosion
      words: [孔食, 腐食孔, 貫通孔, "腐食(による|により|で|)(欠損|穴|孔|貫通)", 欠食, "(フランジ|ウェブ|腹板)(が|は)(なく|無く)な(っ|り)",
              "欠損を伴(う|った)(著しい|)腐食"]
      grades: e
      degree: severe
    hole:
      words: ["(穴|孔)(が|も|)(開|空|あ)(い|き)"]
      becomes:
        - {damage: other, of: [seal, masonry]}
        - {damage: fallout, on: slab}
        - {damage: pothole, on: surfacing}
        - {damage: rusted_through, of: steel}
        - {damage: rusted_through, beside: [corrosion, section_loss]}
        - {damage: deformation}
    lost_section:  # of steel or of concrete
      fact: deformation
      words: ["断面(の|が|)(欠損|減少)"]
      grades: [c, c, c, e]
      degree: marked
      becomes:
        - {damage: wasted_bars, of: bars}
        - {damage: wasted_bars, beside: [rusting_bars, wasted_bars]}
        - {damage: rusted_through, beside: [corrosion, section_loss]}
        - {damage: section_loss, on: [girder, cross_beam, superstructure], if: {material: steel}}
    rot:
      fact: corrosion
      words: [腐朽, 腐れ, 腐り, 腐って, 朽ち]
      grades: [c, d, d, e]
    steel_crack:
      words: [疲労(亀裂|き裂)]
      grades: e
    paint_crack:
      fact: steel_crack
      words: ["塗(膜|装)(の|)(割れ|われ|ワレ)", "(亀裂|き裂)(の|が)疑(い|わ)"]  # MLIT grades a suspected crack c
      grades: c
      becomes: [{damage: cracking, if: {material: [rc, pc]}}]
    fissure:  # MLIT keeps this word for steel, but many use it of concrete
      words: [亀裂, き裂, キレツ]
      becomes:
        - {damage: cracking, of: [mortar, masonry, seal, repair, paint]}
        - {damage: anchorage, of: tendon}
        - {damage: deformation, on: [drainage, attachment]}
        - {damage: steel_crack, of: steel}
        - {damage: cracking, on: [slab, wall, abutment, pier, foundation, substructure, railing, surfacing, revetment, joint]}
        - {damage: cracking, if: {material: [rc, pc]}}
        - {damage: steel_crack}
    loose_bolts:
      words: [ゆるみ, 緩み, 弛み, ユルミ, 緩ん, ゆるん, 遅れ破壊]
      grades: [c, c, c, e]
      becomes: [{damage: other, of: masonry}]
    rupture:
      words: [破断, ハダン, 折損, 断裂, 切断, 切損, "(素線|ワイヤ|ワイヤー)(の|が|)切れ", 裂け, "(千切|ちぎ)れ"]
      grades: e
      becomes:
        - {damage: loose_bolts, of: bolt}
        - {damage: other, of: seal}
        - {damage: breakage, on: [drainage, attachment, revetment]}
        - {damage: wasted_bars, of: bars}
        - {damage: wasted_bars, beside: [exposed_bars, rusting_bars]}
        - {damage: coating, of: paint}
        - {damage: collapse, of: tendon, on: unnamed}
    collapse:
      fact: rupture
      words: [落橋し, "(上部工|上部構造|橋)(が|の)(流出|流失|落下)", "(支承|沓座|沓)から(の|)(脱落|落下)"]
      grades: e
      usual: superstructure
    coating:
      words: ["点(錆|さび)", "表面(錆|さび)", 白亜化, チョーキング, "(退|褪)色"]
      grades: [c, d, d, e]
    cracking:
      words: ["(ひび|ヒビ|ひぴ|ひひ|ひに|びび)(われ|割れ|割|ワレ|わ|れ|わえ)", ひび, ヒビ, クラック, 割れ, "沈下(ひびわれ|ひび割れ)"]
      grades: [b, c, d, e]
      size: &crack_width {fact: crack_width, at_most: 100, degrees: {slight: 0, plain: 0.2, marked: 0.3}}
      becomes:
        - {damage: other, of: seal}
        - {damage: coating, of: paint}
        - {damage: pavement, on: surfacing}
        - {damage: slab_cracking, on: slab}
    hairline_crack:
      words: ["ヘア(ー|)クラック"]
      degree: slight
      becomes: [{damage: cracking}]
    structural_crack:
      words: ["(曲げ|せん断|剪断|疲労|貫通)(ひび|ヒビ)(われ|割れ)", "(曲げ|せん断|貫通)クラック"]
      degree: marked
      becomes: [{damage: cracking}]
    slab_cracking:
      grades: [b, c, d, e]
      usual: slab
      size: *crack_width
    spalling:  # CP932 has no 剝, and saves it as a question mark
      words: ["(剥|剝|はく|ハク)(離|落|り)", "?(離|落)", "(剥|剝|は)がれ", "(剥|剝)(れ|げ)", 爆裂(破壊|), 角落(ち|), ポップアウト]
      grades: [c, c, c, d]
      becomes:
        - {damage: coating, of: paint}
        - {damage: repair_damage, of: repair}
        - {damage: other, of: seal}
        - {damage: pavement, on: surfacing}
    exposed_bars:
      fact: spalling
      words: ["鉄筋(の|が|も|)(露出|露呈|露頭|むき出し|剥き出し|見え)", 露筋, 鉄筋露, 鉄露]
      grades: [d, d, d, e]
    rusting_bars:
      fact: spalling
      grades: [d, d, d, e]
      degree: marked
    wasted_bars:
      fact: spalling
      grades: e
      degree: severe
    exposure:
      words: [露出, ロシュツ, 露呈, むき出し]
      becomes:
        - {damage: anchorage, of: tendon}
        - {damage: exposed_bars, of: [bars, steel]}
        - {damage: scour, on: foundation}
    leakage:
      words: [漏水, ロウスイ, "水漏れ", 漏れ, 滲出, "(滲|染|し|にじ)み出", 滲み, 浸み出, 湧水, "水(の|が)噴出"]
      grades: [c, c, c, d]
      becomes: [{damage: ponding, on: [joint, bearing, drainage, surfacing]}]
    free_lime:
      fact: leakage
      words: ["遊離(石灰|石化|石炭|石)", 有利石灰, 遊利石灰, "エフロ(レッセンス|)", 白華, 石灰(分|), 析出物, 鍾乳石]
      grades: [d, d, d, e]
    rust_stain:
      fact: leakage
      words: ["(錆|錆び|さび|サビ)汁"]
      grades: [d, e, e, e]
    fallout:
      words: ["抜(け|)落(ち|)", "(抜け|ぬけ)(おち)", ぬけ落ち, ヌケオチ, 踏み抜き, 押し抜き]
      grades: e
      usual: slab
      becomes:
        - {damage: other, of: [seal, masonry]}
        - {damage: loose_bolts, of: bolt}
        - {damage: pothole, on: surfacing}
        - {damage: breakage, on: [abutment, substructure, wall, pier, foundation, bearing, joint, railing, drainage, revetment, attachment]}
    repair_damage:
      words: [再劣化, 再損傷]
      recurs: yes
      grades: [b, c, d, e]
      becomes: [{damage: pavement, on: surfacing}]
    delamination:
      words: [うき, 浮き, ウキ, 浮, ういて, "(膨|ふく)れ"]
      grades: e
      becomes:
        - {damage: coating, of: paint}
        - {damage: repair_damage, of: repair}
        - {damage: other, of: seal}
        - {damage: loose_bolts, of: bolt}
        - {damage: pavement, on: surfacing}
        - {damage: undermining, on: foundation}
    joint_gap:
      words: ["遊間(の|に|が|)(異常|異状|不足|狭|狭小)", "遊間(が|は|)(ない|無い|なく|無く|なし|消失)", "(と|が|に)(接触|干渉)して"]
      grades: [c, c, e, e]
      usual: joint
    unevenness:
      words: [段差, 凹凸, 凸凹, "(わだち|轍)(掘れ|ぼれ)", 不陸, 地盤沈下]
      grades: [c, c, e, e]
      usual: surfacing
      size: {at_most: 1000, degrees: {marked: 20}}
    pavement:
      grades: [c, c, c, e]
      usual: surfacing
    pothole:
      fact: pavement
      words: [ポットホール]
      grades: e
      usual: surfacing
    cave_in:
      words: [陥没]
      becomes: [{damage: breakage, on: slab}, {damage: pothole}]
    disintegration:
      fact: spalling
      words: [土砂化, 砂利化, 砂化, 脆弱化]
      grades: [c, d, d, e]
      degree: marked
      becomes: [{damage: pothole, on: surfacing}, {damage: deformation, on: bearing}]
    bearing_function:
      words: [機能(障害|不全), "支承(の|)機能(の|が|は|を|)(低下|喪失|損な|消失|失)", 固着, "支持力(の|は|が|)(低下|喪失)", "(載|乗)って(いない|おらず)",
              "移動(が|を)(制限|阻害|拘束)", "機能(して|を果たして)(いない|おらず)"]
      grades: e
      usual: bearing
      becomes: [{damage: other, on: [joint, drainage, railing, surfacing]}, {damage: other, of: seal}]
    other:
      words: [豆板, ジャンカ, 空洞, 空隙, "(隙|すき)間", 隙き, 目開き, 開き, "(ずれ|ズレ)", はみ出し, 火災, 鳥の巣, "(土砂|地山|斜面)(の|)(崩れ|崩落|崩壊)"]
      grades: e
    anchorage:
      grades: [c, c, c, e]
      usual: girder
    discolouration:
      words: [変色, "表面(の|が|)劣化", スケーリング, "(摩|磨)耗", "すり(減|へ)り", 風化, 洗い出, "(浸|侵)食"]
      grades: e
      becomes: [{damage: pavement, on: surfacing}, {damage: coating, of: paint}]
    ponding:
      words: ["(滞|帯)水", "水(たまり|溜り|溜まり)", 排水不良, "(伝い|つたい|回り|廻り)水", 浸水, "(雨|)水(等|)(の|が)(浸入|侵入|進入|流入|浸透)"]
      grades: e
    noise:
      words: [異音, "異常(な|)(音|振動)", "(がた|ガタ|ぐら|グラ)つ"]
      grades: e
    deflection:
      words: [たわみ, 撓み, タワミ, たわん, 垂れ下がり]
      grades: e
      usual: superstructure
    deformation:
      words: [変形, 欠損, 欠け, 破損, 曲がり, "(凹|へこ|窪|くぼ)み", 衝突(痕|跡), "(はらみ|孕み)", 穴, 欠落]
      grades: [c, c, c, e]
      becomes:
        - {damage: other, of: seal}
        - {damage: wasted_bars, of: bars}
        - {damage: repair_damage, of: repair}
    breakage:
      fact: deformation
      words: [崩壊, 崩落, 倒壊, 損壊, 破壊, 圧壊, 座屈, 崩れ, 折れ, 流失, 倒れて, 転倒し]
      grades: e
      degree: severe
    detachment:
      fact: deformation
      words: [脱落, 外れ, 抜け, 消失, 流出, 亡失, 紛失]
      grades: [c, c, c, e]
      becomes: [{damage: loose_bolts, of: bolt}, {damage: other, of: seal}, {damage: coating, of: paint},
                {damage: rusted_through, of: steel, beside: [corrosion, section_loss]}]
    debris:
      words: ["土砂(の|が|)(詰まり|詰り|詰|づまり|つまり|堆積|溜まり|溜り)", "(目|)詰(まり|り|まって)", 堆積, 堆砂, 閉塞]
      grades: e
    movement:
      words: [沈下, 傾斜, 傾き, 傾い, 移動, 滑動, 変位, "せり出(し|)"]
      grades: e
      becomes: [{damage: unevenness, on: [surfacing, joint]}, {damage: deformation, on: [railing, drainage, attachment, revetment]}]
    scour:
      words: ["(洗|先)(掘|堀|屈)", センクツ, "(えぐ|抉)(られ|れ)", "河床(の|が|)低下"]
      grades: [c, c, e, e]
      usual: foundation
      becomes: [{damage: other, on: revetment}]
    undermining:
      fact: scour
      words: ["吸(い|)出(し|)", "土砂(の|が|)流出"]
      grades: [c, c, e, e]
      usual: foundation
      degree: marked
      becomes: [{damage: other, on: revetment}]
    decline:
      words: [低下]
      becomes: [{damage: coating, of: paint}, {damage: other, of: seal}]
    unnamed_damage:
      words: [損傷, 変状, 劣化, "異(常|状)", 老朽化, 経年劣化, 不具合, "(傷|痛)み", 損耗, "状態(が|は)悪", 凍害, 塩害, asr, アル骨, "アルカリ(骨材|シリカ)反応"]
      grades: [slight, plain, severe, severe]
      becomes:
        - {damage: coating, of: paint}
        - {damage: other, of: seal}
        - {damage: repair_damage, of: repair}
        - {damage: anchorage, of: tendon}
        - {damage: pavement, on: surfacing}

  degrees:
    slight: [軽微, 軽度, 微細, 微小, 微少, "(僅|わず)か", 若干, 多少, 小規模, "小さ(い|な|く)", "細(い|かい|かな)", 表面的, "少な(い|く)", 少量,
             "幅(の|が|は|)(小さ|狭)(い|な|く)", 幅小, "程度(は|が|も)(低|軽|小さ)(い|く)"]
    marked: ["大き(い|く|)", 大, "幅(の|が|は|)(大き|広)(い|な|く)", 幅大, "間隔(の|が|は|)(狭|小さ)(い|な|く)", 間隔小, "(亀甲|格子|網目|網|蜘蛛の巣)状", "(二|2)方向",
             "(つらら|ツララ|氷柱)(状|)", 多量, 大量, "深(い|く)", 密集, 密(な|に|で), 目立(つ|った|って|ち)]
    severe: ["著し(い|く|かった)", "いちじるし(い|く)", 顕著, "激し(い|く)", "(ひど|酷)(い|く)", 深刻, 重大, 重度, 甚大, 大規模, 極度, 甚だし(い|く)]

  qualifiers:
    growing: {fact: growing, value: yes, words: ["進行性の(ある|高い)"]}
    at_support: {fact: at_support, value: yes, words: [端部, 支点(部|上|付近)]}
    local: {fact: extent, value: local, words: ["局(部|所)(的|)", 限定的, "(1|一)(箇|個|ヶ|か|カ)所", 一部, 一部分]}
    partial: {fact: extent, value: partial, words: [部分的, "(複|)数(箇|個|ヶ|か|カ)所", 複数, 所々, ところどころ, 多数, "多(い|く)", 数本]}
    widespread:
      fact: extent
      value: widespread
      words: ["広(い|)範囲", 広範, "全(体|面|般)(的|)", 全域, 全長, 全幅, 全延長, "(全|すべ)て", 大半, 大部分, 随所, 各所, "範囲(の|が|は|も)広(い|く)", "橋(梁|)全体"]
