"""The `inspection_interval` solver: its schema, its call into `numerics` and its report."""
