"""Opening a workbook of any format, and choosing its sheet."""

import hashlib
import io
import struct
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, lru_cache
from xml.etree.ElementTree import ParseError

from spansage.engine.errors import InputError, Place, quote, suggest
from spansage.engine.text import Text
from spansage.io.tables.header import Header, listed
from spansage.io.tables.raw import RawTable, Sheet, header_key, split_unit
from spansage.io.tables.sheets.grid import MAX_CELLS, Book, TooManyCells
from spansage.io.tables.sheets.ods import OdsBook
from spansage.io.tables.sheets.table import SheetCells
from spansage.io.tables.sheets.xls import XlsBook
from spansage.io.tables.sheets.xlsb import XlsbBook
from spansage.io.tables.sheets.xlsx import XlsxBook, linked_parts
from spansage.io.tables.sources import MAX_IN_MEMORY_BYTES, too_large

_DAMAGE = (ParseError, LookupError, ValueError, TypeError, OverflowError, struct.error)


class Workbook:
    """A workbook's sheets, each parsed when it is first wanted."""

    def __init__(self, data: bytes, file: str) -> None:
        self.data, self.file = data, file
        self._parsed, self._opened = _kept(hashlib.sha256(data).digest())

    @cached_property
    def sheets(self) -> list[Sheet]:
        with self._refusing_damage():
            return self._book.sheets

    def read(self, expected: Collection[str], sheet: str | None, *, alone: bool) -> RawTable:
        """The named sheet, or else the visible one with most expected headers, or the first.

        With `alone`, it is an error if a sheet that is left out holds more of the same table.
        """
        names = [each.name for each in self.sheets]
        if sheet is not None and sheet not in names:
            message = f"there is no sheet {quote(sheet)}{suggest(sheet, names)}"
            raise InputError(message, Place(self.file))
        wanted = [s.name for s in self.sheets if s.visible] if sheet is None else [sheet]
        filled = [cells for cells in map(self._cells, wanted) if len(cells.rows)]
        if not filled:
            raise self._empty(sheet)
        headers = {cells: cells.header(expected, self.file) for cells in filled}
        best = max(headers, key=lambda cells: _fit(cells, headers[cells]))
        table = best.table(headers[best], expected, self.file)
        others = [c for c in filled if c is not best and len(c.rows) > headers[c].body]
        alike = [c.name for c in others if _are_alike(headers[c], headers[best], expected)]
        if alone and alike:
            raise InputError(
                f"the sheets {' and '.join(map(quote, [best.name, *alike]))} have the same "
                "headers; put their rows on one sheet, or hide those that are not to be read",
                Place(self.file),
            )
        if shown := listed([quote(cells.name) for cells in others]):
            note = Text(f"Sheets that were not read: {shown}", f"読み取っていないシート: {shown}")
            return replace(table, notes=(*table.notes, note))
        return table

    def _empty(self, sheet: str | None) -> InputError:
        message = "is empty; a table needs a header and a row for each item"
        if sheet is not None:
            message = f"the sheet {quote(sheet)} {message}"
        elif hidden := listed([quote(each.name) for each in self.sheets if not each.visible]):
            message = f"is empty but for hidden sheets ({hidden}); unhide or name one"
        return InputError(message, Place(self.file))

    def _cells(self, name: str) -> SheetCells:
        if name not in self._parsed:
            with self._refusing_damage():
                self._parsed[name] = SheetCells(name, self._book.grid(name))
        return self._parsed[name]

    @property
    def _book(self) -> Book:
        if not self._opened:  # kept, or each sheet would parse the shared strings again
            self._opened.append(self._open())
        return self._opened[0]

    def _open(self) -> Book:
        if not self.data.startswith(b"PK"):
            return XlsBook(self.data)
        archive = zipfile.ZipFile(io.BytesIO(self.data))
        if sum(member.file_size for member in archive.infolist()) > 2 * MAX_IN_MEMORY_BYTES:
            raise too_large(self.file, 2 * MAX_IN_MEMORY_BYTES)
        if "content.xml" in archive.NameToInfo:
            return OdsBook(archive)
        part = [*linked_parts(archive, "", "officeDocument"), "xl/workbook.xml"][0]
        return (XlsbBook if part.endswith(".bin") else XlsxBook)(archive, part)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except TooManyCells:
            raise InputError(
                f"the filled rows and columns of a sheet span more than the limit of {MAX_CELLS:,} "
                "cells; delete stray cells, or save it as CSV",
                Place(self.file),
            ) from None
        except _DAMAGE:
            raise InputError(
                "is not a workbook that can be read; save it again as xlsx, without a password",
                Place(self.file),
            ) from None


@lru_cache(maxsize=1)
def _kept(digest: bytes) -> tuple[dict[str, SheetCells], list[Book]]:
    """The last workbook's sheets are kept, because callers look at the headers before they read."""
    return {}, []


def _fit(cells: SheetCells, header: Header) -> tuple[int, bool, bool]:
    return header.known, len(cells.columns) > 1, len(cells.rows) > header.body


def _are_alike(one: Header, other: Header, expected: Collection[str]) -> bool:
    """Whether two sheets share most of their headers, or all the expected ones."""
    first, second = ({header_key(split_unit(n)[0]) for n in h.names} for h in (one, other))
    wanted = second & {header_key(name) for name in expected}
    if len(wanted) > 1 and wanted <= first:
        return True
    return len(first & second) > max(len(first), len(second)) / 2
