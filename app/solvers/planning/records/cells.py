"""Columns of inspection records as states, dates and intervals."""

import re
from collections.abc import Callable, Collection

import numpy as np
import polars as pl

from spansage.engine.errors import MAX_FAULTS_SHOWN, InputError, error_text, quote, raise_faults
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.text import Text
from spansage.io.formats import nbi
from spansage.io.tables.reader import RawTable
from spansage.solvers.planning.records.states import StateScale, label_key

_NBI_MONTH = re.compile(r"(0?[1-9]|1[0-2])(?=/|\d\d(?:\.0)?$)")
_NBI_YEARS = (1968, 2067)  # what two digits can stand for


def parsed(table: RawTable, column: str, parse: Callable[[str], float | None]) -> pl.Series:
    """Parse a column into numbers, each distinct text only once. Blanks stay null."""
    cells, values, causes = table.frame[column], {}, {}
    for text in cells.drop_nulls().unique(maintain_order=True):
        try:
            values[text] = parse(text)
        except ValueError as error:
            causes[text] = error_text(error)
            if len(causes) == MAX_FAULTS_SHOWN:
                break
    raise_faults(
        table.fault(cells.index_of(text) or 0, column, cause) for text, cause in causes.items()
    )
    return cells.replace_strict(values, default=None, return_dtype=pl.Float64)


def states(table: RawTable, column: str, scale: StateScale, unrated: Collection[str]) -> pl.Series:
    """Parse a column into state numbers. An unrated cell becomes null."""
    skipped = {*map(label_key, unrated), *UNKNOWN_WORDS}

    def parse(label: str) -> float | None:
        try:
            return float(scale.number(label))
        except InputError as error:
            if label_key(label) in skipped:
                return None
            remedy = Text(
                "; add it to `states` or `unrated`", "（states または unrated に追加してください）"
            )
            raise ValueError(error_text(error) + remedy) from None

    return parsed(table, column, parse).cast(pl.Int64)


def is_among(table: RawTable, column: str, labels: Collection[str]) -> pl.Series:
    """Return whether each cell of a column is one of the labels."""
    keys = set(map(label_key, labels))
    return parsed(table, column, lambda text: float(label_key(text) in keys)).fill_null(0) > 0


def nbi_date_in_years(text: str) -> float | None:
    """Parse NBI item 90 (MMYY, or a date with its month first). Return None if unreadable."""
    translate = nbi.ITEMS["inspection_year"].translate
    try:
        year = translate(text) if translate else None
    except ValueError:
        return None
    if year is None or not _NBI_YEARS[0] <= int(year) <= _NBI_YEARS[1]:
        return None
    month = _NBI_MONTH.match(text)
    return int(year) + ((int(month[1]) - 0.5) / 12 if month else 0.5)


def refuse(table: RawTable, column: str, wrong: np.ndarray, cause: Text) -> None:
    """Raise InputError for the cells of a column where `wrong` is true, if any."""
    raise_faults(
        table.fault(position, column, Text(f"{quote(table.frame[column][position])} ") + cause)
        for position in np.flatnonzero(wrong)[:MAX_FAULTS_SHOWN].tolist()
    )
