"""The bridges of a programme as they are listed: in a table, a register or a database."""

import re
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults, suggest
from spansage.engine.text import Text
from spansage.io.tables.reader import RawTable, header_key, read_table, split_unit, stream_table
from spansage.numerics.planning.programme.model import Flags
from spansage.solvers.contract import require_one_of
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.programme.schema import ProgrammeStudy
from spansage.solvers.planning.records.states import label_key

MAX_BRIDGES = 200_000
# Every list has these. `repaired` is the year of work that came after the inspection.
COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("id", "name", "state", "causes"), pl.String),
    **dict.fromkeys(("area", "weight", "latitude", "longitude"), pl.Float64),
    **dict.fromkeys(("inspected", "repaired", "next_inspection", "bridge_id"), pl.Int64),
    "removed": pl.Boolean,
}
_HEADERS = {
    "id": ("id", "管理番号", "橋梁番号"),
    "name": ("name", "橋梁名"),
    "state": ("state", "状態"),
    "causes": ("causes", "cause", "原因"),
    "area": ("area", "area_m2", "橋面積", "面積"),
    "weight": ("weight", "重み"),
    "latitude": ("latitude", "緯度"),
    "longitude": ("longitude", "経度"),
    "inspected": ("inspected", "inspection_year", "inspected_on", "点検年度"),
}
_PROBABILITY = re.compile(r"[pP](?:_(.+)|\((.+)\))")
_YES_NO = {"true": "yes", "false": "no", "有": "yes", "無": "no", "あり": "yes", "なし": "no"}
_YES_NO |= {"○": "yes", "〇": "yes", "×": "no", "はい": "yes", "いいえ": "no"}
_NO_READERS = Text(
    "a register or a database can be planned only by spansage solve, or on the Plans page; "
    "here, give a table with the columns id, state and area",
    "台帳やデータベースからの計画は、spansage solve または「修繕計画」ページで作成してください。"
    "ここでは、id、state、area の列がある表を指定してください",
)
_NO_BRIDGES = Text("there is no bridge to plan", "計画の対象となる橋梁がありません")
_TOO_MANY = Text(
    "a programme takes up to {most:,} bridges; split the list, or use `only`",
    "計画できる橋梁は{most:,}橋までです。一覧を分けるか、only で絞り込んでください",
)
_NO_COLUMN = Text("the bridges have no column {name}", "橋梁の一覧に列 {name} がありません")
_BOTH = Text(
    "give a state or its probabilities, not both",
    "状態と確率は、どちらか一方だけを入力してください",
)
_REPEATED = Text("{id} is listed twice", "{id} が2回あります")


@dataclass(frozen=True)
class BridgeList:
    """A row for each bridge, with COLUMNS and any others. `defaults` are those that fit it."""

    frame: pl.DataFrame
    defaults: str = ""
    details: Mapping[str, Text] = field(default_factory=dict)  # by id: what was wrong in its row
    notes: Sequence[Text] = ()
    places: Mapping[str, Place] = field(default_factory=dict)  # by id, for a plain table

    def __len__(self) -> int:
        return self.frame.height

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {header_key(split_unit(name)[0]): name for name in reversed(self.frame.columns)}

    def has(self, name: str) -> bool:
        """Return whether there is a column of this name, whatever its case or unit."""
        return name in self.frame.columns or header_key(name) in self._by_key

    def column(self, name: str, place: Place | None) -> pl.Series:
        """Return a column. Raise InputError if there is none."""
        if not self.has(name):
            hint = suggest(name, self.frame.columns)
            raise InputError(_NO_COLUMN.format(name=quote(name)) + hint, place)
        return self.frame[name if name in self.frame.columns else self._by_key[header_key(name)]]

    def matching(self, name: str, words: Sequence[str], place: Place | None) -> Flags:
        """Return which bridges have one of these words in a column."""
        cells, wanted = self.column(name, place).cast(pl.String), set(map(_word, words))
        found = [cell for cell in cells.drop_nulls().unique() if _word(cell) in wanted]
        return cells.is_in(found).fill_null(False).to_numpy()

    def numbers(self, name: str, place: Place | None) -> np.ndarray:
        """Return a column as numbers, with NaN where it has none."""
        cells = self.column(name, place).cast(pl.String).str.replace_all(r",(\d{3})", "$1")
        return cells.cast(pl.Float64, strict=False).to_numpy()

    def where(self, kept: Flags) -> "BridgeList":
        """Return the list of only these bridges."""
        return replace(self, frame=self.frame.filter(kept))


def _word(text: str) -> str:
    return _YES_NO.get(key := label_key(text), key)


def with_all_columns(frame: pl.DataFrame) -> pl.DataFrame:
    """Return a frame that has each of COLUMNS, in its type."""
    own = [
        (pl.col(name) if name in frame.columns else pl.lit(None)).cast(kind).alias(name)
        for name, kind in COLUMNS.items()
    ]
    return frame.select(*own, pl.exclude(*COLUMNS))


def list_bridges(study: ProgrammeStudy, files: StudyFiles) -> BridgeList:
    """Read the bridges that a study names, and keep those that its `only` selects."""
    place = study.place(source := require_one_of(study, "bridges", "database"))
    paths = [files.find(name, place) for name in study.bridges or [study.database or ""]]
    if source == "bridges" and not study.mapping and _is_plain(paths[0], study.sheet):
        bridges = _plain_tables(paths, study.sheet)
    elif files.readers is None:
        raise InputError(_NO_READERS, place)
    elif source == "database":
        bridges = files.readers.database(paths[0])
    else:
        mapping = files.find(study.mapping, study.place("mapping")) if study.mapping else None
        bridges = files.readers.register(paths, mapping, study.sheet)
    for name, words in study.only.items():
        bridges = bridges.where(bridges.matching(name, words, study.place("only", name)))
    if not 0 < len(bridges) <= MAX_BRIDGES:
        raise InputError(_TOO_MANY.format(most=MAX_BRIDGES) if len(bridges) else _NO_BRIDGES, place)
    return bridges


def _expected() -> list[str]:
    return [name for names in _HEADERS.values() for name in names]


def _is_plain(path: Path, sheet: str | None) -> bool:
    """Return whether a file is a table of ids and states, rather than an owner's register."""
    try:
        with closing(stream_table(path, expected=_expected(), sheet=sheet, size=50)) as pieces:
            opening = next(pieces)
    except (InputError, StopIteration):
        return False  # the register's reader knows more formats, and says what is wrong
    has_state = opening.find(*_HEADERS["state"]) or _probability_columns(opening)
    return bool(has_state and opening.find(*_HEADERS["id"]))


def _probability_columns(table: RawTable) -> dict[str, str]:
    found = ((_PROBABILITY.fullmatch(column), column) for column in table.columns)
    return {match[1] or match[2]: column for match, column in found if match}


def _plain_tables(paths: Sequence[Path], sheet: str | None) -> BridgeList:
    frames, notes, places, faults = [], list[Text](), dict[str, Place](), []
    for path in paths:
        table = read_table(path, expected=_expected(), sheet=sheet)
        if len(table) > MAX_BRIDGES:
            raise InputError(_TOO_MANY.format(most=MAX_BRIDGES), Place(table.file))
        frames.append(frame := _plain_frame(table))
        notes += table.notes
        for name, row in zip(frame["id"], table.rows.tolist(), strict=True):
            if name is None or name in places:
                missing = Text("the id is missing", "id がありません")
                cause = _REPEATED.format(id=quote(name)) if name else missing
                faults.append(Fault(cause, Place(table.file, row)))
            places[name] = Place(table.file, row)
    raise_faults(faults)
    frame = pl.concat(frames, how="diagonal")
    # Digits could be classes or ratings, which run opposite ways.
    is_roman = frame["state"].str.contains(r"(?i)^\W*(?:I{1,3}|IV)(?:[^a-z]|$)").any()
    return BridgeList(frame, "japan" if is_roman else "", notes=notes, places=places)


def _plain_frame(table: RawTable) -> pl.DataFrame:
    area = table.require(*_HEADERS["area"])
    table = replace(table, frame=table.frame.rename({area: area.replace("M2", "m2")}))
    found = {name: column for name, names in _HEADERS.items() if (column := table.find(*names))}
    values: dict[str, Any] = {name: table.frame[column] for name, column in found.items()}
    for name in values.keys() & {"area", "weight", "latitude", "longitude"}:
        values[name] = table.numbers(found[name], "m^2" if name == "area" else None, blanks=True)
    if "inspected" in found:
        values["inspected"] = table.years(found["inspected"], blanks=True)
    frame = table.frame.drop(found.values()).select(pl.exclude(*COLUMNS))
    frame = pl.DataFrame({**values, **frame.to_dict()}, nan_to_null=True)
    if shares := _probability_columns(table):
        written = _as_distributions(table, shares)
        named = values.get("state", written.clear(len(table)))
        both = written.is_not_null() & named.is_not_null()
        raise_faults(table.fault(row, found["state"], _BOTH) for row in both.arg_true()[:100])
        frame = frame.with_columns(state=written.fill_null(named))
    return with_all_columns(frame)


def _as_distributions(table: RawTable, columns: Mapping[str, str]) -> pl.Series:
    """Return columns of probabilities as they would be written in the column of states."""
    shares = np.column_stack([table.numbers(each, "1", blanks=True) for each in columns.values()])
    cells = [
        ", ".join(f"{state}: {p:.12g}" for state, p in zip(columns, row, strict=True) if p == p)
        for row in shares.tolist()
    ]
    return pl.Series([cell or None for cell in cells], dtype=pl.String)
