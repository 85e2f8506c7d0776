"""Stored study results, converted into the inputs of a diagnosis."""

from spansage.engine.consultation.proposals import member_types
from spansage.engine.inference.forward import FactProvider
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer, as_written, parse_answers
from spansage.engine.reading.members import qualify
from spansage.solvers.contract import Outcome
from spansage.solvers.fact_providers import CaseStudy, fact_solvers, finished_study, solver_answers
from spansage.storage.records.consultations import ConsultationRecord
from spansage.storage.records.studies import StudyResults


def case_studies(results: StudyResults) -> tuple[CaseStudy, ...]:
    """Return stored results as the studies of a case."""
    return tuple(
        finished_study(
            r.name,
            r.solver,
            r.inputs,
            r.failure or Outcome({}, [], r.facts, r.warnings, r.assumed),
            r.member,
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
    held, taken = parse_answers(kb.facts, record.facts), {}
    types = member_types(kb, held)
    for result in record.studies:
        for fact, answer in solver_answers(kb, result.solver, result.facts).items():
            # A study of the whole bridge counts for each member that has its fact.
            owners = [member for member in types if kb.facts[fact].belongs_to(types[member])]
            owners = [member for member in owners if result.member in (None, member)]
            for name in [qualify(m, fact) for m in owners] if kb.types_of(fact) else [fact]:
                if _is_worse(kb.facts[fact], answer, held.get(name)):
                    held[name] = answer
                    taken[name] = as_written(kb.facts[fact], answer), result.name
    return taken


def _is_worse(fact: Fact, answer: Answer, held: Answer | None) -> bool:
    end = int(fact.direction > 0)
    return held is None or fact.direction * (answer[end] - held[end]) > 0


def all_facts(kb: KnowledgeBase, record: ConsultationRecord) -> dict[str, str | float]:
    """Return the answers together with the facts that the studies give."""
    return record.facts | {name: value for name, (value, _) in study_facts(kb, record).items()}
