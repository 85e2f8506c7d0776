"""The HTTP API: a span's standing, and corrections to the dates of its records."""

from datetime import date

from pydantic import BaseModel

from spansage.engine.text import Language
from spansage.maintenance import amending
from spansage.maintenance.sources import stored_histories
from spansage.maintenance.status import span_status
from spansage.storage import repairs, studies
from spansage.storage.bridges import get_span
from spansage.web.api.models import (
    Body,
    Change,
    ConsultationView,
    Day,
    StandingView,
    api_router,
    view_with_standing,
)
from spansage.web.consultation_pages import OpenConsultation
from spansage.web.pages import Author, Inspector

router = api_router("/api", "spans")


class InspectionDate(Change):
    inspected_on: Day


class WorkDate(Body):
    done_on: Day


class StudyDate(Body):
    tested_on: Day


class StudyView(BaseModel):
    id: int
    name: str
    solver: str
    tested_on: str
    status: studies.StudyStatus


@router.get("/spans/{number}/standing")
def standing(visit: Inspector, number: int, lang: Language = "en") -> StandingView:
    """The class and actions that follow from the span's whole history."""
    database, registry = visit.database, visit.site.registry
    bridge = get_span(database, number).bridge_id
    history = stored_histories(database, bridge, registry.get(registry.default))[number]
    return StandingView(**span_status(history, date.today()).to_dict(lang))


@router.get("/spans/{number}/studies")
def span_studies(visit: Inspector, number: int) -> list[StudyView]:
    """The earliest test first."""
    span = get_span(visit.database, number)
    return [StudyView(**vars(study)) for study in studies.list_studies(visit.database, span.id)]


@router.post("/consultations/{number}/date")
def correct_inspection_date(
    visit: Author, sitting: OpenConsultation, body: InspectionDate, lang: Language = "en"
) -> ConsultationView:
    """Correct the date of the inspection, in each of its runs. Only an author may."""
    corrected = amending.redate_inspection(sitting.as_seen_at(body.revision), body.inspected_on)
    return view_with_standing(corrected, lang)


@router.post("/consultations/{number}/repairs/{repair}/date", status_code=204)
def correct_work_date(
    visit: Author, sitting: OpenConsultation, repair: int, body: WorkDate
) -> None:
    """Only an author may."""
    repairs.redate_repair(visit.database, sitting.record, repair, body.done_on, sitting.by)


@router.post("/studies/{number}/date", status_code=204)
def correct_study_date(visit: Author, number: int, body: StudyDate) -> None:
    """Only an author may."""
    study = studies.get_study(visit.database, number)
    amending.redate_study(visit.database, study, body.tested_on, visit.user.name)
