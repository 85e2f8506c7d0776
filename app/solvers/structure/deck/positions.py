"""Places on a deck as studies write them: gauges, trucks and point loads."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, quote, suggest
from spansage.engine.reading.models import Model
from spansage.numerics.arrays import Array
from spansage.numerics.structure.deck import Deck
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.loads import (
    Placement,
    Truck,
    gauges,
    point_load,
    truck_load,
    wheel_points,
)
from spansage.solvers.quantities import Name, Ratio, Several
from spansage.solvers.structure.deck.model import LoadedDeck
from spansage.solvers.structure.fields import Offset, Size, Station, Weight

_USUAL = Truck()


def main_midspan(deck: Deck) -> float:
    """The middle of the longest span; of equal ones, the first."""
    start, end = max(pairwise(deck.supports), key=lambda span: round(span[1] - span[0], 6))
    return (start + end) / 2


class PointSpec(Model):
    """On a girder, or at an offset from the centre line. Without `at`, at the main midspan."""

    girder: Name | None = None
    offset: Offset | None = None
    at: Station | None = None

    def faults(self, loaded: LoadedDeck) -> Iterator[Fault]:
        if (self.girder is None) == (self.offset is None):
            yield self.fault("give either the girder, or the offset from the centre line")
        elif self.girder is not None:
            yield from loaded.girder_faults(self.girder, self, "girder")
        elif abs(self.offset or 0) > loaded.spec.deck_width / 2 + 1e-9:
            message = f"the offset is beyond the deck's edge, {loaded.spec.deck_width / 2:g} m out"
            yield self.fault(message, "offset")
        if self.at is not None and self.at > loaded.deck.length + 1e-9:
            yield self.fault(f"{self.at:g} m is beyond the deck's {loaded.deck.length:g} m", "at")

    def position(self, deck: Deck) -> tuple[float, float]:
        """Station and offset."""
        lines = {girder.name: girder.offset for girder in deck.girders}
        station = main_midspan(deck) if self.at is None else self.at
        return station, lines[self.girder] if self.girder else self.offset or 0.0


class ForceSpec(PointSpec):
    force: Weight


class AxleSpec(Model):
    ahead: Annotated[Station, Field(le=50)]
    share: Annotated[Ratio, Field(gt=0, le=1)]


class TruckSpec(Model):
    weight: Weight = _USUAL.weight
    axles: list[AxleSpec] = Field(default=[], max_length=12)
    track: Size = _USUAL.track
    clearance: Station = _USUAL.clearance

    def axle_faults(self) -> Iterator[Fault]:
        if self.axles and abs((total := sum(axle.share for axle in self.axles)) - 1) > 0.011:
            yield self.fault(f"the axles' shares add up to {total:.0%}, not 100%", "axles")

    @property
    def truck(self) -> Truck:
        axles = tuple((axle.ahead, axle.share) for axle in self.axles) or _USUAL.axles
        return Truck(self.weight, axles, self.track, self.clearance)


class StandingTruckSpec(PointSpec, TruckSpec):
    """The point is the middle of its rear axle."""

    facing: Literal["forward", "back"] = "forward"

    def placement(self, deck: Deck) -> Placement:
        return Placement(*self.position(deck), 1 if self.facing == "forward" else -1)


class LoadingSpec(Model):
    name: Name | None = None
    trucks: Annotated[list[StandingTruckSpec], Several] = Field(default=[], max_length=50)
    forces: Annotated[list[ForceSpec], Several] = Field(default=[], max_length=200)

    def faults(self, loaded: LoadedDeck) -> Iterator[Fault]:
        if not (self.trucks or self.forces):
            yield self.fault("give the trucks or the forces that stand on the deck")
        for point in (*self.trucks, *self.forces):
            yield from point.faults(loaded)
        for truck in self.trucks:
            yield from truck.axle_faults()

    def stations(self, deck: Deck) -> list[float]:
        """Of every wheel and force."""
        wheels = [wheel_points(deck, t.truck, t.placement(deck).row)[0] for t in self.trucks]
        return [
            *(point.position(deck)[0] for point in self.forces),
            *(s for w in wheels for s in w.flat),
        ]

    def load(self, model: Grillage) -> Array:
        total = np.zeros_like(model.dead_load)
        for point in self.forces:
            total += point_load(model, *point.position(model.deck), point.force)
        for truck in self.trucks:
            total += truck_load(model, truck.truck, truck.placement(model.deck))
        return total


Gauges = Annotated[dict[Name, PointSpec], Field(max_length=200)]


def with_midspans(deck: Deck, named: Mapping[str, PointSpec]) -> dict[str, PointSpec]:
    """A girder's own name stands for a gauge at its main midspan."""
    return {name: PointSpec(girder=name) for name in deck.girder_names} | dict(named)


def gauge_faults(
    names: Iterable[str], known: Mapping[str, PointSpec], owner: Model, key: str
) -> Iterator[Fault]:
    for name in names:
        if name not in known:
            message = f"{quote(name)} is neither a girder nor listed under gauges"
            yield owner.fault(f"{message}{suggest(name, known)}", key, name)


def gauge_matrix(model: Grillage, points: Iterable[PointSpec]) -> Array:
    positions = np.array([point.position(model.deck) for point in points])
    return gauges(model, *positions.T) if len(positions) else np.empty((0, model.size))
