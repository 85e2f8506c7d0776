"""How good a forecast of states was. Lower scores are better."""

from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.grades.markov import Mask, Pairs

MIN_PROBABILITY = 1e-6  # what an outcome that was called impossible is charged as
_MIN_IN_BIN = 20
_BIN_EDGES = np.array([0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])


@dataclass(frozen=True)
class Score:
    """The mean log-loss and ranked probability score of a forecast."""

    log_loss: float
    ranked_probability: float


@dataclass(frozen=True)
class CalibrationCurve:
    """Forecasts of "state k or worse", for every k beyond the present one, in bins."""

    forecast: Array
    observed: Array
    count: Array


def ranked_errors(forecast: Array, pairs: Pairs) -> Array:
    """Return each pair's ranked probability score: the mean squared error of the CDF."""
    happened = pairs.after[:, None] <= np.arange(forecast.shape[1] - 1)
    return ((forecast.cumsum(axis=1)[:, :-1] - happened) ** 2).mean(axis=1)


def score(forecast: Array, pairs: Pairs) -> Score:
    """Score `forecast[pair, state]` against the states that the pairs ended in."""
    given = np.maximum(forecast[np.arange(len(forecast)), pairs.after], MIN_PROBABILITY)
    return Score(
        float(np.average(-np.log(given), weights=pairs.count)) + 0.0,
        float(np.average(ranked_errors(forecast, pairs), weights=pairs.count)),
    )


def nothing_changes(pairs: Pairs, states: int) -> Array:
    """Return the baseline forecast that every element stays in its state."""
    return np.eye(states)[pairs.before]


def pooled_frequencies(known: Pairs, pairs: Pairs, states: int) -> Array:
    """Return the baseline forecast of the `known` pairs' final states, whatever the start."""
    fractions = np.bincount(known.after, known.count, states) / known.count.sum()
    return np.tile(fractions, (len(pairs.after), 1))


def calibration(forecast: Array, pairs: Pairs) -> CalibrationCurve:
    """Compare forecast probabilities with observed frequencies, in bins."""
    index = np.arange(forecast.shape[1])
    rows, states = np.nonzero(index > pairs.before[:, None])
    probability = np.cumsum(forecast[:, ::-1], axis=1)[:, ::-1][rows, states]
    bins, weights = np.digitize(probability, _BIN_EDGES), pairs.count[rows]
    count = np.bincount(bins, weights).astype(float)
    expected, seen = (
        np.bincount(bins, weights * x) for x in (probability, pairs.after[rows] >= states)
    )
    used = count >= _MIN_IN_BIN
    return CalibrationCurve(expected[used] / count[used], seen[used] / count[used], count[used])


@dataclass(frozen=True)
class HoldoutScores:
    """The scores of a model and of two baselines, on pairs that were not used for fitting."""

    pairs: int
    model: Score
    nothing_changes: Score
    pooled_frequencies: Score
    calibration: CalibrationCurve


def score_holdout(forecast: Array, all_pairs: Pairs, unseen: Mask) -> HoldoutScores:
    """Score the forecast of the `unseen` pairs. The baselines know only the other pairs."""
    known, pairs, states = all_pairs.where(~unseen), all_pairs.where(unseen), forecast.shape[1]
    forecasts = forecast, nothing_changes(pairs, states), pooled_frequencies(known, pairs, states)
    model, unchanged, pooled = (score(each, pairs) for each in forecasts)
    count = int(pairs.count.sum())
    return HoldoutScores(count, model, unchanged, pooled, calibration(forecast, pairs))


@dataclass(frozen=True)
class Worsening:
    """How many pairs got worse, and how many a model expects, for each interval in whole years."""

    years: Array
    pairs: Array
    worse: Array
    expected: Array

    @property
    def is_misfit(self) -> bool:
        """Whether any interval is off by a quarter, and by more than chance explains."""
        gap = np.abs(self.worse - self.expected)
        std = np.sqrt(self.expected * (1 - self.expected / self.pairs) + 1)
        return bool(((gap > 4 * std) & (gap > self.expected / 4)).any())


def worsening(probabilities: Array, pairs: Pairs) -> Worsening:
    """Count the pairs that got worse, against the model's `probabilities`, for each interval."""
    years, group = np.unique(pairs.years.round(), return_inverse=True)
    outcomes = (1, pairs.after > pairs.before, probabilities)
    return Worsening(years, *(np.bincount(group, pairs.count * x).astype(float) for x in outcomes))


def understated_states(probabilities: Array, pairs: Pairs) -> list[int]:
    """Return the states from which clearly more pairs got worse than the model expects."""
    outcomes = (pairs.after > pairs.before, probabilities, probabilities * (1 - probabilities))
    worse, expected, variance = (np.bincount(pairs.before, pairs.count * x) for x in outcomes)
    gap = worse - expected
    return np.flatnonzero((gap > 3 * np.sqrt(variance + 1)) & (gap > expected / 5)).tolist()
