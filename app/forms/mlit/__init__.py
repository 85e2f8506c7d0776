"""Filling MLIT's own blank workbook, and leaving all else in it as it was."""
