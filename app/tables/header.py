"""Finding the header below any titles and notes."""

import re
from collections.abc import Collection, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from spansage.engine.errors import InputError, Place
from spansage.engine.reading.numbers import normalise
from spansage.tables.raw import distinct_headers, header_key, split_unit

OPENING_ROWS = 200
MOST_COLUMNS = 16_384  # as in Excel
NUMBER = re.compile(r"\s*[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?\s*")
_UNIT = re.compile(
    r"[(\[].{1,12}[)\]]|(mm|cm|m|km|in|ft|kg|t|tf|N|kN|MPa|GPa|s|sec|Hz|g|[Gg]al|%|deg|years?|年|本|台)"
    r"([/·*^]\S{1,8}|[23])?"
)

Cells = Sequence[str | None]


class Header(NamedTuple):
    names: list[str]
    body: int  # the position of the first row below it
    known: int  # how many of its names were expected


def find_header(opening: Sequence[Cells], expected: Collection[str], file: str) -> Header:
    """The row with most of the `expected` names, or else the first that spans the table."""
    filled = [[cell for cell in row if cell and cell.strip()] for row in opening]
    if not any(filled):
        raise InputError("is empty; a table needs a header and a row for each item", Place(file))
    if max(map(len, opening)) > MOST_COLUMNS:
        raise InputError(f"has more than the limit of {MOST_COLUMNS:,} columns", Place(file))
    keys = {header_key(name) for name in expected}
    known = [_count_known(row, keys) for row in filled[:30]]
    position = _first_full_row(filled)
    if max(known) > (known[position] if position < len(known) else 0):
        position = known.index(max(known))
    elif all(NUMBER.fullmatch(cell) for cell in filled[position]):
        return Header(distinct_headers([None] * len(opening[position])), position, 0)
    names, body = opening[position], position + 1
    if body + 1 < len(opening) and _are_units(filled[body]):
        names, body = list(map(_with_unit, names, chain(opening[body], repeat(None)))), body + 1
    return Header(distinct_headers(names), body, max(known))


def _are_units(row: Sequence[str]) -> bool:
    cells = [cell for cell in map(normalise, row) if cell != "-"]
    return bool(cells) and all(map(_UNIT.fullmatch, cells))


def _with_unit(name: str | None, cell: str | None) -> str | None:
    unit = normalise(cell or "").strip("()[]-")
    return f"{name} ({unit})" if name and unit and split_unit(name)[1] != unit else name


def _count_known(row: Sequence[str], keys: Collection[str]) -> int:
    if not keys:
        return 0
    return sum(header_key(c) in keys or header_key(split_unit(c)[0]) in keys for c in set(row))


def _first_full_row(filled: Sequence[Sequence[str]]) -> int:
    widest = max(map(len, filled))
    full = [position for position, row in enumerate(filled) if len(row) > widest / 2]
    if widest == 1:  # a title is as wide as the table, so the header is the text above the numbers
        numeric = [n for n, position in enumerate(full) if NUMBER.fullmatch(filled[position][0])]
        return full[max(numeric[0] - 1, 0)] if len(numeric) > len(full) / 2 else full[0]
    return full[0]
