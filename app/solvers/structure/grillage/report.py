"""The report of the `grillage` solver."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from spansage.engine.text import Language, Text
from spansage.numerics.arrays import Array
from spansage.render.document import Block, Cell, Paragraph, Plot, Table
from spansage.solvers.contract import Results
from spansage.solvers.reports.plots import legend_above, plot_label
from spansage.solvers.reports.words import DEAD_LOAD, GIRDER, with_unit
from spansage.solvers.structure.words import STATION

_NOTABLE_HOGGING = 0.2  # of the sagging moment
_EFFECTS = {
    "moment": Text("Moment", "曲げモーメント"),
    "shear": Text("Shear", "せん断力"),
    "torque": Text("Torque", "ねじりモーメント"),
}
_UNITS = {"moment": ("kNm", "kN·m"), "shear": ("kN", "kN")}
_FACING = {"forward": Text("forward", "終点向き"), "back": Text("back", "起点向き")}
_DEFLECTION = Text("Deflection (mm)", "たわみ（mm）")
_OFFSET = Text("Offset (m)", "横断位置（m）")
_LARGEST = Text("{load}: largest values", "{load}：最大値")
_SIGNS = Text(
    "Deflection is downward and sagging is positive. The truck is one vehicle of {weight:.4g} kN "
    "without impact, placed by the middle of its rear axle.",
    "たわみは下向き、曲げモーメントは下側引張を正とします。トラックは{weight:.4g} kNの1台で、"
    "衝撃は含みません。位置は後軸の中心で示します。",
)


def blocks(results: Results) -> list[Block]:
    """Return the report's tables and plots."""
    body: list[Block] = [_girders(results["girders"])]
    loads = [(Text(load["name"]), load["stations_m"], load["girders"]) for load in results["loads"]]
    for name, stations, girders in [
        (DEAD_LOAD, results["stations_m"], results["dead_load"]),
        *loads,
    ]:
        draw = partial(_draw_response, stations, girders)
        body += [_largest(name, girders), Plot(name, draw, (6.8, 2.8))]
    if results["truck"]:
        body += _truck(results["truck"])
    for surface in results["influence"]:
        title = Text(
            "Influence surface: {effect} in girder {girder} at {at:.4g} m",
            "影響面：主桁{girder}の{at:.4g} m位置の{effect}",
        ).format(
            effect=_EFFECTS[surface["effect"]], girder=surface["girder"], at=surface["station_m"]
        )
        body.append(Plot(title, partial(_draw_surface, surface), (6.8, 2.8)))
    return body


def _girders(girders: Results) -> Table:
    weight = Text("Weight (kN/m)", "重量（kN/m）")
    columns: list[Text | str] = [GIRDER, _OFFSET, "EI (MN·m²)", "GJ (MN·m²)", weight]
    rows = [
        [
            name,
            girder["offset_m"],
            girder["rigidity_kNm2"] / 1e3,
            girder["torsional_rigidity_kNm2"] / 1e3,
            girder["weight_kN_per_m"],
        ]
        for name, girder in girders.items()
    ]
    return Table(Text("Girders", "主桁の諸元"), columns, rows)


def _largest(name: Text, girders: Results) -> Table:
    columns = {
        "deflection_mm": _DEFLECTION,
        "moment_kNm": Text("Moment (kN·m)", "曲げモーメント（kN·m）"),
        "shear_kN": Text("Shear (kN)", "せん断力（kN）"),
        "reactions_kN": Text("Reaction (kN)", "反力（kN）"),
    }
    rows: list[list[Cell]] = [
        [girder, *(float(max(values[key].round(4).flat, key=abs)) for key in columns)]
        for girder, values in girders.items()
    ]
    return Table(_LARGEST.format(load=name), [GIRDER, *columns.values()], rows)


def _truck(truck: Results) -> Iterator[Block]:
    for effect, (unit, shown) in _UNITS.items():
        columns = {
            "station_m": STATION,
            f"dead_{unit}": DEAD_LOAD,
            f"truck_{unit}": Text("Truck", "トラック"),
            f"total_{unit}": Text("Total", "合計"),
            "rear_axle_station_m": Text("Axle (m)", "後軸（m）"),
            "truck_offset_m": _OFFSET,
        }
        worst = {name: girder[effect]["worst"] for name, girder in truck["girders"].items()}
        yield Table(
            Text(
                "{effect} ({unit}) with the truck at its worst",
                "トラック最不利載荷時の{effect}（{unit}）",
            ).format(effect=_EFFECTS[effect], unit=shown),
            [GIRDER, *columns.values(), Text("Facing", "向き")],
            [
                [name, *(w[key] for key in columns), _FACING[w["facing"]]]
                for name, w in worst.items()
            ],
        )
    yield from _sagging_and_hogging(truck["girders"])
    title = Text("Envelopes of dead load and truck", "死荷重＋トラックの包絡線")
    yield Plot(title, partial(_draw_envelopes, truck["girders"]), (6.8, 3.0))
    yield Paragraph(_SIGNS.format(weight=truck["weight_kN"]))


def _envelope(line: Results, unit: str) -> list[Array]:
    return [line[f"dead_{unit}"] + line[f"truck_{end}_{unit}"] for end in ("least", "greatest")]


def _sagging_and_hogging(girders: Results) -> Iterator[Table]:
    """Yield a table of the largest moments of both signs, if a girder has notable hogging."""
    rows: list[list[Any]] = []
    for name, girder in girders.items():
        (least, most), at = _envelope(girder["moment"], "kNm"), girder["moment"]["stations_m"]
        rows.append([name, most.max(), at[most.argmax()], least.min(), at[least.argmin()]])
    if any(-hogging > _NOTABLE_HOGGING * sagging for _, sagging, _, hogging, _ in rows):
        title = Text("Sagging and hogging with the truck", "死荷重＋トラックの正負の最大曲げ")
        columns = [GIRDER, Text("Sagging", "正曲げ"), STATION, Text("Hogging", "負曲げ"), STATION]
        yield Table(with_unit(title, "kN·m"), columns, rows)


def _finish(figure: Any, axes: Any, lang: Language) -> None:
    for panel in axes:
        panel.set_xlabel(STATION[lang])
    legend_above(figure)


def _draw_response(stations: Any, girders: Results, figure: Any, lang: Language) -> None:
    axes = figure.subplots(1, 3)
    ends = np.repeat(stations, 2)[1:-1]
    for name, values in girders.items():
        axes[0].plot(stations, values["deflection_mm"], label=plot_label(name))
        axes[1].plot(ends, values["moment_kNm"].ravel())
        axes[2].plot(ends, values["shear_kN"].ravel())
    axes[0].set_title(_DEFLECTION[lang])
    for panel, (effect, (_, shown)) in zip(axes[1:], _UNITS.items(), strict=True):
        panel.set_title(with_unit(_EFFECTS[effect], shown)[lang])
    for panel in axes[:2]:
        panel.invert_yaxis()
    _finish(figure, axes, lang)


def _draw_envelopes(girders: Results, figure: Any, lang: Language) -> None:
    axes = figure.subplots(1, 2)
    for panel, (effect, (unit, shown)) in zip(axes, _UNITS.items(), strict=True):
        for name, girder in girders.items():
            (least, most), at = _envelope(girder[effect], unit), girder[effect]["stations_m"]
            panel.plot([*at, np.nan, *at], [*least, np.nan, *most], label=plot_label(name))
        panel.set_title(with_unit(_EFFECTS[effect], shown)[lang])
    axes[0].invert_yaxis()
    _finish(figure, axes, lang)


def _draw_surface(surface: Results, figure: Any, lang: Language) -> None:
    axes, ordinates = figure.subplots(), surface["ordinates"]
    axes.set_xlabel(STATION[lang])
    if len(ordinates) == 1:
        axes.plot(surface["stations_m"], ordinates[0])
        axes.set_ylabel(surface["unit"])
        return
    reach = np.abs(ordinates).max() or 1.0
    filled = axes.contourf(
        surface["stations_m"],
        surface["offsets_m"],
        ordinates,
        16,
        cmap="RdBu_r",
        vmin=-reach,
        vmax=reach,
    )
    axes.set_ylabel(_OFFSET[lang])
    figure.colorbar(filled, label=surface["unit"])
