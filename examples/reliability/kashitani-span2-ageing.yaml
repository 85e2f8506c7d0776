# Carbonation: Morikawa (1994), Part I, table 5.5, girder 2-A.
solver: ageing
title: {en: "Kashitani bridge, span 2", ja: 旧樫谷橋 スパン2}
age: 41
carbonation_rate: 0.865
bridge: {span: 13.1 m}
test: {safety: kashitani-span2-safety.yaml}
