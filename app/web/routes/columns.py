"""Matching the columns of an uploaded list, with suggestions and a preview."""

from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.storage.column_matches import save_match
from spansage.storage.errors import NotFound
from spansage.web.column_matching import HeldUpload, held_upload
from spansage.web.pages import Inspector, RequestContext

router = APIRouter(prefix="/columns", include_in_schema=False)

MAX_COLUMNS_SHOWN, SAMPLES_SHOWN = 250, 3
_NOTHING_TO_MATCH = Text(
    "the columns of these files are fixed by their format",
    "このファイルの列は形式で決まっているため、対応付けは不要です",
)


async def _form(request: Request) -> Mapping[str, Any]:
    return await request.form()


FormFields = Annotated[Mapping[str, Any], Depends(_form)]


def _samples(upload: HeldUpload) -> dict[str, list[str]]:
    """Return the first few different cells of each column that is offered for matching."""
    if (table := upload.matcher.table) is None:
        raise NotFound(_NOTHING_TO_MATCH)
    cells = {
        c.name: c.drop_nulls().unique(maintain_order=True)[:SAMPLES_SHOWN] for c in table.frame
    }
    shown = [c for c in cells if len(cells[c]) or c in upload.matcher.recognised]
    return {column: cells[column].to_list() for column in shown[:MAX_COLUMNS_SHOWN]}


def _chosen(upload: HeldUpload, form: Mapping[str, Any]) -> dict[str, str]:
    return {c: str(form.get(f"column{n}", "")) for n, c in enumerate(_samples(upload))}


def _preview(context: RequestContext, upload: HeldUpload, chosen: dict[str, str]) -> dict[str, Any]:
    from spansage.inventory.matching.preview import match_preview

    try:
        preview = match_preview(upload.matcher, upload.matcher.changes(chosen))
    except InputError as error:
        return {"preview": None, "problem": error.describe(context.lang)}
    return {"preview": preview, "problem": None}


def _page(
    context: RequestContext, upload: HeldUpload, chosen: dict[str, str], suggested: dict[str, str]
) -> Response:
    preview = _preview(context, upload, chosen)
    values = {"upload": upload, "samples": _samples(upload), "suggested": suggested}
    status = 422 if preview["problem"] and context.request.method == "POST" else 200
    return context.page("inventories/columns.html", status, chosen=chosen, **values, **preview)


@router.get("/{token}")
def columns(context: Inspector, token: str) -> Response:
    """Show each column with what it is taken for, and how the first bridges would be read."""
    upload = held_upload(context, token)
    samples, matcher = _samples(upload), upload.matcher
    remembered = matcher.remembered(context.database)
    suggested = matcher.suggestions() if remembered is None else {}
    kept = {c: v for c, v in matcher.recognised.items() if v not in (remembered or {}).values()}
    chosen = kept | suggested | (remembered or {})
    return _page(context, upload, {c: chosen.get(c, "") for c in samples}, suggested)


@router.post("/{token}/preview")
def preview(context: Inspector, token: str, form: FormFields) -> Response:
    """Show how the first bridges would be read with these choices."""
    upload = held_upload(context, token)
    values = _preview(context, upload, _chosen(upload, form))
    return context.page("inventories/columns_preview.html", **values)


@router.post("/{token}")
def save(context: Inspector, token: str, form: FormFields) -> Response:
    """Remember the choices, and go on with the upload."""
    upload = held_upload(context, token)
    chosen, matcher = _chosen(upload, form), upload.matcher
    try:
        changes = matcher.changes(chosen)
    except InputError:
        return _page(context, upload, chosen, {})
    assert matcher.table is not None
    save_match(context.database, matcher.table.columns, changes, context.user.name)
    address = f"{upload.next_address}?upload={token}"
    return RedirectResponse(address, 307 if upload.next_is_post else 303)
