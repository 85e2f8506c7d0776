"""The `modes` solver: what a vibration test should show, and where it would see damage."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import Fault, raise_faults
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.structure.deck import Deck
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.loads import Truck, parked_mass
from spansage.numerics.structure.mesh import build_grillage
from spansage.numerics.structure.vibration import damage
from spansage.numerics.structure.vibration.modes import Mode, complex_modes
from spansage.numerics.structure.vibration.sensitivity import ModelChange
from spansage.numerics.structure.vibration.shapes import (
    amplitude_and_phase,
    deflected_shape,
    is_seen,
    waves,
)
from spansage.numerics.structure.vibration.synthesis import synthesise
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Ratio
from spansage.solvers.structure.deck.model import DeckStudy, LoadedDeck, load_deck
from spansage.solvers.structure.deck.positions import (
    Gauges,
    LoadingSpec,
    PlacedTruckSpec,
    PointSpec,
    gauge_matrix,
)
from spansage.solvers.structure.modes import report

_MAX_STRETCHES = 800
_MIN_ELEMENTS_IN_WAVE = 3
_REPEATED = Text(
    "Some modes share one frequency, as unconnected girders do. Any mixture of their shapes is "
    "also a mode, so they have no sensitivities.",
    "振動数の等しいモードがあります（主桁が連結されていない場合など）。"
    "モード形が一意に定まらないため、これらの感度は求めていません。",
)
_COARSE = Text(
    "From mode {number} on, some waves span fewer than three elements. Raise the deck's divisions.",
    "{number}次以降には、半波長が3要素に満たないモードがあります。divisionsを増やしてください。",
)


class ModesStudy(DeckStudy):
    """A modal analysis of a deck, with the gauges and parked loads of a planned test."""

    count: int = Field(default=5, ge=1, le=30)
    gauges: Gauges = {}
    stretches: int = Field(default=4, ge=1, le=16)
    synthesis: Annotated[Ratio, Field(gt=0, le=1)] | None = None
    parked: list[LoadingSpec] | None = Field(default=None, max_length=30)


def solve(study: ModesStudy, files: StudyFiles) -> Outcome:
    """Compute the modes, and their sensitivity to damage."""
    loaded = load_deck(study, files)
    raise_faults(_faults(study, loaded))
    model = build_grillage(loaded.deck)
    points = study.gauges or _quarter_points(loaded.deck)
    gauges = gauge_matrix(model, points.values())
    modes = complex_modes(model, study.count)
    parked = _over_each_girder(loaded.deck) if study.parked is None else study.parked
    results = {
        "stations_m": model.stations,
        "gauges": {
            name: dict(zip(("station_m", "offset_m"), point.position(model.deck), strict=True))
            for name, point in points.items()
        },
        "modes": [_mode(model, mode, gauges) for mode in modes],
        "sensitivity": _sensitivity(model, modes, gauges, study.stretches),
        "parked": _parked(model, parked, gauges, study.count) if parked else [],
        "synthesis": _synthesis(model, modes, study.synthesis) if study.synthesis else None,
    }
    warnings = [*loaded.warnings, *_warnings(model, modes)]
    return Outcome(results, report.blocks(results), warnings=warnings, assumed=loaded.spec.assumed)


def _faults(study: ModesStudy, loaded: LoadedDeck) -> Iterator[Fault]:
    for point in study.gauges.values():
        yield from point.faults(loaded)
    for loading in study.parked or []:
        yield from loading.faults(loaded)
    total = study.stretches * len(loaded.deck.spans) * len(loaded.deck.girders)
    if total > _MAX_STRETCHES:
        message = Text(
            f"the deck would have {total:,} stretches, and the most is {_MAX_STRETCHES}",
            f"区間の数が{total:,}になり、上限の{_MAX_STRETCHES}を超えます",
        )
        yield study.fault(message, "stretches")


def _warnings(model: Grillage, modes: Sequence[Mode]) -> Iterator[Text]:
    if any(mode.is_repeated for mode in modes):
        yield _REPEATED
    for number, mode in enumerate(modes, start=1):
        along, _ = waves(model, mode.real_shape) or (0, 0)
        if along * _MIN_ELEMENTS_IN_WAVE >= len(model.stations):
            yield _COARSE.format(number=number)
            return


def _quarter_points(deck: Deck) -> dict[str, PointSpec]:
    stations = [at for span in pairwise(deck.supports) for at in np.linspace(*span, 5)[1:-1]]
    return {
        f"{name} {at:.4g} m": PointSpec.model_construct(girder=name, at=float(at))
        for name in deck.girder_names
        for at in stations
    }


def _over_each_girder(deck: Deck) -> list[LoadingSpec]:
    """Return the design truck at midspan, as near to each girder as the kerbs allow."""
    truck = Truck()
    reach = deck.carriageway[1] - truck.track / 2 - truck.clearance
    offsets = {girder.name: float(np.clip(girder.offset, -reach, reach)) for girder in deck.girders}
    return [
        LoadingSpec.model_construct(name=name, trucks=[PlacedTruckSpec.model_construct(offset=at)])
        for name, at in offsets.items()
        if reach >= 0
    ]


def _mode(model: Grillage, mode: Mode, gauges: Array) -> dict[str, Any]:
    amplitude, phase = np.zeros(len(gauges)), np.full(len(gauges), np.nan)
    if is_seen(model, mode.real_shape, gauges):
        amplitude, phase = amplitude_and_phase(gauges @ mode.shape)
    shape = deflected_shape(model, mode.real_shape).round(9) + 0.0
    return {
        "frequency_hz": mode.frequency,
        "undamped_frequency_hz": mode.omega / (2 * np.pi),
        "damped_frequency_hz": mode.pole.imag / (2 * np.pi),
        "damping_ratio": mode.damping,
        "half_waves": waves(model, mode.real_shape),
        "real_shape": dict(zip(model.deck.girder_names, shape, strict=True)),
        "amplitude": amplitude.round(9) + 0.0,
        "phase_rad": phase.round(9) + 0.0,
    }


def _sensitivity(
    model: Grillage, modes: Sequence[Mode], gauges: Array, per_span: int
) -> dict[str, Any]:
    places = damage.stretches(model, per_span)

    def of_mode(mode: Mode, changes: Sequence[ModelChange]) -> dict[str, Array]:
        found = damage.effects(model, mode, gauges, changes)
        return {
            "frequency_percent": (100 * found.frequency).round(9) + 0.0,
            "damping_points": (100 * found.damping).round(9) + 0.0,
            "amplitude": damage.largest_change(found.amplitude).round(9),
            "phase_rad": damage.largest_change(found.phase).round(9),
        }

    names = model.deck.girder_names
    return {
        "sizes": {
            "stiffness_loss": damage.STIFFNESS_LOSS,
            "damping_rise": damage.DAMPING_RISE,
            "added_mass_kg": damage.ADDED_MASS,
        },
        "stretches": [
            {"girder": names[p.girder], "from_m": p.start, "to_m": p.end} for p in places
        ],
        **{
            cause: [None if mode.is_repeated else of_mode(mode, changes) for mode in modes]
            for cause, changes in damage.standard_changes(model, places).items()
        },
    }


def _parked(
    model: Grillage, parked: Sequence[LoadingSpec], gauges: Array, count: int
) -> list[dict[str, Any]]:
    """Return, for the bare deck and each load, how far a weaker girder moves the first shape."""
    names = model.deck.girder_names
    trials: list[tuple[str | None, Array]] = [(None, np.zeros(model.size))]
    for number, loading in enumerate(parked, start=1):
        trials.append((loading.name or str(number), parked_mass(model, loading.load(model))))
    rows = []
    for name, mass in trials:
        frequencies, moved = damage.with_parked_mass(model, mass, gauges, count)
        changes = dict(zip(names, moved.round(9).tolist(), strict=True))
        rows.append({"name": name, "frequencies_hz": frequencies, "first_shape_change": changes})
    return rows


def _synthesis(model: Grillage, exact: Sequence[Mode], fraction: float) -> dict[str, Any]:
    reduced = synthesise(model, len(exact), fraction)
    return {
        "components": reduced.components,
        "size": reduced.size,
        "full_size": reduced.full_size,
        "modes": [
            {
                "frequency_hz": mode.frequency,
                "damping_ratio": mode.damping,
                "error_percent": round(100 * (mode.frequency / whole.frequency - 1), 7),
            }
            for mode, whole in zip(reduced.modes, exact, strict=False)
        ],
    }


SOLVER = Solver(Text("Natural modes", "固有振動解析"), ModesStudy, solve)
