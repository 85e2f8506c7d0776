"""Backward chaining: each goal from its tables and its children."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from spansage.engine.inference import evidence
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.links import CompiledLink
from spansage.engine.inference.tables import CompiledTable, TableEvidence
from spansage.engine.language.knowledge import KnowledgeBase


class CompiledGoal(NamedTuple):
    tables: dict[str, CompiledTable]
    links: dict[str, CompiledLink]
    takes_worst: bool
    required: list[str]


@dataclass(frozen=True)
class GoalState:
    """The record of one goal over the cases. `sources` is by table id or child goal."""

    membership: Array
    score: Array
    conflict: Array
    known: Mask
    weakest: Array  # the lowest level of any table at or under this goal; NaN if none is known
    tables: Mapping[str, TableEvidence]
    sources: Mapping[str, Array]
    governing: Array | None  # for a goal that takes the worst source, its position in `sources`


@lru_cache(maxsize=32)
def compile_goals(kb: KnowledgeBase) -> dict[str, CompiledGoal]:
    return {
        name: CompiledGoal(
            {table.id: CompiledTable(table, kb.facts) for table in goal.tables},
            {
                child: CompiledLink(kb.influence[link.influence], kb.reliability[link.reliability])
                for child, link in goal.children.items()
            },
            goal.combine == "worst",
            [child for child, link in goal.children.items() if link.required],
        )
        for name, goal in kb.goals.items()
    }


def evaluate_goals(
    kb: KnowledgeBase, findings: Findings, wanted: Iterable[str]
) -> dict[str, GoalState]:
    """The wanted goals and those that they rest on, children first."""
    compiled = compile_goals(kb)
    states: dict[str, GoalState] = {}
    for name in kb.goals_behind(wanted):
        states[name] = _evaluate_goal(compiled[name], findings, states)
    return states


def _evaluate_goal(
    goal: CompiledGoal, findings: Findings, states: Mapping[str, GoalState]
) -> GoalState:
    tables = {name: table.evaluate(findings) for name, table in goal.tables.items()}
    children = [states[name] for name in goal.links]
    sources = {name: table.membership() for name, table in tables.items()}
    for name, link in goal.links.items():
        sources[name] = link.carry(states[name].membership, states[name].score)
    known = np.array([table.known for table in tables.values()] + [c.known for c in children])
    levels = [table.blend.level for table in tables.values()] + [c.weakest for c in children]

    governing = None
    if goal.takes_worst:
        stacked, cases = np.array(list(sources.values())), np.arange(findings.count)
        governing = np.where(known, evidence.score(stacked), np.inf).argmin(axis=0)
        membership, conflict = stacked[governing, cases], np.zeros(findings.count)
    else:
        membership, conflict_by_level = evidence.combine(list(sources.values()))
        conflict = conflict_by_level.mean(axis=-1)
    judged = np.logical_and.reduce([known.any(axis=0), *(states[c].known for c in goal.required)])
    membership[~judged], conflict[~judged] = evidence.NO_EVIDENCE, 0
    return GoalState(
        membership=membership,
        score=evidence.score(membership),
        conflict=conflict,
        known=judged,
        weakest=np.fmin.reduce(levels),
        tables=tables,
        sources=sources,
        governing=governing,
    )
