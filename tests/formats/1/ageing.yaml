format: 1
solver: ageing
age: 41
carbonation_rate: 0.542
