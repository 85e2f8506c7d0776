"""The Markov chain of damage states, and the interactions between parts (eq. 2-7, 10-13).

A chain is held as the probability that each limit has been passed, a row for each time.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit
from scipy.optimize import brentq

from spansage.numerics.arrays import Array

MAX_WORSENING = 1000.0  # for a fitted factor
_FIT_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class Interaction:
    """A change to the transitions of `affects`, once P(A) of any cause passes `threshold`.

    With no causes it acts from the start. Each transition is multiplied by 1 + its factor, so a
    negative factor eases. Without `factors`, they are fitted so that the chain ends at `target`.
    """

    causes: tuple[str, ...]
    affects: str
    factors: Array | None = None
    target: Array | None = None
    threshold: float = 0.5


@dataclass(frozen=True, eq=False)
class Effect:
    """An interaction that took place. `misfit` is the gap that fitted factors leave."""

    step: int
    factors: Array
    misfit: float | None


def transitions(crossings: Array) -> Array:
    """Return the probability of moving up past each limit in each step (eq. 10-12).

    The moves of one step are made in turn, so a state passes on what has just reached it. As the
    step shrinks this is the paper's form, which exceeds 1 where two limits lie close together.
    """
    below = np.pad(crossings[1:, :-1], ((0, 0), (1, 0)), constant_values=np.inf)
    leaving, present = -np.expm1(-np.diff(crossings, axis=0)), -np.expm1(crossings[:-1] - below)
    return np.divide(leaving, present, out=np.zeros(leaving.shape), where=present > 0).clip(0, 1)


def run_chains(
    moves: Mapping[str, Array], interactions: Sequence[Interaction]
) -> tuple[dict[str, Array], dict[Interaction, Effect]]:
    """Return each chain from its `transitions`, and the interactions that took place."""
    moves = {name: values.copy() for name, values in moves.items()}
    passed = {name: _advance(values) for name, values in moves.items()}
    effects: dict[Interaction, Effect] = {}
    while due := _due([item for item in interactions if item not in effects], passed):
        # The earliest is settled first, since it can change only what comes after it.
        interaction = min(due, key=due.__getitem__)
        name, step = interaction.affects, due[interaction]
        factors, misfit = interaction.factors, None
        if factors is None:
            assert interaction.target is not None
            factors, misfit = fit_factors(moves[name], step, interaction.target)
        moves[name] = _changed(moves[name], step, factors)
        passed[name] = _advance(moves[name])
        effects[interaction] = Effect(step, factors, misfit)
    return passed, effects


def fit_factors(moves: Array, step: int, target: Array) -> tuple[Array, float]:
    """Fit factors from `step` on so that the chain ends at `target`; also return the gap (§2.3d).

    A factor acts only on its own limit and those above, so they are found one at a time.
    """
    factors = np.zeros(len(target))

    def gap(factor: float, limit: int) -> float:
        factors[limit] = factor
        return _advance(_changed(moves, step, factors))[-1, limit] - target[limit]

    for limit in range(len(target)):
        unchanged = gap(0.0, limit)
        if abs(unchanged) > _FIT_TOLERANCE:
            bound = -1.0 if unchanged > 0 else MAX_WORSENING
            reachable = gap(bound, limit) * unchanged < 0
            factors[limit] = brentq(gap, 0.0, bound, (limit,), xtol=1e-7) if reachable else bound
    return factors, float(np.abs(_advance(_changed(moves, step, factors))[-1] - target).max())


def _due(waiting: list[Interaction], passed: Mapping[str, Array]) -> dict[Interaction, int]:
    due = {}
    for item in waiting:
        if not item.causes:
            due[item] = 0
        elif (
            over := np.max([passed[name][:, -1] for name in item.causes], 0) > item.threshold
        ).any():
            due[item] = int(over.argmax())
    return due


def _changed(moves: Array, step: int, factors: Array) -> Array:
    """Eq. 4-7. As printed, eq. 6 and 7 subtract the factor times the probability of staying, which
    at a short step removes all damage; they are taken as the mirror of eq. 4 and 5 instead."""
    changed = moves.copy()
    changed[step:] *= 1 + factors
    return changed


@njit(cache=True)
def _advance(moves: Array) -> Array:
    steps, limits = moves.shape
    passed = np.zeros((steps + 1, limits))
    for step in range(steps):
        below = 1.0
        for limit in range(limits):
            now = passed[step, limit]
            below = min(now + min(moves[step, limit], 1.0) * (below - now), below)
            passed[step + 1, limit] = below
    return passed
