"""Answers to facts, checked against the knowledge base."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from spansage.engine.errors import (
    MAX_FAULTS_COLLECTED,
    Fault,
    InputError,
    error_text,
    quote,
    raise_faults,
    suggest,
)
from spansage.engine.language.schema import MEMBER, Fact
from spansage.engine.reading.members import split_name
from spansage.engine.reading.numbers import normalise, parse_range
from spansage.engine.reading.yaml_reader import place_of
from spansage.engine.reading.years import parse_year_range
from spansage.engine.text import Text

FACT, GOAL, PART = Text("fact", "項目"), Text("goal", "評価項目"), Text("part", "部位")
UNKNOWN_WORDS = frozenset(
    {
        *("", "?", "unknown", "don't know", "not known", "n/a", "n.a.", "unk"),
        *("not inspected", "not measured", "not recorded", "no data"),
        *("不明", "不詳", "未詳", "わからない", "分からない", "記録なし"),
        *("未確認", "未調査", "未点検", "未測定", "未計測"),
        *(dash * count for dash in "-‐‒–—―−ー─━" for count in (1, 2, 3)),
    }
)
_YES_NO_WORDS = {
    "yes": ("true", "y", "1", "あり", "ある", "有", "有り", "○"),
    "no": ("false", "n", "0", "なし", "ない", "無", "無し", "×"),
}
_REPEATED = Text(
    "the fact {name} is repeated; keep one", "{name}が重複しています。1つだけ残してください"
)
_NO_MEMBERS = Text(
    "this knowledge base has no members; use one that has, such as road_bridge",
    "この知識ベースは部材を扱いません。road_bridge などを指定してください",
)
_NO_TYPE = Text("the member needs its type{hint}", "部材の種類を指定してください{hint}")
_OF_MEMBERS = Text(
    "this is a fact of a member; give it under one of the members",
    "これは部材の項目です。members の各部材に指定してください",
)
_OF_THE_CASE = Text(
    "this is not a fact of a member; give it among the case's own facts",
    "これは部材の項目ではありません。全体の facts に指定してください",
)
_NOT_OF_TYPE = Text(
    "a member of the type {type} does not have this fact; it is one of: {types}",
    "{type}にはこの項目がありません（対象：{types}）",
)


class Answer(NamedTuple):
    """A known value as a range: numbers in the fact's unit, or the position of a choice."""

    low: float
    high: float


def fact_error(name: str, fact: Fact, cause: Text) -> Text:
    """Return an error about one fact. The Japanese names the fact by its label."""
    return Text("{name}: {cause}", "{name}：{cause}").format(
        name=named(name, fact.label), cause=cause
    )


def named(name: str, label: Text) -> Text:
    """Return how an error names an entry: by id in English, by label and id in Japanese."""
    return Text(name, f"「{label['ja']}」（{name}）" if label else name)


def unknown_name(kind: Text, name: str, known: Iterable[str], typed: str = "") -> Text:
    """Return the error for a name that is not among the known names of its kind."""
    shown = quote(typed or name)
    message = Text(f"unknown {kind} {shown}", f"{kind['ja']} {shown} は定義されていません")
    return message + suggest(name, known)


def parse_answers(
    facts: Mapping[str, Fact], given: Mapping[str, Any], *, lone_member: bool = False
) -> dict[str, Answer]:
    """Return the known answers among `given`. Raises InputError with every fault.

    A member's facts are named like "A1.scour", and "A1.member" is its type. With `lone_member`,
    bare names may describe one member that is judged alone.
    """
    answers: dict[str, Answer] = {}
    seen: dict[str, str] = {}
    has_members = MEMBER in facts and bool(facts[MEMBER].of)
    faults: list[Fault] = []
    for key, value in given.items():
        if len(faults) >= MAX_FAULTS_COLLECTED:
            break
        name, place = normalise(key), place_of(given, key)
        member, own = split_name(name)
        if member is not None and own == MEMBER and not has_members:
            raise InputError(_NO_MEMBERS, place)
        if own not in facts or (member is not None and not has_members):
            faults.append(Fault(unknown_name(FACT, own, facts, key), place))
        elif name in seen:
            shown = Text(quote(name), named(name, facts[own].label).ja)
            faults.append(Fault(_REPEATED.format(name=shown), place))
        else:
            seen[name] = key
            try:
                if (answer := parse_answer(facts[own], value)) is not None:
                    answers[name] = answer
            except ValueError as error:
                del seen[name]
                faults.append(Fault(fact_error(name, facts[own], error_text(error)), place))
    if has_members:
        refused = set(map(normalise, given)) - seen.keys()
        for name, key in seen.items():
            if cause := _misplaced(facts, name, answers, refused, lone_member):
                fact = facts[split_name(name)[1]]
                faults.append(Fault(fact_error(name, fact, cause), place_of(given, key)))
    raise_faults(faults)
    return answers


def _misplaced(
    facts: Mapping[str, Fact],
    name: str,
    answers: Mapping[str, Answer],
    reported: Collection[str],
    lone_member: bool,
) -> Text | None:
    """Return why a fact cannot stand where it is given, unless its member's type is at fault."""
    member, own = split_name(name)
    fact, types = facts[own], facts[MEMBER].options
    if not fact.of:
        return None if member is None else _OF_THE_CASE
    if member is None and not lone_member:
        return _OF_MEMBERS
    type_name = name.removesuffix(own) + MEMBER
    if type_name not in answers:
        is_said = type_name in reported
        return None if is_said else _NO_TYPE.format(hint=suggest("", types))
    kind = list(types)[int(answers[type_name].low)]
    if fact.belongs_to(kind) or name not in answers:
        return None
    others = Text(", ".join(fact.of), "、".join(types[each]["ja"] for each in fact.of))
    return _NOT_OF_TYPE.format(type=Text(kind, types[kind]["ja"]), types=others)


def parse_answer(fact: Fact, value: Any, bare_unit: str | None = None) -> Answer | None:
    """Read a value of a fact; None if it says "unknown". Raises ValueError with the cause.

    A number without a unit is in `bare_unit`, or else in the fact's own.
    """
    if value is None:
        return None
    word = normalise(value).casefold()
    if fact.options and (position := _find_choice(fact, word)) is not None:
        return Answer(position, position)
    if word in UNKNOWN_WORDS:
        return None
    if fact.options:
        if (position := fact.choice_by_keyword(word)) is not None:
            return Answer(position, position)
        labels = "、".join(label["ja"] or choice for choice, label in fact.options.items())
        message = Text(
            f"{quote(value)} is not a choice{suggest(word, fact.options)}",
            f"{quote(value)} は選択肢にありません（選択肢：{labels}）",
        )
        raise ValueError(message)
    if isinstance(value, list | tuple) and len(value) == 2:
        value = f"{value[0]} ~ {value[1]}"
    if fact.type == "year":
        low, high = map(float, parse_year_range(value, fact.range))
    elif word.startswith("~") and fact.direction < 0:  # in Japanese, ~ can mean "up to"
        message = Text(
            f'{quote(value)} may mean "about" or "up to"; write ca. or <= instead',
            f"{quote(value)} は「約」とも「以下」とも読めます。"
            "「約」または「以下」を付けて入力してください",
        )
        raise ValueError(message)
    else:
        low, high = parse_range(value, fact.unit, bare_unit=bare_unit, limits=fact.range)
    if fact.range and not fact.range[0] <= low <= high <= fact.range[1]:
        limits = describe(fact, Answer(*fact.range))
        message = Text(
            f"{quote(value)} is outside the range {limits}; check the value and unit",
            f"{quote(value)} は入力できる範囲（{limits.ja}）の外です。値と単位を確認してください",
        )
        raise ValueError(message)
    if fact.type == "whole_number" and (low != high or not float(low).is_integer()):
        message = Text(
            f"{quote(value)} is not a whole number", f"{quote(value)} は整数ではありません"
        )
        raise ValueError(message)
    return Answer(float(low), float(high))


def _find_choice(fact: Fact, word: str) -> int | None:
    ids = [choice.casefold() for choice in fact.options]
    for spelling in (word, word.replace(" ", "_"), word.removesuffix(".0")):
        if spelling in ids:
            return ids.index(spelling)
    for position, (choice, label) in enumerate(fact.options.items()):
        spellings = [normalise(text).casefold() for text in (label.en, label.ja) if text]
        if word in spellings or (fact.type == "yes_no" and word in _YES_NO_WORDS[choice]):
            return position
    return None


def as_written(fact: Fact, answer: Answer) -> str | float:
    """Return the answer in the form that a case file holds."""
    if fact.options:
        return list(fact.options)[int(answer.low)]
    low, high = (int(end) if float(end).is_integer() else float(end) for end in answer)
    if fact.range and low < high:
        below, above = math.nextafter(high, math.inf), math.nextafter(low, -math.inf)
        if low == fact.range[0] and below == float(f"{below:.12g}"):
            return f"<{below:.12g}"
        if high == fact.range[1] and low and above == float(f"{above:.12g}"):
            return f">{above:.12g}"
    return low if low == high else f"{low} ~ {high}"


def describe(fact: Fact, answer: Answer) -> Text:
    """Return the answer in words, with its label or unit."""
    if fact.options:
        return list(fact.options.values())[int(answer.low)]
    ends = [f"{end:.0f}" if abs(end) >= 1000 else f"{end:.4g}" for end in dict.fromkeys(answer)]
    unit = Text(" years", "年") if fact.unit == "year" else Text(f" {fact.unit or ''}".rstrip())
    return Text(" to ".join(ends) + unit["en"], "〜".join(ends) + unit["ja"])
