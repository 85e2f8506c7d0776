"""Keeping rules in their order, so that a worse finding never gives a higher peak."""

from collections.abc import Iterator, Mapping
from itertools import permutations

import numpy as np

from spansage.engine.checks.tables.axes import Axes
from spansage.engine.checks.tables.gaps import probe_grid
from spansage.engine.checks.tables.monotonic import rise_findings
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.goals import compile_goals
from spansage.engine.inference.tables import CompiledTable
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.conditions import Comparison, comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact, Goal, RuleTable
from spansage.learning.breakpoints import breakpoints, subdivided
from spansage.learning.rules.parameters import RuleParameters
from spansage.learning.training_data import Index

_SLACK = 1e-9


def term_ranks(fact: Fact) -> Index:
    """Return the rank of each term, from best to worst where the fact has a direction."""
    if fact.options:
        return np.arange(len(fact.options))
    values = subdivided(breakpoints(fact), 4)
    degrees = term_degrees(fact, values)
    centres = np.arange(len(values)) @ degrees / np.maximum(degrees.sum(axis=0), _SLACK)
    return (centres * (fact.direction or 1)).argsort(kind="stable").argsort()


def ordered_pairs(table: CompiledTable) -> Index:
    """Return (pairs, 2): a rule, and one that covers the same findings with one of them worse.

    A pair that the author has put the other way round is left out.
    """
    overlaps = [accepts.T @ accepts > 0 for accepts in table.accepts]
    precedes = np.zeros_like(overlaps[0])
    for i, (fact, accepts) in enumerate(zip(table.facts, table.accepts, strict=True)):
        if fact.direction:
            ranks = term_ranks(fact)
            worsens = accepts.T @ (ranks[:, None] < ranks) @ accepts > 0
            precedes |= np.all([worsens, *overlaps[:i], *overlaps[i + 1 :]], axis=0)
    peaks = table.conclusions[:, 0]
    return np.argwhere(precedes & (peaks[:, None] >= peaks) & ~np.eye(len(peaks), dtype=bool))


def ordered_positions(kb: KnowledgeBase, numbers: RuleParameters) -> Index:
    """Return the ordered pairs of all tables, as positions of their peaks in the parameters."""
    goals = compile_goals(kb)
    tables = numbers.of_table.items()
    within = [at[ordered_pairs(goals[g].tables[t]), 0] for (g, t), at in tables]
    # A pair that several tables share counts once.
    return np.unique(np.concatenate([*within, *_pairs_across(kb, numbers)]), axis=0)


def _pairs_across(kb: KnowledgeBase, numbers: RuleParameters) -> Iterator[Index]:
    """Yield the pairs of rules in two tables that take over from each other as a finding worsens.

    The `if` of both tables tests the same graded fact. Rules that can meet the same answers keep
    the order in which the author put their peaks.
    """
    switched = [
        (table, tested, numbers.of_table[name, table.id][:, 0])
        for name, goal in kb.goals.items()
        for table in goal.tables
        if (tested := _graded_tests(kb, goal, table))
    ]
    for (first, tests, upper), (second, others, lower) in permutations(switched, 2):
        if tests != others and {t.name for t in tests} & {t.name for t in others}:
            meet = [[_can_meet(a.when, b.when) for b in second.rules] for a in first.rules]
            is_above = numbers.authored[upper, None] >= numbers.authored[lower]
            better, worse = np.nonzero(meet & is_above)
            yield np.column_stack([upper[better], lower[worse]])


def _graded_tests(kb: KnowledgeBase, goal: Goal, table: RuleTable) -> set[Comparison]:
    """Return the tests in a table's and its goal's `if` whose result a worse value can change."""
    conditions = filter(None, (kb.condition_of(goal), kb.condition_of(table)))
    tests = (test for condition in conditions for test in comparisons(condition))
    return {test for test in tests if test.values and kb.facts[test.name].direction}


def _can_meet(first: Mapping[str, list[str]], second: Mapping[str, list[str]]) -> bool:
    return all(set(first[name]) & set(second[name]) for name in first.keys() & second.keys())


def lower_into_order(values: Array, pairs: Index) -> Array:
    """Return the highest ordered values that are nowhere above `values`."""
    better, worse = pairs.T
    lowered = values.copy()
    while (lowered[better] < lowered[worse]).any():
        np.minimum.at(lowered, worse, lowered[better])
    return lowered


def rises(goal: Goal, table: RuleTable, peaks: Array, axes: Axes) -> int:
    """Count the non-monotonic findings of `spansage check` for the table with these peaks.

    Rules that are in order can still give one, between terms that overlap unevenly.
    """
    rules = [
        rule.model_copy(update={"then": rule.then.model_copy(update={"peak": float(peak)})})
        for rule, peak in zip(table.rules, peaks, strict=True)
    ]
    changed = table.model_copy(update={"rules": rules})
    return len(list(rise_findings(goal, changed, probe_grid(changed, axes), axes)))
