"""Which columns of a table name members, their damage and their facts."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.text import Text
from spansage.io.formats import plain
from spansage.io.formats.headers import facts_by_spelling, spelling_key
from spansage.io.formats.layout import MemberRole
from spansage.io.formats.members.damage_text import damage_entries
from spansage.io.formats.members.names import (
    ANY_DAMAGE,
    EDGES,
    SPAN,
    MemberName,
    MemberVocabulary,
    split_points,
    vocabulary,
)
from spansage.io.tables.header import ExpectedHeaders
from spansage.io.tables.raw import REPEAT_MARK, RawTable, header_key, split_unit

MEMBER_HEADERS: dict[MemberRole, tuple[str, ...]] = {
    "type": (
        *("member", "member type", "member name", "element", "element name", "element type"),
        "type of member",
        *("部材", "部材名称", "部材名", "部材種別", "部材種類", "部材の種類", "部材種別名称"),
    ),
    "code": ("symbol", "code", "member code", "member symbol", "記号", "部材記号", "部材種別記号"),
    "id": (
        *("member id", "member no", "member number", "element number", "element no", "element id"),
        *("部材番号", "部材ID", "要素番号", "部材種別要素番号"),
    ),
    "span": ("span", "span no", "span number", "径間", "径間番号", "径間No"),
    "damage": (
        *("damage", "damage type", "type of damage", "damages", "defect", "defects", "defect type"),
        *("損傷", "損傷の種類", "損傷種類", "損傷種別", "損傷名", "変状", "変状の種類"),
        "損傷状況",
    ),
    "grade": (
        *("grade", "damage grade", "degree of damage", "damage rating", "rating", "severity"),
        *("損傷程度の評価", "損傷程度", "損傷の程度", "損傷評価", "程度", "評価"),
    ),
    "value": ("measured value", "value", "measurement", "定量的に取得した値", "計測値", "測定値"),
    "unit": ("unit", "単位"),
}
# These name the member only in a table that has its facts; elsewhere they are the bridge's.
_PERHAPS_TYPE = ("type", "名称", "name", "種類", "種別")
_WORK = ("工種", "work type", "type of work", "work")
# They describe a member or its damage, and no rule reads them.
_DESCRIPTIONS = (
    *_WORK,
    *("損傷パターン", "パターン", "分類", "damage pattern", "pattern"),
    *("category", "classification"),
)
_MATERIAL = ("材料", "材質", "使用材料", "材料区分")
_MEMBER_MATERIAL = "member_material"
# The long form's codes. Its concrete may be prestressed, which only the bridge's material says.
_MATERIAL_CODES = {
    **dict.fromkeys(("c", "concrete", "コンクリート")),
    **{"s": "steel", "r": "other", "x": "other", "a": "other"},
}
_COUNTED = re.compile(r"\s*(?:#|no\.?)?\s*\d{1,2}$", re.IGNORECASE)  # as in 損傷2


@dataclass(frozen=True)
class MemberColumn:
    """A column that gives a member fact: of the header's `member`, or else of the row's."""

    column: str
    names: tuple[str, ...]  # what the fact may be called, likeliest first
    member: MemberName | None = None
    unit: str | None = None
    translate: Callable[[str], str | None] | None = None


@dataclass(frozen=True)
class MemberLayout:
    """The columns of a table that are about members."""

    roles: Mapping[MemberRole, str] = field(default_factory=dict)
    facts: list[MemberColumn] = field(default_factory=list)
    texts: Mapping[str, MemberName | None] = field(default_factory=dict)  # damage, and whose
    descriptions: list[str] = field(default_factory=list)

    @property
    def columns(self) -> set[str]:
        """The columns that are read."""
        return {*self.roles.values(), *(entry.column for entry in self.facts), *self.texts}

    @property
    def names_members(self) -> bool:
        """Whether a column says which member a row is about."""
        return bool(self.roles.keys() & {"type", "code", "id"})

    @property
    def has_member_rows(self) -> bool:
        """Whether a bridge is meant to have a row for each member or damage."""
        return self.names_members or None in self.texts.values()


def expected_headers(kb: KnowledgeBase, others: list[str]) -> ExpectedHeaders:
    """Return the `others`, and every header that is about members."""
    usual = [header for headers in MEMBER_HEADERS.values() for header in headers]
    names = [*others, *usual, *_PERHAPS_TYPE, *_DESCRIPTIONS, *_MATERIAL]
    return ExpectedHeaders(names, partial(_is_qualified, vocabulary(kb)))


def _is_qualified(words: MemberVocabulary, header: str) -> bool:
    return _qualified(words, header) is not None


@lru_cache(maxsize=65_536)
def _qualified(words: MemberVocabulary, header: str) -> tuple[MemberName, str] | None:
    """Split a header such as Mg01.cracking or 主桁 ひびわれ into a member and a fact's name."""
    found = []
    for point in split_points(header):
        left, name = header[:point].removesuffix("の").strip(EDGES), header[point:]
        if left and (words.facts(name) or _has_header(name, ("type", *MEMBER_HEADERS["type"]))):
            member = words.member(left)
            if not member.problem:
                found.append((member, name))
            elif header[point - 1] == "." and not member.type and re.search(r"\d", left):
                found.append((MemberName(None, left), name))  # another column may give its type
    for point in () if found else split_points(header):  # as in "girder flexural width"
        member = words.member(header[:point])
        if member.type and not member.problem and words.facts_of(member.type, header[point:]):
            return member, header[point:]
    return found[0] if found else None


def _has_header(column: str, headers: tuple[str, ...]) -> bool:
    return not _keys(headers).isdisjoint(map(header_key, (column, split_unit(column)[0])))


@lru_cache(maxsize=64)
def _keys(headers: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(header_key, headers))


def member_layout(table: RawTable, kb: KnowledgeBase, mapping: plain.MappingFile) -> MemberLayout:
    """Return the columns about members, judging by the headers and the first rows of a table."""
    words = vocabulary(kb)
    roles = {role: table.require(header) for role, header in mapping.members.items()}
    facts = [
        _mapped_column(words, table, name, entry)
        for name, entry in mapping.facts.items()
        if name not in kb.facts or kb.types_of(name)
    ]
    taken = {*roles.values(), *(entry.column for entry in facts)}
    others = [*mapping.roles.values(), *mapping.ignore, *(e.column for e in mapping.facts.values())]
    free = [c for c in table.columns if c not in taken and not _has_header(c, tuple(others))]
    texts: dict[str, MemberName | None] = {}
    for role, headers in MEMBER_HEADERS.items():
        found = [
            c for c in free if _has_header(c, headers) and (role != "span" or SPAN in kb.facts)
        ]
        if role == "damage":
            found = [c for c in free if _has_header(_COUNTED.sub("", c), headers)]
            texts = dict.fromkeys([*([roles[role]] if role in roles else []), *found])
        if found:
            roles.setdefault(role, found[0])
    if not texts:
        roles = {r: c for r, c in roles.items() if r not in ("grade", "value", "unit")}
    free = [c for c in free if c not in roles.values() and c not in texts]
    for column in (c for c in free if not _is_of_the_bridge(kb, c)):
        if entry := _fact_column(words, column):
            facts.append(entry)
        elif holds_damage(words, table, column):
            texts[column] = _owner(words, column)
    layout = MemberLayout(roles, facts, texts)
    return _with_doubtful_columns(
        words, table, layout, [c for c in free if c not in layout.columns]
    )


def _is_of_the_bridge(kb: KnowledgeBase, column: str) -> bool:
    header = column.partition(REPEAT_MARK)[0]
    if any(_has_header(header, headers) for headers in plain.ROLE_HEADERS.values()):
        return True
    names = plain.facts_named(kb, header)[0] or facts_by_spelling(kb).get(spelling_key(header), [])
    return any(kb.types_of(name) is None for name in names)


def _fact_column(words: MemberVocabulary, column: str) -> MemberColumn | None:
    header = column.partition(REPEAT_MARK)[0]
    for name, unit in dict.fromkeys([(header, None), split_unit(header)]):
        whole = (name,) if words.facts(name) else ()
        if found := _qualified(words, name):
            member, rest = found
            rest = rest if words.facts(rest) or (member.type and not _names_type(rest)) else MEMBER
            names = (*whole, rest) if name.casefold() in words.exact else (rest, *whole)
            return MemberColumn(column, names, member, unit)
        if whole:
            return MemberColumn(column, whole, None, unit)
    return None


def _names_type(name: str) -> bool:
    return _has_header(name, ("type", *MEMBER_HEADERS["type"]))


def _mapped_column(
    words: MemberVocabulary, table: RawTable, name: str, entry: plain.MappedColumn
) -> MemberColumn:
    owner, _, fact = name.rpartition(".")
    feed = plain.mapped_feed(table, fact, words.kb.facts[fact], entry)
    member = words.member(owner) if owner else None
    if member and not member.type:
        member = MemberName(None, owner)
    return MemberColumn(feed.column, (fact,), member, feed.unit, feed.translate)


def _owner(words: MemberVocabulary, column: str) -> MemberName | None:
    """Return the member that a header names and no more. なし under 落橋防止装置 is no finding."""
    header = column.partition(REPEAT_MARK)[0]
    member = words.member(header)
    labels = words.kb.member_types[member.type].label if member.type else Text()
    is_named = member.id or header_key(header) in map(header_key, (member.type or "", labels.en))
    return member if not member.problem and (is_named or header in labels.ja.split("・")) else None


def holds_damage(words: MemberVocabulary, table: RawTable, column: str) -> bool:
    """Return whether most of a column's cells are damage written as text."""
    cells = table.frame[column].drop_nulls().unique(maintain_order=True).head(20)
    has_owner = _owner(words, column) is not None
    read = [
        any((e.damage and e.grade) or (e.is_sound and (has_owner or e.member)) for e in entries)
        for entries in (damage_entries(words, cell) for cell in cells)
        if entries
    ]
    return any(read) and 2 * sum(read) >= len(read)


def _with_doubtful_columns(
    words: MemberVocabulary, table: RawTable, layout: MemberLayout, free: list[str]
) -> MemberLayout:
    """Settle the columns that are a member's in a table of members, and else the bridge's."""

    def named(column: str) -> list[MemberName]:
        return [words.member(cell) for cell in table.frame[column].drop_nulls().unique()]

    roles = dict(layout.roles)
    has_facts = None in layout.texts.values() or any(
        entry.member is None or (entry.names[0].casefold() in words.exact and len(entry.names) > 1)
        for entry in layout.facts
    )
    if "type" not in roles and (has_facts or layout.names_members):
        for column in (c for name in _PERHAPS_TYPE for c in free if _has_header(c, (name,))):
            kinds = [not member.problem for member in named(column)]
            if any(kinds) and (4 * sum(kinds) >= len(kinds) or "code" in roles):
                roles["type"] = column
                break
    if "code" in roles and not (roles.keys() & {"type", "id"} or has_facts):
        del roles["code"]
    own_id = next((c for c in free if header_key(c) == "id"), None)
    if own_id and "type" in roles and "id" not in roles:
        other_ids = (*plain.ROLE_HEADERS["id"][1:], *plain.ROLE_HEADERS["name"])
        is_named = any(_has_header(c, other_ids) for c in free if c != roles["type"])
        kinds = [not member.problem for member in named(own_id)]
        if any(kinds) and 2 * sum(kinds) >= len(kinds) and (is_named or len(set(kinds)) == 1):
            roles["id"] = own_id
    layout = replace(layout, roles=roles)
    return _with_descriptions(words.kb, layout, [c for c in free if c not in layout.columns])


def _with_descriptions(kb: KnowledgeBase, layout: MemberLayout, free: list[str]) -> MemberLayout:
    """Add the columns that describe a row's member. Its material is never the bridge's."""
    if not layout.has_member_rows:
        return layout
    described = [column for column in free if _has_header(column, _DESCRIPTIONS)]
    if not layout.names_members:
        return replace(layout, descriptions=described)
    is_long_form = "code" in layout.roles or any(_has_header(c, _WORK) for c in free)
    has_own = any(_has_header(column, ("bridge material", "橋種")) for column in free)
    headers = (*_MATERIAL, *(["material"] if is_long_form or has_own else []))
    materials = [column for column in free if _has_header(column, headers)]
    if _MEMBER_MATERIAL not in kb.facts:
        return replace(layout, descriptions=[*described, *materials])
    facts = [MemberColumn(c, (_MEMBER_MATERIAL,), translate=_material) for c in materials]
    return replace(layout, descriptions=described, facts=[*layout.facts, *facts])


def _material(text: str) -> str | None:
    return _MATERIAL_CODES.get(re.sub(r"\s*\(.*\)$", "", text).casefold(), text)


def is_about_members(layout: MemberLayout) -> bool:
    """Return whether a table gives any finding of a member that it names."""
    if layout.names_members:
        return bool(layout.facts or layout.texts)
    plain_answer = [c for c in layout.texts if header_key(c) == ANY_DAMAGE]
    return any(entry.member for entry in layout.facts) or len(layout.texts) > len(plain_answer)
