"""The Hasofer-Lind index of many limit states at once (Morikawa 1994, eq. 3.28-3.31).

The variables are independent and normal. Arrays are (variable, problem).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array

Rows = NDArray[np.intp]
LimitState = Callable[[Array, Rows], tuple[Array, Array]]
"""The margin, which is negative at failure, and its gradient, for some of the problems."""

MAX_ITERATIONS = 200
_OFF_SURFACE = 1e-6  # tolerances, in standard deviations
_OFF_NORMAL = 1e-3  # its effect on β is of the second order
_HALVINGS = 8


class DesignPoints(NamedTuple):
    """The most likely failures. `direction` points to them; β < 0 where the mean fails."""

    beta: Array
    direction: Array
    converged: NDArray[np.bool_]

    @property
    def standard(self) -> Array:
        """The points in standard normal space."""
        return self.beta * self.direction

    def take(self, rows: Rows) -> "DesignPoints":
        """Return the points of some of the problems."""
        return DesignPoints(self.beta[rows], self.direction[:, rows], self.converged[rows])


def hasofer_lind(
    limit_state: LimitState, mean: Array, std: Array, start: Array | None = None
) -> DesignPoints:
    """Find design points by Rackwitz-Fiessler steps with a line search, from `start` (in std)."""

    def standardised(z: Array, rows: Rows) -> tuple[Array, Array]:
        scale = std[:, rows]
        margin, gradient = limit_state(mean[:, rows] + scale * z, rows)
        return margin, gradient * scale

    count = mean.shape[1]
    found = DesignPoints(np.zeros(count), np.zeros_like(mean), np.zeros(count, bool))
    rows, z = np.arange(count), np.zeros_like(mean) if start is None else start
    margin, gradient = standardised(z, rows)
    for _ in range(MAX_ITERATIONS):
        slope = np.maximum(_length(gradient), np.finfo(float).tiny ** 0.25)
        direction, gap = -gradient / slope, margin / slope
        along = (direction * z).sum(axis=0)
        done = (np.abs(gap) < _OFF_SURFACE) & (_length(z - along * direction) < _OFF_NORMAL)
        found.beta[rows], found.direction[:, rows] = along + gap, direction
        found.converged[rows] = done
        if done.all():
            break
        step = (along + gap) * direction - z
        z, step, margin, slope = (values[..., ~done] for values in (z, step, margin, slope))
        rows = rows[~done]
        z, margin, gradient = _line_search(standardised, rows, z, step, margin, slope)
    return found


def _length(vectors: Array) -> Array:
    return np.sqrt(np.einsum("ij,ij->j", vectors, vectors))


def _line_search(
    standardised: LimitState, rows: Rows, z: Array, step: Array, margin: Array, slope: Array
) -> tuple[Array, Array, Array]:
    """Halve each step until it lowers ½|z|² + c·|margin| (Zhang and Der Kiureghian 1995)."""
    penalty = 2 * np.maximum(_length(z), _length(z + step)) / slope
    before = _length(z) ** 2 / 2 + penalty * np.abs(margin)
    reached = z + step
    margin, gradient = standardised(reached, rows)
    for _ in range(_HALVINGS):
        worse = np.flatnonzero(_length(reached) ** 2 / 2 + penalty * np.abs(margin) > before)
        if not len(worse):
            break
        reached[:, worse] = (z[:, worse] + reached[:, worse]) / 2
        margin[worse], gradient[:, worse] = standardised(reached[:, worse], rows[worse])
    return reached, margin, gradient


def two_moment_beta(capacity: tuple[Any, Any], demand: tuple[Any, Any]) -> Any:
    """Return the two-moment (Cornell) β from the (mean, std) of each."""
    return (capacity[0] - demand[0]) / np.hypot(capacity[1], demand[1])
