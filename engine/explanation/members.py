"""The results of one case's members, and of the groups that they form."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

import numpy as np

from spansage.engine.explanation.facts import fact_notes, known_facts, uncovered_notes
from spansage.engine.explanation.goals import conditions_text
from spansage.engine.explanation.results import GroupResult, MemberResult, MemberScore
from spansage.engine.explanation.verdict import advice, verdict_result
from spansage.engine.inference import evidence
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.inference.goals import GoalState, SourceEvidence, compile_goals
from spansage.engine.inference.members import MemberEvaluation
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer, as_written, describe
from spansage.engine.reading.members import split_members
from spansage.engine.text import Text

_EVIDENCE = Text("{findings} → {level:.0f}", "{findings} → {level:.0f}点")

_V = TypeVar("_V")


class _Lazy(Mapping[str, _V]):
    """A mapping whose values are made when they are looked up; most never are."""

    def __init__(self, names: Mapping[str, Any], make: Callable[[str], _V]) -> None:
        self.names, self.make, self.made = names, make, dict[str, _V]()

    def __getitem__(self, name: str) -> _V:
        if name not in self.made:
            self.made[name] = self.make(name)
        return self.made[name]

    def __contains__(self, name: object) -> bool:
        return name in self.names

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


def one_row(record: Evaluation, row: int) -> Evaluation:
    """Return one row of an evaluation, which can then be explained as a case."""
    memory, at = record.memory, slice(row, row + 1)
    known = {n: Interval(a[at], b[at]) for n, (a, b) in memory.findings.items() if a[row] == a[row]}
    own = WorkingMemory(memory.kb, Findings(1, known), memory.solvers, memory.asked)
    own.measures = _Lazy(memory.measures, lambda name: memory.measures[name][at])  # type: ignore[assignment]
    own.fired = {name: cases[at] for name, cases in memory.fired.items() if cases[row]}
    own.derivations = [(step, n, cases[at]) for step, n, cases in memory.derivations if cases[row]]

    def goal(name: str) -> GoalState:
        state, compiled = record.goals[name], compile_goals(memory.kb)[name]
        tables = _Lazy(state.tables, lambda table: state.tables[table].at(at))
        sources = SourceEvidence(name, compiled, tables, _Lazy(compiled.links, goals.__getitem__))
        arrays = {key: value[at] for key, value in vars(state).items() if hasattr(value, "shape")}
        return replace(state, tables=tables, sources=sources, **arrays)

    goals = _Lazy(record.goals, goal)
    doubts = [doubt._replace(cases=doubt.cases[at]) for doubt in record.doubts if doubt.cases[row]]
    alone = Evaluation(
        own, goals, record.in_scope[at], record.complete[at], record.verdict[at], doubts
    )
    vars(alone)["needs_met"] = record.needs_met[:, at]  # worked out once for all the rows
    return alone


def member_results(members: MemberEvaluation, answers: Mapping[str, Answer]) -> list[MemberResult]:
    """Return the result of each member of a one-case evaluation, in the case's order."""
    record, given = members.record, split_members(answers)[1]
    scores = _scores(record)
    tables = (table for state in record.goals.values() for table in state.tables.values())
    uncovered = np.logical_or.reduce([record.complete & False, *(t.uncovered for t in tables)])
    results = []
    for row, name in enumerate(members.ids.tolist()):
        own = one_row(record, row)
        result = _member_result(own, name, given[name], scores[row])
        result.notes.extend(uncovered_notes(own) if uncovered[row] else ())
        results.append(result)
    return results


def _member_result(
    record: Evaluation, name: str, given: Mapping[str, Answer], scores: dict[str, MemberScore]
) -> MemberResult:
    kb, findings = record.memory.kb, record.memory.findings
    values = {fact: value for fact in findings if (value := findings[fact].answer(0))}
    telling = {
        fact
        for fact, value in values.items()
        if kb.facts[fact].of and (fact in given or value.low != kb.facts[fact].best)
    }
    facts, verdict = known_facts(record, telling - {MEMBER}), verdict_result(record)
    summarised = (n for each in kb.summaries.values() for n in each.facts if kb.facts[n].of)
    shown = {fact: values.get(fact) for fact in summarised if record.memory.applies(fact)[0]}
    return MemberResult(
        id=name,
        type=str(as_written(kb.facts[MEMBER], values[MEMBER])),
        type_label=describe(kb.facts[MEMBER], values[MEMBER]),
        class_=verdict.class_,
        verdict=verdict,
        groups={n: as_written(kb.facts[n], values[n]) for n in kb.group_by if n in values},
        goals=scores,
        facts=facts,
        advice=advice(record),
        summaries={n: sure_value(kb, n, value, verdict.complete) for n, value in shown.items()},
        notes=list(fact_notes(record, given, facts)),
    )


def sure_value(kb: KnowledgeBase, name: str, value: Answer | None, is_sure: bool) -> Any:
    """Return a summary fact as written. Its best value is None unless all is known."""
    fact = kb.facts[name]
    return as_written(fact, value) if value and (is_sure or value.low != fact.best) else None


def _scores(record: Evaluation) -> list[dict[str, MemberScore]]:
    """Return each member's known goals, with the findings that lower them."""
    kb = record.memory.kb
    scores: list[dict[str, MemberScore]] = [{} for _ in record.verdict]
    for name, state in record.goals.items():
        if not (kb.types_of(name) and state.known.any()):
            continue
        grades = evidence.grades(state.membership).round(9).argmax(axis=-1).tolist()
        figures = np.array([state.score, state.weakest]).T.tolist()
        label, open_ = kb.label(name), record.upper_bound.tolist()
        for row in np.flatnonzero(state.known).tolist():
            (score, weakest), grade = figures[row], evidence.GRADES[grades[row]]
            scores[row][name] = MemberScore(label, score, grade, weakest, open_[row], [])
        for table in kb.goals[name].tables:
            blend, best = state.tables[table.id].blend, max(r.then.peak for r in table.rules)
            peaks = np.array([rule.then.peak for rule in table.rules])
            text = cache(lambda n, rules=table.rules: conditions_text(kb, rules[n].when))
            for row in np.flatnonzero(state.known & (blend.level < best - 1e-6)).tolist():
                gaps = np.where(blend.strengths[row] > 0, abs(peaks - blend.level[row]), np.inf)
                found = _EVIDENCE.format(findings=text(gaps.argmin()), level=blend.level[row])
                scores[row][name].evidence.append(found)
    return scores


def group_results(
    record: Evaluation, results: Sequence[MemberResult]
) -> dict[str, list[GroupResult]]:
    """Return the class of each group of members, by the fact that forms the groups.

    A member that the case lacks may belong to any group, so then no group's class is full.
    """
    kb, members = record.memory.kb, record.members
    assert members is not None
    groups: dict[str, list[GroupResult]] = {}
    for name in kb.group_by:
        values = members.record.memory.value(name)
        groups[name] = [
            _group(record, results, name, value, values == value)
            for value in np.unique(values[~np.isnan(values)]).tolist()
        ]
    return groups


def _group(
    record: Evaluation, results: Sequence[MemberResult], name: str, value: float, among: Any
) -> GroupResult:
    kb, members = record.memory.kb, record.members
    assert members is not None
    rows, fact, answer = members.record, kb.facts[name], Answer(value, value)
    listed = [results[row] for row in np.flatnonzero(among).tolist()]
    complete = bool(rows.complete[among].all() and record.has_all_members[0])
    raised = np.where(among & (rows.verdict > 0), rows.verdict, np.nan)
    (worst,) = members.worst(raised, -members.lowest_score)
    mildest = next(iter(kb.classes), None) if complete else None
    summaries = {}
    for summarised in dict.fromkeys(n for member in listed for n in member.summaries):
        is_sure = complete and all(m.summaries.get(summarised, "") is not None for m in listed)
        worst_value = members.worst_value(summarised, among).answer(0)
        summaries[summarised] = sure_value(kb, summarised, worst_value, is_sure)
    return GroupResult(
        value=as_written(fact, answer),
        label=describe(fact, answer),
        class_=results[worst].class_ if worst >= 0 else mildest,
        complete=complete,
        governing_member=results[worst].id if worst >= 0 else None,
        members=[member.id for member in listed],
        summaries=summaries,
    )
