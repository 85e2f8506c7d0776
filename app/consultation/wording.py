"""Wording that the terminal and the web share."""

from spansage.engine.consultation.proposals import place_facts
from spansage.engine.consultation.state import MemberState
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.text import Text

DONT_KNOW = Text("Don't know", "不明")
GENERAL = Text("General", "全般")
SETTLED = Text(
    "No answer to the remaining questions can change the class. They refine the scores and advice.",
    "残りの質問にどう答えても判定区分は変わりません。健全度と助言がより正確になります。",
)
FINISHED = Text("Nothing is left to ask.", "質問は以上です。")
CALCULATED = Text("Calculated and forecast", "計算値・予測値")
WITHDRAWN = Text(
    "Withdrawn, because they followed from the old answer",
    "変更前の回答を前提としていたため、次の回答を取り消しました",
)
LEFT_BEHIND = Text(
    "These findings of the earlier consultation are not in this one, so its class may be too mild",
    "元の診断の次の所見は引き継がれていないため、判定が実際より軽い可能性があります",
)
MEMBERS = Text("Members", "部材")
PROPOSED = Text(
    "Members proposed for this bridge: {count}. Add any others that it has.",
    "この橋に必要な部材を{count}個追加しました。ほかにもあれば追加してください。",
)
DROPPED = Text("Removed from the members", "次の部材を一覧から外しました")
LACKING = Text(
    "A full verdict needs members that are not listed",
    "判定の確定に必要な部材が一覧にありません",
)
UNTICKED = Text(
    "Those that you leave out are recorded as absent. If unsure of one, choose it.",
    "選ばなかったものは「なし」として記録します。判断できないものは選んでください。",
)

_YEAR = Text("A year, such as 1965 or S40.", "西暦または和暦（例：1965、昭和40年）")
_WHOLE = Text("A whole number, {limits}.", "{limits}の整数")
_NUMBER = Text(
    "{limits}. If unsure, give a range: low-high.",
    "{limits}。不確かな場合は「下限〜上限」のように範囲で入力できます。",
)


def part_label(kb: KnowledgeBase, part: str | None) -> Text:
    """Return the label of a part of the bridge; None is the general part."""
    return GENERAL if part is None else kb.parts[part]


def member_label(kb: KnowledgeBase, member: MemberState) -> Text:
    """Return a member's type, id and place, such as "Main girder Mg01, Span 2"."""
    label = (kb.member_types[member.type].label or Text(member.type)) + Text(f" {member.id}")
    for name in place_facts(kb):
        if answer := member.facts.get(name):
            place = {"fact": kb.label(name), "value": describe(kb.facts[name], answer)}
            label += Text(", {fact} {value}", "（{fact}{value}）").format(**place)
    return label


def shown(fact: Fact, answer: Answer | None) -> Text:
    """Return an answer in words; None is "don't know"."""
    return DONT_KNOW if answer is None else describe(fact, answer)


def number_hint(fact: Fact) -> Text:
    """Return the hint on how to enter a number or a year."""
    if fact.type == "whole_number" and fact.range:
        return _WHOLE.format(limits=describe(fact, Answer(*fact.range)))
    if fact.type == "year" or fact.range is None:
        return _YEAR
    return _NUMBER.format(limits=describe(fact, Answer(*fact.range)))


def menu_keys(fact: Fact) -> list[str]:
    """Return the key that picks each choice: its position, or its id if ids are numbers."""
    numbers = [str(position + 1) for position in range(len(fact.options))]
    return list(fact.options) if {"0", *numbers} & fact.options.keys() else numbers
