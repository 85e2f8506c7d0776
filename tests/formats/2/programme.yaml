format: 2
solver: programme
defaults: programme_defaults.yaml
bridges: programme_bridges.csv
start: 2027
years: 2
budget: 5000
