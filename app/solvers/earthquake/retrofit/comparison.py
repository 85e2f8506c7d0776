"""Each retrofit analysed under the same shaking, and over a range of it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from spansage.engine.errors import InputError
from spansage.numerics.arrays import Array
from spansage.solvers.earthquake.ground_motion.schema import Shaking, load_horizontal
from spansage.solvers.earthquake.pier_response.schema import BearingSpec
from spansage.solvers.earthquake.retrofit.schema import Fuse, Jacket, Measure, RetrofitStudy
from spansage.solvers.earthquake.seismic.assessment import Assessment, Loss, assess
from spansage.solvers.earthquake.seismic.demands import Setup, read_setups
from spansage.solvers.earthquake.seismic.schema import DIRECTIONS, Part, Repairs
from spansage.solvers.files import StudyFiles

_MAX_STEPS = 100_000_000
_FUSE_OVER_ALLOWABLE = 1 / math.sqrt(3)  # Kaneyoshi et al., §4.2


@dataclass(frozen=True, eq=False)
class Option:
    """`fragility` holds P(A) at each peak: of each part, and of "any" that counts as severe."""

    name: str
    assessment: Assessment
    works_cost: float
    loss: Loss | None
    total_cost: float | None
    fragility: dict[str, Array]


def compare(study: RetrofitStudy, files: StudyFiles) -> list[Option]:
    """The bridge as it stands comes first."""
    setups = read_setups(study, files)
    trials = [
        [replace(setup, source=shaking) for setup in setups]
        for stream, spec in enumerate(study.fragility.motions, start=len(DIRECTIONS))
        for shaking in [load_horizontal(spec, files, study.seed, stream)]
    ]
    _check_size(study, setups, trials or [setups])
    options = []
    for name, measures in _combinations(study).items():
        assessment = assess(_retrofitted(setups, measures), files)
        works = sum(measure.cost or 0.0 for measure in measures)
        loss = assessment.loss(study.costs, _repairs(measures)) if study.costs else None
        total = works + study.event_probability * loss.total if loss else None
        shaken = [_retrofitted(trial, measures) for trial in trials or [setups]]
        options.append(
            Option(name, assessment, works, loss, total, _fragility(study, shaken, files))
        )
    return options


def _check_size(study: RetrofitStudy, setups: list[Setup], trials: list[list[Setup]]) -> None:
    every = setups + [setup for trial in trials for setup in trial] * len(study.fragility.peaks)
    seconds = sum(s.source.motion.duration for s in every if isinstance(s.source, Shaking))
    if (steps := seconds / study.analysis.time_step * len(_combinations(study))) > _MAX_STEPS:
        raise InputError(
            f"the comparison needs {steps:,.0f} time steps, and the limit is {_MAX_STEPS:,}; "
            "cut the records with start and end, or give fewer peaks",
            study.place("fragility"),
        )


def safest(options: list[Option]) -> Option:
    """Where all are nearly certain to suffer, the one with the fewest parts expected in state A."""

    def risk(option: Option) -> tuple[float, float]:
        assessment = option.assessment
        return round(assessment.severe_probability, 3), round(sum(assessment.severe.values()), 3)

    return min(comparable(options), key=risk)


def best(study: RetrofitStudy, options: list[Option]) -> Option:
    """The cheapest of the acceptable ones. The safest if none is, or if there are no costs."""
    priced = [option for option in acceptable(study, options) if option.total_cost is not None]
    return min(priced, key=lambda option: option.total_cost or 0) if priced else safest(options)


def acceptable(study: RetrofitStudy, options: list[Option]) -> list[Option]:
    limit = study.acceptable_probability
    return [item for item in comparable(options) if item.assessment.severe_probability <= limit]


def comparable(options: list[Option]) -> list[Option]:
    """An option must not win by leaving out more than the study of the bridge as it is does."""
    left_out = set(options[0].assessment.unassessed)
    return [option for option in options if set(option.assessment.unassessed) <= left_out]


def _combinations(study: RetrofitStudy) -> dict[str, list[Measure]]:
    given = study.measures.given
    recipes = {
        "none": [],
        "jacket": ["jacket"],
        "fuse": ["fuse"],
        "both": ["jacket", "fuse"],
        "isolation": ["isolation"],
    }
    return {
        name: [given[measure] for measure in recipe]
        for name, recipe in recipes.items()
        if set(recipe) <= set(given)
    }


def _repairs(measures: list[Measure]) -> dict[Part, Repairs]:
    return {
        "pier" if isinstance(measure, Jacket) else "bearing": measure.repair
        for measure in measures
        if measure.repair
    }


def _retrofitted(setups: list[Setup], measures: list[Measure]) -> list[Setup]:
    for measure in measures:
        setups = [
            _with(setup, measure) if setup.direction in measure.directions else setup
            for setup in setups
        ]
    return setups


def _with(setup: Setup, measure: Measure) -> Setup:
    if isinstance(measure, Jacket):
        return replace(setup, jacket=measure)
    if isinstance(measure, Fuse) and measure.breaking_force is None:
        if setup.bearing.allowable_force is None:
            cause = "the fuse needs breaking_force, or the old bearing its allowable_force"
            raise InputError(cause, measure.place())
        force = setup.bearing.allowable_force * _FUSE_OVER_ALLOWABLE
        measure = measure.model_copy(update={"breaking_force": force})
    assert isinstance(measure, BearingSpec)
    return replace(setup, bearing=measure)


def _fragility(
    study: RetrofitStudy, trials: list[list[Setup]], files: StudyFiles
) -> dict[str, Array]:
    """The mean over the trials, each scaled so that its stronger direction has each peak."""
    peaks = sorted(set(study.fragility.peaks))
    curves: dict[str, Array] = {}
    for position, peak in enumerate(peaks):
        for trial in trials:
            assessment = assess(_scaled(trial, peak), files)
            parts = [
                (part, passed[-1]) for part, passed in assessment.in_either_direction().items()
            ]
            for name, severe in [("any", assessment.severe_probability), *parts]:
                curves.setdefault(name, np.zeros(len(peaks)))[position] += severe / len(trials)
    return curves


def _scaled(setups: list[Setup], peak: float) -> list[Setup]:
    sources = [setup.source for setup in setups if isinstance(setup.source, Shaking)]
    factor = peak / max(source.motion.peak for source in sources)
    pairs = zip(setups, sources, strict=True)
    return [replace(setup, source=source.scaled(factor)) for setup, source in pairs]
