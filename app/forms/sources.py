"""What one bridge's forms are made from: a stored bridge, a consultation or a case file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from spansage.cases import diagnose_case, read_case
from spansage.consultation.consultation import Consultation
from spansage.consultation.identity import BridgeIdentity, case_identity, stored_identity
from spansage.engine.errors import InputError, Place
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.forms.terms import CLASS_SIGNS
from spansage.maintenance.recorded import recorded_history
from spansage.maintenance.report import clash_warnings, inspectors
from spansage.maintenance.sources import stored_status
from spansage.maintenance.status import span_status
from spansage.render.members import labelled
from spansage.storage.database import Database
from spansage.storage.records.attachments import list_attachments, photo_preview
from spansage.storage.records.consultations import ConsultationRecord, current_consultations
from spansage.storage.records.decisions import Decision, latest_decision
from spansage.storage.records.repairs import Repair, repairs_of
from spansage.storage.stock.particulars import Particulars, particulars_of
from spansage.storage.stock.records import recorded_inspections

NOT_INSPECTED = Text(
    "No inspection of the whole bridge is stored", "橋梁全体の点検記録がありません"
)
NOT_DECIDED = Text("No engineer has decided the class", "技術者が区分を決定していません")
_OUTDATED = Text(
    "The answers or studies have changed since the decision",
    "判断の後に回答または解析結果が変更されています",
)
_OPEN_CLASS = Text(
    "The decision leaves the class open; an engineer must name one of I to IV",
    "判断で区分が確定していません。技術者がⅠ〜Ⅳのいずれかを指定してください",
)
_FUTURE = Text("The inspection is dated in the future", "点検日が未来の日付です")
_ASSUMED_DATE = Text(
    "No date was given, so the day on which the record was begun stands for it",
    "点検日が未入力のため、記録を開始した日を記入しています",
)
_ONE_SPAN = Text(
    "the forms are for a whole bridge, and these rules judge one span; use road_bridge",
    "様式は橋梁全体の記録ですが、このルールは1径間を診断します。road_bridge を使用してください",
)


@dataclass(frozen=True)
class FindingPhoto:
    """A JPEG, with the fact that it shows, such as `Mg01.cracking`, and the inspector's note."""

    fact: str
    note: str
    jpeg: bytes


@dataclass(frozen=True)
class ClassDecision:
    """The class that an engineer has decided, or else why there is none."""

    class_: str | None = None
    why_none: Text = NOT_DECIDED
    decision: Decision | None = None


@dataclass(frozen=True)
class FormSource:
    """All that is known for one bridge's forms. `worse_records` word other, worse results."""

    identity: BridgeIdentity
    listed: Particulars = field(default_factory=Particulars)
    result: Diagnosis | None = None
    kb: KnowledgeBase | None = None
    decided: ClassDecision = ClassDecision()
    photos: Sequence[FindingPhoto] = ()
    repairs: Sequence[Repair] = ()
    worse_records: Sequence[Text] = ()
    warnings: Sequence[Text] = ()


def latest_inspection(database: Database, bridge_id: int) -> ConsultationRecord | None:
    """Return a bridge's latest consultation of the whole bridge, if it has one."""
    whole = (r for r in current_consultations(database, bridge_id) if r.is_whole_bridge)
    return max(whole, key=lambda record: (record.inspected_on, record.id), default=None)


def class_decision(database: Database, record: ConsultationRecord | None) -> ClassDecision:
    """Return the engineer's class, if a decision names one and holds for the present answers."""
    if record is None:
        return ClassDecision(why_none=NOT_INSPECTED)
    if (decision := latest_decision(database, record.id)) is None:
        return ClassDecision()
    if decision.is_outdated or record.is_future:
        return ClassDecision(why_none=_OUTDATED if decision.is_outdated else _FUTURE)
    decided = decision.decided
    if decided.class_ not in CLASS_SIGNS or not (decided.complete or decided.class_ == "IV"):
        return ClassDecision(why_none=_OPEN_CLASS)
    return ClassDecision(decided.class_, Text(), decision)


def stored_source(
    database: Database, bridge_id: int, record: ConsultationRecord | None
) -> FormSource:
    """Gather a stored bridge's particulars, with one of its inspections if `record` is given."""
    identity, listed = stored_identity(database, bridge_id), particulars_of(database, bridge_id)
    decided = class_decision(database, record)
    if record is None:
        worse = list(_worse_records(database, bridge_id, None))
        return FormSource(identity, listed, decided=decided, worse_records=worse)
    if not record.is_whole_bridge:
        raise InputError(_ONE_SPAN)
    consultation = Consultation.open(database, record.id)
    result = consultation.diagnosis()
    people = "、".join(inspectors(consultation))
    return FormSource(
        identity.model_copy(update={"inspected_on": record.inspected_on, "inspector": people}),
        listed,
        result,
        consultation.kb,
        decided,
        [
            FindingPhoto(each.fact, each.note, photo_preview(database, each.id))
            for each in list_attachments(database, record.id)
            if each.has_photo
        ],
        repairs_of(database, record.id),
        list(_worse_records(database, bridge_id, decided.class_ or result.verdict.class_)),
        [*clash_warnings(consultation), *([] if record.dated_on else [_ASSUMED_DATE])],
    )


def _worse_records(database: Database, bridge_id: int, class_: str | None) -> Iterator[Text]:
    """Yield the present status of each span, and of the whole, that is worse than `class_`."""
    order = list(CLASS_SIGNS)
    worse = order[order.index(class_ if class_ in order else "I") + 1 :]
    for record in {r.span_id: r for r in current_consultations(database, bridge_id)}.values():
        if (status := stored_status(database, record)).verdict.class_ in worse:
            yield labelled(record.span_label, status.reason)
    if not latest_inspection(database, bridge_id):  # otherwise its status has counted them
        listed = recorded_history(recorded_inspections(database, bridge_id), ())
        if (
            listed.inspections
            and (status := span_status(listed, date.today())).verdict.class_ in worse
        ):
            yield status.reason


def case_source(path: Path, kb: KnowledgeBase, photos: Sequence[FindingPhoto] = ()) -> FormSource:
    """Diagnose a case file for its forms. A file holds no decision, so they are a draft."""
    if not kb.member_types:
        raise InputError(_ONE_SPAN, Place(str(path)))
    case, identity = read_case(path, kb), case_identity(path)
    identity = identity.model_copy(update={"name": identity.name or case.id})
    return FormSource(identity, result=diagnose_case(kb, case), kb=kb, photos=photos)
