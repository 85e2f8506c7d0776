# An owner's own reference curves. The table stands in for them with the edge girders of
# Morikawa (1994), Part I, table 3.8.
solver: ageing
title: {en: Reference curves from an owner's bridges, ja: 管理橋梁のデータによる基準式}
age: 41
carbonation_rate: 5.42 mm/√year
reference: edge_girders.csv
