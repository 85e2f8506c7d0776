"""The plots of a diagnosis. They are small, so that they can be read on a phone."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from spansage.engine.explanation.results import Diagnosis, GoalResult, LifeResult
from spansage.engine.inference.evidence import NO_EVIDENCE, SOUNDNESS
from spansage.engine.text import Language, Text
from spansage.render import words
from spansage.render.document import Plot
from spansage.render.hierarchy import leading_goals
from spansage.render.plots import literal

SIZE = (3.7, 2.7)
MAX_CURVES = 4

_MEMBERSHIP = Text(
    "Support for each score (0.5 is no evidence)", "健全度ごとの裏付けの強さ（0.5＝根拠なし）"
)
_DEGREE = Text("support", "裏付けの強さ")
_LIFE = Text("Remaining life", "余寿命")
_ABOUT = Text("{part}: about {years:.0f} years", "{part}：約{years:.0f}年")
_AT_MOST = Text("{part}: at most {years:.0f} years", "{part}：最長でも{years:.0f}年")
_YEARS = Text("years", "年")
_PERCENT = Text("share (%)", "割合（%）")
_HATCHES = ("", "///", "...", "xx")


def diagnosis_plots(result: Diagnosis) -> Iterator[Plot]:
    """Yield the plots of membership and of remaining life, where there is something to plot."""
    if goals := _plotted_goals(result):
        yield Plot(_MEMBERSHIP, lambda figure, lang: _draw_memberships(figure, goals, lang), SIZE)
    if lives := list(result.remaining_life.values()):
        yield Plot(_LIFE, lambda figure, lang: _draw_lives(figure, lives, lang), SIZE)


def _plotted_goals(result: Diagnosis) -> list[GoalResult]:
    """Return the known leading goals, with their children if there is room for them all."""
    leading = [result.goals[name] for name in leading_goals(result.top_goals, result.goals)]
    leading = [goal for goal in leading if goal.known]
    children = [result.goals[name] for goal in leading for name in goal.children]
    with_children = leading + [goal for goal in children if goal.known]
    return with_children if len(with_children) <= MAX_CURVES else leading[:MAX_CURVES]


def _draw_memberships(figure: Any, goals: Sequence[GoalResult], lang: Language) -> None:
    axes = figure.subplots()
    axes.axhline(NO_EVIDENCE, color="#9fadba", linewidth=0.8, linestyle="-")
    for goal in goals:
        label = literal(f"{goal.label[lang]} ({words.figure(goal.score, goal.upper_bound)})")
        axes.plot(SOUNDNESS, goal.membership, label=label)
    axes.set(xlim=(0, 100), ylim=(0, 1.03), xlabel=words.SCORE[lang], ylabel=_DEGREE[lang])
    figure.legend(loc="outside upper left", fontsize=8, labelspacing=0.25)


def _draw_lives(figure: Any, lives: Sequence[LifeResult], lang: Language) -> None:
    axes, bands, width = figure.subplots(), list(lives[0].shares), 0.76 / len(lives)
    for position, life in enumerate(lives):
        wording = _AT_MOST if life.upper_bound else _ABOUT
        bars = axes.bar(
            np.arange(len(bands)) + (position - (len(lives) - 1) / 2) * width,
            [100 * fraction for fraction in life.shares.values()],
            width,
            hatch=_HATCHES[position % len(_HATCHES)],
            edgecolor="white",
            linestyle="-",
            label=literal(wording.format(part=life.part, years=life.years)[lang]),
        )
        axes.bar_label(bars, fmt="%.0f", fontsize=8)
    axes.set_xticks(range(len(bands)), bands)
    axes.grid(axis="x", visible=False)
    axes.set(ylim=(0, 108), xlabel=_YEARS[lang], ylabel=_PERCENT[lang])
    figure.legend(loc="outside upper left", fontsize=8, labelspacing=0.25)
