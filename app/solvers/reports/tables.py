"""Tables that fit a terminal, and numbers with no more digits than they bear."""

from dataclasses import replace

from spansage.engine.text import Text
from spansage.render.document import Table

_ROWS_IN_SUMMARY = 12


def long_table(table: Table) -> list[Table]:
    """The first rows for the summary, and the rest for the report alone."""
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
    """Never -0."""
    return round(float(value), decimals) + 0.0


def significant(value: float, digits: int = 2) -> float:
    return float(f"{value:.{digits}g}")
