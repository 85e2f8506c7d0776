"""A fact's fuzzy terms as a plot."""

from functools import partial
from typing import Any

import numpy as np

from spansage.engine.checks.tables.axes import Axis
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.terms import degree
from spansage.engine.language.describing import term_label
from spansage.engine.language.schema import Fact
from spansage.engine.text import Language, Text
from spansage.render.document import Plot
from spansage.render.plots import literal


def term_plot(title: Text, fact: Fact, measurements: Array | None = None) -> Plot:
    """Return a plot of a fact's terms, over a histogram of the measurements if they are given."""
    return Plot(title, partial(_draw, fact, measurements), size=(5.6, 1.7))


def _draw(fact: Fact, measurements: Array | None, figure: Any, lang: Language) -> None:
    assert fact.range is not None
    corners = Axis(fact).corners
    first, last = (corners[0], corners[-1]) if len(corners) > 1 else fact.range
    margin = (last - first) / 4
    ends = max(first - margin, fact.range[0]), min(last + margin, fact.range[1])
    values = np.sort([*np.linspace(*ends, 121), *corners])
    axes = figure.add_subplot(xlim=ends, ylim=(0, 1.05), ylabel=Text("Degree", "帰属度")[lang])
    if measurements is not None:
        counts, edges = np.histogram(measurements, 40, ends)
        axes.stairs(counts / max(counts.max(), 1), edges, fill=True, color="#d5dbe1")
    for name, term in fact.terms.items():
        axes.plot(values, degree(term, values), label=literal(term_label(fact, name)[lang]))
    axes.set_xlabel(literal(fact.unit or ""))
    figure.legend(loc="outside right center")
