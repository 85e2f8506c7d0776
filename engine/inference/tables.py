"""A fuzzy rule table gives one piece of evidence: the Π blended from its rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import Array, Mask, discount, pi_evidence
from spansage.engine.inference.findings import MIN_CASES_COMPILED, Findings, Interval
from spansage.engine.inference.terms import degrees_of_many, term_degrees
from spansage.engine.language.schema import Fact, RuleTable

MAX_CASES_CACHED = 400


class Blend(NamedTuple):
    """A table's conclusion for each case; NaN where it has none."""

    peak: Array
    below: Array
    above: Array
    certainty: Array
    level: Array  # the peak if unknown inputs prove sound and ranges sit at their worse ends
    strengths: Array  # (cases, rules)


@dataclass(frozen=True)
class TableEvidence:
    """A table's conclusion over the cases, and where it has one."""

    blend: Blend
    known: Mask
    uncovered: Mask  # something is known, but no rule applies to it
    applies: Mask | None = None  # where the table's `if` and its goal's hold; None is everywhere

    def only(self, cases: Mask) -> "TableEvidence":
        """Return the evidence of some cases, and none in the rest."""
        peak, below, above, certainty, level = (np.where(cases, x, np.nan) for x in self.blend[:5])
        blend = Blend(peak, below, above, certainty, level, self.blend.strengths * cases[:, None])
        return TableEvidence(blend, self.known & cases, self.uncovered & cases, cases)

    def at(self, cases: NDArray[np.int64] | slice) -> "TableEvidence":
        """Return the evidence of the cases at these positions."""
        blend = Blend(*(column[cases] for column in self.blend))
        applies = None if self.applies is None else self.applies[cases]
        return TableEvidence(blend, self.known[cases], self.uncovered[cases], applies)

    def membership(self) -> Array:
        """Return the Π, discounted by its certainty. An unknown case has no evidence."""
        peak, below, above, certainty = (np.where(self.known, x, 0) for x in self.blend[:4])
        return discount(pi_evidence(peak, below, above), certainty)


class CompiledTable:
    """A table as arrays. `accepts[i][term, rule]` is 1 if the rule takes that term of input i."""

    def __init__(self, table: RuleTable, facts: Mapping[str, Fact]) -> None:
        rules = table.rules
        self.inputs = table.inputs
        self.facts = [facts[name] for name in self.inputs]
        self.accepts = [
            np.array([[t in r.when.get(name, [t]) for r in rules] for t in fact.term_names], float)
            for name, fact in zip(self.inputs, self.facts, strict=True)
        ]
        self.ignores = [np.array([name not in r.when for r in rules]) for name in self.inputs]
        certainties = [table.certainty if r.certainty is None else r.certainty for r in rules]
        shapes = [(r.then.peak, r.then.below, r.then.above) for r in rules]
        self.conclusions = np.column_stack([shapes, certainties])
        self._completions: dict[int, Array] = {}
        self._cached = lru_cache(maxsize=128)(self._evaluate_packed)

    def evaluate_only(self, findings: Findings, cases: Mask) -> TableEvidence:
        """Blend the table's rules for some cases, and give no evidence in the rest."""
        if cases.any():
            return self.evaluate(findings).only(cases)
        unknown = np.full(findings.count, np.nan)
        strengths = np.broadcast_to(0.0, (findings.count, len(self.conclusions)))
        blend = Blend(unknown, unknown, unknown, unknown, unknown, strengths)
        return TableEvidence(blend, cases, cases, cases)

    def evaluate(self, findings: Findings) -> TableEvidence:
        """Blend the table's rules for each case."""
        intervals = [findings[name] for name in self.inputs]
        if not 0 < findings.count <= MAX_CASES_CACHED or not all(
            each.is_exact for each in intervals
        ):
            return self._evaluate(intervals)
        # Trying out answers repeats the same few inputs, and numpy's overhead would dominate.
        values = np.array([interval.low for interval in intervals], float).T.tobytes()
        size = 8 * len(intervals)
        rows = [values[start : start + size] for start in range(0, len(values), size)]
        distinct = {row: position for position, row in enumerate(dict.fromkeys(rows))}
        return self._cached(b"".join(distinct)).at(np.array([distinct[row] for row in rows]))

    def _evaluate_packed(self, packed: bytes) -> TableEvidence:
        columns = np.frombuffer(packed).reshape(-1, len(self.inputs)).T
        return self._evaluate([Interval.exact(column) for column in columns])

    def _evaluate(self, intervals: Sequence[Interval]) -> TableEvidence:
        blend = self._blend([interval.middle for interval in intervals])
        if not all(interval.is_exact for interval in intervals):
            pairs = [(i, f.direction or 1) for i, f in zip(intervals, self.facts, strict=True)]
            worse, better = (
                self._blend([interval.worse_end(sign * d) for interval, d in pairs])
                for sign in (1, -1)
            )
            blend = _widen_to_ends(blend, worse, better)
        known = ~np.isnan(blend.peak)
        answered = np.logical_or.reduce([interval.known for interval in intervals])
        return TableEvidence(blend, known, answered & ~known)

    def _blend(self, values: Sequence[Array]) -> Blend:
        count = len(values[0])
        columns = np.full((5, count), np.nan)
        # Cases that lack the same inputs go together; bit i says that input i is unknown.
        lacking = np.zeros(count, np.uint8)
        for i, value in enumerate(values):
            lacking |= np.isnan(value).view(np.uint8) << i
        strengths = self._match_known(values)
        for unknown in np.flatnonzero(sizes := np.bincount(lacking)):
            rows = slice(None) if sizes[unknown] == count else np.flatnonzero(lacking == unknown)
            if unknown == 2 ** len(values) - 1:
                strengths[:, rows] = 0
                continue
            completions = self._completions_of(int(unknown))
            columns[:, rows] = self._blend_completions(strengths[:, rows], completions)
            if unknown:
                strengths[:, rows] *= completions.mean(axis=0)[:, None]
        peak, below, above, certainty, level = columns
        return Blend(peak, below, above, certainty, level, strengths.T)

    def _match_known(self, values: Sequence[Array]) -> Array:
        """(rules, cases): the product of each rule's matches with the inputs that are known."""
        matched = np.ones((len(self.conclusions), len(values[0])))
        for i, value in enumerate(values):
            if (unknown := np.isnan(value)).all():
                continue
            if len(value) < MIN_CASES_COMPILED:
                matched[:, ~unknown] *= self.match(i, value[~unknown]).T
            else:
                from spansage.engine.inference.kernels import match_input

                value = np.require(value, float, ["C", "W"])
                degrees = degrees_of_many(self.facts[i], value)
                match_input(value, degrees, self.accepts[i], self.ignores[i], matched)
        return matched

    def match(self, position: int, values: Array) -> Array:
        """Return how well known values of one input meet each rule, as (cases, rules)."""
        degrees = term_degrees(self.facts[position], values) @ self.accepts[position]
        return np.where(self.ignores[position], 1.0, np.minimum(degrees, 1.0))

    def _completions_of(self, unknown: int) -> Array:
        """(completions, rules): the rules left by each way that the unknown inputs can turn out."""
        if unknown not in self._completions:
            possible = np.ones((1, len(self.conclusions)))
            for i, accepts in enumerate(self.accepts):
                if unknown >> i & 1:
                    possible = (possible[:, None] * accepts).reshape(-1, possible.shape[1])
            distinct = {rules.tobytes(): rules for rules in possible}
            self._completions[unknown] = np.array(list(distinct.values()))
        return self._completions[unknown]

    def _blend_completions(self, matched: Array, completions: Array) -> list[Array]:
        """Blend the rules of each completion, then take the Π that covers all of them."""
        weights = np.vstack([np.ones(len(self.conclusions)), self.conclusions.T])
        sums = (weights[:, None] * completions).reshape(-1, len(matched)) @ matched
        total, *weighted = sums.reshape(len(weights), len(completions), -1)
        with np.errstate(invalid="ignore"):
            peaks, belows, aboves, certainties = (x / total for x in weighted)
            if len(completions) == 1:
                return [x[0] for x in (peaks, belows, aboves, certainties, peaks)]
            covered = (total > 0).sum(axis=0)
            peak, certainty = (np.nansum(x, axis=0) / covered for x in (peaks, certainties))
        below, above = _covering_widths(peak, peaks, belows, aboves)
        return [peak, below, above, certainty, np.fmax.reduce(peaks)]


def _covering_widths(peak: Array, peaks: Array, belows: Array, aboves: Array) -> list[Array]:
    """Widths that reach the foot of every possible Π, and give its peak a degree of 0.5 or more."""
    drop = peak - peaks
    return [
        np.fmax.reduce(np.maximum(widths + reach, 2 * reach))
        for widths, reach in ((belows, drop), (aboves, -drop))
    ]


def _widen_to_ends(middle: Blend, worse: Blend, better: Blend) -> Blend:
    peaks, belows, aboves = (np.array([middle[i], worse[i], better[i]]) for i in range(3))
    below, above = _covering_widths(middle.peak, peaks, belows, aboves)
    level = np.fmin.reduce([worse.level, middle.level, better.level])
    return middle._replace(below=below, above=above, level=level)
