"""Reading and writing teacher tables."""
