format: 1
solver: modes
deck: deck.yaml
