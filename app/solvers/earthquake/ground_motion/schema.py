"""How a study names its ground motion: a record or a synthetic one, cut and scaled."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.engine.reading.models import Model
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.numerics.earthquake.ground.motion import Motion
from spansage.numerics.earthquake.ground.synthetic import synthetic_motion
from spansage.numerics.earthquake.response.newmark import MAX_STEPS
from spansage.numerics.units import GAL, GRAVITY
from spansage.solvers.earthquake.ground_motion.directions import (
    SENSORS,
    is_vertical,
    matching_components,
    split_sensor,
)
from spansage.solvers.earthquake.ground_motion.record_text import MotionRecord
from spansage.solvers.earthquake.ground_motion.records import read_record
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Acceleration, Number, Ratio, Seconds

MAX_PEAK = 10 * GRAVITY  # beyond any record, so it means a wrong unit
MIN_PEAK = 1e-6
_MIN_TIME_STEP, _MAX_TIME_STEP = 1e-4, 0.1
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

Peak = Annotated[Acceleration, Field(ge=MIN_PEAK, le=MAX_PEAK)]


class SyntheticSpec(Model):
    """The shape of a synthetic motion."""

    duration: Seconds = Field(default=30, ge=2, le=600)
    strong_duration: Seconds = Field(default=8, ge=0.5, le=300)
    ground_period: Seconds = Field(default=0.5, ge=0.05, le=4)
    ground_damping: Ratio = Field(default=0.6, ge=0.05, le=1)
    longest_period: Seconds = Field(default=2, ge=0.2, le=20)


class MotionSpec(Model):
    """A record or a synthetic motion, and how it is cut and scaled."""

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
class LoadedMotion:
    """A loaded motion. `record` is the whole source, and `motion` its cut and scaled part."""

    name: Text
    record: MotionRecord
    component: str
    scale: float
    motion: Motion

    @property
    def warnings(self) -> list[Text]:
        """Warnings of a record that ends abruptly, or is from a borehole."""
        last_second = self.motion.acceleration[-round(1 / self.motion.time_step) :]
        abrupt = np.abs(last_second).max() > _STILL_SHAKING * self.motion.peak
        found = [_ENDS_ABRUPTLY] * bool(abrupt) + [_BOREHOLE] * (self.sensor == "borehole")
        return [warning.format(name=self.name) for warning in found]

    @property
    def sensor(self) -> str | None:
        """Return "borehole" or "surface", where the record says which."""
        return split_sensor(self.component)[1]

    def summary(self) -> dict[str, Any]:
        """Return the source, scale and peak, for the results."""
        return {
            "source": self.name,
            "layout": self.record.layout,
            "station": self.record.station,
            "component": split_sensor(self.component)[0],
            "sensor": self.sensor,
            "scale": self.scale,
            "peak_gal": self.motion.peak / GAL,
        }


def load_horizontal(
    spec: MotionSpec, files: StudyFiles, seed: int, stream: int = 0
) -> LoadedMotion:
    """Load a motion to shake a pier with. A vertical one is refused."""
    loaded = load_motion(spec, files, seed, stream)
    if loaded.component in loaded.record.vertical or is_vertical(spec.component or ""):
        name = split_sensor(loaded.component)[0]
        cause = Text(
            f"{name or 'the record'} is vertical, and a pier is shaken sideways; "
            "use a horizontal one, as NS or EW",
            f"{name or 'この記録'}は上下動です。橋脚には NS、EW などの水平動を入力してください",
        )
        raise InputError(cause, spec.place("component" if spec.component else "record"))
    return loaded


def load_motion(spec: MotionSpec, files: StudyFiles, seed: int, stream: int = 0) -> LoadedMotion:
    """Load, cut and scale a motion. Each `stream` of a seed gives another synthetic one."""
    raise_faults(_faults(spec))
    record = _record(spec, files, np.random.default_rng([seed, stream]))
    component = _component(spec, record)
    whole = Motion(record.components[component], record.time_step)
    _check_sampling(spec, whole)
    first = round(spec.start / whole.time_step)
    last = None if spec.end is None else round(spec.end / whole.time_step) + 1
    motion = Motion(whole.acceleration[first:last], whole.time_step)
    if motion.duration < _MIN_SECONDS or not motion.peak > 0:
        cause = Text(
            f"there is under a second of shaking to use; the record lasts {whole.duration:g} s",
            f"使用できる揺れが1秒未満です。記録長は {whole.duration:g} s です",
        )
        raise InputError(cause, spec.place("start" if spec.start else "record"))
    scale = spec.peak / motion.peak if spec.peak else 1.0 if spec.scale is None else spec.scale
    if not MIN_PEAK <= (peak := abs(scale) * motion.peak) <= MAX_PEAK * (1 + 1e-9):
        cause = Text(
            f"a peak of {peak / GAL:.4g} gal is not an earthquake's; check the unit and scale",
            f"最大加速度 {peak / GAL:.4g} gal は地震動の値ではありません。"
            "単位と倍率を確認してください",
        )
        raise InputError(cause, spec.place("record"))
    return LoadedMotion(_name(spec, component), record, component, scale, motion.scaled(scale))


def _name(spec: MotionSpec, component: str) -> Text:
    direction, sensor = split_sensor(component)
    name = Text(f"{spec.record} {direction}".strip()) if spec.record else _SYNTHETIC
    return _WITH_SENSOR.format(name=name, sensor=SENSORS[sensor]) if sensor else name


def _faults(spec: MotionSpec) -> Iterator[Fault]:
    if (spec.record is None) == (spec.synthetic is None):
        yield spec.fault(
            Text(
                "give either record or synthetic",
                "観測記録（record）か模擬地震動（synthetic）の一方を指定してください",
            )
        )
    if spec.scale is not None and spec.peak is not None:
        yield spec.fault(
            Text(
                "give scale or peak, not both",
                "倍率（scale）と最大加速度（peak）は、一方だけを指定してください",
            ),
            "scale",
        )
    if made := spec.synthetic:
        if spec.peak is None:
            yield spec.fault(
                Text(
                    'a synthetic motion needs its peak, as in "peak: 600 gal"',
                    "模擬地震動には最大加速度が必要です（例：peak: 600 gal）",
                ),
                "synthetic",
            )
        if made.strong_duration > made.duration / 2:
            yield made.fault(
                Text(
                    "duration must be at least twice strong_duration",
                    "継続時間（duration）は、"
                    "主要動の継続時間（strong_duration）の2倍以上としてください",
                )
            )


def _record(spec: MotionSpec, files: StudyFiles, random: np.random.Generator) -> MotionRecord:
    if spec.synthetic and spec.peak:
        made = synthetic_motion(random, peak=spec.peak, **spec.synthetic.model_dump())
        record: MotionRecord | None = MotionRecord(
            "synthetic", "", made.time_step, {"": made.acceleration}
        )
    else:
        record = read_record(path := files.find(spec.record or "", spec.place("record")))
    if record is None:
        from spansage.solvers.earthquake.ground_motion import time_histories  # loads polars

        return time_histories.read_plain_record(path, spec.component, spec.unit, spec.time_step)
    for key in ("unit", "time_step"):
        if getattr(spec, key):
            cause = Text(
                f"{key} is for plain tables; a {record.layout} record has its own",
                f"{key} は通常の表にだけ指定できます。この形式の記録は自身の値を持っています",
            )
            raise InputError(cause, spec.place(key))
    return record


def _component(spec: MotionSpec, record: MotionRecord) -> str:
    names = list(record.components)
    if len(names) == 1 and (spec.component is None or not names[0] or record.layout == "table"):
        return names[0]
    wanted = normalise(spec.component or "").upper()
    if len(found := matching_components(wanted, names)) == 1:
        return found[0]
    if found:
        cause = Text(
            f"{quote(spec.component)} may be {' or '.join(found)}; name one",
            f"{quote(spec.component)} には {'、'.join(found)} が該当します。1つを指定してください",
        )
        if record.layout == "KiK-net":
            cause += Text(" (1 is the borehole, and 2 the surface)", "（1は地中、2は地表）")
    elif wanted:
        cause = Text(
            f"the record has no component {quote(spec.component)}",
            f"記録に成分 {quote(spec.component)} がありません",
        )
    else:
        cause = Text("the record needs a component", "記録の成分（component）を指定してください")
    raise InputError(cause if found else cause + suggest(wanted, names), spec.place("component"))


def _check_sampling(spec: MotionSpec, motion: Motion) -> None:
    if len(motion.acceleration) > MAX_STEPS:
        cause = Text(
            f"the record has more than the limit of {MAX_STEPS:,} samples",
            f"記録のデータ数が上限の{MAX_STEPS:,}個を超えています",
        )
        raise InputError(cause, spec.place("record"))
    if not _MIN_TIME_STEP <= motion.time_step <= _MAX_TIME_STEP:
        cause = Text(
            f"the record's time step is {motion.time_step:g} s, and must be "
            f"from {_MIN_TIME_STEP:g} to {_MAX_TIME_STEP:g} s",
            f"記録の時間刻みは {motion.time_step:g} s ですが、"
            f"{_MIN_TIME_STEP:g}〜{_MAX_TIME_STEP:g} s である必要があります",
        )
        raise InputError(cause, spec.place("record"))
