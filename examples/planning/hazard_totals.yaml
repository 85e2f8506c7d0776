# Only the number in each grade was kept: Kaito et al. (2011), table 1.
solver: hazard
title: {en: Corrosion of the chords of Minato bridge, ja: 港大橋 上下弦材の腐食}
states: [OK, C, B, A&S]
totals:
  - {age: 18, counts: [148, 33, 31, 4]}
  - {age: 22, counts: [47, 80, 70, 19]}
  - {age: 32, counts: [0, 13, 30, 71]}
