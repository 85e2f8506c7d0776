"""Checks of the fuzzy terms and rule tables."""
