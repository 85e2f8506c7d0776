"""Made-up cases that span a knowledge base's inputs, for the networks to practise on."""

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.learning.breakpoints import breakpoints

UNKNOWN_SHARES = (0.0, 0.0, 0.0, 0.1, 0.3, 0.6)
UNSEEN_PART_SHARE = 0.3  # of the cases, those in which whole tables and goals may be unknown
RANGE_SHARE = 0.1


def synthetic_cases(kb: KnowledgeBase, count: int, rng: np.random.Generator) -> Findings:
    """Each case has a condition of its own, from sound to ruined, and its own gaps."""
    skew = np.exp(rng.uniform(-0.7, 3.5, count))
    unknown_share = rng.choice(UNKNOWN_SHARES, count)
    unseen = _unseen_parts(kb, count, rng)
    findings = Findings(count)
    for name, is_unseen in unseen.items():
        fact = kb.facts[name]
        severity = rng.random(count) ** (skew if fact.direction else 1)
        severity[is_unseen | (rng.random(count) < unknown_share)] = np.nan
        doubt = (
            0 if fact.options else rng.uniform(0, 0.15, count) * (rng.random(count) < RANGE_SHARE)
        )
        ends = [_value_at(fact, severity + sign * doubt) for sign in (-1, 1)]
        findings[name] = Interval(np.minimum(*ends), np.maximum(*ends))
    return findings


def _unseen_parts(kb: KnowledgeBase, count: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """For each input of a table, the cases in which a part that holds it was not inspected."""
    tables = [table.inputs for goal in kb.goals.values() for table in goal.tables]
    goals = [
        [
            fact
            for behind in kb.goals_behind([name])
            for table in kb.goals[behind].tables
            for fact in table.inputs
        ]
        for name in kb.goals
        if name not in kb.top_goals
    ]
    unseen = {name: np.zeros(count, bool) for inputs in tables for name in inputs}
    is_partial = rng.random(count) < UNSEEN_PART_SHARE
    for parts, chance in ((tables, 0.3), (goals, 0.05)):
        for inputs in parts:
            skipped = is_partial & (rng.random(count) < chance)
            for name in inputs:
                unseen[name] |= skipped
    return unseen


def _value_at(fact: Fact, severity: Array) -> Array:
    """The value that lies `severity` of the way from best to worst; the ends are often met."""
    if fact.options:
        return np.minimum(np.floor(severity * len(fact.options)), len(fact.options) - 1)
    corners = breakpoints(fact)[:: fact.direction or 1]
    return np.interp(severity, np.linspace(0.02, 0.98, len(corners)), corners)
