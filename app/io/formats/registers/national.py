"""The rows of an NBI file as the particulars of a register."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from typing import Any

import polars as pl

from spansage.engine.reading.numbers import parse_range
from spansage.io.formats import nbi, nbi_codes
from spansage.io.formats.cells import read_positions
from spansage.io.formats.registers import values
from spansage.io.formats.registers.cells import CellReader
from spansage.io.formats.registers.inspections import no_history
from spansage.io.formats.registers.particulars import complete

# Items of the Coding Guide (1995). Their codes are recalled, and are unconfirmed.
_TEXTS = {
    **{"id": "8", "name": "7", "route": "7", "owner": "22", "office": "2", "location": "9"},
    **{"beneath_text": "6A", "material_text": "43A", "form_text": "43B"},
}
_SIZES = {"length_m": "structure_length", "width_m": "deck_width", "area_m2": "deck_area"}
_RATINGS = ("58", "59", "60", "62", "CAT23")
_MATERIALS = {"reinforced_concrete": "rc", "prestressed_concrete": "pc", "steel": "steel"}
_FORMS = {1: "slab", 7: "frame", 11: "arch", 19: "culvert"} | dict.fromkeys(
    (2, 3, 4, 5, 6, 21, 22), "girder"
)
_BENEATH = {
    1: "road",
    2: "railway",
    3: "footpath",
    4: "railway",
    5: "river",
    6: "road",
    7: "railway",
    8: "railway",
}
NO_DETOUR_KM = 199  # item 19 gives this for a dead end
POOR, FAIR = 4, 6  # the highest rating of each
PARTLY_RATED = "?"  # as `recorded_text`, beside a lowest rating that may not be the lowest
ITEMS_READ = {
    *_TEXTS.values(),
    *_RATINGS,
    "1",
    "5A",
    "7A",
    "16",
    "17",
    "19",
    "27",
    "41",
    "42B",
    "45",
    "49",
    "52",
    "90",
    "100",
    "106",
    "CAT10",
    "CAT29",
}


def _code(text: str) -> int | None:
    return int(found[0]) if (found := re.match(r"\d{1,6}", text)) else None


def _coded(meanings: dict[int, str], default: str | None, text: str) -> str | None:
    return None if (code := _code(text)) is None else meanings.get(code, default)


def _material(text: str) -> str | None:
    return _MATERIALS.get(name, "other") if (name := nbi_codes.MATERIAL(text)) else None


def _inspected(text: str) -> values.RecordedDate | None:
    if (year := nbi.inspection_year(text)) is None:
        return None
    if month := re.fullmatch(r"(0?[1-9]|1[0-2])(?:\d\d(?:\.0)?|/\d\d?/\d{4}.*)", text):
        return values.RecordedDate(date(int(year), int(month[1]), 1), "month")
    return values.inspection_date(text if text.startswith(year) else year)


def _left_out(
    reader: CellReader, columns: Mapping[str, str], ratings: pl.DataFrame, stated: pl.Series
) -> pl.Series:
    """Return PARTLY_RATED where a component has neither a rating nor N, and so may be worse."""

    def is_open(item: str) -> pl.Series:
        cells = reader.table.frame[columns[item]] if item in columns else reader.nulls()
        return ratings[item].is_null() & ~cells.str.contains("^(?i:n|not applicable)$").fill_null(
            False
        )

    lowest = ratings.min_horizontal()
    is_partial = (is_open("58") | is_open("59") | is_open("60")) & ratings["62"].is_null()
    if not columns.keys() & {"58", "59", "60"}:  # the list gives only the lowest rating
        is_partial = is_partial & ratings["CAT23"].is_null()
    is_partial |= ((stated == "poor") & (lowest > POOR)).fill_null(False)
    return reader.nulls().set(is_partial & lowest.is_not_null(), PARTLY_RATED)


def read_nbi_particulars(reader: CellReader) -> pl.DataFrame:
    """Return the particulars of each row of an NBI table."""
    columns, layout = nbi.item_columns(reader.table.columns), nbi.nbi_layout(reader.table.columns)
    feeds = {feed.fact: feed for feed in layout.feeds}

    def texts(item: str) -> pl.Series:
        return reader.texts(columns[item]) if item in columns else reader.nulls()

    def read(item: str, parse: Callable[[str], Any], kind: Any = pl.String) -> pl.Series:
        return reader.read(texts(item), parse, kind)

    def size(fact: str, unit: str) -> pl.Series:
        bare = feeds[fact].unit if fact in feeds else None
        item, point = nbi.ITEMS[fact].number, reader.table.with_point
        return read(
            item, lambda t: round(parse_range(point(t), unit, bare_unit=bare)[1], 2), pl.Float64
        )

    north, east = read_positions(texts("16"), texts("17"), packed=layout.packed_angles)
    days = reader.parsed(texts("90"), _inspected)
    inspected = [days.get(text) for text in texts("90").to_list()]
    started = pl.Series([day and day.start for day in inspected], dtype=pl.Date)
    ratings = pl.DataFrame({n: read(n, nbi_codes.RATING).cast(pl.Int32) for n in _RATINGS})
    lowest, status = ratings.min_horizontal(), read("41", nbi_codes.STATUS)
    stated = read("CAT10", nbi_codes.CONDITION)
    by_rating = {n: "poor" if n <= POOR else "fair" if n <= FAIR else "good" for n in range(10)}
    condition = lowest.replace_strict(by_rating, default=None, return_dtype=pl.String)
    found = {name: texts(item) for name, item in _TEXTS.items()}
    found["route"] = texts("7A").fill_null(found["route"])  # SNBI names the route apart
    found |= {
        n: size(f, "m^2" if n == "area_m2" else "m").replace(0, None) for n, f in _SIZES.items()
    }
    found |= {
        "latitude": pl.Series(north, nan_to_null=True),
        "longitude": pl.Series(east, nan_to_null=True),
        "year_built": read("27", values.past_year, pl.Int32),
        "spans": read("45", _code, pl.Int32).replace(0, None),
        "material": read("43A", _material),
        "form": read("43B", partial(_coded, _FORMS, "other")),
        "beneath": read("42B", partial(_coded, _BENEATH, None)),
        "restriction": status.replace("open", None),
        "inspected_on": started,
        "inspected_precision": pl.Series([day and day[1] for day in inspected], dtype=pl.String),
        "inspection_year": started.dt.year(),
        "history": no_history(len(started)),
        "emergency_route": read("100", _code, pl.Int32) > 0,  # the strategic highway network
        "detour": size("detour_length", "km") < NO_DETOUR_KM,
        "removed": read("5A", lambda text: bool(nbi_codes.route_under(text)), pl.Boolean),
        "work_year": read("106", values.year_of, pl.Int32),
        "lowest_rating": lowest,
        "recorded_text": _left_out(reader, columns, ratings, stated),
        "condition": condition.fill_null(stated).set((stated == "poor").fill_null(False), "poor"),
    }
    return complete(found, reader)
