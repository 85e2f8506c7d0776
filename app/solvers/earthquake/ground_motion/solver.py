"""The `ground_motion` solver: the peaks and response spectrum of a record."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.text import Text
from spansage.numerics.earthquake.ground import motion as measures
from spansage.numerics.earthquake.ground.spectrum import response_spectrum
from spansage.numerics.units import CENTIMETRE, GAL, GRAVITY
from spansage.solvers.contract import Outcome, Solver, Study
from spansage.solvers.earthquake.ground_motion import report
from spansage.solvers.earthquake.ground_motion.schema import LoadedMotion, MotionSpec, load_motion
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Ratio, Seconds

_PERIODS = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.2, 1.5, 2.0, 3.0, 4.0, 5.0]


class GroundMotionStudy(MotionSpec, Study):
    """A motion, with the damping and periods of its response spectrum."""

    damping: Ratio = Field(default=0.05, ge=0, lt=1)
    periods: list[Annotated[Seconds, Field(ge=0.01, le=30)]] = Field(
        default=_PERIODS, min_length=1, max_length=500
    )
    include_history: bool = False


def solve(study: GroundMotionStudy, files: StudyFiles) -> Outcome:
    """Compute the measures and the response spectrum of a motion."""
    loaded = load_motion(study, files, study.seed)
    motion = loaded.motion
    spectrum = report.spectrum_columns(
        response_spectrum(motion, np.array(study.periods), study.damping)
    )
    results = loaded.summary() | _measures(loaded)
    results["spectrum"] = {"damping": study.damping, **spectrum}
    if study.include_history:
        results["acceleration_gal"] = (motion.acceleration / GAL).tolist()
    return Outcome(results, report.blocks(results, motion), warnings=loaded.warnings)


def _measures(loaded: LoadedMotion) -> dict[str, Any]:
    motion, components = loaded.motion, loaded.record.components
    start, end = measures.strong_part(motion.acceleration, motion.time_step, 0.05, 0.95)
    intensity = None
    is_triaxial = len(components) == 3 and len(loaded.record.vertical) == 1
    if is_triaxial and len({len(each) for each in components.values()}) == 1:
        intensity = measures.jma_intensity(np.array(list(components.values())), motion.time_step)
    return {
        "peak_g": motion.peak / GRAVITY,
        "peak_time_s": float(np.abs(motion.acceleration).argmax() * motion.time_step),
        "peak_velocity_cm_per_s": float(np.abs(measures.velocity(motion)).max() / CENTIMETRE),
        "jma_intensity": intensity,
        "arias_intensity_m_per_s": measures.arias_intensity(motion),
        "strong_duration_s": end - start,
        "duration_s": motion.duration,
        "samples": len(motion.acceleration),
        "time_step": motion.time_step,
    }


SOLVER = Solver(Text("Ground motion", "地震動"), GroundMotionStudy, solve)
