solver: strengthening
safety: kashitani-span2-safety.yaml
ageing: kashitani-span2-ageing.yaml
target_age: 75
periods: [45, 50, 55]
assumption: constant_material
