"""Transition matrices of the whole stock, and of strata made by adding one attribute at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.grades import markov
from spansage.numerics.planning.grades.pairing import PairedRecords, attribute_column

MAX_STRATA = 500


@dataclass(frozen=True)
class Stratum:
    """The pairs that share some attribute values, as counts and a transition matrix."""

    values: tuple[str, ...]
    counts: Array
    matrix: Array
    support: Array  # the pairs behind each row of the matrix

    @property
    def borrowed(self) -> list[int]:
        """The states with no pairs in this stratum, whose rows come from its parent."""
        return np.flatnonzero(self.support > self.counts.sum(axis=1)).tolist()

    def thin_states(self, min_count: int) -> list[int]:
        """Return the states that occur in the stratum but start fewer than `min_count` pairs."""
        totals, is_met = self.counts.sum(axis=1), (self.counts + self.counts.T).any(axis=0)
        return np.flatnonzero((is_met & (totals < min_count))[:-1]).tolist()


Strata = dict[tuple[str, ...], Stratum]


def rows_by_stratum(
    records: PairedRecords, names: Sequence[str]
) -> dict[tuple[str, ...], markov.States]:
    """Return each stratum's rows: the whole stock first, as (), and parents before children."""
    found = {(): np.arange(len(records.frame))}
    frame = records.frame.with_row_index()
    for depth in range(1, len(names) + 1):
        groups = frame.group_by(map(attribute_column, names[:depth])).agg("index")
        if len(found) + len(groups) > MAX_STRATA + 1:
            raise SolverError(
                f'adding "{names[depth - 1]}" makes more than {MAX_STRATA} strata; '
                "group its values into a few classes",
                f"「{names[depth - 1]}」を加えると、区分が{MAX_STRATA}を超えます。"
                "値を少数の階級にまとめてください",
            )
        found |= {tuple(values): np.array(rows) for *values, rows in groups.iter_rows()}
    return dict(sorted(found.items(), key=lambda item: item[0]))


def count_strata(
    pairs: markov.Pairs, rows: Mapping[tuple[str, ...], markov.States], states: int
) -> Strata:
    """Return the transition matrix of each stratum. Unknown rows come from its parent."""
    strata: Strata = {}
    for values, chosen in rows.items():
        counts = markov.count_transitions(pairs.where(chosen), states)
        matrix, support = markov.counted_matrix(counts), counts.sum(axis=1)
        if values:
            parent, is_unknown = strata[values[:-1]], markov.unknown_states(matrix)
            matrix[is_unknown] = parent.matrix[is_unknown]
            support[is_unknown] = parent.support[is_unknown]
        strata[values] = Stratum(values, counts, matrix, support)
    return strata


def forecast_unseen(
    pairs: markov.Pairs,
    rows: Mapping[tuple[str, ...], markov.States],
    states: int,
    step: float,
    unseen: markov.Mask,
) -> Array:
    """Forecast each unseen pair from the others in its finest stratum, in whole steps."""
    fitted = {values: chosen[~unseen[chosen]] for values, chosen in rows.items()}
    steps = np.maximum(pairs.years / step, 1).round().astype(int)
    forecast = np.empty((len(steps), states))
    for values, stratum in count_strata(pairs, fitted, states).items():
        for state in range(states):
            chosen = rows[values][pairs.before[rows[values]] == state]
            forecast[chosen] = markov.state_fractions(stratum.matrix, state, steps.max())[
                steps[chosen]
            ]
    return forecast[unseen]
