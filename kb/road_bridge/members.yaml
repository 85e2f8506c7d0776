# What every member has: its place, its material, and whether it is damaged.

for_each:
  component:  # as on MLIT's forms of 2024
    superstructure: {name: {en: superstructure, ja: 上部構造}, members: [girder, cross_beam, slab]}
    substructure: {name: {en: substructure, ja: 下部構造}, members: [wall, abutment, pier, foundation]}
    connection: {name: {en: bearings, ja: 上下部接続部}, members: [bearing]}
    joints: {name: {en: expansion joints, ja: 伸縮装置}, members: [joint]}
    other: {name: {en: other parts, ja: その他}, members: [railing, surfacing]}

  usual:  # what a member is made of, unless its own material is given
    rc:
      where:
        - {member: [abutment, pier, foundation]}
        - {member: [girder, cross_beam, slab, wall], material: rc}
        - {member: [slab, wall], material: steel, form: [girder, frame, arch, other]}
        - {member: wall, material: pc}
    pc:
      where:
        - {member: [girder, cross_beam, slab], material: pc}
    steel:
      where:
        - {member: [girder, cross_beam], material: steel}
        - {member: [slab, wall], material: steel, form: [slab, culvert]}
    other:  # every type of damage is then asked, for steel and for concrete
      where:
        - {member: [bearing, joint, railing, surfacing]}
        - {member: [girder, cross_beam, slab, wall], material: other}
        - {member: [girder, cross_beam, slab, wall], material: {known: no}}
        - {member: [slab, wall], material: steel, form: {known: no}}

facts:
  span:
    label: {en: Span, ja: 径間}
    aliases: [径間番号, span number, span no]
    ask: {en: "In which span is this member?", ja: この部材は第何径間にありますか？}
    help:
      en: Count from 1 at the start of the road. A pier belongs to the span before it.
      ja: 起点側から1、2、…と数えます。橋脚は起点側の径間に含めます。
    of: all
    part: members
    type: whole_number
    range: [1, 500]
    worse: higher

  spans_beyond:
    label: {en: Spans beyond this one, ja: 終点側に残る径間数}
    of: all
    part: members
    range: [-500, 500]
    formula: spans - span

  component:
    label: {en: Component, ja: 構成要素}
    of: all
    part: members
    ordered: false
    choices:
      <component>: {en: <component.name>, ja: <component.name>}

  damage:
    label: {en: Damage, ja: 損傷の有無}
    aliases: [損傷有無, 変状の有無, damaged]
    ask: {en: "Has this member any damage?", ja: この部材に損傷はありますか？}
    help:
      en: >-
        Answer no only if you inspected it at close range. For a buried foundation, no means that the
        ground around it is not scoured and that nothing above it has moved.
      ja: 近接目視で確認した場合のみ「いいえ」とします。土中の基礎は、周囲に洗掘がなく、躯体に沈下・移動・傾斜がなければ「いいえ」です。
    of: all
    part: members
    type: yes_no

  all_recorded:
    label: {en: All its damage is recorded, ja: 損傷をすべて記録済み}
    ask: {en: "Is that all the damage on this member?", ja: この部材の損傷は以上ですべてですか？}
    help:
      en: Yes gives grade a to every type of damage that has no grade yet.
      ja: 「はい」とすると、未入力の損傷の種類はすべてa（損傷なし）になります。
    of: all
    part: members
    optional: true  # a consultation has the checklist instead, which leaves "don't know" unknown
    type: yes_no
    worse: no

  extent:
    label: {en: Extent of the damage, ja: 損傷の範囲}
    aliases: [範囲, 損傷範囲, 広がり]
    ask: {en: "How far does the damage extend?", ja: 損傷はどの範囲に及んでいますか？}
    help:
      en: >-
        As a guide, local is under a tenth of the member, and widespread is over half. If its damages
        differ, give the widest that matters.
      ja: 目安として、部材の1割未満は「局部的」、半分を超えれば「広範囲」です。損傷ごとに異なる場合は、主な損傷のうち最も広いものを選びます。
    of: all
    part: members
    pictures: {local: extent_local.svg, partial: extent_partial.svg, widespread: extent_widespread.svg}
    choices:
      local: {en: Local, ja: 局部的}
      partial: {en: Partial, ja: 部分的}
      widespread: {en: Widespread, ja: 広範囲}
    keywords:
      local: [local, localised, localized, isolated, 局部, 局所]
      partial: [partial, partly, 部分, 一部]
      widespread: [widespread, extensive, throughout, 広範, 全体, 全面]
    source: Model-written

  growing:
    label: {en: Grown since the last inspection, ja: 前回点検からの進行}
    aliases: [進行, 進行性, 進行の有無, 損傷の進行, grown]
    ask: {en: "Has the damage grown since the last inspection?", ja: 前回の点検から損傷は進行していますか？}
    help:
      en: Compare it with the last photographs and sketches. At a first inspection, leave it unknown.
      ja: 前回の写真や損傷図と比べます。初回点検では「不明」とします。
    of: all
    part: members
    type: yes_no

  damage_found:
    label: {en: A grade is worse than a, ja: a以外の損傷程度の有無}
    of: all
    part: members
    type: yes_no

  grades_missing:
    label: {en: A type of damage has no grade, ja: 未評価の損傷の種類の有無}
    of: all
    part: members
    type: yes_no

rules:
  - id: only_span
    if: {spans: 1}
    then:
      set: {span: 1}
    because: {en: The bridge has one span., ja: 単径間の橋です。}
    source: Model-written

  - id: span_beyond_the_bridge
    if: {spans_beyond: {below: 0}}
    then:
      contradiction:
        en: The member's span is beyond the number of spans. Correct one of the two.
        ja: 部材の径間番号が径間数を超えています。どちらかを修正してください。
    source: Model-written

  - id: part_of_<component>
    if: {member: <component.members>}
    then:
      set: {component: <component>}
    source: {en: "MLIT, forms 1 to 3 of March 2024", ja: 国土交通省、様式1〜3（2024年3月）}

  - id: given_as_<usual>
    if: {member_material: <usual>}
    then:
      set: {made_of: <usual>}
    source: Model-written

  - id: usually_<usual>
    if: {member_material: {known: no}, any: <usual.where>}
    then:
      set: {made_of: <usual>}
    because:
      en: This is usual for such a member in such a bridge.
      ja: この橋種・形式の部材で一般的な材料です。
    source: Model-written

  - id: no_damage
    if: {damage: no}
    then:
      set: {<damage_type>: a}
    because:
      en: The member was inspected, and has no damage.
      ja: 点検の結果、この部材に損傷はありません。
    source: Model-written

  - id: no_further_damage
    if: {all_recorded: yes}
    then:
      set: {<damage_type>: a}
    because:
      en: All the member's damage is recorded, so it has none of any other type.
      ja: 損傷はすべて記録済みのため、その他の種類の損傷はありません。
    source: Model-written

  - id: damage_is_graded
    if:
      any:
        - {<damage_type>: {above: a}}
        - {crack_width: {above: 0}}
        - {unnamed_damage: {above: none}}
    then:
      set: {damage_found: yes}
    source: Model-written

  - id: grade_is_missing
    if:
      any:
        - {<damage_type>: {known: no}, member: <damage_type.asked_of>, made_of: <damage_type.materials>}
    then:
      set: {grades_missing: yes}
    source: Model-written

  - id: ask_for_<damage_type>
    if:
      member: <damage_type.asked_of>
      made_of: <damage_type.materials>
      any: [{damage: yes}, {damage_found: yes}]
    then:
      ask: [<damage_type>]
    because:
      en: The member is damaged, and this type of damage can occur in it.
      ja: 損傷のある部材で、この種類の損傷が生じる可能性があります。
    source: {en: "Model-written, after MLIT's periodic inspection guidance (2019) [unconfirmed]", ja: AIモデルが作成。参考：国土交通省 定期点検要領（2019）（原典未確認）}

  - id: describe_the_damage
    if: {any: [{damage: yes}, {damage_found: yes}]}
    then:
      ask: [extent, growing]
    because:
      en: A grade says how bad the worst place is. Extent and growth say what that means for the member.
      ja: 損傷程度は最も悪い箇所の状態です。部材への影響は、範囲と進行の有無で決まります。
    source: Model-written

  - id: damage_on_a_sound_member
    if:
      damage: no
      any: [{damage_found: yes}, {growing: yes}, {extent: {at_least: partial}}]
    then:
      contradiction:
        en: The member is said to have no damage, but damage is recorded. The worse reading counts.
        ja: 損傷なしと入力されていますが、損傷の記録があります。悪い方を採用します。
    source: Model-written

  - id: damage_of_no_type
    if: {damage: yes, damage_found: {known: no}, grades_missing: {known: no}}
    then:
      contradiction:
        en: The member is said to be damaged, but every grade is a. Say which damage it has.
        ja: 損傷ありと入力されていますが、損傷程度はすべてaです。損傷の種類を入力してください。
    source: Model-written
