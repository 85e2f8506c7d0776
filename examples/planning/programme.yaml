# A ten-year plan for a town's 40 bridges. Unit costs, deterioration, deadlines and importance come
# from the shipped defaults, kb/programme/japan.yaml.
format: 2
solver: programme
title: {en: A synthetic town, ja: 架空の町（合成データ）}
assumed: {en: The bridges are synthetic., ja: 橋梁は架空のものです。}
bridges: town_bridges.csv
start: 2027
years: 10
budget: 24 million
committed:
  - {id: B02, year: 2028}
forbidden:
  - {year: 2030, treatment: replace}
target: {state: III, by: 2029}
