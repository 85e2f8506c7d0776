"""A span's history as the entries of a timeline."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import starmap, zip_longest

from spansage.consultation.dates import PartialDate
from spansage.consultation.policy import policy_of
from spansage.engine.errors import quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.text import Text
from spansage.maintenance import wording
from spansage.maintenance.history import SOUND, Inspection, SpanHistory, urgency
from spansage.render import words
from spansage.solvers.fact_providers import solver_answers
from spansage.storage.days import is_future, local_day
from spansage.storage.records.repairs import REPAIR_KINDS
from spansage.storage.records.studies import SpanStudy, in_force
from spansage.storage.stock.records import RecordedInspection, RecordedWork, days_of

_FINDING = Text("{label}: {value}", "{label}：{value}")
_CLASS = Text("Class {name}", "判定区分 {name}")

_PARTLY_RATED = Text(
    "A component has no rating, so the bridge may be worse.",
    "評価のない部位があるため、実際はより悪い可能性があります。",
)


@dataclass(frozen=True)
class Event:
    """One entry of a span's timeline."""

    kind: str
    when: PartialDate | None
    title: Text
    details: Sequence[Text] = ()
    urgency: int = SOUND
    consultation: int | None = None
    study: SpanStudy | None = None
    status: str | None = None  # of the study; a key of wording.STATUSES
    record: RecordedInspection | None = None
    work: RecordedWork | None = None
    link: str | None = None  # a page that says more

    @property
    def recorded_on(self) -> str:
        """Its date as an owner's list gives it, or else an empty string."""
        if self.record:
            return self.record.inspected_on
        return self.work.done_on if self.work else ""

    @property
    def date_text(self) -> Text:
        """Its date in words."""
        if self.recorded_on:
            return wording.recorded_date(self.recorded_on)
        return wording.dated(self.when)


def span_events(history: SpanHistory) -> list[Event]:
    """Return a span's events, the earliest first, and those of one date in the cycle's order."""
    events = [event for seen in _shown(history) for event in _seen(history, seen)]
    events += [*_studied(history), *_decided(history), *_recorded_work(history), *_amended(history)]
    return sorted(map(_flagged, events), key=lambda event: event.when or PartialDate(0))


def _shown(history: SpanHistory) -> Iterator[Inspection]:
    """Yield the inspections to show. One that was rerun needs a decision or a worse class."""
    reruns = {seen.rerun_of: seen for seen in history.inspections}
    decided = {decision.consultation_id for decision in history.decisions}
    for seen in history.inspections:
        rerun = reruns.get(seen.key)
        is_repeated = rerun and rerun.urgency >= seen.urgency and seen.consultation not in decided
        if seen.is_made and not is_repeated:
            yield seen


def _flagged(event: Event) -> Event:
    if event.when and is_future(str(event.when)):
        return replace(event, details=[wording.FUTURE, *event.details])
    return event


def _amended(history: SpanHistory) -> Iterator[Event]:
    for each in history.amendments:
        title = (wording.REDATED if each.new_date else wording.DELETED).format(
            subject=wording.SUBJECTS[each.subject],
            name=each.name,
            old=each.old_date,
            new=each.new_date,
        )
        details = [Text(each.by)] if each.by else []
        yield Event("amendment", PartialDate.of(local_day(each.at)), title, details)


def _findings(kb: KnowledgeBase, facts: Mapping[str, Answer], names: Collection[str]) -> list[Text]:
    return [
        _FINDING.format(label=kb.label(name), value=describe(kb.facts[name], facts[name]))
        for name in names
        if name in facts
    ]


def _first_day(when: str) -> PartialDate | None:
    return PartialDate.of(days[0]) if (days := days_of(when)) else None


def _recorded(seen: Inspection, record: RecordedInspection) -> Event:
    details = [words.headline(seen.verdict)]
    if record.class_text and record.rating is not None:
        details.append(_PARTLY_RATED)
    elif record.class_text:
        details.append(wording.NOT_A_CLASS.format(text=quote(record.class_text)))
    if record.rating is not None and not record.class_:
        details.append(wording.RATING.format(rating=record.rating))
    if record.remarks:
        details.append(Text(record.remarks))
    if record.is_confirmed:
        details.append(wording.CONFIRMED.format(by=record.confirmed_by))
    when = _first_day(record.inspected_on)
    return Event("record", when, wording.RECORDED, details, seen.urgency, record=record)


def _recorded_work(history: SpanHistory) -> Iterator[Event]:
    for work in history.recorded_work:
        details = [Text(text) for text in (work.work, work.by) if text]
        yield Event("work", _first_day(work.done_on), REPAIR_KINDS[work.kind], details, work=work)


def _seen(history: SpanHistory, seen: Inspection) -> Iterator[Event]:
    if seen.record:
        yield _recorded(seen, seen.record)
        return

    def event(kind: str, title: Text, details: Sequence[Text], level: int = SOUND) -> Event:
        return Event(kind, seen.when, title, details, level, seen.consultation or None)

    found = [words.headline(seen.verdict)]
    if seen.governing_member:
        found.append(wording.GOVERNED_BY.format(id=seen.governing_member))
    yield event("inspection", wording.INSPECTION, found, seen.urgency)
    tests = seen.policy.tests
    if seen.given_as(tests.screening):
        found = _findings(seen.kb, seen.facts, (tests.screening, *tests.forecasts))
        if (age := seen.facts.get(tests.due_age)) and (due := history.at_age(age.low)):
            found.append(wording.TEST_YEAR.format(year=due))
        yield event("carbonation", wording.CARBONATION, found)
    if typed := [name for fact in tests.results for name in seen.given_as(fact)]:
        known = {**seen.given, **seen.facts}
        yield event("tests", wording.TEST_RESULTS, _findings(seen.kb, known, typed))


def _studied(history: SpanHistory) -> Iterator[Event]:
    used = in_force(history.studies)
    for study in history.studies:
        is_superseded = study.status == "finished" and study not in used
        yield Event(
            kind="study",
            when=PartialDate.of(study.tested_on) if study.tested_on else None,
            title=_of_its_member(study) + _title(study, history.policy.limit.fact),
            details=[] if is_superseded else list(_results(history.latest_consulted.kb, study)),
            study=study,
            status="superseded" if is_superseded else study.status,
        )


def _of_its_member(study: SpanStudy) -> Text:
    member = study.result and study.result.member
    return _FINDING.format(label=member, value="") if member else Text()


def _title(study: SpanStudy, beta: str) -> Text:
    if study.result and beta in study.result.facts and study.solver == "ageing":
        return wording.UPDATED
    if study.solver == "identification":
        return wording.IDENTIFIED
    return (study.result and study.result.title) or Text(study.solver)


def _results(kb: KnowledgeBase, study: SpanStudy) -> Iterator[Text]:
    if (result := study.result) is None:
        return
    if result.failure:
        lines = (result.failure["en"].splitlines(), result.failure["ja"].splitlines())
        yield from starmap(Text, zip_longest(*lines, fillvalue=""))
        return
    facts = solver_answers(kb, result.solver, result.facts)
    tests = policy_of(kb).tests
    superseded = tests.forecasts if tests.updated_life in facts else ()
    yield from _findings(kb, facts, [name for name in facts if name not in superseded])
    if result.warnings or result.assumed:
        yield wording.CAVEATS.format(warnings=len(result.warnings), assumed=len(result.assumed))


def _decided(history: SpanHistory) -> Iterator[Event]:
    kbs = {seen.consultation: seen.kb for seen in history.inspections}
    for decision in history.decisions:
        class_, number = decision.decided.class_, decision.consultation_id
        details = [
            _CLASS.format(name=decision.corrected_class) if decision.corrected_class else Text(),
            Text(decision.reason),
            wording.OUTDATED if decision.is_outdated else Text(),
        ]
        title = wording.DECISIONS[decision.kind].format(by=decision.by)
        level = urgency(kbs[number], class_) if number in kbs else SOUND
        yield Event(
            "decision", PartialDate.of(decision.day), title, [*filter(None, details)], level, number
        )
    for work in history.repairs:
        when, details = PartialDate.of(work.done_on), [Text(work.work)]
        yield Event("work", when, work.label, details, consultation=work.consultation_id)
