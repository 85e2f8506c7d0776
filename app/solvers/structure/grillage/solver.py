"""The `grillage` solver: deflections, section forces, influence surfaces and the worst truck."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, raise_faults
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.structure.deck import Deck
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.loads import Truck
from spansage.numerics.structure.mesh import build_grillage
from spansage.numerics.structure.statics import (
    Effect,
    Response,
    Section,
    influence_surface,
    respond,
    section_at,
)
from spansage.numerics.structure.traffic import Extremes, envelope_sections, truck_extremes
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Name
from spansage.solvers.structure.deck.model import DeckStudy, LoadedDeck, load_deck
from spansage.solvers.structure.deck.positions import LoadingSpec, TruckSpec
from spansage.solvers.structure.fields import Station
from spansage.solvers.structure.grillage import report

_UNITS = {"moment": "kNm", "shear": "kN", "torque": "kNm"}
_UPLIFT = Text(
    "Under {load}, a bearing of girder {girder} would have to pull down. The model holds it; "
    "a real one may lift.",
    "{load}では、主桁{girder}の支承に負の反力が生じます。解析では浮き上がりを考慮していません。",
)
_DEAD_LOAD = Text("the dead load", "死荷重")
_WITH_DEAD_LOAD = Text("the dead load and {name}", "死荷重＋{name}")


class InfluenceSpec(Model):
    """A request for an influence surface. Without `at`, it is at the main midspan."""

    effect: Effect = "moment"
    girder: Name
    at: Station | None = None

    def section(self, model: Grillage) -> Section:
        """Return the section of the grillage that is meant."""
        station = model.deck.main_midspan if self.at is None else self.at
        return section_at(model, self.effect, model.deck.girder_names.index(self.girder), station)


class GrillageStudy(DeckStudy):
    """A static analysis under the dead load, a moving truck and given load cases."""

    truck: TruckSpec | None = TruckSpec()
    loads: list[LoadingSpec] = Field(default=[], max_length=50)
    influence: list[InfluenceSpec] = Field(default=[], max_length=20)


def solve(study: GrillageStudy, files: StudyFiles) -> Outcome:
    """Analyse the deck under each of the study's loads."""
    loaded = load_deck(study, files)
    raise_faults(_faults(study, loaded))
    model = build_grillage(loaded.deck, [spec.at for spec in study.influence if spec.at])
    dead = _by_girder(loaded.deck, respond(model, model.dead_load))
    loads = [
        {"name": loading.name or str(number), **_under(loading, loaded.deck)}
        for number, loading in enumerate(study.loads, start=1)
    ]
    results = {
        "stations_m": model.stations,
        "girders": {
            girder.name: {
                "offset_m": girder.offset,
                "rigidity_kNm2": girder.beam.bending / 1e3,
                "torsional_rigidity_kNm2": girder.beam.torsion / 1e3,
                "weight_kN_per_m": girder.beam.weight / 1e3,
            }
            for girder in loaded.deck.girders
        },
        "dead_load": dead,
        "loads": loads,
        "truck": _truck(model, study.truck.truck) if study.truck else None,
        "influence": [_surface(model, spec.section(model)) for spec in study.influence],
    }
    warnings = [*loaded.warnings, *_uplift(dead, loads)]
    return Outcome(results, report.blocks(results), warnings=warnings, assumed=loaded.spec.assumed)


def _faults(study: GrillageStudy, loaded: LoadedDeck) -> Iterator[Fault]:
    if study.truck:
        yield from study.truck.axle_faults()
    for loading in study.loads:
        yield from loading.faults(loaded)
    for spec in study.influence:
        yield from loaded.girder_faults(spec.girder, spec, "girder")
        if (spec.at or 0) > loaded.deck.length + 1e-9:
            yield spec.fault(
                Text(
                    f"the deck is only {loaded.deck.length:g} m long",
                    f"桁長{loaded.deck.length:g} mを超えています",
                ),
                "at",
            )


def _under(loading: LoadingSpec, deck: Deck) -> dict[str, Any]:
    """Return the response to a load case. Each wheel gets a node, so no peak is missed."""
    model = build_grillage(deck, loading.stations(deck))
    response = respond(model, loading.load(model), on_nodes=True)
    return {"stations_m": model.stations, "girders": _by_girder(deck, response)}


def _by_girder(deck: Deck, response: Response) -> dict[str, dict[str, Array]]:
    by_key = {
        "deflection_mm": response.deflection * 1e3,
        "moment_kNm": response.moment / 1e3,
        "shear_kN": response.shear / 1e3,
        "torque_kNm": response.torque / 1e3,
        "reactions_kN": response.reactions / 1e3,
    }
    return {
        name: {key: values[girder].round(9) + 0.0 for key, values in by_key.items()}
        for girder, name in enumerate(deck.girder_names)
    }


def _uplift(dead: dict[str, Any], loads: list[dict[str, Any]]) -> Iterator[Text]:
    for girder, own in dead.items():
        if own["reactions_kN"].min() < 0:
            yield _UPLIFT.format(load=_DEAD_LOAD, girder=girder)
            continue
        for load in loads:
            if (own["reactions_kN"] + load["girders"][girder]["reactions_kN"]).min() < 0:
                yield _UPLIFT.format(load=_WITH_DEAD_LOAD.format(name=load["name"]), girder=girder)


def _truck(model: Grillage, truck: Truck) -> dict[str, Any]:
    dead, names = respond(model, model.dead_load), model.deck.girder_names
    effects: tuple[Effect, ...] = ("moment", "shear")
    groups = {(g, e): envelope_sections(model, e, g) for g in range(len(names)) for e in effects}
    every = [section for sections in groups.values() for section in sections]
    extremes = dict(zip(every, truck_extremes(model, truck, every), strict=True))
    girders: dict[str, Any] = {name: {} for name in names}
    for (girder, effect), sections in groups.items():
        permanent = [dead.at(section) for section in sections]
        girders[names[girder]][effect] = _envelope(sections, permanent, extremes)
    return {"weight_kN": truck.weight / 1e3, "girders": girders}


def _envelope(
    sections: list[Section], dead: list[float], extremes: dict[Section, Extremes]
) -> dict[str, Any]:
    unit = _UNITS[sections[0].effect]
    found = [extremes[section] for section in sections]
    worst = [both.adding_to(permanent) for both, permanent in zip(found, dead, strict=True)]
    totals = np.add(dead, [extreme.force for extreme in worst])
    at = int(np.abs(totals).round().argmax())
    placement = worst[at].placement
    return {
        "stations_m": [section.station for section in sections],
        f"dead_{unit}": np.divide(dead, 1e3),
        f"truck_least_{unit}": np.array([both.least.force for both in found]) / 1e3,
        f"truck_greatest_{unit}": np.array([both.greatest.force for both in found]) / 1e3,
        "worst": {
            "station_m": sections[at].station,
            f"dead_{unit}": dead[at] / 1e3,
            f"truck_{unit}": worst[at].force / 1e3,
            f"total_{unit}": totals[at] / 1e3,
            "rear_axle_station_m": round(placement.station, 4) + 0.0,
            "truck_offset_m": placement.offset,
            "facing": "forward" if placement.heading > 0 else "back",
        },
    }


def _surface(model: Grillage, section: Section) -> dict[str, Any]:
    deck = model.deck
    offsets = np.unique([*deck.carriageway, *(girder.offset for girder in deck.girders)])
    beside = np.clip(section.station + np.array([-1e-4, 1e-4]), 0, deck.length)
    stations = np.unique([*model.stations[model.stations != section.station], *beside])
    return {
        "effect": section.effect,
        "girder": deck.girder_names[section.girder],
        "station_m": section.station,
        "stations_m": stations,
        "offsets_m": offsets,
        "unit": f"{_UNITS[section.effect]}/kN",
        "ordinates": influence_surface(model, section, stations, offsets[:, None]),
    }


SOLVER = Solver(Text("Grillage analysis", "格子解析"), GrillageStudy, solve)
