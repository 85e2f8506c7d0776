"""The stored consultations on which a draft is tried, and the trial of one case."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from spansage.consultation.consultation import YEAR_FACT
from spansage.consultation.studies import solvers_with
from spansage.engine.checks.authorship import implied_by
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.explanation.verdict import verdict_result
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import parse_answers
from spansage.engine.reading.members import split_members, split_name
from spansage.storage.database import Database
from spansage.storage.knowledge import load_stored_kb
from spansage.storage.records.consultations import ConsultationRecord, list_consultations
from spansage.storage.records.studies import StudyResult, StudyResults


@dataclass(frozen=True)
class DraftTrial:
    """The result of a case, or of one member. `whole` is then the verdict of its stored bridge.

    `scores` covers the goal and its top goals, and `strengths` the goal's rules.
    """

    verdict: VerdictResult
    scores: dict[str, float | None]
    strengths: dict[str, float]
    whole: VerdictResult | None = None


def try_case(
    kb: KnowledgeBase,
    goal: str,
    facts: Mapping[str, object],
    studies: StudyResults = (),
    member: str = "",
) -> DraftTrial:
    """Evaluate the facts and the stored results of studies, as a consultation does.

    The facts may be those of a lone member, or of a whole bridge whose `member` is looked at.
    """
    run = partial(evaluate, kb, solvers=solvers_with(kb, studies), asked=kb.facts)
    own, members = split_members(answers := parse_answers(kb.facts, facts, lone_member=True))
    record = whole = run(Findings.from_answers([answers]))
    if member in members and kb.types_of(goal):
        record = run(Findings.from_answers([own | members[member]]))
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
        None if record is whole else verdict_result(whole),
    )


def _score(record: Evaluation, goal: str) -> float | None:
    state = record.goals[goal]
    return float(state.score[0]) if state.known[0] else None


def trial_facts(kb: KnowledgeBase, goal: str) -> tuple[list[str], list[str]]:
    """Return the facts that the goal's own tables and conditions read, and all the others."""
    entry = kb.goals[goal]
    conditions = filter(None, (kb.condition_of(entry), *map(kb.condition_of, entry.tables)))
    own = [MEMBER] * bool(kb.types_of(goal))
    own += [name for table in entry.tables for name in table.inputs]
    own += [test.name for condition in conditions for test in comparisons(condition)]
    offered = [name for name, fact in kb.facts.items() if not implied_by(kb, fact)]
    first = [name for name in dict.fromkeys(own) if name in offered]
    return first, [name for name in offered if name not in first]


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
    for name in [name for name in facts if split_name(name)[1] in kb.facts]:
        if (unit := written_with.facts[name].unit) and unit != kb.facts[name].unit:
            facts[name] = f"{facts[name]} {unit}"
    return facts
