"""The report of the `identification` solver."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.render.document import Block, Cell, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.plots import legend_above, plot_label
from spansage.solvers.reports.tables import rounded, significant
from spansage.solvers.reports.words import STANDARD_ERROR
from spansage.solvers.structure import words

_LABELS = {
    "girders": Text("girder {name}", "主桁{name}"),
    "zones": Text("zone {name}", "区間 {name}"),
    "cross_beams": Text("cross beam {name}", "横桁 {name}"),
    "slab": Text("slab", "床版"),
    "bearing_rotation": Text("bearing rotation {name}", "支承の回転ばね {name}"),
    "bearing_vertical": Text("bearing settlement {name}", "支承の鉛直ばね {name}"),
    "damping": Text("damping of {name}", "主桁{name}の減衰定数"),
    "torsion": Text("GJ/EI of the girders", "主桁のねじり剛性比 GJ/EI"),
    "mass": Text("mass", "質量"),
}
_OTHER_DAMPING = Text("other damping", "その他の部材の減衰定数")
_BASES = {
    "measurements": Text("tests", "測定値"),
    "cores": Text("tests and cores", "測定値＋コア"),
    None: Text("not determined", "決定できず"),
}
_STARTS = {
    "design": Text("design", "設計値"),
    "given": Text("given", "指定値"),
    "cores": Text("cores", "コア試験"),
    "deflections": Text("deflections", "たわみ"),
}
_SIGNS = {
    "deflection": Text("Deflections differ by {size:.0%}", "たわみ比の差 {size:.0%}"),
    "shape": Text("First-mode amplitudes differ by {size:.0%}", "1次モードの振幅比の差 {size:.0%}"),
    "phase": Text("First-mode phases differ by {size:.3f} rad", "1次モードの位相差 {size:.3f} rad"),
    "damping": Text("First-mode damping ratio {size:+.3f}", "1次モードの減衰定数 {size:+.3f}"),
}
_WHERE = {
    "nowhere": Text("no sign of damage", "損傷の兆候なし"),
    "girder": Text("girder {girder}", "主桁{girder}"),
    "edge": Text("an edge girder", "外桁"),
    "inner": Text("an inner girder", "中桁"),
    "throughout": Text("all girders", "全主桁"),
    "somewhere": Text("damage, place unknown", "損傷あり（位置は不明）"),
}
_PARAMETER = Text("Parameter", "パラメータ")
_DESIGN = Text("Design", "設計値")
_START = Text("Start", "初期値")
_BASIS = Text("Determined by", "根拠")
_RIGIDITIES = ("girders", "zones", "cross_beams", "slab")


def parameter_label(member: str, name: str) -> Text:
    """Return the name that reports give to a parameter."""
    if member == "damping" and not name:
        return _OTHER_DAMPING
    label = _LABELS[member].format(name=name)
    return Text(label.en.strip(), label.ja.strip())


def blocks(results: Results) -> list[Block]:
    """Return the report's tables and plot."""
    parameters = results["parameters"]
    rigidities = [row for row in parameters if row["member"] in _RIGIDITIES]
    title = Text(
        "Rigidity against design, with one standard error", "設計値に対する剛性の比と標準誤差"
    )
    tables = [
        _rigidities(rigidities),
        _springs([row for row in parameters if row["fixity"] is not None]),
        _percentages([row for row in parameters if row["unit"] == "%"]),
        _modes(results["modes"]),
        _shapes(results["modes"]),
        _load_tests(results["load_tests"]),
        _starts(rigidities),
        _screen(results["screen"]),
    ]
    body: list[Block] = [table for table in tables if table.rows]
    if rigidities:
        size = (6.8, 1.2 + 0.3 * len(rigidities))
        body.insert(1, Plot(title, partial(_draw_rigidities, rigidities), size))
    return body


def _label(row: Results) -> Text:
    return parameter_label(row["member"], row["name"])


def _rigidities(rows: Sequence[Results]) -> Table:
    def loss(row: Results) -> Cell:
        return round(100 * (1 - row["value"] / row["design"]), 1) if row["determined_by"] else None

    return Table(
        Text("Bending rigidity (MN·m²)", "曲げ剛性（MN·m²）"),
        [
            _PARAMETER,
            _DESIGN,
            words.FITTED,
            STANDARD_ERROR,
            Text("Loss (%)", "低下率（%）"),
            _BASIS,
        ],
        [
            [
                _label(row),
                row["design"] / 1e3,
                row["value"] / 1e3,
                significant(row["standard_error"] / 1e3),
                loss(row),
                _BASES[row["determined_by"]],
            ]
            for row in rows
        ],
    )


def _springs(rows: Sequence[Results]) -> Table:
    def stiffness(row: Results) -> str:
        unit = row["unit"].replace("kN", "MN").replace("*", "·")
        return f"{row['value'] / 1e3:,.1f} {unit}"

    return Table(
        Text("Bearings (fixity: 0 is free, 1 is rigid)", "支承（固定度：0は自由、1は完全固定）"),
        [_PARAMETER, words.FITTED, Text("Fixity", "固定度"), STANDARD_ERROR, _BASIS],
        [
            [
                _label(row),
                stiffness(row),
                round(row["fixity"], 3),
                significant(row["fixity_error"]),
                _BASES[row["determined_by"]],
            ]
            for row in rows
        ],
    )


def _percentages(rows: Sequence[Results]) -> Table:
    def basis(row: Results) -> Text:
        is_mass = row["member"] == "mass"
        return Text("its stated error", "想定誤差") if is_mass else _BASES[row["determined_by"]]

    return Table(
        Text("Torsion, damping and mass (%)", "ねじり剛性比・減衰定数・質量（%）"),
        [_PARAMETER, _DESIGN, words.FITTED, STANDARD_ERROR, _BASIS],
        [
            [
                _label(r),
                r["design"],
                round(r["value"], 1),
                significant(r["standard_error"]),
                basis(r),
            ]
            for r in rows
        ],
    )


def _modes(modes: Sequence[Results]) -> Table:
    return Table(
        Text("Modes, measured and fitted", "固有振動の測定値と同定値"),
        [words.MODE, words.FREQUENCY, words.FITTED, words.DAMPING, words.FITTED, "MAC"],
        [
            [
                mode["order"],
                mode["measured_frequency_hz"],
                mode["frequency_hz"],
                mode["measured_damping_ratio"] and 100 * mode["measured_damping_ratio"],
                round(100 * mode["damping_ratio"], 2),
                mode["assurance"],
            ]
            for mode in modes
        ],
    )


def _gauge_rows(label: Cell, gauges: Results) -> Iterator[list[Cell]]:
    for name, readings in gauges.items():
        yield [label, name, *(rounded(value) for value in readings.values())]


def _shapes(modes: Sequence[Results]) -> Table:
    return Table(
        Text("Shapes, measured and fitted", "振動モードの測定値と同定値"),
        [words.MODE, words.GAUGE, words.AMPLITUDE, words.FITTED, words.PHASE, words.FITTED],
        [row for mode in modes for row in _gauge_rows(mode["order"], mode["gauges"])],
        report_only=True,
    )


def _load_tests(tests: Sequence[Results]) -> Table:
    return Table(
        Text("Deflections (mm)", "たわみ（mm）"),
        [Text("Load test", "載荷ケース"), words.GAUGE, words.MEASURED, words.FITTED],
        [row for test in tests for row in _gauge_rows(test["name"], test["gauges"])],
        report_only=True,
    )


def _starts(rows: Sequence[Results]) -> Table:
    return Table(
        Text("Starting values (MN·m²)", "初期値（MN·m²）"),
        [_PARAMETER, _START, Text("From", "設定方法")],
        [[_label(row), row["start"] / 1e3, _STARTS[row["start_from"]]] for row in rows],
        report_only=True,
    )


def _screen(signs: Sequence[Results]) -> Table:
    return Table(
        Text("Quick screen, against the sound deck", "損傷の簡易評価（健全時との比較）"),
        [Text("Sign", "着目量"), Text("Points to", "推定される損傷位置")],
        [[_SIGNS[s["measure"]].format(**s), _WHERE[s["where"]].format(**s)] for s in signs],
    )


def _draw_rigidities(rows: Sequence[Results], figure: Any, lang: Language) -> None:
    axes, places = figure.subplots(), np.arange(len(rows))
    start, value, error = (
        np.array([row[key] / row["design"] for row in rows])
        for key in ("start", "value", "standard_error")
    )
    known = np.array([row["determined_by"] is not None for row in rows])
    factor = np.exp(error / value)  # the errors are those of the logarithm
    bars = np.array([value - value / factor, value * factor - value])
    for shown, label, colour in ((known, words.FITTED, "C0"), (~known, _BASES[None], "#999999")):
        if shown.any():
            marks = {"fmt": "o", "color": colour, "capsize": 3, "label": label[lang]}
            axes.errorbar(value[shown], places[shown], xerr=bars[:, shown], **marks)
    axes.plot(start, places, "x", color="C1", label=_START[lang], zorder=3)
    axes.axvline(1, color="#444444", linewidth=0.8)
    axes.set_yticks(places, [plot_label(_label(row)[lang]) for row in rows])
    axes.set(xlim=(0, max(1.5, 1.2 * value.max())), ylim=(len(rows) - 0.5, -0.5))
    legend_above(figure)
