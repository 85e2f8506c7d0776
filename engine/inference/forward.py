"""Forward chaining: what each step does, and the chainer for many cases at once."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from itertools import product

import numpy as np

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Interval, Members
from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.language.schema import MEMBER
from spansage.engine.text import Text

FactProvider = Callable[[Findings], Mapping[str, Interval]]
"""Takes the cases' findings and gives facts in their own units, NaN where it has no result."""


class ProvidedFacts(Findings):
    """A solver's facts, with what it failed to do. Any failure withholds a full verdict."""

    def __init__(self, count: int, failures: Iterable[Text] = ()) -> None:
        super().__init__(count)
        self.failures = list(failures)


@dataclass
class WorkingMemory:
    """The known facts of the cases, and the record of the steps that derived them."""

    kb: KnowledgeBase
    findings: Findings
    solvers: Mapping[str, FactProvider]
    asked: Collection[str] = ()  # the questions that were asked, whether answered or not
    measures: dict[str, Array] = field(default_factory=dict)  # "goal.weakest" and "goal.score"
    fired: dict[str, Mask] = field(default_factory=dict)  # a rule that is absent never fired
    derivations: list[tuple[Step, str, Mask]] = field(default_factory=list)
    impossible: dict[str, Mask] = field(default_factory=dict)  # derived, but outside the range
    # By rule and fact: where the rule set a fact that already had another value.
    clashes: dict[str, dict[str, Mask]] = field(default_factory=dict)
    failures: dict[Text, Mask] = field(default_factory=dict)
    members: Members | None = None  # the cases' members, with what was derived for them
    _rows: dict[frozenset[str] | None, Mask] = field(default_factory=dict, init=False)

    def rows_of(self, types: frozenset[str] | None) -> Mask:
        """Return the rows that are members of these types or, for None, that are whole cases."""
        if types not in self._rows:
            kinds = self.findings[MEMBER if self.kb.member_types else ""].low
            chosen = [types is not None and name in types for name in self.kb.member_types]
            is_chosen = np.array([*chosen, types is None])
            self._rows[types] = is_chosen[np.where(kinds == kinds, kinds, -1).astype(int)]
        return self._rows[types]

    def applies(self, name: str) -> Mask:
        """Return the rows that have a fact or a goal. Every row has those of the whole case."""
        types = self.kb.types_of(name)
        return self.rows_of(types) if types else np.ones(self.findings.count, bool)

    def concluded(self, rule: str) -> Mask:
        """Return the rows for which a rule's verdict, advice and other conclusions count."""
        return self.fired_in(rule) & self.rows_of(self.kb.rule_types(rule))

    def value(self, subject: str) -> Array:
        """Return the value that crisp rules test, for a fact or a "goal.measure"."""
        if subject in self.measures:
            return self.measures[subject]
        return self.findings[subject].worse_end(self.kb.facts[subject].direction)

    def fired_in(self, rule: str) -> Mask:
        """Return the cases in which a rule fired."""
        return self.fired.get(rule, np.zeros(self.findings.count, bool))

    def perform(self, step: Step, cases: Mask) -> list[str]:
        """Carry out a step for some cases, and return the names of the facts that changed."""
        changed: list[str] = []
        if step.kind == "rule" and (types := self.kb.rule_types(step.name)):
            cases = cases & self.rows_of(types)
            if not cases.any():
                return changed
        for name, interval in self._derive(step, cases).items():
            if self.kb.types_of(name):
                interval = interval.only(self.applies(name))
            if step.kind == "rule":
                self._note_clash(step.name, name, interval)
            taken = self.findings.settle(name, interval, self.kb.facts[name].direction)
            if taken.any():
                self.derivations.append((step, name, taken))
                changed.append(name)
        return changed

    def _note_clash(self, rule: str, name: str, derived: Interval) -> None:
        held = self.findings[name]
        differs = (derived.high < held.low) | (derived.low > held.high)
        differs &= self.rows_of(self.kb.types_of(name) or self.kb.rule_types(rule))
        if differs.any():
            self.clashes.setdefault(rule, {})[name] = differs

    def _derive(self, step: Step, cases: Mask) -> Mapping[str, Interval]:
        if step.kind == "rule":
            self.fired[step.name] = cases
            derives = self.kb.rules[step.name].derives
            return {name: Interval.of(answer, where=cases) for name, answer in derives.items()}
        if step.kind == "formula":
            return {step.name: self._calculate(step.name)}
        supplied = self.solvers[step.name](self.findings) if step.name in self.solvers else {}
        declared = list(self.kb.fact_graph.successors(step))
        if isinstance(supplied, ProvidedFacts) and supplied.failures:
            rows = self.rows_of(None) | self.rows_of(self.kb.types_with_any(declared))
            self.failures |= dict.fromkeys(supplied.failures, rows)
        return {name: supplied[name] for name in declared if name in supplied}

    def _calculate(self, name: str) -> Interval:
        """A formula's least and greatest value over the ends of its inputs' ranges."""
        formula, limits = self.kb.formulas[name], self.kb.facts[name].range
        assert limits is not None
        intervals = [self.findings[source] for source in formula.inputs]
        corners = product(
            *(interval[:1] if interval.is_exact else interval for interval in intervals)
        )
        values = [formula.evaluate(dict(zip(formula.inputs, c, strict=True))) for c in corners]
        low, high = np.min(values, axis=0), np.max(values, axis=0)
        possible = (high >= limits[0]) & (low <= limits[1])
        self.impossible[name] = self.findings.all_known(formula.inputs) & ~possible
        self.impossible[name] &= self.rows_of(
            self.kb.types_of(name) or self.kb.types_with_any(formula.inputs)
        )
        low, high = (np.where(possible, np.clip(end, *limits), np.nan) for end in (low, high))
        return Interval(low, low if len(values) == 1 else high)


Chainer = Callable[[WorkingMemory, Iterable[Step]], None]


def chain_by_masks(memory: WorkingMemory, steps: Iterable[Step]) -> None:
    """Run the steps in order, each on all the cases at once."""
    everywhere = np.ones(memory.findings.count, bool)
    for step in steps:
        is_rule = step.kind == "rule"
        cases = holds(memory.kb.rules[step.name].condition, memory) if is_rule else everywhere
        if np.count_nonzero(cases):
            memory.perform(step, cases)


def holds(condition: Condition, memory: WorkingMemory) -> Mask:
    """Return the cases in which a condition holds."""
    if isinstance(condition, Comparison):
        return condition.holds(memory.value(condition.subject))
    if not isinstance(condition, AllOf):
        return reduce(np.logical_or, [holds(part, memory) for part in condition.parts])
    cases = holds(condition.parts[0], memory)
    for part in condition.parts[1:]:
        if not np.count_nonzero(cases):  # most rules fail at their first test
            break
        cases = cases & holds(part, memory)
    return cases
