"""The forecast of β over time, for any number of girders at once (Morikawa 1994, §5.2).

The thesis writes β² = F₀·exp(−B·(t − 30)), with B log-normal. Here B is the forecast's own rate
times a `decay_ratio` of mean 1, so that one update also serves where B changes with age.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from spansage.numerics.arrays import Array
from spansage.numerics.reliability.curves import (
    BETA_LIMIT,
    MODES,
    MORIKAWA,
    Mode,
    ReferenceCurves,
    carbonation_rate,
)

Assumption = Literal["constant_material", "degrading_material"]
ASSUMPTIONS: tuple[Assumption, ...] = ("constant_material", "degrading_material")

BASE_AGE = 30.0
HORIZON = 300.0  # the age given for a limit that is not reached before it
DECAY_COV = 0.2
TEST_RISK = 0.2
_BISECTIONS = 12
_MIN_CHORD_YEARS = 1e-3


@dataclass(frozen=True)
class Forecast:
    """The curve β² = f0 · exp(−decay_ratio · decay(age)). `cov` is that of `decay_ratio`."""

    f0: Array
    decay: Callable[[ArrayLike], Array]
    decay_ratio: float = 1.0
    cov: float = DECAY_COV

    def beta(self, age: ArrayLike) -> Array:
        """Return β at each age."""
        return np.sqrt(self.f0) * np.exp(-self.decay_ratio * self.decay(age) / 2)

    def decay_rate(self, age: ArrayLike) -> Array:
        """Return the mean of B, per year."""
        age = _off_base(age)
        return self.decay_ratio * self.decay(age) / (age - BASE_AGE)

    def quantile(self, fraction: float) -> "Forecast":
        """Return the curve of the decay that this fraction of such girders does not exceed."""
        spread = np.log1p(self.cov**2) ** 0.5
        factor = np.exp(spread * NormalDist().inv_cdf(fraction) - spread**2 / 2)
        return replace(self, decay_ratio=self.decay_ratio * factor, cov=0.0)

    def limit_age(self, limit: float = BETA_LIMIT) -> Array:
        """Return the age at which the mean curve reaches the limit. It may be in the past."""
        return _age_of(self.decay, np.log(self.f0 / limit**2) / self.decay_ratio)

    def test_due_age(self, limit: float = BETA_LIMIT, risk: float = TEST_RISK) -> Array:
        """Return the age at which P(β < limit) reaches `risk` (eq. 5.18, 5.26)."""
        # A limit met before the base age would otherwise come later with a faster decay.
        decay_ratio = np.where(
            self.f0 > limit**2, self.quantile(1 - risk).decay_ratio, self.decay_ratio
        )
        return _age_of(
            self.decay, np.log(self.f0 / limit**2) / np.maximum(decay_ratio, self.decay_ratio)
        )


def forecast(
    age: ArrayLike,
    rate: ArrayLike,
    mode: Mode,
    assumption: Assumption,
    curves: ReferenceCurves = MORIKAWA,
) -> Forecast:
    """Forecast β from the carbonation `rate` found at `age` (eq. 5.12-5.14, §5.2.6).

    Constant material keeps the rate's excess over its reference; degrading material keeps their
    ratio.
    """
    beta_squared = curves.safety[mode].beta_squared
    excess = np.subtract(rate, curves.reference_rate(age))
    if assumption == "constant_material":
        f0, now = beta_squared(BASE_AGE, excess), _off_base(age)
        slope = np.log(f0 / beta_squared(now, excess)) / (now - BASE_AGE)
        return Forecast(f0, lambda t: slope * np.subtract(t, BASE_AGE))

    def degraded(t: ArrayLike) -> Array:
        # Good concrete stops gaining where the reference rate does, or β would rise with age.
        gaining = np.minimum(t, curves.oldest_core) - np.minimum(age, curves.oldest_core)
        years = np.where(excess < 0, gaining, np.subtract(t, age))
        return beta_squared(t, excess * np.exp(curves.carbonation.growth * years))

    f0 = degraded(BASE_AGE)
    return Forecast(f0, lambda t: np.log(f0 / degraded(t)))


def carbonation_outlook(age: Array, depth_m: Array) -> dict[str, Array]:
    """Return β, life and the age for a test as (assumption, case), for the weaker mode."""
    rate = carbonation_rate(depth_m, age)
    forecasts = [[forecast(age, rate, mode, name) for name in ASSUMPTIONS] for mode in MODES]

    def first(measure: Callable[[Forecast], Array]) -> Array:
        return np.min([[measure(curve) for curve in row] for row in forecasts], axis=0)

    return {
        "forecast_beta": first(lambda f: f.beta(age))[:1].round(3),
        "forecast_life": np.maximum(0, first(Forecast.limit_age) - age).round(1),
        "test_due_age": first(Forecast.test_due_age).round(1),
    }


def _off_base(age: ArrayLike) -> Array:
    """Move an age slightly off the base age, where the chord that defines B has no length."""
    is_at_base = np.abs(np.subtract(age, BASE_AGE)) < _MIN_CHORD_YEARS
    return np.where(is_at_base, BASE_AGE + _MIN_CHORD_YEARS, age)


def _age_of(decay: Callable[[ArrayLike], Array], target: Array) -> Array:
    """Return the age at which a rising `decay` reaches `target`, by bisection and a chord."""
    early, width = np.zeros_like(target), HORIZON
    for _ in range(_BISECTIONS):
        width /= 2
        early = early + width * (decay(early + width) < target)
    before, after = decay(early), decay(early + width)
    fraction = (target - before) / np.maximum(after - before, 1e-12)
    return early + width * np.clip(fraction, 0, 1)
