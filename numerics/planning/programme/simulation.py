"""Policies over decades, by Monte Carlo: every bridge has one true state in each run.

In the programme's years a policy does its planned jobs at their planned costs. Afterwards it sees
each bridge's state, and works down its list. A job that the year's money does not cover is paid
off from the next years' budgets, so that a large bridge is not barred for ever.
"""

from dataclasses import dataclass, replace

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.model import CareModel, Indices, JobOptions

_BRIDGE_RUNS = 100_000  # a large stock averages itself, and so needs fewer runs
MIN_RUNS, MAX_RUNS = 10, 200


@dataclass(frozen=True)
class CarePolicy:
    """A programme's `choice`, if any, and what is done afterwards to a bridge in each state."""

    choice: Indices | None
    treatment: Indices  # (bridges, states); -1 is none
    order: Indices  # (bridges, states); the lowest goes first
    budget: float = np.inf


@dataclass(frozen=True)
class SimulatedRuns:
    """What happened in each run. Counts are taken after each year's work."""

    counts: Array  # (runs, years, states)
    spending: Array  # (runs, years)
    discounted_spending: Array  # (runs,)
    discounted_loss: Array
    discounted_remainder: Array  # the cost of care for ever after the last year

    @property
    def life_cycle_cost(self) -> Array:
        """Each run's discounted spending, loss and remainder."""
        return self.discounted_spending + self.discounted_loss + self.discounted_remainder


def runs_for(bridges: int) -> int:
    """Return how many runs a stock of this size gets."""
    return int(np.clip(_BRIDGE_RUNS // bridges, MIN_RUNS, MAX_RUNS))


def at_pace(model: CareModel, pace: float) -> CareModel:
    """Return the model with every yearly probability of leaving a state multiplied by `pace`."""
    same = np.eye(len(model.loss))
    leaving = (model.transitions * (1 - same)).sum(axis=2, keepdims=True)
    factor = np.minimum(pace, 1 / np.maximum(leaving, 1e-12))
    return replace(model, transitions=same + factor * (model.transitions - same))


def no_care(options: JobOptions) -> CarePolicy:
    """Return the policy of doing nothing."""
    none = np.full(options.stock.states.shape, -1)
    return CarePolicy(None, none, none)


def replace_when_worn(options: JobOptions, worn_out: int) -> CarePolicy:
    """Return the policy of waiting for a state and then restoring most, whatever it costs."""
    model, states = options.model, np.arange(len(options.model.loss))
    result = (model.effects @ states).sum(axis=1).round(9)
    best = np.lexsort((-model.unit_costs[:, -1], result))[0]
    treatment = np.broadcast_to(np.where(states >= worn_out, best, -1), options.stock.states.shape)
    return CarePolicy(None, treatment, np.zeros_like(treatment))


def continued(
    options: JobOptions, choice: Indices, budget: float, first_due: int, *, worst_first: bool
) -> CarePolicy:
    """Return a programme followed by the long-run policy. States from `first_due` are mended.

    The worst states go first, or else those with deadlines and then the best benefit over cost.
    """
    model, stock, policy = options.model, options.stock, options.policy
    states = np.arange(len(model.loss))
    mends = (model.effects[:, :, first_due:].sum(axis=2) < 1e-9) & stock.suitable[:, :, None]
    forced = np.where(mends, policy.benefit, -np.inf).argmax(axis=1)
    treatment = np.where((states >= first_due) & mends.any(axis=1), forced, policy.treatment)
    benefit = np.take_along_axis(policy.benefit, treatment[:, None], axis=1)[:, 0]
    ratio = benefit / np.maximum(model.unit_costs[treatment, states], 1e-9)
    urgency = states if worst_first else np.where(states >= first_due, states, 0)
    keys = np.broadcast_arrays(stock.weight[:, None] if worst_first else ratio, urgency, ratio)[:2]
    order = np.lexsort([-key.ravel() for key in keys]).argsort()
    return CarePolicy(choice, treatment, order.reshape(treatment.shape), budget)


def simulate(
    options: JobOptions, policy: CarePolicy, years: int, runs: int, seed: int
) -> SimulatedRuns:
    """Run a policy. With one seed, every policy meets the same luck."""
    model, stock, size = options.model, options.stock, len(options.model.loss)
    luck, success = np.random.default_rng(seed).spawn(2)
    state = _draw(stock.states, luck.random((runs, len(stock.area))))
    counts, spending = np.zeros((runs, years, size)), np.zeros((runs, years))
    loss, owed = np.zeros(runs), np.zeros(runs)
    deterioration = _Deterioration(options)
    for year in range(years):
        if policy.choice is not None and year < options.years:
            run, bridge, treatment, cost = _planned(options, policy.choice, year, runs)
            spending[:, year] = cost
        else:
            run, bridge, treatment, cost = _listed(options, policy, state, policy.budget - owed)
            spending[:, year] = np.minimum(owed + cost, policy.budget)
            owed += cost - spending[:, year]
        outcomes = model.effects[treatment, state[run, bridge]]
        state[run, bridge] = _draw(outcomes, success.random(len(run)))
        counts[:, year] = [np.bincount(each, minlength=size) for each in state]
        loss += model.gamma**year * (model.loss[state] @ (stock.weight * stock.area))
        deterioration.advance(state, luck)
    remainder = options.policy.value[np.arange(len(stock.area)), state] @ stock.area + owed
    discounted = spending @ model.gamma ** np.arange(years)
    return SimulatedRuns(counts, spending, discounted, loss, model.gamma**years * remainder)


def _planned(
    options: JobOptions, choice: Indices, year: int, runs: int
) -> tuple[Indices, Indices, Indices, Array]:
    treated = np.flatnonzero((choice > 0) & (options.year[choice] == year))
    run, bridge = np.repeat(np.arange(runs), len(treated)), np.tile(treated, runs)
    cost = np.full(runs, options.cost[treated, choice[treated]].sum())
    return run, bridge, options.treatment[choice[bridge]], cost


def _listed(
    options: JobOptions, policy: CarePolicy, state: Indices, money: Array
) -> tuple[Indices, Indices, Indices, Array]:
    """Return the jobs that each run begins while it has money, and their cost in each run."""
    cell = state + np.arange(state.shape[1]) * policy.treatment.shape[1]
    run, bridge = np.nonzero((policy.treatment >= 0).ravel()[cell])
    if np.isfinite(policy.budget):
        bridge = bridge[
            np.argsort(run * policy.order.size + policy.order.ravel()[cell[run, bridge]])
        ]
    found = state[run, bridge]
    treatment = policy.treatment[bridge, found]
    cost = options.stock.area[bridge] * options.model.unit_costs[treatment, found]
    before = np.cumsum(cost) - cost
    begun = before - before[np.searchsorted(run, run)] < money[run]
    total = np.bincount(run[begun], cost[begun], len(state)).astype(float)
    return run[begun], bridge[begun], treatment[begun], total


class _Deterioration:
    """One year's moves. Few bridges move, so only those draw their new state."""

    def __init__(self, options: JobOptions) -> None:
        size = len(options.model.loss)
        moves = (options.model.transitions * (1 - np.eye(size))).reshape(-1, size)
        self._moves, self._leaves = moves, moves.sum(axis=1)
        self._first_row = options.stock.stratum * size

    def advance(self, state: Indices, luck: np.random.Generator) -> None:
        row, draw = (state + self._first_row).ravel(), luck.random(state.size)
        moving = np.flatnonzero(draw < self._leaves[row])
        state.ravel()[moving] = _draw(self._moves[row[moving]], draw[moving])


def _draw(probabilities: Array, uniform: Array) -> Indices:
    return (uniform[..., None] >= probabilities.cumsum(axis=-1)[..., :-1]).sum(axis=-1)
