"""What a plan is worth: β at the target age, the balance of stiffness, and its utility."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.reliability.ageing import Forecast
from spansage.numerics.reliability.curves import BETA_LIMIT, MODES, SURVEYED_AGES, Mode
from spansage.numerics.reliability.strengthening.tendons import StrengthenedDeck
from spansage.numerics.reliability.strengthening.utility import (
    scaling_constant,
    single_utility,
    total_utility,
)
from spansage.numerics.reliability.updating import update_by_beta

_WEIGHTS_SUM = 0.9  # nine attributes of 0.1 in the paper
_MIN_DRIFT = 1e-3  # a year, for the balance to tell an age


class Weights(NamedTuple):
    """How much one attribute of each kind counts, against the others."""

    safety: float = 1.0
    prestress: float = 1.0
    balance: float = 1.0


@dataclass(frozen=True)
class PlanTarget:
    """The target: at `target_age`, (β² − limit²) / `std` must be `margin` or more (eq. 2)."""

    target_age: float
    limit: float = BETA_LIMIT
    std: float = 0.15
    margin: float = 1.0
    weights: Weights = Weights()  # noqa: RUF009


class PlanScore(NamedTuple):
    """The scores of plans. `utilities` lists edge girders' margins, then ratios, then balances."""

    margins: Array  # (plan, girder, mode)
    balance: Array  # (plan, edge girder)
    utilities: Array
    utility: Array


@dataclass(frozen=True)
class PlanEvaluator:
    """Scores plans for a deck tested at `age`. `priors` has a forecast for each assumption."""

    deck: StrengthenedDeck
    age: float
    priors: Mapping[Mode, Sequence[Forecast]]
    rigidities: Array  # now
    aim: PlanTarget

    @cached_property
    def edges(self) -> list[int]:
        """The positions of the edge girders."""
        return sorted({0, len(self.rigidities) - 1})

    @cached_property
    def betas_now(self) -> Array:
        """β today without tendons, by (girder, mode)."""
        return self.deck.betas(np.zeros(len(self.rigidities)))

    @cached_property
    def _forecasts(self) -> dict[tuple[int, int], list[Forecast]]:
        """By (girder, mode), each updated by its own β. Inner girders age as fast as edge ones."""
        return {
            (girder, m): [
                update_by_beta(prior, self.age, beta, beta).forecast
                for prior in self.priors[MODES[m]]
            ]
            for (girder, m), beta in np.ndenumerate(self.betas_now)
        }

    def balance(self, rigidities: Array) -> Array:
        """Return inner girders' mean EI over each edge girder's; of two girders, the other's."""
        inner = rigidities[..., 1:-1]
        against = inner.mean(axis=-1, keepdims=True) if inner.size else rigidities[..., ::-1]
        return against / rigidities[..., self.edges]

    @cached_property
    def _drift(self) -> Array:
        """The yearly fall of the balance's logarithm, from the design until now."""
        design = np.array([girder.beam.bending for girder in self.deck.bridge.model.deck.girders])
        return np.log(self.balance(design) / self.balance(self.rigidities)) / self.age

    def _years_regained(self, plans: Array) -> Array:
        """By (plan, girder): how long ago an edge girder had its new balance."""
        gain = np.log(self._new_balance(plans) / self.balance(self.rigidities))
        years, reach = np.zeros(plans.shape), max(0.0, self.age - SURVEYED_AGES[0])
        drifts = self._drift > _MIN_DRIFT
        years[:, self.edges] = drifts * gain / np.maximum(self._drift, _MIN_DRIFT)
        return np.clip(years, -reach, reach)

    def _new_balance(self, plans: Array) -> Array:
        return self.balance(self.rigidities * self.deck.stiffening(self.deck.closure(plans)))

    def fraction_left(self, plans: Array, when: float, age: float | Array) -> Array:
        """Return β at `age` over β just after the same plan today, on the worse assumption (§3.2).

        From `when`, a girder ages as it did at the time of its new balance.
        """
        regained = self._years_regained(plans)
        fractions = np.empty((*np.broadcast(regained[:, 0], age).shape, *self.betas_now.shape))
        for (girder, m), forecasts in self._forecasts.items():
            # A worse balance never earns a slower decline.
            shifts = (regained[:, girder], np.maximum(regained[:, girder], 0))
            losses = [
                f.decay_ratio
                * (f.decay(when) - f.decay(self.age) + f.decay(age - s) - f.decay(when - s))
                for f in forecasts
                for s in shifts
            ]
            fractions[:, girder, m] = np.exp(-np.max(losses, axis=0) / 2)
        return fractions

    def unstrengthened(self, age: float | Array) -> Array:
        """Return β without tendons, by (age, girder, mode)."""
        return self.betas_now * self.fraction_left(
            np.zeros((1, len(self.rigidities))), self.age, age
        )

    def margins(self, plans: Array, betas: Array, when: float) -> Array:
        """Return the margins of eq. 2 at the target age, for plans carried out at `when`."""
        later = betas * self.fraction_left(plans, when, self.aim.target_age)
        return (later * np.abs(later) - self.aim.limit**2) / self.aim.std

    @cached_property
    def _weights(self) -> tuple[Array, float]:
        counts = (len(MODES) * len(self.edges), len(self.rigidities), len(self.edges))
        weights = np.repeat(self.aim.weights, counts)
        weights = _WEIGHTS_SUM * weights / weights.sum()
        return weights, scaling_constant(weights)

    @cached_property
    def _margin_scale(self) -> tuple[Array, Array]:
        """A margin is best while a plan adds no more than it must, and worst at the highest β
        that the model factor allows: a surplus is waste."""
        untouched = self.margins(np.zeros((1, len(self.rigidities))), self.betas_now, self.age)
        factors = [self.deck.bridge.model_factors[mode] for mode in MODES]
        ceilings = np.array([factor.mean / factor.std for factor in factors])
        best = np.maximum(untouched, self.aim.margin)
        return best, np.maximum((ceilings**2 - self.aim.limit**2) / self.aim.std, best + 1)

    def score(self, plans: Array, betas: Array, when: float) -> PlanScore:
        """Score plans that are carried out at `when`."""
        margins = self.margins(plans, betas, when)
        balance = self._new_balance(plans) * np.exp(-self._drift * (when - self.age))
        safety = single_utility(margins, *self._margin_scale)[:, self.edges]
        utilities = np.hstack(
            [
                safety.transpose(0, 2, 1).reshape(len(plans), -1),
                single_utility(plans, 0, 1),
                single_utility(np.abs(1 - balance), 0, 1),
            ]
        )
        return PlanScore(margins, balance, utilities, total_utility(utilities, *self._weights))
