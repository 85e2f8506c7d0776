# Modes from a synthetic drop-weight test: two drops at each of two points, with nine
# accelerometers. The records were computed from kashitani-deck.yaml with girders A, B and C at
# 90, 80 and 60% of their design rigidity and 5% damping, and carry 0.3% noise.
solver: modal_extraction
title: {en: Drop-weight test (synthetic), ja: 重錘落下試験（模擬データ）}
records:
  - {file: drop-on-a1.csv, point: A1}
  - {file: drop-on-b3.csv, point: B3}
band: [4 Hz, 45 Hz]
assumed:
  - {en: The records are synthetic., ja: 計測記録は模擬データです。}
