"""Candidate hierarchies from pairwise judgements, by fuzzy structural modelling (§2.3.1).

`judgements[i, j]`, from 0 to 1, is how far factor i influences factor j.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product

import networkx as nx
import numpy as np

from spansage.engine.inference.evidence import Array

_ROUNDING = 1e-9  # a mean of judgements that is on a threshold stays on it


@dataclass(frozen=True)
class HierarchyEdge:
    """A link from a factor to the factor that it influences."""

    child: str
    parent: str
    strength: float


@dataclass(frozen=True)
class Hierarchy:
    """Factors in levels. Those that influence each other are merged, and listed in `groups`."""

    levels: list[list[str]]  # from the top
    links: list[HierarchyEdge]
    groups: dict[str, list[str]]
    isolated: list[str]


@dataclass(frozen=True)
class Setting:
    """The threshold P and the complement's parameter λ."""

    threshold: float
    lambda_: float


@dataclass(frozen=True)
class Candidate:
    """A hierarchy, and the settings that give it."""

    hierarchy: Hierarchy
    settings: list[Setting] = field(default_factory=list)


def complement(degree: Array, lambda_: float) -> Array:
    """Return the fuzzy complement: how far two factors are unrelated (eq. 2.20)."""
    return (1 - degree) / (1 + lambda_ * degree)


def candidates(
    factors: Sequence[str], judgements: Array, thresholds: Iterable[float], lambdas: Iterable[float]
) -> list[Candidate]:
    """Return the distinct hierarchies, each with all the settings that give it."""
    found: list[Candidate] = []
    for setting in (Setting(*pair) for pair in product(thresholds, lambdas)):
        built = hierarchy(factors, judgements, setting)
        same = next((known for known in found if known.hierarchy == built), None)
        if same is None:
            found.append(same := Candidate(built))
        same.settings.append(setting)
    return found


def hierarchy(factors: Sequence[str], judgements: Array, setting: Setting) -> Hierarchy:
    """Build a hierarchy. A chain replaces a direct link, unless its complement exceeds P."""
    related = np.where(judgements >= setting.threshold - _ROUNDING, judgements, 0.0)
    np.fill_diagonal(related, 0)
    components = nx.strongly_connected_components(nx.DiGraph(related))
    members = sorted(sorted(component) for component in components)
    names = [" + ".join(factors[i] for i in group) for group in members]
    direct = np.array([[related[np.ix_(a, b)].max() for b in members] for a in members])
    np.fill_diagonal(direct, 0)

    chains = _max_min(direct, _closure(direct))
    doubted = complement(chains, setting.lambda_) > setting.threshold + _ROUNDING
    kept = np.argwhere((direct > 0) & ((chains == 0) | doubted))
    links = [HierarchyEdge(names[i], names[j], round(float(direct[i, j]), 3)) for i, j in kept]
    downward = nx.DiGraph((link.parent, link.child) for link in links)
    return Hierarchy(
        levels=[sorted(level, key=names.index) for level in nx.topological_generations(downward)],
        links=links,
        groups={n: [factors[i] for i in g] for n, g in zip(names, members, strict=True) if g[1:]},
        isolated=[name for name in names if name not in downward],
    )


def _max_min(first: Array, second: Array) -> Array:
    return np.minimum(first[:, :, None], second).max(axis=1)


def _closure(relation: Array) -> Array:
    """Return the max-min transitive closure: the strongest chain between each pair."""
    while ((longer := np.maximum(relation, _max_min(relation, relation))) > relation).any():
        relation = longer
    return relation
