"""The `seismic` solver: the probability of each damage state of the parts of a bridge."""

from dataclasses import replace

from spansage.engine.text import Text
from spansage.numerics.earthquake.damage.assessment import assess
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.earthquake.seismic import report
from spansage.solvers.earthquake.seismic import results as states
from spansage.solvers.earthquake.seismic.model import build_bridge, placing_errors, read_setups
from spansage.solvers.earthquake.seismic.schema import SeismicStudy
from spansage.solvers.files import StudyFiles


def solve(study: SeismicStudy, files: StudyFiles) -> Outcome:
    """Compute the probability of each damage state, and the expected loss."""
    setups = [replace(setup, jacket=study.jacket) for setup in read_setups(study, files)]
    with placing_errors(study):
        assessment = assess([build_bridge(setup, files) for setup in setups])
        costs = study.costs
        loss = assessment.loss(costs.table(), costs.closure_per_day) if costs else None
    results = states.results_of(assessment, setups) | (states.loss_results(loss) if loss else {})
    blocks = report.blocks(study, assessment, setups, loss)
    warnings = list(states.warnings_of(assessment, setups))
    return Outcome(results, blocks, states.facts_of(assessment), warnings)


SOLVER = Solver(Text("Seismic damage states", "地震時の損傷状態確率"), SeismicStudy, solve)
