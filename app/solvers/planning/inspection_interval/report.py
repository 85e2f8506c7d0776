"""What an `inspection_interval` study shows."""

import math
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.render.document import Block, Cell, Figures, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.plots import legend_beside, plot_label
from spansage.solvers.reports.tables import rounded, significant

COSTS = {
    "inspection": Text("Inspection", "点検費"),
    "painting": Text("Painting", "塗装費"),
    "repair": Text("Repair", "補修費"),
    "life_cycle": Text("Life cycle", "LCC"),
    "risk": Text("Risk", "リスク費用"),
    "total": Text("Total", "トータル費用"),
}
NONE_IS_SAFE = Text(
    "No interval keeps the chance of collapse within {limit:g} a year. Inspection alone is not "
    "enough: repair earlier, or strengthen the bridge.",
    "どの点検間隔でも、落橋相当リスクの年確率を {limit:g} 以下に抑えられません。点検だけでは"
    "不十分です。補修の前倒しや補強を検討してください。",
)
CHEAP_BUT_RISKY = Text(
    "The cheapest interval lets the chance of collapse reach {risk:.1%} in a year. Give "
    "most_yearly_risk to limit it.",
    "費用が最小の間隔では、落橋相当リスクの年確率が{risk:.1%}に達します。"
    "most_yearly_risk で上限を指定してください。",
)
TAKEN_AS_NEW = Text(
    "The members are taken as new. For a bridge in service, give its age.",
    "部材を新設として扱っています。供用中の橋では age を指定してください。",
)
AT_THE_EDGE = Text(
    "The best interval is at the end of those tried, so one beyond them may cost less.",
    "最適点検間隔が検討範囲の端にあります。範囲外により安い間隔があるかもしれません。",
)
_INTERVAL = Text("Interval (years)", "点検間隔（年）")
_BEST = Text("Best interval (years)", "最適点検間隔（年）")
_INPUTS = {
    "deterioration_speed": Text("Speed of deterioration", "劣化速度"),
    "missed_damage": Text("Probability of missing damage", "損傷の見逃し率"),
    "inspection": Text("Cost of inspection", "点検費"),
    "repair": Text("Cost of repair", "補修費"),
    "rebuilding": Text("Cost of rebuilding", "再構築費"),
    "discount_rate": Text("Discount rate", "割引率"),
}
_STATUTE = Text(
    "This compares costs. It does not lengthen an interval that the law sets.",
    "費用の比較であり、法令で定められた点検間隔を延ばす根拠にはなりません。",
)


def blocks(results: Results) -> list[Block]:
    """Return the report of an `inspection_interval` study."""
    title = Text(
        "Present cost over {horizon_years} years, discounted at {rate:g}%{unit}",
        "{horizon_years}年間の費用の現在価値（割引率{rate:g}%）{unit}",
    )
    unit = Text(" ({unit})", "［{unit}］").format(unit=results["cost_unit"])
    shown = {"rate": 100 * results["discount_rate"], "unit": unit if results["cost_unit"] else ""}
    parts = [name for name in COSTS if name != "life_cycle"]
    least = min(row["total_cost"] for row in results["intervals"])
    decimals = 3 - math.floor(math.log10(least or 1))  # a share too small to matter shows as 0
    table = Table(
        title.format(**results, **shown),
        [
            _INTERVAL,
            *(COSTS[name] for name in parts),
            Text("Yearly risk", "年確率の最大値"),
        ],
        [
            [
                row["interval_years"],
                *(rounded(row[f"{part}_cost"], decimals) for part in parts),
                significant(row["highest_yearly_risk"]),
            ]
            for row in results["intervals"]
        ],
    )
    plot = Plot(Text("Cost against interval", "点検間隔と費用"), partial(_draw, results))
    if results["best_interval_years"] is None:
        return [plot, table]
    near = ", ".join(map(str, results["within_5_percent_years"]))
    figures = [
        (_BEST, results["best_interval_years"]),
        (Text("Within 5% of its cost", "費用の差が5%以内の間隔（年）"), near),
    ]
    return [Figures(figures), Paragraph(_STATUTE), plot, table, _sensitivity(results)]


def _sensitivity(results: Results) -> Table:
    regret = Text("Extra cost of keeping to {years} years", "{years}年のままとした場合の費用増")
    rows: list[list[Cell]] = [
        [
            _INPUTS[row["input"]],
            f"× {row['factor']:g}",
            row["best_interval_years"],
            None if row["regret"] is None else f"{row['regret']:.1%}",
        ]
        for row in results["sensitivity"]
    ]
    columns = [
        Text("Input", "入力"),
        Text("Change", "変化"),
        _BEST,
        regret.format(years=results["best_interval_years"]),
    ]
    return Table(Text("If one input were different", "感度分析"), columns, rows)


def _draw(results: Results, figure: Any, lang: Language) -> None:
    axes, rows = figure.subplots(), results["intervals"]
    years, drawn = [row["interval_years"] for row in rows], ("total", "life_cycle", "risk")
    lines = [axes.plot(years, [r[f"{name}_cost"] for r in rows], marker=".")[0] for name in drawn]
    if best := results["best_interval_years"]:
        axes.axvline(best, color="#444444", linestyle=":", linewidth=1)
    totals = [row["total_cost"] for row in rows]
    # Long intervals can cost so much that they would flatten the part that matters.
    axes.set_ylim(0, 1.05 * min(max(totals), max(3 * min(totals), totals[0])) or 1)
    axes.xaxis.get_major_locator().set_params(integer=True)
    unit = results["cost_unit"] or Text("Cost", "費用")
    axes.set(xlabel=_INTERVAL[lang], ylabel=plot_label(unit[lang]))
    legend_beside(axes, lines, (COSTS[name][lang] for name in drawn))
