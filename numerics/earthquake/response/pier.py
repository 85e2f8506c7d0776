"""A single pier in one direction, as lumped masses on four springs (Kaneyoshi et al., §3.1).

The footing sways and rocks. The column and cap turn about the column's base on a spring that
holds all the column's flexibility. The deck rides on the bearing.
"""

from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.ground.motion import Motion
from spansage.numerics.earthquake.response.newmark import (
    NewmarkSettings,
    SpringSystem,
    TimeHistory,
    integrate,
)
from spansage.numerics.earthquake.response.springs import Bilinear, Spring, Takeda

SWAY, ROCKING, COLUMN, BEARING = range(4)
_CAPACITY_MARGIN = 1.5
_MODERATE_DUCTILITY = 3


@dataclass(frozen=True)
class Pier:
    """A pier. `column` relates base moment to chord rotation; `deck_rise` is above the bearing."""

    height: float
    cap_depth: float
    deck_rise: float
    footing_depth: float
    footing_width: float
    deck_mass: float
    cap_mass: float
    column_mass: float
    footing_mass: float
    sway_spring: float
    rocking_spring: float
    column: Takeda
    bearing: Bilinear
    column_damping: float = 0.02
    foundation_damping: float = 0.20

    @property
    def top(self) -> float:
        """The height of the pier top above the base of the column."""
        return self.height + self.cap_depth

    @property
    def lever(self) -> float:
        """The height of the deck's mass above the base of the column."""
        return self.top + self.deck_rise


def structure_of(pier: Pier) -> SpringSystem:
    """Return the pier's matrices. Dashpots are c = 2ζk/ω, with the column's yield stiffness.

    ω is the first mode's with a rigid bearing, so a change of bearing leaves them as they are.
    A bearing that can slide or yield has none, since it would go on carrying force.
    """
    mass = _mass_matrix(pier)
    foundation = Bilinear(pier.sway_spring), Bilinear(pier.rocking_spring)
    springs: list[Spring] = [*foundation, pier.column, pier.bearing]
    stiffness = np.array([spring.stiffness for spring in springs])
    period = _periods(mass[:BEARING, :BEARING], stiffness[:BEARING])[0]
    bearing_damping = pier.column_damping if np.isinf(pier.bearing.yield_force) else 0
    damping = np.array([*[pier.foundation_damping] * 2, pier.column_damping, bearing_damping])
    # The ground moves every mass just as the sway of the footing does.
    return SpringSystem(mass, mass[SWAY].copy(), damping * stiffness * period / np.pi, springs)


def natural_periods(pier: Pier) -> Array:
    """Return the periods, longest first, with the column at its yield stiffness."""
    structure = structure_of(pier)
    return _periods(structure.mass, np.array([spring.stiffness for spring in structure.springs]))


def shake(pier: Pier, motion: Motion, settings: NewmarkSettings) -> TimeHistory:
    """Return the response of a pier to a ground motion."""
    return integrate(structure_of(pier), motion, settings)


def responses(pier: Pier, history: TimeHistory) -> dict[str, Array]:
    """Return each response. Displacements are from the column's base; the girder's, the ground."""
    return {
        "moment": history.force[:, COLUMN],
        "displacement": history.deformation[:, COLUMN] * pier.top,
        "bearing_force": history.force[:, BEARING],
        "bearing_displacement": history.deformation[:, BEARING],
        "girder_displacement": history.deformation @ _movement(pier, pier.lever, bearing=1),
    }


def damage_limits(pier: Pier) -> tuple[list[float], list[float]]:
    """Return the moments My, Ma and Mu, and the displacements δy, 3δy and δu (table 3).

    The paper does not print Ma. It is taken as My + (Mu − My) / 1.5.
    """
    yielding, yield_moment = pier.column.yielding
    ultimate, ultimate_moment = pier.column.ultimate
    capacity = yield_moment + (ultimate_moment - yield_moment) / _CAPACITY_MARGIN
    rotations = [yielding, min(_MODERATE_DUCTILITY * yielding, ultimate), ultimate]
    return [yield_moment, capacity, ultimate_moment], [turn * pier.top for turn in rotations]


def _movement(pier: Pier, level: float, bearing: int = 0) -> list[float]:
    """How far a point at `level` above the column's base moves for a unit of each coordinate."""
    return [1, pier.footing_depth + level, max(level, 0), bearing]


def _mass_matrix(pier: Pier) -> Array:
    footing_turn, column_turn = [0.0, 1, 0, 0], [0.0, 1, 1, 0]
    inertias: list[tuple[float, list[float]]] = [
        (pier.footing_mass, _movement(pier, -pier.footing_depth / 2)),
        (pier.footing_mass * (pier.footing_width**2 + pier.footing_depth**2) / 12, footing_turn),
        (pier.column_mass, _movement(pier, pier.height / 2)),
        (pier.column_mass * pier.height**2 / 12, column_turn),
        (pier.cap_mass, _movement(pier, pier.height + pier.cap_depth / 2)),
        (pier.deck_mass, _movement(pier, pier.lever, bearing=1)),
    ]
    return np.sum([mass * np.outer(shape, shape) for mass, shape in inertias], axis=0)


def _periods(mass: Array, stiffness: Array) -> Array:
    flexible = mass / np.sqrt(np.outer(stiffness, stiffness))
    return 2 * np.pi * np.sqrt(np.linalg.eigvalsh(flexible)[::-1].clip(0))
