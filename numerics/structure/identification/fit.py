"""The fit, with a standard error for each parameter and a word on what determines it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import linalg
from scipy.special import chdtrc

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.identification.measurements import (
    MIN_ASSURANCE,
    Measurements,
    Pair,
    pair_modes,
)
from spansage.numerics.structure.identification.parameters import Parameter, apply, prior_covariance
from spansage.numerics.structure.identification.search import MAX_STEPS, Minimum, Search

Basis = Literal["measurements", "cores", "none"]

_DETERMINED = 0.25  # the most of its open spread that a determined parameter keeps
_DETERMINED_WITH_CORES = 0.35  # the widest scatter of stiffness that the thesis works with
_UNLIKELY_MISFIT = 0.001
_HOPELESS_MISFIT = 20.0
_MAX_WIDENINGS = 3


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


def identify(
    model: Grillage,
    parameters: Sequence[Parameter],
    data: Measurements,
    most_steps: int = MAX_STEPS,
) -> Fit:
    search = Search(model, parameters, most_steps)
    best, *rivals = search.minima(data)
    fits, doubt = bool(chdtrc(best.spare, best.squares) > _UNLIKELY_MISFIT), _doubt(best, rivals)
    # Measurements that no model can meet would drag weakly seen members to absurd values.
    for _ in range(_MAX_WIDENINGS):
        if best.misfit > 1.05 * best.widening:
            best = search.descend(data, best.coordinates, best.misfit)
    fitted, _ = apply(model, parameters, best.coordinates)
    pairs = pair_modes(fitted, data.modes)
    _check(pairs, best.misfit)
    information = best.information / max(1.0, best.misfit) ** 2
    covariance, unaided = (
        linalg.inv(information + linalg.inv(prior_covariance(known))) + doubt
        for known in (parameters, [parameter.without_cores() for parameter in parameters])
    )
    errors = np.sqrt(covariance.diagonal())
    each = zip(parameters, best.coordinates, errors, np.sqrt(unaided.diagonal()), strict=True)
    estimates = [_estimate(*values) for values in each]
    correlation = covariance / np.outer(errors, errors)
    return Fit(fitted, estimates, correlation, pairs, best.misfit, fits, search.steps)


def _doubt(best: Minimum, rivals: Sequence[Minimum]) -> Array:
    """The covariance added by other minima, each as likely as its cost says."""
    costs = np.array([minimum.cost for minimum in (best, *rivals)])
    weights = np.exp((best.cost - costs) / (2 * max(1.0, best.misfit) ** 2))
    gaps = np.array([minimum.coordinates - best.coordinates for minimum in (best, *rivals)])
    return (weights / weights.sum() * gaps.T) @ gaps


def _check(pairs: Sequence[Pair], misfit: float) -> None:
    for pair in pairs:
        if pair.assurance is not None and pair.assurance < MIN_ASSURANCE:
            raise SolverError(
                f"no mode of the deck has the shape measured at {pair.measured.frequency:.4g} Hz "
                f"(the best assurance is {pair.assurance:.2f}); check the places of the gauges, "
                "and that those which move in opposite directions have opposite signs"
            )
    if misfit > _HOPELESS_MISFIT:
        raise SolverError(
            f"the model misses the measurements by {misfit:.0f} times their stated errors; "
            "check the units of the measurements and of the deck, and the errors"
        )


def _estimate(parameter: Parameter, coordinate: float, error: float, unaided: float) -> Estimate:
    limit = _DETERMINED * parameter.open_spread
    with_cores = error <= (_DETERMINED_WITH_CORES if parameter.shared_spread else limit)
    basis: Basis = "measurements" if unaided <= limit else "cores" if with_cores else "none"
    value = parameter.value(coordinate)
    return Estimate(
        value=value,
        standard_error=float(value * parameter.relative_slope(coordinate) * error),
        basis=basis,
        coordinate=float(coordinate),
        coordinate_error=float(error),
        is_at_limit=bool(np.abs(np.subtract(parameter.bounds, coordinate)).min() < 1e-3),
    )
