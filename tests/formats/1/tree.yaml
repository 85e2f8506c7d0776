format: 1
gates:
  top: {or: [a, both]}
  both: {and: [b, c]}
events: {a: 0.1, b: 0.2, c: 0.5}
