"""The `seismic` solver: the probability of each damage state of the parts of a bridge."""

from collections.abc import Iterator
from dataclasses import replace

from spansage.engine.errors import Fault
from spansage.engine.text import Text
from spansage.render.document import Block, Cell, Figures, Paragraph
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.earthquake.assessment import assess
from spansage.solvers.earthquake.inputs.piers import JacketSpec
from spansage.solvers.earthquake.inputs.systems import SystemStudy
from spansage.solvers.earthquake.reports import states, words
from spansage.solvers.earthquake.reports.directions import direction_blocks
from spansage.solvers.earthquake.tracks import read_setups
from spansage.solvers.files import StudyFiles

_WORST_PART = Text("Most at risk", "最も危険な部位")
_WITH_CHANCE = Text("{part} ({chance:.2f})", "{part}（{chance:.2f}）")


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
    figures: list[tuple[Text, Cell]] = [(words.SEVERE, words.chance(assessment.severe_probability))]
    if severe := assessment.severe:
        worst = max(severe, key=severe.__getitem__)
        shown = _WITH_CHANCE.format(part=words.part_in(*worst), chance=severe[worst])
        figures.append((_WORST_PART, shown))
    if study.costs:
        loss = assessment.loss(study.costs)
        results |= states.loss_results(loss)
        figures.append((words.priced(words.REPAIR_COST, study.costs.currency), loss.repair_cost))
        figures.append((words.CLOSURE, loss.closure_days))
    blocks: list[Block] = [Figures(figures), Paragraph(words.MEANING)]
    blocks += [block for chains in assessment.directions for block in direction_blocks(chains)]
    warnings = list(dict.fromkeys(states.warnings_of(assessment)))
    return Outcome(results, blocks, states.facts_of(assessment), warnings)


SOLVER = Solver(Text("Seismic damage states", "地震時の損傷状態確率"), SeismicStudy, solve)
