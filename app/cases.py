"""Case files: one bridge or span, as an id, its facts, its members and its studies."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import Field

from spansage.engine.errors import Fault, InputError, Place, quote, raise_faults
from spansage.engine.explanation.diagnosis import diagnose_answers, explain_member
from spansage.engine.explanation.results import Diagnosis
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer, as_written, parse_answers, unknown_name
from spansage.engine.reading.members import flatten_members, member_id, qualify
from spansage.engine.reading.models import FormatTwo, Model, collect, refuse_newer_format
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.yaml_reader import parse_yaml, place_of, read_yaml_text
from spansage.engine.text import Text
from spansage.library import shipped_kbs
from spansage.solvers.fact_providers import CaseStudy, fact_solvers, finished_study, solver_runs
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import check_solver, parse_study, read_study

CASE_FORMAT = 2

_NOT_FOR_MEMBER = Text(
    "the study {study} gives no fact that the member {member} has; move it to the right member, "
    "or to the case's own studies",
    "解析 {study} の結果は、部材 {member} の項目にありません。"
    "正しい部材、または全体の studies に移してください",
)


class FailedStudy(Model):
    """A study that had no result when a consultation was exported."""

    name: str
    solver: str
    cause: str = Field(min_length=1)


class CaseFile(Model):
    """The schema of a case file."""

    format: FormatTwo = 1
    id: str | None = None
    kb: str | None = None
    facts: dict[str, Any] | None = None
    members: list[Any] | None = None
    studies: list[Any] | None = None
    failed_studies: list[FailedStudy] = []
    particulars: dict[str, Any] | None = None  # for reports and forms; the rules never read them


@dataclass(frozen=True)
class Case:
    """A case that has been read. `asked` names the facts that were asked, even if unknown."""

    id: str
    answers: Mapping[str, Answer]
    studies: tuple[CaseStudy, ...] = ()
    asked: Collection[str] = ()


def mentioned_facts(facts: Iterable[Any]) -> frozenset[str]:
    """Return the ids of the facts that a case names, with a value or as unknown."""
    return frozenset(normalise(name).rpartition(".")[2] for name in facts)


def named_kb(path: Path) -> str | Path | None:
    """Return the knowledge base that a case file names: a shipped one, or a folder beside it."""
    data = parse_yaml(read_yaml_text(path), str(path), [])
    name = data.get("kb") if isinstance(data, Mapping) else None
    if not isinstance(name, str) or name in shipped_kbs():
        return name if isinstance(name, str) else None
    if not (path.parent / name).is_dir():
        message = unknown_name(Text("knowledge base", "知識ベース"), name, shipped_kbs())
        raise InputError(message, place_of(data, "kb"))
    return path.parent / name


def case_of(kb: KnowledgeBase, given: Mapping[str, Any], case_id: str = "") -> Case:
    """Read a mapping of facts, which may list `members`. Raise InputError with every fault."""
    faults: list[Fault] = []
    answers = {}
    if "members" in given and "members" not in kb.facts:
        facts = {name: value for name, value in given.items() if name != "members"}
        given = flatten_members(given["members"] or [], faults, facts)
    with _collect_faults(faults):
        answers = parse_answers(kb.facts, given)
    raise_faults(faults)
    return Case(case_id, answers, asked=mentioned_facts(given))


def read_case(path: Path, kb: KnowledgeBase) -> Case:
    """Read a case file and its studies. Raise InputError with every fault."""
    faults: list[Fault] = []
    data = parse_yaml(read_yaml_text(path), str(path), faults)
    refuse_newer_format(data, "case", CASE_FORMAT)
    file = collect(CaseFile, data, str(path), faults) or CaseFile()
    given = data.get("facts", file.facts) if file.facts else {}
    members = data.get("members", file.members) if file.members else []
    if members:
        given = flatten_members(members, faults, given, other_keys=["studies"])
    answers, studies = {}, []
    with _collect_faults(faults):
        answers = parse_answers(kb.facts, given)
    studies += _case_studies(data if file.studies else {}, path, None, faults)
    for entry in (entry for entry in members if isinstance(entry, Mapping)):
        studies += _case_studies(entry, path, member_id(entry), faults)
    for failed in file.failed_studies:
        with _collect_faults(faults):
            check_solver(failed.solver, failed.place("solver"))
            studies.append(finished_study(failed.name, failed.solver, {}, failed.cause))
    faults.extend(_idle_studies(kb, answers, studies, path))
    raise_faults(faults)
    # The id as it was typed: 1.10 and 1.1 are different bridges.
    name = data.spots["id"].text or file.id if file.id else path.stem
    return Case(name, answers, tuple(studies), mentioned_facts(given))


def diagnose_case(
    kb: KnowledgeBase, case: Case, *, goals: Iterable[str] | None = None
) -> Diagnosis:
    """Diagnose a case that has been read, running its studies as the rules need them."""
    solvers = fact_solvers(kb, case.studies)
    result = diagnose_answers(
        kb, case.answers, case.id, goals=goals, solvers=solvers, asked=case.asked
    )
    runs = solver_runs(kb, result.facts, case.studies)
    for member in result.members:
        if any(finding.origin == "solver" for finding in member.facts.values()):
            runs += [run for run in solver_runs(kb, result.facts | member.facts) if run not in runs]
    return replace(result, solver_runs=runs)


def diagnose_member(kb: KnowledgeBase, case: Case, member: str) -> Diagnosis:
    """Return the full result of one member of a case."""
    studies = [study for study in case.studies if study.member in (None, member)]
    solvers = fact_solvers(kb, studies)
    result = explain_member(kb, case.answers, member, solvers=solvers, asked=case.asked)
    return replace(result, solver_runs=solver_runs(kb, result.facts, studies))


@contextmanager
def _collect_faults(faults: list[Fault]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults.extend(error.faults)


def _case_studies(
    owner: Mapping[str, Any], case_path: Path, member: str | None, faults: list[Fault]
) -> list[CaseStudy]:
    """Read the `studies` of a case or a member: paths of study files, or studies in place."""
    entries, files, studies = owner.get("studies") or [], StudyFiles(case_path.parent), []
    for position, entry in enumerate(entries if isinstance(entries, list) else [entries]):
        place = place_of(owner, "studies", position)
        with _collect_faults(faults):
            if isinstance(entry, str):
                path = files.find(entry, place)
                studies.append(
                    CaseStudy(entry, read_study(path), files.beside(path), member=member)
                )
            else:
                name = f"{case_path.name}:{place.line}" if place else case_path.name
                study = parse_study(entry, str(case_path))
                studies.append(CaseStudy(name, study, files, member=member))
    return studies


def _idle_studies(
    kb: KnowledgeBase, answers: Mapping[str, Answer], studies: Iterable[CaseStudy], path: Path
) -> Iterator[Fault]:
    """Refuse a member's study whose result would be dropped."""
    for study in studies:
        if study.member and (kind := answers.get(qualify(study.member, MEMBER))):
            supplied = [fact for fact in kb.facts.values() if study.study.solver in fact.solver]
            member_type = str(as_written(kb.facts[MEMBER], kind))
            if supplied and not any(
                fact.belongs_to(member_type) or not fact.of for fact in supplied
            ):
                names = {"study": quote(study.name), "member": quote(study.member)}
                yield Fault(_NOT_FOR_MEMBER.format(**names), Place(str(path)))
