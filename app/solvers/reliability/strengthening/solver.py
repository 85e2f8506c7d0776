"""The `strengthening` solver: when to add external tendons, and how much prestress per girder."""

from typing import Any

import numpy as np

from spansage.engine.errors import InputError, raise_faults
from spansage.engine.text import Text
from spansage.numerics.reliability.ageing import ASSUMPTIONS
from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.strengthening.evaluation import Aim, Prospects, Weights
from spansage.numerics.reliability.strengthening.planning import (
    Plan,
    Search,
    appraise,
    best_plan,
    cheapest,
    is_in_time,
)
from spansage.numerics.reliability.strengthening.tendons import StrengthenedDeck, Tendon
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.references import named_study
from spansage.solvers.reliability.ageing.reference_girders import reference_curves
from spansage.solvers.reliability.ageing.report import range_warnings
from spansage.solvers.reliability.ageing.schema import AgeingStudy
from spansage.solvers.reliability.ageing.solver import priors_of
from spansage.solvers.reliability.safety.load_report import plan_warnings
from spansage.solvers.reliability.safety.model import describe_bridge
from spansage.solvers.reliability.safety.schema import SafetyStudy
from spansage.solvers.reliability.strengthening import report
from spansage.solvers.reliability.strengthening.schema import StrengtheningStudy

_MAX_TRIALS = 4_000_000
_USUAL_WAITS = (0, 5, 10)  # years


def solve(study: StrengtheningStudy, files: StudyFiles) -> Outcome:
    prospects, warnings, assumed = prospects_of(study, files)
    untouched = appraise(prospects, np.zeros(len(prospects.rigidities)), prospects.age)
    ages, late = ([], []) if untouched.meets_target else _periods(study, prospects)
    search = _search(study, prospects, len(ages))
    plans = [best_plan(prospects, age, search) for age in ages]
    chosen = cheapest(plans)
    outlook = "not_needed" if untouched.meets_target else "planned" if chosen else "no_plan"
    facts: dict[str, Any] = {"strengthening_outlook": outlook}
    if chosen:
        facts["strengthening_age"] = f"{chosen.age:g} year"
        facts["strengthening_prestress"] = f"{chosen.prestress.sum() / 1e3:.0f} kN"
    results = {
        "outlook": outlook,
        "age": prospects.age,
        "target_age": study.target_age,
        "beta_limit": prospects.aim.limit,
        "unstrengthened": _plan_results(prospects, untouched),
        "periods": [_plan_results(prospects, plan) for plan in plans],
        "too_late": late,
        "plan": chosen and _plan_results(prospects, chosen),
    }
    warnings = [*report.alarms(prospects, outlook, study.assumption), *warnings]
    return Outcome(results, report.blocks(prospects, results, chosen), facts, warnings, assumed)


def prospects_of(
    study: StrengtheningStudy, files: StudyFiles
) -> tuple[Prospects, list[Text], list[Text]]:
    """With the warnings and assumptions of the studies that it rests on."""
    ageing, ageing_files = named_study(AgeingStudy, study, "ageing", files)
    safety, safety_files = named_study(SafetyStudy, study, "safety", files)
    raise_faults([*ageing.faults(), *study.faults(ageing)])
    curves, described = (
        reference_curves(ageing, ageing_files),
        describe_bridge(safety, safety_files),
    )
    recovery = described.gross_rigidities / described.rigidities
    limit = max(ageing.beta_limit, safety.beta_limit)
    weights = Weights(**study.weights.model_dump())
    assumptions = [study.assumption] if study.assumption else ASSUMPTIONS
    prospects = Prospects(
        deck=StrengthenedDeck(described.bridge, Tendon(**study.tendon.model_dump()), recovery),
        age=ageing.latest_age,
        priors={m: [priors_of(ageing, m, curves)[name] for name in assumptions] for m in MODES},
        rigidities=described.rigidities,
        aim=Aim(study.target_age, limit, study.margin_deviation, study.margin, weights),
    )
    warnings = [
        *report.lower_tests(prospects, ageing),
        *range_warnings(ageing, curves),
        *plan_warnings(described.bridge),
        *described.warnings,
    ]
    return prospects, warnings, [*ageing.assumed, *safety.assumed, *described.assumed]


def _periods(study: StrengtheningStudy, prospects: Prospects) -> tuple[list[float], list[float]]:
    """Those in time and those too late. The present stands in where all are too late."""
    ages = sorted(set(study.periods)) or [prospects.age + wait for wait in _USUAL_WAITS]
    ages = [age for age in ages if age < study.target_age]
    late = [age for age in ages if not is_in_time(prospects, age)]
    return [age for age in ages if age not in late] or [prospects.age], late


def _search(study: StrengtheningStudy, prospects: Prospects, periods: int) -> Search:
    given, girders = study.search, len(prospects.rigidities)
    size = min(200, max(Search.population, 12 * girders))
    population, generations = given.population or size, given.generations or size
    if population * generations * periods * girders > _MAX_TRIALS:
        message = f"population × generations × periods × girders is over {_MAX_TRIALS:,}"
        raise InputError(f"{message}; search less, or try fewer periods", study.place("search"))
    return Search(population, generations, given.crossover, given.mutation, study.seed)


def _plan_results(prospects: Prospects, plan: Plan) -> dict[str, Any]:
    deck, ages = prospects.deck, np.array([plan.age, prospects.aim.target_age])
    after, at_target = plan.betas * prospects.share_left(plan.ratios[None], plan.age, ages)
    stiffening, names = deck.stiffening(deck.closure(plan.ratios)), report.names(prospects)

    def by_mode(values: Any) -> dict[str, float]:
        return dict(zip(MODES, values.tolist(), strict=True))

    girders = {
        name: {
            "ratio": float(plan.ratios[g]),
            "prestress_kn": float(plan.prestress[g]) / 1e3,
            "greatest_prestress_kn": float(deck.greatest_prestress[g]) / 1e3,
            "stiffening": float(stiffening[g]),
            "beta_after": by_mode(after[g]),
            "beta_at_target": by_mode(at_target[g]),
            "margin": by_mode(plan.worth.margins[g]),
        }
        for g, name in enumerate(names)
    }
    return {
        "age": plan.age,
        "meets_target": plan.meets_target,
        "utility": float(plan.worth.utility),
        "utilities": plan.worth.utilities.tolist(),
        "total_prestress_kn": float(plan.prestress.sum()) / 1e3,
        "balance": {
            names[g]: float(b) for g, b in zip(prospects.edges, plan.worth.balance, strict=True)
        },
        "girders": girders,
    }


SOLVER = Solver(Text("Strengthening plan", "補強計画"), StrengtheningStudy, solve)
