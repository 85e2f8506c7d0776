"""From a column's moment-curvature curve to the rotation of its chord."""

from dataclasses import replace

import numpy as np

from spansage.numerics.earthquake.response.springs import Takeda
from spansage.numerics.errors import SolverError

Point = tuple[float, float]  # deformation, moment
_STATIONS = 2001


def hinge_length(lever: float, diameter: float) -> float:
    """Return the length of the plastic hinge: 0.2 h − 0.1 D, between 0.1 D and 0.5 D."""
    return min(max(0.2 * lever - 0.1 * diameter, 0.1 * diameter), 0.5 * diameter)


def chord_rotations(section: list[Point], height: float, lever: float, hinge: float) -> list[Point]:
    """Return the skeleton of a cantilever that is loaded at `lever` and rigid above `height`.

    Up to yield the curvature is integrated along the column. The rest gathers in a plastic hinge.
    """
    cracking, yielding, ultimate = section
    arms = lever - np.linspace(0, height, _STATIONS)

    def rotation(base_moment: float) -> float:
        moments = base_moment * arms / lever
        curvature = np.interp(moments, [0, cracking[1], yielding[1]], [0, cracking[0], yielding[0]])
        return float(np.trapezoid(curvature * arms, dx=height / (_STATIONS - 1)) / lever)

    at_yield = rotation(yielding[1])
    plastic = (ultimate[0] - yielding[0]) * hinge * (lever - hinge / 2) / lever
    return [
        (rotation(cracking[1]), cracking[1]),
        (at_yield, yielding[1]),
        (at_yield + plastic, ultimate[1]),
    ]


def jacketed(column: Takeda, strength: float, stiffness: float, ductility: float) -> Takeda:
    """Return the skeleton with its moments, its stiffness and its δu / δy each multiplied."""

    def scaled(point: Point, stretch: float = 1.0) -> Point:
        return point[0] * stretch * strength / stiffness, point[1] * strength

    return replace(
        column,
        cracking=scaled(column.cracking),
        yielding=scaled(column.yielding),
        ultimate=scaled(column.ultimate, ductility),
    )


def check_skeleton(points: list[Point]) -> None:
    """Refuse a skeleton that does not rise, or has a slope steeper than the one before."""
    runs, rises = np.diff([(0.0, 0.0), *points], axis=0).T
    if (runs <= 0).any() or (rises[:2] <= 0).any() or rises[2] < 0:
        raise SolverError(
            "the points must rise from cracking to yield to ultimate, in moment and in deformation",
            "曲げモーメントと変形は、ひびわれ、降伏、終局の順に大きくなる必要があります",
        )
    slopes = rises / runs
    if (slopes[1:] > slopes[:-1] * (1 + 1e-6)).any():
        raise SolverError(
            "the curve must grow softer at cracking and again at yield",
            "骨格曲線の勾配は、ひびわれ点と降伏点で順に小さくなる必要があります",
        )
