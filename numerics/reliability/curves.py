"""Reference curves of β² against age and carbonation (Morikawa 1994, Part I, chapter 5).

The curves are empirical: ages are in years, and carbonation rates in cm per √year.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.units import KGF_PER_CM2

Mode = Literal["bending", "shear"]
MODES: tuple[Mode, ...] = ("bending", "shear")
MODES_JA = {"bending": "曲げ", "shear": "せん断"}

BETA_LIMIT = 4.33**0.5  # eq. 5.37
SURVEYED_AGES = (27.0, 52.0)
SURVEYED_EXCESS = (-0.770, 0.935)  # of the carbonation rate over its reference, table 5.4
MIN_POINTS = 3
MIN_SPREAD_YEARS = 5
_MIN_BETA_SQUARED = 1e-6  # keeps the logarithm of β² finite


class Exponential(NamedTuple):
    """y = scale · exp(growth · x)."""

    scale: float
    growth: float

    def __call__(self, x: ArrayLike) -> Array:
        return self.scale * np.exp(self.growth * np.asarray(x, float))


class Shift(NamedTuple):
    """How an excess of the carbonation rate moves β²: p·exp(q·age)·(exp(−r·excess) − 1)."""

    p: float
    q: float
    r: float

    def __call__(self, age: ArrayLike, excess: ArrayLike) -> Array:
        return Exponential(self.p, self.q)(age) * np.expm1(-self.r * np.asarray(excess, float))


@dataclass(frozen=True)
class SafetyCurve:
    """β² of an edge girder in one mode of failure (eq. 5.32-5.35)."""

    reference: Exponential
    poor_concrete: Shift
    good_concrete: Shift
    ages: tuple[float, float] = SURVEYED_AGES

    def beta_squared(self, age: ArrayLike, excess: ArrayLike) -> Array:
        """Return β². The gain of good concrete is held to the survey's range: it has no bound."""
        surveyed = np.minimum(age, SURVEYED_AGES[1]), np.clip(excess, SURVEYED_EXCESS[0], 0)
        penalty = self.poor_concrete(age, np.maximum(excess, 0))
        total = self.reference(age) + self.good_concrete(*surveyed) + penalty
        return np.maximum(total, _MIN_BETA_SQUARED)


@dataclass(frozen=True)
class ReferenceCurves:
    """The reference curves of β² and of the carbonation rate."""

    safety: Mapping[Mode, SafetyCurve]
    carbonation: Exponential  # the reference rate by age, eq. 5.31
    oldest_core: float = SURVEYED_AGES[1]

    def reference_rate(self, age: ArrayLike) -> Array:
        """Return the usual rate; level beyond the oldest core, or old concrete would seem good."""
        return self.carbonation(np.minimum(age, self.oldest_core))

    def with_safety(self, mode: Mode, ages: Array, betas: Array) -> "ReferenceCurves":
        """Return the curves with one mode refitted. Carbonation keeps the thesis's effect."""
        reference = fit_exponential(ages, betas**2, f"{mode} β", f"{MODES_JA[mode]}のβ")
        if reference.growth >= 0:
            raise SolverError(
                f"the {mode} β of the reference bridges does not fall with age, so it gives no "
                "forecast; use bridges of one kind over a wider spread of ages",
                f"基準とする橋の{MODES_JA[mode]}のβが橋齢とともに低下しないため、"
                "予測できません。同じ形式で、橋齢の幅がより広い橋を用いてください",
            )
        curve = replace(self.safety[mode], reference=reference, ages=(ages.min(), ages.max()))
        return replace(self, safety={**self.safety, mode: curve})

    def with_carbonation(self, ages: Array, rates: Array) -> "ReferenceCurves":
        """Return the curves with the carbonation rate refitted."""
        fitted = fit_exponential(ages, rates, "carbonation", "中性化速度")
        return replace(self, carbonation=fitted, oldest_core=ages.max())


MORIKAWA = ReferenceCurves(
    safety={
        "bending": SafetyCurve(
            Exponential(11.91, -0.0146), Shift(12.5, 0.06, 0.00251), Shift(15.2, 0.0408, 0.00264)
        ),
        # Eq. 5.35 prints 0.0638, which would give β = 6.2 at age 52.
        "shear": SafetyCurve(
            Exponential(14.70, -0.0202), Shift(8.43, 0.0022, 0.222), Shift(12.4, 0.00638, 0.122)
        ),
    },
    carbonation=Exponential(0.0651, 0.0475),
)


def fit_exponential(ages: Array, values: Array, what: str, what_ja: str) -> Exponential:
    """Fit by least squares on the logarithm, as for eq. 5.2 and 5.3."""
    if len(ages) < MIN_POINTS or np.ptp(ages) < MIN_SPREAD_YEARS:
        raise SolverError(
            f"refitting {what} needs at least {MIN_POINTS} girders whose ages spread over "
            f"{MIN_SPREAD_YEARS} years or more",
            f"{what_ja}の再推定には、"
            f"橋齢の幅が{MIN_SPREAD_YEARS}年以上ある{MIN_POINTS}本以上の主桁が必要です",
        )
    growth, log_scale = np.polyfit(ages, np.log(values), 1)
    return Exponential(float(np.exp(log_scale)), float(growth))


def carbonation_rate(depth_m: ArrayLike, age: ArrayLike) -> Array:
    """Return the carbonation rate, A = depth in cm / √age."""
    return 100 * np.asarray(depth_m, float) / np.sqrt(age)


def strength_from_rate(rate: ArrayLike) -> Array:
    """Return the concrete's compressive strength in Pa (eq. 5.29)."""
    return Exponential(260.6 * KGF_PER_CM2, -1.072)(rate)


def modulus_from_rate(rate: ArrayLike) -> Array:
    """Return the concrete's elastic modulus in Pa (eq. 5.30)."""
    return Exponential(2.198e5 * KGF_PER_CM2, -0.915)(rate)
