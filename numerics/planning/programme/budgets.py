"""What other budgets would buy, and the least yearly budget that meets a target."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.deadlines import pack
from spansage.numerics.planning.programme.knapsack import Knapsack
from spansage.numerics.planning.programme.model import Indices
from spansage.numerics.planning.programme.planner import quick_plan
from spansage.numerics.planning.programme.problem import ProgrammeProblem
from spansage.numerics.planning.programme.search import Effort, maximise

_PRECISION = 2e-3
_MAX_HALVINGS = 30


@dataclass(frozen=True)
class LeastBudget:
    """A yearly budget with a `choice` that meets a target. Less than `too_little` cannot."""

    budget: float
    too_little: float
    choice: Indices


def budget_curve(
    problem: ProgrammeProblem, choice: Indices, factors: Sequence[float]
) -> Iterator[tuple[float, ProgrammeProblem, Indices]]:
    """Yield a plan for each multiple of the budget, rising. `choice` is the plan for 1.

    Each ranks no worse than the one before. A budget below the committed work is left out.
    """
    smaller: list[Indices] = []
    for factor in sorted({*factors, 1.0}):
        scaled = problem if factor == 1 else replace(problem, budget=problem.budget * factor)
        if scaled.fits(scaled.committed):
            smaller = [choice if factor == 1 else quick_plan(scaled, smaller)]
            yield factor, scaled, smaller[0]


def least_budget(
    problem: ProgrammeProblem,
    count: Array,
    limit: float,
    last_year: int,
    starts: Sequence[Indices] = (),
) -> LeastBudget | None:
    """Return the least even budget for which the chosen options' `count` sums to at most `limit`.

    It is found by halving, from the best of the `starts`, which meet the limit.
    Return None if no budget is enough.
    """
    year, years = problem.options.year, len(problem.budget)
    is_open = problem.permitted & ((year <= last_year) | ~problem.permitted[:, :1])
    value = np.where(is_open, -count, -np.inf)
    if (most := value.max(axis=1, keepdims=True)).sum() < -limit - 1e-9:
        return None
    # With no limit on money, each bridge takes one of its best options.
    cost = np.where(value >= most - 1e-12, problem.cost, np.inf)
    needy, best = np.flatnonzero(np.isinf(cost[:, 0])), np.zeros(len(cost), np.intp)
    best[needy] = pack(cost[needy], year, np.zeros(years))
    if most.sum() <= -limit + 1e-9:
        value = np.where(np.isfinite(cost), 0.0, np.where(is_open, -1.0, -np.inf))
        limit = 0
    best = min([best, *starts], key=lambda choice: problem.spending(choice).max())
    low = too_little = float(problem.spending(problem.committed).max())
    high = float(problem.spending(best).max())
    for _ in range(_MAX_HALVINGS):
        if high - low <= _PRECISION * high:
            break
        trial = (low + high) / 2
        fitting = np.where(problem.cost <= trial, value, -np.inf)
        knapsack = Knapsack(fitting, problem.cost, year, np.full(years, trial))
        effort = Effort(tolerance=0, rounds=1, dive_steps=10, proves=False, enough=-limit - 1e-9)
        found = maximise(knapsack, [problem.committed], effort)
        if found.value >= -limit - 1e-9:
            best, high = found.choice, float(problem.spending(found.choice).max())
        else:
            low, too_little = trial, trial if found.bound < -limit - 1e-6 else too_little
    return LeastBudget(high, min(too_little, high), best)
