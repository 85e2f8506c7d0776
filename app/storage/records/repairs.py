"""The work that was done after a diagnosis."""

import sqlite3
from dataclasses import dataclass
from datetime import date

from spansage.engine.errors import InputError
from spansage.engine.language.maintenance import WorkKind
from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.days import check_day
from spansage.storage.records.amendments import Amendment, log_amendment
from spansage.storage.records.consultations import ConsultationRecord, stale_revision_error
from spansage.storage.remarks import clean_remark

RepairKind = WorkKind
REPAIR_KINDS: dict[RepairKind, Text] = {
    "repair": Text("Repair", "補修"),
    "strengthening": Text("Strengthening", "補強"),
    "replacement": Text("Replacement", "架替え・打換え"),
    "restriction": Text("Traffic restriction", "通行規制"),
    "monitoring": Text("Monitoring", "監視"),
}

_SELECT = "SELECT r.*, c.span_id FROM repairs r JOIN consultations c ON c.id = r.consultation_id"


@dataclass(frozen=True)
class Repair:
    """A record of work. `by` and `at` say who recorded it, and when."""

    id: int
    consultation_id: int
    span_id: int
    kind: RepairKind
    work: str
    done_on: date
    by: str
    at: str

    @property
    def label(self) -> Text:
        """The name of its kind."""
        return REPAIR_KINDS[self.kind]


def _repair(row: sqlite3.Row) -> Repair:
    fields = dict(row)
    return Repair(done_on=date.fromisoformat(fields.pop("done_on")), **fields)


def _repairs(database: Database, condition: str, value: int) -> list[Repair]:
    query = f"{_SELECT} WHERE {condition} ORDER BY r.done_on, r.id"
    return [_repair(row) for row in database.rows(query, value)]


def add_repair(
    database: Database,
    record: ConsultationRecord,
    kind: RepairKind,
    work: str,
    done_on: date,
    by: str = "",
) -> Repair:
    """Record work that followed a consultation."""
    work = clean_remark(work, Text("the description of the work", "措置の内容"))
    _check_date(record, done_on)
    with database.write() as connection:
        added = connection.execute(
            "INSERT INTO repairs SELECT NULL, id, ?, ?, ?, ?, ? FROM consultations WHERE id = ?"
            " RETURNING id",
            (kind, work, str(done_on), by, now(), record.id),
        ).fetchall()
        if not added:
            raise stale_revision_error(record)
        return _repair(connection.execute(f"{_SELECT} WHERE r.id = ?", added[0]).fetchone())


def repairs_of(database: Database, consultation_id: int) -> list[Repair]:
    """Return the work that is recorded on a consultation, the earliest first."""
    return _repairs(database, "c.id = ?", consultation_id)


def span_repairs(database: Database, span_id: int) -> list[Repair]:
    """Return the work that is recorded on a span, the earliest first."""
    return _repairs(database, "c.span_id = ?", span_id)


def remove_repair(
    database: Database, record: ConsultationRecord, number: int, by: str = ""
) -> None:
    """Delete a record of work, and log that."""
    amendment = _amendment(database, record, number, None, by)
    with database.write() as connection:
        connection.execute("DELETE FROM repairs WHERE id = ?", (number,))
        log_amendment(connection, amendment)


def redate_repair(
    database: Database, record: ConsultationRecord, number: int, day: date, by: str
) -> None:
    """Correct the date of a record of work, and log that."""
    amendment = _amendment(database, record, number, str(day), by)
    _check_date(record, day)
    with database.write() as connection:
        connection.execute("UPDATE repairs SET done_on = ? WHERE id = ?", (str(day), number))
        log_amendment(connection, amendment)


def _check_date(record: ConsultationRecord, done_on: date) -> None:
    check_day(done_on, Text("the work", "措置"))
    if done_on < record.inspected_on:
        raise InputError(
            Text(
                f"the work is dated before the inspection, on {record.inspected_on}",
                f"措置の日付が点検日（{record.inspected_on}）より前です",
            )
        )


def _amendment(
    database: Database, record: ConsultationRecord, number: int, new_date: str | None, by: str
) -> Amendment:
    what = Text(
        f"repair {number} of consultation {record.id}", f"診断 #{record.id} の措置 {number} "
    )
    repair = _repair(
        database.row(what, f"{_SELECT} WHERE r.id = ? AND c.id = ?", number, record.id)
    )
    return Amendment(record.span_id, "work", f"#{number}", str(repair.done_on), new_date, by)
