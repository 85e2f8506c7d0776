"""From the optimiser's values to numbers that an engineer can read and defend."""

from collections.abc import Iterator

import numpy as np

from spansage.engine.checks.tables.axes import Axes
from spansage.engine.inference.evidence import Array
from spansage.learning.rules import order
from spansage.learning.rules.knots import rounded_knots
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.rules.parameters import Kind
from spansage.learning.rules.rewriting import with_numbers
from spansage.learning.training_data import Index

# Smaller changes are dropped, so that the diff shows only what matters.
MIN_CHANGE: dict[Kind, float] = {"peak": 1.0, "below": 2.0, "above": 2.0, "certainty": 0.02}
PER_UNIT: dict[Kind, float] = {"peak": 1, "below": 1, "above": 1, "certainty": 100}
MIN_CASES_TO_SOFTEN = 0.5  # a rule with less keeps its class when a threshold moves past it


def readable_values(numbers: FittableNumbers, values: Array, cases: Array) -> Array:
    """Return the values rounded, in order, and as authored wherever the change is slight.

    `cases` is the number of judged cases in which each number took part.
    """
    change = (numbers.lowered(values) + numbers.raised(values)) / 2 - numbers.authored
    change[np.abs(change) < _for_each_number(numbers, MIN_CHANGE, knots=0)] = 0
    # A table that no longer passes the check gives back a quarter of its change at a time.
    while risen := list(_risen(numbers, values := _rounded(numbers, change, cases))):
        positions = np.concatenate(risen)
        if not change[positions].any():  # it was moved by a number that it shares
            positions = np.arange(len(change))
        change[positions] *= 0.75 * (np.abs(change[positions]) > 0.5)
        if (knots := positions[positions >= numbers.of_knots.start]).size:
            change[knots] = 0
    return values


def _for_each_number(numbers: FittableNumbers, by_kind: dict[Kind, float], knots: float) -> Array:
    """Return a value for each number by its kind. A threshold is in points, as a peak is."""
    values = np.full(len(numbers.authored), by_kind["peak"], float)
    values[numbers.of_tables], values[numbers.of_knots] = numbers.tables.by_kind(by_kind), knots
    return values


def _rounded(numbers: FittableNumbers, change: Array, cases: Array) -> Array:
    authored, per_unit = numbers.authored, _for_each_number(numbers, PER_UNIT, knots=1)
    moved = authored + change
    rounded = np.round(moved * per_unit) / per_unit
    for group in numbers.knots.groups:
        rounded[numbers.of_knots][group.at] = rounded_knots(
            group, moved[numbers.of_knots][group.at]
        )
    values = np.where(change != 0, rounded.clip(numbers.lowest, numbers.highest), authored)
    values = numbers.lowered(values)
    for position, threshold in enumerate(numbers.thresholds.entries, numbers.of_thresholds.start):
        if values[position] < threshold.value:
            peaks = numbers.peaks_under(threshold)
            kept = peaks[(authored[peaks] < threshold.value) & (cases[peaks] < MIN_CASES_TO_SOFTEN)]
            values[kept] = np.minimum(values[kept], values[position] - 1)
    return numbers.lowered(np.maximum(values, numbers.lowest))


def _risen(numbers: FittableNumbers, values: Array) -> Iterator[Index]:
    """Yield what to give back for each table in which a worse finding newly gives a better result.

    That is its peaks or, if they are as authored, the knots of its terms.
    """
    kb, is_moved, positions = numbers.kb, values != numbers.authored, np.arange(len(values))
    is_knot = positions >= numbers.of_knots.start
    old_axes = new_axes = Axes(kb)
    if (is_moved & is_knot).any():
        new_axes = Axes(with_numbers(numbers, np.where(is_knot, values, numbers.authored)))
    for name, goal in kb.goals.items():
        for table in goal.tables:
            peaks = numbers.tables.of_table[name, table.id][:, 0]
            groups = filter(None, map(numbers.knots.of_fact.get, table.inputs))
            knots = np.array([i for g in groups for i in positions[numbers.of_knots][g.at]], int)
            if is_moved[peaks].any() or is_moved[knots].any():
                rises = order.rises(goal, table, values[peaks], new_axes)
                if rises and rises > order.rises(goal, table, numbers.authored[peaks], old_axes):
                    yield peaks if is_moved[peaks].any() else knots
