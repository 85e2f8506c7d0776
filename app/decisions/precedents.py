"""The past cases that are most like a diagnosis, with what was decided and done about each."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from spansage.consultation.consultation import Consultation
from spansage.decisions import matching
from spansage.decisions.profiles import past_profiles
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.inference.evidence import Array
from spansage.storage.errors import NotFound
from spansage.storage.records.consultations import ConsultationRecord, get_consultation
from spansage.storage.records.decisions import Decision, latest_decision
from spansage.storage.records.profiles import PastCase
from spansage.storage.records.repairs import Repair, repairs_of

DEFAULT_PRECEDENT_COUNT = 5
MIN_SIMILARITY = 0.2
MAX_GOALS_NAMED = 2
_MIN_MATCH = 0.7  # a goal with a lower match is named as differing
_MIN_DAMAGE_WEIGHT = 0.4  # a goal's weight where its score is 60


@dataclass(frozen=True)
class Precedent:
    """A similar past case. `shared` and `differing` are the damaged goals that weigh most."""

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


def precedents(
    consultation: Consultation, result: Diagnosis, count: int = DEFAULT_PRECEDENT_COUNT
) -> list[Precedent]:
    """Return the `count` most similar cases, and the `count` with a decision or a repair."""
    names, goals = list(result.goals), result.goals.values()
    if not any(goal.known for goal in goals):
        return []
    own = matching.profile_of(
        np.array([goal.membership for goal in goals]), np.array([goal.known for goal in goals])
    )
    ranked = _ranked(consultation, names, own)
    with_outcome = (match for match in ranked if match.case.has_outcome)
    chosen = {match.case.id: match for match in (*ranked[:count], *islice(with_outcome, count))}
    found = []
    for match in chosen.values():
        with suppress(NotFound):  # deleted just now
            found.append(_precedent(consultation, match, names, own))
    return found


def _ranked(consultation: Consultation, goals: list[str], own: matching.Profile) -> list[_Match]:
    """Return the matches, best first. Of reruns, only those with an outcome are repeated."""
    matches = sorted(
        _matches(consultation, goals, own), key=lambda m: (not m.case.has_outcome, -m.case.id)
    )
    inspections: set[tuple[int, str]] = set()
    distinct = []
    for match in matches:
        inspection = (match.case.span_id, match.case.inspected_on)
        if match.case.has_outcome or inspection not in inspections:
            inspections.add(inspection)
            distinct.append(match)
    return sorted(distinct, key=lambda match: -match.similarity)


def _matches(
    consultation: Consultation, goals: list[str], own: matching.Profile
) -> Iterator[_Match]:
    for cases, profiles in past_profiles(consultation.database, consultation.record, goals):
        matches = map(_Match, matching.similarity(own, profiles).tolist(), cases, profiles)
        yield from (match for match in matches if match.similarity >= MIN_SIMILARITY)


def _precedent(
    consultation: Consultation, match: _Match, goals: list[str], own: matching.Profile
) -> Precedent:
    database, number = consultation.database, match.case.id
    compared = own.any(axis=-1) & match.profile.any(axis=-1)
    alike = matching.goal_matches(own, match.profile)
    weights = matching.goal_weights(own, match.profile)
    # Only the lowest goals: those above them would repeat what these say.
    relevant = (
        compared
        & (weights >= _MIN_DAMAGE_WEIGHT)
        & [not consultation.kb.goals[g].children for g in goals]
    )

    def leading(importance: Array) -> list[str]:
        order = np.argsort(-importance * relevant, kind="stable")[:MAX_GOALS_NAMED]
        return [goals[i] for i in order if importance[i] * relevant[i] > 0]

    return Precedent(
        record=get_consultation(database, number),
        similarity=match.similarity,
        goals_compared=int(compared.sum()),
        shared=leading(weights * alike * (alike >= _MIN_MATCH)),
        differing=leading(weights * (1 - alike) * (alike < _MIN_MATCH)),
        decision=latest_decision(database, number),
        repairs=repairs_of(database, number),
    )
