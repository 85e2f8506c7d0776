"""A response history as a sample of a random process, x(t) = σ(t) y(t) (eq. 14, 20)."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.ground.motion import running_integral, strong_part
from spansage.numerics.errors import SolverError

_STRONG_FRACTIONS = (0.001, 0.99)
_BINS = 160
_MIN_SAMPLES = 20
_B_OVER_A = (1.05, 1000.0)


@dataclass(frozen=True)
class Envelope:
    """The standard deviation σ(t) = c (e^(−aτ) − e^(−bτ)) with τ = t − onset, until `end`.

    `omega` is the standard deviation of ẏ: 2π times the rate of upward zero crossings.
    """

    a: float
    b: float
    c: float
    onset: float
    end: float
    omega: float

    def sigma(self, times: Array) -> Array:
        """Return σ at each time."""
        since = np.maximum(times - self.onset, 0)
        return self.c * (np.exp(-self.a * since) - np.exp(-self.b * since))

    def growth(self, times: Array) -> Array:
        """Return dσ/dt, from the onset on."""
        since = np.maximum(times - self.onset, 0)
        return self.c * (self.b * np.exp(-self.b * since) - self.a * np.exp(-self.a * since))


def fit_envelope(values: Array, step: float, window: tuple[float, float] | None = None) -> Envelope:
    """Fit σ² by least squares to the mean of x² over one cycle, within the strong part.

    Without a `window`, the strong part is found from ẋ, which a permanent set does not prolong.
    """
    rate = np.gradient(values, step)
    start, end = window or strong_part(rate, step, *_STRONG_FRACTIONS)
    times = np.arange(len(values)) * step
    inside = (times >= start) & (times <= end)
    if inside.sum() < _MIN_SAMPLES or not rate[inside].any() or not values[inside].any():
        raise SolverError(
            f"there is too little movement from {start:g} s to {end:g} s to fit",
            f"{start:g} s から {end:g} s の応答が小さすぎて、確定関数を同定できません",
        )
    end = min(end, times[-1])
    omega = float(np.sqrt((rate[inside] ** 2).sum() / (values[inside] ** 2).sum()))
    cycle = min(2 * np.pi / omega, (end - start) / 4)
    centres = np.linspace(start, end, _BINS)
    width = max(cycle, centres[1] - centres[0])
    edges = np.clip([centres - width / 2, centres + width / 2], 0, times[-1])
    before, after = np.interp(edges, times, running_integral(values**2, step))
    variance = (after - before) / (edges[1] - edges[0])
    return Envelope(*_fit_variance(centres, variance, width), end=float(end), omega=omega)


def _fit_variance(times: Array, variance: Array, cycle: float) -> tuple[float, float, float, float]:
    """Return a, b, c and the onset. The search is over ln a, ln(b/a) and the onset."""
    span, target = times[-1] - times[0], variance / variance.max()

    def shape(guess: Array) -> Array:
        a, since = np.exp(guess[..., :1]), np.maximum(times - guess[..., 2:], 0)
        return (np.exp(-a * since) - np.exp(-a * np.exp(guess[..., 1:2]) * since)) ** 2

    def size(squares: Array) -> Array:
        return (squares @ target / (squares**2).sum(axis=-1))[..., None]

    def misfit(guess: Array) -> Array:
        return size(squares := shape(guess)) * squares - target

    crest = min(times[target.argmax()], times[-1] - cycle)
    low = np.array([np.log(0.01 / span), np.log(_B_OVER_A[0]), max(times[0] - span / 2, 0) - cycle])
    high = np.array([np.log(1 / cycle), np.log(_B_OVER_A[1]), crest])
    # The misfit has several local minima, so the search starts from the best of a grid.
    grid = low + (high - low) * np.array(list(product(np.linspace(0.04, 0.96, 8), repeat=3)))
    start = grid[(misfit(grid) ** 2).sum(axis=1).argmin()]
    best = least_squares(misfit, start, bounds=(low, high), ftol=1e-5).x
    c = np.sqrt(size(shape(best))[0] * variance.max())
    return float(np.exp(best[0])), float(np.exp(best[0] + best[1])), float(c), float(best[2])
