"""The past cases that are most like a diagnosis, with what was decided and done about each."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from spansage.consultation.consultation import Consultation
from spansage.decisions import matching
from spansage.decisions.profiles import PastCase, past_profiles
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.inference.evidence import Array
from spansage.storage.consultations import ConsultationRecord, get_consultation
from spansage.storage.decisions import Decision, latest_decision
from spansage.storage.errors import NotFound
from spansage.storage.repairs import Repair, repairs_of

LISTED = 5
MIN_SIMILARITY = 0.2
MAX_GOALS_NAMED = 2
ALIKE = 0.7  # the match of one goal, from which it may be named as shared, and below it as not
DAMAGED = 0.4  # a goal's weight where its score is 60


@dataclass(frozen=True)
class Precedent:
    """`shared` and `differing` are the damaged goals that weigh most for and against the match."""

    record: ConsultationRecord
    similarity: float
    goals_compared: int
    shared: list[str]
    differing: list[str]
    decision: Decision | None
    repairs: list[Repair]


class _Match(NamedTuple):
    similarity: float
    case: PastCase
    profile: matching.Profile


def precedents(sitting: Consultation, result: Diagnosis, count: int = LISTED) -> list[Precedent]:
    """The nearest `count`, and the nearest `count` with a decision or a repair; nearest first."""
    names, goals = list(result.goals), result.goals.values()
    if not any(goal.known for goal in goals):
        return []
    own = matching.profile_of(
        np.array([goal.membership for goal in goals]), np.array([goal.known for goal in goals])
    )
    ranked = _ranked(sitting, names, own)
    with_outcome = (match for match in ranked if match.case.has_outcome)
    chosen = {match.case.id: match for match in (*ranked[:count], *islice(with_outcome, count))}
    found = []
    for match in chosen.values():
        with suppress(NotFound):  # deleted just now
            found.append(_precedent(sitting, match, names, own))
    return found


def _ranked(sitting: Consultation, goals: list[str], own: matching.Profile) -> list[_Match]:
    """An inspection that was run again stands once, unless each run has its own outcome."""
    matches = sorted(
        _matches(sitting, goals, own), key=lambda m: (not m.case.has_outcome, -m.case.id)
    )
    inspections: set[tuple[int, str]] = set()
    kept = []
    for match in matches:
        inspection = (match.case.span_id, match.case.inspected_on)
        if match.case.has_outcome or inspection not in inspections:
            inspections.add(inspection)
            kept.append(match)
    return sorted(kept, key=lambda match: -match.similarity)


def _matches(sitting: Consultation, goals: list[str], own: matching.Profile) -> Iterator[_Match]:
    for cases, profiles in past_profiles(sitting.database, sitting.record, goals):
        matches = map(_Match, matching.similarity(own, profiles).tolist(), cases, profiles)
        yield from (match for match in matches if match.similarity >= MIN_SIMILARITY)


def _precedent(
    sitting: Consultation, match: _Match, goals: list[str], own: matching.Profile
) -> Precedent:
    database, number = sitting.database, match.case.id
    compared = own.any(axis=-1) & match.profile.any(axis=-1)
    alike = matching.goal_matches(own, match.profile)
    weights = matching.goal_weights(own, match.profile)
    # Only the lowest goals: those above them would repeat what these say.
    telling = compared & (weights >= DAMAGED) & [not sitting.kb.goals[g].children for g in goals]

    def leading(importance: Array) -> list[str]:
        order = np.argsort(-importance * telling, kind="stable")[:MAX_GOALS_NAMED]
        return [goals[i] for i in order if importance[i] * telling[i] > 0]

    return Precedent(
        record=get_consultation(database, number),
        similarity=match.similarity,
        goals_compared=int(compared.sum()),
        shared=leading(weights * alike * (alike >= ALIKE)),
        differing=leading(weights * (1 - alike) * (alike < ALIKE)),
        decision=latest_decision(database, number),
        repairs=repairs_of(database, number),
    )
