"""The one table reader: CSV, TSV, workbooks, JSON, Parquet and XML, plain, gzipped or zipped.

The format is detected from the content, never from the file's name.
"""

import re
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import numpy as np
import polars as pl

from spansage.engine.errors import Fault, Place, raise_faults
from spansage.engine.text import Text
from spansage.io.tables import sources, structured
from spansage.io.tables.delimited import read_delimited
from spansage.io.tables.raw import RawTable, Sheet, header_key, split_unit

__all__ = ["RawTable", "header_key", "list_sheets", "read_table", "split_unit", "stream_table"]

CHUNK_ROWS = 20_000
MAX_ROWS = 20_000_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON = re.compile(r"\{|\[\s*[{\[\]]")


def list_sheets(path: Path, *, name: str | None = None) -> list[Sheet]:
    """Return the sheets of a workbook, in order. Any other file has none."""
    file = name or str(path)
    with sources.open_bytes(path, file) as (stream, _):
        if sources.peek(stream, 4) not in _WORKBOOK_MARKS:
            return []
        from spansage.io.tables.sheets.books import Workbook  # slow to load

        return Workbook(sources.read_whole(stream, file), file).sheets


def read_table(
    path: Path, *, expected: Collection[str] = (), sheet: str | None = None, name: str | None = None
) -> RawTable:
    """Read a whole table. Raises InputError if the file, or any row, cannot be split into cells.

    `expected` headers help to find the sheet and the header row. `name` stands for the path in
    messages. A table of numbers without a header gets the columns "column 1", "column 2" and so on.
    Unless a `sheet` is named, a workbook with the same headers on several sheets is refused.
    """
    pieces = list(stream_table(path, expected=expected, sheet=sheet, name=name, alone=True))
    raise_faults(
        Fault(cause, Place(piece.file, int(piece.rows[position])))
        for piece in pieces
        for position, cause in piece.broken.items()
    )
    starts = list(zip(accumulate(map(len, pieces), initial=0), pieces, strict=False))
    return replace(
        pieces[0],
        frame=pl.concat([piece.frame for piece in pieces], rechunk=True),
        rows=np.concatenate([piece.rows for piece in pieces]),
        cell_errors={(n + p, c): e for n, t in starts for (p, c), e in t.cell_errors.items()},
        unread={n + p: text for n, t in starts for p, text in t.unread.items()},
        notes=tuple(note for piece in pieces for note in piece.notes),
    )


def stream_table(
    path: Path,
    *,
    expected: Collection[str] = (),
    sheet: str | None = None,
    name: str | None = None,
    keep: Callable[[str], bool] = lambda header: True,
    size: int = CHUNK_ROWS,
    max_rows: int | None = MAX_ROWS,
    alone: bool = False,
) -> Generator[RawTable, None, None]:
    """Read a table in pieces of up to `size` rows, with only the columns to `keep`.

    Rows whose cells are shifted stay in place, and are listed in `broken`. `max_rows` is None for
    a caller that only looks at the opening. A hidden sheet is read only if it is named. With
    `alone`, it is an error if another sheet has the same headers as the one that is chosen.
    """
    file, count = name or str(path), 0
    with sources.open_bytes(path, file) as (stream, fraction_read):
        mark, opening = sources.peek(stream, 4), sources.opening_text(stream)
        if mark in _WORKBOOK_MARKS:
            from spansage.io.tables.sheets.books import Workbook  # slow to load

            table = Workbook(sources.read_whole(stream, file), file).read(
                expected, sheet, alone=alone
            )
            sources.check_row_count(len(table), max_rows, file)
            pieces = _cut([table], keep, size)
        elif mark == b"PAR1":
            tables = structured.read_parquet(sources.read_whole(stream, file), file, size, max_rows)
            pieces = _cut(map(_filled_rows, tables), keep, size)
        elif _JSON.match(opening):
            table = structured.read_json(stream, file, max_rows)
            pieces = _cut([_filled_rows(table)], keep, size)
        elif re.match(r"<\?xml|<!|<[A-Za-z][^>]*>\s*<", opening):
            table = structured.read_xml(stream, file, max_rows)
            pieces = _cut([_filled_rows(table)], keep, size)
        else:
            tables = read_delimited(stream, file, expected, keep, size, max_rows)
            pieces = (replace(table, reached=fraction_read()) for table in tables)
        for piece in pieces:
            sources.check_row_count(count := count + len(piece), max_rows, file)
            yield replace(piece, frame=_cleaned(piece.frame))


def _filled_rows(table: RawTable) -> RawTable:
    any_text = pl.any_horizontal(pl.all().str.contains(r"\S").fill_null(False))
    filled = table.frame.select(any_text).to_series()
    return replace(table, frame=table.frame.filter(filled), rows=table.rows[filled.to_numpy()])


def _cut(tables: Iterable[RawTable], keep: Callable[[str], bool], size: int) -> Iterator[RawTable]:
    for table in tables:
        _refuse_long_rows(table)
        columns = [column for column in table.columns if keep(column)] or table.columns[:1]
        table, height = replace(table, frame=table.frame[columns]), max(len(table), 1)
        for start in range(0, height, size):
            reached = table.reached * min((start + size) / height, 1)
            piece = table.take(range(len(table))[start : start + size])
            yield replace(piece, reached=reached, notes=() if start else table.notes)


def _refuse_long_rows(table: RawTable) -> None:
    lengths = table.frame.select(pl.sum_horizontal(pl.all().str.len_chars())).to_series()
    if len(positions := (lengths > sources.MAX_LINE_LENGTH).arg_true()):
        raise sources.too_long(
            Text("this record", "このレコード"), Place(table.file, int(table.rows[positions[0]]))
        )


def _cleaned(frame: pl.DataFrame) -> pl.DataFrame:
    contents = frame.select(pl.all().str.join("")).row(0) if frame.width else ()
    return pl.DataFrame([_cleaned_column(*pair) for pair in zip(frame, contents, strict=True)])


def _cleaned_column(column: pl.Series, content: str) -> pl.Series:
    """Normalise and trim the cells. Their joined `content` shows which steps are not needed."""
    is_plain = content.isascii() and content.isprintable() and "=" not in content
    if not is_plain:
        column = column.str.normalize("NFKC").str.replace_all("[\u200b\ufeff]", "")
        column = column.str.replace(r'^="([^"]*)"$', "$1")  # how Excel is made to keep zeros
    if not is_plain or " " in content:
        column = column.str.strip_chars()
    is_empty = column == ""
    return column.set(is_empty, None) if is_empty.any() else column
