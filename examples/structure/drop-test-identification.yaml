# From the records of drop-test.yaml and a truck test to the stiffness of each girder. All the
# measurements are synthetic: girders A, B and C truly have 90, 80 and 60% of their design rigidity.
solver: identification
title: {en: Drop-weight and truck tests (synthetic), ja: 重錘落下試験と静的載荷試験（模擬データ）}
deck: kashitani-deck.yaml
gauges:
  A1: {girder: A, at: 3.275 m}
  A2: {girder: A, at: 6.55 m}
  A3: {girder: A, at: 9.825 m}
  B1: {girder: B, at: 3.275 m}
  B2: {girder: B, at: 6.55 m}
  B3: {girder: B, at: 9.825 m}
  C1: {girder: C, at: 3.275 m}
  C2: {girder: C, at: 6.55 m}
  C3: {girder: C, at: 9.825 m}
modes_from: drop-test.yaml
load_tests:
  - name: Left
    trucks: {offset: -1.6 m, at: 6.55 m, weight: 20 tf}
    deflections: {A2: 1.68 mm, B2: 1.04 mm, C2: 0.44 mm}
  - name: Middle
    trucks: {girder: B, at: 6.55 m, weight: 20 tf}
    deflections: {A2: 1.03 mm, B2: 1.18 mm, C2: 1.29 mm}
  - name: Right
    trucks: {offset: 1.6 m, at: 6.55 m, weight: 20 tf}
    deflections: {A2: 0.40 mm, B2: 1.22 mm, C2: 2.13 mm}
assumed:
  - {en: The deflections are synthetic., ja: たわみは模擬データです。}
