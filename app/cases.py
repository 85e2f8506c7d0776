"""Case files: one span of one bridge, as an id, its facts and its studies."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import Field

from spansage.engine.errors import Fault, InputError, raise_faults
from spansage.engine.explanation.diagnosis import diagnose_answers
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, parse_answers
from spansage.engine.reading.models import FormatTwo, Model, collect, refuse_newer_format
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.yaml_reader import parse_yaml, read_yaml_text
from spansage.solvers.fact_providers import CaseStudy, fact_solvers, finished_study, solver_runs
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import check_solver, parse_study, read_study

CASE_FORMAT = 2


class FailedStudy(Model):
    """A study that had no result when a consultation was exported."""

    name: str
    solver: str
    cause: str = Field(min_length=1)


class CaseFile(Model):
    """The schema of a case file."""

    format: FormatTwo = 1
    id: str | None = None
    facts: dict[str, Any] | None = None
    studies: list[Any] | None = None
    failed_studies: list[FailedStudy] = []


@dataclass(frozen=True)
class Case:
    """A case that has been read. `asked` names the facts that were asked, even if unknown."""

    id: str
    answers: Mapping[str, Answer]
    studies: tuple[CaseStudy, ...] = ()
    asked: Collection[str] = ()


def mentioned_facts(facts: Iterable[Any]) -> frozenset[str]:
    """Return the ids of the facts that a case names, with a value or as unknown."""
    return frozenset(map(normalise, facts))


def read_case(path: Path, kb: KnowledgeBase) -> Case:
    """Read a case file and its studies. Raise InputError with every fault."""
    faults: list[Fault] = []
    data = parse_yaml(read_yaml_text(path), str(path), faults)
    refuse_newer_format(data, "case", CASE_FORMAT)
    file = collect(CaseFile, data, str(path), faults) or CaseFile()
    answers, studies = {}, []
    with _collect_faults(faults):
        answers = parse_answers(kb.facts, data.get("facts", file.facts) if file.facts else {})
    for position in range(len(file.studies or ())):
        with _collect_faults(faults):
            studies.append(_case_study(file, position, path))
    for failed in file.failed_studies:
        with _collect_faults(faults):
            check_solver(failed.solver, failed.place("solver"))
            studies.append(finished_study(failed.name, failed.solver, {}, failed.cause))
    raise_faults(faults)
    # The id as it was typed: 1.10 and 1.1 are different bridges.
    name = data.spots["id"].text or file.id if file.id else path.stem
    return Case(name, answers, tuple(studies), mentioned_facts(file.facts or ()))


def diagnose_case(
    kb: KnowledgeBase, case: Case, *, goals: Iterable[str] | None = None
) -> Diagnosis:
    """Diagnose a case that has been read, running its studies as the rules need them."""
    solvers = fact_solvers(kb, case.studies)
    result = diagnose_answers(
        kb, case.answers, case.id, goals=goals, solvers=solvers, asked=case.asked
    )
    return replace(result, solver_runs=solver_runs(kb, result.facts, case.studies))


@contextmanager
def _collect_faults(faults: list[Fault]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults.extend(error.faults)


def _case_study(file: CaseFile, position: int, case_path: Path) -> CaseStudy:
    """Read an entry of `studies`: the path of a study file, or a study written in place."""
    assert file.studies is not None
    entry, files = file.studies[position], StudyFiles(case_path.parent)
    place = file.place("studies", position)
    if isinstance(entry, str):
        path = files.find(entry, place)
        return CaseStudy(entry, read_study(path), files.beside(path))
    name = f"{case_path.name}:{place.line}" if place else case_path.name
    return CaseStudy(name, parse_study(entry, str(case_path)), files)
