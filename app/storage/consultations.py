"""Stored consultations, and the log of who gave or withdrew each answer."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from spansage.engine.errors import InputError
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.storage.bridges import Span
from spansage.storage.database import Database, now
from spansage.storage.errors import Conflict
from spansage.storage.knowledge import keep_kb
from spansage.storage.studies import RESULTS_JSON, Results

Answers = Mapping[str, str | float | None]
"""As a case file would hold them, in the order given. None is "don't know"."""

YEARS = range(1900, 2201)

_SELECT = (
    "SELECT c.*, s.name AS span, s.bridge_id, b.name AS bridge FROM consultations c"
    " JOIN spans s ON s.id = c.span_id JOIN bridges b ON b.id = s.bridge_id"
)


@dataclass(frozen=True)
class Summary:
    """What the answers give, kept so that lists and charts need no evaluation."""

    class_: str | None = None
    complete: bool = False
    finished: bool = False  # nothing is left to ask
    scores: Mapping[str, float] = field(default_factory=dict)  # of the goals that are known


@dataclass(frozen=True)
class Record:
    """`kb_name` is how the server knows the rules; `kb_hash` is their version, for `kept_kb`."""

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
    answers: Answers
    summary: Summary
    studies: Results = ()

    @property
    def case_id(self) -> str:
        return f"{self.bridge} / {self.span}"

    @property
    def facts(self) -> dict[str, str | float]:
        return {name: value for name, value in self.answers.items() if value is not None}


@dataclass(frozen=True)
class LogEntry:
    fact: str
    value: str | float | None
    withdrawn: bool
    by: str
    at: str


def _record(row: sqlite3.Row) -> Record:
    decoded = {
        "inspected_on": date.fromisoformat(row["inspected_on"]),
        "answers": json.loads(row["answers"]),
        "summary": Summary(**json.loads(row["summary"])),
        "studies": RESULTS_JSON.validate_json(row["studies"]),
    }
    return Record(**dict(row) | decoded)


def get_consultation(database: Database, number: int) -> Record:
    return _record(database.row(f"consultation {number}", f"{_SELECT} WHERE c.id = ?", number))


def list_consultations(database: Database, bridge_id: int | None = None) -> list[Record]:
    """Of one bridge or of all, the earliest inspection first."""
    query = f"{_SELECT} WHERE ? IS NULL OR b.id = ? ORDER BY c.inspected_on, c.id"
    return [_record(row) for row in database.rows(query, bridge_id, bridge_id)]


def latest_consultations(database: Database) -> list[Record]:
    """The latest of each span that has one."""
    latest = (
        "SELECT id FROM consultations WHERE span_id = c.span_id"
        " ORDER BY inspected_on DESC, id DESC LIMIT 1"
    )
    query = f"{_SELECT} WHERE c.id = ({latest}) ORDER BY b.name, s.id"
    return [_record(row) for row in database.rows(query)]


def current_consultations(database: Database, bridge_id: int) -> list[Record]:
    """Each span's latest finished one, and any begun since: these must not hide its class."""
    superseded = (
        "SELECT 1 FROM consultations WHERE span_id = c.span_id"
        " AND (inspected_on, id) > (c.inspected_on, c.id) AND json_extract(summary, '$.finished')"
    )
    query = f"{_SELECT} WHERE b.id = ? AND NOT EXISTS ({superseded}) ORDER BY c.inspected_on, c.id"
    return [_record(row) for row in database.rows(query, bridge_id)]


def next_inspected_on(database: Database, span_id: int, after: date) -> str | None:
    """The date of the span's next finished consultation."""
    query = (
        "SELECT min(inspected_on) FROM consultations"
        " WHERE span_id = ? AND inspected_on > ? AND json_extract(summary, '$.finished')"
    )
    return database.rows(query, span_id, str(after))[0][0]


def add_consultation(
    database: Database,
    span: Span,
    kb: KnowledgeBase,
    answers: Answers,
    summary: Summary,
    *,
    inspected_on: date,
    by: str = "",
    rerun_of: int | None = None,
    studies: Results = (),
) -> Record:
    if inspected_on.year not in YEARS:
        raise InputError(f"the date of inspection must lie in {YEARS[0]} to {YEARS[-1]}")
    keep_kb(database, kb)
    contents = _json(answers, summary, studies)
    with database.write() as connection:
        (number,) = connection.execute(
            "INSERT INTO consultations (span_id, kb_name, kb_hash, inspected_on, started_by,"
            " rerun_of, answers, summary, studies) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            (span.id, kb.id, kb.hash, str(inspected_on), by, rerun_of, *contents),
        ).fetchall()[0]
        _log(connection, number, {}, answers, by)
        connection.execute(
            "INSERT INTO attachments"
            " SELECT NULL, ?, fact, note, by, at, media_type, preview, original"
            " FROM attachments WHERE consultation_id = ?",
            (number, rerun_of),
        )
    return get_consultation(database, number)


def stale(record: Record) -> Conflict:
    return Conflict(
        f"consultation {record.id} was changed elsewhere, so this change was not saved;"
        " look at it again and repeat the change if it is still right"
    )


def save_changes(database: Database, record: Record, new: Record, by: str) -> Record:
    """Takes the answers, summary and studies of `new`.

    Raises Conflict unless `record` is still the stored revision.
    """
    with database.write() as connection:
        changed = connection.execute(
            "UPDATE consultations SET answers = ?, summary = ?, studies = ?,"
            " revision = revision + 1 WHERE id = ? AND revision = ?",
            (*_json(new.answers, new.summary, new.studies), record.id, record.revision),
        )
        if not changed.rowcount:
            raise stale(record)
        _log(connection, record.id, record.answers, new.answers, by)
    return replace(new, revision=record.revision + 1)


def remove_consultation(database: Database, record: Record) -> None:
    with database.write() as connection:
        connection.execute("DELETE FROM consultations WHERE id = ?", (record.id,))


def answer_log(database: Database, record: Record) -> list[LogEntry]:
    query = "SELECT fact, value, by, at FROM answer_log WHERE consultation_id = ? ORDER BY rowid"
    return [
        LogEntry(fact, json.loads(value or "null"), value is None, by, at)
        for fact, value, by, at in database.rows(query, record.id)
    ]


def _json(answers: Answers, summary: Summary, studies: Results) -> tuple[str, str, str]:
    results = RESULTS_JSON.dump_json(studies).decode()
    return json.dumps(dict(answers)), json.dumps(vars(summary)), results


def _log(connection: sqlite3.Connection, number: int, old: Answers, new: Answers, by: str) -> None:
    given = [(n, json.dumps(v)) for n, v in new.items() if n not in old or old[n] != v]
    withdrawn = [(name, None) for name in old if name not in new]
    connection.executemany(
        "INSERT INTO answer_log VALUES (?, ?, ?, ?, ?)",
        [(number, name, value, by, now()) for name, value in [*given, *withdrawn]],
    )
