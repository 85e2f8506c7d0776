"""Excel's binary xlsb, by the record numbers of Microsoft's specification [MS-XLSB]."""

from collections.abc import Iterator
from functools import cached_property
from struct import pack, unpack, unpack_from
from zipfile import ZipFile

from spansage.io.tables.header import Merge
from spansage.io.tables.raw import Sheet
from spansage.io.tables.sheets.formats import NumberFormatter, format_code, number_formatter, plain
from spansage.io.tables.sheets.grid import ERROR_VALUES, SheetGrid
from spansage.io.tables.sheets.xlsx import add_text_boxes, linked_parts, links_of

_ROW, _SHORT_NUMBER, _SHARED_TEXT, _STRING, _FORMAT, _STYLE = 0, 2, 7, 19, 44, 47
_COLUMNS, _RICH_TEXT, _SETTINGS, _SHEET, _MERGE = 60, 62, 153, 156, 176
_CELL_STYLES, _COMMENT, _COMMENT_TEXT = 617, 635, 637
_ERRORS, _BOOLEANS, _NUMBERS, _TEXTS = (3, 11), (4, 10), (5, 9), (6, 8)  # a value, or a formula
_NEXT_CELLS = range(12, 19)  # as 1 to 7, for the next column and without its number


class XlsbBook:
    """A workbook in the xlsb format."""

    def __init__(self, archive: ZipFile, part: str) -> None:
        self.archive, self.part, self.from_1904 = archive, part, False
        self.sheets: list[Sheet] = []
        self.parts: dict[str, str] = {}
        links = links_of(archive, part)
        for kind, data in _records(archive.read(part)):
            if kind == _SETTINGS:
                self.from_1904 = bool(data[0] & 1)
            elif kind == _SHEET and (link := links[key := _text(data, 8)]).kind == "worksheet":
                name = _text(data, 12 + 2 * len(key))
                self.sheets.append(Sheet(name, data[0] == 0))
                self.parts[name] = link.part

    def _linked(self, part: str, kind: str) -> Iterator[tuple[int, bytes]]:
        for linked in linked_parts(self.archive, part, kind):
            yield from _records(self.archive.read(linked))

    @cached_property
    def _strings(self) -> list[str]:
        records = self._linked(self.part, "sharedStrings")
        return [_text(data, 1) for kind, data in records if kind == _STRING]

    @cached_property
    def _formatters(self) -> dict[int, NumberFormatter]:
        custom: dict[int, str] = {}
        numbers: list[int] = []
        for kind, data in self._linked(self.part, "styles"):
            if kind == _FORMAT:
                custom[unpack_from("<H", data)[0]] = _text(data, 2)
            elif kind == _CELL_STYLES:
                numbers.clear()  # those before are the named styles
            elif kind == _STYLE:
                numbers.append(unpack_from("<H", data, 2)[0])
        return dict(
            enumerate(number_formatter(format_code(n, custom), self.from_1904) for n in numbers)
        )

    def grid(self, name: str) -> SheetGrid:
        """Return the cells of a sheet."""
        grid, part, row, column = SheetGrid(), self.parts[name], 0, -1
        for kind, data in _records(self.archive.read(part)):
            if kind == _ROW:
                row, column = unpack_from("<i", data)[0], -1
                if data[11] & 0x10:
                    grid.hidden_rows.append(range(row, row + 1))
            elif kind in _NEXT_CELLS:
                column += 1
                self._add_cell(grid, row, column, kind - 11, data)
            elif kind < _NEXT_CELLS.start or kind == _RICH_TEXT:
                column = unpack_from("<i", data)[0]
                self._add_cell(grid, row, column, kind, data[4:])
            elif kind == _MERGE:
                top, bottom, left, right = unpack_from("<4i", data)
                grid.merges.append(Merge(top, bottom + 1, left, right + 1))
            elif kind == _COLUMNS and data[16] & 1:
                first, last = unpack_from("<2i", data)
                grid.hidden_columns.append(range(first, last + 1))
        for kind, data in self._linked(part, "comments"):
            if kind == _COMMENT:
                row, _, column = unpack_from("<3i", data, 4)
            elif kind == _COMMENT_TEXT:
                grid.add_comment(row, column, _text(data, 1))
        add_text_boxes(grid, self.archive, part)
        return grid

    def _add_cell(self, grid: SheetGrid, row: int, column: int, kind: int, data: bytes) -> None:
        if kind == _SHORT_NUMBER or kind in _NUMBERS:
            number = unpack_from("<d", data, 4)[0] if kind in _NUMBERS else _short_number(data)
            grid.add(
                row, column, self._formatters.get(int.from_bytes(data[:3], "little"), plain)(number)
            )
        elif kind == _SHARED_TEXT:
            grid.add(row, column, self._strings[unpack_from("<I", data, 4)[0]])
        elif kind in _TEXTS or kind == _RICH_TEXT:
            grid.add(row, column, _text(data, 4 if kind in _TEXTS else 5))
        elif kind in _BOOLEANS:
            grid.add(row, column, "true" if data[4] else "false")
        elif kind in _ERRORS:
            grid.add_error(row, column, ERROR_VALUES.get(data[4], ""))


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _seven_bit_number(data, at)
        size, at = _seven_bit_number(data, at)
        if at + size > len(data):
            raise ValueError  # the record is cut short; Workbook words the error
        yield kind, data[at : at + size]
        at += size


def _seven_bit_number(data: bytes, at: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        number, at = number | (data[at] & 0x7F) << shift, at + 1
        if data[at - 1] < 0x80:
            break
    return number, at


def _text(data: bytes, at: int) -> str:
    return data[at + 4 : at + 4 + 2 * unpack_from("<I", data, at)[0]].decode("utf-16-le", "replace")


def _short_number(data: bytes) -> float:
    """An RkNumber: 30 bits of an integer or of a float, which may be in hundredths."""
    bits = unpack_from("<i", data, 4)[0]
    number = bits >> 2 if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
    return float(number / 100 if bits & 1 else number)
