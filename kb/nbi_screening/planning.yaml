# Advice from a case's own studies. None of it changes the class or the ranking.

facts:
  bad_state_chance:
    label: {en: Chance of a bad rating before the next inspection, ja: 次回点検までに評点が悪化する確率}
    part: bridge
    solver: [markov, hazard]
    unit: "%"
    range: [0, 100]
    worse: higher

  best_inspection_interval:
    label: {en: Cheapest inspection interval with risk counted, ja: リスク費用を含めた最適点検間隔}
    part: bridge
    solver: inspection_interval
    unit: year
    range: [0, 500]
    worse: lower

  risk_limit_missed:
    label: {en: Risk is over its limit at every interval, ja: どの点検間隔でもリスクが上限を超える}
    part: bridge
    solver: inspection_interval
    type: yes_no

rules:
  - id: programme_work_for_risk
    if: {risk_limit_missed: yes}
    then:
      advise:
        en: Inspection alone cannot hold the risk to your limit. Put the bridge in the work programme.
        ja: 点検だけではリスクを上限以下に抑えられません。修繕計画に組み入れてください。
    source: Model-written

  - id: rating_likely_to_fall
    if: {bad_state_chance: {at_least: 20}}
    then:
      advise:
        en: The rating may well turn bad before the next inspection. Consider preservation work now.
        ja: 次回点検までに評点が悪化するおそれがあります。予防保全を検討してください。
    source: Model-written; the threshold is our choice

  - id: inspect_yearly
    if: {best_inspection_interval: {below: 2}}
    then:
      advise:
        en: With risk counted, inspecting every year costs less than the usual 24 months.
        ja: リスク費用を含めると、通常の24か月ごとより毎年点検する方が有利です。
    source: Kaito et al. (2011); wording model-written
