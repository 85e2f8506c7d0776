"""Shares of the five grades, and their score (Morikawa 1994, Part II, §3.3.2)."""

import numpy as np

from spansage.engine.inference import evidence
from spansage.engine.inference.evidence import Array

CENTRES: Array = np.array([10.0, 30.0, 50.0, 70.0, 90.0])
GRADE_WIDTH = 20.0
# The mean of the centres cannot leave 10 to 90, as the engine's score does. So it is the score
# from 15 to 85, and is stretched beyond.
LINEAR_SCORES = (15.0, 85.0)
STRETCH = 2.0


def score_of(shares: Array) -> Array:
    """Return the score, from 0 to 100, of the shares of the five grades."""
    mean = shares @ CENTRES
    return mean + STRETCH * (mean - mean.clip(*LINEAR_SCORES))


def binned(scores: Array) -> Array:
    """Return each score as one vote for its grade: 0-19, 20-39, 40-59, 60-79 or 80-100."""
    grade = np.minimum(scores // GRADE_WIDTH, len(CENTRES) - 1)
    return (grade[..., None] == np.arange(len(CENTRES))).astype(float)


def slide(shares: Array, scores: Array, tolerance: Array | float = 0.0) -> Array:
    """Move shares to the next grade until they give `scores`, as far as five grades can."""
    beyond = scores - np.clip(scores, *LINEAR_SCORES)
    gap = scores - beyond * STRETCH / (1 + STRETCH) - shares @ CENTRES
    gap = np.sign(gap) * np.maximum(np.abs(gap) - tolerance, 0)
    up, down = shares[..., :-1], shares[..., 1:]
    movable = np.where(gap > 0, up.sum(axis=-1), down.sum(axis=-1))
    part = np.clip(gap / np.maximum(GRADE_WIDTH * movable, 1e-12), -1, 1)[..., None]
    flow = part * np.where(part > 0, up, down)
    return shares - np.diff(flow, prepend=0, append=0)


def shares_of(membership: Array) -> Array:
    """Return the engine's grades (centred on 0, 25, … 100), moved to give the engine's score."""
    return slide(evidence.grades(membership), evidence.score(membership))


def membership_of(shares: Array) -> Array:
    """Return the shares as a membership curve, as in the thesis's figs. 3.14 and 3.15."""
    curve = shares @ evidence.pi_curve(CENTRES, GRADE_WIDTH, GRADE_WIDTH)
    return curve / curve.max(axis=-1, keepdims=True)


def distance(shares: Array, others: Array) -> Array:
    """Return the total variation distance: 0 if equal, 1 with no grade in common."""
    return np.abs(shares - others).sum(axis=-1) / 2
