"""The stored consultations on which a change of rules is tried."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spansage.consultation.consultation import YEAR_FACT
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.storage.consultations import ConsultationRecord, list_consultations
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.studies import StudyResult


class StoredCase(NamedTuple):
    """`facts` are the record's, with a unit wherever the present rules use another."""

    name: str
    facts: dict[str, str | float]
    record: ConsultationRecord


def stored_cases(database: Database, kb: KnowledgeBase) -> list[StoredCase]:
    """Each span's latest full inspection under these rules, and any later one that found more."""
    spans = defaultdict(list)
    for record in list_consultations(database):
        spans[record.bridge, record.span_id].append(record)
    cases = []
    for _, records in sorted(spans.items()):
        own = [record for record in _telling(records) if record.kb_name == kb.id]
        for record in own:
            which = f" ({record.inspected_on}, #{record.id})" if own[1:] else ""
            cases.append(StoredCase(record.case_id + which, _facts(database, record, kb), record))
    return cases


def _telling(records: Sequence[ConsultationRecord]) -> Iterator[ConsultationRecord]:
    """Of one span. As in its standing, only a full inspection puts earlier ones aside."""
    rerun = {record.rerun_of for record in records}
    runs = [record for record in records if record.id not in rerun]
    full = [n for n, record in enumerate(runs) if record.summary.complete and not record.is_future]
    studies: set[StudyResult] = set()
    for record in runs[max(full, default=0) :]:
        if record.facts.keys() - {YEAR_FACT} or not studies.issuperset(record.studies):
            studies.update(record.studies)
            yield record


def _facts(
    database: Database, record: ConsultationRecord, kb: KnowledgeBase
) -> dict[str, str | float]:
    facts, written_with = record.facts, load_stored_kb(database, record.kb_hash)
    for name in facts.keys() & kb.facts.keys():
        if (unit := written_with.facts[name].unit) and unit != kb.facts[name].unit:
            facts[name] = f"{facts[name]} {unit}"
    return facts
