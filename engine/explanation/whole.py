"""What the members add to their case's result: reasons, goals, causes and summaries."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from spansage.engine.explanation.members import one_row, sure_value
from spansage.engine.explanation.results import (
    CauseResult,
    FiredRule,
    GoalResult,
    MemberResult,
    SummaryResult,
    SummaryValue,
    VerdictResult,
)
from spansage.engine.explanation.verdict import fired_rule, withheld_label
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.language.knowledge import KnowledgeBase, ParsedRule
from spansage.engine.reading.answers import describe
from spansage.engine.reading.members import qualify
from spansage.engine.text import Text

MAX_MEMBERS_NAMED = 5  # for one rule of a cause or a summary

_OF_MEMBER = Text("{member}: {text}", "{member}：{text}")
_UNKNOWN = Text("Not known", "不明")

_T = TypeVar("_T")


def of_member(member: str, text: Text) -> Text:
    """Return a text with its member's id before it."""
    return _OF_MEMBER.format(member=member, text=text)


def qualified(kb: KnowledgeBase, member: str, names: Iterable[str]) -> list[str]:
    """Return the names, with the member's own facts as the case names them."""
    return [qualify(member, name) if kb.facts[name].of else name for name in names]


def _with_facts(kb: KnowledgeBase, member: str, entry: _T, /, **more: Any) -> _T:
    part: Any = entry
    return replace(part, facts=qualified(kb, member, part.facts), **more)


def member_rule(kb: KnowledgeBase, member: str, rule: FiredRule) -> FiredRule:
    """Return a rule that fired for a member, as its case's result shows it."""
    return _with_facts(kb, member, rule, member=member)


def member_goal(kb: KnowledgeBase, member: str, goal: GoalResult) -> GoalResult:
    """Return a member's goal, as its case's result shows it."""
    disagreements = [
        replace(
            each,
            worse_facts=qualified(kb, member, each.worse_facts),
            better_facts=qualified(kb, member, each.better_facts),
        )
        for each in goal.disagreements
    ]
    sources = [_with_facts(kb, member, source) for source in goal.sources]
    return replace(goal, member=member, sources=sources, disagreements=disagreements)


def with_members(
    kb: KnowledgeBase, verdict: VerdictResult, members: Sequence[MemberResult]
) -> VerdictResult:
    """Return a case's verdict with the reasons, needs and doubts of its members, worst first."""
    reasons, missing, doubts = list(verdict.reasons), list(verdict.missing), list(verdict.doubts)
    for member in members:
        name, own = member.id, member.verdict
        reasons += [member_rule(kb, name, reason) for reason in own.reasons]
        missing += [_with_facts(kb, name, m, label=of_member(name, m.label)) for m in own.missing]
        contradictions = (doubt for doubt in own.doubts if doubt.kind == "contradiction")
        doubts += [_with_facts(kb, name, d, text=of_member(name, d.text)) for d in contradictions]
    reasons.sort(key=lambda r: -kb.classes.index(r.raises_to) if r.raises_to else -len(kb.classes))
    is_only_doubted = verdict.class_ is None and verdict.in_scope and doubts and not missing
    label = withheld_label(doubts) if is_only_doubted else verdict.label
    return replace(verdict, label=label, reasons=reasons, missing=missing, doubts=doubts)


def _firings(record: Evaluation, parsed: ParsedRule, among: Any = True) -> list[FiredRule]:
    """Return a rule as it fired for the case, or for the first few of its members."""
    name, members = parsed.rule.id, record.members
    if record.memory.concluded(name)[0]:
        return [fired_rule(record, parsed, parsed.reason)]
    if members is None:
        return []
    rows = np.flatnonzero(members.record.memory.concluded(name) & among)
    rows = rows[np.argsort(members.ids[rows])][:MAX_MEMBERS_NAMED]
    return [
        member_rule(
            record.memory.kb,
            str(members.ids[row]),
            fired_rule(one_row(members.record, row), parsed, parsed.reason),
        )
        for row in rows.tolist()
    ]


def cause_results(record: Evaluation) -> list[CauseResult]:
    """Return every cause with the evidence for and against it, the best supported first."""
    kb, results = record.memory.kb, []

    def reasons(cause: str, effect: str) -> list[FiredRule]:
        masses = [(getattr(p.rule.then, effect).get(cause), p) for p in kb.rules.values()]
        weighed = sorted((pair for pair in masses if pair[0]), key=lambda pair: -pair[0])
        return [rule for _, parsed in weighed for rule in _firings(record, parsed)]

    for name, cause in kb.causes.items():
        support, against = (float(values[0]) for values in record.support[name])
        results.append(
            CauseResult(
                id=name,
                label=cause.label or Text(name.replace("_", " ")),
                support=support,
                against=against,
                likely=support >= cause.likely_from,
                reasons_for=reasons(name, "supports"),
                reasons_against=reasons(name, "opposes"),
                test=cause.test,
                remedy=cause.remedy,
            )
        )
    return sorted(results, key=lambda result: (-result.support, result.against))


def summary_results(
    record: Evaluation, members: Sequence[MemberResult]
) -> dict[str, SummaryResult]:
    """Return each summary, with the members and rules behind each of its values."""
    return {
        name: SummaryResult(
            summary.label,
            summary.note,
            {fact: _summary_value(record, fact, members) for fact in summary.facts},
        )
        for name, summary in record.memory.kb.summaries.items()
    }


def _summary_value(record: Evaluation, name: str, members: Sequence[MemberResult]) -> SummaryValue:
    kb, answer = record.memory.kb, record.memory.findings[name].answer(0)
    held: Mapping[str, Any] = {m.id: m.summaries[name] for m in members if name in m.summaries}
    complete = bool(record.complete[0]) and None not in held.values()
    value = sure_value(kb, name, answer, complete)
    if answer is None or value is None:
        return SummaryValue(kb.label(name), None, _UNKNOWN, False, [], [])
    is_bad = answer.low != kb.facts[name].best
    setters = (p for p in kb.rules.values() if is_bad and p.derives.get(name) == answer)
    return SummaryValue(
        label=kb.label(name),
        value=value,
        shown=describe(kb.facts[name], answer),
        complete=complete,
        members=[member for member, own in held.items() if is_bad and own == value],
        reasons=[rule for parsed in setters for rule in _firings(record, parsed)],
    )
