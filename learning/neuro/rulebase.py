"""The rules of one goal, as the memory holds them.

They are the rules of its tables and, for each child goal, one rule for each grade. Besides its
own conditions, a rule has one more: that its table or child counts in this case.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from spansage.engine.inference import evidence
from spansage.engine.inference.evidence import GRADES, Array, Mask
from spansage.engine.inference.terms import interpolate
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Goal
from spansage.learning import grades
from spansage.learning.neuro.memory import AssociativeMemory

MIN_TRUST = 0.01
WORST_WITHIN = 1.5  # points; sources this close to the worst share the weight with it


class NeuroRule(NamedTuple):
    """One rule of a goal's network."""

    source: str  # a table's id, or a child goal
    number: int  # from 1, in its table; for a child, the grade from danger to safe
    when: Mapping[str, list[str]]


class RuleActivation(NamedTuple):
    """One input over the cases. `degrees` is all zero where it is unknown."""

    degrees: Array
    known: Mask
    extra: Array  # for a fact, the doubt of a range; for a child, its score scaled to ±2


class RuleBase:
    """The rules of one goal, with their conclusions and their associative memory."""

    def __init__(self, kb: KnowledgeBase, name: str) -> None:
        self.kb, self.name = kb, name
        self.terms = {f: kb.facts[f].term_names for t in self.goal.tables for f in t.inputs}
        self.terms |= {child: list(GRADES) for child in self.goal.children}
        self.sources = [table.id for table in self.goal.tables] + list(self.goal.children)
        self.rules = [
            NeuroRule(table.id, number, rule.when)
            for table in self.goal.tables
            for number, rule in enumerate(table.rules, 1)
        ] + [
            NeuroRule(child, number, {child: [grade]})
            for child in self.goal.children
            for number, grade in enumerate(GRADES, 1)
        ]
        self.source_of = np.array([self.sources.index(rule.source) for rule in self.rules])
        self.conclusions = self._conclusions()
        self._accepts: dict[str, Array] = {}
        self.memory = self._memory()

    @property
    def goal(self) -> Goal:
        """The goal, looked up each time: a copied knowledge base knows only its own `if`s."""
        return self.kb.goals[self.name]

    def _conclusions(self) -> Array:
        """Return the shares (rules, 5) that each rule concludes on its own."""
        thens = [rule.then for table in self.goal.tables for rule in table.rules]
        shapes = np.array([(then.peak, then.below, then.above) for then in thens]).reshape(-1, 3)
        pure = np.eye(len(GRADES))
        implied = [
            grades.slide(
                pure, interpolate(self.kb.influence[link.influence], grades.score_of(pure))
            )
            for link in self.goal.children.values()
        ]
        return np.vstack([grades.shares_of(evidence.pi_evidence(*shapes.T)), *implied])

    def _memory(self) -> AssociativeMemory:
        """Build the memory. A proposition is a set of terms in a rule; the empty set is "any"."""
        chosen = []
        for name, terms in self.terms.items():
            named = np.array([[t in rule.when.get(name, ()) for t in terms] for rule in self.rules])
            self._accepts[name], of_rule = np.unique(named, axis=0, return_inverse=True)
            chosen.append(of_rule)
        sizes = [*map(len, self._accepts.values()), len(self.sources)]
        propositions = np.column_stack([*chosen, self.source_of]) + np.cumsum([0, *sizes[:-1]])
        return AssociativeMemory(propositions, np.repeat(np.arange(len(sizes)), sizes))

    def degrees(self, readings: Mapping[str, RuleActivation], applies: Mask | bool = True) -> Array:
        """Return the degrees (cases, propositions). An unknown input is each term equally.

        `applies` (cases, sources) says where each table and child applies.
        """
        columns = []
        for name, accepts in self._accepts.items():
            degrees, known, _ = readings[name]
            held = np.where(known[:, None], degrees, 1 / degrees.shape[1]) @ accepts.T
            columns.append(np.where(accepts.any(axis=1), np.minimum(held, 1), 1))
        inputs = [t.inputs for t in self.goal.tables] + [[child] for child in self.goal.children]
        sources = [np.any([readings[name].known for name in names], axis=0) for names in inputs]
        plain = np.column_stack([*columns, np.column_stack(sources) & applies]).astype(float)
        counts = self._worst(plain) if self.goal.combine == "worst" else self._trust(readings)
        plain[:, -len(self.sources) :] *= counts
        return plain

    def _trust(self, readings: Mapping[str, RuleActivation]) -> Array:
        count = len(next(iter(readings.values())).known)
        trusts = [np.full(count, table.certainty) for table in self.goal.tables] + [
            interpolate(
                self.kb.reliability[link.reliability], grades.score_of(readings[child].degrees)
            )
            for child, link in self.goal.children.items()
        ]
        return np.maximum(np.column_stack(trusts), MIN_TRUST)

    def _worst(self, degrees: Array) -> Array:
        strengths = self.memory.strengths(degrees)
        in_source = self.source_of[:, None] == np.arange(len(self.sources))
        total = strengths @ in_source
        points = strengths * (self.conclusions @ grades.CENTRES) @ in_source
        levels = np.divide(points, total, out=np.full_like(total, 1e3), where=total > 0)
        return softmax(-levels / WORST_WITHIN, axis=1)
