"""The plots of the earthquake studies."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.arrays import Array
from spansage.solvers.earthquake import words

STATE_COLOURS = {"A": "#a6290b", "B": "#ee8f3d", "C": "#f6dd8f", "D": "#dfe8ef"}
_MAX_POINTS = 3000


def draw_history(axes: Any, values: Array, time_step: float) -> None:
    """Plot a history. A long one is thinned to local extremes, so that no peak is lost."""
    stretch = max(1, 2 * len(values) // _MAX_POINTS)
    rows = np.pad(values, (0, -len(values) % stretch), mode="edge").reshape(-1, stretch)
    starts = np.arange(len(rows)) * stretch
    extremes = np.unique([starts + rows.argmin(axis=1), starts + rows.argmax(axis=1)])
    axes.plot(extremes * time_step, values[extremes], linewidth=0.6)
    axes.margins(x=0)


def stacked_axes(figure: Any, titles: Sequence[Text], lang: Language) -> Any:
    """Return axes one above another, along the same time axis."""
    column = figure.subplots(len(titles), sharex=True, squeeze=False)[:, 0]
    for axes, title in zip(column, titles, strict=True):
        axes.set_title(title[lang], loc="left")
    column[-1].set_xlabel(words.TIME[lang])
    return column


def stacked_size(count: int) -> tuple[float, float]:
    """Return the size in inches of a figure of `count` stacked axes."""
    return 6.8, 0.6 + 1.35 * count


def colour_of(state: str, states: Mapping[str, Any]) -> str:
    """Return a state's colour. Undamaged looks the same for every part, even a bearing's C."""
    return STATE_COLOURS["D" if state == max(states) else state]


def draw_states(axes: Any, rows: Mapping[str, Mapping[str, float]]) -> None:
    """Draw a bar for each row, divided among its states from the severest."""
    for position, states in enumerate(rows.values()):
        left = 0.0
        for state, fraction in states.items():
            axes.barh(position, fraction, left=left, color=colour_of(state, states))
            if fraction > 0.07:
                ink = "white" if state == "A" else "black"
                axes.text(left + fraction / 2, position, state, ha="center", va="center", color=ink)
            left += fraction
    axes.set_yticks(range(len(rows)), list(rows))
    axes.set(xlim=(0, 1), ylim=(len(rows) - 0.5, -0.5))
    axes.grid(False)


def add_state_legend(figure: Any, states: str) -> None:
    """Add a legend of the damage states."""
    from matplotlib.patches import Patch

    handles = [Patch(color=STATE_COLOURS[state], label=state) for state in sorted(states)]
    figure.legend(handles=handles, loc="outside upper right", ncols=len(states))
