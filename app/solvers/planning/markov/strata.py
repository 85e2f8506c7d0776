"""Transition matrices of the whole stock, and of strata made by adding one attribute at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.grades.markov import (
    States,
    count_transitions,
    counted_matrix,
    unknown_states,
)
from spansage.solvers.planning.records.pairing import Records
from spansage.solvers.planning.records.sources import attribute

MAX_STRATA = 500


@dataclass(frozen=True)
class Stratum:
    values: tuple[str, ...]
    counts: Array
    matrix: Array
    support: Array  # the pairs behind each row of the matrix

    @property
    def borrowed(self) -> list[int]:
        """States that no pair of its own starts in, whose rows are its parent's."""
        return np.flatnonzero(self.support > self.counts.sum(axis=1)).tolist()

    def thin_states(self, least: int) -> list[int]:
        """States with fewer than `least` pairs, among those that the stratum is ever in."""
        totals, is_met = self.counts.sum(axis=1), (self.counts + self.counts.T).any(axis=0)
        return np.flatnonzero((is_met & (totals < least))[:-1]).tolist()


Strata = dict[tuple[str, ...], Stratum]


def rows_by_stratum(records: Records, names: Sequence[str]) -> dict[tuple[str, ...], States]:
    """The whole stock comes first, under (), and each stratum is followed by those within it."""
    found = {(): np.arange(len(records.frame))}
    frame = records.frame.with_row_index()
    for depth in range(1, len(names) + 1):
        groups = frame.group_by(map(attribute, names[:depth])).agg("index")
        if len(found) + len(groups) > MAX_STRATA + 1:
            raise SolverError(
                f'adding "{names[depth - 1]}" makes more than {MAX_STRATA} strata; '
                "group its values into a few classes"
            )
        found |= {tuple(values): np.array(rows) for *values, rows in groups.iter_rows()}
    return dict(sorted(found.items(), key=lambda item: item[0]))


def count_strata(records: Records, rows: Mapping[tuple[str, ...], States], states: int) -> Strata:
    strata: Strata = {}
    for values, chosen in rows.items():
        counts = count_transitions(records.pairs.where(chosen), states)
        matrix, support = counted_matrix(counts), counts.sum(axis=1)
        if values:
            parent, is_unknown = strata[values[:-1]], unknown_states(matrix)
            matrix[is_unknown] = parent.matrix[is_unknown]
            support[is_unknown] = parent.support[is_unknown]
        strata[values] = Stratum(values, counts, matrix, support)
    return strata
