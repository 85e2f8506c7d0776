"""The `modal_extraction` solver: its schema, its call into `numerics` and its report."""
