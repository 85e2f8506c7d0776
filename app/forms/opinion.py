"""The 所見 of form 3: the class, its reasons and what to do, the most important first."""

from collections.abc import Iterable, Iterator

from spansage.engine.explanation.results import Diagnosis
from spansage.engine.text import Text
from spansage.forms import terms
from spansage.forms.sources import FormSource
from spansage.render import brief, members, words
from spansage.render.members import joined, labelled

MAX_REASONS = 4
MAX_ADVICE = 3

_DECIDED = Text("Class {sign}, decided by {by} on {day}.", "区分{sign}（{day} {by} が決定）。")
_BY_RULES = Text("The rules give", "ルールによる診断")
_WORSE = Text("Caution, a worse result is on record", "注意　より重い判定の記録があります")
_CAUSES = Text("Likely causes", "推定される原因")
_WORK = Text("Work done", "実施した措置")
_DRAFTED = Text(
    "The rules drafted A to C and the events; an empty cell is not known.",
    "A〜Cと特定事象はルールによる案で、空欄は不明を示します。",
)


def opinion(source: FormSource) -> Text:
    """Return the findings of form 3, a paragraph to a line."""
    return joined(filter(None, _paragraphs(source)), Text("\n"))


def _paragraphs(source: FormSource) -> Iterator[Text]:
    class_, decision = source.decided.class_, source.decided.decision
    if class_ and decision:
        said = _DECIDED.format(sign=terms.CLASS_SIGNS[class_], by=decision.by, day=decision.day)
        yield _sentences([said, Text(" ".join(decision.reason.split()))])
    else:
        yield terms.DRAFT
    yield from (labelled(_WORSE, text) for text in source.worse_records)
    if (result := source.result) is None:
        yield source.decided.why_none
        return
    yield labelled(_BY_RULES, words.headline(result.verdict))
    dangers = brief.danger_lines(result, source.kb)
    yield joined((text for state, text in dangers if state != "clear"), Text("; ", "／"))
    yield from _grounds(result)
    work = joined(Text(f"{each.done_on} ") + each.label for each in source.repairs)
    yield work and labelled(_WORK, work)
    yield _sentences([_DRAFTED, result.notice])


def _grounds(result: Diagnosis) -> Iterator[Text]:
    causes = joined(cause.label for cause in result.causes if cause.likely)
    for label, text in (
        (words.REASONS, _first(brief.deciding_reasons(result), MAX_REASONS)),
        (words.NOTES, _sentences(brief.cautions(result))),
        (words.STILL_NEEDED, brief.needs_line(result, 3)),
        (_CAUSES, causes),
        (brief.WHAT_TO_DO, _first(brief.ranked_advice(result), MAX_ADVICE)),
    ):
        yield text and labelled(label, text)


def _first(rules: list[members.SharedRule], limit: int) -> Text:
    texts = [members.rule_text(shared) for shared in rules[:limit]]
    if rest := len(rules[limit:]):
        texts.append(Text(f"({rest} more in the report.)", f"（ほか{rest}件は診断報告書を参照）"))
    return _sentences(texts)


def _sentences(texts: Iterable[Text]) -> Text:
    listed = list(filter(None, texts))
    return Text(" ".join(text["en"] for text in listed), "".join(text["ja"] for text in listed))
