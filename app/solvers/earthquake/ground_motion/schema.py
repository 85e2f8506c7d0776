"""How a study names its ground motion: a record or a synthetic one, cut and scaled."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.engine.reading.models import Model
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.numerics.earthquake.motion import Motion
from spansage.numerics.earthquake.newmark import MAX_STEPS
from spansage.numerics.earthquake.synthetic import synthetic_motion
from spansage.numerics.units import GAL, GRAVITY
from spansage.solvers.earthquake.ground_motion.directions import (
    SENSORS,
    is_vertical,
    matching_components,
    split_sensor,
)
from spansage.solvers.earthquake.ground_motion.record_text import Record
from spansage.solvers.earthquake.ground_motion.records import read_record
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Acceleration, Number, Ratio, Seconds

STRONGEST = 10 * GRAVITY  # beyond any record, so it means a wrong unit
WEAKEST = 1e-6
_TIME_STEPS = (1e-4, 0.1)
_MIN_SECONDS = 1.0
_STILL_SHAKING = 0.25  # the peak of the last second over that of the whole

_SYNTHETIC = Text("Synthetic (not a record)", "模擬地震動（観測記録ではありません）")
_ENDS_ABRUPTLY = Text(
    "{name} ends while the ground is still shaking hard. It may be cut short, and the response "
    "understated.",
    "{name} は強い揺れの途中で終わっています。"
    "記録が途切れ、応答を過小評価しているおそれがあります。",
)
_BOREHOLE = Text(
    "{name} was recorded deep in a borehole. The surface usually shakes several times harder, so "
    "use the surface record (NS2 or EW2) for a structure.",
    "{name} は地中観測の記録です。地表の揺れは通常その数倍になるため、"
    "構造物には地表の記録（NS2、EW2）を用いてください。",
)
_WITH_SENSOR = Text("{name} ({sensor})", "{name}（{sensor}）")

Peak = Annotated[Acceleration, Field(ge=WEAKEST, le=STRONGEST)]


class SyntheticSpec(Model):
    duration: Seconds = Field(default=30, ge=2, le=600)
    strong_duration: Seconds = Field(default=8, ge=0.5, le=300)
    ground_period: Seconds = Field(default=0.5, ge=0.05, le=4)
    ground_damping: Ratio = Field(default=0.6, ge=0.05, le=1)
    longest_period: Seconds = Field(default=2, ge=0.2, le=20)


class MotionSpec(Model):
    record: str | None = None
    synthetic: SyntheticSpec | None = None
    component: str | None = None
    unit: str | None = None
    time_step: Annotated[Seconds, Field(gt=0)] | None = None
    start: Seconds = Field(default=0, ge=0, le=1e6)
    end: Annotated[Seconds, Field(gt=0, le=1e6)] | None = None
    scale: Annotated[Number, Field(ge=-1e6, le=1e6)] | None = None
    peak: Peak | None = None


@dataclass(frozen=True)
class Shaking:
    """`record` is the whole source as it was read, and `motion` what the study makes of it."""

    name: Text
    record: Record
    component: str
    scale: float
    motion: Motion

    @property
    def warnings(self) -> list[Text]:
        last_second = self.motion.acceleration[-round(1 / self.motion.time_step) :]
        abrupt = np.abs(last_second).max() > _STILL_SHAKING * self.motion.peak
        found = [_ENDS_ABRUPTLY] * bool(abrupt) + [_BOREHOLE] * (self.sensor == "borehole")
        return [warning.format(name=self.name) for warning in found]

    @property
    def sensor(self) -> str | None:
        """Return "borehole" or "surface", where the record says which."""
        return split_sensor(self.component)[1]

    def summary(self) -> dict[str, Any]:
        return {
            "source": self.name,
            "layout": self.record.layout,
            "station": self.record.station,
            "component": split_sensor(self.component)[0],
            "sensor": self.sensor,
            "scale": self.scale,
            "peak_gal": self.motion.peak / GAL,
        }

    def scaled(self, factor: float) -> "Shaking":
        return replace(self, scale=self.scale * factor, motion=self.motion.scaled(factor))


def load_horizontal(spec: MotionSpec, files: StudyFiles, seed: int, stream: int = 0) -> Shaking:
    """A motion to shake a pier with."""
    shaking = load_motion(spec, files, seed, stream)
    if shaking.component in shaking.record.vertical or is_vertical(spec.component or ""):
        name = split_sensor(shaking.component)[0] or "the record"
        cause = (
            f"{name} is vertical, and a pier is shaken sideways; use a horizontal one, as NS or EW"
        )
        raise InputError(cause, spec.place("component" if spec.component else "record"))
    return shaking


def load_motion(spec: MotionSpec, files: StudyFiles, seed: int, stream: int = 0) -> Shaking:
    """Each `stream` of one seed gives a different synthetic motion."""
    raise_faults(_faults(spec))
    record = _record(spec, files, np.random.default_rng([seed, stream]))
    component = _component(spec, record)
    whole = Motion(record.components[component], record.time_step)
    _check_sampling(spec, whole)
    first = round(spec.start / whole.time_step)
    last = None if spec.end is None else round(spec.end / whole.time_step) + 1
    motion = Motion(whole.acceleration[first:last], whole.time_step)
    if motion.duration < _MIN_SECONDS or not motion.peak > 0:
        cause = f"there is under a second of shaking to use; the record lasts {whole.duration:g} s"
        raise InputError(cause, spec.place("start" if spec.start else "record"))
    scale = spec.peak / motion.peak if spec.peak else 1.0 if spec.scale is None else spec.scale
    if not WEAKEST <= (peak := abs(scale) * motion.peak) <= STRONGEST * (1 + 1e-9):
        cause = f"a peak of {peak / GAL:.4g} gal is not an earthquake's; check the unit and scale"
        raise InputError(cause, spec.place("record"))
    return Shaking(_name(spec, component), record, component, 1.0, motion).scaled(scale)


def _name(spec: MotionSpec, component: str) -> Text:
    direction, sensor = split_sensor(component)
    name = Text(f"{spec.record} {direction}".strip()) if spec.record else _SYNTHETIC
    return _WITH_SENSOR.format(name=name, sensor=SENSORS[sensor]) if sensor else name


def _faults(spec: MotionSpec) -> Iterator[Fault]:
    if (spec.record is None) == (spec.synthetic is None):
        yield spec.fault("give either record or synthetic")
    if spec.scale is not None and spec.peak is not None:
        yield spec.fault("give scale or peak, not both", "scale")
    if made := spec.synthetic:
        if spec.peak is None:
            yield spec.fault(
                'a synthetic motion needs its peak, as in "peak: 600 gal"', "synthetic"
            )
        if made.strong_duration > made.duration / 2:
            yield made.fault("duration must be at least twice strong_duration")


def _record(spec: MotionSpec, files: StudyFiles, random: np.random.Generator) -> Record:
    if spec.synthetic and spec.peak:
        made = synthetic_motion(random, peak=spec.peak, **spec.synthetic.model_dump())
        record: Record | None = Record("synthetic", "", made.time_step, {"": made.acceleration})
    else:
        record = read_record(path := files.find(spec.record or "", spec.place("record")))
    if record is None:
        from spansage.solvers.earthquake.ground_motion.time_histories import (
            read_plain_record,  # loads polars
        )

        return read_plain_record(path, spec.component, spec.unit, spec.time_step)
    for key in ("unit", "time_step"):
        if getattr(spec, key):
            cause = f"{key} is for plain tables; a {record.layout} record has its own"
            raise InputError(cause, spec.place(key))
    return record


def _component(spec: MotionSpec, record: Record) -> str:
    names = list(record.components)
    if len(names) == 1 and (spec.component is None or not names[0] or record.layout == "table"):
        return names[0]
    wanted = normalise(spec.component or "").upper()
    if len(found := matching_components(wanted, names)) == 1:
        return found[0]
    if found:
        cause = f"{quote(spec.component)} may be {' or '.join(found)}; name one"
        hint = " (1 is the borehole, and 2 the surface)" * (record.layout == "KiK-net")
        raise InputError(cause + hint, spec.place("component"))
    problem = f"has no component {quote(spec.component)}" if wanted else "needs a component"
    raise InputError(f"the record {problem}{suggest(wanted, names)}", spec.place("component"))


def _check_sampling(spec: MotionSpec, motion: Motion) -> None:
    if len(motion.acceleration) > MAX_STEPS:
        cause = f"the record has more than the limit of {MAX_STEPS:,} samples"
        raise InputError(cause, spec.place("record"))
    if not _TIME_STEPS[0] <= motion.time_step <= _TIME_STEPS[1]:
        wanted = "from {:g} to {:g} s".format(*_TIME_STEPS)
        cause = f"the record's time step is {motion.time_step:g} s, and must be {wanted}"
        raise InputError(cause, spec.place("record"))
