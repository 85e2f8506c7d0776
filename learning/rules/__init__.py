"""Fitting the numbers that stand in the rule files."""
