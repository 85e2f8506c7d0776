"""Changing an .xlsx file in place: its cells and its pictures."""
