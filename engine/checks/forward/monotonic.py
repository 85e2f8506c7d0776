"""Find forward rules and formulas by which a worse finding gives a milder result.

A class can fall only where a rule stops firing as a finding worsens. Unless another rule takes
over there, the engine evaluates both sides of that boundary, so every report is a real example.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product
from typing import NamedTuple

import networkx as nx
import numpy as np

from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.examples import on_member
from spansage.engine.checks.findings import RawFinding
from spansage.engine.checks.forward.index import BoxIndex
from spansage.engine.checks.forward.regions import Box, Regions
from spansage.engine.checks.forward.slices import Slicer
from spansage.engine.checks.tables.axes import between, written
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import MIN_CASES_COMPILED, Findings
from spansage.engine.language.describing import THE_CLASS
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer
from spansage.engine.text import Text

MAX_LATER_RULES = 20
JUST_BEYOND = 1e-3
FACTS_PER_BATCH = 30
TRIALS_PER_BATCH = (MIN_CASES_COMPILED - 1) // 2  # loading the compiled loops would cost more

_MILDER = Text(
    "As {fact} worsens from {better} to {worse}, the rule {rule} stops firing and {what} goes "
    "from {before} to {after}. Extend the rule to the worse values.",
    "{fact} が {better} から {worse} に悪化するとルール {rule} が適用されなくなり、{what}が"
    "{before}から{after}になります。悪い側の値も条件に含めてください。",
)
_NOT_RAISED = Text("not raised at all", "引き上げなし")
_FORMULA = Text(
    "As {fact} worsens from {better} to {worse}, the formula makes {name} better. "
    "Check the formula, and `worse` of both facts.",
    "{fact} が {better} から {worse} に悪化すると、計算式により {name} が良くなります。"
    "式と、両項目の worse を確認してください。",
)


class _Trial(NamedTuple):
    """A boundary to test: `rule` fires on `given`, but not once `fact` is `worse`."""

    rule: str
    given: dict[str, float]
    fact: str
    worse: float


def milder_by_rules(regions: Regions) -> Iterator[RawFinding]:
    """Yield the rules that stop firing as a fact worsens, and so make the result milder."""
    slicer, reported = Slicer(regions), set()
    for batch in _batches(_trials(regions)):
        cases = [case for t in batch for case in (t.given, t.given | {t.fact: t.worse})]
        known = {name for case in cases for name in case}
        record = evaluate(slicer.within_reach(known), trial_findings(regions, cases))
        for position, trial in enumerate(batch):
            if trial.rule not in reported and (fall := _fall(record, trial, 2 * position)):
                reported.add(trial.rule)
                yield _finding(regions, trial, *fall)


def trial_findings(regions: Regions, cases: Iterable[Mapping[str, float]]) -> Findings:
    """Return trials as whole cases. Each has one member if it names a type."""
    named = (on_member(regions.kb, regions.type_in(case), case) for case in cases)
    return Findings.from_answers([{n: Answer(x, x) for n, x in case.items()} for case in named])


def trial_records(record: Evaluation, row: int) -> Iterator[tuple[Evaluation, slice]]:
    """Yield the record and the two rows of a trial: for its member, if any, and for its case."""
    if (members := record.members) and (rows := np.flatnonzero(members.owner == row)).size:
        yield members.record, slice(rows[0], rows[0] + 2)
    yield record, slice(row, row + 2)


def _trials(regions: Regions) -> Iterator[_Trial]:
    kb, rules = regions.kb, regions.kb.rules
    raising = [name for name in regions.boxes if rules[name].rule.then.verdict]
    # A rule of the whole case does not keep up a member's class.
    indexes = {
        of_members: BoxIndex(regions, [n for n in raising if bool(kb.rule_types(n)) == of_members])
        for of_members in (False, True)
    }
    for name, boxes in regions.boxes.items():
        parsed, index = rules[name], indexes[bool(kb.rule_types(name))]
        if not (parsed.rule.then.verdict or parsed.derives) or taken_from(kb, parsed.rule):
            continue
        for box in (each for whole in boxes for each in regions.by_type(whole)):
            edges = [
                (fact, better, worse)
                for fact, better, worse, beyond in box_edges(regions, box)
                if parsed.derives or not any(index.covering_rules(beyond, like=name))
            ]
            if edges:
                own, settings = regions.witness(box), _settings(regions, name, box)
                for setting, (fact, better, worse) in product(settings, edges):
                    yield _Trial(name, setting | own | {fact: better}, fact, worse)


def box_edges(regions: Regions, box: Box) -> Iterator[tuple[str, float, float, Box]]:
    """Yield each fact, its last value inside the box, its first outside, and the box beyond."""
    for fact in (subject for subject in box if subject in regions.kb.facts):
        domain = regions.domains[fact]
        for better, worse in domain.exits(box[fact]):
            beyond = {**box, fact: domain.mask("one_of", (worse,))}
            yield fact, better, worse, beyond
            # A table may have taken over by the middle of the next stretch, but not at its start.
            if not (tested := regions.kb.facts[fact]).options and tested.type != "whole_number":
                near = better + (worse - better) * JUST_BEYOND
                yield fact, better, between(*sorted((better, near))), beyond


def _settings(regions: Regions, name: str, own: Box) -> Iterator[dict[str, float]]:
    """Yield other facts to try: none, then those that each dependent rule needs."""
    yield {}
    kb, derived = regions.kb, set()
    if not kb.rules[name].derives:
        return
    for source, target in islice(nx.bfs_edges(kb.fact_graph, Step("rule", name)), MAX_LATER_RULES):
        if not isinstance(target, Step):
            derived.add(target)
        elif target.kind == "rule":
            for box in regions.boxes.get(target.name, ()):
                if source in box and all((later := regions.of_facts(box, (), own)).values()):
                    yield {n: x for n, x in regions.witness(later).items() if n not in derived}


def _batches(trials: Iterable[_Trial]) -> Iterator[list[_Trial]]:
    batch: list[_Trial] = []
    facts: set[str] = set()
    for trial in trials:
        batch.append(trial)
        facts.update(trial.given)
        if len(facts) >= FACTS_PER_BATCH or len(batch) >= TRIALS_PER_BATCH:
            yield batch
            batch, facts = [], set()
    if batch:
        yield batch


def _fall(record: Evaluation, trial: _Trial, row: int) -> tuple[object, object, object] | None:
    """Return what became milder from `row` to the next row, with its two values."""
    kb, pair = record.memory.kb, slice(row, row + 2)
    if trial.rule not in kb.rules or not record.in_scope[pair].all():
        return None
    if record.concluded(trial.rule)[pair].tolist() != [True, False]:
        return None
    parsed = kb.rules[trial.rule]
    for each, rows in trial_records(record, row):
        before, after = np.maximum(each.verdict[rows], 0)
        is_its_class = parsed.derives or parsed.rule.then.verdict == kb.classes[before]
        if after < before and is_its_class and each.in_scope[rows].all():
            return THE_CLASS, kb.classes[before], kb.classes[after] if after else _NOT_RAISED
        for name in parsed.derives:
            fact, (first, second) = kb.facts[name], each.memory.value(name)[rows]
            if fact.direction * (second - first) < 0:
                return name, written(fact, first), written(fact, second)
    return None


def _finding(
    regions: Regions, trial: _Trial, what: object, before: object, after: object
) -> RawFinding:
    rule = regions.kb.rules[trial.rule].rule
    example, worse = regions.example(trial.given), regions.example({trial.fact: trial.worse})
    message = _MILDER.format(
        fact=trial.fact,
        better=example[trial.fact],
        worse=worse[trial.fact],
        rule=trial.rule,
        what=what,
        before=before,
        after=after,
    )
    return RawFinding("non_monotonic", message, [rule.place()], [rule], example, worse)


def milder_by_formulas(kb: KnowledgeBase) -> Iterator[RawFinding]:
    """Yield the formulas whose result improves as an input worsens."""
    for name, formula in kb.formulas.items():
        fact, inputs = kb.facts[name], [kb.facts[source] for source in formula.inputs]
        steps = 21 if len(inputs) <= 3 else 3
        grids = np.meshgrid(*(_best_to_worst(source, steps) for source in inputs), indexing="ij")
        values = dict(zip(formula.inputs, grids, strict=True))
        assert fact.range is not None
        result = formula.evaluate(values)
        result = np.where((result >= fact.range[0]) & (result <= fact.range[1]), result, np.nan)
        for axis, source in enumerate(formula.inputs):
            change = np.diff(result, axis=axis) * fact.direction * abs(inputs[axis].direction)
            for cell in np.argwhere(change < -1e-9)[:1]:
                example = {n: written(kb.facts[n], v[tuple(cell)]) for n, v in values.items()}
                cell[axis] += 1
                worse = written(inputs[axis], values[source][tuple(cell)])
                better = example[source]
                message = _FORMULA.format(fact=source, better=better, worse=worse, name=name)
                places = [fact.place("formula")]
                yield RawFinding("non_monotonic", message, places, [fact], example, {source: worse})


def _best_to_worst(fact: Fact, steps: int) -> list[float]:
    if fact.options:
        low, high = 0.0, len(fact.options) - 1.0
        return np.unique(np.linspace(low, high, steps).round()).tolist()
    assert fact.range is not None
    values = np.linspace(*fact.range, steps)
    if fact.type == "whole_number":
        values = np.unique(values.round())
    return [float(f"{x:.6g}") for x in values][:: fact.direction or 1]
