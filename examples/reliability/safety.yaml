# The old Kashitani bridge, span 1. Rigidities and cores: Morikawa (1994), Part I, tables 4.4, 4.5.
solver: safety
title: {en: "Kashitani bridge, span 1", ja: 旧樫谷橋 スパン1}
deck: ../structure/kashitani-deck.yaml
girders:
  - main_bars: 160 cm2
    effective_depth: 115 cm
    stirrups: 2.65 cm2
    stirrup_spacing: 27 cm
    steel_strength: {mean: 3000 kgf/cm2, deviation: 210 kgf/cm2}
  - name: A
    rigidity: 2.44e12 kgf·cm2
    concrete_strength: {mean: 170.5 kgf/cm2, deviation: 33.4 kgf/cm2}
    modulus: {mean: 1.83e5 kgf/cm2, deviation: 0.21e5 kgf/cm2}
  - name: B
    rigidity: 1.92e12 kgf·cm2
    concrete_strength: {mean: 144.5 kgf/cm2, deviation: 27.2 kgf/cm2}
    modulus: {mean: 1.43e5 kgf/cm2, deviation: 0.21e5 kgf/cm2}
  - name: C
    rigidity: 1.96e12 kgf·cm2
    concrete_strength: {mean: 155.6 kgf/cm2, deviation: 24.9 kgf/cm2}
    modulus: {mean: 1.45e5 kgf/cm2, deviation: 0.25e5 kgf/cm2}
samples: 500
assumed:
  - en: The bars, stirrups and steel strength are assumed; the thesis does not give them.
    ja: 主鉄筋、スターラップ、鉄筋強度は文献に記載がないため仮定しました。
