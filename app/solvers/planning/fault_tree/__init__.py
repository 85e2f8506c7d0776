"""The `fault_tree` solver: its schema, its call into `numerics` and its report."""
