"""The studies of a span: attaching them, and their reports and files."""

import io
import zipfile
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, HTTPException, Response, UploadFile
from fastapi.responses import HTMLResponse

from spansage.maintenance.amending import redate_study
from spansage.maintenance.studies.attaching import (
    MAX_FILES,
    MAX_MB,
    attach_studies,
    sync_consultations,
)
from spansage.storage import studies
from spansage.storage.bridges import get_span
from spansage.web.pages import Author, Inspector, RequestContext, download, redirect
from spansage.web.uploads import MEGABYTE

router = APIRouter()


def _to_span(visit: RequestContext, span_id: int) -> Response:
    return redirect(f"/bridges/{get_span(visit.database, span_id).bridge_id}#span-{span_id}")


@router.post("/spans/{number}/studies")
def attach(
    visit: Inspector, number: int, files: list[UploadFile], tested_on: Annotated[date, Form()]
) -> Response:
    span = get_span(visit.database, number)
    if len(files) > MAX_FILES or sum(file.size or 0 for file in files) > MAX_MB * MEGABYTE:
        raise HTTPException(413, f"attach at most {MAX_FILES} files and {MAX_MB} MB at once")
    uploads = [(file.filename, file.file.read()) for file in files if file.filename]
    attach_studies(visit.database, span, uploads, tested_on, visit.user.name)
    visit.site.studies.wake()
    return _to_span(visit, number)


@router.post("/studies/{number}/run")
def run_again(visit: Inspector, number: int) -> Response:
    study = studies.get_study(visit.database, number)
    studies.requeue(visit.database, number)
    sync_consultations(visit.database, get_span(visit.database, study.span_id).bridge_id)
    visit.site.studies.wake()
    return _to_span(visit, study.span_id)


@router.post("/studies/{number}/date")
def correct_date(visit: Author, number: int, tested_on: Annotated[date, Form()]) -> Response:
    study = studies.get_study(visit.database, number)
    redate_study(visit.database, study, tested_on, visit.user.name)
    return _to_span(visit, study.span_id)


@router.post("/studies/{number}/delete")
def remove(visit: Inspector, number: int) -> Response:
    """To remove a finished one can make the class milder, so that is for an author."""
    study = studies.get_study(visit.database, number)
    is_own_attempt = study.by == visit.user.name and study.status != "finished"
    if not (is_own_attempt or visit.user.has_role("author")):
        raise HTTPException(403, "only an author may remove a finished study, or another's")
    studies.remove_study(visit.database, number, visit.user.name)
    sync_consultations(visit.database, get_span(visit.database, study.span_id).bridge_id)
    return _to_span(visit, study.span_id)


@router.get("/studies/{number}/report")
def report(visit: Inspector, number: int) -> Response:
    return HTMLResponse(studies.study_report(visit.database, number, visit.lang))


@router.get("/studies/{number}/files")
def files_of(visit: Inspector, number: int) -> Response:
    study, packed = studies.get_study(visit.database, number), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in studies.study_files(visit.database, study.id).items():
            archive.writestr(name, content)
    return download(packed.getvalue(), f"study-{study.id}.zip", "application/zip")
