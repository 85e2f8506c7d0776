"""The fit: least squares within a trust region, which does the work of the thesis's move limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from scipy import linalg
from scipy.optimize import least_squares
from scipy.special import chdtrc

from spansage.numerics.errors import SolverError
from spansage.numerics.structure.beams import Array
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.identification.measurements import (
    LEAST_ASSURANCE,
    Measurements,
    Misfit,
    Pair,
    misfits,
    pair_modes,
)
from spansage.numerics.structure.identification.parameters import Parameter, apply

Basis = Literal["measurements", "cores", "none"]

MOST_STEPS = 80
_DETERMINED = 0.25  # the most of its open spread that a determined parameter keeps
_FIRST_MOVE = 0.5  # of an open spread
_UNLIKELY_MISFIT = 0.001
_MOST_WIDENINGS = 3


@dataclass(frozen=True)
class Estimate:
    """`basis` says what determines it: the measurements alone, cores besides, or nothing."""

    value: float
    standard_error: float
    basis: Basis
    coordinate: float
    coordinate_error: float
    is_at_limit: bool


@dataclass(frozen=True)
class Fit:
    """`misfit` is about 1 where the model fits within the stated errors. Above 1 it has already
    widened the standard errors."""

    model: Grillage
    estimates: list[Estimate]
    correlation: Array
    pairs: list[Pair]
    misfit: float
    fits: bool
    steps: int


@dataclass(frozen=True)
class _Solution:
    """Where a search ended, with the measurements' errors taken as `widening` times those stated."""

    coordinates: Array
    widening: float
    information: Array
    squares: float  # of the residuals, in stated errors
    spare: float  # measurements beyond those that the fit has used up
    steps: int

    @property
    def misfit(self) -> float:
        return (self.squares / self.spare) ** 0.5


def identify(
    model: Grillage,
    parameters: Sequence[Parameter],
    data: Measurements,
    most_steps: int = MOST_STEPS,
) -> Fit:
    found = _solve(model, parameters, data, most_steps, None)
    fits = bool(chdtrc(found.spare, found.squares) > _UNLIKELY_MISFIT)
    # Measurements that no model can meet would drag weakly seen members to absurd values.
    for _ in range(_MOST_WIDENINGS):
        if found.misfit > 1.05 * found.widening:
            found = _solve(model, parameters, data, most_steps, found)
    fitted, _ = apply(model, parameters, found.coordinates)
    pairs = pair_modes(fitted, data.modes)
    _check_pairs(pairs)
    information = found.information / max(1.0, found.misfit) ** 2
    covariance, unaided = (
        linalg.inv(information + linalg.inv(_prior_covariance(known)))
        for known in (parameters, [parameter.without_cores() for parameter in parameters])
    )
    errors = np.sqrt(covariance.diagonal())
    each = zip(parameters, found.coordinates, errors, np.sqrt(unaided.diagonal()), strict=True)
    estimates = [_estimate(*values) for values in each]
    correlation = covariance / np.outer(errors, errors)
    return Fit(fitted, estimates, correlation, pairs, found.misfit, fits, found.steps)


def _solve(
    model: Grillage,
    parameters: Sequence[Parameter],
    data: Measurements,
    most_steps: int,
    earlier: _Solution | None,
) -> _Solution:
    centre = np.array([parameter.start_coordinate for parameter in parameters])
    start, widening = (earlier.coordinates, earlier.misfit) if earlier else (centre, 1.0)
    prior = linalg.inv(linalg.cholesky(_prior_covariance(parameters), lower=True))

    def evaluate(coordinates: Array) -> tuple[Array, Array]:
        residuals, rates = _stacked(misfits(*apply(model, parameters, coordinates), data))
        moves = prior @ (coordinates - centre)
        return np.append(residuals / widening, moves), np.vstack([rates / widening, prior])

    coordinates, steps = _search(evaluate, start, parameters, most_steps)
    found = misfits(*apply(model, parameters, coordinates), data)
    residuals, rates = _stacked(found)
    information = rates.T @ rates
    used_up = np.trace(np.linalg.solve(information + widening**2 * prior.T @ prior, information))
    spare = max(1.0, sum(misfit.independent for misfit in found) - used_up)
    steps += earlier.steps if earlier else 0
    return _Solution(coordinates, widening, information, float(residuals @ residuals), spare, steps)


def _stacked(found: Sequence[Misfit]) -> tuple[Array, Array]:
    if not found:
        raise SolverError("no measurement is left to fit; give modes or load tests, and use them")
    return np.concatenate([m.residuals for m in found]), np.vstack([m.rates for m in found])


def _prior_covariance(parameters: Sequence[Parameter]) -> Array:
    shared = [parameter.shared_spread for parameter in parameters]
    own = [parameter.spread or parameter.open_spread for parameter in parameters]
    return np.diag(np.square(own)) + np.outer(shared, shared)


def _search(
    evaluate: Callable[[Array], tuple[Array, Array]],
    start: Array,
    parameters: Sequence[Parameter],
    most_steps: int,
) -> tuple[Array, int]:
    spreads = np.array([parameter.open_spread for parameter in parameters])
    lowest, highest = np.transpose([parameter.bounds for parameter in parameters])
    # SciPy's first trust region is as large as its starting point, so that is given this size.
    origin = _FIRST_MOVE * spreads / len(start) ** 0.5
    at = lru_cache(maxsize=1)(lambda *point: evaluate(start + point - origin))
    result = least_squares(
        lambda point: at(*point)[0],
        origin,
        lambda point: at(*point)[1],
        bounds=(lowest - start + origin, highest - start + origin),
        x_scale=spreads,
        ftol=1e-6,
        xtol=1e-6,
        max_nfev=most_steps,
    )
    if not result.success:
        raise SolverError(
            f"the search did not converge in {most_steps} steps; check the deck's weight and the "
            "signs of the shapes, give starting values nearer the truth, or identify fewer members"
        )
    return np.clip(start + result.x - origin, lowest, highest), result.nfev


def _check_pairs(pairs: Sequence[Pair]) -> None:
    for pair in pairs:
        if pair.assurance is not None and pair.assurance < LEAST_ASSURANCE:
            raise SolverError(
                f"no mode of the deck has the shape measured at {pair.measured.frequency:.4g} Hz "
                f"(the best assurance is {pair.assurance:.2f}); check the places of the gauges, "
                "and that those which move in opposite directions have opposite signs"
            )


def _estimate(parameter: Parameter, coordinate: float, error: float, unaided: float) -> Estimate:
    limit = _DETERMINED * parameter.open_spread
    basis: Basis = "measurements" if unaided <= limit else "cores" if error <= limit else "none"
    value = parameter.value(coordinate)
    return Estimate(
        value=value,
        standard_error=float(value * parameter.relative_slope(coordinate) * error),
        basis=basis,
        coordinate=float(coordinate),
        coordinate_error=float(error),
        is_at_limit=bool(np.abs(np.subtract(parameter.bounds, coordinate)).min() < 1e-3),
    )
