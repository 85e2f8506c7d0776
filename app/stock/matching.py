"""Which stored bridge each row of a list is.

The owner's id decides, unless the row is plainly another bridge: ids that are only serial numbers
repeat between owners, and shift from year to year. A wrong match would lend one bridge's later,
milder class to another, so a row in doubt becomes a new bridge.
"""

import math
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache

from spansage.storage.stock.imports import ListedBridge

NEAR_M, FAR_M = 50, 500  # between two positions that lists give
MAX_PAIRS = 250_000  # beyond this, rows of one key or name are paired only if they are identical
_METRES_PER_DEGREE = 111_000


@lru_cache(maxsize=4096)
def plain_text(text: str) -> str:
    """Return text as it is compared and searched: in one width and case, without spaces."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def _name(bridge: ListedBridge) -> str:
    return plain_text(bridge.listed.get("name", bridge.name))


def _agree(field: str, one: ListedBridge, other: ListedBridge) -> bool | None:
    """Tell whether two bridges have the same particular. None if either lacks it."""
    first, second = one.listed.get(field), other.listed.get(field)
    return None if first is None or second is None else first == second


def _are_near(one: ListedBridge, other: ListedBridge) -> bool | None:
    """Tell whether two positions are near or far. None if between, or unknown."""
    try:
        north, east = (one.listed[n] - other.listed[n] for n in ("latitude", "longitude"))
    except KeyError:
        return None
    east *= math.cos(math.radians(one.listed["latitude"]))
    distance_m = _METRES_PER_DEGREE * math.hypot(north, east)
    return True if distance_m <= NEAR_M else False if distance_m > FAR_M else None


def _signs(one: ListedBridge, other: ListedBridge) -> tuple[bool | None, ...]:
    return _are_near(one, other), _agree("length_m", one, other), _agree("year_built", one, other)


def _grouped(
    bridges: Iterable[ListedBridge], by: Callable[[ListedBridge], Hashable]
) -> dict[Hashable, list[ListedBridge]]:
    groups = defaultdict(list)
    for bridge in bridges:
        groups[by(bridge)].append(bridge)
    return groups


def merged_rows(rows: Iterable[ListedBridge]) -> list[ListedBridge]:
    """Join the rows that repeat one bridge: the same id and name, and nothing that differs."""
    bridges, first = [], dict[Hashable, ListedBridge]()
    for row in sorted(rows, key=lambda row: row.listing == "removed"):
        same = first.setdefault((row.key, _name(row)), row) if row.owner_id else row
        if same is row or False in _signs(same, row):
            bridges.append(row)
        else:
            same.listed = row.listed | same.listed
            same.records += row.records
            same.work_dates = [*same.work_dates, *row.work_dates]
    return bridges


def matches(
    rows: Sequence[ListedBridge], stored: Sequence[ListedBridge]
) -> list[ListedBridge | None]:
    """Return the stored bridge of each row, or None. No bridge is given to two rows."""
    found: dict[int, ListedBridge] = {}
    named_now, named_before = _grouped(rows, _name), _grouped(stored, _name)

    def is_same(row: ListedBridge, old: ListedBridge) -> bool:
        near, length, year = _signs(row, old)
        if _name(row) == _name(old):
            return near is not False or False not in (length, year)
        if near or (length and year):
            return True
        names_moved = _name(row) in named_before or _name(old) in named_now
        return False not in (near, length, year) and not names_moved

    by_key = _grouped(stored, lambda bridge: bridge.key)
    for key, group in _grouped(rows, lambda row: row.key).items():
        found |= _best_pairs(group, by_key.get(key, ()), is_same)
    taken = {old.id for old in found.values()}
    for name, group in named_now.items():
        left = [row for row in group if id(row) not in found]
        free = [old for old in named_before.get(name, ()) if old.id not in taken]
        if len(group) == len(left) == len(free) == 1 and free[0].key is None:
            found[id(left[0])] = free[0]  # it was added by hand
        elif left and free:
            found |= _sole_pairs(left, free)
    return [found.get(id(row)) for row in rows]


def _candidates(
    rows: Sequence[ListedBridge], stored: Sequence[ListedBridge]
) -> Iterable[tuple[ListedBridge, ListedBridge]]:
    if len(rows) * len(stored) <= MAX_PAIRS:
        return ((row, old) for row in rows for old in stored)
    alike = _grouped(stored, lambda old: str(sorted(old.listed.items())))
    groups = _grouped(rows, lambda row: str(sorted(row.listed.items()))).items()
    return (pair for key, group in groups for pair in zip(group, alike.get(key, ()), strict=False))


def _best_pairs(
    rows: Sequence[ListedBridge],
    stored: Sequence[ListedBridge],
    is_same: Callable[[ListedBridge, ListedBridge], bool],
) -> dict[int, ListedBridge]:
    """Pair rows and bridges of one key, the most alike first."""
    pairs = [pair for pair in _candidates(rows, stored) if is_same(*pair)]
    found, taken = {}, set()
    for row, old in sorted(pairs, key=_likeness, reverse=True) if pairs[1:] else pairs:
        if id(row) not in found and old.id not in taken:
            found[id(row)] = old
            taken.add(old.id)
    return found


def _likeness(pair: tuple[ListedBridge, ListedBridge]) -> tuple[int, int, int]:
    """Return a sort key. Of twins, a row goes to the milder, so that the worse keeps its class."""
    row, old = pair
    now, before = ({(r.inspected_on, r.class_) for r in each.records} for each in pair)
    severe = sum({"III": 1, "IV": 100}.get(class_ or "", 0) for _, class_ in before)
    return len(row.listed.items() & old.listed.items()), len(now & before), -severe


def _sole_pairs(
    rows: Sequence[ListedBridge], stored: Sequence[ListedBridge]
) -> dict[int, ListedBridge]:
    """Pair rows and bridges of one name and different keys, where only one of each fits."""
    pairs = [pair for pair in _candidates(rows, stored) if _has_new_key(*pair)]
    of_row, of_old = Counter(id(row) for row, _ in pairs), Counter(old.id for _, old in pairs)
    return {id(row): old for row, old in pairs if of_row[id(row)] == of_old[old.id] == 1}


def _has_new_key(row: ListedBridge, old: ListedBridge) -> bool:
    near, length, year = signs = _signs(row, old)
    if _agree("facility_id", row, old):
        return True
    if False in signs:
        return False
    if row.owner_id and old.owner_id:
        return bool(length and (near or year)) and _agree("width_m", row, old) is not False
    return bool(near or (length and year) or (length and _agree("route", row, old)))
