"""The studies that forecast deterioration and plan inspections."""
