"""Stored decisions. None is changed or replaced: a later one stands before it."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal

from spansage.storage.consultations import (
    RUNS,
    ConsultationRecord,
    ConsultationSummary,
    StoredAnswers,
    stale,
)
from spansage.storage.database import Database, now
from spansage.storage.days import local_day
from spansage.storage.studies import RESULTS_JSON, StudyResults

_SELECT = (
    "SELECT d.id, consultation_id, span_id, d.revision, by, at, reason, facts, study_facts,"
    " diagnosed, corrected_class, corrected_scores, answers, d.studies,"
    " d.studies != c.studies AS is_outdated"
    " FROM decisions d JOIN consultations c ON c.id = d.consultation_id"
)


@dataclass(frozen=True)
class Decision:
    """`diagnosed` is the rules' version, and `decided` the engineer's."""

    id: int
    consultation_id: int
    span_id: int
    revision: int
    by: str
    at: str
    reason: str
    facts: Mapping[str, str | float]
    study_facts: Mapping[str, str | float]
    diagnosed: ConsultationSummary
    corrected_class: str | None
    corrected_scores: Mapping[str, float]
    is_outdated: bool  # the consultation's answers or studies have changed since
    studies: StudyResults = ()  # as the consultation then had them

    @property
    def kind(self) -> Literal["confirmed", "corrected"]:
        return "corrected" if self.corrected_class or self.corrected_scores else "confirmed"

    @property
    def day(self) -> date:
        """Its one date, wherever it is shown or compared: in the server's time zone."""
        return local_day(self.at)

    @property
    def decided(self) -> ConsultationSummary:
        summary = replace(self.diagnosed, scores={**self.diagnosed.scores, **self.corrected_scores})
        if self.corrected_class:
            return replace(summary, class_=self.corrected_class, complete=True)
        return summary

    def changes(self, facts: StoredAnswers) -> list[tuple[str, Any, Any]]:
        """Each fact that is not as it was, with its value then and now. None is unknown."""
        pairs = ((name, self.facts.get(name), facts.get(name)) for name in {**self.facts, **facts})
        return [(name, then, present) for name, then, present in pairs if then != present]


def _decision(row: sqlite3.Row) -> Decision:
    fields = dict(row)
    for key in ("facts", "study_facts", "corrected_scores"):
        fields[key] = json.loads(row[key])
    answers = json.loads(fields.pop("answers"))
    fields["diagnosed"] = ConsultationSummary(**json.loads(row["diagnosed"]))
    fields["studies"] = RESULTS_JSON.validate_json(row["studies"])
    decision = Decision(**fields)
    return replace(decision, is_outdated=bool(row["is_outdated"] or decision.changes(answers)))


def _decisions(database: Database, condition: str, *values: int) -> list[Decision]:
    query = f"{_SELECT} WHERE {condition} ORDER BY d.id"
    return [_decision(row) for row in database.rows(query, *values)]


def add_decision(
    database: Database,
    record: ConsultationRecord,
    study_facts: Mapping[str, str | float],
    by: str,
    reason: str,
    class_: str | None,
    scores: Mapping[str, float],
) -> Decision:
    """Raises Conflict unless `record` is still the stored revision."""
    mappings = (json.dumps(dict(each)) for each in (record.facts, study_facts, scores))
    with database.write() as connection:
        added = connection.execute(
            "INSERT INTO decisions (by, at, reason, corrected_class, facts, study_facts,"
            " corrected_scores, consultation_id, revision, studies, diagnosed)"
            " SELECT ?, ?, ?, ?, ?, ?, ?, id, revision, studies, summary FROM consultations"
            " WHERE id = ? AND revision = ? RETURNING id",
            (by, now(), reason, class_, *mappings, record.id, record.revision),
        ).fetchall()
        if not added:
            raise stale(record)
        if class_ or record.summary.class_:
            connection.execute(
                "UPDATE consultations SET is_reviewed = 1, earlier_states = '[]'"
                f" WHERE id IN ({RUNS}) AND id <= ?",
                (record.id, record.id),
            )
        return _decision(connection.execute(f"{_SELECT} WHERE d.id = ?", added[0]).fetchone())


def decisions_of(database: Database, consultation_id: int) -> list[Decision]:
    """The earliest first, as in the other lists here."""
    return _decisions(database, "c.id = ?", consultation_id)


def latest_decision(database: Database, consultation_id: int) -> Decision | None:
    return next(reversed(decisions_of(database, consultation_id)), None)


def span_decisions(database: Database, span_id: int) -> list[Decision]:
    return _decisions(database, "c.span_id = ?", span_id)


def latest_decisions(database: Database) -> dict[int, Decision]:
    """By the number of the consultation."""
    latest = _decisions(
        database, "d.id IN (SELECT max(id) FROM decisions GROUP BY consultation_id)"
    )
    return {decision.consultation_id: decision for decision in latest}
