"""Seeded random cases for any knowledge base, and the same cases with one finding made worse."""

import numpy as np

from spansage.engine.explanation.unknowns import trial_values
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.reading.answers import as_written

LATEST_YEAR = 2025


def asked(kb):
    """The questions, but for the material: most of its answers are out of scope."""
    return [name for name, fact in kb.facts.items() if fact.ask and name != "material"]


def value_at(fact, severity):
    """The value that lies `severity` (0 to 1) of the way from the fact's best to its worst."""
    if fact.options:
        return np.minimum(np.floor(severity * len(fact.options)), len(fact.options) - 1)
    landmarks = trial_values(fact)[:: fact.direction or 1]
    if fact.past:
        landmarks = np.minimum(landmarks, LATEST_YEAR)
    values = np.interp(severity, np.linspace(0, 1, len(landmarks)), landmarks)
    return values.round() if fact.type == "year" else values


def draw_severities(kb, count, rng, *, graded=True, unknown_share=0.0):
    """`graded` gives each bridge a condition of its own; else nearly all are in ruins."""
    skew = np.exp(rng.uniform(0, 4, count)) if graded else 1
    return {
        name: np.where(rng.random(count) < unknown_share, np.nan, rng.random(count) ** skew)
        for name in asked(kb)
    }


def to_findings(kb, severities):
    spans = {name: Interval.exact(value_at(kb.facts[name], s)) for name, s in severities.items()}
    return Findings(len(next(iter(severities.values()))), spans)


def random_findings(kb, count, seed, **options):
    return to_findings(kb, draw_severities(kb, count, np.random.default_rng(seed), **options))


def facts_of(kb, findings, case):
    """One of the cases as a user would write it."""
    answers = {name: span.answer(case) for name, span in findings.items()}
    return {name: as_written(kb.facts[name], a) for name, a in answers.items() if a is not None}


def worsened_pairs(kb, count, seed, **options):
    """Findings before and after. In each case exactly one known fact has changed, for the worse."""
    rng = np.random.default_rng(seed)
    severities = draw_severities(kb, count, rng, **options)
    worse = {name: s + (1 - s) * rng.random(count) for name, s in severities.items()}
    before, candidates = to_findings(kb, severities), to_findings(kb, worse)
    names = [name for name in severities if kb.facts[name].direction]
    changes = np.array([abs(candidates[name].low - before[name].low) > 0 for name in names])
    chosen = (changes * rng.random(changes.shape)).argmax(axis=0)
    after = Findings(count, before)
    for position, name in enumerate(names):
        values = np.where(chosen == position, candidates[name].low, before[name].low)
        after[name] = Interval.exact(values)
    return before, after
