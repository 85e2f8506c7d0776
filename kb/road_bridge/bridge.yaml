# The bridge as a whole. Its year, age, site and traffic come from rc_bridge.

for_each:
  exposure_fact: [age, environment, heavy_vehicles, drainage]  # asked once there is damage

  fitting:  # what a small bridge may truly lack
    bearings:
      member: bearing
      name: {en: bearings, ja: 支承}
      help:
        en: Answer no if the deck sits straight on its supports, or on a sheet that cannot be seen.
        ja: 下部構造に直接載っている場合や、目視できないシートのみの場合は「いいえ」です。
    joints:
      member: joint
      name: {en: expansion joints, ja: 伸縮装置}
      help:
        en: Answer no if the surfacing runs over the ends of the deck with no joint in it.
        ja: 桁端部で舗装が連続し、伸縮装置がない場合は「いいえ」です。
    railings:
      member: railing
      name: {en: railings or kerbs, ja: 高欄・防護柵・地覆}
      help:
        en: Answer no only if none was ever fitted. A railing that has been lost is damage.
        ja: もともと設置されていない場合のみ「いいえ」です。失われた高欄は損傷として入力します。

facts:
  material:
    label: {en: Material, ja: 橋種}
    aliases: [材料, 材質, 使用材料, 構造材料, 上部工材料, 上部工使用材料, 上部構造材料, 上部工材質, 主桁材料,
              材料区分, 橋種区分, 橋梁種別（材料）, superstructure material, girder material,
              main span material, main material, bridge material, material type]
    ask: {en: "What is the superstructure made of?", ja: 上部構造の材料は何ですか？}
    help:
      en: Steel girders under a concrete slab are steel. Timber, stone and mixed bridges are other.
      ja: コンクリート床版を持つ鋼桁は「鋼」です。木橋、石橋、混合橋は「その他」です。
    part: bridge
    ordered: false
    choices: &materials
      rc: {en: Reinforced concrete, ja: 鉄筋コンクリート（RC）}
      pc: {en: Prestressed concrete, ja: プレストレストコンクリート（PC）}
      steel: {en: Steel, ja: 鋼}
      other: {en: Other or mixed, ja: その他・混合}
    keywords: &material_keywords  # of two that an answer holds, the later choice is taken
      rc: [rc, rct, concrete, reinforced_concrete, コンクリート]
      pc: [pc, pct, prc, psc, prestressed, prestressed_concrete, pre-stressed, pretensioned, pre-tensioned,
           post-tensioned, posttensioned, プレストレス, プレテン, ポステン, ポストテン]
      steel: [steel, metal, iron, 鋼, メタル, スチール, 鉄橋, 鉄桁, 鉄製, 鉄骨, 鋳鉄, 錬鉄, 鈑桁]
      other: [other, mixed, hybrid, composite, src, timber, wood, wooden, glulam, stone, masonry, brick, aluminium,
              aluminum, frp, rubber, asphalt, unreinforced, plain, not, non, その他, 混合, 複合, プレビーム, 木, 石,
              れんが, レンガ, 煉瓦, アルミ, ゴム, アスファルト, 無筋, 以外, 非rc, 非pc, 非コンクリート]

  form:
    label: {en: Form, ja: 橋梁形式}
    aliases: [形式, 構造形式, 上部工形式, 上部構造形式, 上部工構造形式, bridge form, bridge type, structure type,
              superstructure type]
    ask: {en: "What form of bridge is it?", ja: 橋の形式はどれですか？}
    help:
      en: >-
        Look from below. A slab bridge has a flat soffit, and a girder bridge has beams under its slab.
        Trusses, cable-stayed and suspension bridges are other.
      ja: 桁下から見ます。下面が平らなら床版橋、床版の下に桁が並んでいれば桁橋です。トラス橋、斜張橋、吊橋は「その他」です。
    part: bridge
    ordered: false
    pictures: {slab: form_slab.svg, culvert: form_culvert.svg, girder: form_girder.svg, frame: form_frame.svg, arch: form_arch.svg, other: form_truss.svg}
    choices:
      slab: {en: Slab bridge, ja: 床版橋}
      culvert: {en: Culvert, ja: 溝橋（カルバート）}
      girder: {en: Girder bridge, ja: 桁橋}
      frame: {en: Rigid frame, ja: ラーメン橋}
      arch: {en: Arch, ja: アーチ橋}
      other: {en: Other, ja: その他}
    keywords:  # the later choice is taken, so a box girder is not a culvert. 床版橋(その他) is a slab bridge
      slab: [slab, 床版, 床板, スラブ, ホロー]
      culvert: [culvert, box, 溝橋, カルバート, ボックス, 函渠, 暗渠]
      girder: [girder, girders, beam, beams, stringer, 桁, げた, h形鋼, h型鋼, h鋼]
      frame: [frame, portal, ラーメン]
      arch: [arch, アーチ]
      other: [other, mixed, truss, suspension, stayed, extradosed, movable, langer, lohse, nielsen, tied, 混合,
              その他(, その他の, その他_, トラス, 吊, 斜張, エクストラドーズド, 可動, ランガー, ローゼ, ニールセン, タイド, フィーレンデール]

  spans:
    label: {en: Number of spans, ja: 径間数}
    aliases: [span count, 連数]
    ask: {en: "How many spans has the bridge?", ja: 径間数はいくつですか？}
    help: {en: "For a culvert, count its cells.", ja: 溝橋では連数を入力します。}
    part: bridge
    type: whole_number
    range: [1, 500]
    worse: higher

  pier_count:
    label: {en: Number of piers, ja: 橋脚の数}
    part: bridge
    range: [0, 499]
    worse: higher
    formula: spans - 1

  support_count:
    label: {en: Number of supports, ja: 下部構造の数}
    part: bridge
    range: [2, 501]
    worse: higher
    formula: spans + 1

  beneath:
    label: {en: What lies beneath, ja: 路下条件}
    aliases: [桁下条件, 交差物件, 交差物, feature crossed, crosses]
    ask: {en: "What lies under the bridge?", ja: 橋の下はどのように利用されていますか？}
    help:
      en: Choose the last that applies. It says whether falling concrete could hit anyone.
      ja: 当てはまるうち最も後のものを選びます。第三者被害のおそれの判断に用います。
    part: bridge
    choices:
      river: {en: Water or land where nobody goes, ja: 人が立ち入らない河川・水路・土地}
      footpath: {en: "A path, park, car park or boats", ja: 歩道・公園・駐車場・航路}
      road: {en: A road, ja: 道路}
      railway: {en: A railway, ja: 鉄道}
    keywords:
      river: [river, stream, creek, water, ditch, valley, 川, 水路, 用水, 沢, 谷, 湖, 池, 海]
      footpath: [footpath, path, footway, cycleway, park, parking, boats, navigable, people, 歩道, 自転車道, 通路,
                 公園, 駐車場, 駐輪場, 航路]
      road: [road, highway, street, motorway, 道路, 国道, 県道, 府道, 都道, 道道, 市道, 町道, 村道, 農道, 林道, 自動車道, 高速]
      railway: [railway, railroad, rail, jr, 鉄道, 線路, 軌道, 電鉄, 新幹線]

  has_<fitting>:
    label: {en: Has <fitting.name>, ja: <fitting.name>の有無}
    ask: {en: "Has the bridge any <fitting.name>?", ja: <fitting.name>はありますか？}
    help: <fitting.help>
    part: bridge
    type: yes_no

  any_damage:
    label: {en: A member is damaged, ja: 損傷のある部材の有無}
    part: bridge
    type: yes_no

  member_material:
    label: {en: "Material of the member, if it differs", ja: 部材の材料（標準と異なる場合）}
    aliases: [部材材料, 部材の材料]
    ask: {en: "What is this member made of?", ja: この部材の材料は何ですか？}
    help:
      en: Give it for a steel pier or deck, a masonry abutment, or a girder unlike the rest of the bridge.
      ja: 鋼製橋脚、鋼床版、石積み橋台、橋種と異なる主桁などの場合に入力します。
    of: all
    part: members
    optional: true
    ordered: false
    choices: *materials
    keywords: *material_keywords

  made_of:
    label: {en: Material taken for the member, ja: 判定に用いる部材の材料}
    of: all
    part: members
    ordered: false
    choices: *materials

rules:
  - id: other_kind_of_bridge
    if: {any: [{material: other}, {form: other}]}
    then:
      out_of_scope:
        en: >-
          These rules do not know all the members of this kind of bridge. It is judged on those that
          are listed, so its class may be worse, and is never I. Have the rest assessed by other means.
        ja: >-
          このルールは、この種類の橋のすべての部材には対応していません。入力された部材のみで判定するため、実際の区分はより悪い可能性があり、Ⅰとは判定しません。その他の部材は別の方法で評価してください。
    source: Model-written

  - id: prestressed_by_material
    if: {material: pc}
    then:
      set: {prestressed: yes}
      contradiction:
        en: The material is prestressed concrete, but the girders are said not to be prestressed. They count as prestressed.
        ja: 橋種はPCですが、PC桁ではないと入力されています。PC桁として扱います。
    source: Model-written

  - id: not_prestressed_by_material
    if: {material: [rc, steel]}
    then:
      set: {prestressed: no}
      contradiction:
        en: The girders are said to be prestressed, but the material is not prestressed concrete. Correct one of the two.
        ja: PC桁と入力されていますが、橋種がPCではありません。どちらかを修正してください。
    source: Model-written

  - id: <fitting>_listed
    if: {member: <fitting.member>}
    then:
      set: {has_<fitting>: yes}
    because:
      en: A member of this type is listed.
      ja: この種類の部材が入力されています。
    source: Model-written

  - id: ask_for_bearings_and_joints
    if: {form: [slab, girder]}
    then:
      ask: [has_bearings, has_joints]
    because:
      en: A deck that rests on its supports usually has bearings and joints, and they must be inspected.
      ja: 床版橋や桁橋には通常、支承と伸縮装置があり、その点検が必要です。
    source: Model-written

  - id: member_is_damaged
    if: {any: [{damage: yes}, {damage_found: yes}]}
    then:
      set: {any_damage: yes}
    source: Model-written

  - id: ask_about_<exposure_fact>
    if: {any: [{any_damage: yes}, {any_detailed: yes}, {<exposure_fact>: {known: yes}}]}
    then:
      ask: [<exposure_fact>]
    because:
      en: Age, site, traffic and water say why damage arose, and how fast it will spread.
      ja: 橋齢、環境、交通、水の状況は、損傷の原因と進行の速さに関わります。
    source: Model-written
