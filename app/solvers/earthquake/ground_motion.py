"""The `ground_motion` solver: the peaks and response spectrum of a record."""

from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.text import Language, Text
from spansage.numerics.earthquake import motion as measures
from spansage.numerics.earthquake.motion import GAL, GRAVITY, Motion
from spansage.numerics.earthquake.spectrum import Spectrum, response_spectrum
from spansage.render.document import Block, Figures, Plot, Table
from spansage.solvers.contract import Outcome, Solver, Study
from spansage.solvers.earthquake.inputs.motions import MotionSpec, Shaking, load_motion
from spansage.solvers.earthquake.reports import plots, words
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Ratio, Seconds

_PERIODS = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2, 1.5, 2.0, 3.0, 4.0, 5.0]
_PLOTTED_PERIODS = np.geomspace(0.05, 5, 100)
_CENTIMETRE = 0.01
_FIGURES = {
    "source": words.MOTION,
    "station": Text("Station", "観測点"),
    "scale": Text("Scaled by", "振幅の倍率"),
    "peak_gal": words.PEAK_ACCELERATION,
    "peak_time_s": Text("Time of the peak (s)", "最大加速度の時刻（s）"),
    "peak_velocity_cm_per_s": Text("Peak velocity (cm/s)", "最大速度（cm/s）"),
    "jma_intensity": Text("JMA intensity, as recorded", "計測震度（原記録）"),
    "arias_intensity_m_per_s": Text("Arias intensity (m/s)", "アリアス強度（m/s）"),
    "strong_duration_s": Text("Strong shaking, 5 to 95% (s)", "主要動の継続時間 5〜95%（s）"),
    "duration_s": Text("Length (s)", "記録長（s）"),
    "time_step": Text("Time step (s)", "時間刻み（s）"),
}
_SPECTRUM = Text(
    "Response spectrum, {damping:.3g}% damping", "応答スペクトル（減衰定数{damping:.3g}%）"
)
_COLUMNS = {
    "period_s": Text("Period (s)", "固有周期（s）"),
    "acceleration_gal": Text("Acceleration (gal)", "絶対加速度（gal）"),
    "velocity_cm_per_s": Text("Velocity (cm/s)", "相対速度（cm/s）"),
    "displacement_cm": Text("Displacement (cm)", "相対変位（cm）"),
}
_HISTORIES = (Text("Acceleration (gal)", "加速度（gal）"), Text("Velocity (cm/s)", "速度（cm/s）"))


class GroundMotionStudy(MotionSpec, Study):
    damping: Ratio = Field(default=0.05, ge=0, lt=1)
    periods: list[Annotated[Seconds, Field(ge=0.01, le=30)]] = Field(
        default=_PERIODS, min_length=1, max_length=500
    )
    include_history: bool = False


def solve(study: GroundMotionStudy, files: StudyFiles) -> Outcome:
    shaking = load_motion(study, files, study.seed)
    motion = shaking.motion
    spectrum = _columns(response_spectrum(motion, np.array(study.periods), study.damping))
    results = shaking.summary() | _measures(shaking)
    results["spectrum"] = {"damping": study.damping, **spectrum}
    if study.include_history:
        results["acceleration_gal"] = (motion.acceleration / GAL).tolist()
    title = _SPECTRUM.format(damping=100 * study.damping)
    blocks: list[Block] = [
        Figures([(label, results[key]) for key, label in _FIGURES.items() if results[key]]),
        Plot(words.MOTION, partial(_draw_motion, motion), plots.stacked_size(2)),
        Plot(title, partial(_draw_spectrum, motion, study.damping), (6.8, 2.8)),
        Table(title, list(_COLUMNS.values()), list(zip(*map(spectrum.get, _COLUMNS), strict=True))),
    ]
    return Outcome(results, blocks, warnings=shaking.warnings)


def _measures(shaking: Shaking) -> dict[str, Any]:
    motion, components = shaking.motion, shaking.record.components
    start, end = measures.strong_part(motion.acceleration, motion.time_step, 0.05, 0.95)
    intensity = None
    if len(components) == 3:
        intensity = measures.jma_intensity(np.array(list(components.values())), motion.time_step)
    return {
        "peak_g": motion.peak / GRAVITY,
        "peak_time_s": float(np.abs(motion.acceleration).argmax() * motion.time_step),
        "peak_velocity_cm_per_s": float(np.abs(measures.velocity(motion)).max() / _CENTIMETRE),
        "jma_intensity": intensity,
        "arias_intensity_m_per_s": measures.arias_intensity(motion),
        "strong_duration_s": end - start,
        "duration_s": motion.duration,
        "samples": len(motion.acceleration),
        "time_step": motion.time_step,
    }


def _columns(spectrum: Spectrum) -> dict[str, Any]:
    return {
        "period_s": spectrum.periods.tolist(),
        "acceleration_gal": (spectrum.acceleration / GAL).tolist(),
        "pseudo_acceleration_gal": (spectrum.pseudo_acceleration / GAL).tolist(),
        "velocity_cm_per_s": (spectrum.velocity / _CENTIMETRE).tolist(),
        "displacement_cm": (spectrum.displacement / _CENTIMETRE).tolist(),
    }


def _draw_motion(motion: Motion, figure: Any, lang: Language) -> None:
    upper, lower = plots.stacked_axes(figure, _HISTORIES, lang)
    plots.draw_history(upper, motion.acceleration / GAL, motion.time_step)
    plots.draw_history(lower, measures.velocity(motion) / _CENTIMETRE, motion.time_step)


def _draw_spectrum(motion: Motion, damping: float, figure: Any, lang: Language) -> None:
    columns = _columns(response_spectrum(motion, _PLOTTED_PERIODS, damping))
    for axes, key in zip(figure.subplots(1, 3), list(_COLUMNS)[1:], strict=True):
        axes.semilogx(columns["period_s"], columns[key])
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set(title=_COLUMNS[key][lang], xlabel=_COLUMNS["period_s"][lang], ylim=(0, None))


SOLVER = Solver(Text("Ground motion", "地震動"), GroundMotionStudy, solve)
