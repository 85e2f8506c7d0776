"""Inspections that an owner's list records, and work that follows no consultation."""

import calendar
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from spansage.engine.language.maintenance import WorkKind
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.days import check_day
from spansage.storage.records.amendments import Amendment, Subject, log_amendment
from spansage.storage.records.bridges import span_of_bridge
from spansage.storage.remarks import clean_remark

FISCAL = "FY"  # FY2023 runs from April 2023 to March 2024
FIRST_FISCAL_MONTH = 4

INSPECTION_COLUMNS = (
    "id, bridge_id, inspected_on, class, class_text, rating, remarks, entered_on, confirmed_by"
)
WORK_COLUMNS = "id, bridge_id, done_on, kind, work, by, entered_on"


@dataclass(frozen=True, slots=True)
class RecordedInspection:
    """An inspection as the owner recorded it.

    `inspected_on` is 2023-12-05, 2023-12, 2023, FY2023 or empty. `class_` is I to IV, or None.
    """

    id: int
    bridge_id: int
    inspected_on: str
    class_: str | None
    class_text: str  # the cell, where it holds no class
    rating: int | None  # the lowest NBI condition rating
    remarks: str
    entered_on: str
    confirmed_by: str | None = None  # an author who let it lift what engineers found here

    @property
    def is_confirmed(self) -> bool:
        """Whether an author has confirmed it. On a server without users the name is empty."""
        return self.confirmed_by is not None


@dataclass(frozen=True, slots=True)
class RecordedWork:
    """Work on a bridge. `done_on` is written like the date of a recorded inspection."""

    id: int
    bridge_id: int
    done_on: str
    kind: WorkKind
    work: str  # empty if it is only a list's year of repair
    by: str
    entered_on: str


def fiscal_year(day: date) -> int:
    """Return the fiscal year, from April to March, that a day lies in."""
    return day.year - (day.month < FIRST_FISCAL_MONTH)


@lru_cache(maxsize=16384)
def days_of(when: str) -> tuple[date, date] | None:
    """Return the first and last day that a recorded date can mean, or None if it is empty."""
    if not when:
        return None
    year, *rest = map(int, when.removeprefix(FISCAL).split("-"))
    if when.startswith(FISCAL):
        return date(year, FIRST_FISCAL_MONTH, 1), date(year + 1, FIRST_FISCAL_MONTH - 1, 31)
    if not rest:
        return date(year, 1, 1), date(year, 12, 31)
    last = calendar.monthrange(year, rest[0])[1]
    first, last = (rest[1], rest[1]) if rest[1:] else (1, last)
    return date(year, rest[0], first), date(year, rest[0], last)


def in_order(rows: Iterable[sqlite3.Row]) -> list[RecordedInspection]:
    """Return one bridge's rows by date. Of those that differ only in remarks, the last is kept."""
    found = (RecordedInspection(*row) for row in rows)
    distinct = {(r.inspected_on, r.class_, r.class_text, r.rating): r for r in found}
    return sorted(distinct.values(), key=lambda r: (days_of(r.inspected_on) or (), r.id))


def recorded_inspections(database: Database, bridge_id: int) -> list[RecordedInspection]:
    """Return a bridge's recorded inspections, the undated first and then the earliest."""
    query = (
        f"SELECT {INSPECTION_COLUMNS} FROM recorded_inspections"
        " WHERE bridge_id = ? AND NOT is_withdrawn ORDER BY id"
    )
    return in_order(database.rows(query, bridge_id))


def recorded_work(database: Database, bridge_id: int) -> list[RecordedWork]:
    """Return the work that is recorded on a bridge itself, in the order of entry."""
    query = (
        f"SELECT {WORK_COLUMNS} FROM recorded_work"
        " WHERE bridge_id = ? AND NOT is_withdrawn ORDER BY id"
    )
    return [RecordedWork(*row) for row in database.rows(query, bridge_id)]


def add_work(
    database: Database, bridge_id: int, kind: WorkKind, work: str, done_on: date, by: str
) -> None:
    """Record work on a whole bridge."""
    work = clean_remark(work, Text("the description of the work", "措置の内容"))
    check_day(done_on, Text("the work", "措置"))
    span_of_bridge(database, bridge_id)
    database.execute(
        "INSERT INTO recorded_work (bridge_id, done_on, kind, work, by, entered_on)"
        " SELECT id, ?, ?, ?, ?, ? FROM bridges WHERE id = ?",
        *(str(done_on), kind, work, by, str(date.today()), bridge_id),
    )


def confirm_inspection(database: Database, bridge_id: int, number: int, by: str) -> None:
    """Let a recorded inspection lift what earlier consultations found."""
    _inspection(database, bridge_id, number)
    database.execute("UPDATE recorded_inspections SET confirmed_by = ? WHERE id = ?", by, number)


def withdraw_inspection(database: Database, bridge_id: int, number: int, by: str) -> None:
    """Withdraw a recorded inspection, with any copy that has other remarks, and log that."""
    seen = _inspection(database, bridge_id, number)
    name = f"({seen.class_ or seen.class_text or seen.rating})"
    amendment = _withdrawal(database, bridge_id, "inspection", name, seen.inspected_on, by)
    with database.write() as connection:
        connection.execute(
            "UPDATE recorded_inspections SET is_withdrawn = 1 WHERE bridge_id = ?"
            " AND inspected_on = ? AND class IS ? AND class_text = ? AND rating IS ?",
            (bridge_id, seen.inspected_on, seen.class_, seen.class_text, seen.rating),
        )
        log_amendment(connection, amendment)


def withdraw_work(database: Database, bridge_id: int, number: int, by: str) -> None:
    """Withdraw a record of work, and log that."""
    query = f"SELECT {WORK_COLUMNS} FROM recorded_work WHERE id = ? AND bridge_id = ?"
    what = Text(f"record of work {number}", f"措置の記録 {number} ")
    work = RecordedWork(*database.row(what, query, number, bridge_id))
    amendment = _withdrawal(database, bridge_id, "work", f"#{number}", work.done_on, by)
    with database.write() as connection:
        connection.execute("UPDATE recorded_work SET is_withdrawn = 1 WHERE id = ?", (number,))
        log_amendment(connection, amendment)


def _inspection(database: Database, bridge_id: int, number: int) -> RecordedInspection:
    query = f"SELECT {INSPECTION_COLUMNS} FROM recorded_inspections WHERE id = ? AND bridge_id = ?"
    what = Text(f"recorded inspection {number}", f"点検記録 {number} ")
    return RecordedInspection(*database.row(what, query, number, bridge_id))


def _withdrawal(
    database: Database, bridge_id: int, subject: Subject, name: str, when: str, by: str
) -> Amendment:
    return Amendment(span_of_bridge(database, bridge_id).id, subject, name, when or "?", None, by)
