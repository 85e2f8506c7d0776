"""A column's cells as the values of a fact, by the same rules as a case file."""

import numpy as np
import polars as pl

from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.inference.findings import Interval
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer, named, parse_answer
from spansage.engine.reading.units import conversion_factor
from spansage.engine.text import Text
from spansage.io.formats.layout import FactColumn
from spansage.io.tables.raw import RawTable, in_column, without_day

_UNKNOWN = Answer(np.nan, np.nan)
_SEXAGESIMAL = r"^(\d{1,3})[°度]\s*(\d{1,2})['′分]\s*([\d.]+)"
_NO_UNIT = Text(
    "{fact} takes no unit, but the column is in {unit}",
    "{fact}は単位のない項目ですが、列の単位が {unit} になっています",
)


def check_unit(feed: FactColumn, fact: Fact, file: str) -> None:
    """Raise InputError if a column's unit cannot be converted to that of its fact."""
    try:
        if feed.unit and not fact.unit:
            raise ValueError(_NO_UNIT.format(fact=named(feed.fact, fact.label), unit=feed.unit))
        if feed.unit and fact.unit:
            conversion_factor(feed.unit, fact.unit)
    except ValueError as error:
        raise InputError(in_column(feed.column, error_text(error)), Place(file)) from None


def read_cells(table: RawTable, feed: FactColumn, fact: Fact) -> tuple[Interval, dict[int, Text]]:
    """Return the fact's value in every row, and the cause for each cell that is wrong."""
    cells = table.frame[feed.column]
    numbers = np.nan if table.decimal_mark == "," else _plain_numbers(cells, feed, fact)
    low = np.full(len(cells), numbers)
    others = np.flatnonzero(np.isnan(low))
    distinct, codes = distinct_cells(cells if len(others) == len(cells) else cells.gather(others))
    ends = np.full((2, len(distinct) + 1), np.nan)  # the last stands for an empty cell
    causes = {}
    for code, text in enumerate(distinct):
        try:
            ends[:, code] = read_cell(table, text, feed, fact) or _UNKNOWN
        except ValueError as error:
            causes[code] = error_text(error)
    high = low.copy() if (ends[0] < ends[1]).any() else low
    low[others] = ends[0].take(codes)
    if high is not low:
        high[others] = ends[1].take(codes)
    wrong = np.flatnonzero(np.isin(codes, list(causes))).tolist() if causes else []
    unreadable = {p: cause for (p, c), cause in table.cell_errors.items() if c == feed.column}
    return Interval(low, high), {int(others[n]): causes[codes[n]] for n in wrong} | unreadable


def distinct_cells(cells: pl.Series) -> tuple[list[str], np.ndarray]:
    """Return the distinct texts, and each cell's position among them; -1 if it is empty."""
    joined = cells.str.join("").item().encode()
    if len(joined) == cells.count() and cells.str.len_bytes().max() == 1:
        return _distinct_characters(np.frombuffer(joined, np.uint8), cells)
    distinct = cells.unique().drop_nulls()
    codes = cells.cast(pl.Enum(distinct)).to_physical().cast(pl.Int64)
    return distinct.to_list(), (codes.fill_null(-1) if codes.has_nulls() else codes).to_numpy()


def _distinct_characters(filled: np.ndarray, cells: pl.Series) -> tuple[list[str], np.ndarray]:
    """`distinct_cells` for codes of one ASCII character, as most NBI items are. It is quicker."""
    is_used = np.bincount(filled) > 0
    codes = np.full(len(cells), -1)
    rows = cells.is_not_null().to_numpy() if cells.has_nulls() else slice(None)
    codes[rows] = (np.cumsum(is_used) - 1).take(filled)
    return [chr(code) for code in np.flatnonzero(is_used)], codes


def _plain_numbers(texts: pl.Series, feed: FactColumn, fact: Fact) -> np.ndarray | float:
    """Convert bare numbers within the range quickly. Any other text gives NaN."""
    if feed.translate or fact.range is None or fact.type or feed.unit not in (None, fact.unit):
        return np.nan
    numbers = texts.cast(pl.Float64, strict=False).to_numpy()
    return np.where((numbers >= fact.range[0]) & (numbers <= fact.range[1]), numbers, np.nan)


def read_cell(table: RawTable, text: str, feed: FactColumn, fact: Fact) -> Answer | None:
    """Return the value in one cell, or None if it is unknown. Raises ValueError."""
    written = feed.translate(text) if feed.translate else text
    if written is None or fact.options:
        return parse_answer(fact, written)
    if fact.type == "year":
        return parse_answer(fact, without_day(written))
    return parse_answer(fact, table.with_point(written), feed.unit)


def read_positions(
    latitudes: pl.Series, longitudes: pl.Series, *, packed: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Return latitudes and longitudes in degrees. A position that is wrong is left empty."""
    north, east = (_degrees(texts, packed) for texts in (latitudes, longitudes))
    if packed:
        # West is not signed. Guam and the Marianas are the only territories east of Greenwich.
        east = np.where((north < 21) & (east > 140) & (east < 147), east, -np.abs(east))
    is_real = (np.abs(north) <= 90) & (np.abs(east) <= 180)
    # 0, 0 stands for no position. No NBI bridge is near the equator, so there either zero does.
    is_real &= (np.abs(north) > 1) & (east != 0) if packed else (north != 0) | (east != 0)
    return np.where(is_real, north.round(6), np.nan), np.where(is_real, east.round(6), np.nan)


def _degrees(texts: pl.Series, packed: bool) -> np.ndarray:
    numbers = texts.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    values = numbers.to_numpy()
    if packed:
        size = np.abs(np.where(np.isfinite(values), values, np.nan))
        return size // 1e6 + size % 1e6 // 1e4 / 60 + size % 1e4 / 360_000
    parts = [texts.str.extract(_SEXAGESIMAL, n).cast(pl.Float64, strict=False) for n in (1, 2, 3)]
    signs = np.where(texts.str.contains("[SWsw]$").fill_null(False).to_numpy(), -1, 1)
    sexagesimal = signs * (parts[0] + parts[1] / 60 + parts[2] / 3600).to_numpy()
    return np.where(np.isnan(values), sexagesimal, values)
