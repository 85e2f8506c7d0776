"""The plot of a batch's bridges by position."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.inventory.outputs.groups import ResultGroup, groups
from spansage.inventory.recorded import OFF_SCALE, WORST
from spansage.inventory.running import Batch
from spansage.inventory.words import COLUMNS
from spansage.render.document import Plot

_MAX_VECTOR_DOTS = 1500  # more dots than this become a bitmap, to keep the page small
_CLASS_COLOURS = ["#0072b2", "#e6b800", "#e66b00", "#a50f15"]
_CLASS_MARKERS = "os^D"
_POSITIONS = Text("By position: {shown:,} of {count:,} rows", "位置図（{count:,}件中{shown:,}件）")
_LATITUDE, _LONGITUDE = COLUMNS["latitude"], COLUMNS["longitude"]


def position_plot(batch: Batch) -> Iterator[Plot]:
    """Yield a plot of the bridges by position and class, if they have positions."""
    if not {"latitude", "longitude"} <= set(batch.results.columns):
        return
    placed = batch.results.select(
        f"^(latitude|longitude|class|status|{WORST}|{OFF_SCALE})$"
    ).drop_nulls("latitude")
    for axis in ("latitude", "longitude"):
        # One mistyped position would shrink the rest to a dot.
        low, high = np.quantile(placed[axis], [0.01, 0.99], method="nearest")
        margin = max(high - low, 1) / 2
        placed = placed.filter(pl.col(axis).is_between(low - margin, high + margin))
    title = _POSITIONS.format(shown=placed.height, count=batch.results.height)
    yield Plot(title, partial(_draw_positions, batch.kb, placed), (6.8, 4.8))


def _draw_positions(kb: KnowledgeBase, placed: pl.DataFrame, figure: Any, lang: Language) -> None:
    from spansage.render.plots import literal

    axes, size = figure.subplots(), float(np.clip(1500 / placed.height**0.7, 0.3, 30))
    for group in reversed(groups(kb, placed)):  # the severest are drawn last, on top
        if (dots := placed.filter(group.rows)).height:
            axes.scatter(
                dots["longitude"],
                dots["latitude"],
                label=literal(group.label[lang]),
                linewidths=0,
                rasterized=placed.height > _MAX_VECTOR_DOTS,
                **_dot_style(kb, group, size),
            )
    axes.set_aspect(1 / max(np.cos(np.radians(np.median(placed["latitude"]))), 0.1), "datalim")
    axes.set(xlabel=_LONGITUDE[lang], ylabel=_LATITUDE[lang])
    axes.ticklabel_format(useOffset=False)
    legend = figure.legend(loc="outside right upper", reverse=True)
    for handle in legend.legend_handles:
        handle.set_sizes([30])


def _dot_style(kb: KnowledgeBase, group: ResultGroup, size: float) -> dict[str, Any]:
    if group.key not in kb.classes:
        greys = {
            "status:out_of_scope": "#d0d4d8",
            "status:error": "#000000",
            "off_scale": "#000000",
        }
        return {"c": greys.get(group.key, "#8a9096"), "s": size}
    step = round(kb.classes.index(group.key) / (len(kb.classes) - 1) * (len(_CLASS_COLOURS) - 1))
    return {"c": _CLASS_COLOURS[step], "marker": _CLASS_MARKERS[step], "s": size * (1 + step / 2)}
