"""Long tables and rounded numbers for reports."""

from dataclasses import replace

from spansage.engine.text import Text
from spansage.render.document import Table

_ROWS_IN_SUMMARY = 12


def long_table(table: Table) -> list[Table]:
    """Split a table into its first rows, for the summary, and the rest, for the report only."""
    if len(table.rows) <= _ROWS_IN_SUMMARY:
        return [table]
    shown = {"title": table.title, "first": _ROWS_IN_SUMMARY, "all": len(table.rows)}
    first = Text("{title} (first {first} of {all})", "{title}（全{all}件中の{first}件）")
    rest = Text("{title} (the rest)", "{title}（続き）")
    return [
        replace(table, title=first.format(**shown), rows=table.rows[:_ROWS_IN_SUMMARY]),
        Table(rest.format(**shown), table.columns, table.rows[_ROWS_IN_SUMMARY:], report_only=True),
    ]


def rounded(value: float, decimals: int = 3) -> float:
    """Round to a number of decimals, and never return -0."""
    return round(float(value), decimals) + 0.0


def significant(value: float, digits: int = 2) -> float:
    """Round to a number of significant digits."""
    return float(f"{value:.{digits}g}")
