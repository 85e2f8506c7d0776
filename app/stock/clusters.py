"""Bridges as the points of a map. Those that would overlap are grouped, and class IV apart."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.stock.choices import StockSelection
from spansage.stock.selection import selected
from spansage.stock.table import StockSnapshot

CELL_PIXELS, TILE_PIXELS = 64, 256
MAX_ZOOM = 18
MAX_CELLS = 4_096  # in one reply; a wider view gets larger cells
PULL = 0.4  # of a group towards the middle of its cell, so that neighbours overlap less
MAX_NAMED = 12  # of a cluster's bridges, where no zoom can part them
_MAX_LATITUDE = 85.05  # of the Web Mercator projection
_SEVERITIES = ("I", "II", "none", "III", "IV")  # a cluster never hides an unknown class under II
_PROPERTIES = ("id", "name", "owner_id", "class", "is_lower_bound", "label", "note")
_BAD_BOX = Text(
    "bbox must be four numbers: west,south,east,north",
    "bbox は4つの数値（西,南,東,北）で指定してください",
)


@dataclass(frozen=True)
class MapPoints:
    """The rows of a frame that have a position, projected onto a world of width 1."""

    rows: np.ndarray
    x: np.ndarray
    y: np.ndarray
    severity: np.ndarray

    @classmethod
    def of(cls, frame: pl.DataFrame, rows: np.ndarray) -> "MapPoints":
        """Project these rows of a frame that has `latitude`, `longitude` and `class`."""
        east, north = (
            frame[n].cast(pl.Float64).to_numpy()[rows] for n in ("longitude", "latitude")
        )
        order = {name: n for n, name in enumerate(_SEVERITIES)}
        classes = frame["class"].cast(pl.String).replace_strict(order, default=order["none"])
        placed = np.isfinite(east + north)
        x, y = _projected(east[placed], north[placed])
        return cls(rows[placed], x, y, classes.to_numpy()[rows[placed]].astype(np.int64))


def map_features(frame: pl.DataFrame, zoom: float, bbox: str = "") -> dict[str, Any]:
    """Return GeoJSON for a view of a frame with id, name, latitude, longitude and class.

    A `label` replaces the class on a bridge's sign, and a `note` is shown under its name.
    """
    return _features(frame, MapPoints.of(frame, np.arange(frame.height)), zoom, bbox)


def stock_features(
    snapshot: StockSnapshot, selection: StockSelection, zoom: float, bbox: str, lang: str
) -> dict[str, Any]:
    """Return GeoJSON for a view of the selected bridges."""
    today, bridges = date.today(), snapshot.bridges
    points = snapshot.remember(
        ("points", selection, today),
        lambda: MapPoints.of(bridges, selected(snapshot, selection, today)),
    )
    return _features(bridges.rename({f"action_{lang}": "note"}), points, zoom, bbox)


def _projected(east: Any, north: Any) -> tuple[Any, Any]:
    angle = np.radians(np.clip(north, -_MAX_LATITUDE, _MAX_LATITUDE))
    return east / 360 + 0.5, 0.5 - np.arcsinh(np.tan(angle)) / (2 * np.pi)


def _position(x: float, y: float) -> list[float]:
    north = math.degrees(math.atan(math.sinh((0.5 - y) * 2 * math.pi)))
    return [round((x - 0.5) * 360, 6), round(north, 6)]


def _box(bbox: str) -> tuple[float, float, float, float]:
    """Return the left, top, right and bottom of a view."""
    try:
        west, south, east, north = box = [float(n) for n in (bbox or "-180,-90,180,90").split(",")]
    except ValueError:
        raise InputError(_BAD_BOX) from None
    if not all(map(math.isfinite, box)):
        raise InputError(_BAD_BOX)
    return *_projected(west, north), *_projected(east, south)


def _features(frame: pl.DataFrame, points: MapPoints, zoom: float, bbox: str) -> dict[str, Any]:
    left, top, right, bottom = _box(bbox)
    x, y = points.x, points.y
    inside = np.flatnonzero((x >= left) & (x <= right) & (y >= top) & (y <= bottom))
    data = {"type": "FeatureCollection", "features": []} | {"total": len(inside)}
    if not len(inside):
        return data
    x, y, severity, rows = x[inside], y[inside], points.severity[inside], points.rows[inside]
    kinds, scale = len(_SEVERITIES), _scale(x, y, zoom)
    column, row = ((axis * scale).astype(np.int64) for axis in (x, y))
    row -= row.min()
    cell = 2 * ((column - column.min()) * (row.max() + 1) + row)
    if zoom < MAX_ZOOM:
        cell += severity == kinds - 1  # class IV is never lost in a group of milder bridges
    size = int(cell.max()) + 1
    counts = np.bincount(cell * kinds + severity, minlength=size * kinds).reshape(size, kinds)
    totals = counts.sum(axis=1)
    centres = [np.bincount(cell, axis, size) / np.maximum(totals, 1) for axis in (x, y)]
    shown = frame.select(name for name in _PROPERTIES if name in frame.columns)
    alone = np.flatnonzero(totals[cell] == 1)
    features = [
        _feature(x[n], y[n], properties)
        for n, properties in zip(alone, shown[rows[alone]].to_dicts(), strict=True)
    ]
    for n in np.flatnonzero(totals > 1).tolist():
        cluster = _cluster(counts[n].tolist())
        if zoom >= MAX_ZOOM:
            members = np.flatnonzero(cell == n)
            members = members[np.argsort(-severity[members], kind="stable")[:MAX_NAMED]]
            cluster["bridges"] = shown[rows[members]].to_dicts()
        pull = 0 if n % 2 or zoom >= MAX_ZOOM else PULL
        centre = (float(axis[n]) * scale for axis in centres)
        left, top = ((c + pull * (0.5 - c % 1)) / scale for c in centre)
        features.append(_feature(left, top, cluster))
    extent = [*_position(x.min(), y.max()), *_position(x.max(), y.min())]
    return data | {"features": features, "bbox": extent}


def _scale(x: np.ndarray, y: np.ndarray, zoom: float) -> float:
    """Return the number of cells across the world. The grid stays in place as the map moves."""
    scale = 2.0**zoom * TILE_PIXELS / CELL_PIXELS * (3 if zoom >= MAX_ZOOM - 4 else 1)
    width, height = np.ptp(x), np.ptp(y)
    while (width * scale + 1) * (height * scale + 1) > MAX_CELLS:
        scale /= 2
    return scale


def _cluster(counts: list[int]) -> dict[str, Any]:
    classes = {name: n for name, n in zip(_SEVERITIES[::-1], counts[::-1], strict=True) if n}
    worst = next(iter(classes))
    return {"count": sum(counts), "class": None if worst == "none" else worst, "classes": classes}


def _feature(x: float, y: float, properties: dict[str, Any]) -> dict[str, Any]:
    point = {"type": "Point", "coordinates": _position(x, y)}
    return {"type": "Feature", "geometry": point, "properties": properties}
