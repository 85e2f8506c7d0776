solver: inspection_interval
title: {en: Synthetic concrete span, ja: コンクリート桁橋（合成データ）}
assumed:
  - {en: Every input is synthetic., ja: 入力はすべて合成データです。}
graded:
  states: [I, II, III, IV]
  repair_at: III
  fails_at: {overload: IV}
  members:
    edge girder: {rates_per_year: [0.15, 0.06, 0.04], state: II, repair_cost: 8}
    inner girder: {rates_per_year: [0.1, 0.03, 0.02], state: I, repair_cost: 8}
    slab: {rates_per_year: [0.12, 0.05, 0.03], state: II, repair_cost: 15}
load_cases: {overload: 0.1}
detection: 90%
costs: {unit: {en: million yen, ja: 百万円}, inspection: 0.6, rebuilding: 300}
discount_rate: 4%
intervals: [1, 2, 3, 4, 5, 6, 8, 10]
