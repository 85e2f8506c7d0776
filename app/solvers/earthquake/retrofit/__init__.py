"""The `retrofit` solver: its schema, its call into `numerics` and its report."""
