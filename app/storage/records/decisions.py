"""Stored decisions. None is changed or replaced: a later one takes precedence."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal

from spansage.storage.database import Database, now
from spansage.storage.days import local_day
from spansage.storage.records.consultations import (
    RUNS,
    ConsultationRecord,
    ConsultationSummary,
    StoredAnswers,
    stale_revision_error,
)
from spansage.storage.records.studies import RESULTS_JSON, StudyResults

_SELECT = (
    "SELECT d.id, consultation_id, span_id, d.revision, by, at, reason, facts, study_facts,"
    " diagnosed, corrected_class, corrected_scores, answers, d.studies,"
    " d.studies != c.studies AS is_outdated"
    " FROM decisions d JOIN consultations c ON c.id = d.consultation_id"
)


@dataclass(frozen=True)
class Decision:
    """An engineer's confirmation or correction. `diagnosed` is the result of the rules."""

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
        """Whether the diagnosis was confirmed or corrected."""
        return "corrected" if self.corrected_class or self.corrected_scores else "confirmed"

    @property
    def day(self) -> date:
        """The day on which it was saved, in the server's time zone."""
        return local_day(self.at)

    @property
    def decided(self) -> ConsultationSummary:
        """The result with the engineer's corrections."""
        summary = replace(self.diagnosed, scores={**self.diagnosed.scores, **self.corrected_scores})
        if self.corrected_class:
            return replace(summary, class_=self.corrected_class, complete=True)
        return summary

    def changes(self, facts: StoredAnswers) -> list[tuple[str, Any, Any]]:
        """Return each fact that has changed, with its value then and now. None is unknown."""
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
    """Store a decision. Raise Conflict unless `record` is still the stored revision."""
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
            raise stale_revision_error(record)
        if class_ or record.summary.class_:
            connection.execute(
                "UPDATE consultations SET is_reviewed = 1, earlier_states = '[]'"
                f" WHERE id IN ({RUNS}) AND id <= ?",
                (record.id, record.id),
            )
        return _decision(connection.execute(f"{_SELECT} WHERE d.id = ?", added[0]).fetchone())


def decisions_of(database: Database, consultation_id: int) -> list[Decision]:
    """Return a consultation's decisions, the earliest first."""
    return _decisions(database, "c.id = ?", consultation_id)


def latest_decision(database: Database, consultation_id: int) -> Decision | None:
    """Return a consultation's latest decision, if it has one."""
    return next(reversed(decisions_of(database, consultation_id)), None)


def span_decisions(database: Database, span_id: int) -> list[Decision]:
    """Return the decisions on all of a span's consultations, the earliest first."""
    return _decisions(database, "c.span_id = ?", span_id)


def latest_decisions(database: Database) -> dict[int, Decision]:
    """Return each consultation's latest decision, by the consultation's number."""
    latest = _decisions(
        database, "d.id IN (SELECT max(id) FROM decisions GROUP BY consultation_id)"
    )
    return {decision.consultation_id: decision for decision in latest}
