"""For each case, the rule that gave its class and the findings that the rule rests on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spansage.engine.inference.evaluation import NO_CLASS, Evaluation
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.members import NO_MEMBER
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.remarks.members import RemarkRow
from spansage.engine.remarks.reader import RemarkFinding

_NO_LEVEL = 1000.0  # above any soundness


class Grounds(NamedTuple):
    """A rule's id, and the findings behind it. A rule on the whole case has them all."""

    rule: str
    findings: list[RemarkFinding]
    member: str | None  # an entry of the vocabulary


def class_grounds(record: Evaluation, rows: Sequence[Sequence[RemarkRow]]) -> list[Grounds | None]:
    """Return the grounds of each case's class, or None where no rule raised one."""
    flat, members = [row for each in rows for row in each], record.members
    own = _deciding_rules(record)
    of_members = _deciding_rules(members.record) if members else []
    weakest, governing = list[list[str]](), np.full(len(record.verdict), NO_MEMBER)
    if members:
        weakest, levels = _weakest_tables(members.record)
        verdicts = members.record.verdict
        governing = members.worst(np.where(verdicts > 0, verdicts, np.nan), -levels)
    grounds: list[Grounds | None] = []
    for case, verdict in enumerate(record.verdict):
        row = governing[case]
        if members and row != NO_MEMBER and members.record.verdict[row] == verdict:
            rule = record.memory.kb.rules[of_members[row]]
            facts = {*rule.reads, *(weakest[row] if rule.reads_goals else ())}
            findings = _worst_of(record.memory.kb, flat[row], facts) or flat[row].findings
            grounds.append(Grounds(of_members[row], findings, findings[0].member))
        elif verdict != NO_CLASS and own[case]:
            everything = dict.fromkeys(each for row in rows[case] for each in row.findings)
            grounds.append(Grounds(own[case], list(everything), None))
        else:
            grounds.append(None)
    return grounds


def _worst_of(kb: KnowledgeBase, row: RemarkRow, facts: set[str]) -> list[RemarkFinding]:
    """Return the findings that gave these facts their values."""
    return [
        each
        for each in row.findings
        if each.fact in facts
        and list(kb.facts[each.fact].options).index(each.grade) == row.values[each.fact]
    ]


def _deciding_rules(record: Evaluation) -> list[str]:
    """Return the first rule that raised each row to its class, or "" if none did."""
    memory, kb = record.memory, record.memory.kb
    names = [n for n, p in kb.rules.items() if p.rule.then.verdict and n in memory.fired]
    raised = (kb.classes.index(kb.rules[name].rule.then.verdict or "") for name in names)
    masks = [
        memory.concluded(n) & (record.verdict == c) for n, c in zip(names, raised, strict=True)
    ]
    first = np.argmax([*masks, np.ones(len(record.verdict), bool)], axis=0)
    return [names[position] if position < len(names) else "" for position in first]


def _weakest_tables(record: Evaluation) -> tuple[list[list[str]], Array]:
    """Return the facts and level of each row's weakest table, among those that raise a class."""
    kb = record.memory.kb
    tested = (n for p in kb.rules.values() if p.rule.then.verdict for n in p.reads if n in kb.goals)
    levels, facts = [np.full(len(record.verdict), np.inf)], [list[str]()]
    for goal in kb.goals_behind(dict.fromkeys(tested)):
        for table in kb.goals[goal].tables:
            if (evidence := record.goals[goal].tables[table.id]).known.any():
                levels.append(np.where(evidence.known, evidence.blend.level, np.inf))
                condition = kb.condition_of(table)
                tests = comparisons(condition) if condition else ()
                facts.append([*table.inputs, *(test.name for test in tests)])
    stacked = np.nan_to_num(levels, nan=_NO_LEVEL, posinf=_NO_LEVEL)
    return [facts[position] for position in stacked.argmin(axis=0)], stacked.min(axis=0)
