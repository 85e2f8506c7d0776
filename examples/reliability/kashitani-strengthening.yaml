# External tendons for span 1. The target and the age of the work are our own choice.
solver: strengthening
title: {en: "Kashitani bridge, span 1", ja: 旧樫谷橋 スパン1}
safety: kashitani-safety.yaml
ageing: kashitani-ageing.yaml
target_age: 75
periods: [45]
