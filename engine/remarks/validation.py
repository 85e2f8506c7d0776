"""Check that a vocabulary names only what exists, and gives each word one meaning."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from spansage.engine.errors import Fault, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import FACT, unknown_name
from spansage.engine.reading.models import Model
from spansage.engine.remarks.vocabulary import DEGREES, DamageWords, Vocabulary, spellings
from spansage.engine.text import Text

MAX_WORDS = 50_000

_MEMBER, _DAMAGE = Text("member", "部材"), Text("damage", "損傷")
_PIECE, _CHOICE = Text("piece", "部品"), Text("choice", "選択肢")
_NO_SETTINGS = Text('"remarks" needs its "settings"', '"remarks" には "settings" が必要です')
_TOO_MANY = Text("more than {count:,} spellings in all", "表記が合計{count:,}個を超えています")
_TWO_MEANINGS = Text(
    "the word {word} is also under {other}; keep one",
    "語 {word} は {other} にもあります。どちらか一方にしてください",
)
_GRADES = Text(
    "give one grade, or four that never get milder: slight, plain, marked and severe",
    "grades は1つ、または軽い順に4つ（slight、plain、marked、severe）指定してください",
)
_NO_DAMAGE = Text(
    "{grade} means no damage, so it cannot be a grade of damage that was seen",
    "{grade} は損傷なしを表すため、確認された損傷の程度には使えません",
)
_NOT_FOR_MEMBER = Text(
    'the member {member} does not have the fact {fact}; name one that has it in "usual"',
    '部材 {member} には項目 {fact} がありません。この項目を持つ部材を "usual" に指定してください',
)
_NOT_IN_MM = Text("{fact} must be a number in mm", "{fact} は単位 mm の数値項目にしてください")
_NEEDS_CHOICES = Text(
    "{fact} must have the choices {all}", "{fact} の選択肢は {all} にしてください"
)


def vocabulary_faults(kb: KnowledgeBase, files: Sequence[Vocabulary]) -> Iterator[Fault]:
    """Yield the faults of the knowledge base's vocabulary, which was merged from `files`."""
    if (words := kb.remarks) is None:
        return
    yield from _repeated_words(files)
    if words.settings is None:
        yield words.fault(_NO_SETTINGS)
        return
    yield from _settings_faults(kb, words)
    for name, member in words.members.items():
        yield from _unknown(member, "type", _MEMBER, [member.type or name], kb.member_types)
    for each in words.qualifiers.values():
        yield from _choice_faults(kb, each, "value", each.fact or "", [each.value or ""])
    for name, damage in words.damage.items():
        yield from _damage_faults(kb, words, name, damage)


def _unknown(
    entry: Model, key: str, kind: Text, names: Sequence[str], known: Collection[str]
) -> Iterator[Fault]:
    return (entry.fault(unknown_name(kind, n, known), key) for n in names if n not in known)


def _choice_faults(
    kb: KnowledgeBase, entry: Model, key: str, fact: str, values: Sequence[str]
) -> Iterator[Fault]:
    if fact in kb.facts:
        return _unknown(entry, key, _CHOICE, values, kb.facts[fact].options)
    return _unknown(entry, "fact", FACT, [fact], kb.facts)


def _settings_faults(kb: KnowledgeBase, words: Vocabulary) -> Iterator[Fault]:
    settings = words.settings
    assert settings is not None
    yield from _unknown(
        settings, "unnamed_member", _MEMBER, [settings.unnamed_member], words.members
    )
    yield from _unknown(
        settings, "unnamed_damage", _DAMAGE, [settings.unnamed_damage], words.damage
    )
    for key, choices in (("degree_fact", DEGREES), ("growth_fact", ("no", "yes"))):
        if (fact := getattr(settings, key)) and fact not in kb.facts:
            yield from _unknown(settings, key, FACT, [fact], kb.facts)
        elif fact and tuple(kb.facts[fact].options) != choices:
            message = _NEEDS_CHOICES.format(fact=quote(fact), all=", ".join(choices))
            yield settings.fault(message, key)


def _damage_faults(
    kb: KnowledgeBase, words: Vocabulary, name: str, damage: DamageWords
) -> Iterator[Fault]:
    for rule in damage.becomes:
        yield from _unknown(rule, "damage", _DAMAGE, [rule.damage], words.damage)
        yield from _unknown(rule, "beside", _DAMAGE, rule.beside, words.damage)
        yield from _unknown(rule, "on", _MEMBER, rule.on, words.members)
        yield from _unknown(rule, "of", _PIECE, rule.of, words.pieces)
        for fact, values in rule.when.items():
            yield from _choice_faults(kb, rule, "if", fact, values)
    if damage.usual:
        yield from _unknown(damage, "usual", _MEMBER, [damage.usual], words.members)
    if (size := damage.size) and size.fact:
        yield from _unknown(size, "fact", FACT, [size.fact], kb.facts)
        if size.fact in kb.facts and kb.facts[size.fact].unit != "mm":
            yield size.fault(_NOT_IN_MM.format(fact=quote(size.fact)), "fact")
    if damage.grades or not damage.becomes:
        yield from _grade_faults(kb, words, damage.fact or name, damage)


def _grade_faults(
    kb: KnowledgeBase, words: Vocabulary, name: str, damage: DamageWords
) -> Iterator[Fault]:
    if faults := list(_choice_faults(kb, damage, "grades", name, damage.grades)):
        yield from faults
        return
    fact = kb.facts[name]
    positions = [list(fact.options).index(grade) for grade in damage.grades]
    if len(positions) not in (1, len(DEGREES)) or positions != sorted(positions):
        yield damage.fault(_GRADES, "grades")
    elif positions[0] == 0:
        yield damage.fault(_NO_DAMAGE.format(grade=quote(damage.grades[0])), "grades")
    assert words.settings is not None
    home = damage.usual or words.settings.unnamed_member
    if home in words.members and not fact.belongs_to(words.members[home].type or home):
        yield damage.fault(_NOT_FOR_MEMBER.format(member=quote(home), fact=quote(name)), "usual")


def _repeated_words(files: Sequence[Vocabulary]) -> Iterator[Fault]:
    meanings: dict[str, str] = {}
    for file in files:
        for section in ("members", "pieces", "damage", "degrees", "qualifiers", "grammar"):
            entries: Mapping[str, Any] = getattr(file, section)
            for name, entry in entries.items():
                path = (section, name) if isinstance(entry, list) else (section, name, "words")
                own = f"{section}.{name}"
                for position, word in enumerate(getattr(entry, "words", entry)):
                    taken = [s for s in spellings(word) if meanings.setdefault(s, own) != own]
                    if taken:
                        other = meanings[taken[0]]
                        message = _TWO_MEANINGS.format(word=quote(taken[0]), other=other)
                        yield file.fault(message, *path, position)
                    if len(meanings) > MAX_WORDS:
                        yield file.fault(_TOO_MANY.format(count=MAX_WORDS), *path)
                        return
