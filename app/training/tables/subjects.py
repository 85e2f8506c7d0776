"""What each score of a teacher table is about: a case, a member, or a bridge's worst member."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.members import NO_MEMBER
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.learning.training_data import Index
from spansage.solvers.fact_providers import fact_solvers
from spansage.training.tables.members import JudgedRows, judged_rows
from spansage.training.tables.sheets import TeacherSheet

MAX_CASES = 20_000
MAX_MEMBERS_IN_ALL = 100_000

_TOO_MANY_CASES = Text(
    "the teacher tables have more than the limit of {count:,} cases",
    "教師データの事例数が上限の{count:,}件を超えています",
)
_TOO_MANY_MEMBERS = Text(
    "the teachers' bridges have more than the limit of {count:,} members",
    "教師データの部材数が上限の{count:,}個を超えています",
)


class TeacherCases(NamedTuple):
    """The teachers' cases, to be evaluated. Of a partial one, only a member's class counts."""

    findings: Findings
    names: list[str]
    is_partial: Mask


@dataclass(frozen=True)
class Subjects:
    """All that rows may judge: the cases, and after them their members."""

    cases: TeacherCases
    findings: Findings  # with the derived facts
    names: list[str]
    case: Index  # the position of each one's case
    files: list[str | None]  # for each case, the case file of a bridge with members
    in_scope: Mask
    known: Mask  # (goals, subjects)
    of_score: Index  # (goals, rows): the subject of a row's score
    of_row: Index  # the subject of a row's confirmation
    record: Evaluation  # of the cases
    member_of_row: list[str | None]  # the id of the member that a row judges


def find_subjects(kb: KnowledgeBase, sheets: Sequence[TeacherSheet]) -> Subjects:
    """Evaluate the cases of the tables, and find what each row judges."""
    if kb.member_types:
        return _with_members(kb, judged_rows(kb, sheets))
    of_row, cases = _plain_cases(kb, sheets)
    record = evaluate(kb, cases.findings, solvers=fact_solvers(kb))
    return _of_cases(cases, record, of_row, [None] * len(cases.names))


def _of_cases(
    cases: TeacherCases, record: Evaluation, of_row: Index, files: list[str | None]
) -> Subjects:
    known, count = _known(record), len(cases.names)
    findings = Findings(count, record.memory.findings)
    of_score = np.broadcast_to(of_row, (len(known), len(of_row)))
    return Subjects(
        cases,
        findings,
        cases.names,
        np.arange(count),
        files,
        record.in_scope,
        known,
        of_score,
        of_row,
        record,
        [None] * len(of_row),
    )


def _known(record: Evaluation) -> Mask:
    return np.array([record.goals[goal].known for goal in record.memory.kb.goals])


def _plain_cases(kb: KnowledgeBase, sheets: Sequence[TeacherSheet]) -> tuple[Index, TeacherCases]:
    """Return each row's case, and the cases sorted by name.

    A case is a name with one set of facts. A row without facts takes its name's first set.
    """
    names = [name for sheet in sheets for name in sheet.cases]
    facts = np.concatenate([sheet.facts for sheet in sheets])
    has_facts = np.count_nonzero(~np.isnan(facts), axis=(1, 2)).astype(bool)
    first_row = {names[row]: row for row in np.flatnonzero(has_facts)[::-1].tolist()}
    facts = facts[[row if has_facts[row] else first_row.get(n, row) for row, n in enumerate(names)]]
    keys = list(zip(names, map(np.ndarray.tobytes, np.nan_to_num(facts, nan=np.inf)), strict=True))
    row_of = dict(sorted({key: row for row, key in enumerate(keys)}.items()))
    if len(row_of) > MAX_CASES:
        raise InputError(_TOO_MANY_CASES.format(count=MAX_CASES))
    positions, rows = {key: case for case, key in enumerate(row_of)}, list(row_of.values())
    ends = facts[rows].transpose(1, 2, 0).copy()
    intervals = {
        name: Interval(*e) for name, e in zip(kb.facts, ends, strict=True) if not np.isnan(e).all()
    }
    findings, is_partial = Findings(len(rows), intervals), np.zeros(len(rows), bool)
    cases = TeacherCases(findings, [names[row] for row in rows], is_partial)
    return np.array([positions[key] for key in keys]), cases


def _with_members(kb: KnowledgeBase, judged: JudgedRows) -> Subjects:
    bridges, bridge_of_row = judged.bridges, np.array(judged.bridge_of_row)
    if len(bridges) > MAX_CASES:
        raise InputError(_TOO_MANY_CASES.format(count=MAX_CASES))
    given, count = Findings.from_answers([bridge.answers for bridge in bridges]), len(bridges)
    if given.members and len(given.members.ids) > MAX_MEMBERS_IN_ALL:
        raise InputError(_TOO_MANY_MEMBERS.format(count=MAX_MEMBERS_IN_ALL))
    names, files = [bridge.name for bridge in bridges], [bridge.file for bridge in bridges]
    cases = TeacherCases(given, names, np.array([bridge.is_partial for bridge in bridges]))
    record = evaluate(kb, given, solvers=fact_solvers(kb))
    if (members := record.members) is None:
        return _of_cases(cases, record, bridge_of_row, files)
    pairs = list(zip(members.owner.tolist(), members.ids.tolist(), strict=True))
    position: dict[tuple[int, str | None], int] = {pair: i for i, pair in enumerate(pairs)}
    rows = zip(judged.bridge_of_row, judged.member_of_row, strict=True)
    named = np.array([position.get(row, NO_MEMBER) for row in rows])

    def member_or(governing: Index) -> Index:
        member = np.where(named == NO_MEMBER, governing[bridge_of_row], named)
        return np.where(member == NO_MEMBER, bridge_of_row, count + member)

    in_scope = record.in_scope[members.owner] & members.record.in_scope
    of_goals = [
        member_or(members.worst_for_goal(goal)) if kb.types_of(goal) else bridge_of_row
        for goal in kb.goals
    ]
    return Subjects(
        cases=cases,
        findings=_stacked(record, members.record),
        names=names + [names[b] if bridges[b].is_lone else f"{names[b]} / {m}" for b, m in pairs],
        case=np.concatenate([np.arange(count), members.owner]),
        files=files,
        in_scope=np.concatenate([record.in_scope, in_scope]),
        known=np.hstack([_known(record), _known(members.record) & in_scope]),
        of_score=np.array(of_goals),
        of_row=member_or(
            members.worst(members.record.verdict.astype(float), -members.lowest_score)
        ),
        record=record,
        member_of_row=judged.member_of_row,
    )


def _stacked(cases: Evaluation, members: Evaluation) -> Findings:
    """Return the rows of the cases and then of their members."""
    kb, upper, lower = cases.memory.kb, cases.memory.findings, members.memory.findings
    stacked = Findings(upper.count + lower.count)
    for name in dict.fromkeys([*upper, *lower]):
        stacked[name] = Interval(*np.hstack([upper[name], lower[name]]))
    own_goals = [goal for goal in kb.goals if not kb.types_of(goal)]
    if any(map(kb.types_of, kb.goals_behind(own_goals))):  # a goal of the case draws on members
        stacked.members = cases.memory.members
    return stacked
