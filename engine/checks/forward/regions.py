"""The inputs at which a forward rule fires, as boxes that can be compared without running it.

The thresholds of all the rules cut each fact's range into a few intervals, and one value stands
for each. A set of those values is a bit mask: bit 0 is "unknown", and bit i + 1 is value i.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from spansage.engine.checks.findings import Example
from spansage.engine.checks.tables.axes import Axes, between, written
from spansage.engine.language.conditions import AnyOf, Comparison, Condition, comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import TableRule

UNKNOWN_BIT = 1
MAX_BOXES = 256

Box = Mapping[str, int]
"""A mask for each subject that is tested. All must hold."""


class _TooComplexError(Exception):
    """A condition has more than MAX_BOXES ways to hold."""


@dataclass(frozen=True)
class Domain:
    """The values, in rising order, that represent one fact or one measure of a goal."""

    values: list[float]
    direction: int

    def _run(self, start: int, stop: int) -> int:
        return ((1 << max(0, stop - start)) - 1) << (start + 1)

    def mask(self, relation: str, limits: tuple[float, ...] = ()) -> int:
        """Return the mask of the values that meet a comparison."""
        count = len(self.values)
        if not limits:
            return UNKNOWN_BIT if relation == "unknown" else self._run(0, count)
        ends = [(bisect_left(self.values, x), bisect_right(self.values, x)) for x in set(limits)]
        if relation == "one_of":
            return sum(self._run(*pair) for pair in ends)
        left, right = ends[0]
        runs = {"at_least": (left, count), "above": (right, count), "at_most": (0, right)}
        return self._run(*runs.get(relation, (0, left)))

    def mildest(self, mask: int) -> float | None:
        """Return the mildest value in the mask, or None if it has none."""
        first, last = hull(mask & ~UNKNOWN_BIT)
        return None if last < 1 else self.values[(last if self.direction < 0 else first) - 1]

    def exits(self, mask: int) -> Iterator[tuple[float, float]]:
        """Yield (value, next worse value) wherever the worse one is outside the mask."""
        inside = mask & ~UNKNOWN_BIT
        outside = self.mask("known") & ~inside
        edges = inside & (outside >> 1 if self.direction > 0 else outside << 1)
        while edges and self.direction:
            position = edges.bit_length() - 2
            yield self.values[position], self.values[position + self.direction]
            edges ^= 2 << position


def hull(mask: int) -> tuple[int, int]:
    """Return the positions of the lowest and the highest bit that are set."""
    return (mask & -mask).bit_length() - 1, mask.bit_length() - 1


def intersection(first: Box, second: Box) -> Box | None:
    """Return the box in which both boxes hold, or None if it is empty."""
    both = {**first, **second} | {s: first[s] & second[s] for s in first if s in second}
    return both if all(both.values()) else None


class Regions:
    """The boxes in which each rule fires. Rules with too many are listed in `too_complex`."""

    def __init__(self, kb: KnowledgeBase, axes: Axes) -> None:
        self.kb, self.axes = kb, axes
        self.lowest_peaks = _lowest_peaks(kb)
        limits: dict[str, set[float]] = {}
        for parsed in kb.rules.values():
            for test in comparisons(parsed.condition):
                limits.setdefault(test.subject, set()).update(test.values)
        self.domains = {name: self._domain(name, values) for name, values in limits.items()}
        self.boxes: dict[str, list[Box]] = {}
        self.too_complex: list[str] = []
        for name, parsed in kb.rules.items():
            try:
                self.boxes[name] = self._boxes(parsed.condition)
            except _TooComplexError:
                self.too_complex.append(name)

    def _domain(self, subject: str, limits: set[float]) -> Domain:
        if fact := self.kb.facts.get(subject):
            if fact.options:
                return Domain(list(map(float, range(len(fact.options)))), fact.direction)
            assert fact.range is not None
            (low, high), direction = fact.range, fact.direction
        else:
            goal, measure = subject.split(".")
            low = self.lowest_peaks.get(goal, 0.0) if measure == "weakest" else 0.0
            high, direction = 100.0, -1
        cuts = sorted({low, high, *(x for x in limits if low < x < high)})
        return Domain(sorted([*cuts, *map(between, cuts, cuts[1:])]), direction)

    def _boxes(self, condition: Condition) -> list[Box]:
        if isinstance(condition, Comparison):
            mask = self.domains[condition.subject].mask(condition.relation, condition.values)
            return [{condition.subject: mask}] if mask else []
        boxes: list[Box] = [] if isinstance(condition, AnyOf) else [{}]
        for part in map(self._boxes, condition.parts):
            if isinstance(condition, AnyOf):
                boxes += part
            else:
                boxes = [both for a in boxes for b in part if (both := intersection(a, b))]
            if len(boxes) > MAX_BOXES:
                raise _TooComplexError
        return boxes

    def witness(self, box: Box) -> dict[str, float]:
        """Return the mildest facts in the box. A weakest link gives the inputs of a weak table."""
        values: dict[str, float] = {}
        for subject, mask in box.items():
            if (value := self.domains[subject].mildest(mask)) is None:
                continue
            if subject in self.kb.facts:
                values[subject] = value
            elif subject.endswith(".weakest"):
                levels = self.domains[subject].values
                limit = levels[min(hull(mask)[1], len(levels) - 1)]  # the first level outside
                values = self._weak_table(subject.removesuffix(".weakest"), limit) | values
        return values

    def _weak_table(self, goal: str, limit: float) -> dict[str, float]:
        goals = (self.kb.goals[name] for name in self.kb.goals_behind([goal]))
        rules = (r for g in goals for t in g.tables for r in t.rules if r.then.peak < limit)
        mildest: TableRule | None = max(rules, key=lambda rule: rule.then.peak, default=None)
        found = {n: self.axes[n].example(ts) for n, ts in mildest.when.items()} if mildest else {}
        return {name: value for name, value in found.items() if value is not None}

    def example(self, values: Mapping[str, float]) -> Example:
        """Return values of facts as a case file would give them."""
        return {name: written(self.kb.facts[name], value) for name, value in values.items()}


def _lowest_peaks(kb: KnowledgeBase) -> dict[str, float]:
    """Return the lowest peak of any rule at or under each goal. The goals may form a cycle."""
    own = [
        (min(rule.then.peak for table in goal.tables for rule in table.rules), name)
        for name, goal in kb.goals.items()
        if goal.tables
    ]
    lowest: dict[str, float] = {}
    for peak, name in sorted(own):
        waiting = [name]
        while waiting:
            if (goal := waiting.pop()) not in lowest:
                lowest[goal] = peak
                waiting += kb.goal_graph.predecessors(goal)
    return lowest
