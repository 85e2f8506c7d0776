# A crack in concrete may be given by its width and spacing, which together give its grade.

for_each:
  crack_class:
    small: {apart: b, close: c, rc_from: {above: 0}, pc_from: {above: 0}}
    medium: {apart: c, close: d, rc_from: {at_least: 0.2}, pc_from: {at_least: 0.1}}
    large: {apart: d, close: e, rc_from: {at_least: 0.3}, pc_from: {at_least: 0.2}}

facts:
  crack_width:
    label: {en: Widest crack, ja: 最大ひびわれ幅}
    aliases: [ひびわれ幅, ひび割れ幅, 最大ひび割れ幅, crack width]
    ask: {en: "How wide is the widest crack in the concrete?", ja: コンクリートの最大ひびわれ幅はいくらですか？}
    help:
      en: Hold a crack gauge across it. Give 0 if there is none, or a range such as 0.2-0.4 if you cannot reach it.
      ja: クラックスケールを直角に当てて測ります。ひびわれがなければ0、届かない場合は 0.2-0.4 のように範囲で入力します。
    of: all
    part: members
    picture: crack_gauge.svg
    unit: mm
    range: [0, 200]
    worse: higher

  crack_spacing:
    label: {en: Least spacing of the cracks, ja: 最小ひびわれ間隔}
    aliases: [ひびわれ間隔, ひび割れ間隔, 最小ひび割れ間隔, crack spacing]
    ask: {en: "How far apart are the closest cracks?", ja: 最小ひびわれ間隔はいくらですか？}
    help:
      en: Under 0.5 m is close. For a single crack, give 1 m.
      ja: 0.5m未満を「間隔が小さい」とします。ひびわれが1本のみの場合は1mと入力します。
    of: all
    part: members
    picture: crack_spacing.svg
    unit: m
    range: [0, 20]
    worse: lower

  crack_size:
    label: {en: Class of crack width, ja: ひびわれ幅の区分}
    of: all
    part: members
    choices:
      small: {en: Small, ja: 小}
      medium: {en: Medium, ja: 中}
      large: {en: Large, ja: 大}

rules:
  - id: ask_for_crack_width
    if:
      any:
        - {cracking: {above: a}}
        - {crack_width: {known: yes}}
        - {cracking: {known: no}, damage: yes, made_of: [rc, pc]}
    then:
      ask: [crack_width]
    because:
      en: Width and spacing give the grade of cracking, and a very wide crack matters in itself.
      ja: 幅と間隔からひびわれの損傷程度が決まります。特に幅の大きいひびわれは、それだけで重要です。
    source: Model-written

  - id: ask_for_crack_spacing
    if: {crack_width: {above: 0}}
    then:
      ask: [crack_spacing]
    because:
      en: Close cracks are one grade worse.
      ja: 間隔が小さいと損傷程度が1段階悪くなります。
    source: {en: "MLIT periodic inspection guidance (2019) [secondary]", ja: 国土交通省 定期点検要領（2019）（二次資料による）}

  - id: no_crack_to_measure
    if: {crack_width: 0}
    then:
      set: {cracking: a}
    because: {en: A width of 0 means no crack., ja: 幅0はひびわれがないことを表します。}
    source: Model-written

  - id: <crack_class>_crack
    if:
      any:
        - {crack_width: <crack_class.rc_from>}
        - {crack_width: <crack_class.pc_from>, made_of: pc}
    then:
      set: {crack_size: <crack_class>}
    because:
      en: A crack is medium from 0.2 mm and large from 0.3 mm; in prestressed concrete, from 0.1 and 0.2 mm.
      ja: ひびわれ幅は、RCでは0.2mm以上が中、0.3mm以上が大、PCでは0.1mm以上が中、0.2mm以上が大です。
    source: {en: "MLIT periodic inspection guidance (2019); the limits are [unconfirmed]", ja: 国土交通省 定期点検要領（2019）。境界値は原典未確認}

  - id: <crack_class>_cracks_apart
    if: {crack_size: <crack_class>, crack_spacing: {at_least: 0.5}}
    then:
      set: {cracking: <crack_class.apart>}
    because:
      en: Cracks that are 0.5 m or more apart are graded by their width.
      ja: 間隔が0.5m以上のひびわれは、幅により評価します。
    source: {en: "MLIT periodic inspection guidance (2019) [secondary]", ja: 国土交通省 定期点検要領（2019）（二次資料による）}

  - id: <crack_class>_cracks_close
    if: {crack_size: <crack_class>, crack_spacing: {below: 0.5}}
    then:
      set: {cracking: <crack_class.close>}
    because:
      en: Cracks under 0.5 m apart are one grade worse than their width alone.
      ja: 間隔が0.5m未満のひびわれは、幅による評価より1段階悪くなります。
    source: {en: "MLIT periodic inspection guidance (2019) [secondary]", ja: 国土交通省 定期点検要領（2019）（二次資料による）}
