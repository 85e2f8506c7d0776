"""The one table reader: CSV, TSV, xlsx, JSON, Parquet and flat XML, plain, gzipped or zipped.

The format is told from the content, never from the file's name.
"""

import re
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from spansage.engine.errors import Fault, InputError, Place, raise_faults
from spansage.tables import structured
from spansage.tables.delimited import read_delimited
from spansage.tables.header import OPENING_ROWS
from spansage.tables.raw import RawTable, Sheet, header_key, split_unit
from spansage.tables.sources import has_more_lines, open_bytes, opening_text, peek, read_whole

__all__ = [
    "RawTable",
    "Sheet",
    "header_key",
    "list_sheets",
    "read_table",
    "split_unit",
    "stream_table",
]

CHUNK_ROWS = 20_000
MOST_ROWS = 20_000_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON = re.compile(r"\{|\[\s*[{\[\]]")


def list_sheets(path: Path, *, name: str | None = None) -> list[Sheet]:
    """The sheets of a workbook, in order. Any other file has none."""
    file = name or str(path)
    with open_bytes(path, file) as (stream, _):
        if peek(stream, 4) not in _WORKBOOK_MARKS:
            return []
        from spansage.tables.excel import sheets_of  # slow to load

        return sheets_of(read_whole(stream, file), file)


def read_table(
    path: Path, *, expected: Collection[str] = (), sheet: str | None = None, name: str | None = None
) -> RawTable:
    """The whole table. Raises InputError for a file, or any row, that cannot be cut into cells.

    `expected` headers help to find the sheet and the header row. `name` stands for the path in
    messages. A table of numbers without a header gets the columns "column 1", "column 2" and so on.
    """
    pieces = list(stream_table(path, expected=expected, sheet=sheet, name=name))
    raise_faults(
        Fault(cause, Place(piece.file, int(piece.rows[position])))
        for piece in pieces
        for position, cause in piece.broken.items()
    )
    frame = pl.concat([piece.frame for piece in pieces], rechunk=True)
    return replace(pieces[0], frame=frame, rows=np.concatenate([piece.rows for piece in pieces]))


def stream_table(
    path: Path,
    *,
    expected: Collection[str] = (),
    sheet: str | None = None,
    name: str | None = None,
    keep: Callable[[str], bool] = lambda header: True,
    size: int = CHUNK_ROWS,
    most_rows: int | None = MOST_ROWS,
) -> Generator[RawTable, None, None]:
    """The table in one or more pieces of up to `size` rows, with only the columns to `keep`.

    Rows whose cells are astray stay in place, and are listed in `broken`. `most_rows` is None for
    a caller that only looks at the opening.
    """
    file, count = name or str(path), 0
    with open_bytes(path, file) as (stream, share_read):
        mark, opening = peek(stream, 4), opening_text(stream)
        if mark in _WORKBOOK_MARKS:
            from spansage.tables.excel import read_workbook  # slow to load

            table = read_workbook(read_whole(stream, file), file, expected, sheet)
            pieces = _filled_rows([table], keep, size)
        elif mark == b"PAR1":
            tables = structured.read_parquet(read_whole(stream, file), file, size)
            pieces = _filled_rows(tables, keep, size)
        elif _JSON.match(opening):
            pieces = _filled_rows([structured.read_json(stream, file)], keep, size)
        elif re.match(r"<\?xml|<!|<[A-Za-z][^>]*>\s*<", opening):
            pieces = _filled_rows([structured.read_xml(stream, file)], keep, size)
        elif most_rows and has_more_lines(stream, most_rows + OPENING_ROWS, file):
            raise _too_many_rows(file, most_rows)
        else:
            tables = read_delimited(stream, file, expected, keep, size)
            pieces = (replace(table, reached=share_read()) for table in tables)
        for piece in pieces:
            if most_rows and (count := count + len(piece)) > most_rows:
                raise _too_many_rows(file, most_rows)
            yield replace(piece, frame=_cleaned(piece.frame))


def _too_many_rows(file: str, limit: int) -> InputError:
    return InputError(f"has more than the limit of {limit:,} rows; split it", Place(file))


def _filled_rows(
    tables: Iterable[RawTable], keep: Callable[[str], bool], size: int
) -> Iterator[RawTable]:
    for table in tables:
        any_text = pl.any_horizontal(pl.all().str.contains(r"\S").fill_null(False))
        filled = table.frame.select(any_text).to_series()
        kept = [column for column in table.columns if keep(column)] or table.columns[:1]
        frame, rows = table.frame[kept].filter(filled), table.rows[filled.to_numpy()]
        for start in range(0, max(len(rows), 1), size):
            piece = slice(start, start + size)
            reached = table.reached * min(piece.stop / max(len(rows), 1), 1)
            yield replace(table, frame=frame[piece], rows=rows[piece], reached=reached)


def _cleaned(frame: pl.DataFrame) -> pl.DataFrame:
    return pl.DataFrame(_cleaned_column(column) for column in frame)


def _cleaned_column(column: pl.Series) -> pl.Series:
    if column.str.contains(r"[^ -<>-~]").any():  # anything but plain ASCII, or an equals sign
        column = column.str.normalize("NFKC").str.replace_all("[\u200b\ufeff]", "")
        column = column.str.replace(r'^="([^"]*)"$', "$1")  # how Excel is made to keep zeros
    column = column.str.strip_chars()
    return column.set(column == "", None)
