"""How well a value matches each term of its fact."""

from collections.abc import Sequence

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.language.schema import Fact, Term


def interpolate(points: Sequence[tuple[float, float]], values: Array) -> Array:
    """Interpolate linearly through `points`. The line stays level beyond its ends."""
    return np.interp(values, [x for x, _ in points], [y for _, y in points])


def term_degrees(fact: Fact, values: Array) -> Array:
    """Return the degrees of known values, as (cases, terms). A choice matches only itself."""
    if fact.options:
        return (values[:, None] == np.arange(len(fact.options))).astype(float)
    return np.column_stack([degree(term, values) for term in fact.terms.values()])


def degree(term: Term, values: Array) -> Array:
    """Return the degree of membership of each value in a fuzzy term."""
    if term.points:
        return interpolate(term.points, values)
    from skfuzzy import membership  # slow to load, and only named shapes need it

    match term.shape:
        case "triangle":
            return membership.trimf(values, term.at)
        case "trapezoid":
            return membership.trapmf(values, term.at)
        case "gaussian":
            return membership.gaussmf(values, *term.at)
        case "s":
            return membership.smf(values, *term.at)
        case "z":
            return membership.zmf(values, *term.at)
        case _:
            return membership.pimf(values, *term.at)
