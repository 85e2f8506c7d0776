# Danger to people, named apart from the structure's own safety. It never changes the class:
# a loose piece the size of a hand costs a bridge nothing, and can kill someone under it.

summaries:
  dangers:
    label: {en: Danger to people, ja: 第三者・道路利用者への危険}
    note:
      en: This stands apart from the class. Act on it whatever the class is.
      ja: 健全性の区分とは別の判断です。区分にかかわらず対応してください。
    facts: [danger_beneath, danger_to_users]

facts:
  loose_pieces:
    label: {en: Pieces may fall, ja: 落下のおそれのある部分の有無}
    of: all
    part: members
    type: yes_no

  danger_beneath:
    label: {en: Danger to people beneath, ja: 第三者被害のおそれ}
    of: all
    part: members
    choices: &danger
      none: {en: None found, ja: 認められない}
      possible: {en: Possible, ja: 可能性あり}
      likely: {en: Likely, ja: おそれが大きい}

  danger_to_users:
    label: {en: Danger to road users, ja: 道路利用者への危険}
    of: all
    part: members
    choices: *danger

rules:
  - id: no_danger_found
    if: {any: [{damage: {known: yes}}, {damage_found: yes}, {grades_missing: {known: no}}]}
    then:
      set: {danger_beneath: none, danger_to_users: none}
    because:
      en: There is no danger unless a finding shows one.
      ja: 該当する所見がなければ、危険は認められません。
    source: Model-written

  - id: pieces_may_fall
    if:
      member: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing]
      any:
        - {delamination: e}
        - {spalling: {at_least: c}}
        - {fallout: e}
        - {slab_cracking: e}
        - {loose_bolts: {at_least: c}}
        - {rupture: e}
        - {corrosion: e}
        - {repair_damage: {at_least: d}}
        - {anchorage: e}
        - {girder_delamination_grade: e}
        - {girder_spalling_grade: {at_least: c}}
        - {slab_delamination_grade: e}
        - {slab_spalling_grade: {at_least: c}}
        - {slab_fallout_grade: e}
        - {flexural_spalling: {at_least: slight}}
        - {shear_spalling: {at_least: slight}}
        - {corrosion_spalling: {at_least: slight}}
        - {bond_spalling: {at_least: slight}}
        - {haunch_spalling: {at_least: slight}}
        - {support_spalling: {at_least: slight}}
        - {centre_spalling: {at_least: slight}}
    then:
      set: {loose_pieces: yes}
    because:
      en: Concrete or steel is loose, or has begun to fall.
      ja: コンクリートや鋼材にうき・ゆるみがある、または既に落下が始まっています。
    source: Model-written

  - id: falling_on_people
    if: {loose_pieces: yes, beneath: {at_least: footpath}}
    then:
      set: {danger_beneath: likely}
      advise:
        en: Keep people from under the loose parts now. Then knock them off or net them, and tap the rest.
        ja: 直ちに直下への立入りを規制してください。そのうえで叩き落としや落下防止ネットの設置を行い、周囲も打音で確かめてください。
    because:
      en: Pieces may fall where people or vehicles pass.
      ja: 人や車両が通る場所に、コンクリート片などが落下するおそれがあります。
    source: Model-written

  - id: falling_on_unknown_ground
    if: {loose_pieces: yes, beneath: {known: no}}
    then:
      set: {danger_beneath: possible}
      advise:
        en: Pieces may fall. Find out whether anyone passes under the bridge.
        ja: コンクリート片などが落下するおそれがあります。桁下の利用状況を確認してください。
    because:
      en: Pieces may fall, and what lies beneath is not known.
      ja: 落下のおそれがあり、桁下の利用状況が不明です。
    source: Model-written

  - id: railing_broken
    if:
      member: railing
      any: [{rupture: e}, {steel_crack: e}, {deformation: e}, {corrosion: e}, {loose_bolts: e}, {movement: e}]
    then:
      set: {danger_to_users: likely}
      advise:
        en: Fence off the broken railing now, and mend or replace it.
        ja: 破損した高欄・防護柵を直ちに仮設柵で防護し、補修または取替えを行ってください。
    because:
      en: The railing may not hold a vehicle or a person.
      ja: 高欄・防護柵が車両や歩行者の転落を防げないおそれがあります。
    source: Model-written

  - id: railing_weakened
    if:
      member: railing
      any:
        - {deformation: {at_least: c}}
        - {corrosion: {at_least: d}}
        - {loose_bolts: {at_least: c}}
        - {spalling: e}
        - {cracking: e}
    then:
      set: {danger_to_users: possible}
    because:
      en: The railing is bent, loose or wasted, and may be weaker than it should be.
      ja: 高欄・防護柵に変形、ゆるみ、断面欠損があり、強度が不足している可能性があります。
    source: Model-written

  - id: step_or_hole
    if:
      any:
        - {unevenness: e}
        - {member: [girder, slab, surfacing], fallout: e}
        - {slab_fallout_grade: e}
        - {member: [joint, surfacing], any: [{rupture: e}, {deformation: e}, {loose_bolts: e}, {steel_crack: e}]}
    then:
      set: {danger_to_users: likely}
      advise:
        en: Mark the step, hole or broken joint now, and cover or patch it before it throws a cyclist or a vehicle.
        ja: 段差、穴、伸縮装置の破損箇所を直ちに明示し、転倒や事故の前に敷鉄板やパッチングで応急措置を行ってください。
    because:
      en: The road has a step, a hole or a broken joint.
      ja: 路面に段差、穴、または伸縮装置の破損があります。
    source: Model-written

  - id: road_breaking_up
    if:
      any:
        - {pavement: e}
        - {pavement_damage: potholes}
        - {pavement_flatness: rough}
        - {member: joint, any: [{joint_gap: e}, {loose_bolts: c}, {noise: e}]}
        - {member: [joint, surfacing], movement: e}
    then:
      set: {danger_to_users: possible}
    because:
      en: The pavement is breaking up or sinking, or a joint is loose or out of place.
      ja: 舗装の破損・沈下、または伸縮装置のゆるみや遊間の異常があります。
    source: Model-written
