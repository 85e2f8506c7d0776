"""The goals' memberships of stored consultations, computed once for each revision."""

import json
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from spansage.consultation.studies import all_facts
from spansage.decisions.matching import LEVELS, Profile, profile_of
from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answers
from spansage.solvers.fact_providers import fact_solvers
from spansage.storage.database import Database
from spansage.storage.errors import NotFound, Unavailable
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records.consultations import (
    ConsultationRecord,
    StoredAnswers,
    get_consultation,
)
from spansage.storage.records.profiles import (
    PastCase,
    UnprofiledCase,
    save_profiles,
    stored_profiles,
    unprofiled_cases,
)

MAX_BATCH_SIZE = 1000

_WORKING = threading.Lock()  # so that parallel requests do not repeat each other's work


def past_profiles(
    database: Database, record: ConsultationRecord, goals: Sequence[str]
) -> Iterator[tuple[list[PastCase], Profile]]:
    """Yield groups of possible precedents for `record`, with their profiles over `goals`."""
    with _WORKING, suppress(Unavailable):  # a full disk must not hide the result
        _compute_missing(database, record.kb_name)
    for names, group in stored_profiles(database, record).items():
        stored = np.frombuffer(b"".join(group.values()), np.uint8)
        yield list(group), _aligned(stored.reshape(len(group), len(names), LEVELS), names, goals)


def _aligned(stored: Profile, names: Sequence[str], goals: Sequence[str]) -> Profile:
    """Put the profiles in the order of `goals`. A goal that their rules lack is unknown."""
    unknown = np.zeros((len(stored), 1, LEVELS), np.uint8)
    positions = {name: position for position, name in enumerate(names)}
    return np.hstack([stored, unknown])[:, [positions.get(goal, -1) for goal in goals]]


def _compute_missing(database: Database, kb_name: str) -> None:
    while missing := unprofiled_cases(database, kb_name, MAX_BATCH_SIZE):
        for kb_hash, rows in missing.items():
            goals, profiles = _readable(database, kb_hash, rows)
            packed = {row: profile.tobytes() for row, profile in zip(rows, profiles, strict=True)}
            save_profiles(database, goals, packed)


def _readable(
    database: Database, kb_hash: str, rows: Sequence[UnprofiledCase]
) -> tuple[list[str], Profile]:
    """Return the goals and profiles. Rules that no longer load give none, and no error."""
    try:
        kb = load_stored_kb(database, kb_hash)
        return list(kb.goals), _evaluated(database, kb, rows)
    except InputError:
        return [], np.zeros((len(rows), 0, LEVELS), np.uint8)


def _evaluated(database: Database, kb: KnowledgeBase, rows: Sequence[UnprofiledCase]) -> Profile:
    answers = [parse_answers(kb.facts, _facts(database, kb, row)) for row in rows]
    states = evaluate(kb, Findings.from_answers(answers), solvers=fact_solvers(kb)).goals
    profiles = np.zeros((len(rows), len(kb.goals), LEVELS), np.uint8)
    for position, goal in enumerate(kb.goals):
        profiles[:, position] = profile_of(states[goal].membership, states[goal].known)
    return profiles


def _facts(database: Database, kb: KnowledgeBase, row: UnprofiledCase) -> StoredAnswers:
    if row.has_studies:
        with suppress(NotFound):  # deleted just now, so its profile will not be stored
            return all_facts(kb, get_consultation(database, row.id))
    return json.loads(row.answers)
