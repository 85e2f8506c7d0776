"""Writing Excel workbooks in which users' text stays text, even if it looks like a formula."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.io.output import atomic_write

MAX_SHEET_ROWS = 1_048_575
MAX_COLUMN_WIDTH = 60
_OPTIONS = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}


@contextmanager
def new_workbook(path: Path) -> Iterator[xlsxwriter.Workbook]:
    """Yield a workbook that is written atomically. Rows must be written from the top down."""
    with atomic_write(path) as draft:
        try:
            with xlsxwriter.Workbook(draft, _OPTIONS) as book:
                yield book
        except FileCreateError as error:
            raise error.args[0] from None


def add_sheet(
    book: xlsxwriter.Workbook,
    name: str,
    headers: Sequence[str],
    rows: Iterable[Sequence[Any]],
    number_formats: Mapping[str, str] | None = None,
) -> Any:
    """Add a sheet with a frozen, filterable header and columns as wide as their contents."""
    sheet = book.add_worksheet(name)
    sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))  # even "{=A1}"
    rows = iter(rows)
    opening = list(islice(rows, 200))
    for column, header in enumerate(headers):
        widths = [_width(row[column]) for row in opening if column < len(row)]
        width = min(max([_width(header) + 2, *widths]) + 2, MAX_COLUMN_WIDTH)
        shown = (number_formats or {}).get(header)
        sheet.set_column(column, column, width, shown and book.add_format({"num_format": shown}))
    sheet.write_row(0, 0, headers, book.add_format({"bold": True, "bg_color": "#E8EDF2"}))
    count = 0
    for count, row in enumerate(chain(opening, rows), start=1):
        if count > MAX_SHEET_ROWS:
            raise InputError(
                Text(
                    f"Excel holds {MAX_SHEET_ROWS:,} rows; write .csv or .parquet instead",
                    f"Excelの上限は{MAX_SHEET_ROWS:,}行です。.csv か .parquet に書き出してください",
                )
            )
        for column, value in enumerate(row):
            if value is not None and not (isinstance(value, float) and not math.isfinite(value)):
                sheet.write(count, column, value)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, count, len(headers) - 1)
    return sheet


def write_workbook(
    path: Path, sheets: dict[str, tuple[Sequence[str], Iterable[Sequence[Any]]]]
) -> None:
    """Write sheets given as {name: (headers, rows)}. None and NaN leave a cell empty."""
    with new_workbook(path) as book:
        for name, (headers, rows) in sheets.items():
            add_sheet(book, name, headers, rows)


def _width(value: object) -> int:
    text = f"{value:.6g}" if isinstance(value, float) else str(value or "")
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
