"""The studies of a span: attaching them, and their reports and files."""

import io
import zipfile

from fastapi import APIRouter, HTTPException, Response, UploadFile
from fastapi.responses import HTMLResponse

from spansage.engine.text import Text
from spansage.maintenance.amending import redate_study
from spansage.maintenance.studies.attaching import (
    MAX_FILES,
    MAX_MB,
    attach_studies,
    sync_consultations,
)
from spansage.storage.records import studies
from spansage.storage.records.bridges import get_span
from spansage.web.forms import FormDate
from spansage.web.pages import Author, Inspector, RequestContext, download, redirect
from spansage.web.uploads import MEGABYTE

router = APIRouter()
_TOO_MUCH = Text(
    f"attach at most {MAX_FILES} files and {MAX_MB} MB at once",
    f"一度に添付できるのは{MAX_FILES}ファイル、合計{MAX_MB} MBまでです",
)
_NOT_ALLOWED = Text(
    "only an author may remove a finished study, or another's",
    "完了した解析や他のユーザーの解析を削除できるのは、編集者のみです",
)


def _to_span(context: RequestContext, span_id: int) -> Response:
    return redirect(f"/bridges/{get_span(context.database, span_id).bridge_id}#span-{span_id}")


@router.post("/spans/{number}/studies")
def attach(
    context: Inspector, number: int, files: list[UploadFile], tested_on: FormDate
) -> Response:
    """Attach study files to a span, and queue them to run."""
    span = get_span(context.database, number)
    if len(files) > MAX_FILES or sum(file.size or 0 for file in files) > MAX_MB * MEGABYTE:
        raise HTTPException(413, _TOO_MUCH)
    uploads = [(file.filename, file.file.read()) for file in files if file.filename]
    attach_studies(context.database, span, uploads, tested_on, context.user.name)
    context.app_state.studies.wake()
    return _to_span(context, number)


@router.post("/studies/{number}/run")
def run_again(context: Inspector, number: int) -> Response:
    """Queue a study to run again."""
    study = studies.get_study(context.database, number)
    studies.requeue(context.database, number)
    sync_consultations(context.database, get_span(context.database, study.span_id).bridge_id)
    context.app_state.studies.wake()
    return _to_span(context, study.span_id)


@router.post("/studies/{number}/date")
def correct_date(context: Author, number: int, tested_on: FormDate) -> Response:
    """Correct the date of a study's test."""
    study = studies.get_study(context.database, number)
    redate_study(context.database, study, tested_on, context.user.name)
    return _to_span(context, study.span_id)


@router.post("/studies/{number}/delete")
def remove(context: Inspector, number: int) -> Response:
    """Remove a study. Only an author may remove a finished one, as that can ease the class."""
    study = studies.get_study(context.database, number)
    is_own_attempt = study.by == context.user.name and study.status != "finished"
    if not (is_own_attempt or context.user.has_role("author")):
        raise HTTPException(403, _NOT_ALLOWED)
    studies.remove_study(context.database, number, context.user.name)
    sync_consultations(context.database, get_span(context.database, study.span_id).bridge_id)
    return _to_span(context, study.span_id)


@router.get("/studies/{number}/report")
def report(context: Inspector, number: int) -> Response:
    """Show a study's report."""
    return HTMLResponse(studies.study_report(context.database, number, context.lang))


@router.get("/studies/{number}/files")
def files_of(context: Inspector, number: int) -> Response:
    """Download a study's files as a ZIP archive."""
    study, packed = studies.get_study(context.database, number), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in studies.study_files(context.database, study.id).items():
            archive.writestr(name, content)
    return download(packed.getvalue(), f"study-{study.id}.zip", "application/zip")
