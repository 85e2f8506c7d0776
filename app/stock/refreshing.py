"""Working out again the summaries of the bridges that have changed."""

import json
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from spansage.library import load_kb
from spansage.maintenance.recorded import records_kb
from spansage.maintenance.sources import histories_of_bridges, spans_to_show
from spansage.stock.matching import plain_text
from spansage.stock.summaries import history_summary, records_summary
from spansage.storage.database import Database
from spansage.storage.records.bridges import list_spans
from spansage.storage.stock import standings
from spansage.storage.stock.records import days_of
from spansage.storage.stock.standings import StandingRow, StoredBridge

SUMMARY_VERSION = 2  # raise it when a summary would come out differently
SHOWN_PARTICULARS = (
    *("route", "office", "year_built", "length_m", "width_m", "area_m2", "spans", "material"),
    *("form", "beneath", "emergency_route", "detour", "latitude", "longitude", "work_status"),
    "restriction",
)
_BRIDGES_AT_ONCE = 2_000
_CONSULTED_AT_ONCE = 200
_SEARCHED = ("kana", "route", "office", "owner", "facility_id")
_READ_WITH_REMARKS = ("material", "form", "spans", "beneath", "year_built", "length_m")

RemarkCase = dict[str, Any]


@cache
def _method() -> str:
    made_by = f"{version('spansage')} {SUMMARY_VERSION} {records_kb().hash}"
    return sha256(made_by.encode()).hexdigest()[:8]


def refresh_standings(database: Database) -> bool:
    """Bring every bridge's summary up to date. Return whether any was not."""
    today = date.today()
    revision, numbers = standings.changed_bridges(database, _method(), today)
    if not numbers:
        return False
    rows: list[StandingRow] = []
    for start in range(0, len(numbers), _BRIDGES_AT_ONCE):
        stored = standings.stored_bridges(database, numbers[start : start + _BRIDGES_AT_ONCE])
        consulted = dict(_consulted(database, [s for s in stored if s.is_consulted], today))
        for each in stored:
            status = consulted.get(each.bridge.id) or records_summary(
                each.records, each.work, today
            )
            summary = json.dumps(
                _particulars(each) | status | _opinion(each, status), ensure_ascii=False
            )
            rows.append(StandingRow(each.bridge.id, status.get("expires"), summary))
    standings.save_standings(database, revision, _method(), numbers, rows)
    return True


def _consulted(
    database: Database, stored: Sequence[StoredBridge], today: date
) -> Iterator[tuple[int, dict[str, Any]]]:
    for start in range(0, len(stored), _CONSULTED_AT_ONCE):
        numbers = [each.bridge.id for each in stored[start : start + _CONSULTED_AT_ONCE]]
        histories = histories_of_bridges(database, numbers, load_kb())
        for number in numbers:
            if spans := spans_to_show(list_spans(database, number), histories):
                yield number, history_summary([histories[span.id] for span in spans], today)


def _particulars(stored: StoredBridge) -> dict[str, Any]:
    bridge, entry = stored.bridge, stored.entry
    values = entry.values
    words = (bridge.name, bridge.location, bridge.owner_id, *map(values.get, _SEARCHED))
    return {
        "id": bridge.id,
        "owner_id": bridge.owner_id or None,
        "name": bridge.name,
        "location": bridge.location,
        "listing": entry.listing,
        "is_retired": entry.is_retired,
        "is_consulted": stored.is_consulted,
        "words": " ".join(plain_text(text) for text in words if text),
    } | {name: values[name] for name in SHOWN_PARTICULARS if name in values}


def remark_case(stored: StoredBridge) -> RemarkCase | None:
    """Return the latest recorded inspection as a row of a register, if it has remarks."""
    if not (stored.records and (latest := stored.records[-1]).remarks):
        return None
    values, days = stored.entry.values, days_of(latest.inspected_on)
    return {name: values.get(name) for name in _READ_WITH_REMARKS} | {
        "inspection_year": days and days[0].year,
        "remarks": latest.remarks,
        "recorded_class": latest.class_,
    }


def remark_basis(case: RemarkCase) -> str:
    """Return a hash of all that an opinion rests on."""
    return sha256(f"{_method()} {case}".encode()).hexdigest()[:16]


def _opinion(stored: StoredBridge, status: dict[str, Any]) -> dict[str, Any]:
    """Return the stored opinion, if it is current. An engineer's own finding ends its doubt."""
    case, opinion = remark_case(stored), stored.opinion
    if not (case and opinion and opinion.basis == remark_basis(case)):
        return {"is_unread": bool(case)}
    is_open = status.get("source") in (None, "record") or status["is_lower_bound"]
    return {
        "remarks_class": opinion.class_,
        "severe_probability": opinion.severe_probability,
        "is_doubted": bool(opinion.is_doubted and is_open),
    }
