"""The HTTP API: consultations."""

from datetime import date
from typing import Any

from fastapi import Response
from fastapi.responses import HTMLResponse, PlainTextResponse

from spansage.consultation import exports
from spansage.consultation.consultation import Consultation, check_dates, read_replies
from spansage.engine.text import Language
from spansage.maintenance.report import consultation_report
from spansage.maintenance.sources import histories_of_bridges
from spansage.maintenance.status import span_status
from spansage.storage.bridges import find_or_add_span
from spansage.storage.consultations import list_consultations
from spansage.web.api.models import (
    Change,
    ConsultationListing,
    ConsultationView,
    NewAnswer,
    NewConsultation,
    api_router,
    listing,
    view,
    view_with_standing,
)
from spansage.web.consultation_pages import OpenConsultation
from spansage.web.pages import Inspector

router = api_router("/api/consultations", "consultations")


@router.get("")
def consultations(visit: Inspector, lang: Language = "en") -> list[ConsultationListing]:
    """Each one's `class` is what the rules gave it. Its span's class is in `standing`."""
    records, registry = list_consultations(visit.database), visit.site.registry
    bridges = list({record.bridge_id for record in records})
    histories = histories_of_bridges(visit.database, bridges, registry.get(registry.default))
    standings = {n: span_status(each, date.today()).to_dict(lang) for n, each in histories.items()}
    return [
        ConsultationListing.model_validate(listing(r) | {"standing": standings.get(r.span_id)})
        for r in records
    ]


@router.post("", status_code=201)
def start(visit: Inspector, body: NewConsultation, lang: Language = "en") -> ConsultationView:
    kb = visit.site.registry.get(body.kb or visit.site.registry.default)
    check_dates(body.inspected_on, read_replies(kb, body.facts))  # before a new bridge is added
    span = find_or_add_span(visit.database, body.bridge, body.span)
    sitting = Consultation.start(
        visit.database, span, kb, body.facts, inspected_on=body.inspected_on, by=visit.user.name
    )
    return view_with_standing(sitting, lang)


@router.get("/{number}")
def consultation(
    sitting: OpenConsultation, part: str | None = None, lang: Language = "en"
) -> ConsultationView:
    """With `part`, the question comes from that part of the bridge while it has any."""
    return view_with_standing(sitting, lang, part=part)


@router.post("/{number}/answers")
def answer(sitting: OpenConsultation, body: NewAnswer, lang: Language = "en") -> ConsultationView:
    """The answer is on the disk before the reply is sent."""
    return view(sitting.as_seen_at(body.revision).answer(body.fact, body.value), lang, sitting)


@router.delete("/{number}/answers/{fact}")
def withdraw(
    sitting: OpenConsultation, fact: str, revision: int, lang: Language = "en"
) -> ConsultationView:
    return view(sitting.as_seen_at(revision).withdraw(fact), lang, sitting)


@router.post("/{number}/back")
def back(sitting: OpenConsultation, body: Change, lang: Language = "en") -> ConsultationView:
    """Withdraw the last answer."""
    return view(sitting.as_seen_at(body.revision).back(), lang, sitting)


@router.post("/{number}/rerun", status_code=201)
def rerun(visit: Inspector, sitting: OpenConsultation, lang: Language = "en") -> ConsultationView:
    """A new consultation under today's rules. `withdrawn` names answers that they cannot take."""
    again = sitting.rerun(visit.site.registry.get(sitting.record.kb_name))
    return view_with_standing(again, lang, sitting)


@router.get("/{number}/result")
def result(sitting: OpenConsultation, lang: Language = "en") -> dict[str, Any]:
    """As `spansage diagnose --json` prints it, under the rules that it was made with."""
    return sitting.diagnosis().to_dict(lang)


@router.get("/{number}/case", response_class=PlainTextResponse)
def case_file(sitting: OpenConsultation, lang: Language = "en") -> Response:
    """A case file for `spansage diagnose`."""
    return PlainTextResponse(exports.case_file(sitting, lang))


@router.get("/{number}/report", response_class=HTMLResponse)
def report(sitting: OpenConsultation, lang: Language = "en") -> Response:
    return HTMLResponse(consultation_report(sitting, sitting.diagnosis(), lang))
