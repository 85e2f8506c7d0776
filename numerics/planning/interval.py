"""Life-cycle cost plus risk cost for each inspection interval, after Kaito et al. (2011)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array
from spansage.numerics.planning.renewal import Member

_MEMBERS_AT_ONCE = 32


@dataclass(frozen=True)
class InspectedBridge:
    """A bridge's members and loads. `collapse` maps `failed[member, ...]` to P(top event)."""

    members: Sequence[Member]
    repair_costs: Sequence[float]
    load_probabilities: Sequence[float]  # that each load case occurs in a year
    collapse: Callable[[Array], Array]
    detection: float  # that an inspection finds the damage of a member that is due for repair

    def faster(self, factor: float) -> "InspectedBridge":
        """Return the bridge with its deterioration `factor` times as fast."""
        return replace(self, members=[member.faster(factor) for member in self.members])


@dataclass(frozen=True)
class YearlyExpectation:
    """The expected repair cost and the probability of collapse, as [interval, year]."""

    intervals: Sequence[int]
    repair_spending: Array
    collapse_probability: Array

    def within(self, max_risk: float) -> NDArray[np.bool_]:
        """Return whether each interval keeps the risk within the limit in every year."""
        return self.collapse_probability.max(axis=1) <= max_risk


@dataclass(frozen=True)
class Prices:
    """The unit costs and the discount rate."""

    inspection: float
    rebuilding: float
    discount_rate: float
    painting: float = 0.0
    painting_interval: int = 1
    repair: float = 1.0  # a factor on the members' own repair costs


@dataclass(frozen=True)
class PresentCosts:
    """Present values, for each interval."""

    inspection: Array
    painting: Array
    repair: Array
    risk: Array

    @property
    def life_cycle(self) -> Array:
        """The cost of inspection, painting and repair."""
        return self.inspection + self.painting + self.repair

    @property
    def total(self) -> Array:
        """The life-cycle cost plus the risk cost."""
        return self.life_cycle + self.risk


def yearly_expectation(
    bridge: InspectedBridge, intervals: Sequence[int], horizon: int
) -> YearlyExpectation:
    """Return each year's repair cost and risk. Load cases are summed, which is conservative."""
    spending = np.zeros((len(intervals), horizon))
    failed = np.empty(
        (len(intervals), len(bridge.members), len(bridge.load_probabilities), horizon)
    )
    for indices, merged in _similar_members(bridge.members):
        rows = np.searchsorted(merged.limits, [bridge.members[i].limits for i in indices])
        cost = sum(bridge.repair_costs[i] for i in indices)
        for policy, interval in enumerate(intervals):
            history = merged.history(interval, horizon, bridge.detection)
            spending[policy] += cost * history.repaired
            failed[policy, indices] = history.failed[rows].clip(0, 1)
    probabilities = [np.array(bridge.load_probabilities) @ bridge.collapse(each) for each in failed]
    return YearlyExpectation(intervals, spending, np.minimum(probabilities, 1))


def _similar_members(members: Sequence[Member]) -> Iterator[tuple[list[int], Member]]:
    """Yield members that differ only in their limits, and one member with all those limits."""
    kinds = defaultdict(list)
    for index, member in enumerate(members):
        kinds[replace(member, limits=())].append(index)
    for kind, indices in kinds.items():
        for start in range(0, len(indices), _MEMBERS_AT_ONCE):
            some = indices[start : start + _MEMBERS_AT_ONCE]
            limits: Any = tuple(sorted({limit for i in some for limit in members[i].limits}))
            yield some, replace(kind, limits=limits)


def present_costs(expected: YearlyExpectation, prices: Prices) -> PresentCosts:
    """Discount the yearly costs to present values."""
    years = np.arange(1, expected.collapse_probability.shape[1] + 1)
    discount = (1 + prices.discount_rate) ** -years.astype(float)
    inspected = years % np.array(expected.intervals)[:, None] == 0
    painting = prices.painting * discount[years % prices.painting_interval == 0].sum()
    return PresentCosts(
        prices.inspection * (inspected @ discount),
        np.full(len(expected.intervals), painting),
        prices.repair * (expected.repair_spending @ discount),
        prices.rebuilding * (expected.collapse_probability @ discount),
    )


def cheapest(expected: YearlyExpectation, costs: PresentCosts, max_risk: float) -> int | None:
    """Return the index of the cheapest interval within the limit of yearly risk, if any."""
    allowed = expected.within(max_risk)
    return int(np.where(allowed, costs.total, np.inf).argmin()) if allowed.any() else None
