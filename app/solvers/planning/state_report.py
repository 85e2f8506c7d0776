"""The labels, matrices and plots of states that several planning reports share."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.numerics.arrays import Array
from spansage.render.document import Plot, Table
from spansage.solvers.reports.plots import legend_beside

YEARS = Text("Years", "経過年数（年）")
STATE = Text("State", "状態")


def matrix_table(
    title: Text, states: Sequence[str], matrix: Array, *, report_only: bool = False
) -> Table:
    """Return a matrix of states as a table."""
    rows = [[state, *row] for state, row in zip(states, matrix.round(4).tolist(), strict=True)]
    return Table(title, [Text("From / to", "前回＼今回"), *states], rows, report_only)


def fractions_plot(states: Sequence[str], years: Array, fractions: Array) -> Plot:
    """Return a plot of the fraction in each state over time."""
    title = Text("Share of each state over time", "状態の割合の推移")
    return Plot(title, partial(_draw_fractions, states, years, fractions))


def _draw_fractions(
    states: Sequence[str], years: Array, fractions: Array, figure: Any, lang: Language
) -> None:
    from matplotlib import colormaps

    axes = figure.subplots()
    colours = colormaps["RdYlBu"].resampled(len(states))(range(len(states)))
    layers = axes.stackplot(
        years, 100 * fractions.T[::-1], colors=colours, edgecolor="white", lw=0.5
    )
    axes.set(xlim=(0, years[-1]), ylim=(0, 100), xlabel=YEARS[lang])
    axes.set_ylabel(Text("Share (%)", "割合（%）")[lang])
    legend_beside(axes, layers[::-1], states)
