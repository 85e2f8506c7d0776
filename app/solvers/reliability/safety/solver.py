"""The `safety` solver: the Hasofer-Lind β of each girder, in bending and shear."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.numerics.reliability.curves import MODES, Mode
from spansage.numerics.reliability.margin import VARIABLES
from spansage.numerics.reliability.safety import (
    GirderBridge,
    SafetyAssessment,
    SamplingCheck,
    assess,
    sampling_checks,
)
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.reliability.safety import report
from spansage.solvers.reliability.safety.loads import (
    impact_warnings,
    load_results,
    with_code_impact,
)
from spansage.solvers.reliability.safety.model import describe_bridge
from spansage.solvers.reliability.safety.schema import SafetyStudy

FORCE_KEYS = {"bending": "knm", "shear": "kn"}
_MAX_SAMPLED_NODES = 2_000_000


def solve(study: SafetyStudy, files: StudyFiles) -> Outcome:
    """Compute β for each girder, in bending and in shear."""
    described = describe_bridge(study, files)
    bridge, names = described.bridge, described.bridge.model.deck.girder_names
    if (study.samples or 0) * (nodes := bridge.model.nodes[..., 0].size) > _MAX_SAMPLED_NODES:
        most = _MAX_SAMPLED_NODES // nodes
        message = Text(
            f"a deck of {nodes:,} nodes may have {most:,} samples at most",
            f"節点数{nodes:,}のモデルでは、標本数（samples）の上限は{most:,}です",
        )
        raise InputError(message, study.place("samples"))
    assessments = {mode: assess(bridge, mode) for mode in MODES}
    girders: dict[str, Any] = {
        name: {"rigidity_knm2": rigidity / 1e3, "stiffness_variation": cov}
        for name, rigidity, cov in zip(
            names, described.rigidities.tolist(), bridge.covs.tolist(), strict=True
        )
    }
    for mode, assessment in assessments.items():
        for name, result in zip(names, _results(study, bridge, mode, assessment), strict=True):
            girders[name][mode] = result
    beta, name, mode = min((girders[n][m]["beta"], n, m) for n in names for m in MODES)
    with_impact, failure = with_code_impact(bridge) if bridge.lacks_impact else (None, Text())
    results = {
        "beta": beta,
        "beta_limit": study.beta_limit,
        "governing": {"girder": name, "mode": mode},
        "girders": girders,
        "loads": load_results(bridge),
        "with_code_impact": with_impact,
    }
    weakest = min(c.member.concrete.mean for a in assessments.values() for c in a.checks)
    facts = {"safety_index": round(beta, 3), "concrete_strength": f"{weakest / 1e6:.1f} MPa"}
    warnings = [*report.alarms(results), *impact_warnings(results, failure), *described.warnings]
    return Outcome(results, report.blocks(results, FORCE_KEYS), facts, warnings, described.assumed)


def _results(
    study: SafetyStudy, bridge: GirderBridge, mode: Mode, assessment: SafetyAssessment
) -> Iterator[dict[str, Any]]:
    margins, points, unit = assessment.margins, assessment.points, FORCE_KEYS[mode]
    resistance, live = np.array(margins.resistance()), np.array(margins.live_demand())
    dead, two_moment = np.array([margins.mean[3], margins.std[3]]), margins.two_moment_beta()
    design = margins.mean + margins.std * points.standard
    sampled = (
        list(sampling_checks(bridge, assessment, study.samples, study.seed))
        if study.samples
        else []
    )
    safety_factors = margins.safety_factors()
    for row, check in enumerate(assessment.checks):
        factor, steel, concrete, permanent, influence, truck = design[:, row].tolist()
        yield {
            "beta": float(points.beta[row]),
            "failure_probability": float(ndtr(-points.beta[row])),
            "two_moment_beta": float(two_moment[row]),
            "safety_factor": safety_factors[row],
            "station_m": check.section.station,
            "sign": check.sign,
            "truck": {
                "station_m": check.placement.station,
                "offset_m": check.placement.offset,
                "heading": check.placement.heading,
            },
            f"capacity_{unit}": _kilo(resistance[:, row]),
            f"dead_{unit}": _kilo(dead[:, row]),
            f"live_{unit}": _kilo(live[:, row]),
            "design_point": {
                "model_factor": factor,
                "steel_mpa": steel / 1e6,
                "concrete_mpa": concrete / 1e6,
                f"dead_{unit}": permanent / 1e3,
                f"live_{unit}_per_kn": influence,
                "truck_kn": truck / 1e3,
            },
            "importance": dict(
                zip(VARIABLES, (points.direction[:, row] ** 2).tolist(), strict=True)
            ),
            **({"sampling": _sampling(sampled[row], unit)} if sampled else {}),
        }


def _kilo(moments: Any) -> dict[str, float]:
    return {"mean": float(moments[0]) / 1e3, "deviation": float(moments[1]) / 1e3}


def _sampling(check: SamplingCheck, unit: str) -> dict[str, Any]:
    probability = check.failure_probability
    return {
        "failure_probability": probability,
        "standard_error": check.standard_error,
        "beta": float(-ndtri(probability)) if 0 < probability < 1 else None,
        f"dead_{unit}": _kilo(check.dead_force),
        "deviation_ratio": dict(zip(("dead", "live"), check.std_ratios, strict=True)),
    }


SOLVER = Solver(Text("Safety index", "安全性指標"), SafetyStudy, solve)
