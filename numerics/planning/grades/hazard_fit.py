"""Hazards by maximum likelihood, from pairs of inspections at any intervals."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.grades.hazard import LOG_RATE_RANGE, log_passage
from spansage.numerics.planning.grades.markov import Mask, Pairs

_CHUNK = 8192  # pairs at a time, so that the arrays stay in the processor's cache
_Z_95 = 1.959964
_THINNING = 16
_PEAK_TOLERANCE = 1e-4  # the squared distance to the peak, in standard errors
_DIFF_STEP = 1e-6
_LOG_MOVE_RANGE = (-200.0, 5.5)  # of rate × years: the series stays short, and nothing overflows
_MAX_ERROR = 10.0  # of a log rate; a larger one shows a likelihood with no peak


class UndeterminedError(SolverError):
    """The likelihood has no maximum along this state's rate, or this covariate's effect."""

    def __init__(self, state: int | None, covariate: int | None = None) -> None:
        self.state, self.covariate = state, covariate
        super().__init__(
            "the inspections do not determine every rate and effect",
            "点検記録からは、推定できないハザード率または効果があります",
        )


@dataclass(frozen=True)
class HazardFit:
    """A fitted model: log θ_i = Σ_k x_k coefficients[k, i], where x is 1 and the covariates.

    A state that was never seen to be left has `is_left` false, and its coefficients mean nothing.
    `covariance` is that of the flattened coefficients.
    """

    coefficients: Array
    covariance: Array
    is_left: Mask
    years_observed: Array  # in each state, by elements that stayed in it
    log_likelihood: float

    def rates(self, covariates: Array | Sequence[float] = ()) -> Array:
        """Return the rates for rows of covariates: 0 if never left, and NaN if never seen."""
        logs = self.coefficients[0] + np.asarray(covariates) @ self.coefficients[1:]
        return np.where(self.is_left, np.exp(logs), np.where(self.years_observed > 0, 0, np.nan))

    def log_rate_covariance(self, covariates: Array | Sequence[float] = ()) -> Array:
        """Return the covariance of the log rates, for one row of covariates."""
        weights = np.kron([1, *covariates], np.eye(len(self.is_left)))
        return weights @ self.covariance @ weights.T

    def rate_estimates(self, covariates: Sequence[float]) -> tuple[Array, Array, Array]:
        """Return the rates, their standard errors and their 95% intervals."""
        with np.errstate(over="ignore"):
            rates = self.rates(covariates)
        slowest, fastest = np.exp(LOG_RATE_RANGE)
        if ((rates < slowest) | (rates > fastest))[self.is_left].any():
            raise SolverError(
                "the values of `at` lie too far outside the records to forecast for",
                "at の値が点検記録の範囲から大きく外れているため、予測できません",
            )
        variances = np.diag(self.log_rate_covariance(covariates))
        log_errors = np.where(self.is_left, np.sqrt(variances), np.nan)
        ends = rates[:, None] * np.exp(_Z_95 * np.outer(log_errors, [-1, 1]))
        # No exit in T years of stays puts the rate below -ln(0.025) / T.
        never_left = rates == 0
        ends[never_left] = np.outer(1 / self.years_observed[never_left], [0, -np.log(0.025)])
        return rates, rates * log_errors, ends

    @property
    def errors(self) -> Array:
        """The standard errors of the coefficients."""
        return np.sqrt(np.diag(self.covariance)).reshape(self.coefficients.shape)


@dataclass(frozen=True)
class _Chunk:
    """Pairs that all go from the same state to the same state."""

    states: slice
    design: Array  # [1 and covariates, pair]
    log_years: Array
    count: Array

    def thinned(self) -> "_Chunk":
        """Return a sample of the pairs, weighted to represent them all."""
        some = slice(None, None, _THINNING)
        count = self.count[some] * self.count.sum() / self.count[some].sum()
        return _Chunk(self.states, self.design[:, some].copy(), self.log_years[some].copy(), count)


def fit_pairs(
    pairs: Pairs, states: int, covariates: Array | None = None, *, per_state: bool = False
) -> HazardFit:
    """Fit hazards to pairs that do not improve. Effects are shared unless `per_state`."""
    covariates = np.empty((len(pairs.years), 0)) if covariates is None else covariates
    exits, exposure, stayed = _tallies(pairs, states)
    is_left = exits > 0
    if not is_left.any():
        raise SolverError(
            "no pair gets worse, so there is no rate to estimate",
            "悪化した組がないため、ハザード率を推定できません",
        )
    design, restore = _standardised(covariates)
    expansion = _parameter_map(is_left, len(design), per_state)
    chunks = list(_chunks(pairs, design, states))
    start = np.zeros(expansion.shape[1])
    start[: is_left.sum()] = np.log(exits[is_left] / exposure[is_left])

    if len(pairs.years) > _CHUNK:  # most of the way to the peak can be found on a sample
        near, (_, slope, information) = _maximise(
            [c.thinned() for c in chunks], expansion, is_left, start
        )
        with suppress(SolverError):  # the sample may lack the few pairs that an effect rests on
            peak_covariance(slope, information, expansion, states)
            start = near
    peak, (value, slope, information) = _maximise(chunks, expansion, is_left, start)
    covariance = peak_covariance(slope, information, expansion, states)
    step = -covariance @ slope
    to_original = np.kron(restore, np.eye(states - 1)) @ expansion
    return HazardFit(
        (to_original @ (peak + step)).reshape(len(design), -1),
        to_original @ covariance @ to_original.T,
        is_left,
        stayed,
        -value - float(slope @ step) / 2,
    )


def _maximise(
    chunks: list[_Chunk], expansion: Array, is_left: Mask, start: Array
) -> tuple[Array, tuple[float, Array, Array]]:
    """A point close to the peak, and there the negative log-likelihood, its slope and curvature."""

    @lru_cache(maxsize=4)
    def cost(*point: float) -> tuple[float, Array, Array]:
        value, slope, curvature = _likelihood(
            (expansion @ point).reshape(-1, len(is_left)), is_left, chunks
        )
        return -value, -slope @ expansion, -expansion.T @ curvature @ expansion

    def stop_when_close(point: Array) -> None:
        _, slope, information = cost(*point)
        if 0 <= slope @ np.linalg.lstsq(information, slope)[0] < _PEAK_TOLERANCE:
            raise StopIteration

    found = minimize(
        lambda point: cost(*point)[:2],
        start,
        jac=True,
        hess=lambda point: cost(*point)[2],
        method="trust-exact",
        callback=stop_when_close,
        options={"gtol": 1e-8, "max_trust_radius": 4, "maxiter": 60},
    )
    return found.x, cost(*found.x)


def peak_covariance(slope: Array, information: Array, expansion: Array, states: int) -> Array:
    """Return the inverse of the information matrix. Raise SolverError unless at a maximum."""
    values, vectors = np.linalg.eigh(information)
    if values[0] < _MAX_ERROR**-2:
        row, state = divmod(int(np.abs(expansion @ vectors[:, 0]).argmax()), states - 1)
        raise UndeterminedError(state, row - 1 if row else None)
    covariance = (vectors / values) @ vectors.T
    if slope @ covariance @ slope > _PEAK_TOLERANCE:
        raise SolverError(
            "the fit did not converge; merge rare states or use fewer covariates",
            "推定が収束しませんでした。記録の少ない状態をまとめるか、説明変数を減らしてください",
        )
    return covariance


def _tallies(pairs: Pairs, states: int) -> tuple[Array, Array, Array]:
    """For each state but the last: its exits, rough years spent in it, and years of full stays."""
    cell = pairs.before * states + pairs.after
    counts = np.bincount(cell, pairs.count, states**2).reshape(states, states)
    years = np.bincount(cell, pairs.count * pairs.years, states**2).reshape(states, states)
    index = np.arange(states)
    shared = years / (np.abs(index[:, None] - index) + 1)
    exits = np.array([counts[: i + 1, i + 1 :].sum() for i in index[:-1]])
    exposure = np.array([shared[: i + 1, i:].sum() for i in index[:-1]])
    for state in np.flatnonzero((exits > 0) & (counts.sum(axis=0)[:-1] == 0)):
        raise UndeterminedError(int(state))  # no pair ends in it, so the faster the likelier
    return exits, exposure, np.diag(years)[:-1].astype(float)


def _standardised(covariates: Array) -> tuple[Array, Array]:
    """The design with centred, scaled covariates, and the matrix that turns coefficients back."""
    centre, scale = covariates.mean(axis=0), covariates.std(axis=0)
    for covariate in np.flatnonzero(np.ptp(covariates, axis=0) == 0):
        raise UndeterminedError(None, int(covariate))
    restore = np.diag([1, *(1 / scale)])
    restore[0, 1:] = -centre / scale
    return np.vstack([np.ones(len(covariates)), ((covariates - centre) / scale).T]), restore


def _parameter_map(is_left: Mask, rows: int, per_state: bool) -> Array:
    """The matrix that spreads the free parameters over the flattened coefficients."""
    each = np.eye(len(is_left))[:, is_left]
    effect = each if per_state else each.sum(axis=1, keepdims=True)
    return np.hstack([np.kron(np.eye(rows)[:, :1], each), np.kron(np.eye(rows)[:, 1:], effect)])


def _chunks(pairs: Pairs, design: Array, states: int) -> Iterator[_Chunk]:
    cell = (pairs.before * states + pairs.after).astype(np.int16)  # so that the sort is linear
    order = np.argsort(cell, kind="stable")
    for same in np.split(order, np.flatnonzero(np.diff(cell[order])) + 1):
        way = slice(pairs.before[same[0]], pairs.after[same[0]] + 1)
        for start in range(0, len(same), _CHUNK):
            rows = same[start : start + _CHUNK]
            yield _Chunk(way, design[:, rows], np.log(pairs.years[rows]), pairs.count[rows])


def _likelihood(
    coefficients: Array, is_left: Mask, chunks: list[_Chunk]
) -> tuple[float, Array, Array]:
    """The log-likelihood, with its slope and curvature against the flattened coefficients."""
    padded, can_leave = np.pad(coefficients, ((0, 0), (0, 1))), np.append(is_left, False)
    value, slope, curvature = 0.0, np.zeros(padded.shape), np.zeros(padded.shape * 2)
    for chunk in chunks:
        way, weighted = chunk.states, chunk.design * chunk.count
        logs = np.clip(padded[:, way].T @ chunk.design + chunk.log_years, *_LOG_MOVE_RANGE)
        moves = np.exp(logs) * can_leave[way, None]
        log_probability, slopes = log_passage(moves)
        value += float(log_probability @ chunk.count)
        slope[:, way] += weighted @ slopes.T
        for offset in range(len(moves)):
            perturbed = moves.copy()
            perturbed[offset] *= np.exp(_DIFF_STEP)
            bends = (log_passage(perturbed)[1] - slopes) / _DIFF_STEP
            for other, bend in enumerate(bends, way.start):
                curvature[:, way.start + offset, :, other] += (weighted * bend) @ chunk.design.T
    square = curvature[:, :-1, :, :-1].reshape(coefficients.size, -1)
    return value, slope[:, :-1].ravel(), (square + square.T) / 2
