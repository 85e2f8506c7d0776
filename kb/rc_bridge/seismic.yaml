# Earthquake resistance, from a `seismic` or `retrofit` study. It stands apart from serviceability
# and never changes the class, which describes the bridge's present condition.

facts:
  seismic_severe_probability:
    label: {en: Probability of severe earthquake damage, ja: 地震時に大被害となる確率}
    help:
      en: That a pier, bearing, restrainer or seat passes its ultimate limit in the studied shaking.
      ja: 想定した地震動で、橋脚、支承、桁間連結装置、桁かかり長のいずれかが終局限界を超える確率です。
    part: bridge
    range: [0, 1]
    worse: higher
    solver: [seismic, retrofit]
    terms:
      low:
        label: {en: low, ja: 低い}
        points: [[0.01, 1], [0.15, 0]]
      moderate:
        label: {en: moderate, ja: 中程度}
        points: [[0.01, 0], [0.15, 1], [0.5, 0]]
      high:
        label: {en: high, ja: 高い}
        points: [[0.15, 0], [0.5, 1]]

  seismic_limit_passed:
    label: {en: A response history passes an ultimate limit, ja: 時刻歴応答が終局限界を超過}
    part: bridge
    type: yes_no
    solver: [seismic, retrofit]

  seismic_study_partial:
    label: {en: The seismic study leaves out a part or direction, ja: 耐震評価に未評価の部位・方向あり}
    part: bridge
    type: yes_no
    solver: [seismic, retrofit]

  seismic_best_retrofit:
    label: {en: Best seismic retrofit, ja: 最良の耐震対策}
    part: bridge
    solver: retrofit
    ordered: false
    choices:
      none: {en: No retrofit, ja: 無対策}
      jacket: {en: Jacket, ja: 橋脚巻立て}
      fuse: {en: Fuse bearing, ja: ヒューズ支承}
      both: {en: Jacket and fuse, ja: 巻立て＋ヒューズ}
      isolation: {en: Isolation, ja: 免震支承}

  seismic_retrofitted_probability:
    label: {en: Probability of severe damage with the best retrofit, ja: 最良の対策後に大被害となる確率}
    part: bridge
    range: [0, 1]
    worse: higher
    solver: retrofit

goals:
  seismic_resistance:
    label: {en: Earthquake resistance, ja: 耐震性}
    part: bridge
    tables:
      - id: seismic_damage
        label: {en: Damage in the studied earthquake, ja: 想定地震での損傷}
        because:
          en: >-
            The likelier severe damage is, the lower the resistance. A history that passes a limit
            outweighs a low probability, and a partial study cannot show a bridge to be safe.
          ja: 大被害の確率が高いほど耐震性は低くなります。時刻歴応答が限界を超える場合は確率が低くても危険とし、一部だけの評価では安全とは判断しません。
        source: {en: "Damage states of Kaneyoshi et al.; the scores are model-written", ja: 損傷状態：金好ら。評点はAIモデルが作成}
        rules:
          - if: {seismic_limit_passed: no, seismic_severe_probability: low, seismic_study_partial: no}
            then: {peak: 90, below: 25, above: 10}
          - if: {seismic_limit_passed: no, seismic_severe_probability: low, seismic_study_partial: yes}
            then: {peak: 55, below: 40, above: 35}
          - if: {seismic_limit_passed: no, seismic_severe_probability: moderate}
            then: {peak: 45, below: 25, above: 25}
          - if: {seismic_limit_passed: no, seismic_severe_probability: high}
            then: {peak: 15, below: 15, above: 25}
          - if: {seismic_limit_passed: yes}
            then: {peak: 10, below: 10, above: 25}

rules:
  - id: plan_seismic_retrofit
    if:
      any:
        - {seismic_severe_probability: {at_least: 0.1}}
        - {seismic_limit_passed: yes}
    then:
      advise:
        en: >-
          The studied earthquake could damage this bridge severely. Confirm it by a design-level
          analysis, and plan a retrofit.
        ja: 想定した地震動で大被害となるおそれがあります。詳細な耐震照査で確認し、耐震補強を計画してください。
    source: Model-written

  - id: complete_seismic_study
    if: {seismic_study_partial: yes}
    then:
      advise:
        en: >-
          The seismic study leaves out a part or a direction, so the real risk may be higher. Add
          those that its warning names.
        ja: 耐震評価に未評価の部位または方向があり、実際の危険度はより高い可能性があります。警告に示された部位を追加してください。
    source: Model-written

  - id: jacket_the_pier
    if: {seismic_best_retrofit: [jacket, both]}
    then:
      advise:
        en: >-
          The best retrofit jackets the pier. A stronger column loads its bearings and foundation
          harder, so check them too.
        ja: 最良の耐震対策には橋脚の巻立てが含まれます。柱の耐力が上がると支承と基礎の負担が増えるため、あわせて照査してください。
    source: {en: "Kaneyoshi et al., conclusion 3; wording model-written", ja: 金好ら、結論3。文言はAIモデルが作成}

  - id: fit_fuse_bearings
    if: {seismic_best_retrofit: [fuse, both]}
    then:
      advise:
        en: >-
          The best retrofit has fuse bearings. Set their breaking force with care, and give the
          sliding deck enough seat and restraint.
        ja: 最良の耐震対策にはヒューズ支承が含まれます。破断荷重を適切に設定し、滑動に備えて桁かかり長と落橋防止構造を確保してください。
    source: {en: "Kaneyoshi et al., conclusion 3; wording model-written", ja: 金好ら、結論3。文言はAIモデルが作成}

  - id: isolate_the_deck
    if: {seismic_best_retrofit: isolation}
    then:
      advise:
        en: >-
          The best retrofit is isolation. Check that the joints, restrainers and seats allow the
          larger movement, and that the ground is not soft.
        ja: 最良の耐震対策は免震化です。伸縮装置、落橋防止構造、桁かかり長が変位の増大に対応できること、軟弱地盤でないことを確認してください。
    source: {en: "Kaneyoshi et al., conclusion 4; wording model-written", ja: 金好ら、結論4。文言はAIモデルが作成}

  - id: seismic_risk_remains
    if: {seismic_retrofitted_probability: {at_least: 0.1}}
    then:
      advise:
        en: >-
          The option that the retrofit study ranks best still leaves a chance of severe damage of one
          in ten or more. Study stronger measures, or weigh that risk openly.
        ja: 最良とされた案でも大被害の確率が0.1以上残ります。より効果の大きい対策を検討するか、残るリスクを明示して判断してください。
    source: Model-written
