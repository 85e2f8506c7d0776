"""Three-valued conditions: true, false, or undecided until certain facts are known."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache

from spansage.engine.language.conditions import AllOf, Comparison, Condition, comparisons

Truth = bool | frozenset[str]
"""True, False, or the facts on which an undecided condition depends."""

OPEN = "open"
FactValues = Mapping[str, float | str]
"""The value of each known fact, or OPEN for one that may yet change."""

_NOTHING: frozenset[str] = frozenset()


def depends_on(truth: Truth) -> frozenset[str]:
    """Return the facts on which a truth depends: none, if it is decided."""
    return _NOTHING if truth is True or truth is False else truth


def holds(test: Comparison, value: float) -> bool:
    """Return whether one value, NaN for unknown, passes a test."""
    return value in test.values if test.relation == "one_of" else bool(test.holds(value))


def fact_truth(test: Comparison, facts: FactValues) -> Truth:
    """Return the truth of a test of one fact."""
    value = facts.get(test.name, math.nan)
    return frozenset([test.name]) if isinstance(value, str) else holds(test, value)


def truth_of(condition: Condition, test_truth: Callable[[Comparison], Truth]) -> Truth:
    """Return the truth of a condition, given that of each comparison in it."""
    if isinstance(condition, Comparison):
        return test_truth(condition)
    deciding = not isinstance(condition, AllOf)
    undecided = _NOTHING
    for part in condition.parts:
        if (truth := truth_of(part, test_truth)) is deciding:
            return deciding
        undecided |= depends_on(truth)
    return undecided or not deciding


class FactCondition:
    """A condition that tests only facts. One answer changes few of them, so truths are cached."""

    def __init__(self, condition: Condition) -> None:
        self.condition = condition
        self.reads = tuple(dict.fromkeys(test.name for test in comparisons(condition)))

    def truth(self, facts: FactValues) -> Truth:
        """Return the truth of the condition for these values."""
        return _cached_truth(self, *map(facts.get, self.reads))


@lru_cache(maxsize=50_000)
def _cached_truth(tested: FactCondition, *values: float | str | None) -> Truth:
    pairs = zip(tested.reads, values, strict=True)
    facts = {name: value for name, value in pairs if value is not None}
    return truth_of(tested.condition, lambda test: fact_truth(test, facts))
