# Advice on cause and remedy, the most urgent first.

rules:
  - id: restrict_traffic
    if:
      any:
        - {girder_structural_damage: {weakest_below: 12}}
        - {slab_structural_damage: {weakest_below: 12}}
        - {shear_width: {at_least: 2}}
    then:
      advise:
        en: Close the bridge or restrict its traffic now, and have an engineer examine it today.
        ja: 直ちに通行止めまたは通行規制を行い、当日中に技術者の確認を受けてください。
    source: Model-written

  - id: repair_rusted_bars
    if:
      any:
        - {<crack>_rust: heavy, <crack>_spalling: {at_least: slight}}
        - {girder_spalling_grade: e}
        - {slab_spalling_grade: e}
    then:
      advise:
        en: >-
          Swelling rust has pushed the cover off. Repair soon: measure the bars, clean or supplement
          them, and restore the section.
        ja: 錆の膨張でかぶりが押し出されています。早急に鉄筋径を測定し、防錆処理や鉄筋の追加と断面修復を行ってください。
    source: {en: "Morikawa (1994), Part II, table 2.2; wording model-written", ja: 森川（1994） 第2編 表2.2。文言はAIモデルが作成}

  - id: flexural_cause
    if: {flexural_extent: {at_least: few}}
    then:
      advise:
        en: The upright cracks come from bending. Mark their ends and watch whether they grow.
        ja: 鉛直方向のひびわれは曲げによるものです。先端に印を付け、進展を観察してください。
    source: {en: "Morikawa (1994), Part II, table 2.2; wording model-written", ja: 森川（1994） 第2編 表2.2。文言はAIモデルが作成}

  - id: shear_cause
    if: {shear_extent: {at_least: few}}
    then:
      advise:
        en: >-
          The diagonal cracks come from shear. Check the stirrups and the shear capacity, and
          whether the cracks pass through the web.
        ja: 斜めのひびわれはせん断によるものです。スターラップとせん断耐力、ウェブの貫通の有無を確認してください。
    source: {en: "Morikawa (1994), Part II, table 2.2; wording model-written", ja: 森川（1994） 第2編 表2.2。文言はAIモデルが作成}

  - id: corrosion_cause
    if: {corrosion_extent: {at_least: few}}
    then:
      advise:
        en: >-
          The cracks along the girder come from main bars that swell as they rust. Test for
          carbonation and chloride before sealing them.
        ja: 橋軸方向のひびわれは主鉄筋の腐食膨張によるものです。補修の前に中性化深さと塩化物イオン量を調べてください。
    source: {en: "Morikawa (1994), Part II, table 2.2; wording model-written", ja: 森川（1994） 第2編 表2.2。文言はAIモデルが作成}

  - id: bond_cause
    if: {bond_extent: {at_least: few}}
    then:
      advise:
        en: The short cracks at the bars suggest that they are slipping. Check their anchorage and laps.
        ja: 主鉄筋位置の短いひびわれは付着の低下を示します。定着部と継手を確認してください。
    source: Model-written

  - id: unexplained_cracks
    if: {other_cracks: {at_least: slight}}
    then:
      advise:
        en: >-
          These rules cannot tell the cause of the other cracks. Show them to an engineer: map
          cracking can mean alkali-silica reaction or frost.
        ja: その他のひびわれの原因は、このルールでは特定できません。亀甲状であればアルカリシリカ反応や凍害の疑いがあるため、技術者に確認してください。
    source: Model-written

  - id: seal_cracks
    if:
      any:
        - {flexural_width: {at_least: 0.2}}
        - {shear_width: {at_least: 0.2}}
        - {bond_width: {at_least: 0.2}}
        - {girder_crack_grade: {at_least: c}}
    then:
      advise:
        en: Once their cause is dealt with, inject or seal girder cracks of 0.2 mm and more.
        ja: 原因に対処したうえで、幅0.2mm以上の主桁のひびわれに注入または充填を行ってください。
    source: Model-written

  - id: slab_fatigue
    if:
      any:
        - {<zone>_pattern: {at_least: grid}}
        - {slab_crack_grade: {at_least: d}}
    then:
      advise:
        en: >-
          The slab cracking comes from wheel-load fatigue. Plan to strengthen or replace the worst
          panels.
        ja: 床版のひびわれは輪荷重による疲労が原因です。損傷の大きいパネルの補強または打換えを計画してください。
    source: Model-written

  - id: waterproof_deck
    if:
      any:
        - {<zone>_lime: {at_least: slight}}
        - {slab_leakage_grade: {at_least: c}}
    then:
      advise:
        en: Water is passing through the slab. Waterproof the deck before repairing from below.
        ja: 床版を水が通過しています。下面の補修に先立ち橋面防水を行ってください。
    source: Model-written

  - id: look_under_potholes
    if: {pavement_damage: potholes}
    then:
      advise:
        en: Lift the pavement at the potholes and see whether the top of the slab has crumbled.
        ja: 陥没箇所の舗装を撤去し、床版上面が土砂化していないか確認してください。
    source: Model-written

  - id: remove_loose_cover
    if:
      any:
        - {girder_delamination_grade: e}
        - {slab_delamination_grade: e}
    then:
      advise:
        en: Knock off hollow concrete before it falls on anyone, then patch it.
        ja: 第三者被害を防ぐため、うきを叩き落として断面修復を行ってください。
    source: Model-written

  - id: mend_drainage
    if: {drainage: {at_least: none}}
    then:
      advise:
        en: Lead the deck water clear of the girders with working drain pipes.
        ja: 排水管を整備し、橋面の水が主桁にかからないようにしてください。
    source: Model-written

  - id: survey_supports
    if:
      any:
        - {settlement: {at_least: slight}}
        - {bearing_condition: {at_least: impaired}}
    then:
      advise:
        en: Survey the levels of the supports, and examine the bearings and foundations, scour included.
        ja: 支点の高さを測量し、支承と基礎（洗掘を含む）を調査してください。
    source: Model-written

  - id: test_for_chloride
    if: {environment: salt, girder_damage: {weakest_below: 70}}
    then:
      advise:
        en: "Salt is a likely cause. Measure chloride at the bars: a patch over salty concrete soon fails."
        ja: 塩害の可能性があります。塩分が残ると再劣化するため、鉄筋位置の塩化物イオン量を測定してください。
    source: Model-written

  - id: check_load_rating
    if: {design_code: {at_least: "1939"}, heavy_vehicles: {at_least: some}}
    then:
      advise:
        en: Today's lorries are far heavier than the design vehicle. Check the load rating.
        ja: 現在の大型車は設計車両を大きく上回ります。耐荷力を照査してください。
    source: {en: "Japanese design codes, from secondary sources", ja: 国内の設計基準（二次資料による）}

  - id: inspect_half_joints
    if: {structure_form: gerber}
    then:
      advise:
        en: Half joints hide their damage and have no second load path. Inspect inside them.
        ja: ゲルバー部は損傷が見えにくく、代替の荷重経路もありません。内部まで点検してください。
    source: Model-written

  - id: watch_edge_girder
    if: {parapet: small, cross_beams: no}
    then:
      advise:
        en: Neither a parapet nor cross beams help the edge girders. Look at them with most care.
        ja: 高欄や横桁による補剛がないため、端桁を特に入念に点検してください。
    source: Model-written

  - id: plain_bearings_on_trunk_road
    if: {bearing_type: simple, road_type: trunk}
    then:
      advise:
        en: >-
          Plain supports wear and seize under trunk-road traffic. Look for cracks at the girder ends
          and seats.
        ja: 幹線道路の単純な支承は摩耗・固着しやすいため、桁端部と沓座のひびわれに注意してください。
    source: Model-written

  - id: unlike_the_surveyed_bridges
    if:
      any:
        - {section_shape: [i, box]}
        - {girder_span: {above: 25}}
        - {prestressed: yes}
    then:
      advise:
        en: >-
          These rules were written for short reinforced-concrete T-girders. Treat the scores of this
          bridge with more caution.
        ja: このルールは短支間のRC-T桁橋を対象としています。本橋の健全度は慎重に扱ってください。
    source: Model-written

  - id: shorter_than_statutory
    if: {bridge_length: {below: 2}}
    then:
      advise:
        en: At under 2 m, this is outside the statutory inspection, and its class is for reference only.
        ja: 橋長2m未満は法定点検の対象外のため、判定区分は参考値です。
    source: {en: "MLIT periodic inspection guidance (2019), scope", ja: 国土交通省 定期点検要領（2019）、適用範囲}
