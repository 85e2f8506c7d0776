"""An inventory's files, as a stream of chunks with any element inspections joined on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import named
from spansage.engine.text import Text
from spansage.inventory.inputs import registers, screening, sheets
from spansage.inventory.inputs.accounting import Account, unread_columns
from spansage.inventory.inputs.element_join import ElementJoin
from spansage.inventory.inputs.members import tables as member_tables
from spansage.inventory.inputs.members.cases import chunks_of
from spansage.inventory.inputs.members.gathering import Gatherer
from spansage.inventory.inputs.rows import Chunk, Rows, join_rows, place_of_row, read_rows
from spansage.inventory.inputs.totals import rows_to_skip
from spansage.io.formats import elements, nbi, nbi_loads, plain, snbi
from spansage.io.formats.cells import check_unit
from spansage.io.formats.layout import ColumnLayout
from spansage.io.formats.members.columns import MemberLayout, expected_headers
from spansage.io.tables.reader import RawTable
from spansage.solvers.files import StudyFiles

MAX_BRIDGES = 2_000_000  # in one file; Japan has about 730,000
CHUNK_ROWS = 16_384
CHUNK_ROWS_WITH_STUDIES = 8  # a study may take seconds, so such rows go in small chunks
_FORMAT_HEADERS = ["BID01", *nbi.EXPECTED_HEADERS, *elements.EXPECTED_HEADERS]
_NO_FACTS = Text(
    "no column ({headers}) names a fact of {kb}; choose another --kb, head the columns as "
    "batch --template does, or give a --mapping file",
    "知識ベース {kb} の項目に該当する列がありません（{headers}）。別の知識ベース（--kb）を選ぶか、"
    "見出しを記入用シート（batch --template）に合わせるか、列の対応ファイル（--mapping）を"
    "指定してください",
)
_MAY_MEAN = Text("; {column} may mean {fact}", "。{column} は{fact}の可能性があります")
_NO_MEMBERS = Text(
    "is an NBI file, which has no members for {kb} to judge; use nbi_screening",
    "NBIのファイルには {kb} で判定する部材がありません。nbi_screening を使ってください",
)


def read_inventory(paths: Sequence[Path], kb: KnowledgeBase, mapping: Path | None = None) -> Rows:
    """Read every row of the files as a case of `kb`, keeping all of the files' own columns."""
    chunks = Inventory(paths, kb, mapping).chunks(every_column=True)
    return join_rows([read_rows(kb, chunk) for chunk in chunks])


def suitable_kb(paths: Sequence[Path]) -> str | None:
    """Return the shipped knowledge base for these files' format, or None for plain tables."""
    openings = [sheets.opening(path, expected=_FORMAT_HEADERS) for path in paths]
    if any(elements.is_elements(o) or snbi.has_elements(o) for o in openings):
        return "element_rating"
    return "nbi_screening" if any(nbi.is_nbi(o.columns) for o in openings) else None


def kb_for(paths: Sequence[Path], mapping: Path | plain.MappingFile | None = None) -> str | None:
    """Return the shipped knowledge base for these files, or None if the default suits them."""
    if name := suitable_kb(paths):
        return name
    is_whole = member_tables.has_members(paths, mapping) or member_tables.are_registers(
        paths, mapping
    )
    return member_tables.WHOLE_BRIDGE_KB if is_whole else None


class _Listing(NamedTuple):
    """A file, or a sheet of one, with a row for each bridge."""

    path: Path
    sheet: str | None
    layout: ColumnLayout
    is_nbi: bool
    screening: ColumnLayout | None  # how nbi_screening reads it, for rules that build on its result
    consulted: set[str]  # columns that are read, besides those of the layout
    members: MemberLayout | None = None

    @property
    def is_register(self) -> bool:
        return bool(self.layout.register and self.layout.register.is_whole)


class Inventory:
    """The files of a batch. Their headers are read at once, so an unusable file is refused early.

    With `bare_names`, results and faults name a file without its folder.
    """

    def __init__(
        self,
        paths: Sequence[Path],
        kb: KnowledgeBase,
        mapping: Path | plain.MappingFile | None = None,
        *,
        sheet: str | None = None,
        bare_names: bool = False,
    ) -> None:
        self.kb, self.sheet, self.bare_names = kb, sheet, bare_names
        self.mapping = plain.as_mapping(mapping, kb)
        self.unmatched: dict[str, list[str]] = {}  # by file, the columns that nothing reads
        self.unjoined = 0  # bridges that have elements but no row; known once all is read
        self.account = Account()  # its notes are known once all is read
        self._files_with_facts: set[str] = set()
        self._has_rows = False
        self._listings: list[_Listing] = []
        self._element_files: list[tuple[Path, str | None]] = []
        fit = partial(sheets.fit_of, kb=kb, mapping=self.mapping)
        size = {"size": sheets.SAMPLE_ROWS}
        openings = [
            (path, table)
            for path in paths
            for table in sheets.tables_to_read(path, self._options(path) | size, fit, self.account)
        ]
        registers.check_fields(self.mapping, [table for _, table in openings])
        # Elements first: beside them, a listing may give nothing but names and positions.
        for path, table in sorted(openings, key=lambda pair: not elements.is_elements(pair[1])):
            with sheets.naming_sheet(table):
                self._open(path, table)
        # With no findings anywhere, each row is a bridge, and none is merged with its namesake.
        self._only_registers = all(each.is_register for each in self._listings)
        if self._only_registers:
            self._listings = [
                each._replace(layout=registers.watched_alone(each.layout), members=None)
                for each in self._listings
            ]
        for each in self._listings:
            self.account.add_suspects(self._options(each.path)["name"], each.layout)
        has_others = self._element_files or (kb.member_types and self._files_with_facts)
        for file in () if has_others else self.unmatched:
            if file not in self._files_with_facts:
                raise _no_facts(next(table for _, table in openings if table.file == file), kb)

    @property
    def lacks_classes(self) -> bool:
        """Whether the tables give no more than particulars: no class, and no finding."""
        return not self._element_files and all(map(_gives_only_particulars, self._listings))

    def _options(self, path: Path, sheet: str | None = None) -> dict[str, Any]:
        expected = [*plain.expected_headers(self.kb, self.mapping), *_FORMAT_HEADERS]
        name = path.name if self.bare_names else str(path)
        known = expected_headers(self.kb, expected) if self.kb.member_types else expected
        return {
            "expected": registers.with_register_headers(known),
            "sheet": sheet or self.sheet,
            "name": name,
        }

    def _open(self, path: Path, table: RawTable) -> None:
        if not len(table):
            raise InputError(
                Text("has a header but no rows", "見出しだけで、データの行がありません"),
                Place(table.file),
            )
        reads_elements = bool(set(elements.PERCENTAGE_FACTS) & set(self.kb.facts))
        if reads_elements and snbi.has_elements(table):
            self._element_files.append((path, table.sheet))
            table = replace(table, frame=table.frame.drop(snbi.ELEMENTS))
        if elements.is_elements(table):
            if not reads_elements:
                message = Text(
                    f"holds elements, which {self.kb.id} does not read; use element_rating",
                    f"部材別点検は {self.kb.id} では読めません。element_rating を使ってください",
                )
                raise InputError(message, Place(table.file))
            self._element_files.append((path, table.sheet))
            return
        is_nbi = nbi.is_nbi(table.columns)
        if self.kb.member_types:
            self._open_with_members(path, table, is_nbi)
            return
        known = nbi.nbi_layout(table.columns) if is_nbi else ColumnLayout([])
        register = None if is_nbi else registers.columns_for(table, self.kb, self.mapping)
        rest, mapping = registers.without_register(table, register, self.kb, self.mapping)
        layout = plain.plain_layout(rest, self.kb, mapping, known)
        screen = screening.screening_layout(table, self.kb)
        consulted = nbi.method_columns(table.columns) if is_nbi else set()
        consulted |= screen.columns if screen else set()
        used = layout.columns | consulted
        unmatched = [column for column in rest.columns if column not in used]
        ignored = plain.ignored_columns(table, self.mapping)
        unread = unread_columns(self.kb, [c for c in unmatched if c not in ignored], is_nbi=is_nbi)
        layout = replace(layout, unread=list(unread))
        layout = registers.with_register(layout, register, table, self.kb)
        self._enter(table, _Listing(path, table.sheet, layout, is_nbi, screen, consulted))

    def _open_with_members(self, path: Path, table: RawTable, is_nbi: bool) -> None:
        if is_nbi:
            raise InputError(_NO_MEMBERS.format(kb=self.kb.id), Place(table.file))
        register = registers.columns_for(table, self.kb, self.mapping)
        rest, mapping = registers.without_register(table, register, self.kb, self.mapping)
        is_register = bool(register and register.is_whole)
        layout, members = member_tables.layouts(rest, self.kb, mapping, is_register=is_register)
        layout = registers.with_register(layout, register, table, self.kb)
        self._enter(
            table, _Listing(path, table.sheet, layout, False, None, members.columns, members)
        )

    def _enter(self, table: RawTable, listing: _Listing) -> None:
        layout = listing.layout
        for feed in layout.feeds:
            check_unit(feed, self.kb.facts[feed.fact], table.file)
        used = layout.columns | listing.consulted | registers.used_columns(layout.register)
        unmatched = [column for column in table.columns if column not in used]
        listed = self.unmatched.get(table.file, [])
        self.unmatched[table.file] = list(dict.fromkeys([*listed, *unmatched]))
        self._listings.append(listing)
        has_findings = layout.feeds or listing.screening or (listing.members and listing.consulted)
        has_classes = listing.is_register or (layout.register and layout.register.has_classes)
        if has_findings or has_classes or layout.roles.keys() & {"studies", "recorded_class"}:
            self._files_with_facts.add(table.file)

    def chunks(self, *, every_column: bool = False, size: int = CHUNK_ROWS) -> Iterator[Chunk]:
        """Yield each file's rows in order, then a row for each bridge that has only elements."""
        join = ElementJoin(self._element_records(), self.kb) if self._element_files else None
        if self.kb.member_types and not self._only_registers:
            yield from self._gathered(size)
        else:
            for listing in self._listings:
                for chunk in self._chunks_of(listing, every_column, size):
                    yield join.onto(chunk) if join else chunk
        if not (self._has_rows or join):
            raise InputError(
                Text("has no rows but totals and notes", "集計行と注記のほかに行がありません"),
                Place(next(iter(self.unmatched))),
            )
        if join:
            self.unjoined = int((~join.used).sum()) if self._listings else 0
            yield from join.remainder(size)

    def _chunks_of(self, listing: _Listing, every_column: bool, size: int) -> Iterator[Chunk]:
        files, reached = StudyFiles(listing.path.absolute().parent), 0.0
        layout, options = listing.layout, self._options(listing.path, listing.sheet)
        if listing.is_nbi and not every_column:
            unread = {entry.column for entry in layout.unread}
            options["keep"] = (layout.columns | listing.consulted | unread).__contains__
        for table in sheets.stream_bridges(
            listing.path, size=size, max_rows=MAX_BRIDGES, **options
        ):
            self.account.add_notes(table.notes)
            if listing.is_nbi:
                table = nbi_loads.with_ratings_as_loads(table, nbi.item_columns(table.columns))
            else:
                table = self._only_bridges(table, listing)
            fraction = (table.reached - reached) / len(self._listings) / max(len(table), 1)
            reached = table.reached
            pieces = [table] if listing.members else _split_by_studies(table, layout)
            for piece in pieces if len(table) else ():
                chunk = Chunk(piece, layout, files, fraction=fraction * len(piece))
                self._has_rows = True
                yield screening.screened(chunk, listing.screening) if listing.screening else chunk

    def _gathered(self, size: int) -> Iterator[Chunk]:
        """Read every table first, since the last row may be about the first bridge."""
        gatherer = Gatherer(self.kb, StudyFiles(self._listings[0].path.absolute().parent))
        for listing in self._listings:
            assert listing.members is not None
            gatherer.add(self._chunks_of(listing, True, size), listing.members)
        return chunks_of(
            self.kb, gatherer.finished(), gatherer.files, size, CHUNK_ROWS_WITH_STUDIES
        )

    def _only_bridges(self, table: RawTable, listing: _Listing) -> RawTable:
        skipped = {
            row.position: row
            for row in rows_to_skip(self.kb, table, listing.layout)
            if row.is_header
            or not (
                listing.members
                and member_tables.may_hold_finding(table, row.position, listing.members)
            )
        }
        self.account.add_notes(row.note(place_of_row(table, p)) for p, row in skipped.items())
        for row in skipped.values():
            if row.is_footnote:
                self.account.add_footnote(table.file, row.text)
        return table.take([p for p in range(len(table)) if p not in skipped])

    def _element_records(self) -> Iterator[pl.DataFrame]:
        for path, sheet in self._element_files:
            for table in sheets.stream_bridges(path, **self._options(path, sheet)):
                self.account.add_notes(table.notes)
                yield elements.read_records(
                    snbi.element_table(table) if snbi.has_elements(table) else table
                )


def _gives_only_particulars(listing: _Listing) -> bool:
    register, facts = listing.layout.register, {feed.fact for feed in listing.layout.feeds}
    has_findings = (
        facts - registers.FACTS.keys() or listing.consulted or "studies" in listing.layout.roles
    )
    return not (has_findings or (register and register.has_classes))


def _split_by_studies(table: RawTable, layout: ColumnLayout) -> Iterator[RawTable]:
    """Split a table so that no piece has more than a few rows with studies."""
    cuts = []
    if "studies" in layout.roles:
        studied = table.frame[layout.roles["studies"]].is_not_null().arg_true().to_list()
        cuts = studied[CHUNK_ROWS_WITH_STUDIES::CHUNK_ROWS_WITH_STUDIES]
    for start, stop in zip([0, *cuts], [*cuts, len(table)], strict=True):
        yield table.take(range(start, stop))


def _no_facts(table: RawTable, kb: KnowledgeBase) -> InputError:
    headers = ", ".join(map(quote, table.columns[:6]))
    hints = [
        _MAY_MEAN.format(column=quote(unread.column), fact=named(name, kb.label(name)))
        for unread in unread_columns(kb, table.columns[:100])
        if (name := unread.likely_fact)
    ]
    message = _NO_FACTS.format(headers=headers, kb=kb.id)
    return InputError(sum(hints[:6], message), Place(table.file))
