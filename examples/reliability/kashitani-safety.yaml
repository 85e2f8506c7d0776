# Stiffness and cores come from the identification study.
solver: safety
title: {en: "Kashitani bridge, span 1, as tested", ja: 旧樫谷橋 スパン1（試験結果による）}
identification: ../structure/kashitani-identification.yaml
girders:
  - main_bars: 160 cm2
    effective_depth: 115 cm
    stirrups: 2.65 cm2
    stirrup_spacing: 27 cm
    steel_strength: {mean: 3000 kgf/cm2, deviation: 210 kgf/cm2}
assumed:
  - en: The bars, stirrups and steel strength are assumed; the thesis does not give them.
    ja: 主鉄筋、スターラップ、鉄筋強度は文献に記載がないため仮定しました。
