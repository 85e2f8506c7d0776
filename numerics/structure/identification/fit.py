"""The fit of parameters to measurements, with standard errors and determinability."""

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
    ModePair,
    pair_modes,
)
from spansage.numerics.structure.identification.parameters import Parameter, apply, prior_covariance
from spansage.numerics.structure.identification.search import MAX_STEPS, LeastSquaresSearch, Minimum

Basis = Literal["measurements", "cores", "none"]

_MAX_STD_RATIO = 0.25  # of a determined parameter: its standard error over its default prior
_MAX_STD_WITH_CORES = 0.35  # the widest scatter of stiffness that the thesis works with
_SIGNIFICANCE = 0.001
_MAX_MISFIT = 20.0
_MAX_WIDENINGS = 3


@dataclass(frozen=True)
class ParameterEstimate:
    """A fitted parameter. `basis` is what determines it: measurements, cores too, or nothing."""

    value: float
    standard_error: float
    basis: Basis
    coordinate: float
    coordinate_error: float
    is_at_limit: bool


@dataclass(frozen=True)
class ModelFit:
    """A fitted model. `misfit` is about 1 for a good fit; above 1 it widens the errors."""

    model: Grillage
    estimates: list[ParameterEstimate]
    correlation: Array
    pairs: list[ModePair]
    misfit: float
    fits: bool
    steps: int


def identify(
    model: Grillage,
    parameters: Sequence[Parameter],
    data: Measurements,
    max_steps: int = MAX_STEPS,
) -> ModelFit:
    """Fit the parameters to the measurements, and estimate their standard errors."""
    search = LeastSquaresSearch(model, parameters, max_steps)
    best, *rivals = search.minima(data)
    fits, doubt = (
        bool(chdtrc(best.dof, best.squares) > _SIGNIFICANCE),
        _covariance_of_minima(best, rivals),
    )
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
    return ModelFit(fitted, estimates, correlation, pairs, best.misfit, fits, search.steps)


def _covariance_of_minima(best: Minimum, rivals: Sequence[Minimum]) -> Array:
    """Return the covariance added by other local minima, each weighted by its likelihood."""
    costs = np.array([minimum.cost for minimum in (best, *rivals)])
    weights = np.exp((best.cost - costs) / (2 * max(1.0, best.misfit) ** 2))
    gaps = np.array([minimum.coordinates - best.coordinates for minimum in (best, *rivals)])
    return (weights / weights.sum() * gaps.T) @ gaps


def _check(pairs: Sequence[ModePair], misfit: float) -> None:
    for pair in pairs:
        if pair.assurance is not None and pair.assurance < MIN_ASSURANCE:
            raise SolverError(
                f"no mode of the deck has the shape measured at {pair.measured.frequency:.4g} Hz "
                f"(the best assurance is {pair.assurance:.2f}); check the places of the gauges, "
                "and that those which move in opposite directions have opposite signs",
                f"{pair.measured.frequency:.4g} Hzで測定された形状に合うモードがありません。"
                f"MACは最大で{pair.assurance:.2f}です。測点の位置と、"
                "逆向きに動く測点の符号が逆であることを確認してください",
            )
    if misfit > _MAX_MISFIT:
        raise SolverError(
            f"the model misses the measurements by {misfit:.0f} times their stated errors; "
            "check the units of the measurements and of the deck, and the errors",
            f"解析値と測定値の差が想定誤差の{misfit:.0f}倍あります。"
            "測定値と構造諸元の単位、および想定誤差（errors）を確認してください",
        )


def _estimate(
    parameter: Parameter, coordinate: float, error: float, unaided: float
) -> ParameterEstimate:
    limit = _MAX_STD_RATIO * parameter.default_std
    with_cores = error <= (_MAX_STD_WITH_CORES if parameter.shared_std else limit)
    basis: Basis = "measurements" if unaided <= limit else "cores" if with_cores else "none"
    value = parameter.value(coordinate)
    return ParameterEstimate(
        value=value,
        standard_error=float(value * parameter.relative_slope(coordinate) * error),
        basis=basis,
        coordinate=float(coordinate),
        coordinate_error=float(error),
        is_at_limit=bool(np.abs(np.subtract(parameter.bounds, coordinate)).min() < 1e-3),
    )
