"""Bridges, their spans, and each span's history of consultations."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Form, Query, Response

from spansage.engine.text import Text
from spansage.maintenance import wording
from spansage.maintenance.sources import histories_of_bridges, stored_histories, summary_in_force
from spansage.maintenance.status import span_status
from spansage.maintenance.timeline import Timeline
from spansage.storage import bridges
from spansage.storage.consultations import list_consultations
from spansage.storage.days import latest_day
from spansage.storage.knowledge import load_stored_kb
from spansage.web.history_plot import history_plot
from spansage.web.pages import Author, Inspector, NavigationLink, redirect

router = APIRouter()
NAVIGATION = [NavigationLink(Text("Bridges", "橋梁"), "/bridges", order=10)]

BRIDGES_PER_PAGE = 50
Field = Annotated[str, Form()]


@router.get("/")
def home() -> Response:
    return redirect("/bridges")


@router.get("/bridges")
def bridge_list(visit: Inspector, q: str = "", page: Annotated[int, Query(ge=1)] = 1) -> Response:
    found = bridges.list_bridges(visit.database, q)
    shown, registry = (
        found[(page - 1) * BRIDGES_PER_PAGE : page * BRIDGES_PER_PAGE],
        visit.site.registry,
    )
    histories = histories_of_bridges(
        visit.database, [b.id for b in shown], registry.get(registry.default)
    )
    return visit.page(
        "bridges.html",
        bridges=shown,
        standings={span: span_status(each, date.today()) for span, each in histories.items()},
        total=len(found),
        page=page,
        has_more=len(found) > page * BRIDGES_PER_PAGE,
        q=q,
        spans_of=partial(bridges.list_spans, visit.database),
        records_of=partial(list_consultations, visit.database),
        kb_of=partial(load_stored_kb, visit.database),
    )


@router.post("/bridges")
def add_bridge(
    visit: Inspector, name: Field = "", location: Field = "", spans: Annotated[int, Form()] = 1
) -> Response:
    return redirect(f"/bridges/{bridges.add_bridge(visit.database, name, location, spans).id}")


@router.get("/bridges/{number}")
def bridge_page(visit: Inspector, number: int) -> Response:
    database, registry = visit.database, visit.site.registry
    bridge, today = bridges.get_bridge(database, number), date.today()
    histories = stored_histories(database, number, registry.get(registry.default))
    timelines = {span: Timeline.of(history, today) for span, history in histories.items()}
    return visit.page(
        "bridge.html",
        bridge=bridge,
        spans=[span for span in bridges.list_spans(database, number) if span.id in timelines],
        timelines=timelines,
        most_pressing=min(timelines, key=lambda span: timelines[span].rank),
        cycle=wording,
        dated=wording.dated,
        records=list_consultations(database, number),
        summary_of=partial(summary_in_force, database),
        kb_of=partial(load_stored_kb, database),
        # Rules that ask nothing are for tables of bridges.
        kbs=[
            kb
            for kb in map(registry.get, registry.names())
            if any(f.ask for f in kb.facts.values())
        ],
        today=today,
        latest_day=latest_day(),
    )


@router.post("/bridges/{number}")
def edit_bridge(visit: Inspector, number: int, name: Field = "", location: Field = "") -> Response:
    bridges.edit_bridge(visit.database, bridges.get_bridge(visit.database, number), name, location)
    return redirect(f"/bridges/{number}")


@router.post("/bridges/{number}/delete")
def delete_bridge(visit: Author, number: int) -> Response:
    bridges.remove_bridge(visit.database, bridges.get_bridge(visit.database, number))
    return redirect("/bridges")


@router.post("/bridges/{number}/spans")
def add_span(visit: Inspector, number: int, name: Field = "") -> Response:
    bridges.find_or_add_span(visit.database, bridges.get_bridge(visit.database, number).name, name)
    return redirect(f"/bridges/{number}")


@router.get("/spans/{number}/history")
def span_history(visit: Inspector, number: int) -> Response:
    """The chart alone. It is fetched when it scrolls into view, as a viaduct has many spans."""
    span = bridges.get_span(visit.database, number)
    records = [r for r in list_consultations(visit.database, span.bridge_id) if r.span_id == number]
    records = [
        replace(r, summary=summary_in_force(visit.database, r)) for r in records if not r.is_future
    ]
    plot = (
        history_plot(records, load_stored_kb(visit.database, records[-1].kb_hash))
        if records
        else None
    )
    return visit.page("history.html", plot=plot)
