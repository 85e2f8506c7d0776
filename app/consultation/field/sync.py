"""Apply what a device sends. An operation is applied once, however often it arrives."""

from collections.abc import Mapping, Sequence
from datetime import date
from threading import Lock
from typing import Annotated, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from spansage.consultation.consultation import Consultation
from spansage.consultation.evaluation_queue import consultation_state
from spansage.consultation.field.merging import AnswerChange, AnswerMerge
from spansage.consultation.field.values import DeviceValue, from_device
from spansage.consultation.replies import check_year
from spansage.engine.consultation.proposals import member_types
from spansage.engine.consultation.state import Progress
from spansage.engine.errors import InputError, error_text, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import FACT, Answer, fact_error, unknown_name
from spansage.engine.reading.members import MAX_ID_LENGTH, split_name
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import NotFound
from spansage.storage.records.bridges import get_span
from spansage.storage.records.consultations import answer_log, list_consultations, runs_of
from spansage.storage.records.field import open_clashes, receipts

MAX_OPERATIONS = 200  # in one request
MAX_CHANGES = 10_000  # in one request
MAX_FIELD_MEMBERS = 2000

DeviceId = Annotated[str, Field(pattern=r"^[A-Za-z0-9-]{16,64}$")]
_Name = Annotated[str, Field(max_length=2 * MAX_ID_LENGTH + 1)]
_Value = (
    Annotated[str, Field(max_length=200)] | FiniteFloat | tuple[FiniteFloat, FiniteFloat] | None
)

_TOO_MANY = Text(
    "one request may hold {count:,} changes at most", "1回に送信できる変更は{count:,}件までです"
)
_TOO_MANY_MEMBERS = Text(
    "a device may list {count:,} members at most", "端末から登録できる部材は{count:,}個までです"
)
_BAD_ID = Text("{id} cannot be a member's id", "{id} は部材番号に使えません")
_GONE = Text(
    "consultation {number} is no longer on the server", "診断 #{number} はサーバーに存在しません"
)
SYNC_LOCK = Lock()  # so that two devices, or two tabs, cannot both start one inspection


class DeviceChange(BaseModel):
    """One answer that a device gave, changed or withdrew."""

    model_config = ConfigDict(extra="forbid")

    name: _Name
    was: _Value = Field(default=None, description="As the device last saw it.")
    value: _Value = None
    withdrawn: bool = False


class DeviceOperation(BaseModel):
    """The changes of one tap. They are applied together, or refused together."""

    model_config = ConfigDict(extra="forbid")

    id: DeviceId
    changes: list[DeviceChange] = []
    listing: dict[_Name, _Value] = Field(default={}, description="Its members' types and places.")
    finish: bool = Field(default=False, description="Record the open questions as not known.")


class DeviceVisit(NamedTuple):
    """One inspection on one device, and the rules that the device holds."""

    id: str
    span: int
    inspected_on: date
    kb: KnowledgeBase
    consultation: int | None = None


def synchronise(
    database: Database, visit: DeviceVisit, operations: Sequence[DeviceOperation], by: str
) -> tuple[Consultation, dict[str, Text]]:
    """Apply the new operations in one transaction. Return why any was refused, by its id."""
    if sum(len(each.changes) + len(each.listing) for each in operations) > MAX_CHANGES:
        raise InputError(_TOO_MANY.format(count=MAX_CHANGES))
    with SYNC_LOCK:
        done = receipts(database, (operation.id for operation in operations))
        number = visit.consultation or next(iter(done.values()), None)
        consultation = _consultation(database, visit._replace(consultation=number), by)
        fresh = {each.id: each for each in operations if each.id not in done}
        return _apply(consultation, visit, list(fresh.values())) if fresh else (consultation, {})


def latest_run(database: Database, number: int, by: str) -> Consultation:
    """Return a consultation or, if it was run again under other rules, its latest run."""
    if not (runs := runs_of(database, number)):
        raise NotFound(_GONE.format(number=number))
    return Consultation.open(database, runs[-1], by)


def _consultation(database: Database, visit: DeviceVisit, by: str) -> Consultation:
    """Two people at one bridge on one day share a consultation, so neither hides the other's."""
    span = get_span(database, visit.span)
    if visit.consultation:
        consultation = latest_run(database, visit.consultation, by)
        if consultation.record.span_id != span.id:  # the database was restored or replaced
            raise NotFound(_GONE.format(number=visit.consultation))
        return consultation
    wanted = (span.id, visit.inspected_on, visit.kb.id)
    for record in reversed(list_consultations(database, span.bridge_id)):
        if (record.span_id, record.inspected_on, record.kb_name) == wanted:
            return Consultation.open(database, record.id, by)
    day = visit.inspected_on
    return Consultation.start(database, span, visit.kb, inspected_on=day, by=by, prefill=False)


def _apply(
    consultation: Consultation, visit: DeviceVisit, operations: Sequence[DeviceOperation]
) -> tuple[Consultation, dict[str, Text]]:
    database, record, kb = consultation.database, consultation.record, consultation.kb
    clashes, refused = open_clashes(database, record.id), {}
    authors = {entry.fact: entry.by for entry in answer_log(database, record)}
    replies = dict(consultation.replies)
    merge = AnswerMerge(kb, replies, dict(clashes), authors, visit.id, consultation.by)
    for operation in operations:
        try:
            changes = [_change(kb, visit.kb, change) for change in operation.changes]
            merge.apply(
                changes, {n: _read(kb, visit.kb, n, v) for n, v in operation.listing.items()}
            )
        except InputError as error:
            refused[operation.id] = error_text(error)
    if len(member_types(kb, merge.replies)) > max(MAX_FIELD_MEMBERS, len(consultation.members)):
        raise InputError(_TOO_MANY_MEMBERS.format(count=MAX_FIELD_MEMBERS))
    replies = merge.replies
    if operations[-1].finish and not refused:
        replies = _with_the_rest_unknown(consultation, replies)
    applied = [operation.id for operation in operations if operation.id not in refused]
    return consultation.with_replies(replies, merge.to_store(applied, clashes)), refused


def _change(kb: KnowledgeBase, device_kb: KnowledgeBase, change: DeviceChange) -> AnswerChange:
    value = None if change.withdrawn else change.value
    was, answer = (_read(kb, device_kb, change.name, each) for each in (change.was, value))
    check_year({change.name: answer})
    return AnswerChange(change.name, was, answer, change.withdrawn)


def _read(
    kb: KnowledgeBase, device_kb: KnowledgeBase, name: str, value: DeviceValue
) -> Answer | None:
    member, fact = split_name(name)
    if fact not in kb.facts or fact not in device_kb.facts:
        raise InputError(unknown_name(FACT, fact, kb.facts))
    is_id = (
        0 < len(member or "") <= MAX_ID_LENGTH and name.isprintable() and normalise(name) == name
    )
    if member is not None and not (is_id and normalise(member) == member):
        raise InputError(_BAD_ID.format(id=quote(member)))
    try:
        return from_device(kb.facts[fact], value, device_kb.facts[fact].unit)
    except ValueError as error:
        raise InputError(fact_error(name, kb.facts[fact], error_text(error))) from None


def _with_the_rest_unknown(
    consultation: Consultation, replies: Mapping[str, Answer | None]
) -> dict[str, Answer | None]:
    """Answer "don't know" to every open question, which never makes a class milder."""
    kb, studies, replies = consultation.kb, consultation.record.studies, dict(replies)
    while pending := consultation_state(kb, Progress(replies), studies).pending:
        replies |= dict.fromkeys(pending)
    return replies
