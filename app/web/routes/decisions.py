"""The forms that confirm or correct a diagnosis, and record the work that followed it."""

from collections.abc import Mapping
from typing import Annotated

from fastapi import APIRouter, Form, Response

from spansage.consultation.consultation import Consultation
from spansage.decisions import deciding
from spansage.engine.errors import InputError, error_text
from spansage.engine.text import Text
from spansage.maintenance.sources import stored_status
from spansage.storage.records import repairs
from spansage.storage.records.decisions import latest_decision
from spansage.web.consultation_pages import OpenConsultation, consultation_page, redirect_to
from spansage.web.errors import status_of
from spansage.web.forms import FormDate, FormText, Typed, read_scores
from spansage.web.pages import Author, Inspector, RequestContext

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
_OUTDATED = Text(
    "The answers changed while this page was open, so nothing was saved. Here is the diagnosis "
    "as it now stands.",
    "このページを開いた後に回答が変更されたため、保存していません。現在の診断を表示しています。",
)


def _decision_page(
    context: RequestContext,
    consultation: Consultation,
    status: int,
    typed: Mapping[str, str],
    problems: list[Text],
) -> Response:
    latest = latest_decision(context.database, consultation.record.id)
    span_status = stored_status(context.database, consultation.record)
    values = {"latest": latest, "span_status": span_status, "typed": typed, "problems": problems}
    return consultation_page(context, consultation, "decisions/decide.html", status, **values)


@router.get("/decision")
def decision_page(context: Author, consultation: OpenConsultation) -> Response:
    """Show the form that confirms or corrects the diagnosis."""
    return _decision_page(context, consultation, 200, {}, [])


@router.post("/decision")
def decide(context: Author, consultation: OpenConsultation, typed: Typed) -> Response:
    """Save a decision. A refused form comes back with all that was typed."""
    if typed.get("revision") != str(consultation.record.revision):
        return _decision_page(context, consultation, 409, typed, [_OUTDATED])
    try:
        problems = _decide(consultation, context.user.name or typed.get("by", ""), typed)
    except InputError as error:
        return _decision_page(context, consultation, status_of(error), typed, [error_text(error)])
    if problems:
        return _decision_page(context, consultation, 422, typed, problems)
    return redirect_to(consultation, "/result")


def _decide(consultation: Consultation, by: str, typed: Mapping[str, str]) -> list[Text]:
    """Save the decision, or return the form's problems."""
    problems: list[Text] = []
    reason, class_ = typed.get("reason", ""), typed.get("class") or None
    scores = read_scores(consultation, typed, problems)
    if problems:
        return problems
    class_, scores = deciding.differences(consultation, class_, scores)
    if typed.get("kind") == "confirmed":
        if class_ or scores:
            return [_CHANGED]
        deciding.confirm(consultation, by, reason)
    elif not (class_ or scores):
        return [_NO_CHANGE]
    elif not reason:
        return [_NO_REASON]
    else:
        deciding.correct(consultation, by, reason, class_, scores)
    return []


def _repair_page(
    context: RequestContext, consultation: Consultation, status: int, **values: object
) -> Response:
    values["kinds"] = repairs.REPAIR_KINDS
    return consultation_page(context, consultation, "decisions/repair.html", status, **values)


@router.get("/repairs")
def repair_page(context: Inspector, consultation: OpenConsultation) -> Response:
    """Show the form that records work."""
    blank = {"kind": "repair", "work": "", "done_on": ""}
    return _repair_page(context, consultation, 200, typed=blank, problems=[])


@router.post("/repairs")
def record_repair(
    context: Inspector,
    consultation: OpenConsultation,
    kind: Annotated[repairs.RepairKind, Form()],
    done_on: FormDate,
    work: FormText = "",
) -> Response:
    """Record work that was done after the diagnosis."""
    record = consultation.record
    try:
        repairs.add_repair(context.database, record, kind, work, done_on, context.user.name)
    except InputError as error:
        typed = {"kind": kind, "work": work, "done_on": done_on}
        problems, status = [error_text(error)], status_of(error)
        return _repair_page(context, consultation, status, typed=typed, problems=problems)
    return redirect_to(consultation, "/result#repairs")


@router.post("/repairs/{repair}/date")
def correct_repair_date(
    context: Author, consultation: OpenConsultation, repair: int, done_on: FormDate
) -> Response:
    """Correct the date of a repair."""
    repairs.redate_repair(context.database, consultation.record, repair, done_on, consultation.by)
    return redirect_to(consultation, "/result#repairs")


@router.post("/repairs/{repair}/delete")
def delete_repair(context: Author, consultation: OpenConsultation, repair: int) -> Response:
    """Delete a record of work."""
    repairs.remove_repair(context.database, consultation.record, repair, consultation.by)
    return redirect_to(consultation, "/result#repairs")
