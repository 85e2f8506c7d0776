"""Damage as inspectors write it: 主桁 Mg0101 ⑥ひびわれ(大小)-d.

Cells arrive normalised, so a circled number is a plain one here.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.errors import quote
from spansage.engine.reading.answers import UNKNOWN_WORDS
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.io.formats.members.names import EDGES, MemberName, MemberVocabulary, split_points

MAX_TEXT_LENGTH = 32_767  # of a cell, as in Excel
_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_GRADE = re.compile(
    r"(?i)(?:[-‐–—―ー:=] ?([a-z])(?![a-z0-9])|(?<![!-~])([a-z])(?= ?(?:$|[\n;,/、。\0])))(?: ?\0+)?"
)
_SEPARATORS = re.compile(r"[^\n;,/、。]+")
_SPAN = re.compile(r"(?i)第?(\d{1,3}) ?径間|(?:径間(?:番号)?|\bspan)[ :]?(\d{1,3})(?!\d)")
_NUMBER_LAST = re.compile(r"(.*?)(\d+)([.:]?\s*)", re.DOTALL)
_NUMBER_FIRST = re.compile(r"(|.*[^A-Za-z0-9])([1-9]\d?)(\D*)", re.DOTALL)
_NO_DAMAGE = re.compile(
    r"(?i)(?:(?:損傷|変状|異常)[はが]?)?(?:なし|無し?|ない)$|健全$|"
    r"(?<![a-z])(?:no damage|no defects?|none?|nil|sound)$"
)

_UNKNOWN_DAMAGE = Text("unknown damage type {name}", "損傷の種類 {name} は定義されていません")
_OTHER_NUMBER = Text(
    "{name} is not the damage type numbered {number}",
    "損傷の番号 {number} と名称 {name} が一致しません",
)
_TOO_LONG = Text(
    f"the text is longer than the limit of {MAX_TEXT_LENGTH:,} characters",
    f"文字数が上限の{MAX_TEXT_LENGTH:,}字を超えています",
)


class DamageEntry(NamedTuple):
    """One item of a cell. Without a `member`, it is about the member that was last named."""

    member: MemberName | None = None
    damage: str | None = None  # a name of the damage type
    grade: str | None = None
    remarks: tuple[str, ...] = ()  # what stood in brackets
    span: str | None = None
    is_sound: bool = False  # it says that the member has no damage
    problem: Text | None = None


@lru_cache(maxsize=65_536)
def damage_entries(words: MemberVocabulary, text: str) -> tuple[DamageEntry, ...]:
    """Return the items of a cell, in order. What cannot be read is an item with a problem."""
    if len(text) > MAX_TEXT_LENGTH:
        return (DamageEntry(problem=_TOO_LONG),)
    text = normalise(text)
    if text.casefold() in UNKNOWN_WORDS:
        return ()
    masked = _BRACKETS.sub(lambda found: "\0" * len(found[0]), text)
    entries, start = [], 0
    for found in _GRADE.finditer(masked):
        piece = text[start : found.start()]
        *others, last = list(_items(words, piece, masked[start:])) or [_unknown(found[0])]
        remarks = (*last.remarks, *_BRACKETS.findall(text[found.start() : found.end()]))
        entries += [*others, last._replace(grade=found[1] or found[2], remarks=remarks)]
        start = found.end()
    return (*entries, *_items(words, text[start:], masked[start:]))


def _items(words: MemberVocabulary, text: str, masked: str) -> Iterator[DamageEntry]:
    """Read a text as one item, or else cut it at its separators, which a name may hold too."""
    if not text.strip(EDGES):
        return
    whole = _item(words, text)
    parts = [text[part.start() : part.end()] for part in _SEPARATORS.finditer(masked[: len(text)])]
    if _is_clear(whole) or len(parts) == 1:
        yield whole
    else:
        yield from (_item(words, part) for part in parts if part.strip(EDGES))


def _is_clear(entry: DamageEntry) -> bool:
    return not (entry.problem or (entry.member and entry.member.problem))


def _unknown(text: str) -> DamageEntry:
    return DamageEntry(problem=_UNKNOWN_DAMAGE.format(name=quote(text.strip(EDGES))))


def _item(words: MemberVocabulary, text: str) -> DamageEntry:
    span = next((found[1] or found[2] for found in _SPAN.finditer(text)), None)
    text = _SPAN.sub(" ", text, count=1).strip(EDGES)
    if _damage_types(words, text):
        return DamageEntry(damage=text, span=span)
    remarks = []

    def without_remark(found: re.Match[str]) -> str:
        member = words.member(found[1])
        if member.id and not member.problem:  # as in 主桁(Mg0101)
            return f" {found[1]} "
        remarks.append(found[1])
        return " "

    text = _BRACKETS.sub(without_remark, text).strip(EDGES)
    entry = _member_and_damage(words, text) if text else DamageEntry()
    return entry._replace(span=span, remarks=tuple(filter(None, remarks)))


def _damage_types(words: MemberVocabulary, name: str) -> list[str]:
    return [] if name[:1].isdigit() else [f for f in words.facts(name) if f in words.damage]


def _member_and_damage(words: MemberVocabulary, text: str) -> DamageEntry:
    readings = [
        _named(words, text[:point], text[point:])
        for point in split_points(text)
        if _damage_types(words, text[point:])
    ]
    if readings:
        return max(readings, key=lambda e: (_is_clear(e), str(e.damage).casefold() in words.exact))
    if sound := _NO_DAMAGE.search(text):
        return DamageEntry(_member(words, text[: sound.start()]), is_sound=True)
    member = words.member(text)
    if found := _NUMBER_FIRST.fullmatch(text):
        fact = next((f for f, number in words.numbers.items() if number == found[2]), None)
        before = _member(words, found[1])
        # In "pier 2" the number is the pier's.
        if fact and (found[3].strip() or not before or before.id):
            problem = _unknown(found[2] + found[3]).problem if found[3].strip() else None
            return DamageEntry(before, fact, problem=problem)
    return _unknown(text) if member.problem else DamageEntry(member)


def _member(words: MemberVocabulary, text: str) -> MemberName | None:
    return words.member(text) if text.strip(EDGES) else None


def _named(words: MemberVocabulary, before: str, name: str) -> DamageEntry:
    """Return the entry of a damage type's name, and take its number from the text before it."""
    numbers = [words.numbers.get(fact, "") for fact in _damage_types(words, name)]
    problem = None
    if found := _NUMBER_LAST.fullmatch(before):
        rest, digits, gap = found.groups()
        is_of_id = bool(re.search(r"[A-Za-z]$", rest)) or len(digits) > 2
        own = next((n for n in numbers if n and digits.endswith(n)), None)
        if is_of_id:  # Mg0101⑥ has become Mg01016
            if own and not gap and len(digits) > len(own) and digits[0] + str(len(digits)) != "04":
                before = rest + digits.removesuffix(own) if digits[:-1] != "0" else before
        elif digits in numbers:
            before = rest
        elif not gap and digits[0] != "0":
            before, problem = rest, _OTHER_NUMBER.format(name=quote(name), number=digits)
    return DamageEntry(_member(words, before), name, problem=problem)
