"""The few missing rules that would explain most of the classes that the rules give too mildly.

A beam search over conditions that only a worse finding can meet. Nothing here changes a rule.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import torch

from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.engine.rewriting.style import flow
from spansage.learning.classes.likelihood import line_probability
from spansage.learning.classes.margins import ClassMargins
from spansage.learning.training_data import Index, learned_classes

MAX_SUGGESTIONS = 5
MAX_TESTS = 3  # in one rule
BEAM_WIDTH = 20
MIN_CASES = 8
# Thousands of conditions are tried, so one must stand this many standard errors above chance.
MIN_SIGNIFICANCE = 3.0
TEST_COST = 3.0  # the gain that a further test must bring; a case gains about one
GOAL_LEVELS = range(20, 85, 5)


@dataclass(frozen=True)
class RuleSuggestion:
    """A rule that the knowledge base lacks, and the cases that it would raise."""

    condition: Mapping[str, Any]
    verdict: str
    explained: int  # the teachers gave this class or a severer one
    overruled: int  # the teachers gave a milder class
    yaml: str


class _Test(NamedTuple):
    name: str
    written: Any
    rows: Mask
    is_damage: bool  # a rule needs one such test: a kind of member alone is no reason


def suggested_rules(
    margins: ClassMargins, values: Array, labels: Index, votes: Array
) -> list[RuleSuggestion]:
    """Return the best rule, then the best for what that leaves, severer classes first."""
    kb, given = margins.kb, margins.classes(values)
    with torch.no_grad():
        weakest = {
            n: level.numpy() for n, level in margins.weakest(torch.from_numpy(values)).items()
        }
    tests, found = list(_tests(margins, weakest)), list[RuleSuggestion]()
    for level in range(learned_classes(kb) - 1, 0, -1):
        while tests and len(found) < MAX_SUGGESTIONS:
            on_line = line_probability(labels, learned_classes(kb) - 1)[level - 1]
            # Where the teachers give the class as often as on its line, the mean gain is zero
            # and its variance one.
            gains = ((labels >= level) - on_line) / np.sqrt(on_line * (1 - on_line))
            gains = gains * votes * (given < level)
            if not (best := _search(tests, margins.owner, gains)):
                break
            rows = np.all([test.rows for test in best], axis=0)
            raised = np.isin(np.arange(len(given)), margins.owner[rows]) & (given < level)
            agree = labels[raised] >= level
            found.append(_suggestion(kb, best, kb.classes[level], agree, len(found) + 1))
            given[raised] = level
    return found


def _tests(margins: ClassMargins, weakest: Mapping[str, Array]) -> Iterator[_Test]:
    kb, rows = margins.kb, margins.rows
    judged = kb.facts_behind(weakest)
    read = judged | {n for rule in kb.rules.values() if rule.rule.then.verdict for n in rule.reads}
    for name, fact in kb.facts.items():
        if (
            name in rows
            and fact.type != "year"
            and (name in read or fact.ask or name in kb.group_by)
        ):
            values = rows[name].worse_end(fact.direction)
            for written, holds in _fact_tests(fact, values):
                if holds.sum() >= MIN_CASES:
                    yield _Test(name, written, holds, bool(fact.direction) and name in judged)
    for name, levels in weakest.items():
        for level in GOAL_LEVELS:
            yield _Test(name, {"weakest_below": level}, levels < level, True)


def _fact_tests(fact: Fact, values: Array) -> Iterator[tuple[Any, Mask]]:
    """Yield tests that a worse value cannot fail."""
    if fact.options and not fact.direction:
        yield from ((name, values == i) for i, name in enumerate(fact.options))
    elif fact.options:
        for i, name in list(enumerate(fact.options))[1:]:
            if (values == i).any():
                yield name if i == len(fact.options) - 1 else {"at_least": name}, values >= i
    elif fact.direction and (known := values[~np.isnan(values)]).size:
        for limit in np.unique(np.quantile(known, [0.25, 0.5, 0.75], method="nearest")).tolist():
            relation = "at_least" if fact.direction > 0 else "at_most"
            if limit != fact.best:
                yield {relation: limit}, fact.direction * (values - limit) >= 0


def _search(tests: list[_Test], owner: Index, gains: Array) -> list[_Test]:
    """Return the tests of the rule that gains most, or none if no rule gains enough."""
    rows = np.flatnonzero(gains[owner] != 0)
    rows = rows[np.argsort(owner[rows], kind="stable")]
    holds, cases = np.column_stack([test.rows[rows] for test in tests]), owner[rows]
    beam: list[tuple[int, ...]] = [()]
    best: tuple[int, ...] = ()
    best_gain = 0.0
    for size in range(1, MAX_TESTS + 1):
        tried: dict[tuple[int, ...], float] = {}
        for chosen in beam:
            within = holds[:, list(chosen)].all(axis=1)
            own, starts = np.unique(cases[within], return_index=True)
            if len(own) < MIN_CASES:
                continue
            met = np.logical_or.reduceat(holds[within], starts, axis=0)
            gain, counts = gains[own] @ met, met.sum(axis=0)
            significance = gain / np.sqrt(np.maximum(counts, 1))
            for i in map(int, np.flatnonzero(counts >= MIN_CASES)):
                if tests[i].name not in {tests[j].name for j in chosen}:
                    rule = tuple(sorted((*chosen, i)))
                    # To be narrowed further, a rule needs many cases that are richer than most.
                    tried[rule] = (gain[i] - counts[i] * gains[own].mean()) / np.sqrt(counts[i])
                    tried[rule] += max(significance[i], 0) if chosen else 0
                    is_fit = significance[i] >= MIN_SIGNIFICANCE and any(
                        tests[j].is_damage for j in rule
                    )
                    if is_fit and gain[i] - TEST_COST * size > best_gain:
                        best, best_gain = rule, gain[i] - TEST_COST * size
        beam = sorted(tried, key=lambda rule: -tried[rule])[:BEAM_WIDTH]
    return [tests[i] for i in best]


def _suggestion(
    kb: KnowledgeBase, tests: list[_Test], verdict: str, agree: Mask, number: int
) -> RuleSuggestion:
    condition = {test.name: test.written for test in tests}
    while f"suggested_{number}" in kb.rules:
        number += MAX_SUGGESTIONS
    lines = [
        f"- id: suggested_{number}",
        f"  if: {flow(condition)}",
        f"  then: {flow({'verdict': verdict})}",
        f"  source: Suggested by learning; teachers agreed in {agree.sum()} of {len(agree)} cases",
    ]
    explained, text = int(agree.sum()), "\n".join(lines) + "\n"
    return RuleSuggestion(condition, verdict, explained, len(agree) - explained, text)
