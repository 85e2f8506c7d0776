"""The values at which a fact is tried: one that is typical of each term, and those between."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact, Term
from spansage.engine.reading.answers import Answer, as_written

NEGLIGIBLE_DEGREE = 1e-6
_STEPS_ALONG_A_CURVE = 8


def between(low: float, high: float) -> float:
    """Return a value strictly between two others, with as few digits as possible."""
    middle = (low + high) / 2
    rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 16))
    return next((x for x in rounded if abs(x - middle) < (high - low) / 2.5), middle)


def whole_neighbours(values: Iterable[float]) -> list[float]:
    """Return the whole numbers next to some values, in rising order."""
    return sorted({float(end(x)) for x in values for end in (math.floor, math.ceil)})


def written(fact: Fact, value: float) -> str | float:
    """Return one value of a fact as a case file would give it."""
    return as_written(fact, Answer(value, value))


class Axis:
    """The sample values of one fact. A choice is represented by its position."""

    def __init__(self, fact: Fact, limits: Iterable[float] = ()) -> None:
        self.fact, self.limits = fact, limits  # the thresholds at which tables start to apply

    @cached_property
    def corners(self) -> list[float]:
        """The values at which some term bends."""
        assert self.fact.range is not None
        low, high = self.fact.range
        bends = {x for term in self.fact.terms.values() for x in _bends(term)}
        return sorted(x for x in bends if low <= x <= high)

    @cached_property
    def samples(self) -> Array:
        """Rising values, so close that every term is monotonic between two of them."""
        if self.fact.options:
            return np.arange(len(self.fact.options), dtype=float)
        assert self.fact.range is not None
        ends = sorted({*self.fact.range, *self.corners, *self.limits})
        values = sorted([*ends, *map(between, ends, ends[1:])])
        return np.array(whole_neighbours(values) if self.fact.type == "whole_number" else values)

    @cached_property
    def degrees(self) -> Array:
        """The degree of each term at each sample, of shape (samples, terms)."""
        degrees = term_degrees(self.fact, self.samples)
        return np.where(degrees > NEGLIGIBLE_DEGREE, degrees, 0.0)

    @cached_property
    def typical(self) -> dict[str, int]:
        """The sample that best fits each term and least the others. A term may have none."""
        if self.fact.options:
            return {name: position for position, name in enumerate(self.fact.options)}
        off_corner, total = ~np.isin(self.samples, self.corners), self.degrees.sum(axis=1).round(9)
        return {
            name: int(np.lexsort((off_corner, total, -own))[0])
            for name, own in zip(self.fact.terms, self.degrees.T, strict=True)
            if own.any()
        }

    def example(self, terms: Iterable[str]) -> float | None:
        """Return the typical value of the first of `terms` that has one."""
        return next((self.samples[self.typical[t]] for t in terms if t in self.typical), None)

    @cached_property
    def holes(self) -> list[list[int]]:
        """The runs of samples that match no term."""
        runs = groupby(range(len(self.samples)), key=lambda i: self.degrees[i].any())
        return [list(run) for covered, run in runs if not covered]


class Axes(dict[str, Axis]):
    """The axis of each fact, made when it is first wanted."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.kb = kb
        self.limits: dict[str, set[float]] = {}
        for test in (test for each in kb.conditions.values() for test in comparisons(each)):
            self.limits.setdefault(test.name, set()).update(test.values)

    def __missing__(self, name: str) -> Axis:
        self[name] = Axis(self.kb.facts[name], self.limits.get(name, ()))
        return self[name]


def _bends(term: Term) -> Iterator[float]:
    if term.points:
        yield from (x for x, _ in term.points)
    elif term.shape in ("triangle", "trapezoid"):
        yield from term.at
    else:
        at = term.at
        if term.shape == "gaussian":
            at = [at[0] - 4 * at[1], at[0], at[0] + 4 * at[1]]
        yield from at
        for low, high in pairwise(at):
            inner = np.linspace(low, high, _STEPS_ALONG_A_CURVE + 1)[1:-1]
            yield from (float(f"{x:.6g}") for x in inner)
