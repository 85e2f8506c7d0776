"""The `programme` solver: which bridges to treat in which year, under a budget."""
