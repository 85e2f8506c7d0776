"""Which column of a file gives which fact."""
