"""The report blocks that the `markov` and `hazard` studies share."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.numerics.planning.grades.scores import CalibrationCurve
from spansage.render.document import Block, Cell, Figures, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.words import with_unit

DROP_REASONS = {
    "not_selected": Text("not selected by `only`", "only の条件に該当しない"),
    "no_identity": Text("no bridge, span or element named", "橋梁・径間・要素の名称がない"),
    "no_state": Text("not rated", "評価がない"),
    "no_date": Text("no date or interval", "点検年月・間隔がない"),
    "conflicting": Text("different states on one date", "同じ点検年月で評価が異なる"),
    "repeated": Text("the same inspection again", "同じ点検の重複"),
    "inspected_once": Text("inspected only once", "点検が1回のみ"),
    "too_short": Text("interval too short", "点検間隔が短い"),
    "too_long": Text("interval too long", "点検間隔が長い"),
    "bridge_contradicts": Text("the bridge's attributes differ", "橋梁の属性に矛盾がある"),
    "span_contradicts": Text("the span's attributes differ", "径間の属性に矛盾がある"),
    "span_repaired": Text("another element of the span improved", "同じ径間の他の要素が回復した"),
    "improved": Text("improved, so taken as repaired", "状態が回復した（補修とみなす）"),
    "no_attribute": Text("an attribute is blank", "属性が空欄"),
}
_FORECASTS = {
    "model": Text("This model", "本モデル"),
    "nothing_changes": Text("Nothing changes", "変化なしとする予測"),
    "pooled_frequencies": Text("Pooled frequencies", "全体の頻度による予測"),
}


def shared_blocks(results: Results) -> list[Block]:
    """Return the blocks for the outlook and the counts of records."""
    blocks: list[Block] = []
    if "outlook" in results:
        blocks.append(_outlook(results["outlook"]))
    if "records" in results:
        blocks.append(_tally(results["records"]))
    return blocks


def _outlook(outlook: Mapping[str, Any]) -> Figures:
    label = Text(
        "Probability of going from {state} to {bad} or worse within {within_years:g} years",
        "{within_years:g}年以内に {state} から {bad} 以上に悪化する確率",
    ).format(**outlook)
    label = with_unit(label, " / ".join(outlook.get("at", {}).values()))
    if outlook["chance"] is None:
        return Figures([(label, Text("unknown", "不明"))])
    rows: list[tuple[Text, Cell]] = [(label, f"{100 * outlook['chance']:.3g}%")]
    if ends := outlook.get("interval"):
        shown = " – ".join(f"{100 * end:.3g}%" for end in ends)
        rows.append((Text("95% confidence interval", "95%信頼区間"), shown))
    return Figures(rows)


def _tally(tally: Mapping[str, Any]) -> Table:
    def dropped(key: str) -> list[list[Cell]]:
        line = Text("  left out: {why}", "  除外：{why}")
        return [[line.format(why=DROP_REASONS[reason]), n] for reason, n in tally[key].items()]

    rows: list[list[Cell]] = []
    if "records_read" in tally:
        rows += [[Text("Records read", "読み込んだ記録"), tally["records_read"]]]
        rows += dropped("records_dropped")
    rows += [[Text("Pairs of inspections", "連続する点検の組"), tally["pairs_formed"]]]
    rows += [*dropped("pairs_dropped"), [Text("Pairs used", "使用した組"), tally["pairs_used"]]]
    return Table(Text("Records", "点検記録"), ["", Text("Count", "件数")], rows)


def holdout_blocks(results: Results) -> list[Block]:
    """Return the hold-out scores and the calibration plot, if the study has them."""
    if not (trial := results.get("holdout")):
        return []
    title = Text(
        "Tried on {pairs:,} pairs of other bridges (lower is better)",
        "推定に使わない橋梁の{pairs:,}組による検証（小さいほど良い）",
    )
    columns = [
        Text("Forecast", "予測"),
        Text("Log-loss", "対数損失"),
        Text("Ranked probability score", "順位確率スコア"),
    ]
    rows = [[name, *vars(trial[key]).values()] for key, name in _FORECASTS.items()]
    draw = partial(_draw, trial["calibration"])
    plot = Plot(Text("Calibration", "予測確率と実際の頻度"), draw)
    return [Table(title.format(pairs=trial["pairs"]), columns, rows), plot]


def draw_calibration(axes: Any, curves: Mapping[str, CalibrationCurve], lang: Language) -> None:
    """Draw calibration curves, with bars of two binomial standard errors."""
    reach = max((max(*c.forecast, *c.observed) for c in curves.values() if c.count.size), default=1)
    limits = (0, min(1.15 * reach + 0.01, 1))
    axes.plot(limits, limits, color="#999999", linestyle="-", linewidth=0.8)
    for name, curve in curves.items():
        error = 2 * (curve.forecast * (1 - curve.forecast)).clip(0) ** 0.5 / curve.count**0.5
        axes.errorbar(curve.forecast, curve.observed, error, marker="o", ms=3.5, lw=1, label=name)
    axes.set(xlim=limits, ylim=limits, aspect="equal")
    axes.set_xlabel(
        Text("Forecast probability of a state or worse", "ある状態以上に悪化する予測確率")[lang]
    )
    axes.set_ylabel(Text("Observed fraction", "実際に悪化した割合")[lang])


def _draw(curve: CalibrationCurve, figure: Any, lang: Language) -> None:
    draw_calibration(figure.subplots(), {"": curve}, lang)
