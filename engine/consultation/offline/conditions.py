"""Conditions as nested lists: ["all", ...], ["any", ...] or [relation, fact, value, ...].

A test of a goal's weakest link becomes a test of facts alone. The engine's own tables are asked
where they peak below the limit, so that a client needs no evidence arithmetic.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.goals import compile_goals
from spansage.engine.inference.tables import CompiledTable
from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER, Fact

Test = list[Any]
ALWAYS: Test = ["all"]
NEVER: Test = ["any"]
MAX_COMBINATIONS = 2000  # of one table's choices; past this, each input is tried alone
_SAMPLES = 65  # in each round of the search for a number's limit
_ROUNDS = 6


def join(kind: str, parts: Sequence[Test]) -> Test:
    """Return "all" or "any" of the parts, without those that change nothing."""
    neutral, decisive = (ALWAYS, NEVER) if kind == "all" else (NEVER, ALWAYS)
    kept = [part for part in parts if part != neutral]
    if decisive in kept:
        return decisive
    return kept[0] if len(kept) == 1 else [kind, *kept]


class ConditionWriter:
    """Writes conditions as data. ["see", name] stands for the test of that name in `shared`."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.kb = kb
        self.shared: dict[str, Test] = {}

    def write(self, condition: Condition | None) -> Test:
        """Return a condition as data. A score is not known offline, so a test of one passes."""
        if condition is None:
            return ALWAYS
        if not isinstance(condition, Comparison):
            kind = "all" if isinstance(condition, AllOf) else "any"
            return join(kind, [self.write(part) for part in condition.parts])
        if condition.measure == "weakest":
            return self._weakest_below(condition.name, condition.values[0])
        if condition.measure:
            return ALWAYS
        return [condition.relation, condition.name, *condition.values]

    def _weakest_below(self, name: str, limit: float) -> Test:
        kb, key = self.kb, f"{name} < {limit}"
        if key not in self.shared:
            goal, compiled = kb.goals[name], compile_goals(kb)[name].tables
            sources = [
                join("all", [self.write(kb.condition_of(t)), _peaks_below(compiled[t.id], limit)])
                for t in goal.tables
            ]
            sources += [self._weakest_below(child, limit) for child in goal.children]
            applies = [self._has(name), self.write(kb.condition_of(goal))]
            self.shared[key] = join("all", [*applies, join("any", sources)])
        return NEVER if self.shared[key] == NEVER else ["see", key]

    def _has(self, goal: str) -> Test:
        if not (types := self.kb.types_of(goal)):
            return ALWAYS
        return ["one_of", MEMBER, *(n for n, t in enumerate(self.kb.member_types) if t in types)]


def _peaks_below(table: CompiledTable, limit: float) -> Test:
    """The findings at which a table peaks below the limit. Each number is tried on its own."""
    if table.conclusions[:, 0].min() >= limit:
        return NEVER
    facts = dict(zip(table.inputs, table.facts, strict=True))
    choices = {n: [*range(len(f.options)), math.nan] for n, f in facts.items() if f.options}
    if math.prod(map(len, choices.values())) <= MAX_COMBINATIONS:
        cells = [dict(zip(choices, cell, strict=True)) for cell in product(*choices.values())]
    else:
        cells = [{}, *({name: value} for name in choices for value in choices[name][:-1])]

    def is_below(rows: Sequence[Mapping[str, float]]) -> Mask:
        columns = {n: np.array([row.get(n, math.nan) for row in rows], float) for n in facts}
        findings = Findings(len(rows), {n: Interval.exact(v) for n, v in columns.items()})
        return table.evaluate(findings).blend.level.round(9) < limit

    numbers = {name: fact for name, fact in facts.items() if not fact.options}
    tests = []
    for cell, is_enough in zip(cells, is_below(cells), strict=True):
        chosen = [["one_of", n, v] if v == v else ["unknown", n] for n, v in cell.items()]
        extra = [ALWAYS] if is_enough else list(_number_tests(numbers, cell, is_below))
        tests.append(join("all", [*chosen, join("any", extra)]))
    return join("any", tests)


def _number_tests(
    numbers: Mapping[str, Fact],
    cell: Mapping[str, float],
    is_below: Callable[[Sequence[Mapping[str, float]]], Mask],
) -> Iterator[Test]:
    """Yield each stretch of each number's range in which the table peaks below the limit."""
    for name, fact in numbers.items():

        def holds(values: Array, name: str = name) -> Mask:
            return is_below([{**cell, name: value} for value in values])

        grid = _grid(fact)
        changes = np.flatnonzero(np.diff(np.r_[False, holds(grid), False]))
        for first, end in changes.reshape(-1, 2):
            low = _edge(holds, grid[first], grid[first - 1]) if first else None
            high = _edge(holds, grid[end - 1], grid[end]) if end < len(grid) else None
            ends = [
                [r, name, x] for r, x in (("at_least", low), ("at_most", high)) if x is not None
            ]
            yield join("all", ends or [["known", name]])


def _grid(fact: Fact) -> Array:
    assert fact.range is not None
    terms = fact.terms.values()
    corners = [x for term in terms for x in (*term.at, *(x for x, _ in term.points or ()))]
    return np.unique(np.clip([*corners, *np.linspace(*fact.range, _SAMPLES)], *fact.range))


def _edge(holds: Callable[[Array], Mask], inside: float, outside: float) -> float:
    """The last value that holds, on the way from one that does to one that does not."""
    for _ in range(_ROUNDS):
        values = np.linspace(inside, outside, _SAMPLES)
        step = max(int(holds(values).argmin()), 1)
        inside, outside = values[step - 1], values[step]
    return float(inside)
