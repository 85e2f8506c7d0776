"""Importing an owner's list: what it would change, and then writing all of that or nothing."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from hashlib import sha256
from typing import Any

import polars as pl

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.stock.matching import matches, merged_rows
from spansage.stock.rows import listed_rows
from spansage.stock.summaries import recorded_class
from spansage.storage.database import Database
from spansage.storage.days import is_future
from spansage.storage.errors import Conflict
from spansage.storage.stock.imports import BridgeWrite, ListedBridge, listed_bridges, write_import
from spansage.storage.stock.records import RecordedInspection, days_of

MAX_IMPORTED_ROWS = 200_000

# These describe the present, so a blank ends them. Any other blank is only unknown.
_PASSING = ("restriction", "work_status", "work_text", "work_planned_year")
_TOO_MANY = Text(
    "the list has {rows:,} rows; import at most {limit:,} at once",
    "一覧表が{rows:,}行あります。一度に取り込めるのは{limit:,}行までです",
)
_MOVED_ON = Text(
    "the stock has changed since the preview, so nothing was imported; look at the preview again",
    "確認画面の表示後に台帳が変更されたため、取り込んでいません。もう一度内容を確認してください",
)


@dataclass(frozen=True, slots=True)
class BridgeChange:
    """What an import does to one bridge. The records and work of `after` are only the new ones."""

    before: ListedBridge | None
    after: ListedBridge

    @property
    def classes(self) -> tuple[str | None, str | None]:
        """The class that the recorded inspections give, before and after."""
        old = self.before.records if self.before else []
        return recorded_class(old), recorded_class([*old, *self.after.records])

    @property
    def particulars(self) -> dict[str, tuple[Any, Any]]:
        """Each listed particular that changes, before and after."""
        old, new = self.before.listed if self.before else {}, self.after.listed
        pairs = {name: (old.get(name), new.get(name)) for name in old | new}
        if self.before:
            pairs["owner_id"] = self.before.owner_id or None, self.after.owner_id or None
        return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


@dataclass
class ImportPlan:
    """What importing a list would do. `gone` bridges are only marked, and stay in the stock."""

    new: list[BridgeChange] = field(default_factory=list)
    changed: list[BridgeChange] = field(default_factory=list)
    gone: list[BridgeChange] = field(default_factory=list)
    unchanged: int = 0
    repeated: int = 0  # rows that were joined to another row of the same bridge
    is_older: bool = False  # than the list that is stored

    @property
    def counts(self) -> dict[str, int]:
        """The numbers of new, changed, gone and unchanged bridges."""
        groups = {"new": self.new, "changed": self.changed, "gone": self.gone}
        return {name: len(group) for name, group in groups.items()} | {"unchanged": self.unchanged}

    @property
    def changes(self) -> list[BridgeChange]:
        """All that would be written."""
        return [*self.new, *self.changed, *self.gone]

    @property
    def digest(self) -> str:
        """A short text that differs if the plan touches other bridges or adds other records."""
        touched = [(c.after.id, c.after.key, len(c.after.records)) for c in self.changes]
        return sha256(repr(touched).encode()).hexdigest()[:16]


def preview_import(database: Database, bridges: pl.DataFrame) -> ImportPlan:
    """Work out what importing `Register.bridges` would do. Nothing is written."""
    rows = _rows(bridges)
    with database.read() as connection:
        return _plan(rows, listed_bridges(connection), bridges.height)


def import_register(
    database: Database, bridges: pl.DataFrame, name: str, by: str, digest: str | None = None
) -> tuple[int | None, ImportPlan]:
    """Import `Register.bridges` in one transaction. Return its number, if it changed anything.

    Given the `digest` of a preview, raise Conflict if the import would now do something else.
    """
    rows = _rows(bridges)
    with database.write() as connection:
        plan = _plan(rows, listed_bridges(connection), bridges.height)
        if digest is not None and digest != plan.digest:
            raise Conflict(_MOVED_ON)
        writes = [BridgeWrite(change.before, change.after) for change in plan.changes]
        return write_import(connection, name, by, plan.counts, writes) if writes else None, plan


def _rows(bridges: pl.DataFrame) -> list[ListedBridge]:
    if bridges.height > MAX_IMPORTED_ROWS:
        raise InputError(_TOO_MANY.format(rows=bridges.height, limit=MAX_IMPORTED_ROWS))
    return merged_rows(listed_rows(bridges, date.today()))


def _plan(rows: Sequence[ListedBridge], stored: Sequence[ListedBridge], count: int) -> ImportPlan:
    pairs = list(zip(rows, matches(rows, stored), strict=True))
    matched = [old for _, old in pairs if old]
    ages = {old.id: _age(row, old) for row, old in pairs if old}
    plan = ImportPlan(repeated=count - len(rows), is_older=sum(ages.values()) < 0)
    series = _series(matched, stored, len(rows))
    ended = {name for name in _PASSING if any(name in row.listed for row in rows)}
    for row, old in pairs:
        if old is None:
            is_gone = plan.is_older and series and row.listing == "listed"
            added = replace(row, series=series, listing="missing" if is_gone else row.listing)
            plan.new.append(BridgeChange(None, _with_new_records(added, row, None)))
            continue
        is_older = ages[old.id] < 0 or (plan.is_older and not ages[old.id])
        after = _filled(old, row) if is_older else _updated(old, row, ended)
        after = _with_new_records(replace(after, series=old.series or series), row, old)
        if _is_unchanged(old, after):
            plan.unchanged += 1
        else:
            is_gone = after.listing == "removed" != old.listing
            (plan.gone if is_gone else plan.changed).append(BridgeChange(old, after))
    if series and not plan.is_older:
        plan.gone += _missing(stored, series, ages)
    return plan


def _missing(
    stored: Sequence[ListedBridge], series: int, matched: Collection[int | None]
) -> Iterator[BridgeChange]:
    for old in stored:
        if old.series == series and old.listing == "listed" and old.id not in matched:
            yield BridgeChange(old, replace(old, listing="missing", records=[], work_dates=()))


def _series(
    matched: Sequence[ListedBridge], stored: Sequence[ListedBridge], rows: int
) -> int | None:
    """Return the stored list that this one succeeds: they share half of the shorter one."""
    sizes = Counter(old.series for old in stored)
    for series, shared in Counter(old.series for old in matched if old.series).most_common(1):
        if 2 * shared >= min(rows, sizes[series]):
            return series
    return None


def _age(row: ListedBridge, old: ListedBridge) -> int:
    """Return -1 if a row's latest inspection is before the stored one, 1 if after, or else 0."""
    periods = ([days_of(r.inspected_on) for r in each.records] for each in (row, old))
    now, before = (
        max((days for days in each if days and not is_future(days[0])), default=None)
        for each in periods
    )
    return (now[0] > before[1]) - (now[1] < before[0]) if now and before else 0


def _filled(old: ListedBridge, row: ListedBridge) -> ListedBridge:
    """Return a bridge with only its unknown particulars taken from an older row."""
    lasting = {name: value for name, value in row.listed.items() if name not in _PASSING}
    return _relisted(old, row, lasting | old.listed, keeps_id=old.key is not None)


def _updated(old: ListedBridge, row: ListedBridge, ended: Collection[str]) -> ListedBridge:
    kept = {name: value for name, value in old.listed.items() if name not in ended}
    listed = kept | row.listed
    if row.name == row.owner_id and "name" in kept:  # this list has no names
        listed["name"] = kept["name"]
    keeps_id = bool(old.owner_id and not row.owner_id)
    return replace(_relisted(old, row, listed, keeps_id=keeps_id), listing=row.listing)


def _relisted(
    old: ListedBridge, row: ListedBridge, listed: dict[str, Any], *, keeps_id: bool
) -> ListedBridge:
    """Return a bridge with these particulars. A name or location that was edited is kept."""
    is_named = old.name != old.listed.get("name")
    is_located = old.location != old.listed.get("location", "")
    return replace(
        old,
        name=old.name if is_named else listed["name"],
        location=old.location if is_located else listed.get("location", ""),
        owner_id=old.owner_id if keeps_id else row.owner_id,
        key=old.key if keeps_id else row.key,
        listed=listed,
    )


def _with_new_records(
    after: ListedBridge, row: ListedBridge, old: ListedBridge | None
) -> ListedBridge:
    known, records = [*old.records, *old.withdrawn] if old else [], []
    withdrawn = old.withdrawn if old else ()
    for record in row.records:
        if not any(_repeats(record, each, any_remarks=each in withdrawn) for each in known):
            known.append(record)
            records.append(record)
    work = [day for day in dict.fromkeys(row.work_dates) if not (old and day in old.work_dates)]
    after.records, after.work_dates = records, work
    return after


def _repeats(record: RecordedInspection, known: RecordedInspection, *, any_remarks: bool) -> bool:
    """Tell whether a record adds nothing to one that is known, perhaps with a vaguer date."""
    one, other = days_of(record.inspected_on), days_of(known.inspected_on)
    is_within = one and other and (one[0] - other[0]).days * (one[1] - other[1]).days <= 0
    found = record.class_, record.class_text, record.rating
    return (
        bool(one == other or is_within)
        and found in ((None, "", None), (known.class_, known.class_text, known.rating))
        and (any_remarks or record.remarks in ("", known.remarks))
    )


def _is_unchanged(old: ListedBridge, after: ListedBridge) -> bool:
    same = ("name", "location", "owner_id", "key", "listing", "listed")
    has_more = after.records or after.work_dates
    return not has_more and all(getattr(old, name) == getattr(after, name) for name in same)
