"""The goals' memberships of stored consultations, worked out once for each revision."""

import json
import sqlite3
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from spansage.consultation.studies import all_facts
from spansage.decisions.matching import LEVELS, Profile, profile_of
from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answers
from spansage.solvers.fact_providers import fact_solvers
from spansage.storage.consultations import ConsultationRecord, StoredAnswers, get_consultation
from spansage.storage.database import Database
from spansage.storage.errors import NotFound, Unavailable
from spansage.storage.knowledge import load_stored_kb

MAX_AT_ONCE = 1000

_HAS_OUTCOME = (
    "(c.id IN (SELECT consultation_id FROM decisions)"
    " OR c.id IN (SELECT consultation_id FROM repairs))"
)
_IS_DONE = "json_extract(summary, '$.finished') OR json_extract(summary, '$.complete')"
_IS_PAST = f"({_HAS_OUTCOME} OR {_IS_DONE})"
_WORKING = threading.Lock()  # so that visitors who come together do not repeat each other's work


class PastCase(NamedTuple):
    id: int
    span_id: int
    inspected_on: str
    has_outcome: bool  # a decision or a repair


def past_profiles(
    database: Database, record: ConsultationRecord, goals: Sequence[str]
) -> Iterator[tuple[list[PastCase], Profile]]:
    """Of the cases that may be precedents for `record`, in groups, each lined up with `goals`."""
    with _WORKING, suppress(Unavailable):  # a full disk must not hide the result
        _work_out_missing(database, record.kb_name)
    rows = database.rows(
        f"SELECT c.id, span_id, inspected_on, {_HAS_OUTCOME}, goals, memberships"
        " FROM consultations c JOIN profiles p ON p.consultation_id = c.id"
        f" WHERE p.revision = c.revision AND kb_name = ? AND {_IS_PAST}"
        " AND NOT (span_id = ? AND inspected_on >= ?)",
        *(record.kb_name, record.span_id, str(record.inspected_on)),
    )
    for names, group in _grouped(rows, "goals").items():
        stored = np.frombuffer(b"".join(row["memberships"] for row in group), np.uint8)
        stored = stored.reshape(len(group), len(names.split()), LEVELS)
        yield [PastCase(*row[:4]) for row in group], _lined_up(stored, names.split(), goals)


def _lined_up(stored: Profile, names: list[str], goals: Sequence[str]) -> Profile:
    """Other versions of the rules may have other goals. One that a version lacks is unknown."""
    unknown = np.zeros((len(stored), 1, LEVELS), np.uint8)
    positions = {name: position for position, name in enumerate(names)}
    return np.hstack([stored, unknown])[:, [positions.get(goal, -1) for goal in goals]]


def _work_out_missing(database: Database, kb_name: str) -> None:
    query = (
        "SELECT c.id, c.revision, kb_hash, answers, studies != '[]' AS has_studies"
        " FROM consultations c"
        " LEFT JOIN profiles p ON p.consultation_id = c.id"
        f" WHERE p.revision IS NOT c.revision AND kb_name = ? AND {_IS_PAST} LIMIT ?"
    )
    while missing := database.rows(query, kb_name, MAX_AT_ONCE):
        for kb_hash, rows in _grouped(missing, "kb_hash").items():
            goals, profiles = _readable(database, kb_hash, rows)
            values = [
                (" ".join(goals), profile.tobytes(), row["id"], row["revision"])
                for row, profile in zip(rows, profiles, strict=True)
            ]
            with database.write() as connection:
                connection.executemany(
                    "INSERT OR REPLACE INTO profiles"
                    " SELECT id, revision, ?, ? FROM consultations WHERE id = ? AND revision = ?",
                    values,
                )


def _readable(
    database: Database, kb_hash: str, rows: Sequence[sqlite3.Row]
) -> tuple[list[str], Profile]:
    """Old rules that no longer load give no goals: they must not hide every newer result."""
    try:
        kb = load_stored_kb(database, kb_hash)
        return list(kb.goals), _evaluated(database, kb, rows)
    except InputError:
        return [], np.zeros((len(rows), 0, LEVELS), np.uint8)


def _evaluated(database: Database, kb: KnowledgeBase, rows: Sequence[sqlite3.Row]) -> Profile:
    answers = [parse_answers(kb.facts, _facts(database, kb, row)) for row in rows]
    states = evaluate(kb, Findings.from_answers(answers), solvers=fact_solvers(kb)).goals
    profiles = np.zeros((len(rows), len(kb.goals), LEVELS), np.uint8)
    for position, goal in enumerate(kb.goals):
        profiles[:, position] = profile_of(states[goal].membership, states[goal].known)
    return profiles


def _facts(database: Database, kb: KnowledgeBase, row: sqlite3.Row) -> StoredAnswers:
    if row["has_studies"]:
        with suppress(NotFound):  # deleted just now, so its profile will not be stored
            return all_facts(kb, get_consultation(database, row["id"]))
    return json.loads(row["answers"])


def _grouped(rows: Sequence[sqlite3.Row], column: str) -> dict[str, list[sqlite3.Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return groups
