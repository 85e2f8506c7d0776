# The old Kashitani bridge, span 1, girder C: Morikawa (1994), Part I, tables 5.2 and 5.5.
solver: ageing
title: {en: "Kashitani bridge, span 1, girder C", ja: 旧樫谷橋 スパン1 C桁}
age: 41
carbonation_depth: 3.47 cm
bridge: {span: 13.1 m}
