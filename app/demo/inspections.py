"""The synthetic town's inspections of this year, with their decisions, and a panel on them."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from spansage.consultation.consultation import Consultation, read_replies
from spansage.consultation.particulars import listed_particulars
from spansage.consultation.studies import all_facts, solvers_with
from spansage.decisions.deciding import confirm, correct, differences
from spansage.demo.example_bridges import unanswered
from spansage.engine.consultation import proposals
from spansage.engine.reading.answers import as_written
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.library import load_kb
from spansage.storage.database import Database
from spansage.storage.records.attachments import attach
from spansage.storage.records.bridges import find_bridge, span_of_bridge
from spansage.storage.records.panels import add_panel
from spansage.storage.records.scorings import save_scoring

INSPECTOR, ENGINEER = "inspector", "engineer"
_INSPECTIONS = Path(__file__).with_suffix(".yaml")
_SITE = {
    "river": "yes",
    "flood_clearance": "ample",
    "environment": "rural",
    "heavy_vehicles": "few",
}
_PARTS = {
    "girder": {"has_bearings": "yes", "has_joints": "yes", "has_railings": "yes"},
    "slab": {"has_bearings": "no", "has_joints": "yes", "has_railings": "yes"},
    "culvert": {"has_railings": "yes"},
}
_PANEL_TITLE = "Synthetic panel アンケート（架空）"
# Each engineer's years of experience, points above the rules' score, and cases scored so far.
_PANEL = {"engineer A": (25, -6, 6), "engineer B": (8, 5, 6), "engineer C": (15, -1, 2)}


class _Inspection(BaseModel):
    model_config = ConfigDict(extra="forbid")

    bridge: str
    years_ago: int = 0
    damage: dict[str, dict[str, Any]] = {}
    notes: dict[str, str] = {}
    decided: bool = True
    corrected: str | None = None
    reason: str = ""


def inspect_town(database: Database, today: date) -> Iterator[Consultation]:
    """Store and yield the inspections one by one. They are a day apart, and end yesterday."""
    entries = parse_yaml(_INSPECTIONS.read_text("utf-8"), _INSPECTIONS.name)
    for position, entry in enumerate(map(_Inspection.model_validate, entries)):
        day = today - timedelta(len(entries) - position + 365 * entry.years_ago)
        consultation = _inspect(database, entry, day)
        for fact, note in entry.notes.items():
            attach(database, consultation.record.id, fact, note, None, INSPECTOR)
        if differences(consultation, entry.corrected, {})[0]:
            correct(consultation, ENGINEER, entry.reason, entry.corrected, {})
        elif entry.decided:
            confirm(consultation, ENGINEER)
        yield consultation


def _inspect(database: Database, entry: _Inspection, day: date) -> Consultation:
    kb, bridge = load_kb("road_bridge"), find_bridge(database, entry.bridge)
    assert bridge is not None, entry.bridge
    span = span_of_bridge(database, bridge.id)
    facts: dict[str, Any] = {**listed_particulars(database, span, kb), **_SITE}
    facts["inspection_year"] = day.year
    facts |= _PARTS[facts["form"]]
    listed = proposals.with_needed_members(kb, read_replies(kb, facts), solvers_with(kb, ()))
    facts |= {
        name: as_written(kb.facts[name], answer)
        for name, answer in listed.items()
        if answer and "." in name
    }
    for member in proposals.member_types(kb, listed) | entry.damage:
        found = {"damage": "no"}
        if member in entry.damage:
            found = {"damage": "yes", **entry.damage[member], "all_recorded": "yes"}
        facts |= {f"{member}.{name}": value for name, value in found.items()}
    facts |= unanswered(kb, read_replies(kb, facts))
    return Consultation.start(database, span, kb, facts, inspected_on=day, by=INSPECTOR)


def ask_panel(database: Database, cases: Sequence[Consultation]) -> None:
    """Store a panel on some inspections, which one of its engineers has yet to finish."""
    add_panel(database, _PANEL_TITLE, list(_PANEL), [case.record.id for case in cases], ENGINEER)
    for position, case in enumerate(cases):
        record, facts = case.record, all_facts(case.kb, case.record)
        goals = [goal for goal in case.kb.top_goals if goal in record.summary.scores]
        for expert, (years, offset, scored) in _PANEL.items():
            scores = {g: min(100, max(0, round(record.summary.scores[g] + offset))) for g in goals}
            if position < scored:
                save_scoring(database, record, facts, expert, years, scores)
