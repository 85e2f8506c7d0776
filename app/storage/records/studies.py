"""The studies attached to a span: their files, their state and their results."""

import hashlib
import sqlite3
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainSerializer, TypeAdapter, model_serializer

from spansage.engine.text import Language, Text
from spansage.storage.database import Database
from spansage.storage.days import TEST, check_day, is_future
from spansage.storage.records.amendments import Amendment, log_amendment

StudyStatus = Literal["waiting", "running", "finished", "failed", "interrupted"]
Files = Mapping[str, bytes]

UNFINISHED = Text("it has not finished", "解析が完了していません")  # stands in for a result to come

_RUNNING = "SELECT 1 FROM studies WHERE id = ? AND status = 'running'"


def _read_failure(stored: Any) -> Any:
    if not isinstance(stored, str):
        return stored
    return UNFINISHED if stored == UNFINISHED.en else Text(stored)


def _write_failure(failure: Text) -> str | dict[str, str]:
    """Write a plain string back unchanged: a decision is outdated if its studies' JSON differs."""
    return failure.en if failure == _read_failure(failure.en) else vars(failure)


_Failure = Annotated[Text, BeforeValidator(_read_failure), PlainSerializer(_write_failure)]


@dataclass(frozen=True)
class StudyResult:
    """All that a diagnosis takes from a study, so that it need never be run again."""

    name: str
    solver: str
    title: Text = Text()  # the solver's
    inputs: dict[str, Any] = field(default_factory=dict, hash=False)
    facts: dict[str, Any] = field(default_factory=dict, hash=False)
    warnings: tuple[Text, ...] = ()
    assumed: tuple[Text, ...] = ()
    failure: _Failure = Text()
    member: str | None = None  # without one, it counts for every member

    @model_serializer(mode="wrap")
    def _without_empty_member(self, write: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        """Write older results back unchanged: a decision is outdated if their JSON differs."""
        return {k: v for k, v in write(self).items() if k != "member" or v is not None}


StudyResults = tuple[StudyResult, ...]
RESULTS_JSON = TypeAdapter(StudyResults)
_RESULT_JSON = TypeAdapter(StudyResult)


@dataclass(frozen=True)
class StudyRun:
    """A result, with its report in each language and the files that were read for it."""

    result: StudyResult
    reports: Mapping[Language, str] = field(default_factory=dict)
    files: Files = field(default_factory=dict)

    @property
    def status(self) -> StudyStatus:
        """Whether the study finished or failed."""
        return "failed" if self.result.failure else "finished"


@dataclass(frozen=True)
class SpanStudy:
    """A study that is attached to a span. `tested_on` is an ISO date, or only a year."""

    id: int
    span_id: int
    name: str
    solver: str
    tested_on: str
    by: str
    status: StudyStatus
    result: StudyResult | None

    @property
    def subject(self) -> tuple[str, str | None]:
        """Its name and its member. A later study with the same two takes its place."""
        return self.name.casefold(), self.result.member if self.result else None

    @property
    def is_pending(self) -> bool:
        """Whether it is waiting or running."""
        return self.status in ("waiting", "running")


def _study(row: sqlite3.Row) -> SpanStudy:
    fields = dict(row)
    result = fields.pop("result")
    return SpanStudy(**fields, result=_RESULT_JSON.validate_json(result) if result else None)


def get_study(database: Database, number: int) -> SpanStudy:
    """Return a study by its number, or raise NotFound."""
    what = Text(f"study {number}", f"解析 {number} ")
    return _study(database.row(what, "SELECT * FROM studies WHERE id = ?", number))


def list_studies(database: Database, span_id: int) -> list[SpanStudy]:
    """Return a span's studies, the earliest test first."""
    query = "SELECT * FROM studies WHERE span_id = ? ORDER BY tested_on, id"
    return [_study(row) for row in database.rows(query, span_id)]


def in_force(studies: Sequence[SpanStudy]) -> list[SpanStudy]:
    """Return, of each name, the latest study that finished, and a later one that did not.

    A study with a future date neither replaces another nor is replaced.
    """
    real = [study for study in studies if not is_future(study.tested_on)]
    latest = {s.subject: s.id for s in real}
    finished = {s.subject: s.id for s in real if s.status == "finished"}
    used = {*latest.values(), *finished.values()}
    return [study for study in studies if study.id in used or is_future(study.tested_on)]


def results_of(studies: Sequence[SpanStudy]) -> StudyResults:
    """Return the results of the studies in force. One that has not ended counts as failed."""
    return tuple(
        study.result or StudyResult(study.name, study.solver, failure=UNFINISHED)
        for study in in_force(studies)
    )


def add_studies(
    database: Database,
    span_id: int,
    solvers: Mapping[str, str],
    files: Files,
    tested_on: str,
    by: str,
) -> None:
    """Queue each named study, with `files` and the latest of the span's other files."""
    with database.write() as connection:
        hashes = _store_contents(connection, files)
        for name, solver in solvers.items():
            number = _insert(connection, span_id, name, solver, tested_on, by)
            _link(connection, number, hashes.items())
            connection.execute(
                "INSERT OR IGNORE INTO study_files SELECT ?, f.name, f.hash FROM study_files f"
                " JOIN studies s ON s.id = f.study_id WHERE s.span_id = ? ORDER BY s.id DESC",
                (number, span_id),
            )


def add_run(database: Database, span_id: int, run: StudyRun, tested_on: str) -> None:
    """Store a study that has already been run."""
    with database.write() as connection:
        number = _insert(connection, span_id, run.result.name, run.result.solver, tested_on, "")
        _end(connection, number, run)


def claim_waiting(database: Database) -> SpanStudy | None:
    """Mark the study that has waited longest as running, and return it."""
    with database.write() as connection:
        rows = connection.execute(
            "UPDATE studies SET status = 'running'"
            " WHERE id = (SELECT min(id) FROM studies WHERE status = 'waiting') RETURNING *"
        ).fetchall()
    return _study(rows[0]) if rows else None


def is_running(database: Database, number: int) -> bool:
    """Tell whether a study still exists and is running."""
    return bool(database.rows(_RUNNING, number))


def end_study(database: Database, number: int, run: StudyRun) -> None:
    """Store a study's result, unless the study has been removed meanwhile."""
    with database.write() as connection:
        if connection.execute(_RUNNING, (number,)).fetchall():
            _end(connection, number, run)


def interrupt_running(database: Database) -> None:
    """Mark every running study as interrupted."""
    database.execute("UPDATE studies SET status = 'interrupted' WHERE status = 'running'")


def requeue(database: Database, number: int) -> None:
    """Queue a failed or interrupted study again."""
    database.execute(
        "UPDATE studies SET status = 'waiting', result = NULL"
        " WHERE id = ? AND status IN ('failed', 'interrupted')",
        number,
    )


def remove_study(database: Database, number: int, by: str = "") -> None:
    """Delete a study. If it had a result, the log of amendments says so."""
    study = get_study(database, number)
    with database.write() as connection:
        connection.execute("DELETE FROM studies WHERE id = ?", (number,))
        if study.status == "finished":
            log_amendment(connection, _amendment(study, None, by))


def save_study_date(database: Database, study: SpanStudy, day: date, by: str) -> None:
    """Store the corrected date of a study's test, and log that."""
    check_day(day, TEST)
    with database.write() as connection:
        connection.execute("UPDATE studies SET tested_on = ? WHERE id = ?", (str(day), study.id))
        log_amendment(connection, _amendment(study, str(day), by))


def _amendment(study: SpanStudy, new_date: str | None, by: str) -> Amendment:
    return Amendment(study.span_id, "study", study.name, study.tested_on, new_date, by)


def study_files(database: Database, number: int) -> dict[str, bytes]:
    """Return the contents of a study's files, by name."""
    query = "SELECT name, content FROM study_files JOIN file_contents USING (hash)"
    return {row[0]: row[1] for row in database.rows(f"{query} WHERE study_id = ?", number)}


def study_report(database: Database, number: int, lang: Language) -> str:
    """Return a study's report as HTML."""
    query = "SELECT html FROM study_reports WHERE study_id = ? AND lang = ?"
    what = Text(f"report of study {number}", f"解析 {number} の報告書")
    return database.row(what, query, number, lang)[0]


def _insert(connection: sqlite3.Connection, *values: str | int) -> int:
    query = "INSERT INTO studies VALUES (NULL, ?, ?, ?, ?, ?, 'waiting', NULL) RETURNING id"
    return connection.execute(query, values).fetchall()[0][0]


def _end(connection: sqlite3.Connection, number: int, run: StudyRun) -> None:
    connection.execute(
        "UPDATE studies SET status = ?, result = ? WHERE id = ?",
        (run.status, _RESULT_JSON.dump_json(run.result).decode(), number),
    )
    connection.executemany(
        "INSERT OR REPLACE INTO study_reports VALUES (?, ?, ?)",
        [(number, *report) for report in run.reports.items()],
    )
    if run.status == "finished":  # it keeps only what it read
        connection.execute("DELETE FROM study_files WHERE study_id = ?", (number,))
    _link(connection, number, _store_contents(connection, run.files).items())


def _store_contents(connection: sqlite3.Connection, files: Files) -> dict[str, str]:
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    connection.executemany(
        "INSERT OR IGNORE INTO file_contents VALUES (?, ?)",
        [(hashes[name], content) for name, content in files.items()],
    )
    return hashes


def _link(connection: sqlite3.Connection, number: int, hashes: Iterable[tuple[str, str]]) -> None:
    connection.executemany(
        "INSERT OR IGNORE INTO study_files VALUES (?, ?, ?)", [(number, *pair) for pair in hashes]
    )
