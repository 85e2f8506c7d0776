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
from spansage.numerics.reliability.strengthening.evaluation import Prospects, Worth

_MAX_CORRECTIONS = 4
_SPARE_MARGIN = 0.01  # so that a small error of the interpolation needs no second search
_SAME_TOTAL = 0.01  # closer totals are within the search's own scatter
_EVEN_PLANS = 5


@dataclass(frozen=True)
class Search:
    population: int = 48
    generations: int = 48
    crossover: float = 0.9
    mutation: float = 0.3  # the chance for each girder's ratio
    seed: int = 0


@dataclass(frozen=True)
class Plan:
    """Its figures come from the whole analysis, not from the search's interpolation."""

    age: float
    ratios: Array
    prestress: Array
    betas: Array  # by (girder, mode), if it were carried out today
    worth: Worth
    meets_target: bool


def appraise(prospects: Prospects, ratios: Array, age: float) -> Plan:
    betas = prospects.deck.betas(ratios)
    worth = Worth._make(a[0] for a in prospects.worth(ratios[None], betas[None], age))
    prestress = ratios * prospects.deck.greatest_prestress
    meets = bool(worth.margins.min() >= prospects.aim.margin)
    return Plan(age, ratios, prestress, betas, worth, meets)


def is_in_time(prospects: Prospects, age: float) -> bool:
    """Whether every girder stays above its limit while it waits."""
    return age <= prospects.age or bool(prospects.unstrengthened(age).min() >= prospects.aim.limit)


def best_plan(prospects: Prospects, age: float, search: Search) -> Plan:
    """The most useful plan that meets the target or, failing that, the one nearest to it."""
    error = np.zeros_like(prospects.betas_now)
    population = np.random.default_rng(search.seed).random((search.population, len(error)))
    population[:_EVEN_PLANS] = np.linspace(0, 1, _EVEN_PLANS)[:, None]
    for generations in [search.generations] + [1 + search.generations // 4] * _MAX_CORRECTIONS:
        problem = _PlanProblem(prospects, age, error)
        ratios, population = _evolve(problem, population, generations, search)
        plan = appraise(prospects, ratios, age)
        expected = prospects.deck.quick_betas(ratios[None]) + error
        promised = prospects.margins(ratios[None], expected, age).min() >= prospects.aim.margin
        if plan.meets_target or not promised:
            break
        error = error + np.minimum(plan.betas - expected[0], 0)
    return plan


def cheapest(plans: Sequence[Plan]) -> Plan | None:
    """The feasible plan with the least total prestress; of equals, the earliest."""
    feasible = [plan for plan in plans if plan.meets_target]
    least = min((plan.prestress.sum() for plan in feasible), default=0.0)
    equals = [plan for plan in feasible if plan.prestress.sum() <= least * (1 + _SAME_TOTAL)]
    return min(equals, key=lambda plan: plan.age, default=None)


class _PlanProblem(Problem):
    """`error` corrects the interpolated β where an earlier search found it too hopeful."""

    def __init__(self, prospects: Prospects, age: float, error: Array) -> None:
        super().__init__(n_var=len(error), n_obj=1, n_ieq_constr=1, xl=0.0, xu=1.0)
        self.prospects, self.age, self.error = prospects, age, error

    def _evaluate(self, plans: Array, out: dict[str, Any], *_: Any, **__: Any) -> None:
        betas = self.prospects.deck.quick_betas(plans) + self.error
        worth = self.prospects.worth(plans, betas, self.age)
        out["F"] = -worth.utility
        out["G"] = self.prospects.aim.margin + _SPARE_MARGIN - worth.margins.min(axis=(1, 2))


def _evolve(
    problem: _PlanProblem, first: Array, generations: int, search: Search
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
