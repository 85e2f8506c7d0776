"""Reading a register's columns, each distinct cell once, and keeping the cause of each fault."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import polars as pl

from spansage.engine.errors import error_text, quote
from spansage.engine.reading.numbers import parse_range
from spansage.engine.text import Text
from spansage.io.formats.registers import values
from spansage.io.tables.raw import RawTable, in_column, split_unit

DITTO = ("〃", "同上", "々", "ditto", "′′", '"')
_NEGATIVE = Text("{text} is not a size", "{text} は寸法として読めません")


class CellReader:
    """Reads the cells of a table. A wrong cell gives null, and an entry in `errors`."""

    def __init__(self, table: RawTable) -> None:
        self.table = table
        self.errors: dict[int, list[Text]] = defaultdict(list)  # by position
        self.warnings: dict[int, list[Text]] = defaultdict(list)

    def nulls(self, kind: Any = pl.String) -> pl.Series:
        """Return a column in which nothing is known."""
        return pl.repeat(None, len(self.table), dtype=kind, eager=True)

    def texts(self, column: str) -> pl.Series:
        """Return a column's cells, without those that only say "unknown"."""
        cells = self.table.frame[column]
        if (is_ditto := cells.is_in(DITTO).fill_null(False)).any():
            above = cells.fill_null("").set(is_ditto, None).forward_fill().fill_null(cells)
            cells = above.zip_with(is_ditto, cells)
        return cells.set(cells.str.to_lowercase().is_in(values.SILENT).fill_null(False), None)

    def parsed(self, cells: pl.Series, parse: Callable[[str], Any]) -> dict[str, Any]:
        """Return the value of each distinct cell that has one."""
        found, causes = {}, {}
        for text in cells.drop_nulls().unique():
            try:
                found[text] = parse(text)
            except ValueError as error:
                causes[text] = in_column(cells.name, error_text(error))
        for position in cells.is_in(list(causes)).arg_true() if causes else ():
            self.errors[position].append(causes[cells[position]])
        return {text: value for text, value in found.items() if value is not None}

    def read(self, cells: pl.Series, parse: Callable[[str], Any], kind: Any) -> pl.Series:
        """Return the values of these cells."""
        if not (found := self.parsed(cells, parse)):
            return self.nulls(kind)
        return cells.replace_strict(found, default=None, return_dtype=kind)

    def first(self, columns: Iterable[pl.Series], kind: Any = pl.String) -> pl.Series:
        """Return the first known value of each row."""
        known = self.nulls(kind)
        for column in columns:
            known = known.fill_null(column)
        return known

    def sizes(self, column: str, unit: str | None) -> pl.Series:
        """Return a column of sizes in `unit`. A range gives its upper end, and 0 is unknown."""
        stated = split_unit(column)[1] if unit else None
        is_unit = stated and re.fullmatch(r"(?:[ckm]?m|ft)\^?2?", stated.lower())

        def size(text: str) -> float | None:
            bare = stated.lower() if stated and is_unit else None
            number = parse_range(self.table.with_point(text), unit, bare_unit=bare)[1]
            if number < 0:
                raise ValueError(_NEGATIVE.format(text=quote(text)))
            return round(number, 6) or None

        return self.read(self.texts(column), size, pl.Float64)

    def years(self, column: str, era_column: str | None = None) -> pl.Series:
        """Return a column's texts, with the era that its header or another column gives."""
        cells = self.texts(column)
        stated = re.search(values.ERA, split_unit(column)[1] or "")
        if not (era_column or stated):
            return cells
        era = self.table.frame[era_column] if era_column else stated[0] if stated else ""
        is_bare = cells.str.contains(r"^(?:\d\d?|元)(?:\D|$)").fill_null(False)
        return (era + cells).fill_null(cells).zip_with(is_bare, cells).alias(column)
