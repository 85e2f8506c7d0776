solver: inspection_interval
title: {en: Synthetic truss of 179 members, ja: 179部材のトラス橋（合成データ）}
assumed:
  - en: >-
      The members, tree, loads, chance of detection and costs are synthetic. Kaito et al. (2011)
      print none of them.
    ja: 部材、ツリー、荷重、発見率、費用は合成データです。貝戸ら（2011）には記載がありません。
corrosion: corrosion.yaml
age: 0  # the whole life, from new
load_cases: {live: 1, wind: 0.02, quake_across: 0.005, quake_along: 0.005}  # chance in a year
detection: 90%
costs:
  unit: {en: million yen, ja: 百万円}
  inspection: 120
  painting: 1500
  painting_interval: 25
  rebuilding: 100000
discount_rate: 4%
