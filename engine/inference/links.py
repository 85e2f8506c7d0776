"""Carrying a child goal into its parent, by influence and reliability (eq. 2.12-2.14)."""

from collections.abc import Sequence

import numpy as np

from spansage.engine.inference.evidence import SOUNDNESS, Array, compose, discount, pi_curve
from spansage.engine.inference.terms import interpolate

MIN_SPREAD = 5.0

Curve = Sequence[tuple[float, float]]


class CompiledLink:
    """The fuzzy relation and the reliability curve between a child goal and its parent."""

    def __init__(self, influence: Curve, reliability: Curve) -> None:
        self.reliability = reliability
        centre = interpolate(influence, SOUNDNESS)
        spread = np.maximum(MIN_SPREAD, 100 * (1 - self.trust(SOUNDNESS)) / 3)
        self.relation = pi_curve(centre, spread, spread)
        # Join every level to its nearest on the other side. A level that the 5-point grid left
        # out would read as evidence against it, even from a child of which nothing is known.
        distance = np.abs(centre[:, None] - SOUNDNESS)
        levels = np.arange(len(SOUNDNESS))
        self.relation[levels, distance.argmin(axis=1)] = 1.0
        self.relation[distance.argmin(axis=0), levels] = 1.0

    def trust(self, soundness: Array) -> Array:
        """Return the reliability of a child goal at the given soundness."""
        return interpolate(self.reliability, soundness)

    def carry(self, membership: Array, score: Array) -> Array:
        """Return the child's evidence about its parent, discounted by its reliability."""
        return discount(compose(membership, self.relation), self.trust(score))
