"""One direction of a bridge, and the response and limits by which each of its parts is judged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.damage.envelope import Envelope, fit_envelope
from spansage.numerics.earthquake.ground.motion import Motion
from spansage.numerics.earthquake.response.bearing import PierBearing
from spansage.numerics.earthquake.response.newmark import NewmarkSettings
from spansage.numerics.earthquake.response.pier import Pier, damage_limits, responses, shake
from spansage.numerics.earthquake.response.springs import Bilinear
from spansage.numerics.errors import SolverError

Direction = Literal["transverse", "longitudinal"]
Part = Literal["pier", "bearing", "restrainer", "seat"]
DIRECTIONS: tuple[Direction, ...] = ("transverse", "longitudinal")
NAMES_JA = {"transverse": "橋軸直角方向", "longitudinal": "橋軸方向"}
NAMES_JA |= {"pier": "橋脚", "bearing": "支承", "restrainer": "桁間連結装置", "seat": "桁かかり長"}
# A pier is judged twice, by its moment and by its displacement.
PART_OF: dict[str, Part] = {
    "pier_moment": "pier",
    "pier_displacement": "pier",
    "bearing": "bearing",
    "restrainer": "restrainer",
    "seat": "seat",
}


class DamageModelError(SolverError):
    """A part of the model that cannot be used. `path` leads to it, by the keys of the study."""

    def __init__(self, en: str, ja: str, *path: str | int) -> None:
        super().__init__(en, ja)
        self.path = path


@dataclass(frozen=True)
class ResponseHistories:
    """The responses of a pier, by name, at equal time steps."""

    time_step: float
    responses: dict[str, Array]


@dataclass(frozen=True, eq=False)
class Demand:
    """A response history, with the limits that it is judged by and its fitted envelope."""

    response: str
    values: Array
    time_step: float
    limits: list[float]
    envelope: Envelope

    @property
    def peak(self) -> float:
        """The greatest absolute value."""
        return float(np.abs(self.values).max())

    @property
    def limits_passed(self) -> int:
        """The number of limits that the history itself reaches."""
        return sum(self.peak >= limit for limit in self.limits)


@dataclass(frozen=True, eq=False)
class PartInteraction:
    """How damage to one part, or a measure, changes the damage to another.

    The `factors` are given (negative ones ease), or are those of the `paper`'s pier. With neither,
    they are fitted to the `second` analysis, or by default to one in which the bearing breaks.
    """

    cause: Part | None
    affects: Part
    threshold: float = 0.5
    factors: Array | None = None
    paper: str | None = None
    measure: str | None = None
    second: "BridgeDirection | None" = None


@dataclass(frozen=True, eq=False)
class BridgeDirection:
    """A bridge in one direction. `source` is the motion that shakes `pier`, or given responses."""

    direction: Direction
    source: Motion | ResponseHistories
    pier: Pier | None
    bearing: PierBearing
    limits: Mapping[str, list[float]] = field(default_factory=dict)
    settings: NewmarkSettings = field(default_factory=NewmarkSettings)
    judge_pier_by: str = "both"
    seat_moves_with: str | None = None
    strong_part: tuple[float, float] | None = None
    interactions: Sequence[PartInteraction] = ()

    def includes(self, interaction: PartInteraction) -> bool:
        """Return whether the analysis has the effect already: a fuse or isolator gives way."""
        return interaction.cause == "bearing" and self.bearing.type != "fixed"

    def scaled(self, factor: float) -> "BridgeDirection":
        """Return the bridge with its motion scaled, in every second analysis too."""
        assert isinstance(self.source, Motion)
        scaled = [
            replace(i, second=i.second and i.second.scaled(factor)) for i in self.interactions
        ]
        return replace(self, source=self.source.scaled(factor), interactions=scaled)

    @cached_property
    def with_breaking_bearing(self) -> "BridgeDirection":
        """The same bridge, with a fixed bearing that breaks at its yield force."""
        fuse = self.bearing.as_fuse()
        pier = self.pier and replace(self.pier, bearing=fuse.spring(self.pier.deck_mass))
        return replace(self, pier=pier, bearing=fuse)

    def _histories(self) -> ResponseHistories:
        if isinstance(self.source, ResponseHistories):
            return self.source
        assert self.pier is not None
        history = shake(self.pier, self.source, self.settings)
        found = responses(self.pier, history)
        if history.broken.any():
            # A fuse is judged by the force that it would have had to hold.
            intact = replace(self.pier, bearing=Bilinear(self.pier.bearing.stiffness))
            held = shake(intact, self.source, self.settings)
            found["bearing_force"] = responses(intact, held)["bearing_force"]
        return ResponseHistories(history.motion.time_step, found)

    @cached_property
    def demands(self) -> dict[str, Demand]:
        """The demands that have both a response and limits, by name."""
        histories = self._histories()
        values, step = histories.responses, histories.time_step
        usable = {
            name: (response, limits)
            for name, (response, limits) in self._criteria().items()
            if limits and response in values
        }
        envelopes = {
            name: self._envelope(name, values[name], step) for name in dict(usable.values())
        }
        return {
            name: Demand(response, values[response], step, limits, envelopes[response])
            for name, (response, limits) in usable.items()
        }

    @property
    def judged(self) -> list[str]:
        """The demands that count towards the result and start interactions."""
        left_out = {"moment": "pier_displacement", "displacement": "pier_moment"}
        return [name for name in self.demands if name != left_out.get(self.judge_pier_by)]

    def _envelope(self, response: str, values: Array, step: float) -> Envelope:
        try:
            return fit_envelope(values, step, self.strong_part)
        except SolverError as error:
            ja = f"{NAMES_JA[self.direction]}の応答（{response}）：{error.ja}"
            raise SolverError(f"{self.direction} {response}: {error}", ja) from None

    def _criteria(self) -> dict[str, tuple[str, list[float] | None]]:
        moment, displacement = damage_limits(self.pier) if self.pier else (None, None)
        usual = "ground" if self.direction == "longitudinal" else "pier"
        on_ground = (self.seat_moves_with or usual) == "ground"
        girder_end = "girder_displacement" if on_ground else "bearing_displacement"
        return {
            "pier_moment": ("moment", self.limits.get("moment") or moment),
            "pier_displacement": ("displacement", self.limits.get("displacement") or displacement),
            "bearing": self.bearing.criterion(),
            "restrainer": (girder_end, self.limits.get("restrainer")),
            "seat": (girder_end, self.limits.get("seat")),
        }
