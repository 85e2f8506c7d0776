"""Loads on a grillage. A load is an array (element, 6) of the end forces that stand for it.

A wheel is shared between the two nearest girders by the lever rule.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from spansage.numerics.arrays import Array
from spansage.numerics.structure.beams import shape_functions
from spansage.numerics.structure.deck import Deck
from spansage.numerics.structure.grillage import Grillage, Indices
from spansage.numerics.units import GRAVITY


@dataclass(frozen=True)
class Truck:
    """A truck; by default the 20 tf design truck, with 0.4W on each rear wheel (eq. 3.22).

    `axles` holds each axle's distance ahead of the rear one, and its fraction of the weight.
    `clearance` is the least distance from a kerb to the middle of a wheel.
    """

    weight: float = 20e3 * GRAVITY
    axles: tuple[tuple[float, float], ...] = ((0.0, 0.8), (4.0, 0.2))
    track: float = 1.75
    clearance: float = 0.25

    @property
    def wheels(self) -> Array:
        """Rows of (ahead, across, force), from the middle of the rear axle."""
        sides = (-self.track / 2, self.track / 2)
        return np.array(
            [(x, y, self.weight * fraction / 2) for x, fraction in self.axles for y in sides]
        )


@dataclass(frozen=True)
class Placement:
    """The middle of a truck's rear axle. With `heading` 1 it faces the last support."""

    station: float
    offset: float
    heading: int = 1

    @property
    def row(self) -> Array:
        """The placement as one row of (station, offset, heading)."""
        return np.array([[self.station, self.offset, self.heading]])


def unit_loads(model: Grillage, stations: ArrayLike, offsets: ArrayLike) -> Any:
    """Return a sparse row, the flattened load, for a unit force at each point; 0 off the ends."""
    along, across = (np.ravel(a) for a in np.broadcast_arrays(stations, offsets))
    lengths = np.diff(model.stations)
    segment = np.clip(np.searchsorted(model.stations, along, "right") - 1, 0, len(lengths) - 1)
    t = (along - model.stations[segment]) / lengths[segment]
    girders, fractions = _lever_rule(model, across)
    fractions = fractions * (np.abs(t - 0.5) <= 0.5 + 1e-9)[:, None]
    elements = model.girder_elements[girders, segment[:, None]]
    ends = shape_functions(t[:, None], lengths[segment, None], model.shear_ratios[elements])
    columns = elements[..., None] * 6 + np.arange(6)
    entries = ((fractions[..., None] * ends).ravel(), columns.ravel(), np.arange(len(t) + 1) * 12)
    return sparse.csr_array(entries, shape=(len(t), model.dead_load.size))


def _lever_rule(model: Grillage, across: Array) -> tuple[Indices, Array]:
    lines = np.array([girder.offset for girder in model.deck.girders])
    if len(lines) == 1:
        return np.zeros((len(across), 2), np.intp), np.full((len(across), 2), 0.5)
    left = np.clip(np.searchsorted(lines, across) - 1, 0, len(lines) - 2)
    fraction = (across - lines[left]) / (lines[left + 1] - lines[left])
    return np.stack([left, left + 1], axis=1), np.stack([1 - fraction, fraction], axis=1)


def point_load(model: Grillage, station: float, offset: float, force: float) -> Array:
    """Return the load of one downward force."""
    return force * unit_loads(model, station, offset).toarray().reshape(-1, 6)


def wheel_points(deck: Deck, truck: Truck, placements: Array) -> tuple[Array, Array]:
    """Return stations and offsets by (placement, wheel), given rows like `Placement.row`."""
    station, offset, heading = placements.T[..., None]
    ahead, across, _ = truck.wheels.T
    return station + heading * ahead - across * np.tan(deck.skew), offset + across


def truck_loads(model: Grillage, truck: Truck, placements: Array) -> Any:
    """Return a sparse row for each placement: the truck's load, flattened."""
    forces = sparse.kron(sparse.eye_array(len(placements)), truck.wheels[None, :, 2], "csr")
    return forces @ unit_loads(model, *wheel_points(model.deck, truck, placements))


def truck_load(model: Grillage, truck: Truck, placement: Placement) -> Array:
    """Return the load of a truck at one placement."""
    return truck_loads(model, truck, placement.row).toarray().reshape(-1, 6)


def gauges(model: Grillage, stations: ArrayLike, offsets: ArrayLike) -> Array:
    """Return the matrix (point, freedom) that reads deflections from a displacement."""
    rows = unit_loads(model, stations, offsets).toarray()
    return model.scatter(rows.T.reshape(-1, 6, len(rows))).T


def parked_mass(model: Grillage, load: Array) -> Array:
    """Return the mass, on each freedom, of a load that stands on the deck and moves with it."""
    # A wheel on an overhang lifts the second girder, but no mass can be negative.
    weights = np.maximum(load, 0) * [1, 0, 0, 1, 0, 0]
    scale = load[:, [0, 3]].sum() / (weights.sum() or 1.0)
    return model.scatter(weights) * scale / GRAVITY
