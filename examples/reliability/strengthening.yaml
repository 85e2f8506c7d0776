# External tendons for span 2 of the old Kashitani bridge, after Katayama, Morikawa and Kawai.
solver: strengthening
title: {en: "Kashitani bridge, span 2", ja: 旧樫谷橋 スパン2}
safety: kashitani-span2-safety.yaml
ageing: kashitani-span2-ageing.yaml
target_age: 65
periods: [42, 45, 48]
assumed:
  - en: The tendons are assumed to lie 10 cm above the soffit, at 1,000 MPa after losses.
    ja: 外ケーブルは桁下面から10cmの位置とし、有効応力を1,000MPaと仮定しました。
