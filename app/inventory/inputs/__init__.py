"""Reading an inventory: its sheets, columns and rows, and an account of what is not read."""
