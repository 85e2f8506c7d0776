"""Hazards by maximum likelihood, where only the number in each state was recorded."""

import numpy as np
from scipy.optimize import minimize
from scipy.special import chdtrc, rel_entr

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.grades.hazard import transition_matrix
from spansage.numerics.planning.grades.hazard_fit import HazardFit, peak_covariance
from spansage.numerics.planning.grades.markov import Mask

_DIFF_STEP = 1e-5
_MIN_FRACTION = 1e-300


class _Cohort:
    """Members with known fractions of the states at year 0, counted again at later `years`."""

    def __init__(self, start: Array, years: Array, is_left: Mask) -> None:
        self.start, self.years, self.is_left = start, years, is_left

    def rates(self, logs: Array) -> Array:
        rates = np.zeros(len(self.is_left))
        rates[self.is_left] = np.exp(logs)
        return rates

    def log_fractions(self, logs: Array) -> Array:
        fractions = self.start @ transition_matrix(self.rates(logs), self.years)
        return np.log(np.maximum(fractions, _MIN_FRACTION))

    def scores(self, logs: Array) -> Array:
        """Return the gradient of `log_fractions[inspection, state]` in the log rates."""
        steps = _DIFF_STEP * np.eye(len(logs))
        changes = [
            self.log_fractions(logs + step) - self.log_fractions(logs - step) for step in steps
        ]
        return np.stack(changes, axis=-1) / (2 * _DIFF_STEP)

    def score_covariance(self, logs: Array, totals: Array) -> Array:
        """Return the covariance of the total score, if the same members are counted each time."""
        rates, scores = self.rates(logs), self.scores(logs)
        from_start = transition_matrix(rates, self.years)
        fractions, means = self.start @ from_start, from_start @ scores
        covariance = np.zeros((len(logs), len(logs)))
        for first, year in enumerate(self.years):
            onwards = transition_matrix(rates, self.years[first:] - year) @ scores[first:]
            for later, expected in enumerate(onwards, first):
                joint = (scores[first].T * fractions[first]) @ expected
                joint -= (means[first].T * self.start) @ means[later]
                both = joint if later == first else joint + joint.T
                covariance += min(totals[first], totals[later]) * both
        return covariance


def fit_totals(start: Array, years: Array, counts: Array, *, same_members: bool) -> HazardFit:
    """Fit hazards to multinomial `counts[inspection, state]`, from the initial states `start`.

    `years` must rise. Counts of the same members are not independent, so their errors come from
    the sandwich formula.
    """
    states, seen = len(start), np.flatnonzero(counts.sum(axis=0))
    best = int(np.flatnonzero(start)[0])
    if seen[0] < best:
        raise SolverError(
            "the totals improve on the start; this model has no repairs",
            "集計値が初期の状態より良くなっています。このモデルは補修を扱いません",
        )
    index = np.arange(states - 1)
    is_left = (index >= best) & (index < seen[-1])
    if not is_left.any():
        raise SolverError(
            "no member gets worse, so there is no rate to estimate",
            "悪化した部材がないため、ハザード率を推定できません",
        )
    cohort = _Cohort(start / start.sum(), years, is_left)

    def slope(logs: Array) -> Array:
        return -np.tensordot(counts, cohort.scores(logs))

    guess = np.full(is_left.sum(), -np.log(years.mean()))
    found = minimize(
        lambda logs: -(counts * cohort.log_fractions(logs)).sum() / counts.sum(),
        guess,
        jac=lambda logs: slope(logs) / counts.sum(),
        method="L-BFGS-B",
        bounds=[(each - 20, each + 12) for each in guess],
        options={"ftol": 1e-15, "gtol": 1e-10},
    )
    scores, log_fractions = cohort.scores(found.x), cohort.log_fractions(found.x)
    expected = counts.sum(axis=1, keepdims=True) * np.exp(log_fractions)
    information = np.einsum("ts,tsi,tsj->ij", expected, scores, scores)
    expansion = np.eye(states - 1)[:, is_left]
    covariance = peak_covariance(slope(found.x), information, expansion, states)
    if same_members:
        covariance = covariance @ cohort.score_covariance(found.x, counts.sum(axis=1)) @ covariance
    return HazardFit(
        (expansion @ found.x)[None],
        expansion @ covariance @ expansion.T,
        is_left,
        np.zeros(states - 1),  # totals do not show how long any member stayed
        float((counts * log_fractions).sum()),
    )


def compare_totals(
    fit: HazardFit, start: Array, years: Array, counts: Array
) -> tuple[Array, float]:
    """Return the counts that the fit expects, and the approximate p-value of a G test."""
    fractions = start / start.sum() @ transition_matrix(np.nan_to_num(fit.rates()), years)
    expected = counts.sum(axis=1, keepdims=True) * fractions
    freedom = (len(years) - 1) * fit.is_left.sum()
    misfit = 2 * rel_entr(counts, expected).sum()
    return expected, float(chdtrc(freedom, max(misfit, 0))) if freedom else 1.0
