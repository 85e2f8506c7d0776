"""The `pier_response` solver: its schema, its call into `numerics` and its report."""
