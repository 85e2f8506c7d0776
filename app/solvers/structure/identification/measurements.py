"""The measurements of an identification study, checked and put on the grillage."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.identification.measurements import (
    Errors,
    LoadTest,
    MeasuredMode,
    Measurements,
)
from spansage.numerics.structure.loads import parked_mass
from spansage.solvers.contract import Outcome
from spansage.solvers.structure.deck.model import LoadedDeck
from spansage.solvers.structure.deck.positions import (
    PointSpec,
    gauge_faults,
    gauge_matrix,
    with_midspans,
)
from spansage.solvers.structure.identification.schema import (
    IdentificationStudy,
    LoadTestSpec,
    ModeSpec,
)


def all_modes(study: IdentificationStudy, extraction: Outcome | None) -> list[ModeSpec]:
    """Those written in the study, and those extracted, whose channels are gauges."""
    if extraction is None:
        return study.modes
    channels = extraction.results["channels"]
    if len(channels) < 2:
        message = "one channel gives no shapes; write its modes under modes, each with its order"
        raise InputError(message, study.place("modes_from"))
    return study.modes + [
        ModeSpec.model_construct(
            frequency=mode["frequency_hz"],
            damping=mode["damping_ratio"],
            shape=dict(zip(channels, mode["amplitude"], strict=True)),
            phase={
                c: p for c, p in zip(channels, mode["phase_rad"], strict=True) if not np.isnan(p)
            },
        )
        for mode in extraction.results["modes"]
    ]


def check_study(study: IdentificationStudy, loaded: LoadedDeck, channels: Sequence[str]) -> None:
    known = with_midspans(loaded.deck, study.gauges)
    faults = [*gauge_faults(channels, known, study, "modes_from"), *_start_faults(study, loaded)]
    if not (study.modes or study.modes_from or study.load_tests):
        faults.append(study.fault("give the measurements: modes, modes_from or load_tests"))
    for point in study.gauges.values():
        faults += point.faults(loaded)
    for mode in study.modes:
        faults += _mode_faults(mode, loaded, known)
    for test in study.load_tests:
        faults += [
            *test.faults(loaded),
            *gauge_faults(test.deflections, known, test, "deflections"),
        ]
        if max(test.deflections.values(), key=abs) <= 0:
            message = "the largest deflection must be above zero: downward is positive"
            faults.append(test.fault(message, "deflections"))
    raise_faults(faults)


def _mode_faults(
    mode: ModeSpec, loaded: LoadedDeck, known: Mapping[str, PointSpec]
) -> Iterator[Fault]:
    yield from gauge_faults(mode.shape, known, mode, "shape")
    if mode.parked:
        yield from mode.parked.faults(loaded)
    if mode.shape and not any(mode.shape.values()):
        yield mode.fault("the shape is zero at every gauge", "shape")
    if len(mode.shape) < 2 and mode.order is None:
        yield mode.fault("give the mode's shape at two gauges or more, or its order (1 is lowest)")
    for name in mode.phase:
        if name not in mode.shape:
            yield mode.fault(
                f"{quote(name)} has a phase but no amplitude under shape", "phase", name
            )


def _start_faults(study: IdentificationStudy, loaded: LoadedDeck) -> Iterator[Fault]:
    for name, cores in study.cores.items():
        yield from loaded.girder_faults(name, study, "cores", name)
        if not (cores.strength or cores.modulus or cores.pulse_velocity):
            yield cores.fault("give a strength, a modulus or a pulse_velocity")
    if study.cores and loaded.spec.concrete.modulus is None:
        message = "cores are set against the design modulus; give the deck concrete: {modulus: …}"
        yield study.fault(message, "cores")
    for name in study.start.girders:
        yield from loaded.girder_faults(name, study.start, "girders", name)
    beams = [beam.name for beam in loaded.deck.cross_beams]
    for name in study.start.cross_beams:
        if name not in beams:
            message = f"the deck has no cross beam {quote(name)}{suggest(name, beams)}"
            yield study.start.fault(message, "cross_beams", name)


def measurements(
    study: IdentificationStudy, modes: Sequence[ModeSpec], model: Grillage
) -> Measurements:
    known = with_midspans(model.deck, study.gauges)
    sizes = study.errors.model_dump(exclude={"mass", "cores", "weights"})
    return Measurements(
        modes=[_mode(model, mode, known) for mode in modes],
        load_tests=[_load_test(model, test, known) for test in study.load_tests],
        errors=Errors(**sizes, per_set=study.errors.weights == "per_set"),
        used=study.use,
    )


def _mode(model: Grillage, mode: ModeSpec, known: Mapping[str, PointSpec]) -> MeasuredMode:
    return MeasuredMode(
        frequency=mode.frequency,
        gauges=gauge_matrix(model, (known[name] for name in mode.shape)),
        amplitude=np.array(list(mode.shape.values())),
        phase=np.array([mode.phase.get(name, np.nan) for name in mode.shape]),
        damping=mode.damping,
        order=mode.order and mode.order - 1,
        added_mass=parked_mass(model, mode.parked.load(model)) if mode.parked else None,
    )


def _load_test(model: Grillage, test: LoadTestSpec, known: Mapping[str, PointSpec]) -> LoadTest:
    gauges = gauge_matrix(model, (known[name] for name in test.deflections))
    return LoadTest(test.load(model), gauges, np.array(list(test.deflections.values())))
