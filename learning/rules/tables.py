"""A rule table on fixed cases. While the terms stay put, the rules' weights are cached."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.tables import CompiledTable
from spansage.learning.rules import evidence
from spansage.learning.rules.knots import TermKnots
from spansage.learning.rules.terms import term_degrees
from spansage.learning.training_data import Index

_TRACE = 1e-12


def _completions(table: CompiledTable, values: Array) -> tuple[Array, Index]:
    """Return the rules left by each combination of a case's unknown inputs, and the case.

    `values` has the shape (cases, inputs).
    """
    left, cases = [np.zeros((0, len(table.conclusions)))], [np.zeros(0, np.int64)]
    every_rule = np.ones(len(table.conclusions))
    patterns, pattern_of = np.unique(np.isnan(values), axis=0, return_inverse=True)
    for position, unknown in enumerate(patterns):
        if unknown.all():
            continue
        rows = np.flatnonzero(pattern_of == position)
        ways = product(*(table.accepts[i] for i in np.flatnonzero(unknown)))
        for rules in np.unique([np.prod([every_rule, *terms], axis=0) for terms in ways], axis=0):
            left.append(np.tile(rules, (len(rows), 1)))
            cases.append(rows)
    return np.concatenate(left), np.concatenate(cases)


class _Blender:
    """The Π of each case at one set of values: (cases, 4), zero where there is none."""

    def __init__(self, table: CompiledTable, values: Array, terms: TermKnots | None) -> None:
        left, cases = _completions(table, values)
        matches = np.ones((len(table.inputs), *left.shape))
        for i, column in enumerate(values[cases].T):
            matches[i, ~np.isnan(column)] = table.match(i, column[~np.isnan(column)])
        strengths = left * matches.prod(axis=0)
        covered = strengths.sum(axis=1) > 0
        weights = strengths[covered] / strengths[covered].sum(axis=1, keepdims=True)
        cases, ways = cases[covered], np.bincount(cases[covered], minlength=len(values))
        self.known, self.is_plain = ways > 0, ways.max(initial=0) <= 1
        self.weights, self.cases = torch.from_numpy(weights), torch.from_numpy(cases)
        self.shares = torch.from_numpy(1 / ways[cases, None])
        self.mean = np.zeros((len(values), weights.shape[1]))
        np.add.at(self.mean, cases, weights / ways[cases, None])
        groups = terms.of_fact if terms else {}
        self.moving = {i: groups[name] for i, name in enumerate(table.inputs) if name in groups}
        steady = np.delete(matches, list(self.moving), axis=0).prod(axis=0)
        self.table, self.values = table, torch.from_numpy(values[cases])
        self.steady = torch.from_numpy((left * steady)[covered])

    def _weights(self, knots: Tensor | None) -> Tensor:
        """Return the rules' weights in each combination, with the terms' knots at `knots`."""
        if knots is None or not self.moving:
            return self.weights
        strengths = self.steady
        for i, group in self.moving.items():
            values = self.values[:, i]
            degrees = term_degrees(group, knots[group.at], values.nan_to_num())
            match = (degrees @ torch.from_numpy(self.table.accepts[i])).clamp(max=1)
            ignored = values.isnan()[:, None] | torch.from_numpy(self.table.ignores[i])
            strengths = strengths * match.masked_fill(ignored, 1.0)
        # A case that the moved terms no longer cover keeps its first weights.
        strengths = strengths + _TRACE * self.weights
        return strengths / strengths.sum(dim=1, keepdim=True)

    def __call__(self, numbers: Tensor, knots: Tensor | None) -> Tensor:
        possible = self._weights(knots).to(numbers) @ numbers
        mean = numbers.new_zeros(len(self.known), 4)
        mean = mean.index_add(0, self.cases, possible * self.shares.to(numbers))
        return mean if self.is_plain else _covering(mean, possible, self.cases)

    def level(self, peaks: Tensor, knots: Tensor | None) -> Tensor:
        """Return each case's peak if its unknown inputs prove sound; infinity without one."""
        levels = peaks.new_full((len(self.known),), np.inf)
        possible = self._weights(knots).to(peaks) @ peaks
        return levels.scatter_reduce(0, self.cases, possible, "amax", include_self=False)


def _covering(centre: Tensor, possible: Tensor, cases: Tensor) -> Tensor:
    """Widen `centre` to the foot of each possible Π of its case, as the engine does."""
    drop = centre[cases, :1] - possible[:, :1]
    reach = torch.cat([drop, -drop], dim=1)
    needed = torch.maximum(possible[:, 1:3] + reach, 2 * reach)
    widths = centre.new_zeros(len(centre), 2).scatter_reduce(
        0, cases[:, None].expand(-1, 2), needed, "amax", include_self=False
    )
    return torch.cat([centre[:, :1], widths, centre[:, 3:]], dim=1)


class DifferentiableTable:
    """`CompiledTable` with gradients. Cases with the same answers are computed once."""

    def __init__(
        self,
        table: CompiledTable,
        findings: Findings,
        applies: Mask,
        terms: TermKnots | None = None,
    ) -> None:
        # Where the table does not apply, it is as silent as where none of its inputs is known.
        intervals = [findings[name].only(applies) for name in table.inputs]
        ends = np.nan_to_num(np.vstack(intervals).T, nan=np.inf)
        _, distinct, spread = np.unique(ends, axis=0, return_index=True, return_inverse=True)

        def blender(values: Sequence[Array]) -> _Blender:
            return _Blender(table, np.column_stack(values)[distinct], terms)

        self._middle = blender([interval.middle for interval in intervals])
        self._ends: list[_Blender] = []
        if not all(interval.is_exact for interval in intervals):
            pairs = list(zip(intervals, table.facts, strict=True))
            self._ends = [
                blender(
                    [interval.worse_end(sign * (fact.direction or 1)) for interval, fact in pairs]
                )
                for sign in (1, -1)
            ]
        self._spread = torch.from_numpy(spread)
        self.known = self._middle.known[spread]
        self.distinct: Index = spread  # each case's position among the distinct ones
        self.has_level = np.any([b.known for b in (self._middle, *self._ends)], axis=0)

    @property
    def rule_weights(self) -> Array:
        """Each rule's weight in the table's peak, in the shape (cases, rules)."""
        return self._middle.mean[self._spread.numpy()]

    def levels(self, peaks: Tensor, knots: Tensor | None = None) -> Tensor:
        """Return the level that verdict rules test, for each of the distinct cases."""
        levels = [blender.level(peaks, knots) for blender in (self._middle, *self._ends)]
        return torch.stack(levels).amin(dim=0) if self._ends else levels[0]

    def membership(self, numbers: Tensor, knots: Tensor | None = None) -> Tensor:
        """Return the membership curves for `numbers` (rules, 4): peak, below, above, certainty."""
        blend = self._middle(numbers, knots)
        if self._ends:
            blenders = [self._middle, *self._ends]
            known = torch.from_numpy(np.concatenate([b.known for b in blenders]))
            possible = torch.cat([blend, *(end(numbers, knots) for end in self._ends)])
            blend = _covering(blend, possible[known], torch.arange(len(blend)).repeat(3)[known])
        peak, below, above, certainty = blend.unbind(dim=1)
        distinct = evidence.discount(evidence.pi_evidence(peak, below, above), certainty)
        return distinct.index_select(0, self._spread)
