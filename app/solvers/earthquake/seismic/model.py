"""From a seismic study to the bridge that `numerics` assesses."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from spansage.engine.errors import InputError, error_text, raise_faults
from spansage.engine.text import Text
from spansage.numerics.earthquake.damage.demands import (
    DIRECTIONS,
    BridgeDirection,
    DamageModelError,
    Direction,
    PartInteraction,
)
from spansage.solvers.earthquake.ground_motion.schema import LoadedMotion, load_horizontal
from spansage.solvers.earthquake.ground_motion.time_histories import (
    SuppliedHistories,
    read_histories,
)
from spansage.solvers.earthquake.pier_response.schema import JacketSpec, PierBearingSpec, build_pier
from spansage.solvers.earthquake.seismic.schema import DirectionSpec, InteractionSpec, SystemStudy
from spansage.solvers.files import StudyFiles


@dataclass(frozen=True, eq=False)
class DirectionInput:
    """One direction of a study, with its motion or its supplied responses read."""

    study: SystemStudy
    direction: Direction
    spec: DirectionSpec
    source: LoadedMotion | SuppliedHistories
    bearing: PierBearingSpec
    jacket: JacketSpec | None = None


def read_setups(study: SystemStudy, files: StudyFiles) -> list[DirectionInput]:
    """Check a study, and read the motion or the responses of each direction."""
    raise_faults(study.faults())
    setups = []
    for direction, spec in study.directions.items():
        source: LoadedMotion | SuppliedHistories
        if spec.motion:
            source = load_horizontal(spec.motion, files, study.seed, DIRECTIONS.index(direction))
        else:
            source = read_histories(files.find(spec.histories or "", spec.place("histories")))
        setups.append(DirectionInput(study, direction, spec, source, spec.bearing or study.bearing))
    return setups


def build_bridge(setup: DirectionInput, files: StudyFiles) -> BridgeDirection:
    """Return the model of one direction, with its interactions."""
    bridge, rules = _without_interactions(setup), []
    for spec in setup.spec.interactions:
        given = spec.worsens or [0.0 - factor for factor in spec.eases or ()]
        cause = spec.when or ("bearing" if spec.measure == "fuse" else None)
        factors = np.array(given) if given else None
        rule = PartInteraction(
            cause, spec.affects, spec.threshold, factors, spec.paper, spec.measure
        )
        second = None if bridge.includes(rule) else _second_analysis(setup, spec, files)
        rules.append(replace(rule, second=second))
    return replace(bridge, interactions=rules)


@contextmanager
def placing_errors(study: SystemStudy) -> Iterator[None]:
    """Report an error of the model at its line in the study."""
    try:
        yield
    except DamageModelError as error:
        raise InputError(error_text(error), study.place(*error.path)) from None


def _without_interactions(setup: DirectionInput) -> BridgeDirection:
    study, spec, pier = setup.study, setup.spec, setup.spec.pier or setup.study.pier
    return BridgeDirection(
        setup.direction,
        setup.source.motion if isinstance(setup.source, LoadedMotion) else setup.source,
        build_pier(pier, setup.bearing, setup.jacket) if pier else None,
        setup.bearing.properties(pier.deck_weight if pier else 0.0),
        study.limits.model_dump(exclude_none=True) | spec.limits.model_dump(exclude_none=True),
        study.analysis.settings,
        study.judge_pier_by,
        spec.seat_moves_with,
        (spec.strong_part[0], spec.strong_part[1]) if spec.strong_part else None,
    )


def _second_analysis(
    setup: DirectionInput, spec: InteractionSpec, files: StudyFiles
) -> BridgeDirection | None:
    """Return None where nothing is fitted, or the default serves (the bearing breaks)."""
    if (second := spec.fit) is None:
        return None
    if second.histories:
        source = read_histories(files.find(second.histories, second.place("histories")))
        setup = replace(setup, source=source)
    elif isinstance(setup.source, SuppliedHistories):
        raise InputError(
            Text(
                "with supplied histories, fit needs its own histories",
                "応答波形を入力した場合は、fit にも比較解析の応答波形（histories）が必要です",
            ),
            spec.place("fit"),
        )
    elif not (second.bearing or second.jacket):
        if spec.when != "bearing":
            cause = Text(
                "fit needs the bearing, jacket or histories of its second analysis",
                "fit には、比較解析の支承（bearing）、巻立て（jacket）、"
                "応答波形（histories）のいずれかが必要です",
            )
            raise InputError(cause, spec.place("fit"))
        return None
    bearing, jacket = second.bearing or setup.bearing, second.jacket or setup.jacket
    return _without_interactions(replace(setup, bearing=bearing, jacket=jacket))
