"""The `ground_motion` solver: its schema, its call into `numerics` and its report."""
