"""How others choose: year by year, from a ranked list. Both put bridges with deadlines first."""

from collections.abc import Iterator

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.model import Indices
from spansage.numerics.planning.programme.problem import ProgrammeProblem


def worst_first(problem: ProgrammeProblem) -> Indices:
    """Treat bridges in the order of their expected state, the more important first among equals.

    Each gets the treatment that saves most, if any saves, and is passed over if that does not fit.
    """
    options, choice = problem.options, problem.committed.copy()
    for year, (jobs, saving, cost) in enumerate(_years(problem)):
        state = options.untreated[year] @ np.arange(len(options.model.loss))
        order = np.lexsort((-options.stock.weight, -state.round(9)))
        room = _meet_deadlines(problem, choice, year, jobs, order)
        best = saving.argmax(axis=1)
        for bridge in order[((choice == 0) & (saving.max(axis=1) > 0))[order]].tolist():
            if (price := cost[bridge, best[bridge]]) <= room:
                choice[bridge], room = jobs[best[bridge]], room - price
    return choice


def benefit_cost(problem: ProgrammeProblem) -> Indices:
    """Spend each year's budget on the steps of greatest incremental benefit over cost.

    A bridge's steps lead from no job to ever dearer treatments, along their efficient frontier.
    """
    choice = problem.committed.copy()
    for year, (jobs, saving, cost) in enumerate(_years(problem)):
        order = np.argsort(-(saving / np.maximum(cost, 1e-300)).max(axis=1), kind="stable")
        room = _meet_deadlines(problem, choice, year, jobs, order)
        saving[choice > 0] = -np.inf
        for bridge, treatment in _steps(saving, cost):
            more = cost[bridge, treatment] - problem.cost[bridge, choice[bridge]]
            if more <= room:
                choice[bridge], room = jobs[treatment], room - more
    return choice


def _years(problem: ProgrammeProblem) -> Iterator[tuple[Indices, Array, Array]]:
    """Yield each year's options, with their savings and costs. A due bridge must be mended."""
    options = problem.options
    is_due = problem.deadlines.binding(options.years)[:, None]
    for year in range(options.years):
        jobs = np.flatnonzero((options.year == year) & (options.treatment >= 0))
        is_open = problem.affordable[:, jobs] & (problem.deadlines.mends | ~is_due)
        yield jobs, np.where(is_open, options.saving[:, jobs], -np.inf), problem.cost[:, jobs]


def _meet_deadlines(
    problem: ProgrammeProblem, choice: Indices, year: int, jobs: Indices, order: Indices
) -> float:
    """Give due bridges their cheapest mending job, worst state first. Return the money left."""
    room, deadlines = problem.budget[year] - problem.spending(choice)[year], problem.deadlines
    cost = np.where(problem.affordable[:, jobs] & deadlines.mends, problem.cost[:, jobs], np.inf)
    due = order[(deadlines.binding(problem.options.years) & (choice == 0))[order]]
    least, treatment = cost.min(axis=1), cost.argmin(axis=1)
    for bridge in due[np.argsort(-deadlines.state[due], kind="stable")].tolist():
        if least[bridge] <= room:
            choice[bridge], room = jobs[treatment[bridge]], room - least[bridge]
    return float(room)


def _steps(saving: Array, cost: Array) -> list[list[int]]:
    """Return (bridge, treatment) for every step on the frontiers, best ratio first."""
    bridges = np.arange(len(saving))
    saved, paid, steps = np.zeros(len(saving)), np.zeros(len(saving)), []
    for _ in range(saving.shape[1]):
        gain, more = saving - saved[:, None], cost - paid[:, None]
        ratio = np.where(gain > 0, gain, 0) / np.maximum(more, 1e-9)
        best = ratio.argmax(axis=1)
        goes = ratio[bridges, best] > 0
        steps.append(np.column_stack([ratio[bridges, best], bridges, best])[goes])
        saved = np.where(goes, saving[bridges, best], saved)
        paid = np.where(goes, cost[bridges, best], paid)
    table = np.concatenate(steps)
    return table[np.argsort(-table[:, 0], kind="stable"), 1:].astype(int).tolist()
