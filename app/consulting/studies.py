"""Stored results of studies, as a diagnosis takes them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import Solver
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written, parse_answers
from spansage.solvers.contract import Outcome, Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.supply import CaseStudy, fact_solvers, solver_answers
from spansage.storage.consultations import Record
from spansage.storage.studies import Results, StudyResult


class _KeptInputs(Study):
    inputs: dict[str, Any]

    @property
    def written(self) -> Any:
        return self.inputs


@dataclass(frozen=True)
class _KeptStudy(CaseStudy):
    result: StudyResult

    @property
    def outcome(self) -> Outcome | str:
        kept = self.result
        return kept.failure or Outcome({}, [], kept.facts, kept.warnings, kept.assumed)

    @property
    def has_run(self) -> bool:
        return True


def case_studies(results: Results) -> tuple[CaseStudy, ...]:
    """They give what they gave when they were run, and open no file."""
    return tuple(
        _KeptStudy(r.name, _KeptInputs(solver=r.solver, inputs=r.inputs), StudyFiles(Path()), r)
        for r in results
    )


def solvers_with(kb: KnowledgeBase, results: Results) -> dict[str, Solver]:
    return fact_solvers(kb, case_studies(results))


def study_facts(kb: KnowledgeBase, record: Record) -> dict[str, tuple[str | float, str]]:
    """What its studies add to its answers or make worse: each value as written, and its study."""
    findings = Findings.from_answers([parse_answers(kb.facts, record.facts)])
    taken = {}
    for result in record.studies:
        answers = solver_answers(kb, result.solver, result.facts)
        for name, span in Findings.from_answers([answers]).items():
            if findings.settle(name, span, kb.facts[name].direction)[0]:
                taken[name] = as_written(kb.facts[name], answers[name]), result.name
    return taken


def all_facts(kb: KnowledgeBase, record: Record) -> dict[str, str | float]:
    return record.facts | {name: value for name, (value, _) in study_facts(kb, record).items()}
