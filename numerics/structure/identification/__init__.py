"""The stiffness of a deck from its measured modes and deflections."""
