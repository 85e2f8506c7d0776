"""Backward chaining: each goal from its tables and its children."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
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
    is_compiled = compiled or findings.count >= MIN_CASES_COMPILED
    compiled_join = _CompiledJoin(order, findings.count) if is_compiled else None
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
            join = (compiled_join or _join) if rows.any() else _no_evidence
            states[name] = _goal_state(sources, rows, *join(sources))
        if compiled_join:
            compiled_join.store(name, states[name].membership)
    return states


def _goal_state(
    sources: SourceEvidence, rows: Mask, membership: Array, conflict: Array, governing: Positions
) -> GoalState:
    tables, children = sources.tables, sources.children
    required = (children[name].known | ~children[name].applies for name in sources.goal.required)
    known = np.logical_and.reduce([sources.known.any(axis=0), rows, *required])
    if not known.all():
        np.copyto(membership, evidence.NO_EVIDENCE, where=~known[:, None])
        conflict[~known] = 0
    levels = [t.blend.level for t in tables.values()] + [c.weakest for c in children.values()]
    return GoalState(
        membership=membership,
        score=evidence.score(membership),
        conflict=conflict,
        known=known,
        weakest=np.where(rows, np.fmin.reduce(levels), np.nan),
        tables=tables,
        sources=sources,
        governing=governing if sources.goal.takes_worst else None,
        applies=rows,
    )


def _no_evidence(sources: SourceEvidence) -> tuple[Array, Array, Positions]:
    count = sources.known.shape[1]
    membership = np.full((count, len(evidence.SOUNDNESS)), evidence.NO_EVIDENCE)
    return membership, np.zeros(count), np.zeros(count, int)


def _join(sources: SourceEvidence) -> tuple[Array, Array, Positions]:
    """A goal's membership, its conflict, and the position of the source that governs it."""
    count = sources.known.shape[1]
    if not sources.goal.takes_worst:
        membership, conflict = evidence.combine(list(sources.values()))
        return membership, conflict.mean(axis=-1), np.zeros(count, int)
    stacked = np.array(list(sources.values()))
    scores = np.where(sources.known, evidence.score(stacked), np.inf)
    governing = (scores <= scores.min(axis=0) + evidence.SAME_SCORE).argmax(axis=0)
    return stacked[governing, np.arange(count)], np.zeros(count), governing


class _CompiledJoin:
    """`_join` by the compiled loops, which keep every goal's membership in one array."""

    def __init__(self, goals: list[str], count: int) -> None:
        self.positions = {name: position for position, name in enumerate(goals)}
        self.memberships = np.empty((len(goals), len(evidence.SOUNDNESS), count))

    def store(self, goal: str, membership: Array) -> None:
        """Hold a goal's membership for its parents, unless it was joined here."""
        if not np.may_share_memory(membership, self.memberships):
            self.memberships[self.positions[goal]] = membership.T

    def __call__(self, sources: SourceEvidence) -> tuple[Array, Array, Positions]:
        from spansage.engine.inference.kernels import join_goal  # numba is slow to load

        links, (_, levels, count) = sources.goal.links, self.memberships.shape
        trusts = [link.trust(sources.children[name].score) for name, link in links.items()]
        membership = self.memberships[self.positions[sources.name]]
        conflict, governing = join_goal(
            np.array([table.blend[:4] for table in sources.tables.values()]).reshape(-1, 4, count),
            self.memberships,
            np.array([self.positions[name] for name in links], np.int64),
            np.array([link.relation for link in links.values()]).reshape(-1, levels, levels),
            np.array(trusts).reshape(-1, count),
            sources.known,
            sources.goal.takes_worst,
            membership,
        )
        return membership.T, conflict, governing
