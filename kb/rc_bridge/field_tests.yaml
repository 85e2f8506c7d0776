# What tests and solvers find in the girders. None of it is needed for a full verdict, and none of
# it can make one milder. The tables that score it are in girder.yaml.
#
# The forecast from carbonation rests on three bridges, so it gives advice, and raises the class
# only together with a measurement that is bad in itself.

solvers:
  ageing:
    inputs: [age, carbonation_depth]
    because:
      en: Fast carbonation marks weak concrete, and with the age it places a girder on the curves of β.
      ja: 中性化の速さはコンクリートの品質を表し、橋齢とあわせてβの経年変化曲線上の位置を与えます。
    source: {en: "Morikawa (1994), Part I, chapter 5", ja: 森川（1994） 第1編 第5章}

facts:
  carbonation_depth:
    label: {en: Carbonation depth, ja: 中性化深さ}
    ask: {en: "How deep has the girder concrete carbonated?", ja: 主桁の中性化深さはいくらですか？}
    help:
      en: >-
        The mean depth that stays colourless under phenolphthalein, in uncracked web concrete of the
        worst edge girder. With the age, it gives a forecast of safety. Skip it if not measured.
      ja: 最も悪い端桁のウェブ（ひびわれのない箇所）で、フェノールフタレインで呈色しない部分の平均深さです。橋齢とあわせて安全性を予測します。未測定なら「不明」とします。
    part: girder
    unit: mm
    range: [0, 200]
    worse: higher

  cover:
    label: {en: Cover, ja: かぶり}
    ask: {en: "How thick is the cover to the girder's bars?", ja: 主桁の鉄筋のかぶりはいくらですか？}
    help:
      en: To the outermost bar, near where the carbonation was measured.
      ja: 中性化深さを測った付近の、最も外側の鉄筋までの厚さです。
    part: girder
    unit: mm
    range: [0, 200]
    worse: lower

  uncarbonated_cover:
    label: {en: Uncarbonated cover, ja: 中性化残り}
    part: girder
    unit: mm
    range: [-200, 200]
    worse: lower
    formula: cover - carbonation_depth
    terms:
      ample:
        label: {en: ample, ja: 十分}
        points: [[5, 0], [20, 1]]
      spent:
        label: {en: nearly spent, ja: わずか}
        points: [[-20, 0], [5, 1], [20, 0]]
      passed:
        label: {en: long passed, ja: 鉄筋位置を超過}
        points: [[-20, 1], [5, 0]]

  concrete_strength:
    label: {en: Concrete strength, ja: コンクリートの圧縮強度}
    ask: {en: "How strong are the girder cores?", ja: 主桁のコアの圧縮強度はいくらですか？}
    help: {en: The mean of the weakest girder., ja: 最も強度の低い主桁の平均値です。}
    part: girder
    unit: MPa
    range: [0, 150]
    worse: lower
    optional: true
    solver: [identification, safety]
    terms:
      sound:
        label: {en: sound, ja: 十分}
        points: [[15, 0], [24, 1]]
      weak:
        label: {en: weak, ja: 低い}
        points: [[8, 0], [15, 1], [24, 0]]
      very_weak:
        label: {en: very weak, ja: 著しく低い}
        points: [[8, 1], [15, 0]]

  stiffness_loss:
    label: {en: Stiffness loss, ja: 曲げ剛性の低下率}
    ask: {en: "How much stiffness have the girders lost?", ja: 主桁の曲げ剛性の低下率はいくらですか？}
    help:
      en: From a load or vibration test, for the worst girder, against its uncracked design section.
      ja: 載荷試験や振動試験から求めた、全断面有効の設計値に対する低下率（最も大きい主桁）です。
    part: girder
    unit: "%"
    range: [0, 100]
    worse: higher
    optional: true
    solver: identification
    terms:
      slight:
        label: {en: slight, ja: 小さい}
        points: [[15, 1], [45, 0]]
      marked:
        label: {en: marked, ja: 大きい}
        points: [[15, 0], [45, 1], [75, 0]]
      severe:
        label: {en: severe, ja: 著しい}
        points: [[45, 0], [75, 1]]

  safety_index:
    label: {en: Safety index β, ja: 安全性指標 β}
    ask: {en: "What safety index did the tests give?", ja: 試験に基づく安全性指標βはいくらですか？}
    help:
      en: The lowest of any girder in bending or shear, by the method of the safety solver.
      ja: 解析 safety と同じ方法で求めた、全主桁の曲げ・せん断のうち最小の値です。
    part: girder
    range: [-10, 20]
    worse: lower
    optional: true
    solver: [safety, ageing]
    source: {en: "Morikawa (1994), Part I, chapter 3", ja: 森川（1994） 第1編 第3章}
    terms:
      ample:
        label: {en: ample, ja: 十分}
        points: [[2.08, 0], [2.7, 1]]
      at_limit:
        label: {en: at the limit, ja: 限界付近}
        points: [[1.3, 0], [2.08, 1], [2.7, 0]]
      far_below:
        label: {en: far below the limit, ja: 限界を大きく下回る}
        points: [[1.3, 1], [2.08, 0]]

  forecast_beta:
    label: {en: β estimated from carbonation, ja: 中性化から推定したβ}
    part: girder
    range: [0, 20]
    worse: lower
    solver: ageing

  forecast_life:
    label: {en: Forecast life from carbonation, ja: 中性化から予測した余寿命}
    part: girder
    unit: year
    range: [0, 300]
    worse: lower
    solver: ageing

  test_due_age:
    label: {en: Age at which the load test is due, ja: 検証試験を行う橋齢}
    part: girder
    unit: year
    range: [0, 300]
    worse: lower
    solver: ageing

  years_to_test:
    label: {en: Time until the load test, ja: 検証試験までの年数}
    part: girder
    unit: year
    range: [0, 300]
    worse: lower
    formula: max(0, test_due_age - age)

  updated_limit_age:
    label: {en: "Age at the limit of β, after the test", ja: 試験で更新した限界到達の橋齢}
    part: girder
    unit: year
    range: [0, 300]
    worse: lower
    solver: ageing

  updated_life:
    label: {en: Forecast life after the test, ja: 試験で更新した余寿命}
    part: girder
    unit: year
    range: [0, 300]
    worse: lower
    solver: ageing
    formula: max(0, updated_limit_age - age)  # the bridge may have aged since the test

rules:
  - id: ask_for_cover
    if: {carbonation_depth: {known: yes}}
    then:
      ask: [cover]
    because:
      en: Carbonation harms the bars once it nears them.
      ja: 中性化は鉄筋位置に近づいてはじめて腐食につながります。
    source: Model-written

  # The class

  - id: beta_critical
    fixed: yes
    if: {safety_index: {below: 1.5}}
    then:
      verdict: IV
    because:
      en: Tests put the safety index below 1.5, far under its limit of 2.08.
      ja: 試験による安全性指標が1.5未満で、限界値2.08を大きく下回っています。
    source: {en: "Limit from Morikawa (1994), Part I, eq. 5.37; the value 1.5 is model-written", ja: 限界値：森川（1994） 第1編 式5.37。1.5という値はAIモデルが作成}

  - id: beta_below_limit
    if: {safety_index: {below: 2.08}}
    then:
      verdict: III
    because:
      en: Tests put the safety index below its limit of 2.08, however the girders look.
      ja: 外観にかかわらず、試験による安全性指標が限界値2.08を下回っています。
    source: {en: "Morikawa (1994), Part I, eq. 5.37", ja: 森川（1994） 第1編 式5.37}

  - id: tested_life_ending
    if: {updated_life: {below: 5}, safety_index: {below: 2.5}}
    then:
      verdict: III
    because:
      en: >-
        The tested safety index is low, and is forecast to reach its limit before the next
        inspection.
      ja: 試験による安全性指標が低く、次回の定期点検までに限界値に達すると予測されます。
    source: {en: "Morikawa (1994), Part I, §5.2.4; thresholds model-written", ja: 森川（1994） 第1編 §5.2.4。しきい値はAIモデルが作成}

  - id: stiffness_mostly_lost
    if: {stiffness_loss: {at_least: 60}}
    then:
      verdict: III
    because:
      en: A girder has lost 60% or more of its stiffness.
      ja: 主桁の曲げ剛性が60%以上低下しています。
    source: {en: "Model-written, from the bridges of Morikawa (1994), Part I, tables 3.3 and 4.5", ja: AIモデルが作成。参考にした橋：森川（1994） 第1編 表3.3、4.5}

  - id: concrete_very_weak
    if: {concrete_strength: {below: 12}}
    then:
      verdict: III
    because:
      en: The concrete is weaker than 12 MPa, which costs shear strength above all.
      ja: コンクリート強度が12MPa未満で、特にせん断耐力の低下が懸念されます。
    source: {en: "Model-written, from the bridges of Morikawa (1994), Part I, tables 3.4 and 5.2", ja: AIモデルが作成。参考にした橋：森川（1994） 第1編 表3.4、5.2}

  - id: carbonated_bars_corroding
    if:
      uncarbonated_cover: {at_most: 0}
      any:
        - {corrosion_extent: {at_least: many}}
        - {girder_spalling_grade: {at_least: d}}
    then:
      verdict: III
    because:
      en: Carbonation has reached the bars, and they are corroding.
      ja: 中性化が鉄筋位置に達し、鉄筋の腐食が進んでいます。
    source: Model-written

  # Within the curves' ages, β is below the limit only at 85 mm or more. Age alone cannot fire this.
  - id: forecast_below_limit
    if: {forecast_beta: {below: 2.08}, carbonation_depth: {at_least: 85}, age: {at_least: 27}}
    then:
      verdict: III
    because:
      en: >-
        Carbonation this deep marks very poor concrete, and puts the estimated safety index below
        its limit.
      ja: 中性化が極めて深くコンクリートの品質が著しく低いため、推定される安全性指標が限界値を下回ります。
    source: {en: "Morikawa (1994), Part I, eq. 5.32-5.37", ja: 森川（1994） 第1編 式5.32-5.37}

  - id: beta_near_limit
    if: {safety_index: {below: 2.3}}
    then:
      verdict: II
    because:
      en: Tests leave little margin in the safety index, whose limit is 2.08.
      ja: 試験による安全性指標に、限界値2.08に対する余裕がほとんどありません。
    source: {en: "Morikawa (1994), Part I, eq. 5.36 at five years; model-written", ja: 森川（1994） 第1編 式5.36（5年の場合）。AIモデルが作成}

  - id: tested_life_short
    if: {updated_life: {below: 15}, safety_index: {below: 2.7}}
    then:
      verdict: II
    because:
      en: The tested safety index is forecast to reach its limit within 15 years.
      ja: 試験による安全性指標が15年以内に限界値に達すると予測されます。
    source: {en: "Morikawa (1994), Part I, §5.2.4; thresholds model-written", ja: 森川（1994） 第1編 §5.2.4。しきい値はAIモデルが作成}

  - id: stiffness_lost
    if: {stiffness_loss: {at_least: 35}}
    then:
      verdict: II
    because:
      en: A girder has lost 35% or more of its stiffness.
      ja: 主桁の曲げ剛性が35%以上低下しています。
    source: {en: "Model-written, from the bridges of Morikawa (1994), Part I, tables 3.3 and 4.5", ja: AIモデルが作成。参考にした橋：森川（1994） 第1編 表3.3、4.5}

  - id: concrete_weak
    if: {concrete_strength: {below: 18}}
    then:
      verdict: II
    because:
      en: The concrete is weaker than 18 MPa.
      ja: コンクリート強度が18MPa未満です。
    source: Model-written

  - id: carbonation_near_bars
    if:
      any:
        - {uncarbonated_cover: {at_most: 10}}
        - {uncarbonated_cover: {at_most: 25}, environment: salt}
    then:
      verdict: II
    because:
      en: >-
        Carbonation is within 10 mm of the bars, or 25 mm where there is salt, so they can start
        to rust.
      ja: 中性化残りが10mm以下（塩害環境では25mm以下）で、鉄筋の腐食が始まるおそれがあります。
    source: Model-written

  - id: carbonation_deep
    if: {carbonation_depth: {at_least: 40}}
    then:
      verdict: II
    because:
      en: Carbonation is 40 mm or deeper, which is about the whole of a usual cover.
      ja: 中性化深さが40mm以上で、一般的なかぶりに相当します。
    source: Model-written

  # What to do

  - id: restrict_for_beta
    if: {safety_index: {below: 2.08}}
    then:
      advise:
        en: >-
          Limit the weight of vehicles until the girders are strengthened or replaced. If β is
          below 1.5, do so today, or close the bridge.
        ja: 補強または架替えまで車両重量を制限してください。βが1.5未満の場合は、直ちに制限するか通行止めとしてください。
    source: Model-written

  - id: protect_bars
    if: {uncarbonated_cover: {at_most: 10}}
    then:
      advise:
        en: >-
          Open the cover at a few places to see the bars. Coat the surface if they are clean;
          restore the section or re-alkalise if they are not.
        ja: 数箇所をはつって鉄筋を確認してください。腐食がなければ表面被覆を、あれば断面修復や再アルカリ化を検討してください。
    source: Model-written

  - id: load_test_due
    if: {years_to_test: {at_most: 0}, safety_index: {known: no}}
    then:
      advise:
        en: >-
          By the forecast from carbonation, the load test is due now. Measure the girders'
          stiffness and take cores, to find their safety index.
        ja: 中性化による予測では、検証試験の時期に達しています。載荷試験とコア試験を行い、安全性指標を求めてください。
    source: {en: "Morikawa (1994), Part I, §5.4.3", ja: 森川（1994） 第1編 §5.4.3}

  - id: load_test_soon
    if: {years_to_test: {above: 0, at_most: 5}, safety_index: {known: no}}
    then:
      advise:
        en: >-
          By the forecast from carbonation, the load test falls due within five years. Budget for
          it.
        ja: 中性化による予測では、5年以内に検証試験の時期になります。予算を確保してください。
    source: {en: "Morikawa (1994), Part I, §5.4.3", ja: 森川（1994） 第1編 §5.4.3}

  - id: forecast_life_short
    if: {forecast_life: {below: 10}, updated_life: {known: no}}
    then:
      advise:
        en: >-
          Carbonation and age suggest less than ten years before safety reaches its limit. Update
          this forecast with a tested β before deciding on strengthening or replacement.
        ja: 中性化と橋齢からは、安全性が限界に達するまで10年未満と予測されます。補強や架替えを決める前に、試験によるβで予測を更新してください。
    source: {en: "Morikawa (1994), Part I, §5.2.4", ja: 森川（1994） 第1編 §5.2.4}

  - id: plan_for_tested_life
    if: {updated_life: {below: 15}, strengthening_outlook: {known: no}}
    then:
      advise:
        en: >-
          The forecast after the test leaves less than 15 years. Plan strengthening or
          replacement.
        ja: 試験で更新した余寿命が15年未満です。補強または架替えを計画してください。
    source: Model-written

  - id: forecast_superseded
    if: {updated_life: {known: yes}}
    then:
      advise:
        en: >-
          Go by the forecast life after the test. It supersedes the forecast from carbonation
          alone.
        ja: 余寿命は試験で更新した値を用いてください。中性化のみによる予測に優先します。
    source: {en: "Morikawa (1994), Part I, §5.2.4", ja: 森川（1994） 第1編 §5.2.4}

  - id: forecast_outside_range
    if:
      forecast_life: {known: yes}
      any:
        - {age: {below: 27}}
        - {age: {above: 52}}
        - {girder_span: {below: 9.8}}
        - {girder_span: {above: 15}}
        - {structure_form: [continuous, gerber]}
        - {section_shape: [i, box]}
        - {cross_beams: no}
        - {prestressed: yes}
        - {carbonation_depth: {above: 60}, age: {below: 35}}
        - {carbonation_depth: {above: 85}, age: {below: 45}}
        - {carbonation_depth: {above: 100}}
    then:
      advise:
        en: >-
          Treat the forecast with caution: this bridge is outside the range of its curves. They
          come from simply supported RC T-girders with cross beams, aged 27 to 52, with spans of
          10 to 15 m and less extreme carbonation.
        ja: 本橋は予測式の適用範囲外のため、予測は参考値です。予測式は、横桁を有するRC単純T桁橋（橋齢27〜52年、スパン10〜15m、極端な中性化を除く）に基づいています。
    source: {en: "Morikawa (1994), Part I, §5.2.2 and table 5.4", ja: 森川（1994） 第1編 §5.2.2、表5.4}

  # Where tests and visual findings disagree

  - id: tests_worse_than_looks
    if:
      girder_structural_damage: {score_above: 60}
      any:
        - {safety_index: {below: 2.3}}
        - {stiffness_loss: {at_least: 35}}
        - {concrete_strength: {below: 18}}
    then:
      advise:
        en: >-
          Tests and visual findings disagree: the girders look better than they test. Weak
          concrete, too little steel and lost bond do not show. Go by the tests, and check their
          inputs.
        ja: 試験結果と目視の所見が一致しません。外観に比べて試験結果が悪くなっています。強度不足、鉄筋量の不足、付着の低下は外観に現れないため、試験結果を優先し、その入力値も確認してください。
    source: Model-written

  - id: tests_better_than_looks
    if:
      girder_damage: {weakest_below: 50}
      any:
        - {safety_index: {at_least: 2.3}}
        - {safety_index: {known: no}, stiffness_loss: {below: 35}}
        - {safety_index: {known: no}, stiffness_loss: {known: no}, concrete_strength: {at_least: 18}}
    then:
      advise:
        en: >-
          Tests and visual findings disagree: the girders test better than they look. Tests
          average over a girder and miss local damage, and seized bearings pass for stiffness. The
          visible damage still decides the class.
        ja: 試験結果と目視の所見が一致しません。外観に比べて試験結果が良好です。試験は主桁全体の平均を表すため局部的な損傷を見逃し、支承の固着も剛性として現れます。判定は目視の損傷に基づいたままとします。
    source: Model-written

  - id: corrosion_without_carbonation
    if: {uncarbonated_cover: {above: 10}, corrosion_extent: {at_least: few}}
    then:
      advise:
        en: >-
          Tests and visual findings disagree: the bars are rusting although carbonation is well
          short of them. Look for chloride, or for places with less cover.
        ja: 試験結果と目視の所見が一致しません。中性化は鉄筋に達していないのに腐食ひびわれがあります。塩化物イオンや、かぶりの薄い箇所を調べてください。
    source: Model-written

  - id: carbonation_without_corrosion
    if: {uncarbonated_cover: {at_most: 0}, corrosion_extent: none}
    then:
      advise:
        en: >-
          Tests and visual findings disagree: carbonation has reached the bars, but no corrosion
          cracks show. They may be rusting unseen, and will do so faster if the girders get wet.
        ja: 試験結果と目視の所見が一致しません。中性化は鉄筋に達していますが、腐食ひびわれは見られません。内部で腐食が進んでいる可能性があり、水が掛かると進行が速まります。
    source: Model-written
