"""A fuzzy rule table gives one piece of evidence: the Π blended from its rules."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import Array, Mask, discount, pi_evidence
from spansage.engine.inference.findings import MIN_CASES_COMPILED, Findings, Interval
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.schema import Fact, RuleTable

if TYPE_CHECKING:
    from spansage.engine.inference.packing import PackedTable

MAX_CASES_CACHED = 400
MAX_ANSWERS_LISTED = 1000  # combinations of choices, for a table that is looked up


@dataclass(frozen=True)
class Blend:
    """A table's conclusion for each case; NaN where it has none."""

    pi: Array  # (4, cases): the peak, the widths below and above it, and the certainty
    level: Array  # the peak if unknown inputs prove sound and ranges sit at their worse ends
    find_strengths: Callable[[], Array]

    @property
    def peak(self) -> Array:
        """The likeliest soundness."""
        return self.pi[0]

    @property
    def below(self) -> Array:
        """The width under the peak."""
        return self.pi[1]

    @property
    def above(self) -> Array:
        """The width over the peak."""
        return self.pi[2]

    @property
    def certainty(self) -> Array:
        """How far the conclusion is trusted."""
        return self.pi[3]

    @cached_property
    def strengths(self) -> Array:
        """(cases, rules): each rule's strength. A batch never reads it, so it is found late."""
        return self.find_strengths()


@dataclass(frozen=True)
class TableEvidence:
    """A table's conclusion over the cases, and where it has one."""

    blend: Blend
    known: Mask
    uncovered: Mask  # something is known, but no rule applies to it
    applies: Mask | None = None  # where the table's `if` and its goal's hold; None is everywhere

    def only(self, cases: Mask) -> "TableEvidence":
        """Return the evidence of some cases, and none in the rest."""
        whole = self.blend
        pi, level = (np.where(cases, x, np.nan) for x in (whole.pi, whole.level))
        blend = Blend(pi, level, lambda: whole.strengths * cases[:, None])
        return TableEvidence(blend, self.known & cases, self.uncovered & cases, cases)

    def at(self, cases: NDArray[np.int64] | slice) -> "TableEvidence":
        """Return the evidence of the cases at these positions."""
        whole = self.blend
        pi = whole.pi[:, cases] if isinstance(cases, slice) else whole.pi.take(cases, axis=1)
        blend = Blend(pi, whole.level[cases], lambda: whole.strengths[cases])
        applies = None if self.applies is None else self.applies[cases]
        return TableEvidence(blend, self.known[cases], self.uncovered[cases], applies)

    def membership(self) -> Array:
        """Return the Π, discounted by its certainty. An unknown case has no evidence."""
        peak, below, above, certainty = np.where(self.known, self.blend.pi, 0)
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
        if not cases.any():
            return self._no_evidence(findings.count, cases)
        if self._is_many(findings.count):
            return self._evaluate_many([findings[name] for name in self.inputs], cases)
        return self.evaluate(findings).only(cases)

    def evaluate(self, findings: Findings) -> TableEvidence:
        """Blend the table's rules for each case."""
        intervals = [findings[name] for name in self.inputs]
        if self._is_many(findings.count):
            return self._evaluate_many(intervals, None)
        if not findings.count or not all(each.is_exact for each in intervals):
            return self._evaluate(intervals)
        # Trying out answers repeats the same few inputs, and numpy's overhead would dominate.
        values = np.array([interval.low for interval in intervals], float).T.tobytes()
        size = 8 * len(intervals)
        rows = [values[start : start + size] for start in range(0, len(values), size)]
        distinct = {row: position for position, row in enumerate(dict.fromkeys(rows))}
        return self._cached(b"".join(distinct)).at(np.array([distinct[row] for row in rows]))

    def _is_many(self, count: int) -> bool:
        """Whether to pass the cache by. Listing every answer pays off from the second case."""
        return count > (1 if self._has_few_answers else MAX_CASES_CACHED)

    def _evaluate_packed(self, packed: bytes) -> TableEvidence:
        columns = np.frombuffer(packed).reshape(-1, len(self.inputs)).T
        return self._evaluate([Interval.exact(column) for column in columns])

    def _no_evidence(self, count: int, applies: Mask | None) -> TableEvidence:
        unknown, nowhere = np.broadcast_to(np.nan, (4, count)), np.zeros(count, bool)
        blend = Blend(unknown, unknown[0], lambda: np.zeros((count, len(self.conclusions))))
        return TableEvidence(blend, nowhere, nowhere, applies)

    def _evaluate_many(self, intervals: Sequence[Interval], applies: Mask | None) -> TableEvidence:
        answered = _answered(intervals)
        if applies is not None:
            answered = answered & applies
        if not answered.any():
            return self._no_evidence(len(answered), applies)
        if not (self._has_few_answers and all(each.is_exact for each in intervals)):
            return replace(self._evaluate(intervals, answered), applies=applies)
        rows = np.zeros(len(answered))
        for fact, interval in zip(self.facts, intervals, strict=True):
            rows = rows * (len(fact.options) + 1) + np.fmax(interval.low + 1, 0)
        return replace(self._every_answer.at((rows * answered).astype(int)), applies=applies)

    @cached_property
    def _has_few_answers(self) -> bool:
        sizes = [len(fact.options) + 1 if fact.options else math.inf for fact in self.facts]
        return math.prod(sizes) <= MAX_ANSWERS_LISTED

    @cached_property
    def _every_answer(self) -> TableEvidence:
        """The evidence of every combination of choices. Unknown comes first for each input."""
        answers = product(*([np.nan, *range(len(fact.options))] for fact in self.facts))
        return self._evaluate_packed(np.array(list(answers), float).tobytes())

    def _evaluate(self, intervals: Sequence[Interval], cases: Mask | None = None) -> TableEvidence:
        """Blend the rules in `cases`, which by default are all that have a known input."""
        cases = _answered(intervals) if cases is None else cases
        blend = self._blend([interval.middle for interval in intervals], cases)
        if not all(interval.is_exact for interval in intervals):
            pairs = [(i, f.direction or 1) for i, f in zip(intervals, self.facts, strict=True)]
            worse, better = (
                self._blend([interval.worse_end(sign * d) for interval, d in pairs], cases)
                for sign in (1, -1)
            )
            blend = _widen_to_ends(blend, worse, better)
        known = ~np.isnan(blend.peak)
        return TableEvidence(blend, known, cases & ~known)

    def _blend(self, values: Sequence[Array], cases: Mask) -> Blend:
        if len(cases) < MIN_CASES_COMPILED:
            return self._blend_by_arrays(values, cases)
        pi = self._packed.blend(values, cases)
        level = pi[0]
        if (lacks := cases & np.isnan(reduce(np.add, values))).any():
            rows, level = np.flatnonzero(lacks), level.copy()
            rest = self._blend_by_arrays([value[rows] for value in values], cases[rows])
            pi[:, rows], level[rows] = rest.pi, rest.level
        return Blend(pi, level, lambda: self._blend_by_arrays(values, cases).strengths)

    @cached_property
    def _packed(self) -> "PackedTable":
        from spansage.engine.inference.packing import PackedTable  # numba is slow to load

        return PackedTable(self)

    def _blend_by_arrays(self, values: Sequence[Array], cases: Mask) -> Blend:
        columns = np.full((5, len(cases)), np.nan)
        # Cases that lack the same inputs go together; bit i says that input i is unknown.
        lacking = np.zeros(len(cases), np.uint8)
        for i, value in enumerate(values):
            lacking |= np.isnan(value).view(np.uint8) << i
        strengths = self._match_known(values, cases)
        for unknown in np.flatnonzero(sizes := np.bincount(lacking[cases])):
            is_all = sizes[unknown] == len(cases)
            rows = slice(None) if is_all else np.flatnonzero(cases & (lacking == unknown))
            completions = self._completions_of(int(unknown))
            columns[:, rows] = self._blend_completions(strengths[:, rows], completions)
            if unknown:
                strengths[:, rows] *= completions.mean(axis=0)[:, None]
        return Blend(columns[:4], columns[4], strengths.transpose)

    def _match_known(self, values: Sequence[Array], cases: Mask) -> Array:
        """(rules, cases): the product of each rule's matches with the inputs that are known."""
        matched = np.ones((len(self.conclusions), 1)) * cases
        for i, value in enumerate(values):
            if not (unknown := np.isnan(value)).any():
                matched *= self.match(i, value).T
            elif not unknown.all():
                matched[:, ~unknown] *= self.match(i, value[~unknown]).T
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


def _answered(intervals: Sequence[Interval]) -> Mask:
    return reduce(np.logical_or, [interval.known for interval in intervals])


def _covering_widths(peak: Array, peaks: Array, belows: Array, aboves: Array) -> list[Array]:
    """Widths that reach the foot of every possible Π, and give its peak a degree of 0.5 or more."""
    drop = peak - peaks
    return [
        np.fmax.reduce(np.maximum(widths + reach, 2 * reach))
        for widths, reach in ((belows, drop), (aboves, -drop))
    ]


def _widen_to_ends(middle: Blend, worse: Blend, better: Blend) -> Blend:
    peaks, belows, aboves = np.stack([each.pi[:3] for each in (middle, worse, better)], axis=1)
    below, above = _covering_widths(middle.peak, peaks, belows, aboves)
    level = np.fmin.reduce([worse.level, middle.level, better.level])
    return replace(middle, pi=np.array([middle.peak, below, above, middle.certainty]), level=level)
