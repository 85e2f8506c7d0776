"""Places on a deck as studies write them: gauges, trucks and point loads."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, quote, suggest
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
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
from spansage.solvers.quantities import Name, OneOrMany, Ratio
from spansage.solvers.structure.deck.model import LoadedDeck
from spansage.solvers.structure.fields import Offset, Size, Station, Weight

_DEFAULT = Truck()


class PointSpec(Model):
    """A point on a girder or at an offset. Without `at`, it is at the main midspan."""

    girder: Name | None = None
    offset: Offset | None = None
    at: Station | None = None

    def faults(self, loaded: LoadedDeck) -> Iterator[Fault]:
        """Yield a fault if the point is ambiguous or off the deck."""
        if (self.girder is None) == (self.offset is None):
            yield self.fault(
                Text(
                    "give either the girder, or the offset from the centre line",
                    "主桁（girder）か、"
                    "中心線からの横断位置（offset）のどちらか一方を指定してください",
                )
            )
        elif self.girder is not None:
            yield from loaded.girder_faults(self.girder, self, "girder")
        elif abs(self.offset or 0) > loaded.spec.deck_width / 2 + 1e-9:
            message = Text(
                f"the offset is beyond the deck's edge, {loaded.spec.deck_width / 2:g} m out",
                f"横断位置が床版の端（中心線から{loaded.spec.deck_width / 2:g} m）を超えています",
            )
            yield self.fault(message, "offset")
        if self.at is not None and self.at > loaded.deck.length + 1e-9:
            yield self.fault(
                Text(
                    f"{self.at:g} m is beyond the deck's {loaded.deck.length:g} m",
                    f"{self.at:g} mは桁長{loaded.deck.length:g} mを超えています",
                ),
                "at",
            )

    def position(self, deck: Deck) -> tuple[float, float]:
        """Return the point's station and offset."""
        lines = {girder.name: girder.offset for girder in deck.girders}
        station = deck.main_midspan if self.at is None else self.at
        return station, lines[self.girder] if self.girder else self.offset or 0.0


class ForceSpec(PointSpec):
    """A point load."""

    force: Weight


class AxleSpec(Model):
    """An axle: its distance ahead of the rear axle, and its fraction of the weight."""

    ahead: Annotated[Station, Field(le=50)]
    share: Annotated[Ratio, Field(gt=0, le=1)]


class TruckSpec(Model):
    """A truck; by default the design truck."""

    weight: Weight = _DEFAULT.weight
    axles: list[AxleSpec] = Field(default=[], max_length=12)
    track: Size = _DEFAULT.track
    clearance: Station = _DEFAULT.clearance

    def axle_faults(self) -> Iterator[Fault]:
        """Yield a fault unless the axles carry the whole weight."""
        if self.axles and abs((total := sum(axle.share for axle in self.axles)) - 1) > 0.011:
            yield self.fault(
                Text(
                    f"the axles' shares add up to {total:.0%}, not 100%",
                    f"軸重の割合の合計が{total:.0%}です。100%にしてください",
                ),
                "axles",
            )

    @property
    def truck(self) -> Truck:
        """The truck as `numerics` takes it."""
        axles = tuple((axle.ahead, axle.share) for axle in self.axles) or _DEFAULT.axles
        return Truck(self.weight, axles, self.track, self.clearance)


class PlacedTruckSpec(PointSpec, TruckSpec):
    """A truck placed by the middle of its rear axle."""

    facing: Literal["forward", "back"] = "forward"

    def placement(self, deck: Deck) -> Placement:
        """Return the truck's position and heading."""
        return Placement(*self.position(deck), 1 if self.facing == "forward" else -1)


class LoadingSpec(Model):
    """A load case: the trucks and forces that stand on the deck together."""

    name: Name | None = None
    trucks: Annotated[list[PlacedTruckSpec], OneOrMany] = Field(default=[], max_length=50)
    forces: Annotated[list[ForceSpec], OneOrMany] = Field(default=[], max_length=200)

    def faults(self, loaded: LoadedDeck) -> Iterator[Fault]:
        """Yield the faults of the load case, and of each truck and force."""
        if not (self.trucks or self.forces):
            yield self.fault(
                Text(
                    "give the trucks or the forces that stand on the deck",
                    "載荷するトラック（trucks）または集中荷重（forces）を指定してください",
                )
            )
        for point in (*self.trucks, *self.forces):
            yield from point.faults(loaded)
        for truck in self.trucks:
            yield from truck.axle_faults()

    def stations(self, deck: Deck) -> list[float]:
        """Return the station of every wheel and force."""
        wheels = [wheel_points(deck, t.truck, t.placement(deck).row)[0] for t in self.trucks]
        return [
            *(point.position(deck)[0] for point in self.forces),
            *(s for w in wheels for s in w.flat),
        ]

    def load(self, model: Grillage) -> Array:
        """Return the total load on the grillage."""
        total = np.zeros_like(model.dead_load)
        for point in self.forces:
            total += point_load(model, *point.position(model.deck), point.force)
        for truck in self.trucks:
            total += truck_load(model, truck.truck, truck.placement(model.deck))
        return total


Gauges = Annotated[dict[Name, PointSpec], Field(max_length=200)]


def with_midspans(deck: Deck, named: Mapping[str, PointSpec]) -> dict[str, PointSpec]:
    """Return the named gauges, and one at the main midspan of each girder, under its name."""
    return {name: PointSpec(girder=name) for name in deck.girder_names} | dict(named)


def gauge_faults(
    names: Iterable[str], known: Mapping[str, PointSpec], owner: Model, key: str
) -> Iterator[Fault]:
    """Yield a fault under `key` for each name that is not a known gauge."""
    for name in names:
        if name not in known:
            message = Text(
                f"{quote(name)} is neither a girder nor listed under gauges",
                f"{quote(name)} は主桁の名前でも、測点（gauges）の名前でもありません",
            )
            yield owner.fault(message + suggest(name, known), key, name)


def gauge_matrix(model: Grillage, points: Iterable[PointSpec]) -> Array:
    """Return the matrix that reads the deflection at each point from a displacement."""
    positions = np.array([point.position(model.deck) for point in points])
    return gauges(model, *positions.T) if len(positions) else np.empty((0, model.size))
