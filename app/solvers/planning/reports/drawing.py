"""Pieces that several planning reports share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.numerics.planning.grades.markov import Array
from spansage.render.document import Plot, Table

YEARS = Text("Years", "経過年数（年）")
STATE = Text("State", "状態")
_ROWS_IN_SUMMARY = 12
_LONGEST_LABEL = 40


def labels(names: Iterable[str]) -> list[str]:
    from spansage.render.plots import literal  # matplotlib is loaded only for a page

    return [literal(name[:_LONGEST_LABEL]) for name in names]


def legend(axes: Any, handles: Sequence[Any], names: Iterable[str]) -> None:
    axes.legend(handles, labels(names), loc="upper left", bbox_to_anchor=(1, 1))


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


def matrix_table(
    title: Text, states: Sequence[str], matrix: Array, *, report_only: bool = False
) -> Table:
    rows = [[state, *row] for state, row in zip(states, matrix.round(4).tolist(), strict=True)]
    return Table(title, [Text("From / to", "前回＼今回"), *states], rows, report_only)


def shares_plot(states: Sequence[str], years: Array, shares: Array) -> Plot:
    title = Text("Share of each state over time", "状態の割合の推移")
    return Plot(title, partial(_draw_shares, states, years, shares))


def _draw_shares(
    states: Sequence[str], years: Array, shares: Array, figure: Any, lang: Language
) -> None:
    from matplotlib import colormaps

    axes = figure.subplots()
    colours = colormaps["RdYlBu"].resampled(len(states))(range(len(states)))
    layers = axes.stackplot(years, 100 * shares.T[::-1], colors=colours, edgecolor="white", lw=0.5)
    axes.set(xlim=(0, years[-1]), ylim=(0, 100), xlabel=YEARS[lang])
    axes.set_ylabel(Text("Share (%)", "割合（%）")[lang])
    legend(axes, layers[::-1], states)
