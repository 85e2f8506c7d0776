"""The report and warnings of the `pier_response` solver."""

from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.response.newmark import Energy
from spansage.render.document import Block, Figures, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.earthquake import plots, words
from spansage.solvers.earthquake.pier_response.schema import PierBearingSpec
from spansage.solvers.earthquake.words import RESPONSES
from spansage.solvers.reports.plots import legend_above
from spansage.solvers.reports.tables import rounded

_MAX_IMBALANCE = 0.01
_FIGURES = {
    "period_s": Text("Period at yield stiffness (s)", "降伏剛性による固有周期（s）"),
    "ductility": Text("Peak over yield displacement", "応答塑性率"),
    "ductility_capacity": Text("Ultimate over yield displacement", "終局塑性率"),
    "energy_imbalance_percent": Text(
        "Error in the energy balance (%)", "エネルギー収支の誤差（%）"
    ),
}
POINTS = {
    "cracking": Text("Cracking", "ひびわれ"),
    "yield": Text("Yield", "降伏"),
    "ultimate": Text("Ultimate", "終局"),
}
ENERGIES = {
    "input": Text("Input", "入力"),
    "springs": Text("Hysteretic and stored", "履歴吸収・ひずみ"),
    "viscous": Text("Viscous", "粘性減衰"),
    "kinetic": Text("Kinetic", "運動"),
}
_PEAK_COLUMNS = (Text("Response", "応答"), Text("Peak", "最大値"), Text("At the end", "終了時"))
_PAST_ULTIMATE = Text(
    "The column goes past its ultimate displacement. The model keeps its strength there, so the "
    "real pier would fare worse and may collapse.",
    "柱の応答が終局変位を超えています。解析では耐力低下を考慮していないため、"
    "実際の応答はさらに大きく、倒壊のおそれがあります。",
)
_FUSE_BROKE = Text(
    "The fuse breaks, and the deck slides.", "ヒューズが破断し、上部工が滑動します。"
)
_BEARING_OVERLOADED = Text(
    "The bearing goes past its {key}. The analysis takes it to hold.",
    "支承の応答が {key} を超えています。解析では支承は壊れないものとしています。",
)
_UNBALANCED = Text(
    "Energy does not balance within 1%, so the result is not accurate. Shorten time_step.",
    "エネルギー収支の誤差が1%を超え、精度が不足しています。time_step を短くしてください。",
)


def blocks(results: Results, shown: dict[str, Array], balance: Energy) -> list[Block]:
    """Return the report: peaks, histories, hysteresis and energy."""
    step, size = results["time_step_s"], plots.stacked_size(len(shown))
    return [
        *_tables(results),
        Plot(Text("Histories", "時刻歴応答"), partial(_draw_histories, shown, step), size),
        Plot(Text("Hysteresis", "履歴曲線"), partial(_draw_loops, shown, results["skeleton"])),
        Plot(
            Text("Energy (kJ)", "エネルギー（kJ）"),
            partial(_draw_energy, balance, step),
            (6.8, 2.6),
        ),
    ]


def key_of(response: str) -> str:
    """Return the JSON key of a response, which ends in its unit."""
    return f"{response}_{RESPONSES[response].suffix}"


def warnings(results: Results, bearing: PierBearingSpec, responses: dict[str, Array]) -> list[Text]:
    """Return warnings of damage beyond the model, and of an inaccurate analysis."""
    key, response = "yield_force", "bearing_force"
    if bearing.type == "isolation":
        key, response = "ultimate_displacement", "bearing_displacement"
    overloaded = np.abs(responses[response]).max() > (getattr(bearing, key) or np.inf)
    applies = {
        _PAST_ULTIMATE: results["ductility"] > results["ductility_capacity"],
        _FUSE_BROKE: results["fuse_broken"],
        _BEARING_OVERLOADED.format(key=key): overloaded,
        _UNBALANCED: results["energy_imbalance_percent"] > 100 * _MAX_IMBALANCE,
    }
    return [warning for warning, holds in applies.items() if holds]


def _tables(results: Results) -> list[Block]:
    motion = results["motion"]
    figures = [(words.MOTION, motion["source"]), (words.PEAK_ACCELERATION, motion["peak_gal"])]
    figures += [(label, round(results[key], 3)) for key, label in _FIGURES.items()]
    final = {key: rounded(value, 1) for key, value in results["final"].items()}
    peaks = [
        (quantity.label, results["peaks"][key_of(name)], final[key_of(name)])
        for name, quantity in RESPONSES.items()
    ]
    skeleton = [(POINTS[name], *point.values()) for name, point in results["skeleton"].items()]
    columns = (Text("Point", "折れ点"), RESPONSES["moment"].label, RESPONSES["displacement"].label)
    return [
        Figures(figures),
        Paragraph(words.BENDING_ONLY),
        Table(Text("Responses", "応答値"), _PEAK_COLUMNS, peaks),
        Table(Text("Skeleton of the column", "柱の骨格曲線"), columns, skeleton),
    ]


def _draw_histories(shown: dict[str, Array], step: float, figure: Any, lang: Language) -> None:
    column = plots.stacked_axes(figure, [RESPONSES[name].label for name in shown], lang)
    for axes, values in zip(column, shown.values(), strict=True):
        plots.draw_history(axes, values, step)


def _draw_loops(
    shown: dict[str, Array], skeleton: dict[str, Any], figure: Any, lang: Language
) -> None:
    column, bearing = figure.subplots(1, 2)
    loops = {column: ("displacement", "moment"), bearing: ("bearing_displacement", "bearing_force")}
    for axes, (along, up) in loops.items():
        axes.plot(shown[along], shown[up], linewidth=0.6)
        axes.set(xlabel=RESPONSES[along].label[lang], ylabel=RESPONSES[up].label[lang])
    half = np.array(
        [(point["displacement_mm"], point["moment_kNm"]) for point in skeleton.values()]
    )
    column.plot(*np.concatenate([-half[::-1], half]).T, marker="o", markersize=3, linewidth=0.8)


def _draw_energy(balance: Energy, step: float, figure: Any, lang: Language) -> None:
    axes = figure.subplots()
    times = np.arange(len(balance.input)) * step
    for name, label in ENERGIES.items():
        axes.plot(times, getattr(balance, name) / 1e3, label=label[lang], linewidth=1)
    axes.set_xlabel(words.TIME[lang])
    legend_above(figure)
