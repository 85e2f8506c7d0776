"""A sheet's grid as a table, with an account of every cell that is not in it."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
import polars as pl
from xlsxwriter.utility import xl_col_to_name

from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.io.tables.header import (
    OPENING_ROWS,
    Header,
    Merge,
    find_header,
    listed,
    title_notes,
    unit_doubt,
)
from spansage.io.tables.raw import RawTable, distinct_headers, header_key
from spansage.io.tables.sheets.grid import MAX_CELLS, SheetGrid, TooManyCells, address, error_cause

_EMPTY = -1


class SheetCells:
    """A sheet without its empty rows and columns, so that a distant cell costs no memory."""

    def __init__(self, name: str, grid: SheetGrid) -> None:
        self.name, self.grid = name, grid
        rows, columns, self.texts = grid.cells()
        self.rows, self.columns = np.unique(rows), np.unique(columns)
        if len(self.rows) * len(self.columns) > MAX_CELLS:
            raise TooManyCells
        # Each place holds the number of its text, which a merged range repeats.
        self.cells = np.full((len(self.rows), len(self.columns)), _EMPTY, np.int32)
        places = self.rows.searchsorted(rows), self.columns.searchsorted(columns)
        self.cells[places] = np.arange(len(rows))
        self.merges = list(self._compacted(grid.merges))
        for top, bottom, left, _ in self.merges:
            _fill(self.cells[top:bottom, left], self.cells[top, left])
        self.opening = [self._texts(row).to_list() for row in self.cells[:OPENING_ROWS]]
        is_alone = (self.cells != _EMPTY).sum(axis=1) == 1
        for top, bottom, left, right in self.merges:
            if left or not is_alone[top:bottom].all():  # or it is a heading or a footnote
                _fill(self.cells[top:bottom, left:right], self.cells[top, left])

    def _compacted(self, merges: list[Merge]) -> Iterator[Merge]:
        for merge in merges:
            top, bottom = self.rows.searchsorted(merge[:2]).tolist()
            left, right = self.columns.searchsorted(merge[2:]).tolist()
            if top < bottom and left < right and self.cells[top, left] != _EMPTY:
                yield Merge(top, bottom, left, right)

    def _texts(self, numbers: np.ndarray) -> pl.Series:
        return self.texts.gather(pl.Series(numbers).replace(_EMPTY, None))

    def header(self, expected: Collection[str], file: str) -> Header:
        """Find the sheet's header."""
        merges = [merge for merge in self.merges if merge.top < OPENING_ROWS]
        return find_header(self.opening, expected, file, merges)

    def table(self, header: Header, expected: Collection[str], file: str) -> RawTable:
        """Return the rows below the header."""
        names = self._names(header)
        inside = list(names)
        is_row = (self.cells[:, inside] != _EMPTY).any(axis=1)
        is_row[: header.body] = False
        cells, rows = self.cells[is_row][:, inside], self.rows[is_row]
        headers = list(names.values())
        frame = pl.DataFrame({n: self._texts(cells[:, c]) for c, n in enumerate(headers)})
        errors = {
            (position, headers[column]): error_cause(self.texts[int(cells[position, column])])
            for position, column in np.argwhere(np.isin(cells, self.grid.errors)).tolist()
        }
        table = RawTable(file, frame, rows.astype(int) + 1, sheet=self.name, cell_errors=errors)
        keys = {header_key(name) for name in expected}
        last = max((c for c, cell in enumerate(header.cells) if cell), default=inside[-1])
        beyond = [c for c in range(last + 1, len(self.columns)) if c not in names]
        beyond += [c for c in names if c > last and header_key(names[c]) not in keys]
        unread, notes = self._unread_cells(header, rows, sorted(beyond))
        if doubt := unit_doubt(self.opening, header):
            unread = dict.fromkeys(range(len(rows)), doubt) | unread
        notes = (*title_notes(self.opening, header), *notes, *self._hidden(rows, inside))
        return replace(table, unread=unread, notes=notes)

    def _names(self, header: Header) -> dict[int, str]:
        """The table's columns: up to the last header, and on to the first empty column."""
        body = self.cells[header.body :]
        is_used = (body != _EMPTY).any(axis=0)
        headed = [column for column, cell in enumerate(header.cells) if cell]
        last = headed[-1] if headed else len(self.columns) - 1
        while last + 1 < len(self.columns) and self.columns[last + 1] == self.columns[last] + 1:
            last += 1
        names = {}
        for column, cell in enumerate(header.cells[: last + 1]):
            is_repeat = cell and column and cell == header.cells[column - 1]
            if is_repeat and ((body[:, column] == body[:, column - 1]) | ~is_used[column]).all():
                continue  # the second half of a column that is merged all the way down
            if cell or is_used[column]:
                names[column] = cell or f"column {self.columns[column] - self.columns[0] + 1}"
        return dict(zip(names, distinct_headers(names.values()), strict=True))

    def _unread_cells(
        self, header: Header, rows: np.ndarray, beyond: list[int]
    ) -> tuple[dict[int, Text], tuple[Text, ...]]:
        """Comments and cells beyond the header: by position in a row of the table, or as notes."""
        body = self.cells[header.body :, beyond]
        places = np.argwhere(body != _EMPTY)
        at_rows = self.rows[places[:, 0] + header.body].tolist()
        at_columns = self.columns[beyond][places[:, 1]].tolist()
        texts = self._texts(body[body != _EMPTY])
        strays = dict(zip(zip(at_rows, at_columns, strict=True), texts, strict=True))
        positions = {row: n for n, row in enumerate(rows.tolist())}
        heights = {(m.top, m.left): m.bottom - m.top for m in self.grid.merges}
        unread: dict[int, Text] = {}
        notes = []
        for found, en, ja in (
            (strays, "Text outside the table's columns", "表の列の外にある記載"),
            (self.grid.comments, "A comment or text box", "コメント・テキストボックス"),
        ):
            by_position: dict[int | None, list[str]] = defaultdict(list)
            for (row, column), text in found.items():
                height = heights.get((row, column), 1) if found is not strays else 1
                below = {positions.get(row + step) for step in range(height)} - {None}
                for position in below or {None}:
                    by_position[position].append(f"{address(row, column)} {quote(text)}")
            for position, items in by_position.items():
                note = Text(
                    f"{en} was not read: {listed(items)}",
                    f"{ja}は読み取っていません: {listed(items)}",
                )
                if position is None:
                    notes.append(note)
                elif earlier := unread.get(position):
                    unread[position] = Text(f"{earlier.en}. {note.en}", f"{earlier.ja}。{note.ja}")
                else:
                    unread[position] = note
        return unread, tuple(notes)

    def _hidden(self, rows: np.ndarray, inside: list[int]) -> Iterator[Text]:
        if shown := listed([str(row + 1) for row in _among(rows, self.grid.hidden_rows)]):
            yield Text(
                f"Hidden rows were read too: {shown}", f"非表示の行も読み取りました: {shown}"
            )
        columns = _among(self.columns[inside], self.grid.hidden_columns)
        if shown := listed([xl_col_to_name(column) for column in columns]):
            yield Text(
                f"Hidden columns were read too: {shown}", f"非表示の列も読み取りました: {shown}"
            )


def _fill(cells: np.ndarray, number: int) -> None:
    cells[cells == _EMPTY] = number


def _among(numbers: np.ndarray, ranges: list[range]) -> list[int]:
    """Those of the sorted `numbers` that are in any of the ranges."""
    ends = numbers.searchsorted([(each.start, each.stop) for each in ranges]).tolist()
    return sorted({number for start, stop in ends for number in numbers[start:stop].tolist()})
