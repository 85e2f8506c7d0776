"""Fault trees: simplified, split into modules, and solved with binary decision diagrams."""
