"""Which bridges have a deadline, which jobs meet it, and what more money all of them need."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.highs import quiet_milp
from spansage.numerics.planning.programme.model import Flags, Indices, JobOptions

_EXACT_JOBS = 200
_EXACT_NODES = 2000
_MAX_REPACKINGS = 30


@dataclass(frozen=True)
class Deadlines:
    """For each bridge: the state that sets its deadline, the last year, and what mends it."""

    state: Indices  # -1 where there is no deadline
    last_year: Indices
    mends: Flags  # (bridges, treatments)
    is_urgent: Flags  # its state must be mended at once

    def binding(self, years: int) -> Flags:
        """Return which bridges must be mended within a programme of so many years."""
        return (self.state >= 0) & (self.last_year < years)

    def years_overdue(self, options: JobOptions) -> Array:
        """Return, for each bridge and option, the years of the programme that it is overdue."""
        mends = self.mends[:, options.treatment] & (options.treatment >= 0)
        mended_in = np.where(mends, options.year, options.years)
        overdue = np.maximum(mended_in - self.last_year[:, None], 0)
        return (overdue * self.binding(options.years)[:, None]).astype(float)


def worst_likely_state(states: Array, probability: float) -> Indices:
    """Return the worst state s for which "s or worse" has at least this probability."""
    or_worse = np.cumsum(states[:, ::-1], axis=1)[:, ::-1]
    return np.maximum((or_worse >= probability - 1e-9).sum(axis=1) - 1, 0)


def find_deadlines(
    best: Indices, worst: Indices, within: dict[int, int], effects: Array, elapsed: Indices
) -> Deadlines:
    """Return the deadlines of bridges that are taken to lie between two states.

    `within` gives the years allowed for some states. A worse state never has longer. A treatment
    mends a bridge if it surely takes each of its states to one that has no deadline.
    """
    if not within:
        never = np.full(len(worst), -1)
        return Deadlines(never, never, np.zeros((len(worst), len(effects)), bool), never > 0)
    first, states = min(within), np.arange(effects.shape[1])
    years = np.array(
        [min((n for s, n in within.items() if s <= state), default=0) for state in states]
    )
    setter = np.array([max((s for s in within if s <= state), default=-1) for state in states])
    fails = effects[:, :, first:].sum(axis=2) > 1e-9
    possible = (states >= np.maximum(best, first)[:, None]) & (states <= worst[:, None])
    mends = (possible.astype(int) @ fails.T == 0) & (worst >= first)[:, None]
    last_year = np.maximum(years[worst] - 1 - elapsed, 0)
    return Deadlines(setter[worst], last_year, mends, (worst >= first) & (years[worst] == 0))


def pack(cost: Array, year: Indices, budget: Array) -> Indices:
    """Give each bridge one option of finite cost, overspending little: tightest, largest first."""
    is_open = np.isfinite(cost)
    latest, freedom = np.where(is_open, year, 0).max(axis=1), is_open.sum(axis=1)
    room, choice = budget.astype(float), np.zeros(len(cost), np.intp)
    for bridge in np.lexsort((-cost.min(axis=1), latest, freedom > 1)):
        choice[bridge] = option = (room[year] - cost[bridge]).argmax()
        room[year[option]] -= cost[bridge, option]
    return choice


def extra_budget(cost: Array, year: Indices, budget: Array) -> Array:
    """Return money to add to each year so that every bridge can take an option of finite cost.

    It is the least in total for a few bridges. For many, it is enough for `pack` to succeed.
    """

    def over(choice: Indices, limits: Array) -> Array:
        spent = np.bincount(year[choice], cost[np.arange(len(cost)), choice], len(budget))
        return np.maximum(spent - limits, 0)

    if np.isfinite(cost).sum() <= _EXACT_JOBS and (best := _least_over(cost, year, budget)).size:
        return over(best, budget)
    extra = np.zeros(len(budget))
    for attempt in range(_MAX_REPACKINGS):
        if not (more := over(pack(cost, year, budget + extra), budget + extra)).any():
            break
        extra += more * (1 + attempt) + (more > 0) * 1e-6 * budget.max()
    return extra


def _least_over(cost: Array, year: Indices, budget: Array) -> Indices:
    bridges, options = np.nonzero(np.isfinite(cost))
    jobs, years = np.arange(len(bridges)), len(budget)
    scale = cost[bridges, options].max(initial=0) / 100 or 1.0
    spending = sparse.csr_array(
        (cost[bridges, options] / scale, (year[options], jobs)), (years, len(jobs))
    )
    once = sparse.csr_array((np.ones(len(jobs)), (bridges, jobs)), (len(cost), len(jobs) + years))
    is_job = np.r_[np.ones(len(jobs)), np.zeros(years)]
    result = quiet_milp(
        1 - is_job,
        constraints=[
            LinearConstraint(
                sparse.hstack([spending, -sparse.eye_array(years)]), ub=budget / scale
            ),
            LinearConstraint(once, 1, 1),
        ],
        integrality=is_job,
        bounds=Bounds(0, np.where(is_job, 1, np.inf)),
        options={"node_limit": _EXACT_NODES},
    )
    return np.array([], np.intp) if result.x is None else options[result.x[: len(jobs)] > 0.5]
