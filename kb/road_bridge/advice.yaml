# What to do about a member now, the most urgent first. Remedies follow from the causes.

rules:
  - id: close_or_restrict
    if:
      any:
        - {member: [girder, slab, wall, abutment, pier, foundation], overall_damage: {weakest_below: 12}}
        - {member: [cross_beam, bearing], overall_damage: {weakest_below: 5}}
        - {member: [wall, abutment, pier, foundation], growing: yes, any: [{scour: e}, {movement: e}]}
        - member: [girder, slab, wall, abutment, pier, foundation, bearing]
          growing: yes
          overall_damage: {weakest_below: 17}
    then:
      advise:
        en: Close the bridge or restrict its traffic now, and have an engineer examine it today.
        ja: 直ちに通行止めまたは通行規制を行い、当日中に技術者の確認を受けてください。
    source: Model-written

  - id: watch_in_floods
    if: {scour: e}
    then:
      advise:
        en: Until the foundation is protected, close the bridge in floods, and probe the bed before it opens again.
        ja: 洗掘対策を行うまでは出水時に通行止めとし、河床を確認してから開放してください。
    source: Model-written

  - id: survey_movement
    if: {member: [girder, slab, wall, abutment, pier, foundation, bearing], any: [{movement: e}, {deflection: e}]}
    then:
      advise:
        en: Survey its level and tilt now, and again within months, to learn whether it is still moving.
        ja: 高さと傾きを測量し、数か月以内に再測して、進行の有無を確かめてください。
    source: Model-written

  - id: test_steel_cracks
    if: {member: [girder, cross_beam, slab, wall, abutment, pier, bearing], steel_crack: {at_least: c}}
    then:
      advise:
        en: Strip the paint, find the ends of the crack by magnetic-particle testing, and examine every like detail.
        ja: 塗膜を除去して磁粉探傷試験で亀裂の範囲を確かめ、同じ構造の箇所もすべて調べてください。
    source: Model-written

  - id: measure_the_plates
    if: {member: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing], corrosion: {at_least: d}}
    then:
      advise:
        en: Remove the rust and measure the steel that is left. Add plates or replace it where too little remains.
        ja: 錆を除去して残存板厚を測定し、不足する箇所は当て板補強または取替えを行ってください。
    source: Model-written

  - id: measure_the_bars
    if: {member: [girder, cross_beam, slab, wall, abutment, pier, foundation], spalling: e}
    then:
      advise:
        en: Measure the exposed bars, clean or supplement them, and restore the section.
        ja: 露出した鉄筋の径を測定し、防錆処理や鉄筋の追加と断面修復を行ってください。
    source: Model-written

  - id: examine_tendons
    if:
      any:
        - {anchorage: {at_least: c}}
        - {made_of: pc, cracking: {at_least: d}}
        - {made_of: pc, leakage: e}
    then:
      advise:
        en: Examine the tendons and their grout. They can rust and break with little sign outside.
        ja: PC鋼材とグラウトの充填状況を調査してください。外観にほとんど現れないまま腐食・破断することがあります。
    source: Model-written

  - id: restore_bearings
    if: {bearing_function: e}
    then:
      advise:
        en: Free or replace the bearing. If it may drop, put packing under the girder first.
        ja: 支承の機能回復または取替えを行ってください。沈下のおそれがあれば、先に仮受け材を設置してください。
    source: Model-written

  - id: repaint
    if: {any: [{coating: {at_least: d}}, {corrosion: [b, c]}]}
    then:
      advise:
        en: Clean and repaint the steel before it loses section.
        ja: 板厚が減少する前に、素地調整と塗替えを行ってください。
    source: Model-written

  - id: look_under_the_pavement
    if: {pavement: e}
    then:
      advise:
        en: Lift the broken pavement and see whether the top of the slab has crumbled.
        ja: 破損箇所の舗装を撤去し、床版上面が土砂化していないか確認してください。
    source: Model-written

  - id: clear_the_soil
    if: {debris: e}
    then:
      advise:
        en: Clear the soil away as routine upkeep, and look at what it hid.
        ja: 維持作業で土砂を撤去し、隠れていた部分を確認してください。
    source: Model-written

  - id: judge_other_damage
    if: {other: e}
    then:
      advise:
        en: These rules cannot judge damage of the type "other". Show it to an engineer, since it may be worse than class II.
        ja: 「その他」の損傷はこのルールでは評価できません。Ⅱより悪い場合もあるため、技術者に確認してください。
    source: Model-written
