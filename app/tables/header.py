"""Finding the header below any titles and notes."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from spansage.engine.errors import InputError, Place
from spansage.tables.raw import distinct_headers, header_key, split_unit

OPENING_ROWS = 200
MOST_COLUMNS = 16_384  # as in Excel
NUMBER = re.compile(r"\s*[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?\s*")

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
    return Header(distinct_headers(opening[position]), position + 1, max(known))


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
