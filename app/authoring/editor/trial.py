"""One case tried on the saved rules and on a draft."""

from collections.abc import Mapping
from dataclasses import dataclass

from spansage.consultation.studies import solvers_with
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.explanation.verdict import verdict_result
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import parse_answers
from spansage.storage.studies import StudyResults


@dataclass(frozen=True)
class DraftTrial:
    """`scores` are of the goal and the top goals over it; `strengths` by TABLE.RULE position."""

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
    """The facts to offer: those that the goal's own tables read, and then all the others."""
    own = dict.fromkeys(name for table in kb.goals[goal].tables for name in table.inputs)
    return list(own), [name for name in kb.facts if name not in own]
