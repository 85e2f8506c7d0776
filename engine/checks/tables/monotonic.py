"""Tables, and curves between goals, by which a worse finding gives a better result."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spansage.engine.checks.findings import RawFinding
from spansage.engine.checks.tables.axes import Axes
from spansage.engine.checks.tables.grid import TableGrid
from spansage.engine.language.schema import Curves, Goal, RuleTable
from spansage.engine.text import Text

MIN_RISE = 0.01
MAX_RULES_REPORTED = 20

_RISE = Text(
    "In the table {table}, soundness rises from {low:.4g} to {high:.4g} as {fact} worsens from "
    "{better} to {worse}. {cause}",
    "表 {table} では、{fact} が {better} から {worse} に悪化すると健全度が{low:.4g}から"
    "{high:.4g}に上がります。{cause}",
)
_BY_RULES = Text(
    "Compare rules {first} and {second}.", "ルール{first}と{second}を見直してください。"
)
_BY_TERMS = Text("Look at the shapes of its terms.", "区分の形状を見直してください。")
_FALLING_CURVE = Text(
    "The influence curve {name} makes a goal sounder as the goal under it worsens from "
    "{better:g} to {worse:g}.",
    "影響度曲線 {name} では、下位の評価が{better:g}から{worse:g}に悪化すると上位が良くなります。",
)


class _Rise(NamedTuple):
    """Two cells of a grid that differ along one input, the worse of which concludes better."""

    size: float
    axis: int
    better: tuple[int, ...]
    worse: tuple[int, ...]


def rise_findings(
    goal: Goal, table: RuleTable, grid: TableGrid, axes: Axes
) -> Iterator[RawFinding]:
    """Yield the places where soundness rises as an input worsens, at terms or between them."""
    rises = []
    for position, axis in enumerate(grid.axes):
        rises += (found := list(_rises(grid, position)))
        if not found and axis.fact.terms and axis.fact.direction:
            samples = list(grid.samples)
            samples[position] = range(len(axis.samples))
            finer = TableGrid(table, axes, samples, grid.scope)
            if rise := max(_rises(finer, position), default=None):
                places = [table.place(), axis.fact.place("terms")]
                message, example, worse = _described(table, finer, rise, _BY_TERMS)
                yield RawFinding("non_monotonic", message, places, [table, goal], example, worse)
    yield from _rules_at_fault(goal, table, grid, rises)


def _rises(grid: TableGrid, axis: int) -> Iterator[_Rise]:
    """Yield each cell whose conclusion is sounder than that of a cell with a better input."""
    if not (direction := grid.axes[axis].fact.direction):
        return
    order = np.arange(grid.shape[axis])[::direction]
    peaks = np.moveaxis(grid.peaks, axis, -1)[..., order]
    excess = peaks - np.fmin.accumulate(peaks, axis=-1)
    for *others, step in np.argwhere(excess > MIN_RISE).tolist():
        line = peaks[tuple(others)]
        lowest = step - int(np.nanargmin(line[step::-1]))
        better, worse = ((*others[:axis], order[i], *others[axis:]) for i in (lowest, step))
        yield _Rise(line[step] - line[lowest], axis, better, worse)


def _rules_at_fault(
    goal: Goal, table: RuleTable, grid: TableGrid, rises: list[_Rise]
) -> Iterator[RawFinding]:
    """Report the rule that is in most rises, drop those, and repeat: one mistake causes many."""
    pairs = {
        (int(grid.strongest_rule[rise.worse]), int(grid.strongest_rule[rise.better])): rise
        for rise in sorted(rises)
    }
    for _ in range(MAX_RULES_REPORTED):
        if not pairs:
            return
        # In a tie the first counted wins: the rule for the worse finding.
        counts = Counter(pair[side] for side in (0, 1) for pair in pairs)
        culprit = max(counts, key=counts.__getitem__)
        own = {pair: pairs.pop(pair) for pair in list(pairs) if culprit in pair}
        pair = max(own, key=own.__getitem__)
        cause = _BY_RULES.format(first=pair[1] + 1, second=pair[0] + 1)
        message, example, worse = _described(table, grid, own[pair], cause)
        others = sorted({rule for pair in own for rule in pair} - {culprit})
        rules = [table.rules[rule] for rule in (culprit, *others)]
        places = [rule.place() for rule in rules]
        # The waiver of another rule covers this finding only if that is the only other one.
        entries = [*(rules if len(rules) == 2 else rules[:1]), table, goal]
        yield RawFinding("non_monotonic", message, places, entries, example, worse)


def _described(
    table: RuleTable, grid: TableGrid, rise: _Rise, cause: Text
) -> tuple[Text, dict, dict]:
    fact, example = table.inputs[rise.axis], grid.example(rise.better)
    worse = grid.example(rise.worse)[fact]
    message = _RISE.format(
        table=table.id,
        low=grid.peaks[rise.better],
        high=grid.peaks[rise.worse],
        fact=fact,
        better=example[fact],
        worse=worse,
        cause=cause,
    )
    return message, example, {fact: worse}


def curve_findings(curves: Curves) -> Iterator[RawFinding]:
    """Yield the influence curves that make a parent sounder as its child worsens."""
    for name, points in curves.influence.items():
        for (worse, high), (better, low) in pairwise(points):
            if high > low:
                message = _FALLING_CURVE.format(name=name, better=better, worse=worse)
                places = [curves.place("influence", name)]
                yield RawFinding("non_monotonic", message, places, [curves])
                break
