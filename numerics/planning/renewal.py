"""Members that are inspected at a fixed interval, and made as new when damage is found.

Time runs in whole years. An inspection comes at the end of its year, after that year's risk.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.planning.corrosion import CorrosionModel
from spansage.numerics.planning.grades.hazard import transition_matrix


@dataclass(frozen=True)
class MemberHistory:
    """The probabilities that a member is repaired, and is past its limit, in years 1, 2, …."""

    repaired: Array  # [year]
    failed: Array  # [load case, year]


@dataclass(frozen=True)
class GradedMember:
    """A member that moves through inspection grades at constant hazards."""

    rates: tuple[float, ...]
    state: int
    repair_at: int
    limits: tuple[int, ...]  # for each load case, the first state that cannot carry it

    def faster(self, factor: float) -> "GradedMember":
        """Return the member with its deterioration `factor` times as fast."""
        return replace(self, rates=tuple(rate * factor for rate in self.rates))

    def history(self, interval: int, horizon: int, detection: float) -> MemberHistory:
        """Return the probabilities of repair and failure under one inspection interval."""
        step = transition_matrix(self.rates, 1.0)
        fractions = np.eye(len(step))[self.state]
        repaired, failed = np.zeros(horizon), np.zeros((len(self.limits), horizon))
        for year in range(horizon):
            fractions = fractions @ step
            failed[:, year] = [fractions[limit:].sum() for limit in self.limits]
            if (year + 1) % interval == 0:
                repaired[year] = detection * fractions[self.repair_at :].sum()
                fractions[self.repair_at :] *= 1 - detection
                fractions[0] += repaired[year]
        return MemberHistory(repaired, failed)


@dataclass(frozen=True)
class CorrodingMember:
    """A member that keeps one rate of corrosion until it is repaired, and then draws another."""

    corrosion: CorrosionModel
    age: float
    repair_at: float
    limits: tuple[float, ...]  # for each load case, the loss at which it cannot carry it
    speed: float = 1.0

    def faster(self, factor: float) -> "CorrodingMember":
        """Return the member with its corrosion `factor` times as fast."""
        return replace(self, speed=self.speed * factor)

    def history(self, interval: int, horizon: int, detection: float) -> MemberHistory:
        """Return the probabilities of repair and failure under one inspection interval."""
        first = self._until_repair(self.age, interval, horizon, detection)
        later = self._until_repair(0, interval, horizon, detection) if self.age else first
        repaired, failed = first.repaired.copy(), first.failed.copy()
        for year in range(interval, horizon, interval):  # the renewal equation
            repaired[year:] += repaired[year - 1] * later.repaired[:-year]
            failed[:, year:] += repaired[year - 1] * later.failed[:, :-year]
        return MemberHistory(repaired, failed)

    def _until_repair(
        self, age: float, interval: int, horizon: int, detection: float
    ) -> MemberHistory:
        """Return the history up to the first repair.

        For a given ε, faster corrosion brings both visible damage and failure sooner, so the
        probability of both is the smaller of the two.
        """
        curves = _reached(self, age, horizon)
        visible, past = curves[0], curves[1:]
        weights = self.corrosion.errors[1]
        repaired, failed = np.zeros(horizon), past.copy()
        shown_before, missed = np.zeros((len(weights), 1)), 0.0
        missed_and_past = np.zeros_like(past)
        for year in range(interval, horizon + 1, interval):
            shown, ahead = visible[:, year - 1, None], past[..., year:]
            waiting = missed + weights @ (shown - shown_before)[:, 0]
            repaired[year - 1], missed = detection * waiting, (1 - detection) * waiting
            both = np.minimum(shown, ahead)
            missed_and_past[..., year:] += both - np.minimum(shown_before, ahead)
            missed_and_past *= 1 - detection
            failed[..., year:] = ahead - both + missed_and_past[..., year:]
            shown_before = shown
        return MemberHistory(repaired, weights @ failed)


@lru_cache(maxsize=2)
def _reached(member: CorrodingMember, age: float, horizon: int) -> Array:
    """Return P(loss reached) as [the loss to repair and then each limit, value of ε, year]."""
    years = member.speed * (age + np.arange(1, horizon + 1))
    losses = (member.repair_at, *member.limits)
    return np.array([member.corrosion.reached_given_error(loss, years) for loss in losses])


Member = GradedMember | CorrodingMember
