"""The beam element, with bending, shear and torsion, and the constants of its section.

Each end has three freedoms: deflection (downward), slope along the beam, and twist.
"""

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.structure.deck import Beam

_BENDING = np.ix_([0, 1, 3, 4], [0, 1, 3, 4])
_TORSION = np.ix_([2, 5], [2, 5])


def shear_ratio(beam: Beam, length: float) -> float:
    """φ = 12EI / (GAs·L²). It stays the same when the modulus changes."""
    return 12 * beam.bending / (beam.shear * length**2) if beam.shear else 0.0


def beam_stiffness(beam: Beam, length: float, angle: float = 0.0) -> Array:
    """The Timoshenko element in the deck's axes, for a beam at `angle` to the girders."""
    phi, a = shear_ratio(beam, length), length
    local = np.zeros((6, 6))
    local[_BENDING] = np.array(
        [
            [12, 6 * a, -12, 6 * a],
            [6 * a, (4 + phi) * a**2, -6 * a, (2 - phi) * a**2],
            [-12, -6 * a, 12, -6 * a],
            [6 * a, (2 - phi) * a**2, -6 * a, (4 + phi) * a**2],
        ]
    ) * (beam.bending / ((1 + phi) * a**3))
    local[_TORSION] = np.array([[1, -1], [-1, 1]]) * (beam.torsion / a)
    turn = _to_local(angle)
    return turn.T @ local @ turn


def own_weight(beam: Beam, length: float, angle: float = 0.0) -> Array:
    """The end forces, in the deck's axes, that stand for the beam's weight."""
    local = beam.weight * length * np.array([1 / 2, length / 12, 0, 1 / 2, -length / 12, 0])
    return _to_local(angle).T @ local


def _to_local(angle: float) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    turn = np.zeros((6, 6))
    turn[:3, :3] = turn[3:, 3:] = [[1, 0, 0], [0, cos, sin], [0, -sin, cos]]
    return turn


def shape_functions(t: Array, length: Array, phi: Array) -> Array:
    """The end forces of a unit load at the fraction `t` of a girder element; shape (..., 6)."""
    far = (3 * t**2 - 2 * t**3 + phi * t) / (1 + phi)
    arch = length * t * (1 - t) / (1 + phi)
    none = np.zeros_like(far)
    return np.stack(
        [1 - far, arch * (1 - t + phi / 2), none, far, -arch * (t + phi / 2), none], axis=-1
    )


def tee_second_moment(depth: float, web: float, flange: float, thickness: float) -> float:
    """Of the uncracked T section about its centroid. `depth` includes the flange."""
    wings = (flange - web) * thickness
    area = web * depth + wings
    centroid = (web * depth**2 + wings * thickness) / (2 * area)
    return (web * depth**3 + wings * thickness**2) / 3 - area * centroid**2


def torsion_constant(width: float, height: float) -> float:
    """Saint-Venant's constant of a rectangle, within 0.5%."""
    thin, wide = sorted((width, height))
    ratio = thin / wide
    return wide * thin**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))
