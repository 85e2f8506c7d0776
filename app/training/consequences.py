"""How new rules change the classes of the teachers' bridges and of the test cases."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from spansage.authoring.verifying import new_errors
from spansage.engine.checks.cases.reading import ParsedCase, read_case_sources, read_cases
from spansage.engine.checks.cases.running import CaseFailure, run_cases
from spansage.engine.checks.checking import check, has_errors
from spansage.engine.checks.findings import CheckFinding
from spansage.engine.inference.evaluation import NO_CLASS, Evaluation, evaluate
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.answers import Answer, as_written
from spansage.engine.text import Text
from spansage.solvers.fact_providers import fact_solvers


@dataclass(frozen=True)
class ClassChange:
    """A case whose class changed (None is no class). `rule` gave the severer of the two."""

    case: Text
    where: str  # for a test case that tries several values, those at which the class changed
    before: str | None
    after: str | None
    milder: bool
    rule: str
    member: str | None = None  # None for the class of the whole case


@dataclass(frozen=True)
class OwnCases:
    """The effect of new rules on the knowledge base's own test cases."""

    count: int
    class_changes: list[ClassChange]
    new_failures: list[CaseFailure]


def class_changes(
    old: KnowledgeBase,
    new: KnowledgeBase,
    findings: Findings,
    names: Sequence[tuple[Text, str]],
    is_partial: Mask | None = None,
) -> list[ClassChange]:
    """Return the changes of class of the cases and their members, milder first.

    `names` has each case's name and `where`. Of a partial case, only the members are compared.
    """
    before, after = (
        evaluate(kb, findings, goals=(), solvers=fact_solvers(kb)) for kb in (old, new)
    )
    changes = [
        replace(change, case=names[case][0], where=names[case][1])
        for case, change in _changes(before, after)
        if is_partial is None or not is_partial[case]
    ]
    if before.members and after.members:
        owner, ids = before.members.owner, before.members.ids.tolist()
        changes += [
            replace(change, case=names[owner[row]][0], where=names[owner[row]][1], member=ids[row])
            for row, change in _changes(before.members.record, after.members.record)
        ]
    return sorted(dict.fromkeys(changes), key=lambda change: not change.milder)


def _changes(before: Evaluation, after: Evaluation) -> Iterator[tuple[int, ClassChange]]:
    """Yield each row whose class changed, and the change, which names no case yet."""
    for row in np.flatnonzero(before.verdict != after.verdict).tolist():
        was, now = int(before.verdict[row]), int(after.verdict[row])
        classes = (None if i == NO_CLASS else before.memory.kb.classes[i] for i in (was, now))
        rule = _deciding_rule(before if now < was else after, row)
        yield row, ClassChange(Text(), "", next(classes), next(classes), now < was, rule)


def _deciding_rule(record: Evaluation, row: int) -> str:
    kb = record.memory.kb
    raised = kb.classes[record.verdict[row]]
    raising = (name for name, parsed in kb.rules.items() if parsed.rule.then.verdict == raised)
    return next((name for name in raising if record.concluded(name)[row]), "")


class OwnCaseTrial:
    """A knowledge base's test cases, read before training so that a fault is reported at once."""

    def __init__(self, kb: KnowledgeBase, folder: Path) -> None:
        self.kb, self.cases = kb, read_cases(kb, read_case_sources(folder), folder)

    def under(self, new: KnowledgeBase) -> OwnCases:
        """Run the test cases with the old and the new rules, and return what changed."""
        tried = [
            ((case.written.name, self._values(case, answers)), answers)
            for case in self.cases.values()
            for answers in case.combinations()
        ]
        if not tried:
            return OwnCases(0, [], [])
        changes = []
        for is_lone in (False, True):  # a lone member cannot be evaluated beside whole bridges
            if alike := [pair for pair in tried if (MEMBER in pair[1]) == is_lone]:
                names, answers = zip(*alike, strict=True)
                changes += class_changes(self.kb, new, Findings.from_answers(answers), names)
        before, after = (run_cases(kb, self.cases, fact_solvers(kb)) for kb in (self.kb, new))
        failed = {(failure.file, failure.line) for failure in before.failures}
        return OwnCases(
            after.cases,
            sorted(changes, key=lambda change: not change.milder),
            [
                replace(failure, file=Path(failure.file).name)
                for failure in after.failures
                if (failure.file, failure.line) not in failed
            ],
        )

    def _values(self, case: ParsedCase, answers: Mapping[str, Answer]) -> str:
        varied = (name for name in case.each if name in answers)
        return ", ".join(f"{n}: {as_written(self.kb.facts[n], answers[n])}" for n in varied)


def new_check_errors(old: KnowledgeBase, new: KnowledgeBase) -> list[CheckFinding]:
    """Return the errors of `spansage check` that the old rules did not have."""
    return new_errors(check(old), findings) if has_errors(findings := check(new)) else []
