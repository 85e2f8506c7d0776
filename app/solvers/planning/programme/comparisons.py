"""A plan beside others: the peers' plans, other policies, other budgets and other deterioration."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme import simulation
from spansage.numerics.planning.programme.budgets import budget_curve, least_budget
from spansage.numerics.planning.programme.model import Indices
from spansage.numerics.planning.programme.problem import ProgrammeProblem
from spansage.solvers.planning.programme.case import ProgrammeCase
from spansage.solvers.planning.programme.schema import TargetEntry
from spansage.solvers.planning.programme.stock import first_severe_state

PACES = {"slower": 0.7, "faster": 1.3}
_SPREAD = (5, 95)  # percentiles


def _summary(case: ProgrammeCase, problem: ProgrammeProblem, choice: Indices) -> dict[str, Any]:
    total, severe = problem.total_cost(choice), first_severe_state(case.care)
    return {
        "total_cost": total,
        "saving": float(problem.options.do_nothing.sum()) - total,
        "spent": float(problem.spending(choice).sum()),
        "jobs": int(np.count_nonzero(choice)),
        "missed_deadlines": int(problem.missed(choice).sum()),
        "severe_at_end": float(problem.options.states_under(choice)[-1, :, severe:].sum()),
    }


def peer_results(case: ProgrammeCase, plans: Mapping[str, Indices]) -> dict[str, Any]:
    """Return each plan's outcome, and its saving if deterioration is slower or faster."""
    results = {name: _summary(case, case.problem, choice) for name, choice in plans.items()}
    for name, pace in PACES.items():
        options = replace(case.options, model=simulation.at_pace(case.options.model, pace))
        for plan, choice in plans.items():
            results[plan][f"saving_if_{name}"] = float(
                case.problem.of(options.saving, choice).sum()
            )
    return results


def curve_results(case: ProgrammeCase, choice: Indices) -> list[dict[str, Any]]:
    """Return the outcome of a plan for each multiple of the budget that the study lists."""
    if not (case.study.curve and case.budget.any()):
        return []
    return [
        {"factor": factor, "budget": float(scaled.budget.mean()), **_summary(case, scaled, plan)}
        for factor, scaled, plan in budget_curve(case.problem, choice, case.study.curve)
    ]


def policy_results(case: ProgrammeCase, plans: Mapping[str, Indices]) -> dict[str, Any] | None:
    """Return the policies over the study's horizon, each with its mean and spread."""
    if not case.study.horizon:
        return None
    options, care, budget = case.options, case.care, float(case.budget[-1])
    first_due, worn_out = min(care.deadlines, default=len(care.scale)), care.state("worn_out")
    worn_out = len(care.scale) - 1 if worn_out is None else worn_out
    policies = {
        "do_nothing": simulation.no_care(options),
        "replace_when_worn": simulation.replace_when_worn(options, worn_out),
        **{
            name: simulation.continued(
                options, plans[name], budget, first_due, worst_first=name != "plan"
            )
            for name in ("worst_first", "plan")
        },
    }
    policies["fully_funded"] = replace(policies["plan"], budget=np.inf)
    years, runs = max(case.study.horizon, options.years), simulation.runs_for(len(plans["plan"]))
    described = {}
    for name, policy in policies.items():
        found = simulation.simulate(options, policy, years, runs, case.study.seed)
        described[name] = {
            "counts": found.counts.mean(axis=0),
            "severe": _spread(found.counts[:, :, first_severe_state(care) :].sum(axis=2)),
            "spending": _spread(found.spending),
            "total_spending": _spread(found.spending.sum(axis=1)),
            "discounted_spending": _spread(found.discounted_spending),
            "discounted_loss": _spread(found.discounted_loss),
            "discounted_remainder": _spread(found.discounted_remainder),
            "life_cycle_cost": _spread(found.life_cycle_cost),
        }
    needed = described["fully_funded"]["spending"]["mean"]
    return {
        "years": years,
        "runs": runs,
        "yearly_need": float(needed[options.years :].mean()) if years > options.years else None,
        "worn_out": care.scale.names[worn_out],
        "by_policy": described,
    }


def _spread(runs: Array) -> dict[str, Any]:
    low, high = np.percentile(runs, _SPREAD, axis=0)
    return {"mean": runs.mean(axis=0), "low": low, "high": high}


def target_results(case: ProgrammeCase, target: TargetEntry, choice: Indices) -> dict[str, Any]:
    """Return the least even budget that meets a target, with the jobs that meet it.

    With no `at_most`, every bridge that is taken to be in the state or worse must be mended.
    Others go on deteriorating, so the expected number in that year is given too.
    """
    problem, options = case.problem, case.options
    state, year = (
        case.care.scale.number(target.state, target.place("state")),
        case.year(target.by, target.place("by")),
    )
    probability = options.probability_of(state, year)
    if target.at_most is None:
        due = case.deadlines_within({state: year + 1}, from_inspection=False)
        count, limit = (due.years_overdue(options) > 0).astype(float), 0.0
    else:
        count, limit = probability, target.at_most * len(choice)
    is_met = problem.of(count, choice).sum() <= limit + 1e-9
    least = least_budget(problem, count, limit, year, [choice] if is_met else [])
    results = {
        "state": case.care.scale.names[state],
        "by": year,
        "at_most": target.at_most,
        "met_by_plan": bool(is_met),
        "least_budget": least and int(np.ceil(least.budget)),
    }
    if least is None:
        return results
    ids, names = case.bridges.planned.frame["id"].to_list(), list(case.care.treatments)
    return results | {
        "too_little": least.too_little,
        "expected_count": float(problem.of(probability, least.choice).sum()),
        "plan": [
            {"id": ids[n], "year": options.year[job], "treatment": names[options.treatment[job]]}
            for n, job in enumerate(least.choice.tolist())
            if job
        ],
    }
