"""How far a goal's own tables can still move. One answer changes few goals, so this is cached."""

import math
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.consultation.snapshots import Snapshot
from spansage.engine.consultation.table_bounds import Input, TableBounds, table_bounds
from spansage.engine.consultation.truths import (
    OPEN,
    FactValues,
    Truth,
    depends_on,
    fact_truth,
    truth_of,
)
from spansage.engine.inference.goals import compile_goals
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Goal, RuleTable
from spansage.engine.reading.answers import Answer


class GoalBounds(NamedTuple):
    """The bounds of those of a goal's own tables that have an input or an `if` still open."""

    tables: tuple[TableBounds, ...] = ()
    relevant: frozenset[str] = frozenset()  # the open facts that make a difference to any
    may_lapse: bool = False  # an `if` holds, but may cease to


def goal_bounds(kb: KnowledgeBase, goal: str, now: Snapshot, movable: set[str]) -> GoalBounds:
    """Return the bounds of a goal, where the `movable` facts may yet change."""
    reads = _reads(kb, goal)
    if not (open_facts := frozenset(movable.intersection(reads))):
        return GoalBounds()
    answers, values = tuple(map(now.facts.get, reads)), tuple(map(now.values.get, reads))
    return _cached_bounds(kb, goal, open_facts, answers, values)


@lru_cache(maxsize=4096)
def _reads(kb: KnowledgeBase, name: str) -> list[str]:
    """Return the facts in a goal's own tables, and in each `if`. None of those tests a goal."""
    goal = kb.goals[name]
    conditions = filter(None, [kb.condition_of(goal), *map(kb.condition_of, goal.tables)])
    tested = (test.name for condition in conditions for test in comparisons(condition))
    return list(dict.fromkeys([*tested, *(n for table in goal.tables for n in table.inputs)]))


@lru_cache(maxsize=20_000)
def _cached_bounds(
    kb: KnowledgeBase,
    goal: str,
    open_facts: frozenset[str],
    answers: tuple[Answer | None, ...],
    values: tuple[float | None, ...],
) -> GoalBounds:
    reads = _reads(kb, goal)
    known = {name: value for name, value in zip(reads, values, strict=True) if value is not None}
    search = _BoundsSearch(kb, open_facts, known)
    tables = tuple(search.tables(goal, dict(zip(reads, answers, strict=True))))
    return GoalBounds(tables, frozenset().union(*(t.relevant for t in tables)), search.may_lapse)


class _BoundsSearch:
    def __init__(
        self, kb: KnowledgeBase, open_facts: Collection[str], values: Mapping[str, float]
    ) -> None:
        self.kb, self.open_facts, self.values = kb, open_facts, values
        self.may_lapse = False

    def tables(self, name: str, answers: Mapping[str, Answer | None]) -> Iterator[TableBounds]:
        goal = self.kb.goals[name]
        if (applies := self._applies(goal)) is False:
            return
        if applies is not True:
            yield TableBounds(-math.inf, applies, False)
        for table in goal.tables:
            if (table_applies := self._applies(table)) is False:
                continue
            undecided = depends_on(applies) | depends_on(table_applies)
            inputs: list[Input] = [
                "open" if fact in self.open_facts else answers[fact] for fact in table.inputs
            ]
            if (undecided or "open" in inputs) and any(inputs):
                bounds = table_bounds(compile_goals(self.kb)[name].tables[table.id], tuple(inputs))
                yield bounds._replace(relevant=bounds.relevant | undecided)

    def _applies(self, entry: Goal | RuleTable) -> Truth:
        if (condition := self.kb.condition_of(entry)) is None:
            return True
        facts: FactValues = {**self.values, **dict.fromkeys(self.open_facts, OPEN)}
        truth = truth_of(condition, lambda test: fact_truth(test, facts))
        if depends_on(truth) and truth_of(condition, lambda test: fact_truth(test, self.values)):
            self.may_lapse = True
        return truth
