"""Wording that every rendering of a diagnosis shares."""

import re
from collections.abc import Iterable

from spansage.engine.explanation.results import (
    ActionResult,
    Diagnosis,
    Finding,
    FiredRule,
    LifeResult,
    Unknown,
    VerdictResult,
)
from spansage.engine.text import Language, Text

GRADE_LABELS = {
    "danger": Text("danger", "危険"),
    "slightly_danger": Text("slight danger", "やや危険"),
    "moderate": Text("moderate", "中程度"),
    "slightly_safe": Text("fairly safe", "ほぼ健全"),
    "safe": Text("safe", "健全"),
}
REASSURING_GRADES = ("slightly_safe", "safe")
UNKNOWN = Text("unknown", "不明")
UNCONFIRMED = Text("unconfirmed", "未確定")
UPPER_BOUNDS = Text(
    "The verdict is not full, so take each score (≤) as an upper bound. It counts only what is "
    "known, and the rest may be worse.",
    "判定が確定していないため、健全度（≤）は上限として扱ってください。"
    "判明している所見だけによる値で、実際はより悪い可能性があります。",
)
DOUBTS = Text("To put right for a full verdict", "判定の確定のために解消すべき問題")
REASONS = Text("Reasons", "判定の理由")
MILDER = Text("Findings of a milder class", "より軽い区分に該当する所見")
GROWN = Text("Changes since the last inspection", "前回の点検からの変化")
STILL_NEEDED = Text("Needed for a full verdict", "判定の確定に必要な情報")
GOALS = Text("Soundness, from 0 (danger) to 100 (safe)", "健全度（0＝危険、100＝健全）")
SCORE = Text("score", "健全度")
FUZZINESS = Text("uncertainty", "不確かさ")
ANSWERED = Text("known", "回答率")
CONFLICT = Text("disagreement", "所見の食い違い")
WEAKEST_LINK = Text("worst finding", "最も悪い所見の点数")
RATING = Text("rating", "評価値")
OUTLOOK = Text("Action and remaining life", "対策と余寿命")
ADVICE = Text("Advice", "助言")
DISAGREEMENTS = Text("Findings that disagree", "食い違う所見")
INSPECT_NEXT = Text("Unknown facts that matter most", "影響の大きい未確認項目")
SOLVERS = Text("Tests and solvers", "試験・解析の結果")
INPUTS = Text("Inputs", "入力")
ASSUMED = Text("Assumed, not measured", "仮定した入力（実測値ではありません）")
NOTES = Text("Notes", "注記")
WARNING = Text("Warning", "注意")
INSPECTED_ON = Text("Inspected on", "点検日")
ROUTE = Text("Route", "路線名")
SOURCE = Text("Source", "出典")
GOVERNS = Text("governs", "支配的")
CERTAINTY = Text("certainty", "確からしさ")
STRENGTH = Text("strength", "合致度")
RULE = Text("rule", "ルール")
_LIFE = Text("remaining life about {years:.0f} years", "余寿命 約{years:.0f}年")
_LIFE_AT_MOST = Text("remaining life at most {years:.0f} years", "余寿命 最長でも{years:.0f}年")
_ACTION_AT_LEAST = Text("{action}, at the least", "少なくとも{action}")
KNOWLEDGE_BASE = Text("Knowledge base", "知識ベース")
SUPPORTS_JUDGEMENT = Text(
    "Spansage supports an engineer's judgement and does not replace it.",
    "Spansage は技術者の判断を支援するものであり、技術者の判断に代わるものではありません。",
)
COMBINED_BY = {
    "dempster": Text(
        "All of these are weighed together (Dempster's rule)",
        "以下の根拠を総合して評価（デンプスターの結合則）",
    ),
    "worst": Text("The worst of these governs", "最も悪い評価を採用"),
}

_CLASS = Text("Class {name}: {label}", "判定区分 {name}：{label}")
_AT_LEAST = Text(
    "Class {name} or worse: {label} (too little is known to rule out worse)",
    "判定区分 {name} 以上：{label}（情報不足のため、より悪い可能性があります）",
)
_IN_DOUBT = Text(
    "Class {name} or worse: {label} (a contradiction or a failed study leaves it open)",
    "判定区分 {name} 以上：{label}（所見の矛盾または解析の失敗のため、確定していません）",
)
_OUT_OF_SCOPE = Text(
    "Out of scope, but a finding is of class {name}: {label}",
    "適用範囲外ですが、判定区分 {name} に当たる所見があります：{label}",
)
_ORIGINS = {
    "rule": Text("by the rule {by}", "ルール {by} による"),
    "formula": Text("calculated", "計算値"),
    "solver": Text("from the solver {by}", "解析 {by} による"),
}
_JAPANESE = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")
# The marks by which a source says how far it can be trusted.
_SOURCE_MARKS = {
    "model-written": "AIモデルが作成した内容を含む",
    "secondary": "二次資料による",
    "unconfirmed": "原典未確認",
}
_COULD_RAISE = Text("could make the class {name}", "判定区分が {name} になり得ます")
_COULD_MOVE = Text("could move the score by {swing:.0f}", "健全度が最大{swing:.0f}点変わり得ます")


def headline(verdict: VerdictResult) -> Text:
    """Return the class in one line, marked if it is only a lower bound or out of scope."""
    if verdict.class_ is None:
        return verdict.label
    if not verdict.in_scope:
        wording = _OUT_OF_SCOPE
    elif verdict.complete or verdict.is_severest:
        wording = _CLASS
    else:
        wording = _IN_DOUBT if verdict.doubts else _AT_LEAST
    return wording.format(name=verdict.class_, label=verdict.label)


def deciding_reasons(verdict: VerdictResult) -> list[FiredRule]:
    """Return the rules that give the class or put the case out of scope."""
    return [reason for reason in verdict.reasons if reason.raises_to in (None, verdict.class_)]


def other_notes(result: Diagnosis) -> list[Text]:
    """Return the notes that are not shown among the verdict's doubts."""
    doubts = {doubt.text for doubt in result.verdict.doubts}
    return [note for note in result.notes if note not in doubts]


def figure(value: float, upper_bound: bool, decimals: int = 0) -> str:
    """Format a score or rating, with ≤ if it is only an upper bound."""
    return f"{'≤' if upper_bound else ''}{value:.{decimals}f}"


def is_withheld(grade: str, upper_bound: bool) -> bool:
    """Return whether a grade would reassure on too little evidence."""
    return upper_bound and grade in REASSURING_GRADES


def grade_word(grade: str, upper_bound: bool, rating: float | None = None) -> Text:
    """Return the word beside a score: its rating, else its grade unless that is withheld."""
    if rating is not None:
        return Text("{word} {value}").format(word=RATING, value=figure(rating, upper_bound, 1))
    return UNCONFIRMED if is_withheld(grade, upper_bound) else GRADE_LABELS[grade]


def action(result: ActionResult) -> Text:
    """Return a part's action, marked if more may be needed."""
    is_least = result.upper_bound and result.pattern
    return _ACTION_AT_LEAST.format(action=result.label) if is_least else result.label


def life(result: LifeResult) -> Text:
    """Return a part's remaining life, marked if it may be shorter."""
    return (_LIFE_AT_MOST if result.upper_bound else _LIFE).format(years=result.years)


def outlook(result: Diagnosis) -> list[tuple[Text, list[Text]]]:
    """Return each part with its action and its life. An action that is withheld is left out."""
    actions = {part: each for part, each in result.actions.items() if each.pattern}
    rows: dict[str, tuple[Text, list[Text]]] = {
        part: (each.part, [action(each)]) for part, each in actions.items()
    }
    for part, each in result.remaining_life.items():
        rows.setdefault(part, (each.part, []))[1].append(life(each))
    return list(rows.values())


def source(text: Text, lang: Language) -> str:
    """Return a source. In Japanese, one that has no translation is given by its marks alone."""
    if lang == "en" or _JAPANESE.search(text["ja"]):
        return text[lang]
    return "、".join(said for mark, said in _SOURCE_MARKS.items() if mark in text["en"].lower())


def finding(known: Finding, with_origin: bool = True) -> Text:
    """Return a finding's label and value, with its origin unless the user gave it."""
    text = Text("{label}: {shown}", "{label}：{shown}").format(label=known.label, shown=known.shown)
    if known.origin == "given" or not with_origin:
        return text
    origin = _ORIGINS[known.origin].format(by=known.by)
    return Text("{text} ({origin})", "{text}（{origin}）").format(text=text, origin=origin)


def findings(
    result: Diagnosis, names: Iterable[str], lang: Language, with_origin: bool = True
) -> str:
    """Return the known findings among the named facts, on one line."""
    known = (
        finding(result.facts[name], with_origin)[lang] for name in names if name in result.facts
    )
    return Text("; ", "、")[lang].join(known)


def impact(unknown: Unknown) -> Text:
    """Return how much an unknown fact could change the class or score."""
    if unknown.could_raise_to:
        return _COULD_RAISE.format(name=unknown.could_raise_to)
    return _COULD_MOVE.format(swing=unknown.swing)
