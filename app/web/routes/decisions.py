"""The forms that confirm or correct a diagnosis, and record the work that followed it."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Response

from spansage.consultation.consultation import Consultation
from spansage.decisions import deciding
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.maintenance.sources import stored_status
from spansage.storage import repairs
from spansage.storage.decisions import latest_decision
from spansage.web.consultation_pages import OpenConsultation, consultation_page
from spansage.web.failures import status_of
from spansage.web.forms import Typed, read_scores
from spansage.web.pages import Author, Inspector, RequestContext, redirect

router = APIRouter(prefix="/consultations/{number}")

_NO_REASON = Text("Give the reason for the correction.", "修正の理由を入力してください。")
_NO_CHANGE = Text(
    "To correct the diagnosis, choose a class or give a score.",
    "修正するには、判定区分を選ぶか健全度を入力してください。",
)
_CHANGED = Text(
    "You changed the class or a score. Save that as a correction, or clear it to confirm.",
    "判定区分または健全度が入力されています。修正として保存するか、入力を消してから承認してください。",
)
_MOVED_ON = Text(
    "The answers changed while this page was open, so nothing was saved. Here is the diagnosis "
    "as it now stands.",
    "このページを開いた後に回答が変更されたため、保存していません。現在の診断を表示しています。",
)


def _decision_page(
    visit: RequestContext,
    sitting: Consultation,
    status: int,
    typed: Mapping[str, str],
    problems: list[Text],
) -> Response:
    latest = latest_decision(visit.database, sitting.record.id)
    standing = stored_status(visit.database, sitting.record)
    values = {"latest": latest, "standing": standing, "typed": typed, "problems": problems}
    return consultation_page(visit, sitting, "decisions/decide.html", status, **values)


@router.get("/decision")
def decision_page(visit: Author, sitting: OpenConsultation) -> Response:
    return _decision_page(visit, sitting, 200, {}, [])


@router.post("/decision")
def decide(visit: Author, sitting: OpenConsultation, typed: Typed) -> Response:
    """A refused form comes back as it was typed: a reason may have taken long to write."""
    if typed.get("revision") != str(sitting.record.revision):
        return _decision_page(visit, sitting, 409, typed, [_MOVED_ON])
    try:
        problems = _decide(sitting, visit.user.name or typed.get("by", ""), typed)
    except InputError as error:
        return _decision_page(visit, sitting, status_of(error), typed, [Text(str(error))])
    if problems:
        return _decision_page(visit, sitting, 422, typed, problems)
    return redirect(f"/consultations/{sitting.record.id}/result")


def _decide(sitting: Consultation, by: str, typed: Mapping[str, str]) -> list[Text]:
    """Saves the decision, or gives the form's problems."""
    problems: list[Text] = []
    reason, class_ = typed.get("reason", ""), typed.get("class") or None
    scores = read_scores(sitting, typed, problems)
    if problems:
        return problems
    class_, scores = deciding.differences(sitting, class_, scores)
    if typed.get("kind") == "confirmed":
        if class_ or scores:
            return [_CHANGED]
        deciding.confirm(sitting, by, reason)
    elif not (class_ or scores):
        return [_NO_CHANGE]
    elif not reason:
        return [_NO_REASON]
    else:
        deciding.correct(sitting, by, reason, class_, scores)
    return []


def _repair_page(
    visit: RequestContext,
    sitting: Consultation,
    status: int,
    typed: Mapping[str, object],
    problems: list[Text],
) -> Response:
    values = {"kinds": repairs.REPAIR_KINDS, "typed": typed, "problems": problems}
    return consultation_page(visit, sitting, "decisions/repair.html", status, **values)


@router.get("/repairs")
def repair_page(visit: Inspector, sitting: OpenConsultation) -> Response:
    return _repair_page(visit, sitting, 200, {"kind": "repair", "work": "", "done_on": ""}, [])


@router.post("/repairs")
def record_repair(
    visit: Inspector,
    sitting: OpenConsultation,
    kind: Annotated[repairs.RepairKind, Form()],
    done_on: Annotated[date, Form()],
    work: Annotated[str, Form()] = "",
) -> Response:
    try:
        repairs.add_repair(visit.database, sitting.record, kind, work, done_on, visit.user.name)
    except InputError as error:
        typed = {"kind": kind, "work": work, "done_on": done_on}
        return _repair_page(visit, sitting, status_of(error), typed, [Text(str(error))])
    return redirect(f"/consultations/{sitting.record.id}/result#repairs")


@router.post("/repairs/{repair}/date")
def correct_repair_date(
    visit: Author, sitting: OpenConsultation, repair: int, done_on: Annotated[date, Form()]
) -> Response:
    repairs.redate_repair(visit.database, sitting.record, repair, done_on, sitting.by)
    return redirect(f"/consultations/{sitting.record.id}/result#repairs")


@router.post("/repairs/{repair}/delete")
def delete_repair(visit: Author, sitting: OpenConsultation, repair: int) -> Response:
    repairs.remove_repair(visit.database, sitting.record, repair, sitting.by)
    return redirect(f"/consultations/{sitting.record.id}/result#repairs")
