"""Labels and legends for plots. matplotlib is loaded only when a page draws one."""

from collections.abc import Iterable, Sequence
from typing import Any

_MAX_LABEL_LENGTH = 40


def plot_label(text: str) -> str:
    """Shorten a user's text, and escape its dollar signs, for use in a plot."""
    from spansage.render.plots import literal

    return literal(text[:_MAX_LABEL_LENGTH])


def legend_beside(axes: Any, handles: Sequence[Any], names: Iterable[str]) -> None:
    """Draw a legend to the right of the axes."""
    axes.legend(handles, list(map(plot_label, names)), loc="upper left", bbox_to_anchor=(1, 1))


def legend_above(figure: Any, columns: int = 8) -> None:
    """Draw one legend above all panels, from the panel that has the most entries."""
    entries = (axes.get_legend_handles_labels() for axes in figure.axes)
    fullest = max(entries, key=lambda entry: len(entry[0]))
    figure.legend(*fullest, loc="outside upper center", ncols=columns)
