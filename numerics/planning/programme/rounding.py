"""From the relaxation to whole jobs: the large split bridges are settled first, by diving."""

from dataclasses import replace

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.programme.knapsack import Knapsack, Relaxation
from spansage.numerics.planning.programme.model import Flags, Indices
from spansage.numerics.planning.programme.moves import OptionMoves, promising_moves

_CANDIDATE_MOVES = 12_000  # other bridges keep the relaxation's option
_MOVES = 1200
_RETRIES = 2
_SMALL_JOB = 0.7  # in hundredths of a year's budget
_MARGINS = (0, 0.05, 0.2, 0.8)  # likewise
_REPAIRS = 5


def round_relaxation(
    problem: Knapsack, relaxed: Relaxation, steps: int, random: np.random.Generator
) -> tuple[Indices, Array]:
    """Return a choice near the relaxation, which nearly always fits, and the last prices."""
    choice = relaxed.choice.copy()
    moves = promising_moves(problem, choice, relaxed.prices, _CANDIDATE_MOVES, random)
    bridges = np.union1d(moves // len(problem.year), relaxed.split)
    near = problem.among(bridges, choice)
    split = np.searchsorted(bridges, relaxed.split)
    base, prices = choice[bridges], relaxed.prices
    steps = min(steps, 5 + len(bridges) // 6)  # branching serves a small stock better
    for margin in _MARGINS:
        # Budgets that are a little smaller leave room for rounding.
        spare = margin * near.row_scale * (np.arange(len(prices)) < near.years)
        tighter = replace(near, limits=near.limits - np.minimum(spare, near.limits))
        base, prices = _dive(tighter, base, prices, split, steps, random)
        base = _repair(near, base, prices, random)
        if np.isfinite(near.worth(base)):
            break
    choice[bridges] = base
    return choice, prices


def _repair(
    problem: Knapsack, base: Indices, prices: Array, random: np.random.Generator
) -> Indices:
    for _ in range(_REPAIRS):
        moves = promising_moves(problem, base, prices, _MOVES, random)
        base = OptionMoves(problem, base, moves).greedy()
        if not (is_over := problem.room(base) < 0).any():
            break
        prices = _raise_prices(problem, prices, is_over)
    return base


def _raise_prices(problem: Knapsack, prices: Array, is_over: Flags) -> Array:
    """Make the rows that are overrun dearer, so that moves out of them look promising."""
    level = (prices * problem.row_scale).mean() / problem.row_scale
    return prices + is_over * (prices + level) / 4


def _dive(
    problem: Knapsack,
    base: Indices,
    prices: Array,
    split: Indices,
    steps: int,
    random: np.random.Generator,
) -> tuple[Indices, Array]:
    """Settle the largest split bridge and relax again, until only small ones are split."""
    problem, width = replace(problem, value=problem.value.copy()), len(problem.year)
    count = min(_MOVES, 200 + 2 * len(base))
    last: tuple[int, Array] | None = None
    trial, failures, kept = prices, 0, np.array([], np.intp)
    for _ in range(steps):
        of_split = (split[:, None] * width + np.arange(width)).ravel()
        kept = np.concatenate(
            [kept, of_split, promising_moves(problem, base, trial, count, random)]
        )
        moves = OptionMoves(
            problem, base, np.unique(kept[np.isfinite(problem.value.ravel()[kept])])
        )
        if not len(moves.moves) or (solved := moves.relaxed()) is None:
            break
        shares, trial, fits = solved
        if not fits:
            if (failures := failures + 1) <= _RETRIES:  # the prices now point to what is missing
                continue
            if last is None or not _take_back(problem, base, prices, *last):
                break
            split, last, trial, failures = np.append(split, last[0]), None, prices, 0
            continue
        is_split = np.minimum(shares, 1 - shares) > 1e-6
        base, prices, failures, kept = moves.made(shares), trial, 0, kept[:0]
        size = np.abs(moves.change[:, : problem.years]).max(axis=1) * is_split
        if size.max() < _SMALL_JOB:
            break
        split, bridge = np.unique(moves.bridges[is_split]), moves.bridges[size.argmax()]
        last = bridge, problem.value[bridge].copy()
        problem.value[bridge, np.arange(width) != base[bridge]] = -np.inf
    return base, prices


def _take_back(problem: Knapsack, base: Indices, prices: Array, bridge: int, values: Array) -> bool:
    """Open a settled bridge again, but for the option that did not fit."""
    values[base[bridge]] = -np.inf
    if not np.isfinite(values).any():
        return False
    problem.value[bridge] = values
    base[bridge] = problem.priced(prices)[bridge].argmax()
    return True
