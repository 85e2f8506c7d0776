"""A bridge's summary for lists and maps. Its class and dates are those of `span_status`."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from spansage.consultation.dates import PartialDate
from spansage.maintenance.actions import MaintenanceAction
from spansage.maintenance.history import (
    EARLY,
    EMERGENCY,
    STATUTORY_CLASSES,
    Inspection,
    SpanHistory,
    urgency,
)
from spansage.maintenance.recorded import recorded_history
from spansage.maintenance.status import SpanStatus, span_status
from spansage.maintenance.wording import WHOLE_BRIDGE_TITLES
from spansage.storage.stock.records import RecordedInspection, RecordedWork, days_of, fiscal_year

_WORK_ACTIONS = ("emergency", "repair", "prevent")
_AFTER_WORK = ("inspect_work", "test_work")
_NEVER_INSPECTED = {
    **dict.fromkeys(("needs_work", "work_done", "needs_weight_limit", "has_future_date"), False),
    "class": None,
    "is_lower_bound": True,
    "action": "first_inspection",
    "action_en": WHOLE_BRIDGE_TITLES["first_inspection"].en,
    "action_ja": WHOLE_BRIDGE_TITLES["first_inspection"].ja,
    "at_once": True,
    "found": "",
}


def history_summary(histories: Sequence[SpanHistory], today: date) -> dict[str, Any]:
    """Return what a list shows of a bridge, from the histories of the spans that count.

    `expires` is the day from which time alone may change it.
    """
    statuses = [span_status(history, today) for history in histories]
    worst = max(statuses, key=lambda status: (status.basis.urgency, bool(status.verdict.class_)))
    level, actions = worst.basis.urgency, [a for status in statuses for a in status.actions]
    first = min(actions, key=lambda action: action.rank(worst.today))
    work = [a for a in actions if a.kind in _WORK_ACTIONS and a.urgency == level]
    due = [_last_day(status.next_inspection) for status in statuses]
    return {
        "class": worst.verdict.class_ and STATUTORY_CLASSES[level],
        "is_lower_bound": level < EMERGENCY and not all(map(_is_settled, histories, statuses)),
        "source": worst.verdict.class_ and worst.basis.source,
        "next_inspection": min(filter(None, due), default=None),
        "work_due": min(filter(None, (_last_day(a.due) for a in work)), default=None),
        "needs_work": bool(work),
        "work_done": level >= EARLY and not work and any(a.kind in _AFTER_WORK for a in actions),
        "needs_weight_limit": any(status.weight_limit == "required" for status in statuses),
        "has_future_date": any(status.has_future_date for status in statuses),
        "action": first.kind,
        "action_en": first.title["en"],
        "action_ja": first.title["ja"],
        "action_due": _last_day(first.due),
        "at_once": first.at_once,
        "expires": _expiry(actions, today),
    } | _inspections(histories)


def records_summary(
    records: Sequence[RecordedInspection], work: Sequence[RecordedWork], today: date
) -> dict[str, Any]:
    """Return the summary of a bridge with no consultation. Many such have the same history."""
    if not records:
        return _NEVER_INSPECTED
    return _shared_summary(
        tuple((r.inspected_on, r.class_, r.class_text, r.rating, r.entered_on) for r in records),
        tuple((each.done_on, each.kind, each.work) for each in work),
        today,
    )


def recorded_class(records: Sequence[RecordedInspection]) -> str | None:
    """Return the class that recorded inspections alone leave in force."""
    return records_summary(records, (), date.today())["class"]


@lru_cache(maxsize=8192)
def _shared_summary(
    records: tuple[tuple[Any, ...], ...], work: tuple[tuple[Any, ...], ...], today: date
) -> dict[str, Any]:
    listed = [
        RecordedInspection(number, 0, when, class_, text, rating, "", entered_on)
        for number, (when, class_, text, rating, entered_on) in enumerate(records, 1)
    ]
    done = [RecordedWork(0, 0, when, kind, what, "", "") for when, kind, what in work]
    return history_summary([recorded_history(listed, done)], today)


def _is_settled(history: SpanHistory, status: SpanStatus) -> bool:
    """Tell whether the class is full, and no later inspection has left it open."""
    is_open = any(
        a.kind in ("complete_inspection", "find_class", "classify") for a in status.actions
    )
    return history.latest.is_made and status.verdict.complete and not is_open


def _last_day(when: PartialDate | None) -> str | None:
    days = days_of(str(when)) if when and 0 < when.year <= date.max.year else None
    return days and str(days[1])


def _expiry(actions: Sequence[MaintenanceAction], today: date) -> str | None:
    """Return the next day on which an action falls overdue, or a future date may have come."""
    if any(action.kind == "correct_date" for action in actions):
        return str(today + timedelta(days=1))
    days = (_last_day(action.due) for action in actions if not action.at_once)
    last = min((day for day in days if day and str(today) <= day < "9999"), default=None)
    return last and str(date.fromisoformat(last) + timedelta(days=1))


def _inspections(histories: Sequence[SpanHistory]) -> dict[str, Any]:
    """Return the date of the latest inspection, and the worst class found in each fiscal year."""
    dated, found = [], dict[int, int]()
    for history in histories:
        decided = {d.consultation_id: d.decided.class_ for d in history.decisions}
        for seen in history.inspections:
            if not seen.is_made or seen.is_future or not (days := days_of(_date_of(seen))):
                continue
            year = days[0].year if _date_of(seen).isdigit() else fiscal_year(days[0])
            dated.append((days, _date_of(seen), year))
            class_ = decided.get(seen.consultation) or seen.verdict.class_
            if class_ in seen.kb.classes:
                found[year] = max(found.get(year, 0), urgency(seen.kb, class_))
    _, when, last_year = max(dated, default=(None, None, None))
    steps = " ".join(f"{year}:{level}" for year, level in sorted(found.items()))
    return {"inspected_on": when, "inspection_year": last_year, "found": steps}


def _date_of(seen: Inspection) -> str:
    return seen.record.inspected_on if seen.record else str(seen.when or "")
