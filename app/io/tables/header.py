"""Finding the header below any titles and notes, and naming the columns from its rows."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from spansage.engine.errors import Fault, InputError, Place, quote
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.io.tables import units
from spansage.io.tables.raw import distinct_headers, header_key, split_unit

OPENING_ROWS = 200
MAX_COLUMNS = 16_384  # as in Excel
MAX_HEADER_ROWS = 4
NUMBER = re.compile(r"\s*[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?\s*")
_TITLE_UNIT = re.compile(
    r"(?i)(?:単位は?|\bunits?\b(?: are)?(?: in(?= \w))?|\bin(?= \w))[\s:=(]*([a-z]+|[ァ-ー]+)"
)
_DASHES = ("-", "―", "ー", "(-)", "[-]")
EMPTY_CODE = "empty"  # the `Fault.code` of a file or sheet that holds nothing
IS_EMPTY = Text(
    "is empty; a table needs a header and a row for each item",
    "内容が空です。表には見出しとデータの行が必要です",
)

Cells = Sequence[str | None]


class Merge(NamedTuple):
    """A merged range. It stops before `bottom` and `right`."""

    top: int
    bottom: int
    left: int
    right: int


class ExpectedHeaders(set[str]):
    """Expected names, and a test for those that are too many to list."""

    def __init__(self, names: Iterable[str], fits: Callable[[str], bool]) -> None:
        super().__init__(names)
        self.fits = fits


class Header(NamedTuple):
    """The header of a table, and the rows that it occupies."""

    cells: list[str | None]  # None where a column has no header
    top: int  # the position of its first row
    body: int  # the position of the first row below it
    known: int  # how many of its names were expected

    @property
    def names(self) -> list[str]:
        """A unique name for each column."""
        return distinct_headers(self.cells)


def find_header(
    opening: Sequence[Cells], expected: Collection[str], file: str, merges: Sequence[Merge] = ()
) -> Header:
    """Find the row with most of the `expected` names, or else the first that spans the table.

    Rows of groups above it, and of parts or units below it, belong to the header too.
    """
    filled = [[cell for cell in row if cell and cell.strip()] for row in opening]
    if not any(filled):
        raise InputError([Fault(IS_EMPTY, Place(file), EMPTY_CODE)])
    if max(map(len, opening)) > MAX_COLUMNS:
        raise InputError(
            Text(
                f"has more than the limit of {MAX_COLUMNS:,} columns",
                f"列数が上限の{MAX_COLUMNS:,}列を超えています",
            ),
            Place(file),
        )
    keys = {header_key(name) for name in expected}
    if isinstance(expected, ExpectedHeaders):
        keys = ExpectedHeaders(keys, expected.fits)
    known = [sum(_is_known(cell, keys) for cell in set(row)) for row in filled[:30]]
    position = _first_full_row(filled)
    if max(known) > (known[position] if position < len(known) else 0):
        position = known.index(max(known))
    elif all(NUMBER.fullmatch(cell) for cell in filled[position]):
        return Header([None] * len(opening[position]), position, position, 0)
    return _Opening(opening, keys, merges).header_around(position)


def title_notes(opening: Sequence[Cells], header: Header) -> tuple[Text, ...]:
    """Return a note that quotes any text above the header."""
    titles = dict.fromkeys(c.strip() for row in opening[: header.top] for c in row if c)
    if not (shown := listed([quote(title) for title in titles if title])):
        return ()
    lead = Text(
        "The text above the header was not read: ", "見出しより上の記載は読み取っていません: "
    )
    return (lead + Text(shown),)


def unit_doubt(opening: Sequence[Cells], header: Header) -> Text | None:
    """Return a warning for every row, if a title gives a length unit that no header repeats.

    Nothing tells which columns the title means. Millimetres and metres are what a bare width or
    span is taken to be in, so they raise no doubt.
    """
    titles = " ".join(normalise(cell) for row in opening[: header.top] for cell in row if cell)
    stated = {units.symbol(split_unit(name)[1] or "") for name in header.names}
    for unit in map(units.symbol, _TITLE_UNIT.findall(titles)):
        if unit in ("cm", "in", "ft") and unit not in stated:
            return Text(
                f"The unit {unit} above the header was not used; put it in each header that it "
                f"applies to, as in width ({unit})",
                f"見出しより上の単位 {unit} は使っていません。「幅 ({unit})」のように各見出しに"
                "書いてください",
            )
    return None


def listed(items: Sequence[str], limit: int = 8) -> str:
    """Join the first few items, and count the rest."""
    return ", ".join(items[:limit]) + (f" (+{len(items) - limit:,})" if len(items) > limit else "")


def _is_known(name: str, keys: Collection[str]) -> bool:
    stem = split_unit(name)[0]
    if keys and (header_key(name) in keys or header_key(stem) in keys):
        return True
    return isinstance(keys, ExpectedHeaders) and keys.fits(normalise(stem))


def _first_full_row(filled: Sequence[Sequence[str]]) -> int:
    widest = max(map(len, filled))
    full = [position for position, row in enumerate(filled) if len(row) > widest / 2]
    if widest == 1:  # a title is as wide as the table, so the header is the text above the numbers
        numeric = [n for n, position in enumerate(full) if NUMBER.fullmatch(filled[position][0])]
        return full[max(numeric[0] - 1, 0)] if len(numeric) > len(full) / 2 else full[0]
    return full[0]


class _Opening:
    """The first rows of a table, and the tests of which of them belong to its header."""

    def __init__(self, rows: Sequence[Cells], keys: set[str], merges: Sequence[Merge]) -> None:
        self.rows, self.keys, self.merges = rows, keys, merges
        self.width = max(map(len, rows))
        self._spread: dict[int, list[str]] = {}
        self.unit_rows: set[int] = set()

    def header_around(self, position: int) -> Header:
        top, body = position, position + 1
        while body - top < MAX_HEADER_ROWS:
            if body < len(self.rows) and self._continues_below(top, body):
                body += 1
            elif top and self._continues_above(top, body):
                top -= 1
            else:
                break
        names = self._names(top, body)
        width = len(self.rows[position])
        width = max([width, *(column + 1 for column, name in enumerate(names) if name)])
        return Header([name or None for name in names[:width]], top, body, self._count(names))

    def _row(self, position: int) -> list[str]:
        """A row at full width, with each merged cell repeated across its range."""
        if position not in self._spread:
            row = [" ".join(normalise(cell or "").split()) for cell in self.rows[position]]
            row += [""] * (self.width - len(row))
            for merge in self._groups(position):
                for column in range(merge.left, merge.right):
                    row[column] = row[column] or row[merge.left]
            self._spread[position] = row
        return self._spread[position]

    def _groups(self, position: int) -> list[Merge]:
        return [m for m in self.merges if m.top <= position < m.bottom and m.right - m.left > 1]

    def _is_tied(self, position: int) -> bool:
        """Return whether a merged cell joins this row to the one above."""
        return any(
            merge.top < position < merge.bottom <= merge.top + MAX_HEADER_ROWS
            for merge in self.merges
        )

    def _continues_below(self, top: int, body: int) -> bool:
        if body + 1 < len(self.rows) and self._holds_units(body):
            self.unit_rows.add(body)
            return True
        if self._is_tied(body):
            return True
        # A row of data must never be taken for a header, so it has to leave gaps as only one does.
        names, row = self._names(top, body), self._row(body)
        own = [c for c, cell in enumerate(row) if cell and cell != self._row(body - 1)[c]]
        grouped = {c for merge in self._groups(body - 1) for c in range(merge.left, merge.right)}
        first = next((column for column, name in enumerate(names) if name), 0)
        if not own or any(NUMBER.fullmatch(row[column]) for column in own):
            return False
        has_unit = any(row[c].startswith("(") and units.is_unit(row[c]) for c in own)
        if first not in own and (grouped.issuperset(own) or has_unit):
            return True
        taken = [c for c in own if _is_known(names[c], self.keys) and not units.may_be_unit(row[c])]
        if first not in own:  # a name with parts below the gap to its right is their group
            taken = [c for c in taken if c + 1 not in own or names[c + 1] not in ("", names[c])]
        gain = self._count(self._names(top, body + 1)) - self._count(names)
        return not taken and gain > (1 if first in own else 0)

    def _continues_above(self, top: int, body: int) -> bool:
        names, row = self._names(top, body), self._row(top - 1)
        if self._is_tied(top) or self._count(self._names(top - 1, body)) > self._count(names):
            return True
        if not row[0] and all(units.is_unit(cell) for cell in row if cell):
            return any(row)
        if groups := self._groups(top - 1):  # a title starts at the left and is long, or alone
            is_alone = len(set(row) - {""}) == 1 and len(set(names)) == len(names)
            return not is_alone and not any(
                m.left == 0 and m.right > self.width / 2 for m in groups
            )
        return False

    def _holds_units(self, position: int) -> bool:
        above, row = self._row(position - 1), self._row(position)
        own = {c: cell for c, cell in enumerate(row) if cell not in ("", above[c], *_DASHES)}
        if not own:  # a dash stands for "no unit"
            return not row[0] and any(cell in _DASHES for cell in row)
        if any(map(NUMBER.fullmatch, own.values())):
            return False
        if units.LABEL.fullmatch(next(iter(own.values()))):
            return True
        if all(map(units.may_be_unit, own.values())):
            return True
        if any(
            not above[c] or above[c] == above[c - 1]
            for c in own
            if c and not units.may_be_unit(own[c])
        ):
            return False  # the parts of a group, beside some units
        below = self.rows[position + 1 : position + 21]
        over_numbers = sum(
            units.is_unit(cell) and any(NUMBER.fullmatch(r[c] or "") for r in below if c < len(r))
            for c, cell in own.items()
        )
        return over_numbers >= (2 if 0 in own else 1)

    def _count(self, names: Sequence[str]) -> int:
        return sum(_is_known(name, self.keys) for name in set(names))

    def _names(self, top: int, body: int) -> list[str]:
        if body - top == 1:
            return self._row(top)
        columns = [self._parts(column, top, body) for column in range(self.width)]
        leaves = Counter(stack[-1] for stack in {tuple(parts) for parts, _ in columns} if stack)
        names = []
        for column, (parts, unit) in enumerate(columns):
            name = (
                self._name(parts, self._parts_to_left(column, top, body), leaves) if parts else ""
            )
            has_unit = (stated := split_unit(name)[1]) and units.symbol(stated) == unit
            names.append(f"{name} ({unit})" if name and unit and not has_unit else name)
        return names

    def _parts(self, column: int, top: int, body: int) -> tuple[list[str], str]:
        """A column's header cells from the top down, and its unit."""
        parts: list[str] = []
        unit = ""
        for position in range(top, body):
            cell = self._row(position)[column]
            if not cell or cell in parts or cell in _DASHES:
                continue
            if position in self.unit_rows or (parts and units.may_be_unit(cell)):
                unit = "" if units.LABEL.fullmatch(cell) else units.symbol(cell)
            else:
                parts.append(cell)
        if len(parts) > 1 and units.is_unit(parts[0]):
            unit = unit or units.symbol(parts[0])
            del parts[0]
        for group in parts[:-1]:  # "width (cm)" over "girder" and "slab"
            if (stated := split_unit(group)[1]) and units.is_unit(stated):
                unit = unit or ("" if split_unit(parts[-1])[1] else units.symbol(stated))
        return parts, unit

    def _parts_to_left(self, column: int, top: int, body: int) -> list[str]:
        """The header cells with each gap filled from the left, as CSV keeps a merged group."""
        rows = [self._row(p) for p in range(top, body) if p not in self.unit_rows]
        groups = [next(filter(None, row[column::-1]), "") for row in rows[:-1]]
        return [*filter(None, groups), rows[-1][column]] if rows[-1][column] else []

    def _name(self, parts: list[str], carried: list[str], leaves: Counter[str]) -> str:
        """The joined cells, in the wording that is expected if there is one."""
        for name in (*_joinings(parts), *_joinings(carried)):
            if _is_known(name, self.keys):
                return name
        *groups, leaf = parts
        if leaves[leaf] == 1 and _is_known(leaf, self.keys):
            return leaf
        return " ".join([*(group for group in groups if not leaf.startswith(group)), leaf])


def _joinings(parts: list[str]) -> Iterator[str]:
    """The ways to put groups before the last part, longest first."""
    for count in range(len(parts) - 1, 0, -1):
        for groups in combinations((split_unit(group)[0] for group in parts[:-1]), count):
            for joints in product((" ", "の"), repeat=count):
                yield "".join(map(str.__add__, groups, joints)) + parts[-1]
