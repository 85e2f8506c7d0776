# Span 2 of the old Kashitani bridge, for which Katayama, Morikawa and Kawai planned tendons.
# Cores: Morikawa (1994), Part I, table 5.2, with the stiffer edge girder called A as in the paper.
solver: safety
title: {en: "Kashitani bridge, span 2", ja: 旧樫谷橋 スパン2}
deck: ../structure/kashitani-deck.yaml
girders:
  - main_bars: 160 cm2
    effective_depth: 115 cm
    stirrups: 2.65 cm2
    stirrup_spacing: 27 cm
    steel_strength: {mean: 3000 kgf/cm2, deviation: 210 kgf/cm2}
  - name: A
    rigidity: 1.62e12 kgf·cm2
    concrete_strength: {mean: 138.4 kgf/cm2, deviation: 37.5 kgf/cm2}
    modulus: {mean: 1.50e5 kgf/cm2, deviation: 0.37e5 kgf/cm2}
  - name: B
    rigidity: 0.95e12 kgf·cm2
    concrete_strength: {mean: 97.4 kgf/cm2, deviation: 18.5 kgf/cm2}
    modulus: {mean: 0.93e5 kgf/cm2, deviation: 0.51e5 kgf/cm2}
  - name: C
    rigidity: 1.44e12 kgf·cm2
    concrete_strength: {mean: 112.5 kgf/cm2, deviation: 24.1 kgf/cm2}
    modulus: {mean: 1.33e5 kgf/cm2, deviation: 0.18e5 kgf/cm2}
assumed:
  - en: The reinforcement is assumed, and chosen so that shear governs with β near the thesis's 2.41.
    ja: 配筋は仮定値で、せん断が支配的となりβが文献の2.41に近くなるように選びました。
  - en: Cracking is assumed to leave each girder three quarters of its gross second moment of area.
    ja: 各主桁の断面二次モーメントは、ひびわれにより全断面有効時の3/4に低下しているものと仮定しました。
