"""Reading workbooks: each format gives a grid of filled cells, and the grid gives a table."""
