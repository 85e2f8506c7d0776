"""Wording that every rendering of a diagnosis shares."""

from collections.abc import Iterable

from spansage.engine.explanation.results import Diagnosis, Finding, Unknown, VerdictResult
from spansage.engine.text import Language, Text

GRADE_LABELS = {
    "danger": Text("danger", "危険"),
    "slightly_danger": Text("slight danger", "やや危険"),
    "moderate": Text("moderate", "中程度"),
    "slightly_safe": Text("fairly safe", "ほぼ健全"),
    "safe": Text("safe", "健全"),
}
UNKNOWN = Text("unknown", "不明")
REASONS = Text("Reasons", "判定の理由")
STILL_NEEDED = Text("Needed for a full verdict", "判定の確定に必要な情報")
GOALS = Text("Soundness, from 0 (danger) to 100 (safe)", "健全度（0＝危険、100＝健全）")
SCORE = Text("score", "健全度")
FUZZINESS = Text("fuzziness", "あいまい度")
ANSWERED = Text("known", "回答率")
CONFLICT = Text("conflict", "矛盾量")
WEAKEST_LINK = Text("weakest link", "最低評価")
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
SOURCE = Text("Source", "出典")
GOVERNS = Text("governs", "支配的")
CERTAINTY = Text("certainty", "確信度")
STRENGTH = Text("strength", "合致度")
RULE = Text("rule", "ルール")
LIFE = Text("remaining life about {years:.0f} years", "余寿命 約{years:.0f}年")
KNOWLEDGE_BASE = Text("Knowledge base", "知識ベース")
SUPPORTS_JUDGEMENT = Text(
    "Spansage supports an engineer's judgement and does not replace it.",
    "Spansage は技術者の判断を支援するものであり、技術者の判断に代わるものではありません。",
)
COMBINED_BY = {
    "dempster": Text("Evidence combined by Dempster's rule", "根拠をDempsterの結合則で統合"),
    "worst": Text("The worst of these governs", "最も悪い評価を採用"),
}

_CLASS = Text("Class {name}: {label}", "判定区分 {name}：{label}")
_AT_LEAST = Text(
    "Class {name} or worse: {label} (too little is known to rule out worse)",
    "判定区分 {name} 以上：{label}（情報不足のため、より悪い可能性があります）",
)
_ORIGINS = {
    "rule": Text("by the rule {by}", "ルール {by} による"),
    "formula": Text("calculated", "計算値"),
    "solver": Text("from the solver {by}", "解析 {by} による"),
}
_COULD_RAISE = Text("could make the class {name}", "判定区分が {name} になり得ます")
_COULD_MOVE = Text("could move the score by {swing:.0f}", "健全度が最大{swing:.0f}点変わり得ます")


def headline(verdict: VerdictResult) -> Text:
    if verdict.class_ is None:
        return verdict.label
    return (_CLASS if verdict.complete or verdict.is_severest else _AT_LEAST).format(
        name=verdict.class_, label=verdict.label
    )


def finding(known: Finding) -> Text:
    text = Text("{label}: {shown}", "{label}：{shown}").format(label=known.label, shown=known.shown)
    if known.origin == "given":
        return text
    origin = _ORIGINS[known.origin].format(by=known.by)
    return Text("{text} ({origin})", "{text}（{origin}）").format(text=text, origin=origin)


def findings(result: Diagnosis, names: Iterable[str], lang: Language) -> str:
    """The known ones among the named facts, on one line."""
    known = (finding(result.facts[name])[lang] for name in names if name in result.facts)
    return Text("; ", "、")[lang].join(known)


def stakes(unknown: Unknown) -> Text:
    """Why an unknown fact matters."""
    if unknown.could_raise_to:
        return _COULD_RAISE.format(name=unknown.could_raise_to)
    return _COULD_MOVE.format(swing=unknown.swing)
