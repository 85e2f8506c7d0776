# Carbonation: Morikawa (1994), Part I, table 5.2. The safety study serves as the verification test.
solver: ageing
title: {en: "Kashitani bridge, span 1, updated by its tests", ja: 旧樫谷橋 スパン1（試験による更新）}
age: 41
carbonation_depth: 3.47 cm
bridge: {span: 13.1 m}
test: {safety: kashitani-safety.yaml}
