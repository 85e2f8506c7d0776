"""The HTTP API: consultations."""

from datetime import date
from typing import Any

from fastapi import Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse, PlainTextResponse

from spansage.consultation import exports
from spansage.consultation.consultation import Consultation, check_dates, read_replies
from spansage.consultation.scope import span_name
from spansage.engine.text import Language
from spansage.maintenance.report import consultation_report
from spansage.maintenance.sources import histories_of_bridges
from spansage.maintenance.status import span_status
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.consultations import list_consultations
from spansage.web.api.bodies import Change, ChecklistAnswer, NewAnswer, NewConsultation, NewMember
from spansage.web.api.models import (
    ConsultationListing,
    ConsultationView,
    api_router,
    listing,
    view,
    view_with_status,
    with_members,
)
from spansage.web.consultation_pages import OpenConsultation
from spansage.web.pages import Inspector

router = api_router("/api/consultations", "consultations")


@router.get("")
def consultations(context: Inspector, lang: Language = "en") -> list[ConsultationListing]:
    """List the consultations. `class` is the rules' class; the span's is in `standing`."""
    records = list_consultations(context.database)
    bridges = list({record.bridge_id for record in records})
    histories = histories_of_bridges(context.database, bridges, context.kb())
    statuses = {n: span_status(each, date.today()).to_dict(lang) for n, each in histories.items()}
    return [
        ConsultationListing.model_validate(listing(r) | {"standing": statuses.get(r.span_id)})
        for r in records
    ]


@router.post("", status_code=201)
def start(context: Inspector, body: NewConsultation, lang: Language = "en") -> ConsultationView:
    """Start a consultation, and return its first question."""
    kb, facts = context.registry.for_diagnosis(body.kb), with_members(body.facts, body.members)
    check_dates(body.inspected_on, read_replies(kb, facts))  # before a new bridge is added
    span = find_or_add_span(context.database, body.bridge, span_name(body.span, kb))
    consultation = Consultation.start(
        context.database, span, kb, facts, inspected_on=body.inspected_on, by=context.user.name
    )
    return view_with_status(consultation, lang)


@router.get("/{number}")
def consultation(
    consultation: OpenConsultation,
    part: str | None = None,
    member: str | None = None,
    lang: Language = "en",
) -> ConsultationView:
    """Return a consultation. The question comes from `member` or `part`, if that has one."""
    return view_with_status(consultation, lang, part=part, member=member)


@router.post("/{number}/answers")
async def answer(
    consultation: OpenConsultation, body: NewAnswer, lang: Language = "en"
) -> ConsultationView:
    """Give or change an answer. It is saved to disk before the reply is sent."""

    def save() -> ConsultationView:
        changed = consultation.as_seen_at(body.revision).answer(body.fact, body.value)
        return view(changed, lang, consultation)

    # FastAPI would go to a thread twice for a plain function: to run it, and to check its reply.
    return await run_in_threadpool(save)


@router.delete("/{number}/answers/{fact:path}")
def withdraw(
    consultation: OpenConsultation, fact: str, revision: int, lang: Language = "en"
) -> ConsultationView:
    """Withdraw an answer, and the answers that depended on it."""
    return view(consultation.as_seen_at(revision).withdraw(fact), lang, consultation)


@router.post("/{number}/back")
def back(consultation: OpenConsultation, body: Change, lang: Language = "en") -> ConsultationView:
    """Withdraw the last answer."""
    return view(consultation.as_seen_at(body.revision).back(), lang, consultation)


@router.post("/{number}/checklist")
def tick(
    consultation: OpenConsultation, body: ChecklistAnswer, lang: Language = "en"
) -> ConsultationView:
    """Answer a member's checklist. The questions that follow ask about what is present."""
    changed = consultation.as_seen_at(body.revision).tick(body.member, body.present)
    reply = view(changed, lang, consultation, member=body.member)
    if reply.question and reply.question.member == body.member:
        reply.question.checklist = None  # if every item is present, nothing stored shows it
    return reply


@router.post("/{number}/members", status_code=201)
def add_member(
    consultation: OpenConsultation, body: NewMember, lang: Language = "en"
) -> ConsultationView:
    """Add a member."""
    changed = consultation.as_seen_at(body.revision).add_member(body.type, body.id, body.facts)
    return view(changed, lang, consultation)


@router.delete("/{number}/members/{member:path}")
def remove_member(
    consultation: OpenConsultation, member: str, revision: int, lang: Language = "en"
) -> ConsultationView:
    """Remove a member, with its answers."""
    return view(consultation.as_seen_at(revision).remove_member(member), lang, consultation)


@router.post("/{number}/rerun", status_code=201)
def rerun(
    context: Inspector, consultation: OpenConsultation, lang: Language = "en"
) -> ConsultationView:
    """Run it again under today's rules. `withdrawn` names the answers that they refuse."""
    again = consultation.rerun(context.registry.for_diagnosis(consultation.record.kb_name))
    return view_with_status(again, lang, consultation)


@router.get("/{number}/result")
def result(consultation: OpenConsultation, lang: Language = "en") -> dict[str, Any]:
    """Return what `spansage diagnose --json` prints, under the consultation's own rules."""
    return consultation.diagnosis().to_dict(lang)


@router.get("/{number}/case", response_class=PlainTextResponse)
def case_file(consultation: OpenConsultation, lang: Language = "en") -> Response:
    """Return a case file for `spansage diagnose`."""
    return PlainTextResponse(exports.case_file(consultation, lang))


@router.get("/{number}/report", response_class=HTMLResponse)
def report(
    consultation: OpenConsultation, lang: Language = "en", appendix: bool = False
) -> Response:
    """Return the printable report, with the full trace if `appendix` is true."""
    diagnosis = consultation.diagnosis()
    return HTMLResponse(consultation_report(consultation, diagnosis, lang, appendix=appendix))
