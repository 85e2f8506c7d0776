"""The report of the `seismic` solver."""

from spansage.engine.text import Text
from spansage.render.document import Block, Cell, Figures, Paragraph
from spansage.solvers.earthquake import words
from spansage.solvers.earthquake.seismic.assessment import Assessment
from spansage.solvers.earthquake.seismic.direction_report import direction_blocks
from spansage.solvers.earthquake.seismic.schema import Costs
from spansage.solvers.reports.words import with_unit

_WORST_PART = Text("Most at risk", "最も危険な部位")
_WITH_CHANCE = Text("{part} ({chance:.2f})", "{part}（{chance:.2f}）")


def blocks(assessment: Assessment, costs: Costs | None) -> list[Block]:
    figures: list[tuple[Text, Cell]] = [(words.SEVERE, words.chance(assessment.severe_probability))]
    if severe := assessment.severe:
        worst = max(severe, key=severe.__getitem__)
        shown = _WITH_CHANCE.format(part=words.part_in(*worst), chance=severe[worst])
        figures.append((_WORST_PART, shown))
    if costs:
        loss = assessment.loss(costs)
        figures.append((with_unit(words.REPAIR_COST, costs.currency), loss.repair_cost))
        figures.append((words.CLOSURE, loss.closure_days))
    directions = [block for chains in assessment.directions for block in direction_blocks(chains)]
    return [Figures(figures), Paragraph(words.MEANING), Paragraph(words.BENDING_ONLY), *directions]
