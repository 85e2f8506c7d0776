"""A span's history as the entries of a timeline."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from spansage.cycle import wording
from spansage.cycle.dates import When
from spansage.cycle.history import SOUND, History, Inspection, urgency
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.text import Text
from spansage.render import words
from spansage.solvers.supply import solver_answers
from spansage.storage.studies import SpanStudy, in_force

_FORECAST = ("forecast_beta", "forecast_life", "test_due_age")
_CARBONATION = ("carbonation_depth", *_FORECAST)
_TESTED = ("stiffness_loss", "concrete_strength", "safety_index", "updated_limit_age")
_FINDING = Text("{label}: {value}", "{label}：{value}")
_CLASS = Text("Class {name}", "判定区分 {name}")


@dataclass(frozen=True)
class Event:
    kind: str
    when: When | None
    title: Text
    details: Sequence[Text] = ()
    urgency: int = SOUND
    consultation: int | None = None
    study: SpanStudy | None = None
    status: str | None = None  # of the study; a key of wording.STATUSES


def events_of(history: History) -> list[Event]:
    """The earliest first, and those of one date in the order of the cycle."""
    events = [
        event for seen in history.inspections if seen.is_made for event in _seen(history, seen)
    ]
    events += [*_studied(history), *_decided(history)]
    return sorted(events, key=lambda event: event.when or When(0))


def _findings(kb: KnowledgeBase, facts: Mapping[str, Answer], names: Collection[str]) -> list[Text]:
    return [
        _FINDING.format(label=kb.label(name), value=describe(kb.facts[name], facts[name]))
        for name in names
        if name in facts
    ]


def _seen(history: History, seen: Inspection) -> Iterator[Event]:
    def event(kind: str, title: Text, details: Sequence[Text], level: int = SOUND) -> Event:
        return Event(kind, seen.when, title, details, level, seen.consultation)

    yield event("inspection", wording.INSPECTION, [words.headline(seen.verdict)], seen.urgency)
    if "carbonation_depth" in seen.given:
        found = _findings(seen.kb, seen.facts, _CARBONATION)
        if (age := seen.facts.get("test_due_age")) and (due := history.at_age(age.low)):
            found.append(wording.TEST_YEAR.format(year=due))
        yield event("carbonation", wording.CARBONATION, found)
    if typed := [name for name in _TESTED if name in seen.given]:
        yield event("tests", wording.TEST_RESULTS, _findings(seen.kb, seen.facts, typed))


def _studied(history: History) -> Iterator[Event]:
    used = in_force(history.studies)
    for study in history.studies:
        is_superseded = study.status == "finished" and study not in used
        yield Event(
            kind="study",
            when=When.of(study.tested_on) if study.tested_on else None,
            title=_title(study),
            details=[] if is_superseded else list(_results(history.latest.kb, study)),
            study=study,
            status="superseded" if is_superseded else study.status,
        )


def _title(study: SpanStudy) -> Text:
    if study.result and "safety_index" in study.result.facts and study.solver == "ageing":
        return wording.UPDATED
    if study.solver == "identification":
        return wording.IDENTIFIED
    return (study.result and study.result.title) or Text(study.solver)


def _results(kb: KnowledgeBase, study: SpanStudy) -> Iterator[Text]:
    if (result := study.result) is None:
        return
    if result.failure:
        yield from map(Text, result.failure.splitlines())
        return
    facts = solver_answers(kb, result.solver, result.facts)
    superseded = _FORECAST if "updated_life" in facts else ()
    yield from _findings(kb, facts, [name for name in facts if name not in superseded])
    if result.warnings or result.assumed:
        yield wording.CAVEATS.format(warnings=len(result.warnings), assumed=len(result.assumed))


def _decided(history: History) -> Iterator[Event]:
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
            "decision", When.of(decision.at[:10]), title, [*filter(None, details)], level, number
        )
    for work in history.repairs:
        when, details = When.of(work.done_on), [Text(work.work)]
        yield Event("work", when, work.label, details, consultation=work.consultation_id)
