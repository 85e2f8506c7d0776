"""Where a table applies, and an `if` by which a worse finding hides the table's evidence."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.findings import RawFinding
from spansage.engine.checks.forward.monotonic import box_edges, trial_findings, trial_records
from spansage.engine.checks.forward.regions import Box, Regions
from spansage.engine.checks.tables.grid import Scope
from spansage.engine.checks.tables.monotonic import MIN_RISE
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.schema import RuleTable
from spansage.engine.reading.answers import parse_answer
from spansage.engine.text import Text

# Evidence from here up speaks for soundness, so losing all of it hides nothing.
MIN_SOUND_LEVEL = 50

_HIDDEN = Text(
    "As {fact} worsens from {better} to {worse}, the table {table} stops applying and nothing "
    "takes its place, so the result improves. Extend the `if` to the worse values.",
    "{fact} が {better} から {worse} に悪化すると表 {table} が適用されなくなり、代わる評価も"
    "ないため結果が良くなります。悪い側の値も if に含めてください。",
)


class _Trial(NamedTuple):
    """A boundary to test: the table applies to `given`, but perhaps not once `fact` is `worse`."""

    goal: str
    table: RuleTable
    given: dict[str, float]
    fact: str
    worse: float


def allowed_samples(regions: Regions, table: RuleTable, boxes: list[Box]) -> Scope:
    """Return, for each box, the samples of the table's inputs that lie in it."""
    return [
        {
            name: np.array([regions.holds(box, {name: x}) for x in regions.axes[name].samples])
            for name in table.inputs
            if name in box
        }
        for box in boxes
    ]


def within_scope(regions: Regions, raw: RawFinding, boxes: list[Box]) -> RawFinding:
    """Return a table's finding, with the facts that make the table apply added to its example."""
    if not raw.example or boxes == [{}]:
        return raw
    answers = {n: parse_answer(regions.kb.facts[n], x) for n, x in raw.example.items()}
    values = {name: answer.low for name, answer in answers.items() if answer}
    narrowed = [box for each in boxes if all((box := regions.of_facts(each, values)).values())]
    box = next((box for box in [*narrowed, *boxes] if regions.holds(box, values)), {})
    return replace(raw, example=regions.example(regions.witness(box)) | raw.example)


def hidden_evidence(regions: Regions) -> Iterator[RawFinding]:
    """Yield the conditions that stop holding as a fact worsens, and so improve the result."""
    kb, trials, reported = regions.kb, list(_trials(regions)), set()
    if not trials:
        return
    cases = [case for t in trials for case in (t.given, t.given | {t.fact: t.worse})]
    record = evaluate(kb, trial_findings(regions, cases))
    for position, trial in enumerate(trials):
        goal, table = kb.goals[trial.goal], trial.table
        holder = table if trial.fact in _tested(regions, table) else goal
        if id(holder) not in reported and _improves(record, trial, 2 * position):
            reported.add(id(holder))
            example, worse = map(regions.example, (trial.given, {trial.fact: trial.worse}))
            ends = {"better": example[trial.fact], "worse": worse[trial.fact]}
            message = _HIDDEN.format(fact=trial.fact, table=table.id, **ends)
            places = [holder.place("if")]
            yield RawFinding(
                "non_monotonic", message, places, [holder, table, goal], example, worse
            )


def _tested(regions: Regions, table: RuleTable) -> set[str]:
    condition = regions.kb.condition_of(table)
    return {test.name for test in comparisons(condition)} if condition else set()


def _trials(regions: Regions) -> Iterator[_Trial]:
    kb = regions.kb
    for name, goal in kb.goals.items():
        for table in () if taken_from(kb, goal) else goal.tables:
            boxes = regions.scope(name, table) if goal.when or table.when else []
            for box in (each for whole in boxes for each in regions.by_type(whole)):
                for fact, better, worse, _ in box_edges(regions, box):
                    for inputs in _inputs(regions, table):
                        given = regions.witness(box) | inputs | {fact: better}
                        if regions.holds(box, given):
                            yield _Trial(name, table, given, fact, worse)


def _inputs(regions: Regions, table: RuleTable) -> Iterator[dict[str, float]]:
    """Yield typical inputs of each rule of a table, the weakest first."""
    for rule in sorted(table.rules, key=lambda rule: rule.then.peak):
        found = {name: regions.axes[name].example(terms) for name, terms in rule.when.items()}
        yield {name: value for name, value in found.items() if value is not None}


def _improves(record: Evaluation, trial: _Trial, row: int) -> bool:
    """Whether the table is silent in the row after `row`, and the class or weakest link gains."""
    kb, views = record.memory.kb, list(trial_records(record, row))
    each, rows = views[0] if kb.types_of(trial.goal) else views[-1]
    evidence = each.goals[trial.goal].tables[trial.table.id]
    if evidence.known[rows].tolist() != [True, False] or not each.in_scope[rows].all():
        return False
    before, after = np.maximum(each.verdict[rows], 0)
    above = (top for top in kb.top_goals if trial.goal in kb.goals_behind([top]))
    level, left = np.fmin.reduce([each.goals[top].weakest[rows] for top in above])
    gains = level < MIN_SOUND_LEVEL if np.isnan(left) else left > level + MIN_RISE
    return bool(after < before or (after == before and gains))
