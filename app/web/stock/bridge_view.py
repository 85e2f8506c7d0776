"""All that is shown of one bridge: its particulars, and the timelines of the spans that count."""

import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from functools import cache
from importlib import import_module

from spansage.consultation.dates import PartialDate
from spansage.maintenance.events import Event
from spansage.maintenance.sources import spans_to_show, stored_histories
from spansage.maintenance.timeline import Timeline
from spansage.storage.database import Database
from spansage.storage.records.bridges import Span, get_bridge, list_spans
from spansage.web import routes
from spansage.web.pages import RequestContext

EventSource = Callable[[Database, int], Iterable[Event]]


@cache
def _event_sources() -> list[EventSource]:
    """Return the functions that modules of pages list as BRIDGE_EVENTS."""
    found = pkgutil.walk_packages(routes.__path__, f"{routes.__name__}.")
    modules = (import_module(module.name) for module in found)
    return [source for module in modules for source in getattr(module, "BRIDGE_EVENTS", ())]


def bridge_timelines(context: RequestContext, bridge_id: int) -> dict[Span, Timeline]:
    """Return a bridge's timelines. The first also has the events of other features, as of plans."""
    database = context.database
    histories = stored_histories(database, get_bridge(database, bridge_id).id, context.kb())
    spans = spans_to_show(list_spans(database, bridge_id), histories)
    timelines = {span: Timeline.of(histories[span.id], date.today()) for span in spans}
    if others := [event for source in _event_sources() for event in source(database, bridge_id)]:
        first = timelines[spans[0]]
        events = sorted([*first.events, *others], key=lambda event: event.when or PartialDate(0))
        timelines[spans[0]] = replace(first, events=events)
    return timelines
