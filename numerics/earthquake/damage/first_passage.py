"""First passage of a level by a normal process under an envelope (eq. 8, 9, 15-18)."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.damage.envelope import Envelope

_STEPS = 4000
_MAX_STDS = 38.0  # standard deviations, beyond which the density is below the smallest float


def time_grid(envelopes: Sequence[Envelope]) -> Array:
    """Return equal steps from the first onset to the last end."""
    start, end = min(item.onset for item in envelopes), max(item.end for item in envelopes)
    return np.linspace(start, end, _STEPS + 1)


def crossing_rate(envelope: Envelope, level: float, times: Array) -> Array:
    """Return upward crossings of `level` a second: eq. 15, with σ_ẋ² = σ̇² + σ²ω², ρ = σ̇ / σ_ẋ.

    It is written as the density of x at the level, times the mean positive part of ẋ there.
    """
    sigma = envelope.sigma(times)
    active = (sigma * _MAX_STDS > level) & (times <= envelope.end)
    sigma, reduced = sigma[active], level / sigma[active]
    mean, spread = envelope.growth(times[active]) * reduced, sigma * envelope.omega
    speed = spread * _density(mean / spread) + mean * ndtr(mean / spread)
    rate = np.zeros(len(times))
    rate[active] = _density(reduced) / sigma * speed.clip(0)
    return rate


def expected_crossings(envelope: Envelope, levels: Sequence[float], times: Array) -> Array:
    """Return 2 ∫ p₊ dt of eq. 8, with a row for each time and a column for each rising level."""
    middles, steps = (times[1:] + times[:-1]) / 2, np.diff(times)
    each_step = [2 * crossing_rate(envelope, level, middles) * steps for level in levels]
    crossings = np.pad(np.cumsum(each_step, axis=1), ((0, 0), (1, 0)))
    # No level is passed without those below it, though a coarse step may miss their crossing.
    return np.maximum.accumulate(crossings[::-1])[::-1].T


def first_passage(crossings: Array) -> Array:
    """Return the probability that each level has been passed (eq. 8)."""
    return -np.expm1(-crossings)


def state_probabilities(passed: Array) -> Array:
    """Return the probability of each state between the levels, the mildest first (eq. 9)."""
    certain = np.ones((*passed.shape[:-1], 1))
    bounds = np.concatenate([certain, passed, 0 * certain], axis=-1)
    return bounds[..., :-1] - bounds[..., 1:]


def _density(reduced: Array) -> Array:
    return np.exp(-(reduced**2) / 2) / np.sqrt(2 * np.pi)
