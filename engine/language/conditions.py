"""The `if` of a forward rule, parsed into a tree that both forward chainers read."""

import math
import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from spansage.engine.errors import Fault, error_text
from spansage.engine.language.schema import Fact, Goal, word
from spansage.engine.reading.answers import FACT, fact_error, named, parse_answer, unknown_name
from spansage.engine.reading.yaml_reader import place_of
from spansage.engine.text import Text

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

    @cached_property
    def subject(self) -> str:
        """The name of the tested value: a fact, or "goal.measure"."""
        return f"{self.name}.{self.measure}" if self.measure else self.name

    def holds(self, value: Any) -> Any:
        """Test one number or an array of numbers. NaN stands for unknown."""
        if self.relation == "unknown":
            return np.isnan(value)
        if self.relation == "known":
            return ~np.isnan(value)
        if self.relation == "one_of":
            found = value == self.values[0]
            for allowed in self.values[1:]:
                found = found | (value == allowed)
            return found
        return COMPARISONS[self.relation](value, self.values[0])


@dataclass(frozen=True)
class AllOf:
    """A condition that holds if all its parts hold."""

    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class AnyOf:
    """A condition that holds if any of its parts holds."""

    parts: tuple["Condition", ...]


Condition = Comparison | AllOf | AnyOf


def comparisons(condition: Condition) -> Iterator[Comparison]:
    """Yield every comparison in a condition."""
    if isinstance(condition, Comparison):
        yield condition
    else:
        for part in condition.parts:
            yield from comparisons(part)


@dataclass
class ConditionParser:
    """A parser that adds errors to `faults`. `broken` names entries that failed to load."""

    facts: Mapping[str, Fact]
    goals: Mapping[str, Goal]
    broken: frozenset[str]
    faults: list[Fault]

    def parse(self, written: Mapping[str, Any]) -> AllOf:
        """Parse the mapping under `if`."""
        parts: list[Condition] = []
        for name, test in written.items():
            try:
                parts.extend(self._entry(name, test))
            except ValueError as error:
                self.faults.append(Fault(error_text(error), place_of(written, name)))
        return AllOf(tuple(parts))

    def _entry(self, name: str, test: Any) -> list[Condition]:
        if name in ("any", "all"):
            if not (test and isinstance(test, list) and all(_has_entries(part) for part in test)):
                message = Text(
                    f"{name} takes a list of conditions",
                    f"{name} には条件のリストを書いてください",
                )
                raise ValueError(message)
            parts = tuple(self.parse(part) for part in test)
            return [AnyOf(parts)] if name == "any" else list(parts)
        if name in self.facts:
            return self._fact_tests(name, test)
        if name in self.goals:
            return _goal_tests(name, self.goals[name], test)
        if name in self.broken:
            return []
        raise ValueError(unknown_name(FACT, name, [*self.facts, *self.goals]))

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
                raise self._error(
                    name, Text("known takes yes or no", "known の値は yes か no です")
                )
            else:
                cause = unknown_name(Text("test", "比較条件"), relation, [*COMPARISONS, "known"])
                raise self._error(name, cause)
        return tests

    def _value(self, name: str, written: Any) -> float:
        try:
            answer = parse_answer(self.facts[name], written)
        except ValueError as error:
            raise self._error(name, error_text(error)) from None
        if answer is None or answer.low != answer.high:
            raise self._error(
                name,
                Text(
                    "give one value, or a test such as at_least or known",
                    "値を1つ、または at_least や known などの比較条件を書いてください",
                ),
            )
        return answer.low

    def _error(self, name: str, cause: Text) -> ValueError:
        return ValueError(fact_error(name, self.facts[name], cause))


def _has_entries(value: Any) -> bool:
    return isinstance(value, Mapping) and bool(value)


def _goal_tests(name: str, goal: Goal, test: Any) -> list[Condition]:
    if not _has_entries(test) or not all(
        key in GOAL_TESTS and isinstance(limit, int | float) and math.isfinite(limit)
        for key, limit in test.items()
    ):
        message = Text(
            f"the goal {name} takes a number for {' or '.join(GOAL_TESTS)}",
            f"評価項目{named(name, goal.label).ja}には、"
            f"{'、'.join(GOAL_TESTS)} のいずれかと数値を指定してください",
        )
        raise ValueError(message)
    return [
        Comparison(name, GOAL_TESTS[key][1], (float(limit),), GOAL_TESTS[key][0])
        for key, limit in test.items()
    ]
