"""What damage costs. Parts and directions are taken as independent.

Their damage really rises and falls together, which this overstates: it errs on the safe side.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from spansage.numerics.arrays import Array


def either(probabilities: Iterable[Array | float]) -> Array:
    """Return the probability that at least one event happens."""
    return 1 - np.prod(1 - np.array(list(probabilities)), axis=0)


def expected_total(parts: Sequence[tuple[Array, Array]]) -> float:
    """Return the expected sum of costs. Each part is its state probabilities and its costs."""
    return float(sum(states @ figures for states, figures in parts))


def expected_longest(parts: Sequence[tuple[Array, Array]]) -> float:
    """Return the expected time of repairs made in parallel: ∫ P(any takes longer than t) dt."""
    marks = np.unique(np.concatenate([[0.0], *(figures for _, figures in parts)]))
    longer = [either(states[days > mark].sum() for states, days in parts) for mark in marks[:-1]]
    return float(np.diff(marks) @ np.array(longer))
