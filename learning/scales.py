"""Inspectors' ratings and measured safety indices, as scores."""

import numpy as np

from spansage.engine.inference.evidence import Array
from spansage.engine.inference.links import Curve
from spansage.engine.language.schema import RemainingLife

# β² = 0.177 T + 4.33, with T the remaining life in years (Morikawa 1994, Part I, eq. 5.36).
BETA_SQUARED_PER_YEAR = 0.177
BETA_SQUARED_AT_END_OF_LIFE = 4.33
NBI_RATING: Curve = [(0, 0), (90, 9)]  # for a goal that has no `rating` curve of its own


def score_of_rating(curve: Curve, ratings: Array) -> Array:
    """Invert a goal's `rating` curve. Where the curve is flat, return the lowest score."""
    scores, levels = np.array(curve).T
    distinct, first = np.unique(levels, return_index=True)
    return np.interp(ratings, distinct, scores[first])


def score_of_beta(life: RemainingLife, beta: Array) -> Array:
    """Convert β to a remaining life, and then to a score by the inverse of eq. 2.17."""
    years = (np.maximum(beta, 0) ** 2 - BETA_SQUARED_AT_END_OF_LIFE) / BETA_SQUARED_PER_YEAR
    return np.minimum((np.maximum(years, 0) / life.factor) ** (1 / life.exponent), 100)
