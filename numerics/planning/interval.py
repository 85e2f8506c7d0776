"""Life-cycle cost plus risk cost for each inspection interval, after Kaito et al. (2011)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array
from spansage.numerics.planning.renewal import Member

_TWINS_AT_ONCE = 32


@dataclass(frozen=True)
class Bridge:
    """`collapse` turns `failed[member, ...]` into the chance of the top event."""

    members: Sequence[Member]
    repair_costs: Sequence[float]
    load_chances: Sequence[float]  # that each load case occurs in a year
    collapse: Callable[[Array], Array]
    detection: float  # that an inspection finds the damage of a member that is due for repair

    def faster(self, factor: float) -> "Bridge":
        return replace(self, members=[member.faster(factor) for member in self.members])


@dataclass(frozen=True)
class Prospects:
    """What is expected in each year under each interval, as [interval, year]."""

    intervals: Sequence[int]
    repair_spending: Array
    collapse_chance: Array

    def within(self, most_risk: float) -> NDArray[np.bool_]:
        """Whether each interval keeps the chance of collapse within the limit in every year."""
        return self.collapse_chance.max(axis=1) <= most_risk


@dataclass(frozen=True)
class Prices:
    inspection: float
    rebuilding: float
    discount_rate: float
    painting: float = 0.0
    painting_interval: int = 1
    repair: float = 1.0  # a factor on the members' own repair costs


@dataclass(frozen=True)
class Costs:
    """Present values, for each interval."""

    inspection: Array
    painting: Array
    repair: Array
    risk: Array

    @property
    def life_cycle(self) -> Array:
        return self.inspection + self.painting + self.repair

    @property
    def total(self) -> Array:
        return self.life_cycle + self.risk


def prospects(bridge: Bridge, intervals: Sequence[int], horizon: int) -> Prospects:
    """The chance of collapse in a year adds up the load cases, which errs on the safe side."""
    spending = np.zeros((len(intervals), horizon))
    failed = np.empty((len(intervals), len(bridge.members), len(bridge.load_chances), horizon))
    for indices, twin in _twins(bridge.members):
        rows = np.searchsorted(twin.limits, [bridge.members[i].limits for i in indices])
        cost = sum(bridge.repair_costs[i] for i in indices)
        for policy, interval in enumerate(intervals):
            history = twin.history(interval, horizon, bridge.detection)
            spending[policy] += cost * history.repaired
            failed[policy, indices] = history.failed[rows].clip(0, 1)
    chances = [np.array(bridge.load_chances) @ bridge.collapse(each) for each in failed]
    return Prospects(intervals, spending, np.minimum(chances, 1))


def _twins(members: Sequence[Member]) -> Iterator[tuple[list[int], Member]]:
    """Members that differ only in their limits, and one member that has all those limits."""
    kinds = defaultdict(list)
    for index, member in enumerate(members):
        kinds[replace(member, limits=())].append(index)
    for kind, indices in kinds.items():
        for start in range(0, len(indices), _TWINS_AT_ONCE):
            some = indices[start : start + _TWINS_AT_ONCE]
            limits: Any = tuple(sorted({limit for i in some for limit in members[i].limits}))
            yield some, replace(kind, limits=limits)


def present_costs(expected: Prospects, prices: Prices) -> Costs:
    years = np.arange(1, expected.collapse_chance.shape[1] + 1)
    worth = (1 + prices.discount_rate) ** -years.astype(float)
    inspected = years % np.array(expected.intervals)[:, None] == 0
    painting = prices.painting * worth[years % prices.painting_interval == 0].sum()
    return Costs(
        prices.inspection * (inspected @ worth),
        np.full(len(expected.intervals), painting),
        prices.repair * (expected.repair_spending @ worth),
        prices.rebuilding * (expected.collapse_chance @ worth),
    )


def cheapest(expected: Prospects, costs: Costs, most_risk: float) -> int | None:
    """The index of the cheapest interval whose yearly chance of collapse stays within the limit."""
    allowed = expected.within(most_risk)
    return int(np.where(allowed, costs.total, np.inf).argmin()) if allowed.any() else None
