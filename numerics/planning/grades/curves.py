"""Deterioration curves: the fractions in each state over time, as a score with a band."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import least_squares

from spansage.numerics.arrays import Array

Shape = Literal["exponential", "weibull", "line", "parabola"]


@dataclass(frozen=True)
class FittedCurve:
    """A curve from the score of the first state, s0, at age t = 0.

    exponential s0 exp(-a t); weibull s0 exp(-(t/a)^b); line s0 + a t; parabola s0 + a t + b t².
    """

    shape: Shape
    start: float
    coefficients: tuple[float, ...]
    rms_error: float = 0.0

    def __call__(self, years: Array) -> Array:
        a, b = (*self.coefficients, 0.0)[:2]
        if self.shape == "exponential":
            return self.start * np.exp(-a * years)
        if self.shape == "weibull":
            return self.start * np.exp(-((years / a) ** b))
        return self.start + a * years + b * years**2


@dataclass(frozen=True)
class Curve:
    """Points, and the fits that they are enough for. An age that is never reached is NaN."""

    years: Array
    scores: Array
    fits: list[FittedCurve]


@dataclass(frozen=True)
class Band:
    """A central curve, with a worse and a better curve around it."""

    worse: Curve
    centre: Curve
    better: Curve


def even_scores(states: int) -> Array:
    """Return evenly spaced scores from 1 to 0."""
    return np.linspace(1, 0, states)


def score_by_age(years: Array, fractions: Array, scores: Array) -> Band:
    """Return the mean score ± one standard deviation at each age, clipped to the scale."""
    mean = fractions @ scores
    std = np.sqrt(np.maximum(fractions @ scores**2 - mean**2, 0))
    lines = (np.clip(mean + k * std, scores.min(), scores.max()) for k in (-1, 0, 1))
    return Band(*(Curve(years, line, _decays(years, line)) for line in lines))


def age_by_state(years: Array, fractions: Array, scores: Array, quantiles: Sequence[float]) -> Band:
    """Return the median age, and two `quantiles` of the age, at which each state is left.

    The point of a state is drawn at the score of the next, and the start is a point at age 0.
    """
    start = int(fractions[0].argmax())
    gone = np.cumsum(fractions[:, ::-1], axis=1)[:, ::-1][:, start + 1 :]
    curves = []
    for quantile in (quantiles[0], 0.5, quantiles[1]):
        ages = np.array([0.0, *(_first_crossing(years, fraction, quantile) for fraction in gone.T)])
        curves.append(Curve(ages, scores[start:], _polynomials(ages, scores[start:])))
    return Band(*curves)


def _first_crossing(years: Array, fraction: Array, level: float) -> float:
    if not (reached := np.flatnonzero(fraction >= level)).size:
        return np.nan
    around = slice(reached[0] - 1, reached[0] + 1)
    return float(np.interp(level, fraction[around], years[around]))


def _measured(shape: Shape, coefficients: Array, years: Array, scores: Array) -> FittedCurve:
    start, values = float(scores[0]), tuple(map(float, coefficients))
    errors = FittedCurve(shape, start, values)(years) - scores
    return FittedCurve(shape, start, values, float(np.sqrt(np.mean(errors**2))))


def _decays(years: Array, scores: Array) -> list[FittedCurve]:
    """Fit decay curves by least squares on the scores. A curve that does not fall has none."""
    if len(years) < 3 or scores[-1] > scores[0] * (1 - 1e-6):
        return []
    rate = -np.log(max(scores[-1] / scores[0], 0.01)) / years[-1]
    guesses: dict[Shape, list[float]] = {"exponential": [rate], "weibull": [1 / rate, 1.0]}
    return [fit for shape, guess in guesses.items() if (fit := _decay(shape, guess, years, scores))]


def _decay(shape: Shape, guess: list[float], years: Array, scores: Array) -> FittedCurve | None:
    def errors(logs: Array) -> Array:
        return FittedCurve(shape, scores[0], tuple(np.exp(logs)))(years) - scores

    with np.errstate(over="ignore"):
        found = least_squares(errors, np.log(guess), bounds=(-30, 30))
        return _measured(shape, np.exp(found.x), years, scores) if found.success else None


def _polynomials(ages: Array, scores: Array) -> list[FittedCurve]:
    reached = ~np.isnan(ages)
    ages, scores = ages[reached], scores[reached]
    shapes: tuple[Shape, ...] = ("line", "parabola")
    fits = []
    for degree, shape in enumerate(shapes[: len(np.unique(ages)) - 1], 1):
        powers = ages[:, None] ** np.arange(1, degree + 1)
        fits.append(_measured(shape, np.linalg.lstsq(powers, scores - scores[0])[0], ages, scores))
    return fits
