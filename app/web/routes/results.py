"""A consultation's result, its report and case file, and running it again."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import HTMLResponse

from spansage.cases import Case, diagnose_member
from spansage.consultation import exports
from spansage.consultation.growth import growth_since_last
from spansage.consultation.studies import case_studies
from spansage.engine.consultation.answers import known
from spansage.engine.errors import quote
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import describe
from spansage.engine.reading.members import qualify
from spansage.engine.text import Text
from spansage.maintenance import amending
from spansage.maintenance.report import consultation_report, next_steps
from spansage.maintenance.review import review_of
from spansage.render.diagnosis_report import FieldNote, appendix_switch
from spansage.storage.errors import NotFound
from spansage.storage.records.attachments import list_attachments
from spansage.storage.records.consultations import get_consultation
from spansage.storage.records.decisions import latest_decision
from spansage.web.consultation_pages import OpenConsultation, consultation_page, redirect_to
from spansage.web.forms import FormDate, FormInt
from spansage.web.pages import Author, Inspector, download, redirect

router = APIRouter(prefix="/consultations/{number}")

_NO_MEMBER = Text("this consultation has no member {id}", "この診断に部材 {id} はありません")


@router.get("/result")
def result_page(context: Inspector, consultation: OpenConsultation) -> Response:
    """Show the diagnosis, with its decisions, repairs and precedents."""
    record, registry, result = consultation.record, context.registry, consultation.diagnosis()
    notes = [
        FieldNote(
            exports.about(consultation, a.fact), a.note, f"/photos/{a.id}" if a.has_photo else None
        )
        for a in list_attachments(context.database, record.id)
    ]
    is_offered = record.kb_name in registry.names()
    dispute_at = f"/consultations/{record.id}/wrong?rule="
    review = review_of(consultation, result)
    return consultation_page(
        context,
        consultation,
        "result.html",
        result=result,
        review=review,
        steps=next_steps(review.status, result),
        growth=growth_since_last(consultation),
        dispute_at=dispute_at if context.user.has_role("author") else None,
        field_notes=notes,
        has_newer_rules=is_offered and registry.get(record.kb_name).hash != record.kb_hash,
        earlier=record.rerun_of and get_consultation(context.database, record.rerun_of),
        earlier_decision=record.rerun_of and latest_decision(context.database, record.rerun_of),
    )


@router.get("/result/member")
def member_page(
    context: Inspector, consultation: OpenConsultation, member: Annotated[str, Query(alias="id")]
) -> Response:
    """Show one member's class, with the rules and answers behind each of its scores."""
    answers, kb = known(consultation.replies), consultation.kb
    if (type_ := answers.get(qualify(member, MEMBER))) is None:
        raise NotFound(_NO_MEMBER.format(id=quote(member)))
    case = Case(member, answers, case_studies(consultation.record.studies), asked=kb.facts)
    return consultation_page(
        context,
        consultation,
        "result_member.html",
        result=diagnose_member(kb, case, member),
        type_label=describe(kb.facts[MEMBER], type_),
    )


@router.get("/report")
def report(
    context: Inspector, consultation: OpenConsultation, save: bool = False, appendix: bool = False
) -> Response:
    """Show or download the printable report, with the full trace if `appendix` is true."""
    switch_to = "" if save else appendix_switch(appendix, context.lang)
    html = consultation_report(
        consultation, consultation.diagnosis(), context.lang, appendix=appendix, switch_to=switch_to
    )
    name = f"consultation-{consultation.record.id}.html"
    return download(html, name, "text/html") if save else HTMLResponse(html)


@router.get("/case")
def case_file(context: Inspector, consultation: OpenConsultation) -> Response:
    """Download the answers as a case file."""
    name = f"consultation-{consultation.record.id}.yaml"
    return download(exports.case_file(consultation, context.lang), name, "application/yaml")


@router.post("/rerun")
def rerun(context: Inspector, consultation: OpenConsultation) -> Response:
    """Run the consultation again under today's rules."""
    again = consultation.rerun(context.registry.get(consultation.record.kb_name))
    return redirect_to(again, "/result")


@router.post("/date")
def correct_date(
    context: Author, consultation: OpenConsultation, revision: FormInt, inspected_on: FormDate
) -> Response:
    """Correct the date of the inspection."""
    amending.redate_inspection(consultation.as_seen_at(revision), inspected_on)
    return redirect_to(consultation, "/result")


@router.post("/delete")
def delete(context: Author, consultation: OpenConsultation) -> Response:
    """Delete the consultation."""
    amending.delete_consultation(consultation)
    return redirect(f"/bridges/{consultation.record.bridge_id}")
