"""The exponential hazard model: state i is left for state i + 1 at a constant rate θ_i.

The textbook formula divides by differences of the rates. The series here add only positive terms,
so equal and nearly equal rates lose no digits.
"""

from dataclasses import dataclass
from math import lgamma

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades.markov import Pairs

LOG_RATE_RANGE = (-40, 10)
_DRAWS = 2000
_TERMS_PAST_THE_LAST_STATE = 18
_MATRICES_AT_ONCE = 4096


def transition_matrix(rates: ArrayLike, years: ArrayLike) -> Array:
    """Return exp(Qt) by uniformisation and squaring. `rates[..., state]` broadcasts on `years`."""
    moves = np.asarray(rates, float) * np.asarray(years, float)[..., None]
    states = moves.shape[-1] + 1
    squarings = int(np.ceil(np.log2(max(moves.max(initial=0), 1))))
    moves = moves / 2**squarings
    identity, index = np.eye(states), np.arange(states - 1)
    jump = np.broadcast_to(identity, (*moves.shape[:-1], states, states)).copy()
    jump[..., index, index] -= moves
    jump[..., index, index + 1] = moves
    matrix = identity
    for order in range(states + _TERMS_PAST_THE_LAST_STATE, 0, -1):
        matrix = identity + jump @ matrix / order
    for _ in range(squarings):
        matrix = matrix / matrix.sum(axis=-1, keepdims=True)
        matrix = matrix @ matrix
    return matrix / matrix.sum(axis=-1, keepdims=True)


def transition_rows(rates: Array, pairs: Pairs) -> Array:
    """Return each pair's probability of ending in each state, from `rates[pair, state]`."""
    rows = np.empty((len(rates), rates.shape[1] + 1))
    for start in range(0, len(rows), _MATRICES_AT_ONCE):
        some = slice(start, start + _MATRICES_AT_ONCE)
        matrices = transition_matrix(rates[some], pairs.years[some])
        rows[some] = matrices[np.arange(len(matrices)), pairs.before[some]]
    return rows


def worsening_probabilities(rates: Array, pairs: Pairs) -> Array:
    """Return each pair's probability of leaving its first state, from `rates[pair, state]`."""
    rates = np.pad(np.nan_to_num(rates), ((0, 0), (0, 1)))
    return -np.expm1(-rates[np.arange(len(rates)), pairs.before] * pairs.years)


def passage_interval(rates: Array, log_covariance: Array, years: float, seed: int) -> list[float]:
    """Return the 95% interval of the probability of passing through all states in `years`."""
    logs = np.random.default_rng(seed).multivariate_normal(np.log(rates), log_covariance, _DRAWS)
    passed = transition_matrix(np.exp(logs.clip(*LOG_RATE_RANGE)), years)[:, 0, -1]
    return np.quantile(passed, [0.025, 0.975]).tolist()


def log_passage(moves: Array) -> tuple[Array, Array]:
    """Return log P(passing through every state but the last, and still being in that one).

    `moves[state, pair]` is rate × years for the states on the way. Also returns the slope of the
    result against each log rate.
    """
    passed = len(moves) - 1
    if not passed:
        return -moves[0], -moves
    # P = x_0 … x_(d-1) × the divided difference of exp at -x_0 … -x_d. Its slope against x_k is
    # the divided difference with x_k repeated. Both are series in the gaps below the largest x.
    largest = moves.max(axis=0)
    gaps = largest - moves
    terms, repeated = np.ones_like(moves), np.ones_like(moves) / (passed + 1)
    total, repeated_total = terms[-1].copy(), repeated.copy()
    order = 0
    while (terms[-1] > 1e-16 * total).any():
        order += 1
        terms = np.cumsum(gaps * terms, axis=0) / (order + passed)
        repeated = (terms[-1] + gaps * repeated) / (order + passed + 1)
        total += terms[-1]
        repeated_total += repeated
    slopes = -moves * repeated_total / total
    slopes[:-1] += 1
    return np.log(moves[:-1]).sum(axis=0) - largest + np.log(total) - lgamma(passed + 1), slopes


@dataclass(frozen=True)
class PassageTime:
    """The time to pass through some states, in years."""

    mean: float
    deviation: float
    early: float  # 5% have arrived
    median: float
    late: float  # 95% have arrived


def passage_time(rates: Array) -> PassageTime | None:
    """Return the time to pass through the states, or None if one of them is never left."""
    if not (rates > 0).all():
        return None
    mean = float((1 / rates).sum())

    def quantile(fraction: float) -> float:
        # Markov's inequality puts it below mean / (1 - fraction).
        return brentq(
            lambda t: transition_matrix(rates, t)[0, -1] - fraction, 0, mean / (1 - fraction)
        )

    return PassageTime(
        mean, float(np.sqrt((1 / rates**2).sum())), *map(quantile, (0.05, 0.5, 0.95))
    )
