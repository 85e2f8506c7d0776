"""The thresholds on goals by which forward rules raise the class."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

import numpy as np

from spansage.engine.language.conditions import Comparison
from spansage.engine.language.editing import KeyPath
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.learning.rules.written import WrittenNumber, locate_in_rule
from spansage.learning.training_data import Index, learned_classes

TEST = "weakest_below"


@dataclass
class Threshold:
    """One `weakest_below` as it is written, with all the rules and goals that take it."""

    value: float
    places: list[WrittenNumber] = field(default_factory=list)
    rules: list[str] = field(default_factory=list)
    goals: set[str] = field(default_factory=set)
    is_free: bool = True
    is_severest: bool = False  # it raises the severest class, and so is never fitted


class Thresholds:
    """All the thresholds of the rules that raise the class."""

    def __init__(self, kb: KnowledgeBase, files: Mapping[str, Any]) -> None:
        self._kb = kb
        self.entries: list[Threshold] = []
        self._of_test: dict[tuple[str, str, float], int] = {}
        positions: dict[object, int] = {}
        for name, parsed in kb.rules.items():
            rule = parsed.rule
            for keys, value in _tests(rule.written["if"], ("if",)) if rule.then.verdict else ():
                place, test = locate_in_rule(kb, files, rule, keys), (name, str(keys[-2]), value)
                position = self._of_test.get(test, len(self.entries))
                position = self._of_test[test] = positions.setdefault(place.identity, position)
                if position == len(self.entries):
                    self.entries.append(Threshold(value))
                entry = self.entries[position]
                entry.places.append(place)
                entry.rules.append(name)
                entry.goals.add(test[1])
                entry.is_severest |= rule.then.verdict in kb.classes[learned_classes(kb) :]
                entry.is_free &= not (rule.fixed or entry.is_severest or place.is_of_entry)
        self.authored = np.array([entry.value for entry in self.entries])

    def position(self, rule: str, test: Comparison) -> int:
        """Return the position of the threshold of a rule's test."""
        return self._of_test[rule, test.name, test.values[0]]

    def ordered_pairs(self) -> Index:
        """Return (pairs, 2): a threshold, and a lower one that must stay lower.

        They test one goal, and either raise one class or can meet one member.
        """
        pairs = [
            (i, j)
            for (i, upper), (j, lower) in permutations(enumerate(self.entries), 2)
            if upper.value > lower.value
            and upper.goals & lower.goals
            and any(self._are_related(a, b) for a in upper.rules for b in lower.rules)
        ]
        return np.array(pairs, np.int64).reshape(-1, 2)

    def _are_related(self, first: str, second: str) -> bool:
        rules = self._kb.rules[first], self._kb.rules[second]
        types = [
            set(test.values)
            for rule in rules
            for test in rule.condition.parts
            if isinstance(test, Comparison) and (test.name, test.relation) == (MEMBER, "one_of")
        ]
        can_meet = len(types) < 2 or bool(set.intersection(*types))
        return can_meet or rules[0].rule.then.verdict == rules[1].rule.then.verdict


def _tests(written: Any, keys: KeyPath) -> Iterator[tuple[KeyPath, float]]:
    """Yield the key path and the value of each threshold in a condition."""
    if isinstance(written, Mapping | list):
        for key, item in written.items() if isinstance(written, Mapping) else enumerate(written):
            if key == TEST and isinstance(item, int | float):
                yield (*keys, key), float(item)
            else:
                yield from _tests(item, (*keys, key))
