"""What a span needs next, and by when."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from spansage.cycle.dates import When
from spansage.cycle.history import EARLY, EMERGENCY, PREVENTIVE, SOUND, History
from spansage.cycle.wording import ACTIONS
from spansage.engine.text import Text
from spansage.numerics.reliability.curves import BETA_LIMIT
from spansage.render import words
from spansage.storage.studies import in_force

INSPECTION_YEARS = 5  # the statutory interval (MLIT, 2014)
PLANNING_YEARS = 15  # before β reaches its limit; our choice, as in rc_bridge's advice

_MENDING = ("repair", "strengthening", "replacement")
_TEST_SOLVERS = ("identification", "safety", "ageing")


@dataclass(frozen=True)
class Action:
    """What is to be done `at_once` has been so since `due`. `age` stands in for a missing year."""

    kind: str
    title: Text
    why: Text
    due: When | None = None
    at_once: bool = False
    age: float | None = None
    urgency: int = SOUND  # of the class that calls for it

    def is_overdue(self, today: When) -> bool:
        return not self.at_once and self.due is not None and self.due.is_before(today)

    def is_pressing(self, today: When) -> bool:
        return self.at_once or self.is_overdue(today)

    def rank(self, today: When) -> tuple[int, bool, When, float]:
        """Class III or IV first, whatever the dates; then what cannot wait; then by date."""
        by_class = -self.urgency if self.urgency >= EARLY else 0
        if self.is_pressing(today):  # these keep the order of the cycle
            return by_class, False, today, 0
        return by_class, True, self.due or today, self.age or 0


def actions_for(history: History, today: When) -> list[Action]:
    """The next one first. There is always one, since an inspection is always to come."""
    actions = [
        *_for_class(history),
        *_for_low_beta(history),
        *_for_inspection(history),
        *_for_studies(history),
        *_for_tests(history),
        *_for_strengthening(history, today),
    ]
    return sorted(actions, key=lambda action: action.rank(today))


def _action(kind: str, due: When | None = None, *, at_once: bool = False, **said: object) -> Action:
    title, why = (text.format(**said) for text in ACTIONS[kind])
    return Action(kind, title, why, due, at_once)


def _at_age(kind: str, history: History, age: float, **said: object) -> Action:
    """Without a year, the age still shows whether its time has come."""
    due, present = history.at_age(age), history.value("age")
    has_come = due is None and present is not None and age <= present.high
    return replace(_action(kind, due, at_once=has_come, **said), age=age)


def _for_class(history: History) -> Iterator[Action]:
    seen = history.governing
    if seen.urgency == SOUND:
        return
    act = partial(_action, verdict=words.headline(seen.verdict))
    if work := history.work_since(seen.when, *_MENDING):
        if seen.urgency == PREVENTIVE:  # the next periodic inspection will do
            return
        action = act("inspect_work", When.of(work.done_on), at_once=True)
    elif seen.urgency == EMERGENCY:
        action = act("emergency", seen.when, at_once=True)
    else:
        since = _first_found(history)
        kind = "repair" if seen.urgency == EARLY else "prevent"
        due = since and since.after(INSPECTION_YEARS)
        action = act(kind, due, at_once=due is None and seen.urgency == EARLY)
    yield replace(action, urgency=seen.urgency)


def _first_found(history: History) -> When | None:
    """To find the same class again does not put off its repair."""
    governing = first = history.governing
    for seen in reversed(history.inspections[: history.inspections.index(governing)]):
        if history.work_since(seen.when, *_MENDING):
            break
        if seen.urgency >= governing.urgency:
            first = seen
        elif seen.verdict.complete:
            break
    return first.when


def _for_low_beta(history: History) -> Iterator[Action]:
    seen = history.latest_with("safety_index")
    if seen is None or seen.facts["safety_index"].low >= BETA_LIMIT:
        return
    if not history.work_since(seen.when, "restriction", "strengthening", "replacement"):
        yield replace(_action("restrict", at_once=True, limit=BETA_LIMIT), urgency=EARLY)


def _for_inspection(history: History) -> Iterator[Action]:
    latest = history.latest
    if not latest.is_made:
        yield _action("first_inspection", at_once=True)
        return
    if not latest.verdict.in_scope:
        yield _action("classify", latest.when, at_once=True, cause=latest.verdict.label)
    elif not latest.verdict.complete:
        yield _action("complete_inspection", latest.when, at_once=True)
    yield _action("periodic_inspection", _next_inspection(history), years=_interval(history))


def _interval(history: History) -> int:
    """A study may shorten the statutory interval, and never lengthen it."""
    best = history.value("best_inspection_interval")
    return max(1, min(INSPECTION_YEARS, int(best.low))) if best else INSPECTION_YEARS


def _next_inspection(history: History) -> When | None:
    """A consultation that gave no full verdict does not start the five years again."""
    full = [seen for seen in history.inspections if seen.verdict.complete]
    last = (full or history.inspections[:1])[-1].when
    return last and last.after(_interval(history))


def _for_studies(history: History) -> Iterator[Action]:
    latest = {study.name.casefold(): study for study in history.studies}
    for study in latest.values():
        if study.status in ("failed", "interrupted"):
            yield _action("mend_study", at_once=True, name=study.name)
    if any(study.is_pending for study in history.studies):
        yield _action("await_studies", at_once=True)


def _for_tests(history: History) -> Iterator[Action]:
    if "test_due_age" not in history.latest.kb.facts:  # rules without the forecast
        return
    if not (history.latest.is_made and history.latest.verdict.in_scope):
        return
    if any(study.is_pending and study.solver in _TEST_SOLVERS for study in history.studies):
        return  # they may be what would be asked for
    if history.value("safety_index"):
        if not history.value("updated_life"):
            yield _action("update_forecast", at_once=True)
    elif history.value("stiffness_loss"):
        yield _action("find_beta", at_once=True)
    elif due := history.value("test_due_age"):
        yield _at_age("load_test", history, due.low)
    elif history.value("carbonation_depth"):
        yield _action("give_age", at_once=True)
    elif history.governing.urgency >= EARLY:
        yield _action("carbonation_test", history.governing.when, at_once=True)
    else:
        yield _action("carbonation_test", _next_inspection(history))


def _for_strengthening(history: History, today: When) -> Iterator[Action]:
    limit, outlook, tested = _limit_age(history), _outlook(history), _tested(history)
    if limit is not None and history.work_since(tested, "strengthening", "replacement"):
        yield _at_age("test_again", history, limit)
        return
    if outlook == "planned" and (age := history.value("strengthening_age")):
        work = _at_age("strengthen", history, age.low)
        yield work
        if not work.is_overdue(today) and (limit is None or age.low <= limit):
            return  # the plan forestalls the limit
    elif outlook == "no_plan":
        yield _action("other_methods", at_once=True)
    elif outlook is None and limit is not None:
        plan = _at_age("plan", history, max(0, limit - PLANNING_YEARS), years=PLANNING_YEARS)
        is_late = plan.due and tested and not tested.is_before(plan.due)
        yield replace(plan, due=tested, at_once=True, age=None) if is_late else plan
    if limit is not None:
        yield _at_age("limit", history, limit)


def _limit_age(history: History) -> float | None:
    limit = history.value("updated_limit_age")
    return limit.low if limit else None


def _outlook(history: History) -> str | None:
    if seen := history.latest_with(fact := "strengthening_outlook"):
        return list(seen.kb.facts[fact].options)[int(seen.facts[fact].low)]
    return None


def _tested(history: History) -> When | None:
    """When the forecast was last updated."""
    for study in reversed(in_force(history.studies)):
        if study.result and study.tested_on and "updated_limit_age" in study.result.facts:
            return When.of(study.tested_on)
    seen = history.latest_with("updated_limit_age")
    return seen.when if seen else None
