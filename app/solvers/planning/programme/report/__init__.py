"""A programme as a long-life plan and as a workbook."""
