"""What has grown since the last inspection, from the findings of both."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from spansage.consultation.consultation import Consultation
from spansage.consultation.particulars import earlier_inspections
from spansage.engine.consultation.topics import finding_facts
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.reading.members import split_name
from spansage.engine.text import Text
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


def severity(fact: Fact, answer: Answer) -> float:
    """Return a number that is higher for a worse answer. A range counts at its worse end."""
    return fact.direction * answer[fact.direction > 0]


def growth_since_last(consultation: Consultation) -> Growth | None:
    """Compare the findings with the last inspection's. Return None if there was none."""
    database, record, kb = consultation.database, consultation.record, consultation.kb
    earlier = earlier_inspections(database, get_span(database, record.span_id), record.inspected_on)
    if not (found := [r for r in earlier if r.summary.class_]):
        return None
    last, measures = Consultation.open(database, found[0].id), set(finding_facts(kb))
    before, grown = last.state().facts, []
    for name, now in consultation.state().facts.items():
        if split_name(name)[1] not in measures or name not in before:
            continue
        fact, old = kb.facts[name], last.kb.facts[name]
        is_same_scale = (list(fact.options), fact.unit) == (list(old.options), old.unit)
        if is_same_scale and severity(fact, now) > severity(fact, before[name]):
            is_new = before[name] == (fact.best, fact.best) and split_name(name)[1] != "extent"
            texts = (describe(fact, answer) for answer in (before[name], now))
            grown.append(GrownFinding(name, kb.label(name), *texts, is_new=is_new))
    return Growth(last.record.inspected_on, grown)
