# What raises the class. The severest class that any rule raises is the verdict.
# A goal's "weakest link" is the lowest peak that any table under it gives.

rules:
  - id: girder_failing
    fixed: yes
    if: {girder_sag: failing}
    then:
      verdict: IV
    because: {en: A girder shows signs of failure., ja: 主桁に破壊の兆候があります。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: slab_punched_through
    fixed: yes
    if: {slab_fallout_grade: e}
    then:
      verdict: IV
    because: {en: A block has dropped out of the slab., ja: 床版に抜け落ちが生じています。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: shear_crack_open
    fixed: yes
    if: {shear_width: {at_least: 2}}
    then:
      verdict: IV
    because:
      en: A shear crack is so open that its faces can no longer interlock.
      ja: せん断ひびわれが大きく開き、骨材のかみ合わせを期待できません。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: girder_critical
    fixed: yes
    if: {girder_structural_damage: {weakest_below: 12}}
    then:
      verdict: IV
    because:
      en: Structural damage to a girder or its supports threatens its function now.
      ja: 主桁または支点の構造的損傷により、機能に支障が生じている可能性が著しく高い状態です。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: slab_critical
    fixed: yes
    if: {slab_structural_damage: {weakest_below: 12}}
    then:
      verdict: IV
    because:
      en: Part of the slab has failed or is about to.
      ja: 床版の一部が破壊している、またはその直前の状態です。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: shear_crack_wide
    if: {shear_width: {at_least: 0.4}}
    then:
      verdict: III
    because:
      en: A shear crack is 0.4 mm or wider, and shear failure gives little warning.
      ja: 幅0.4mm以上のせん断ひびわれがあります。せん断破壊は前兆が少なく危険です。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: crack_very_wide
    if:
      any:
        - {flexural_width: {at_least: 1}}
        - {corrosion_width: {at_least: 1}}
        - {bond_width: {at_least: 1}}
    then:
      verdict: III
    because: {en: A girder crack is 1 mm or wider., ja: 主桁に幅1mm以上のひびわれがあります。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: bars_corroding
    if:
      any:
        - {<crack>_rust: heavy}
        - {girder_spalling_grade: e}
        - {slab_spalling_grade: e}
    then:
      verdict: III
    because:
      en: Reinforcement is heavily rusted or has lost section.
      ja: 鉄筋に著しい腐食または断面の減少があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: slab_grid_leaking
    if:
      any:
        - {<zone>_pattern: {at_least: grid}, <zone>_lime: {at_least: slight}}
        - {slab_crack_grade: {at_least: d}, slab_leakage_grade: {at_least: d}}
    then:
      verdict: III
    because:
      en: Water comes through advanced slab cracking, which hastens punching.
      ja: 進展した床版ひびわれから漏水しており、抜け落ちが早まるおそれがあります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: cracking_far_advanced
    if:
      any:
        - {shear_extent: very_many}
        - {<zone>_pattern: fine_grid}
    then:
      verdict: III
    because:
      en: >-
        Cracking has reached its last stage: shear cracks all along a girder, or a fine grid in the
        slab.
      ja: 主桁全体のせん断ひびわれ、または床版の細かい格子状ひびわれがあり、末期の状態です。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: prestressed_girder_cracked
    if:
      any:
        - {prestressed: yes, girder_crack_grade: {at_least: d}}
        - {prestressed: yes, <crack>_width: {at_least: 0.2}}
    then:
      verdict: III
    because:
      en: A prestressed girder has a crack that is wide for its kind.
      ja: PC桁としては幅の大きいひびわれがあります。
    source: {en: "MLIT periodic inspection guidance (2019); limits unconfirmed against the original", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: abnormal_vibration
    if: {vibration: abnormal}
    then:
      verdict: III
    because: {en: The bridge knocks or moves visibly under traffic., ja: 通行時に異常な音や動きがあります。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: girder_badly_damaged
    if: {girder_damage: {weakest_below: 35}}
    then:
      verdict: III
    because:
      en: At least one finding on the girders or their supports is serious.
      ja: 主桁または支点に重大な所見があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: slab_badly_damaged
    if: {slab_damage: {weakest_below: 35}}
    then:
      verdict: III
    because: {en: At least one finding on the slab is serious., ja: 床版に重大な所見があります。}
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: girder_damaged
    if: {girder_damage: {weakest_below: 70}}
    then:
      verdict: II
    because:
      en: The girders or their supports have damage that will grow if it is left.
      ja: 主桁または支点に、放置すると進行する損傷があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: slab_damaged
    if: {slab_damage: {weakest_below: 70}}
    then:
      verdict: II
    because:
      en: The slab has damage that will grow if it is left.
      ja: 床版に、放置すると進行する損傷があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: prestressed_girder_marked
    if:
      any:
        - {prestressed: yes, girder_cracks: yes}
        - {prestressed: yes, girder_crack_grade: {at_least: b}}
        - {prestressed: yes, <crack>_width: {above: 0}}
        - {prestressed: yes, <crack>_extent: {at_least: few}}
    then:
      verdict: II
    because:
      en: A prestressed girder should not be cracked at all.
      ja: PC桁では本来ひびわれは生じません。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: protection_lost
    if:
      any:
        - {drainage: leaking}
        - {pavement_damage: potholes}
        - {girder_honeycomb: widespread}
        - {slab_honeycomb: widespread}
        - {vibration: large}
    then:
      verdict: II
    because:
      en: Water, impact or porous concrete is wearing the bridge faster than it should.
      ja: 水、衝撃、またはコンクリートの不良により劣化が早まる状態です。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}
