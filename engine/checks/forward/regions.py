"""The inputs at which a forward rule fires, as boxes that can be compared without running it.

The thresholds of all the rules cut each fact's range into a few intervals, and one value stands
for each. A set of those values is a bit mask: bit 0 is "unknown", and bit i + 1 is value i.
A box of a member's rule also holds the types of member for which it can fire.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from spansage.engine.checks.findings import Example
from spansage.engine.checks.tables.axes import Axes, between, whole_neighbours, written
from spansage.engine.language.conditions import AllOf, AnyOf, Comparison, Condition, comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER, RuleTable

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
    cuts: list[float]  # the values that stand only for themselves

    def contains(self, mask: int, value: float) -> bool:
        """Return whether any value of the range lies in the mask."""
        cut = self.cuts[max(bisect_right(self.cuts, value) - 1, 0)]
        return bool(mask >> (bisect_left(self.values, cut) + (value > cut) + 1) & 1)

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
        limits: dict[str, set[float]] = {MEMBER: set()} if kb.member_types else {}
        for condition in (*(p.condition for p in kb.rules.values()), *kb.conditions.values()):
            for test in comparisons(condition):
                limits.setdefault(test.subject, set()).update(test.values)
        self.domains = {name: self._domain(name, values) for name, values in limits.items()}
        self.boxes: dict[str, list[Box]] = {}
        self.too_complex: list[str] = []
        self.without_type: set[str] = set()  # rules whose facts no one type of member has
        for name, parsed in kb.rules.items():
            try:
                boxes = self._boxes(parsed.condition)
            except _TooComplexError:
                self.too_complex.append(name)
                continue
            self.boxes[name] = self._typed(boxes, kb.rule_types(name))
            if boxes and not self.boxes[name]:
                self.without_type.add(name)

    def scope(self, name: str, table: RuleTable) -> list[Box]:
        """Return the boxes in which a table applies. One that is too complex applies anywhere."""
        kb = self.kb
        conditions = tuple(filter(None, (kb.condition_of(kb.goals[name]), kb.condition_of(table))))
        try:
            boxes = self._boxes(AllOf(conditions))
        except _TooComplexError:
            boxes = [{}]
        return self._typed(boxes, kb.types_of(name))

    def type_mask(self, types: frozenset[str] | None) -> int:
        """Return the mask of some types of member, or of all for None."""
        names = enumerate(self.kb.member_types)
        return sum(2 << position for position, name in names if types is None or name in types)

    def _typed(self, boxes: list[Box], types: frozenset[str] | None) -> list[Box]:
        """Return the boxes, each for those of the types that have the facts that it needs."""
        if types is None:
            return boxes
        typed: list[Box] = []
        for box in boxes:
            allowed = box.get(MEMBER, -1) & self.type_mask(types)
            for subject in (s for s, mask in box.items() if not mask & UNKNOWN_BIT):
                allowed &= self.type_mask(self.kb.types_of(subject.partition(".")[0]))
            if allowed:
                typed.append({**box, MEMBER: allowed})
        return typed

    def firing_types(self, rule: str) -> frozenset[str] | None:
        """Return the types of member for which a rule can fire; None if it is the whole case's."""
        types = self.kb.rule_types(rule)
        if types is None or rule not in self.boxes:
            return types
        masks = {name: self.type_mask(frozenset([name])) for name in types}
        return frozenset(n for n in types if any(b[MEMBER] & masks[n] for b in self.boxes[rule]))

    def by_type(self, box: Box) -> list[Box]:
        """Return a member's box as one box for each of its types."""
        bits = (2 << position for position in range(len(self.kb.member_types)))
        return [{**box, MEMBER: bit} for bit in bits if box.get(MEMBER, 0) & bit] or [box]

    def type_in(self, values: Mapping[str, float]) -> str | None:
        """Return the type of the member that some values describe, if they do."""
        types = list(self.kb.member_types)
        return types[int(values[MEMBER])] if types and MEMBER in values else None

    def holds(self, box: Box, values: Mapping[str, float]) -> bool:
        """Return whether the values lie in a box, as far as they are given."""
        return all(self.domains[n].contains(box[n], x) for n, x in values.items() if n in box)

    def _domain(self, subject: str, limits: set[float]) -> Domain:
        if fact := self.kb.facts.get(subject):
            if fact.options:
                positions = list(map(float, range(len(fact.options))))
                return Domain(positions, fact.direction, positions)
            assert fact.range is not None
            (low, high), direction = fact.range, fact.direction
        else:
            goal, measure = subject.split(".")
            low = self.lowest_peaks.get(goal, 0.0) if measure == "weakest" else 0.0
            high, direction = 100.0, -1
        cuts = sorted({low, high, *(x for x in limits if low < x < high)})
        if fact and fact.type == "whole_number":
            cuts = whole_neighbours(cuts)
            inner = [left + 1 for left, right in pairwise(cuts) if left + 1 < right]
        else:
            inner = list(map(between, cuts, cuts[1:]))
        return Domain(sorted([*cuts, *inner]), direction, cuts)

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
                values = self._weak_table(subject.removesuffix(".weakest"), limit, box) | values
        return values

    def _weak_table(self, goal: str, limit: float, within: Box) -> dict[str, float]:
        """Return the inputs of the mildest table rule under `limit` that can apply in a box."""
        tables = ((n, t) for n in self.kb.goals_behind([goal]) for t in self.kb.goals[n].tables)
        weak = [(n, t, rule) for n, t in tables for rule in t.rules if rule.then.peak < limit]
        for name, table, rule in sorted(weak, key=lambda each: -each[2].then.peak):
            examples = {n: self.axes[n].example(terms) for n, terms in rule.when.items()}
            found = {n: value for n, value in examples.items() if value is not None}
            for box in self.scope(name, table):
                for each in self.by_type(self.of_facts(box, found, within)):
                    if all(each.values()) and self.holds(each, found):
                        return self.witness(each) | found
        return {}

    def of_facts(self, box: Box, facts: Iterable[str], within: Box | None = None) -> Box:
        """Return a box narrowed to the types that have all the facts, and are `within` another."""
        if not (self.kb.member_types and MEMBER in box):
            return box
        allowed = box[MEMBER] & (within or {}).get(MEMBER, -1)
        for name in facts:
            allowed &= self.type_mask(self.kb.types_of(name))
        return {**box, MEMBER: allowed}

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
