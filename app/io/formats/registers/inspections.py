"""The recorded inspections of each row of a register: the latest, and those before it."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from itertools import permutations
from typing import NamedTuple

import polars as pl

from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.io.formats.registers import values
from spansage.io.formats.registers.cells import CellReader
from spansage.io.formats.registers.columns import RegisterColumns
from spansage.io.formats.registers.rounds import InspectionRound, RoundLabel
from spansage.io.formats.registers.values import CLASSES, RecordedDate

HISTORY = pl.List(
    pl.Struct({"inspected_on": pl.Date, "precision": pl.String, "recorded_class": pl.String})
)
_PRECISIONS = ("year", "fiscal_year", "month", "day")
_NOT_A_CLASS = Text(
    "The column {column} holds {cell}, which is not a class from I to IV.",
    "列{column}の{cell}は、判定区分（Ⅰ～Ⅳ）として読めません。",
)
_TAKEN_AS = Text(
    "The column {column} holds {cell}, which is taken as class {name}.",
    "列{column}の{cell}は、判定区分 {name} とみなしました。",
)
_SEVERAL_MARKS = Text(
    "Several classes are marked; the worst stands.",
    "複数の判定区分に印があるため、最も悪い区分を採用しました。",
)
_NO_ORDER = Text(
    "The list does not tell which of its classes is the latest; the worst stands.",
    "どの判定区分が最新か判別できないため、最も悪い区分を採用しました。",
)
_WORSE_PART = Text(
    "The column {column} holds class {name}, which is much worse than the bridge's class.",
    "列{column}の判定区分 {name} は、橋全体の区分より大幅に悪くなっています。",
)
_NEWER_WITHOUT_CLASS = Text(
    "The inspection of {year} has no class, so an earlier one stands.",
    "{year}年の点検に判定区分がないため、それ以前の区分を採用しました。",
)


class _Inspection(NamedTuple):
    name: str | None  # the class
    text: str | None  # as written
    day: RecordedDate | None
    year: int | None  # as the owner counts it
    label: RoundLabel = RoundLabel()

    @property
    def badness(self) -> float:
        """A class out of scale may be anything, so only III and IV count as worse."""
        return CLASSES.index(self.name) if self.name else 1.5


_NOTHING = _Inspection(None, None, None, None)


def read_inspections(reader: CellReader, columns: RegisterColumns) -> dict[str, pl.Series]:
    """Return the columns about each row's latest inspection, and its `history`."""
    rounds = [list(_of_round(reader, each, columns)) for each in columns.rounds]
    latest, history = [_NOTHING] * len(reader.table), None
    if len(rounds) == 1:
        latest = rounds[0]
    elif rounds:
        rows = zip(*rounds, strict=True)
        ordered = [_in_order(reader, position, row) for position, row in enumerate(rows)]
        latest = [row[-1] for row in ordered]
        history = [[_entry(each) for each in row[:-1] if each.name] for row in ordered]
    return {
        "inspected_on": pl.Series([i.day and i.day.start for i in latest], dtype=pl.Date),
        "inspected_precision": pl.Series([i.day and i.day[1] for i in latest], dtype=pl.String),
        "inspection_year": pl.Series([i.year for i in latest], dtype=pl.Int32),
        "recorded_class": pl.Series([i.name for i in latest], dtype=pl.String),
        "recorded_text": pl.Series([i.text for i in latest], dtype=pl.String),
        "history": pl.Series(history, dtype=HISTORY) if history else no_history(len(latest)),
    }


def no_history(count: int) -> pl.Series:
    """Return an empty history for each of `count` rows."""
    return pl.Series([[]], dtype=HISTORY).new_from_index(0, count)


def _entry(inspection: _Inspection) -> dict[str, object]:
    start, precision = inspection.day or (None, None)
    return {"inspected_on": start, "precision": precision, "recorded_class": inspection.name}


def _in_order(reader: CellReader, position: int, row: Sequence[_Inspection]) -> list[_Inspection]:
    """Return a row's inspections from the earliest to the one that stands."""
    found = [each for each in row if each.text]
    if not found:
        return [max(row, key=lambda each: each.year or 0)]
    days = {each.day.start for each in found if each.day}
    orders = {each.label.order or 0 for each in found}
    if len(days) == len(found) and not _dates_contradict(found):
        found.sort(key=lambda each: each.day.start if each.day else date.min)
    elif len(days) < len(orders) == len(found) and (max(orders) <= 0 or 0 not in orders):
        found.sort(key=lambda each: each.label.order or 0)
    elif len(found) > 1:
        found.sort(key=lambda each: (each.badness, each.year or 0))
        if found[0].name != found[-1].name:
            reader.warnings[position].append(_NO_ORDER)
        found = found[-1:]
    newest = max(each.year or 0 for each in row)
    if newest > (found[-1].year or newest):
        reader.warnings[position].append(_NEWER_WITHOUT_CLASS.format(year=newest))
    return found


def _dates_contradict(found: Sequence[_Inspection]) -> bool:
    """Return whether the round that the headers put later is dated earlier, and is worse."""
    orders = [each.label.order or 0 for each in found]
    return (max(orders) <= 0 or 0 not in orders) and any(
        (one.label.order or 0) > (other.label.order or 0)
        and one.day is not None
        and other.day is not None
        and one.day.start < other.day.start
        and one.badness > other.badness
        for one, other in permutations(found, 2)
    )


def _of_round(
    reader: CellReader, columns: InspectionRound, register: RegisterColumns
) -> Iterator[_Inspection]:
    dates = [_dates(reader, column, register.eras.get(column)) for column in columns.dates]
    year, label = columns.label.year, columns.label
    stated = RecordedDate(date(year, values.FISCAL_YEAR_STARTS, 1), "fiscal_year") if year else None
    for (name, text), *days in zip(_classes(reader, columns), *dates, strict=True):
        known = [day for day in days if day] or ([stated] if stated and text else [])
        if len(known) > 1:
            known.sort(key=lambda day: _PRECISIONS.index(day.precision))
        day, counted = (known[-1], known[0].start.year) if known else (None, None)
        yield _Inspection(name, text, day, counted, label)


def _dates(reader: CellReader, column: str, era: str | None) -> list[RecordedDate | None]:
    cells, fiscal = reader.years(column, era), "年度" in column or "nendo" in column
    found = reader.parsed(cells, partial(values.inspection_date, fiscal=fiscal))
    return [found.get(text) for text in cells.to_list()]


def _classes(reader: CellReader, columns: InspectionRound) -> list[tuple[str | None, str | None]]:
    """Return each row's class and its text. A cell that is no class hides any milder one."""
    worst = [_NOTHING] * len(reader.table)
    marked = set()
    for column, meant in [*((c, None) for c in columns.classes), *columns.marks]:
        cells = reader.texts(column)
        read = {text: _cell(column, text, meant, columns) for text in cells.drop_nulls().unique()}
        for position, text in enumerate(cells.to_list()):
            found, warning = read.get(text, (_NOTHING, None))
            if meant and found.text:
                warning = _SEVERAL_MARKS if position in marked else None
                marked.add(position)
            if warning:
                reader.warnings[position].append(warning)
            if found.text and (not worst[position].text or found.badness > worst[position].badness):
                worst[position] = found
    _add_parts(reader, columns, worst)
    return [(each.name, each.text) for each in worst]


def _add_parts(reader: CellReader, columns: InspectionRound, worst: list[_Inspection]) -> None:
    """Let the worst member stand for a class that is blank, and doubt one that is far milder."""
    is_blank = [not each.text for each in worst]
    for column in columns.parts:
        cells = reader.texts(column)
        names = reader.read(cells, values.worst_numeral, pl.String).to_list()
        for position, name in enumerate(names):
            part, whole = _NOTHING._replace(name=name, text=name), worst[position]
            if name and is_blank[position] and (not whole.text or part.badness > whole.badness):
                worst[position] = part
            elif name and whole.name and part.badness > whole.badness + 1:
                reader.warnings[position].append(
                    _WORSE_PART.format(column=quote(column), name=name)
                )


def _cell(
    column: str, text: str, meant: str | None, columns: InspectionRound
) -> tuple[_Inspection, Text | None]:
    """Return the class in a cell, and any warning. A mark in its column means the class `meant`."""
    if meant:
        return _NOTHING._replace(name=meant, text=meant) if values.is_marked(
            text
        ) else _NOTHING, None
    if not columns.other_scale and (name := values.class_of(text)):
        return _NOTHING._replace(name=name, text=text), None
    name = values.worst_numeral(text)
    warning = _TAKEN_AS if name else _NOT_A_CLASS
    shown = {"column": quote(column), "cell": quote(text), "name": name}
    return _NOTHING._replace(name=name, text=text), warning.format(**shown)
