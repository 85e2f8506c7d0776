"""The `if` of a forward rule, parsed into a tree that both forward chainers read."""

import math
import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from spansage.engine.errors import Fault, quote, suggest
from spansage.engine.language.schema import Fact, Goal, word
from spansage.engine.reading.answers import parse_answer
from spansage.engine.reading.yaml_reader import place_of

COMPARISONS = {
    "at_least": operator.ge,
    "at_most": operator.le,
    "above": operator.gt,
    "below": operator.lt,
}
GOAL_TESTS = {
    "weakest_below": ("weakest", "below"),
    "score_below": ("score", "below"),
    "score_above": ("score", "above"),
}


@dataclass(frozen=True)
class Comparison:
    """A test of one fact, or of a goal's `measure`. An unknown value fails all but `unknown`."""

    name: str
    relation: str
    values: tuple[float, ...] = ()
    measure: str | None = None

    @property
    def subject(self) -> str:
        return f"{self.name}.{self.measure}" if self.measure else self.name

    def holds(self, value: Any) -> Any:
        """For one number or an array of them, with NaN for unknown."""
        if self.relation == "unknown":
            return np.isnan(value)
        if self.relation == "known":
            return ~np.isnan(value)
        if self.relation == "one_of":
            return np.logical_or.reduce([value == allowed for allowed in self.values])
        return COMPARISONS[self.relation](value, self.values[0])


@dataclass(frozen=True)
class AllOf:
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple["Condition", ...]


Condition = Comparison | AllOf | AnyOf


def comparisons(condition: Condition) -> Iterator[Comparison]:
    if isinstance(condition, Comparison):
        yield condition
    else:
        for part in condition.parts:
            yield from comparisons(part)


@dataclass
class ConditionParser:
    facts: Mapping[str, Fact]
    goals: Mapping[str, Goal]
    broken: frozenset[str]
    faults: list[Fault]

    def parse(self, written: Mapping[str, Any]) -> AllOf:
        parts: list[Condition] = []
        for name, test in written.items():
            try:
                parts.extend(self._entry(name, test))
            except ValueError as error:
                self.faults.append(Fault(str(error), place_of(written, name)))
        return AllOf(tuple(parts))

    def _entry(self, name: str, test: Any) -> list[Condition]:
        if name in ("any", "all"):
            if not (test and isinstance(test, list) and all(_has_entries(part) for part in test)):
                raise ValueError(f"{name} takes a list of conditions")
            parts = tuple(self.parse(part) for part in test)
            return [AnyOf(parts)] if name == "any" else list(parts)
        if name in self.facts:
            return self._fact_tests(name, test)
        if name in self.goals:
            return _goal_tests(name, test)
        if name in self.broken:
            return []
        raise ValueError(f"unknown fact {quote(name)}{suggest(name, [*self.facts, *self.goals])}")

    def _fact_tests(self, name: str, test: Any) -> list[Condition]:
        if not _has_entries(test):
            allowed = test if test and isinstance(test, list) else [test]
            return [Comparison(name, "one_of", tuple(self._value(name, v) for v in allowed))]
        tests: list[Condition] = []
        for relation, value in test.items():
            if relation == "known" and word(value) in ("yes", "no"):
                tests.append(Comparison(name, "known" if word(value) == "yes" else "unknown"))
            elif relation in COMPARISONS:
                tests.append(Comparison(name, relation, (self._value(name, value),)))
            elif relation == "known":
                raise ValueError(f"{name}: known takes yes or no")
            else:
                hint = suggest(relation, [*COMPARISONS, "known"])
                raise ValueError(f"{name}: unknown test {quote(relation)}{hint}")
        return tests

    def _value(self, name: str, written: Any) -> float:
        try:
            answer = parse_answer(self.facts[name], written)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        if answer is None or answer.low != answer.high:
            raise ValueError(f"{name}: give one value, or a test such as at_least or known")
        return answer.low


def _has_entries(value: Any) -> bool:
    return isinstance(value, Mapping) and bool(value)


def _goal_tests(name: str, test: Any) -> list[Condition]:
    if not _has_entries(test) or not all(
        key in GOAL_TESTS and isinstance(limit, int | float) and math.isfinite(limit)
        for key, limit in test.items()
    ):
        raise ValueError(f"the goal {name} takes a number for {' or '.join(GOAL_TESTS)}")
    return [
        Comparison(name, GOAL_TESTS[key][1], (float(limit),), GOAL_TESTS[key][0])
        for key, limit in test.items()
    ]
