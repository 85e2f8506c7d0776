"""What one sheet holds, whatever its format. Only filled cells are kept."""

from array import array
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
import polars as pl
from xlsxwriter.utility import xl_rowcol_to_cell

from spansage.engine.text import Text
from spansage.io.tables.header import Merge
from spansage.io.tables.raw import Sheet

MAX_CELLS = 50_000_000
NO_VALUE = "#NO VALUE!"
ERROR_VALUES = {
    **{0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!"},
    **{29: "#NAME?", 36: "#NUM!", 42: "#N/A"},
}
_BATCH = 200_000


class TooManyCells(Exception):
    """A sheet has more than MAX_CELLS."""


@dataclass
class SheetGrid:
    """The filled cells of a sheet. Rows and columns count from 0."""

    merges: list[Merge] = field(default_factory=list)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    errors: list[int] = field(default_factory=list)  # the cells that have no value, by number
    _places: "array[int]" = field(default_factory=lambda: array("i"))
    _texts: list[str] = field(default_factory=list)
    _batches: list[pl.Series] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self._places) // 2

    def add(self, row: int, column: int, text: str) -> None:
        """Keep a cell, unless it is blank."""
        if text and not text.isspace():
            self._places.append(row)
            self._places.append(column)
            self._texts.append(text)
            if len(self._texts) == _BATCH:  # Python's strings take several times the room
                self._batches.append(pl.Series(self._texts, dtype=pl.String))
                self._texts.clear()
                if len(self) > MAX_CELLS:
                    raise TooManyCells

    def add_error(self, row: int, column: int, value: str) -> None:
        """Keep a cell that holds an error value such as #REF!, or NO_VALUE."""
        self.errors.append(len(self))
        self.add(row, column, value.strip() or "#VALUE!")

    def add_comment(self, row: int, column: int, text: str) -> None:
        """Keep a comment or a text box."""
        if text := " ".join(f"{self.comments.get((row, column), '')} {text}".split()):
            self.comments[row, column] = text

    def cells(self) -> tuple[np.ndarray, np.ndarray, pl.Series]:
        """Return the row, the column and the text of each cell."""
        places = np.array(self._places, np.int32)
        texts = pl.concat([*self._batches, pl.Series(self._texts, dtype=pl.String)], rechunk=True)
        return places[::2], places[1::2], texts


class Book(Protocol):
    """A workbook in one of the formats."""

    sheets: list[Sheet]

    def grid(self, name: str) -> SheetGrid:
        """Return the cells of a sheet."""


def address(row: int, column: int) -> str:
    """Return a cell's name, such as B3."""
    return str(xl_rowcol_to_cell(int(row), int(column)))


def error_cause(value: str) -> Text:
    """Return why a cell that shows this error has no value."""
    if value == NO_VALUE:
        return Text(
            "the formula has no saved value; open the workbook in Excel and save it again",
            "数式の計算結果が保存されていません。Excel で開いて保存し直してください",
        )
    return Text(f"the cell holds the error {value}", f"セルがエラー値 {value} になっています")
