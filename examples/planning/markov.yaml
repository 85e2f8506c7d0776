# Crack grades of the girders of 70 synthetic bridges, each inspected three times.
solver: markov
title: {en: Girder cracks in a synthetic stock, ja: 主桁のひびわれ（合成データ）}
assumed:
  - {en: The inspection records are synthetic., ja: 点検記録は合成データです。}
inspections: girder_inspections.csv
columns: {span: span, element: element, state: grade}
states: [a, b, c, d, e]
strata: [type, environment]
at: {type: RC}
outlook: {state: c, bad: d, within: 5}
