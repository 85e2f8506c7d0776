"""The `ageing` solver: β over time from carbonation, from a study or from a case's own facts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from spansage.engine.errors import raise_faults
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.reliability.ageing import (
    ASSUMPTIONS,
    HORIZON,
    Forecast,
    carbonation_outlook,
    forecast,
)
from spansage.numerics.reliability.curves import (
    BETA_LIMIT,
    MODES,
    Mode,
    ReferenceCurves,
    modulus_from_rate,
    strength_from_rate,
)
from spansage.numerics.reliability.updating import Update, update_by_beta, update_by_decay_ratio
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.references import referenced_outcome
from spansage.solvers.reliability.ageing import report
from spansage.solvers.reliability.ageing.reference_girders import reference_curves
from spansage.solvers.reliability.ageing.schema import AgeingStudy, Verification
from spansage.solvers.reliability.words import MODE_NAMES

FAR_OUTSIDE_YEARS = 10
_MAX_CASES_CACHED = 1000
_AMPLE_BETA = 1.3 * BETA_LIMIT
_CURVE_YEARS = np.arange(0, 61, 2.0)

Forecasts = Mapping[Mode, Mapping[str, Forecast]]  # by mode, then by assumption


def solve(study: AgeingStudy, files: StudyFiles) -> Outcome:
    """Forecast β over time, and update the forecast by any test."""
    raise_faults(study.faults())
    curves = reference_curves(study, files)
    priors = {mode: priors_of(study, mode, curves) for mode in MODES}
    warnings = list(report.range_warnings(study, curves))
    results = _concrete(study, curves) | {m: _summary(study, priors[m], study.age) for m in MODES}
    facts = {
        "forecast_beta": round(min(results[mode]["beta"] for mode in MODES), 3),
        "forecast_life": _years(priors, lambda f: max(0, _limit_age(study, f) - study.age)),
        "test_due_age": _years(priors, lambda f: _due_age(study, f)),
    }
    test, safety = _verification(study, files)
    warnings += safety.warnings
    updated: dict[Mode, dict[str, Forecast]] = {}
    for mode, updates in _updates(study, test, priors):
        updated[mode] = {name: update.forecast for name, update in updates.items()}
        results[mode]["updated"] = _summary(study, updated[mode], study.latest_age)
        if any(update.shifted for update in updates.values()):
            warnings.append(report.SHIFTED.format(mode=MODE_NAMES[mode]))
    if updated:
        warnings += [report.UNTESTED.format(mode=MODE_NAMES[m]) for m in MODES if m not in updated]
        facts |= _updated_facts(study, test, curves, priors, updated)
    warnings = [*report.alarms(results), *warnings]
    blocks = report.blocks(study, results, priors, updated)
    return Outcome(results, blocks, facts, warnings, safety.assumed)


def priors_of(study: AgeingStudy, mode: Mode, curves: ReferenceCurves) -> dict[str, Forecast]:
    """Return one mode's forecast from carbonation alone, under each assumption."""
    forecasts = {name: forecast(study.age, study.rate, mode, name, curves) for name in ASSUMPTIONS}
    return {name: replace(f, cov=study.decay_variation) for name, f in forecasts.items()}


def _verification(study: AgeingStudy, files: StudyFiles) -> tuple[Verification, Outcome]:
    """Return the test, and the outcome of any safety study whose lowest βs it takes."""
    test = study.test or Verification()
    if not test.safety:
        return test, Outcome({}, [])
    from spansage.solvers.reliability.safety.schema import SafetyStudy  # it loads scipy

    outcome = referenced_outcome(SafetyStudy, test, "safety", files, samples=None)
    girders = outcome.results["girders"].values()
    lowest = {mode: (min(girder[mode]["beta"] for girder in girders),) * 2 for mode in MODES}
    return Verification.model_construct(beta=lowest), outcome


def _updates(
    study: AgeingStudy, test: Verification, priors: Forecasts
) -> Iterator[tuple[Mode, dict[str, Update]]]:
    for mode, ends in test.decay_ratio.items():
        yield mode, {name: update_by_decay_ratio(f, *ends) for name, f in priors[mode].items()}
    for mode, ends in test.beta.items():
        yield mode, {n: update_by_beta(f, study.test_age, *ends) for n, f in priors[mode].items()}


def _limit_age(study: AgeingStudy, curve: Forecast) -> float:
    return float(curve.limit_age(study.beta_limit))


def _due_age(study: AgeingStudy, curve: Forecast) -> float:
    return float(curve.test_due_age(study.beta_limit, study.test_risk))


def _concrete(study: AgeingStudy, curves: ReferenceCurves) -> dict[str, Any]:
    references = {str(mode): curves.safety[mode].reference for mode in MODES}
    return {
        "beta_limit": study.beta_limit,
        "carbonation_rate_cm_per_sqrt_year": study.rate,
        "reference_rate_cm_per_sqrt_year": float(curves.reference_rate(study.age)),
        "concrete_strength_mpa": float(strength_from_rate(study.rate)) / 1e6,
        "concrete_modulus_gpa": float(modulus_from_rate(study.rate)) / 1e9,
        "reference": {
            name: {"scale": curve.scale, "growth_per_year": curve.growth}
            for name, curve in {**references, "carbonation": curves.carbonation}.items()
        },
    }


def _summary(study: AgeingStudy, forecasts: Mapping[str, Forecast], age: float) -> dict[str, Any]:
    """Return the results of one mode at `age`. An age beyond the horizon is None."""

    def each(value: Callable[[Forecast], Any]) -> dict[str, Any]:
        return {name: value(curve) for name, curve in forecasts.items()}

    def life(curve: Forecast) -> float | None:
        end = _limit_age(study, curve)
        return max(0.0, end - age) if end < HORIZON else None

    def within_horizon(end: float) -> float | None:
        return end if end < HORIZON else None

    ages = age + _CURVE_YEARS
    return {
        "age": age,
        "beta": min(float(curve.beta(age)) for curve in forecasts.values()),
        "beta_squared_at_30": each(lambda f: float(f.beta(30) ** 2)),
        "decay_rate_per_year": each(lambda f: float(f.decay_rate(age))),
        "decay_rate_deviation": each(lambda f: abs(float(f.decay_rate(age))) * f.cov),
        "limit_age": each(lambda f: within_horizon(_limit_age(study, f))),
        "remaining_life_years": each(life),
        "test_due_age": each(lambda f: within_horizon(_due_age(study, f)) if f.cov else None),
        "curve": {"age": ages.tolist(), **each(lambda f: f.beta(ages).round(4).tolist())},
    }


def _years(forecasts: Forecasts, measure: Callable[[Forecast], float]) -> str:
    """Return the range, over the assumptions, of the mode that comes first."""
    ends = [min(measure(curves[name]) for curves in forecasts.values()) for name in ASSUMPTIONS]
    return f"{min(ends):.1f} ~ {max(ends):.1f} year"


def _updated_facts(
    study: AgeingStudy,
    test: Verification,
    curves: ReferenceCurves,
    priors: Forecasts,
    updated: Forecasts,
) -> dict[str, Any]:
    age = study.latest_age
    betas = [float(f.beta(age)) for forecasts in updated.values() for f in forecasts.values()]
    stated = [low for low, _ in test.beta.values()]
    facts: dict[str, Any] = {}
    # An ample β in one mode must not stand for a girder that may be weaker in the other.
    tested = min(betas + stated)
    others = [f.beta(age) for m in MODES if m not in updated for f in priors[m].values()]
    if tested < _AMPLE_BETA or all(tested <= other for other in others):
        facts["safety_index"] = round(tested, 3)
    # An untested mode keeps its plain forecast, which must not pass for a tested one if far out.
    untested = [curves.safety[mode].ages for mode in MODES if mode not in updated]
    if all(low - FAR_OUTSIDE_YEARS <= age <= high + FAR_OUTSIDE_YEARS for low, high in untested):
        best = {**priors, **updated}
        facts["updated_limit_age"] = _years(best, lambda f: _limit_age(study, f))
        facts["updated_life"] = _years(best, lambda f: max(0, _limit_age(study, f) - age))
    return facts


def from_facts(findings: Findings) -> dict[str, Interval]:
    """Forecast from `age` in years and `carbonation_depth` in mm, at the ends of their ranges."""
    age, depth = findings["age"], findings["carbonation_depth"]
    usable = depth.known & (age.high >= 1)  # a newer bridge has no rate to speak of
    ages, depths = ([end[usable] for end in s[: 2 - s.is_exact]] for s in (age, depth))
    corners = [_outlook(np.maximum(t, 1), d / 1000) for t, d in product(ages, depths)]
    intervals = {}
    for name in corners[0]:
        values = np.concatenate([corner[name] for corner in corners])
        low, high = np.full((2, findings.count), np.nan)
        low[usable], high[usable] = values.min(axis=0), values.max(axis=0)
        intervals[name] = Interval(low, high)
    return intervals


def _outlook(age: Array, depth_m: Array) -> dict[str, Array]:
    """Return `carbonation_outlook`. Consultations ask for the same few cases at every answer."""
    if len(age) > _MAX_CASES_CACHED:
        return carbonation_outlook(age, depth_m)
    cases = list(zip(age.tolist(), depth_m.tolist(), strict=True))
    distinct = {case: position for position, case in enumerate(sorted(set(cases)))}
    rows = [distinct[case] for case in cases]
    return {name: each[:, rows] for name, each in _cached_outlook(tuple(distinct)).items()}


@lru_cache(maxsize=64)
def _cached_outlook(cases: tuple[tuple[float, float], ...]) -> dict[str, Array]:
    return carbonation_outlook(*np.array(cases).reshape(-1, 2).T)


SOLVER = Solver(Text("Ageing forecast", "安全性の経年変化予測"), AgeingStudy, solve, from_facts)
