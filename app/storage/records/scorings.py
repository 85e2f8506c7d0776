"""Engineers' own scores for consultations, stored as training data."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass

from spansage.engine.text import Text
from spansage.storage.database import Database, now
from spansage.storage.records.bridges import WHOLE_BRIDGE
from spansage.storage.records.consultations import ConsultationRecord

_SELECT = (
    "SELECT g.*, c.kb_name, c.inspected_on, s.name AS span, b.name AS bridge FROM scorings g"
    " JOIN consultations c ON c.id = g.consultation_id"
    " JOIN spans s ON s.id = c.span_id JOIN bridges b ON b.id = s.bridge_id"
)


@dataclass(frozen=True)
class Scoring:
    """One engineer's scores for a consultation, with the facts that were judged."""

    id: int
    consultation_id: int
    kb_name: str
    bridge: str
    span: str
    inspected_on: str
    expert: str
    years_of_experience: float | None
    scores: dict[str, float]
    facts: dict[str, str | float]
    at: str

    @property
    def case_id(self) -> str:
        """The names of its bridge and span, as one id."""
        return self.bridge if self.span == WHOLE_BRIDGE else f"{self.bridge} / {self.span}"


def _scoring(row: sqlite3.Row) -> Scoring:
    return Scoring(**dict(row) | {key: json.loads(row[key]) for key in ("scores", "facts")})


def save_scoring(
    database: Database,
    record: ConsultationRecord,
    facts: Mapping[str, str | float],
    expert: str,
    years: float | None,
    scores: Mapping[str, float],
) -> None:
    """Store an engineer's scores, replacing any that they gave this consultation before."""
    database.execute(
        "INSERT OR REPLACE INTO scorings VALUES (NULL, ?, ?, ?, ?, ?, ?)",
        record.id,
        expert,
        years,
        json.dumps(dict(scores)),
        json.dumps(dict(facts)),
        now(),
    )


def scorings_of(database: Database, record: ConsultationRecord) -> list[Scoring]:
    """Return the scorings of one consultation."""
    query = f"{_SELECT} WHERE c.id = ? ORDER BY g.id"
    return [_scoring(row) for row in database.rows(query, record.id)]


def list_scorings(database: Database) -> list[Scoring]:
    """Return all scorings, in the order of their consultations."""
    return [_scoring(row) for row in database.rows(f"{_SELECT} ORDER BY c.id, g.id")]


def remove_scoring(database: Database, number: int) -> None:
    """Delete a scoring, or raise NotFound."""
    what = Text(f"scoring {number}", f"評点 {number} ")
    database.row(what, "SELECT 1 FROM scorings WHERE id = ?", number)
    database.execute("DELETE FROM scorings WHERE id = ?", number)
