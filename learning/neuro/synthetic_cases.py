"""Synthetic cases that cover the inputs of a knowledge base, to train the networks on."""

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.learning.breakpoints import breakpoints

UNKNOWN_FRACTIONS = (0.0, 0.0, 0.0, 0.1, 0.3, 0.6)
UNSEEN_PART_FRACTION = 0.3  # of the cases, those in which whole tables and goals may be unknown
RANGE_FRACTION = 0.1


def synthetic_cases(kb: KnowledgeBase, count: int, rng: np.random.Generator) -> Findings:
    """Generate cases from sound to badly damaged, each with its own unknown facts."""
    skew = np.exp(rng.uniform(-0.7, 3.5, count))
    unknown_fraction = rng.choice(UNKNOWN_FRACTIONS, count)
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
    return findings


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
