"""The report of the `ground_motion` solver."""

from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.earthquake.ground import motion as measures
from spansage.numerics.earthquake.ground.motion import Motion
from spansage.numerics.earthquake.ground.spectrum import Spectrum, response_spectrum
from spansage.numerics.units import CENTIMETRE, GAL
from spansage.render.document import Block, Figures, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.earthquake import plots, words

_PLOTTED_PERIODS = np.geomspace(0.05, 5, 100)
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


def blocks(results: Results, motion: Motion) -> list[Block]:
    """Return the report: the measures, the motion and its spectrum."""
    spectrum = results["spectrum"]
    title = _SPECTRUM.format(damping=100 * spectrum["damping"])
    return [
        Figures([(label, results[key]) for key, label in _FIGURES.items() if results[key]]),
        Plot(words.MOTION, partial(_draw_motion, motion), plots.stacked_size(2)),
        Plot(title, partial(_draw_spectrum, motion, spectrum["damping"]), (6.8, 2.8)),
        Table(title, list(_COLUMNS.values()), list(zip(*map(spectrum.get, _COLUMNS), strict=True))),
    ]


def spectrum_columns(spectrum: Spectrum) -> dict[str, Any]:
    """Return a spectrum by its JSON keys, in gal and cm."""
    return {
        "period_s": spectrum.periods.tolist(),
        "acceleration_gal": (spectrum.acceleration / GAL).tolist(),
        "pseudo_acceleration_gal": (spectrum.pseudo_acceleration / GAL).tolist(),
        "velocity_cm_per_s": (spectrum.velocity / CENTIMETRE).tolist(),
        "displacement_cm": (spectrum.displacement / CENTIMETRE).tolist(),
    }


def _draw_motion(motion: Motion, figure: Any, lang: Language) -> None:
    upper, lower = plots.stacked_axes(figure, _HISTORIES, lang)
    plots.draw_history(upper, motion.acceleration / GAL, motion.time_step)
    plots.draw_history(lower, measures.velocity(motion) / CENTIMETRE, motion.time_step)


def _draw_spectrum(motion: Motion, damping: float, figure: Any, lang: Language) -> None:
    columns = spectrum_columns(response_spectrum(motion, _PLOTTED_PERIODS, damping))
    for axes, key in zip(figure.subplots(1, 3), list(_COLUMNS)[1:], strict=True):
        axes.semilogx(columns["period_s"], columns[key])
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set(title=_COLUMNS[key][lang], xlabel=_COLUMNS["period_s"][lang], ylim=(0, None))
