"""Markov chains by counting transitions between inspections."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array

States = NDArray[np.int64]


@dataclass(frozen=True)
class Pairs:
    """Two successive inspections of one element each, or of `count` alike."""

    before: States
    after: States
    years: Array
    count: Array

    def where(self, chosen: NDArray[np.bool_] | States) -> "Pairs":
        return Pairs(
            self.before[chosen], self.after[chosen], self.years[chosen], self.count[chosen]
        )


def count_transitions(pairs: Pairs, states: int) -> Array:
    cells = np.bincount(pairs.before * states + pairs.after, pairs.count, states * states)
    return cells.reshape(states, states).astype(float)


def counted_matrix(counts: Array) -> Array:
    """p_ij = n_ij / n_i. A state that no pair starts in has a row of NaN, unless it is the last."""
    totals = counts.sum(axis=1, keepdims=True)
    matrix = np.divide(counts, totals, out=np.full(counts.shape, np.nan), where=totals > 0)
    if not totals[-1, 0]:
        matrix[-1] = np.eye(len(counts))[-1]
    return matrix


def unknown_states(matrix: Array) -> NDArray[np.bool_]:
    return np.isnan(matrix.sum(axis=1))


def state_shares(matrix: Array, start: int, steps: int) -> Array:
    """`shares[m, state]` after m steps. What reaches a state with an unknown row is held there."""
    identity = np.eye(len(matrix))
    step = np.where(unknown_states(matrix)[:, None], identity, matrix)
    shares = [identity[start]]
    for _ in range(steps):
        shares.append(shares[-1] @ step)
    return np.array(shares)


def chance_of_reaching(matrix: Array, start: int, bad: int, steps: float) -> float | None:
    """The chance of being in `bad` or worse at any step so far. None if an unknown row decides it.

    Between whole steps, the chance of having stayed clear falls at a constant rate.
    """
    stopped = matrix.copy()
    stopped[bad:] = np.eye(len(matrix))[bad:]
    whole, part = int(steps), steps % 1
    shares = state_shares(stopped, start, whole + 1)
    if shares[: int(np.ceil(steps)), unknown_states(stopped)].any():
        return None
    clear, next_clear = shares[whole : whole + 2, :bad].sum(axis=1)
    return float(np.clip(1 - clear ** (1 - part) * next_clear**part, 0, 1))


def steps_to_reach(matrix: Array, start: int, bad: int) -> tuple[float, float] | None:
    """The mean and standard deviation of the steps until first found in `bad` or worse.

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
