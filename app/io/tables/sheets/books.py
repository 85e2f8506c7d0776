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

from spansage.engine.errors import Fault, InputError, Place, quote, suggest
from spansage.engine.text import Text
from spansage.io.tables.header import EMPTY_CODE, IS_EMPTY, Header, listed
from spansage.io.tables.raw import RawTable, Sheet, header_key, quote_all, split_unit
from spansage.io.tables.sheets.grid import MAX_CELLS, Book, TooManyCells
from spansage.io.tables.sheets.ods import OdsBook
from spansage.io.tables.sheets.table import SheetCells
from spansage.io.tables.sheets.xls import XlsBook
from spansage.io.tables.sheets.xlsb import XlsbBook
from spansage.io.tables.sheets.xlsx import XlsxBook, linked_parts
from spansage.io.tables.sources import MAX_IN_MEMORY_BYTES, check_size

_DAMAGE = (ParseError, LookupError, ValueError, TypeError, OverflowError, struct.error)
_SAME_HEADERS = Text(
    "the sheets {names} have the same headers; put their rows on one sheet, or hide those that "
    "are not to be read",
    "シート {names} の見出しが同じです。行を1つのシートにまとめるか、"
    "読み取らないシートを非表示にしてください",
)
_ONLY_HIDDEN = Text(
    "is empty but for hidden sheets ({names}); unhide or name one",
    "非表示のシート（{names}）以外は空です。再表示するか、シート名を指定してください",
)
_TOO_MANY_CELLS = Text(
    f"the filled rows and columns of a sheet span more than the limit of {MAX_CELLS:,} cells; "
    "delete stray cells, or save it as CSV",
    f"シートの使用範囲が上限の{MAX_CELLS:,}セルを超えています。"
    "不要なセルを削除するか、CSVで保存してください",
)
_UNREADABLE = Text(
    "is not a workbook that can be read; save it again as xlsx, without a password",
    "読み込めないブックです。パスワードを付けずに xlsx で保存し直してください",
)


class Workbook:
    """A workbook's sheets, each parsed when it is first wanted."""

    def __init__(self, data: bytes, file: str) -> None:
        self.data, self.file = data, file
        self._parsed, self._opened = _cache_for(hashlib.sha256(data).digest())

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The sheets, in order."""
        with self._refusing_damage():
            return self._book.sheets

    def read(self, expected: Collection[str], sheet: str | None, *, alone: bool) -> RawTable:
        """Read the named sheet, or else the visible one with most expected headers, or the first.

        With `alone`, it is an error if a sheet that is left out holds more of the same table.
        """
        names = [each.name for each in self.sheets]
        if sheet is not None and sheet not in names:
            message = Text(
                f"there is no sheet {quote(sheet)}", f"シート {quote(sheet)} がありません"
            )
            raise InputError(message + suggest(sheet, names), Place(self.file))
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
            same = _SAME_HEADERS.format(names=quote_all([best.name, *alike]))
            raise InputError(same, Place(self.file))
        if shown := listed([quote(cells.name) for cells in others]):
            note = Text(f"Sheets that were not read: {shown}", f"読み取っていないシート: {shown}")
            return replace(table, notes=(*table.notes, note))
        return table

    def _empty(self, sheet: str | None) -> InputError:
        message = IS_EMPTY
        if sheet is not None:
            message = Text(f"the sheet {quote(sheet)} ", f"シート {quote(sheet)} の") + message
        elif hidden := listed([quote(each.name) for each in self.sheets if not each.visible]):
            message = _ONLY_HIDDEN.format(names=hidden)
        return InputError([Fault(message, Place(self.file), EMPTY_CODE)])

    def _cells(self, name: str) -> SheetCells:
        if name not in self._parsed:
            with self._refusing_damage():
                self._parsed[name] = SheetCells(name, self._book.grid(name))
        return self._parsed[name]

    @property
    def _book(self) -> Book:
        if not self._opened:  # cached, or each sheet would parse the shared strings again
            self._opened.append(self._open())
        return self._opened[0]

    def _open(self) -> Book:
        if not self.data.startswith(b"PK"):
            return XlsBook(self.data)
        archive = zipfile.ZipFile(io.BytesIO(self.data))
        check_size(sum(m.file_size for m in archive.infolist()), 2 * MAX_IN_MEMORY_BYTES, self.file)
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
            raise InputError(_TOO_MANY_CELLS, Place(self.file)) from None
        except _DAMAGE:
            raise InputError(_UNREADABLE, Place(self.file)) from None


@lru_cache(maxsize=1)
def _cache_for(digest: bytes) -> tuple[dict[str, SheetCells], list[Book]]:
    """Return the cache of the last workbook, since callers look at headers before they read."""
    return {}, []


def _fit(cells: SheetCells, header: Header) -> tuple[int, bool, bool]:
    return header.known, len(cells.columns) > 1, len(cells.rows) > header.body


def _are_alike(one: Header, other: Header, expected: Collection[str]) -> bool:
    """Return whether two sheets share most of their headers, or all the expected ones."""
    first, second = ({header_key(split_unit(n)[0]) for n in h.names} for h in (one, other))
    wanted = second & {header_key(name) for name in expected}
    if len(wanted) > 1 and wanted <= first:
        return True
    return len(first & second) > max(len(first), len(second)) / 2
