"""The `programme` solver."""

from collections.abc import Callable

from spansage.engine.text import Text
from spansage.numerics.planning.programme.peers import benefit_cost, worst_first
from spansage.numerics.planning.programme.planner import best_plan
from spansage.solvers.contract import Outcome, Solver
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.programme import comparisons
from spansage.solvers.planning.programme.bridges import BridgeList, list_bridges
from spansage.solvers.planning.programme.case import ProgrammeCase
from spansage.solvers.planning.programme.report import caveats, chapters, workbook
from spansage.solvers.planning.programme.results import plan_results
from spansage.solvers.planning.programme.schema import ProgrammeStudy


def solve_programme(
    study: ProgrammeStudy,
    files: StudyFiles,
    bridges: BridgeList | None = None,
    progress: Callable[[str], None] = lambda step: None,
) -> Outcome:
    """Plan the study's bridges, or else these. `progress` is told each step's name as it begins."""
    progress("options")
    case = ProgrammeCase(study, files, list_bridges(study, files) if bridges is None else bridges)
    problem = case.problem
    if target := study.target:  # a wrong target is refused before the long work
        case.care.scale.number(target.state, target.place("state"))
        case.year(target.by, target.place("by"))
    progress("plan")
    plans = {"worst_first": worst_first(problem), "benefit_cost": benefit_cost(problem)}
    best = best_plan(problem, list(plans.values()))
    plans = {"plan": best.choice, **plans}
    results = plan_results(case, best) | {"peers": comparisons.peer_results(case, plans)}
    progress("policies")
    results["policies"] = comparisons.policy_results(case, plans)
    progress("budgets")
    results["curve"] = comparisons.curve_results(case, best.choice)
    results["target"] = target and comparisons.target_results(case, target, best.choice)
    return Outcome(
        results,
        chapters.blocks(results, study.report),
        warnings=list(caveats.warnings(case, results)),
        assumed=list(caveats.assumptions(case, results)),
    )


SOLVER = Solver(
    Text("Long-life plan for bridges", "橋梁長寿命化修繕計画"),
    ProgrammeStudy,
    solve_programme,
    workbook=workbook.sheets,
)
