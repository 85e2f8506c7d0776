"""A consultation's result, its report and case file, and running it again."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Response
from fastapi.responses import HTMLResponse

from spansage.consultation import exports
from spansage.maintenance import amending
from spansage.maintenance.report import consultation_report
from spansage.maintenance.review import review_of
from spansage.render.diagnosis_report import FieldNote
from spansage.storage.attachments import list_attachments
from spansage.storage.consultations import get_consultation
from spansage.storage.decisions import latest_decision
from spansage.web.consultation_pages import OpenConsultation, consultation_page
from spansage.web.pages import Author, Inspector, download, redirect

router = APIRouter(prefix="/consultations/{number}")


@router.get("/result")
def result_page(visit: Inspector, sitting: OpenConsultation) -> Response:
    record, registry, result = sitting.record, visit.site.registry, sitting.diagnosis()
    notes = [
        FieldNote(
            exports.about(sitting, a.fact), a.note, f"/photos/{a.id}" if a.has_photo else None
        )
        for a in list_attachments(visit.database, record.id)
    ]
    is_offered = record.kb_name in registry.names()
    return consultation_page(
        visit,
        sitting,
        "result.html",
        result=result,
        review=review_of(sitting, result),
        field_notes=notes,
        has_newer_rules=is_offered and registry.get(record.kb_name).hash != record.kb_hash,
        earlier=record.rerun_of and get_consultation(visit.database, record.rerun_of),
        earlier_decision=record.rerun_of and latest_decision(visit.database, record.rerun_of),
    )


@router.get("/report")
def report(visit: Inspector, sitting: OpenConsultation, save: bool = False) -> Response:
    html = consultation_report(sitting, sitting.diagnosis(), visit.lang)
    name = f"consultation-{sitting.record.id}.html"
    return download(html, name, "text/html") if save else HTMLResponse(html)


@router.get("/case")
def case_file(visit: Inspector, sitting: OpenConsultation) -> Response:
    name = f"consultation-{sitting.record.id}.yaml"
    return download(exports.case_file(sitting, visit.lang), name, "application/yaml")


@router.post("/rerun")
def rerun(visit: Inspector, sitting: OpenConsultation) -> Response:
    again = sitting.rerun(visit.site.registry.get(sitting.record.kb_name))
    return redirect(f"/consultations/{again.record.id}/result")


@router.post("/date")
def correct_date(
    visit: Author,
    sitting: OpenConsultation,
    revision: Annotated[int, Form()],
    inspected_on: Annotated[date, Form()],
) -> Response:
    amending.redate_inspection(sitting.as_seen_at(revision), inspected_on)
    return redirect(f"/consultations/{sitting.record.id}/result")


@router.post("/delete")
def delete(visit: Author, sitting: OpenConsultation) -> Response:
    amending.delete_consultation(sitting)
    return redirect(f"/bridges/{sitting.record.bridge_id}")
