format: 1
states: [good, poor]
transitions: [[0.9, 0.1], [0, 1]]
loss_per_m2: {good: 0, poor: 5}
treatments:
  mend: {cost_per_m2: 100, effect: {poor: good}}
deadlines: {poor: 0}
assumptions:
  treatments: Synthetic costs
