"""Mode shapes as gauges see them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.vibration.modes import Complex

NEAR_NODE = 0.05  # of the largest amplitude; below it, a phase or a sign means nothing


def largest(values: NDArray[Any]) -> int:
    """Return the index of the largest value; of near equals, the first, whatever the rounding."""
    sizes = np.abs(values).ravel()
    return int(np.argmax(sizes >= sizes.max() * (1 - 1e-6)))


def normalised(shape: NDArray[Any]) -> NDArray[Any]:
    """Return the shape scaled so that its largest value is 1."""
    return shape / (shape.flat[largest(shape)] or 1.0)


def amplitude_and_phase(shape: Complex) -> tuple[Array, Array]:
    """Return signed amplitudes up to 1, and phase leads (±π/2) on the largest; NaN at a node."""
    unit = normalised(shape)
    sign = np.where(unit.real < 0, -1.0, 1.0)
    return sign * np.abs(unit), np.where(np.abs(unit) < NEAR_NODE, np.nan, np.angle(sign * unit))


def assurance(first: NDArray[Any], second: NDArray[Any]) -> float:
    """Return the modal assurance criterion: 1 for the same shape, 0 for unrelated ones."""
    sizes = np.vdot(first, first).real * np.vdot(second, second).real
    return float(abs(np.vdot(first, second)) ** 2 / sizes) if sizes else 0.0


def deflected_shape(model: Grillage, shape: Array) -> Array:
    """Return deflections up to 1 by (girder, station); all zero if the girders only roll."""
    deflections = model.deflections(shape)
    return normalised(deflections) * (_deflecting_fraction(model, shape) > 1e-9)


def is_seen(model: Grillage, shape: Array, gauges: Array) -> bool:
    """Return whether any gauge stands clear of the nodes of this real mode."""
    least = NEAR_NODE * np.abs(model.deflections(shape)).max()
    return bool(deflected_shape(model, shape).any() and np.abs(gauges @ shape).max() > least)


def _deflecting_fraction(model: Grillage, shape: Array) -> float:
    energy = model.mass * shape**2
    return float(model.deflections(energy).sum() / energy.sum())


def waves(model: Grillage, shape: Array) -> tuple[int, int] | None:
    """Count the half-waves along and across the deck; (1, 2) is the first torsional mode.

    None where the girders mostly roll about their own axes.
    """
    if _deflecting_fraction(model, shape) < 0.5:
        return None
    deflections = deflected_shape(model, shape)
    girder, station = np.unravel_index(largest(deflections), deflections.shape)
    return _half_waves(deflections[girder]), _half_waves(deflections[:, station])


def _half_waves(line: Array) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sign(line[np.abs(line) > NEAR_NODE]))))
