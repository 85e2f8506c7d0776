# The site and the design, as far as causes and ratings need them. `environment`, `heavy_vehicles`,
# `age` and `design_code` come from rc_bridge. None of this is needed for a full verdict.

facts:
  coastal:
    label: {en: Near the sea, ja: 海岸付近}
    ask: {en: "Does salt from the sea reach the bridge?", ja: 海からの飛来塩分はありますか？}
    help:
      en: As a guide, within 200 m of the shore, or 700 m where winter winds blow in from the sea.
      ja: 目安は海岸線から200m以内、冬の季節風を受ける海岸では700m以内です。
    part: bridge
    type: yes_no
    source: {en: "Model-written; the distances are unconfirmed against the Japanese specifications", ja: AIモデルが作成。距離は道路橋示方書では原典未確認}

  deicing_salt:
    label: {en: De-icing salt, ja: 凍結防止剤の散布}
    ask: {en: "Is the road salted in winter?", ja: 冬期に凍結防止剤を散布しますか？}
    help: {en: Count salt that traffic carries in from nearby., ja: 付近から車両が持ち込む場合も含めます。}
    part: bridge
    type: yes_no

  cold_climate:
    label: {en: Freezing and thawing, ja: 凍結融解}
    ask: {en: "Does the concrete freeze and thaw in winter?", ja: 冬期に凍結と融解を繰り返しますか？}
    help: {en: Answer yes if it does so on many days of most winters., ja: 例年、多くの日に繰り返す場合は「はい」です。}
    part: bridge
    type: yes_no

  river:
    label: {en: Over flowing water, ja: 渡河橋}
    ask: {en: "Can flowing water reach the supports?", ja: 下部構造に流水が当たることはありますか？}
    help: {en: "Count a channel, a tide, and a bed that is dry except in floods.", ja: 水路、潮流、出水時だけ水が流れる場所も含めます。}
    part: bridge
    type: yes_no

  flood_clearance:
    label: {en: Clearance in floods, ja: 出水時の桁下余裕}
    ask: {en: "How near do floods come to the deck?", ja: 出水時の水位は桁下に対してどの程度ですか？}
    help: {en: Look for flood marks and caught driftwood., ja: 洪水痕跡や流木の引っ掛かりを見ます。}
    part: bridge
    choices:
      ample: {en: Well below it, ja: 十分な余裕がある}
      slight: {en: "Close, or driftwood catches", ja: 余裕が小さい・流木が掛かる}
      none: {en: They reach it, ja: 桁に達する}

  seismic_design:
    label: {en: Seismic design, ja: 耐震設計の水準}
    ask: {en: "To which seismic code was it built or retrofitted?", ja: 耐震設計または耐震補強の適用基準はどれですか？}
    help:
      en: Left unknown, it is taken from the year built. Abroad, choose 1996 for a design against a rare, near earthquake.
      ja: 不明の場合は架設年から推定します。
    part: bridge
    choices:
      "1996": {en: 1996 or later, ja: 平成8年以降}
      "1980": {en: 1980 or 1990, ja: 昭和55年・平成2年}
      earlier: {en: Before 1980, ja: 昭和55年より前}
    source: {en: "Japanese seismic codes, unconfirmed against the originals", ja: 国内の耐震基準（原典未確認）}

  seismic_era:
    label: {en: Seismic code taken for the rating, ja: 評価に用いる耐震基準}
    part: bridge
    choices:
      "1996": {en: 1996 or later, ja: 平成8年以降}
      "1980": {en: 1980 or 1990, ja: 昭和55年・平成2年}
      earlier: {en: Before 1980, ja: 昭和55年より前}

  foundation_type:
    label: {en: Type of foundation, ja: 基礎形式}
    ask: {en: "What does it stand on?", ja: 基礎形式はどれですか？}
    help: {en: See the drawings or the bridge register., ja: 設計図書や橋梁台帳で確認します。}
    of: [foundation]
    choices:
      deep: {en: Piles or a caisson, ja: 杭基礎・ケーソン基礎}
      rock: {en: A footing on rock, ja: 岩着の直接基礎}
      spread: {en: A footing on soil or gravel, ja: 土砂上の直接基礎}

  support_construction:
    label: {en: Construction of the support, ja: 下部構造の構造}
    ask: {en: "How is it built?", ja: 躯体の構造はどれですか？}
    help: {en: Stone facing on reinforced concrete counts as reinforced., ja: 鉄筋コンクリートに石を張ったものは鉄筋コンクリートとします。}
    of: [abutment, pier]
    choices:
      reinforced: {en: Reinforced concrete or steel, ja: 鉄筋コンクリート・鋼製}
      plain: {en: Plain concrete, ja: 無筋コンクリート}
      masonry: {en: Stone or block masonry, ja: 石積・ブロック積}
      pile_bent: {en: A row of bare piles, ja: パイルベント}

rules:
  - id: ask_about_design_load
    if: {form: {known: yes}}
    then:
      ask: [design_code, heavy_vehicles]
    because:
      en: The live-load rating compares the design load with today's traffic, even on a sound bridge.
      ja: 活荷重に対する評価では、損傷がなくても設計荷重と現在の交通を比較します。
    source: Model-written

  - id: ask_where_salt_comes_from
    if:
      any: [{environment: salt}, {coastal: {known: yes}}, {deicing_salt: {known: yes}}]
    then:
      ask: [coastal, deicing_salt]
    because:
      en: Sea salt and de-icing salt attack different places.
      ja: 飛来塩分と凍結防止剤では損傷する部位が異なります。
    source: Model-written

  - id: ask_about_frost
    if:
      any: [{environment: salt}, {cold_climate: {known: yes}}]
    then:
      ask: [cold_climate]
    because: {en: A salty site may be a cold one too., ja: 塩害環境は寒冷地を兼ねることがあります。}
    source: Model-written

  - id: salty_site
    if:
      any: [{coastal: yes}, {deicing_salt: yes}]
    then:
      set: {environment: salt}
    because: {en: Either source makes a salty site., ja: いずれかがあれば塩害環境です。}
    source: Model-written

  - id: cold_site
    if: {environment: cold}
    then:
      set: {cold_climate: yes}
    because: {en: The site has freezing winters., ja: 架設箇所は寒冷地です。}
    source: Model-written

  - id: mild_site
    if: {environment: {at_most: industrial}}
    then:
      set: {cold_climate: no}
    because: {en: The site is not given as a cold one., ja: 架設箇所は寒冷地とされていません。}
    source: Model-written

  - id: scour_shows_a_river
    if: {scour: {at_least: c}}
    then:
      set: {river: yes}
    because: {en: Only flowing water scours., ja: 洗掘は流水によって生じます。}
    source: Model-written

  - id: ask_about_clearance
    if: {river: yes}
    then:
      ask: [flood_clearance]
    because: {en: A flood can carry off a low deck., ja: 桁下の低い橋は出水時に流失するおそれがあります。}
    source: Model-written

  - id: ask_about_foundations
    if:
      any: [{river: yes}, {foundation_type: {known: yes}}]
    then:
      ask: [foundation_type]
    because:
      en: A flood can undermine a shallow footing.
      ja: 浅い基礎は出水時に洗掘されるおそれがあります。
    source: Model-written

  - id: seismic_era_1996
    if:
      any:
        - {seismic_design: "1996"}
        - {seismic_design: {known: no}, year_built: {at_least: 1998}}
    then:
      set: {seismic_era: "1996"}
    because: &era
      en: Unless its code is given, a bridge is taken to follow the one in force when it was designed.
      ja: 適用基準の入力がなければ、設計時に施行されていた基準によるものとみなします。
    source: {en: "Japanese seismic codes, unconfirmed against the originals", ja: 国内の耐震基準（原典未確認）}

  - id: seismic_era_1980
    if:
      any:
        - {seismic_design: "1980"}
        - {seismic_design: {known: no}, year_built: {at_least: 1982, below: 1998}}
    then:
      set: {seismic_era: "1980"}
    because: *era
    source: {en: "Japanese seismic codes, unconfirmed against the originals", ja: 国内の耐震基準（原典未確認）}

  - id: seismic_era_earlier
    if:
      any:
        - {seismic_design: earlier}
        - {seismic_design: {known: no}, year_built: {below: 1982}}
    then:
      set: {seismic_era: earlier}
    because: *era
    source: {en: "Japanese seismic codes, unconfirmed against the originals", ja: 国内の耐震基準（原典未確認）}
