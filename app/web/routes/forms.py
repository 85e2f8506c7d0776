"""MLIT's forms 1 to 3 for one bridge or a selection, and the blank workbook that they fill."""

from dataclasses import replace
from urllib.parse import urlencode

from fastapi import APIRouter, Response, UploadFile

from spansage.engine.errors import InputError, error_text
from spansage.web.form_downloads import (
    ChosenForms,
    FormsQuery,
    forget_blank,
    forms_response,
    store_blank,
)
from spansage.web.pages import Author, Inspector, RequestContext, redirect

router = APIRouter(prefix="/forms")


@router.get("")
def forms_page(context: Inspector, query: ChosenForms) -> Response:
    """Show which of the chosen bridges are decided, and what one bridge's forms still lack."""
    return _page(context, query)


@router.get("/download")
def download_forms(context: Inspector, query: ChosenForms) -> Response:
    """Download one bridge's workbook, or a zip of several."""
    return forms_response(context, query)


@router.post("/blank")
def upload_blank(context: Author, query: ChosenForms, file: UploadFile) -> Response:
    """Remember MLIT's blank workbook."""
    try:
        store_blank(context, file)
    except InputError as error:
        return _page(context, query, error)
    return redirect(f"/forms?{_selection(query)}")


@router.post("/blank/delete")
def delete_blank(context: Author, query: ChosenForms) -> Response:
    """Forget MLIT's blank workbook."""
    forget_blank(context)
    return redirect(f"/forms?{_selection(query)}")


def _selection(query: FormsQuery) -> str:
    return urlencode({"bridge": query.bridge, "consultation": query.consultation}, doseq=True)


def _page(context: RequestContext, query: FormsQuery, error: InputError | None = None) -> Response:
    from spansage.forms.sources import class_decision
    from spansage.forms.writing import stored_sources

    database, status = context.database, 422 if error else 200
    chosen = query.chosen(context) if query.bridge or query.consultation else []
    try:
        writer = query.writer(context)
    except InputError as damaged:  # the page must still open, so that it can be replaced
        writer, error = replace(query, own=True).writer(context), error or damaged
    sources = stored_sources(database, chosen if len(chosen) == 1 else [])
    return context.page(
        "forms.html",
        status,
        wanted=query,
        selection=_selection(query),
        rows=[(bridge, record, class_decision(database, record)) for bridge, record in chosen],
        left_to_do=[text for each in sources for text in writer.left_to_do(writer.content(each))],
        has_blank=writer.blank is not None,
        problem=error and error_text(error),
    )
