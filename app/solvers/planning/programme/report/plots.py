"""The charts of a programme."""

from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.render.document import Plot
from spansage.solvers.contract import Results
from spansage.solvers.planning.programme.report import words as say
from spansage.solvers.planning.programme.report.words import PlanWords
from spansage.solvers.reports.plots import legend_above, plot_label

_POLICY_ORDER = ("plan", "fully_funded", "worst_first", "replace_when_worn", "do_nothing")
_YEARLY_SPENDING = Text("Yearly spending", "年間事業費")


def spending_plot(results: Results) -> Plot:
    """Return the chart of each year's spending by treatment, under its budget."""
    title = Text("Spending in each year", "年度別の事業費")
    return Plot(title, partial(_draw_spending, PlanWords(results)), (6.8, 2.9))


def policy_plots(results: Results) -> list[Plot]:
    """Return the charts of the policies: their states, and their severe bridges and spending."""
    if not results["policies"]:
        return []
    words = PlanWords(results)
    spread = Text(
        "Bridges in a poor state, and spending, under each policy (bands hold 90% of the runs)",
        "管理方針ごとの要措置橋梁数と事業費（帯は試行の90%が入る範囲）",
    )
    states = Text("States over time under each policy", "管理方針ごとの判定区分の推移")
    return [
        Plot(states, partial(_draw_states, words), (6.8, 4.2)),
        Plot(spread, partial(_draw_spread, words), (6.8, 3.1)),
    ]


def curve_plots(results: Results) -> list[Plot]:
    """Return the chart of outcome against budget, if other budgets were tried."""
    title = Text("What other budgets would do", "予算と効果の関係")
    plot = Plot(title, partial(_draw_curve, PlanWords(results)), (6.8, 2.9))
    return [plot] if len(results["curve"]) > 1 else []


def _years(words: PlanWords, count: int) -> np.ndarray:
    return np.arange(count) + (words.results["start"] or 0)


def _label(axes: Any, x: Text, y: Text, lang: Language) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.set(xlabel=plot_label(x[lang]), ylabel=plot_label(y[lang]))
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    if x is say.YEAR:
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _draw_spending(words: PlanWords, figure: Any, lang: Language) -> None:
    results, axes = words.results, figure.subplots()
    budget = np.array(results["budget"]) / words.multiple
    years, below = _years(words, len(budget)), np.zeros(len(budget))
    for name in results["treatments"]:
        jobs = [job for job in results["plan"] if job["treatment"] == name]
        spent = np.zeros(len(budget))
        np.add.at(
            spent, [job["year"] for job in jobs], [job["cost"] / words.multiple for job in jobs]
        )
        axes.bar(years, spent, 0.7, below, label=plot_label(words.treatment(name)[lang]), ls="-")
        below = below + spent
    edges = np.r_[years, years[-1] + 1] - 0.5
    axes.stairs(budget, edges, baseline=None, color="#222222", ls="--", label=say.BUDGET[lang])
    axes.set_ylim(0, budget.max() * 1.1 or 1)
    _label(axes, say.YEAR, words.unit or say.COST, lang)
    legend_above(figure, 5)


def _draw_states(words: PlanWords, figure: Any, lang: Language) -> None:
    from matplotlib import colormaps

    states, policies = words.results["states"], words.results["policies"]
    colours = colormaps["RdYlBu"](np.linspace(0.9, 0.05, len(states)))
    *panels, spare = figure.subplots(2, 3, sharey=True).flat
    for axes, name in zip(panels, _POLICY_ORDER, strict=True):
        counts = np.array(policies["by_policy"][name]["counts"])
        years = _years(words, len(counts))
        layers = axes.stackplot(years, counts.T[::-1], colors=colours[::-1], lw=0)
        _label(axes, say.YEAR, say.BRIDGES if axes in panels[::3] else Text(), lang)
        axes.set(title=say.POLICIES[name][lang], ylim=(0, counts[0].sum()))
        axes.margins(x=0)
        axes.locator_params(axis="x", nbins=3)
    spare.axis("off")
    spare.legend(layers[::-1], list(map(plot_label, states)), loc="center", ncols=2)


def _draw_spread(words: PlanWords, figure: Any, lang: Language) -> None:
    policies = words.results["policies"]
    years = _years(words, policies["years"])
    measures = (
        ("severe", 1, words.severe),
        ("spending", words.multiple, words.column(_YEARLY_SPENDING)),
    )
    for axes, (key, unit, label) in zip(figure.subplots(1, 2), measures, strict=True):
        for name in _POLICY_ORDER:
            spread = {k: np.array(v) / unit for k, v in policies["by_policy"][name][key].items()}
            (line,) = axes.plot(years, spread["mean"], label=say.POLICIES[name][lang])
            axes.fill_between(
                years, spread["low"], spread["high"], color=line.get_color(), alpha=0.15, lw=0
            )
        axes.set_ylim(bottom=0)
        _label(axes, say.YEAR, label, lang)
    legend_above(figure, 3)


def _draw_curve(words: PlanWords, figure: Any, lang: Language) -> None:
    curve, (left, right) = words.results["curve"], figure.subplots(1, 2)
    budgets = [point["budget"] / words.multiple for point in curve]
    left.plot(budgets, [point["saving"] / words.multiple for point in curve], marker="o", ms=4)
    at_end = Text("{severe} at the end", "期末に{severe}").format(severe=words.severe)
    for key, label in (("severe_at_end", at_end), ("missed_deadlines", say.MISSED_DEADLINES)):
        right.plot(
            budgets,
            [point[key] for point in curve],
            marker="o",
            ms=4,
            label=plot_label(label[lang]),
        )
    yearly = words.column(Text("Yearly budget", "年間予算"))
    own = np.mean(words.results["budget"]) / words.multiple
    for axes, label in ((left, words.column(say.SAVING)), (right, say.BRIDGES)):
        axes.axvline(own, color="#444444", lw=0.8, ls=":", label=say.POLICIES["plan"][lang])
        _label(axes, yearly, label, lang)
    right.set_ylim(bottom=0)
    legend_above(figure, 3)
