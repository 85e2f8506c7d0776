# Advice from a strengthening study. A plan is not yet work done, so it never changes the class.

facts:
  strengthening_outlook:
    label: {en: Strengthening for the target life, ja: 目標供用年数に対する補強}
    part: girder
    solver: strengthening
    choices:
      not_needed: {en: Not needed, ja: 補強は不要}
      planned: {en: A plan meets it, ja: 補強により達成可能}
      no_plan: {en: No plan meets it, ja: 補強しても達成できない}

  strengthening_age:
    label: {en: Age at which to strengthen, ja: 補強を行う橋齢}
    part: girder
    unit: year
    range: [0, 300]
    worse: lower
    solver: strengthening

  strengthening_prestress:
    label: {en: Total external prestress, ja: 外ケーブルの総プレストレス量}
    part: girder
    unit: kN
    range: [0, 1000000]
    worse: higher
    solver: strengthening
    waive: {unused: Shown with the plan.}

  years_to_strengthening:
    label: {en: Time until strengthening, ja: 補強までの年数}
    part: girder
    unit: year
    range: [0, 300]
    worse: lower
    formula: max(0, strengthening_age - age)

rules:
  - id: no_strengthening_plan
    if: {strengthening_outlook: no_plan}
    then:
      advise:
        en: >-
          No plan of external cables keeps the girders safe to the target age. Study other
          methods, a weight limit, a shorter target or replacement.
        ja: 外ケーブル補強では目標供用年数まで安全性を確保できません。他の工法、重量制限、目標年数の短縮、または架替えを検討してください。
    source: {en: "Katayama, Morikawa and Kawai, on strengthening plans; wording model-written", ja: 片山・森川・河合（補強計画）。文言はAIモデルが作成}

  - id: follow_strengthening_plan
    if: {strengthening_outlook: planned}
    then:
      advise:
        en: >-
          External cables can keep the girders safe to the target age. Strengthen at the planned
          age, with the prestress that the study gives for each girder.
        ja: 外ケーブル補強により目標供用年数まで安全性を確保できます。計画した橋齢で、解析結果の主桁別プレストレス量により補強してください。
    source: {en: "Katayama, Morikawa and Kawai, on strengthening plans; wording model-written", ja: 片山・森川・河合（補強計画）。文言はAIモデルが作成}

  - id: design_strengthening_now
    if: {years_to_strengthening: {at_most: 5}}
    then:
      advise:
        en: The strengthening is due within five years. Start its design now.
        ja: 5年以内に補強の時期になります。設計に着手してください。
    source: Model-written

  - id: check_concrete_for_anchors
    if: {strengthening_outlook: planned, concrete_strength: {below: 18}}
    then:
      advise:
        en: >-
          The concrete is weak for prestress. Check it under the anchors and deviators, which the
          plan does not do.
        ja: プレストレスに対してコンクリート強度が低いため、定着部と偏向部を照査してください。補強計画では照査していません。
    source: Model-written

  - id: strengthening_not_needed
    if: {strengthening_outlook: not_needed}
    then:
      advise:
        en: >-
          The girders are forecast to stay safe to the target age without strengthening. Visible
          damage still needs its repair.
        ja: 補強しなくても目標供用年数まで安全性を確保できると予測されます。目視で確認された損傷の補修は別途必要です。
    source: {en: "Katayama, Morikawa and Kawai, on strengthening plans; wording model-written", ja: 片山・森川・河合（補強計画）。文言はAIモデルが作成}
