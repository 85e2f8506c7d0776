"""Run the test cases, and find the rules that none of them exercises."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from spansage.engine.checks.cases.expectations import ExpectationChecker, UnmetExpectation
from spansage.engine.checks.cases.reading import ParsedCase
from spansage.engine.checks.cases.reasons import reasons
from spansage.engine.checks.findings import Example, file_and_line
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.evidence import Mask
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import FactProvider
from spansage.engine.language.describing import condition_text, premise_text
from spansage.engine.language.knowledge import KnowledgeBase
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
    """The counts, failures and unexercised rules of one run of the test cases."""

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
    answers: list[dict[str, Answer]] = []
    rows = {}
    for key, case in cases.items():
        combinations = case.combinations()
        rows[key] = len(answers) + np.arange(len(combinations))
        answers += combinations
    record = evaluate(kb, Findings.from_answers(answers or [{}]), solvers=solvers)

    judged = np.zeros_like(record.in_scope)
    outcomes = []
    for key, case in cases.items():
        if expect := case.written.expect:
            judged[rows[key]] = True
            unmet = ExpectationChecker(record, case, rows, rows[key]).unmet(expect)
            outcomes.append([_failure(record, case, failed, rows[key][0]) for failed in unmet])
    return CaseRun(
        cases=len(outcomes),
        passed=outcomes.count([]),
        rules=kb.rule_count,
        failures=[failure for failures in outcomes for failure in failures],
        unexercised=[*_unused_table_rules(record, judged), *_unused_forward_rules(record, judged)],
    )


def _failure(
    record: Evaluation, case: ParsedCase, failed: UnmetExpectation, first_row: int
) -> CaseFailure:
    facts, answers = record.memory.kb.facts, case.combinations()[failed.row - first_row]
    return CaseFailure(
        case.written.name,
        *file_and_line(case.written.place("expect", *failed.route)),
        failed.message,
        {name: as_written(facts[name], answers[name]) for name in case.each if name in answers},
        reasons(record, failed),
    )


def _unused_table_rules(record: Evaluation, judged: Mask) -> Iterator[UnexercisedRule]:
    kb, findings = record.memory.kb, record.memory.findings
    for name, goal in kb.goals.items():
        for table in goal.tables:
            strong = record.goals[name].tables[table.id].blend.strengths >= EXERCISING_STRENGTH
            for position, rule in enumerate(table.rules):
                if not (strong[:, position] & judged & findings.all_known(rule.when)).any():
                    key = f"{name}.{table.id}.{position + 1}"
                    place = file_and_line(rule.place())
                    yield UnexercisedRule(key, *place, premise_text(kb, rule.when))


def _unused_forward_rules(record: Evaluation, judged: Mask) -> Iterator[UnexercisedRule]:
    kb = record.memory.kb
    for name, parsed in kb.rules.items():
        if not (record.memory.fired_in(name) & judged).any():
            place = file_and_line(parsed.rule.place())
            yield UnexercisedRule(name, *place, condition_text(kb, parsed.condition))
