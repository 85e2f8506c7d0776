"""Stored consultations, and the log of who gave or withdrew each answer."""

import json
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from pydantic import TypeAdapter

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.days import INSPECTION, TIME_ZONE_ALLOWANCE, check_day, is_future
from spansage.storage.errors import Conflict
from spansage.storage.knowledge import store_kb
from spansage.storage.records.amendments import Amendment, log_amendment
from spansage.storage.records.bridges import WHOLE_BRIDGE, Span, span_label
from spansage.storage.records.field import FieldChanges, write_field_changes
from spansage.storage.records.studies import RESULTS_JSON, StudyResults

StoredAnswers = Mapping[str, str | float | None]
"""As a case file would hold them, in the order given. None is "don't know"."""

RUNS = (
    "WITH RECURSIVE runs (id, rerun_of) AS (SELECT id, rerun_of FROM consultations WHERE id = ?"
    " UNION SELECT c.id, c.rerun_of FROM consultations c JOIN runs r ON c.id = r.rerun_of"
    " OR c.rerun_of = r.id) SELECT id FROM runs"
)
"""A query for one consultation and the other runs of the same inspection."""

_SELECT = (
    "SELECT c.*, s.name AS span, s.bridge_id, b.name AS bridge FROM consultations c"
    " JOIN spans s ON s.id = c.span_id JOIN bridges b ON b.id = s.bridge_id"
)
_STALE = Text(
    "consultation {number} was changed elsewhere, so this change was not saved;"
    " look at it again and repeat the change if it is still right",
    "診断 #{number} は別の操作で変更されたため、この変更は保存していません。"
    "最新の内容を確認し、必要であればもう一度変更してください",
)


@dataclass(frozen=True)
class ConsultationSummary:
    """The result of the answers, stored so that lists and charts need no evaluation."""

    class_: str | None = None
    complete: bool = False
    finished: bool = False  # nothing is left to ask
    scores: Mapping[str, float] = field(default_factory=dict)  # of the goals that are known


@dataclass(frozen=True)
class EarlierState:
    """What a consultation held before a change that made it milder."""

    answers: dict[str, str | int | float | None]
    studies: StudyResults


_STATES_JSON = TypeAdapter(tuple[EarlierState, ...])


@dataclass(frozen=True)
class ConsultationRecord:
    """A stored consultation. `kb_name` names its knowledge base, and `kb_hash` the version."""

    id: int
    bridge_id: int
    bridge: str
    span_id: int
    span: str
    kb_name: str
    kb_hash: str
    inspected_on: date
    started_by: str
    rerun_of: int | None
    revision: int
    answers: StoredAnswers
    summary: ConsultationSummary
    studies: StudyResults = ()
    dated_on: date | None = None  # when `inspected_on` was given; None if it is only assumed
    earlier_states: tuple[EarlierState, ...] = ()
    is_reviewed: bool = False  # an author has decided on these answers, here or in a later run

    @property
    def is_future(self) -> bool:
        """Whether its date is in the future, or was so when it was entered."""
        was_future = self.dated_on and self.inspected_on > self.dated_on + TIME_ZONE_ALLOWANCE
        return bool(was_future) or is_future(self.inspected_on)

    @property
    def case_id(self) -> str:
        """The names of its bridge and span, as one id."""
        return self.bridge if self.is_whole_bridge else f"{self.bridge} / {self.span}"

    @property
    def is_whole_bridge(self) -> bool:
        """Whether it is filed under the whole bridge, not under one span."""
        return self.span == WHOLE_BRIDGE

    @property
    def span_label(self) -> Text:
        """What a reader calls its span."""
        return span_label(self.span)

    @property
    def facts(self) -> dict[str, str | float]:
        """The answers other than "don't know", by fact."""
        return {name: value for name, value in self.answers.items() if value is not None}


@dataclass(frozen=True)
class LogEntry:
    """One answer that was given or withdrawn."""

    fact: str
    value: str | float | None
    withdrawn: bool
    by: str
    at: str


def _record(row: sqlite3.Row) -> ConsultationRecord:
    decoded = {
        "inspected_on": date.fromisoformat(row["inspected_on"]),
        "answers": json.loads(row["answers"]),
        "summary": ConsultationSummary(**json.loads(row["summary"])),
        "studies": RESULTS_JSON.validate_json(row["studies"]),
        "dated_on": row["dated_on"] and date.fromisoformat(row["dated_on"]),
        "earlier_states": _STATES_JSON.validate_json(row["earlier_states"]),
        "is_reviewed": bool(row["is_reviewed"]),
    }
    return ConsultationRecord(**dict(row) | decoded)


def get_consultation(database: Database, number: int) -> ConsultationRecord:
    """Return a consultation by its number, or raise NotFound."""
    what = Text(f"consultation {number}", f"診断 #{number} ")
    return _record(database.row(what, f"{_SELECT} WHERE c.id = ?", number))


def list_consultations(
    database: Database, bridge_id: int | None = None
) -> list[ConsultationRecord]:
    """Return the consultations of one bridge or of all, the earliest inspection first."""
    query = f"{_SELECT} WHERE ? IS NULL OR b.id = ? ORDER BY c.inspected_on, c.id"
    return [_record(row) for row in database.rows(query, bridge_id, bridge_id)]


def current_consultations(database: Database, bridge_id: int) -> list[ConsultationRecord]:
    """Return each span's latest finished one, any begun since, and any with a future date."""
    records = list_consultations(database, bridge_id)
    last = {r.span_id: n for n, r in enumerate(records) if r.summary.finished and not r.is_future}
    return [r for n, r in enumerate(records) if r.is_future or n >= last.get(r.span_id, 0)]


def next_inspected_on(database: Database, span_id: int, after: date) -> str | None:
    """Return the date of the span's first finished consultation after a day."""
    query = f"{_SELECT} WHERE span_id = ? AND inspected_on > ? ORDER BY inspected_on"
    later = map(_record, database.rows(query, span_id, str(after)))
    return next(
        (str(r.inspected_on) for r in later if r.summary.finished and not r.is_future), None
    )


def runs_of(database: Database, number: int) -> list[int]:
    """Return the numbers of every run of the same inspection, in rising order."""
    return sorted(row[0] for row in database.rows(RUNS, number))


def add_consultation(
    database: Database,
    span: Span,
    kb: KnowledgeBase,
    answers: StoredAnswers,
    summary: ConsultationSummary,
    *,
    inspected_on: date,
    by: str = "",
    rerun_of: int | None = None,
    studies: StudyResults = (),
    is_dated: bool = True,
) -> ConsultationRecord:
    """Store a new consultation. A rerun has the date of its origin, whatever that is."""
    if rerun_of is None:
        check_day(inspected_on, INSPECTION)
        dated_on = date.today() if is_dated else None
    else:
        dated_on = get_consultation(database, rerun_of).dated_on
    store_kb(database, kb)
    contents = (*_json(answers, summary, studies), dated_on and str(dated_on))
    with database.write() as connection:
        (number,) = connection.execute(
            "INSERT INTO consultations (span_id, kb_name, kb_hash, inspected_on, started_by,"
            " rerun_of, answers, summary, studies, dated_on)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            (span.id, kb.id, kb.hash, str(inspected_on), by, rerun_of, *contents),
        ).fetchall()[0]
        _log(connection, number, {}, answers, by)
        connection.execute(
            "INSERT INTO attachments"
            " SELECT NULL, ?, fact, note, by, at, media_type, preview, original, marks, device_key"
            " FROM attachments WHERE consultation_id = ?",
            (number, rerun_of),
        )
    return get_consultation(database, number)


def stale_revision_error(record: ConsultationRecord) -> Conflict:
    """Return the error for a change to a consultation that someone else has changed."""
    return Conflict(_STALE.format(number=record.id))


def save_changes(
    database: Database,
    record: ConsultationRecord,
    new: ConsultationRecord,
    by: str,
    field_changes: FieldChanges | None = None,
) -> ConsultationRecord:
    """Store `new` in the place of `record`. Raise Conflict if that has changed meanwhile."""

    def write(connection: sqlite3.Connection) -> None:
        _update(connection, record, new, by)
        if field_changes:
            write_field_changes(connection, record.id, field_changes, by)

    database.write_in_group(write)
    return replace(new, revision=record.revision + 1)


def save_date(
    database: Database, runs: Sequence[tuple[ConsultationRecord, ConsultationRecord]], by: str
) -> None:
    """Store each run of an inspection with its corrected date: all of them, or none."""
    first, moved = runs[0]
    check_day(moved.inspected_on, INSPECTION)
    with database.write() as connection:
        for record, new in runs:
            _update(connection, record, replace(new, dated_on=date.today()), by)
        log_amendment(connection, _amendment(first, str(moved.inspected_on), by))


def remove_consultation(database: Database, record: ConsultationRecord, by: str = "") -> None:
    """Delete a consultation, and log that. Its reruns remain runs of one inspection."""
    with database.write() as connection:
        query = "SELECT min(id) FROM consultations WHERE rerun_of = ?"
        origin = record.rerun_of or connection.execute(query, (record.id,)).fetchone()[0]
        connection.execute(
            "UPDATE consultations SET rerun_of = nullif(?, id) WHERE rerun_of = ?",
            (origin, record.id),
        )
        connection.execute("DELETE FROM consultations WHERE id = ?", (record.id,))
        log_amendment(connection, _amendment(record, None, by))


def _amendment(record: ConsultationRecord, new_date: str | None, by: str) -> Amendment:
    name = f"#{record.id}" + (f" ({record.summary.class_})" if record.summary.class_ else "")
    return Amendment(record.span_id, "inspection", name, str(record.inspected_on), new_date, by)


def _update(
    connection: sqlite3.Connection, record: ConsultationRecord, new: ConsultationRecord, by: str
) -> None:
    changed = connection.execute(
        "UPDATE consultations SET answers = ?, summary = ?, studies = ?, inspected_on = ?,"
        " dated_on = ?, earlier_states = ?, is_reviewed = is_reviewed AND ?,"
        " revision = revision + 1"
        " WHERE id = ? AND revision = ?",
        (
            *_json(new.answers, new.summary, new.studies),
            str(new.inspected_on),
            new.dated_on and str(new.dated_on),
            _STATES_JSON.dump_json(new.earlier_states).decode(),
            new.is_reviewed or new.facts == record.facts,
            record.id,
            record.revision,
        ),
    )
    if not changed.rowcount:
        raise stale_revision_error(record)
    _log(connection, record.id, record.answers, new.answers, by)


def answer_log(database: Database, record: ConsultationRecord) -> list[LogEntry]:
    """Return who gave or withdrew each answer, the earliest first."""
    query = "SELECT fact, value, by, at FROM answer_log WHERE consultation_id = ? ORDER BY rowid"
    return [
        LogEntry(fact, json.loads(value or "null"), value is None, by, at)
        for fact, value, by, at in database.rows(query, record.id)
    ]


def _json(
    answers: StoredAnswers, summary: ConsultationSummary, studies: StudyResults
) -> tuple[str, str, str]:
    results = RESULTS_JSON.dump_json(studies).decode()
    return json.dumps(dict(answers)), json.dumps(vars(summary)), results


def _log(
    connection: sqlite3.Connection, number: int, old: StoredAnswers, new: StoredAnswers, by: str
) -> None:
    given = [(n, json.dumps(v)) for n, v in new.items() if n not in old or old[n] != v]
    withdrawn = [(name, None) for name in old if name not in new]
    connection.executemany(
        "INSERT INTO answer_log VALUES (?, ?, ?, ?, ?)",
        [(number, name, value, by, now()) for name, value in [*given, *withdrawn]],
    )
