"""What has grown since the last inspection, from the findings of both."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from spansage.consultation.consultation import Consultation
from spansage.consultation.particulars import earlier_inspections
from spansage.engine.consultation.topics import finding_facts
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.reading.members import split_name
from spansage.engine.text import Text
from spansage.storage.records.attachments import list_attachments
from spansage.storage.records.bridges import get_span

GROWTH_FACT = "growing"  # a knowledge base that has this fact is given the comparison's outcome


@dataclass(frozen=True)
class GrownFinding:
    """A finding that is worse than it was. `is_new` says that there was none of it before."""

    name: str
    label: Text
    before: Text
    now: Text
    is_new: bool


@dataclass(frozen=True)
class Growth:
    """The findings that have grown since the inspection on a date."""

    since: date
    findings: Sequence[GrownFinding]


@dataclass(frozen=True)
class LastFinding:
    """An answer of the last inspection, and the numbers of its photos."""

    on: date
    answer: Text
    is_absent: bool
    photos: Sequence[int]


def severity(fact: Fact, answer: Answer) -> float:
    """Return a number that is higher for a worse answer. A range counts at its worse end."""
    return fact.direction * answer[fact.direction > 0]


def _last_inspection(consultation: Consultation) -> Consultation | None:
    database, record = consultation.database, consultation.record
    earlier = earlier_inspections(database, get_span(database, record.span_id), record.inspected_on)
    return next((Consultation.open(database, r.id) for r in earlier if r.summary.class_), None)


def last_findings(consultation: Consultation, names: Iterable[str]) -> dict[str, LastFinding]:
    """Return what the last inspection found for those of the questions that are on damage."""
    names = [name for name in names if split_name(name)[1] in finding_facts(consultation.kb)]
    if not names or (last := _last_inspection(consultation)) is None:
        return {}
    facts, attached = last.state().facts, list_attachments(last.database, last.record.id)
    return {
        name: LastFinding(
            last.record.inspected_on,
            describe(last.kb.facts[name], facts[name]),
            facts[name].low == facts[name].high == last.kb.facts[name].best,
            [each.id for each in attached if each.fact == name and each.has_photo],
        )
        for name in names
        if name in facts
    }


def growth_since_last(consultation: Consultation) -> Growth | None:
    """Compare the findings with the last inspection's. Return None if there was none."""
    if (last := _last_inspection(consultation)) is None:
        return None
    kb, measures = consultation.kb, set(finding_facts(consultation.kb))
    before, grown = last.state().facts, []
    for name, now in consultation.state().facts.items():
        if split_name(name)[1] not in measures or name not in before:
            continue
        fact, old = kb.facts[name], last.kb.facts[name]
        is_same_scale = (list(fact.options), fact.unit) == (list(old.options), old.unit)
        if is_same_scale and severity(fact, now) > severity(fact, before[name]):
            is_new = before[name] == (fact.best, fact.best) and split_name(name)[1] != "extent"
            then, today = describe(fact, before[name]), describe(fact, now)
            grown.append(GrownFinding(name, kb.label(name), then, today, is_new))
    return Growth(last.record.inspected_on, grown)
