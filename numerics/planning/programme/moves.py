"""A small problem around one choice: which of a few hundred changes of option to make."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.highs import quiet_milp
from spansage.numerics.planning.programme.knapsack import Knapsack
from spansage.numerics.planning.programme.model import Indices

_MARGIN = 1e-4  # in hundredths of a year's budget
_MAX_GREEDY_STEPS = 300
_PAIRS = 80
_OVER_PRICE = 1e3


class OptionMoves:
    """Changes that may be made to a `base` choice, at most one for each bridge.

    A move is numbered bridge x options + option.
    """

    def __init__(self, problem: Knapsack, base: Indices, moves: Indices) -> None:
        bridges, options = np.divmod(moves, problem.value.shape[1])
        is_change = options != base[bridges]
        self.moves, self.options = moves[is_change], options[is_change]
        self.bridges = bridges = bridges[is_change]
        self.problem, self.base = problem, base
        self.gain = problem.value[bridges, self.options] - problem.value[bridges, base[bridges]]
        self.unit = float(np.abs(self.gain).mean()) if self.gain.any() else 1.0
        change = problem.usage(bridges, self.options) - problem.usage(bridges, base[bridges])
        self.change = change / problem.row_scale
        self.room = problem.room(base) / problem.row_scale

    def made(self, shares: Array) -> Indices:
        """Return the base with each bridge moved to the option of which it has most."""
        stays = 1 - np.bincount(self.bridges, shares, len(self.base))
        taken = np.flatnonzero(shares > stays[self.bridges])
        choice, taken = self.base.copy(), taken[np.argsort(shares[taken], kind="stable")]
        choice[self.bridges[taken]] = self.options[taken]
        return choice

    def relaxed(self) -> tuple[Array, Array, bool] | None:
        """Return the relaxation's shares and prices, and whether it fits. It may overrun a row."""
        matrix, limits = self._rows()
        rows, count = len(self.room), len(self.gain)
        result = linprog(
            np.r_[-self.gain / self.unit, np.full(rows, _OVER_PRICE)],
            sparse.hstack([matrix, -sparse.eye_array(len(limits), rows)]),
            limits,
            method="highs-ds",
            options={"presolve": False},
        )
        if result.status != 0:
            return None
        prices = np.maximum(-result.ineqlin.marginals[:rows], 0) * self.unit
        return result.x[:count], prices / self.problem.row_scale, result.x[count:].sum() < 1e-6

    def greedy(self) -> Indices:
        """Remove any overrun by the moves that lose least, then make each gain that fits."""
        room, taken = self.room.copy(), np.zeros(len(self.gain))
        free = np.arange(len(self.gain))
        for _ in range(_MAX_GREEDY_STEPS):
            if not (step := self._best_step(room, free, [()]) or self._best_pair(room, free)):
                break
            room, taken[step] = room - self.change[step].sum(axis=0), 1
            free = free[~np.isin(self.bridges[free], self.bridges[step])]
        return self.made(taken)

    def _best_pair(self, room: Array, free: Indices) -> list[int]:
        """Return two moves that lessen an overrun together, as an exchange of years does."""
        helps = free[(self.change[free][:, room < 0] < 0).any(axis=1)]
        firsts = helps[np.argsort(-self.gain[helps], kind="stable")]
        return self._best_step(room, free, [(m,) for m in firsts[:: len(firsts) // _PAIRS + 1]])

    def _best_step(self, room: Array, free: Indices, firsts: list[tuple[int, ...]]) -> list[int]:
        over, change, best, step = np.maximum(-room, 0).sum(), self.change[free], 0.0, []
        for first in map(list, firsts if len(free) else ()):
            after = np.maximum(change + (self.change[first].sum(axis=0) - room), 0).sum(axis=1)
            gain = (self.gain[free] + self.gain[first].sum()) / self.unit
            merit = (
                (over - after - 1e-12) / np.maximum(-gain, 1e-3) if over else gain * (after == 0)
            )
            if first:
                merit[self.bridges[free] == self.bridges[first[0]]] = 0
            if merit.max() > best:
                best, step = merit.max(), [*first, free[merit.argmax()]]
        return step

    def branch(self, nodes: int, slack: float, whole: bool) -> tuple[Indices, float]:
        """Return HiGHS's best choice, and its bound on the gain. It stops within `slack` of it."""
        if not len(self.gain):
            return self.base, 0.0
        unit, bound = 1.0 if whole else self.unit, np.inf
        # scipy passes only a relative gap. A large constant term makes that an absolute one.
        constant = np.ceil(np.abs(self.gain).sum() / unit) * 4 + 1
        matrix, limits = self._rows()
        matrix = sparse.hstack([matrix, sparse.csr_array((len(limits), 1))])
        for attempt in range(2):
            result = quiet_milp(
                -np.r_[self.gain / unit, constant],
                constraints=LinearConstraint(matrix, ub=limits),
                integrality=np.ones(len(self.gain) + 1),
                bounds=Bounds(np.r_[np.zeros(len(self.gain)), 1], 1),
                options={"node_limit": nodes, "mip_rel_gap": slack / unit / constant},
            )
            if result.x is None:
                break
            if attempt == 0 and result.mip_dual_bound is not None:
                bound = (-result.mip_dual_bound - constant) * unit
            if np.isfinite(self.problem.worth(choice := self.made(result.x[:-1]))):
                return choice, bound
            # HiGHS overspent within its own tolerance.
            limits[: len(self.room)] -= _MARGIN * (self.problem.room(choice) < 0)
        return self.base, bound

    def _rows(self) -> tuple[sparse.csr_array, Array]:
        owners, owner = np.unique(self.bridges, return_inverse=True)
        count = len(self.bridges)
        once = sparse.csr_array((np.ones(count), (owner, np.arange(count))), (len(owners), count))
        matrix = sparse.vstack([sparse.csr_array(self.change.T), once]).tocsr()
        return matrix, np.r_[self.room, np.ones(len(owners))]


def promising_moves(
    problem: Knapsack, base: Indices, prices: Array, count: int, random: np.random.Generator
) -> Indices:
    """Return about `count` moves that lose least at the prices: in all, by size, and by year."""
    net = problem.priced(prices)
    regret = net[np.arange(len(base)), base, None] - net
    regret[np.arange(len(base)), base] = np.inf
    moves = np.flatnonzero(np.isfinite(regret))
    if len(moves) <= count:
        return moves
    bridges, options = np.divmod(moves, net.shape[1])
    # Like bridges tie, and a mix of their sizes packs best.
    loss, noise = regret.ravel()[moves], random.random(len(moves))
    size = problem.cost.ravel()[moves] + problem.cost[np.arange(len(base)), base][bridges]
    size += 1e-9 * (size.max() or 1)
    loss = loss * (1 + noise) + noise * 1e-5 * size * np.abs(loss).sum() / size.sum()
    relative = loss / size
    picked = [_least(loss, count // 6), _least(relative, count // 6)]
    year_of = np.r_[-1, problem.year[1:]]
    for year in (year_of[options], year_of[base[bridges]]):
        share = count // 6 // (problem.years + 1) + 1
        for each in range(-1, problem.years):
            inside = np.flatnonzero(year == each)
            picked += [inside[_least(measure[inside], share)] for measure in (loss, relative)]
    return moves[np.unique(np.concatenate(picked))]


def _least(values: Array, count: int) -> Indices:
    return np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))
