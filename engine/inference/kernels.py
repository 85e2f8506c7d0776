"""The hot loops of inference, compiled for thousands of cases at a time.

`evidence`, `tables` and `goals` define the arithmetic, and a test holds these loops equal to it.
Here the cases are the last axis, so that each inner loop runs on vector instructions. Numbers stay
in double precision, because rules compare scores and peaks with thresholds.
"""

import math
from typing import Any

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

Positions = NDArray[np.int64]

_LEVELS = len(SOUNDNESS)
_STEP = float(SOUNDNESS[1])
_BLOCK = 1024  # cases whose working arrays fit the processor's nearest caches
_CACHE_LINE = 8  # numbers
BLEND_SUMS = 5  # the four parts of a conclusion, and the strength
WORKING_ROWS = 6  # for each source of a goal, and for these sums over them:
_NOT_AGAINST, _NOT_FOR, _REACHED, _MOMENT, _AREA, _CONFLICT = range(WORKING_ROWS)
_WEIGHT = 4  # the row after those of `_prepare_pi`

_compiled = njit(cache=True, nogil=True, error_model="numpy")
# What Python never calls needs no wrapper, and compiles sooner without one.
_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_inner = njit(error_model="numpy", forceinline=True, **_NO_WRAPPERS)


# The built-in min, max and slice assignment carry checks that stop a loop being vectorised.
@_inner
def _min(value: float, limit: float) -> float:
    return value if value < limit else limit


@_inner
def _max(value: float, limit: float) -> float:
    return value if value > limit else limit


@_inner
def _fill(values: Array, value: float) -> None:
    for case in range(len(values)):
        values[case] = value


def aligned(*shape: int) -> Array:
    """Return an empty array that starts on a cache line, so that no vector lies across two."""
    size = math.prod(shape)
    room = np.empty(size + _CACHE_LINE)
    start = -room.ctypes.data // room.itemsize % _CACHE_LINE
    return room[start : start + size].reshape(shape)


def scratch(*shape: int) -> Array:
    """Return working rows for a block. The padding keeps them out of the same cache sets."""
    return aligned(*shape, _BLOCK + _CACHE_LINE)


@_inner
def _line_heights(line: Array, values: Array, heights: Array) -> None:
    """Fill `heights` as `np.interp` would, or with 1 where a value is NaN."""
    first = line[0, 1]
    for case in range(len(values)):
        heights[case] = first if values[case] == values[case] else 1.0
    for point in range(len(line)):
        x, y, slope = line[point, 0], line[point, 1], line[point, 2]
        for case in range(len(values)):
            value, height = values[case], heights[case]
            heights[case] = y + slope * (value - x) if value >= x else height


@_inner
def _add_rule(matches: Array, rows: Positions, conclusion: Array, size: int, sums: Array) -> None:
    """Add a rule's conclusion to `sums`, weighted by the product of these `rows` of `matches`."""
    first, second, third = matches[rows[0]], matches[rows[1]], matches[rows[2]]
    for further in range(3, len(rows)):
        product, factor = matches[len(matches) - 1], matches[rows[further]]
        for case in range(size):
            product[case] = third[case] * factor[case]
        third = product
    peak, below, above, certainty = conclusion[0], conclusion[1], conclusion[2], conclusion[3]
    for case in range(size):
        strength = first[case] * second[case] * third[case]
        sums[0, case] += strength * peak
        sums[1, case] += strength * below
        sums[2, case] += strength * above
        sums[3, case] += strength * certainty
        sums[4, case] += strength


@_compiled
def blend_rules(
    values: Array,
    columns: Positions,
    lines: Array,
    sets: Mask,
    rules: Positions,
    conclusions: Array,
    cases: Mask,
    pi: Array,
    work: Array,
) -> None:
    """Fill `pi` with the blend of a table's `conclusions` in `cases`, and with NaN elsewhere.

    Term t is `lines[t]` of the values in `columns[t]`. The rows of matches are the terms, then the
    `sets` of terms, then a row of ones; `rules` names three or more of them for each rule.
    """
    count, sums, matches = len(cases), work[:BLEND_SUMS], work[BLEND_SUMS:]
    _fill(matches[len(lines) + len(sets)], 1.0)
    for start in range(0, count, _BLOCK):
        end = start + _BLOCK if start + _BLOCK < count else count
        size, wanted = end - start, cases[start:end]
        for row in range(BLEND_SUMS + len(sets)):
            _fill(work[row if row < BLEND_SUMS else row + len(lines), :size], 0.0)
        for term in range(len(lines)):
            _line_heights(lines[term], values[columns[term], start:end], matches[term])
            for row in range(len(sets)):
                if sets[row, term]:
                    total, degree = matches[len(lines) + row], matches[term]
                    for case in range(size):
                        total[case] = _min(total[case] + degree[case], 1.0)
        for rule in range(len(rules)):
            _add_rule(matches, rules[rule], conclusions[rule], size, sums)
        for part in range(4):
            blended = pi[part, start:end]
            for case in range(size):
                mean = sums[part, case] / sums[4, case]
                blended[case] = mean if wanted[case] else np.nan


@_inner
def _prepare_pi(blend: Array, start: int, size: int, pi: Array) -> None:
    """Fill `pi` with the peak, the reciprocal widths, and a level to lift.

    That level is the nearest to a Π which is too narrow to support any, and otherwise -1.
    """
    peaks, belows = blend[0, start : start + size], blend[1, start : start + size]
    aboves = blend[2, start : start + size]
    for case in range(size):
        peak, below = _max(peaks[case], 0.0), _max(belows[case], MIN_WIDTH)  # never NaN
        above, under = _max(aboves[case], MIN_WIDTH), np.floor(peak / _STEP) * _STEP
        is_narrow = (2 * (peak - under) >= below) & (2 * (under + _STEP - peak) >= above)
        pi[0, case], pi[1, case], pi[2, case] = peak, -1 / below, 1 / above
        pi[3, case] = np.ceil(peak / _STEP - 0.5) * _STEP if is_narrow else -1.0


@_inner
def _combine(signed: float, sums: Array, case: int) -> None:
    """Take one more source into Dempster's rule. `signed` is 2 · membership - 1."""
    sums[_NOT_AGAINST, case] *= _min(1 + signed, 1.0)
    sums[_NOT_FOR, case] *= _min(1 - signed, 1.0)


@_inner
def _signed_degree(pi: Array, soundness: float, case: int) -> float:
    """Return 2 · membership - 1 of a discounted Π, at one level."""
    offset = soundness - pi[0, case]
    distance = _min(_max(offset * pi[1, case], offset * pi[2, case]), 1.0)
    # Both arcs of the Π in one expression: 1 at the peak, 0 half way, and -1 at the foot.
    inside = 1.0 if pi[3, case] == soundness else 1 - 2 * distance
    return pi[_WEIGHT, case] * inside * (2 - abs(inside))


@_inner
def _add_table(pi: Array, soundness: float, size: int, sums: Array) -> None:
    """Combine one level of a discounted Π."""
    for case in range(size):
        _combine(_signed_degree(pi, soundness, case), sums, case)


@_inner
def _add_child(
    child: Array, degrees: Array, trust: Array, start: int, size: int, sums: Array
) -> None:
    """Combine one level of a child's evidence, which `degrees` relate to the child's levels."""
    last = _LEVELS - 1
    while degrees[last] == 0:
        last -= 1
    for level in range(last + 1):
        supported, degree = child[level, start : start + size], degrees[level]
        if level == last:
            for case in range(size):
                reached = _max(sums[_REACHED, case], _min(supported[case], degree))
                sums[_REACHED, case] = 0.0
                _combine(trust[case] * (2 * reached - 1), sums, case)
        elif degree > 0:  # only in a narrow band
            for case in range(size):
                sums[_REACHED, case] = _max(sums[_REACHED, case], _min(supported[case], degree))


@_inner
def _conclude_level(soundness: float, sums: Array, membership: Array) -> None:
    """Fill one level of `membership`, and make `sums` ready for the next."""
    for case in range(len(membership)):
        not_against, not_for = sums[_NOT_AGAINST, case], sums[_NOT_FOR, case]
        sums[_NOT_AGAINST, case] = sums[_NOT_FOR, case] = 1.0
        membership[case] = degree = NO_EVIDENCE + (not_against - not_for) / 2
        sums[_MOMENT, case] += soundness * degree
        sums[_AREA, case] += degree
        # One of each source's two factors is 1, so their product is its vagueness.
        sums[_CONFLICT, case] += (1 - not_against) * (1 - not_for)


@_inner
def _weigh(reliability: Array, taken: Mask, weights: Array) -> bool:
    """Fill `weights`, with 0 where the source is not taken. Return whether it is taken at all."""
    is_taken = False
    for case in range(len(taken)):
        weight = reliability[case]
        weights[case] = weight if taken[case] else 0.0
        is_taken |= taken[case]
    return is_taken


@_inner
def _note_if_worst(
    source: int, scores: Array, known: Mask, lowest: Array, worst: Positions
) -> None:
    for case in range(len(known)):
        score, least, held = scores[case], lowest[case], worst[case]
        is_worse = known[case] & (score < least - SAME_SCORE)
        lowest[case], worst[case] = score if is_worse else least, source if is_worse else held


@_inner
def _keep_weights(
    source: int, worst: Positions, takes_worst: bool, known: Mask, weights: Array
) -> bool:
    """Leave a source only the known cases that it has a say in. Return whether there are any."""
    has_say = False
    for case in range(len(known)):
        weight = weights[case]
        is_kept = known[case] & ((worst[case] == source) | (not takes_worst)) & (weight != 0)
        weights[case] = weight if is_kept else 0.0
        has_say |= is_kept
    return has_say


@_compiled
def keep_worse_table(
    blend: Array, given: Mask, table: int, worst: Array, governing: Positions, work: Array
) -> None:
    """Copy a table's `blend` to `worst`, where its score is below the one in the last row."""
    count, pi, moment, area = len(given), work[0], work[1, 0], work[1, 1]
    for start in range(0, count, _BLOCK):
        end = start + _BLOCK if start + _BLOCK < count else count
        size, known, chosen = end - start, given[start:end], governing[start:end]
        if not _weigh(blend[3, start:end], known, pi[_WEIGHT]):
            continue
        _prepare_pi(blend, start, size, pi)
        for case in range(size):
            moment[case] = area[case] = 0.0
        for level in range(_LEVELS):
            for case in range(size):
                twice = 1 + _signed_degree(pi, level * _STEP, case)
                moment[case] += level * _STEP * twice
                area[case] += twice
        for case in range(size):
            moment[case] /= area[case]
        _note_if_worst(table, moment, known, worst[4, start:end], chosen)
        for part in range(4):
            offered, held = blend[part, start:end], worst[part, start:end]
            for case in range(size):
                new, old = offered[case], held[case]
                held[case] = new if chosen[case] == table else old


@_compiled
def join_goal(
    blends: Array,
    goals: Array,
    children: Positions,
    relations: Array,
    trust_lines: Array,
    given: Mask,
    known: Mask,
    takes_worst: bool,
    goal: Array,
    governing: Positions,
    work: Array,
    is_used: Mask,
) -> None:
    """Fill `goal` (its score, conflict and levels, by case) and its `governing` source.

    The sources are the tables, then the `children` among `goals`; `given` is where each is known.
    To take the worst, a round for each source finds its score, and the last joins only the worst.
    """
    count, tables, last = len(known), len(blends), len(given)
    sums, lowest = work[last], work[last + 1, 0]
    for start in range(0, count, _BLOCK):
        end = start + _BLOCK if start + _BLOCK < count else count
        size, worst = end - start, governing[start:end]
        score, conflict = goal[0, start:end], goal[1, start:end]
        for source in range(last):
            if source < tables:
                _prepare_pi(blends[source], start, size, work[source])
                reliability = blends[source, 3, start:end]
            else:
                link, reliability = source - tables, work[source, 0]
                _line_heights(trust_lines[link], goals[children[link], 0, start:end], reliability)
            is_used[source] = _weigh(reliability, given[source, start:end], work[source, _WEIGHT])
        _fill(lowest[:size], np.inf)
        for turn in range(0 if takes_worst else last, last + 1):
            if turn == last:
                for source in range(last):
                    weights = work[source, _WEIGHT]
                    is_used[source] = _keep_weights(
                        source, worst, takes_worst, known[start:end], weights
                    )
            elif not is_used[turn]:
                continue
            for row in range(len(sums)):
                _fill(sums[row, :size], 1.0 if row <= _NOT_FOR else 0.0)
            for level in range(_LEVELS):
                for source in range(
                    0 if turn == last else turn, last if turn == last else turn + 1
                ):
                    if is_used[source] and source < tables:
                        _add_table(work[source], level * _STEP, size, sums)
                    elif is_used[source]:
                        link, trust = source - tables, work[source, _WEIGHT]
                        child = goals[children[link], 2:]
                        _add_child(child, relations[link, level], trust, start, size, sums)
                _conclude_level(level * _STEP, sums, goal[2 + level, start:end])
            for case in range(size):
                score[case] = sums[_MOMENT, case] / sums[_AREA, case]
                conflict[case] = sums[_CONFLICT, case] / _LEVELS
            if turn < last:
                _note_if_worst(turn, score, given[turn, start:end], lowest, worst)
