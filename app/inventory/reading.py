"""An inventory's files, as a stream of chunks with any element inspections joined on."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.inventory.cells import check_unit
from spansage.inventory.formats import elements, nbi, plain
from spansage.inventory.formats.layout import Layout
from spansage.inventory.rows import Chunk, Rows, join_rows, read_rows
from spansage.solvers.files import StudyFiles
from spansage.tables.reader import RawTable, stream_table

MOST_BRIDGES = 2_000_000  # in one file; Japan has about 730,000
CHUNK_ROWS = 16_384
CHUNK_ROWS_WITH_STUDIES = 8  # a study may take seconds, so these are shared out finely
_ELEMENT_COLUMNS = [feed.column for feed in elements.FEEDS]
_FORMAT_HEADERS = [*nbi.EXPECTED_HEADERS, *elements.EXPECTED_HEADERS]


def read_inventory(paths: Sequence[Path], kb: KnowledgeBase, mapping: Path | None = None) -> Rows:
    """Every row of the files at once, as cases of `kb`, with all of the files' own columns."""
    chunks = Inventory(paths, kb, mapping).chunks(every_column=True)
    return join_rows([read_rows(kb, chunk) for chunk in chunks])


def suitable_kb(paths: Sequence[Path]) -> str | None:
    """The shipped knowledge base for files of these formats; None for plain tables."""
    openings = [_opening(path, expected=_FORMAT_HEADERS) for path in paths]
    if any(map(elements.is_elements, openings)):
        return "element_rating"
    return "nbi_screening" if any(nbi.is_nbi(o.columns) for o in openings) else None


def _opening(path: Path, **options: Any) -> RawTable:
    with closing(stream_table(path, size=1, most_rows=None, **options)) as pieces:
        return next(pieces)


class Inventory:
    """Opening one reads the headers, so that a file which cannot be used is refused at once.

    With `bare_names`, results and faults name a file without its folder.
    """

    def __init__(
        self,
        paths: Sequence[Path],
        kb: KnowledgeBase,
        mapping: Path | None = None,
        *,
        sheet: str | None = None,
        bare_names: bool = False,
    ) -> None:
        self.kb, self.sheet, self.bare_names = kb, sheet, bare_names
        self.mapping = plain.read_mapping(mapping, kb) if mapping else plain.MappingFile()
        self.unmatched: dict[str, list[str]] = {}  # by file, the columns that nothing reads
        self.unjoined = 0  # bridges that have elements but no row; known once all is read
        self._listings: list[tuple[Path, Layout]] = []  # files with a row for each bridge
        self._element_files: list[Path] = []
        openings = [(path, _opening(path, **self._options(path))) for path in paths]
        # Elements first: beside them, a listing may give nothing but names and positions.
        for path, table in sorted(openings, key=lambda pair: not elements.is_elements(pair[1])):
            self._open(path, table)

    def _options(self, path: Path) -> dict[str, Any]:
        expected = [*plain.expected_headers(self.kb, self.mapping), *_FORMAT_HEADERS]
        name = path.name if self.bare_names else str(path)
        return {"expected": expected, "sheet": self.sheet, "name": name}

    def _open(self, path: Path, table: RawTable) -> None:
        if not len(table):
            raise InputError("has a header but no rows", Place(table.file))
        if elements.is_elements(table):
            if not set(elements.SHARE_FACTS) & set(self.kb.facts):
                message = f"holds elements, which {self.kb.id} does not read; use element_rating"
                raise InputError(message, Place(table.file))
            self._element_files.append(path)
            return
        known = nbi.nbi_layout(table.columns) if nbi.is_nbi(table.columns) else Layout([])
        layout = plain.plain_layout(table, self.kb, self.mapping, known)
        for feed in layout.feeds:
            check_unit(feed, self.kb.facts[feed.fact], table.file)
        unmatched = [column for column in table.columns if column not in layout.columns]
        if not (layout.feeds or "studies" in layout.roles or self._element_files):
            raise _no_facts(table, self.kb)
        self.unmatched[table.file] = unmatched
        self._listings.append((path, layout))

    def chunks(self, *, every_column: bool = False, size: int = CHUNK_ROWS) -> Iterator[Chunk]:
        """Each file's rows in order, then a row for each bridge that has only elements."""
        join = _ElementJoin(self._element_records(), self.kb) if self._element_files else None
        for path, layout in self._listings:
            files, reached = StudyFiles(path.absolute().parent), 0.0
            options = self._options(path)
            if not every_column:
                options["keep"] = layout.columns.__contains__
            for table in stream_table(path, size=size, most_rows=MOST_BRIDGES, **options):
                share = (table.reached - reached) / len(self._listings) / max(len(table), 1)
                reached = table.reached
                for piece in _shared_out(table, layout):
                    chunk = Chunk(piece, layout, files, share=share * len(piece))
                    yield join.onto(chunk) if join else chunk
        if join:
            self.unjoined = int((~join.used).sum()) if self._listings else 0
            yield from join.remainder(size)

    def _element_records(self) -> Iterator[pl.DataFrame]:
        for path in self._element_files:
            yield from map(elements.read_records, stream_table(path, **self._options(path)))


def _shared_out(table: RawTable, layout: Layout) -> Iterator[RawTable]:
    """The table, cut so that no piece has more than a few rows with studies."""
    cuts = []
    if "studies" in layout.roles:
        studied = table.frame[layout.roles["studies"]].is_not_null().arg_true().to_list()
        cuts = studied[CHUNK_ROWS_WITH_STUDIES::CHUNK_ROWS_WITH_STUDIES]
    for start, stop in zip([0, *cuts], [*cuts, len(table)], strict=True):
        broken = {p - start: cause for p, cause in table.broken.items() if start <= p < stop}
        yield replace(
            table, frame=table.frame[start:stop], rows=table.rows[start:stop], broken=broken
        )


def _no_facts(table: RawTable, kb: KnowledgeBase) -> InputError:
    headers = ", ".join(map(quote, table.columns[:6]))
    return InputError(
        f"no column ({headers}) names a fact of {kb.id}; choose another --kb, head the columns "
        "as batch --template does, or give a --mapping file",
        Place(table.file),
    )


class _ElementJoin:
    """Element shares by structure number, and by state where both sides give one."""

    def __init__(self, records: Iterator[pl.DataFrame], kb: KnowledgeBase) -> None:
        self.bridges = elements.summarise(records).with_row_index("place")
        self.feeds = [feed for feed in elements.FEEDS if feed.fact in kb.facts]
        self.used = np.zeros(self.bridges.height, bool)

    def onto(self, chunk: Chunk) -> Chunk:
        if "id" not in chunk.layout.roles:
            message = "needs a column of structure numbers, to join the elements to"
            raise InputError(message, Place(chunk.table.file))
        keys = pl.DataFrame({"bridge": chunk.texts("id"), "own": chunk.texts("state")})
        keys = keys.with_columns(own=elements.state_code(pl.col("own"))).with_row_index("position")
        pairs = keys.join(self.bridges, on="bridge").filter(
            (pl.col("own") == pl.col("state")).fill_null(True)
        )
        several = pl.lit("several states have elements under this number; add a state code column")
        error = pl.when(pl.len().over("position") > 1).then(several).otherwise("error")
        pairs = pairs.with_columns(error=error).unique("position")
        self.used[pairs["place"].to_numpy()] = True
        joined = keys.join(pairs, on="position", how="left", maintain_order="left")
        frame = chunk.table.frame.hstack(joined[_ELEMENT_COLUMNS])
        layout = replace(chunk.layout, feeds=self.feeds + chunk.layout.feeds)
        table = replace(chunk.table, frame=frame)
        return replace(chunk, table=table, layout=layout, errors=_errors(joined))

    def remainder(self, size: int) -> Iterator[Chunk]:
        layout = Layout(self.feeds, {"id": "bridge"})
        for bridges in self.bridges.filter(~self.used).partition_by("file"):
            for piece in bridges.iter_slices(size):
                frame = piece[["bridge", *_ELEMENT_COLUMNS]]
                table = RawTable(piece["file"][0], frame, piece["row"].to_numpy())
                yield Chunk(table, layout, StudyFiles(Path()), _errors(piece))


def _errors(bridges: pl.DataFrame) -> dict[int, str]:
    return dict(bridges[["error"]].with_row_index().drop_nulls().iter_rows())
