# Advice from forecasts. A forecast is not a finding, so it never changes the class.

facts:
  bad_state_chance:
    label: {en: Chance of a bad state before the next inspection, ja: 次回点検までに悪化する確率}
    part: bridge
    unit: "%"
    range: [0, 100]
    worse: higher
    solver: [markov, hazard]

  corrosion_limit_chance:
    label: {en: Chance that a steel part corrodes to its limit, ja: 鋼部材が腐食限界に達する確率}
    part: bridge
    solver: corrosion
    unit: "%"
    range: [0, 100]
    worse: higher

  top_event_chance:
    label: {en: Chance of the fault tree's top event, ja: 頂上事象の生起確率}
    part: bridge
    range: [0, 1]
    worse: higher
    solver: fault_tree

  best_inspection_interval:
    label: {en: Inspection interval of least cost, ja: 最適点検間隔}
    part: bridge
    unit: year
    range: [0, 500]
    worse: lower
    solver: inspection_interval

  risk_limit_missed:
    label: {en: No interval meets the limit on risk, ja: どの点検間隔でもリスクが上限を超える}
    part: bridge
    type: yes_no
    solver: inspection_interval

rules:
  - id: inspection_is_not_enough
    if: {risk_limit_missed: yes}
    then:
      advise:
        en: No inspection interval keeps the risk within your limit. Plan repair or strengthening.
        ja: どの点検間隔でもリスクを上限以下に抑えられません。補修または補強を計画してください。
    source: Model-written

  - id: act_before_next_inspection
    if: {bad_state_chance: {at_least: 20}}
    then:
      advise:
        en: >-
          At least one in five members like this reaches the bad state before the next inspection.
          Do preventive work now, or bring the inspection forward.
        ja: 同様の部材の2割以上が、次回点検までに注意すべき状態に達します。予防保全を行うか、点検を前倒ししてください。
    source: {en: "Model-written; the threshold is our choice", ja: AIモデルが作成。しきい値は独自に設定}

  - id: measure_section_loss
    if: {corrosion_limit_chance: {at_least: 1}}
    then:
      advise:
        en: A steel part may have corroded to its limit by the next inspection. Measure its thickness.
        ja: 次回点検までに鋼部材が腐食限界に達するおそれがあります。板厚を測定してください。
    source: {en: "Kaito et al. (2011); the threshold and wording are model-written", ja: 貝戸ら（2011）。しきい値と文言はAIモデルが作成}

  - id: reduce_top_event
    if: {top_event_chance: {at_least: 0.001}}
    then:
      advise:
        en: >-
          The fault tree's top event has a chance of one in a thousand or more. Deal first with the
          events of the highest criticality.
        ja: 頂上事象の生起確率が1/1000以上です。クリティカリティ重要度の高い基本事象から対策してください。
    source: {en: "Model-written; the threshold is our choice", ja: AIモデルが作成。しきい値は独自に設定}

  - id: inspect_more_often
    if: {best_inspection_interval: {below: 5}}
    then:
      advise:
        en: Inspecting more often than every five years costs less, once risk is counted. Use the shorter interval.
        ja: リスク費用を含めると、5年より短い間隔で点検する方が有利です。最適点検間隔で点検してください。
    source: {en: "Kaito et al. (2011); wording model-written", ja: 貝戸ら（2011）。文言はAIモデルが作成}

  - id: keep_statutory_interval
    if: {best_inspection_interval: {at_least: 5}}
    then:
      advise:
        en: Costs give no reason to inspect more often than every five years. Keep to the interval that the law sets.
        ja: 費用の面では、5年より短い間隔で点検する理由はありません。法定の点検間隔を守ってください。
    source: {en: "Kaito et al. (2011); wording model-written", ja: 貝戸ら（2011）。文言はAIモデルが作成}
