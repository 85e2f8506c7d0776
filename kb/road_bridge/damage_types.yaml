# MLIT's 26 types of damage, in its order. Grade a is no damage.
#   of         the members in which it can occur. A grade that is given always counts.
#   asked_of   the members, and
#   materials  their materials, for which it is asked, and needed for a full verdict.

facts:
  <damage_type>:
    label: <damage_type.name>
    aliases: <damage_type.aliases>
    ask: {en: "<damage_type.name>: what is the worst grade on this member?", ja: この部材の「<damage_type.name>」の損傷程度はどれですか？}
    help: <damage_type.help>
    of: <damage_type.of>
    part: members
    choices: <damage_type.grades>
    pictures: <damage_type.pictures>
    source: {en: "MLIT periodic inspection guidance (2019). Names and grades [secondary]; grade a, limits and help [unconfirmed]", ja: 国土交通省 定期点検要領（2019）。名称と区分は二次資料による。区分a、境界値、説明は原典未確認}

for_each:
  damage_type:
    corrosion:
      name: {en: Corrosion, ja: 腐食}
      aliases: [①腐食, 腐食]
      help:
        en: Rust that is eating into steel. For bars in concrete, use spalling.
        ja: 鋼材の断面を侵す錆です。コンクリート中の鉄筋は「剥離・鉄筋露出」で評価します。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        b: {en: "b: slight", ja: b：表面的で小範囲}
        c: {en: "c: shallow, over a wide area", ja: c：表面的で広範囲}
        d: {en: "d: section lost in places", ja: d：局部的な板厚減少}
        e: {en: "e: section lost over a wide area", ja: e：広範囲の板厚減少}
      pictures: {a: steel.svg, b: corrosion_b.svg, c: corrosion_c.svg, d: corrosion_d.svg, e: corrosion_e.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing]
      materials: [steel, other]

    steel_crack:
      name: {en: Crack in steel, ja: 亀裂}
      aliases: [②亀裂, 亀裂, き裂]
      help:
        en: Look at welds, cut-outs and girder ends. For concrete, use cracking.
        ja: 溶接部、切欠き部、桁端部を見ます。コンクリートは「ひびわれ」で評価します。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: a crack in the paint", ja: c：塗膜われ}
        e: {en: "e: a crack, or a long one in the paint", ja: e：亀裂、または長い塗膜われ}
      pictures: {a: steel.svg, c: steel_crack_c.svg, e: steel_crack_e.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing]
      materials: [steel, other]

    loose_bolts:
      name: {en: Loose or missing bolts, ja: ゆるみ・脱落}
      aliases: [③ゆるみ・脱落, ③緩み・脱落, ゆるみ・脱落, 緩み・脱落]
      help:
        en: Tap bolts, nuts and rivets, and judge the worst group. The limit of 5% is unconfirmed.
        ja: ボルト、ナット、リベットを打音で確かめ、最も悪い一群で判断します。5%の区分は原典未確認です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: under 5% of a group", ja: c：一群の5%未満}
        e: {en: "e: 5% of a group or more", ja: e：一群の5%以上}
      pictures: {a: bolts.svg, c: bolts_c.svg, e: bolts_e.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing]
      materials: [steel, other]

    rupture:
      name: {en: Rupture, ja: 破断}
      aliases: [④破断, 破断]
      help:
        en: A steel part, bar or tendon has broken right through.
        ja: 鋼部材、鉄筋、PC鋼材が完全に切れている状態です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: steel has broken", ja: e：破断している}
      pictures: {a: steel.svg, e: rupture.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing]
      materials: [steel, other]

    coating:
      name: {en: Failing coating, ja: 防食機能の劣化}
      aliases: [⑤防食機能の劣化, 防食機能の劣化, 防食機能の低下]
      help:
        en: Paint, plating or the patina of weathering steel. Only weathering steel takes grade b.
        ja: 塗装、めっき、耐候性鋼材の保護性錆を見ます。区分bは耐候性鋼材のみに用います。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        b: {en: "b: patina not yet formed", ja: b：保護性錆が未形成}
        c: {en: "c: faded or blistered", ja: c：変色・うき}
        d: {en: "d: peeled", ja: d：剥離}
        e: {en: "e: spot rust", ja: e：点錆}
      pictures: {a: steel.svg, b: coating_b.svg, c: coating_c.svg, d: coating_d.svg, e: coating_e.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing]
      materials: [steel, other]

    cracking:
      name: {en: Cracking, ja: ひびわれ}
      aliases: [⑥ひびわれ, ⑥ひび割れ, ひびわれ, ひび割れ]
      help:
        en: Narrow is under 0.2 mm and wide is from 0.3 mm; in prestressed concrete, 0.1 and 0.2 mm (limits unconfirmed). Close is under 0.5 m apart.
        ja: 幅は、RCでは0.2mm未満が小、0.3mm以上が大、PCでは0.1mm未満が小、0.2mm以上が大です（原典未確認）。間隔は0.5m未満が小です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        b: {en: "b: narrow, not close", ja: b：幅が小・間隔が大}
        c: {en: "c: narrow and close, or medium", ja: c：幅が小・間隔が小、または幅が中・間隔が大}
        d: {en: "d: medium and close, or wide", ja: d：幅が中・間隔が小、または幅が大・間隔が大}
        e: {en: "e: wide and close", ja: e：幅が大・間隔が小}
      pictures: {a: concrete.svg, b: cracking_b.svg, c: cracking_c.svg, d: cracking_d.svg, e: cracking_e.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing, railing]
      materials: [rc, pc, other]

    spalling:
      name: {en: Spalling and exposed bars, ja: 剥離・鉄筋露出}
      aliases: [⑦剥離・鉄筋露出, ⑦はく離・鉄筋露出, ⑦剝離・鉄筋露出, 剥離・鉄筋露出, はく離・鉄筋露出, 剝離・鉄筋露出, 鉄筋露出]
      help:
        en: Judge the worst place.
        ja: 最も悪い箇所で判断します。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: concrete spalled", ja: c：剥離のみ}
        d: {en: "d: bars exposed", ja: d：鉄筋が露出}
        e: {en: "e: bars exposed, section lost", ja: e：鉄筋が露出し断面が減少}
      pictures: {a: concrete.svg, c: spalling_c.svg, d: spalling_d.svg, e: spalling_e.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing, railing]
      materials: [rc, pc, other]

    leakage:
      name: {en: Leakage and free lime, ja: 漏水・遊離石灰}
      aliases: [⑧漏水・遊離石灰, 漏水・遊離石灰, 遊離石灰]
      help:
        en: Count water that comes through the concrete. Water that runs over it is ponding.
        ja: コンクリートを通った水を対象とします。表面を伝う水は「漏水・滞水」で評価します。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: water leaks", ja: c：漏水あり}
        d: {en: "d: free lime", ja: d：遊離石灰あり}
        e: {en: "e: heavy lime, or mud or rust in the water", ja: e：著しい遊離石灰、泥・錆汁の混入}
      pictures: {a: concrete.svg, c: leak.svg, d: lime_slight.svg, e: lime_heavy.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier]
      materials: [rc, pc, other]

    fallout:
      name: {en: Fall-out, ja: 抜け落ち}
      aliases: [⑨抜け落ち, 抜け落ち, 抜落ち]
      help:
        en: A block punched through the whole depth, not just the cover.
        ja: かぶりの剥落ではなく、コンクリート塊が部材を抜けたものです。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: a block has fallen out", ja: e：抜け落ちあり}
      pictures: {a: slab.svg, e: fallout.svg}
      of: [girder, cross_beam, slab, wall, abutment, pier, surfacing]
      asked_of: [slab]
      materials: [rc, pc, other]

    repair_damage:
      name: {en: Damage to a repair, ja: 補修・補強材の損傷}
      aliases: [⑩補修・補強材の損傷, 補修・補強材の損傷, コンクリート補強材の損傷]
      help:
        en: Patches, coatings, bonded plates and sheets. Give a if there is no repair. Some owners use only c and e.
        ja: 断面修復、表面被覆、接着した鋼板や繊維シートを見ます。補修がなければaです。cとeのみを用いる管理者もあります。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        b: {en: "b: very slight", ja: b：ごく軽微}
        c: {en: "c: slight", ja: c：軽微}
        d: {en: "d: marked", ja: d：中程度}
        e: {en: "e: severe", ja: e：著しい}
      pictures: {a: repair.svg, b: repair_very_slight.svg, c: repair_slight.svg, d: repair_marked.svg, e: repair_severe.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier]
      materials: [rc, pc, steel, other]

    slab_cracking:
      name: {en: Slab cracking, ja: 床版ひびわれ}
      aliases: [⑪床版ひびわれ, ⑪床版ひび割れ, 床版ひびわれ, 床版ひび割れ]
      help:
        en: Cracks in one direction or a grid on the underside. Judge the worst panel. The limits are unconfirmed.
        ja: 下面の一方向または格子状のひびわれを、最も悪いパネルで判断します。区分の数値は原典未確認です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        b: {en: "b: one way, to 0.05 mm", ja: b：一方向・幅0.05mm以下}
        c: {en: "c: to 0.1 mm, dry", ja: c：幅0.1mm以下・漏水なし}
        d: {en: "d: to 0.2 mm, or leaking", ja: d：幅0.2mm以下、または漏水あり}
        e: {en: "e: from 0.2 mm, edges breaking", ja: e：幅0.2mm以上・角落ちあり}
      pictures: {a: slab.svg, b: slab_one_way.svg, c: slab_grid.svg, d: slab_wet_grid.svg, e: slab_fine_grid.svg}
      of: [girder, cross_beam, slab, wall]
      asked_of: [slab]
      materials: [rc, pc, other]

    delamination:
      name: {en: Delamination, ja: うき}
      aliases: [⑫うき, ⑫浮き, うき, 浮き]
      help:
        en: Tap with a hammer, and listen for a hollow sound.
        ja: 打音で濁音の有無を確かめます。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：うきあり}
      pictures: {a: concrete.svg, e: delamination.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, railing]
      materials: [rc, pc, other]

    joint_gap:
      name: {en: Abnormal joint gap, ja: 遊間の異常}
      aliases: [⑬遊間の異常, 遊間の異常]
      help:
        en: The gap at the end of the deck. Allow for the season.
        ja: 桁端部の遊間を、気温を考慮して見ます。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: narrowed or uneven", ja: c：遊間が狭い・不均一}
        e: {en: "e: closed, or far too wide", ja: e：接触、または異常に広い}
      pictures: {a: joint.svg, c: gap_c.svg, e: gap_e.svg}
      of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing, surfacing]
      asked_of: [girder, joint]
      materials: [rc, pc, steel, other]

    unevenness:
      name: {en: Uneven road surface, ja: 路面の凹凸}
      aliases: [⑭路面の凹凸, 路面の凹凸]
      help:
        en: Steps and hollows, also behind the abutments. The limit of 20 mm is unconfirmed.
        ja: 橋台背面を含め、段差やくぼみを見ます。20mmの区分は原典未確認です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: a step under 20 mm", ja: c：段差20mm未満}
        e: {en: "e: a step of 20 mm or more", ja: e：段差20mm以上}
      pictures: {a: level.svg, c: step_small.svg, e: step_large.svg}
      of: [slab, abutment, joint, railing, surfacing]
      asked_of: [joint, surfacing]
      materials: [rc, pc, steel, other]

    pavement:
      name: {en: Damaged pavement, ja: 舗装の異常}
      aliases: [⑮舗装の異常, 舗装の異常]
      help:
        en: Potholes that return after patching often stand over a failing slab.
        ja: 補修しても再発するポットホールは、床版の損傷を示すことが多くあります。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: cracks", ja: c：ひびわれ}
        e: {en: "e: cracks, and breaking up", ja: e：ひびわれと土砂化・ポットホール}
      pictures: {a: surfacing.svg, c: pavement_cracks.svg, e: pavement_potholes.svg}
      of: [slab, joint, railing, surfacing]
      asked_of: [surfacing]
      materials: [rc, pc, steel, other]

    bearing_function:
      name: {en: Bearing not working, ja: 支承部の機能障害}
      aliases: [⑯支承部の機能障害, 支承部の機能障害, 支承の機能障害]
      help:
        en: It no longer carries its load, slides or rotates as it should.
        ja: 荷重の支持、移動、回転のいずれかの機能が損なわれている状態です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: function impaired", ja: e：機能障害あり}
      pictures: {a: bearing.svg, e: bearing_failed.svg}
      of: [girder, slab, abutment, pier, bearing]
      asked_of: [bearing]
      materials: [rc, pc, steel, other]

    other:
      name: {en: Other damage, ja: その他}
      aliases: [⑰その他, その他]
      help:
        en: Any that fits no other type, such as fire damage or lost joint filler. Leave out graffiti and plants that do no harm.
        ja: 火災による損傷、目地材の脱落など、他の種類に当たらないものです。無害な落書きや植生は含めません。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：損傷あり}
      pictures: {a: concrete.svg, e: other.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing, joint, railing, surfacing]
      materials: [rc, pc, steel, other]

    anchorage:
      name: {en: Damaged anchorage, ja: 定着部の異常}
      aliases: [⑱定着部の異常, 定着部の異常]
      help:
        en: The ends of tendons and cables, and the caps of cross tendons.
        ja: PC鋼材やケーブルの定着部、横締めの保護コンクリートを見ます。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: damaged", ja: c：損傷あり}
        e: {en: "e: badly damaged", ja: e：著しい損傷}
      pictures: {a: anchorage.svg, c: anchorage_damaged.svg, e: anchorage_corroded.svg}
      of: [girder, cross_beam, slab, wall, abutment, pier, bearing, railing]
      asked_of: [girder, cross_beam, slab]
      materials: [pc]

    discolouration:
      name: {en: Discolouration and decay, ja: 変色・劣化}
      aliases: [⑲変色・劣化, 変色・劣化]
      help:
        en: Concrete that has changed colour, or rubber and plastic that have hardened or split.
        ja: コンクリートの変色、ゴムやプラスチックの硬化・ひびわれです。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：変色・劣化あり}
      pictures: {a: concrete.svg, e: discolouration.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint]
      materials: [rc, pc, other]

    ponding:
      name: {en: Leaking or standing water, ja: 漏水・滞水}
      aliases: [⑳漏水・滞水, 漏水・滞水, 滞水]
      help:
        en: Water from joints or drains, or water that stands on the member.
        ja: 伸縮装置や排水装置からの漏水、部材上の滞水です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：漏水・滞水あり}
      pictures: {a: bearing.svg, e: ponding.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, surfacing]
      materials: [rc, pc, steel, other]

    noise:
      name: {en: Abnormal noise or vibration, ja: 異常な音・振動}
      aliases: [㉑異常な音・振動, 異常な音・振動]
      help:
        en: Listen and watch while a lorry crosses.
        ja: 大型車の通行時に確かめます。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：異常あり}
      pictures: {a: straight.svg, e: noise.svg}
      of: [girder, cross_beam, slab, wall, abutment, pier, bearing, joint, railing, surfacing]
      asked_of: [girder, cross_beam, slab, bearing, joint]
      materials: [rc, pc, steel, other]

    deflection:
      name: {en: Abnormal deflection, ja: 異常なたわみ}
      aliases: [㉒異常なたわみ, 異常なたわみ]
      help:
        en: Sight along the soffit and the kerb.
        ja: 桁下面や地覆の通りを見ます。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：異常あり}
      pictures: {a: straight.svg, e: sag.svg}
      of: [girder, cross_beam, slab, wall, abutment, pier, joint, railing, surfacing]
      asked_of: [girder, slab]
      materials: [rc, pc, steel, other]

    deformation:
      name: {en: Deformation or loss, ja: 変形・欠損}
      aliases: [㉓変形・欠損, 変形・欠損]
      help:
        en: Parts that are bent, buckled, chipped or missing, as after a collision or flood.
        ja: 衝突や出水などによる、曲がり、座屈、欠けです。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: present", ja: c：局部的な変形・欠損}
        e: {en: "e: severe", ja: e：著しい変形・欠損}
      pictures: {a: railing.svg, c: deformation_c.svg, e: deformation_e.svg}
      of: all
      asked_of: [girder, cross_beam, slab, wall, abutment, pier, foundation, bearing, joint, railing, surfacing]
      materials: [rc, pc, steel, other]

    debris:
      name: {en: Clogging with soil, ja: 土砂詰まり}
      aliases: [㉔土砂詰まり, 土砂詰まり, 土砂詰り, 土砂堆積]
      help:
        en: Soil in drains and joints, or around bearings.
        ja: 排水ます、伸縮装置、支承まわりの土砂です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：土砂詰まりあり}
      pictures: {a: bearing.svg, e: debris.svg}
      of: all
      asked_of: [bearing, joint, surfacing]
      materials: [rc, pc, steel, other]

    movement:
      name: {en: "Settlement, movement or tilt", ja: 沈下・移動・傾斜}
      aliases: [㉕沈下・移動・傾斜, 沈下・移動・傾斜]
      help:
        en: Sight along the railing and kerb, and compare the gaps at both ends.
        ja: 高欄や地覆の通りを見て、両端の遊間を比べます。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        e: {en: "e: present", ja: e：沈下・移動・傾斜あり}
      pictures: {a: bridge.svg, e: settlement_severe.svg}
      of: all
      asked_of: [wall, abutment, pier, foundation, bearing]
      materials: [rc, pc, steel, other]

    scour:
      name: {en: Scour, ja: 洗掘}
      aliases: [㉖洗掘, 洗掘]
      help:
        en: Probe the bed at low water. Badly scoured means that the base of the footing or the piles are exposed.
        ja: 低水時に河床をポールなどで確かめます。フーチング下面や杭が露出していれば「著しい」です。
      grades:
        a: {en: "a: none", ja: a：損傷なし}
        c: {en: "c: scoured", ja: c：洗掘あり}
        e: {en: "e: badly scoured", ja: e：著しい洗掘}
      pictures: {a: pier.svg, c: scour_c.svg, e: scour_e.svg}
      of: [wall, abutment, pier, foundation]
      asked_of: [wall, foundation]
      materials: [rc, pc, steel, other]
