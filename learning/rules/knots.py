"""The knots of fuzzy terms: the values at which any term of a fact has a corner.

Terms that meet at a value share its knot, so they still meet, in their order, when it moves.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.language.editing import KeyPath
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.origins import origin
from spansage.engine.language.schema import Fact, Term
from spansage.learning.rules.written import WrittenNumber, locate

_SHAPE_DEGREES = {
    "triangle": (0, 1, 0),
    "trapezoid": (0, 1, 1, 0),
    "s": (0, 1),
    "z": (1, 0),
    "pi": (0, 1, 1, 0),
}


class TermCorners(NamedTuple):
    """A term as its degrees at some knots. Between them it is straight, or an S if `is_smooth`."""

    knots: list[int]
    degrees: list[float]
    is_smooth: bool


@dataclass(frozen=True)
class KnotGroup:
    """The knots of terms that are written once, for one fact or several."""

    facts: list[str]
    at: slice  # among all the knots
    values: Array
    limits: tuple[float, float]
    terms: list[TermCorners]
    places: list[list[WrittenNumber]]  # for each knot


class TermKnots:
    """The knots that may move: those of all facts but the `fixed` ones."""

    def __init__(self, kb: KnowledgeBase, files: Mapping[str, Any], fixed: set[str]) -> None:
        written = {
            name: [locate(files, *origin(kb, ("facts", name, *keys))) for keys, _ in _corners(fact)]
            for name, fact in kb.facts.items()
            if fact.terms
        }
        alike: dict[tuple[object, ...], list[str]] = {}
        for name, places in written.items():
            alike.setdefault(tuple(place.identity for place in places), []).append(name)
        uses = Counter(identity for identities in alike for identity in set(identities))
        self.groups: list[KnotGroup] = []
        for identities, names in alike.items():
            is_own = all(uses[identity] == 1 for identity in identities)
            if is_own and not fixed & set(names) and all(_can_move(kb, n, written) for n in names):
                self._add(kb, names, written)
        self.of_fact = {name: group for group in self.groups for name in group.facts}
        self.authored = np.concatenate([np.zeros(0), *(group.values for group in self.groups)])

    def _add(
        self, kb: KnowledgeBase, names: list[str], written: Mapping[str, list[WrittenNumber]]
    ) -> None:
        fact = kb.facts[names[0]]
        corners = [value for _, value in _corners(fact)]
        values = sorted(set(corners))
        ranges = np.array([kb.facts[name].range or (-np.inf, np.inf) for name in names])
        low, high = ranges[:, 0].max(), ranges[:, 1].min()
        if len(values) < 2 or values[0] < low or values[-1] > high:
            return
        places: list[list[WrittenNumber]] = [[] for _ in values]
        for name in names:
            for value, place in zip(corners, written[name], strict=True):
                places[values.index(value)].append(place)
        terms = [
            TermCorners(
                [values.index(x) for x in _values(term)],
                [y for _, y in term.points or ()] or list(_SHAPE_DEGREES[term.shape or ""]),
                term.shape in ("s", "z", "pi"),
            )
            for term in fact.terms.values()
        ]
        start = self.groups[-1].at.stop if self.groups else 0
        at = slice(start, start + len(values))
        self.groups.append(KnotGroup(names, at, np.array(values), (low, high), terms, places))


def _can_move(kb: KnowledgeBase, name: str, written: Mapping[str, list[WrittenNumber]]) -> bool:
    """Whether a fact's terms have corners with slopes between them, and are its own to change."""
    fact = kb.facts[name]
    return (
        not getattr(fact, "fixed", False)
        and not any(place.is_of_entry and "terms" not in place.key_path for place in written[name])
        and all(
            term.shape != "gaussian" and (np.diff(_values(term)) > 0).all()
            for term in fact.terms.values()
        )
    )


def _values(term: Term) -> list[float]:
    return [x for x, _ in term.points] if term.points else term.at


def _corners(fact: Fact) -> Iterator[tuple[KeyPath, float]]:
    for name, term in fact.terms.items():
        for i, value in enumerate(_values(term)):
            yield ("terms", name, *(("points", i, 0) if term.points else ("at", i))), value


def rounded_knots(group: KnotGroup, values: Array) -> Array:
    """Round each knot that moved to about a tenth of the distance to its nearest neighbour."""
    gaps = np.diff(values)
    nearest = np.minimum(np.append(gaps, np.inf), np.insert(gaps, 0, np.inf))
    digits = -np.floor(np.log10(nearest / 3)).astype(int)
    rounded = np.array([round(float(x), int(n)) for x, n in zip(values, digits, strict=True)])
    return np.where(np.abs(values - group.values) < nearest / 10, group.values, rounded).clip(
        *group.limits
    )
