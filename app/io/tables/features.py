"""GeoJSON and Esri JSON: a feature's properties are its row, and its geometry gives a position."""

import math
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.io.tables.raw import header_key

_IDENTIFIER = re.compile(r"(?i)(\b|_)(id|no|number)(\b|_)|番号|コード|(?<=[^\x00-\x7f])id")
_DEGREES = re.compile(r"CRS:?84$|(^|\D)(4326|4269|4612|6668)$")  # WGS 84, NAD83, JGD2000, JGD2011
_ESRI_KEYS = {"attributes", "geometry", "centroid"}
_SHAPES = ("coordinates", "geometries", "points", "paths", "rings")
_CUT_SHORT = Text(
    "The server cut this list short (exceededTransferLimit); fetch the rest",
    "サーバーが一覧を打ち切っています (exceededTransferLimit)。残りも取得してください",
)
_LOST = Text(
    "Positions left out, as they give no latitude and longitude in the coordinate "
    "system {system}: {count:,}. Export the layer in WGS 84 (EPSG:4326)",
    "座標系 {system} では緯度・経度にできない位置 {count:,} 件を除きました。"
    "WGS 84 (EPSG:4326) で書き出してください",
)

Record = dict[str, Any]


def are_features(records: list[Record]) -> bool:
    """Return whether the records are features, whose columns are one level down."""
    return all(
        record.get("type") == "Feature"
        or (isinstance(record.get("attributes"), dict) and set(record) <= _ESRI_KEYS)
        for record in records
    )


def feature_rows(features: list[Record], wrapper: Record) -> tuple[list[Record], list[Text]]:
    """Return a record with a position for each feature, and notes on what is left out."""
    rows = [_object(f.get("properties") or f.get("attributes")) for f in features]
    columns = {column for row in rows for column in row}
    if not any(map(_IDENTIFIER.search, columns)):  # otherwise a feature's id only counts them
        rows = [
            {"id": f["id"]} | r if "id" in f else r for f, r in zip(features, rows, strict=True)
        ]
    _write_dates(rows, wrapper.get("fields"))
    east, north, notes = _positions(features, wrapper)
    for axis, values in (("latitude", north), ("longitude", east)):
        name = next((column for column in columns if header_key(column) == axis), axis)
        for row, value in zip(rows, values.tolist(), strict=True):
            if not math.isnan(value) and row.get(name) in (None, ""):
                row[name] = f"{value:.10g}"
    if (wrapper | _object(wrapper.get("properties"))).get("exceededTransferLimit"):
        notes.append(_CUT_SHORT)
    return rows, notes


def _object(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def _write_dates(rows: list[Record], fields: Any) -> None:
    """Esri gives a date as milliseconds since 1970."""
    for field in map(_object, fields if isinstance(fields, list) else []):
        if field.get("type") == "esriFieldTypeDate":
            name = str(field.get("name"))
            for row in rows:
                if re.fullmatch(r"-?\d{1,13}", str(row.get(name))):
                    moment = datetime(1970, 1, 1) + timedelta(milliseconds=int(row[name]))
                    row[name] = moment.isoformat(" ", "seconds")


def _positions(
    features: list[Record], wrapper: Record
) -> tuple[np.ndarray, np.ndarray, list[Text]]:
    """Return the longitude and latitude of the middle of each feature."""
    geometries = [_object(feature.get("geometry")) for feature in features]
    east, north = np.array([_middle(geometry) for geometry in geometries]).T
    is_given = ~np.isnan(east)
    system = next(filter(None, map(_system, [wrapper, *geometries])), "CRS84")
    if not _DEGREES.search(system):
        east, north = _in_degrees(east, north, system)
    is_real = (np.abs(east) <= 180) & (np.abs(north) <= 90)
    lost = int((is_given & ~is_real).sum())
    notes = [_LOST.format(system=quote(system), count=lost)] if lost else []
    return np.where(is_real, east, np.nan), np.where(is_real, north, np.nan), notes


def _system(holder: Record) -> str | None:
    """Return the coordinate system that a collection or a geometry states."""
    esri, named = _object(holder.get("spatialReference")), _object(holder.get("crs"))
    if code := str(esri.get("latestWkid") or esri.get("wkid") or ""):
        return f"{'ESRI' if len(code) > 5 else 'EPSG'}:{code}"
    stated = _object(named.get("properties"))
    name = esri.get("wkt") or stated.get("name") or stated.get("code")
    return str(name) if name else None


def _in_degrees(x: np.ndarray, y: np.ndarray, system: str) -> tuple[np.ndarray, np.ndarray]:
    import pyproj  # slow to load

    try:
        if "+" not in system or "[" in system:  # a PROJ string may name files
            to_degrees = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
            east, north = to_degrees.transform(x.tolist(), y.tolist())
            return np.array(east), np.array(north)
    except pyproj.exceptions.ProjError:
        pass
    return np.full_like(x, np.nan), np.full_like(y, np.nan)


def _middle(geometry: Record) -> tuple[float, float]:
    try:
        xs, ys = zip(*_points(geometry), strict=True)
    except (ValueError, TypeError):
        return math.nan, math.nan
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2


def _points(shape: Any) -> Iterator[tuple[float, float]]:
    if isinstance(shape, dict):
        parts = [[shape["x"], shape.get("y")]] if "x" in shape else [shape.get(k) for k in _SHAPES]
        yield from _points(parts)
    elif isinstance(shape, list) and len(shape) > 1 and isinstance(shape[0], str):
        yield float(shape[0]), float(shape[1])  # numbers are kept as they are written
    elif isinstance(shape, list):
        for part in shape:
            yield from _points(part)
