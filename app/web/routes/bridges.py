"""Bridges, their spans, and each span's history of consultations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Response

from spansage.consultation.scope import judges_whole_bridge
from spansage.engine.text import Text
from spansage.maintenance import wording
from spansage.maintenance.history import SpanHistory
from spansage.maintenance.sources import histories_of_bridges, stored_histories, summary_in_force
from spansage.maintenance.status import span_status
from spansage.maintenance.timeline import Timeline
from spansage.storage.days import latest_day
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records import bridges
from spansage.storage.records.consultations import list_consultations
from spansage.web.forms import FormInt, FormText
from spansage.web.history_plot import history_plot
from spansage.web.pages import Author, Inspector, NavigationLink, redirect

router = APIRouter()
NAVIGATION = [NavigationLink(Text("Bridges", "橋梁"), "/bridges", order=10)]

BRIDGES_PER_PAGE = 50


@router.get("/")
def home() -> Response:
    """Redirect to the list of bridges."""
    return redirect("/bridges")


@router.get("/bridges")
def bridge_list(context: Inspector, q: str = "", page: Annotated[int, Query(ge=1)] = 1) -> Response:
    """Show one page of the bridges that match the search."""
    found = bridges.list_bridges(context.database, q)
    shown = found[(page - 1) * BRIDGES_PER_PAGE : page * BRIDGES_PER_PAGE]
    histories = histories_of_bridges(context.database, [b.id for b in shown], context.kb())
    return context.page(
        "bridges.html",
        bridges=shown,
        statuses={span: span_status(each, date.today()) for span, each in histories.items()},
        total=len(found),
        page=page,
        has_more=len(found) > page * BRIDGES_PER_PAGE,
        q=q,
        spans_of=lambda n: _spans_to_show(bridges.list_spans(context.database, n), histories),
        records_of=partial(list_consultations, context.database),
        kb_of=partial(load_stored_kb, context.database),
    )


def _spans_to_show(
    spans: Sequence[bridges.Span], histories: Mapping[int, SpanHistory]
) -> list[bridges.Span]:
    """Return the spans to list. Once the whole bridge has records, those without any are idle."""

    def has_records(span: bridges.Span) -> bool:
        history = histories[span.id]
        return bool(history.latest.is_made or history.studies or history.amendments)

    spans = [span for span in spans if span.id in histories]  # one may have been added just now
    if any(span.is_whole_bridge and histories[span.id].latest.is_made for span in spans):
        return list(filter(has_records, spans))
    return [span for span in spans if has_records(span) or not span.is_whole_bridge] or spans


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
    histories = stored_histories(database, number, context.kb())
    every_span = bridges.list_spans(database, number)
    spans = _spans_to_show(every_span, histories)
    timelines = {span.id: Timeline.of(histories[span.id], today) for span in spans}
    return context.page(
        "bridge.html",
        bridge=bridge,
        spans=spans,
        single_spans=[span for span in every_span if not span.is_whole_bridge],
        judges_whole_bridge=judges_whole_bridge,
        timelines=timelines,
        most_pressing=min(timelines, key=lambda span: timelines[span].rank),
        cycle=wording,
        dated=wording.dated,
        records=list_consultations(database, number),
        summary_of=partial(summary_in_force, database),
        kb_of=partial(load_stored_kb, database),
        # A knowledge base that has no questions is only for inventories.
        kbs=[kb for kb in kbs if any(fact.ask for fact in kb.facts.values())],
        today=today,
        latest_day=latest_day(),
    )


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
    bridges.find_or_add_span(
        context.database, bridges.get_bridge(context.database, number).name, name
    )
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
