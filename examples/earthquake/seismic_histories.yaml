# Responses from another program take the place of the pier model. The paper's factors then give
# the effect of a jacket with no second analysis.
solver: seismic
title: {en: "Supplied responses, with a jacket by the paper's factors", ja: 応答波形の入力と、論文の変更変数による巻立ての評価}
assumed:
  - en: The responses are synthetic, from the pier_response example.
    ja: 応答波形は pier_response の例題で作成した模擬データです。

bearing: {allowable_force: 249 tf, yield_force: 424 tf}
transverse:
  histories: synthetic_responses.csv
  limits:  # where states C, B and A begin
    moment: [44600 kN*m, 52100 kN*m, 55800 kN*m]
    displacement: [58 mm, 173 mm, 223 mm]
  interactions:
    - {measure: jacket, affects: pier, paper: P-1}
    - {measure: jacket, affects: bearing, paper: P-1}
