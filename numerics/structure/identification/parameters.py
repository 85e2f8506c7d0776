"""What identification may change, each on a scale where the response is nearly linear.

A rigidity, a damping ratio or the mass is held as the logarithm of a factor. A bearing spring is
held as its fixity k/(k + k₀), from 0 (free) to 1 (rigid): on a logarithmic scale a weak spring
would seem unable to matter, and the girders would get standard errors far too small.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.structure.deck import Bearing, Deck
from spansage.numerics.structure.grillage import Grillage, Mask
from spansage.numerics.structure.vibration.sensitivity import Change

Quantity = Literal["rigidity", "spring", "damping", "mass"]

_BOUNDS = {
    "rigidity": (np.log(0.01), np.log(20.0)),
    "spring": (1e-6, 0.9999),
    "damping": (np.log(0.001), np.log(0.5)),
    "mass": (np.log(0.2), np.log(5.0)),
}
# How little is known beforehand: wide enough to move nothing that the measurements determine.
_OPEN_SPREAD = {"rigidity": 1.0, "spring": 0.5, "damping": 1.0, "mass": 1.0}


@dataclass(frozen=True)
class Parameter:
    """Its value is a factor on the model's stiffness or mass, or the damping ratio itself.

    `spread` is its standard deviation about `start`, on its own scale, where that is known.
    Where it is known from cores, `shared_spread` is the part that all such girders share.
    `damping_rise` ties the elements' damping ratio to their loss of stiffness (fig. 4.2).
    """

    quantity: Quantity
    elements: Mask
    start: float = 1.0
    spread: float | None = None
    shared_spread: float = 0.0
    damping_rise: float = 0.0

    @property
    def bounds(self) -> tuple[float, float]:
        return _BOUNDS[self.quantity]

    @property
    def open_spread(self) -> float:
        return _OPEN_SPREAD[self.quantity]

    @property
    def start_coordinate(self) -> float:
        start = max(self.start, 1e-9)
        coordinate = start / (1 + start) if self.quantity == "spring" else np.log(start)
        return float(np.clip(coordinate, *self.bounds))

    def without_cores(self) -> "Parameter":
        return replace(self, spread=None, shared_spread=0.0) if self.shared_spread else self

    def value(self, coordinate: float) -> float:
        if self.quantity == "spring":
            return coordinate / (1 - coordinate)
        return float(np.exp(coordinate))

    def relative_slope(self, coordinate: float) -> float:
        """d ln(value) by the coordinate."""
        return 1 / (coordinate * (1 - coordinate)) if self.quantity == "spring" else 1.0


def apply(
    model: Grillage, parameters: Sequence[Parameter], coordinates: Array
) -> tuple[Grillage, list[Change]]:
    """The model at these coordinates, and its derivative by each."""
    factors, damping, mass = np.ones(len(model.parts)), model.damping.copy(), model.mass
    changes = []
    for parameter, coordinate in zip(parameters, coordinates, strict=True):
        value, elements = parameter.value(coordinate), parameter.elements
        if parameter.quantity == "mass":
            mass = mass * value
            changes.append(Change(mass=mass))
        elif parameter.quantity == "damping":
            damping[elements] = value
            changes.append(Change(damping=elements * value))
        else:
            factors[elements] *= value
            rise = parameter.damping_rise if value < 1 else 0.0
            damping[elements] += rise * (1 - value)
            slope = parameter.relative_slope(coordinate)
            changes.append(Change(elements * slope, -rise * value * elements))
    return replace(model.scaled(factors), damping=damping, mass=mass), changes


def prior_covariance(parameters: Sequence[Parameter]) -> Array:
    shared = [parameter.shared_spread for parameter in parameters]
    own = [parameter.spread or parameter.open_spread for parameter in parameters]
    return np.diag(np.square(own)) + np.outer(shared, shared)


def reference_springs(deck: Deck) -> Bearing:
    """The k₀ of half fixity: the stiffness of an average girder against each motion."""
    rigidity = float(np.mean([girder.beam.bending for girder in deck.girders]))
    span = max(deck.spans)
    return Bearing(0, 0, rotation=3 * rigidity / span, vertical=48 * rigidity / span**3)
