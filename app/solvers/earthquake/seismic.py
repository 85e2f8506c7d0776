"""The `seismic` solver: the probability of each damage state of the parts of a bridge."""

from dataclasses import replace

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


def solve(study: SeismicStudy, files: StudyFiles) -> Outcome:
    setups = [replace(setup, jacket=study.jacket) for setup in read_setups(study, files)]
    assessment = assess(study, setups, files)
    results = states.results_of(assessment)
    figures: list[tuple[Text, Cell]] = [(words.SEVERE, words.chance(assessment.severe_probability))]
    worst, chance = max(assessment.severe.items(), key=lambda item: item[1])
    figures.append((_WORST_PART, _WITH_CHANCE.format(part=words.part_in(*worst), chance=chance)))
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
