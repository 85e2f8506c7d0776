"""The `pier_response` solver: the nonlinear history of one pier in one direction."""

from typing import Any

import numpy as np
from pydantic import Field

from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.response import pier as model
from spansage.numerics.earthquake.response.newmark import Energy, TimeHistory, energy
from spansage.solvers.contract import Outcome, Solver, Study
from spansage.solvers.earthquake.ground_motion.schema import MotionSpec, load_horizontal
from spansage.solvers.earthquake.pier_response import report
from spansage.solvers.earthquake.pier_response.schema import (
    AnalysisSpec,
    JacketSpec,
    PierBearingSpec,
    PierSpec,
    build_pier,
)
from spansage.solvers.earthquake.words import RESPONSES
from spansage.solvers.files import StudyFiles


class PierResponseStudy(Study):
    """A pier, and the motion that shakes it."""

    motion: MotionSpec
    pier: PierSpec
    bearing: PierBearingSpec = Field(default_factory=PierBearingSpec)
    jacket: JacketSpec | None = None
    analysis: AnalysisSpec = Field(default_factory=AnalysisSpec)
    include_history: bool = False


def solve(study: PierResponseStudy, files: StudyFiles) -> Outcome:
    """Compute the nonlinear time history of a pier."""
    pier = build_pier(study.pier, study.bearing, study.jacket)
    loaded = load_horizontal(study.motion, files, study.seed)
    history = model.shake(pier, loaded.motion, study.analysis.settings)
    responses = model.responses(pier, history)
    balance = energy(model.structure_of(pier), history)
    shown = {name: values / RESPONSES[name].size for name, values in responses.items()}
    results = {"motion": loaded.summary(), **_results(pier, history, shown, balance)}
    if study.include_history:
        results["history"] = {
            report.key_of(name): values.tolist() for name, values in shown.items()
        }
    warnings = [*loaded.warnings, *report.warnings(results, study.bearing, responses)]
    return Outcome(results, report.blocks(results, shown, balance), warnings=warnings)


def _results(
    pier: model.Pier, history: TimeHistory, shown: dict[str, Array], balance: Energy
) -> dict[str, Any]:
    column = pier.column
    points = zip(report.POINTS, (column.cracking, column.yielding, column.ultimate), strict=True)
    return {
        "time_step_s": history.motion.time_step,
        "steps": len(history.force) - 1,
        "period_s": float(model.natural_periods(pier)[0]),
        "skeleton": {
            name: {"moment_kNm": moment / 1e3, "displacement_mm": turn * pier.top * 1e3}
            for name, (turn, moment) in points
        },
        "peaks": {
            report.key_of(name): float(np.abs(values).max()) for name, values in shown.items()
        },
        "final": {report.key_of(name): float(values[-1]) for name, values in shown.items()},
        "ductility": float(np.abs(history.deformation[:, model.COLUMN]).max() / column.yielding[0]),
        "ductility_capacity": column.ultimate[0] / column.yielding[0],
        "fuse_broken": bool(history.broken.any()),
        "energy_kJ": {name: float(getattr(balance, name)[-1] / 1e3) for name in report.ENERGIES},
        "energy_imbalance_percent": 100 * balance.imbalance,
    }


SOLVER = Solver(Text("Seismic response of a pier", "橋脚の地震応答解析"), PierResponseStudy, solve)
