"""The interactions between parts, with their factors given, published or to be fitted."""

from collections.abc import Iterable, Iterator

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.damage.chain import Interaction
from spansage.numerics.earthquake.damage.demands import (
    NAMES_JA,
    PART_OF,
    BridgeDirection,
    DamageModelError,
    Part,
    PartInteraction,
)
from spansage.numerics.earthquake.damage.first_passage import (
    expected_crossings,
    first_passage,
    time_grid,
)
from spansage.numerics.earthquake.damage.published import published_factors


def interactions_of(bridge: BridgeDirection) -> Iterator[tuple[PartInteraction, Interaction]]:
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
        ja = f"比較解析に、同定に用いる{NAMES_JA[PART_OF[name]]}の応答（{name}）がありません"
        raise DamageModelError(f"the second analysis has no {name} to fit to", ja, *path, "fit")
    times = time_grid([demand.envelope])
    return first_passage(expected_crossings(demand.envelope, demand.limits, times)[-1])
