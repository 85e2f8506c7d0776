"""A pack: all that a device needs to inspect one bridge or span without a connection."""

from collections.abc import Container
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from spansage.consultation.consultation import Consultation
from spansage.consultation.field.values import to_device
from spansage.consultation.growth import GROWTH_FACT
from spansage.consultation.particulars import (
    accepted_by,
    earlier_inspections,
    known_particulars,
    with_units,
)
from spansage.consultation.replies import YEAR_FACT
from spansage.consultation.scope import judges_whole_bridge
from spansage.engine.consultation.answers import Replies
from spansage.engine.consultation.offline.rules import both, export_rules
from spansage.engine.consultation.proposals import is_listing, member_types
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answer
from spansage.engine.reading.members import split_name
from spansage.pictures import picture_names
from spansage.storage.database import Database
from spansage.storage.days import latest_day
from spansage.storage.knowledge import store_kb
from spansage.storage.records.attachments import list_attachments
from spansage.storage.records.bridges import Span, get_bridge, get_span, list_spans, span_of_bridge
from spansage.storage.records.consultations import ConsultationRecord
from spansage.storage.records.field import open_clashes
from spansage.storage.stock.records import recorded_inspections

FORMAT = 1
RESUME_WITHIN = timedelta(days=14)  # an unfinished inspection that is older is not taken up again

Pack = dict[str, Any]


@lru_cache(maxsize=8)
def device_rules(kb: KnowledgeBase) -> dict[str, Any]:
    """Return a knowledge base as a device reads it."""
    named = {"growthFact": GROWTH_FACT, "yearFact": YEAR_FACT}
    facts = {key: name if name in kb.facts else None for key, name in named.items()}
    return {"format": FORMAT, "pictures": picture_names(kb), **facts, **export_rules(kb)}


def packs_of_bridge(database: Database, bridge_id: int, kb: KnowledgeBase) -> list[Pack]:
    """Return a pack for the whole bridge or, under rules that judge one span, for each span."""
    get_bridge(database, bridge_id)
    store_kb(database, kb)  # the answers come back under this version of the rules
    if judges_whole_bridge(kb):
        spans = [span_of_bridge(database, bridge_id)]
    else:
        spans = [span for span in list_spans(database, bridge_id) if not span.is_whole_bridge]
    return [_pack_of_span(database, s, kb) for s in spans or [span_of_bridge(database, bridge_id)]]


def _pack_of_span(database: Database, span: Span, kb: KnowledgeBase) -> Pack:
    today = date.today()
    records = earlier_inspections(database, span, latest_day() + timedelta(days=1))
    if records and records[0].kb_name == kb.id and _is_under_way(records[0], today):
        return pack_of_consultation(Consultation.open(database, records[0].id))
    pack, last = _pack(database, span, kb, today)
    members = {name: answer for name, answer in last.items() if _describes_member(kb, name)}
    start = _read(kb, known_particulars(database, span, kb, today)) | members
    return pack | {"start": to_device(kb, start)}


def _is_under_way(record: ConsultationRecord, today: date) -> bool:
    is_open = not (record.summary.finished or record.is_reviewed)
    return record.inspected_on >= (today - RESUME_WITHIN if is_open else today)


def _describes_member(kb: KnowledgeBase, name: str) -> bool:
    """Whether an answer says what a member is, as its material does, and is no finding."""
    is_kind = kb.facts[name].optional and not kb.facts[name].direction
    return is_listing(kb, name) or (is_kind and split_name(name)[0] is not None)


def pack_of_consultation(consultation: Consultation) -> Pack:
    """Return a pack with which a device goes on with a stored consultation."""
    database, record = consultation.database, consultation.record
    span = get_span(database, record.span_id)
    pack, _ = _pack(database, span, consultation.kb, record.inspected_on)
    return pack | {"start": {}, "server": server_state(consultation)}


def _pack(database: Database, span: Span, kb: KnowledgeBase, day: date) -> tuple[Pack, Replies]:
    bridge = get_bridge(database, span.bridge_id)
    earlier = [r for r in earlier_inspections(database, span, day) if r.summary.class_]
    last = _read(kb, with_units(database, earlier[0])) if earlier else {}
    pack: Pack = {
        "format": FORMAT,
        "bridge": bridge.id,
        "name": bridge.name,
        "location": bridge.location,
        "span": span.id,
        "spanLabel": None if span.is_whole_bridge else both(span.label),
        "rules": kb.hash,
        "server": None,
        "last": None,
        "recorded": None,
    }
    if earlier:
        pack["last"] = {
            "date": str(earlier[0].inspected_on),
            "class": earlier[0].summary.class_,
            "answers": to_device(kb, last),
            "attachments": _attachments(database, earlier[0].id),
        }
    if recorded := recorded_inspections(database, bridge.id):
        entry = recorded[-1]
        pack["recorded"] = {
            "date": entry.inspected_on,
            "class": entry.class_,
            "remarks": entry.remarks,
        }
    return pack, last


def _read(kb: KnowledgeBase, facts: dict[str, Any]) -> dict[str, Any]:
    """Parse the answers that these rules take, each where it may stand."""
    answers = {n: parse_answer(kb.facts[n], value) for n, value in accepted_by(kb, facts).items()}
    types = member_types(kb, answers) if kb.member_types else {}
    return {n: answer for n, answer in answers.items() if _fits(kb, n, types.items())}


def _fits(kb: KnowledgeBase, name: str, members: Container[object]) -> bool:
    member, fact = split_name(name)
    if not (types := kb.types_of(fact)):
        return member is None
    return any((member, kind) in members for kind in types)


def _attachments(database: Database, number: int) -> list[dict[str, Any]]:
    return [
        {"id": a.id, "fact": a.fact, "note": a.note, "hasPhoto": a.has_photo, "key": a.device_key}
        for a in list_attachments(database, number)
    ]


def server_state(consultation: Consultation) -> dict[str, Any]:
    """Return what the server holds of a consultation, for a device to show."""
    database, record = consultation.database, consultation.record
    return {
        "consultation": record.id,
        "date": str(record.inspected_on),
        "answers": to_device(consultation.kb, consultation.replies),
        "class": record.summary.class_,
        "complete": record.summary.complete,
        "finished": record.summary.finished,
        "clashes": list(open_clashes(database, record.id)),
        "attachments": _attachments(database, record.id),
    }
