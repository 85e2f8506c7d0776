"""Teacher rows that judge members, or bridges made of members."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from spansage.engine.errors import Fault, quote, raise_faults, suggest
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer, as_written, named
from spansage.engine.reading.members import MAX_ID_LENGTH, qualify, split_members
from spansage.engine.text import Text
from spansage.training.tables.sheets import TeacherSheet

Answers = dict[str, Answer]

_NO_TYPE = Text(
    'give the type of this member in the column "member" ({label}): {types}',
    "この部材の種類を列「{label}」（member）に記入してください：{types}",
)
_NO_MEMBER = Text(
    "the case has no member {id}; correct the id, or give a new member its type "
    'in the column "member" ({label})',
    "この事例に部材 {id} はありません。部材番号を直すか、新しい部材であれば"
    "列「{label}」（member）に種類を記入してください",
)
_WHICH_MEMBER = Text(
    'this case has several members; say in the column "member_id" which one each row is for',
    "この事例には複数の部材があります。各行の部材を列「部材番号」（member_id）に記入してください",
)
_OTHER_TYPE = Text(
    "the member {id} is already of the type {type}; give each member its own id",
    "部材 {id} の種類は既に「{type}」とされています。部材ごとに別の番号を付けてください",
)
_NOT_OF_TYPE = Text(
    "a member of the type {type} has no {fact}; leave the cell empty",
    "「{type}」には{fact}の項目がありません。空欄にしてください",
)
_LONG_ID = Text("a member's id has at most {count} characters", "部材番号は{count}文字までです")


class JudgedBridge(NamedTuple):
    """A bridge as some rows describe it. With `is_partial`, only one of its members is there."""

    name: str
    file: str | None  # the name of its case file
    answers: Answers
    is_partial: bool = False
    is_lone: bool = False  # the member has no id, and goes by the name of the case


class JudgedRows(NamedTuple):
    """The bridges, and for each row its bridge's position and the member that it judges."""

    bridges: list[JudgedBridge]
    bridge_of_row: list[int]
    member_of_row: list[str | None]


@dataclass
class _Row:
    sheet: TeacherSheet
    number: int
    own: Answers  # the bridge's facts
    of_member: Answers

    @property
    def member(self) -> str | None:
        return self.sheet.member_ids[self.number]

    def fault(self, cause: Text) -> Fault:
        return Fault(cause, self.sheet.places[self.number])


@dataclass
class _Case:
    """The rows of one case. Each fact is needed in only one of them, or in the case file."""

    name: str
    file: str | None
    own: Answers
    members: dict[str, Answers]
    rows: dict[int, _Row] = field(default_factory=dict)


def judged_rows(kb: KnowledgeBase, sheets: Sequence[TeacherSheet]) -> JudgedRows:
    """Join the rows of each case into a bridge. Raises InputError with every fault."""
    count = sum(len(sheet.cases) for sheet in sheets)
    judged, faults = JudgedRows([], [0] * count, [None] * count), list[Fault]()
    for case in _cases(kb, sheets):
        if found := list(_faults(kb, case)):
            faults += found
            continue
        _merge(case)
        positions: dict[object, int] = {}
        if case.members:  # its class is reported, whichever of its members are scored
            positions[()] = len(judged.bridges)
            judged.bridges.append(_whole(case, {}))
        for number, row in case.rows.items():
            key, member, bridge = _subject(kb, case, row)
            if positions.setdefault(key, len(judged.bridges)) == len(judged.bridges):
                judged.bridges.append(bridge or _whole(case, row.own))
            judged.bridge_of_row[number], judged.member_of_row[number] = positions[key], member
    raise_faults(faults)
    return judged


def _cases(kb: KnowledgeBase, sheets: Sequence[TeacherSheet]) -> list[_Case]:
    """Group the rows by case and case file. A row with no file takes its case's first."""
    listed = [(sheet, number) for sheet in sheets for number in range(len(sheet.cases))]
    first = {s.cases[n]: s.case_files[n] for s, n in reversed(listed) if s.case_files[n]}
    names, cases = list(kb.facts), dict[tuple[str, str], _Case]()
    for position, (sheet, number) in enumerate(listed):
        name, cells = sheet.cases[number], sheet.facts[number]
        file = sheet.case_files[number] or first.get(name)
        if (key := (name, str(file.path) if file else "")) not in cases:
            own, members = split_members(file.answers if file else {})
            cases[key] = _Case(name, file.path.name if file and members else None, own, members)
        row = cases[key].rows[position] = _Row(sheet, number, {}, {})
        for i in np.flatnonzero(~np.isnan(cells[:, 0])):
            (row.of_member if kb.types_of(names[i]) else row.own)[names[i]] = Answer(*cells[i])
    return [cases[key] for key in sorted(cases)]


def _faults(kb: KnowledgeBase, case: _Case) -> Iterator[Fault]:
    """Yield the rows whose member is in doubt, or is given a fact that its type lacks."""
    fact, rows = kb.facts[MEMBER], case.rows.values()
    types: dict[str | None, Answer] = {name: own[MEMBER] for name, own in case.members.items()}
    for row in rows:
        if MEMBER in row.of_member:
            types.setdefault(row.member, row.of_member[MEMBER])
    has_ids = bool(case.members) or any(row.member for row in rows)
    lone_types = {row.of_member[MEMBER] for row in rows if MEMBER in row.of_member}
    for row in rows:
        kind, shown = row.of_member.get(MEMBER, types.get(row.member)), quote(row.member or "")
        if len(row.member or "") > MAX_ID_LENGTH:
            yield row.fault(_LONG_ID.format(count=MAX_ID_LENGTH))
        elif not row.member and (
            row.of_member if has_ids else len(lone_types) > 1 and MEMBER not in row.of_member
        ):
            yield row.fault(_WHICH_MEMBER)
        elif kind is None and row.member and case.members:
            message = _NO_MEMBER.format(id=shown, label=kb.label(MEMBER))
            yield row.fault(message + suggest(row.member, case.members))
        elif kind is None and (row.member or row.of_member):
            listed = Text(
                ", ".join(fact.options), "、".join(x["ja"] for x in fact.options.values())
            )
            yield row.fault(_NO_TYPE.format(types=listed, label=kb.label(MEMBER)))
        elif row.member and kind != types[row.member]:
            yield row.fault(_OTHER_TYPE.format(id=shown, type=_type_name(kb, types[row.member])))
        elif kind is not None:
            yield from map(row.fault, _misplaced(kb, _type_name(kb, kind), row.of_member))


def _type_name(kb: KnowledgeBase, kind: Answer) -> Text:
    name = str(as_written(kb.facts[MEMBER], kind))
    return Text(name, kb.facts[MEMBER].options[name]["ja"])


def _misplaced(kb: KnowledgeBase, kind: Text, facts: Answers) -> Iterator[Text]:
    for name in facts:
        if not kb.facts[name].belongs_to(kind.en):
            shown = Text(quote(name), named(name, kb.label(name)).ja)
            yield _NOT_OF_TYPE.format(type=kind, fact=shown)


def _merge(case: _Case) -> None:
    """Add the rows' facts to the case. They stand before the file's, and the first row wins."""
    for row in reversed(case.rows.values()):
        case.own |= row.own
        if row.member:
            case.members[row.member] = case.members.get(row.member, {}) | row.of_member


def _whole(case: _Case, own: Answers) -> JudgedBridge:
    return JudgedBridge(case.name, case.file, _joined(case.own | own, case.members))


def _joined(own: Answers, members: Mapping[str, Answers]) -> Answers:
    return own | {
        qualify(member, name): answer
        for member in sorted(members)
        for name, answer in members[member].items()
    }


def _subject(
    kb: KnowledgeBase, case: _Case, row: _Row
) -> tuple[object, str | None, JudgedBridge | None]:
    """Return a key for a row's bridge, its member and, if that is judged alone, the bridge."""
    own, member = case.own | row.own, row.member
    facts = case.members[member] | row.of_member if member else _lone_facts(case, row)
    if not facts or (member and own == case.own and facts == case.members[member]):
        return tuple(sorted(own.items() - case.own.items())), member, None
    name = member or str(as_written(kb.facts[MEMBER], facts[MEMBER]))
    answers = _joined(own, {name: facts})
    bridge = JudgedBridge(case.name, case.file, answers, is_partial=True, is_lone=not member)
    return frozenset(answers.items()), name, bridge


def _lone_facts(case: _Case, row: _Row) -> Answers:
    """Return the facts of a member with no id. A row with none takes its case's first row's."""
    if case.members:
        return {}
    kind = row.of_member.get(MEMBER)
    if kind is not None and len(row.of_member) > 1:
        return row.of_member
    others = [r.of_member for r in case.rows.values() if MEMBER in r.of_member]
    alike = [facts for facts in others if kind in (None, facts[MEMBER])]
    first = next((facts for facts in alike if len(facts) > 1), alike[0] if alike else {})
    return {MEMBER: first[MEMBER]} | row.of_member if kind is None and row.of_member else first
