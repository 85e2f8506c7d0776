"""The words by which a table names members and their facts."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.errors import quote, suggest
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.io.formats.headers import facts_by_spelling, spelling_key
from spansage.io.tables.raw import header_key

SPAN, ANY_DAMAGE = "span", "damage"  # member facts that tables give in ways of their own
MAX_NAME_LENGTH = 120
_CACHED = 65_536
_ANY_DAMAGE_WORDS = ("損傷", "変状", "異常", "損傷状況", "damages", "defects")
_GRADES = frozenset("abcde")
_ID = re.compile(r"(?<![A-Za-z0-9])([A-Za-z]{1,2})[ -]?(\d{1,6}(?:-\d{1,4})?)(?![0-9])")
_NUMBERED = re.compile(r"(.*?\D)(\d{1,4})")
_ELEMENT = re.compile(r"[A-Za-z]{1,2}\d{4}")
_JAPANESE = re.compile(r"[^\x00-\x7f]+")
EDGES = " \n\t._:;,/、。・-"

_UNKNOWN_TYPE = Text("unknown member type {name}", "部材の種類 {name} は定義されていません")
_OTHER_TYPE = Text(
    "{name} and {code} name different types of member",
    "{name} と {code} は異なる種類の部材を指しています",
)


class MemberName(NamedTuple):
    """A member as a table names it. With a `problem`, a `type` is the likeliest one."""

    type: str | None
    id: str | None = None
    problem: Text | None = None


def is_element_number(member_id: str | None) -> bool:
    """Return whether an id is a code and four digits, as those that restart in each span are."""
    return bool(member_id and _ELEMENT.fullmatch(member_id))


def split_points(text: str) -> Iterator[int]:
    """Yield the positions at which a text can be cut without breaking a word or a number."""
    for position in range(min(len(text), MAX_NAME_LENGTH)):
        pair = text[position - 1 : position + 1]
        is_inside = position and pair.isascii() and (pair.isalpha() or pair.isdigit())
        if not is_inside and text[position] not in EDGES:
            yield position


class MemberVocabulary:
    """The member types and member facts of a knowledge base, by every name that they have."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.kb = kb
        self.types: dict[str, str] = {}
        keywords = kb.facts[MEMBER].keywords
        for name, entry in kb.member_types.items():
            for word in (entry.code, *keywords.get(name, ())):
                self.types.setdefault(spelling_key(word or name), name)
        for name, entry in kb.member_types.items():
            words = (name, entry.label["en"], entry.label["ja"])
            self.types |= {spelling_key(word): name for word in words if word}
        self.owners = {n: types for n in kb.facts if (types := kb.types_of(n)) and n != MEMBER}
        self.damage = {n for n in self.owners if _is_graded(list(kb.facts[n].options))}
        self.numbers: dict[str, str] = {}  # of the damage types, as in ⑥
        self.exact: dict[str, list[str]] = defaultdict(list)
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in self.owners:
            self._enter(name)
        for word in _ANY_DAMAGE_WORDS if ANY_DAMAGE in self.owners else ():
            self.exact[word].append(ANY_DAMAGE)
        self.member = lru_cache(_CACHED)(self._member)
        self.facts = lru_cache(_CACHED)(self._facts)
        self.facts_of = lru_cache(_CACHED)(self._facts_of)

    def _enter(self, name: str) -> None:
        fact = self.kb.facts[name]
        for word in map(normalise, (name, fact.label.en, fact.label.ja, *fact.aliases)):
            if name in self.damage and (number := re.match(r"\d{1,2}", word)):
                self.numbers[name], word = number[0], word[number.end() :].strip(EDGES)
            if word:
                self.exact[word.casefold()].append(name)
                self._by_key[header_key(word)].append(name)

    def code(self, kind: str) -> str:
        """Return the letters with which the ids of a type start."""
        return self.kb.member_types[kind].code or kind

    def type_named(self, name: str) -> str | None:
        """Return the type with this name or code. A longer Japanese name may hold it."""
        key = spelling_key(name)
        if key in self.types or not _JAPANESE.fullmatch(key):
            return self.types.get(key)
        held = [word for word in self.types if len(word) > 1 and word in key]
        found = {self.types[w] for w in held if not any(w in o and w != o for o in held)}
        return found.pop() if len(found) == 1 else None

    def _member(self, text: str) -> MemberName:
        """Read a name, an id or both, such as 主桁 Mg0101."""
        text = text.strip(EDGES)
        if kind := self.types.get(spelling_key(text)):
            return MemberName(kind)
        if found := _ID.search(text):
            name = re.sub(r"[()\[\]]", " ", text[: found.start()] + " " + text[found.end() :])
            return self.described(name.strip(EDGES), None, found[1] + found[2])
        if (found := _NUMBERED.fullmatch(text)) and self.type_named(found[1]):
            return self.described(found[1], None, found[2])
        return self.described(text, None, None)

    def described(self, name: str | None, code: str | None, number: str | None) -> MemberName:
        """Return the member with this name, code and id or number, of which any may be missing."""
        letters = found[1] if (found := _ID.match(number or "")) else None
        named = self.type_named(name) if name else None
        coded = self.types.get(spelling_key(code or letters or ""))
        kind, problem = named or coded, None
        if (name and not named) or not kind:
            typed = name or code or number or ""
            problem = _UNKNOWN_TYPE.format(name=quote(typed)) + self._choices(typed)
        elif coded and coded != kind and (code or is_element_number(number)):
            problem = _OTHER_TYPE.format(name=quote(name), code=quote(code or number))
        if number and number.isdigit() and kind:
            # Excel drops the zero that starts an element number.
            number = (code or self.code(kind)).strip(EDGES) + number.zfill(4 * (len(number) == 3))
        return MemberName(kind, number, problem)

    def _choices(self, typed: str) -> Text:
        labels = "、".join(entry.label["ja"] or n for n, entry in self.kb.member_types.items())
        return Text(suggest(typed, self.kb.member_types).en, f"（指定できる値：{labels}）")

    def _facts(self, name: str) -> tuple[str, ...]:
        """Return the member facts that a name may mean, likeliest first."""
        found = [
            *self.exact.get(name.casefold(), ()),
            *self._by_key.get(header_key(name), ()),
            *facts_by_spelling(self.kb).get(spelling_key(name), ()),
        ]
        if not found and (numbered := re.fullmatch(r"(\d{1,2})(\D.*)", name)):
            rest = self.facts(numbered[2].strip(EDGES))
            found = [fact for fact in rest if self.numbers.get(fact) == numbered[1]]
        return tuple(fact for fact in dict.fromkeys(found) if fact in self.owners)

    def _facts_of(self, kind: str, name: str) -> tuple[str, ...]:
        """Return the facts of one type that a name may mean. A slab's ひびわれ is 床版ひびわれ."""
        label = self.kb.member_types[kind].label
        bare = name.lstrip("0123456789")
        names = (name, *(f"{word} {bare}" for word in (kind, label["ja"]) if bare))
        found = dict.fromkeys(fact for each in names for fact in self.facts(each))
        return tuple(fact for fact in found if kind in self.owners[fact])

    def only_type(self, name: str) -> str | None:
        """Return the type that has a fact of this name, if only one has."""
        kinds = {kind for fact in self.facts(name) for kind in self.owners[fact]}
        return kinds.pop() if len(kinds) == 1 else None


def _is_graded(choices: list[str]) -> bool:
    return bool(choices) and _GRADES.issuperset(choices)


@lru_cache(maxsize=8)
def vocabulary(kb: KnowledgeBase) -> MemberVocabulary:
    """Return the vocabulary of a knowledge base that has members."""
    return MemberVocabulary(kb)
