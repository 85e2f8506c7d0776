"""How the causes, dangers and draft ratings of a result are worded."""

from collections.abc import Iterable, Iterator

from spansage.engine.explanation.results import (
    CauseResult,
    Diagnosis,
    FiredRule,
    GroupResult,
    SummaryResult,
    SummaryValue,
)
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.render import members, words
from spansage.render.members import joined, labelled

RATINGS = "ratings"  # the summary that is always marked as a draft

CAUSES = Text("Causes of the damage", "損傷の原因の推定")
LIKELY = Text("likely", "可能性が高い")
POSSIBLE = Text("not established", "未確定")
DRAFT = Text("Draft: an engineer must decide", "案（技術者の判断が必要）")
_FOR = Text("For", "根拠")
_AGAINST = Text("Against", "反証")
_NOTHING_AGAINST = Text("Nothing that is known", "判明している所見にはありません")
_TEST = Text("To settle it", "確認の方法")
_REMEDY = Text("Remedy", "対策")
_REMEDY_IF_CONFIRMED = Text("If confirmed", "該当時の対策")
_BELIEFS = Text(
    "support {support:.2f}, against {against:.2f}", "裏付け {support:.2f}、反証 {against:.2f}"
)
_NOT_SUPPORTED = Text(
    "Nothing known speaks for these, which does not rule them out",
    "判明している所見に根拠がない原因（否定されたわけではありません）",
)
_WHOLE = Text("Whole bridge", "橋梁全体")
_NOT_KNOWN = Text("not known: too little was inspected", "不明（点検の情報が不足）")
_NOT_ALL_SEEN = Text(
    ", or worse: not all was inspected", "（未確認の箇所があり、より悪い場合もあります）"
)
_OR_WORSE = Text("{name} or worse", "{name}（またはより悪い）")
_NOT_RATED = Text("–")


def summary_value(value: SummaryValue, name: str = "", kb: KnowledgeBase | None = None) -> Text:
    """Word the worst value of a summary's fact. An unknown is never worded as the best."""
    if value.value is None:
        return _NOT_KNOWN
    if value.complete or _is_worst(kb, name, value.value):
        return value.shown
    return value.shown + _NOT_ALL_SEEN


def _is_worst(kb: KnowledgeBase | None, name: str, value: object) -> bool:
    return bool(kb and [value] == list(kb.facts[name].options)[-1:])


def summary_reasons(value: SummaryValue) -> list[Text]:
    """Return the rules behind a summary's value, each after its members."""
    reasons = _reasons(value.reasons)
    others = [name for name in value.members if name not in {r.member for r in value.reasons}]
    if others:
        also = Text("Also", "ほかに該当する部材") if reasons else Text("Members", "該当する部材")
        reasons.append(labelled(also, members.id_list(others)))
    return reasons


def other_summaries(result: Diagnosis) -> dict[str, SummaryResult]:
    """Return the summaries that are shown as tables: all but the dangers."""
    return {name: each for name, each in result.summaries.items() if name != members.DANGERS}


def summary_rows(
    result: Diagnosis, summary: SummaryResult, kb: KnowledgeBase | None
) -> Iterator[tuple[Text, list[Text]]]:
    """Yield a summary's values for the whole bridge, and then for each of its components."""

    def cell(name: str, value: object, complete: bool) -> Text:
        if value is None:
            return words.UNKNOWN
        is_code = isinstance(value, str) and len(value) <= 2
        labels = kb.facts[name].options if kb and not is_code else {}
        shown = labels.get(str(value)) or Text(str(value))
        return shown if complete or _is_worst(kb, name, value) else _OR_WORSE.format(name=shown)

    def row(group: GroupResult) -> list[Text]:
        return [
            cell(name, group.summaries[name], group.complete)
            if name in group.summaries
            else _NOT_RATED
            for name in summary.values
        ]

    yield _WHOLE, [cell(name, each.value, each.complete) for name, each in summary.values.items()]
    for fact, groups in result.groups.items():
        for group in groups if fact != "span" else ():
            if not summary.values.keys().isdisjoint(group.summaries):
                yield members.group_name(fact, group), row(group)


def supported_causes(result: Diagnosis) -> list[CauseResult]:
    """Return the causes that something speaks for, the best supported first."""
    return [cause for cause in result.causes if cause.reasons_for]


def unsupported_causes(result: Diagnosis) -> Text:
    """Name the other causes. With no damage and no evidence, there is nothing to explain."""
    others = [cause.label for cause in result.causes if not cause.reasons_for]
    if not others or not (result.governing_member or supported_causes(result)):
        return Text()
    return labelled(_NOT_SUPPORTED, joined(others))


def cause_figures(cause: CauseResult) -> Text:
    """Return the beliefs for and against a cause."""
    return _BELIEFS.format(support=cause.support, against=cause.against)


def cause_details(cause: CauseResult) -> list[tuple[Text, list[Text]]]:
    """Return what speaks for and against a cause, the test that settles it and its remedy."""
    details = [
        (_FOR, _reasons(cause.reasons_for)),
        (_AGAINST, _reasons(cause.reasons_against) or [_NOTHING_AGAINST]),
        (_TEST, [cause.test]),
        (_REMEDY if cause.likely else _REMEDY_IF_CONFIRMED, [cause.remedy]),
    ]
    return [(label, texts) for label, texts in details if any(texts)]


def cause_outline(cause: CauseResult) -> list[tuple[Text, Text]]:
    """Return a cause's first evidence each way, and its remedy if it is likely, else its test."""
    evidence = ((_FOR, cause.reasons_for), (_AGAINST, cause.reasons_against))
    lines = [(label, _reasons(rules)[0]) for label, rules in evidence if rules]
    lines.append((_REMEDY, cause.remedy) if cause.likely else (_TEST, cause.test))
    return [(label, text) for label, text in lines if text]


def _reasons(rules: Iterable[FiredRule]) -> list[Text]:
    return [members.rule_text(shared) for shared in members.shared_rules(rules)]
