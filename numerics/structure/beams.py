"""The beam element, with bending, shear and torsion, and the constants of its section.

Each end has three freedoms: deflection (downward), slope along the beam, and twist.
"""

from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.structure.deck import Beam
from spansage.numerics.units import GRAVITY

_BENDING = np.ix_([0, 1, 3, 4], [0, 1, 3, 4])
_TORSION = np.ix_([2, 5], [2, 5])


def shear_ratio(beam: Beam, length: float) -> float:
    """Return φ = 12EI / (GAs·L²), which does not depend on the modulus."""
    return 12 * beam.bending / (beam.shear * length**2) if beam.shear else 0.0


def beam_stiffness(beam: Beam, length: float, angle: float = 0.0) -> Array:
    """Return the Timoshenko stiffness matrix in the deck's axes, at `angle` to the girders."""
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
    """Return the end forces, in the deck's axes, that stand for the beam's weight."""
    local = beam.weight * length * np.array([1 / 2, length / 12, 0, 1 / 2, -length / 12, 0])
    return _to_local(angle).T @ local


def _to_local(angle: float) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    turn = np.zeros((6, 6))
    turn[:3, :3] = turn[3:, 3:] = [[1, 0, 0], [0, cos, sin], [0, -sin, cos]]
    return turn


def shape_functions(t: Array, length: Array, phi: Array) -> Array:
    """Return the end forces (..., 6) of a unit load at the fraction `t` of a girder element."""
    far = (3 * t**2 - 2 * t**3 + phi * t) / (1 + phi)
    arch = length * t * (1 - t) / (1 + phi)
    none = np.zeros_like(far)
    return np.stack(
        [1 - far, arch * (1 - t + phi / 2), none, far, -arch * (t + phi / 2), none], axis=-1
    )


def tee_second_moment(depth: float, web: float, flange: float, thickness: float) -> float:
    """Return the second moment of area of an uncracked T. `depth` includes the flange."""
    wings = (flange - web) * thickness
    area = web * depth + wings
    centroid = (web * depth**2 + wings * thickness) / (2 * area)
    return (web * depth**3 + wings * thickness**2) / 3 - area * centroid**2


def torsion_constant(width: float, height: float) -> float:
    """Return Saint-Venant's torsion constant of a rectangle, within 0.5%."""
    thin, wide = sorted((width, height))
    ratio = thin / wide
    return wide * thin**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


@dataclass(frozen=True)
class ConcreteSections:
    """The uncracked sections of a deck of one concrete, under a slab of this `thickness`."""

    modulus: float
    poisson: float
    unit_weight: float
    thickness: float

    @property
    def _shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))

    def girder(self, depth: float, web: float, slab_width: float, span: float) -> Beam:
        """Return a girder. Its effective flange is 1/8 of the span on each side of the web."""
        return self._tee(depth, web, min(slab_width, web + span / 4), slab_width)

    def cross_beam(self, depth: float, web: float, deck_width: float, girders: int) -> Beam:
        """Return a cross beam. Its effective flange is 0.3 of the girder spacing (Hambly 1991)."""
        return self._tee(depth, web, 0.3 * deck_width / girders, 0.0)

    def slab(self, stiffness: float, damping: float) -> Beam:
        """Return a strip of the slab one metre wide, with its stiffness times `stiffness`."""
        cube = stiffness * self.thickness**3
        return Beam(self.modulus * cube / 12, self._shear_modulus * cube / 6, damping=damping)

    def roll_inertia(self, slab_width: float, surfacing: float) -> float:
        """Return the rotary inertia, per metre, of a girder's slab and its surfacing (N/m)."""
        weight = self.unit_weight * self.thickness * slab_width + surfacing
        return weight / GRAVITY * slab_width**2 / 12

    def _tee(self, depth: float, web: float, flange: float, slab_width: float) -> Beam:
        """Return a T section that carries `slab_width` of the slab, and twists with it."""
        thickness = self.thickness
        # A slab's twisting stiffness is shared between the two directions, hence 6 and not 3.
        torsion = torsion_constant(web, depth) + max(slab_width - web, 0) * thickness**3 / 6
        return Beam(
            bending=self.modulus * tee_second_moment(depth, web, max(flange, web), thickness),
            torsion=self._shear_modulus * torsion,
            shear=self._shear_modulus * web * depth * 5 / 6,
            weight=self.unit_weight * (web * (depth - thickness) + slab_width * thickness),
        )
