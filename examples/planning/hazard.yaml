# The records were drawn with rates of 0.08, 0.07, 0.05 and 0.04 a year at 1500 trucks a day,
# halved for PC, doubled on the coast, and multiplied by exp(0.0002) for each further truck.
solver: hazard
title: {en: Girder cracks in a synthetic stock, ja: 主桁のひびわれ（合成データ）}
assumed:
  - {en: The inspection records are synthetic., ja: 点検記録は合成データです。}
inspections: girder_inspections.csv
columns: {span: span, element: element, state: grade}
states: [a, b, c, d, e]
covariates: [trucks]
categories: [type, environment]
at: {trucks: 1500, type: RC, environment: coastal}
outlook: {state: c, bad: d, within: 5}
holdout: 30%
