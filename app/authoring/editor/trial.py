"""The stored consultations on which a draft is tried, and the trial of one case."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from spansage.consultation.consultation import YEAR_FACT
from spansage.consultation.studies import solvers_with
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.explanation.verdict import verdict_result
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answers
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records.consultations import ConsultationRecord, list_consultations
from spansage.storage.records.studies import StudyResult, StudyResults


@dataclass(frozen=True)
class DraftTrial:
    """The result of a case. `scores` covers the goal and its top goals; `strengths` the rules."""

    verdict: VerdictResult
    scores: dict[str, float | None]
    strengths: dict[str, float]


def try_case(
    kb: KnowledgeBase, goal: str, facts: Mapping[str, object], studies: StudyResults = ()
) -> DraftTrial:
    """Evaluate the facts and the stored results of studies, as a consultation does."""
    given = Findings.from_answers([parse_answers(kb.facts, facts)])
    record = evaluate(kb, given, solvers=solvers_with(kb, studies), asked=kb.facts)
    above = [goal, *(top for top in kb.top_goals if goal in kb.goals_behind([top]))]
    tables = enumerate(record.goals[goal].tables.values())
    return DraftTrial(
        verdict_result(record),
        {name: _score(record, name) for name in above},
        {
            f"{t}.{r}": float(strength)
            for t, table in tables
            for r, strength in enumerate(table.blend.strengths[0])
            if strength > 0
        },
    )


def _score(record: Evaluation, goal: str) -> float | None:
    state = record.goals[goal]
    return float(state.score[0]) if state.known[0] else None


def trial_facts(kb: KnowledgeBase, goal: str) -> tuple[list[str], list[str]]:
    """Return the facts that the goal's own tables read, and all the other facts."""
    own = dict.fromkeys(name for table in kb.goals[goal].tables for name in table.inputs)
    return list(own), [name for name in kb.facts if name not in own]


class StoredCase(NamedTuple):
    """A stored consultation. A fact carries its unit wherever the present rules use another."""

    name: str
    facts: dict[str, str | float]
    record: ConsultationRecord


def stored_cases(database: Database, kb: KnowledgeBase) -> list[StoredCase]:
    """Return each span's latest full inspection with `kb`, and later ones that found more."""
    spans = defaultdict(list)
    for record in list_consultations(database):
        spans[record.bridge, record.span_id].append(record)
    cases = []
    for _, records in sorted(spans.items()):
        own = [record for record in _current_records(records) if record.kb_name == kb.id]
        for record in own:
            which = f" ({record.inspected_on}, #{record.id})" if own[1:] else ""
            cases.append(StoredCase(record.case_id + which, _facts(database, record, kb), record))
    return cases


def _current_records(records: Sequence[ConsultationRecord]) -> Iterator[ConsultationRecord]:
    """Yield the records of one span that still count. Only a full inspection replaces others."""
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
