"""The `seismic` solver: the probability of each damage state of the parts of a bridge."""

from collections.abc import Iterator
from dataclasses import replace

from spansage.engine.errors import Fault
from spansage.engine.text import Text
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.earthquake.pier_response.schema import JacketSpec
from spansage.solvers.earthquake.seismic import report
from spansage.solvers.earthquake.seismic import results as states
from spansage.solvers.earthquake.seismic.assessment import assess
from spansage.solvers.earthquake.seismic.demands import read_setups
from spansage.solvers.earthquake.seismic.schema import SystemStudy
from spansage.solvers.files import StudyFiles


class SeismicStudy(SystemStudy):
    jacket: JacketSpec | None = None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        for name, spec in self.directions.items() if self.jacket else ():
            if not (spec.pier or self.pier):
                yield self.fault(f"{name} has no pier to put the jacket on", "jacket")
            for item in spec.interactions:
                if item.measure == "jacket":
                    yield item.fault("the jacket is analysed, so this would count it twice")


def solve(study: SeismicStudy, files: StudyFiles) -> Outcome:
    setups = [replace(setup, jacket=study.jacket) for setup in read_setups(study, files)]
    assessment = assess(setups, files)
    results = states.results_of(assessment)
    if study.costs:
        results |= states.loss_results(assessment.loss(study.costs))
    blocks = report.blocks(assessment, study.costs)
    warnings = list(states.warnings_of(assessment))
    return Outcome(results, blocks, states.facts_of(assessment), warnings)


SOLVER = Solver(Text("Seismic damage states", "地震時の損傷状態確率"), SeismicStudy, solve)
