"""Fitting a deck to its measured modes and deflections."""
