"""Solvers: typed values in, typed results out, in SI units. No files and no printing."""
