"""Deflections, section forces and influence surfaces. Sagging is positive, and V = dM/dx."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from spansage.numerics.arrays import Array
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.loads import unit_loads
from spansage.numerics.structure.mesh import nearest_station

Effect = Literal["moment", "shear", "torque"]

# Which end force gives an effect at the start and the end of an element, and with what sign.
_END_FORCES = {
    "shear": ((0, -1), (3, 1)),
    "moment": ((1, 1), (4, -1)),
    "torque": ((2, -1), (5, 1)),
}


@dataclass(frozen=True)
class Section:
    """One effect at one end of a girder's element: sign·(Kₑuₑ − loadₑ)[component]."""

    effect: Effect
    girder: int
    station: float
    element: int
    component: int
    sign: int


@dataclass(frozen=True)
class Response:
    """A load's effects. Forces are by (girder, element, end); reactions by (girder, support)."""

    displacement: Array
    deflection: Array  # (girder, station)
    moment: Array
    shear: Array
    torque: Array
    reactions: Array

    def at(self, section: Section) -> float:
        """Return the force at a section."""
        ends = getattr(self, section.effect).reshape(-1, 2)
        return float(ends[section.element, section.component // 3])


def displace(model: Grillage, load: Array) -> Array:
    """Return the displacement under a load."""
    return model.solve(model.scatter(load))


def respond(model: Grillage, load: Array, *, on_nodes: bool = False) -> Response:
    """Return all effects of a load. One that is `on_nodes` adds no shear to its own element."""
    displacement = displace(model, load)
    forces = np.einsum("eij,ej->ei", model.matrices, model.gather(displacement)) - load
    on_girders = (forces + load * on_nodes)[model.girder_elements]
    effects = {
        effect: np.stack([sign * on_girders[..., component] for component, sign in ends], axis=-1)
        for effect, ends in _END_FORCES.items()
    }
    reactions = _reactions(model, forces)
    return Response(displacement, model.deflections(displacement), reactions=reactions, **effects)


def _reactions(model: Grillage, forces: Array) -> Array:
    beams = ~model.select("vertical_spring")
    upward = np.zeros(model.nodes.shape[:2])
    ends = model.ends[beams]
    np.add.at(upward, (ends[..., 0], ends[..., 1]), -forces[beams][:, [0, 3]])
    return upward[:, [nearest_station(model.stations, at) for at in model.deck.supports]]


def section_at(
    model: Grillage, effect: Effect, girder: int, station: float, *, before: bool = False
) -> Section:
    """Return the section just past the node nearest to `station`, or just before it."""
    node, last = nearest_station(model.stations, station), len(model.stations) - 1
    at_end = node == last or (before and node > 0)
    element = int(model.girder_elements[girder, node - at_end])
    component, sign = _END_FORCES[effect][at_end]
    return Section(effect, girder, float(model.stations[node]), element, component, sign)


def section_row(model: Grillage, section: Section) -> Array:
    """Return r in: force = r·displacement + `direct_part`. It scales with the girder's EI."""
    row = np.zeros_like(model.dead_load)
    row[section.element] = section.sign * model.matrices[section.element, section.component]
    return model.scatter(row)


def direct_part(section: Section, load: Array) -> float:
    """Return the force added by a load on the section's own element, whatever the stiffness."""
    return float(-section.sign * load[section.element, section.component])


def influence(model: Grillage, sections: Sequence[Section]) -> Array:
    """Return Z by (element, 6, section), such that any load gives the force Σ load·Z."""
    rows = np.stack([section_row(model, section) for section in sections], axis=1)
    values = model.gather(model.solve(rows))
    for column, section in enumerate(sections):
        values[section.element, section.component, column] -= section.sign
    return values


def influence_surface(
    model: Grillage, section: Section, stations: ArrayLike, offsets: ArrayLike
) -> Array:
    """Return the section force under a unit load at each point."""
    values = unit_loads(model, stations, offsets) @ influence(model, [section]).ravel()
    return values.reshape(np.broadcast(stations, offsets).shape)
