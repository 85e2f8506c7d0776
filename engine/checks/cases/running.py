"""Run the test cases, and find the rules that none of them exercises."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.cases.expectations import ExpectationChecker, UnmetExpectation
from spansage.engine.checks.cases.reading import ParsedCase
from spansage.engine.checks.cases.reasons import reasons
from spansage.engine.checks.cases.results import CaseResults
from spansage.engine.checks.findings import Example, file_and_line
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.inference.goals import Positions
from spansage.engine.language.describing import condition_text, premise_text
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Rule, TableRule
from spansage.engine.reading.answers import Answer, as_written
from spansage.engine.text import Text

EXERCISING_STRENGTH = 0.5


@dataclass(frozen=True)
class CaseFailure:
    """An expectation that was not met. `example` holds the values of `each` at which it failed."""

    case: Text
    file: str
    line: int | None
    message: Text
    example: Example
    reasons: list[Text]


@dataclass(frozen=True)
class UnexercisedRule:
    """A rule that no case exercises. `rule` is a forward rule's id, or goal.table.number."""

    rule: str
    file: str
    line: int | None
    condition: Text


@dataclass(frozen=True)
class CaseRun:
    """The outcome of the test cases. `rules` leaves out those of used knowledge bases."""

    cases: int
    passed: int
    rules: int
    failures: list[CaseFailure]
    unexercised: list[UnexercisedRule]


def run_cases(
    kb: KnowledgeBase,
    cases: Mapping[str, ParsedCase],
    solvers: Mapping[str, FactProvider] | None = None,
) -> CaseRun:
    """Evaluate all the test cases together, and check their expectations."""
    results: dict[str, CaseResults] = {}
    exercised: set[str] = set()
    # A lone member is a row of the case axis itself, so it cannot stand beside whole cases.
    for has_members in (False, True):
        if alike := {key: case for key, case in cases.items() if bool(case.members) == has_members}:
            record, rows = _evaluate(kb, alike, solvers)
            results |= {key: CaseResults(record, rows[key]) for key in alike}
            judged = np.zeros_like(record.in_scope)
            for key, case in alike.items():
                judged[rows[key]] = case.written.expect is not None
            exercised.update(_exercised(record, judged))
    outcomes = []
    for key, case in cases.items():
        if expect := case.written.expect:
            unmet = ExpectationChecker(case, results[key], results).unmet(expect)
            outcomes.append([_failure(results[key], case, failed) for failed in unmet])
    own = dict(_own_rules(kb))
    return CaseRun(
        cases=len(outcomes),
        passed=outcomes.count([]),
        rules=len(own),
        failures=[failure for failures in outcomes for failure in failures],
        unexercised=[_unexercised(kb, key, own[key]) for key in own if key not in exercised],
    )


def _evaluate(
    kb: KnowledgeBase, cases: Mapping[str, ParsedCase], solvers: Mapping[str, FactProvider] | None
) -> tuple[Evaluation, dict[str, Positions]]:
    """Return the record of all the combinations, and each case's rows in it."""
    answers: list[dict[str, Answer]] = []
    rows = {}
    for key, case in cases.items():
        combinations = case.combinations()
        rows[key] = len(answers) + np.arange(len(combinations))
        answers += combinations
    return evaluate(kb, Findings.from_answers(answers), solvers=solvers), rows


def _failure(results: CaseResults, case: ParsedCase, failed: UnmetExpectation) -> CaseFailure:
    facts, answers = results.record.memory.kb.facts, case.combinations()[failed.row]
    return CaseFailure(
        case.written.name,
        *file_and_line(case.written.place("expect", *failed.route)),
        failed.message,
        {name: as_written(facts[name], answers[name]) for name in case.each if name in answers},
        reasons(results, failed),
    )


def _own_rules(kb: KnowledgeBase) -> Iterator[tuple[str, TableRule | Rule]]:
    """Yield the rules by name, but for those that their own knowledge base's cases must test."""
    for name, goal in kb.goals.items():
        for table in () if taken_from(kb, goal) else goal.tables:
            yield from ((f"{name}.{table.id}.{n}", rule) for n, rule in enumerate(table.rules, 1))
    yield from ((name, p.rule) for name, p in kb.rules.items() if not taken_from(kb, p.rule))


def _exercised(record: Evaluation, judged: Mask) -> Iterator[str]:
    """Yield the names of the rules that the judged rows, or their members, exercise."""
    yield from (name for name, rows in record.memory.fired.items() if (rows & judged).any())
    yield from _exercised_in_tables(record, judged)
    if members := record.members:
        memory, rows = members.record.memory, judged[members.owner]
        yield from (name for name in memory.fired if (memory.concluded(name) & rows).any())
        yield from _exercised_in_tables(members.record, rows)


def _exercised_in_tables(record: Evaluation, judged: Mask) -> Iterator[str]:
    kb, findings = record.memory.kb, record.memory.findings
    for name, goal in kb.goals.items():
        for table in (table for table in goal.tables if table.id in record.goals[name].tables):
            strong = record.goals[name].tables[table.id].blend.strengths >= EXERCISING_STRENGTH
            for position, rule in enumerate(table.rules):
                if (strong[:, position] & judged & findings.all_known(rule.when)).any():
                    yield f"{name}.{table.id}.{position + 1}"


def _unexercised(kb: KnowledgeBase, name: str, rule: TableRule | Rule) -> UnexercisedRule:
    if isinstance(rule, TableRule):
        condition = premise_text(kb, rule.when)
    else:
        condition = condition_text(kb, kb.rules[name].condition)
    return UnexercisedRule(name, *file_and_line(rule.place()), condition)
