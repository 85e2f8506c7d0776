"""The forecast after a verification test (Morikawa 1994, §5.2.4), for one girder."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spansage.numerics.reliability.ageing import BASE_AGE, Forecast

# Our guards, for tests that the thesis did not meet.
_MIN_UPDATE_AGE = BASE_AGE + 5  # an earlier test shows the level of β, but not its decay
MIN_DECAY_RATIO = 0.5  # or one good test would promise an endless life
_MIN_FORECAST_BETA = 1.0  # a forecast this low is running into zero, and has no slope worth keeping
_STEADY_DECAY = 0.03  # a year, in its place: that of the worst girder in the thesis
_QUADRATURE_POINTS = 64
_MIN_BETA = 0.01  # a girder at or below zero has no life to forecast


class Update(NamedTuple):
    """An updated forecast. It is `shifted` through the test where that did not fix the decay."""

    forecast: Forecast
    shifted: bool = False


def update_by_decay_ratio(prior: Forecast, low: float, high: float) -> Update:
    """Update by B found between `low` and `high` times its forecast (eq. 5.20, 5.24, 5.25).

    The truncated log-normal is replaced by one of the same mean and standard deviation.
    """
    if low == high:
        return Update(replace(prior, decay_ratio=low, cov=0.0))
    points, weights = np.polynomial.legendre.leggauss(_QUADRATURE_POINTS)
    log_ratios = np.interp(points, (-1, 1), np.log([low, high]))
    variance = np.log1p(prior.cov**2)
    log_density = -((log_ratios + variance / 2) ** 2) / (2 * variance)
    weights = weights * np.exp(log_density - log_density.max())  # also far out in a tail
    ratios = np.exp(log_ratios)
    mean = float(np.average(ratios, weights=weights))
    std = float(np.average((ratios - mean) ** 2, weights=weights)) ** 0.5
    return Update(replace(prior, decay_ratio=mean, cov=std / mean))


def update_by_beta(prior: Forecast, age: float, low: float, high: float) -> Update:
    """Update by a β that was found between `low` and `high` at `age`."""
    low, high, decay = max(low, _MIN_BETA), max(high, _MIN_BETA), float(prior.decay(age))
    if prior.beta(age) < _MIN_FORECAST_BETA:
        steady = Forecast(prior.f0, lambda t: _STEADY_DECAY * np.subtract(t, age), cov=0.0)
        return Update(_passing_through(steady, age, low), shifted=True)
    if age < _MIN_UPDATE_AGE or decay <= 0:
        return Update(_passing_through(prior, age, low), shifted=True)
    slowest, fastest = (float(np.log(prior.f0 / beta**2)) / decay for beta in (high, low))
    if fastest < MIN_DECAY_RATIO:
        slow = replace(prior, decay_ratio=MIN_DECAY_RATIO, cov=0.0)
        return Update(_passing_through(slow, age, low), shifted=True)
    return update_by_decay_ratio(prior, max(slowest, MIN_DECAY_RATIO), fastest)


def _passing_through(forecast: Forecast, age: float, beta: float) -> Forecast:
    return replace(forecast, f0=forecast.f0 * (beta / forecast.beta(age)) ** 2)
