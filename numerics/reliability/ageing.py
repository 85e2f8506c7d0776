"""The forecast of β over time, for any number of girders at once (Morikawa 1994, §5.2).

The thesis writes β² = F₀·exp(−B·(t − 30)), with B log-normal. Here B is the forecast's own rate
times a `pace` of mean 1, so that one update serves also where B changes with age.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from spansage.numerics.arrays import Array
from spansage.numerics.reliability.curves import BETA_LIMIT, MORIKAWA, Curves, Mode

Assumption = Literal["constant_material", "degrading_material"]
ASSUMPTIONS: tuple[Assumption, ...] = ("constant_material", "degrading_material")

BASE_AGE = 30.0
HORIZON = 300.0  # the age given for a limit that is not reached before it
PACE_VARIATION = 0.2
TEST_RISK = 0.2
_BISECTIONS = 12
_MIN_CHORD_YEARS = 1e-3


@dataclass(frozen=True)
class Forecast:
    """β² = f0 · exp(−pace · decay(age)). `variation` is the pace's coefficient of variation."""

    f0: Array
    decay: Callable[[ArrayLike], Array]
    pace: float = 1.0
    variation: float = PACE_VARIATION

    def beta(self, age: ArrayLike) -> Array:
        return np.sqrt(self.f0) * np.exp(-self.pace * self.decay(age) / 2)

    def decay_rate(self, age: ArrayLike) -> Array:
        """The mean of B, per year."""
        age = _off_base(age)
        return self.pace * self.decay(age) / (age - BASE_AGE)

    def quantile(self, share: float) -> "Forecast":
        """The curve at the pace that this share of such girders does not exceed."""
        spread = np.log1p(self.variation**2) ** 0.5
        factor = np.exp(spread * NormalDist().inv_cdf(share) - spread**2 / 2)
        return replace(self, pace=self.pace * factor, variation=0.0)

    def limit_age(self, limit: float = BETA_LIMIT) -> Array:
        """When the mean curve reaches the limit. That may be in the past."""
        return _age_of(self.decay, np.log(self.f0 / limit**2) / self.pace)

    def test_due_age(self, limit: float = BETA_LIMIT, risk: float = TEST_RISK) -> Array:
        """When the chance that β is below the limit reaches `risk` (eq. 5.18, 5.26)."""
        # A limit met before the base age would otherwise come later at a faster pace.
        pace = np.where(self.f0 > limit**2, self.quantile(1 - risk).pace, self.pace)
        return _age_of(self.decay, np.log(self.f0 / limit**2) / np.maximum(pace, self.pace))


def forecast(
    age: ArrayLike, rate: ArrayLike, mode: Mode, assumption: Assumption, curves: Curves = MORIKAWA
) -> Forecast:
    """From the carbonation `rate` found at `age` (eq. 5.12-5.14, §5.2.6).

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


def _off_base(age: ArrayLike) -> Array:
    """At the base age itself the chord that defines B becomes a tangent."""
    is_at_base = np.abs(np.subtract(age, BASE_AGE)) < _MIN_CHORD_YEARS
    return np.where(is_at_base, BASE_AGE + _MIN_CHORD_YEARS, age)


def _age_of(decay: Callable[[ArrayLike], Array], target: Array) -> Array:
    """Where a rising `decay` reaches `target`: bisection, then a chord over the last weeks."""
    early, width = np.zeros_like(target), HORIZON
    for _ in range(_BISECTIONS):
        width /= 2
        early = early + width * (decay(early + width) < target)
    before, after = decay(early), decay(early + width)
    share = (target - before) / np.maximum(after - before, 1e-12)
    return early + width * np.clip(share, 0, 1)
