"""The log of records whose date was corrected, or that were deleted."""

import sqlite3
from dataclasses import dataclass
from typing import Literal

from spansage.storage.database import Database, now

Subject = Literal["inspection", "study", "work"]


@dataclass(frozen=True)
class Amendment:
    """One change to a span's records. `new_date` is None where the record was deleted."""

    span_id: int
    subject: Subject
    name: str
    old_date: str
    new_date: str | None
    by: str
    at: str = ""


def log_amendment(connection: sqlite3.Connection, amendment: Amendment) -> None:
    """Add an amendment to the log, in the transaction that makes the change."""
    connection.execute(
        "INSERT INTO amendments"
        " VALUES (NULL, :span_id, :subject, :name, :old_date, :new_date, :by, :at)",
        vars(amendment) | {"at": now()},
    )


def span_amendments(database: Database, span_id: int) -> list[Amendment]:
    """Return a span's amendments, the earliest first."""
    query = "SELECT * FROM amendments WHERE span_id = ? ORDER BY id"
    return [Amendment(*row[1:]) for row in database.rows(query, span_id)]
