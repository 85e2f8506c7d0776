"""The state of a consultation: its class so far, its scores and advice, and the next question."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from spansage.engine.consultation.answers import FactProviders, Replies, replies_to_findings
from spansage.engine.consultation.members import MemberAgenda, NextQuestion
from spansage.engine.consultation.proposals import counting_facts
from spansage.engine.consultation.questions import (
    Evaluator,
    Question,
    choose,
    shortlist,
    try_answers,
)
from spansage.engine.consultation.relevance import QuestionRelevance
from spansage.engine.consultation.snapshots import GoalScore, Snapshot, snapshots
from spansage.engine.consultation.views import rule_view
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.explanation.verdict import withheld_label
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.needs import needs
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import qualify, split_name
from spansage.engine.text import Text

_NO_CLASS_YET = Text("No class: too little is known", "未判定（情報が不足しています）")


class Progress(NamedTuple):
    """The replies so far, and the part or member to ask about next, if one was chosen."""

    replies: Replies
    part: str | None = None
    member: str | None = None


@dataclass(frozen=True)
class MemberState:
    """One member's result so far. Its facts go by their own names here."""

    id: str
    type: str
    verdict: VerdictResult
    pending: Sequence[str]
    goals: Mapping[str, GoalScore]
    facts: Mapping[str, Answer]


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
    members: Mapping[str, MemberState] = field(default_factory=dict)  # by id, in the order asked
    lacking: Sequence[Text] = ()  # the needs for members that are not met
    counts: Collection[str] = ()  # facts that only count or place the members
    askable: Collection[str] = ()  # the case's own questions that are open, or may yet open

    @property
    def calculated(self) -> list[str]:
        """The facts that formulas and solvers have given, but for the counting of members."""
        steps = self.derived.items()
        return [name for name, step in steps if step.kind != "rule" and name not in self.counts]


def evaluate_consultations(
    kb: KnowledgeBase, cases: Sequence[Progress], solvers: FactProviders, *, compiled: bool = False
) -> list[ConsultationState]:
    """Return the state of each consultation. Many take little longer than one."""
    run = partial(evaluate, kb, solvers=solvers, compiled=compiled, asked=kb.facts)
    given = replies_to_findings([case.replies for case in cases])
    if kb.member_types:
        return _states_with_members(run(given), cases, run)
    states = zip(snapshots(run(given)), cases, strict=True)
    relevance = [QuestionRelevance(kb, now, case.replies) for now, case in states]
    shortlists = [shortlist(r, c.replies, c.part) for r, c in zip(relevance, cases, strict=True)]
    impacts = try_answers(given, shortlists, kb, run)
    return [_state(r, choose(r, tried)) for r, tried in zip(relevance, impacts, strict=True)]


def _state(relevance: QuestionRelevance, question: Question | None) -> ConsultationState:
    kb, now = relevance.kb, relevance.now
    return ConsultationState(
        question=question,
        pending=relevance.pending,
        verdict=verdict_of(kb, now),
        settled=relevance.class_is_settled,
        goals=now.goals,
        advice=_advice(kb, now),
        facts=now.facts,
        derived=now.derived,
        askable=frozenset(relevance.askable),
    )


def _advice(kb: KnowledgeBase, now: Snapshot, member_type: str | None = None) -> dict[str, Text]:
    advice = rule_view(kb, member_type).advice if now.in_scope else {}
    return {rule: text for rule, text in advice.items() if rule in now.fired}


def _states_with_members(
    record: Evaluation, cases: Sequence[Progress], run: Evaluator
) -> list[ConsultationState]:
    kb, members = record.memory.kb, record.members
    rows: list[dict[str, Snapshot]] = [{} for _ in cases]
    if members:
        listed = zip(members.owner, members.ids, snapshots(members.record), strict=True)
        for owner, member, row in listed:
            rows[owner][str(member)] = row
    agendas = [
        MemberAgenda(kb, case.replies, now, own_rows)
        for case, now, own_rows in zip(cases, snapshots(record), rows, strict=True)
    ]
    chosen = [a.next_question(c.part, c.member) for a, c in zip(agendas, cases, strict=True)]
    questions = _with_reasons(kb, agendas, chosen, run)
    return [
        _whole_state(agenda, question, record, case)
        for case, (agenda, question) in enumerate(zip(agendas, questions, strict=True))
    ]


def _with_reasons(
    kb: KnowledgeBase,
    agendas: Sequence[MemberAgenda],
    chosen: Sequence[NextQuestion | None],
    run: Evaluator,
) -> Iterator[Question | None]:
    """Try each question's answers on one row: the case alone, or the member to which it matters."""
    rows = [
        agenda.own_replies | (agenda.member_replies[each.member] if each and each.member else {})
        for agenda, each in zip(agendas, chosen, strict=True)
    ]
    names = [[split_name(each.name)[1]] if each else [] for each in chosen]
    for each, impacts in zip(
        chosen, try_answers(replies_to_findings(rows), names, kb, run), strict=True
    ):
        question = choose(each.relevance, impacts) if each else None
        yield Question(each.name, question.why, each.checklist) if each and question else None


def _whole_state(
    agenda: MemberAgenda, question: Question | None, record: Evaluation, case: int
) -> ConsultationState:
    kb, now = agenda.kb, agenda.own.now
    facts, derived, members = dict(now.facts), dict(now.derived), {}
    advised: dict[tuple[str, Text], list[str]] = {}
    for member, kind in agenda.types.items():
        row = agenda.rows[member]
        own = {name: answer for name, answer in row.facts.items() if kb.types_of(name)}
        facts |= {qualify(member, name): answer for name, answer in own.items()}
        derived |= {qualify(member, n): step for n, step in row.derived.items() if n in own}
        verdict, pending = verdict_of(kb, row, kind), agenda.pending_of(member)
        members[member] = MemberState(member, kind, verdict, pending, row.goals, own)
        for entry in _advice(kb, row, kind).items():
            advised.setdefault(entry, []).append(member)
    advice = _advice(kb, now) | {r: _about(ids, text) for (r, text), ids in advised.items()}
    for name, cause in kb.causes.items():
        if cause.remedy and record.support[name][0][case].round(9) >= cause.likely_from:
            advice[f"cause.{name}"] = cause.remedy
    met = zip(needs(kb), record.needs_met[:, case], strict=True)
    unmet = (need for need, is_met in met if need.members and not is_met)
    return ConsultationState(
        question=question,
        pending=agenda.pending,
        verdict=_naming_members(verdict_of(kb, now), members),
        settled=agenda.class_is_settled,
        goals=now.goals,
        advice=advice,
        facts=facts,
        derived=derived,
        members=members,
        askable=frozenset(agenda.outlook.askable).union(agenda.own_pending),
        lacking=[need.label for need in unmet],
        counts={name for name in derived if split_name(name)[1] in counting_facts(kb)},
    )


def _about(members: Sequence[str], text: Text) -> Text:
    return Text(f"{', '.join(members)}: ", f"{'、'.join(members)}：") + text


def _naming_members(verdict: VerdictResult, members: Mapping[str, MemberState]) -> VerdictResult:
    """Say in each doubt which members it is about."""
    doubts = []
    for doubt in verdict.doubts:
        ids = [member.id for member in members.values() if doubt in member.verdict.doubts]
        is_theirs = ids and doubt.kind == "contradiction"
        doubts.append(replace(doubt, text=_about(ids, doubt.text)) if is_theirs else doubt)
    return replace(verdict, doubts=doubts)


def verdict_of(kb: KnowledgeBase, now: Snapshot, member_type: str | None = None) -> VerdictResult:
    """Return the verdict of a snapshot, without reasons."""
    doubts = list(now.doubts) if now.in_scope else []
    result = partial(VerdictResult, in_scope=now.in_scope, reasons=[], missing=[], doubts=doubts)
    if kb.main.verdict and now.verdict >= 0:
        name, entry = list(kb.main.verdict.classes.items())[now.verdict]
        severest = name == kb.classes[-1]
        return result(name, entry.label, entry.meaning, now.complete, is_severest=severest)
    limits = (t for rule, t in rule_view(kb, member_type).scope_limits.items() if rule in now.fired)
    no_class = withheld_label(doubts) if doubts else _NO_CLASS_YET
    label = next(limits, no_class if kb.classes else Text())
    return result(None, label, Text(), False)
