"""Stored decisions. None is changed or replaced: a later one stands before it."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from spansage.storage.consultations import Record, Summary, stale
from spansage.storage.database import Database, now

_SELECT = (
    "SELECT d.*, c.span_id, c.answers, c.summary FROM decisions d"
    " JOIN consultations c ON c.id = d.consultation_id"
)


@dataclass(frozen=True)
class Decision:
    """`diagnosed` is the rules' version, and `decided` the engineer's."""

    id: int
    consultation_id: int
    span_id: int
    by: str
    at: str
    reason: str
    facts: Mapping[str, str | float]
    diagnosed: Summary
    corrected_class: str | None
    corrected_scores: Mapping[str, float]
    is_outdated: bool  # the consultation's answers or result have changed since

    @property
    def kind(self) -> Literal["confirmed", "corrected"]:
        return "corrected" if self.corrected_class or self.corrected_scores else "confirmed"

    @property
    def decided(self) -> Summary:
        summary = replace(self.diagnosed, scores={**self.diagnosed.scores, **self.corrected_scores})
        if self.corrected_class:
            return replace(summary, class_=self.corrected_class, complete=True)
        return summary


def _decision(row: sqlite3.Row) -> Decision:
    fields = dict(row)
    facts, diagnosed, scores, answers, summary = (
        json.loads(fields.pop(key))
        for key in ("facts", "diagnosed", "corrected_scores", "answers", "summary")
    )
    known = {name: value for name, value in answers.items() if value is not None}
    has_moved = any(summary[key] != diagnosed[key] for key in ("class_", "complete", "scores"))
    return Decision(
        **fields,
        facts=facts,
        diagnosed=Summary(**diagnosed),
        corrected_scores=scores,
        is_outdated=has_moved or known != facts,
    )


def _decisions(database: Database, condition: str, *values: int) -> list[Decision]:
    query = f"{_SELECT} WHERE {condition} ORDER BY d.id"
    return [_decision(row) for row in database.rows(query, *values)]


def add_decision(
    database: Database,
    record: Record,
    by: str,
    reason: str,
    class_: str | None,
    scores: Mapping[str, float],
) -> Decision:
    """Raises Conflict unless `record` is still the stored revision."""
    values = (by, now(), reason, json.dumps(record.facts), class_, json.dumps(dict(scores)))
    with database.write() as connection:
        added = connection.execute(
            "INSERT INTO decisions (by, at, reason, facts, corrected_class, corrected_scores,"
            " consultation_id, diagnosed) SELECT ?, ?, ?, ?, ?, ?, id, summary FROM consultations"
            " WHERE id = ? AND revision = ? RETURNING id",
            (*values, record.id, record.revision),
        ).fetchall()
        if not added:
            raise stale(record)
        return _decision(connection.execute(f"{_SELECT} WHERE d.id = ?", added[0]).fetchone())


def decisions_of(database: Database, consultation_id: int) -> list[Decision]:
    """The earliest first, as in the other lists here."""
    return _decisions(database, "c.id = ?", consultation_id)


def span_decisions(database: Database, span_id: int) -> list[Decision]:
    return _decisions(database, "c.span_id = ?", span_id)


def latest_decisions(database: Database) -> dict[int, Decision]:
    """By the number of the consultation."""
    latest = _decisions(
        database, "d.id IN (SELECT max(id) FROM decisions GROUP BY consultation_id)"
    )
    return {decision.consultation_id: decision for decision in latest}


def standing_summary(database: Database, record: Record) -> Summary:
    """The engineer's version if the latest decision is on the present answers, else the rules'."""
    decisions = decisions_of(database, record.id)
    if not decisions or decisions[-1].is_outdated:
        return record.summary
    return replace(decisions[-1].decided, finished=record.summary.finished)
