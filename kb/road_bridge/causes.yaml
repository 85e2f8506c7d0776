# Why the bridge is damaged. Each rule is one piece of evidence for a cause (`supports`) or against
# it (`opposes`), with a weight from 0 to 1. The weights are model-written, and fitted to no data.
#
#   0.2-0.3   a hint              0.85-0.95   the thing itself is seen, or a test finds it
#   0.4-0.6   a typical sign      0.99        a test rules it out, whatever the look
#
# A cause is likely from a support of 0.5. The site counts for a cause only together with damage
# that the cause could explain.

causes:
  carbonation:
    label: {en: Carbonation, ja: 中性化}
    test:
      en: >-
        Beside the damage, spray a fresh break or core with phenolphthalein, and measure the
        carbonation depth and the cover.
      ja: 損傷の近くのはつり面またはコアにフェノールフタレインを噴霧し、中性化深さとかぶりを測定します。
    remedy:
      en: >-
        For carbonation, cut back to behind the rusted bars, clean them and restore the cover. Then
        coat the surface and keep water off it. Re-alkalise where the area is large.
      ja: 中性化には、腐食した鉄筋の背面まではつって防錆処理と断面修復を行い、表面被覆と水掛かりの防止を行ってください。範囲が広い場合は再アルカリ化を検討してください。
    source: Model-written

  salt:
    label: {en: Salt attack, ja: 塩害}
    test:
      en: >-
        Beside the damage, take a core or drill dust in slices, and compare the chloride at the bars
        with 1.2 kg/m³.
      ja: 損傷の近くでコアまたはドリル粉を深さごとに採取し、鉄筋位置の塩化物イオン量を1.2kg/m³と比較します。
    remedy:
      en: >-
        For salt attack, remove the salty concrete to behind the bars before patching, because a
        patch alone soon fails at its edges. Keep new salt out. Where it is widespread, weigh
        cathodic protection or desalination against replacement.
      ja: 塩害には、塩分を含むコンクリートを鉄筋の背面まで除去してから断面修復し、塩分の浸入を防いでください。部分的な補修だけでは周囲が再劣化します。範囲が広い場合は電気防食・脱塩と架替えを比較してください。
    source: Model-written

  alkali_silica:
    label: {en: Alkali-silica reaction, ja: アルカリシリカ反応}
    test:
      en: Take cores, look for gel and reaction rims in them, and measure their residual expansion.
      ja: コアを採取してゲルと反応環を確認し、残存膨張量を測定します。
    remedy:
      en: >-
        For alkali-silica reaction, keep water out with drainage, flexible crack filling and a water
        repellent that lets the concrete dry. Track the crack widths. Where cracks are wide, open up
        the bends of the bars to see whether they have broken.
      ja: アルカリシリカ反応には、排水の改善、追従性のあるひびわれ充填、透湿性のある撥水材で水を遮断し、ひびわれ幅を追跡してください。幅が大きい箇所では鉄筋の曲げ加工部の破断を確認してください。
    source: Model-written

  frost:
    label: {en: Frost damage, ja: 凍害}
    test:
      en: >-
        Take a core, and look for fine cracks parallel to the surface. Find their depth by
        ultrasound, and measure the air voids.
      ja: コアで表面に平行な微細ひびわれを確認し、超音波でその深さを、あわせて気泡間隔を調べます。
    remedy:
      en: >-
        For frost damage, lead meltwater away, cut out the weakened depth, restore it with
        air-entrained material, and seal the surface once it is dry.
      ja: 凍害には、融雪水を導水し、脆弱部を除去して耐凍害性のある材料で断面修復し、乾燥後に表面保護を行ってください。
    source: Model-written

  fatigue:
    label: {en: Fatigue, ja: 疲労}
    test:
      en: >-
        Watch whether the cracks open and rub under a lorry, and core one to see whether it runs
        through. On steel, test the welds with magnetic particles.
      ja: 大型車の通行時のひびわれの開閉とこすれを観察し、コアで貫通の有無を確認します。鋼部材は溶接部の磁粉探傷試験を行います。
    remedy:
      en: >-
        For fatigue, waterproof the deck, smooth the road, and strengthen or replace the worst
        panels. On steel, stop and splice the cracks, and improve the detail. Limit heavy vehicles
        until then.
      ja: 疲労には、橋面防水と路面の平坦化を行い、損傷の大きいパネルを補強または打換えてください。鋼部材はストップホールと当て板で補修し、構造詳細を改良してください。それまで大型車の通行を制限してください。
    source: Model-written

  scour:
    label: {en: Scour, ja: 洗掘}
    test:
      en: >-
        At low water, sound the bed round each support, probe under the footing, and compare the
        levels with the drawings.
      ja: 低水時に各下部構造の周囲の河床高を測り、フーチング下面の空洞を調べて設計図と比較します。
    remedy:
      en: >-
        For scour, fill the voids under the footing and protect the bed before the next flood
        season. Underpin a support that has moved. Inspect after every flood.
      ja: 洗掘には、次の出水期までにフーチング下の空洞を充填し、根固め・護床工を設けてください。変位した下部構造は基礎を補強し、出水のたびに点検してください。
    source: Model-written

  leaking_joints:
    label: {en: Leaking joints, ja: 伸縮装置からの漏水}
    test:
      en: Look under the joints in rain, or pour water on them, and follow it to the damage.
      ja: 降雨時または散水して伸縮装置の下を観察し、水が損傷箇所に達するか確認します。
    remedy:
      en: >-
        For leaking joints, seal or replace the joints and clear the bearing seats first. Only then
        repair the girder ends and bearings beneath.
      ja: 伸縮装置からの漏水には、まず止水または非排水型への取替えと橋座の清掃を行い、その後に桁端部と支承を補修してください。
    source: Model-written

  poor_construction:
    label: {en: Poor construction, ja: 施工不良}
    test:
      en: >-
        Survey the cover by radar, and core the doubtful concrete for voids and strength. In a
        post-tensioned member, check the grout of the ducts.
      ja: 電磁波レーダでかぶりを調べ、コアで空隙と強度を確認します。ポストテンション部材ではグラウトの充填状況を調べます。
    remedy:
      en: >-
        For poor construction, cut out and refill honeycombs, inject cold joints, add cover where it
        is thin, and regrout empty ducts. Look for the same fault in similar members.
      ja: 施工不良には、豆板の除去と充填、コールドジョイントへの注入、かぶりの増厚、グラウトの再注入を行い、同種の部材にも同じ不良がないか調べてください。
    source: Model-written

# The causes whose test gives a plain yes or no. Carbonation and salt are measured on a member.
for_each:
  tested:
    alkali_silica:
      name: {en: alkali-silica reaction, ja: アルカリシリカ反応}
      finds: {en: "gel in the cores, or harmful expansion", ja: コアのゲルまたは有害な膨張}
    frost:
      name: {en: frost damage, ja: 凍害}
      finds: {en: "fine cracks in the cores, parallel to the surface", ja: コアの表面に平行な微細ひびわれ}
    fatigue:
      name: {en: fatigue, ja: 疲労}
      finds: {en: "cracks that work under traffic, or start at a weld", ja: 交通荷重で動くひびわれまたは溶接部からの亀裂}
    scour:
      name: {en: scour, ja: 洗掘}
      finds: {en: "a lowered bed, or a void under a footing", ja: 河床の低下またはフーチング下の空洞}
    leaking_joints:
      name: {en: leaking joints, ja: 伸縮装置からの漏水}
      finds: {en: "water coming through a joint", ja: 伸縮装置を通る水}
    poor_construction:
      name: {en: poor construction, ja: 施工不良}
      finds: {en: "voids, thin cover, weak concrete or empty ducts", ja: 空隙、かぶり不足、強度不足またはグラウトの充填不足}

facts:
  crack_pattern:
    label: {en: Pattern of the cracks, ja: ひびわれの形態}
    ask: {en: "What pattern do the cracks make?", ja: ひびわれはどのような形態ですか？}
    help:
      en: Choose the pattern of the worst cracks.
      ja: 最も著しいひびわれの形態を選びます。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    ordered: false
    pictures: {across: cracks_across.svg, along_bars: corrosion_many.svg, map: map_severe.svg, grid: slab_grid.svg}
    choices:
      across: {en: Across the member or diagonal, ja: 部材直角方向・斜め}
      along_bars: {en: Along the bars or tendons, ja: 鉄筋・PC鋼材に沿う}
      map: {en: A map pattern, ja: 亀甲状・網目状}
      grid: {en: A square grid under the wheels, ja: 輪荷重位置の格子状}
      other: {en: Another pattern, ja: その他}

  rust_stains:
    label: {en: Rust stains, ja: 錆汁}
    ask: {en: "Does rust seep from the concrete?", ja: コンクリートから錆汁が出ていますか？}
    help:
      en: Leave out stains from drains, fittings and tie wire.
      ja: 排水管、付属物、結束線からの錆は除きます。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    picture: rust_slight.svg
    type: yes_no

  gel:
    label: {en: Gel at the cracks, ja: ゲルの滲出}
    ask: {en: "Does gel ooze from the cracks?", ja: ひびわれからゲルが滲み出していますか？}
    help:
      en: Gel is glassy or resinous, and darkens the edges of a crack. Free lime is chalky.
      ja: ゲルは透明または樹脂状で、ひびわれの縁が濡れ色になります。遊離石灰は白い粉状です。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    picture: gel.svg
    type: yes_no

  scaling:
    label: {en: Scaling and pop-outs, ja: スケーリング・ポップアウト}
    ask: {en: "Is the surface flaking or crumbling?", ja: 表面が薄片状に剥がれたり崩れたりしていますか？}
    help:
      en: Look at edges and ledges that are wet and get the sun.
      ja: 水が掛かり日射を受ける隅角部や天端を見ます。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    picture: scaling.svg
    type: yes_no

  honeycombing:
    label: {en: Honeycombs and cold joints, ja: 豆板・コールドジョイント}
    ask: {en: "Is the damage at a honeycomb or a cold joint?", ja: 損傷箇所に豆板やコールドジョイントがありますか？}
    help:
      en: Look for bare stones with no mortar, and for seams between pours.
      ja: モルタルのない粗骨材の露出や、打重ねの不連続面を見ます。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    picture: honeycomb_some.svg
    type: yes_no

  near_joint:
    label: {en: Damage under a joint, ja: 伸縮装置直下の損傷}
    ask: {en: "Is the damage mainly under an expansion joint?", ja: 損傷は主に伸縮装置の下にありますか？}
    help:
      en: That is, at the ends of the deck, or on the seats and the faces below them.
      ja: 桁端部、橋座、その下の壁面が該当します。
    of: [girder, cross_beam, slab, abutment, pier]
    type: yes_no

  tests_made:
    label: {en: Tests for the cause, ja: 原因調査の有無}
    ask: {en: "Have any tests been made to find the cause of damage?", ja: 損傷の原因を調べる試験や調査を行いましたか？}
    help:
      en: Such as cores, chloride, carbonation or soundings of the bed.
      ja: コア、塩化物イオン量、中性化深さ、河床の測量などです。
    part: bridge
    type: yes_no

  chloride:
    label: {en: Chloride at the bars, ja: 鉄筋位置の塩化物イオン量}
    ask: {en: "How much chloride is there at the depth of the bars?", ja: 鉄筋位置の塩化物イオン量はいくらですか？}
    help:
      en: >-
        Total chloride in a cubic metre of concrete. Give the highest sample, taken beside the
        damage.
      ja: コンクリート1m³あたりの全塩化物イオン量です。損傷の近くで採取した最大値を入力します。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    unit: kg/m^3
    range: [0, 50]
    worse: higher

  # These two replace rc_bridge's, which ask about a girder.

  carbonation_depth:
    label: {en: Carbonation depth, ja: 中性化深さ}
    ask: {en: "How deep has the concrete carbonated?", ja: 中性化深さはいくらですか？}
    help:
      en: >-
        The mean depth that stays colourless under phenolphthalein, in uncracked concrete beside the
        damage.
      ja: 損傷の近くのひびわれのない箇所で、フェノールフタレインで呈色しない部分の平均深さです。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    unit: mm
    range: [0, 200]
    worse: higher

  cover:
    label: {en: Cover, ja: かぶり}
    ask: {en: "How thick is the cover to the bars?", ja: 鉄筋のかぶりはいくらですか？}
    help:
      en: To the outermost bar, near where the carbonation was measured.
      ja: 中性化深さを測った付近の、最も外側の鉄筋までの厚さです。
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    unit: mm
    range: [0, 200]
    worse: lower

  <tested>_test:
    label: {en: Test for <tested.name>, ja: <tested.name>の調査結果}
    ask: {en: "Did a test find <tested.finds>?", ja: 調査で<tested.finds>が確認されましたか？}
    help:
      en: Answer no only if the worst damage was tested. Leave it unknown if no such test was made.
      ja: 最も著しい損傷箇所を調べた場合に限り「いいえ」とします。未調査なら「不明」とします。
    part: bridge
    type: yes_no

  # Worked out by the rules below. The bridge takes the worst that any member shows.

  bars_rusting:
    label: {en: Signs of rusting bars, ja: 鉄筋腐食の兆候}
    of: [girder, cross_beam, slab, wall, abutment, pier, foundation, railing]
    type: yes_no

  slab_cracks_advanced:
    label: {en: Advanced slab cracking, ja: 床版ひびわれの進展}
    of: [slab]
    type: yes_no

  chloride_found:
    label: {en: Harmful chloride in any sample, ja: 限界以上の塩化物イオン}
    part: bridge
    type: yes_no

  carbonation_found:
    label: {en: Carbonation near the bars in any sample, ja: 鉄筋付近に達した中性化}
    part: bridge
    type: yes_no

rules:
  # What to ask

  - id: ask_how_cracks_look
    if:
      any:
        - {cracking: {at_least: b}}
        - {slab_cracking: {at_least: b}}
        - {crack_size: {known: yes}}
        - {crack_pattern: {known: yes}}
    then: {ask: [crack_pattern, gel]}
    because:
      en: The look of cracks points to their cause.
      ja: ひびわれの形態は原因の手がかりになります。
    source: Model-written

  - id: ask_how_concrete_looks
    if:
      any:
        - {cracking: {at_least: c}}
        - {spalling: {at_least: c}}
        - {delamination: e}
        - {leakage: {at_least: d}}
        - {crack_size: {at_least: medium}}
        - {scaling: {known: yes}}
        - {honeycombing: {known: yes}}
        - {near_joint: {known: yes}}
    then: {ask: [rust_stains, scaling, honeycombing, near_joint]}
    because:
      en: The look and the place of damage point to its cause.
      ja: 損傷の外観と位置は原因の手がかりになります。
    source: Model-written

  - id: ask_whether_tested
    if:
      any:
        - {any_damage: yes}
        - {tests_made: {known: yes}}
    then: {ask: [tests_made]}
    because:
      en: Tests may already have found the cause of the damage.
      ja: 損傷の原因が試験で判明している場合があります。
    source: Model-written

  - id: ask_for_test_results
    if:
      any:
        - {tests_made: yes}
        - {<tested>_test: {known: yes}}
    then: {ask: [<tested>_test]}
    because:
      en: A test outweighs the look of the damage.
      ja: 試験結果は外観より確かな根拠です。
    source: Model-written

  - id: ask_for_samples
    if:
      any:
        - {tests_made: yes, cracking: {at_least: c}}
        - {tests_made: yes, spalling: {at_least: c}}
        - {tests_made: yes, delamination: e}
        - {tests_made: yes, leakage: {at_least: d}}
        - {detailed: yes}
        - {chloride: {known: yes}}
        - {carbonation_depth: {known: yes}}
    then: {ask: [chloride, carbonation_depth, cover]}
    because:
      en: Chloride and carbonation tell why bars rust.
      ja: 塩化物イオン量と中性化深さから鉄筋腐食の原因が分かります。
    source: Model-written

  # What was seen

  - id: signs_of_rusting_bars
    if:
      any:
        - {spalling: {at_least: d}}
        - {delamination: e}
        - {rust_stains: yes}
        - {crack_pattern: along_bars}
        - {corrosion_extent: {at_least: few}}
        - {girder_spalling_grade: {at_least: d}}
        - {slab_spalling_grade: {at_least: d}}
    then: {set: {bars_rusting: yes}}
    because:
      en: Rust swells, and splits, lifts and stains the cover.
      ja: 錆の膨張は、かぶりのひびわれ、うき、剥離と錆汁を生じさせます。
    source: Model-written

  - id: signs_of_advanced_slab_cracks
    if:
      any:
        - {slab_cracking: {at_least: d}}
        - {member: slab, crack_pattern: grid}
        - {slab_crack_grade: {at_least: d}}
        - {<slab_zone>_pattern: {at_least: grid}}
    then: {set: {slab_cracks_advanced: yes}}
    because:
      en: A grid, or grade d, is beyond what shrinkage does.
      ja: 格子状ひびわれや損傷程度dは、乾燥収縮だけでは生じません。
    source: Model-written

  # Tests

  - id: <tested>_confirmed
    if: {<tested>_test: yes}
    then:
      supports: {<tested>: 0.95}
      verdict: II
    because:
      en: A test found <tested.finds>.
      ja: 調査で<tested.finds>が確認されました。
    source: Model-written

  - id: <tested>_ruled_out
    if: {<tested>_test: no}
    then: {opposes: {<tested>: 0.99}}
    because:
      en: A test at the worst damage found no sign of <tested.name>.
      ja: 最も著しい損傷箇所の調査で、<tested.name>の兆候は確認されませんでした。
    source: Model-written

  - id: chloride_above_limit
    if: {chloride: {at_least: 1.2}}
    then:
      supports: {salt: 0.95}
      set: {chloride_found: yes}
      verdict: II
    because:
      en: Chloride at the bars is 1.2 kg/m³ or more, enough to start rust.
      ja: 鉄筋位置の塩化物イオン量が、腐食発生限界の1.2kg/m³以上です。
    source: {en: "Model-written; the limit is the usual Japanese one, unconfirmed against the JSCE specification", ja: AIモデルが作成。限界値は国内の慣用値で、土木学会の示方書では原典未確認}

  - id: chloride_below_limit
    if: {chloride: {below: 1.2}}
    then: {set: {chloride_found: no}}
    because:
      en: This sample has too little chloride to start rust.
      ja: この試料の塩化物イオン量は腐食発生限界未満です。
    source: {en: "Model-written; the limit is the usual Japanese one, unconfirmed against the JSCE specification", ja: AIモデルが作成。限界値は国内の慣用値で、土木学会の示方書では原典未確認}

  - id: salt_ruled_out
    if: {chloride_found: no}
    then: {opposes: {salt: 0.99}}
    because:
      en: Every sample has less than 1.2 kg/m³ of chloride at the bars.
      ja: すべての試料で、鉄筋位置の塩化物イオン量が1.2kg/m³未満です。
    source: {en: "Model-written; the limit is the usual Japanese one, unconfirmed against the JSCE specification", ja: AIモデルが作成。限界値は国内の慣用値で、土木学会の示方書では原典未確認}

  - id: carbonation_at_bars
    if: {uncarbonated_cover: {at_most: 10}}
    then:
      supports: {carbonation: 0.95}
      set: {carbonation_found: yes}
      verdict: II
    because:
      en: Carbonation is within 10 mm of the bars, near enough to start rust.
      ja: 中性化残りが10mm以下で、腐食が始まる状態です。
    source: {en: "Model-written; the limit is the usual Japanese one, unconfirmed against the JSCE specification", ja: AIモデルが作成。限界値は国内の慣用値で、土木学会の示方書では原典未確認}

  - id: carbonation_short_of_bars
    if: {uncarbonated_cover: {above: 10}}
    then: {set: {carbonation_found: no}}
    because:
      en: In this sample, carbonation is well short of the bars.
      ja: この試料では中性化は鉄筋位置に達していません。
    source: {en: "Model-written; the limit is the usual Japanese one, unconfirmed against the JSCE specification", ja: AIモデルが作成。限界値は国内の慣用値で、土木学会の示方書では原典未確認}

  - id: carbonation_ruled_out
    if: {carbonation_found: no}
    then: {opposes: {carbonation: 0.99}}
    because:
      en: In every sample, carbonation is more than 10 mm short of the bars.
      ja: すべての試料で、中性化残りが10mmを超えています。
    source: {en: "Model-written; the limit is the usual Japanese one, unconfirmed against the JSCE specification", ja: AIモデルが作成。限界値は国内の慣用値で、土木学会の示方書では原典未確認}

  # Carbonation and salt

  - id: rust_needs_a_cause
    if: {bars_rusting: yes}
    then: {supports: {carbonation: 0.25, salt: 0.25}}
    because:
      en: Bars seem to be rusting, which takes carbonation or salt.
      ja: 鉄筋腐食の兆候があり、中性化または塩害が疑われます。
    source: Model-written

  - id: rust_in_old_concrete
    if: {bars_rusting: yes, age: {at_least: 40}}
    then: {supports: {carbonation: 0.25}}
    because:
      en: In 40 years or more, carbonation can pass through a usual cover.
      ja: 橋齢40年以上では、中性化が通常のかぶりを超えることがあります。
    source: Model-written

  - id: rust_without_salt
    if: {bars_rusting: yes, environment: {at_most: cold}}
    then: {supports: {carbonation: 0.25}}
    because:
      en: Bars are rusting at a site with no source of salt.
      ja: 塩分の供給がない場所で鉄筋が腐食しています。
    source: Model-written

  - id: too_young_to_carbonate
    if: {age: {below: 20}}
    then: {opposes: {carbonation: 0.5}}
    because:
      en: Carbonation seldom reaches the bars in under 20 years.
      ja: 20年未満で中性化が鉄筋に達することはまれです。
    source: Model-written

  - id: rust_at_salty_site
    if: {bars_rusting: yes, environment: salt}
    then: {supports: {salt: 0.5}}
    because:
      en: Bars are rusting where sea salt or de-icing salt reaches them.
      ja: 飛来塩分または凍結防止剤の影響を受ける場所で鉄筋が腐食しています。
    source: Model-written

  - id: rust_seeps_out
    if: {rust_stains: yes}
    then: {supports: {salt: 0.2}}
    because:
      en: Rust that seeps out is more typical of salt than of carbonation.
      ja: 錆汁は、中性化よりも塩害で多く見られます。
    source: Model-written

  - id: coastal_before_salt_rules
    if: {bars_rusting: yes, coastal: yes, year_built: {below: 1985}}
    then: {supports: {salt: 0.3}}
    because:
      en: It was built on the coast before the guidance of 1984 asked for more cover there.
      ja: かぶりを増した昭和59年の塩害対策指針より前に、海岸部に架設されています。
    source: {en: "Model-written; the year is unconfirmed", ja: AIモデルが作成。年は原典未確認}

  - id: brine_under_joints
    if: {bars_rusting: yes, deicing_salt: yes, near_joint: yes}
    then: {supports: {salt: 0.3}}
    because:
      en: The rust is where salty meltwater runs through a joint.
      ja: 凍結防止剤を含む水が伸縮装置から流れる位置で腐食しています。
    source: Model-written

  - id: steel_rusting_in_salt
    if: {corrosion: {at_least: c}, environment: salt}
    then: {supports: {salt: 0.4}}
    because:
      en: Steel is well rusted at a salty site.
      ja: 塩害環境で鋼材の腐食が進んでいます。
    source: Model-written

  - id: no_source_of_salt
    if: {environment: {at_most: cold}}
    then: {opposes: {salt: 0.5}}
    because:
      en: The site has no sea spray or de-icing salt. Only salt in the mix, from sea sand, is left.
      ja: 飛来塩分も凍結防止剤もない場所です。可能性が残るのは海砂などによる内在塩分だけです。
    source: Model-written

  # Alkali-silica reaction

  - id: map_cracks
    if: {crack_pattern: map}
    then: {supports: {alkali_silica: 0.4, frost: 0.2}}
    because:
      en: Map cracks show that the concrete itself has swollen.
      ja: 亀甲状のひびわれは、コンクリート自体の膨張を示します。
    source: Model-written

  - id: gel_oozes
    if: {gel: yes}
    then:
      supports: {alkali_silica: 0.6}
      verdict: II
    because:
      en: Gel oozes from the cracks.
      ja: ひびわれからゲルが滲み出しています。
    source: Model-written

  - id: swelling_along_tendons
    if: {member: girder, made_of: pc, crack_pattern: along_bars, rust_stains: no}
    then: {supports: {alkali_silica: 0.3}}
    because:
      en: Swelling splits a prestressed girder along its length, with no rust.
      ja: PC桁が膨張すると、錆汁を伴わない橋軸方向のひびわれが生じます。
    source: Model-written

  - id: built_with_reactive_aggregate
    if:
      year_built: {at_least: 1965, below: 1990}
      any:
        - {crack_pattern: map}
        - {gel: yes}
    then: {supports: {alkali_silica: 0.25}}
    because:
      en: >-
        It was built when crushed aggregate and high-alkali cement were common and not yet
        controlled.
      ja: 砕石と高アルカリのセメントが多用され、抑制対策が普及する前の架設です。
    source: {en: "Model-written; the years are for Japan, and unconfirmed", ja: AIモデルが作成。年は国内のもので、原典未確認}

  - id: built_with_alkali_limits
    if: {year_built: {at_least: 1990}}
    then: {opposes: {alkali_silica: 0.5}}
    because:
      en: It was built after the controls on alkali and aggregate of 1986 took hold.
      ja: 昭和61年のアルカリ骨材反応抑制対策が普及した後の架設です。
    source: {en: "Model-written; the years are for Japan, and unconfirmed", ja: AIモデルが作成。年は国内のもので、原典未確認}

  # Frost

  - id: surface_scales
    if: {scaling: yes}
    then:
      supports: {frost: 0.45}
      verdict: II
    because:
      en: The surface is flaking or crumbling.
      ja: 表面にスケーリングやポップアウトがあります。
    source: Model-written

  - id: frost_pattern_in_cold
    if:
      cold_climate: yes
      any:
        - {scaling: yes}
        - {crack_pattern: map}
    then: {supports: {frost: 0.35}}
    because:
      en: Scaling or map cracks appear where the concrete freezes and thaws.
      ja: 凍結融解を受ける場所で、スケーリングまたは網目状のひびわれが生じています。
    source: Model-written

  - id: wet_spalling_in_cold
    if: {cold_climate: yes, spalling: {at_least: c}, leakage: {at_least: c}}
    then: {supports: {frost: 0.3}}
    because:
      en: Wet concrete is spalling in a cold climate.
      ja: 寒冷地で、水の掛かるコンクリートが剥離しています。
    source: Model-written

  - id: scaling_under_brine
    if: {scaling: yes, deicing_salt: yes}
    then: {supports: {frost: 0.25}}
    because:
      en: De-icing salt makes frost scaling much faster.
      ja: 凍結防止剤は凍害によるスケーリングを著しく促進します。
    source: Model-written

  - id: no_frost_at_site
    if: {cold_climate: no}
    then: {opposes: {frost: 0.8}}
    because:
      en: The concrete seldom freezes here.
      ja: 凍結融解をほとんど受けない場所です。
    source: Model-written

  # Fatigue

  - id: slab_cracks_as_by_wheels
    if: {slab_cracks_advanced: yes}
    then: {supports: {fatigue: 0.55}}
    because:
      en: The slab is cracked in the way that repeated wheel loads crack it.
      ja: 床版に、輪荷重の繰返しに特有のひびわれがあります。
    source: Model-written

  - id: slab_punched
    if:
      any:
        - {member: slab, fallout: e}
        - {slab_fallout_grade: e}
        - {slab_cracking: e}
    then: {supports: {fatigue: 0.5}}
    because:
      en: Broken crack edges and fallen blocks are the last stages of fatigue.
      ja: 角落ちや抜け落ちは疲労の最終段階です。
    source: Model-written

  - id: steel_cracked
    if: {steel_crack: e}
    then: {supports: {fatigue: 0.65}}
    because:
      en: Most cracks in bridge steel are fatigue cracks.
      ja: 鋼部材の亀裂の多くは疲労によるものです。
    source: Model-written

  - id: cracks_under_lorries
    if:
      heavy_vehicles: {at_least: some}
      any:
        - {slab_cracks_advanced: yes}
        - {slab_cracking: {at_least: c}}
        - {steel_crack: {at_least: c}}
    then: {supports: {fatigue: 0.35}}
    because:
      en: The cracked member carries regular heavy traffic.
      ja: ひびわれや亀裂のある部材を、大型車が日常的に通行しています。
    source: Model-written

  - id: cracks_in_early_slab
    if:
      design_code: {at_least: "1956"}
      any:
        - {slab_cracks_advanced: yes}
        - {slab_cracking: {at_least: c}}
    then: {supports: {fatigue: 0.2}}
    because:
      en: Slabs of the older codes are thin, and have few distribution bars.
      ja: 古い示方書の床版は薄く、配力筋が少量です。
    source: Model-written

  - id: few_lorries
    if: {heavy_vehicles: few}
    then: {opposes: {fatigue: 0.4}}
    because:
      en: Few heavy vehicles cross.
      ja: 大型車の通行が少ない橋です。
    source: Model-written

  # Scour

  - id: bed_scoured
    if: {scour: {at_least: c}}
    then: {supports: {scour: 0.85}}
    because:
      en: The bed is scoured at a support.
      ja: 下部構造の周囲に洗掘があります。
    source: Model-written

  - id: support_moved_in_river
    if: {member: [wall, abutment, pier, foundation], movement: e, river: yes}
    then: {supports: {scour: 0.5}}
    because:
      en: A support in flowing water has moved. A scour hole can fill again, and so go unseen.
      ja: 流水中の下部構造が変位しています。洗掘孔は埋め戻されて見えないことがあります。
    source: Model-written

  - id: shallow_footing_moved
    if: {foundation_type: spread, movement: e, river: yes}
    then: {supports: {scour: 0.3}}
    because:
      en: The footing that has moved is a shallow one.
      ja: 変位しているのは根入れの浅い直接基礎です。
    source: Model-written

  - id: no_flowing_water
    if: {river: no}
    then: {opposes: {scour: 0.7}}
    because:
      en: No flowing water reaches the supports.
      ja: 下部構造に流水は当たりません。
    source: Model-written

  # Leaking joints

  - id: joint_lets_water_through
    if:
      member: joint
      any:
        - {ponding: e}
        - {leakage: {at_least: c}}
    then: {supports: {leaking_joints: 0.7}}
    because:
      en: A joint is seen to leak or to hold water.
      ja: 伸縮装置に漏水・滞水があります。
    source: Model-written

  - id: damage_under_joint
    if: {near_joint: yes}
    then: {supports: {leaking_joints: 0.45}}
    because:
      en: The damage gathers under a joint.
      ja: 損傷が伸縮装置の下に集中しています。
    source: Model-written

  - id: seats_wet
    if:
      any:
        - {member: [bearing, abutment, pier], ponding: e}
        - {member: bearing, debris: e}
        - {member: bearing, corrosion: {at_least: c}}
        - {near_joint: yes, leakage: {at_least: c}}
    then: {supports: {leaking_joints: 0.35}}
    because:
      en: Water, soil or rust lies at the bearings or the ends of the deck.
      ja: 支承部や桁端部に、水、土砂または腐食が見られます。
    source: Model-written

  - id: no_joints_in_form
    if: {form: [culvert, frame]}
    then: {opposes: {leaking_joints: 0.5}}
    because:
      en: A culvert or a frame seldom has expansion joints.
      ja: カルバートやラーメン橋には、通常は伸縮装置がありません。
    source: Model-written

  # Poor construction

  - id: damage_at_honeycomb
    if:
      any:
        - {honeycombing: yes}
        - {girder_honeycomb: {at_least: some}}
        - {slab_honeycomb: {at_least: some}}
    then: {supports: {poor_construction: 0.6}}
    because:
      en: Honeycombs or cold joints show that the concrete was badly placed.
      ja: 豆板やコールドジョイントは、打込みや締固めの不良を示します。
    source: Model-written

  - id: cover_too_thin
    if: {cover: {below: 20}}
    then: {supports: {poor_construction: 0.6}}
    because:
      en: The cover is under 20 mm, so the bars were probably misplaced.
      ja: かぶりが20mm未満で、配筋の不良が疑われます。
    source: Model-written

  - id: damaged_while_young
    if:
      age: {below: 15}
      any:
        - {cracking: {at_least: c}}
        - {spalling: {at_least: c}}
        - {delamination: e}
    then: {supports: {poor_construction: 0.45}}
    because:
      en: Well-made concrete seldom shows such damage within 15 years.
      ja: 適切に施工されたコンクリートに、15年未満でこの損傷が生じることはまれです。
    source: Model-written

  - id: ducts_leak
    if: {member: [girder, slab], made_of: pc, crack_pattern: along_bars, leakage: {at_least: c}}
    then: {supports: {poor_construction: 0.55}}
    because:
      en: Leaking cracks along the tendons suggest ducts that were not filled with grout.
      ja: PC鋼材に沿うひびわれからの漏水は、グラウトの充填不足を疑わせます。
    source: Model-written

  - id: well_made_where_damaged
    if: {honeycombing: no, cover: {at_least: 30}}
    then: {opposes: {poor_construction: 0.3}}
    because:
      en: A damaged member has dense concrete and a full cover.
      ja: 損傷した部材のコンクリートは密実で、かぶりも確保されています。
    source: Model-written
