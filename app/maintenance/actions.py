"""What a span needs next, and by when."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from spansage.consultation.dates import PartialDate, reliable_date
from spansage.engine.text import Text
from spansage.maintenance.evidence import (
    Evidence,
    class_evidence,
    evidence_in_force,
    full_verdicts,
    low_beta_evidence,
)
from spansage.maintenance.history import (
    EARLY,
    EMERGENCY,
    PREVENTIVE,
    SOUND,
    Inspection,
    SpanHistory,
)
from spansage.maintenance.wording import ACTIONS, WHOLE_BRIDGE_TITLES, period
from spansage.render import words
from spansage.storage.days import is_future
from spansage.storage.records.studies import in_force

WeightLimit = Literal["required", "in_force"]
NBI_INSPECTION_YEARS = 2  # the routine interval in the United States (23 CFR 650.311)


@dataclass(frozen=True)
class MaintenanceAction:
    """Something that a span needs, and its due date.

    An action that is `at_once` has been needed since `due`. `age` dates it if no year is known.
    """

    kind: str
    title: Text
    why: Text
    due: PartialDate | None = None
    at_once: bool = False
    age: float | None = None
    urgency: int = SOUND  # of the class that calls for it

    def is_overdue(self, today: PartialDate) -> bool:
        """Tell whether its due date has passed."""
        return not self.at_once and self.due is not None and self.due.is_before(today)

    def is_pressing(self, today: PartialDate) -> bool:
        """Tell whether it is due at once or overdue."""
        return self.at_once or self.is_overdue(today)

    def rank(self, today: PartialDate) -> tuple[int, bool, PartialDate, float]:
        """Return its sort key: class IV and III first, then what is pressing, then by date."""
        by_class = -self.urgency if self.urgency >= EARLY else 0
        if self.is_pressing(today):  # these keep the order of the cycle
            return by_class, False, today, 0
        return by_class, True, self.due or today, self.age or 0


def actions_for(
    history: SpanHistory, evidence: Sequence[Evidence], today: PartialDate
) -> list[MaintenanceAction]:
    """Return what the evidence in force calls for, the next first. An inspection always follows."""
    actions = [
        *_for_class(history, evidence),
        *_for_low_beta(history),
        *_for_dates(history),
        *_for_inspection(history),
        *_for_studies(history),
        *_for_tests(history, max(each.urgency for each in evidence)),
        *_for_strengthening(history, today),
    ]
    if history.latest.is_whole_bridge:
        actions = [replace(a, title=WHOLE_BRIDGE_TITLES.get(a.kind, a.title)) for a in actions]
    return sorted(actions, key=lambda action: action.rank(today))


def weight_limit(history: SpanHistory) -> WeightLimit | None:
    """Say whether a low β calls for a weight limit, and whether one has been set since."""
    low = evidence_in_force(history, low_beta_evidence(history))
    weak = [e for e in low if not history.work_after(e.raised, e.work_kinds)]
    if not weak:
        return None
    is_set = all(history.work_after(e.raised, e.seen.policy.work.restriction) for e in weak)
    return "in_force" if is_set else "required"


def next_inspection(history: SpanHistory) -> PartialDate | None:
    """Return when the periodic inspection is due. Only a dated, full verdict puts it off."""
    full = [*filter(None, (last_full_inspection(history), history.bridge_inspected))]
    made = [seen.when for seen in history.inspections if seen.when and not seen.is_future]
    last = max(full) if full else min(made, default=None)
    return last and last.after(_interval(history))


def last_full_inspection(history: SpanHistory) -> PartialDate | None:
    """Return the date of the last full verdict whose date can be relied on."""
    full = (verdict.seen for verdict in full_verdicts(history) if verdict.seen.earliest)
    last = max(full, key=lambda seen: seen.begun or PartialDate(0), default=None)
    return last.counted_from if last else None


def _action(
    kind: str, due: PartialDate | None = None, *, at_once: bool = False, **values: object
) -> MaintenanceAction:
    title, why = (text.format(**values) for text in ACTIONS[kind])
    return MaintenanceAction(kind, title, why, due, at_once)


def _at_age(kind: str, history: SpanHistory, age: float, **values: object) -> MaintenanceAction:
    """Return an action that is due at an age of the bridge."""
    due, present = history.at_age(age), history.value("age")
    has_come = due is None and present is not None and age <= present.high
    return replace(_action(kind, due, at_once=has_come, **values), age=age)


def _answered_on(history: SpanHistory, found: Evidence) -> date | None:
    """Return the day of the work that answers a class. A list's year may be of a mere stopgap."""
    return history.work_after(found.raised, found.work_kinds, described=found.urgency == EMERGENCY)


def _for_class(history: SpanHistory, evidence: Sequence[Evidence]) -> Iterator[MaintenanceAction]:
    """Yield the actions for the classes. Work answers only earlier findings of its kind."""
    unanswered = [each for each in evidence if not _answered_on(history, each)]
    level = max((each.urgency for each in unanswered), default=SOUND)
    worst = max(evidence, key=lambda each: (each.urgency, each.needs_capacity))
    # After preventive work, the next periodic inspection will do.
    if worst.urgency > max(level, PREVENTIVE):
        work = _answered_on(history, worst)
        kind = "test_work" if worst.needs_capacity else "inspect_work"
        yield _for_evidence(kind, worst, PartialDate.of(work) if work else None, at_once=True)
    if level == SOUND:
        return
    causes = [each for each in unanswered if each.urgency == level]
    first = _first_found(history, causes)
    found, since = (first.when, first.counted_from) if first else (None, None)
    years = min(each.seen.policy.periods.repair_years for each in causes)
    if level == EMERGENCY:
        by_tests = [each.raised for each in causes if each.needs_capacity and each.raised]
        since = min(by_tests) if len(by_tests) == len(causes) else found
        yield _for_evidence("emergency", causes[-1], since, at_once=True)
    elif level == EARLY:
        due = since and since.after(years)
        yield _for_evidence("repair", causes[-1], due, at_once=due is None, years=years)
    else:
        yield _for_evidence("prevent", causes[-1], since and since.after(years), years=years)


def _for_evidence(
    kind: str, cause: Evidence, due: PartialDate | None, *, at_once: bool = False, years: int = 0
) -> MaintenanceAction:
    verdict = words.headline(cause.verdict)
    action = _action(kind, due, at_once=at_once, verdict=verdict, period=period(years))
    return replace(action, urgency=cause.urgency)


def _first_found(history: SpanHistory, causes: Sequence[Evidence]) -> Inspection | None:
    """Return the inspection that first found the class. Finding it again delays no repair."""
    level, evidence = causes[0].urgency, list(class_evidence(history))
    bad = [each for each in evidence if each.urgency >= level]
    again = {history.first_run(each.seen.key) for each in bad if each.source != "study"}
    milder = [v for v in full_verdicts(history) if history.first_run(v.seen.key) not in again]
    lasting = [
        each
        for each in bad
        if not _answered_on(history, each) and not any(verdict.lifts(each) for verdict in milder)
    ]
    dated = (e.seen for e in lasting if e.seen.when and e.seen.latest and not e.seen.is_future)
    return min(dated, key=lambda seen: seen.counted_from or PartialDate(0), default=None)


def _for_low_beta(history: SpanHistory) -> Iterator[MaintenanceAction]:
    if limit := weight_limit(history):
        kind = "restrict" if limit == "required" else "keep_restriction"
        min_beta = max(seen.policy.limit.below for seen in history.inspections)
        action = _action(kind, at_once=True, limit=min_beta)
        yield replace(action, urgency=EARLY if limit == "required" else PREVENTIVE)


def _for_dates(history: SpanHistory) -> Iterator[MaintenanceAction]:
    others = [
        *(study.tested_on for study in history.studies),
        *(str(work.done_on) for work in history.repairs),
        *(str(decision.day) for decision in history.decisions),
    ]
    inspections = (str(seen.when) for seen in history.inspections if seen.is_future)
    if future := sorted({*inspections, *filter(is_future, others)}):
        yield _action("correct_date", at_once=True, dates=", ".join(future))


def _for_inspection(history: SpanHistory) -> Iterator[MaintenanceAction]:
    latest = history.latest
    if not latest.is_made and history.bridge_inspected:
        yield _action("periodic_inspection", next_inspection(history), years=_interval(history))
        return
    if not latest.is_made:
        yield _action("first_inspection", at_once=True)
        return
    is_settled = latest.own_verdict.complete or any(
        verdict.by_author and verdict.seen is latest for verdict in full_verdicts(history)
    )
    if latest.record and not is_settled:
        yield _action("find_class", latest.when, at_once=True)
    elif not (is_settled or latest.verdict.in_scope):
        yield _action("classify", latest.when, at_once=True, cause=latest.verdict.label)
    elif not (is_settled or latest.verdict.complete):
        yield _action("complete_inspection", latest.when, at_once=True)
    yield _action("periodic_inspection", next_inspection(history), years=_interval(history))


def _interval(history: SpanHistory) -> int:
    """Return the whole years between inspections. A study can only shorten them.

    A longer period in newer rules applies once those rules have given a full verdict.
    """
    full = {verdict.seen.key for verdict in full_verdicts(history)}
    seen = history.inspections
    start = max((n for n, each in enumerate(seen) if each.key in full), default=0)
    years = min(each.policy.periods.inspection_years for each in seen[start:])
    if any(each.record and each.record.rating is not None for each in seen):
        years = min(years, NBI_INSPECTION_YEARS)
    best = history.value(history.policy.tests.best_interval)
    return min(years, max(1, int(best.low))) if best else years


def _for_studies(history: SpanHistory) -> Iterator[MaintenanceAction]:
    latest = {study.name.casefold(): study for study in history.studies}
    for study in latest.values():
        if study.status in ("failed", "interrupted"):
            yield _action("mend_study", at_once=True, name=study.name)
    if any(study.is_pending for study in history.studies):
        yield _action("await_studies", at_once=True)


def _for_tests(history: SpanHistory, level: int) -> Iterator[MaintenanceAction]:
    tests = history.policy.tests
    if history.latest_consulted.record:
        return
    if tests.due_age not in history.latest.kb.facts:  # rules without the forecast
        return
    if not (history.latest.is_made and history.latest.verdict.in_scope):
        return
    if any(study.is_pending and study.solver in tests.solvers for study in history.studies):
        return  # they may be what would be asked for
    if history.value(history.policy.limit.fact):
        if not history.value(tests.updated_life):
            yield _action("update_forecast", at_once=True)
    elif history.value(tests.measurement):
        yield _action("find_beta", at_once=True)
    elif due := history.value(tests.due_age):
        yield _at_age("load_test", history, due.low)
    elif history.value(tests.screening):
        yield _action("give_age", at_once=True)
    elif history.latest.kb.member_types:
        return  # the tests are for RC girders, and the damage may be elsewhere
    elif level >= EARLY:
        yield _action("carbonation_test", history.latest.when, at_once=True)
    else:
        yield _action("carbonation_test", next_inspection(history))


def _for_strengthening(history: SpanHistory, today: PartialDate) -> Iterator[MaintenanceAction]:
    policy = history.policy
    limit, outlook, tested = _limit_age(history), _outlook(history), _tested(history)
    if limit is not None and history.work_after(tested, policy.work.capacity):
        yield _at_age("test_again", history, limit)
        return
    if outlook == "planned" and (age := history.value(policy.tests.plan_age)):
        work = _at_age("strengthen", history, age.low)
        yield work
        if not work.is_overdue(today) and (limit is None or age.low <= limit):
            return  # the plan forestalls the limit
    elif outlook == "no_plan":
        yield _action("other_methods", at_once=True)
    elif outlook is None and limit is not None:
        years = policy.periods.planning_years
        plan = _at_age("plan", history, max(0, limit - years), years=years)
        is_late = plan.due and tested and not tested.is_before(plan.due)
        yield replace(plan, due=tested, at_once=True, age=None) if is_late else plan
    if limit is not None:
        yield _at_age("limit", history, limit)


def _limit_age(history: SpanHistory) -> float | None:
    limit = history.value(history.policy.tests.limit_age)
    return limit.low if limit else None


def _outlook(history: SpanHistory) -> str | None:
    fact = history.policy.tests.plan_outlook
    if seen := history.latest_with(fact):
        return list(seen.kb.facts[fact].options)[int(seen.facts[fact].low)]
    return None


def _tested(history: SpanHistory) -> PartialDate | None:
    """Return the date of the test that last updated the forecast."""
    fact = history.policy.tests.limit_age
    for study in reversed(in_force(history.studies)):
        if study.result and study.tested_on and fact in study.result.facts:
            return reliable_date(study.tested_on)
    seen = history.latest_with(fact)
    return seen.latest if seen else None
