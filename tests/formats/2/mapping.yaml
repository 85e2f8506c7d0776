format: 2
id: 甲
recorded_class: 乙
ignore: [判定区分]
fields: {route: 丙, length_m: 丁, width_m: 戊}
