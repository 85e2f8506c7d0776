"""Hierarchies as drawings, and the rule book."""
