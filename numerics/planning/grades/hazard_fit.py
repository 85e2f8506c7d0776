"""Hazards by maximum likelihood, from pairs of inspections at any intervals."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.grades.hazard import log_passage
from spansage.numerics.planning.grades.markov import Pairs

_CHUNK = 8192  # pairs at a time, so that the arrays stay in the processor's cache
_THINNING = 16
_CLOSE = 1e-4  # the squared distance to the peak, in standard errors
_NUDGE = 1e-6
_LOG_MOVE_RANGE = (-200.0, 5.5)  # of rate × years: the series stays short, and nothing overflows
_MAX_ERROR = 10.0  # of a log rate; a larger one shows a likelihood with no peak


class Undetermined(SolverError):
    """The likelihood has no peak along this state's rate, or along this covariate's effect."""

    def __init__(self, state: int | None, covariate: int | None = None) -> None:
        self.state, self.covariate = state, covariate
        super().__init__("the inspections do not determine every rate and effect")


@dataclass(frozen=True)
class HazardFit:
    """log θ_i = Σ_k x_k coefficients[k, i], where x is 1 and then the covariates.

    A state that was never seen to be left has `is_left` false, and its coefficients mean nothing.
    `covariance` is that of the flattened coefficients.
    """

    coefficients: Array
    covariance: Array
    is_left: NDArray[np.bool_]
    years_observed: Array  # in each state, by elements that stayed in it
    log_likelihood: float

    def rates(self, covariates: Array | Sequence[float] = ()) -> Array:
        """For one row of covariates or many. A rate is 0 if never left, and NaN if never seen."""
        logs = self.coefficients[0] + np.asarray(covariates) @ self.coefficients[1:]
        return np.where(self.is_left, np.exp(logs), np.where(self.years_observed > 0, 0, np.nan))

    def log_rate_covariance(self, covariates: Array | Sequence[float] = ()) -> Array:
        weights = np.kron([1, *covariates], np.eye(len(self.is_left)))
        return weights @ self.covariance @ weights.T

    @property
    def errors(self) -> Array:
        return np.sqrt(np.diag(self.covariance)).reshape(self.coefficients.shape)


@dataclass(frozen=True)
class _Chunk:
    """Pairs that all go from the same state to the same state."""

    states: slice
    design: Array  # [1 and covariates, pair]
    log_years: Array
    count: Array

    def thinned(self) -> "_Chunk":
        """A few of the pairs, which stand for all."""
        some = slice(None, None, _THINNING)
        count = self.count[some] * self.count.sum() / self.count[some].sum()
        return _Chunk(self.states, self.design[:, some].copy(), self.log_years[some].copy(), count)


def fit_pairs(
    pairs: Pairs, states: int, covariates: Array | None = None, *, per_state: bool = False
) -> HazardFit:
    """No pair may improve. A covariate scales all rates alike, or each by its own effect."""
    covariates = np.empty((len(pairs.years), 0)) if covariates is None else covariates
    exits, exposure, stayed = _tallies(pairs, states)
    is_left = exits > 0
    if not is_left.any():
        raise SolverError("no pair gets worse, so there is no rate to estimate")
    design, restore = _standardised(covariates)
    spread = _parameter_map(is_left, len(design), per_state)
    chunks = list(_chunks(pairs, design, states))
    start = np.zeros(spread.shape[1])
    start[: is_left.sum()] = np.log(exits[is_left] / exposure[is_left])

    if len(pairs.years) > _CHUNK:  # most of the way to the peak can be found on a sample
        near, (_, slope, information) = _climb(
            [c.thinned() for c in chunks], spread, is_left, start
        )
        with suppress(SolverError):  # the sample may lack the few pairs that an effect rests on
            peak_covariance(slope, information, spread, states)
            start = near
    peak, (value, slope, information) = _climb(chunks, spread, is_left, start)
    covariance = peak_covariance(slope, information, spread, states)
    step = -covariance @ slope
    to_original = np.kron(restore, np.eye(states - 1)) @ spread
    return HazardFit(
        (to_original @ (peak + step)).reshape(len(design), -1),
        to_original @ covariance @ to_original.T,
        is_left,
        stayed,
        -value - float(slope @ step) / 2,
    )


def _climb(
    chunks: list[_Chunk], spread: Array, is_left: NDArray[np.bool_], start: Array
) -> tuple[Array, tuple[float, Array, Array]]:
    """A point close to the peak, and there the negative log-likelihood, its slope and curvature."""

    @lru_cache(maxsize=4)
    def cost(*point: float) -> tuple[float, Array, Array]:
        value, slope, curvature = _likelihood(
            (spread @ point).reshape(-1, len(is_left)), is_left, chunks
        )
        return -value, -slope @ spread, -spread.T @ curvature @ spread

    def stop_when_close(point: Array) -> None:
        _, slope, information = cost(*point)
        if 0 <= slope @ np.linalg.lstsq(information, slope)[0] < _CLOSE:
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


def peak_covariance(slope: Array, information: Array, spread: Array, states: int) -> Array:
    """The inverse of the information, once the point is shown to be a peak."""
    values, vectors = np.linalg.eigh(information)
    if values[0] < _MAX_ERROR**-2:
        row, state = divmod(int(np.abs(spread @ vectors[:, 0]).argmax()), states - 1)
        raise Undetermined(state, row - 1 if row else None)
    covariance = (vectors / values) @ vectors.T
    if slope @ covariance @ slope > _CLOSE:
        raise SolverError("the fit did not converge; merge rare states or use fewer covariates")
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
        raise Undetermined(int(state))  # no pair ends in it, so the faster the likelier
    return exits, exposure, np.diag(years)[:-1].astype(float)


def _standardised(covariates: Array) -> tuple[Array, Array]:
    """The design with centred, scaled covariates, and the matrix that turns coefficients back."""
    centre, scale = covariates.mean(axis=0), covariates.std(axis=0)
    for covariate in np.flatnonzero(np.ptp(covariates, axis=0) == 0):
        raise Undetermined(None, int(covariate))
    restore = np.diag([1, *(1 / scale)])
    restore[0, 1:] = -centre / scale
    return np.vstack([np.ones(len(covariates)), ((covariates - centre) / scale).T]), restore


def _parameter_map(is_left: NDArray[np.bool_], rows: int, per_state: bool) -> Array:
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
    coefficients: Array, is_left: NDArray[np.bool_], chunks: list[_Chunk]
) -> tuple[float, Array, Array]:
    """The log-likelihood, with its slope and curvature against the flattened coefficients."""
    padded, can_leave = np.pad(coefficients, ((0, 0), (0, 1))), np.append(is_left, False)
    value, slope, curvature = 0.0, np.zeros(padded.shape), np.zeros(padded.shape * 2)
    for chunk in chunks:
        way, weighted = chunk.states, chunk.design * chunk.count
        logs = np.clip(padded[:, way].T @ chunk.design + chunk.log_years, *_LOG_MOVE_RANGE)
        moves = np.exp(logs) * can_leave[way, None]
        log_chance, slopes = log_passage(moves)
        value += float(log_chance @ chunk.count)
        slope[:, way] += weighted @ slopes.T
        for offset in range(len(moves)):
            nudged = moves.copy()
            nudged[offset] *= np.exp(_NUDGE)
            bends = (log_passage(nudged)[1] - slopes) / _NUDGE
            for other, bend in enumerate(bends, way.start):
                curvature[:, way.start + offset, :, other] += (weighted * bend) @ chunk.design.T
    square = curvature[:, :-1, :, :-1].reshape(coefficients.size, -1)
    return value, slope[:, :-1].ravel(), (square + square.T) / 2
