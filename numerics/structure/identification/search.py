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
_FIRST_MOVE = 0.5  # of an open spread
_TOLERANCE, _ROUGH_TOLERANCE = 1e-5, 1e-2


@dataclass(frozen=True)
class Minimum:
    """Where a search ended, with each error taken as `widening` times the stated one."""

    coordinates: Array
    widening: float
    cost: float  # the squares that were minimised, with the distance from the start
    information: Array
    squares: float  # of the residuals, in stated errors
    spare: float  # measurements beyond those that the fit has used up

    @property
    def misfit(self) -> float:
        return (self.squares / self.spare) ** 0.5


class Search:
    def __init__(self, model: Grillage, parameters: Sequence[Parameter], most_steps: int) -> None:
        self.model, self.parameters, self.most_steps = model, parameters, most_steps
        self.start = np.array([parameter.start_coordinate for parameter in parameters])
        self.prior = linalg.inv(linalg.cholesky(prior_covariance(parameters), lower=True))
        self.steps = 0

    def minima(self, data: Measurements) -> list[Minimum]:
        """Lowest first. Far from the truth a higher mode may be paired wrongly, and hold the search
        in a false minimum. So a second search takes in the modes one by one, from the lowest."""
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
        @lru_cache(maxsize=2)
        def evaluate(*coordinates: float) -> tuple[Array, Array, int]:
            self.steps += 1
            found = misfits(*apply(self.model, self.parameters, np.array(coordinates)), data)
            if not found:
                raise SolverError("no measurement is left to fit; check which kinds are in use")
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
        spare = max(1.0, independent - np.trace(np.linalg.solve(known, information)))
        return Minimum(end, widening, cost, information, float(gaps @ gaps), spare)

    def _least_squares(
        self,
        residuals: Callable[[Array], Array],
        rates: Callable[[Array], Array],
        start: Array,
        tolerance: float,
    ) -> Array:
        spreads = np.array([parameter.open_spread for parameter in self.parameters])
        lowest, highest = np.transpose([parameter.bounds for parameter in self.parameters])
        # SciPy's first trust region is as large as its starting point, so that is given this size.
        shift = _FIRST_MOVE * spreads / len(start) ** 0.5 - start
        result = least_squares(
            lambda point: residuals(point - shift),
            np.clip(start, lowest, highest) + shift,
            lambda point: rates(point - shift),
            bounds=(lowest + shift, highest + shift),
            x_scale=spreads,
            ftol=tolerance,
            xtol=1e-6,
            max_nfev=self.most_steps,
        )
        if not result.success:
            raise SolverError(
                f"the search did not converge in {self.most_steps} steps; check the deck's weight "
                "and the signs of the shapes, start nearer the truth, or identify fewer members"
            )
        return result.x - shift
