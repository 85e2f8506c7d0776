"""How alike two diagnoses are. The thesis names the search (Part II, §2.3.3); the measure is ours.

A profile has the shape (goals, 21): each goal's membership in 255ths, all zero if it is unknown.
"""

import numpy as np
from numpy.typing import NDArray

from spansage.engine.inference.evidence import SOUNDNESS, Array

Profile = NDArray[np.uint8]

LEVELS = len(SOUNDNESS)
MIN_WEIGHT = 0.1


def profile_of(membership: Array, known: NDArray[np.bool_]) -> Profile:
    """Return goals' memberships as a profile."""
    return np.rint(255 * membership * known[..., None]).astype(np.uint8)


def goal_matches(one: Profile, others: Profile) -> Array:
    """Return each goal's fuzzy Jaccard index Σ min(μ, μ') / Σ max(μ, μ'); 0 if one is unknown."""
    return np.minimum(one, others).sum(axis=-1) / np.maximum(np.maximum(one, others).sum(-1), 1)


def goal_weights(one: Profile, others: Profile) -> Array:
    """Return each goal's weight: the worse unsoundness of the two, as sound goals say little."""
    return np.maximum(_unsoundness(one), _unsoundness(others))


def similarity(one: Profile, others: Profile) -> Array:
    """Return the weighted mean match, from 0 to 1. A goal that only one case knows lowers it."""
    weights = goal_weights(one, others)
    matched = (weights * goal_matches(one, others)).sum(axis=-1)
    return matched / np.maximum(weights.sum(axis=-1), MIN_WEIGHT)


def _unsoundness(profile: Profile) -> Array:
    total = profile.sum(axis=-1)
    score = np.einsum("...l,l", profile, SOUNDNESS) / np.maximum(total, 1)
    return np.where(total > 0, np.maximum(1 - score / 100, MIN_WEIGHT), 0.0)
