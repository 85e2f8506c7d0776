# A draft of the A to C that MLIT's forms of March 2024 ask for. Each member gets the worst letter
# that any rule sets, and each component and the bridge get the worst of their members.
# A is reported only when the verdict is full and the design that it rests on is known.

summaries:
  ratings:
    label: {en: "Draft ratings, A to C", ja: 技術的な評価（A〜C）の案}
    note:
      en: >-
        A draft for the engineer, from model-written rules and no structural calculation. It
        estimates what each situation could do before the next inspection. Design counts as well as
        damage, and A is never proposed on what is unknown.
      ja: 技術者が判断するための案です。AIモデルが作成したルールによるもので、構造計算は行っていません。次回点検までに各状況で生じ得る状態を、損傷と設計の両面から推定します。不明な点がある場合はAとしません。
    facts: [<situation>_rating]

for_each:
  situation:
    live_load: {name: {en: live-load, ja: 活荷重}}
    earthquake: {name: {en: earthquake, ja: 地震}}
    flood: {name: {en: flood, ja: 豪雨・出水}}
  # The kinds and zones of rc_bridge's detailed findings
  crack_kind: [flexural, shear, corrosion, bond]
  slab_zone: [haunch, support, centre]

facts:
  <situation>_rating:
    label: {en: <situation.name> rating, ja: <situation.name>に対する評価}
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing, joint]
    choices:
      A: {en: "A: damage is unlikely", ja: A：何らかの変状が生じる可能性は低い}
      B: {en: "B: damage is possible, but not a fatal state", ja: B：致命的ではないが何らかの変状が生じる可能性がある}
      C: {en: "C: a fatal state is possible", ja: C：致命的な状態となる可能性がある}
    source: {en: "MLIT forms of March 2024; the meanings of the letters are unconfirmed against the original", ja: 国土交通省の様式（2024年3月）。記号の意味は原典未確認}

rules:
  # A, unless a later rule sets worse

  - id: live_load_assessed
    if:
      grades_missing: {known: no}
      any:
        - {member: [abutment, pier, foundation, bearing, joint]}
        - {design_code: {at_most: "1973"}}
        - {design_code: {known: yes}, heavy_vehicles: {known: yes}}
    then: {set: {live_load_rating: A}}
    because:
      en: The member was inspected, and enough is known of its design load and traffic.
      ja: 部材は点検済みで、設計荷重と交通の状況が把握されています。
    source: Model-written

  - id: earthquake_assessed
    if:
      grades_missing: {known: no}
      seismic_era: {known: yes}
      any:
        - {member: [girder, cross_beam, slab, wall, foundation, bearing, joint]}
        - {support_construction: {known: yes}}
    then: {set: {earthquake_rating: A}}
    because:
      en: The member was inspected, and its seismic design is known.
      ja: 部材は点検済みで、耐震設計の水準が把握されています。
    source: Model-written

  - id: flood_assessed
    if:
      grades_missing: {known: no}
      any:
        - {river: no}
        - {member: [wall, joint], river: yes}
        - {member: [girder, cross_beam, slab, bearing], flood_clearance: {known: yes}}
        - {support_construction: {known: yes}, river: yes}
        - {foundation_type: {known: yes}, river: yes}
    then: {set: {flood_rating: A}}
    because:
      en: The member was inspected, and it is known how floods can reach it.
      ja: 部材は点検済みで、出水の影響の受け方が把握されています。
    source: Model-written

  # Design

  - id: designed_for_lighter_lorries
    if:
      member: [girder, cross_beam, slab, wall]
      any:
        - {design_code: {at_least: "1939"}}
        - {design_code: {at_least: "1956"}, heavy_vehicles: many}
        - {bridge_class: {at_least: second}, design_code: {at_least: "1973"}, heavy_vehicles: {at_least: some}}
    then: {set: {live_load_rating: B}}
    because:
      en: It was designed for lighter vehicles than now cross it.
      ja: 現在通行する車両より軽い設計荷重で設計されています。
    source: Model-written

  - id: designed_before_kobe
    if: {member: [pier, bearing], seismic_era: {at_least: "1980"}}
    then: {set: {earthquake_rating: B}}
    because:
      en: >-
        Piers and bearings before the code of 1996 were not designed for a near, strong earthquake.
      ja: 平成8年より前の基準の橋脚と支承は、内陸直下型の強い地震を想定していません。
    source: Model-written

  - id: support_of_early_code
    if: {member: [abutment, foundation], seismic_era: earlier}
    then: {set: {earthquake_rating: B}}
    because:
      en: >-
        It was designed before 1980, for small seismic forces and with little regard to
        liquefaction.
      ja: 昭和55年より前の設計で、想定地震力が小さく、液状化も十分に考慮されていません。
    source: Model-written

  - id: brittle_pier
    if:
      member: pier
      any:
        - {seismic_era: earlier}
        - {support_construction: {at_least: plain}}
    then: {set: {earthquake_rating: C}}
    because:
      en: >-
        A pier of before 1980 with no known retrofit, or one of plain concrete, masonry or bare
        piles, can fail suddenly.
      ja: 補強の記録がない昭和55年より前の橋脚や、無筋・石積・パイルベントの橋脚は、脆性的に破壊するおそれがあります。
    source: Model-written

  - id: unreinforced_support
    if: {support_construction: {at_least: plain}}
    then: {set: {earthquake_rating: B}}
    because:
      en: >-
        Plain concrete, masonry and bare piles can crack or shift in an earthquake, even when
        undamaged.
      ja: 無筋コンクリート、石積、パイルベントは、損傷がなくても地震でひびわれやずれが生じ得ます。
    source: Model-written

  - id: half_joints_can_unseat
    if: {member: girder, structure_form: gerber}
    then: {set: {live_load_rating: B, earthquake_rating: B}}
    because:
      en: A half joint has a short seat and no second load path.
      ja: ゲルバー部は桁かかりが短く、代替の荷重経路がありません。
    source: Model-written

  - id: study_finds_seismic_risk
    if:
      member: [pier, bearing]
      any:
        - {seismic_limit_passed: yes}
        - {seismic_severe_probability: {at_least: 0.1}}
    then: {set: {earthquake_rating: C}}
    because:
      en: The seismic study finds that severe damage is possible.
      ja: 耐震評価の結果、大被害となる可能性があります。
    source: Model-written

  - id: open_to_undermining
    if:
      river: yes
      any:
        - {foundation_type: spread}
        - {support_construction: {at_least: masonry}}
    then: {set: {flood_rating: B}}
    because:
      en: A flood can undermine a shallow footing or bare piles, and draw the fill out of masonry.
      ja: 浅い直接基礎やパイルベントは洗掘されやすく、石積は背面土が吸い出されるおそれがあります。
    source: Model-written

  - id: floods_near_deck
    if: {member: [girder, cross_beam, slab, bearing], flood_clearance: {at_least: slight}}
    then: {set: {flood_rating: B}}
    because:
      en: Floods or driftwood can strike the deck.
      ja: 洪水や流木が桁に当たるおそれがあります。
    source: Model-written

  - id: floods_reach_deck
    if: {member: [girder, slab, bearing], flood_clearance: none}
    then: {set: {flood_rating: C}}
    because:
      en: Floods reach the deck, and could carry it off.
      ja: 洪水が桁に達し、上部構造が流失するおそれがあります。
    source: Model-written

  # Damage

  - id: member_weakened
    if:
      any:
        - {cracking: {at_least: d}}
        - {crack_size: large}
        - {crack_size: {at_least: medium}, growing: yes}
        - {made_of: pc, member: [girder, slab], cracking: {at_least: c}}
        - {cracking: {at_least: c}, growing: yes}
        - {slab_cracking: {at_least: d}}
        - {spalling: {at_least: d}}
        - {leakage: e}
        - {delamination: e, extent: widespread}
        - {fallout: e}
        - {corrosion: {at_least: d}}
        - {corrosion: {at_least: c}, extent: {at_least: partial}, growing: yes}
        - {leakage: {at_least: d}, extent: {at_least: partial}, growing: yes}
        - {severity: {at_least: marked}}
        - {steel_crack: {at_least: c}}
        - {loose_bolts: {at_least: c}}
        - {rupture: e}
        - {anchorage: {at_least: c}}
        - {repair_damage: {at_least: d}}
        - {pavement: e}
        - {deformation: e}
        - {deflection: e}
        - {noise: e}
        - {movement: e}
        - {bearing_function: e}
        - {other: e}
    then: {set: {live_load_rating: B, earthquake_rating: B}}
    because:
      en: Its damage can grow under heavy loads or shaking.
      ja: 大きな荷重や地震動により、損傷が進展する可能性があります。
    source: Model-written

  - id: details_show_weakening
    if:
      any:
        - {<crack_kind>_width: {at_least: 0.3}}
        - {<crack_kind>_extent: {at_least: many}}
        - {<crack_kind>_rust: heavy}
        - {<crack_kind>_lime: heavy}
        - {<crack_kind>_spalling: heavy}
        - {prestressed: yes, <crack_kind>_width: {at_least: 0.1}}
        - {<slab_zone>_pattern: {at_least: grid}}
        - {<slab_zone>_width: {above: 0.1}}
        - {<slab_zone>_lime: {at_least: slight}}
        - {<slab_zone>_spalling: heavy}
        - {other_cracks: severe}
        - {girder_crack_grade: {at_least: d}}
        - {girder_spalling_grade: {at_least: d}}
        - {girder_leakage_grade: e}
        - {girder_sag: {at_least: visible}}
        - {slab_crack_grade: {at_least: d}}
        - {slab_spalling_grade: {at_least: d}}
        - {slab_leakage_grade: e}
        - {safety_index: {below: 2.5}}
        - {stiffness_loss: {at_least: 35}}
        - {concrete_strength: {below: 18}}
    then: {set: {live_load_rating: B, earthquake_rating: B}}
    because:
      en: The detailed findings or tests show damage that can grow under load.
      ja: 詳細な所見または試験結果に、荷重で進展し得る損傷があります。
    source: Model-written

  - id: member_could_fail_under_load
    if:
      member: [girder, slab, wall, abutment, pier, foundation]
      any:
        - {rupture: e}
        - {steel_crack: e}
        - {fallout: e}
        - {deflection: e}
        - {corrosion: e}
        - {anchorage: e}
        - {slab_cracking: e}
        - {spalling: e, extent: widespread}
        - {cracking: e, extent: widespread}
        - {cracking: e, growing: yes}
        - {spalling: e, growing: yes}
        - {movement: e, extent: widespread}
        - {movement: e, growing: yes}
    then: {set: {live_load_rating: C, earthquake_rating: C}}
    because:
      en: A main member has lost so much that a heavy load or shaking could break it.
      ja: 主要部材の損傷が著しく、大きな荷重や地震動で破壊するおそれがあります。
    source: Model-written

  - id: details_show_failure
    if:
      any:
        - {girder_sag: failing}
        - {shear_width: {at_least: 1}}
        - {<crack_kind>_extent: {at_least: many}, <crack_kind>_width: {at_least: 1}}
        - {<slab_zone>_pattern: {at_least: grid}, <slab_zone>_spalling: heavy}
        - {<slab_zone>_pattern: fine_grid}
        - {slab_crack_grade: e}
        - {slab_fallout_grade: e}
        - {safety_index: {below: 2.08}}
    then: {set: {live_load_rating: C}}
    because:
      en: The detailed findings or tests show that a heavy load could break it.
      ja: 詳細な所見または試験結果から、大きな荷重で破壊するおそれがあります。
    source: Model-written

  - id: load_path_could_give_way
    if:
      any:
        - {member: [pier, foundation], spalling: e}
        - {member: [pier, foundation], cracking: e}
        - {member: [wall, abutment, pier, foundation, bearing], movement: e}
        - {member: [cross_beam, bearing], rupture: e}
        - {member: [cross_beam, bearing], steel_crack: e}
        - {member: cross_beam, fallout: e, extent: {at_least: partial}}
        - {member: bearing, growing: yes, extent: widespread, any: [{corrosion: e}, {spalling: e}, {anchorage: e}]}
        - {bearing_function: e, growing: yes}
        - {bearing_condition: failed}
        - {settlement: severe}
        - {member: bearing, loose_bolts: e}
        - {member: bearing, bearing_function: e, corrosion: e}
    then: {set: {earthquake_rating: C}}
    because:
      en: >-
        A damaged support, bearing or cross beam could give way in an earthquake, and drop the deck.
      ja: 損傷した下部構造、支承、横桁が地震で破壊し、上部構造が落下するおそれがあります。
    source: Model-written

  - id: gap_or_step_at_joint
    if:
      any:
        - {joint_gap: e}
        - {unevenness: e}
    then: {set: {live_load_rating: B, earthquake_rating: B}}
    because:
      en: A closed gap or a step brings impact from wheels and from shaking.
      ja: 遊間の異常や段差により、輪荷重や地震による衝撃が生じます。
    source: Model-written

  - id: support_open_to_water
    if:
      member: [wall, abutment, pier, foundation]
      river: yes
      any:
        - {cracking: e}
        - {spalling: e}
        - {deformation: {at_least: c}}
        - {movement: e}
    then: {set: {flood_rating: B}}
    because:
      en: A flood can widen the damage of a support that stands in it.
      ja: 流水を受ける下部構造の損傷が、出水で拡大する可能性があります。
    source: Model-written

  - id: scour_has_begun
    if: {scour: {at_least: c}}
    then: {set: {earthquake_rating: B, flood_rating: B}}
    because:
      en: Scour has begun, and takes away the ground that holds the support.
      ja: 洗掘が生じており、下部構造を支える地盤が失われつつあります。
    source: Model-written

  - id: scour_is_deep
    if: {scour: e}
    then: {set: {live_load_rating: B, earthquake_rating: C, flood_rating: C}}
    because:
      en: A badly scoured support can tip in the next flood or earthquake.
      ja: 著しく洗掘された下部構造は、次の出水や地震で傾斜・転倒するおそれがあります。
    source: Model-written

  - id: support_is_being_undermined
    if:
      any:
        - {scour: {at_least: c}, growing: yes}
        - {scour: {at_least: c}, foundation_type: spread}
        - {scour: {at_least: c}, movement: e}
        - {member: [wall, abutment, pier, foundation], movement: e, river: yes}
    then: {set: {flood_rating: C}}
    because:
      en: Scour is growing or is at a shallow footing, or a support in the river has moved.
      ja: 洗掘が進行中または浅い直接基礎に生じているか、流水中の下部構造が変位しています。
    source: Model-written

  - id: undermined_support_has_moved
    if: {scour: {at_least: c}, movement: e}
    then: {set: {live_load_rating: C}}
    because:
      en: An undermined support that has moved can sink under traffic.
      ja: 洗掘により変位した下部構造は、交通荷重で沈下するおそれがあります。
    source: Model-written
