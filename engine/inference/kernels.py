"""The two hot loops of inference, compiled for thousands of cases at a time.

`evidence`, `tables` and `goals` define the arithmetic, and a test holds these loops equal to it.
Here the cases are the last axis, so that each inner loop runs on vector instructions.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from spansage.engine.inference.evidence import (
    MIN_WIDTH,
    NO_EVIDENCE,
    SAME_SCORE,
    SOUNDNESS,
    Array,
    Mask,
)

_LEVELS = len(SOUNDNESS)
_BLOCK = 128  # cases whose working arrays fit the processor's nearest caches

_compiled = njit(cache=True, nogil=True, error_model="numpy")


# The built-in min, max and slice assignment carry checks that stop a loop being vectorised.
@_compiled
def _min(value: float, limit: float) -> float:
    return value if value < limit else limit


@_compiled
def _max(value: float, limit: float) -> float:
    return value if value > limit else limit


@_compiled
def _fill(values: Array, value: float) -> None:
    for case in range(len(values)):
        values[case] = value


@_compiled
def line_heights(xs: Array, ys: Array, values: Array, heights: Array) -> None:
    """Fill `heights` as `np.interp` would, but without its search."""
    _fill(heights, ys[0])
    for point in range(len(xs)):
        x, y, slope = xs[point], ys[point], 0.0
        if point + 1 < len(xs):
            slope = (ys[point + 1] - y) / (xs[point + 1] - x)
        for case in range(len(values)):
            heights[case] = y + slope * (values[case] - x) if values[case] >= x else heights[case]


@_compiled
def match_input(
    values: Array, degrees: Array, accepts: Array, ignores: Mask, matched: Array
) -> None:
    """Multiply each rule's strength by its match with one input, where that is known."""
    total = np.empty(_BLOCK)
    for start in range(0, len(values), _BLOCK):
        block = values[start : start + _BLOCK]
        size = len(block)
        for rule in range(len(matched)):
            if ignores[rule]:
                continue
            for case in range(size):
                total[case] = np.inf if np.isnan(block[case]) else 0.0
            for term in range(len(degrees)):
                if accepts[term, rule]:
                    degree = degrees[term, start : start + size]
                    for case in range(size):
                        total[case] += degree[case]
            strength = matched[rule, start : start + size]
            for case in range(size):
                strength[case] *= _min(total[case], 1.0)


@_compiled
def _table_source(blend: Array, start: int, size: int, source: Array, highest: Array) -> None:
    """Fill `source` with the discounted Π of `blend` (peak, below, above, certainty)."""
    peak, below = blend[0, start : start + size], blend[1, start : start + size]
    above, certainty = blend[2, start : start + size], blend[3, start : start + size]
    _fill(highest, 0.0)
    for level in range(_LEVELS):
        for case in range(size):
            offset = SOUNDNESS[level] - peak[case]
            lower, upper = below[case], above[case]
            distance = _min(abs(offset) / _max(lower if offset < 0 else upper, MIN_WIDTH), 1.0)
            degree = 1 - 2 * distance**2 if distance <= 0.5 else 2 * (1 - distance) ** 2
            source[level, case] = degree
            highest[case] = _max(highest[case], degree)
    for case in range(size):
        if highest[case] <= NO_EVIDENCE and not np.isnan(peak[case]):
            source[int(np.ceil(peak[case] / SOUNDNESS[1] - 0.5)), case] = 1.0
    for level in range(_LEVELS):
        for case in range(size):
            trusted = NO_EVIDENCE + certainty[case] * (source[level, case] - NO_EVIDENCE)
            source[level, case] = NO_EVIDENCE if np.isnan(peak[case]) else trusted


@_compiled
def _child_source(
    child: Array, relation: Array, trust: Array, start: int, size: int, source: Array
) -> None:
    """Fill `source` with a child goal's evidence, composed with `relation` and discounted."""
    trusts = trust[start : start + size]
    for target in range(_LEVELS):
        reached = source[target]
        _fill(reached, 0.0)
        for level in range(_LEVELS):
            degree = relation[level, target]
            if degree > 0:
                supported = child[level, start : start + size]
                for case in range(size):
                    reached[case] = _max(reached[case], _min(supported[case], degree))
        for case in range(size):
            reached[case] = NO_EVIDENCE + trusts[case] * (reached[case] - NO_EVIDENCE)


@_compiled
def _centroids(source: Array, size: int, scores: Array, areas: Array) -> None:
    """Fill `scores` with the centroid of `source` in each case."""
    _fill(scores, 0.0)
    _fill(areas, 0.0)
    for level in range(_LEVELS):
        for case in range(size):
            scores[case] += SOUNDNESS[level] * source[level, case]
            areas[case] += source[level, case]
    for case in range(size):
        scores[case] /= areas[case]


@_compiled
def _join_sources(
    sources: Array,
    known: Mask,
    takes_worst: bool,
    start: int,
    size: int,
    membership: Array,
    conflict: Array,
    governing: NDArray[np.int64],
) -> None:
    """Fill one block of a goal from its `sources`, of shape (sources, levels, block)."""
    first, second, third = np.empty(_BLOCK), np.empty(_BLOCK), np.empty(_BLOCK)
    if takes_worst:
        lowest, chosen = third, governing[start : start + size]
        _fill(lowest, np.inf)
        for position in range(len(sources)):
            _centroids(sources[position], size, first, second)
            for case in range(size):
                if known[position, start + case] and first[case] < lowest[case] - SAME_SCORE:
                    lowest[case], chosen[case] = first[case], position
        for level in range(_LEVELS):
            for case in range(size):
                membership[level, start + case] = sources[chosen[case], level, case]
        return
    not_against, not_for, vague = first, second, third
    conflicts = conflict[start : start + size]
    for level in range(_LEVELS):
        for case in range(size):
            not_against[case] = not_for[case] = vague[case] = 1.0
        for position in range(len(sources)):
            for case in range(size):
                twice = 2 * sources[position, level, case]
                not_against[case] *= _min(1.0, twice)
                not_for[case] *= _min(1.0, 2 - twice)
                vague[case] *= _min(twice, 2 - twice)
        joined = membership[level, start : start + size]
        for case in range(size):
            joined[case] = NO_EVIDENCE + (not_against[case] - not_for[case]) / 2
            conflicts[case] += (
                _max(0.0, 1 - not_against[case] - not_for[case] + vague[case]) / _LEVELS
            )


@_compiled
def join_goal(
    blends: Array,
    memberships: Array,
    children: NDArray[np.int64],
    relations: Array,
    trusts: Array,
    known: Mask,
    takes_worst: bool,
    membership: Array,
) -> tuple[Array, NDArray[np.int64]]:
    """Fill a goal's (levels, cases) `membership`, and give its conflict and governing source.

    `memberships` holds every goal's, and `children` says which of them feed this one.
    """
    count = membership.shape[1]
    conflict, governing = np.zeros(count), np.zeros(count, np.int64)
    sources, scratch = np.empty((len(known), _LEVELS, _BLOCK)), np.empty(_BLOCK)
    for start in range(0, count, _BLOCK):
        size = min(_BLOCK, count - start)
        for table in range(len(blends)):
            _table_source(blends[table], start, size, sources[table], scratch)
        for link in range(len(children)):
            child, source = memberships[children[link]], sources[len(blends) + link]
            _child_source(child, relations[link], trusts[link], start, size, source)
        _join_sources(sources, known, takes_worst, start, size, membership, conflict, governing)
    return conflict, governing
