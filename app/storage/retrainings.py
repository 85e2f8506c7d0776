"""Retrainings that were started in the browser, with what they proposed."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from pydantic import TypeAdapter

from spansage.engine.text import Text
from spansage.storage.database import Database, now

RetrainingStatus = Literal["running", "finished", "failed", "cancelled"]
MAX_LISTED = 20

_COLUMNS = "id, kb_name, teachers, by, at, status"


@dataclass(frozen=True)
class StoredRetraining:
    """One retraining. `teachers` names its tables."""

    id: int
    kb_name: str
    teachers: str
    by: str
    at: str
    status: RetrainingStatus


@dataclass(frozen=True)
class RetrainingOutcome:
    """What a retraining ended with: its changes as JSON and its reports, or else a failure."""

    changes: str = ""
    reports: Mapping[str, str] = field(default_factory=dict)  # HTML, by language
    is_acceptable: bool = False
    failed_cases: int = 0  # of the rules' own test cases, which passed before
    failure: Text = Text()


_OUTCOME = TypeAdapter(RetrainingOutcome)


def add_retraining(
    database: Database, kb_name: str, sources: Mapping[str, str], teachers: str, by: str
) -> int:
    """Store a retraining as running, and return its number."""
    values = (kb_name, json.dumps(dict(sources), ensure_ascii=False), teachers, by, now())
    with database.write() as connection:
        query = "INSERT INTO retrainings VALUES (NULL, ?, ?, ?, ?, ?, 'running', NULL)"
        return connection.execute(query, values).lastrowid or 0


def end_retraining(database: Database, number: int, outcome: RetrainingOutcome | None) -> None:
    """Store the outcome of a retraining that is still running. None cancels it."""
    status = "cancelled" if outcome is None else "failed" if outcome.failure else "finished"
    database.execute(
        "UPDATE retrainings SET status = ?, outcome = ? WHERE id = ? AND status = 'running'",
        status,
        outcome and _OUTCOME.dump_json(outcome).decode(),
        number,
    )


def list_retrainings(database: Database) -> list[StoredRetraining]:
    """Return the latest retrainings, the newest first."""
    query = f"SELECT {_COLUMNS} FROM retrainings ORDER BY id DESC LIMIT ?"
    return [StoredRetraining(*row) for row in database.rows(query, MAX_LISTED)]


def get_retraining(database: Database, number: int) -> StoredRetraining:
    """Return a retraining. Raises NotFound."""
    return StoredRetraining(*_select(database, _COLUMNS, number))


def retraining_outcome(database: Database, number: int) -> RetrainingOutcome:
    """Return what a retraining ended with; nothing while it runs."""
    return _OUTCOME.validate_json(_select(database, "outcome", number)[0] or "{}")


def retraining_sources(database: Database, number: int) -> dict[str, str]:
    """Return the rule files that a retraining started from."""
    return json.loads(_select(database, "sources", number)[0])


def _select(database: Database, columns: str, number: int) -> tuple:
    what = Text(f"retraining {number}", f"再学習 {number} ")
    return tuple(database.row(what, f"SELECT {columns} FROM retrainings WHERE id = ?", number))
