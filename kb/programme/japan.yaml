# A first programme for bridges in Japan's classes I to IV. Money is in yen.
#
# Copy this file, put in your own figures, and name it under `defaults`. Or give any of its keys
# in the study. Delete an entry of `assumptions` when its figures are no longer assumed.
format: 1
states: [I, II, III, IV]
currency: {en: yen, ja: 円}
discount: 4%
inspection_interval: 5

# One year with no work.
transitions:
  - [0.861, 0.138, 0.001, 0]
  - [0, 0.980, 0.020, 0]
  - [0, 0, 0.990, 0.010]
  - [0, 0, 0, 1]

# What the road's users and its owner lose each year: risk, restrictions and upkeep.
loss_per_m2: {I: 0, II: 600, III: 8000, IV: 60000}

treatments:
  preventive:
    label: {en: Preventive work, ja: 予防保全}
    cost_per_m2: 9000
    effect: {II: I}
    not_for: [salt, fatigue, scour]  # sealing does not stop these
  repair:
    label: {en: Repair, ja: 修繕}
    cost_per_m2: {I: 20000, II: 35000, III: 80000, IV: 80000}
    effect: {II: I, III: I}
  replace:
    label: {en: Replacement, ja: 架替え}
    cost_per_m2: 600000
    effect: {II: I, III: I, IV: I}

# The years allowed. 0 is at once.
deadlines: {IV: 0, III: 5}
worn_out: IV
after_work: II

# A bridge's weight is the product of the factors that apply to it.
importance:
  - {column: emergency_route, is: yes, factor: 2}
  - {column: detour, is: no, factor: 1.5}
  - {column: beneath, is: railway, factor: 2}
  - {column: beneath, is: [road, footpath], factor: 1.5}

assumptions:
  treatments:
    en: >-
      The unit costs and effects of treatments are Spansage's model-written assumptions, and not
      published Japanese costs. Put in your own before you publish a plan.
    ja: >-
      対策の単価と効果は、Spansage の仮定（AIモデルが作成）であり、公表された単価ではありません。計画を公表する前に、実績に基づく値に置き換えてください。
  loss_per_m2:
    en: The yearly loss in each class is Spansage's assumption.
    ja: 判定区分ごとの年間損失は、Spansage の仮定です。
  transitions:
    en: >-
      Deterioration from classes I and II is fitted to 6,539 pairs of inspections of RC bridges in
      Miyagi (MLIT records, matched by Fukuyama0327), and may not suit yours. 1% a year from III to
      IV is Spansage's assumption, four times what those few records show.
    ja: >-
      区分I・IIからの劣化速度は、宮城県のRC橋の点検記録6,539組（国土交通省の記録、Fukuyama0327 による突合）から推定したもので、対象の橋梁に合うとは限りません。IIIからIVへの年1%は Spansage の仮定です（少数の記録による推定値の4倍）。
  importance:
    en: The factors of importance are Spansage's assumptions.
    ja: 重要度の係数は、Spansage の仮定です。
  discount:
    en: The discount rate of 4% a year is assumed.
    ja: 社会的割引率は年4%と仮定しています。
  deadlines:
    en: The deadlines (class IV at once, class III within five years) are Spansage's defaults.
    ja: 措置の期限（IVは直ちに、IIIは5年以内）は、Spansage の既定値です。
