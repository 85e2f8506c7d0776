"""The state of a consultation: its class so far, its scores and advice, and the next question."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from spansage.engine.consultation.answers import FactProviders, Replies, replies_to_findings
from spansage.engine.consultation.questions import Question, choose, shortlist, try_answers
from spansage.engine.consultation.relevance import QuestionRelevance
from spansage.engine.consultation.snapshots import GoalScore, Snapshot, snapshots
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.explanation.verdict import withheld_label
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.reading.answers import Answer
from spansage.engine.text import Text

_NO_CLASS_YET = Text("No class: too little is known", "未判定（情報が不足しています）")


class Progress(NamedTuple):
    """The replies so far, and the part to ask about next if the inspector has chosen one."""

    replies: Replies
    part: str | None = None


@dataclass(frozen=True)
class ConsultationState:
    """The result so far, and the next question. Only a full diagnosis gives reasons."""

    question: Question | None  # None when nothing is left to ask
    pending: Sequence[str]  # the questions open now; their answers may open or spare others
    verdict: VerdictResult
    settled: bool  # no answer to a remaining question can change the class
    goals: Mapping[str, GoalScore]
    advice: Mapping[str, Text]  # by rule
    facts: Mapping[str, Answer]
    derived: Mapping[str, Step]

    @property
    def calculated(self) -> list[str]:
        """The facts that formulas and solvers have given."""
        return [name for name, step in self.derived.items() if step.kind != "rule"]


def evaluate_consultations(
    kb: KnowledgeBase, cases: Sequence[Progress], solvers: FactProviders, *, compiled: bool = False
) -> list[ConsultationState]:
    """Return the state of each consultation. Many take little longer than one."""
    run = partial(evaluate, kb, solvers=solvers, compiled=compiled, asked=kb.facts)
    given = replies_to_findings([case.replies for case in cases])
    states = zip(snapshots(run(given)), cases, strict=True)
    relevance = [QuestionRelevance(kb, now, case.replies) for now, case in states]
    shortlists = [shortlist(r, *case) for r, case in zip(relevance, cases, strict=True)]
    impacts = try_answers(given, shortlists, kb, run)
    return [_state(r, choose(r, tried)) for r, tried in zip(relevance, impacts, strict=True)]


def _state(relevance: QuestionRelevance, question: Question | None) -> ConsultationState:
    kb, now = relevance.kb, relevance.now
    fired = {name: parsed.rule.then for name, parsed in kb.rules.items() if name in now.fired}
    return ConsultationState(
        question=question,
        pending=relevance.pending,
        verdict=verdict_of(kb, now),
        settled=relevance.class_is_settled,
        goals=now.goals,
        advice={name: then.advise for name, then in fired.items() if then.advise and now.in_scope},
        facts=now.facts,
        derived=now.derived,
    )


def verdict_of(kb: KnowledgeBase, now: Snapshot) -> VerdictResult:
    """Return the verdict of a snapshot, without reasons."""
    doubts = list(now.doubts) if now.in_scope else []
    result = partial(VerdictResult, in_scope=now.in_scope, reasons=[], missing=[], doubts=doubts)
    if kb.main.verdict and now.verdict >= 0:
        name, entry = list(kb.main.verdict.classes.items())[now.verdict]
        severest = name == kb.classes[-1]
        return result(name, entry.label, entry.meaning, now.complete, is_severest=severest)
    limits = (p.rule.then.out_of_scope for name, p in kb.rules.items() if name in now.fired)
    no_class = withheld_label(doubts) if doubts else _NO_CLASS_YET
    label = next(filter(None, limits), no_class if kb.classes else Text())
    return result(None, label, Text(), False)
