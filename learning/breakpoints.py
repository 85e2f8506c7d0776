"""The values of a fact at which the membership functions of its terms change slope."""

from itertools import pairwise

import numpy as np

from spansage.engine.explanation.unknowns import trial_values
from spansage.engine.inference.evidence import Array
from spansage.engine.language.schema import Fact


def breakpoints(fact: Fact) -> Array:
    """Return ascending values that include every corner of the fact's terms."""
    values = set(trial_values(fact))
    for term in fact.terms.values():
        if term.points:
            values.update(x for x, _ in term.points)
        elif term.shape == "gaussian":
            values.update(term.at[0] + term.at[1] * np.arange(-4, 5))
    return np.unique(np.clip(list(values), *(fact.range or (None, np.inf))))


def subdivided(values: Array, parts: int) -> Array:
    """Return `values` with each interval divided into equal parts."""
    steps = [np.linspace(low, high, parts, endpoint=False) for low, high in pairwise(values)]
    return np.concatenate([*steps, values[-1:]])
