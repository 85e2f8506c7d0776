"""One direction of a bridge, and the response and limits by which each of its parts is judged."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spansage.engine.errors import raise_faults
from spansage.numerics.arrays import Array
from spansage.numerics.earthquake import pier as model
from spansage.numerics.earthquake.envelope import Envelope, fit_envelope
from spansage.numerics.earthquake.newmark import Stepping
from spansage.numerics.errors import SolverError
from spansage.solvers.earthquake.ground_motion.schema import Shaking, load_horizontal
from spansage.solvers.earthquake.ground_motion.time_histories import Histories, read_histories
from spansage.solvers.earthquake.pier_response.schema import (
    BearingSpec,
    JacketSpec,
    PierSpec,
    build_pier,
)
from spansage.solvers.earthquake.seismic.schema import (
    DIRECTIONS,
    Direction,
    DirectionSpec,
    Limits,
    Part,
    SystemStudy,
)
from spansage.solvers.files import StudyFiles

# A pier is followed twice, by its moment and by its displacement.
PART_OF: dict[str, Part] = {
    "pier_moment": "pier",
    "pier_displacement": "pier",
    "bearing": "bearing",
    "restrainer": "restrainer",
    "seat": "seat",
}


@dataclass(frozen=True, eq=False)
class Track:
    response: str
    values: Array
    time_step: float
    limits: list[float]
    envelope: Envelope

    @property
    def peak(self) -> float:
        return float(np.abs(self.values).max())

    @property
    def limits_passed(self) -> int:
        """By the history itself."""
        return sum(self.peak >= limit for limit in self.limits)


@dataclass(frozen=True, eq=False)
class Setup:
    """`source` is the motion that shakes the pier, or the responses that the user supplied."""

    direction: Direction
    spec: DirectionSpec
    source: Shaking | Histories
    pier: PierSpec | None
    bearing: BearingSpec
    limits: Limits
    stepping: Stepping
    judge_pier_by: str
    jacket: JacketSpec | None = None

    @cached_property
    def model(self) -> model.Pier | None:
        return build_pier(self.pier, self.bearing, self.jacket) if self.pier else None

    @cached_property
    def histories(self) -> Histories:
        if isinstance(self.source, Histories):
            return self.source
        assert self.model is not None
        history = model.shake(self.model, self.source.motion, self.stepping)
        responses = model.responses(self.model, history)
        if history.broken.any():
            # A fuse is judged by the force that it would have had to hold.
            intact = replace(self.model, bearing=model.Bilinear(self.model.bearing.stiffness))
            held = model.shake(intact, self.source.motion, self.stepping)
            responses["bearing_force"] = model.responses(intact, held)["bearing_force"]
        return Histories(history.motion.time_step, responses)

    @cached_property
    def tracks(self) -> dict[str, Track]:
        """Those that have both a response and limits."""
        responses, step = self.histories.responses, self.histories.time_step
        usable = {
            name: (response, limits)
            for name, (response, limits) in self._criteria().items()
            if limits and response in responses
        }
        envelopes = {response: self._envelope(response) for response in dict(usable.values())}
        return {
            name: Track(response, responses[response], step, limits, envelopes[response])
            for name, (response, limits) in usable.items()
        }

    @property
    def judged(self) -> list[str]:
        """The tracks that count towards the result and start interactions."""
        left_out = {"moment": "pier_displacement", "displacement": "pier_moment"}
        return [name for name in self.tracks if name != left_out.get(self.judge_pier_by)]

    def _envelope(self, response: str) -> Envelope:
        window = self.spec.strong_part
        values, step = self.histories.responses[response], self.histories.time_step
        try:
            return fit_envelope(values, step, (window[0], window[1]) if window else None)
        except SolverError as error:
            raise SolverError(f"{self.direction} {response}: {error}") from None

    def _criteria(self) -> dict[str, tuple[str, list[float] | None]]:
        moment, displacement = model.damage_limits(self.model) if self.model else (None, None)
        usual = "ground" if self.direction == "longitudinal" else "pier"
        on_ground = (self.spec.seat_moves_with or usual) == "ground"
        girder_end = "girder_displacement" if on_ground else "bearing_displacement"
        return {
            "pier_moment": ("moment", self.limits.moment or moment),
            "pier_displacement": ("displacement", self.limits.displacement or displacement),
            "bearing": _bearing_criterion(self.bearing),
            "restrainer": (girder_end, self.limits.restrainer),
            "seat": (girder_end, self.limits.seat),
        }


def read_setups(study: SystemStudy, files: StudyFiles) -> list[Setup]:
    raise_faults(study.faults())
    setups = []
    for direction, spec in study.directions.items():
        source: Shaking | Histories
        if spec.motion:
            source = load_horizontal(spec.motion, files, study.seed, DIRECTIONS.index(direction))
        else:
            source = read_histories(files.find(spec.histories or "", spec.place("histories")))
        limits = study.limits.model_copy(update=spec.limits.model_dump(exclude_none=True))
        pier, bearing = spec.pier or study.pier, spec.bearing or study.bearing
        options = study.analysis.stepping, study.judge_pier_by
        setups.append(Setup(direction, spec, source, pier, bearing, limits, *options))
    return setups


def _bearing_criterion(bearing: BearingSpec) -> tuple[str, list[float] | None]:
    """With no allowable value, a bearing goes straight from sound to failed."""
    if bearing.type == "isolation":
        response, allowed = "bearing_displacement", bearing.allowable_displacement
        failure = bearing.ultimate_displacement
    else:
        response, allowed = "bearing_force", bearing.allowable_force
        failure = bearing.breaking_force or bearing.yield_force
    return response, [allowed or failure, failure] if failure else None
