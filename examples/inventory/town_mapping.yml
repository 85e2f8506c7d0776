# What the columns of town.csv mean, where their headers do not say.
format: 1
id: 台帳番号
facts:
  year_built: 竣工
  bearing_condition:
    column: 支承の異常
    values: {無: sound, 有: impaired}
