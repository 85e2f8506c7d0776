"""The `identification` solver: a deck's stiffness from its measured modes and deflections."""

from typing import Any

from spansage.engine.text import Text
from spansage.numerics.structure.identification.deck_fit import DeckFit, stiffness_loss
from spansage.numerics.structure.identification.fit import ParameterEstimate
from spansage.numerics.structure.identification.measurements import ModePair
from spansage.numerics.structure.identification.unknowns import UnknownProperty
from spansage.numerics.structure.statics import displace
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.structure.identification import report
from spansage.solvers.structure.identification.analysis import analyse
from spansage.solvers.structure.identification.schema import IdentificationStudy, ModeSpec

_UNITS = {
    "girders": ("kN*m^2", 1e3),
    "zones": ("kN*m^2", 1e3),
    "cross_beams": ("kN*m^2", 1e3),
    "slab": ("kN*m^2/m", 1e3),
    "bearing_rotation": ("kN*m/rad", 1e3),
    "bearing_vertical": ("kN/m", 1e3),
    "damping": ("%", 0.01),
    "torsion": ("%", 0.01),
    "mass": ("%", 0.01),
}


def solve(study: IdentificationStudy, files: StudyFiles) -> Outcome:
    """Identify the deck, and return its results, report and facts."""
    analysis = analyse(study, files)
    found, names = analysis.found, analysis.loaded.deck.girder_names
    results = {
        "girders": {u.name: _girder(u, e) for u, e in found.estimates if u.member == "girders"},
        "parameters": [_parameter(*pair) for pair in found.estimates],
        "correlation": found.fit.correlation.round(6),
        "misfit": found.fit.misfit,
        "steps": found.fit.steps,
        "modes": [_mode(*both) for both in zip(analysis.modes, found.fit.pairs, strict=True)],
        "load_tests": _load_tests(study, found),
        "cores": {
            name: {f"{key}_MPa": value and value / 1e6 for key, value in vars(concrete).items()}
            for name, concrete in found.concrete.items()
        },
        "screen": [
            vars(sign) | {"girder": None if sign.girder is None else names[sign.girder]}
            for sign in found.signs
        ],
    }
    blocks = report.blocks(results)
    return Outcome(results, blocks, _facts(found), analysis.warnings, analysis.assumed)


def _facts(found: DeckFit) -> dict[str, str]:
    facts = {}
    if (loss := stiffness_loss(found.estimates).fraction) is not None:
        facts["stiffness_loss"] = f"{100 * loss:.1f} %"
    if strengths := [c.strength for c in found.concrete.values() if c.strength is not None]:
        facts["concrete_strength"] = f"{min(strengths) / 1e6:.2f} MPa"
    return facts


def _girder(unknown: UnknownProperty, estimate: ParameterEstimate) -> dict[str, Any]:
    is_known = estimate.basis != "none"
    return {
        "design_rigidity_kNm2": unknown.unit / 1e3,
        "rigidity_kNm2": estimate.value * unknown.unit / 1e3,
        "standard_error_kNm2": estimate.standard_error * unknown.unit / 1e3,
        "stiffness_loss_percent": 100 * (1 - estimate.value) if is_known else None,
        "determinable": is_known,
    }


def _parameter(unknown: UnknownProperty, estimate: ParameterEstimate) -> dict[str, Any]:
    unit, size = _UNITS[unknown.member]
    scale = unknown.unit / size
    is_spring = unknown.parameter.quantity == "spring"
    return {
        "member": unknown.member,
        "name": unknown.name,
        "unit": unit,
        "design": unknown.design / size,
        "start": unknown.parameter.start * scale,
        "start_from": unknown.start,
        "value": estimate.value * scale,
        "standard_error": estimate.standard_error * scale,
        "fixity": estimate.coordinate if is_spring else None,
        "fixity_error": estimate.coordinate_error if is_spring else None,
        "determined_by": None if estimate.basis == "none" else estimate.basis,
    }


def _mode(spec: ModeSpec, pair: ModePair) -> dict[str, Any]:
    measured, gauges = pair.measured, {}
    if spec.shape:
        amplitude, phase = pair.amplitude_and_phase
        columns = {
            "measured_amplitude": (measured.shape / measured.turn).real,
            "amplitude": amplitude,
            "measured_phase_rad": measured.phase,
            "phase_rad": phase,
        }
        for row, name in enumerate(spec.shape):
            gauges[name] = {key: float(values[row]) for key, values in columns.items()}
    return {
        "order": pair.number + 1,
        "measured_frequency_hz": measured.frequency,
        "frequency_hz": pair.mode.frequency,
        "measured_damping_ratio": measured.damping,
        "damping_ratio": pair.mode.damping,
        "assurance": pair.assurance,
        "gauges": gauges,
    }


def _load_tests(study: IdentificationStudy, found: DeckFit) -> list[dict[str, Any]]:
    tests: list[dict[str, Any]] = []
    for spec, test in zip(study.load_tests, found.data.load_tests, strict=True):
        fitted = test.gauges @ displace(found.fit.model, test.load)
        gauges = {
            name: {"measured_deflection_mm": 1e3 * measured, "deflection_mm": 1e3 * float(value)}
            for (name, measured), value in zip(spec.deflections.items(), fitted, strict=True)
        }
        tests.append({"name": spec.name or str(len(tests) + 1), "gauges": gauges})
    return tests


SOLVER = Solver(Text("Identification of stiffness", "剛性の同定"), IdentificationStudy, solve)
