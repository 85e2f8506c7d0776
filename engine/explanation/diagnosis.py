"""Diagnose one case, and gather the record into a result."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from spansage.engine.errors import InputError
from spansage.engine.explanation import whole
from spansage.engine.explanation.facts import fact_notes, known_facts, uncovered_notes
from spansage.engine.explanation.goals import goal_results
from spansage.engine.explanation.members import group_results, member_results, one_row
from spansage.engine.explanation.results import (
    Diagnosis,
    Finding,
    GoalResult,
    KnowledgeStamp,
    Unknown,
)
from spansage.engine.explanation.unknowns import AnswerTrials
from spansage.engine.explanation.verdict import action_results, advice, life_results, verdict_result
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.inference.members import MemberEvaluation
from spansage.engine.inference.productions import chain_by_productions
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, unknown_name
from spansage.engine.reading.members import qualify, split_members
from spansage.engine.text import Text

MAX_UNKNOWNS_PER_GOAL = 5
MAX_MEMBERS_TRIED = 3  # the worst open members, whose unknown facts are tried


def diagnose_answers(
    kb: KnowledgeBase,
    answers: Mapping[str, Answer],
    case_id: str = "",
    *,
    goals: Iterable[str] | None = None,
    solvers: Mapping[str, FactProvider] | None = None,
    asked: Collection[str] = (),
) -> Diagnosis:
    """Evaluate one case and return its explained result. See `evaluate` for the options."""
    top_goals = list(kb.top_goals if goals is None else goals)
    given = Findings.from_answers([answers])
    record = evaluate(
        kb, given, goals=top_goals, solvers=solvers, chain=chain_by_productions, asked=asked
    )
    return explain(record, answers, case_id, top_goals)


def explain_member(
    kb: KnowledgeBase,
    answers: Mapping[str, Answer],
    member: str,
    *,
    solvers: Mapping[str, FactProvider] | None = None,
    asked: Collection[str] = (),
) -> Diagnosis:
    """Return the full result of one member of a case, in which its facts have their bare names."""
    own, members = split_members(answers)
    if member not in members:
        raise InputError(unknown_name(Text("member", "部材"), member, members))
    alone = own | {qualify(member, name): value for name, value in members[member].items()}
    record = evaluate(kb, Findings.from_answers([alone]), solvers=solvers, asked=asked)
    assert record.members is not None
    of_members = [name for name in kb.goals if kb.types_of(name)]
    top_goals = [n for n in of_members if not any(n in kb.goals[p].children for p in of_members)]
    result = explain(one_row(record.members.record, 0), own | members[member], member, top_goals)
    return replace(result, causes=[], summaries={})


def explain(
    record: Evaluation, answers: Mapping[str, Answer], case_id: str, top_goals: list[str]
) -> Diagnosis:
    """Build the result from a one-case evaluation of `answers`."""
    memory, kb, members = record.memory, record.memory.kb, record.members
    own = split_members(answers)[0]
    trials = AnswerTrials(kb, own, record)
    of_members = _member_goals(record, members) if members else {}
    goals = goal_results(record, lambda n: trials.for_goal(n)[:MAX_UNKNOWNS_PER_GOAL], of_members)
    facts = known_facts(record, {name for name in memory.findings if memory.applies(name)[0]})
    result = Diagnosis(
        id=case_id,
        kb=KnowledgeStamp(kb.id, kb.main.title, kb.hash),
        notice=kb.main.notice,
        verdict=verdict_result(record),
        top_goals=[name for name in top_goals if name in goals],
        goals=goals,
        actions=action_results(record),
        remaining_life=life_results(record),
        advice=advice(record),
        inspect_next=trials.overall(top_goals) if record.in_scope[0] else [],
        facts=facts,
        notes=[*fact_notes(record, own, facts), *uncovered_notes(record)],
        causes=whole.cause_results(record),
    )
    if members:
        result = _with_members(result, record, members, answers)
    return replace(result, summaries=whole.summary_results(record, result.members))


def _member_goals(record: Evaluation, members: MemberEvaluation) -> dict[str, GoalResult]:
    """Return each goal of members as its worst member has it."""
    kb, goals = record.memory.kb, {}
    results_of = cache(lambda row: goal_results(one_row(members.record, row)))
    for name in filter(kb.types_of, record.goals):
        if (row := int(members.worst_for_goal(name)[0])) >= 0:
            goal = whole.member_goal(kb, str(members.ids[row]), results_of(row)[name])
            goals[name] = replace(goal, upper_bound=goal.known and not record.complete[0])
    return goals


def _with_members(
    result: Diagnosis, record: Evaluation, members: MemberEvaluation, answers: Mapping[str, Answer]
) -> Diagnosis:
    kb, rows = record.memory.kb, members.record
    results = member_results(members, answers)
    order = np.lexsort((members.ids, members.lowest_score, -rows.verdict.clip(0))).tolist()
    ranked = [results[row] for row in order]
    (governing,) = members.governing
    governs = governing >= 0 and rows.verdict[governing] == record.verdict[0]
    open_rows = [row for row in order if not rows.complete[row]][:MAX_MEMBERS_TRIED]
    result = replace(
        result,
        verdict=whole.with_members(kb, result.verdict, ranked),
        advice=[
            *result.advice,
            *(whole.member_rule(kb, m.id, r) for m in ranked for r in m.advice),
        ],
        inspect_next=[u for row in open_rows for u in _member_unknowns(members, row, answers)],
        notes=[*result.notes, *(whole.of_member(m.id, note) for m in ranked for note in m.notes)],
        members=results,
        governing_member=results[governing].id if governs else None,
        groups=group_results(record, results),
    )
    return replace(result, facts=result.facts | cited_facts(result, members))


def _member_unknowns(
    members: MemberEvaluation, row: int, answers: Mapping[str, Answer]
) -> Iterator[Unknown]:
    kb, name = members.record.memory.kb, str(members.ids[row])
    own, given = split_members(answers)
    trials = AnswerTrials(kb, own | given[name], one_row(members.record, row))
    goals = [goal for goal in kb.top_goals if goal in members.record.goals]
    for unknown in trials.overall(goals)[:MAX_UNKNOWNS_PER_GOAL]:
        fact = qualify(name, unknown.fact)
        yield replace(unknown, fact=fact, label=kb.label(fact))


def cited_facts(result: Diagnosis, members: MemberEvaluation) -> dict[str, Finding]:
    """Return the members' facts that the case's result cites, under their qualified names."""
    kb = members.record.memory.kb
    citing = [
        *(*result.verdict.reasons, *result.verdict.doubts, *result.advice),
        *(source for goal in result.goals.values() for source in goal.sources),
        *(rule for c in result.causes for rule in (*c.reasons_for, *c.reasons_against)),
    ]
    cited = split_members({name: None for entry in citing for name in entry.facts})[1]  # type: ignore[attr-defined]
    facts = {}
    for row, member in enumerate(result.members):
        names, found = cited.get(member.id, {}), member.facts
        if not found.keys() >= names.keys():
            found = known_facts(one_row(members.record, row), names)
        for own in (name for name in names if name in found):
            name = qualify(member.id, own)
            basis = whole.qualified(kb, member.id, found[own].basis)
            facts[name] = replace(found[own], fact=name, label=kb.label(name), basis=basis)
    return facts
