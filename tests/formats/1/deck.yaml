# One span of the old Kashitani bridge (Hyogo, built 1951), tested at the age of 41.
# Span, width and design rigidities: Morikawa 1994, Part I, §4.4.1 and table 4.5.
# This is not a study: the studies beside it name it as their `deck`.
format: 1
title: {en: Old Kashitani bridge, ja: 旧樫谷橋}
spans: [13.1 m]
width: 5.5 m
girder_spacing: 1.9 m
concrete: {modulus: 2.4e5 kgf/cm2}
slab: {thickness: 18 cm}
surfacing: 1.1 kN/m2
girders:
  - {name: A, depth: 127 cm, web_width: 52 cm, rigidity: 3.46e12 kgf·cm2, added_weight: 2 kN/m}
  - {name: B, depth: 127 cm, web_width: 52 cm, rigidity: 3.26e12 kgf·cm2}
  - {name: C, depth: 127 cm, web_width: 52 cm, rigidity: 3.46e12 kgf·cm2, added_weight: 2 kN/m}
cross_beams:
  - {name: end, at: supports, depth: 115 cm, web_width: 30 cm, rigidity: 1.10e12 kgf·cm2}
  - {name: middle, at: midspan, depth: 115 cm, web_width: 30 cm, rigidity: 1.28e12 kgf·cm2}
assumed:
  - en: The drawings are lost, so the girder spacing and all dimensions of girders, cross beams and slab are assumed, to suit the printed rigidities.
    ja: 図面が残っていないため、主桁間隔と主桁・横桁・床版の寸法は、文献の曲げ剛性に見合うように仮定しました。
  - en: The weights of surfacing, kerbs and railings are assumed.
    ja: 舗装・地覆・高欄の重量は仮定値です。
