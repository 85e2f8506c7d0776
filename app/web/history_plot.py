"""A span's consultations as a chart of soundness over time."""

import math
from collections.abc import Sequence
from datetime import timedelta
from functools import partial
from itertools import cycle
from typing import Any

from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Language, Text
from spansage.render import words
from spansage.render.document import Plot
from spansage.render.hierarchy import leading_goals
from spansage.render.plots import literal
from spansage.storage.records.consultations import ConsultationRecord

MAX_LINES = 3
_TITLE = Text("Soundness and class at each inspection", "点検ごとの健全度と判定区分")


def history_plot(records: Sequence[ConsultationRecord], kb: KnowledgeBase) -> Plot | None:
    """Plot the scores made under `kb`. Those of other knowledge bases are not comparable."""
    severity = {class_: n for n, class_ in enumerate(kb.classes)}
    ordered = sorted(
        records, key=lambda r: (r.inspected_on, severity.get(r.summary.class_ or "", 0))
    )
    by_date = {record.inspected_on: record for record in ordered if record.kb_name == kb.id}
    shown = list(by_date.values())  # of one day's, the worst
    leading = leading_goals(kb.top_goals, kb.goals)
    scored = [name for name in leading if any(name in record.summary.scores for record in shown)]
    goals = {name: kb.label(name) for name in scored[:MAX_LINES]}
    return Plot(_TITLE, partial(_draw, shown, goals), (4.4, 2.6)) if goals else None


def _draw(
    records: Sequence[ConsultationRecord], goals: dict[str, Text], figure: Any, lang: Language
) -> None:
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    axes, dates = figure.subplots(), [record.inspected_on for record in records]
    for (name, label), marker in zip(goals.items(), cycle("os^")):
        scores = [record.summary.scores.get(name, math.nan) for record in records]
        axes.plot(dates, scores, marker=marker, label=literal(label[lang]))
        for record, score in zip(records, scores, strict=True):
            if not (record.summary.complete or math.isnan(score)):
                place = (record.inspected_on, score)
                axes.annotate("≤", place, xytext=(-12, -3), textcoords="offset points")
    for record in records:
        summary = record.summary
        mark = f"{summary.class_}{'' if summary.complete else '+'}" if summary.class_ else "?"
        axes.text(record.inspected_on, 103, literal(mark), ha="center", weight="bold")
    margin = max((dates[-1] - dates[0]) / 12, timedelta(days=900))
    axes.set(xlim=(dates[0] - margin, dates[-1] + margin), ylim=(0, 100), ylabel=words.SCORE[lang])
    axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3, maxticks=7))
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    figure.legend(loc="outside lower center", ncols=2, fontsize=8)
