"""The HTTP API: a span's status, and corrections to the dates of its records."""

from datetime import date

from pydantic import BaseModel

from spansage.engine.text import Language
from spansage.maintenance import amending
from spansage.maintenance.sources import stored_histories
from spansage.maintenance.status import span_status
from spansage.storage.records import repairs, studies
from spansage.storage.records.bridges import get_span
from spansage.web.api.models import (
    Body,
    Change,
    ConsultationView,
    Day,
    StandingView,
    api_router,
    view_with_status,
)
from spansage.web.consultation_pages import OpenConsultation
from spansage.web.pages import Author, Inspector

router = api_router("/api", "spans")


class InspectionDate(Change):
    """The corrected date of an inspection."""

    inspected_on: Day


class WorkDate(Body):
    """The corrected date of a repair."""

    done_on: Day


class StudyDate(Body):
    """The corrected date of a study's test."""

    tested_on: Day


class StudyView(BaseModel):
    """A study that is attached to a span."""

    id: int
    name: str
    solver: str
    tested_on: str
    status: studies.StudyStatus


@router.get("/spans/{number}/standing")
def standing(context: Inspector, number: int, lang: Language = "en") -> StandingView:
    """Return the class and actions that follow from the span's whole history."""
    bridge = get_span(context.database, number).bridge_id
    history = stored_histories(context.database, bridge, context.kb())[number]
    return StandingView(**span_status(history, date.today()).to_dict(lang))


@router.get("/spans/{number}/studies")
def span_studies(context: Inspector, number: int) -> list[StudyView]:
    """List the span's studies, the earliest test first."""
    span = get_span(context.database, number)
    return [StudyView(**vars(study)) for study in studies.list_studies(context.database, span.id)]


@router.post("/consultations/{number}/date")
def correct_inspection_date(
    context: Author, consultation: OpenConsultation, body: InspectionDate, lang: Language = "en"
) -> ConsultationView:
    """Correct the date of the inspection, in each of its runs. Only an author may."""
    corrected = amending.redate_inspection(
        consultation.as_seen_at(body.revision), body.inspected_on
    )
    return view_with_status(corrected, lang)


@router.post("/consultations/{number}/repairs/{repair}/date", status_code=204)
def correct_work_date(
    context: Author, consultation: OpenConsultation, repair: int, body: WorkDate
) -> None:
    """Correct the date of a repair. Only an author may."""
    repairs.redate_repair(
        context.database, consultation.record, repair, body.done_on, consultation.by
    )


@router.post("/studies/{number}/date", status_code=204)
def correct_study_date(context: Author, number: int, body: StudyDate) -> None:
    """Correct the date of a study's test. Only an author may."""
    study = studies.get_study(context.database, number)
    amending.redate_study(context.database, study, body.tested_on, context.user.name)
