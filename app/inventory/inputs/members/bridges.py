"""What the rows of an inventory have said so far of each bridge and its members."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from spansage.engine.errors import InputError, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, describe, named
from spansage.engine.text import Text
from spansage.inventory.inputs.registers import STRUCT

MAX_MEMBERS = 2_000_000  # in one inventory, all of which are held until the last row is read
MAX_MEMBERS_OF_A_BRIDGE = 20_000
MAX_TEXTS_KEPT = 20  # errors, or doubts, of one bridge

_CONFLICT = Text(
    "{place}: {fact} is {value} here, but {other} at {first}",
    "{place}: {fact}が、この行では{value}、{first} では{other}です",
)
_MEMBER_CONFLICT = Text(
    "{place}: {fact} of {member} is {value} here, but {other} in another cell",
    "{place}: {member} の{fact}が、この行では{value}、別のセルでは{other}です",
)
_REPEATED_ID = Text(
    "the id {id} is given to members of different types",
    "部材番号 {id} が、種類の異なる部材に重複しています",
)
_WHICH_SPAN = Text(
    "{id} is in several spans, and a row does not say which it means.",
    "{id} は複数の径間にありますが、径間番号のない行があります。",
)
_WHICH_BRIDGE = Text(
    "Rows at {place} have no id, and may be about this bridge.",
    "{place} の行には橋梁IDがなく、この橋梁の記録の可能性があります。",
)
_TOO_MANY = Text(
    f"an inventory may hold {MAX_MEMBERS:,} members, and a bridge {MAX_MEMBERS_OF_A_BRIDGE:,}; "
    "check the column of bridge ids, or split the table",
    f"部材数の上限は、一覧表全体で{MAX_MEMBERS:,}、1橋で{MAX_MEMBERS_OF_A_BRIDGE:,}です。"
    "橋梁IDの列を確認するか、表を分割してください",
)
_NAME = Text("the name", "橋梁名")
ALL = -1  # the `serial` of a column that is named by type


class MemberKey(NamedTuple):
    """What tells the members of a bridge apart. One without an id has a serial number."""

    type: str
    span: Answer | None
    id: str
    serial: int = 0


@lru_cache(maxsize=65_536)
def plain_id(text: str) -> str:
    """Return an id without its case, its spaces and the zeros that start its numbers."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", text.casefold().replace(" ", ""))


@dataclass(slots=True)
class GatheredMember:
    """A member, with the worst of all that its rows give."""

    id: str | None
    answers: dict[str, Answer] = field(default_factory=dict)
    studies: tuple[str, ...] = ()


def is_worse(direction: int, one: Answer, other: Answer) -> bool:
    """Return whether one answer is worse than another, by their worse ends first."""
    return one[::-1] > other[::-1] if direction > 0 else direction < 0 and one < other


@dataclass(slots=True)
class GatheredBridge:
    """A bridge, from any number of rows."""

    about: dict[str, Any]  # as `Rows.about`, from the first row that gives each
    place: str
    answers: dict[str, tuple[Answer, str]] = field(default_factory=dict)  # with their places
    members: dict[MemberKey, GatheredMember] = field(default_factory=dict)
    errors: tuple[Text, ...] = ()
    doubts: tuple[Text, ...] = ()
    studies: tuple[str, ...] = ()

    def add_error(self, text: Text) -> None:
        """Record an error. Those beyond MAX_TEXTS_KEPT are left out."""
        if len(self.errors) <= MAX_TEXTS_KEPT and text not in self.errors:
            self.errors += (text,)

    def add_doubt(self, text: Text) -> None:
        """Record something unread that may be a finding."""
        if len(self.doubts) <= MAX_TEXTS_KEPT and text not in self.doubts:
            self.doubts += (text,)

    def describe(self, kb: KnowledgeBase, about: Mapping[str, Any], place: str) -> None:
        """Take a row's name, position, recorded class and particulars."""
        name, held = about["name"], self.about["name"]
        if name and held and plain_id(name) != plain_id(held):
            values = {"value": quote(name), "other": quote(held), "first": self.place}
            self.add_error(_CONFLICT.format(place=place, fact=_NAME, **values))
        for column in ("name", "latitude", "longitude"):
            if self.about[column] is None:
                self.about[column] = about[column]
        recorded = filter(None, (about["recorded_class"], self.about["recorded_class"]))
        self.about["recorded_class"] = max(recorded, key=kb.classes.index, default=None)
        if new := about.get(STRUCT):
            held = self.about.get(STRUCT) or new
            merged = {name: new[name] if value is None else value for name, value in held.items()}
            if new["remarks"] and new["remarks"] not in merged["remarks"]:
                merged["remarks"] += "\n" + new["remarks"]
            self.about[STRUCT] = merged

    def answer(self, kb: KnowledgeBase, name: str, answer: Answer, place: str) -> None:
        """Take a fact of the bridge. Of two values the worse stands, or else the first."""
        held, first = self.answers.setdefault(name, (answer, place))
        if held != answer:
            fact = kb.facts[name]
            values = {"value": describe(fact, answer), "other": describe(fact, held)}
            label = named(name, fact.label)
            self.add_error(_CONFLICT.format(place=place, fact=label, first=first, **values))
            if is_worse(fact.direction, answer, held):
                self.answers[name] = answer, place

    def member(self, key: MemberKey, member_id: str | None) -> GatheredMember:
        """Return the member with this key, which is added if it is new."""
        if (member := self.members.get(key)) is None:
            if len(self.members) == MAX_MEMBERS_OF_A_BRIDGE:
                raise too_many_members()
            member = self.members[key] = GatheredMember(member_id)
        return member

    def answer_of(
        self, kb: KnowledgeBase, member: GatheredMember, name: str, answer: Answer, place: str
    ) -> None:
        """Take a fact of a member. Of two values the worse stands."""
        if (held := member.answers.setdefault(name, answer)) == answer:
            return
        fact = kb.facts[name]
        if is_worse(fact.direction, answer, held):
            member.answers[name] = answer
        elif not fact.direction:
            values = {"value": describe(fact, answer), "other": describe(fact, held)}
            label, who = named(name, fact.label), member.id or Text("a member", "部材")
            self.add_error(_MEMBER_CONFLICT.format(place=place, fact=label, member=who, **values))

    def merge_member(
        self, kb: KnowledgeBase, into: GatheredMember, other: GatheredMember, place: str
    ) -> None:
        """Add all that is known of one member to another."""
        for name, answer in other.answers.items():
            self.answer_of(kb, into, name, answer, place)
        into.studies = tuple(dict.fromkeys([*into.studies, *other.studies]))

    def absorb(self, kb: KnowledgeBase, other: "GatheredBridge") -> None:
        """Add the rows that were gathered for the same bridge under another key."""
        self.describe(kb, other.about, other.place)
        for name, (answer, place) in other.answers.items():
            self.answer(kb, name, answer, place)
        for key, member in other.members.items():
            self.merge_member(kb, self.member(key, member.id), member, other.place)
        self.errors, self.doubts = self.errors + other.errors, self.doubts + other.doubts
        self.studies += other.studies

    def settle_ids(self, kb: KnowledgeBase) -> None:
        """Join each member that has no span to the one with its id that has."""
        by_id = defaultdict(list)
        for key in self.members:
            if key.id:
                by_id[key.id].append(key)
        for keys in (keys for keys in by_id.values() if len(keys) > 1):
            shown = quote(self.members[keys[0]].id)
            if len({key.span for key in keys}) < len(keys):
                self.add_error(Text(f"{self.place}: ") + _REPEATED_ID.format(id=shown))
            for loose in (key for key in keys if key.span is None):
                homes = [key for key in keys if key.span and key.type == loose.type]
                if len(homes) > 1:
                    self.add_doubt(_WHICH_SPAN.format(id=shown))
                elif homes:
                    self.merge_member(
                        kb, self.members[homes[0]], self.members.pop(loose), self.place
                    )


def too_many_members() -> InputError:
    """Return the refusal of an inventory past the limits on members."""
    return InputError(_TOO_MANY)


def may_own(bridges: Iterable[GatheredBridge], stray: GatheredBridge) -> None:
    """Put in doubt the bridges that some rows without an id may be about."""
    doubt = _WHICH_BRIDGE.format(place=stray.place)
    for bridge in bridges:
        if bridge is not stray:
            bridge.add_doubt(doubt)
