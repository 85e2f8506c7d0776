"""The `retrofit` solver: no measure, a jacket, a fuse bearing, both and isolation, side by side."""

from dataclasses import replace
from typing import Any

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.numerics.earthquake.damage import retrofit
from spansage.numerics.earthquake.damage.assessment import assess
from spansage.numerics.earthquake.damage.demands import DIRECTIONS, BridgeDirection, Part
from spansage.numerics.earthquake.damage.retrofit import (
    FUSE_OVER_ALLOWABLE,
    RetrofitOption,
    fragility_curves,
)
from spansage.numerics.units import GAL
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.earthquake.ground_motion.schema import LoadedMotion, load_horizontal
from spansage.solvers.earthquake.pier_response.schema import PierBearingSpec
from spansage.solvers.earthquake.retrofit import report
from spansage.solvers.earthquake.retrofit.schema import Fuse, Jacket, Measure, RetrofitStudy
from spansage.solvers.earthquake.seismic import results as states
from spansage.solvers.earthquake.seismic.model import (
    DirectionInput,
    build_bridge,
    placing_errors,
    read_setups,
)
from spansage.solvers.earthquake.seismic.schema import Repairs
from spansage.solvers.files import StudyFiles

_MAX_STEPS = 100_000_000


def solve(study: RetrofitStudy, files: StudyFiles) -> Outcome:
    """Compare the retrofits, and name the best and the safest."""
    setups = read_setups(study, files)
    with placing_errors(study):
        options = _options(study, setups, files)
    best, safest = retrofit.best(options, study.acceptable_probability), retrofit.safest(options)
    peaks = [peak / GAL for peak in sorted(set(study.fragility.peaks))]
    results = {
        "best": best.name,
        "safest": safest.name,
        "severe_probability": options[0].assessment.severe_probability,
        "options": {option.name: _results(option, setups) for option in options},
        "fragility": {
            "peak_gal": peaks,
            "severe_probability": {
                option.name: {part: curve.tolist() for part, curve in option.fragility.items()}
                for option in options
            },
        },
    }
    if facts := states.facts_of(options[0].assessment):
        facts["seismic_best_retrofit"] = best.name
        facts["seismic_retrofitted_probability"] = best.assessment.severe_probability
    blocks = report.blocks(study, options, peaks)
    return Outcome(results, blocks, facts, list(report.warnings(study, options, setups)))


def _results(option: RetrofitOption, setups: list[DirectionInput]) -> dict[str, Any]:
    results = states.results_of(option.assessment, setups)
    if option.loss:
        costs = {"works_cost": option.works_cost, "expected_total_cost": option.total_cost}
        return costs | states.loss_results(option.loss) | results
    return results


def _options(
    study: RetrofitStudy, setups: list[DirectionInput], files: StudyFiles
) -> list[RetrofitOption]:
    """Assess the bridge as it is, and then with each retrofit."""
    trials = [
        [replace(setup, source=loaded) for setup in setups]
        for stream, spec in enumerate(study.fragility.motions, start=len(DIRECTIONS))
        for loaded in [load_horizontal(spec, files, study.seed, stream)]
    ]
    _check_size(study, setups, trials or [setups])
    options, costs, peaks = [], study.costs, sorted(set(study.fragility.peaks))
    for name, measures in _combinations(study).items():
        assessment = assess(_retrofitted(setups, measures, files))
        works = sum(measure.cost or 0.0 for measure in measures)
        repairs = _repairs(measures)
        loss = assessment.loss(costs.table(repairs), costs.closure_per_day) if costs else None
        shaken = [_retrofitted(trial, measures, files) for trial in trials or [setups]]
        curves = fragility_curves(shaken, peaks)
        options.append(
            RetrofitOption(name, assessment, works, loss, study.event_probability, curves)
        )
    return options


def _check_size(
    study: RetrofitStudy, setups: list[DirectionInput], trials: list[list[DirectionInput]]
) -> None:
    every = setups + [setup for trial in trials for setup in trial] * len(study.fragility.peaks)
    seconds = sum(s.source.motion.duration for s in every if isinstance(s.source, LoadedMotion))
    if (steps := seconds / study.analysis.time_step * len(_combinations(study))) > _MAX_STEPS:
        raise InputError(
            Text(
                f"the comparison needs {steps:,.0f} time steps, and the limit is {_MAX_STEPS:,}; "
                "cut the records with start and end, or give fewer peaks",
                f"比較には{steps:,.0f}ステップが必要で、上限の{_MAX_STEPS:,}を超えます。"
                "start と end で記録を切り出すか、peaks の数を減らしてください",
            ),
            study.place("fragility"),
        )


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


def _retrofitted(
    setups: list[DirectionInput], measures: list[Measure], files: StudyFiles
) -> list[BridgeDirection]:
    for measure in measures:
        setups = [
            _with(setup, measure) if setup.direction in measure.directions else setup
            for setup in setups
        ]
    return [build_bridge(setup, files) for setup in setups]


def _with(setup: DirectionInput, measure: Measure) -> DirectionInput:
    if isinstance(measure, Jacket):
        return replace(setup, jacket=measure)
    if isinstance(measure, Fuse) and measure.breaking_force is None:
        if setup.bearing.allowable_force is None:
            cause = Text(
                "the fuse needs breaking_force, or the old bearing its allowable_force",
                "ヒューズ支承の破断荷重（breaking_force）か、"
                "既設支承の許容耐力（allowable_force）が必要です",
            )
            raise InputError(cause, measure.place())
        force = setup.bearing.allowable_force * FUSE_OVER_ALLOWABLE
        measure = measure.model_copy(update={"breaking_force": force})
    assert isinstance(measure, PierBearingSpec)
    return replace(setup, bearing=measure)


SOLVER = Solver(Text("Seismic retrofits compared", "耐震対策の比較"), RetrofitStudy, solve)
