# A synthetic deck, described in the study itself: three continuous spans on a skew.
solver: grillage
title: {en: Three continuous spans on a skew (synthetic), ja: 3径間連続の斜橋（架空の例）}
deck:
  spans: [12 m, 16 m, 12 m]
  skew: 20 deg
  width: 8.4 m
  carriageway: 7.2 m
  girder_spacing: 2.1 m
  concrete: {modulus: 25 GPa}
  slab: {thickness: 200 mm}
  surfacing: 1.7 kN/m2
  girders:
    - {name: G1, depth: 1.2 m, web_width: 0.45 m, added_weight: 6 kN/m}
    - {name: G2, depth: 1.2 m, web_width: 0.45 m}
    - {name: G3, depth: 1.2 m, web_width: 0.45 m}
    - {name: G4, depth: 1.2 m, web_width: 0.45 m, added_weight: 6 kN/m}
  cross_beams:
    - {name: support, at: supports, depth: 1.1 m, web_width: 0.4 m}
    - {name: span, at: midspan, depth: 0.9 m, web_width: 0.3 m}
  bearings:
    - {supports: [1, 4], vertical: 2000 MN/m}
truck:
  weight: 245 kN
  axles: [{ahead: 0, share: 40%}, {ahead: 1.3 m, share: 40%}, {ahead: 5.5 m, share: 20%}]
influence:
  - {effect: moment, girder: G1, at: 12 m}
assumed:
  - {en: The bridge is synthetic., ja: 架空の橋梁です。}
