"""The arithmetic of evidence (Morikawa 1994, Part II, §2.2).

A membership array has the shape (cases, 21): one degree for each level of soundness.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

SOUNDNESS: Array = np.linspace(0.0, 100.0, 21)
NO_EVIDENCE = 0.5
GRADES = ("danger", "slightly_danger", "moderate", "slightly_safe", "safe")
MIN_WIDTH = 1e-12
SAME_SCORE = 1e-9  # scores closer than this differ only by rounding


def pi_curve(peak: ArrayLike, below: ArrayLike, above: ArrayLike) -> Array:
    """Return the Π: 1 at `peak`, and 0 at peak - below and peak + above (eq. 2.3, 2.4)."""
    offset = SOUNDNESS - np.asarray(peak, float)[..., None]
    width = np.where(offset < 0, np.asarray(below)[..., None], np.asarray(above)[..., None])
    distance = np.minimum(np.abs(offset) / np.maximum(width, MIN_WIDTH), 1.0)
    return np.where(distance <= 0.5, 1 - 2 * distance**2, 2 * (1 - distance) ** 2)


def pi_evidence(peak: Array, below: Array, above: Array) -> Array:
    """Return each case's Π. One too narrow to support any level supports the nearest level."""
    membership = pi_curve(peak, below, above)
    missed = np.flatnonzero(membership.max(axis=-1) <= NO_EVIDENCE)
    membership[missed, np.abs(SOUNDNESS - peak[missed, None]).argmin(axis=-1)] = 1.0
    return membership


def vagueness(membership: Array) -> Array:
    """Return the vagueness at each level: 0 at a degree of 0 or 1, and 1 at 0.5 (eq. 2.1)."""
    return 2 * np.minimum(membership, 1 - membership)


def discount(membership: Array, reliability: ArrayLike) -> Array:
    """Weaken evidence: a reliability of 1 keeps it all, and 0 leaves none (eq. 2.12)."""
    return NO_EVIDENCE + np.asarray(reliability, float)[..., None] * (membership - NO_EVIDENCE)


def combine(sources: Sequence[Array]) -> tuple[Array, Array]:
    """Return the membership and conflict by Dempster's rule, not normalised (eq. 2.6-2.10)."""
    not_against, not_for, vague = (np.ones_like(sources[0]) for _ in range(3))
    for membership in sources:
        not_against *= np.minimum(1, 2 * membership)
        not_for *= np.minimum(1, 2 - 2 * membership)
        vague *= vagueness(membership)
    conflict = np.maximum(0, 1 - not_against - not_for + vague)
    return NO_EVIDENCE + (not_against - not_for) / 2, conflict


def compose(membership: Array, relation: Array) -> Array:
    """Return the max-min composition with a fuzzy relation (eq. 2.14, 2.19)."""
    result = np.zeros((len(membership), relation.shape[1]))
    for level, row in enumerate(relation):
        reached = np.flatnonzero(row)
        if reached.size:
            band = slice(reached[0], reached[-1] + 1)
            cut = np.minimum(membership[:, level, None], row[band])
            np.maximum(result[:, band], cut, out=result[:, band])
    return result


def score(membership: Array) -> Array:
    """Return the score, which is the discrete centroid (eq. 2.15)."""
    return np.einsum("...l,l", membership, SOUNDNESS) / membership.sum(axis=-1)


def fuzziness(membership: Array) -> Array:
    """Return the mean vagueness: 0 for a crisp result, 1 for no evidence (eq. 2.16)."""
    return vagueness(membership).mean(axis=-1)


def match_fractions(membership: Array, shapes: Array) -> Array:
    """Return the overlap with each reference shape, as a fraction of the total overlap."""
    overlap = np.array([np.minimum(membership, shape).sum(axis=-1) for shape in shapes])
    return np.moveaxis(overlap / np.maximum(overlap.sum(axis=0), MIN_WIDTH), 0, -1)


GRADE_SHAPES = pi_curve(np.linspace(0, 100, len(GRADES)), 25, 25)


def grades(membership: Array) -> Array:
    """Return the fraction in each of the five grades, from danger to safe."""
    return match_fractions(membership, GRADE_SHAPES)


def belief(support: Array, against: Array) -> tuple[Array, Array]:
    """Combine the masses for and against a hypothesis by Dempster's rule, normalised."""
    agreement = 1 - support * against
    return support * (1 - against) / agreement, against * (1 - support) / agreement
