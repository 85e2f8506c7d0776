"""The stock as rows of data, and as a CSV, Excel or GeoJSON file."""

import json
from pathlib import Path
from typing import Any

import polars as pl

from spansage.engine.text import Language, Text
from spansage.io.csv_writer import write_csv
from spansage.io.output import write_text
from spansage.io.xlsx_writer import write_workbook
from spansage.stock.particulars import choices_of
from spansage.stock.words import LABELS, YES_NO

COLUMNS = (
    *("id", "owner_id", "name", "route", "location", "office", "class", "is_lower_bound"),
    *("source", "inspected_on", "next_inspection", "work_due", "work_done", "action"),
    *("action_due", "at_once", "remarks_class", "severe_probability", "importance"),
    *("emergency_route", "detour", "beneath", "year_built", "length_m", "width_m", "area_m2"),
    *("spans", "material", "form", "latitude", "longitude", "work_status", "listing"),
)
_SHEET = Text("Bridges", "橋梁一覧")


def public_rows(bridges: pl.DataFrame, lang: Language) -> pl.DataFrame:
    """Return the columns that go out, with dates as text."""
    rows = bridges.select(*COLUMNS, action_title=pl.col(f"action_{lang}"))
    return rows.with_columns(pl.col(pl.Date).cast(pl.String))


def stock_geojson(bridges: pl.DataFrame, lang: Language) -> dict[str, Any]:
    """Return a feature for each bridge. One without a position has no geometry."""
    features = []
    for row in public_rows(bridges, lang).iter_rows(named=True):
        position = [row.pop("longitude"), row.pop("latitude")]
        point = None if None in position else {"type": "Point", "coordinates": position}
        features.append({"type": "Feature", "id": row["id"], "geometry": point, "properties": row})
    return {"type": "FeatureCollection", "features": features}


def write_stock(path: Path, bridges: pl.DataFrame, lang: Language) -> None:
    """Write bridges in the format that the ending names. Only a workbook has words for ids."""
    ending = path.suffix.lower()
    if ending == ".geojson":
        write_text(path, json.dumps(stock_geojson(bridges, lang), ensure_ascii=False))
    elif ending == ".xlsx":
        rows = _in_words(public_rows(bridges, lang), lang)
        headers = [LABELS[column][lang] for column in rows.columns]
        write_workbook(path, {_SHEET[lang]: (headers, rows.iter_rows())})
    else:
        write_csv(path, public_rows(bridges, lang))


def _in_words(rows: pl.DataFrame, lang: Language) -> pl.DataFrame:
    texts = [name for name in COLUMNS if rows.schema[name] == pl.String and choices_of(name)]
    return rows.with_columns(
        *(pl.col(n).replace({k: v[lang] for k, v in choices_of(n).items()}) for n in texts),
        pl.col(pl.Boolean).replace_strict({k: v[lang] for k, v in YES_NO.items()}, default=None),
        action="action_title",
    ).select(COLUMNS)
