"""The measurements of an identification study, checked and put on the grillage."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from spansage.engine.errors import Fault, InputError, quote, raise_faults, suggest
from spansage.engine.text import Text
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
    """Return the study's own modes and the extracted ones, whose channels name gauges."""
    if extraction is None:
        return study.modes
    channels = extraction.results["channels"]
    if len(channels) < 2:
        message = Text(
            "one channel gives no shapes; write its modes under modes, each with its order",
            "1チャンネルではモード形が得られません。"
            "modes に各モードを次数（order）とともに記述してください",
        )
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
    """Raise every fault in the study's measurements, cores and starting values."""
    known = with_midspans(loaded.deck, study.gauges)
    faults = [*gauge_faults(channels, known, study, "modes_from"), *_start_faults(study, loaded)]
    if not (study.modes or study.modes_from or study.load_tests):
        faults.append(
            study.fault(
                Text(
                    "give the measurements: modes, modes_from or load_tests",
                    "測定値（modes、modes_from、load_tests のいずれか）を指定してください",
                )
            )
        )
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
            message = Text(
                "the largest deflection must be above zero: downward is positive",
                "最大のたわみは正の値にしてください。下向きが正です",
            )
            faults.append(test.fault(message, "deflections"))
    raise_faults(faults)


def _mode_faults(
    mode: ModeSpec, loaded: LoadedDeck, known: Mapping[str, PointSpec]
) -> Iterator[Fault]:
    yield from gauge_faults(mode.shape, known, mode, "shape")
    if mode.parked:
        yield from mode.parked.faults(loaded)
    if mode.shape and not any(mode.shape.values()):
        yield mode.fault(
            Text("the shape is zero at every gauge", "モード形がすべての測点で0です"), "shape"
        )
    if len(mode.shape) < 2 and mode.order is None:
        yield mode.fault(
            Text(
                "give the mode's shape at two gauges or more, or its order (1 is lowest)",
                "2測点以上のモード形（shape）か、次数（order、最低次が1）を指定してください",
            )
        )
    for name in mode.phase:
        if name not in mode.shape:
            yield mode.fault(
                Text(
                    f"{quote(name)} has a phase but no amplitude under shape",
                    f"測点 {quote(name)} には位相がありますが、shape に振幅がありません",
                ),
                "phase",
                name,
            )


def _start_faults(study: IdentificationStudy, loaded: LoadedDeck) -> Iterator[Fault]:
    for name, cores in study.cores.items():
        yield from loaded.girder_faults(name, study, "cores", name)
        if not (cores.strength or cores.modulus or cores.pulse_velocity):
            yield cores.fault(
                Text(
                    "give a strength, a modulus or a pulse_velocity",
                    "圧縮強度（strength）、ヤング係数（modulus）、"
                    "超音波伝播速度（pulse_velocity）のいずれかを指定してください",
                )
            )
    if study.cores and loaded.spec.concrete.modulus is None:
        message = Text(
            "cores are set against the design modulus; give the deck concrete: {modulus: …}",
            "コア試験の結果は設計値と比較します。deck に concrete: {modulus: …} を指定してください",
        )
        yield study.fault(message, "cores")
    for name in study.start.girders:
        yield from loaded.girder_faults(name, study.start, "girders", name)
    beams = [beam.name for beam in loaded.deck.cross_beams]
    for name in study.start.cross_beams:
        if name not in beams:
            message = Text(
                f"the deck has no cross beam {quote(name)}", f"横桁 {quote(name)} はありません"
            )
            yield study.start.fault(message + suggest(name, beams), "cross_beams", name)


def measurements(
    study: IdentificationStudy, modes: Sequence[ModeSpec], model: Grillage
) -> Measurements:
    """Return the study's measurements, with its gauges and loads placed on `model`."""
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
