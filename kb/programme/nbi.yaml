# A first programme for bridges by their lowest NBI condition rating. Money is in US dollars.
#
# Copy this file, put in your own figures, and name it under `defaults`. Or give any of its keys
# in the study. Delete an entry of `assumptions` when its figures are no longer assumed.
format: 1
states: [9, 8, 7, 6, 5, 4, 3, [2, 1, 0]]
currency: {en: dollars, ja: ドル}
discount: 4%
inspection_interval: 2

# One year with no work.
transitions:
  - [0.668, 0.268, 0.059, 0.005, 0, 0, 0, 0]
  - [0, 0.855, 0.141, 0.003, 0.001, 0, 0, 0]
  - [0, 0, 0.931, 0.061, 0.007, 0.001, 0, 0]
  - [0, 0, 0, 0.932, 0.062, 0.004, 0.001, 0.001]
  - [0, 0, 0, 0, 0.964, 0.033, 0.002, 0.001]
  - [0, 0, 0, 0, 0, 0.945, 0.045, 0.010]
  - [0, 0, 0, 0, 0, 0, 0.948, 0.052]
  - [0, 0, 0, 0, 0, 0, 0, 1]

# What the road's users and its owner lose each year: risk, restrictions and upkeep.
loss_per_m2: {9: 0, 8: 0, 7: 1, 6: 5, 5: 20, 4: 90, 3: 250, 2: 600}

treatments:
  preserve:
    label: {en: Preservation, ja: 予防保全}
    cost_per_m2: 150
    effect: {6: 7, 5: 6}
    not_for: [salt, fatigue, scour]  # sealing does not stop these
  rehabilitate:
    label: {en: Rehabilitation, ja: 修繕}
    cost_per_m2: 2040
    effect: {6: 7, 5: 7, 4: 7, 3: 7}
  replace:
    label: {en: Replacement, ja: 架替え}
    cost_per_m2: 3000
    effect: {8: 9, 7: 9, 6: 9, 5: 9, 4: 9, 3: 9, 2: 9}

# The years allowed. 0 is at once.
deadlines: {2: 0, 4: 5}
worn_out: 3
after_work: 6

# A bridge's weight is the product of the factors that apply to it.
importance:
  - {column: emergency_route, is: yes, factor: 2}
  - {column: detour, is: no, factor: 1.5}
  - {column: beneath, is: railway, factor: 2}
  - {column: beneath, is: [road, footpath], factor: 1.5}

assumptions:
  treatments:
    en: >-
      The unit costs and effects of treatments are Spansage's model-written assumptions. Replacement
      lies within FHWA's costs of 2017, and rehabilitation is FHWA's 68% of it. Put in your own
      before you publish a plan.
    ja: >-
      対策の単価と効果は、Spansage の仮定（AIモデルが作成）です。架替えの単価はFHWAの2017年の単価の範囲内とし、修繕はFHWAにならいその68%としています。計画を公表する前に、実績に基づく値に置き換えてください。
  loss_per_m2:
    en: The yearly loss at each rating is Spansage's assumption.
    ja: 評価ごとの年間損失は、Spansage の仮定です。
  transitions:
    en: >-
      Deterioration is counted from 57,367 yearly pairs of lowest ratings in Massachusetts, 2000 to
      2016 (compiled by Shoshievass), and may not suit your bridges.
    ja: >-
      劣化速度は、マサチューセッツ州の2000〜2016年の最低評価57,367組（Shoshievass による集成）から求めたもので、対象の橋梁に合うとは限りません。
  importance:
    en: The factors of importance are Spansage's assumptions.
    ja: 重要度の係数は、Spansage の仮定です。
  discount:
    en: The discount rate of 4% a year is assumed.
    ja: 社会的割引率は年4%と仮定しています。
  deadlines:
    en: The deadlines (a rating of 2 or less at once, and 3 or 4 within five years) are Spansage's defaults.
    ja: 措置の期限（評価2以下は直ちに、3・4は5年以内）は、Spansage の既定値です。
