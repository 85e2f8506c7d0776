"""Stage 1 finds the best plan for each period; stage 2 takes the period with least prestress."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.optimize import minimize

from spansage.numerics.arrays import Array
from spansage.numerics.reliability.strengthening.evaluation import PlanEvaluator, PlanScore

_MAX_CORRECTIONS = 4
_SPARE_MARGIN = 0.01  # so that a small error of the interpolation needs no second search
_SAME_TOTAL = 0.01  # closer totals are within the search's own scatter
_EVEN_PLANS = 5
_USUAL_WAITS = (0, 5, 10)  # years


@dataclass(frozen=True)
class GeneticSearch:
    """The settings of the genetic algorithm."""

    population: int = 48
    generations: int = 48
    crossover: float = 0.9
    mutation: float = 0.3  # the probability for each girder's ratio
    seed: int = 0


@dataclass(frozen=True)
class Plan:
    """A strengthening plan, with figures from the whole analysis and not from interpolation."""

    age: float
    ratios: Array
    prestress: Array
    betas: Array  # by (girder, mode), if it were carried out today
    score: PlanScore
    meets_target: bool


def appraise(evaluator: PlanEvaluator, ratios: Array, age: float) -> Plan:
    """Evaluate one plan by the whole analysis."""
    betas = evaluator.deck.betas(ratios)
    score = PlanScore._make(a[0] for a in evaluator.score(ratios[None], betas[None], age))
    prestress = ratios * evaluator.deck.greatest_prestress
    meets = bool(score.margins.min() >= evaluator.aim.margin)
    return Plan(age, ratios, prestress, betas, score, meets)


def _is_in_time(evaluator: PlanEvaluator, age: float) -> bool:
    """Whether every girder stays above its limit while it waits."""
    return age <= evaluator.age or bool(evaluator.unstrengthened(age).min() >= evaluator.aim.limit)


def split_periods(
    evaluator: PlanEvaluator, periods: Sequence[float]
) -> tuple[list[float], list[float]]:
    """Return the periods in time, and those too late. If all are too late, the present is used."""
    ages = sorted(set(periods)) or [evaluator.age + wait for wait in _USUAL_WAITS]
    ages = [age for age in ages if age < evaluator.aim.target_age]
    late = [age for age in ages if not _is_in_time(evaluator, age)]
    return [age for age in ages if age not in late] or [evaluator.age], late


def best_plan(evaluator: PlanEvaluator, age: float, search: GeneticSearch) -> Plan:
    """Return the plan of highest utility that meets the target, or else the nearest to it."""
    error = np.zeros_like(evaluator.betas_now)
    population = np.random.default_rng(search.seed).random((search.population, len(error)))
    population[:_EVEN_PLANS] = np.linspace(0, 1, _EVEN_PLANS)[:, None]
    for generations in [search.generations] + [1 + search.generations // 4] * _MAX_CORRECTIONS:
        problem = _PlanProblem(evaluator, age, error)
        ratios, population = _evolve(problem, population, generations, search)
        plan = appraise(evaluator, ratios, age)
        expected = evaluator.deck.quick_betas(ratios[None]) + error
        promised = evaluator.margins(ratios[None], expected, age).min() >= evaluator.aim.margin
        if plan.meets_target or not promised:
            break
        error = error + np.minimum(plan.betas - expected[0], 0)
    return plan


def cheapest(plans: Sequence[Plan]) -> Plan | None:
    """Return the feasible plan with the least total prestress; of equals, the earliest."""
    feasible = [plan for plan in plans if plan.meets_target]
    least = min((plan.prestress.sum() for plan in feasible), default=0.0)
    equals = [plan for plan in feasible if plan.prestress.sum() <= least * (1 + _SAME_TOTAL)]
    return min(equals, key=lambda plan: plan.age, default=None)


class _PlanProblem(Problem):
    """`error` corrects the interpolated β where an earlier search found it too hopeful."""

    def __init__(self, evaluator: PlanEvaluator, age: float, error: Array) -> None:
        super().__init__(n_var=len(error), n_obj=1, n_ieq_constr=1, xl=0.0, xu=1.0)
        self.evaluator, self.age, self.error = evaluator, age, error

    def _evaluate(self, plans: Array, out: dict[str, Any], *_: Any, **__: Any) -> None:
        betas = self.evaluator.deck.quick_betas(plans) + self.error
        score = self.evaluator.score(plans, betas, self.age)
        out["F"] = -score.utility
        out["G"] = self.evaluator.aim.margin + _SPARE_MARGIN - score.margins.min(axis=(1, 2))


def _evolve(
    problem: _PlanProblem, first: Array, generations: int, search: GeneticSearch
) -> tuple[Array, Array]:
    """The best plan, and the last generation."""
    algorithm = GA(
        pop_size=search.population,
        sampling=first,
        crossover=SBX(prob=search.crossover, eta=5),
        mutation=PM(prob=1.0, prob_var=search.mutation),
        eliminate_duplicates=False,
    )
    ending = ("n_gen", generations)
    found = minimize(problem, algorithm, ending, seed=search.seed, return_least_infeasible=True)
    return np.ravel(found.X), found.pop.get("X")
