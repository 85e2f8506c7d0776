"""The search: least squares within a trust region, which stands for the thesis's move limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import linalg
from scipy.optimize import least_squares

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.identification.measurements import Measurements, misfits
from spansage.numerics.structure.identification.parameters import Parameter, apply, prior_covariance

MAX_STEPS = 100
_FIRST_MOVE = 0.5  # of a parameter's `default_std`
_TOLERANCE, _ROUGH_TOLERANCE = 1e-5, 1e-2


@dataclass(frozen=True)
class Minimum:
    """A local minimum, found with each error taken as `widening` times the stated one."""

    coordinates: Array
    widening: float
    cost: float  # the squares that were minimised, with the distance from the start
    information: Array
    squares: float  # of the residuals, in stated errors
    dof: float  # the residual degrees of freedom

    @property
    def misfit(self) -> float:
        """The root of the reduced chi-square."""
        return (self.squares / self.dof) ** 0.5


class LeastSquaresSearch:
    """A least-squares search over the parameters, with their prior. It counts its `steps`."""

    def __init__(self, model: Grillage, parameters: Sequence[Parameter], max_steps: int) -> None:
        self.model, self.parameters, self.max_steps = model, parameters, max_steps
        self.start = np.array([parameter.start_coordinate for parameter in parameters])
        self.prior = linalg.inv(linalg.cholesky(prior_covariance(parameters), lower=True))
        self.steps = 0

    def minima(self, data: Measurements) -> list[Minimum]:
        """Return the minima of up to two searches, the lowest first.

        A wrongly paired higher mode can hold a search in a false minimum, so the second search adds
        the modes one by one, from the lowest.
        """
        routes = [lambda: self.start]
        if len(data.modes) > 1:
            routes.append(lambda: self._mode_by_mode(data))
        found, failures = [], []
        for route in routes:
            try:
                found.append(self.descend(data, route()))
            except SolverError as error:
                failures.append(error)
        if not found:
            raise failures[0]
        return sorted(found, key=lambda minimum: minimum.cost)

    def _mode_by_mode(self, data: Measurements) -> Array:
        modes, reached = sorted(data.modes, key=lambda mode: mode.frequency), self.start
        for count in range(1, len(modes)):
            some = replace(data, modes=modes[:count])
            reached = self.descend(some, reached, tolerance=_ROUGH_TOLERANCE).coordinates
        return reached

    def descend(
        self, data: Measurements, start: Array, widening: float = 1.0, tolerance: float = _TOLERANCE
    ) -> Minimum:
        """Return the local minimum that is reached from `start`."""

        @lru_cache(maxsize=2)
        def evaluate(*coordinates: float) -> tuple[Array, Array, int]:
            self.steps += 1
            found = misfits(*apply(self.model, self.parameters, np.array(coordinates)), data)
            if not found:
                raise SolverError(
                    "no measurement is left to fit; check which kinds are in use",
                    "同定に使える測定値がありません。使用する種類（use）を確認してください",
                )
            residuals = np.concatenate([misfit.residuals for misfit in found])
            rates = np.vstack([misfit.rates for misfit in found])
            return residuals, rates, sum(misfit.independent for misfit in found)

        def residuals(at: Array) -> Array:
            return np.append(evaluate(*at)[0] / widening, self.prior @ (at - self.start))

        def rates(at: Array) -> Array:
            return np.vstack([evaluate(*at)[1] / widening, self.prior])

        end = self._least_squares(residuals, rates, start, tolerance)
        gaps, slopes, independent = evaluate(*end)
        information, cost = slopes.T @ slopes, float(np.square(residuals(end)).sum())
        known = information + widening**2 * self.prior.T @ self.prior
        dof = max(1.0, independent - np.trace(np.linalg.solve(known, information)))
        return Minimum(end, widening, cost, information, float(gaps @ gaps), dof)

    def _least_squares(
        self,
        residuals: Callable[[Array], Array],
        rates: Callable[[Array], Array],
        start: Array,
        tolerance: float,
    ) -> Array:
        stds = np.array([parameter.default_std for parameter in self.parameters])
        lowest, highest = np.transpose([parameter.bounds for parameter in self.parameters])
        # SciPy's first trust region is as large as its starting point, so that is given this size.
        shift = _FIRST_MOVE * stds / len(start) ** 0.5 - start
        result = least_squares(
            lambda point: residuals(point - shift),
            np.clip(start, lowest, highest) + shift,
            lambda point: rates(point - shift),
            bounds=(lowest + shift, highest + shift),
            x_scale=stds,
            ftol=tolerance,
            xtol=1e-6,
            max_nfev=self.max_steps,
        )
        if not result.success:
            raise SolverError(
                f"the search did not converge in {self.max_steps} steps; check the deck's weight "
                "and the signs of the shapes, start nearer the truth, or identify fewer members",
                f"探索が{self.max_steps}回で収束しませんでした。"
                "重量とモード形の符号を確認するか、初期値を見直すか、"
                "同定する部材を減らしてください",
            )
        return result.x - shift
