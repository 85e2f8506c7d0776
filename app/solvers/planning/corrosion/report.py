"""What a `corrosion` study shows."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from spansage.engine.text import Language, Text
from spansage.numerics.arrays import Array
from spansage.render.document import Block, Cell, Figures, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.planning.state_report import YEARS
from spansage.solvers.reports.plots import legend_beside
from spansage.solvers.reports.tables import long_table

_NO_REPAIRS = Text(
    "These probabilities assume that no member is ever repaired.", "補修を行わない場合の確率です。"
)


def blocks(results: Results) -> list[Block]:
    """Return the report of a `corrosion` study."""
    members = sorted(results["members"], key=lambda member: min(member["median_years"].values()))
    first = Text(
        "Probability that {member}, the earliest, has reached its limit",
        "最も早い部材 {member} の腐食限界への累積到達確率",
    ).format(member=members[0]["member"])
    found: list[Block] = [
        Figures(_figures(results)),
        Paragraph(_NO_REPAIRS),
        Plot(first, partial(_draw, results["years"], members[0]["chance"])),
    ]
    if top := results.get("top_event_chance"):
        title = Text(
            "Probability of the top event, given each load", "荷重条件別の頂上事象の生起確率"
        )
        found.append(Plot(title, partial(_draw, results["years"], top)))
    table = Table(
        Text("Median years to the limit", "腐食限界に達する年数の中央値"),
        [Text("Member", "部材"), Text("mm a year", "mm/年"), *results["load_cases"]],
        [
            [
                m["member"],
                round(m["mean_rate_mm_per_year"], 3),
                *map(round, m["median_years"].values()),
            ]
            for m in members
        ],
    )
    return [*found, *long_table(table)]


def _figures(results: Results) -> list[tuple[Text, Cell]]:
    rows: list[tuple[Text, Cell]] = [(Text("Members", "部材数"), len(results["members"]))]
    if outlook := results.get("outlook"):
        label = Text(
            "Highest probability of a limit by age {age_years:g}",
            "供用{age_years:g}年までに腐食限界に達する確率の最大値",
        )
        shown = f"{100 * outlook['chance']:.3g}% ({outlook['member']}, {outlook['load_case']})"
        rows.append((label.format(**outlook), shown))
    return rows


def _draw(years: Array, probabilities: Mapping[str, Array], figure: Any, lang: Language) -> None:
    axes = figure.subplots()
    lines = [axes.plot(years, probability)[0] for probability in probabilities.values()]
    axes.set(xlabel=YEARS[lang], ylabel=Text("Probability", "確率")[lang])
    axes.set(xlim=(0, years[-1]), ylim=(0, 1.02))
    legend_beside(axes, lines, probabilities)
