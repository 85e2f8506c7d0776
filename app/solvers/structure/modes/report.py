"""The report of the `modes` solver."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.render.document import Block, Cell, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.plots import legend_above, plot_label
from spansage.solvers.reports.tables import long_table, rounded
from spansage.solvers.structure import words

_FORMS = {
    0: Text("girders roll", "主桁の回転"),
    1: Text("bending {along}", "曲げ{along}次"),
    2: Text("torsion {along}", "ねじり{along}次"),
}
_ACROSS = Text("transverse bending {along}-{across}", "横断方向の曲げ {along}-{across}")
_CAUSES = {
    "stiffness_loss": Text(
        "A stretch loses {stiffness_loss:.0%} of its stiffness",
        "区間の剛性が{stiffness_loss:.0%}低下した場合",
    ),
    "damping_rise": Text(
        "A stretch's damping ratio rises by {damping_rise:g}",
        "区間の減衰定数が{damping_rise:g}増加した場合",
    ),
    "added_mass": Text(
        "{added_mass_kg:,.0f} kg is added to a stretch",
        "区間に{added_mass_kg:,.0f} kgを付加した場合",
    ),
}
_QUANTITIES = {
    "frequency_percent": Text("Frequency (%)", "振動数（%）"),
    "damping_points": Text("Damping (points)", "減衰定数（ポイント）"),
    "amplitude": words.AMPLITUDE,
    "phase_rad": words.PHASE,
}
_STRETCH = Text("Stretch", "区間")
_HOW_TO_READ = Text(
    "Changes are first-order. Those of amplitude and phase are the largest at any gauge, with the "
    "largest amplitude as 1.",
    "変化量は1次近似です。振幅と位相は、最大振幅を1としたときの全測点での最大変化量です。",
)


def blocks(results: Results) -> list[Block]:
    """Return the report's tables and plots."""
    modes = results["modes"]
    rows = -(-len(modes) // 3)
    title = Text("Mode shapes", "振動モード")
    shown: list[Block] = [
        _modes(modes),
        Plot(title, partial(_draw_shapes, results["stations_m"], modes), (6.8, 0.4 + 1.8 * rows)),
        shape_table(list(results["gauges"]), modes, report_only=True),
        *_sensitivity(results["sensitivity"]),
    ]
    if results["parked"]:
        shown.append(_parked(results["parked"], results["sensitivity"]["sizes"]))
    if results["synthesis"]:
        shown.append(_synthesis(results["synthesis"]))
    return shown


def _forms(modes: Sequence[Results]) -> Iterator[Text]:
    """Yield each mode's name, numbered by kind: half-waves would mislead on a continuous deck."""
    seen: Counter[int] = Counter()
    for mode in modes:
        _, across = mode["half_waves"] or (0, 0)
        seen[across] += 1
        yield _FORMS.get(across, _ACROSS).format(along=seen[across], across=across)


def _modes(modes: Sequence[Results]) -> Table:
    return Table(
        Text("Modes", "固有振動"),
        [words.MODE, Text("Form", "モード形"), words.FREQUENCY, words.DAMPING],
        [
            [number, form, m["frequency_hz"], round(100 * m["damping_ratio"], 6)]
            for number, (m, form) in enumerate(zip(modes, _forms(modes), strict=True), start=1)
        ],
    )


def shape_table(gauges: Sequence[str], modes: Sequence[Results], *, report_only: bool) -> Table:
    """Return the table of each mode's amplitude and phase at each gauge."""
    has_phases = any((np.abs(mode["phase_rad"]) >= 0.005).any() for mode in modes)

    def cell(amplitude: float, phase: float) -> str:
        angle = "" if np.isnan(phase) or not has_phases else f" ({rounded(phase, 2):+.2f})"
        return f"{rounded(amplitude):+.3f}{angle}"

    return Table(
        Text("Amplitude by mode (phase in radians, if any)", "各次の振幅（括弧があれば位相、rad）"),
        [words.GAUGE, *(f"{mode['frequency_hz']:.4g} Hz" for mode in modes)],
        [
            [name, *(cell(mode["amplitude"][row], mode["phase_rad"][row]) for mode in modes)]
            for row, name in enumerate(gauges)
        ],
        report_only,
    )


def _sensitivity(sensitivity: Results) -> Iterator[Block]:
    places = [
        f"{s['girder']} {s['from_m']:.3g}–{s['to_m']:.3g} m" for s in sensitivity["stretches"]
    ]
    if not any(sensitivity["stiffness_loss"]):
        return
    yield from long_table(_best_signs(places, sensitivity["stiffness_loss"], sensitivity["sizes"]))
    for cause, title in _CAUSES.items():
        height = 1.2 + min(0.17 * len(places), 7.5)
        draw = partial(_draw_sensitivity, places, sensitivity[cause])
        yield Plot(title.format(**sensitivity["sizes"]), draw, (6.8, height))
    yield Paragraph(_HOW_TO_READ)


def _by_stretch_and_mode(modes: Sequence[Results | None], quantity: str, count: int) -> Any:
    return np.transpose([mode[quantity] if mode else np.full(count, np.nan) for mode in modes])


def _best_signs(places: Sequence[str], modes: Sequence[Results | None], sizes: Results) -> Table:
    rows: list[list[Cell]] = [[place] for place in places]
    for quantity in ("frequency_percent", "amplitude"):
        for row, values in zip(rows, _by_stretch_and_mode(modes, quantity, len(rows)), strict=True):
            best = int(np.nan_to_num(np.abs(values), nan=-1).argmax())
            row += [rounded(values[best]), best + 1]
    cause = _CAUSES["stiffness_loss"].format(**sizes)
    return Table(
        Text("{cause}: the largest changes", "{cause}の最大変化").format(cause=cause),
        [_STRETCH, _QUANTITIES["frequency_percent"], words.MODE, words.AMPLITUDE, words.MODE],
        rows,
    )


def _parked(trials: Sequence[Results], sizes: Results) -> Table:
    girders = list(trials[0]["first_shape_change"])
    return Table(
        Text(
            "With a parked truck: change in the first shape if a girder loses {stiffness_loss:.0%}",
            "質量付加の効果：主桁剛性が{stiffness_loss:.0%}低下したときの1次モード振幅の変化",
        ).format(**sizes),
        [Text("Truck at", "載荷位置"), words.FREQUENCY, *girders],
        [
            [
                trial["name"] or Text("(none)", "（なし）"),
                trial["frequencies_hz"][0],
                *(rounded(change, 4) for change in trial["first_shape_change"].values()),
            ]
            for trial in trials
        ],
    )


def _synthesis(synthesis: Results) -> Table:
    return Table(
        Text(
            "Mode synthesis with {size} of {full_size} coordinates",
            "区分モード合成法（{full_size}自由度のうち{size}を採用）",
        ).format(**synthesis),
        [words.MODE, words.FREQUENCY, words.DAMPING, Text("Error (%)", "振動数の誤差（%）")],
        [
            [number, m["frequency_hz"], 100 * m["damping_ratio"], rounded(m["error_percent"], 4)]
            for number, m in enumerate(synthesis["modes"], start=1)
        ],
    )


def _draw_shapes(stations: Any, modes: Sequence[Results], figure: Any, lang: Language) -> None:
    columns = min(3, len(modes))
    for number, (mode, form) in enumerate(zip(modes, _forms(modes), strict=True), start=1):
        axes = figure.add_subplot(-(-len(modes) // columns), columns, number)
        for name, line in mode["real_shape"].items():
            axes.plot(stations, line, label=plot_label(name))
        axes.set_title(f"{number}: {mode['frequency_hz']:.4g} Hz, {form[lang]}")
        axes.set(ylim=(-1.1, 1.1), xlabel=words.STATION[lang])
    legend_above(figure)


def _draw_sensitivity(
    places: Sequence[str], modes: Sequence[Results | None], figure: Any, lang: Language
) -> None:
    tables = {t: _by_stretch_and_mode(modes, key, len(places)) for key, t in _QUANTITIES.items()}
    # Under even damping, some quantities do not change at all.
    tables = {title: v for title, v in tables.items() if (np.abs(v) > 1e-6).any()} or tables
    panels = figure.subplots(1, len(tables), sharey=True, squeeze=False)[0]
    numbers = np.arange(1, len(modes) + 1)
    for axes, (title, values) in zip(panels, tables.items(), strict=True):
        reach = max(np.nan_to_num(np.abs(values)).max(), 1e-3)
        edges = np.arange(len(modes) + 1) + 0.5, np.arange(len(places) + 1) - 0.5
        cells = axes.pcolormesh(*edges, values, cmap="RdBu_r", vmin=-reach, vmax=reach)
        axes.set(title=title[lang], xlabel=words.MODE[lang], xticks=numbers[:: 1 + len(modes) // 8])
        axes.grid(False)
        figure.colorbar(
            cells, location="bottom", ticks=[-reach, 0, reach], format="%.2g", shrink=0.8
        )
    step = 1 + len(places) // 48
    panels[0].set_yticks(
        range(0, len(places), step), [plot_label(place) for place in places[::step]]
    )
    panels[0].invert_yaxis()
