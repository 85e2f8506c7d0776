"""The forecast after a verification test (Morikawa 1994, §5.2.4), for one girder."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spansage.numerics.reliability.ageing import BASE_AGE, Forecast

# Our guards, for tests that the thesis did not meet.
EARLIEST_TELLING_AGE = BASE_AGE + 5  # nearer the base age, a test shows the level but not the pace
SLOWEST_PACE = 0.5  # or one good test would promise an endless life
_SPENT_BETA = 1.0  # a forecast this low is running into zero, and has no slope worth keeping
_STEADY_DECAY = 0.03  # a year, in its place: that of the worst girder in the thesis
_QUADRATURE_POINTS = 64
_MIN_BETA = 0.01  # a girder at or below zero has no life to forecast


class Update(NamedTuple):
    """`shifted`: the test did not fix the pace, so the curve was moved to pass through it."""

    forecast: Forecast
    shifted: bool = False


def update_by_pace(prior: Forecast, low: float, high: float) -> Update:
    """B was found between `low` and `high` times its forecast (eq. 5.20, 5.24, 5.25).

    The truncated log-normal is replaced by one of the same mean and deviation.
    """
    if low == high:
        return Update(replace(prior, pace=low, variation=0.0))
    points, weights = np.polynomial.legendre.leggauss(_QUADRATURE_POINTS)
    log_paces = np.interp(points, (-1, 1), np.log([low, high]))
    variance = np.log1p(prior.variation**2)
    log_density = -((log_paces + variance / 2) ** 2) / (2 * variance)
    weights = weights * np.exp(log_density - log_density.max())  # also far out in a tail
    paces = np.exp(log_paces)
    mean = float(np.average(paces, weights=weights))
    deviation = float(np.average((paces - mean) ** 2, weights=weights)) ** 0.5
    return Update(replace(prior, pace=mean, variation=deviation / mean))


def update_by_beta(prior: Forecast, age: float, low: float, high: float) -> Update:
    """β was found between `low` and `high` at `age`."""
    low, high, decay = max(low, _MIN_BETA), max(high, _MIN_BETA), float(prior.decay(age))
    if prior.beta(age) < _SPENT_BETA:
        steady = Forecast(prior.f0, lambda t: _STEADY_DECAY * np.subtract(t, age), variation=0.0)
        return Update(_passing_through(steady, age, low), shifted=True)
    if age < EARLIEST_TELLING_AGE or decay <= 0:
        return Update(_passing_through(prior, age, low), shifted=True)
    slowest, fastest = (float(np.log(prior.f0 / beta**2)) / decay for beta in (high, low))
    if fastest < SLOWEST_PACE:
        slow = replace(prior, pace=SLOWEST_PACE, variation=0.0)
        return Update(_passing_through(slow, age, low), shifted=True)
    return update_by_pace(prior, max(slowest, SLOWEST_PACE), fastest)


def _passing_through(forecast: Forecast, age: float, beta: float) -> Forecast:
    return replace(forecast, f0=forecast.f0 * (beta / forecast.beta(age)) ** 2)
