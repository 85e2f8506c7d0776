"""Reading a workbook's cells as the user sees them."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any
from xml.etree.ElementTree import ParseError

import fastexcel
import numpy as np
import polars as pl
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from xlsxwriter.utility import xl_cell_to_rowcol

from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.tables.header import OPENING_ROWS, find_header
from spansage.tables.raw import RawTable, Sheet
from spansage.tables.sources import LARGEST_WHOLE, too_large

MOST_SPANNED_CELLS = 50_000_000
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_FILLED_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+\d+)")(?:(?=[^>]*\bs="(\d+)"))?[^>]*(?<!/)>'
)
_LITERAL = re.compile(r'"[^"]*"|\\.|_.')

Formats = dict[int, dict[int, str]]  # by column, then by row


def sheets_of(data: bytes, file: str) -> list[Sheet]:
    """The sheets of a workbook, in order."""
    book = fastexcel.read_excel(data)
    return [Sheet(n, book.load_sheet(n, n_rows=0).visible == "visible") for n in book.sheet_names]


def read_workbook(data: bytes, file: str, expected: Collection[str], sheet: str | None) -> RawTable:
    """The named sheet, or the one with most expected headers, or the first that holds a table."""
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    if archive and sum(member.file_size for member in archive.infolist()) > 2 * LARGEST_WHOLE:
        raise too_large(file, 2 * LARGEST_WHOLE)
    try:
        formats = _telling_formats(archive, file) if archive else {}
        book = fastexcel.read_excel(data)
        if sheet is not None and sheet not in book.sheet_names:
            message = f"there is no sheet {quote(sheet)}{suggest(sheet, book.sheet_names)}"
            raise InputError(message, Place(file))
        sheets = [
            _sheet_cells(book, name, formats.get(name, {}))
            for name in ([sheet] if sheet else book.sheet_names)
        ]
    except (fastexcel.FastExcelError, ParseError, DefusedXmlException, KeyError):
        raise InputError(
            "is not a workbook that can be read; save it again as xlsx, without a password",
            Place(file),
        ) from None
    filled = [cells for cells in sheets if cells.height] or [pl.DataFrame()]
    headed = [(find_header(c.head(OPENING_ROWS).rows(), expected, file), c) for c in filled]
    header, cells = max(headed, key=lambda h: (h[0].known, h[1].width > 1, h[1].height > h[0].body))
    cells.columns = header.names
    return RawTable(file, cells[header.body :], np.arange(header.body, cells.height) + 1)


def _sheet_cells(book: Any, name: str, formats: Formats) -> pl.DataFrame:
    text_sheet, number_sheet = (
        book.load_sheet(name, header_row=None, skip_rows=0, dtypes=kind)
        for kind in ("string", "float")
    )
    columns = zip(
        text_sheet.to_polars(), number_sheet.to_polars(), text_sheet.selected_columns, strict=True
    )
    return pl.DataFrame(
        _as_shown(texts, numbers, formats.get(column.absolute_index, {}))
        for texts, numbers, column in columns
    )


def _as_shown(texts: pl.Series, numbers: pl.Series, formats: dict[int, str]) -> pl.Series:
    # As text, numbers come rounded to nine decimals, which would turn 1e-10 into 0.
    lost = (texts.cast(pl.Float64, strict=False) - numbers).abs() > 1e-13 * numbers.abs()
    cells = numbers.cast(pl.String).zip_with(lost.fill_null(False), texts).to_list()
    for row, code in formats.items():
        if row < len(cells) and (number := numbers[row]) is not None:
            cells[row] = f"{100 * number:.12g}%" if code == "%" else cells[row].zfill(len(code))
    return pl.Series(texts.name, cells, pl.String)


def _telling_formats(archive: zipfile.ZipFile, file: str) -> dict[str, Formats]:
    """By sheet, the cells whose format changes their meaning: 0.2 shown as 20%, or 12 as 0012."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    codes, by_sheet = _telling_styles(archive), {}
    for name, content in _sheets(archive):
        formats: Formats = defaultdict(dict)
        height = width = 0
        for cell in _FILLED_CELL.finditer(content):
            row, column = xl_cell_to_rowcol(cell[1].decode())
            height, width = max(height, row + 1), max(width, column + 1)
            if code := codes.get(int(cell[2] or 0)):
                formats[column][row] = code
        if height * width > MOST_SPANNED_CELLS:  # all of them would be held, filled or not
            raise InputError(
                f"the sheet {quote(name)} spans {height:,} rows and {width:,} columns, more than "
                f"{MOST_SPANNED_CELLS:,} cells; delete stray cells, or save it as CSV",
                Place(file),
            )
        by_sheet[name] = formats
    return by_sheet


def _telling_styles(archive: zipfile.ZipFile) -> dict[int, str]:
    """By a style's number, "%" or a row of zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN_FORMATS | {
        entry.get("numFmtId"): _LITERAL.sub("", entry.get("formatCode", ""))
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        number: "%" if "%" in code else code
        for number, code in enumerate(used)
        if "%" in code or re.fullmatch("0{2,30}", code)
    }


def _sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        for key, link in sheet.items():
            if key.endswith("}id") and (target := targets.get(link)):
                yield (
                    sheet.get("name"),
                    archive.read(target[1:] if target[0] == "/" else f"xl/{target}"),
                )
