"""The multiple-choice knapsack, and its linear relaxation by column generation.

Each bridge takes one option. The rows are one budget for each year, and a few side rows such as
the number of missed deadlines. For any prices y >= 0 on the rows,

    y . limits + sum over bridges of max over options of (value - y . usage)

bounds the best value from above. That bound is plain arithmetic, so it holds whatever the
tolerances of the solver that found the prices.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.model import Indices

_BLOCKS = 48
_MAX_ITERATIONS = 80
_SIDE_TOLERANCE = 1e-9
_USED = 1e-7


@dataclass(frozen=True)
class Knapsack:
    """A problem of choosing the options of greatest value. A barred option is worth -inf."""

    value: Array  # (bridges, options)
    cost: Array
    year: Indices  # (options,)
    limits: Array  # the budgets, and then the limits of the side rows
    sides: Sequence[Array] = ()

    @property
    def years(self) -> int:
        """The number of budget rows."""
        return len(self.limits) - len(self.sides)

    @property
    def row_scale(self) -> Array:
        """Divisors that make a typical job's usage of every row about 1."""
        budgets = self.limits[: self.years]
        return np.r_[np.full(self.years, (budgets.max() or 1) / 100), np.ones(len(self.sides))]

    def usage(self, bridges: Indices, options: Indices) -> Array:
        """Return what each of these options uses of each row."""
        used = np.zeros((len(bridges), len(self.limits)))
        used[np.arange(len(bridges)), self.year[options]] = self.cost[bridges, options]
        for row, side in enumerate(self.sides, self.years):
            used[:, row] = side[bridges, options]
        return used

    def room(self, choice: Indices) -> Array:
        """Return what a choice leaves of each row."""
        return self.limits - self.usage(np.arange(len(choice)), choice).sum(axis=0)

    def worth(self, choice: Indices) -> float:
        """Return the value of a choice, or -inf if it breaks a limit."""
        room = self.room(choice)
        if (room[: self.years] < 0).any() or (room[self.years :] < -_SIDE_TOLERANCE).any():
            return -np.inf
        return float(self.value[np.arange(len(choice)), choice].sum())

    def priced(self, prices: Array) -> Array:
        """Return each option's value less the price of what it uses."""
        net = self.value - self.cost * prices[self.year]
        for price, side in zip(prices[self.years :], self.sides, strict=True):
            net -= price * side
        return net

    def among(self, bridges: Indices, choice: Indices) -> "Knapsack":
        """Return the problem of these bridges alone, with the others held at `choice`."""
        held = np.setdiff1d(np.arange(len(choice)), bridges)
        return replace(
            self,
            value=self.value[bridges],
            cost=self.cost[bridges],
            limits=self.limits - self.usage(held, choice[held]).sum(axis=0),
            sides=[side[bridges] for side in self.sides],
        )


@dataclass(frozen=True)
class Relaxation:
    """The relaxation's answer. `choice` rounds the few `split` bridges, so it may not fit."""

    bound: float
    prices: Array
    choice: Indices
    split: Indices


def relax(problem: Knapsack, starts: Sequence[Indices], tolerance: float) -> Relaxation:
    """Solve the relaxation to a relative `tolerance`. Some mix of the `starts` must fit.

    Bridges are put in blocks, and a column is one choice for a whole block (Dantzig-Wolfe). A
    basic solution splits no more blocks than there are rows, and those are solved again alone.
    """
    master = _Master(problem)
    for start in starts:
        master.add(start)
    if master.is_single:
        for option, is_open in enumerate(np.isfinite(problem.value).T):
            master.add(np.where(is_open, option, starts[0]))
    best = np.zeros(len(problem.limits))
    bound = master.price(best)
    shares = None
    for _ in range(_MAX_ITERATIONS):
        if (solved := master.solve()) is None:
            break
        value, prices, shares = solved
        # Prices halfway to the best so far swing less than the master's own.
        for trial in (prices, (prices + best) / 2):
            if (found := master.price(trial)) < bound:
                bound, best = found, trial
        if bound - value <= tolerance * abs(bound) or len(shares) == len(master.values):
            break
    if shares is None:
        return Relaxation(bound, best, starts[0], np.array([], np.intp))
    choice, split, mixed = master.rounded(shares)
    if not master.is_single and 0 < len(split) < len(choice):
        inner = relax(problem.among(split, choice), [each[split] for each in mixed], tolerance * 10)
        choice[split] = inner.choice
        split = split[inner.split]
    return Relaxation(bound, best, choice, split)


class _Master:
    """The columns found so far, each of which is one choice for one block of bridges."""

    def __init__(self, problem: Knapsack) -> None:
        self.problem, count = problem, len(problem.value)
        self.is_single = count <= 2 * _BLOCKS
        self.block = np.arange(count) if self.is_single else _blocks_by_size(problem)
        self.count = int(self.block.max()) + 1
        self.choices: list[Indices] = []
        self.owners: list[tuple[int, int]] = []  # of each column: its choice and its block
        self.values: list[float] = []
        self.usages: list[Array] = []
        self._seen: set[tuple[int, float, bytes]] = set()

    def price(self, prices: Array) -> float:
        """Add the best choice at these prices, and return the bound that they prove."""
        net = self.problem.priced(prices)
        choice = net.argmax(axis=1)
        self.add(choice)
        return float(net[np.arange(len(net)), choice].sum() + prices @ self.problem.limits)

    def add(self, choice: Indices) -> None:
        problem, bridges = self.problem, np.arange(len(choice))
        values = np.bincount(self.block, problem.value[bridges, choice], self.count)
        cell = self.block * problem.years + problem.year[choice]
        spent = np.bincount(cell, problem.cost[bridges, choice], self.count * problem.years)
        sides = [np.bincount(self.block, side[bridges, choice]) for side in problem.sides]
        for block, usage in enumerate(np.column_stack([spent.reshape(self.count, -1), *sides])):
            if (key := (block, values[block], usage.tobytes())) not in self._seen:
                self._seen.add(key)
                self.owners.append((len(self.choices), block))
                self.values.append(values[block])
                self.usages.append(usage)
        self.choices.append(choice)

    def solve(self) -> tuple[float, Array, Array] | None:
        """Return the best mix's value, the rows' prices and the columns' shares."""
        values, scale = np.array(self.values), self.problem.row_scale
        unit = np.abs(values).mean() or 1.0
        blocks, columns = np.array(self.owners)[:, 1], np.arange(len(values))
        result = linprog(
            -values / unit,
            A_ub=sparse.csr_array((np.array(self.usages) / scale).T),
            b_ub=self.problem.limits / scale + 1e-7,
            A_eq=sparse.csr_array((np.ones(len(values)), (blocks, columns))),
            b_eq=np.ones(self.count),
            method="highs-ds",
            options={"presolve": False},
        )
        if result.status != 0:
            return None
        prices = np.maximum(-result.ineqlin.marginals, 0) * unit / scale
        return -result.fun * unit, prices, result.x

    def rounded(self, shares: Array) -> tuple[Indices, Indices, list[Indices]]:
        """Return each block's main choice, the bridges that are split, and the choices mixed."""
        used = [self.owners[column] for column in np.argsort(shares) if shares[column] > _USED]
        choice, is_split = self.choices[0].copy(), np.zeros(len(self.block), bool)
        for number, block in used:
            choice[self.block == block] = self.choices[number][self.block == block]
        for number, block in used:
            is_split |= (self.block == block) & (self.choices[number] != choice)
        mixed = [self.choices[number] for number in sorted({number for number, _ in used})]
        return choice, np.flatnonzero(is_split), mixed


def _blocks_by_size(problem: Knapsack) -> Indices:
    """Group bridges of like size, so that no block has much of the money or of the bridges."""
    size = np.where(np.isfinite(problem.value), problem.cost, 0).max(axis=1)
    order = np.argsort(size, kind="stable")
    mass = np.cumsum(size[order] / (size.sum() or 1) + 1 / len(size))
    block = np.empty(len(size), np.intp)
    block[order] = np.unique(np.ceil(mass / mass[-1] * _BLOCKS), return_inverse=True)[1]
    return block
