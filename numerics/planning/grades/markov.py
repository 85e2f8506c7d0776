"""Markov chains by counting transitions between inspections."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array

States = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Pairs:
    """Pairs of successive inspections. Each row represents `count` identical pairs."""

    before: States
    after: States
    years: Array
    count: Array

    def where(self, chosen: Mask | States) -> "Pairs":
        """Return the chosen pairs."""
        return Pairs(
            self.before[chosen], self.after[chosen], self.years[chosen], self.count[chosen]
        )


def count_transitions(pairs: Pairs, states: int) -> Array:
    """Return the number of pairs from each state to each state."""
    cells = np.bincount(pairs.before * states + pairs.after, pairs.count, states * states)
    return cells.reshape(states, states).astype(float)


def counted_matrix(counts: Array) -> Array:
    """Return p_ij = n_ij / n_i. A row with no pairs is NaN, except for the last state."""
    totals = counts.sum(axis=1, keepdims=True)
    matrix = np.divide(counts, totals, out=np.full(counts.shape, np.nan), where=totals > 0)
    if not totals[-1, 0]:
        matrix[-1] = np.eye(len(counts))[-1]
    return matrix


def unknown_states(matrix: Array) -> Mask:
    """Return whether each state's row of the matrix is unknown."""
    return np.isnan(matrix.sum(axis=1))


def state_fractions(matrix: Array, start: int, steps: int) -> Array:
    """Return `fractions[step, state]`. A state with an unknown row is treated as absorbing."""
    identity = np.eye(len(matrix))
    step = np.where(unknown_states(matrix)[:, None], identity, matrix)
    fractions = [identity[start]]
    for _ in range(steps):
        fractions.append(fractions[-1] @ step)
    return np.array(fractions)


def probability_of_reaching(matrix: Array, start: int, bad: int, steps: float) -> float | None:
    """Return P(reaching `bad` or worse within `steps`), or None if it needs an unknown row.

    Between whole steps, the survival probability falls at a constant rate.
    """
    stopped = matrix.copy()
    stopped[bad:] = np.eye(len(matrix))[bad:]
    whole, part = int(steps), steps % 1
    fractions = state_fractions(stopped, start, whole + 1)
    if fractions[: int(np.ceil(steps)), unknown_states(stopped)].any():
        return None
    clear, next_clear = fractions[whole : whole + 2, :bad].sum(axis=1)
    return float(np.clip(1 - clear ** (1 - part) * next_clear**part, 0, 1))


def steps_to_reach(matrix: Array, start: int, bad: int) -> tuple[float, float] | None:
    """Return the mean and standard deviation of the steps until `bad` or worse is first found.

    None where the way leads through a state that is unknown, or that may never be left.
    """
    milder = np.nan_to_num(matrix[:bad, :bad])
    met = np.linalg.matrix_power((milder > 0) | np.eye(bad, dtype=bool), bad)[start]
    staying = milder[np.ix_(met, met)]
    if unknown_states(matrix)[:bad][met].any() or max(abs(np.linalg.eigvals(staying))) > 1 - 1e-12:
        return None
    visits = np.linalg.inv(np.eye(len(staying)) - staying)
    means, row = visits.sum(axis=1), int(met[:start].sum())
    variance = (2 * visits @ means - means - means**2)[row]
    return float(means[row]), float(np.sqrt(max(variance, 0)))


def usual_interval(pairs: Pairs) -> float:
    """Return the most common interval, in whole years."""
    whole_years = np.maximum(pairs.years.round(), 1).astype(int)
    return float(np.bincount(whole_years, pairs.count).argmax())
