"""Which columns of a table give which particulars of a register."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.years import parse_year
from spansage.engine.text import Text
from spansage.io.formats.registers import values
from spansage.io.formats.registers.fields import (
    CLASS_MARKS,
    FIELDS,
    LEAF_ONLY,
    field_of,
    plain_header,
)
from spansage.io.formats.registers.rounds import InspectionRound, find_rounds, names_inspection
from spansage.io.tables.raw import REPEAT_MARK, RawTable

MAX_HEADER_LENGTH = 60
_WORDED = re.compile(r"^[^'].*(?:[^\x00-\x7f]|[A-Za-z])")
_PLAN_YEAR = r"((?:19|20)\d\d|(?:平成|令和|[hr])(?:\d\d?|元))(?:年度?)?"
_PLANS = {"next_inspection_year": "点検", "work_planned_year": "(?:補修|修繕|対策|措置)"}
_NAMELESS = re.compile(r"column1|unnamed:.*|no|番号")
_OF_ROUNDS = ("inspected_on", "recorded_class", *CLASS_MARKS)
_AXES = {"latitude": "緯度|北緯", "longitude": "経度|東経"}
_SIDE_BY_SIDE = Text(
    "has two tables side by side, each with a column {column}; put one below the other",
    "列{column}を持つ表が左右に2つ並んでいます。上下につなげて1つの表にしてください",
)


@dataclass(frozen=True)
class RegisterColumns:
    """The columns of each particular, the best first."""

    fields: Mapping[str, list[str]]
    rounds: list[InspectionRound] = field(default_factory=list)
    # By field: the columns in which a mark plans something for a year, each with that year.
    plans: Mapping[str, dict[str, int]] = field(default_factory=dict)
    # By column: the columns that complete it, such as an era or the minutes and seconds.
    eras: Mapping[str, str] = field(default_factory=dict)
    angles: Mapping[str, list[str]] = field(default_factory=dict)
    is_whole: bool = False  # whether the table is a register and no more, with no findings

    @property
    def has_classes(self) -> bool:
        """Whether any column gives a recorded class."""
        return any(each.class_columns for each in self.rounds)

    @property
    def columns(self) -> set[str]:
        """The names of all the columns that are used."""
        groups = [*self.fields.values(), *self.plans.values(), *self.angles.values()]
        groups += [[*each.class_columns, *each.dates] for each in self.rounds]
        return {column for group in groups for column in group} | set(self.eras.values())

    def by_field(self) -> dict[str, str]:
        """Return the main column of each field. Those of an inspection are the last round's."""
        found = {name: columns[0] for name, columns in self.fields.items()}
        for each in sorted(self.rounds, key=lambda r: (r.label.year or 0, r.label.order or 0))[-1:]:
            found |= dict(zip(["inspected_on"], each.dates[::-1], strict=False))
            found |= dict(zip(["recorded_class"], each.classes, strict=False))
            found |= {CLASS_MARKS[values.CLASSES.index(name)]: c for c, name in each.marks}
        return {name: found[name] for name in FIELDS if name in found}


@lru_cache(maxsize=4096)
def is_register_header(header: str) -> bool:
    """Return whether a header plainly names something of a register, to find the header row by."""
    if len(header) > MAX_HEADER_LENGTH or not _WORDED.search(header):  # most cells are data
        return False
    is_sure = any(rank < LEAF_ONLY for _, rank in field_of(header))
    return is_sure or names_inspection(header) or bool(_plan_of(header) or _angle_part(header))


def register_columns(
    table: RawTable, chosen: Mapping[str, str] | None = None, taken: Collection[str] = ()
) -> RegisterColumns:
    """Recognise the columns of a table's opening, apart from those that are `taken`.

    `chosen` gives the header of any field that the user has matched.
    """
    named = {name: table.require(header) for name, header in (chosen or {}).items()}
    free = [c for c in table.columns if c not in taken and c not in named.values()]
    fields = _best_columns(free) | {n: [c] for n, c in named.items() if n not in _OF_ROUNDS}
    used = {column for columns in fields.values() for column in columns}
    rounds = find_rounds(table, set(free) - used, named)
    used |= RegisterColumns({}, rounds).columns
    _check_one_table(table, fields.get("name", []), rounds)
    plans: dict[str, dict[str, int]] = defaultdict(dict)
    for column in free:
        if column not in used and (plan := _plan_of(column)):
            plans[plan[0]][column] = plan[1]
    if "id" not in fields and table.columns[0] in set(free) - used and _holds_ids(table):
        fields["id"] = table.columns[:1]
    angles = {
        fields[axis][0]: parts
        for axis in _AXES.keys() & fields.keys()
        if (parts := [c for c in free if _angle_part(c) == axis and c != fields[axis][0]])
    }
    dated = [*fields.get("year_built", ()), *(c for each in rounds for c in each.dates)]
    return RegisterColumns(fields, rounds, dict(plans), _eras(table, dated), angles)


def _check_one_table(table: RawTable, names: list[str], rounds: list[InspectionRound]) -> None:
    """Refuse a list that is printed in two halves, whose classes would pass for two rounds."""
    for name in names if any(each.label.repeat for each in rounds) else ():
        again = f"{name}{REPEAT_MARK}2"
        if again in table.columns and _mostly_differ(table.frame[name], table.frame[again]):
            raise InputError(_SIDE_BY_SIDE.format(column=quote(name)), Place(table.file))


def _best_columns(columns: list[str]) -> dict[str, list[str]]:
    ranked = defaultdict(list)
    for position, column in enumerate(columns):
        for name, rank in field_of(column):
            ranked[name].append((rank, position, column))
    return {
        name: [column for *_, column in sorted(found)][: None if FIELDS[name].several else 1]
        for name, found in ranked.items()
    }


def _mostly_differ(one: pl.Series, other: pl.Series) -> bool:
    differs = (one != other).drop_nulls()
    return 2 * differs.sum() > len(differs)


def _plan_of(header: str) -> tuple[str, int] | None:
    """Return the field and year of a header such as 2025年点検 or 修繕計画 R7."""
    for name, words in _PLANS.items():
        what = f"{words}(?:計画|予定|時期)*"
        if found := re.fullmatch(f"{_PLAN_YEAR}{what}|{what}{_PLAN_YEAR}", plain_header(header)):
            with suppress(ValueError):
                return name, parse_year(found[1] or found[2])
    return None


def _angle_part(header: str) -> str | None:
    key = plain_header(header)
    return next(
        (a for a, words in _AXES.items() if re.fullmatch(f".*(?:{words})[分秒]", key)), None
    )


def _holds_ids(table: RawTable) -> bool:
    """A first column with no telling header holds ids, unless it only numbers the rows."""
    cells = table.frame[table.columns[0]].drop_nulls()
    is_coded = cells.str.contains(r"^[0-9A-Za-z]+(?:[-_][0-9A-Za-z]+)+$|^[A-Za-z]+\d+$|^0\d{3,}$")
    is_nameless = _NAMELESS.fullmatch(plain_header(cells.name))
    return bool(is_nameless) and is_coded.sum() > 0.9 * len(cells) and cells.is_unique().all()


def _eras(table: RawTable, columns: list[str]) -> dict[str, str]:
    """Return, for each column of years, any column to its left that holds only their eras."""
    eras = {}
    for column in columns:
        if position := table.columns.index(column):
            cells = table.frame[table.columns[position - 1]].drop_nulls()
            is_era = cells.str.contains(f"^(?:{values.ERA}|[MTSHR明大昭平令])$")
            if is_era.sum() > 0.8 * len(cells):
                eras[column] = cells.name
    return eras
