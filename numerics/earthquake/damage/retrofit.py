"""The comparison of retrofits: their fragility curves, and the safest and best of them."""

import math
from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.damage.assessment import DamageAssessment, ExpectedLoss, assess
from spansage.numerics.earthquake.damage.demands import BridgeDirection
from spansage.numerics.earthquake.ground.motion import Motion

FUSE_OVER_ALLOWABLE = 1 / math.sqrt(3)  # the default breaking force; Kaneyoshi et al., §4.2


@dataclass(frozen=True, eq=False)
class RetrofitOption:
    """The bridge with one retrofit, or with none. Lists of options start with the latter."""

    name: str
    assessment: DamageAssessment
    works_cost: float
    loss: ExpectedLoss | None
    event_probability: float
    fragility: dict[str, Array]

    @property
    def total_cost(self) -> float | None:
        """The cost of the works plus the expected loss, or None where there are no costs."""
        return self.works_cost + self.event_probability * self.loss.total if self.loss else None


def safest(options: list[RetrofitOption]) -> RetrofitOption:
    """Return the option with the least risk; of equals, that with fewest parts in state A."""

    def risk(option: RetrofitOption) -> tuple[float, float]:
        assessment = option.assessment
        return round(assessment.severe_probability, 3), round(sum(assessment.severe.values()), 3)

    return min(comparable(options), key=risk)


def best(options: list[RetrofitOption], limit: float) -> RetrofitOption:
    """Return the cheapest acceptable option; the safest if none is, or if there are no costs."""
    priced = [option for option in acceptable(options, limit) if option.total_cost is not None]
    return min(priced, key=lambda option: option.total_cost or 0) if priced else safest(options)


def acceptable(options: list[RetrofitOption], limit: float) -> list[RetrofitOption]:
    """Return the comparable options whose probability of severe damage is within `limit`."""
    return [item for item in comparable(options) if item.assessment.severe_probability <= limit]


def comparable(options: list[RetrofitOption]) -> list[RetrofitOption]:
    """Return the options that leave no more parts unassessed than the bridge as it is does."""
    left_out = set(options[0].assessment.unassessed)
    return [option for option in options if set(option.assessment.unassessed) <= left_out]


def fragility_curves(trials: list[list[BridgeDirection]], peaks: list[float]) -> dict[str, Array]:
    """Return the trials' mean P(A) at each peak: of each part, and of "any" but a fuse."""
    curves: dict[str, Array] = {}
    for position, peak in enumerate(peaks):
        for trial in trials:
            stronger = max(item.source.peak for item in trial if isinstance(item.source, Motion))
            assessment = assess([bridge.scaled(peak / stronger) for bridge in trial])
            parts = [(part, p[-1]) for part, p in assessment.in_either_direction().items()]
            for name, severe in [("any", assessment.severe_probability), *parts]:
                curves.setdefault(name, np.zeros(len(peaks)))[position] += severe / len(trials)
    return curves
