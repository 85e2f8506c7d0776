"""Whole choices for the knapsack: most bridges keep the relaxation's, and HiGHS gets the rest.

Work is limited by counts of nodes and never by time, so a study gives the same plan on every run.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spansage.numerics.planning.programme.knapsack import Knapsack, Relaxation, relax
from spansage.numerics.planning.programme.model import Indices
from spansage.numerics.planning.programme.moves import OptionMoves, promising_moves
from spansage.numerics.planning.programme.rounding import round_relaxation

_EXACT_MOVES = 160  # a problem this small goes to HiGHS whole
_EXACT_NODES = 5000
_CORE_MOVES = 150
_CORE_NODES = 50
_FURTHER_DIVES = 5
_PROOF_MOVES = 2500
_PROOF_NODES = 300
_PROOF_FROM = 0.007


@dataclass(frozen=True)
class Effort:
    """How hard to search: until within `tolerance` of the bound, or for so many `rounds`."""

    tolerance: float = 1e-3
    rounds: int = 4
    dive_steps: int = 120
    proves: bool = True  # whether to branch on the whole problem when the gap stays wide
    enough: float | None = None  # stop when this value is reached, or is shown out of reach


@dataclass(frozen=True)
class BoundedChoice:
    """A choice that fits, its value, and a value that no choice can exceed."""

    choice: Indices
    value: float
    bound: float


def maximise(
    problem: Knapsack, starts: Sequence[Indices], effort: Effort, *, whole: bool = False
) -> BoundedChoice:
    """Return a choice at least as good as the best start. One of the starts must fit.

    `whole` says that all values are whole numbers, so that the bound may be rounded down.
    """
    choice = max(starts, key=problem.worth).copy()
    problem = _without_dominated(problem)
    is_open = np.isfinite(problem.value)
    choice[~is_open[np.arange(len(choice)), choice]] = 0
    free = np.flatnonzero(is_open.sum(axis=1) > 1)
    if not len(free):
        return BoundedChoice(choice, problem.worth(choice), problem.worth(choice))
    inner = problem.among(free, choice)
    if effort.enough is not None:
        held = problem.worth(choice) - inner.worth(choice[free])
        effort = replace(effort, enough=effort.enough - held)
    search = _Search(inner, choice[free], effort, whole)
    search.run()
    choice[free] = search.choice
    value = problem.worth(choice)
    return BoundedChoice(choice, value, value + max(search.bound - search.value, 0))


def _without_dominated(problem: Knapsack) -> Knapsack:
    """Bar each job that is no better in any way than no job."""
    is_useless = problem.value <= problem.value[:, :1]
    for side in problem.sides:
        is_useless &= side >= side[:, :1]
    is_useless[:, 0] = False
    return replace(problem, value=np.where(is_useless, -np.inf, problem.value))


class _Search:
    def __init__(self, problem: Knapsack, start: Indices, effort: Effort, whole: bool) -> None:
        self.problem, self.effort, self.whole = problem, effort, whole
        self.choice, self.value, self.bound = start, problem.worth(start), np.inf
        self.open = np.flatnonzero(np.isfinite(problem.value))
        self.random = np.random.default_rng(0)
        self._prove(float(problem.value.max(axis=1).sum()))

    @property
    def slack(self) -> float:
        return self.effort.tolerance * abs(self.bound)

    @property
    def is_done(self) -> bool:
        if (enough := self.effort.enough) is not None:
            return not self.value < enough <= self.bound
        return self.bound - self.value <= self.slack

    @property
    def is_far(self) -> bool:
        return self.effort.proves and self.bound - self.value > _PROOF_FROM * abs(self.bound)

    def run(self) -> None:
        if self.bound <= self.value:
            return
        if len(self.open) - len(self.choice) <= _EXACT_MOVES and self.effort.proves:
            self._branch_on_all(self.open, _EXACT_NODES, 0)
            if np.isclose(self.bound, self.value, rtol=1e-7):
                return
        relaxed = relax(self.problem, [self.choice], max(self.effort.tolerance / 10, 1e-5))
        self._prove(relaxed.bound)
        self._offer(relaxed.choice)
        if not self.is_done:
            self._round(relaxed, self.effort.rounds)
        for _ in range(_FURTHER_DIVES if len(self.open) > _PROOF_MOVES and not self.whole else 0):
            if self.is_far:  # ties are broken anew, which packs the large bridges differently
                self._round(relaxed, 1)
        if self.is_far:
            # An option that costs more than the gap, at the prices, is in no better plan.
            net = self.problem.priced(relaxed.prices)
            regret = (net.max(axis=1, keepdims=True) - net).ravel()
            hopeful = np.flatnonzero(regret <= (relaxed.bound - self.value) * (1 + 1e-9))
            if len(hopeful) - len(self.choice) <= _PROOF_MOVES:
                self._branch_on_all(hopeful, _PROOF_NODES, _PROOF_FROM / 2 * abs(self.bound))

    def _round(self, relaxed: Relaxation, rounds: int) -> None:
        base, prices = round_relaxation(self.problem, relaxed, self.effort.dive_steps, self.random)
        self._offer(base)
        for number in range(rounds):
            if self.is_done:
                return
            # If nothing near the relaxation fits, try once more and then improve what does fit.
            if number > 1 or np.isfinite(self.problem.worth(base)):
                base = self.choice
            count = _CORE_MOVES * (1 + number)
            core = promising_moves(self.problem, base, prices, count, self.random)
            base, _ = OptionMoves(self.problem, base, core).branch(
                _CORE_NODES, self.slack / 2, self.whole
            )
            self._offer(base)

    def _branch_on_all(self, moves: Indices, nodes: int, slack: float) -> None:
        found, gain = OptionMoves(self.problem, self.choice, moves).branch(nodes, slack, self.whole)
        self._prove(self.value + max(gain, 0))
        self._offer(found)

    def _offer(self, choice: Indices) -> None:
        if (value := self.problem.worth(choice)) > self.value:
            self.choice, self.value = choice, value

    def _prove(self, bound: float) -> None:
        self.bound = min(self.bound, float(np.floor(bound + 1e-4)) if self.whole else bound)
