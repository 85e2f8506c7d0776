"""The HTTP API: the stock's overview, list, map and imports, and each bridge's records."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from typing import Annotated, Any

from fastapi import Depends, Query, Response, UploadFile
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field, StrictBool, StrictFloat, StrictInt, StrictStr

from spansage.engine.language.maintenance import WorkKind
from spansage.engine.text import Language
from spansage.stock.particulars import correct_particulars
from spansage.storage.records.bridges import get_bridge, list_spans
from spansage.storage.records.studies import list_studies
from spansage.storage.stock import imports, records
from spansage.storage.stock.particulars import set_retired, stock_entry
from spansage.web.api.models import Body, Day, api_router
from spansage.web.pages import Author, Inspector
from spansage.web.stock.bridge_view import bridge_timelines
from spansage.web.stock.queries import (
    EXPORT_MEDIA_TYPES,
    Chosen,
    ExportFormat,
    PageNumber,
    Zoom,
    exported,
)

router = api_router("/api", "stock")

MAX_PER_PAGE = 1000
Data = dict[str, Any]


class ResultPage(BaseModel):
    """One page of a list."""

    total: int = Field(description="The number of items on all the pages.")
    page: int
    per_page: int
    items: list[Data]


class BridgeWork(Body):
    """Work that was done on a whole bridge."""

    kind: WorkKind = "repair"
    work: str
    done_on: Day


class Retirement(Body):
    """Whether a bridge is out of the stock."""

    retired: StrictBool


async def _paging(
    page: PageNumber = 1, per_page: Annotated[int, Query(ge=1, le=MAX_PER_PAGE)] = 100
) -> ResultPage:
    return ResultPage(total=0, page=page, per_page=per_page, items=[])


Paging = Annotated[ResultPage, Depends(_paging)]


def _page_of(items: Sequence[Data], paging: ResultPage) -> ResultPage:
    start = (paging.page - 1) * paging.per_page
    paging.total, paging.items = len(items), list(items[start : start + paging.per_page])
    return paging


@router.get("/stock")
def overview(context: Inspector, lang: Language = "en") -> Data:
    """Count the classes and what is due this year. Each key of `views` is a `show` of the list."""
    from spansage.stock.overview import overview_data, stock_overview
    from spansage.stock.table import stock_snapshot

    return overview_data(stock_overview(stock_snapshot(context.database), date.today()), lang)


@router.get(
    "/stock/export",
    response_class=Response,
    responses={200: {"content": {media_type: {} for media_type in EXPORT_MEDIA_TYPES.values()}}},
)
def export(
    context: Inspector, selection: Chosen, format: ExportFormat = "geojson", lang: Language = "en"
) -> Response:
    """Return all the selected bridges as GeoJSON, CSV or a workbook."""
    return exported(context, selection, format)


@router.get("/stock/map")
def map_view(
    context: Inspector, selection: Chosen, zoom: Zoom = 0, bbox: str = "", lang: Language = "en"
) -> Response:
    """Return GeoJSON points and clusters for a view. `bbox` is west,south,east,north."""
    from spansage.stock.clusters import stock_features
    from spansage.stock.table import stock_snapshot

    snapshot = stock_snapshot(context.database)
    return JSONResponse(stock_features(snapshot, selection, zoom, bbox, lang))


@router.post("/stock/opinions")
def read_more_remarks(context: Inspector) -> Data:
    """Form the second opinion on some more remarks. Repeat it until `unread` is 0."""
    from spansage.stock.opinions import read_remarks

    return {"unread": read_remarks(context.database)}


@router.get("/bridges")
def bridges(
    context: Inspector, selection: Chosen, paging: Paging, lang: Language = "en"
) -> ResultPage:
    """List the bridges, with their present classes and due dates."""
    from spansage.stock.exports import public_rows
    from spansage.stock.selection import page_of_bridges
    from spansage.stock.table import stock_snapshot

    snapshot = stock_snapshot(context.database)
    rows, paging.total = page_of_bridges(snapshot, selection, paging.page, paging.per_page)
    paging.items = public_rows(rows, lang).to_dicts()
    return paging


@router.get("/bridges/{number}")
def bridge(context: Inspector, number: int, lang: Language = "en") -> Data:
    """Return a bridge's particulars, recorded inspections, and the status of each span."""
    from spansage.stock.opinions import remarks_opinion

    database = context.database
    found, entry = get_bridge(database, number), stock_entry(database, number)
    statuses = {span: each.status for span, each in bridge_timelines(context, number).items()}
    opinion = remarks_opinion(database, number, lang)
    return asdict(found) | {
        "particulars": asdict(entry.particulars),
        "corrected": list(entry.edited),
        "listing": entry.listing,
        "retired": entry.is_retired,
        "inspections": [_plain(each) for each in records.recorded_inspections(database, number)],
        "work": [_plain(each) for each in records.recorded_work(database, number)],
        "second_opinion": opinion and _plain(opinion),
        "spans": [
            asdict(span) | {"standing": statuses[span].to_dict(lang) if span in statuses else None}
            for span in list_spans(database, number)
        ],
    }


def _plain(record: Any) -> Data:
    return {name.rstrip("_"): value for name, value in asdict(record).items()}


@router.get("/bridges/{number}/timeline")
def timeline(context: Inspector, number: int, paging: Paging, lang: Language = "en") -> ResultPage:
    """List what has happened to a bridge: span by span, the earliest first."""
    events = [
        {"span_id": span.id} | event
        for span, each in bridge_timelines(context, number).items()
        for event in each.to_dict(span.name, lang)["events"]
    ]
    return _page_of(events, paging)


@router.get("/bridges/{number}/studies")
def bridge_studies(context: Inspector, number: int, paging: Paging) -> ResultPage:
    """List the studies of all of a bridge's spans, with the facts that each gave."""
    spans = list_spans(context.database, get_bridge(context.database, number).id)
    studies = [
        {name: value for name, value in vars(study).items() if name != "result"}
        | {"facts": study.result.facts if study.result else None}
        for span in spans
        for study in list_studies(context.database, span.id)
    ]
    return _page_of(studies, paging)


@router.post("/bridges/{number}/particulars", status_code=204)
def edit_particulars(
    context: Inspector,
    number: int,
    body: dict[str, StrictStr | StrictInt | StrictFloat | StrictBool | None],
) -> None:
    """Correct some particulars. No import overwrites them; null makes one unknown."""
    correct_particulars(context.database, number, body)


@router.post("/bridges/{number}/work", status_code=204)
def record_work(context: Inspector, number: int, body: BridgeWork) -> None:
    """Record work on the whole bridge."""
    by = context.user.name
    records.add_work(context.database, number, body.kind, body.work, body.done_on, by)


@router.post("/bridges/{number}/retire", status_code=204)
def retire(context: Author, number: int, body: Retirement) -> None:
    """Take a bridge out of the stock, or put it back. Only an author may."""
    set_retired(context.database, get_bridge(context.database, number).id, body.retired)


@router.get("/imports")
def earlier_imports(context: Inspector, paging: Paging) -> ResultPage:
    """List the imports, the latest first."""
    return _page_of([each._asdict() for each in imports.list_imports(context.database)], paging)


@router.post("/imports")
def import_list(
    context: Author,
    files: list[UploadFile],
    paging: Paging,
    digest: Annotated[str | None, Query(description="Of the preview. It makes the import.")] = None,
    lang: Language = "en",
) -> Data:
    """Preview a list, or import it given the preview's `digest`. Only an author may."""
    from spansage.stock.importing import import_register, preview_import
    from spansage.stock.preview import preview_data
    from spansage.web.column_matching import hold_upload, release
    from spansage.web.stock.uploads import uploaded_register

    database, upload = context.database, hold_upload(context, files)
    try:
        listed = uploaded_register(context, upload)
    finally:
        release(upload)
    if digest is None:
        number, plan = None, preview_import(database, listed.bridges)
    else:
        number, plan = import_register(
            database, listed.bridges, upload.name, context.user.name, digest
        )
    data = preview_data(plan, listed, number, lang)
    return data | {"changes": _page_of(data["changes"], paging)}


@router.post("/imports/{number}/undo")
def undo(context: Author, number: int) -> Data:
    """Undo the latest import. Only an author may."""
    return imports.undo_import(context.database, number, context.user.name)._asdict()
