format: 1
solver: fault_tree
tree: tree.yaml
