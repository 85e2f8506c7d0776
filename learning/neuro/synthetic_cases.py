"""Synthetic cases that cover the inputs of a knowledge base, to train the networks on."""

from collections.abc import Iterable

import numpy as np

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.forward import WorkingMemory, holds
from spansage.engine.language.conditions import Comparison, comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import MEMBER, Fact, Goal, RuleTable
from spansage.learning.breakpoints import breakpoints

UNKNOWN_FRACTIONS = (0.0, 0.0, 0.0, 0.1, 0.3, 0.6)
UNSEEN_PART_FRACTION = 0.3  # of the cases, those in which whole tables and goals may be unknown
RANGE_FRACTION = 0.1
SPARSE_FRACTIONS = (0.8, 0.9)  # a member's record often names only the damage that was found
MAX_REDRAWS = 20


def synthetic_cases(kb: KnowledgeBase, count: int, rng: np.random.Generator) -> Findings:
    """Generate cases from sound to badly damaged, each with its own unknown facts.

    In a knowledge base with members, each case is one member.
    """
    skew = np.exp(rng.uniform(-0.7, 3.5, count))
    unknown_fraction = rng.choice(
        UNKNOWN_FRACTIONS + SPARSE_FRACTIONS * bool(kb.member_types), count
    )
    unseen = _unseen_parts(kb, count, rng)
    findings = Findings(count)
    for name, is_unseen in unseen.items():
        fact = kb.facts[name]
        severity = rng.random(count) ** (skew if fact.direction else 1)
        severity[is_unseen | (rng.random(count) < unknown_fraction)] = np.nan
        half_width = (
            0
            if fact.options
            else rng.uniform(0, 0.15, count) * (rng.random(count) < RANGE_FRACTION)
        )
        ends = [_value_at(fact, severity + sign * half_width) for sign in (-1, 1)]
        findings[name] = Interval(np.minimum(*ends), np.maximum(*ends))
    tests = _tests(kb, (table for _, table in kb.tables))
    tests += _tests(kb, kb.goals.values())
    for name in dict.fromkeys(test.name for test in tests):
        if name not in findings:
            findings[name] = _drawn(kb.facts[name], count, rng)
    for name in dict.fromkeys(test.name for test in tests if test.relation == "unknown"):
        findings[name] = findings[name].only(rng.random(count) < 0.5)
    if kb.member_types or _tests(kb, kb.goals.values()):
        _fit_to_goals(kb, findings, rng)
    return findings


def _tests(kb: KnowledgeBase, entries: Iterable[Goal | RuleTable]) -> list[Comparison]:
    """Return the tests in the `if` of these goals or tables."""
    conditions = filter(None, map(kb.condition_of, entries))
    return [test for condition in conditions for test in comparisons(condition)]


def _drawn(fact: Fact, count: int, rng: np.random.Generator) -> Interval:
    """Return values from all of a fact's range, and a few unknown ones."""
    return Interval.exact(_value_at(fact, rng.random(count))).only(rng.random(count) < 0.8)


def _fit_to_goals(kb: KnowledgeBase, findings: Findings, rng: np.random.Generator) -> None:
    """Make each case one to which a goal drawn at random applies, so that no goal lacks cases."""
    chosen, types = rng.integers(len(kb.goals), size=findings.count), list(kb.member_types)
    kinds = np.zeros(findings.count)
    for position, name in enumerate(kb.goals if types else ()):
        own = [i for i, kind in enumerate(types) if kind in (kb.types_of(name) or types)]
        kinds[chosen == position] = rng.choice(own, np.count_nonzero(chosen == position))
    if types:
        findings[MEMBER] = Interval.exact(kinds)
    for position, goal in enumerate(kb.goals.values()):
        _redraw(kb, goal, findings, chosen == position, rng)
    memory = WorkingMemory(kb, findings, {})
    findings.update({name: value.only(memory.applies(name)) for name, value in findings.items()})


def _redraw(
    kb: KnowledgeBase, goal: Goal, findings: Findings, cases: Mask, rng: np.random.Generator
) -> None:
    """Draw the facts of a goal's `if` again in these cases, until it holds."""
    if (condition := kb.condition_of(goal)) is None:
        return
    for _ in range(MAX_REDRAWS):
        if not (failing := cases & ~holds(condition, WorkingMemory(kb, findings, {}))).any():
            return
        for name in dict.fromkeys(test.name for test in comparisons(condition)):
            new = _drawn(kb.facts[name], findings.count, rng).low
            if name == MEMBER:
                new = np.nan_to_num(new)
            findings[name] = Interval(*(np.where(failing, new, end) for end in findings[name]))


def _unseen_parts(kb: KnowledgeBase, count: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """Return, for each input of a table, the cases in which its part was not inspected."""
    tables = [table.inputs for goal in kb.goals.values() for table in goal.tables]
    own = {name: [f for t in goal.tables for f in t.inputs] for name, goal in kb.goals.items()}
    lower = (name for name in kb.goals if name not in kb.top_goals)
    goals = [[fact for below in kb.goals_behind([name]) for fact in own[below]] for name in lower]
    unseen = {name: np.zeros(count, bool) for inputs in tables for name in inputs}
    is_partial = rng.random(count) < UNSEEN_PART_FRACTION
    for parts, probability in ((tables, 0.3), (goals, 0.05)):
        for inputs in parts:
            skipped = is_partial & (rng.random(count) < probability)
            for name in inputs:
                unseen[name] |= skipped
    return unseen


def _value_at(fact: Fact, severity: Array) -> Array:
    """Return the value at `severity` from best (0) to worst (1). The two ends occur often."""
    if fact.options:
        return np.minimum(np.floor(severity * len(fact.options)), len(fact.options) - 1)
    corners = breakpoints(fact)[:: fact.direction or 1]
    return np.interp(severity, np.linspace(0.02, 0.98, len(corners)), corners)
