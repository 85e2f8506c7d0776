"""The `fault_tree` solver: the probability of a top event, and what drives it."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import quote, raise_faults, suggest
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.planning.trees.exact import BDD, MAX_NODES, TreeTooLarge, importance
from spansage.numerics.planning.trees.sampling import CONFIDENCE, sample
from spansage.numerics.planning.trees.tree import FaultTree
from spansage.solvers.contract import Outcome, Solver, Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fault_tree import report
from spansage.solvers.planning.fault_tree.schema import read_tree, unused_event_warnings
from spansage.solvers.quantities import Fraction, in_unit

_NO_EVENT = Text("the tree has no event {name}", "ツリーに事象 {name} はありません")
Hours = Annotated[float, in_unit("hour", bare="hour"), Field(gt=0, le=1e9)]


class FaultTreeStudy(Study):
    """The schema of a `fault_tree` study."""

    tree: Any
    top: str | None = None
    events: dict[str, Fraction] = {}  # in place of the tree's own probabilities
    mission_time: Hours | None = None  # for Open-PSA's <system-mission-time/>
    most_nodes: int = Field(default=MAX_NODES, ge=1, le=MAX_NODES)
    samples: int = Field(default=10_000_000, ge=100, le=100_000_000)


def _solve(study: FaultTreeStudy, files: StudyFiles) -> Outcome:
    parsed = read_tree(study, files, study.mission_time)
    read = {name for gate in parsed.gates.values() for name in gate.inputs} - {*parsed.gates}
    raise_faults(
        study.fault(_NO_EVENT.format(name=quote(name)) + suggest(name, read), "events", name)
        for name in study.events
        if name not in read
    )
    parsed.probabilities.update(study.events)
    parsed.top = study.top or parsed.top
    tree = parsed.checked()
    probabilities = np.array([parsed.probabilities[name] for name in tree.events])
    warnings = [*parsed.warnings, *unused_event_warnings(tree, parsed.probabilities)]
    if study.mission_time and parsed.mission_hours is None:
        warnings.append(report.NO_MISSION_TIME)
    results: dict[str, Any] = {
        "top": tree.top,
        "events": len(tree.events),
        "gates": len(tree.gate_order),
        "mission_time_hours": parsed.mission_hours,
    }
    try:
        results |= _exact(BDD(tree, study.most_nodes), tree, probabilities)
        fact = results["probability"]
    except TreeTooLarge:
        results |= _sampled(study, tree, probabilities)
        fact = results["interval"][1]  # advice must not rest on a lucky sample
        warnings.append(report.SAMPLED.format(limit=study.most_nodes))
    return Outcome(results, report.blocks(results), {"top_event_chance": fact}, warnings)


def _exact(diagram: BDD, tree: FaultTree, probabilities: Array) -> dict[str, Any]:
    top = float(diagram.probability(probabilities))
    measures = importance(top, probabilities, diagram.birnbaum(probabilities))
    return {
        "method": "exact",
        "probability": top,
        "modules": diagram.module_count,
        "diagram_nodes": diagram.node_count,
        "importance": [
            {"event": tree.events[i], "probability": float(probabilities[i])}
            | {name: float(values[i]) for name, values in vars(measures).items()}
            for i in np.lexsort(
                (-measures.birnbaum, -np.nan_to_num(measures.criticality).round(12))
            )
        ],
    }


def _sampled(study: FaultTreeStudy, tree: FaultTree, probabilities: Array) -> dict[str, Any]:
    estimate = sample(tree, probabilities, study.samples, study.seed)
    return {
        "method": "sampled",
        "probability": estimate.probability,
        "interval": estimate.interval,
        "confidence": CONFIDENCE,
        "samples": estimate.samples,
        "hits": estimate.hits,
    }


SOLVER = Solver(Text("Fault tree", "フォルト・ツリー解析"), FaultTreeStudy, _solve)
