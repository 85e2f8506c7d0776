"""The `inspection_interval` solver: the interval with the least life-cycle cost plus risk cost."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.models import Model, TextField
from spansage.engine.text import Text
from spansage.numerics.planning.interval import (
    InspectedBridge,
    Prices,
    YearlyExpectation,
    cheapest,
    present_costs,
    yearly_expectation,
)
from spansage.solvers.contract import Outcome, Solver, Study, require_one_of
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.corrosion.solver import CorrosionStudy
from spansage.solvers.planning.fault_tree.schema import member_tree, read_tree
from spansage.solvers.planning.fields import Age, Cost, WholeYears
from spansage.solvers.planning.inspection_interval import members, report
from spansage.solvers.quantities import Fraction, Ratio
from spansage.solvers.references import referenced_study

_NEARLY_AS_GOOD = 1.05
_HIGH_YEARLY_RISK = 0.01
_PRICE_FACTORS = (0.5, 2.0)
_SPEED_FACTORS = (0.8, 1.25)
_MISS_FACTORS = (0.5, 2.0)
_MAX_PROBABILITIES = 50_000_000  # members × load cases × years × intervals


class _CostEntry(Model):
    unit: TextField = Text()
    inspection: Cost
    rebuilding: Cost
    repair: Cost | None = None  # of a member that has no cost of its own
    painting: Cost = 0
    painting_interval: WholeYears | None = None


class IntervalStudy(Study):
    """The schema of an `inspection_interval` study."""

    corrosion: str | None = None
    age: Age = 0
    repair_at: Annotated[Ratio, Field(gt=0, lt=1)] | None = None
    graded: members.Graded | None = None
    tree: Any = None
    load_cases: dict[str, Fraction]
    detection: Annotated[Ratio, Field(gt=0, le=1)]
    costs: _CostEntry
    discount_rate: Annotated[Ratio, Field(ge=0, le=0.5)]
    horizon: WholeYears = 100
    intervals: list[WholeYears] = Field(default=list(range(1, 21)), min_length=1, max_length=100)
    most_yearly_risk: Fraction = 1


def _solve(study: IntervalStudy, files: StudyFiles) -> Outcome:
    intervals, prices = _intervals(study), _prices(study)
    found = _members(study, files)
    bridge, warnings = _bridge(study, found, files)
    if study.corrosion and "age" not in study.model_fields_set:
        warnings.append(report.TAKEN_AS_NEW)
    expected = yearly_expectation(bridge, intervals, study.horizon)
    costs = present_costs(expected, prices)
    results: dict[str, Any] = {
        "members": len(bridge.members),
        "cost_unit": study.costs.unit,
        "horizon_years": study.horizon,
        "discount_rate": study.discount_rate,
        "intervals": [
            {"interval_years": interval}
            | {f"{name}_cost": float(getattr(costs, name)[i]) for name in report.COSTS}
            | {"highest_yearly_risk": float(expected.collapse_probability[i].max())}
            for i, interval in enumerate(intervals)
        ],
        "best_interval_years": None,
    }
    if (best := cheapest(expected, costs, study.most_yearly_risk)) is None:
        warnings.append(report.NONE_IS_SAFE.format(limit=study.most_yearly_risk))
        facts = {"risk_limit_missed": "yes"}
        return Outcome(results, report.blocks(results), facts, warnings, found.assumed)
    is_near = costs.total <= _NEARLY_AS_GOOD * costs.total[best]
    is_near &= expected.within(study.most_yearly_risk)
    results |= {
        "best_interval_years": intervals[best],
        "within_5_percent_years": np.array(intervals)[is_near].tolist(),
        "sensitivity": list(_sensitivity(study, bridge, expected, prices, best)),
    }
    if len(intervals) > 1 and (best == len(intervals) - 1 or (best == 0 and intervals[0] > 1)):
        warnings.append(report.AT_THE_EDGE)
    risk = results["intervals"][best]["highest_yearly_risk"]
    if risk > _HIGH_YEARLY_RISK and "most_yearly_risk" not in study.model_fields_set:
        warnings.append(report.CHEAP_BUT_RISKY.format(risk=risk))
    facts = {"best_inspection_interval": f"{intervals[best]} year", "risk_limit_missed": "no"}
    return Outcome(results, report.blocks(results), facts, warnings, found.assumed)


def _intervals(study: IntervalStudy) -> list[int]:
    if max(study.intervals) > study.horizon:
        message = Text(
            f"an interval of {max(study.intervals)} years is longer than the horizon; "
            "list shorter `intervals`",
            f"点検間隔{max(study.intervals)}年は、評価期間"
            "（horizon）より長くなっています。intervals を短くしてください",
        )
        raise InputError(message, study.place("horizon"))
    return sorted(set(study.intervals))


def _prices(study: IntervalStudy) -> Prices:
    costs = study.costs
    if costs.painting and not costs.painting_interval:
        message = Text(
            "painting needs its painting_interval",
            "painting には、塗装間隔 painting_interval の指定が必要です",
        )
        raise InputError(message, costs.place("painting"))
    painting = (costs.painting, costs.painting_interval or 1)
    return Prices(costs.inspection, costs.rebuilding, study.discount_rate, *painting)


def _members(study: IntervalStudy, files: StudyFiles) -> members.InspectedMembers:
    require_one_of(study, "corrosion", "graded")
    if not study.graded:
        linked = referenced_study(CorrosionStudy, study, "corrosion", files)
        return members.corroding(*linked, study.age, study.repair_at)
    for key in {"age", "repair_at"} & study.model_fields_set:
        message = Text(
            f"{key} applies here only with corrosion",
            f"{key} は、corrosion を指定した場合にのみ使えます",
        )
        raise InputError(message, study.place(key))
    return members.graded(study.graded)


def _bridge(
    study: IntervalStudy, found: members.InspectedMembers, files: StudyFiles
) -> tuple[InspectedBridge, list[Text]]:
    names, cases = list(found.members), found.load_cases
    if set(study.load_cases) != set(cases):
        message = Text(
            f"give the chance in a year of each load case: {', '.join(cases)}",
            f"各荷重条件の年間発生確率を指定してください：{'、'.join(cases)}",
        )
        raise InputError(message, study.place("load_cases"))
    if len(names) * len(cases) * study.horizon * len(study.intervals) > _MAX_PROBABILITIES:
        message = Text(
            f"members × load cases × years × intervals is over {_MAX_PROBABILITIES:,}; "
            "try fewer intervals",
            f"部材数×荷重条件数×年数×点検間隔の数が{_MAX_PROBABILITIES:,}を超えています。"
            "intervals を減らしてください",
        )
        raise InputError(message, study.place("intervals"))
    costs = []
    for name, own in zip(names, found.repair_costs, strict=True):
        if (cost := study.costs.repair if own is None else own) is None:
            message = Text(
                f"{quote(name)} has no repair_cost; give it one, or give costs.repair",
                f"{quote(name)} に補修費がありません。"
                "repair_cost か costs.repair を指定してください",
            )
            raise InputError(message, study.place("costs"))
        costs.append(cost)
    tree = member_tree(found.tree if study.tree is None else read_tree(study, files), names)
    loads = [study.load_cases[case] for case in cases]
    bridge = InspectedBridge(list(found.members.values()), costs, loads, tree, study.detection)
    return bridge, [*found.warnings, *tree.warnings]


def _variations(
    bridge: InspectedBridge, expected: YearlyExpectation, prices: Prices
) -> Iterator[tuple[str, float, YearlyExpectation, Prices]]:
    def again(changed: InspectedBridge) -> YearlyExpectation:
        return yearly_expectation(
            changed, expected.intervals, expected.collapse_probability.shape[1]
        )

    for factor in _SPEED_FACTORS:
        yield "deterioration_speed", factor, again(bridge.faster(factor)), prices
    for factor in _MISS_FACTORS if bridge.detection < 1 else ():
        detection = max(1 - factor * (1 - bridge.detection), 0)
        yield "missed_damage", factor, again(replace(bridge, detection=detection)), prices
    for name in ("inspection", "repair", "rebuilding", "discount_rate"):
        for factor in _PRICE_FACTORS:
            changed: dict[str, Any] = {name: factor * getattr(prices, name)}
            yield name, factor, expected, replace(prices, **changed)


def _sensitivity(
    study: IntervalStudy,
    bridge: InspectedBridge,
    base: YearlyExpectation,
    prices: Prices,
    chosen: int,
) -> Iterator[dict[str, Any]]:
    """Vary each input. `regret` is the chosen interval's extra cost over the best one."""
    for name, factor, expected, changed in _variations(bridge, base, prices):
        costs = present_costs(expected, changed)
        row = {"input": name, "factor": factor, "best_interval_years": None, "regret": None}
        if (best := cheapest(expected, costs, study.most_yearly_risk)) is not None:
            row["best_interval_years"] = expected.intervals[best]
            if expected.within(study.most_yearly_risk)[chosen] and costs.total[best]:
                row["regret"] = float(costs.total[chosen] / costs.total[best] - 1)
        yield row


SOLVER = Solver(Text("Inspection interval", "最適点検間隔"), IntervalStudy, _solve)
