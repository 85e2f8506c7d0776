"""A solved programme as plain results: the jobs, the deadlines, and a row for each bridge."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from spansage.engine.text import Text
from spansage.numerics.planning.programme.model import Flags, Indices
from spansage.numerics.planning.programme.planner import BestPlan, shortfall
from spansage.solvers.planning.programme.case import ProgrammeCase
from spansage.solvers.planning.programme.stock import first_severe_state

Row = dict[str, Any]
_COPIED = (
    "id",
    "name",
    "state",
    "area",
    "inspected",
    "causes",
    "latitude",
    "longitude",
    "bridge_id",
)
_PARTICULARS = ("route", "year_built", "length_m")
_JOB = ("id", "year", "treatment", "name", "state", "cost", "saving", "delay_cost", "reason")
_WHOLE_FROM = 1e7


def amount(value: float) -> float:
    """Return money so that JSON's ten digits never round it up past a budget."""
    return math.floor(value) if abs(value) >= _WHOLE_FROM else float(value)


def plan_results(case: ProgrammeCase, best: BestPlan) -> Row:
    """Return the plan, what is proved of it, and how it meets the deadlines."""
    problem, choice = case.problem, best.choice
    idle, total = float(problem.options.do_nothing.sum()), problem.total_cost(choice)
    rows = list(_bridge_rows(case, choice))
    jobs = sorted((row for row in rows if row["treatment"]), key=lambda row: row["year"])
    gap = total - best.lower_bound
    return {
        "total_cost": total,
        "lower_bound": best.lower_bound,
        "do_nothing_cost": idle,
        "saving": idle - total,
        "gap": gap,
        "share_of_possible_saving": 1 - gap / max(abs(idle - best.lower_bound), gap, 1e-9),
        "start": case.start,
        "budget": [amount(each) for each in case.budget],
        "spending": [amount(each) for each in problem.spending(choice)],
        "plan": [{key: row[key] for key in _JOB} for row in jobs],
        "deadlines": _deadline_results(case, best, rows),
        "unplanned": case.bridges.unplanned,
        "expected_counts": problem.options.states_under(choice).sum(axis=1),
        "bridges": rows,
        **_settings(case),
    }


def _bridge_rows(case: ProgrammeCase, choice: Indices) -> Iterator[Row]:
    problem, options, frame = case.problem, case.options, case.bridges.planned.frame
    deadlines, severe = problem.deadlines, first_severe_state(case.care)
    names, states = [*case.care.treatments, None], [*case.care.scale.names, None]
    is_due, is_missed = deadlines.binding(options.years), problem.missed(choice)
    mends = problem.of(problem.overdue, choice) < problem.overdue[:, 0]
    reason = np.select(
        [~problem.permitted[:, 0], is_due & mends], ["committed", "deadline"], "saving"
    )
    job = {
        "year": options.year[choice],
        "cost": problem.of(problem.cost, choice),
        "saving": problem.of(options.saving, choice),
        "delay_cost": options.delay_cost(choice),
        "reason": reason,
    }
    columns = {name: frame[name].to_list() for name in (*_COPIED, *_PARTICULARS) if name in frame}
    columns |= {name: _only(choice > 0, values) for name, values in job.items()}
    columns |= {
        "treatment": [names[number] for number in options.treatment[choice]],
        "weight": options.stock.weight.tolist(),
        "repaired": _only(case.is_repaired, frame["repaired"]),
        "deadline_state": [states[number] for number in deadlines.state],
        "due_year": _only(deadlines.state >= 0, deadlines.last_year),
        "missed": _only(is_missed, _why_missed(case)),
        "severe_now": options.stock.states[:, severe:].sum(axis=1).round(4).tolist(),
        "severe_at_end": options.states_under(choice)[-1, :, severe:].sum(axis=1).round(4).tolist(),
        "next_inspection": _next_inspections(case),
    }
    for values in zip(*columns.values(), strict=True):
        yield dict(zip(columns, values, strict=True))


def _only(applies: Flags, values: Any) -> list[Any]:
    """Return an array's or a series' values, with None where they do not apply."""
    listed = values.tolist() if isinstance(values, np.ndarray) else values
    return [value if kept else None for value, kept in zip(listed, applies, strict=True)]


def _why_missed(case: ProgrammeCase) -> Any:
    """Return, for each bridge, what would keep it from its deadline."""
    problem = case.problem
    on_time, can_mend = problem.overdue == 0, problem.deadlines.mends & case.options.stock.suitable
    reasons = {
        "no_treatment": ~can_mend.any(axis=1),
        "committed": ~problem.permitted[:, 0] & ~(problem.permitted & on_time).any(axis=1),
        "forbidden": ~(problem.permitted & on_time).any(axis=1),
        "too_large": ~(
            problem.permitted & on_time & (problem.cost <= case.budget[case.options.year])
        ).any(axis=1),
    }
    return np.select(list(reasons.values()), list(reasons), "budget").astype(object)


def _next_inspections(case: ProgrammeCase) -> list[int | None]:
    """Return the owner's own year, or else the one that the interval gives; never a past one."""
    frame = case.bridges.planned.frame
    latest = frame["inspected"] + case.care["inspection_interval"]
    return frame["next_inspection"].fill_null(latest).clip(case.start or 0).to_list()


def _deadline_results(case: ProgrammeCase, best: BestPlan, rows: list[Row]) -> Row:
    problem, names = case.problem, case.care.scale.names
    deadlines, is_missed = problem.deadlines, problem.missed(best.choice)
    is_due = deadlines.binding(len(case.budget))
    missed = np.flatnonzero(is_missed)
    missed = missed[np.lexsort((-case.options.stock.weight[missed], -deadlines.state[missed]))]
    extra = np.ceil(shortfall(problem).round(6)) if len(missed) else np.zeros(len(case.budget))
    kept = ("id", "name", "state", "area", "due_year", "year", "treatment", "missed", "bridge_id")
    cost = np.where(problem.overdue[missed] == 0, problem.cost[missed], np.inf).min(axis=1)
    return {
        "within_years": {names[state]: years for state, years in case.care.deadlines.items()},
        "counted_from": case.care["deadlines_from"],
        "all_met": not len(missed),
        "by_state": [
            {
                "state": names[state],
                "due": int((is_due & (deadlines.state == state)).sum()),
                "missed": int((is_missed & (deadlines.state == state)).sum()),
                "fewest_possible": best.fewest_missed[state],
            }
            for state in problem.tiers
        ],
        "due_after_programme": int(((deadlines.state >= 0) & ~is_due).sum()),
        "shortfall": float(extra.sum()),
        "shortfall_by_year": [int(each) for each in extra],
        "restricted": [
            {key: rows[n][key] for key in kept} | {"needs": needs}
            for n, needs in zip(missed, cost.tolist(), strict=True)
        ],
    }


def _settings(case: ProgrammeCase) -> Row:
    care, options = case.care, case.options
    names, usual = (
        [*care.treatments, None],
        np.argsort(options.stock.weight)[len(options.stock.area) // 2],
    )
    known, sure = case.last_known[0], case.bridges.recorded == 1
    return {
        "states": care.scale.names,
        "severe_from": care.scale.names[first_severe_state(care)],
        "recorded_counts": sure.sum(axis=0).astype(int),
        "recorded_areas": options.stock.area @ sure,
        "area": float(options.stock.area.sum()),
        "start_counts": options.stock.states.sum(axis=0),
        "uncertain_states": int((known.max(axis=1) < 1).sum()),
        "currency": care["currency"],
        "discount": care["discount"],
        "inspection_interval": care["inspection_interval"],
        "loss_per_m2": care.loss,
        "strata": len(np.unique(options.stock.stratum)),
        "transitions": options.model.transitions[np.bincount(options.stock.stratum).argmax()],
        "treatments": {
            name: {
                "label": entry.label or Text(name),
                "cost_per_m2": costs,
                "effect": effect,
                "not_for": entry.not_for,
            }
            for (name, entry), costs, effect in zip(
                care.treatments.items(), care.unit_costs, care.effects, strict=True
            )
        },
        "long_run_policy": [names[number] for number in options.policy.treatment[usual]],
    }
