"""What a `markov` study shows."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.planning.grades.curves import Band, FittedCurve
from spansage.render.document import Block, Cell, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.planning.records.report import holdout_blocks, shared_blocks
from spansage.solvers.planning.state_report import STATE, YEARS, fractions_plot, matrix_table
from spansage.solvers.reports.plots import legend_beside
from spansage.solvers.reports.tables import long_table

UNEVEN = Text(
    "Every pair counts as one step of {step:g} years, but they average {mean:.1f} years apart, "
    "which distorts the speed of deterioration. The hazard solver uses each true interval.",
    "すべての組を{step:g}年間隔として数えていますが、実際の平均は{mean:.1f}年で、劣化速度に偏りが"
    "生じます。hazard ソルバーは実際の点検間隔を用います。",
)
HELD = Text(
    "No pair starts in {states}, so what follows is unknown. Read such a share as “this state or "
    "worse”. There is no score curve.",
    "{states} から始まる組がなく、その後の推移は不明です。この状態の割合は「それ以上に悪い状態を"
    "含む」と読んでください。評点の曲線は算出していません。",
)
THIN = Text(
    "Fewer than {least} pairs start in {states}, so the forecast from there is unreliable.",
    "{states} から始まる組が{least}組未満のため、その後の予測の信頼性は低くなります。",
)
THIN_STRATA = Text(
    "{count} of the strata, such as “{example}”, are thin: fewer than {least} pairs start in one "
    "of their states.",
    "「{example}」など{count}区分で、組数が{least}未満の状態があります。",
)
_REPAIRS_KEPT = Text(
    "Pairs that improved are kept, so the forecast assumes that repairs go on as before.",
    "状態が回復した組を含むため、これまでと同じ程度に補修を続ける場合の予測です。",
)
_SCORE = Text("Score", "評点")
_SHAPES = {
    "exponential": Text("Exponential", "指数関数"),
    "weibull": Text("Weibull", "ワイブル関数"),
    "line": Text("Line", "1次関数"),
    "parabola": Text("Parabola", "2次関数"),
}
_SPREAD = [Text("Mean − σ", "平均−σ"), Text("Mean", "平均"), Text("Mean + σ", "平均＋σ")]
_MAX_LINES = 7


def stratum_name(stratum: Results) -> str:
    """Return the name of a stratum: its attribute values, joined."""
    return " / ".join(stratum["attributes"].values())


def blocks(results: Results) -> list[Block]:
    """Return the report of a `markov` study."""
    states, is_kept = results["states"], results.get("repairs") == "keep"
    title = Text("Transition matrix for {step:g} years", "推移確率行列（{step:g}年間）")
    found = shared_blocks(results)
    found += [Paragraph(_REPAIRS_KEPT)] if is_kept else []
    if "counts" in results:
        counted = Text("Pairs counted", "推移の組数")
        found.append(matrix_table(counted, states, results["counts"], report_only=True))
    found.append(matrix_table(title.format(step=results["step_years"]), states, results["matrix"]))
    found += [fractions_plot(states, results["years"], results["shares"]), *_curves(results)]
    return found + _strata(results) + holdout_blocks(results)


def _curves(results: Results) -> list[Block]:
    low, high = results["quantiles"]
    fractions = [Text(f"{fraction:.0%}") for fraction in (low, 0.5, high)]
    ages = [curve.years[1:].round(1).tolist() for curve in vars(results["age_by_state"]).values()]
    times = results["years_to_state"]
    means = [f"{t['mean']:.1f} ± {t['deviation']:.1f}" if t else None for t in times.values()]
    title = Text(
        "Years from {start} to each state or worse (– is unknown, or past the horizon)",
        "{start} から各状態以上に悪化するまでの年数（– は不明、または予測期間内に達しない）",
    )
    columns = [
        STATE,
        *fractions,
        Text("Found at an inspection (mean ± σ)", "点検で見つかるまで（平均±σ）"),
    ]
    rows = list(zip_longest(times, *ages, means))
    found: list[Block] = [Table(title.format(start=results["start"]), columns, rows)]
    kinds = (
        (Text("Score at each age", "経過年ごとの評点"), results["score_by_age"], _SPREAD),
        (Text("Age at each score", "各評点に達する経過年"), results["age_by_state"], fractions),
    )
    for kind, band, names in kinds:
        if band and band.centre.fits:
            found += [Plot(kind, partial(_draw_band, band, names)), _fits(kind, band, names)]
    return found


def _fits(kind: Text, band: Band, names: Sequence[Text]) -> Table:
    rows: list[list[Cell]] = [
        [name, _SHAPES[fit.shape], _formula(fit), fit.rms_error]
        for name, curve in zip(names, vars(band).values(), strict=True)
        for fit in curve.fits
    ]
    columns = [Text("Curve", "曲線"), Text("Fit", "回帰"), _SCORE, Text("RMS error", "RMS誤差")]
    title = Text("{kind}: fitted curves", "{kind}：回帰曲線").format(kind=kind)
    return Table(title, columns, rows, report_only=True)


def _formula(fit: FittedCurve) -> str:
    patterns = {
        "exponential": "{:g} exp(−{:.4g} t)",
        "weibull": "{:g} exp(−(t / {:.4g})^{:.4g})",
        "line": "{:g} {:+.4g} t",
        "parabola": "{:g} {:+.4g} t {:+.4g} t²",
    }
    return patterns[fit.shape].format(fit.start, *fit.coefficients)


def _draw_band(band: Band, names: Sequence[Text], figure: Any, lang: Language) -> None:
    panels = figure.subplots(1, len(band.centre.fits), sharey=True, squeeze=False)[0]
    for axes, shape in zip(panels, (fit.shape for fit in band.centre.fits), strict=True):
        for colour, name, curve in zip(("C1", "C0", "C2"), names, vars(band).values(), strict=True):
            axes.plot(curve.years, curve.scores, "o", ms=2.5, color=colour, label=name[lang])
            years = np.linspace(0, np.nanmax(curve.years), 100)
            for fit in (fit for fit in curve.fits if fit.shape == shape):
                axes.plot(years, fit(years), color=colour, linestyle="-", linewidth=1)
        axes.set(title=_SHAPES[shape][lang], xlabel=YEARS[lang], ylim=(0, None))
    panels[0].set_ylabel(_SCORE[lang])
    panels[-1].legend()


def _strata(results: Results) -> list[Block]:
    if not (strata := results.get("strata")):
        return []
    first, last = results["start"], results["states"][-1]
    columns = [
        Text("Stratum", "区分"),
        Text("Pairs", "組数"),
        Text("Median years in {state}", "{state} の継続年数（中央値）").format(state=first),
        Text("Median years to {state}", "{state} までの年数（中央値）").format(state=last),
        Text("Thin states", "組数の少ない状態"),
    ]
    steps = len(results["states"]) - 1 - results["states"].index(first)
    table = Table(Text("Strata", "属性別の区分"), columns, [_summary(s, steps) for s in strata])
    found: list[Block] = [*long_table(table)]
    drawn = sorted((s for s in strata if s["score_by_age"]), key=lambda s: len(s["attributes"]))
    if drawn:
        title = Text("Mean score by stratum", "区分別の平均評点")
        found.append(Plot(title, partial(_draw_strata, drawn[:_MAX_LINES])))
    return found + [
        matrix_table(Text(stratum_name(s)), results["states"], s["matrix"], report_only=True)
        for s in strata
    ]


def _summary(stratum: Results, steps: int) -> list[Cell]:
    ages = dict(enumerate(stratum["age_by_state"].centre.years.round(1).tolist()))
    thin = ", ".join(stratum["thin_states"])
    return [stratum_name(stratum), stratum["pairs"], ages.get(1), ages.get(steps), thin]


def _draw_strata(strata: Sequence[Results], figure: Any, lang: Language) -> None:
    axes = figure.subplots()
    lines = [axes.plot(s["years"], s["score_by_age"].centre.scores)[0] for s in strata]
    axes.set(xlabel=YEARS[lang], ylabel=_SCORE[lang], ylim=(0, None))
    legend_beside(axes, lines, map(stratum_name, strata))
