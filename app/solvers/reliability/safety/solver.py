"""The `safety` solver: the Hasofer-Lind β of each girder, in bending and shear."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.numerics.reliability.curves import MODES, Mode
from spansage.numerics.reliability.forces import sampled_moments
from spansage.numerics.reliability.margin import VARIABLES
from spansage.numerics.reliability.safety import Assessment, Bridge, assess, loading_of
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.reliability.safety import report
from spansage.solvers.reliability.safety.load_report import impact_warnings
from spansage.solvers.reliability.safety.loads import (
    lacks_impact,
    load_results,
    with_code_impact,
)
from spansage.solvers.reliability.safety.model import describe_bridge
from spansage.solvers.reliability.safety.schema import SafetyStudy

FORCE_KEYS = {"bending": "knm", "shear": "kn"}
_MAX_SAMPLED_NODES = 2_000_000
_CHEAP_SAMPLES = 50  # of the limit state, for each that solves the grillage
_DEAD_LOAD_FACTOR = 1.1  # eq. 3.36


def solve(study: SafetyStudy, files: StudyFiles) -> Outcome:
    described = describe_bridge(study, files)
    bridge, names = described.bridge, described.bridge.model.deck.girder_names
    if (study.samples or 0) * (nodes := bridge.model.nodes[..., 0].size) > _MAX_SAMPLED_NODES:
        message = f"a deck of {nodes:,} nodes may have {_MAX_SAMPLED_NODES // nodes:,} samples"
        raise InputError(f"{message} at most", study.place("samples"))
    assessments = {mode: assess(bridge, mode) for mode in MODES}
    girders: dict[str, Any] = {
        name: {"rigidity_knm2": rigidity / 1e3, "stiffness_variation": variation}
        for name, rigidity, variation in zip(
            names, described.rigidities.tolist(), bridge.variations.tolist(), strict=True
        )
    }
    for mode, assessment in assessments.items():
        for name, result in zip(names, _results(study, bridge, mode, assessment), strict=True):
            girders[name][mode] = result
    beta, name, mode = min((girders[n][m]["beta"], n, m) for n in names for m in MODES)
    results = {
        "beta": beta,
        "beta_limit": study.beta_limit,
        "governing": {"girder": name, "mode": mode},
        "girders": girders,
        "loads": load_results(bridge),
        "with_code_impact": with_code_impact(bridge) if lacks_impact(bridge) else None,
    }
    weakest = min(c.member.concrete.mean for a in assessments.values() for c in a.checks)
    facts = {"safety_index": round(beta, 3), "concrete_strength": f"{weakest / 1e6:.1f} MPa"}
    warnings = [*report.alarms(results), *impact_warnings(results), *described.warnings]
    return Outcome(results, report.blocks(results, FORCE_KEYS), facts, warnings, described.assumed)


def _results(
    study: SafetyStudy, bridge: Bridge, mode: Mode, assessment: Assessment
) -> Iterator[dict[str, Any]]:
    margins, points, unit = assessment.margins, assessment.points, FORCE_KEYS[mode]
    resistance, live = np.array(margins.resistance()), np.array(margins.live_demand())
    dead, two_moment = np.array([margins.mean[3], margins.deviation[3]]), margins.two_moment_beta()
    design = margins.mean + margins.deviation * points.standard
    sampled = _sampling(study, bridge, assessment, unit) if study.samples else None
    for row, check in enumerate(assessment.checks):
        factor, steel, concrete, permanent, influence, truck = design[:, row].tolist()
        reserve = resistance[0, row] - _DEAD_LOAD_FACTOR * dead[0, row]
        yield {
            "beta": float(points.beta[row]),
            "failure_probability": float(ndtr(-points.beta[row])),
            "two_moment_beta": float(two_moment[row]),
            "safety_factor": float(reserve / live[0, row]) if live[0, row] > 0 else None,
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
            **({"sampling": sampled[row]} if sampled else {}),
        }


def _kilo(moments: Any) -> dict[str, float]:
    return {"mean": float(moments[0]) / 1e3, "deviation": float(moments[1]) / 1e3}


def _sampling(
    study: SafetyStudy, bridge: Bridge, assessment: Assessment, unit: str
) -> list[dict[str, Any]]:
    """Monte Carlo on the grillage checks the perturbation; importance sampling checks β."""
    rng, count, margins = np.random.default_rng(study.seed), study.samples or 0, assessment.margins
    loading = loading_of(bridge, assessment.checks)
    forces = sampled_moments(loading, bridge.variations, bridge.correlation, count, rng)
    forces[0] *= [check.sign for check in assessment.checks]
    found = []
    for row, centre in enumerate(assessment.points.standard.T):
        chance, error = margins.sampled_failure(row, centre, count * _CHEAP_SAMPLES, rng)
        perturbed = np.array([margins.deviation[3:5, row], forces[1, :, row]])
        found.append(
            {
                "failure_probability": chance,
                "standard_error": error,
                "beta": float(-ndtri(chance)) if 0 < chance < 1 else None,
                f"dead_{unit}": _kilo(forces[:, 0, row]),
                "deviation_ratio": {
                    load: float(ours / theirs) if theirs > 1e-6 * abs(mean) else None
                    for load, (ours, theirs), mean in zip(
                        ("dead", "live"), perturbed.T, forces[0, :, row], strict=True
                    )
                },
            }
        )
    return found


SOLVER = Solver(Text("Safety index", "安全性指標"), SafetyStudy, solve)
