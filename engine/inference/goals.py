"""Backward chaining: each goal from its tables and its children."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference import evidence
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import MIN_CASES_COMPILED, Findings
from spansage.engine.inference.forward import WorkingMemory, holds
from spansage.engine.inference.links import CompiledLink
from spansage.engine.inference.tables import CompiledTable, TableEvidence
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import RuleTable

Positions = NDArray[np.int64]
_Joined = tuple[Array, Array, Array, Positions]  # membership, score, conflict and governing source

_NO_SCORE = float(evidence.SOUNDNESS.mean())  # the centroid of no evidence


class CompiledGoal(NamedTuple):
    """A goal's tables and links, prepared as arrays."""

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
    governing: Positions | None  # for a goal that takes the worst source, its position in `sources`
    applies: Mask  # the rows that have the goal, and where its `if` holds

    @property
    def known_score(self) -> Array:
        """The score, with NaN where the goal is unknown."""
        return np.where(self.known, self.score, np.nan)


class SourceEvidence(Mapping[str, Array]):
    """The evidence that each table and child gives a goal, worked out when it is looked up."""

    def __init__(
        self,
        name: str,
        goal: CompiledGoal,
        tables: Mapping[str, TableEvidence],
        children: Mapping[str, GoalState],
    ) -> None:
        self.name, self.goal, self.tables, self.children = name, goal, tables, children

    @cached_property
    def known(self) -> Mask:
        """(sources, cases): where each source gives evidence."""
        tables, children = self.tables.values(), self.children.values()
        return np.array([table.known for table in tables] + [child.known for child in children])

    def __getitem__(self, source: str) -> Array:
        if source in self.tables:
            return self.tables[source].membership()
        child = self.children[source]
        return self.goal.links[source].carry(child.membership, child.score)

    def __iter__(self) -> Iterator[str]:
        return chain(self.tables, self.children)

    def __len__(self) -> int:
        return len(self.tables) + len(self.children)


@lru_cache(maxsize=32)
def compile_goals(kb: KnowledgeBase) -> dict[str, CompiledGoal]:
    """Prepare every goal of a knowledge base for evaluation."""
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


@lru_cache(maxsize=64)
def children_first(kb: KnowledgeBase, wanted: tuple[str, ...]) -> list[str]:
    """Return `goals_behind`, cached."""
    return kb.goals_behind(wanted)


def goal_rows(memory: WorkingMemory, goal: str) -> Mask:
    """Return the rows to which a goal applies."""
    rows, condition = memory.applies(goal), memory.kb.condition_of(memory.kb.goals[goal])
    return rows & holds(condition, memory) if condition and rows.any() else rows


def table_rows(memory: WorkingMemory, table: RuleTable, of_goal: Mask) -> Mask:
    """Return the rows to which a table applies, among those of its goal."""
    condition = memory.kb.condition_of(table)
    return of_goal & holds(condition, memory) if condition and of_goal.any() else of_goal


def evaluate_goals(
    kb: KnowledgeBase,
    findings: Findings,
    wanted: Iterable[str],
    *,
    compiled: bool = False,
    given: Mapping[str, GoalState] | None = None,
) -> dict[str, GoalState]:
    """Evaluate the wanted goals and their descendants, children first, but for those `given`."""
    goals, order = compile_goals(kb), children_first(kb, tuple(wanted))
    join: Callable[[SourceEvidence, Mask], _Joined] = _join
    if compiled or findings.count >= MIN_CASES_COMPILED:
        from spansage.engine.inference.packing import PackedGoals  # numba is slow to load

        join = PackedGoals(order, findings.count).join
    memory = WorkingMemory(kb, findings, {})
    states: dict[str, GoalState] = {}
    for name in order:
        if given and name in given:
            states[name] = given[name]
        else:
            goal, rows = goals[name], goal_rows(memory, name)
            tables = {}
            for table in kb.goals[name].tables:
                cases, arrays = table_rows(memory, table, rows), goal.tables[table.id]
                tables[table.id] = (
                    arrays.evaluate(findings)
                    if cases.all()
                    else arrays.evaluate_only(findings, cases)
                )
            sources = SourceEvidence(name, goal, tables, {c: states[c] for c in goal.links})
            states[name] = _goal_state(sources, rows, join)
    return states


def _goal_state(
    sources: SourceEvidence, rows: Mask, join: Callable[[SourceEvidence, Mask], _Joined]
) -> GoalState:
    tables, children = sources.tables, sources.children
    known = sources.known.any(axis=0) & rows
    has_evidence = known.any()
    for name in sources.goal.required:
        known &= children[name].known | ~children[name].applies
    joined = join(sources, known) if has_evidence else no_evidence(len(rows))
    membership, score, conflict, governing = joined
    levels = [t.blend.level for t in tables.values()] + [c.weakest for c in children.values()]
    weakest = reduce(np.fmin, levels)
    return GoalState(
        membership=membership,
        score=score,
        conflict=conflict,
        known=known,
        weakest=weakest if rows.all() else np.where(rows, weakest, np.nan),
        tables=tables,
        sources=sources,
        governing=governing if sources.goal.takes_worst else None,
        applies=rows,
    )


def no_evidence(count: int) -> _Joined:
    """Return the membership, score, conflict and governing source of an unknown goal."""
    membership = np.broadcast_to(evidence.NO_EVIDENCE, (count, len(evidence.SOUNDNESS)))
    return membership, np.full(count, _NO_SCORE), np.zeros(count), np.zeros(count, int)


def _join(sources: SourceEvidence, known: Mask) -> _Joined:
    """Join a goal's sources by Dempster's rule, or take the worst."""
    count = len(known)
    if sources.goal.takes_worst:
        stacked = np.array(list(sources.values()))
        scores = np.where(sources.known, evidence.score(stacked), np.inf)
        governing = (scores <= scores.min(axis=0) + evidence.SAME_SCORE).argmax(axis=0)
        membership, conflict = stacked[governing, np.arange(count)], np.zeros(count)
    else:
        membership, conflicts = evidence.combine(list(sources.values()))
        conflict, governing = conflicts.mean(axis=-1), np.zeros(count, int)
    if not known.all():
        membership[~known], conflict[~known] = evidence.NO_EVIDENCE, 0
    return membership, evidence.score(membership), conflict, governing
