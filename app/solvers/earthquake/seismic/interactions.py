"""The interactions of a study, with their factors given, taken from the paper or to be fitted."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from spansage.engine.errors import InputError
from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.chain import Interaction
from spansage.numerics.earthquake.first_passage import expected_crossings, first_passage, time_grid
from spansage.numerics.earthquake.published import published_factors
from spansage.solvers.earthquake.ground_motion.time_histories import Histories, read_histories
from spansage.solvers.earthquake.pier_response.schema import BearingSpec
from spansage.solvers.earthquake.seismic.demands import PART_OF, Setup
from spansage.solvers.earthquake.seismic.schema import InteractionSpec, Part
from spansage.solvers.files import StudyFiles


def cause_of(spec: InteractionSpec) -> Part | None:
    return spec.when or ("bearing" if spec.measure == "fuse" else None)


def is_in_the_analysis(spec: InteractionSpec, setup: Setup) -> bool:
    """A fuse or an isolator gives way within the analysis, so its effect must not count again."""
    return cause_of(spec) == "bearing" and setup.bearing.type != "fixed"


def interactions_of(
    setup: Setup, files: StudyFiles
) -> Iterator[tuple[InteractionSpec, Interaction]]:
    """One for each track that an interaction of the study affects."""
    with_broken_bearing = cache(lambda: replace(setup, bearing=_breaking(setup.bearing)))
    for spec in setup.spec.interactions:
        if is_in_the_analysis(spec, setup):
            continue
        cause = cause_of(spec)
        causes = _tracks(setup, spec, cause, setup.judged) if cause else ()
        second = (_second_setup(setup, spec, files) or with_broken_bearing()) if spec.fit else None
        for name in _tracks(setup, spec, spec.affects, setup.tracks):
            factors = None if second else _factors(setup, spec, name)
            target = _target(second, spec, name) if second else None
            yield spec, Interaction(causes, name, factors, target, spec.threshold)


def _tracks(
    setup: Setup, spec: InteractionSpec, part: Part, among: Iterable[str]
) -> tuple[str, ...]:
    if names := tuple(name for name in among if PART_OF[name] == part):
        return names
    cause = f"the {part} has no limits or no response in the {setup.direction} direction"
    raise InputError(f"{cause}, so it cannot take part in an interaction", spec.place())


def _factors(setup: Setup, spec: InteractionSpec, name: str) -> Array:
    if spec.paper:
        cause = spec.measure or f"{spec.when}_damage"
        if published := published_factors(cause, setup.direction, name, spec.paper):
            return np.array(published)
        missing = f"{cause.replace('_', ' ')} on the {spec.affects} in the {setup.direction}"
        message = f"the paper has no factors for {missing} direction; use eases, worsens or fit"
        raise InputError(message, spec.place("paper"))
    factors = np.array(spec.worsens) if spec.worsens else 0.0 - np.array(spec.eases)
    moves = len(setup.tracks[name].limits)
    if len(factors) not in (1, moves):
        message = f"the {spec.affects} takes one factor, or {moves} from the mildest move up"
        raise InputError(message, spec.place())
    return np.resize(factors, moves)


def _second_setup(setup: Setup, spec: InteractionSpec, files: StudyFiles) -> Setup | None:
    """None for the usual second analysis, in which the bearing breaks."""
    second = spec.fit
    assert second is not None
    if second.histories:
        source = read_histories(files.find(second.histories, second.place("histories")))
        setup = replace(setup, source=source)
    elif isinstance(setup.source, Histories):
        raise InputError("with supplied histories, fit needs its own histories", spec.place("fit"))
    elif not (second.bearing or second.jacket):
        if spec.when != "bearing":
            cause = "fit needs the bearing, jacket or histories of its second analysis"
            raise InputError(cause, spec.place("fit"))
        return None
    return replace(
        setup, bearing=second.bearing or setup.bearing, jacket=second.jacket or setup.jacket
    )


def _breaking(fixed: BearingSpec) -> BearingSpec:
    kept = fixed.model_dump(include={"stiffness", "allowable_force", "friction"})
    return BearingSpec.model_construct(type="fuse", breaking_force=fixed.yield_force, **kept)


def _target(second: Setup, spec: InteractionSpec, name: str) -> Array:
    if not (track := second.tracks.get(name)):
        raise InputError(f"the second analysis has no {name} to fit to", spec.place("fit"))
    times = time_grid([track.envelope])
    return first_passage(expected_crossings(track.envelope, track.limits, times)[-1])
