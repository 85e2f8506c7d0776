"""The part of the learning report about classes: agreement, leniency and suggested rules."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import isnan
from typing import Any

from spansage.engine.rewriting.style import flow
from spansage.engine.text import Language, Text
from spansage.learning.classes.agreement import ClassAgreement
from spansage.learning.classes.comparison import CalibrationBin, ClassComparison
from spansage.learning.classes.leniency import Leniency
from spansage.learning.classes.suggestions import RuleSuggestion
from spansage.render.document import Block, Cell, Heading, Notice, Paragraph, Plot, Table
from spansage.training import words

_HELD_OUT = Text(
    "On {held:,} classes held out of training, the rules gave the teachers' class to {before:.0%} "
    "before and {after:.0%} after. Of the {severe:,} that teachers gave {name} or worse, the rules "
    "found {found_before:,} before and {found_after:,} after.",
    "学習に用いなかった{held:,}件で、教師と判定区分が一致した割合は、学習前が{before:.0%}、学習後が{after:.0%}です。"
    "教師が{name}以上とした{severe:,}件のうち、ルールも{name}以上としたのは、学習前が{found_before:,}件、"
    "学習後が{found_after:,}件です。",
)
_NOT_HELD_OUT = Text(
    "There are too few classes ({count}) to hold any out. The agreement below is on the "
    "cases that were trained on: it shows the fit, not how other bridges will fare.",
    "判定区分の件数が少なく（{count}件）、検証用に取り分けることができません。"
    "以下の一致度は学習に用いた事例での値であり、他の橋での精度を示すものではありません。",
)
_WORSE = Text(
    "The new rules agree less well with the held-out classes than the old ones.",
    "学習に用いなかった事例で、新しいルールの判定区分の一致度が元のルールを下回りました。",
)
_HOW_MEASURED = Text(
    "Kappa is 1 for full agreement and 0 for chance. Recall is the share of the teachers' {name} "
    "or worse that the rules find, and precision the share of the rules' that teachers confirm. "
    "The AUC is the probability that such a bridge ranks above another. No "
    "class counts as {mildest}.",
    "カッパ係数は、完全な一致で1、偶然の一致で0です。再現率は教師が{name}以上とした事例のうちルールも同様に判定した割合、"
    "適合率はルールが{name}以上とした事例のうち教師も同様に判定した割合です。"
    "AUCは、そのような橋が他の橋より上位に並ぶ確率です。判定なしは{mildest}として数えています。",
)
_MEASURES = {
    "kappa": Text("Kappa", "カッパ係数"),
    "auc": Text("AUC"),
    "recall": Text("Recall", "再現率"),
    "precision": Text("Precision", "適合率"),
}
_LENIENCY = Text(
    "The odds that each gives a milder class than the average teacher does for the same findings: "
    "over 1 is lenient, and under 1 is strict. This is no part of the rules. It can also come from "
    "how fully remarks are written, or from damage that they do not name.",
    "同じ所見に対して、平均的な判定者より軽い区分を付けるオッズの比です。1より大きいと軽め、小さいと重めの判定です。"
    "この傾向はルールには含めていません。所見の書き方の詳しさや、所見にない損傷による差も含まれます。",
)
_LENIENCY_COLUMNS = (
    Text("Office or inspector", "事務所・点検者"),
    words.CASES,
    Text("Severe", "重い区分"),
    Text("Expected", "期待値"),
    Text("Odds ratio (95% interval)", "オッズ比（95%区間）"),
    Text("Differs", "平均との差"),
)
_SUGGESTIONS = Text(
    "These rules were not applied. Each would raise cases that the teachers class more severely "
    "than the new rules do. Add one to a rule file only if an engineer can give its reason.",
    "次のルールは適用していません。いずれも、教師が新しいルールより重く判定している事例の区分を引き上げるものです。"
    "技術者が理由を説明できるものに限り、ルールファイルに追加してください。",
)
_NO_SUGGESTIONS = Text(
    "No further rule would explain the remaining disagreement better than chance.",
    "残る不一致を偶然以上に説明できるルールは見つかりませんでした。",
)
_SUGGESTION_COLUMNS = (
    Text("Rule", "ルール"),
    Text("Teachers agree", "教師と一致"),
    Text("Teachers are milder", "教師の方が軽い"),
)
_PREDICTED = Text("Predicted probability", "予測した確率")
_OBSERVED = Text("Share given by the teachers", "教師が実際に判定した割合")


def class_findings(classes: ClassComparison) -> Iterator[Block]:
    """Yield the sentences on classes with which the report opens."""
    before, after = classes.before, classes.after
    if not classes.held_out:
        yield Notice(_NOT_HELD_OUT.format(count=classes.count))
        return
    if classes.worse:
        yield Notice(_WORSE)
    yield Paragraph(
        _HELD_OUT.format(
            held=classes.held_out,
            before=before.accuracy,
            after=after.accuracy,
            severe=sum(after.confusion[-1]),
            name=classes.names[-1],
            found_before=before.confusion[-1][-1],
            found_after=after.confusion[-1][-1],
        )
    )


def class_sections(classes: ClassComparison) -> Iterator[Block]:
    """Yield the agreement with the teachers' classes, their leniency, and the suggested rules."""
    yield from _agreement(classes)
    if classes.leniency:
        yield Heading(Text("Leniency", "判定の傾向"))
        yield Paragraph(_LENIENCY)
        # Those that differ come first, so that a short table does not hide the strict ones.
        listed = sorted(classes.leniency, key=lambda each: not each.differs)
        yield Table(Text(), _LENIENCY_COLUMNS, list(map(_leniency_row, listed)))
    yield Heading(Text("Suggested rules", "ルールの提案"))
    yield Paragraph(_SUGGESTIONS if classes.suggestions else _NO_SUGGESTIONS)
    if rows := list(map(_suggestion_row, classes.suggestions)):
        yield Table(Text(), _SUGGESTION_COLUMNS, rows)


def _agreement(classes: ClassComparison) -> Iterator[Block]:
    names = classes.names
    judges = {words.BEFORE: classes.before, words.RULES: classes.after, words.MODEL: classes.neuro}
    yield Heading(Text("Agreement with the teachers' classes", "教師の判定区分との一致度"))
    rows = [(label, *_measures(each)) for label, each in judges.items() if each]
    yield Table(Text(), [Text("Judge", "判定方法"), *_MEASURES.values()], rows)
    yield Paragraph(_HOW_MEASURED.format(name=names[-1], mildest=names[0]))
    if classes.held_out:
        yield Paragraph(words.THEN_ALL)
    shown = [*map(Text, names[:-1]), Text("{name} or worse", "{name}以上").format(name=names[-1])]
    yield Table(
        Text("The updated rules' class, across", "更新後のルールの判定区分（横）"),
        [Text("Teachers' class", "教師の判定区分"), *shown],
        [(name, *row) for name, row in zip(shown, classes.after.confusion, strict=True)],
    )
    if classes.calibration:
        title = Text("Probability of class {name} or worse", "区分{name}以上と判定される確率")
        draw = partial(draw_calibration, classes.calibration)
        yield Plot(title.format(name=names[-1]), draw, (3.8, 3.6))


def _suggestion_row(each: RuleSuggestion) -> Sequence[Cell]:
    rule = flow({"if": each.condition, "then": {"verdict": each.verdict}})
    return rule, each.explained, each.overruled


def _measures(agreement: ClassAgreement) -> list[Cell]:
    values = (getattr(agreement, name) for name in _MEASURES)
    return ["–" if isnan(value) else f"{value:.2f}" for value in values]


def _leniency_row(each: Leniency) -> Sequence[Cell]:
    way = Text("lenient", "軽め") if each.odds_ratio > 1 else Text("strict", "重め")
    interval = f"{each.odds_ratio:.2f} ({each.low:.2f}–{each.high:.2f})"
    return (
        each.name,
        each.cases,
        each.severe,
        round(each.expected),
        interval,
        way if each.differs else "",
    )


def draw_calibration(bins: Sequence[CalibrationBin], figure: Any, lang: Language) -> None:
    """Draw the observed share of severe classes against the predicted, with 95% intervals."""
    axes = figure.subplots()
    predicted, observed = (
        [getattr(each, key) for each in bins] for key in ("predicted", "observed")
    )
    errors = [1.96 * (each.predicted * (1 - each.predicted) / each.cases) ** 0.5 for each in bins]
    axes.plot([0, 1], [0, 1], color="#888888", linewidth=0.8)
    axes.errorbar(predicted, observed, errors, fmt="o-", markersize=4, capsize=2)
    axes.set(
        xlabel=_PREDICTED[lang], ylabel=_OBSERVED[lang], xlim=(0, 1), ylim=(0, 1), aspect="equal"
    )
