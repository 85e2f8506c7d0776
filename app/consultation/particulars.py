"""A bridge's fixed particulars, which a new consultation starts with and does not ask again."""

from contextlib import suppress
from datetime import date
from typing import Any

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answer
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records.bridges import Span
from spansage.storage.records.consultations import ConsultationRecord, list_consultations
from spansage.storage.stock.particulars import fixed_answers

# What one inspection hands on to the next. The use of the land beneath may change, so it is not.
FIXED_FACTS = (
    *("material", "form", "spans", "year_built", "bridge_length", "bridge_width"),
    *("has_bearings", "has_joints", "has_railings"),
)


def earlier_inspections(database: Database, span: Span, day: date) -> list[ConsultationRecord]:
    """Return a span's consultations from before a day, the latest first."""
    records = reversed(list_consultations(database, span.bridge_id))
    return [r for r in records if r.span_id == span.id and r.inspected_on < day]


def accepted_by(kb: KnowledgeBase, facts: dict[str, Any]) -> dict[str, Any]:
    """Return those of the facts that the rules have, and whose values they take."""
    accepted = {}
    for name, value in facts.items():
        with suppress(KeyError, ValueError):
            if parse_answer(kb.facts[name], value) is not None:
                accepted[name] = value
    return accepted


def with_units(database: Database, record: ConsultationRecord) -> dict[str, Any]:
    """Return a consultation's known answers with their units, so that other rules can read them."""
    facts = load_stored_kb(database, record.kb_hash).facts
    units = {name: facts[name].unit for name in record.facts}
    return {n: f"{value} {units[n]}" if units[n] else value for n, value in record.facts.items()}


def listed_particulars(database: Database, span: Span, kb: KnowledgeBase) -> dict[str, Any]:
    """Return the particulars that the owner's list, or an engineer, gives for the bridge."""
    return accepted_by(kb, dict(fixed_answers(database, span.bridge_id)))


def known_particulars(
    database: Database, span: Span, kb: KnowledgeBase, day: date
) -> dict[str, Any]:
    """Return the listed particulars and the last inspection's, but for any on which they differ."""
    earlier = earlier_inspections(database, span, day)
    last = with_units(database, earlier[0]) if earlier else {}
    found = accepted_by(kb, {name: last[name] for name in FIXED_FACTS if name in last})
    listed = listed_particulars(database, span, kb)
    return {
        name: value
        for name, value in (found | listed).items()
        if parse_answer(kb.facts[name], value)
        == parse_answer(kb.facts[name], found.get(name, value))
    }
