"""Bridges, their spans, and each span's history of consultations."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Response

from spansage.consultation.scope import judges_whole_bridge
from spansage.engine.text import Text
from spansage.maintenance import wording
from spansage.maintenance.sources import histories_of_bridges, spans_to_show, summary_in_force
from spansage.maintenance.status import span_status
from spansage.stock import particulars, words
from spansage.stock.choices import VIEWS
from spansage.storage.days import latest_day
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records import bridges
from spansage.storage.records.consultations import list_consultations
from spansage.storage.records.repairs import REPAIR_KINDS
from spansage.storage.stock.particulars import stock_entry
from spansage.storage.stock.records import recorded_inspections
from spansage.web.forms import FormInt, FormText
from spansage.web.history_plot import history_plot
from spansage.web.pages import Author, Inspector, NavigationLink, RequestContext, redirect
from spansage.web.stock.bridge_view import bridge_timelines
from spansage.web.stock.queries import Chosen, ExportFormat, PageNumber, exported

router = APIRouter()
_ALSO = (
    *("/map", "/second-opinion", "/imports", "/inventories"),
    *("/consultations", "/forms", "/spans", "/studies"),
)
NAVIGATION = [NavigationLink(Text("Bridges", "橋梁"), "/bridges", order=10, also=_ALSO)]

BRIDGES_PER_PAGE = 50


@router.get("/bridges")
def bridge_list(context: Inspector, selection: Chosen, page: PageNumber = 1) -> Response:
    """Show one page of the selected bridges. Those with consultations show each span."""
    from spansage.stock.selection import offices, page_of_bridges
    from spansage.stock.table import stock_snapshot

    database, snapshot = context.database, stock_snapshot(context.database)
    shown, total = page_of_bridges(snapshot, selection, page, BRIDGES_PER_PAGE)
    rows, today = shown.to_dicts(), date.today()
    consulted = [row["id"] for row in rows if row["is_consulted"]]
    histories = histories_of_bridges(database, consulted, context.kb()) if consulted else {}
    return context.page(
        "bridges.html",
        bridges=rows,
        statuses={span: span_status(each, today) for span, each in histories.items()},
        total=total,
        is_empty=snapshot.bridges.is_empty(),
        page=page,
        pages=-(-total // BRIDGES_PER_PAGE),
        selection=selection,
        offices=offices(snapshot),
        spans_of=lambda n: spans_to_show(bridges.list_spans(database, n), histories),
        records_of=partial(list_consultations, database),
        kb_of=partial(load_stored_kb, database),
        recorded_date=wording.recorded_date,
        today=today,
        stock=words,
        views=VIEWS,
    )


@router.get("/bridges/export")
def export(context: Inspector, selection: Chosen, format: ExportFormat = "csv") -> Response:
    """Download all the selected bridges."""
    return exported(context, selection, format)


@router.get("/bridges/take")
def take_along(bridge: Annotated[list[int] | None, Query()] = None) -> Response:
    """Pass the ticked bridges to the page for work on site."""
    return redirect("/field?" + urlencode({"take": bridge or []}, doseq=True))


@router.post("/bridges")
def add_bridge(
    context: Inspector, name: FormText = "", location: FormText = "", spans: FormInt = 1
) -> Response:
    """Add a bridge and its spans."""
    return redirect(f"/bridges/{bridges.add_bridge(context.database, name, location, spans).id}")


@router.get("/bridges/{number}")
def bridge_page(context: Inspector, number: int) -> Response:
    """Show a bridge, with the timeline of each span."""
    database, kbs = context.database, map(context.kb, context.registry.for_consultations())
    bridge, today = bridges.get_bridge(database, number), date.today()
    by_span = bridge_timelines(context, number)
    timelines = {span.id: timeline for span, timeline in by_span.items()}
    entry = stock_entry(database, number)
    return context.page(
        "bridge.html",
        bridge=bridge,
        entry=entry,
        particulars=particulars,
        opinion=_opinion(context, number),
        stock=words,
        work_kinds=REPAIR_KINDS,
        spans=list(by_span),
        single_spans=[s for s in bridges.list_spans(database, number) if not s.is_whole_bridge],
        judges_whole_bridge=judges_whole_bridge,
        timelines=timelines,
        most_pressing=min(timelines, key=lambda span: timelines[span].rank),
        cycle=wording,
        records=list_consultations(database, number),
        summary_of=partial(summary_in_force, database),
        kb_of=partial(load_stored_kb, database),
        # A knowledge base that has no questions is only for inventories.
        kbs=[kb for kb in kbs if any(fact.ask for fact in kb.facts.values())],
        today=today,
        latest_day=latest_day(),
    )


def _opinion(context: RequestContext, number: int) -> object:
    if not any(record.remarks for record in recorded_inspections(context.database, number)):
        return None
    from spansage.stock.opinions import remarks_opinion  # slow to load

    return remarks_opinion(context.database, number, context.lang)


@router.post("/bridges/{number}")
def edit_bridge(
    context: Inspector, number: int, name: FormText = "", location: FormText = ""
) -> Response:
    """Change a bridge's name and location."""
    bridges.edit_bridge(
        context.database, bridges.get_bridge(context.database, number), name, location
    )
    return redirect(f"/bridges/{number}")


@router.post("/bridges/{number}/delete")
def delete_bridge(context: Author, number: int) -> Response:
    """Delete a bridge that has no records."""
    bridges.remove_bridge(context.database, bridges.get_bridge(context.database, number))
    return redirect("/bridges")


@router.post("/bridges/{number}/spans")
def add_span(context: Inspector, number: int, name: FormText = "") -> Response:
    """Add a span to a bridge."""
    bridges.span_of_bridge(context.database, number, name)
    return redirect(f"/bridges/{number}")


@router.get("/spans/{number}/history")
def span_history(context: Inspector, number: int) -> Response:
    """Return a span's chart. The page fetches it on scrolling, as a viaduct has many spans."""
    database = context.database
    records = [
        replace(record, summary=summary_in_force(database, record))
        for record in list_consultations(database, bridges.get_span(database, number).bridge_id)
        if record.span_id == number and not record.is_future
    ]
    plot = history_plot(records, load_stored_kb(database, records[-1].kb_hash)) if records else None
    return context.page("history.html", plot=plot)
