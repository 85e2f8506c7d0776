"""The cells of a row that are about members, as facts of those members."""

import re
from collections import Counter, defaultdict
from functools import cache

from spansage.engine.errors import quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import UNKNOWN_WORDS, Answer
from spansage.engine.text import Text
from spansage.inventory.inputs.members.bridges import ALL, GatheredBridge, MemberKey, plain_id
from spansage.inventory.inputs.members.damage import check_grade_is_used, graded, read_entry
from spansage.inventory.inputs.members.row import Cells, MemberRow, MemberSubject
from spansage.io.formats.layout import MemberRole
from spansage.io.formats.members.columns import MemberColumn, MemberLayout
from spansage.io.formats.members.damage_text import DamageEntry, damage_entries
from spansage.io.formats.members.names import (
    ANY_DAMAGE,
    SPAN,
    MemberName,
    is_element_number,
    vocabulary,
)
from spansage.io.tables.raw import RawTable

_NAMING: tuple[MemberRole, ...] = ("type", "code", "id")
_SPAN_WORDS = re.compile(r"(?i)^(?:第|span\s*|径間)|\s*径間目?$")
_YES = ("yes", "y", "true", "あり", "有", "有り", "損傷あり", "はい", "○")
_NO = ("no", "n", "false", "いいえ", "×")

_NO_MEMBER = Text(
    "{cell} is a finding of a member, but the row names none; add a member column, or head this "
    "one like girder.cracking",
    "{cell} は部材の点検結果ですが、部材が指定されていません。部材の列を追加するか、"
    "見出しを「主桁 ひびわれ」のようにしてください",
)
_NO_TYPE = Text(
    "the type of the member {id} is not known; add a column {id}.member",
    "部材 {id} の種類が不明です。列 {id}.member を追加してください",
)


class MemberCells:
    """Reads the rows of one table, in order. A row may leave out what the row above gives."""

    def __init__(self, kb: KnowledgeBase, layout: MemberLayout, spans_once: bool) -> None:
        self.kb, self.layout, self.words = kb, layout, vocabulary(kb)
        self.spans_once = spans_once  # a span is written only on the first of its rows
        self.by_column = {entry.column: entry for entry in layout.facts}
        self.serials: Counter[tuple[int, str, Answer | None]] = Counter()
        self.above: MemberSubject | None = None
        self.code_above: str | None = None
        self.described = cache(self._described)

    def start(self, table: RawTable) -> None:
        """Begin a piece of the table."""
        self.row = MemberRow(self.kb, self.layout, table)

    def read(
        self, cells: Cells, bridge: GatheredBridge, place: str, follows: bool, studies: list[str]
    ) -> None:
        """Add a row's cells to its bridge. It `follows` if the row above is of the same bridge."""
        self.row.cells, self.row.bridge, self.row.place = cells, bridge, place
        self.above = self.above if follows else None
        own = self._row_member()
        subjects = [own] if own else []
        for column, owner in self.layout.texts.items():
            if column in cells:
                self._read_text(column, owner, own, subjects)
        check_grade_is_used(self.row)
        self._read_facts(subjects)
        for subject in subjects:
            self._store(subject, studies if subject is own else [])
        bridge.studies += () if own and own.name.type else tuple(studies)
        self.above = next((s for s in reversed(subjects) if s.serial != ALL), None)

    def _span(self, text: str | None, column: str) -> Answer | None:
        if text is None or SPAN not in self.kb.facts:
            return None
        found = self.row.answer(SPAN, _SPAN_WORDS.sub("", text), None, None)
        if isinstance(found, Text):
            self.row.error(column, found)
            return None
        return found

    def _row_member(self) -> MemberSubject | None:
        name, code, number = self.row.cell("type"), self.row.cell("code"), self.row.cell("id")
        self.span = self._span(self.row.cell("span"), self.layout.roles.get("span", ""))
        if not (name or code or number):
            return None
        if number and number.isdigit() and not (name or code) and self.above:
            name, code = self.above.name.type, self.code_above
        member, self.code_above = self.described(name, code, number), code
        if member.problem:
            roles = self.layout.roles
            column = next(roles[r] for r in _NAMING if self.row.cell(r))
            self.row.error(column, member.problem)
        return self._subject(member, self.span)

    def _described(self, name: str | None, code: str | None, number: str | None) -> MemberName:
        if name and not number and not code:
            return self.words.member(name)
        if code and not number and not code.isalpha():
            code, number = None, code
        return self.words.described(name, code, number and number.removesuffix(".0"))

    def _subject(self, member: MemberName, span: Answer | None) -> MemberSubject:
        if span is None and self.above and self.spans_once and is_element_number(member.id):
            span = self.above.span
        return MemberSubject(member, span)

    def _read_text(
        self,
        column: str,
        owner: MemberName | None,
        own: MemberSubject | None,
        subjects: list[MemberSubject],
    ) -> None:
        text, span = self.row.cells[column], self.span
        subject = own
        if owner:
            subjects.append(subject := MemberSubject(owner, span, ALL))
        if text.casefold() in (*_YES, *_NO):
            is_sound = text.casefold() in _NO
            entries: tuple[DamageEntry, ...] = (DamageEntry(is_sound=is_sound),)
        else:
            entries = damage_entries(self.words, text)
        for entry in graded(self.row, column, entries):
            span = self._span(entry.span, column) or span
            if entry.problem:
                self.row.error(column, entry.problem)
            if entry.member and not _is_same(entry.member, subject, span):
                if entry.member.problem:
                    self.row.error(column, entry.member.problem)
                subjects.append(subject := self._subject(entry.member, span))
            elif subject is None and (subject := self._implied(entry, column, text)):
                subjects.append(subject)
            if subject and subject.name.type:
                read_entry(self.row, column, entry, subject, says_yes=text.casefold() in _YES)

    def _implied(self, entry: DamageEntry, column: str, text: str) -> MemberSubject | None:
        """Return the member of an entry that names none: that of the row above, if it can be."""
        if (entry.problem and not entry.damage) or (entry.span and not entry.damage):
            return None
        if self.above and entry.damage and self.span in (None, self.above.span):
            return MemberSubject(self.above.name, self.above.span, self.above.serial)
        if entry.damage and (kind := self.words.only_type(entry.damage)):
            return MemberSubject(MemberName(kind), self.span)
        self.row.error(column, _NO_MEMBER.format(cell=quote(text)))
        return None

    def _read_facts(self, subjects: list[MemberSubject]) -> None:
        of_row = [subject for subject in subjects if subject.serial != ALL]
        by_member: dict[MemberName, list[tuple[MemberColumn, str]]] = defaultdict(list)
        for column, text in self.row.cells.items():
            entry = self.by_column.get(column)
            if entry is None or text.casefold() in UNKNOWN_WORDS:
                continue
            is_bare = entry.member is None or (
                not entry.member.id
                and len(entry.names) > 1
                and entry.names[0].casefold() in self.words.exact
                and self.layout.names_members
            )
            if of_row and is_bare:
                for subject in of_row:
                    self.row.take(subject, column, entry.names[:1], text, entry)
            elif member := entry.member or self._only_member(entry):
                by_member[member].append((entry, text))
            else:
                self.row.error(column, _NO_MEMBER.format(cell=quote(text)))
        for member, found in by_member.items():
            self._read_header_member(member, found, subjects)

    def _only_member(self, entry: MemberColumn) -> MemberName | None:
        kind = None if self.layout.names_members else self.words.only_type(entry.names[0])
        return MemberName(kind) if kind else None

    def _read_header_member(
        self,
        member: MemberName,
        found: list[tuple[MemberColumn, str]],
        subjects: list[MemberSubject],
    ) -> None:
        """Read the columns of one member, where their headers name it."""
        for entry, text in found:
            if entry.names[0] == MEMBER:
                member = self.described(text, None, None)._replace(id=member.id)
                if member.problem:
                    self.row.error(entry.column, member.problem)
        if not (member.type or member.problem):
            self.row.error(found[0][0].column, _NO_TYPE.format(id=member.id))
        subjects.append(subject := MemberSubject(member, self.span, 0 if member.id else ALL))
        for entry, text in found:
            if self._is_damage_text(entry, text):
                self._read_text(entry.column, None, subject, subjects)
            elif entry.names[0] != MEMBER:
                self.row.take(subject, entry.column, entry.names, text, entry)

    def _is_damage_text(self, entry: MemberColumn, text: str) -> bool:
        """Return whether a column for yes or no has the damage itself."""
        if self.words.facts(entry.names[0]) != (ANY_DAMAGE,):
            return False
        return isinstance(self.row.answer(ANY_DAMAGE, text, None, entry.translate), Text)

    def _store(self, subject: MemberSubject, studies: list[str]) -> None:
        kind, member_id, _ = subject.name
        if kind is None:
            return
        if subject.serial is None and not member_id:
            self.serials[counted := (id(self.row.bridge), kind, subject.span)] += 1
            subject.serial = self.serials[counted]
        serial = 0 if member_id else subject.serial or 0
        key = MemberKey(kind, subject.span, plain_id(member_id or ""), serial)
        member = self.row.bridge.member(key, member_id)
        for name, answer in subject.answers:
            self.row.bridge.answer_of(self.kb, member, name, answer, self.row.place)
        member.studies += tuple(name for name in studies if name not in member.studies)


def _is_same(member: MemberName, subject: MemberSubject | None, span: Answer | None) -> bool:
    """Return whether an entry only repeats the type of the member that it is about."""
    if subject is None or member.problem or member.id:
        return False
    return member.type == subject.name.type and span in (None, subject.span)
