"""The `strengthening` solver: when to add external tendons, and how much prestress per girder."""

from typing import Any

import numpy as np

from spansage.engine.errors import InputError, raise_faults
from spansage.engine.text import Text
from spansage.numerics.reliability.ageing import ASSUMPTIONS
from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.strengthening.evaluation import (
    PlanEvaluator,
    PlanTarget,
    Weights,
)
from spansage.numerics.reliability.strengthening.planning import (
    GeneticSearch,
    Plan,
    appraise,
    best_plan,
    cheapest,
    split_periods,
)
from spansage.numerics.reliability.strengthening.tendons import StrengthenedDeck, Tendon
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.references import referenced_study
from spansage.solvers.reliability.ageing.reference_girders import reference_curves
from spansage.solvers.reliability.ageing.report import range_warnings
from spansage.solvers.reliability.ageing.schema import AgeingStudy
from spansage.solvers.reliability.ageing.solver import priors_of
from spansage.solvers.reliability.safety.loads import plan_warnings
from spansage.solvers.reliability.safety.model import describe_bridge
from spansage.solvers.reliability.safety.schema import SafetyStudy
from spansage.solvers.reliability.strengthening import report
from spansage.solvers.reliability.strengthening.schema import StrengtheningStudy

_MAX_TRIALS = 4_000_000


def solve(study: StrengtheningStudy, files: StudyFiles) -> Outcome:
    """Find the best plan for each period, and choose the one with the least prestress."""
    evaluator, warnings, assumed = build_evaluator(study, files)
    untouched = appraise(evaluator, np.zeros(len(evaluator.rigidities)), evaluator.age)
    ages, late = ([], []) if untouched.meets_target else split_periods(evaluator, study.periods)
    search = _search(study, evaluator, len(ages))
    plans = [best_plan(evaluator, age, search) for age in ages]
    chosen = cheapest(plans)
    outlook = "not_needed" if untouched.meets_target else "planned" if chosen else "no_plan"
    facts: dict[str, Any] = {"strengthening_outlook": outlook}
    if chosen:
        facts["strengthening_age"] = f"{chosen.age:g} year"
        facts["strengthening_prestress"] = f"{chosen.prestress.sum() / 1e3:.0f} kN"
    results = {
        "outlook": outlook,
        "age": evaluator.age,
        "target_age": study.target_age,
        "beta_limit": evaluator.aim.limit,
        "unstrengthened": _plan_results(evaluator, untouched),
        "periods": [_plan_results(evaluator, plan) for plan in plans],
        "too_late": late,
        "plan": chosen and _plan_results(evaluator, chosen),
    }
    warnings = [*report.alarms(evaluator, outlook, study.assumption), *warnings]
    return Outcome(results, report.blocks(evaluator, results, chosen), facts, warnings, assumed)


def build_evaluator(
    study: StrengtheningStudy, files: StudyFiles
) -> tuple[PlanEvaluator, list[Text], list[Text]]:
    """Return the evaluator of plans, with the warnings and assumptions of the studies named."""
    ageing, ageing_files = referenced_study(AgeingStudy, study, "ageing", files)
    safety, safety_files = referenced_study(SafetyStudy, study, "safety", files)
    raise_faults([*ageing.faults(), *study.faults(ageing)])
    curves = reference_curves(ageing, ageing_files)
    described = describe_bridge(safety, safety_files)
    recovery = described.gross_rigidities / described.rigidities
    limit = max(ageing.beta_limit, safety.beta_limit)
    weights = Weights(**study.weights.model_dump())
    assumptions = [study.assumption] if study.assumption else ASSUMPTIONS
    evaluator = PlanEvaluator(
        deck=StrengthenedDeck(described.bridge, Tendon(**study.tendon.model_dump()), recovery),
        age=ageing.latest_age,
        priors={m: [priors_of(ageing, m, curves)[name] for name in assumptions] for m in MODES},
        rigidities=described.rigidities,
        aim=PlanTarget(study.target_age, limit, study.margin_deviation, study.margin, weights),
    )
    warnings = [
        *report.lower_tests(evaluator, ageing),
        *range_warnings(ageing, curves),
        *plan_warnings(described.bridge),
        *described.warnings,
    ]
    return evaluator, warnings, [*ageing.assumed, *safety.assumed, *described.assumed]


def _search(study: StrengtheningStudy, evaluator: PlanEvaluator, periods: int) -> GeneticSearch:
    given, girders = study.search, len(evaluator.rigidities)
    size = min(200, max(GeneticSearch.population, 12 * girders))
    population, generations = given.population or size, given.generations or size
    if population * generations * periods * girders > _MAX_TRIALS:
        message = Text(
            f"population × generations × periods × girders is over {_MAX_TRIALS:,}; "
            "search less, or try fewer periods",
            f"個体数×世代数×補強時期の数×主桁数が{_MAX_TRIALS:,}を超えています。"
            "探索（search）の規模か、補強時期（periods）を減らしてください",
        )
        raise InputError(message, study.place("search"))
    return GeneticSearch(population, generations, given.crossover, given.mutation, study.seed)


def _plan_results(evaluator: PlanEvaluator, plan: Plan) -> dict[str, Any]:
    deck, ages = evaluator.deck, np.array([plan.age, evaluator.aim.target_age])
    after, at_target = plan.betas * evaluator.fraction_left(plan.ratios[None], plan.age, ages)
    stiffening = deck.stiffening(deck.closure(plan.ratios))
    names = deck.bridge.model.deck.girder_names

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
            "margin": by_mode(plan.score.margins[g]),
        }
        for g, name in enumerate(names)
    }
    return {
        "age": plan.age,
        "meets_target": plan.meets_target,
        "utility": float(plan.score.utility),
        "utilities": plan.score.utilities.tolist(),
        "total_prestress_kn": float(plan.prestress.sum()) / 1e3,
        "balance": {
            names[g]: float(b) for g, b in zip(evaluator.edges, plan.score.balance, strict=True)
        },
        "girders": girders,
    }


SOLVER = Solver(Text("Strengthening plan", "補強計画"), StrengtheningStudy, solve)
