# What raises a member's class. The severest class of any member is the bridge's.
# A goal's "weakest link" is the lowest peak that any table under it gives (scores.yaml).
#
#                                     II below   III below   IV below
#   girder, slab                         70          35         12
#   wall, abutment, pier, foundation     70          33         12
#   cross beam, bearing                  70          33          5
#   joint, railing, surfacing            70           8        never
#
# Damage that is read from remarks has further lines, in reported.yaml.
# Danger to people is named apart, in dangers.yaml.

rules:
  # Class IV

  - id: main_steel_broken
    fixed: yes
    if:
      member: [girder, slab, wall, abutment, pier, foundation]
      any: [{steel_crack: e}, {rupture: e}]
    then: {verdict: IV}
    because:
      en: Steel in a main member is cracked or broken.
      ja: 主要部材の鋼材に亀裂または破断があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: punched_through
    fixed: yes
    if: {member: [girder, slab], fallout: e}
    then: {verdict: IV}
    because:
      en: A block has dropped out of the deck.
      ja: 床版に抜け落ちが生じています。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: support_giving_way
    fixed: yes
    if:
      member: [wall, abutment, pier, foundation]
      all:
        - any: [{scour: e}, {movement: e}]
        - any: [{extent: widespread}, {growing: yes}]
    then: {verdict: IV}
    because:
      en: Severe scour or movement of a support is widespread or still growing.
      ja: 下部構造の著しい洗掘または沈下・移動・傾斜が、広範囲に及ぶか進行しています。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: main_member_critical
    fixed: yes
    if: {member: [girder, slab, wall, abutment, pier, foundation], overall_damage: {weakest_below: 12}}
    then: {verdict: IV}
    because:
      en: Damage to a main member threatens its function now.
      ja: 主要部材の損傷により、機能に支障が生じている可能性が著しく高い状態です。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: secondary_member_critical
    fixed: yes
    if: {member: [cross_beam, bearing], overall_damage: {weakest_below: 5}}
    then: {verdict: IV}
    because:
      en: Bearings or cross beams have broken throughout.
      ja: 支承または横桁が広範囲に破壊しています。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: severe_damage_growing
    fixed: yes
    if:
      member: [girder, slab, wall, abutment, pier, foundation, bearing]
      growing: yes
      overall_damage: {weakest_below: 17}
    then: {verdict: IV}
    because:
      en: Damage that is already close to failure is still growing.
      ja: 破壊に近い著しい損傷が、なお進行しています。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  # Class III

  - id: support_undermined
    if:
      member: [wall, abutment, pier, foundation]
      any: [{scour: e}, {movement: e}]
    then: {verdict: III}
    because:
      en: A support is badly scoured or has moved, and may not survive a flood or earthquake.
      ja: 下部構造に著しい洗掘または沈下・移動・傾斜があり、出水や地震で機能を失うおそれがあります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: section_lost
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
      any: [{spalling: e}, {corrosion: e}]
    then: {verdict: III}
    because:
      en: Bars or steel plates have lost section to rust.
      ja: 腐食により、鉄筋または鋼材の断面が減少しています。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: cracked_slab_leaking
    if: {member: [girder, slab], slab_cracking: {at_least: d}, leakage: {at_least: d}}
    then: {verdict: III}
    because:
      en: Water comes through advanced slab cracking, which hastens punching.
      ja: 進展した床版ひびわれから漏水しており、抜け落ちが早まるおそれがあります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: prestressed_member_cracked
    if:
      made_of: pc
      any: [{cracking: {at_least: d}}, {crack_size: large}]
    then: {verdict: III}
    because:
      en: A prestressed member has cracks that are wide or close for its kind.
      ja: PC部材としては幅が大きい、または密なひびわれがあります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: tendons_may_be_rusting
    if:
      made_of: pc
      member: [girder, slab]
      cracking: {above: a}
      leakage: e
    then: {verdict: III}
    because:
      en: Heavy lime or rust comes from a cracked prestressed member, so its tendons may be rusting.
      ja: ひびわれのあるPC部材から著しい遊離石灰や錆汁が生じており、PC鋼材の腐食が疑われます。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: deck_crack_very_wide
    if: {member: [girder, slab], crack_width: {at_least: 1}}
    then: {verdict: III}
    because:
      en: A crack in a girder or slab is 1 mm or wider.
      ja: 主桁または床版に幅1mm以上のひびわれがあります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: support_crack_very_wide
    if: {member: [cross_beam, wall, abutment, pier, foundation], crack_width: {at_least: 5}}
    then: {verdict: III}
    because:
      en: A crack is 5 mm or wider, so the member may have split.
      ja: 幅5mm以上のひびわれがあり、部材が分断されているおそれがあります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: deck_badly_damaged
    if: {member: [girder, slab], overall_damage: {weakest_below: 35}}
    then: {verdict: III}
    because:
      en: A member that carries the traffic has serious damage.
      ja: 活荷重を直接支える部材に重大な損傷があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: support_badly_damaged
    if:
      member: [cross_beam, wall, abutment, pier, foundation, bearing]
      overall_damage: {weakest_below: 33}  # learned from Nagano (1947 cases); was weakest_below 30
    then: {verdict: III}
    because:
      en: A member that supports the deck has serious damage.
      ja: 上部構造を支える部材に重大な損傷があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: marked_damage_growing
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing]
      growing: yes
      overall_damage: {weakest_below: 47}
    then: {verdict: III}
    because:
      en: Marked damage is growing, and may impair the member before the next inspection.
      ja: 顕著な損傷が進行しており、次回点検までに機能に支障が生じる可能性があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: fitting_broken
    if: {member: [joint, railing, surfacing], overall_damage: {weakest_below: 8}}
    then: {verdict: III}
    because:
      en: A joint, railing or road surface is broken in more than one place, and no longer does its work.
      ja: 伸縮装置、高欄または路面が複数箇所で破壊し、機能していません。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  # Class II

  - id: member_damaged
    if: {overall_damage: {weakest_below: 70}}
    then: {verdict: II}
    because:
      en: The member has damage that will grow if it is left.
      ja: 放置すると進行する損傷があります。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: damage_growing
    if: {damage_found: yes, growing: yes}
    then: {verdict: II}
    because:
      en: The damage has grown since the last inspection.
      ja: 前回の点検から損傷が進行しています。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}

  - id: prestressed_member_marked
    if:
      made_of: pc
      any: [{cracking: {above: a}}, {crack_width: {above: 0}}]
    then: {verdict: II}
    because:
      en: A prestressed member should not be cracked at all.
      ja: PC部材では本来ひびわれは生じません。
    source: {en: "Model-written, from the definitions of the statutory classes (MLIT, 2014)", ja: 法定の判定区分の定義（国土交通省、2014）をもとにAIモデルが作成}
