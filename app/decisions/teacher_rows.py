"""Survey scores and decisions, as the rows of one teacher table."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from spansage.engine.reading.members import split_members
from spansage.storage.database import Database
from spansage.storage.records.consultations import ConsultationRecord, list_consultations
from spansage.storage.records.decisions import Decision, latest_decisions
from spansage.storage.records.scorings import list_scorings
from spansage.training.tables.writing import TeacherRow


def teacher_rows(database: Database, kb_name: str) -> Iterator[TeacherRow]:
    """Yield a row for each scoring and decision, with the facts as they were when judged."""
    versions: dict[str, list[Mapping[str, Any]]] = {}
    for row in _judgements(database, kb_name):
        # The rows of one case's members are joined when read, so other answers need another name.
        if row.facts not in (earlier := versions.setdefault(row.case, [])):
            earlier.append(row.facts)
        version = earlier.index(row.facts) + 1
        has_members = any(split_members(facts)[1] for facts in earlier)
        yield replace(row, case=f"{row.case} ({version})") if has_members and version > 1 else row


def _judgements(database: Database, kb_name: str) -> Iterator[TeacherRow]:
    scorings, decisions = list_scorings(database), latest_decisions(database)
    records = {r.id: r for r in list_consultations(database) if r.kb_name == kb_name}
    for s in scorings:
        if record := records.get(s.consultation_id):
            case, years = _case(record), s.years_of_experience
            yield TeacherRow(case, s.facts, s.scores, record.bridge, s.expert, years)
    for number, decision in decisions.items():
        if record := records.get(number):
            # The rules' own scores are left out: as an engineer's, they would pass for evidence.
            yield TeacherRow(
                _case(record),
                {**decision.facts, **decision.study_facts},
                decision.corrected_scores,
                record.bridge,
                decision.by,
                confirmed=decision.kind == "confirmed",
                note=_note(record, decision),
            )


def _case(record: ConsultationRecord) -> str:
    return f"{record.case_id} #{record.id}"


def _note(record: ConsultationRecord, decision: Decision) -> str:
    parts = [f"{decision.kind} on {decision.day} under the rules {record.kb_hash[:12]}"]
    if decision.corrected_class:
        parts.append(f"class {decision.diagnosed.class_ or 'none'} to {decision.corrected_class}")
    return "; ".join(filter(None, [*parts, " ".join(decision.reason.split())]))
