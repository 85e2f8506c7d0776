"""The best plan: deadlines first, and then the least total cost.

The aims are met in order, and none is traded for a later one: the fewest missed deadlines, for
each state from the worst; the fewest years of delay to bridges that should be mended at once;
and the greatest saving.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.deadlines import extra_budget, pack
from spansage.numerics.planning.programme.knapsack import Knapsack
from spansage.numerics.planning.programme.model import Indices
from spansage.numerics.planning.programme.problem import ProgrammeProblem
from spansage.numerics.planning.programme.search import Effort, maximise

THOROUGH = Effort()
QUICK = Effort(tolerance=1e-2, rounds=1, dive_steps=10, proves=False)


@dataclass(frozen=True)
class BestPlan:
    """A plan within every budget, and what is proved about it.

    No plan that does as well on the deadlines costs less than `lower_bound`. No plan that does
    as well for the worse states misses fewer deadlines of a state than `fewest_missed` says.
    """

    choice: Indices
    lower_bound: float
    fewest_missed: dict[int, int]


def best_plan(
    problem: ProgrammeProblem, starts: Sequence[Indices] = (), effort: Effort = THOROUGH
) -> BestPlan:
    """Return a plan that ranks no worse than any of the `starts` that fits the budget."""
    problem.check_committed()
    known = [problem.committed, *starts, *_all_on_time(problem), _cheapest_first(problem)]
    known = [choice for choice in known if problem.fits(choice)]
    aims, fewest = _Aims(problem), {}
    for state in problem.tiers:
        missed = (problem.overdue > 0) * (problem.deadlines.state == state)[:, None]
        exact = replace(effort, tolerance=0, rounds=3)
        fewest[state] = aims.minimise(missed.astype(float), known, exact)
    for state in problem.tiers:
        delay = problem.urgent_delay * (problem.deadlines.state == state)[:, None]
        aims.minimise(delay, known, replace(effort, rounds=3))
    if aims.sides:
        known.append(aims.around_deadlines(known[-1]))
    found = maximise(aims.knapsack(problem.options.saving), known, effort)
    bound = float(problem.options.do_nothing.sum()) - found.bound
    return BestPlan(found.choice, min(bound, problem.total_cost(found.choice)), fewest)


def quick_plan(problem: ProgrammeProblem, starts: Sequence[Indices] = ()) -> Indices:
    """Return a plan within every budget in a fraction of the time, and with no bound."""
    known = [problem.committed, *starts, *_all_on_time(problem), _cheapest_first(problem)]
    known = [choice for choice in known if problem.fits(choice)]
    best, aims = min(known, key=problem.rank), _Aims(problem)
    # Each due bridge may move, as long as it is no more overdue than in the best so far.
    aims.is_open &= problem.overdue <= problem.of(problem.overdue, best)[:, None]
    found = maximise(aims.knapsack(problem.options.saving), [best], QUICK)
    if found.bound - found.value <= 3 * QUICK.tolerance * abs(found.bound) or not problem.tiers:
        return found.choice
    return min(found.choice, aims.around_deadlines(best), key=problem.rank)


def shortfall(problem: ProgrammeProblem) -> Array:
    """Return what to add to each year's budget to meet every deadline that money can meet."""
    _, cost = _on_time_costs(problem)
    return extra_budget(cost, problem.options.year, problem.budget)


class _Aims:
    """The aims met so far, held as barred options or as side rows."""

    def __init__(self, problem: ProgrammeProblem) -> None:
        self.problem, self.is_open = problem, problem.affordable.copy()
        self.sides: list[Array] = []
        self.limits: list[float] = []

    def knapsack(self, value: Array) -> Knapsack:
        problem, limits = self.problem, np.r_[self.problem.budget, self.limits]
        value = np.where(self.is_open, value, -np.inf)
        return Knapsack(value, problem.cost, problem.options.year, limits, tuple(self.sides))

    def minimise(self, count: Array, known: list[Indices], effort: Effort) -> int:
        """Make a count as small as possible, and hold it there. Return its proved least value."""
        found = maximise(self.knapsack(-count), known, effort, whole=True)
        known.append(found.choice)
        self.limits = [float(self.problem.of(side, found.choice).sum()) for side in self.sides]
        least = np.where(self.is_open, count, np.inf).min(axis=1, keepdims=True)
        if -found.value == least.sum():
            self.is_open &= count == least
        else:
            self.sides.append(count)
            self.limits.append(-found.value)
        return round(-found.bound)

    def around_deadlines(self, choice: Indices) -> Indices:
        """Return a choice that keeps the due bridges' jobs, and spends the rest well."""
        problem = self.problem
        others = np.flatnonzero(~problem.deadlines.binding(problem.options.years))
        rest = self.knapsack(problem.options.saving).among(others, choice)
        budgets = Knapsack(rest.value, rest.cost, rest.year, rest.limits[: rest.years])
        choice = choice.copy()
        choice[others] = maximise(budgets, [choice[others]], QUICK).choice
        return choice


def _on_time_costs(problem: ProgrammeProblem) -> tuple[Indices, Array]:
    """Return the bridges that need a job, and the cost of each job that will do."""
    is_on_time = problem.permitted & (problem.overdue == 0)
    will_do = np.where(is_on_time.any(axis=1, keepdims=True), is_on_time, problem.permitted)
    bridges = np.flatnonzero(~will_do[:, 0])
    return bridges, np.where(will_do[bridges], problem.cost[bridges], np.inf)


def _all_on_time(problem: ProgrammeProblem) -> Iterator[Indices]:
    bridges, cost = _on_time_costs(problem)
    if len(bridges):
        choice = problem.committed.copy()
        choice[bridges] = pack(cost, problem.options.year, problem.budget)
        yield choice


def _cheapest_first(problem: ProgrammeProblem) -> Indices:
    """Mend due bridges as early as they fit: all that can be on time, then urgent ones late."""
    choice, year, deadlines = problem.committed.copy(), problem.options.year, problem.deadlines
    room = problem.budget - problem.spending(choice)
    for is_open in (problem.overdue == 0, problem.urgent_delay < problem.urgent_delay[:, :1]):
        cost = np.where(problem.affordable & is_open, problem.cost, np.inf)
        least = cost.min(axis=1)
        waiting = np.flatnonzero((choice == 0) & (problem.overdue[:, 0] > 0) & np.isfinite(least))
        for bridge in waiting[np.lexsort((least[waiting], -deadlines.state[waiting]))]:
            if len(fitting := np.flatnonzero(cost[bridge] <= room[year])):
                earliest = fitting[year[fitting] == year[fitting[0]]]
                choice[bridge] = option = earliest[cost[bridge, earliest].argmin()]
                room[year[option]] -= cost[bridge, option]
    return choice
