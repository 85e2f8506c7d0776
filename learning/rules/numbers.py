"""All the numbers that can be fitted, as one vector, with the limits and order that they keep."""

from collections.abc import Iterator

import numpy as np

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.goals import compile_goals
from spansage.engine.inference.tables import CompiledTable
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.breakpoints import breakpoints, subdivided
from spansage.learning.rules import order
from spansage.learning.rules.knots import TermKnots
from spansage.learning.rules.parameters import Kind, RuleParameters, TableKey
from spansage.learning.rules.thresholds import TEST, Threshold, Thresholds
from spansage.learning.training_data import Index

# Fitting must not switch a table off, or make a Π narrower than the grid of soundness.
MIN_VALUE: dict[Kind, float] = {"peak": 0.0, "below": 10.0, "above": 10.0, "certainty": 0.05}
MAX_VALUE: dict[Kind, float] = {"peak": 100.0, "below": 1000.0, "above": 1000.0, "certainty": 1.0}
THRESHOLD_RANGE = (1.0, 99.0)


class FittableNumbers:
    """The tables' parameters, then the thresholds, then the knots of the terms.

    Within these limits, no case loses the emergency class and no single rule comes to give it.
    """

    def __init__(self, kb: KnowledgeBase) -> None:
        self.kb, self.tables = kb, RuleParameters(kb)
        self.thresholds = Thresholds(kb, self.tables.files)
        self.knots = TermKnots(kb, self.tables.files, set(self._facts_with_fixed_terms()))
        parts = [self.tables.authored, self.thresholds.authored, self.knots.authored]
        self.authored: Array = np.concatenate(parts)
        first, second, last = np.cumsum([len(part) for part in parts]).tolist()
        self.of_tables, self.of_thresholds = slice(0, first), slice(first, second)
        self.of_knots = slice(second, last)
        self.places = [
            *(each.places for each in self.tables.entries),
            *(each.places for each in self.thresholds.entries),
            *(places for group in self.knots.groups for places in group.places),
        ]
        # Every table counts here: one that is not scored may share a number with one that is.
        peaks = order.ordered_positions(kb, self.tables)
        self.pairs: Index = np.concatenate([peaks, first + self.thresholds.ordered_pairs()])
        # Added before the order is tested, so that two thresholds never become equal.
        self.spacing = np.zeros(last)
        levels, rank = np.unique(-self.thresholds.authored, return_inverse=True)
        self.spacing[self.of_thresholds] = rank * np.diff(levels).min(initial=1)
        lowest, highest = self._limits()
        # A number that may not move is also a limit to those that are in order with it.
        self.lowest, self.highest = self.raised(lowest), self.lowered(highest)

    def lowered(self, values: Array) -> Array:
        """Return the highest ordered values that are nowhere above `values`."""
        spaced = values + self.spacing
        lowered = order.lower_into_order(spaced, self.pairs)
        return np.where(lowered == spaced, values, lowered - self.spacing)

    def raised(self, values: Array) -> Array:
        """Return the lowest ordered values that are nowhere below `values`."""
        spaced = values + self.spacing
        raised = -order.lower_into_order(-spaced, self.pairs[:, ::-1])
        return np.where(raised == spaced, values, raised - self.spacing)

    @property
    def is_free(self) -> Mask:
        """The numbers that may move."""
        return self.lowest < self.highest

    def name(self, position: int) -> str:
        """Return what a note in the rule files calls a number."""
        if position < self.of_tables.stop:
            return self.tables.entries[position].name
        return TEST if position < self.of_thresholds.stop else "point"

    def tables_under(self, threshold: Threshold) -> list[TableKey]:
        """Return the tables whose peaks a threshold is held against."""
        goals = self.kb.goals_behind(sorted(threshold.goals))
        return [(name, table.id) for name in goals for table in self.kb.goals[name].tables]

    def peaks_under(self, threshold: Threshold) -> Index:
        """Return the positions of the peaks that a threshold is held against."""
        peaks = [self.tables.of_table[key][:, 0] for key in self.tables_under(threshold)]
        return np.unique(np.concatenate([np.zeros(0, np.int64), *peaks]))

    def _facts_with_fixed_terms(self) -> Iterator[str]:
        """Yield the inputs of fixed rules, and of the tables that can give the severest class."""
        for _, table in self.kb.tables:
            if table.fixed or any(rule.fixed for rule in table.rules):
                yield from table.inputs
        for threshold in (each for each in self.thresholds.entries if each.is_severest):
            for goal, name in self.tables_under(threshold):
                compiled = compile_goals(self.kb)[goal].tables[name]
                if (compiled.conclusions[:, 0] < threshold.value).any():
                    yield from compiled.inputs

    def _limits(self) -> tuple[Array, Array]:
        tables, authored = self.tables, self.authored
        lowest, highest = np.full((2, len(authored)), [[-np.inf], [np.inf]])
        lowest[self.of_tables] = tables.by_kind(MIN_VALUE)
        highest[self.of_tables] = tables.by_kind(MAX_VALUE)
        lowest[self.of_thresholds], highest[self.of_thresholds] = THRESHOLD_RANGE
        is_free = [n.is_free for n in tables.entries] + [n.is_free for n in self.thresholds.entries]
        held = np.flatnonzero(np.logical_not(is_free))
        for position, threshold in enumerate(self.thresholds.entries, self.of_thresholds.start):
            peaks = self.peaks_under(threshold)
            under = peaks[authored[peaks] < threshold.value]
            # A threshold never lets go of a fixed peak, which would make its class milder.
            fixed = authored[np.intersect1d(under, held)]
            lowest[position] = np.floor(fixed).max(initial=lowest[position] - 1) + 1
            if threshold.is_severest:
                over = np.setdiff1d(peaks, under)
                lowest[over] = np.maximum(lowest[over], threshold.value)
                lowest[under] = authored[under]
                blended = self._blended_with_those_under(threshold)
                highest[blended] = authored[blended]
        lowest[held] = highest[held] = authored[held]
        return np.minimum(lowest, authored), np.maximum(highest, authored)

    def _blended_with_those_under(self, threshold: Threshold) -> Index:
        """Return the peaks under a threshold, and those that a case can blend with them."""
        found = [np.zeros(0, np.int64)]
        for goal, name in self.tables_under(threshold):
            table = compile_goals(self.kb)[goal].tables[name]
            is_under = table.conclusions[:, 0] < threshold.value
            peaks = self.tables.of_table[goal, name][:, 0]
            found.append(peaks[_can_blend(table)[is_under].any(axis=0)])
        return np.concatenate(found)

    def in_order(self, values: Array, kept: Mask) -> Array:
        """Return `values` with the `kept` numbers as authored, and the rest in order with them."""
        lowest, highest = (np.where(kept, self.authored, x) for x in (self.lowest, self.highest))
        return self.lowered(values.clip(self.raised(lowest), self.lowered(highest)))


def _can_blend(table: CompiledTable) -> Mask:
    """Return (rules, rules): whether two rules can both apply to one case."""
    meets = np.ones((len(table.conclusions),) * 2, bool)
    for fact, accepts in zip(table.facts, table.accepts, strict=True):
        values = np.arange(len(fact.options)) if fact.options else subdivided(breakpoints(fact), 2)
        matches = term_degrees(fact, values.astype(float)) @ accepts
        meets &= matches.T @ matches > 0
    return meets
