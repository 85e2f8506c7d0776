"""The summary and plots of a safety study, drawn from its results."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.reliability.curves import MODES
from spansage.render.document import Block, Cell, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reliability import words
from spansage.solvers.reports.plots import legend_above, plot_label
from spansage.solvers.reports.tables import significant
from spansage.solvers.reports.words import DEAD_LOAD, GIRDER, join_texts, with_unit

_BELOW = Text(
    "β is below the limit in {mode} ({limit:.2f}) for girder {girders}.",
    "{mode}のβが限界値（{limit:.2f}）を下回る主桁：{girders}。",
)
_LOWEST = Text(
    "The lowest safety index is β = {beta:.2f}, for girder {name} in {mode}. The limit is "
    "{limit:.2f}.",
    "安全性指標の最小値は、主桁{name}の{mode}で β = {beta:.2f} です（限界値 {limit:.2f}）。",
)
_READING = Text(
    "β is for comparing girders and following them over time, with the limit that engineers' "
    "judgement gave in Morikawa (1994). It does not replace a load rating to the code.",
    "βは主桁間の比較と経年変化の把握のための指標で、限界値は技術者の判断に基づきます（森川 1994）。"
    "示方書による耐荷力照査に代わるものではありません。",
)
_SHEDDING = Text(
    "A softer girder sheds load to its neighbours, which raises its own β. If its bars have "
    "corroded or broken, enter the area that is left.",
    "剛性の低い主桁は荷重の分担が減るため、βが大きくなります。鉄筋に腐食や破断がある場合は、"
    "残存する断面積を入力してください。",
)
_VARIABLES = {
    "model_factor": Text("Model factor", "耐荷力補正係数"),
    "steel": Text("Steel strength", "鉄筋強度"),
    "concrete": Text("Concrete strength", "コンクリート強度"),
    "dead": Text("Dead-load force", "死荷重断面力"),
    "live": Text("Truck's influence", "活荷重の影響値"),
    "truck": Text("Truck's weight", "車両重量"),
}
_DESIGN_UNITS = ("", "MPa", "MPa", "", "", "kN")
_FORCES = Text(
    "Capacity and forces in kN·m and kN: mean ± standard deviation",
    "耐荷力と断面力の平均 ± 標準偏差（曲げはkN·m、せん断はkN）",
)
_FAILURE_PROBABILITY = Text("Probability of failure", "破壊確率")


def _in_prose(mode: str) -> Text:
    return Text(mode, words.MODE_NAMES[mode].ja)


def _each(results: Results) -> Iterator[tuple[str, str, Results]]:
    for mode in MODES:
        for name, girder in results["girders"].items():
            yield name, mode, girder[mode]


def alarms(results: Results) -> Iterator[Text]:
    """Yield a warning for each mode in which a girder's β is below the limit."""
    limit = results["beta_limit"]
    for mode in MODES:
        betas = {name: girder[mode]["beta"] for name, girder in results["girders"].items()}
        if low := [with_unit(Text(name), f"{b:.2f}") for name, b in betas.items() if b < limit]:
            yield _BELOW.format(mode=_in_prose(mode), limit=limit, girders=join_texts(low))


def blocks(results: Results, units: Mapping[str, str]) -> list[Block]:
    """Return the report: β, forces, importance factors and design points."""
    governing = results["governing"]
    lowest = _LOWEST.format(
        beta=results["beta"],
        name=governing["girder"],
        mode=_in_prose(governing["mode"]),
        limit=results["beta_limit"],
    )
    return [
        Paragraph(lowest),
        _table(Text("Safety index", "安全性指標"), results, _index_cells),
        *_impact_table(results),
        Plot(Text("β of each girder", "各主桁のβ"), partial(_draw_betas, results), (6.8, 2.8)),
        _table(_FORCES, results, lambda mode, found: _force_cells(found, units[mode])),
        Plot(
            Text("Importance factors: each variable's part in the risk", "各変数の寄与率"),
            partial(_draw_importance, results),
            (6.8, 1.4 + 0.5 * len(results["girders"])),
        ),
        _table(Text("Design point", "設計点"), results, _design_cells, report_only=True),
        *_sampling_table(results),
        Paragraph(_READING),
        Paragraph(_SHEDDING),
    ]


def _table(title: Text, results: Results, cells: Any, report_only: bool = False) -> Table:
    """Return a row for each girder and mode. `cells(mode, found)` gives it by column title."""
    rows = [(name, mode, cells(mode, found)) for name, mode, found in _each(results)]
    return Table(
        title,
        [words.MODE, GIRDER, *rows[0][2]],
        [[words.MODE_NAMES[mode], name, *row.values()] for name, mode, row in rows],
        report_only,
    )


def _index_cells(_: str, found: Results) -> dict[Text, Cell]:
    return {
        Text("β"): round(found["beta"], 2),
        _FAILURE_PROBABILITY: significant(found["failure_probability"]),
        Text("Two-moment β", "2次モーメント法のβ"): round(found["two_moment_beta"], 2),
        Text("At station (m)", "照査位置（m）"): round(found["station_m"], 2),
    }


def _impact_table(results: Results) -> Iterator[Table]:
    if girders := (results["with_code_impact"] or {}).get("girders"):
        title = Text("β with the code's impact factor", "示方書の衝撃係数を見込んだβ")
        rows: list[list[Cell]] = [
            [name, *(round(betas[mode], 2) for mode in MODES)] for name, betas in girders.items()
        ]
        yield Table(title, [GIRDER, *(words.MODE_NAMES[mode] for mode in MODES)], rows)


def _force_cells(found: Results, unit: str) -> dict[Text, Cell]:
    titles = {
        "capacity": Text("Capacity", "耐荷力"),
        "dead": DEAD_LOAD,
        "live": Text("Truck", "活荷重"),
    }
    shown = "{mean:,.0f} ± {deviation:,.0f}"
    return {title: shown.format(**found[f"{key}_{unit}"]) for key, title in titles.items()}


def _design_cells(_: str, found: Results) -> dict[Text, Cell]:
    titles = zip(_VARIABLES.values(), _DESIGN_UNITS, strict=True)
    headed = [with_unit(title, unit) for title, unit in titles]
    return dict(zip(headed, found["design_point"].values(), strict=True))


def _sampling_table(results: Results) -> Iterator[Table]:
    def cells(_: str, found: Results) -> dict[Text, Cell]:
        sampled = found["sampling"]
        values = {
            Text("β"): found["beta"],
            Text("Sampled β", "標本によるβ"): sampled["beta"],
            Text("Dead σ ratio", "死荷重のσの比"): sampled["deviation_ratio"]["dead"],
            Text("Truck σ ratio", "活荷重のσの比"): sampled["deviation_ratio"]["live"],
        }
        return {title: value and round(value, 2) for title, value in values.items()}

    if "sampling" in next(_each(results))[2]:
        title = Text(
            "Sampling check (ratios are perturbation over Monte Carlo)",
            "サンプリングによる照査（比は摂動法／モンテカルロ法）",
        )
        yield _table(title, results, cells)


def _draw_betas(results: Results, figure: Any, lang: Language) -> None:
    axes, girders = figure.subplots(), results["girders"]
    places = np.arange(len(girders))
    for mode, shift in zip(MODES, (-0.18, 0.18), strict=True):
        betas = [girder[mode]["beta"] for girder in girders.values()]
        bars = axes.bar(places + shift, betas, 0.34, label=words.MODE_NAMES[mode][lang])
        axes.bar_label(
            bars, fmt="%.2f", color="white", label_type="center", rotation=90, fontsize=8
        )
    axes.axhline(results["beta_limit"], color="black", linestyle=":", label=words.LIMIT[lang])
    axes.set_xticks(places, [plot_label(name) for name in girders])
    axes.set(xlabel=GIRDER[lang], ylabel=words.BETA[lang])
    legend_above(figure, 3)


def _draw_importance(results: Results, figure: Any, lang: Language) -> None:
    axes, rows = figure.subplots(), list(_each(results))
    labels = [f"{words.MODE_NAMES[mode][lang]} {plot_label(name)}" for name, mode, _ in rows]
    left = np.zeros(len(rows))
    for key, title in _VARIABLES.items():
        fractions = [100 * found["importance"][key] for _, _, found in rows]
        axes.barh(labels, fractions, left=left, label=title[lang])
        left += fractions
    axes.set(xlim=(0, 100), xlabel="%")
    axes.invert_yaxis()
    legend_above(figure, 3)
