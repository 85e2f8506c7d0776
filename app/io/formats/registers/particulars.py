"""The rows of a register as typed particulars, in the same columns whatever the owner's layout."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import polars as pl

from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import parse_answer
from spansage.io.formats.registers import values
from spansage.io.formats.registers.cells import CellReader
from spansage.io.formats.registers.columns import RegisterColumns
from spansage.io.formats.registers.inspections import HISTORY, read_inspections

_AS_WRITTEN = (
    *("id", "facility_id", "name", "kana", "route", "road_type", "owner", "office", "inspector"),
    *("location", "utilities"),
)
_WORDS = ("material", "form", "beneath", "substructure", "foundation", "emergency_route")
_SIZES = {"length_m": "m", "width_m": "m", "area_m2": "m^2"}
PARTICULARS: dict[str, Any] = {
    **dict.fromkeys(_AS_WRITTEN, pl.String),
    **dict.fromkeys(("latitude", "longitude", *_SIZES), pl.Float64),
    **dict.fromkeys(("year_built", "spans"), pl.Int32),
    **dict.fromkeys(("material", "form", "beneath", "restriction"), pl.String),
    **{f"{name}_text": pl.String for name in _WORDS},
    "inspected_on": pl.Date,
    "inspected_precision": pl.String,
    "inspection_year": pl.Int32,
    **dict.fromkeys(("recorded_class", "recorded_text"), pl.String),
    "history": HISTORY,
    **dict.fromkeys(("emergency_route", "detour", "removed"), pl.Boolean),
    **dict.fromkeys(("work_status", "work_text"), pl.String),
    **dict.fromkeys(("work_year", "work_planned_year", "next_inspection_year"), pl.Int32),
    "remarks": pl.String,
    "lowest_rating": pl.Int32,
    "condition": pl.String,
}


def complete(found: Mapping[str, pl.Series], reader: CellReader) -> pl.DataFrame:
    """Return a frame with all of PARTICULARS, and the area where only its sides are given."""
    frame = pl.DataFrame(
        {
            name: found[name].cast(kind) if name in found else reader.nulls(kind)
            for name, kind in PARTICULARS.items()
        }
    )
    area = (pl.col("length_m") * pl.col("width_m")).round(2)
    return frame.with_columns(pl.col("area_m2").fill_null(area), pl.col("removed").fill_null(False))


def read_particulars(
    reader: CellReader, columns: RegisterColumns, facts: Mapping[str, Fact]
) -> pl.DataFrame:
    """Return the particulars of each row. `facts` has the choices of material, form and beneath."""
    return _ParticularsReader(reader, columns, facts).frame()


def _choice(fact: Fact, text: str) -> str | None:
    """Owners describe a bridge in any words, so those that name no choice are no error."""
    with suppress(ValueError):
        if (answer := parse_answer(fact, text)) and answer.low == answer.high:
            return list(fact.options)[int(answer.low)]
    return None


def _continued(rows: pl.DataFrame) -> pl.DataFrame:
    """Give a row with only a severe class, such as a further member's, to the bridge above it."""
    is_named = pl.any_horizontal(pl.col("id", "name").is_not_null())
    own = pl.col("route", "latitude", "length_m", "inspected_on")
    is_bare = ~is_named & pl.all_horizontal(own.is_null())
    continues = is_bare & pl.col("recorded_class").is_in(values.CLASSES[2:])
    names = pl.col("id", "name", "route", "latitude", "longitude", "length_m", "year_built")
    above = names.first().over((~is_bare).cum_sum())
    if not rows.select(continues.any()).item():
        return rows
    return rows.with_columns(pl.when(continues).then(above).otherwise(names))


def _is_coded(cells: pl.Series) -> bool:
    return cells.name == "上部構造形式"


class _ParticularsReader:
    def __init__(self, reader: CellReader, columns: RegisterColumns, facts: Mapping[str, Fact]):
        self.reader, self.columns, self.facts = reader, columns, facts

    def frame(self) -> pl.DataFrame:
        reader, fields = self.reader, self.columns.fields
        found = {name: self._text(name) for name in _AS_WRITTEN}
        found |= {f"{name}_text": self._text(name) for name in _WORDS}
        for name, unit in {**_SIZES, "spans": None}.items():
            found[name] = reader.first(
                (reader.sizes(c, unit) for c in fields.get(name, ())), pl.Float64
            )
        found["spans"] = found["spans"].cast(pl.Int32, strict=False)
        found |= read_inspections(reader, self.columns) | self._position()
        restriction = self._text("restriction")
        found |= {
            "id": found["id"].str.replace(r"^(\d+)\.0$", "$1"),
            "kana": found["kana"].str.replace(r"^\((.*)\)$", "$1"),
            "road_type": self._joined("road_type", "access", separator=" "),
            # Of xROAD's two columns, this one has the words of MLIT's code list.
            "form_text": reader.first(sorted(self._cells("form"), key=_is_coded, reverse=True)),
            "year_built": self._year("year_built", values.past_year),
            "material": self._choice("material", "material", "form"),
            "form": self._choice("form", "form", "material"),
            "beneath": self._beneath(),
            "beneath_text": found["beneath_text"].fill_null(self._text("river")),
            "emergency_route": self._flag("emergency_route"),
            "detour": reader.read(self._text("detour"), values.yes_or_no, pl.Boolean),
            "restriction": restriction.zip_with(
                self._flag("restriction").fill_null(False), reader.nulls()
            ),
            "removed": reader.read(self._text("removed"), values.is_removal, pl.Boolean),
            "next_inspection_year": self._year("next_inspection_year", values.planned_year),
            "remarks": self._joined("remarks"),
        }
        return _continued(complete(found | self._work(found["inspection_year"]), reader))

    def _cells(self, *names: str) -> list[pl.Series]:
        return [self.reader.texts(c) for name in names for c in self.columns.fields.get(name, ())]

    def _text(self, name: str) -> pl.Series:
        cells = self._cells(name)
        return self.reader.first(cells).alias(cells[0].name if cells else name)

    def _joined(self, *names: str, separator: str = "\n") -> pl.Series:
        if not (cells := {column.name: column for column in self._cells(*names)}):
            return self.reader.nulls()
        joined = pl.concat_str(pl.all(), separator=separator, ignore_nulls=True).replace("", None)
        return pl.DataFrame(cells).select(joined).to_series()

    def _flag(self, name: str) -> pl.Series:
        """In a column that holds only marks, a blank means no."""
        cells = self._text(name)
        flags = self.reader.read(cells, values.is_marked, pl.Boolean)
        if flags.any() and all(map(values.is_mark, cells.drop_nulls().unique())) and flags.all():
            is_blank = self.reader.table.frame[cells.name].is_null()
            return flags.set(is_blank, False)
        return flags

    def _year(self, name: str, parse: Any) -> pl.Series:
        reader = self.reader
        cells = [
            reader.years(c, self.columns.eras.get(c)) for c in self.columns.fields.get(name, ())
        ]
        years = [reader.read(column, parse, pl.Int32) for column in cells]
        for column, year in sorted(self.columns.plans.get(name, {}).items(), key=lambda p: p[1]):
            is_planned = reader.read(reader.texts(column), values.is_marked, pl.Boolean)
            years.append(reader.nulls(pl.Int32).set(is_planned.fill_null(False), year))
        return reader.first(years, pl.Int32)

    def _choice(self, fact: str, *names: str) -> pl.Series:
        if fact not in self.facts:
            return self.reader.nulls()
        parse = partial(_choice, self.facts[fact])
        return self.reader.first(self.reader.read(c, parse, pl.String) for c in self._cells(*names))

    def _beneath(self) -> pl.Series:
        beneath = self._choice("beneath", "beneath")
        beneath = beneath.set(beneath.is_null() & self._flag("river").fill_null(False), "river")
        is_railway = (beneath == "railway").fill_null(False) | self._flag("over_railway").fill_null(
            False
        )
        return beneath.set(self._flag("over_road").fill_null(False), "road").set(
            is_railway, "railway"
        )

    def _work(self, inspected: pl.Series) -> dict[str, pl.Series]:
        stated = self.reader.read(self._text("work_status"), values.work_status, pl.String)
        done = self._year("work_year", values.planned_year)
        planned = self._year("work_planned_year", values.planned_year)
        # A repair in the year of the inspection may have come before it.
        implied = self.reader.nulls().set(planned.is_not_null(), "planned")
        implied = implied.set((done > inspected).fill_null(False) & planned.is_null(), "done")
        return {
            "work_status": stated.fill_null(implied),
            "work_text": self._joined("work_status", "work"),
            "work_year": done,
            "work_planned_year": planned,
        }

    def _position(self) -> dict[str, pl.Series]:
        pair = self._text("position").str.extract_groups(r"^\(?(.+?)\s*[,、/]\s*(.+?)\)?$")
        north, east = (
            self._angle(axis).fill_null(self._degrees(pair.struct[n].alias(pair.name)))
            for n, axis in enumerate(("latitude", "longitude"))
        )
        is_swapped = ((north.abs() > 90) & (east.abs() <= 90)).fill_null(False)
        north, east = east.zip_with(is_swapped, north), north.zip_with(is_swapped, east)
        is_real = (north.abs() <= 90) & (east.abs() <= 180) & ((north != 0) | (east != 0))
        nowhere = ~is_real.fill_null(False)
        return {
            "latitude": north.set(nowhere, None).round(6),
            "longitude": east.set(nowhere, None).round(6),
        }

    def _angle(self, axis: str) -> pl.Series:
        cells = self._text(axis)
        for column in self.columns.angles.get(cells.name, ()):
            cells = cells + " " + self.reader.texts(column).fill_null("0")
        return self._degrees(cells)

    def _degrees(self, cells: pl.Series) -> pl.Series:
        numbers = cells.cast(pl.Float64, strict=False)
        is_plain = (numbers.abs() <= 180).fill_null(False)
        others = self.reader.read(cells.set(is_plain, None), values.degrees, pl.Float64)
        return numbers.zip_with(is_plain, others)
