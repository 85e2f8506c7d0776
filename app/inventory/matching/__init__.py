"""Matching a list's columns by choosing from lists, and using that choice again."""
