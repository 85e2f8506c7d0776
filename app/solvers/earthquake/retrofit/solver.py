"""The `retrofit` solver: no measure, a jacket, a fuse bearing, both and isolation, side by side."""

from typing import Any

from spansage.engine.text import Text
from spansage.numerics.earthquake.damage import retrofit
from spansage.numerics.earthquake.damage.retrofit import RetrofitOption
from spansage.numerics.units import GAL
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.earthquake.retrofit import report
from spansage.solvers.earthquake.retrofit.model import build_options
from spansage.solvers.earthquake.retrofit.schema import RetrofitStudy
from spansage.solvers.earthquake.seismic import results as states
from spansage.solvers.earthquake.seismic.model import DirectionInput, placing_errors, read_setups
from spansage.solvers.files import StudyFiles


def solve(study: RetrofitStudy, files: StudyFiles) -> Outcome:
    """Compare the retrofits, and name the best and the safest."""
    setups = read_setups(study, files)
    with placing_errors(study):
        options = build_options(study, setups, files)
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


SOLVER = Solver(Text("Seismic retrofits compared", "耐震対策の比較"), RetrofitStudy, solve)
