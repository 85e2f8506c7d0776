# The girders of the old Kashitani bridge, from its drop-weight test and its cores.
# Measurements: Morikawa 1994, Part I, tables 4.2 to 4.4. A girder's name is a gauge at its midspan.
solver: identification
title: {en: Old Kashitani bridge at 41 years, ja: 旧樫谷橋（橋齢41年）}
deck: kashitani-deck.yaml
modes:
  - frequency: 10.33 Hz
    damping: 9.56%
    shape: {A: 0.802, B: 0.898, C: 1.000}
    phase: {A: -0.772 rad, B: -0.783 rad, C: -0.794 rad}
  - frequency: 15.14 Hz
    damping: 6.76%
    shape: {A: -0.956, B: 0.002, C: 1.000}
    phase: {A: -0.758 rad, C: -0.941 rad}
cores:
  A:
    strength: 170.5 kgf/cm2
    strength_deviation: 33.4 kgf/cm2
    modulus: 1.83e5 kgf/cm2
    modulus_deviation: 0.21e5 kgf/cm2
  B:
    strength: 144.5 kgf/cm2
    strength_deviation: 27.2 kgf/cm2
    modulus: 1.43e5 kgf/cm2
    modulus_deviation: 0.21e5 kgf/cm2
  C:
    strength: 155.6 kgf/cm2
    strength_deviation: 24.9 kgf/cm2
    modulus: 1.45e5 kgf/cm2
    modulus_deviation: 0.25e5 kgf/cm2
assumed:
  - en: Table 4.3 prints no signs. Girders A and C are taken to move in opposite directions in the torsional mode.
    ja: 表4.3には符号がないため、ねじりモードでは主桁AとCが逆向きに動くものとしました。
