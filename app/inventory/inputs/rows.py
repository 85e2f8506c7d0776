"""A piece of a table, and the cases that its rows hold."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import polars as pl

from spansage.engine.errors import Place, quote
from spansage.engine.inference.findings import Findings, Interval, Members
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import UNKNOWN_WORDS, Answer, fact_error
from spansage.engine.reading.members import qualify
from spansage.engine.text import Text
from spansage.inventory import words
from spansage.inventory.inputs import registers
from spansage.inventory.inputs.accounting import row_doubts
from spansage.io.formats import elements
from spansage.io.formats.cells import read_cells, read_positions
from spansage.io.formats.layout import ColumnLayout, ColumnRole
from spansage.io.tables.raw import RawTable, header_key, in_column
from spansage.solvers.files import StudyFiles

RECORD_RULE = "record: rule"  # the rule behind the class of a screened NBI record
MAX_DOUBTS_SHOWN = 3  # for one row
_NUMERALS = ("I", "II", "III", "IV", "V")
_CLASS_AFFIXES = re.compile(r"^(?:class|判定区分|区分|判定)|判定$|段階|[():]")


@dataclass(frozen=True)
class Chunk:
    """All that a worker needs to diagnose some rows, besides the knowledge base."""

    table: RawTable
    layout: ColumnLayout
    files: StudyFiles
    errors: Mapping[int, Text] = field(default_factory=dict)  # by position, from joined files
    fraction: float = 0.0  # of the whole inventory, for showing progress
    gathered: "Rows | None" = None  # bridges with members, each read from any number of rows
    # By position: each study of a gathered bridge, and the member in whose row it stood.
    member_studies: Mapping[int, Sequence[tuple[str, str | None]]] = field(default_factory=dict)

    def texts(self, role: ColumnRole) -> pl.Series:
        """Return the cells of the column with this role; all null if there is none."""
        if role in self.layout.roles:
            return self.table.frame[self.layout.roles[role]]
        return pl.repeat(None, len(self.table), dtype=pl.String, eager=True)


@dataclass(frozen=True)
class Rows:
    """Rows as cases. A row with a wrong cell keeps the findings of its other cells."""

    about: pl.DataFrame  # id, name, recorded_class, position, file, sheet, row and key
    findings: Findings
    error_texts: Mapping[int, Text]  # by position: the place and cause of its wrong cells
    source: pl.DataFrame  # the file's own columns, as text
    doubts: Mapping[int, Text] = field(default_factory=dict)  # by position: what was not read
    excluded: Mapping[int, Text] = field(default_factory=dict)  # by position: why it is no bridge
    notes: Mapping[int, Text] = field(default_factory=dict)  # by position: what was assumed

    @property
    def ids(self) -> list[str]:
        """The id of each row."""
        return self.about["id"].to_list()

    @cached_property
    def errors(self) -> list[str | None]:
        """Each row's error in English, or None."""
        texts = self.error_texts
        return [texts[p]["en"] if p in texts else None for p in range(len(self.about))]

    def answers(self, position: int) -> dict[str, Answer]:
        """Return the known answers of one row."""
        found = {name: interval.answer(position) for name, interval in self.findings.items()}
        if self.findings.members:
            own, owner, ids = self.findings.members
            for row in np.flatnonzero(owner == position).tolist():
                found |= {qualify(ids[row], n): values.answer(row) for n, values in own.items()}
        return {name: answer for name, answer in found.items() if answer is not None}


def place_of_row(table: RawTable, position: int) -> str:
    """Return a row's file and number, and its sheet if it has one."""
    place = str(Place(table.file, int(table.rows[position])))
    return f"{place} [{table.sheet}]" if table.sheet else place


def read_rows(kb: KnowledgeBase, chunk: Chunk) -> Rows:
    """Read a chunk's cells as findings, with each row's errors and doubts."""
    if rows := chunk.gathered:
        return replace(rows, error_texts={**chunk.errors, **rows.error_texts})
    table, findings = chunk.table, Findings(len(chunk.table))
    faults = defaultdict(list, {position: [error] for position, error in chunk.errors.items()})
    for feed in chunk.layout.feeds:
        fact = kb.facts[feed.fact]
        interval, causes = read_cells(table, feed, fact)
        findings.settle(feed.fact, interval, direction=0)
        for position, cause in causes.items():
            labelled = Text(cause["en"], fact_error(feed.fact, fact, cause).ja)
            place = Text(f"{place_of_row(table, position)}: ")
            faults[position].append(place + in_column(feed.column, labelled))
    register = chunk.layout.register and registers.read_register_cells(
        kb, table, chunk.layout.register
    )
    for name, interval in register.findings.items() if register else ():
        findings.settle(name, interval, direction=0)
    for position, causes_of_row in register.errors.items() if register else ():
        faults[position] += [Text(f"{place_of_row(table, position)}: ") + c for c in causes_of_row]
    for position, cause in table.broken.items():
        faults[position] = [Text(f"{place_of_row(table, position)}: ") + cause]
    excluded = {p: reason for p, reason in _excluded(chunk) if p not in table.broken}
    errors = {
        position: joined(dict.fromkeys(texts), "; ", "；")
        for position, texts in faults.items()
        if position not in excluded
    }
    void = [*table.broken, *excluded]  # shifted cells may be under any header
    for interval in findings.values():
        interval.low[void] = interval.high[void] = np.nan
    recorded, unreadable = _recorded_classes(kb, chunk)
    unreadable += register.doubts if register else []
    doubts = _gathered([*row_doubts(kb, table, chunk.layout), *unreadable])
    about = _about(chunk, register.particulars if register else None, recorded)
    if void:
        # A row with shifted cells keeps a recorded class that is an alarm, but no mildest one.
        is_void = pl.int_range(pl.len()).is_in(void)
        is_alarm = pl.col("recorded_class").is_in(kb.classes[1:])
        cleared = [
            pl.when(~is_void).then("key"),
            pl.when(~is_void | is_alarm).then("recorded_class"),
        ]
        about = about.with_columns(cleared)
    return Rows(about, findings, errors, table.frame, doubts, excluded)


def _excluded(chunk: Chunk) -> Iterator[tuple[int, Text]]:
    for column, reason in chunk.layout.exclusions:
        cells = chunk.table.frame[column]
        for text in cells.drop_nulls().unique():
            if (found := reason(text)) is not None:
                yield from ((position, found) for position in (cells == text).arg_true())


def _class_key(text: str) -> str:
    return _CLASS_AFFIXES.sub("", header_key(text.removesuffix(".0")))


@lru_cache(maxsize=32)
def _classes_by_spelling(kb: KnowledgeBase) -> dict[str, str]:
    spellings: dict[str, str] = {}
    for name, entry in kb.main.verdict.classes.items() if kb.main.verdict else ():
        names = [name, *([str(_NUMERALS.index(name) + 1)] if name in _NUMERALS else [])]
        labels = ["", entry.label.en, entry.label.ja]
        spellings |= {_class_key(a + b): name for a in ("", *names) for b in labels if a + b}
    return spellings


def _recorded_classes(kb: KnowledgeBase, chunk: Chunk) -> tuple[pl.Series, list[tuple[int, Text]]]:
    """Read the class that the owner's table records, as III, 3 or its label."""
    cells, unreadable = chunk.texts("recorded_class"), []
    classes: dict[str, str | None] = {}
    for text in cells.drop_nulls().unique():
        if text.casefold() in UNKNOWN_WORDS:
            classes[text] = None
        elif name := _classes_by_spelling(kb).get(_class_key(text)):
            classes[text] = name
        else:
            doubt = words.NOT_A_CLASS.format(column=quote(cells.name), cell=quote(text))
            unreadable += [(position, doubt) for position in (cells == text).arg_true()]
    return cells.replace_strict(classes, default=None, return_dtype=pl.String), unreadable


def _gathered(doubts: Iterable[tuple[int, Text]]) -> dict[int, Text]:
    by_row = defaultdict(list)
    for position, text in doubts:
        by_row[position].append(text)
    return {position: shown_doubts(texts) for position, texts in by_row.items()}


def shown_doubts(texts: list[Text]) -> Text:
    """Return the first few doubts of a row as one text."""
    more = [Text("…")] if len(texts) > MAX_DOUBTS_SHOWN else []
    return joined([*texts[:MAX_DOUBTS_SHOWN], *more], " ", "")


def joined(texts: Collection[Text], en: str, ja: str) -> Text:
    """Return the texts as one, with a separator for each language."""
    return Text(en.join(text["en"] for text in texts), ja.join(text["ja"] for text in texts))


def _about(chunk: Chunk, particulars: pl.DataFrame | None, recorded: pl.Series) -> pl.DataFrame:
    north, east = read_positions(
        chunk.texts("latitude"), chunk.texts("longitude"), packed=chunk.layout.packed_angles
    )
    nothing = pl.repeat(None, len(chunk.table), dtype=pl.String, eager=True)
    about = pl.DataFrame(
        {
            "id": chunk.texts("id"),
            "name": chunk.texts("name"),
            "latitude": pl.Series(north, nan_to_null=True),
            "longitude": pl.Series(east, nan_to_null=True),
            "row": pl.Series(chunk.table.rows, dtype=pl.Int64),
            "key": chunk.texts("state"),
            RECORD_RULE: chunk.table.frame.get_column(RECORD_RULE, default=nothing),
        }
    )
    about, place = about.with_columns(recorded_class=recorded), key_by_place("name")
    if particulars is not None:
        known = (
            about[c].fill_null(particulars[c]) for c in ("latitude", "longitude", "recorded_class")
        )
        about = about.with_columns(*known, particulars.to_struct(registers.STRUCT))
        place += pl.lit(particulars["route"].fill_null(""))
    # Structure numbers repeat between states, and names between places.
    state = elements.state_code(pl.col("key")).cast(pl.String).fill_null("")
    number = pl.col("id").str.to_lowercase()
    by_id = pl.when(~number.is_in(UNKNOWN_WORDS)).then(pl.concat_str(state, number, separator="|"))
    return about.with_columns(
        id=pl.coalesce("id", "name", "row " + pl.col("row").cast(pl.String)),
        file=pl.lit(chunk.table.file, pl.String),
        sheet=pl.lit(chunk.table.sheet, pl.String),
        key=pl.coalesce(by_id, place),
    )


def key_by_place(column: str) -> pl.Expr:
    """Return a key that is the same for rows with the same `column` at the same position."""
    position = (pl.col(axis).cast(pl.String).fill_null("") for axis in ("latitude", "longitude"))
    return pl.concat_str(pl.col(column), *position, separator="@")


def _join_findings(pieces: Sequence[Findings]) -> Findings:
    findings = Findings(sum(piece.count for piece in pieces))
    for name in dict.fromkeys(name for piece in pieces for name in piece):
        low, high = np.concatenate([piece[name] for piece in pieces], axis=1)
        findings[name] = Interval(low, high) if (low < high).any() else Interval.exact(low.copy())
    starts = np.cumsum([0, *(piece.count for piece in pieces)]).tolist()
    if placed := [(n, p.members) for n, p in zip(starts, pieces, strict=False) if p.members]:
        findings.members = Members(
            _join_findings([members.findings for _, members in placed]),
            np.concatenate([start + members.owner for start, members in placed]),
            np.concatenate([members.ids for _, members in placed]),
        )
    return findings


def join_rows(pieces: Sequence[Rows]) -> Rows:
    """Concatenate rows that were read in pieces."""
    findings = _join_findings([piece.findings for piece in pieces])
    starts = np.cumsum([0, *(piece.findings.count for piece in pieces)]).tolist()
    placed = list(zip(starts, pieces, strict=False))
    return Rows(
        pl.concat([piece.about for piece in pieces], how="diagonal"),
        findings,
        {start + p: text for start, piece in placed for p, text in piece.error_texts.items()},
        pl.concat([piece.source for piece in pieces], how="diagonal"),
        {start + p: text for start, piece in placed for p, text in piece.doubts.items()},
        {start + p: text for start, piece in placed for p, text in piece.excluded.items()},
        {start + p: text for start, piece in placed for p, text in piece.notes.items()},
    )
