"""The `pier_response` solver: the nonlinear history of one pier in one direction."""

from functools import partial
from typing import Any

import numpy as np
from pydantic import Field

from spansage.engine.text import Language, Text
from spansage.numerics.earthquake import pier as model
from spansage.numerics.earthquake.motion import Array
from spansage.numerics.earthquake.newmark import Energy, History, energy
from spansage.render.document import Block, Figures, Plot, Table
from spansage.solvers.contract import Outcome, Solver, Study
from spansage.solvers.earthquake.inputs.motions import MotionSpec, load_motion
from spansage.solvers.earthquake.inputs.piers import (
    AnalysisSpec,
    BearingSpec,
    JacketSpec,
    PierSpec,
    build_pier,
)
from spansage.solvers.earthquake.reports import plots, words
from spansage.solvers.earthquake.reports.words import RESPONSES
from spansage.solvers.files import StudyFiles

_MOST_IMBALANCE = 0.01
_KILO = 1e3
_FIGURES = {
    "period_s": Text("Period at yield stiffness (s)", "降伏剛性による固有周期（s）"),
    "ductility": Text("Peak over yield displacement", "応答塑性率"),
    "ductility_capacity": Text("Ultimate over yield displacement", "終局塑性率"),
    "energy_imbalance_percent": Text(
        "Error in the energy balance (%)", "エネルギー収支の誤差（%）"
    ),
}
_POINTS = {
    "cracking": Text("Cracking", "ひびわれ"),
    "yield": Text("Yield", "降伏"),
    "ultimate": Text("Ultimate", "終局"),
}
_ENERGIES = {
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


class PierResponseStudy(Study):
    motion: MotionSpec
    pier: PierSpec
    bearing: BearingSpec = Field(default_factory=BearingSpec)
    jacket: JacketSpec | None = None
    analysis: AnalysisSpec = Field(default_factory=AnalysisSpec)
    include_history: bool = False


def solve(study: PierResponseStudy, files: StudyFiles) -> Outcome:
    pier = build_pier(study.pier, study.bearing, study.jacket)
    shaking = load_motion(study.motion, files, study.seed)
    history = model.shake(pier, shaking.motion, study.analysis.stepping)
    responses = model.responses(pier, history)
    balance = energy(model.structure_of(pier), history)
    shown = {name: values / RESPONSES[name].size for name, values in responses.items()}
    results = {"motion": shaking.summary(), **_results(pier, history, shown, balance)}
    if study.include_history:
        results["history"] = {_key(name): values.tolist() for name, values in shown.items()}
    warnings = [*shaking.warnings, *_warnings(results, study.bearing, responses)]
    step = history.motion.time_step
    blocks: list[Block] = [
        *_tables(results),
        Plot(
            Text("Histories", "時刻歴応答"),
            partial(_draw_histories, shown, step),
            plots.stacked_size(5),
        ),
        Plot(Text("Hysteresis", "履歴曲線"), partial(_draw_loops, shown, results["skeleton"])),
        Plot(
            Text("Energy (kJ)", "エネルギー（kJ）"),
            partial(_draw_energy, balance, step),
            (6.8, 2.6),
        ),
    ]
    return Outcome(results, blocks, warnings=warnings)


def _key(response: str) -> str:
    return f"{response}_{RESPONSES[response].suffix}"


def _results(
    pier: model.Pier, history: History, shown: dict[str, Array], balance: Energy
) -> dict[str, Any]:
    column = pier.column
    points = zip(_POINTS, (column.cracking, column.yielding, column.ultimate), strict=True)
    return {
        "time_step_s": history.motion.time_step,
        "steps": len(history.force) - 1,
        "period_s": float(model.natural_periods(pier)[0]),
        "skeleton": {
            name: {"moment_kNm": moment / _KILO, "displacement_mm": turn * pier.top * _KILO}
            for name, (turn, moment) in points
        },
        "peaks": {_key(name): float(np.abs(values).max()) for name, values in shown.items()},
        "final": {_key(name): float(values[-1]) for name, values in shown.items()},
        "ductility": float(np.abs(history.deformation[:, model.COLUMN]).max() / column.yielding[0]),
        "ductility_capacity": column.ultimate[0] / column.yielding[0],
        "fuse_broken": bool(history.broken.any()),
        "energy_kJ": {name: float(getattr(balance, name)[-1] / _KILO) for name in _ENERGIES},
        "energy_imbalance_percent": 100 * balance.imbalance,
    }


def _warnings(
    results: dict[str, Any], bearing: BearingSpec, responses: dict[str, Array]
) -> list[Text]:
    key, response = "yield_force", "bearing_force"
    if bearing.type == "isolation":
        key, response = "ultimate_displacement", "bearing_displacement"
    overloaded = np.abs(responses[response]).max() > (getattr(bearing, key) or np.inf)
    applies = {
        _PAST_ULTIMATE: results["ductility"] > results["ductility_capacity"],
        _FUSE_BROKE: results["fuse_broken"],
        _BEARING_OVERLOADED.format(key=key): overloaded,
        _UNBALANCED: results["energy_imbalance_percent"] > 100 * _MOST_IMBALANCE,
    }
    return [warning for warning, holds in applies.items() if holds]


def _tables(results: dict[str, Any]) -> list[Block]:
    motion = results["motion"]
    figures = [(words.MOTION, motion["source"]), (words.PEAK_ACCELERATION, motion["peak_gal"])]
    figures += [(label, round(results[key], 3)) for key, label in _FIGURES.items()]
    final = {key: round(value, 1) or 0.0 for key, value in results["final"].items()}  # never -0
    peaks = [
        (quantity.label, results["peaks"][_key(name)], final[_key(name)])
        for name, quantity in RESPONSES.items()
    ]
    skeleton = [(_POINTS[name], *point.values()) for name, point in results["skeleton"].items()]
    columns = (Text("Point", "折れ点"), RESPONSES["moment"].label, RESPONSES["displacement"].label)
    return [
        Figures(figures),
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
    for name, label in _ENERGIES.items():
        axes.plot(times, getattr(balance, name) / _KILO, label=label[lang], linewidth=1)
    axes.set_xlabel(words.TIME[lang])
    figure.legend(loc="outside upper center", ncols=len(_ENERGIES))


SOLVER = Solver(Text("Seismic response of a pier", "橋脚の地震応答解析"), PierResponseStudy, solve)
