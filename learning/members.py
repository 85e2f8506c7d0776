"""Cases with members. A goal of members is, for their case, that of its worst member.

Here `Findings.members` holds all that is known of each member: its case's facts, and derived ones.
Rows that are themselves members may stand beside rows that have members.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Members
from spansage.engine.inference.goals import GoalState, evaluate_goals
from spansage.engine.inference.members import NO_MEMBER
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.training_data import Index

_TAKEN = ("membership", "score", "conflict", "known", "weakest", "applies")


def settled_findings(record: Evaluation) -> Findings:
    """Return the given and derived facts of an evaluation's cases, and of their members."""
    findings = Findings(len(record.verdict), record.memory.findings)
    findings.members = record.memory.members
    return findings


def worst_members(members: Members, count: int, score: Array, known: Mask, applies: Mask) -> Index:
    """Return each case's member with the lowest score, or else one with the goal, or NO_MEMBER."""
    rows = np.flatnonzero(applies)
    scores = np.where(known, score.round(9), np.inf)
    rows = rows[np.lexsort((members.ids[rows], scores[rows], members.owner[rows]))]
    cases, first = np.unique(members.owner[rows], return_index=True)
    worst = np.full(count, NO_MEMBER)
    worst[cases] = rows[first]
    return worst


def from_members(worst: Index, of_members: np.ndarray, own: np.ndarray) -> Any:
    """Return the value of each case's `worst` member, and its own where it has none."""
    has_member = (worst != NO_MEMBER).reshape(-1, *[1] * (own.ndim - 1))
    return np.where(has_member, of_members[worst], own)


def goal_states(
    kb: KnowledgeBase, findings: Findings, wanted: Iterable[str]
) -> dict[str, GoalState]:
    """Evaluate goals as `evaluate_goals` does, for cases that may have members."""
    states = evaluate_goals(kb, findings, wanted)
    if not (members := findings.members):
        return states
    of_members, given = evaluate_goals(kb, members.findings, states), {}
    for name in filter(kb.types_of, states):
        own, theirs = states[name], of_members[name]
        worst = worst_members(members, findings.count, theirs.score, theirs.known, theirs.applies)
        taken = {k: from_members(worst, getattr(theirs, k), getattr(own, k)) for k in _TAKEN}
        given[name] = replace(own, **taken)
    return evaluate_goals(kb, findings, states, given=given)
