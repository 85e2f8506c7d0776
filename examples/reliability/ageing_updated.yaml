# The same girder after its load test: Morikawa (1994), Part I, tables 4.6 and 5.8.
solver: ageing
title: {en: "Kashitani bridge, span 1, after the load test", ja: 旧樫谷橋 スパン1（載荷試験後）}
age: 41
carbonation_depth: 3.47 cm
bridge: {span: 13.1 m}
test:
  age: 41
  beta: {bending: 2.75, shear: 2.53}
