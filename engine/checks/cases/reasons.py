"""Explain why a test case failed, from the record of its evaluation."""

from collections.abc import Iterator

import numpy as np

from spansage.engine.checks.cases.expectations import UNKNOWN, UnmetExpectation, score_text
from spansage.engine.checks.cases.results import CaseResults
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.needs import is_met, needs
from spansage.engine.language.conditions import Comparison, comparisons
from spansage.engine.language.describing import (
    conclusion_text,
    condition_text,
    effects_text,
    joined,
    premise_text,
)
from spansage.engine.language.knowledge import Step
from spansage.engine.reading.answers import describe
from spansage.engine.reading.members import split_name
from spansage.engine.text import Text

MAX_REASONS = 5

_TABLE_RULE = Text(
    "{place}: {premise}, so {conclusion}; strength {strength:.2f}",
    "{place}：{premise}のため{conclusion}（適合度 {strength:.2f}）",
)
_NO_INPUTS = Text("Not known: {facts}", "不明な項目：{facts}")
_FORWARD_RULE = Text(
    "{place}: {name}: if {condition}, {effects} [here {values}]",
    "{place}：{name}：{condition}ならば、{effects}［この事例では {values}］",
)
_UNCOVERED = Text(
    "No rule of the table {table} applies.", "表 {table} に該当するルールがありません。"
)
_OF_MEMBER = Text("{member}: {reason}", "{member}：{reason}")
_NONE_RAISED = Text("No rule raised the class.", "判定区分を引き上げるルールは適用されていません。")


def reasons(results: CaseResults, failed: UnmetExpectation) -> list[Text]:
    """Return the rules and unknown facts behind an unmet expectation."""
    named = results.of(failed.member)
    record, row = named.record, int(named.rows[failed.row])
    kb, members, rules = record.memory.kb, record.members, failed.rules
    if failed.route[0] == "facts":
        steps: list[Step] = list(kb.fact_graph.predecessors(split_name(failed.route[1])[1]))
        rules = tuple(step.name for step in steps if step.kind == "rule")
    if failed.goal and members and kb.types_of(failed.goal):
        worst = members.worst_for_goal(failed.goal)[row]
        behind = _behind_goal(members.record, failed.goal, worst) if worst >= 0 else ()
        found = [_OF_MEMBER.format(member=members.ids[worst], reason=text) for text in behind]
    elif failed.goal:
        found = list(_behind_goal(record, failed.goal, row))
    elif rules or failed.route[0] in ("facts", "causes", "asks", "advice"):
        found = [_rule_anywhere(record, name, row) for name in rules]
    else:
        found = [*_behind_verdict(record, row), *_behind_members(record, row)]
    return found[:MAX_REASONS]


def _rule_anywhere(record: Evaluation, name: str, row: int) -> Text:
    """Describe a rule with the values of a member for which it fired, or else could have."""
    if (members := record.members) and (types := record.memory.kb.rule_types(name)):
        memory = members.record.memory
        candidates: list[Mask] = [memory.concluded(name), memory.rows_of(types)]
        for found in (
            r for rows in candidates for r in np.flatnonzero(rows & (members.owner == row))
        ):
            reason = _forward_rule(members.record, name, int(found))
            return _OF_MEMBER.format(member=members.ids[found], reason=reason)
    return _forward_rule(record, name, row)


def _behind_members(record: Evaluation, row: int) -> Iterator[Text]:
    """Yield the reasons of the members that are raised or incomplete, the severest first."""
    if members := record.members:
        own = members.record
        rows = np.flatnonzero((members.owner == row) & ((own.verdict > 0) | ~own.complete))
        for found in sorted(rows, key=lambda each: -own.verdict[each])[:MAX_REASONS]:
            for text in _behind_verdict(own, int(found)):
                if text != _NONE_RAISED:
                    yield _OF_MEMBER.format(member=members.ids[found], reason=text)


def _behind_goal(record: Evaluation, goal: str, row: int) -> Iterator[Text]:
    """Yield the strongest rule of each table under the goal, the lowest conclusion first."""
    kb, strongest = record.memory.kb, []
    for name in kb.goals_behind([goal]):
        for table in kb.goals[name].tables:
            evidence = record.goals[name].tables.get(table.id)  # a member goal's are the members'
            if evidence and evidence.known[row]:
                strengths = evidence.blend.strengths[row]
                strongest.append((table.rules[strengths.argmax()], strengths.max()))
    if not record.goals[goal].known[row]:
        findings = record.memory.findings
        held = (name for name in kb.facts_behind([goal]) if record.memory.applies(name)[row])
        unknown = sorted(name for name in held if not findings[name].known[row])
        yield _NO_INPUTS.format(facts=joined(unknown[: 2 * MAX_REASONS]))
    for rule, strength in sorted(strongest, key=lambda pair: pair[0].then.peak):
        yield _TABLE_RULE.format(
            place=rule.place(),
            premise=premise_text(kb, rule.when),
            conclusion=conclusion_text(rule.then),
            strength=strength,
        )


def _behind_verdict(record: Evaluation, row: int) -> Iterator[Text]:
    memory, kb = record.memory, record.memory.kb
    fired = {name: kb.rules[name].rule.then for name in memory.fired if memory.concluded(name)[row]}
    deciding = [name for name, then in fired.items() if then.out_of_scope] or [
        name for class_ in reversed(kb.classes) for name in fired if fired[name].verdict == class_
    ]
    yield from (_forward_rule(record, name, row) for name in deciding)
    if not deciding and record.verdict[row] < 1:
        yield _NONE_RAISED
    if unmet := [need.label for need in needs(kb) if not is_met(memory, need)[row]]:
        yield _NO_INPUTS.format(facts=joined(unmet))
    for state in record.goals.values():
        yield from (_UNCOVERED.format(table=n) for n, t in state.tables.items() if t.uncovered[row])


def _forward_rule(record: Evaluation, name: str, row: int) -> Text:
    kb = record.memory.kb
    parsed = kb.rules[name]
    tests = {test.subject: test for test in comparisons(parsed.condition)}
    return _FORWARD_RULE.format(
        place=parsed.rule.place(),
        name=name,
        condition=condition_text(kb, parsed.condition),
        effects=effects_text(kb, parsed),
        values=joined(_value(record, test, row) for test in tests.values()),
    )


def _value(record: Evaluation, test: Comparison, row: int) -> Text:
    memory = record.memory
    if test.measure:
        shown = score_text(memory.value(test.subject)[row])
    else:
        answer = memory.findings[test.name].answer(row)
        shown = describe(memory.kb.facts[test.name], answer) if answer else UNKNOWN
    return Text("{name} = {shown}").format(name=test.name, shown=shown)
