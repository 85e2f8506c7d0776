"""The reader's rule: every sheet, column and cell is used, or is accounted for in the result.

What was not read is never taken as absent. Whatever may be an unread finding puts its row in
doubt, and `withholding` then keeps that row from a full verdict.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, NamedTuple

import polars as pl

from spansage.engine.errors import quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.text import Text
from spansage.inventory.inputs import damage_words
from spansage.io.formats import headers
from spansage.io.formats.layout import ColumnLayout, UnreadColumn
from spansage.io.tables.raw import REPEAT_MARK, RawTable

MAX_NOTES = 200
MIN_HINT_SIMILARITY = 0.65  # for naming a likely fact beside a column that is suspect anyway
SheetUse = Literal["read", "hidden", "empty", "does_not_fit", "not_asked_for"]

_NBI_ITEM = re.compile(r"\w+_\d{3}[A-E]?(_\w+)?|(\d{1,3}[A-E]?\d?|CAT\d+) - .+", re.IGNORECASE)
_NO_HEADER = re.compile(r"column (?!1$)\d+")  # a first column without one only numbers the rows

_NOT_READ = Text(
    "The column {column} was not read: {cell}.{likely}",
    "列{column}は読み取っていません：{cell}。{likely}",
)
_LIKELY = Text(" It may mean {fact}.", "{fact}の可能性があります。")
_FACT = Text("{name} ({label})", "{name}（{label}）")
_SUSPECT = Text(
    "{file}: the column {column} is not read, and may hold findings.{likely} Rows where it is "
    "filled get no full verdict. Rename it, or name it in a mapping file under facts or ignore.",
    "{file}：列{column}は読み取っていませんが、点検結果を含むおそれがあります。{likely}"
    "記入のある行は判定を確定しません。列名を直すか、列の対応ファイルの facts または ignore に"
    "指定してください。",
)
_SHEETS: dict[SheetUse, Text] = {
    "read": Text("Sheets of {file} that were read: {names}", "{file} の読み取ったシート：{names}"),
    "does_not_fit": Text(
        "Sheets of {file} that were not read, because no table of bridges was found in them: "
        "{names}. Check that they hold no findings.",
        "{file} のうち、橋梁の一覧表が見つからず読み取っていないシート：{names}。"
        "点検結果が含まれていないか確認してください。",
    ),
    "hidden": Text(
        "Hidden sheets of {file} that were not read: {names}. To read one, show it or use --sheet.",
        "{file} の非表示のため読み取っていないシート：{names}。"
        "読み取るには再表示するか --sheet で指定してください。",
    ),
    "empty": Text("Sheets of {file} without rows: {names}", "{file} の行のないシート：{names}"),
    "not_asked_for": Text(
        "Sheets of {file} that were not asked for: {names}", "{file} の指定外のシート：{names}"
    ),
}
_MORE_NOTES = Text(
    "There are {count:,} more such notes.", "同様の注記がほかに{count:,}件あります。"
)


class SheetEntry(NamedTuple):
    """Whether a sheet was read, or why it was not."""

    file: str
    sheet: str
    use: SheetUse


class _SuspectColumn(NamedTuple):
    """A column that is not read, although its header suggests findings."""

    file: str
    column: str
    likely_fact: str | None


class Footnote(NamedTuple):
    """A footnote that mentions damage, which may be that of a bridge above it."""

    file: str
    text: str


@dataclass
class Account:
    """What became of an inventory's sheets, suspect columns, and rows that are not bridges."""

    sheets: list[SheetEntry] = field(default_factory=list)
    suspects: list[_SuspectColumn] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    more_notes: int = 0
    footnotes: list[Footnote] = field(default_factory=list)

    def add_notes(self, notes: Iterable[Text]) -> None:
        """Add notes. Those beyond MAX_NOTES are only counted."""
        for note in notes:
            if len(self.notes) == MAX_NOTES:
                self.more_notes += 1
            elif note not in self.notes:
                self.notes.append(note)

    def add_footnote(self, file: str, text: str) -> None:
        """Record a footnote, if it mentions damage."""
        if damage_words.mention_damage(pl.Series([text]))[0]:
            self.footnotes.append(Footnote(file, text))

    def add_suspects(self, file: str, layout: ColumnLayout) -> None:
        """Record a file's unread columns that may hold findings."""
        found = [_SuspectColumn(file, u.column, u.likely_fact) for u in layout.unread if u.suspect]
        self.suspects = list(dict.fromkeys([*self.suspects, *found]))

    def to_data(self) -> dict[str, Any]:
        """Return the account as JSON data."""
        return {
            "sheets": [entry._asdict() for entry in self.sheets],
            "suspect_columns": [entry._asdict() for entry in self.suspects],
            "notes": [asdict(note) for note in self.notes],
            "more_notes": self.more_notes,
            "footnotes_on_damage": [entry._asdict() for entry in self.footnotes],
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Account":
        """Rebuild an account from its JSON data."""
        return cls(
            [SheetEntry(**entry) for entry in data.get("sheets", ())],
            [_SuspectColumn(**entry) for entry in data.get("suspect_columns", ())],
            [Text(**note) for note in data.get("notes", ())],
            data.get("more_notes", 0),
            [Footnote(**entry) for entry in data.get("footnotes_on_damage", ())],
        )

    def warnings(self, kb: KnowledgeBase) -> Iterator[Text]:
        """Yield a warning for whatever may hide a finding. Misspelt headers come first."""
        for entry in sorted(self.suspects, key=lambda entry: not entry.likely_fact)[:MAX_NOTES]:
            likely = _likely(kb, entry.likely_fact)
            yield _SUSPECT.format(file=entry.file, column=quote(entry.column), likely=likely)
        yield from self._sheet_lines("does_not_fit")

    def remarks(self, max_notes: int = MAX_NOTES) -> Iterator[Text]:
        """Yield the notes that are not warnings."""
        for use in ("read", "hidden", "empty", "not_asked_for"):
            yield from self._sheet_lines(use)
        yield from self.notes[:max_notes]
        if count := self.more_notes + len(self.notes[max_notes:]):
            yield _MORE_NOTES.format(count=count)

    def _sheet_lines(self, use: SheetUse) -> Iterator[Text]:
        for file in dict.fromkeys(entry.file for entry in self.sheets if entry.use == use):
            names = [e.sheet for e in self.sheets if (e.file, e.use) == (file, use)]
            yield _SHEETS[use].format(file=file, names=", ".join(names))


def _likely(kb: KnowledgeBase, fact: str | None) -> Text:
    return _LIKELY.format(fact=_FACT.format(name=fact, label=kb.label(fact))) if fact else Text()


def unread_columns(
    kb: KnowledgeBase, columns: Iterable[str], *, is_nbi: bool = False
) -> Iterator[UnreadColumn]:
    """Return those of the unused `columns` that may hold a finding, by header or in a remark."""
    for column in columns:
        header = column.partition(REPEAT_MARK)[0]
        names_damage = damage_words.header_names_damage(header)
        if is_nbi:  # the format says what its own items are; only an owner's additions are watched
            if not _NBI_ITEM.fullmatch(header) and (
                names_damage or damage_words.header_is_remarks(header)
            ):
                yield UnreadColumn(column, suspect=names_damage)
            continue
        fact, similarity = headers.nearest_fact(kb, header) or (None, 0.0)
        if fact and headers.is_everyday(header, fact):  # a date or size that another column gives
            continue
        if damage_words.header_is_administrative(header) and not names_damage:
            yield UnreadColumn(column, suspect=False)
        elif similarity >= headers.MIN_SIMILARITY:
            yield UnreadColumn(column, suspect=True, likely_fact=fact)
        elif names_damage or damage_words.header_judges_condition(header):
            likely = fact if names_damage and similarity >= MIN_HINT_SIMILARITY else None
            yield UnreadColumn(column, suspect=True, likely_fact=likely)
        elif not damage_words.header_names_place(header):
            yield UnreadColumn(column, suspect=False)


def row_doubts(
    kb: KnowledgeBase, table: RawTable, layout: ColumnLayout
) -> Iterator[tuple[int, Text]]:
    """Return each position that has something unread which may be a finding, and what it is."""
    yield from table.unread.items()
    for unread in layout.unread:
        cells, column = table.frame[unread.column], quote(unread.column)
        positions = _may_be_findings(cells, unread).arg_true()
        found = cells.gather(positions)
        values = {"column": column, "likely": _likely(kb, unread.likely_fact)}
        texts = {cell: _NOT_READ.format(cell=quote(cell), **values) for cell in found.unique()}
        yield from zip(positions, map(texts.__getitem__, found), strict=True)
    watched = {unread.column for unread in layout.unread if unread.suspect}
    watched |= {c for role, c in layout.roles.items() if role in ("recorded_class", "studies")}
    for (position, name), cause in table.cell_errors.items():
        if name in watched:
            yield position, _NOT_READ.format(column=quote(name), cell=cause, likely="")


def _may_be_findings(cells: pl.Series, unread: UnreadColumn) -> pl.Series:
    if unread.suspect or _NO_HEADER.fullmatch(unread.column):
        silent = [*UNKNOWN_WORDS, *(() if unread.likely_fact else damage_words.NOTHING_FOUND)]
        return (~cells.str.to_lowercase().is_in(silent)).fill_null(False)
    found = damage_words.mention_damage(cells)
    if damage_words.header_names_structure(unread.column):
        found |= damage_words.mention_other_material(cells)
    return found
