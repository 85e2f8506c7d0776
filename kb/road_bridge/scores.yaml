# What each grade of each damage means for a member, by how far it extends.
# The peaks decide the class: verdict.yaml draws its lines at about 70 (II), 35 (III) and 12 (IV).
# While the extent is unknown, the class is that of local damage, and is a lower bound.
# Peaks that can give class IV are `fixed`, so learning leaves them. The table of crack widths takes
# its conclusions (*b_local) from the table of cracking (&b_local), so the two always agree.
# "Learned from Nagano" marks a number that was fitted to inspectors' classes; kb.yaml credits them.

goals:
  structural_damage:
    label: {en: Structural damage, ja: 構造的な損傷}
    of: all
    part: members
    because:
      en: A member fails in its weakest mode, so the worst damage governs.
      ja: 部材は最も弱い箇所で壊れるため、最も悪い損傷を採用します。
    source: {en: "Grades from MLIT's periodic inspection guidance (2019) [secondary]; scores model-written", ja: 損傷程度：国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
    combine: worst
    tables:
      - id: steel_crack
        label: {en: Crack in steel, ja: 亀裂}
        if: {steel_crack: {known: yes}}
        because:
          en: A crack in steel can run without warning. A crack in the paint may hide one.
          ja: 鋼材の亀裂は前触れなく進展します。塗膜われの下に亀裂が隠れていることもあります。
        rules:
          - {if: {steel_crack: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {steel_crack: c, extent: local}, then: {peak: 60, below: 25, above: 25}}
          - {if: {steel_crack: c, extent: partial}, then: {peak: 52, below: 25, above: 25}}
          - {if: {steel_crack: c, extent: widespread}, then: {peak: 44, below: 25, above: 25}}
          - {if: {steel_crack: e, extent: local}, then: {peak: 10, below: 25, above: 25}, fixed: yes}
          - {if: {steel_crack: e, extent: partial}, then: {peak: 6, below: 25, above: 25}, fixed: yes}
          - {if: {steel_crack: e, extent: widespread}, then: {peak: 2, below: 25, above: 25}, fixed: yes}
      - id: loose_bolts
        label: {en: Loose or missing bolts, ja: ゆるみ・脱落}
        if: {loose_bolts: {known: yes}}
        because:
          en: A connection can spare a few bolts, but not many.
          ja: 継手は少数のボルトの欠損には耐えますが、多数になると耐力が不足します。
        rules:
          - {if: {loose_bolts: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {loose_bolts: c, extent: local}, then: {peak: 62, below: 25, above: 25}}
          - {if: {loose_bolts: c, extent: partial}, then: {peak: 54, below: 25, above: 25}}
          - {if: {loose_bolts: c, extent: widespread}, then: {peak: 46, below: 25, above: 25}}
          - {if: {loose_bolts: e, extent: local}, then: {peak: 33, below: 25, above: 25}}
          - {if: {loose_bolts: e, extent: partial}, then: {peak: 28, below: 25, above: 25}}
          - {if: {loose_bolts: e, extent: widespread}, then: {peak: 18, below: 25, above: 25}}
      - id: rupture
        label: {en: Rupture, ja: 破断}
        if: {rupture: {known: yes}}
        because:
          en: Broken steel carries nothing.
          ja: 破断した鋼材は荷重を負担できません。
        rules:
          - {if: {rupture: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {rupture: e, extent: local}, then: {peak: 10, below: 25, above: 25}, fixed: yes}
          - {if: {rupture: e, extent: partial}, then: {peak: 6, below: 25, above: 25}, fixed: yes}
          - {if: {rupture: e, extent: widespread}, then: {peak: 2, below: 25, above: 25}, fixed: yes}
      - id: cracking
        label: {en: Cracking, ja: ひびわれ}
        if: {cracking: {known: yes}}
        because:
          en: Fine cracks are normal in reinforced concrete. Wide or close ones mean overstress, or let water reach the bars.
          ja: RCの微細なひびわれは通常のものです。幅が大きい、または密なひびわれは、過大な応力や鉄筋への水の浸入を示します。
        rules:
          - {if: {cracking: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {cracking: b, extent: local}, then: &b_local {peak: 77, below: 25, above: 25}}  # learned from Nagano (112 cases); was peak 84
          - {if: {cracking: b, extent: partial}, then: &b_partial {peak: 70, below: 25, above: 25}}  # learned from Nagano (11 cases); was peak 78
          - {if: {cracking: b, extent: widespread}, then: &b_widespread {peak: 64, below: 25, above: 25}}  # learned from Nagano (2 cases); was peak 72
          - {if: {cracking: c, extent: local}, then: &c_local {peak: 53, below: 25, above: 25}}  # learned from Nagano (862 cases); was peak 68
          - {if: {cracking: c, extent: partial}, then: &c_partial {peak: 53, below: 25, above: 25}}  # learned from Nagano (48 cases); was peak 62
          - {if: {cracking: c, extent: widespread}, then: &c_widespread {peak: 46, below: 25, above: 25}}  # learned from Nagano (29 cases); was peak 56
          - {if: {cracking: d, extent: local}, then: &d_local {peak: 47, below: 25, above: 25}}  # learned from Nagano (263 cases); was peak 56
          - {if: {cracking: d, extent: partial}, then: &d_partial {peak: 38, below: 25, above: 25}}  # learned from Nagano (10 cases); was peak 46
          - {if: {cracking: d, extent: widespread}, then: &d_widespread {peak: 27, below: 25, above: 25}}  # learned from Nagano (14 cases); was peak 33
          - {if: {cracking: e, extent: local}, then: {peak: 32, below: 25, above: 25}}  # learned from Nagano (33 cases); was peak 33
          - {if: {cracking: e, extent: partial}, then: {peak: 28, below: 25, above: 25}}
          - {if: {cracking: e, extent: widespread}, then: {peak: 18, below: 25, above: 25}}
      - id: crack_width
        label: {en: Crack width alone, ja: ひびわれ幅のみによる評価}
        if: {crack_size: {known: yes}, crack_spacing: {known: no}}
        because:
          en: Whatever their spacing, cracks are at least of the grade that their width gives.
          ja: 間隔が不明でも、少なくとも幅に応じた損傷程度に相当します。
        rules:
          - {if: {crack_size: small, extent: local}, then: *b_local}
          - {if: {crack_size: small, extent: partial}, then: *b_partial}
          - {if: {crack_size: small, extent: widespread}, then: *b_widespread}
          - {if: {crack_size: medium, extent: local}, then: *c_local}
          - {if: {crack_size: medium, extent: partial}, then: *c_partial}
          - {if: {crack_size: medium, extent: widespread}, then: *c_widespread}
          - {if: {crack_size: large, extent: local}, then: *d_local}
          - {if: {crack_size: large, extent: partial}, then: *d_partial}
          - {if: {crack_size: large, extent: widespread}, then: *d_widespread}
      - id: fallout
        label: {en: Fall-out, ja: 抜け落ち}
        if: {fallout: {known: yes}}
        because:
          en: A member that has punched through has failed there.
          ja: 抜け落ちた箇所は既に破壊しています。
        rules:
          - {if: {fallout: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {fallout: e, extent: local}, then: {peak: 8, below: 25, above: 25}, fixed: yes}
          - {if: {fallout: e, extent: partial}, then: {peak: 4, below: 25, above: 25}, fixed: yes}
          - {if: {fallout: e, extent: widespread}, then: {peak: 2, below: 25, above: 25}, fixed: yes}
      - id: slab_cracking
        label: {en: Slab cracking, ja: 床版ひびわれ}
        if: {slab_cracking: {known: yes}}
        because:
          en: Under wheels, cracks join into a grid, their edges break, and at last a block punches through.
          ja: 輪荷重によりひびわれが格子状に進展し、角落ちを経て抜け落ちに至ります。
        rules:
          - {if: {slab_cracking: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {slab_cracking: b, extent: local}, then: {peak: 76, below: 25, above: 25}}  # learned from Nagano (32 cases); was peak 84
          - {if: {slab_cracking: b, extent: partial}, then: {peak: 70, below: 25, above: 25}}  # learned from Nagano (8 cases); was peak 78
          - {if: {slab_cracking: b, extent: widespread}, then: {peak: 64, below: 25, above: 25}}  # learned from Nagano (1 cases); was peak 72
          - {if: {slab_cracking: c, extent: local}, then: {peak: 59, below: 25, above: 25}}  # learned from Nagano (331 cases); was peak 68
          - {if: {slab_cracking: c, extent: partial}, then: {peak: 56, below: 25, above: 25}}  # learned from Nagano (18 cases); was peak 62
          - {if: {slab_cracking: c, extent: widespread}, then: {peak: 50, below: 25, above: 25}}  # learned from Nagano (5 cases); was peak 56
          - {if: {slab_cracking: d, extent: local}, then: {peak: 49, below: 25, above: 25}}  # learned from Nagano (40 cases); was peak 54
          - {if: {slab_cracking: d, extent: partial}, then: {peak: 40, below: 25, above: 25}}  # learned from Nagano (2 cases); was peak 44
          - {if: {slab_cracking: d, extent: widespread}, then: {peak: 31, below: 25, above: 25}}  # learned from Nagano (4 cases); was peak 33
          - {if: {slab_cracking: e, extent: local}, then: {peak: 31, below: 25, above: 25}}  # learned from Nagano (11 cases); was peak 33
          - {if: {slab_cracking: e, extent: partial}, then: {peak: 24, below: 25, above: 25}}
          - {if: {slab_cracking: e, extent: widespread}, then: {peak: 14, below: 25, above: 25}, fixed: yes}
      - id: anchorage
        label: {en: Damaged anchorage, ja: 定着部の異常}
        if: {anchorage: {known: yes}}
        because:
          en: Water at an anchorage rusts the tendon, which can break unseen.
          ja: 定着部から水が入るとPC鋼材が腐食し、見えないまま破断することがあります。
        rules:
          - {if: {anchorage: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {anchorage: c, extent: local}, then: {peak: 58, below: 25, above: 25}}
          - {if: {anchorage: c, extent: partial}, then: {peak: 48, below: 25, above: 25}}
          - {if: {anchorage: c, extent: widespread}, then: {peak: 38, below: 25, above: 25}}
          - {if: {anchorage: e, extent: local}, then: {peak: 26, below: 25, above: 25}}
          - {if: {anchorage: e, extent: partial}, then: {peak: 18, below: 25, above: 25}}
          - {if: {anchorage: e, extent: widespread}, then: {peak: 10, below: 25, above: 25}, fixed: yes}
      - id: noise
        label: {en: Abnormal noise or vibration, ja: 異常な音・振動}
        if: {noise: {known: yes}}
        because:
          en: Knocking means that something is loose or broken.
          ja: 異常音は、部材のゆるみや破損を示します。
        rules:
          - {if: {noise: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {noise: e, extent: local}, then: {peak: 33, below: 25, above: 25}}
          - {if: {noise: e, extent: partial}, then: {peak: 30, below: 25, above: 25}}
          - {if: {noise: e, extent: widespread}, then: {peak: 24, below: 25, above: 25}}
      - id: deflection
        label: {en: Abnormal deflection, ja: 異常なたわみ}
        if: {deflection: {known: yes}}
        because:
          en: A sag that can be seen means lost stiffness, lost prestress or yielded steel.
          ja: 目に見えるたわみは、剛性やプレストレスの低下、鋼材の降伏を示します。
        rules:
          - {if: {deflection: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {deflection: e, extent: local}, then: {peak: 26, below: 25, above: 25}}
          - {if: {deflection: e, extent: partial}, then: {peak: 20, below: 25, above: 25}}
          - {if: {deflection: e, extent: widespread}, then: {peak: 10, below: 25, above: 25}, fixed: yes}
      - id: deformation
        label: {en: Deformation or loss, ja: 変形・欠損}
        if: {deformation: {known: yes}}
        because:
          en: A chip or dent matters little. A buckled or missing part no longer carries its share.
          ja: 小さな欠けやへこみの影響は軽微ですが、座屈や大きな欠損は耐力を低下させます。
        rules:
          - {if: {deformation: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {deformation: c, extent: local}, then: {peak: 78, below: 25, above: 25}}  # learned from Nagano (400 cases); was peak 76
          - {if: {deformation: c, extent: partial}, then: {peak: 69, below: 25, above: 25}}  # learned from Nagano (10 cases); was peak 68
          - {if: {deformation: c, extent: widespread}, then: {peak: 61, below: 25, above: 25}}  # learned from Nagano (15 cases); was peak 60
          - {if: {deformation: e, extent: local}, then: {peak: 33, below: 25, above: 25}}
          - {if: {deformation: e, extent: partial}, then: {peak: 28, below: 25, above: 25}}
          - {if: {deformation: e, extent: widespread}, then: {peak: 18, below: 25, above: 25}}

  support_damage:
    label: {en: Damage to its support, ja: 支持機能の損傷}
    of: all
    part: members
    because:
      en: A member is no safer than what it stands on, so the worst damage governs.
      ja: 部材の安全性は支持の状態に左右されるため、最も悪い損傷を採用します。
    source: {en: "Grades from MLIT's periodic inspection guidance (2019) [secondary]; scores model-written", ja: 損傷程度：国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
    combine: worst
    tables:
      - id: joint_gap
        label: {en: Abnormal joint gap, ja: 遊間の異常}
        if: {joint_gap: {known: yes}}
        because:
          en: A closed gap strains the deck and its bearings, and may show that a support has moved.
          ja: 遊間がなくなると桁や支承に無理な力が働きます。下部構造の移動の兆候でもあります。
        rules:
          - {if: {joint_gap: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {joint_gap: c, extent: local}, then: {peak: 74, below: 25, above: 25}}
          - {if: {joint_gap: c, extent: partial}, then: {peak: 66, below: 25, above: 25}}
          - {if: {joint_gap: c, extent: widespread}, then: {peak: 60, below: 25, above: 25}}
          - {if: {joint_gap: e, extent: local}, then: {peak: 56, below: 25, above: 25}}
          - {if: {joint_gap: e, extent: partial}, then: {peak: 48, below: 25, above: 25}}
          - {if: {joint_gap: e, extent: widespread}, then: {peak: 40, below: 25, above: 25}}
      - id: bearing_function
        label: {en: Bearing not working, ja: 支承部の機能障害}
        if: {bearing_function: {known: yes}}
        because:
          en: A seized or broken bearing strains the girder and its seat, and may let the deck drop.
          ja: 固着・破損した支承は桁や沓座を傷め、段差や落橋の原因になります。
        rules:
          - {if: {bearing_function: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {bearing_function: e, extent: local}, then: {peak: 29, below: 25, above: 25}}
          - {if: {bearing_function: e, extent: partial}, then: {peak: 24, below: 25, above: 25}}
          - {if: {bearing_function: e, extent: widespread}, then: {peak: 16, below: 25, above: 25}, fixed: yes}
      - id: movement
        label: {en: "Settlement, movement or tilt", ja: 沈下・移動・傾斜}
        if: {movement: {known: yes}}
        because:
          en: A support that has moved may move again, and takes the deck with it.
          ja: 一度動いた支点は再び動くおそれがあり、上部構造にも影響します。
        rules:
          - {if: {movement: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {movement: e, extent: local}, then: {peak: 29, below: 25, above: 25}}
          - {if: {movement: e, extent: partial}, then: {peak: 22, below: 25, above: 25}}
          - {if: {movement: e, extent: widespread}, then: {peak: 10, below: 25, above: 25}, fixed: yes}
      - id: scour
        label: {en: Scour, ja: 洗掘}
        if: {scour: {known: yes}}
        because:
          en: A foundation that has lost its ground can fail in a single flood.
          ja: 支持地盤を失った基礎は、一度の出水で倒壊することがあります。
        rules:
          - {if: {scour: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {scour: c, extent: local}, then: {peak: 56, below: 25, above: 25}}  # learned from Nagano (113 cases); was peak 62
          - {if: {scour: c, extent: partial}, then: {peak: 48, below: 25, above: 25}}  # learned from Nagano (3 cases); was peak 52
          - {if: {scour: c, extent: widespread}, then: {peak: 38, below: 25, above: 25}}  # learned from Nagano (3 cases); was peak 42
          - {if: {scour: e, extent: local}, then: {peak: 26, below: 25, above: 25}}  # learned from Nagano (14 cases); was peak 28
          - {if: {scour: e, extent: partial}, then: {peak: 22, below: 25, above: 25}}
          - {if: {scour: e, extent: widespread}, then: {peak: 10, below: 25, above: 25}, fixed: yes}

  material_loss:
    label: {en: Loss of material, ja: 腐食・断面の欠損}
    of: all
    part: members
    because:
      en: Sound parts do not make up for a wasted one, so the worst damage governs.
      ja: 健全な部分が欠損を補うことはないため、最も悪い損傷を採用します。
    source: {en: "Grades from MLIT's periodic inspection guidance (2019) [secondary]; scores model-written", ja: 損傷程度：国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
    combine: worst
    tables:
      - id: corrosion
        label: {en: Corrosion, ja: 腐食}
        if: {corrosion: {known: yes}}
        because:
          en: Surface rust costs little. Lost thickness is lost strength, above all at girder ends.
          ja: 表面の錆の影響は小さいものの、板厚の減少は、特に桁端部で耐力の低下に直結します。
        rules:
          - {if: {corrosion: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {corrosion: b, extent: local}, then: {peak: 80, below: 25, above: 25}, fixed: yes}  # a spot of surface rust is class I
          - {if: {corrosion: b, extent: partial}, then: {peak: 58, below: 25, above: 25}}  # learned from Nagano (1 cases); was peak 72
          - {if: {corrosion: b, extent: widespread}, then: {peak: 51, below: 25, above: 25}}  # learned from Nagano (1 cases); was peak 66
          - {if: {corrosion: c, extent: local}, then: {peak: 49, below: 25, above: 25}}  # learned from Nagano (377 cases); was peak 66
          - {if: {corrosion: c, extent: partial}, then: {peak: 43, below: 25, above: 25}}  # learned from Nagano (9 cases); was peak 60
          - {if: {corrosion: c, extent: widespread}, then: {peak: 36, below: 25, above: 25}}  # learned from Nagano (27 cases); was peak 52
          - {if: {corrosion: d, extent: local}, then: {peak: 25, below: 25, above: 25}}  # learned from Nagano (130 cases); was peak 42
          - {if: {corrosion: d, extent: partial}, then: {peak: 18, below: 25, above: 25}}  # learned from Nagano (1 cases); was peak 32
          - {if: {corrosion: d, extent: widespread}, then: {peak: 17, below: 25, above: 25}}  # learned from Nagano (3 cases); was peak 26
          - {if: {corrosion: e, extent: local}, then: {peak: 17, below: 25, above: 25}}  # learned from Nagano (56 cases); was peak 28
          - {if: {corrosion: e, extent: partial}, then: {peak: 17, below: 25, above: 25}}  # learned from Nagano (2 cases); was peak 22
          - {if: {corrosion: e, extent: widespread}, then: {peak: 14, below: 25, above: 25}, fixed: yes}
      - id: spalling
        label: {en: Spalling and exposed bars, ja: 剥離・鉄筋露出}
        if: {spalling: {known: yes}}
        because:
          en: Lost cover lets the bars rust, and lost section is lost strength.
          ja: かぶりを失うと鉄筋が腐食し、断面の減少は耐力の低下に直結します。
        rules:
          - {if: {spalling: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {spalling: c, extent: local}, then: {peak: 72, below: 25, above: 25}}
          - {if: {spalling: c, extent: partial}, then: {peak: 64, below: 25, above: 25}}
          - {if: {spalling: c, extent: widespread}, then: {peak: 55, below: 25, above: 25}}  # learned from Nagano (10 cases); was peak 56
          - {if: {spalling: d, extent: local}, then: {peak: 51, below: 25, above: 25}}  # learned from Nagano (648 cases); was peak 58
          - {if: {spalling: d, extent: partial}, then: {peak: 46, below: 25, above: 25}}
          - {if: {spalling: d, extent: widespread}, then: {peak: 30, below: 25, above: 25}}  # learned from Nagano (49 cases); was peak 33
          - {if: {spalling: e, extent: local}, then: {peak: 27, below: 25, above: 25}}  # learned from Nagano (105 cases); was peak 28
          - {if: {spalling: e, extent: partial}, then: {peak: 21, below: 25, above: 25}}  # learned from Nagano (9 cases); was peak 22
          - {if: {spalling: e, extent: widespread}, then: {peak: 14, below: 25, above: 25}, fixed: yes}
      - id: repair_damage
        label: {en: Damage to a repair, ja: 補修・補強材の損傷}
        if: {repair_damage: {known: yes}}
        because:
          en: A failing repair no longer helps, and hides what goes on behind it.
          ja: 損傷した補修・補強材は効果を失い、背後の劣化も隠します。
        rules:
          - {if: {repair_damage: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {repair_damage: b, extent: local}, then: {peak: 80, below: 25, above: 25}}
          - {if: {repair_damage: b, extent: partial}, then: {peak: 74, below: 25, above: 25}}
          - {if: {repair_damage: b, extent: widespread}, then: {peak: 68, below: 25, above: 25}}
          - {if: {repair_damage: c, extent: local}, then: {peak: 66, below: 25, above: 25}}
          - {if: {repair_damage: c, extent: partial}, then: {peak: 58, below: 25, above: 25}}
          - {if: {repair_damage: c, extent: widespread}, then: {peak: 50, below: 25, above: 25}}
          - {if: {repair_damage: d, extent: local}, then: {peak: 54, below: 25, above: 25}}
          - {if: {repair_damage: d, extent: partial}, then: {peak: 44, below: 25, above: 25}}
          - {if: {repair_damage: d, extent: widespread}, then: {peak: 33, below: 25, above: 25}}
          - {if: {repair_damage: e, extent: local}, then: {peak: 33, below: 25, above: 25}}
          - {if: {repair_damage: e, extent: partial}, then: {peak: 28, below: 25, above: 25}}
          - {if: {repair_damage: e, extent: widespread}, then: {peak: 22, below: 25, above: 25}}
      - id: delamination
        label: {en: Delamination, ja: うき}
        if: {delamination: {known: yes}}
        because:
          en: Hollow cover no longer protects the bars, and will fall.
          ja: うきのあるかぶりは鉄筋を保護せず、やがて剥落します。
        rules:
          - {if: {delamination: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {delamination: e, extent: local}, then: {peak: 62, below: 25, above: 25}}
          - {if: {delamination: e, extent: partial}, then: {peak: 50, below: 25, above: 25}}
          - {if: {delamination: e, extent: widespread}, then: {peak: 38, below: 25, above: 25}}  # learned from Nagano (32 cases); was peak 36

  protection_loss:
    label: {en: Loss of protection, ja: 保護機能の低下}
    of: all
    part: members
    because:
      en: Water needs only one way in, so the worst damage governs.
      ja: 水は一箇所からでも浸入するため、最も悪い損傷を採用します。
    source: {en: "Grades from MLIT's periodic inspection guidance (2019) [secondary]; scores model-written", ja: 損傷程度：国土交通省 定期点検要領（2019）（二次資料による）。評点はAIモデルが作成}
    combine: worst
    tables:
      - id: coating
        label: {en: Failing coating, ja: 防食機能の劣化}
        if: {coating: {known: yes}}
        because:
          en: Steel loses no strength until its coating has gone, so this is the time for prevention.
          ja: 防食機能を失うまで鋼材の耐力は低下しないため、予防保全に適した段階です。
        rules:
          - {if: {coating: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {coating: b, extent: local}, then: {peak: 88, below: 25, above: 25}}
          - {if: {coating: b, extent: partial}, then: {peak: 82, below: 25, above: 25}}
          - {if: {coating: b, extent: widespread}, then: {peak: 76, below: 25, above: 25}}
          - {if: {coating: c, extent: local}, then: {peak: 82, below: 25, above: 25}}
          - {if: {coating: c, extent: partial}, then: {peak: 74, below: 25, above: 25}}
          - {if: {coating: c, extent: widespread}, then: {peak: 66, below: 25, above: 25}}
          - {if: {coating: d, extent: local}, then: {peak: 72, below: 25, above: 25}}
          - {if: {coating: d, extent: partial}, then: {peak: 64, below: 25, above: 25}}
          - {if: {coating: d, extent: widespread}, then: {peak: 56, below: 25, above: 25}}
          - {if: {coating: e, extent: local}, then: {peak: 64, below: 25, above: 25}}
          - {if: {coating: e, extent: partial}, then: {peak: 56, below: 25, above: 25}}
          - {if: {coating: e, extent: widespread}, then: {peak: 48, below: 25, above: 25}}
      - id: leakage
        label: {en: Leakage and free lime, ja: 漏水・遊離石灰}
        if: {leakage: {known: yes}}
        because:
          en: Water through the concrete shows a path to the bars; rust or mud in it shows that harm is being done.
          ja: 漏水は鉄筋に至る水みちを、錆汁や泥の混入は内部の劣化の進行を示します。
        rules:
          - {if: {leakage: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {leakage: c, extent: local}, then: {peak: 76, below: 25, above: 25}, fixed: yes}  # a damp spot is class I
          - {if: {leakage: c, extent: partial}, then: {peak: 58, below: 25, above: 25}}  # learned from Nagano (6 cases); was peak 68
          - {if: {leakage: c, extent: widespread}, then: {peak: 51, below: 25, above: 25}}  # learned from Nagano (6 cases); was peak 62
          - {if: {leakage: d, extent: local}, then: {peak: 55, below: 25, above: 25}}  # learned from Nagano (943 cases); was peak 66
          - {if: {leakage: d, extent: partial}, then: {peak: 46, below: 25, above: 25}}  # learned from Nagano (37 cases); was peak 58
          - {if: {leakage: d, extent: widespread}, then: {peak: 36, below: 25, above: 25}}  # learned from Nagano (28 cases); was peak 48
          - {if: {leakage: e, extent: local}, then: {peak: 34, below: 25, above: 25}}  # learned from Nagano (124 cases); was peak 46
          - {if: {leakage: e, extent: partial}, then: {peak: 23, below: 25, above: 25}}  # learned from Nagano (1 cases); was peak 33
          - {if: {leakage: e, extent: widespread}, then: {peak: 20, below: 25, above: 25}}  # learned from Nagano (4 cases); was peak 30
      - id: unevenness
        label: {en: Uneven road surface, ja: 路面の凹凸}
        if: {unevenness: {known: yes}}
        because:
          en: A step multiplies the wheel load on the deck.
          ja: 段差は輪荷重の衝撃を増幅します。
        rules:
          - {if: {unevenness: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {unevenness: c, extent: local}, then: {peak: 76, below: 25, above: 25}}
          - {if: {unevenness: c, extent: partial}, then: {peak: 70, below: 25, above: 25}}
          - {if: {unevenness: c, extent: widespread}, then: {peak: 64, below: 25, above: 25}}
          - {if: {unevenness: e, extent: local}, then: {peak: 56, below: 25, above: 25}}
          - {if: {unevenness: e, extent: partial}, then: {peak: 48, below: 25, above: 25}}
          - {if: {unevenness: e, extent: widespread}, then: {peak: 42, below: 25, above: 25}}
      - id: pavement
        label: {en: Damaged pavement, ja: 舗装の異常}
        if: {pavement: {known: yes}}
        because:
          en: Broken pavement lets water into the slab.
          ja: 舗装が傷むと床版に水が浸入します。
        rules:
          - {if: {pavement: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {pavement: c, extent: local}, then: {peak: 76, below: 25, above: 25}}
          - {if: {pavement: c, extent: partial}, then: {peak: 68, below: 25, above: 25}}
          - {if: {pavement: c, extent: widespread}, then: {peak: 60, below: 25, above: 25}}
          - {if: {pavement: e, extent: local}, then: {peak: 58, below: 25, above: 25}}
          - {if: {pavement: e, extent: partial}, then: {peak: 50, below: 25, above: 25}}
          - {if: {pavement: e, extent: widespread}, then: {peak: 42, below: 25, above: 25}}
      - id: other
        label: {en: Other damage, ja: その他}
        if: {other: {known: yes}}
        because:
          en: The rules cannot tell what it is, so they do not call the member sound.
          ja: 内容をルールで判断できないため、健全とは判定しません。
        rules:
          - {if: {other: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {other: e, extent: local}, then: {peak: 67, below: 25, above: 25}}  # learned from Nagano (244 cases); was peak 68
          - {if: {other: e, extent: partial}, then: {peak: 62, below: 25, above: 25}}
          - {if: {other: e, extent: widespread}, then: {peak: 56, below: 25, above: 25}}
      - id: discolouration
        label: {en: Discolouration and decay, ja: 変色・劣化}
        if: {discolouration: {known: yes}}
        because:
          en: It costs no strength yet, but may be the first sign of decay.
          ja: 直ちに耐力には影響しませんが、材料劣化の兆候の場合があります。
        rules:
          - {if: {discolouration: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {discolouration: e, extent: local}, then: {peak: 80, below: 25, above: 25}}
          - {if: {discolouration: e, extent: partial}, then: {peak: 72, below: 25, above: 25}}
          - {if: {discolouration: e, extent: widespread}, then: {peak: 64, below: 25, above: 25}}
      - id: ponding
        label: {en: Leaking or standing water, ja: 漏水・滞水}
        if: {ponding: {known: yes}}
        because:
          en: Most decay needs water, and stopping it is the cheapest repair.
          ja: 劣化の多くは水が原因で、止水は最も経済的な対策です。
        rules:
          - {if: {ponding: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {ponding: e, extent: local}, then: {peak: 56, below: 25, above: 25}}  # learned from Nagano (414 cases); was peak 68
          - {if: {ponding: e, extent: partial}, then: {peak: 56, below: 25, above: 25}}  # learned from Nagano (5 cases); was peak 62
          - {if: {ponding: e, extent: widespread}, then: {peak: 56, below: 25, above: 25}, fixed: yes}  # water alone is not class III
      - id: debris
        label: {en: Clogging with soil, ja: 土砂詰まり}
        if: {debris: {known: yes}}
        because:
          en: Soil holds water against the member, and stops drains and bearings from working.
          ja: 土砂は水分を保ち、排水や支承の機能を妨げます。
        rules:
          - {if: {debris: a}, then: {peak: 96, below: 25, above: 25}}
          - {if: {debris: e, extent: local}, then: {peak: 72, below: 25, above: 25}}
          - {if: {debris: e, extent: partial}, then: {peak: 66, below: 25, above: 25}}
          - {if: {debris: e, extent: widespread}, then: {peak: 60, below: 25, above: 25}}
