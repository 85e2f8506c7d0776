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
from spansage.numerics.structure.vibration.sensitivity import ModelChange

Quantity = Literal["rigidity", "spring", "damping", "mass"]

_BOUNDS = {
    "rigidity": (np.log(0.01), np.log(20.0)),
    "spring": (1e-6, 0.9999),
    "damping": (np.log(0.001), np.log(0.5)),
    "mass": (np.log(0.2), np.log(5.0)),
}
# How little is known beforehand: wide enough to move nothing that the measurements determine.
_DEFAULT_STD = {"rigidity": 1.0, "spring": 0.5, "damping": 1.0, "mass": 1.0}


@dataclass(frozen=True)
class Parameter:
    """A factor on the model's stiffness or mass, or a damping ratio, that is to be fitted.

    `prior_std` is its standard deviation about `start`, on its own scale, where that is known.
    Where it is known from cores, `shared_std` is the part that all such girders share.
    `damping_rise` ties the elements' damping ratio to their loss of stiffness (fig. 4.2).
    """

    quantity: Quantity
    elements: Mask
    start: float = 1.0
    prior_std: float | None = None
    shared_std: float = 0.0
    damping_rise: float = 0.0

    @property
    def bounds(self) -> tuple[float, float]:
        """The limits of the search coordinate."""
        return _BOUNDS[self.quantity]

    @property
    def default_std(self) -> float:
        """The prior standard deviation of the coordinate when nothing is known."""
        return _DEFAULT_STD[self.quantity]

    @property
    def start_coordinate(self) -> float:
        """The search coordinate of `start`, within the bounds."""
        start = max(self.start, 1e-9)
        coordinate = start / (1 + start) if self.quantity == "spring" else np.log(start)
        return float(np.clip(coordinate, *self.bounds))

    def without_cores(self) -> "Parameter":
        """Return the parameter without the prior that cores gave it."""
        return replace(self, prior_std=None, shared_std=0.0) if self.shared_std else self

    def value(self, coordinate: float) -> float:
        """Return the value at a search coordinate."""
        if self.quantity == "spring":
            return coordinate / (1 - coordinate)
        return float(np.exp(coordinate))

    def relative_slope(self, coordinate: float) -> float:
        """Return the derivative of ln(value) by the coordinate."""
        return 1 / (coordinate * (1 - coordinate)) if self.quantity == "spring" else 1.0


def apply(
    model: Grillage, parameters: Sequence[Parameter], coordinates: Array
) -> tuple[Grillage, list[ModelChange]]:
    """Return the model at these coordinates, and its derivative by each."""
    factors, damping, mass = np.ones(len(model.parts)), model.damping.copy(), model.mass
    changes = []
    for parameter, coordinate in zip(parameters, coordinates, strict=True):
        value, elements = parameter.value(coordinate), parameter.elements
        if parameter.quantity == "mass":
            mass = mass * value
            changes.append(ModelChange(mass=mass))
        elif parameter.quantity == "damping":
            damping[elements] = value
            changes.append(ModelChange(damping=elements * value))
        else:
            factors[elements] *= value
            rise = parameter.damping_rise if value < 1 else 0.0
            damping[elements] += rise * (1 - value)
            slope = parameter.relative_slope(coordinate)
            changes.append(ModelChange(elements * slope, -rise * value * elements))
    return replace(model.scaled(factors), damping=damping, mass=mass), changes


def prior_covariance(parameters: Sequence[Parameter]) -> Array:
    """Return the covariance of the coordinates before any measurement."""
    shared = [parameter.shared_std for parameter in parameters]
    own = [parameter.prior_std or parameter.default_std for parameter in parameters]
    return np.diag(np.square(own)) + np.outer(shared, shared)


def reference_springs(deck: Deck) -> Bearing:
    """Return the k₀ of half fixity: the stiffness of an average girder against each motion."""
    rigidity = float(np.mean([girder.beam.bending for girder in deck.girders]))
    span = max(deck.spans)
    return Bearing(0, 0, rotation=3 * rigidity / span, vertical=48 * rigidity / span**3)
