"""A rule table on fixed cases. Its result is linear in its parameters, so weights are cached."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import torch
from torch import Tensor

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.tables import CompiledTable
from spansage.learning.rules import evidence
from spansage.learning.training_data import Index


def blend_weights(table: CompiledTable, values: Array) -> tuple[Array, Index]:
    """Return the rules' weights for each combination of a case's unknown inputs, and the case.

    `values` has the shape (cases, inputs). A combination that no rule covers is left out.
    """
    weights, cases = [np.zeros((0, len(table.conclusions)))], [np.zeros(0, np.int64)]
    patterns, pattern_of = np.unique(np.isnan(values), axis=0, return_inverse=True)
    for position, unknown in enumerate(patterns):
        if unknown.all():
            continue
        rows = np.flatnonzero(pattern_of == position)
        matches = [table.match(int(i), values[rows, i]) for i in np.flatnonzero(~unknown)]
        for strengths in _completed(table, np.prod(matches, axis=0), np.flatnonzero(unknown)):
            total = strengths.sum(axis=1)
            weights.append(strengths[total > 0] / total[total > 0, None])
            cases.append(rows[total > 0])
    return np.concatenate(weights), np.concatenate(cases)


def _completed(table: CompiledTable, matched: Array, unknown: Index) -> Iterator[Array]:
    every_rule = np.ones(len(table.conclusions))
    ways = product(*(table.accepts[i] for i in unknown))
    for left in np.unique([np.prod([every_rule, *terms], axis=0) for terms in ways], axis=0):
        yield matched * left


class _Blender:
    """The Π of each case at one set of values: (cases, 4), zero where there is none."""

    def __init__(self, table: CompiledTable, values: Array) -> None:
        weights, cases = blend_weights(table, values)
        ways = np.bincount(cases, minlength=len(values))
        self.known = ways > 0
        self.weights, self.cases = torch.from_numpy(weights), torch.from_numpy(cases)
        self.mean = np.zeros((len(values), weights.shape[1]))
        np.add.at(self.mean, cases, weights / ways[cases, None])
        self.is_plain = ways.max(initial=0) <= 1

    def __call__(self, numbers: Tensor) -> Tensor:
        mean = torch.from_numpy(self.mean).to(numbers) @ numbers
        if self.is_plain:
            return mean
        return _covering(mean, self.weights.to(numbers) @ numbers, self.cases)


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

    def __init__(self, table: CompiledTable, findings: Findings, applies: Mask) -> None:
        # Where the table does not apply, it is as silent as where none of its inputs is known.
        intervals = [findings[name].only(applies) for name in table.inputs]
        ends = np.nan_to_num(np.vstack(intervals).T, nan=np.inf)
        _, distinct, spread = np.unique(ends, axis=0, return_index=True, return_inverse=True)

        def blender(values: Sequence[Array]) -> _Blender:
            return _Blender(table, np.column_stack(values)[distinct])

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

    @property
    def rule_weights(self) -> Array:
        """Each rule's weight in the table's peak, in the shape (cases, rules)."""
        return self._middle.mean[self._spread.numpy()]

    def membership(self, numbers: Tensor) -> Tensor:
        """Return the membership curves for `numbers` (rules, 4): peak, below, above, certainty."""
        blend = self._middle(numbers)
        if self._ends:
            blenders = [self._middle, *self._ends]
            known = torch.from_numpy(np.concatenate([b.known for b in blenders]))
            possible = torch.cat([blend, *(end(numbers) for end in self._ends)])
            blend = _covering(blend, possible[known], torch.arange(len(blend)).repeat(3)[known])
        peak, below, above, certainty = blend.unbind(dim=1)
        distinct = evidence.discount(evidence.pi_evidence(peak, below, above), certainty)
        return distinct.index_select(0, self._spread)
