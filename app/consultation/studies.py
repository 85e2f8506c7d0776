"""Stored study results, converted into the inputs of a diagnosis."""

from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import as_written, parse_answers
from spansage.solvers.contract import Outcome
from spansage.solvers.fact_providers import CaseStudy, fact_solvers, finished_study, solver_answers
from spansage.storage.records.consultations import ConsultationRecord
from spansage.storage.records.studies import StudyResults


def case_studies(results: StudyResults) -> tuple[CaseStudy, ...]:
    """Return stored results as the studies of a case."""
    return tuple(
        finished_study(
            r.name, r.solver, r.inputs, r.failure or Outcome({}, [], r.facts, r.warnings, r.assumed)
        )
        for r in results
    )


def solvers_with(kb: KnowledgeBase, results: StudyResults) -> dict[str, FactProvider]:
    """Return the knowledge base's fact providers, with these study results."""
    return fact_solvers(kb, case_studies(results))


def study_facts(
    kb: KnowledgeBase, record: ConsultationRecord
) -> dict[str, tuple[str | float, str]]:
    """Return the facts that studies add or make worse, each with its value and study name."""
    findings = Findings.from_answers([parse_answers(kb.facts, record.facts)])
    taken = {}
    for result in record.studies:
        answers = solver_answers(kb, result.solver, result.facts)
        for name, span in Findings.from_answers([answers]).items():
            if findings.settle(name, span, kb.facts[name].direction)[0]:
                taken[name] = as_written(kb.facts[name], answers[name]), result.name
    return taken


def all_facts(kb: KnowledgeBase, record: ConsultationRecord) -> dict[str, str | float]:
    """Return the answers together with the facts that the studies give."""
    return record.facts | {name: value for name, (value, _) in study_facts(kb, record).items()}
