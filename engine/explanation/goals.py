"""One goal's result, with the rules, answers and disagreements behind it."""

from collections.abc import Callable, Iterator, Mapping
from itertools import permutations

import numpy as np

from spansage.engine.explanation.results import (
    Disagreement,
    FiredTableRule,
    GoalResult,
    Source,
    Unknown,
)
from spansage.engine.inference import evidence
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.goals import compile_goals
from spansage.engine.inference.terms import interpolate
from spansage.engine.language.describing import joined, terms_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import RuleTable, TableRule
from spansage.engine.reading.models import Model
from spansage.engine.text import Text

DISAGREEMENT_GAP = 37.5  # one and a half grades
_DISAGREES = Text(
    "{worse} points to {low:.0f}, but {better} to {high:.0f}",
    "「{worse}」は{low:.0f}点を示す一方、「{better}」は{high:.0f}点を示しています",
)


def rule_place(entry: Model, kb: KnowledgeBase | None = None) -> str:
    """Return "file:line", without the folder, so that a result is the same on any machine."""
    if kb and (place := entry.place()) and place.file in kb.file_names:
        return f"{kb.file_names[place.file]}:{place.line}"
    return str(entry.place()).replace("\\", "/").rpartition("/")[2]


def conditions_text(kb: KnowledgeBase, when: Mapping[str, list[str]]) -> Text:
    """Return a table rule's `if` as a list of "fact: terms"."""
    clauses = (
        Text("{fact}: {terms}", "{fact}：{terms}").format(
            fact=kb.label(name), terms=terms_text(kb.facts[name], terms)
        )
        for name, terms in when.items()
    )
    return joined(clauses, Text("; ", "、"))


def goal_result(
    record: Evaluation, name: str, results: Mapping[str, GoalResult], unknowns: list[Unknown]
) -> GoalResult:
    """Build the result of one goal. `results` must already hold those of its children."""
    kb, state = record.memory.kb, record.goals[name]
    goal, known, score = kb.goals[name], bool(state.known[0]), float(state.score[0])
    fractions = evidence.grades(state.membership)[0]
    children = [child for child in goal.children if child in results]
    sources = [_table_source(record, name, table) for table in _tables(record, name)]
    sources += [_child_source(record, name, child, results[child]) for child in children]
    rating = interpolate(goal.rating, state.score)[0] if goal.rating and known else None
    return GoalResult(
        label=kb.label(name),
        part=goal.part,
        known=known,
        answered=_answered(record, name),
        score=score,
        grade=evidence.GRADES[int(fractions.round(9).argmax())] if known else None,
        grades=dict(zip(evidence.GRADES, fractions.tolist(), strict=True)),
        fuzziness=float(evidence.fuzziness(state.membership)[0]),
        conflict=float(state.conflict[0]),
        weakest_link=float(state.weakest[0]) if known else None,
        rating=None if rating is None else float(rating),
        membership=state.membership[0].tolist(),
        combine=goal.combine,
        children=children,
        sources=sources,
        disagreements=[] if goal.combine == "worst" else list(_disagreements(sources)),
        unknowns=unknowns,
        because=goal.because,
        upper_bound=known and bool(record.upper_bound[0]),
    )


def goal_results(
    record: Evaluation,
    unknowns: Callable[[str], list[Unknown]] = lambda _: [],
    given: Mapping[str, GoalResult] | None = None,
) -> dict[str, GoalResult]:
    """Return the result of each goal that applies to a one-case evaluation, but those `given`."""
    results: dict[str, GoalResult] = {}
    for name, state in record.goals.items():
        if given and name in given:
            results[name] = given[name]
        elif state.applies[0] or (not record.in_scope[0] and not record.memory.kb.types_of(name)):
            results[name] = goal_result(record, name, results, unknowns(name))
    return results


def _tables(record: Evaluation, goal: str) -> list[RuleTable]:
    """Return the goal's tables that apply."""
    found = record.goals[goal].tables
    tables = (table for table in record.memory.kb.goals[goal].tables if table.id in found)
    return [t for t in tables if (rows := found[t.id].applies) is None or rows[0]]


def _answered(record: Evaluation, goal: str) -> float:
    kb, findings = record.memory.kb, record.memory.findings
    tables = (table for name in kb.goals_behind([goal]) for table in _tables(record, name))
    counted = {
        name: findings[name].known[0]
        for table in tables
        for name in table.inputs
        if findings[name].known[0]
        or (record.memory.applies(name)[0] and not kb.facts[name].optional)
    }
    return float(np.mean(list(counted.values()))) if counted else 0.0


def _governs(record: Evaluation, goal: str, source: str) -> bool:
    state = record.goals[goal]
    if state.governing is None or not state.known[0]:
        return False
    return list(state.sources)[int(state.governing[0])] == source


def _table_source(record: Evaluation, goal: str, table: RuleTable) -> Source:
    kb, state = record.memory.kb, record.goals[goal]
    blend, known = state.tables[table.id].blend, bool(state.tables[table.id].known[0])
    rules = enumerate(zip(table.rules, blend.strengths[0].tolist(), strict=True), 1)
    fired = [_fired(kb, n, rule, strength) for n, (rule, strength) in rules if strength > 0]
    return Source(
        id=table.id,
        kind="table",
        label=table.label or Text(table.id.replace("_", " ")),
        known=known,
        level=float(blend.peak[0]) if known else None,
        certainty=float(blend.certainty[0]) if known else None,
        governs=_governs(record, goal, table.id),
        membership=state.sources[table.id][0].tolist(),
        facts=list(table.inputs),
        rules=sorted(fired, key=lambda rule: -rule.strength),
        because=table.because,
        source=table.source,
    )


def _fired(kb: KnowledgeBase, number: int, rule: TableRule, strength: float) -> FiredTableRule:
    return FiredTableRule(
        number=number,
        place=rule_place(rule, kb),
        conditions={name: list(terms) for name, terms in rule.when.items()},
        shown=conditions_text(kb, rule.when),
        strength=strength,
        peak=rule.then.peak,
        because=rule.because,
        source=rule.source,
    )


def _child_source(record: Evaluation, goal: str, child: str, result: GoalResult) -> Source:
    kb = record.memory.kb
    link = kb.goals[goal].children[child]
    trust = compile_goals(kb)[goal].links[child].trust(record.goals[child].score)
    counted = [s for s in result.sources if s.governs or (s.known and result.combine != "worst")]
    return Source(
        id=child,
        kind="goal",
        label=result.label,
        known=result.known,
        level=result.score if result.known else None,
        certainty=float(trust[0]) if result.known else None,
        governs=_governs(record, goal, child),
        membership=record.goals[goal].sources[child][0].tolist(),
        facts=list(dict.fromkeys(fact for source in counted for fact in source.facts)),
        rules=[],
        because=link.because,
        source=link.source,
    )


def _disagreements(sources: list[Source]) -> Iterator[Disagreement]:
    levels = [(source, source.level) for source in sources if source.level is not None]
    for (worse, low), (better, high) in permutations(levels, 2):
        if high - low >= DISAGREEMENT_GAP:
            _, conflict = evidence.combine([np.array(s.membership) for s in (worse, better)])
            yield Disagreement(
                worse=worse.id,
                better=better.id,
                worse_facts=worse.facts,
                better_facts=better.facts,
                gap=high - low,
                conflict=float(conflict.mean()),
                shown=_DISAGREES.format(worse=worse.label, better=better.label, low=low, high=high),
            )
