"""The `seismic` solver: its schema, its call into `numerics` and its report."""
