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
_DEAD_LOAD_FACTOR = 1.1  # eq. 3.36
_STRESS_STEP = 1.0  # Pa, for the derivatives of a capacity
_WEAK_CONCRETE = 0.1  # of its mean, where the second search starts
_FURTHEST_START = 10  # standard deviations


@dataclass(frozen=True)
class Margins:
    """Limit states. `mean` and `std` are (variable, problem); "live" is per unit of truck."""

    capacity: Capacity
    mean: Array
    std: Array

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
        """Return some of the limit states."""
        return Margins(self._capacity_of(rows), self.mean[:, rows], self.std[:, rows])

    def design_points(self) -> DesignPoints:
        """Find the nearest failures. Very weak concrete is a second mode, with its own search."""
        count = self.mean.shape[1]
        to_zero = self.mean / self.std.clip(1e-9)  # a model factor of zero always fails
        weak = (1 - _WEAK_CONCRETE) * to_zero[_CONCRETE]
        doubtful = np.flatnonzero(weak < np.minimum(1.5 * to_zero[0], _FURTHEST_START))
        both = self.take(np.append(np.arange(count), doubtful))
        start = np.zeros_like(both.mean)
        start[_CONCRETE, count:] = -weak[doubtful]
        found = hasofer_lind(both, both.mean, both.std, start)
        distance, rows = np.where(found.converged, np.abs(found.beta), np.inf), np.arange(count)
        nearer = np.flatnonzero(distance[count:] < distance[doubtful])
        rows[doubtful[nearer]] = count + nearer
        return found.take(rows)

    def resistance(self) -> tuple[Array, Array]:
        """Return the capacity's mean and std, with the model factor (eq. 3.25, 3.27)."""
        _, gradient = self(self.mean, np.arange(self.mean.shape[1]))
        spread = np.linalg.norm(gradient[:3] * self.std[:3], axis=0)
        return self.mean[0] * gradient[0], spread

    def live_demand(self) -> tuple[Array, Array]:
        """Return the mean and std of W·η (eq. 3.23)."""
        mean, squares = self.mean[4:].prod(axis=0), self.mean[4:] ** 2 + self.std[4:] ** 2
        return mean, np.sqrt(np.maximum(squares.prod(axis=0) - mean**2, 0))

    def two_moment_beta(self) -> Array:
        """Return β from the mean and std of capacity and demand alone."""
        live, spread = self.live_demand()
        demand = (self.mean[3] + live, np.hypot(self.std[3], spread))
        return two_moment_beta(self.resistance(), demand)

    def safety_factors(self) -> list[float | None]:
        """Return the capacity left by the dead load over the live load, if any (eq. 3.36)."""
        reserve = self.resistance()[0] - _DEAD_LOAD_FACTOR * self.mean[3]
        pairs = zip(reserve, self.live_demand()[0], strict=True)
        return [float(left / live) if live > 0 else None for left, live in pairs]

    def sampled_failure(
        self, row: int, centre: Array, count: int, rng: np.random.Generator
    ) -> tuple[float, float]:
        """Return the probability of failure and its standard error, by importance sampling.

        Half the samples lie round `centre`, and half round the mean to catch other ways to fail.
        """
        z = rng.standard_normal((len(VARIABLES), count))
        z[:, ::2] += centre[:, None]
        x = self.mean[:, [row]] + self.std[:, [row]] * z
        fails = self(x, np.full(count, row))[0] < 0
        weights = fails * 2 * np.exp(-np.logaddexp(0, centre @ z - centre @ centre / 2))
        return min(1.0, float(weights.mean())), float(weights.std() / count**0.5)


def require_convergence(points: DesignPoints, places: Callable[[int], tuple[str, str]]) -> None:
    """Refuse points that did not converge. `places(row)` names one in English and Japanese."""
    if not points.converged.all():
        en, ja = places(int(points.converged.argmin()))
        raise SolverError(
            f"the search for the most likely failure of {en} does not converge, so there is no β; "
            "check the sizes and units of its bars, strengths and loads, "
            "and that the model factor has a deviation",
            f"{ja}の設計点の探索が収束せず、βを算定できません。"
            "鉄筋・強度・荷重の値と単位、"
            "および耐荷力補正係数に標準偏差があることを確認してください",
        )
