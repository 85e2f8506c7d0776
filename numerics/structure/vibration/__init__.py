"""Modes of a grillage, and how they change with damage and added mass."""
