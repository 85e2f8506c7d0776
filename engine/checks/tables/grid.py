"""Evaluate a table over a grid of inputs. Each rule visits only the cells that it matches."""

import math
from collections.abc import Mapping, Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from spansage.engine.checks.findings import Example
from spansage.engine.checks.tables.axes import Axes, written
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.language.schema import RuleTable

Cells = NDArray[np.intp]
Scope = Sequence[Mapping[str, Mask]]
"""The ways in which a table can apply. Each gives the samples that it allows of some inputs."""


def flat_cells(positions: Sequence[Sequence[int] | Cells], shape: Sequence[int]) -> Cells:
    """Return every combination of the positions along each axis, as flat indices."""
    cells = np.zeros(1, np.intp)
    for along, size in zip(positions, shape, strict=True):
        cells = np.add.outer(cells * size, np.asarray(along, np.intp)).ravel()
    return cells


class TableGrid:
    """A table's conclusions on a grid. `samples[i]` are positions on the axis of input i."""

    def __init__(
        self, table: RuleTable, axes: Axes, samples: Sequence[Sequence[int]], scope: Scope = ({},)
    ) -> None:
        self.inputs, self.samples, self.scope = table.inputs, samples, scope
        self.axes = [axes[name] for name in self.inputs]
        self.shape = [len(along) for along in samples]
        self._matches: dict[tuple[int, tuple[str, ...]], tuple[Cells, Array]] = {}
        total, weighted, best = np.zeros((3, math.prod(self.shape)))
        strongest = np.full(total.shape, -1)
        for position, rule in enumerate(table.rules):
            matches = [self._match(i, rule.when.get(n, ())) for i, n in enumerate(self.inputs)]
            cells = flat_cells([along for along, _ in matches], self.shape)
            strength = reduce(np.multiply.outer, [degrees for _, degrees in matches]).ravel()
            total[cells] += strength
            weighted[cells] += strength * rule.then.peak
            strongest[cells[strength >= best[cells]]] = position
            best[cells] = np.maximum(best[cells], strength)
        with np.errstate(invalid="ignore"):
            self.peaks = (weighted / total).reshape(self.shape)  # NaN where no rule applies
        self.applies = np.zeros(self.shape, bool)
        for allowed in scope:
            inside = (
                np.flatnonzero(allowed[name][list(along)]) if name in allowed else range(len(along))
                for name, along in zip(self.inputs, samples, strict=True)
            )
            self.applies[np.ix_(*inside)] = True
        self.peaks[~self.applies] = np.nan
        self.best_strength = best.reshape(self.shape)
        self.strongest_rule = strongest.reshape(self.shape)

    def _match(self, position: int, terms: Sequence[str]) -> tuple[Cells, Array]:
        """Return where and how well terms match along one input. An empty list matches all."""
        key = (position, tuple(terms))
        if key not in self._matches:
            axis, along = self.axes[position], self.samples[position]
            taken = [name in terms for name in axis.fact.term_names]
            match = axis.degrees[list(along)] @ taken if terms else np.ones(len(along))
            self._matches[key] = np.flatnonzero(match), np.minimum(match[match > 0], 1.0)
        return self._matches[key]

    def example(self, cell: Sequence[int]) -> Example:
        """Return the facts of a cell as a case file would give them."""
        inputs = zip(self.inputs, self.axes, self.samples, cell, strict=True)
        return {name: written(axis.fact, axis.samples[along[i]]) for name, axis, along, i in inputs}
