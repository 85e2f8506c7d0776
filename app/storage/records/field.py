"""What devices in the field have sent: receipts of their operations, and clashing answers."""

import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from spansage.storage.database import Database, now


class AnswerVersion(NamedTuple):
    """One of the answers in a clash. None is no answer, or "don't know"."""

    source: str  # the device's id for the inspection; empty for the answer that the server held
    by: str
    value: str | float | None


Clashes = Mapping[str, Sequence[AnswerVersion]]


@dataclass(frozen=True)
class FieldChanges:
    """What is stored in the same transaction as the answers."""

    operations: Sequence[str] = ()
    clashes: Clashes = field(default_factory=dict)
    settled: Sequence[str] = ()


def write_field_changes(
    connection: sqlite3.Connection, number: int, changes: FieldChanges, by: str
) -> None:
    """Store receipts and clashes of a consultation, in the transaction that makes the change."""
    write_receipts(connection, number, changes.operations)
    connection.executemany(
        "INSERT INTO clashes (consultation_id, fact, versions) VALUES (?, ?, ?)"
        " ON CONFLICT (consultation_id, fact) WHERE settled_at IS NULL"
        " DO UPDATE SET versions = excluded.versions",
        [(number, fact, json.dumps(versions)) for fact, versions in changes.clashes.items()],
    )
    connection.executemany(
        "UPDATE clashes SET settled_by = ?, settled_at = ?"
        " WHERE consultation_id = ? AND fact = ? AND settled_at IS NULL",
        [(by, now(), number, fact) for fact in changes.settled],
    )


def write_receipts(connection: sqlite3.Connection, number: int, operations: Iterable[str]) -> None:
    """Record that operations were applied to a consultation."""
    rows = [(operation, number) for operation in operations]
    connection.executemany("INSERT INTO field_receipts VALUES (?, ?)", rows)


def receipts(database: Database, operations: Iterable[str]) -> dict[str, int]:
    """Return the consultation of each of these operations that was already applied."""
    query = "SELECT * FROM field_receipts WHERE operation IN (SELECT value FROM json_each(?))"
    return {row[0]: row[1] for row in database.rows(query, json.dumps(list(operations)))}


def open_clashes(database: Database, number: int) -> dict[str, list[AnswerVersion]]:
    """Return the answers of each clash that nobody has settled, by fact."""
    query = "SELECT fact, versions FROM clashes WHERE consultation_id = ? AND settled_at IS NULL"
    return {
        fact: [AnswerVersion(*version) for version in json.loads(versions)]
        for fact, versions in database.rows(f"{query} ORDER BY id", number)
    }
