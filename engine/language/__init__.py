"""The rule language: its schema, conditions, formulas and loader."""
