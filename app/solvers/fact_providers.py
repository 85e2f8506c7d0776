"""Solvers as fact providers for the inference engine."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from spansage.engine.errors import InputError, error_text
from spansage.engine.explanation.results import Finding, SolverRun, to_plain_data
from spansage.engine.inference import forward
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import Answer, parse_answer, parse_answers
from spansage.engine.reading.numbers import parse_range
from spansage.engine.text import Text
from spansage.numerics.errors import SolverError
from spansage.solvers.contract import Outcome, Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.registry import SOLVERS, load_solver
from spansage.solvers.studies import Solution, run_study

_NOT_NEEDED = Text(
    "Not run: no rule needs its results.", "結果を使うルールがないため、実行していません。"
)
_NO_RESULT = Text(
    "It has no result for these values, so its facts stay unknown.",
    "この値では結果が得られないため、解析による項目は不明のままです。",
)
_FAILED = Text(
    "It failed, so its facts stay unknown: {cause}",
    "解析に失敗したため、解析による項目は不明のままです：{cause}",
)
_VERDICT_INCOMPLETE = Text(
    "The study {study} failed, so the verdict is not full: {cause}",
    "解析 {study} に失敗したため、判定は確定しません：{cause}",
)


@dataclass(frozen=True)
class CaseStudy:
    """A study of one case. It is run when a rule first needs it, and only once."""

    name: str
    study: Study
    files: StudyFiles
    member: str | None = field(default=None, kw_only=True)  # without one, it is for every member

    @cached_property
    def _result(self) -> Outcome | Text:
        try:
            return run_study(self.study, self.files).outcome
        except (SolverError, InputError) as error:
            return error_text(error)

    @property
    def outcome(self) -> Outcome | str:
        """The outcome, or the cause of the failure in English."""
        return str(self._result) if isinstance(self._result, Text) else self._result

    @property
    def failure(self) -> Text:
        """The cause of the failure in both languages. It is empty if the study succeeded."""
        return self._result if isinstance(self._result, Text) else Text()

    @property
    def has_run(self) -> bool:
        """Whether the study has been run."""
        return "_result" in vars(self)

    def answers(self, kb: KnowledgeBase) -> dict[str, Answer]:
        """Return the facts that the study gives to the knowledge base; none if it failed."""
        facts = {} if isinstance(self.outcome, str) else self.outcome.facts
        return solver_answers(kb, self.study.solver, facts)


class _StoredInputs(Study):
    inputs: dict[str, Any]

    @property
    def written(self) -> Any:
        return self.inputs


def finished_study(
    name: str,
    solver: str,
    inputs: Mapping[str, Any],
    outcome: Outcome | Text | str,
    member: str | None = None,
) -> CaseStudy:
    """Return a study that gives the outcome or failure of an earlier run, and opens no file."""
    stored = _StoredInputs(solver=solver, inputs=dict(inputs))
    study = CaseStudy(name, stored, StudyFiles(Path()), member=member)
    vars(study)["_result"] = Text(outcome) if isinstance(outcome, str) else outcome
    return study


def solver_answers(kb: KnowledgeBase, solver: str, facts: Mapping[str, Any]) -> dict[str, Answer]:
    """Return, as answers, the facts that the knowledge base takes from this solver."""
    answers = {}
    for name, value in to_plain_data(facts, "en").items():
        fact = kb.facts.get(name)
        if fact is None or solver not in fact.solver or value is None:
            continue
        try:
            if fact.range and fact.type != "year":
                # Clip an extreme result to the range, because dropping it would hide it.
                ends = np.clip(parse_range(value, fact.unit), *fact.range)
                answers[name] = Answer(*ends.tolist())
            elif answer := parse_answer(fact, value):
                answers[name] = answer
        except ValueError as error:
            message = Text(
                f"{name} does not suit what the solver {solver} gives: ",
                f"「{fact.label['ja']}」（{name}）の定義が、ソルバー {solver} の結果と合いません：",
            )
            raise InputError(message + error_text(error), fact.place()) from None
    return answers


def fact_solvers(
    kb: KnowledgeBase, studies: Sequence[CaseStudy] = ()
) -> dict[str, forward.FactProvider]:
    """Return a fact provider for each solver that the knowledge base or the studies name."""
    names = [*(name for name in kb.solvers if name in SOLVERS), *(s.study.solver for s in studies)]
    return {
        name: partial(_provide_facts, kb, name, [s for s in studies if s.study.solver == name])
        for name in names
    }


def _provide_facts(
    kb: KnowledgeBase, solver: str, studies: Sequence[CaseStudy], findings: Findings
) -> Findings:
    failures = (
        _VERDICT_INCOMPLETE.format(study=study.name, cause=study.failure)
        for study in studies
        if isinstance(study.outcome, str)
    )
    supplied = forward.ProvidedFacts(findings.count, failures)
    has_inputs = solver in kb.solvers and findings.all_known(kb.solvers[solver].inputs).any()
    if has_inputs and (from_facts := load_solver(solver).from_facts):
        supplied.update(from_facts(findings))
    for study in studies:
        for name, answer in study.answers(kb).items():
            is_own = study.member is None or not kb.types_of(name) or findings.ids == study.member
            interval = Interval.of(answer, where=np.ones(findings.count, bool) & is_own)
            supplied.settle(name, interval, kb.facts[name].direction)
    return supplied


def solver_runs(
    kb: KnowledgeBase, facts: Mapping[str, Finding], studies: Sequence[CaseStudy] = ()
) -> list[SolverRun]:
    """Return the inputs and outputs of each solver in a diagnosis, given its `facts`."""
    runs = list(_runs_on_facts(kb, facts))
    for study in studies:
        run = _run_of_study(kb, study)
        # A study that names another inherits its warnings and assumptions; once is enough.
        seen = {text for r in runs for text in (*r.warnings, *r.assumed)} - {_NOT_NEEDED}
        warnings, assumed = ([t for t in ts if t not in seen] for ts in (run.warnings, run.assumed))
        runs.append(replace(run, warnings=warnings, assumed=assumed))
    return runs


def _runs_on_facts(kb: KnowledgeBase, facts: Mapping[str, Finding]) -> Iterator[SolverRun]:
    for name, use in kb.solvers.items():
        if name not in SOLVERS or not use.inputs or not all(i in facts for i in use.inputs):
            continue
        if (solver := load_solver(name)).from_facts:
            inputs = {fact: facts[fact].value for fact in use.inputs}
            supplied = solver.from_facts(Findings.from_answers([parse_answers(kb.facts, inputs)]))
            given = [fact for fact, value in supplied.items() if fact in facts and value.known[0]]
            yield SolverRun(
                solver=name,
                title=solver.title,
                study=None,
                inputs=inputs,
                facts=[fact for fact in given if facts[fact].by == name],
                failure=Text() if given else _NO_RESULT,
            )


def _run_of_study(kb: KnowledgeBase, case_study: CaseStudy) -> SolverRun:
    study = case_study.study
    outcome = case_study.outcome if case_study.has_run else None
    inputs = {key: value for key, value in study.written.items() if key not in Study.model_fields}
    run = partial(
        SolverRun,
        solver=study.solver,
        title=load_solver(study.solver).title,
        study=case_study.name,
        inputs=inputs,
        assumed=study.assumed,
    )
    if outcome is None:
        return run(warnings=[_NOT_NEEDED])
    if isinstance(outcome, str):
        return run(failure=_FAILED.format(cause=case_study.failure))
    facts, assumed = list(case_study.answers(kb)), Solution(study, outcome).assumed
    return run(facts=facts, warnings=list(outcome.warnings), assumed=assumed)
