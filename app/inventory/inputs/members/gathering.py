"""Gathering the rows of each bridge, wherever they stand."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np
import polars as pl

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import UNKNOWN_WORDS, Answer
from spansage.engine.text import Text
from spansage.inventory.inputs.members.bridges import (
    MAX_MEMBERS,
    GatheredBridge,
    may_own,
    plain_id,
    too_many_members,
)
from spansage.inventory.inputs.members.cells import MemberCells
from spansage.inventory.inputs.members.row import Cells
from spansage.inventory.inputs.rows import Chunk, Rows, place_of_row, read_rows
from spansage.io.formats.members.columns import MemberLayout
from spansage.io.formats.registers.cells import DITTO
from spansage.io.tables.raw import RawTable
from spansage.solvers.files import StudyFiles

_WHOSE = Text(
    "the row names no bridge, and may not belong to the one above; give it its bridge's id",
    "橋梁IDがなく、上の行の続きかどうか判別できません。橋梁IDを記入してください",
)
_SEVERAL_NAMED = Text(
    "several bridges have this name; give the row its bridge's id",
    "同じ名称の橋梁が複数あります。橋梁IDを記入してください",
)
_SAME_NAME = Text(
    "The row {place} has the same name and no id, and was taken as the same bridge.",
    "{place} の行は橋梁IDがなく名称が同じため、同一の橋梁とみなしました。",
)

BridgeKey = tuple[Hashable, ...]  # "id", "name", "table" or "row", and then what tells it apart


class Gatherer:
    """The bridges of an inventory. A bridge is whole only when every table has been added."""

    def __init__(self, kb: KnowledgeBase, files: StudyFiles) -> None:
        self.kb, self.files = kb, files
        self.bridges: dict[BridgeKey, GatheredBridge] = {}
        self.member_count = 0
        self.table_count = 0

    def add(self, chunks: Iterator[Chunk], layout: MemberLayout) -> None:
        """Add the pieces of one table, whose own layout is that of its columns about bridges."""
        self.table_count += 1
        if not layout.has_member_rows:
            reader = _TableReader(self, layout, [])
        else:  # how a table fills its columns says what a blank cell means
            held = list(chunks)
            reader, chunks = _TableReader(self, layout, held), _drained(held)
        for chunk in chunks:
            reader.read(chunk)
        reader.end_stray(None)

    def finished(self) -> list[GatheredBridge]:
        """Return the bridges in the order of their first rows."""
        named = defaultdict(list)
        for key, bridge in self.bridges.items():
            if bridge.about["name"] and key[0] in ("id", "name"):
                named[plain_id(bridge.about["name"])].append(key)
        for keys in (keys for keys in named.values() if len(keys) > 1):
            self._join_by_name(keys)
        bridges = list(self.bridges.values())
        others = [bridge for key, bridge in self.bridges.items() if key[0] != "table"]
        nameless = [bridge for key, bridge in self.bridges.items() if key[0] == "table"]
        for bridge in nameless[:2]:  # two are enough to put each in doubt
            may_own([*others, *nameless], bridge)
        for bridge in bridges:
            bridge.settle_ids(self.kb)
        self.bridges = {}
        return bridges

    def _join_by_name(self, keys: list[BridgeKey]) -> None:
        """Give rows that have only a name to the bridge of that name, if there is just one."""
        for key in sorted((key for key in keys if key[0] == "name"), key=lambda k: k[2] is None):
            homes = [k for k in keys if k in self.bridges and (k[0] == "id" or k[2] != key[2])]
            if key[2] is not None:  # another position is another bridge
                homes = [k for k in homes if _position(self.bridges[k].about) in (None, key[2])]
                homes = [k for k in homes if k[0] == "id"]
            if len(homes) == 1:
                self.bridges[homes[0]].absorb(self.kb, self.bridges.pop(key))
            elif homes:
                stray = self.bridges[key]
                stray.add_error(Text(f"{stray.place}: ") + _SEVERAL_NAMED)
                may_own((self.bridges[k] for k in homes), stray)


def _drained(chunks: list[Chunk]) -> Iterator[Chunk]:
    while chunks:
        yield chunks.pop(0)


def _position(about: dict[str, Any]) -> tuple[float, float] | None:
    return None if about["latitude"] is None else (about["latitude"], about["longitude"])


def _is_given_once(chunks: Sequence[Chunk], column: str | None) -> bool:
    """Return whether no cell of a column repeats the one above it."""
    if not chunks or column is None:
        return False
    cells = pl.concat([chunk.table.frame[column] for chunk in chunks])
    return not ((cells == cells.shift()) & ~cells.is_in(DITTO)).any()


def _filled_cells(table: RawTable, columns: list[str]) -> list[dict[str, str]]:
    rows: list[dict[str, str]] = [{} for _ in range(len(table))]
    for column in columns:
        cells = table.frame[column]
        for position, text in zip(cells.is_not_null().arg_true(), cells.drop_nulls(), strict=True):
            rows[position][column] = text
    return rows


def _bridge_answers(rows: Rows) -> list[dict[str, Answer]]:
    answers: list[dict[str, Answer]] = [{} for _ in range(rows.findings.count)]
    for name, interval in rows.findings.items():
        known = np.flatnonzero(interval.known)
        values = map(Answer, interval.low[known].tolist(), interval.high[known].tolist())
        for position, answer in zip(known.tolist(), values, strict=True):
            answers[position][name] = answer
    return answers


class _TableReader:
    """Gives each row of one table to its bridge."""

    def __init__(self, gatherer: Gatherer, layout: MemberLayout, whole: Sequence[Chunk]) -> None:
        self.gatherer, self.kb, self.layout = gatherer, gatherer.kb, layout
        roles = whole[0].layout.roles if whole else {}
        self.is_one_bridge = bool(whole) and not roles.keys() & {"id", "name"}
        self.ids_once = _is_given_once(whole, roles.get("id") or roles.get("name"))
        self.cells = MemberCells(self.kb, layout, _is_given_once(whole, layout.roles.get("span")))
        self.above: GatheredBridge | None = None  # the bridge of the row above
        self.next_row = 0
        self.named: set[BridgeKey | None] = set()
        self.last: pl.DataFrame | None = None  # the row above a piece
        self.before_stray: GatheredBridge | None = None
        self.stray: tuple[BridgeKey, GatheredBridge] | None = None  # rows of no known bridge

    def read(self, chunk: Chunk) -> None:
        table = self._without_dittos(chunk.table)
        chunk = replace(chunk, table=table)
        rows = read_rows(self.kb, chunk)
        cells = _filled_cells(table, [c for c in table.columns if c in self.layout.columns])
        breaks = pl.all().str.count_matches("\n", literal=True)
        heights = table.frame.select(pl.sum_horizontal(breaks) * (table.sheet is None) + 1)
        ids, studies = chunk.texts("id").to_list(), chunk.texts("studies").to_list()
        self.cells.start(table)
        each = zip(rows.about.iter_rows(named=True), _bridge_answers(rows), strict=True)
        for position, (about, answers) in enumerate(each):
            place, above = place_of_row(table, position), self.above
            is_next = about["row"] <= self.next_row
            bridge = self._bridge(ids[position], about, answers, place, is_next)
            self._add_bridge_cells(bridge, rows, position, place)
            for name, answer in answers.items():
                bridge.answer(self.kb, name, answer, place)
            if position in table.broken:  # its id may be in another column
                may_own(filter(None, [above]), bridge)
            else:
                names = self._study_names(studies[position], chunk.files)
                self._add_members(
                    bridge, cells[position], place, is_next and bridge is above, names
                )
            self.above, self.next_row = bridge, about["row"] + heights.item(position, 0)

    def _without_dittos(self, table: RawTable) -> RawTable:
        """Put the cell above in place of each ditto mark."""
        frame = table.frame if self.last is None else pl.concat([self.last, table.frame])
        filled = []
        for cells in frame:
            if (is_ditto := cells.is_in(DITTO).fill_null(False)).any():
                above = cells.set(is_ditto, None).forward_fill().fill_null(cells)
                filled.append(above.zip_with(is_ditto, cells))
        frame = frame.with_columns(filled).tail(len(table))
        self.last = frame.tail(1)
        return replace(table, frame=frame)

    def _add_bridge_cells(self, bridge: GatheredBridge, rows: Rows, at: int, place: str) -> None:
        if error := rows.error_texts.get(at):
            bridge.add_error(error)
        if doubt := rows.doubts.get(at):
            bridge.add_doubt(Text(f"{place}: ") + doubt if self.layout.has_member_rows else doubt)

    def _add_members(
        self, bridge: GatheredBridge, cells: Cells, place: str, follows: bool, studies: list[str]
    ) -> None:
        count = len(bridge.members)
        self.cells.read(cells, bridge, place, follows, studies)
        self.gatherer.member_count += len(bridge.members) - count
        if self.gatherer.member_count > MAX_MEMBERS:
            raise too_many_members()

    def _study_names(self, cell: str | None, files: StudyFiles) -> list[str]:
        """Return a cell's studies, as paths from the folder of the inventory's first table."""
        names = filter(None, map(str.strip, cell.split(";"))) if cell else ()
        return [n if files == self.gatherer.files else str(files.folder / n) for n in names]

    def _bridge(
        self,
        bridge_id: str | None,
        about: dict[str, Any],
        answers: dict[str, Answer],
        place: str,
        is_next: bool,
    ) -> GatheredBridge:
        key, above = self._key(bridge_id, about), self.above
        if key is None and above and is_next and self._may_continue(above, about, answers):
            above.describe(self.kb, about, place)
            return above
        is_stray = key is None and self.layout.has_member_rows
        is_by_name = key is not None and key[0] == "name"
        is_below = above and is_next and is_by_name and self.layout.has_member_rows
        if above and is_below and above.about["name"] == about["name"] and not _position(about):
            above.describe(self.kb, about, place)
            return above
        if is_by_name and not self.layout.has_member_rows and "span" not in self.layout.roles:
            if key and key in self.named:
                self.gatherer.bridges[key].add_doubt(_SAME_NAME.format(place=place))
            self.named.add(key)
        key = key or ("row", self.gatherer.table_count, about["row"])
        if (bridge := self.gatherer.bridges.get(key)) is None:
            bridge = self.gatherer.bridges[key] = GatheredBridge(about | {"key": None}, place)
            if self.is_one_bridge:
                sheet = f" [{about['sheet']}]" if about["sheet"] else ""
                bridge.about["id"] = PurePath(about["file"]).stem + sheet
        else:
            bridge.describe(self.kb, about, place)
        self.end_stray(bridge)
        if is_stray:
            self.stray, self.before_stray = (key, bridge), above
        return bridge

    def _key(self, bridge_id: str | None, about: dict[str, Any]) -> BridgeKey | None:
        if self.is_one_bridge:
            return "table", self.gatherer.table_count
        if bridge_id and bridge_id.casefold() not in UNKNOWN_WORDS:
            state = (about["key"] or "").partition("|")[0]
            return "id", state, plain_id(bridge_id.removesuffix(".0"))
        return ("name", plain_id(about["name"]), _position(about)) if about["name"] else None

    def _may_continue(
        self, above: GatheredBridge, about: dict[str, Any], answers: dict[str, Answer]
    ) -> bool:
        """Return whether a row that names no bridge can only be more of the one above."""
        if not (self.ids_once or (self.stray and above is self.stray[1])):
            return False
        is_same = all(above.answers.get(name, (None,))[0] == a for name, a in answers.items())
        return is_same and _position(about) in (None, _position(above.about))

    def end_stray(self, below: GatheredBridge | None) -> None:
        """Settle rows that named no bridge. Between two rows of one bridge, they are its own."""
        if self.stray is None:
            return
        (key, stray), above, self.stray = self.stray, self.before_stray, None
        if above is not None and above is below:
            above.absorb(self.kb, self.gatherer.bridges.pop(key))
        else:
            stray.add_error(Text(f"{stray.place}: ") + _WHOSE)
            may_own(filter(None, [above, below]), stray)
