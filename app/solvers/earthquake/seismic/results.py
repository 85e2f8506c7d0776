"""An assessment as JSON and as facts, and what its reader must be warned of."""

from collections.abc import Iterator
from typing import Any

from spansage.engine.text import Text
from spansage.numerics.earthquake.damage.assessment import (
    STATES,
    DamageAssessment,
    DirectionDamage,
    ExpectedLoss,
    Influence,
    states_of,
)
from spansage.numerics.earthquake.damage.demands import Demand
from spansage.numerics.earthquake.ground.motion import Motion
from spansage.numerics.units import GAL
from spansage.solvers.earthquake import words
from spansage.solvers.earthquake.ground_motion.schema import LoadedMotion
from spansage.solvers.earthquake.seismic.model import DirectionInput

_MAX_MISFIT = 0.05
_LIKELY = 0.5
NOTABLE_RISK = 0.1
_DESIGN_PEAK = 300 * GAL  # assumed: about the least of the great earthquakes that Japan designs for
_SLIGHT_PEAK = 100 * GAL  # assumed: to survive less says nothing of a bridge
_UNASSESSED = Text(
    "Not assessed, and so left out of the probability of severe damage: {parts}.",
    "次の部位は評価しておらず、大被害の確率に含まれていません：{parts}。",
)
_WEAK_SHAKING = Text(
    "{direction}: a peak of {peak:.0f} gal is weak for a great earthquake. A low probability says "
    "little of stronger shaking; scale the motion with peak.",
    "{direction}：最大加速度{peak:.0f} galは大地震としては小さい値です。確率が低くても、より強い"
    "揺れへの安全性は示せません。peak で振幅を調整してください。",
)
_PEAK_LEFT_OUT = Text(
    "{part}: strong_part leaves out the peak at {time:.1f} s, so its damage is understated.",
    "{part}：strong_part に最大応答の時刻（{time:.1f} s）が含まれず、損傷を過小評価しています。",
)
_UNREAD = Text(
    "These columns of {file} are not known responses, and were not read: {columns}.",
    "{file} の次の列は応答の名称と一致しないため、読み込んでいません：{columns}。",
)
_UNDERSTATED = Text(
    "{part}: the history itself reaches state A, yet P(A) is only {severe:.2f}. Do not rely on "
    "that figure alone.",
    "{part}：時刻歴応答は状態Aに達していますが、その確率は{severe:.2f}にとどまります。"
    "この確率だけで判断しないでください。",
)
_MISFIT = Text(
    "{part}: the fitted factors leave the chain {gap:.2f} away from the second analysis, which "
    "gives P(A) = {target:.2f}.",
    "{part}：同定した変更変数では比較解析（状態Aの確率{target:.2f}）を再現できず、最大{gap:.2f}の差が残ります。",
)


def results_of(assessment: DamageAssessment, setups: list[DirectionInput]) -> dict[str, Any]:
    """Return an assessment as JSON."""
    return {
        "severe_probability": assessment.severe_probability,
        "severe_probability_of_worst_part": max(assessment.severe.values(), default=0.0),
        "not_assessed": [f"{direction} {part}" for direction, part in assessment.unassessed],
        "directions": {
            setup.direction: _direction(damage, setup)
            for damage, setup in zip(assessment.directions, setups, strict=True)
        },
    }


def loss_results(loss: ExpectedLoss) -> dict[str, float]:
    """Return an expected loss as JSON."""
    return {
        "expected_repair_cost": loss.repair_cost,
        "expected_closure_days": loss.closure_days,
        "expected_closure_cost": loss.closure_cost,
    }


def facts_of(assessment: DamageAssessment) -> dict[str, Any]:
    """Return the facts for a diagnosis. Surviving only slight shaking gives none."""
    sources = [damage.bridge.source for damage in assessment.directions]
    is_slight = any(isinstance(s, Motion) and s.peak < _SLIGHT_PEAK for s in sources)
    if is_slight and assessment.severe_probability < NOTABLE_RISK and not assessment.limit_passed:
        return {}
    return {
        "seismic_severe_probability": assessment.severe_probability,
        "seismic_limit_passed": assessment.limit_passed,
        "seismic_study_partial": bool(assessment.unassessed),
    }


def warnings_of(assessment: DamageAssessment, setups: list[DirectionInput]) -> Iterator[Text]:
    """Yield what was left out of an assessment, or may be understated."""
    if missing := [words.part_in(*key) for key in assessment.unassessed]:
        parts = Text("; ".join(t.en.lower() for t in missing), "、".join(t.ja for t in missing))
        yield _UNASSESSED.format(parts=parts)
    for damage, setup in zip(assessment.directions, setups, strict=True):
        if isinstance(setup.source, LoadedMotion):
            yield from setup.source.warnings
            if (peak := setup.source.motion.peak) < _DESIGN_PEAK * (1 - 1e-9):
                direction = words.DIRECTIONS[setup.direction]
                yield _WEAK_SHAKING.format(direction=direction, peak=peak / GAL)
        elif setup.source.unread:
            yield _UNREAD.format(file=setup.spec.histories, columns=", ".join(setup.source.unread))
        yield from _understated(damage)
        for influence in damage.influences:
            target, effect = influence.interaction.target, influence.effect
            if target is not None and effect and (effect.misfit or 0) > _MAX_MISFIT:
                part = words.part_in(setup.direction, influence.interaction.affects)
                yield _MISFIT.format(part=part, gap=effect.misfit, target=target[-1])


def _understated(damage: DirectionDamage) -> Iterator[Text]:
    window = damage.bridge.strong_part
    for name, demand in damage.bridge.demands.items():
        part, severe = words.part_in(damage.bridge.direction, name), damage.passed[name][-1, -1]
        if state_reached(demand) == "A" and severe < _LIKELY:
            yield _UNDERSTATED.format(part=part, severe=severe)
        time = abs(demand.values).argmax() * demand.time_step
        if window and not window[0] <= time <= window[1]:
            yield _PEAK_LEFT_OUT.format(part=part, time=time)


def state_reached(demand: Demand) -> str:
    """Return the damage state that the history itself reaches."""
    return STATES[demand.limits_passed - len(demand.limits) - 1]


def start_time(damage: DirectionDamage, influence: Influence) -> float | None:
    """Return when an interaction starts, in seconds, or None if it never does."""
    if influence.effect is None:
        return None
    return max(float(damage.times[influence.effect.step]), 0.0) if influence.effect.step else 0.0


def _direction(damage: DirectionDamage, setup: DirectionInput) -> dict[str, Any]:
    return {
        "motion": setup.source.summary() if isinstance(setup.source, LoadedMotion) else None,
        "parts": {
            name: {"states": states_of(damage.passed[name][-1]), **_demand(demand)}
            for name, demand in damage.bridge.demands.items()
        },
        "interactions": [_influence(damage, influence) for influence in damage.influences],
        "interactions_within_the_analysis": [
            {"when": rule.cause, "affects": rule.affects}
            for rule in damage.bridge.interactions
            if damage.bridge.includes(rule)
        ],
    }


def _demand(demand: Demand) -> dict[str, Any]:
    quantity, envelope = words.RESPONSES[demand.response], demand.envelope
    return {
        "response": demand.response,
        f"peak_{quantity.suffix}": demand.peak / quantity.size,
        f"limits_{quantity.suffix}": [limit / quantity.size for limit in demand.limits],
        "state_reached": state_reached(demand),
        "envelope": {
            "a_per_s": envelope.a,
            "b_per_s": envelope.b,
            f"c_{quantity.suffix}": envelope.c / quantity.size,
            "onset_s": envelope.onset,
            "end_s": envelope.end,
            "omega_per_s": envelope.omega,
        },
    }


def _influence(damage: DirectionDamage, influence: Influence) -> dict[str, Any]:
    effect = influence.effect
    return {
        "when": influence.rule.cause,
        "affects": influence.interaction.affects,
        "from_s": start_time(damage, influence),
        "factors": effect.factors.tolist() if effect else None,
        "misfit": effect.misfit if effect else None,
    }
