"""The damage states of a bridge system, and what they add up to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.damage import losses
from spansage.numerics.earthquake.damage.chain import Effect, Interaction, run_chains, transitions
from spansage.numerics.earthquake.damage.demands import (
    DIRECTIONS,
    NAMES_JA,
    PART_OF,
    BridgeDirection,
    DamageModelError,
    Direction,
    Part,
    PartInteraction,
)
from spansage.numerics.earthquake.damage.first_passage import (
    expected_crossings,
    first_passage,
    state_probabilities,
    time_grid,
)
from spansage.numerics.earthquake.damage.published import published_factors

RepairTable = Mapping[Part, Mapping[str, tuple[float, float]]]  # by state: the cost and the days
STATES = "DCBA"  # a bearing has only the last three, and C is its undamaged state
# What a whole study covers. As in the paper, a girder is unseated only along the bridge.
_EXPECTED: tuple[tuple[Direction, Part], ...] = (
    *((direction, "pier") for direction in DIRECTIONS),
    *((direction, "bearing") for direction in DIRECTIONS),
    ("longitudinal", "seat"),
)


def states_of(passed: Array) -> dict[str, float]:
    """Return the probability of each state, the severest first."""
    return dict(zip(STATES[::-1], state_probabilities(passed)[::-1].tolist(), strict=False))


@dataclass(frozen=True)
class Influence:
    """An interaction on one demand. `effect` is None if its cause never reached the threshold."""

    rule: PartInteraction
    interaction: Interaction
    effect: Effect | None


@dataclass(frozen=True, eq=False)
class DirectionDamage:
    """The damage in one direction: by demand, the probability of each limit over `times`."""

    bridge: BridgeDirection
    times: Array
    passed: dict[str, Array]
    influences: list[Influence]


@dataclass(frozen=True)
class ExpectedLoss:
    """The expected cost and closure after the earthquake."""

    repair_cost: float
    closure_days: float
    closure_cost: float

    @property
    def total(self) -> float:
        """The cost of repair and closure together."""
        return self.repair_cost + self.closure_cost


@dataclass(frozen=True, eq=False)
class DamageAssessment:
    """The damage to a bridge in each direction studied."""

    directions: list[DirectionDamage]

    @cached_property
    def parts(self) -> dict[tuple[Direction, Part], Array]:
        """The final probability of passing each limit. A pier takes its worse demand."""
        worst: dict[tuple[Direction, Part], Array] = {}
        for damage in self.directions:
            for name in damage.bridge.judged:
                key = damage.bridge.direction, PART_OF[name]
                worst[key] = np.maximum(worst.get(key, 0), damage.passed[name][-1])
        return worst

    @cached_property
    def severe(self) -> dict[tuple[Direction, Part], float]:
        """P(A) of every part but a fuse, which is meant to break."""
        fuses = [(direction, "bearing") for direction in self._on_fuses]
        return {key: float(passed[-1]) for key, passed in self.parts.items() if key not in fuses}

    @property
    def severe_probability(self) -> float:
        """The probability that any part but a fuse reaches state A."""
        return float(losses.either(self.severe.values()))

    @property
    def limit_passed(self) -> bool:
        """Whether a history itself, leaving probability aside, took a part into state A."""
        return any(
            demand.limits_passed == len(demand.limits)
            for damage in self.directions
            for name, demand in damage.bridge.demands.items()
            if name != "bearing" or damage.bridge.direction not in self._on_fuses
        )

    @property
    def unassessed(self) -> list[tuple[Direction, Part]]:
        """The parts with no result. A deck on fuses can also leave its seat sideways."""
        expected = list(_EXPECTED)
        if "transverse" in self._on_fuses:
            expected.append(("transverse", "seat"))
        return [key for key in expected if key not in self.parts]

    @property
    def _on_fuses(self) -> list[Direction]:
        bridges = (damage.bridge for damage in self.directions)
        return [bridge.direction for bridge in bridges if bridge.bearing.type == "fuse"]

    def in_either_direction(self) -> dict[Part, Array]:
        """Return each part's probability of passing each limit in at least one direction."""
        parts = dict.fromkeys(part for _, part in self.parts)
        return {
            part: losses.either(passed for key, passed in self.parts.items() if key[1] == part)
            for part in parts
        }

    def loss(self, repairs: RepairTable, closure_per_day: float) -> ExpectedLoss:
        """Return the expected loss. A part is repaired once, for its worse direction."""
        money, days = [], []
        for part, passed in self.in_either_direction().items():
            damaged = STATES[-len(passed) :]
            figures = repairs.get(part, {})
            if sorted(figures) != sorted(damaged):
                cause = f"the repair of the {part} needs figures for just {', '.join(damaged)}"
                ja = f"{NAMES_JA[part]}の復旧費には状態 {'、'.join(damaged)} の値が必要です"
                raise DamageModelError(cause, ja, "costs", "repair", part)
            states = state_probabilities(passed)
            money.append((states, np.array([0, *(figures[state][0] for state in damaged)])))
            days.append((states, np.array([0, *(figures[state][1] for state in damaged)])))
        closure = losses.expected_longest(days)
        return ExpectedLoss(losses.expected_total(money), closure, closure * closure_per_day)


def assess(bridges: list[BridgeDirection]) -> DamageAssessment:
    """Run the Markov chains of every part, in each direction."""
    return DamageAssessment([_damage(bridge) for bridge in bridges])


def _damage(bridge: BridgeDirection) -> DirectionDamage:
    if not bridge.judged:
        cause = f"{bridge.direction} has no part with both a response and limits to judge it by"
        ja = f"{NAMES_JA[bridge.direction]}には、応答と境界値の両方がそろった部位がありません"
        raise DamageModelError(cause, ja, bridge.direction)
    times = time_grid([demand.envelope for demand in bridge.demands.values()])
    moves = {
        name: transitions(expected_crossings(demand.envelope, demand.limits, times))
        for name, demand in bridge.demands.items()
    }
    pairs = list(_interactions(bridge))
    passed, effects = run_chains(moves, [interaction for _, interaction in pairs])
    influences = [Influence(rule, item, effects.get(item)) for rule, item in pairs]
    return DirectionDamage(bridge, times, passed, influences)


def _interactions(bridge: BridgeDirection) -> Iterator[tuple[PartInteraction, Interaction]]:
    """Yield an interaction between Markov chains for each demand that is affected."""
    for position, rule in enumerate(bridge.interactions):
        if bridge.includes(rule):
            continue
        path = (bridge.direction, "interactions", position)
        causes = _demand_names(bridge, rule.cause, bridge.judged, path) if rule.cause else ()
        for name in _demand_names(bridge, rule.affects, bridge.demands, path):
            factors = target = None
            if rule.paper or rule.factors is not None:
                factors = _factors(bridge, rule, name, path)
            else:
                target = _target(rule.second or bridge.with_breaking_bearing, name, path)
            yield rule, Interaction(causes, name, factors, target, rule.threshold)


def _demand_names(
    bridge: BridgeDirection, part: Part, among: Iterable[str], path: tuple[str | int, ...]
) -> tuple[str, ...]:
    if names := tuple(name for name in among if PART_OF[name] == part):
        return names
    raise DamageModelError(
        f"the {part} has no limits or no response in the {bridge.direction} direction, "
        "so it cannot take part in an interaction",
        f"{NAMES_JA[bridge.direction]}の{NAMES_JA[part]}には境界値または応答がないため、"
        "相互影響に指定できません",
        *path,
    )


def _factors(
    bridge: BridgeDirection, rule: PartInteraction, name: str, path: tuple[str | int, ...]
) -> Array:
    if rule.factors is None:
        cause = rule.measure or f"{rule.cause}_damage"
        if published := published_factors(cause, bridge.direction, name, rule.paper or ""):
            return np.array(published)
        raise DamageModelError(
            f"the paper has no factors for {cause.replace('_', ' ')} on the {rule.affects} in "
            f"the {bridge.direction} direction; use eases, worsens or fit",
            f"この要因が{NAMES_JA[bridge.direction]}の{NAMES_JA[rule.affects]}に及ぼす変更変数は"
            "論文にありません。eases、worsens、fit のいずれかを用いてください",
            *path,
            "paper",
        )
    count = len(bridge.demands[name].limits)
    if len(rule.factors) not in (1, count):
        raise DamageModelError(
            f"the {rule.affects} takes one factor, or {count} from the mildest transition up",
            f"{NAMES_JA[rule.affects]}の変更変数は1個、または軽い損傷から順に{count}個です",
            *path,
        )
    return np.resize(rule.factors, count)


def _target(second: BridgeDirection, name: str, path: tuple[str | int, ...]) -> Array:
    if not (demand := second.demands.get(name)):
        raise DamageModelError(
            f"the second analysis has no {name} to fit to",
            f"比較解析に、同定に用いる{NAMES_JA[PART_OF[name]]}の応答（{name}）がありません",
            *path,
            "fit",
        )
    times = time_grid([demand.envelope])
    return first_passage(expected_crossings(demand.envelope, demand.limits, times)[-1])
