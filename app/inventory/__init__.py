"""Whole inventories: rows of a table as cases, diagnosed together."""
