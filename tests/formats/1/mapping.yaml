format: 1
id: No
facts:
  crack_width: {column: w, unit: cm}
  leakage: {column: water, values: {D: dry, R: rusty}}
