"""Find forward rules and formulas by which a worse finding gives a milder result.

A class can fall only where a rule stops firing as a finding worsens. Unless another rule takes
over there, the engine evaluates both sides of that boundary, so every report is a real example.
"""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple

import networkx as nx
import numpy as np

from spansage.engine.checks.findings import RawFinding
from spansage.engine.checks.forward.index import BoxIndex
from spansage.engine.checks.forward.regions import Box, Regions
from spansage.engine.checks.forward.slices import Slicer
from spansage.engine.checks.tables.axes import between, written
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.describing import THE_CLASS
from spansage.engine.language.knowledge import KnowledgeBase, Step
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import Answer
from spansage.engine.text import Text

MAX_LATER_RULES = 20
JUST_BEYOND = 1e-3
FACTS_PER_BATCH = 30
TRIALS_PER_BATCH = 2_000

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
        given = Findings.from_answers([{n: Answer(x, x) for n, x in c.items()} for c in cases])
        record = evaluate(slicer.within_reach(given), given)
        for position, trial in enumerate(batch):
            if trial.rule not in reported and (fall := _fall(record, trial, 2 * position)):
                reported.add(trial.rule)
                yield _finding(regions, trial, *fall)


def _trials(regions: Regions) -> Iterator[_Trial]:
    rules = regions.kb.rules
    index = BoxIndex(regions, [name for name in regions.boxes if rules[name].rule.then.verdict])
    for name, boxes in regions.boxes.items():
        for box in boxes if rules[name].rule.then.verdict or rules[name].derives else ():
            edges = [
                (fact, better, worse)
                for fact, better, worse, beyond in _edges(regions, box)
                if rules[name].derives or not any(index.covering_rules(beyond, like=name))
            ]
            if edges:
                own = regions.witness(box)
                for setting, (fact, better, worse) in product(_settings(regions, name), edges):
                    yield _Trial(name, setting | own | {fact: better}, fact, worse)


def _edges(regions: Regions, box: Box) -> Iterator[tuple[str, float, float, Box]]:
    """Yield each fact, its last value inside the box, its first outside, and the box beyond."""
    for fact in (subject for subject in box if subject in regions.kb.facts):
        domain = regions.domains[fact]
        for better, worse in domain.exits(box[fact]):
            beyond = {**box, fact: domain.mask("one_of", (worse,))}
            yield fact, better, worse, beyond
            # A table may have taken over by the middle of the next stretch, but not at its start.
            if not regions.kb.facts[fact].options:
                near = better + (worse - better) * JUST_BEYOND
                yield fact, better, between(*sorted((better, near))), beyond


def _settings(regions: Regions, name: str) -> Iterator[dict[str, float]]:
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
                if source in box:
                    yield {n: x for n, x in regions.witness(box).items() if n not in derived}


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
    fired = record.memory.fired.get(trial.rule)
    if fired is None or fired[pair].tolist() != [True, False] or not record.in_scope[pair].all():
        return None
    parsed = kb.rules[trial.rule]
    before, after = np.maximum(record.verdict[pair], 0)
    if after < before and (parsed.derives or parsed.rule.then.verdict == kb.classes[before]):
        return THE_CLASS, kb.classes[before], kb.classes[after] if after else _NOT_RAISED
    for name in parsed.derives:
        fact, (first, second) = kb.facts[name], record.memory.value(name)[pair]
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
    return [float(f"{x:.6g}") for x in np.linspace(*fact.range, steps)][:: fact.direction or 1]
