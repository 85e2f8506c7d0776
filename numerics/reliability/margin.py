"""The six-variable limit state of a girder: a·R(fsy, fc) − (D + W·η) (Morikawa 1994, §3.3.4)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.reliability.capacity import Capacity
from spansage.numerics.reliability.form import DesignPoints, Rows, hasofer_lind, two_moment_beta

VARIABLES = ("model_factor", "steel", "concrete", "dead", "live", "truck")
_CONCRETE = VARIABLES.index("concrete")
_STRESS_STEP = 1.0  # Pa, for the derivatives of a capacity
_WEAK_CONCRETE = 0.1  # of its mean, where the second search starts
_FURTHEST_START = 10  # standard deviations


@dataclass(frozen=True)
class Margins:
    """`mean` and `deviation` are (variable, problem). "live" is a force per unit of truck."""

    capacity: Capacity
    mean: Array
    deviation: Array

    def __call__(self, x: Array, rows: Rows) -> tuple[Array, Array]:
        factor, steel, concrete, dead, live, truck = x
        capacity = self._capacity_of(rows)
        strength = capacity(steel, concrete)
        by_steel = (capacity(steel + _STRESS_STEP, concrete) - strength) / _STRESS_STEP
        by_concrete = (capacity(steel, concrete + _STRESS_STEP) - strength) / _STRESS_STEP
        gradient = [strength, factor * by_steel, factor * by_concrete, -np.ones_like(dead)]
        return factor * strength - dead - truck * live, np.array([*gradient, -truck, -live])

    def _capacity_of(self, rows: Rows) -> Capacity:
        return type(self.capacity)(*(a[rows] if np.ndim(a) else a for a in self.capacity))

    def take(self, rows: Rows) -> "Margins":
        return Margins(self._capacity_of(rows), self.mean[:, rows], self.deviation[:, rows])

    def design_points(self) -> DesignPoints:
        """The nearest failure. Very weak concrete is a second way to fail, so it gets a search."""
        count = self.mean.shape[1]
        to_zero = self.mean / self.deviation.clip(1e-9)  # a model factor of zero always fails
        weak = (1 - _WEAK_CONCRETE) * to_zero[_CONCRETE]
        doubtful = np.flatnonzero(weak < np.minimum(1.5 * to_zero[0], _FURTHEST_START))
        both = self.take(np.append(np.arange(count), doubtful))
        start = np.zeros_like(both.mean)
        start[_CONCRETE, count:] = -weak[doubtful]
        found = hasofer_lind(both, both.mean, both.deviation, start)
        distance, rows = np.where(found.converged, np.abs(found.beta), np.inf), np.arange(count)
        nearer = np.flatnonzero(distance[count:] < distance[doubtful])
        rows[doubtful[nearer]] = count + nearer
        return found.take(rows)

    def resistance(self) -> tuple[Array, Array]:
        """Mean and deviation, with the model factor (eq. 3.25, 3.27)."""
        _, gradient = self(self.mean, np.arange(self.mean.shape[1]))
        spread = np.linalg.norm(gradient[:3] * self.deviation[:3], axis=0)
        return self.mean[0] * gradient[0], spread

    def live_demand(self) -> tuple[Array, Array]:
        """Mean and deviation of W·η (eq. 3.23)."""
        mean, squares = self.mean[4:].prod(axis=0), self.mean[4:] ** 2 + self.deviation[4:] ** 2
        return mean, np.sqrt(np.maximum(squares.prod(axis=0) - mean**2, 0))

    def two_moment_beta(self) -> Array:
        live, spread = self.live_demand()
        demand = (self.mean[3] + live, np.hypot(self.deviation[3], spread))
        return two_moment_beta(self.resistance(), demand)

    def sampled_failure(
        self, row: int, centre: Array, count: int, rng: np.random.Generator
    ) -> tuple[float, float]:
        """The chance of failure and its standard error, by importance sampling.

        Half the samples lie round `centre`, and half round the mean to catch other ways to fail.
        """
        z = rng.standard_normal((len(VARIABLES), count))
        z[:, ::2] += centre[:, None]
        x = self.mean[:, [row]] + self.deviation[:, [row]] * z
        fails = self(x, np.full(count, row))[0] < 0
        weights = fails * 2 * np.exp(-np.logaddexp(0, centre @ z - centre @ centre / 2))
        return min(1.0, float(weights.mean())), float(weights.std() / count**0.5)


def require_convergence(points: DesignPoints, places: Callable[[int], str]) -> None:
    """`places(row)` says where a problem lies, in words."""
    if not points.converged.all():
        raise SolverError(
            f"the search for the most likely failure of {places(int(points.converged.argmin()))} "
            "does not converge, so there is no β; check the sizes and units of its bars, strengths "
            "and loads, and that the model factor has a deviation"
        )
