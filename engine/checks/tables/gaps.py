"""Inputs that no rule of a table covers, and values that no term of a fact does."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from spansage.engine.checks.findings import RawFinding
from spansage.engine.checks.tables.axes import Axes, Axis, written
from spansage.engine.checks.tables.grid import Scope, TableGrid
from spansage.engine.inference.evidence import Mask
from spansage.engine.language.describing import AND, OR, joined
from spansage.engine.language.schema import Goal, RuleTable
from spansage.engine.reading.answers import Answer, describe
from spansage.engine.text import Text

MAX_GAPS_PER_TABLE = 20

_GAP = Text(
    "No rule of the table {table} covers {inputs}. Add one.",
    "表 {table} には「{inputs}」に該当するルールがありません。追加してください。",
)
_MORE_GAPS = Text(
    "The table {table} leaves {count} more combinations without a rule.",
    "表 {table} には、ほかにもルールのない組合せが{count}件あります。",
)
_IS = Text("{fact}: {terms}", "{fact}：{terms}")
_NO_TERM = Text("a value outside its terms", "どの区分にも属さない値")
_HOLE = Text(
    "No term of {fact} covers {values}. Widen a term, or narrow the range.",
    "{fact} の {values} はどの区分にも属しません。区分を広げるか、範囲を狭めてください。",
)
_DEAD_TERM = Text(
    "The term {term} matches no value in the range of {fact}.",
    "区分 {term} は {fact} の範囲内のどの値にも該当しません。",
)


def term_findings(name: str, axis: Axis) -> Iterator[RawFinding]:
    """Yield the values that no term covers, and the terms that match no value."""
    fact, samples = axis.fact, axis.samples
    for hole in axis.holes:
        values = describe(fact, Answer(samples[hole[0]], samples[hole[-1]]))
        example = {name: written(fact, samples[hole[len(hole) // 2]])}
        message = _HOLE.format(fact=name, values=values)
        yield RawFinding("uncovered_range", message, [fact.place("terms")], [fact], example)
    for term in fact.terms:
        if term not in axis.typical:
            message = _DEAD_TERM.format(term=term, fact=name)
            yield RawFinding("unreachable", message, [fact.place("terms", term)], [fact])


def _probes(axis: Axis, allowed: list[Mask]) -> list[int]:
    """Return the typical sample of each term, and one that matches no term if there is any.

    Where the table's `if` excludes such a sample, the best one that it allows is added.
    """
    holes = [] if "uncovered_range" in axis.fact.waive else axis.holes
    probes = {*axis.typical.values(), *(hole[len(hole) // 2] for hole in holes[:1])}
    for inside in allowed:
        for term, degrees in zip(axis.fact.term_names, axis.degrees.T * inside, strict=True):
            if degrees.any() and not inside[axis.typical[term]]:
                probes.add(int(degrees.argmax()))
        probes.update([sample for hole in holes for sample in hole if inside[sample]][:1])
    return sorted(probes) or [0]


def probe_grid(table: RuleTable, axes: Axes, scope: Scope = ({},)) -> TableGrid:
    """Evaluate a table at the typical value of each term of each input."""
    probes = [
        _probes(axes[name], [allowed[name] for allowed in scope if name in allowed])
        for name in table.inputs
    ]
    return TableGrid(table, axes, probes, scope)


def gap_findings(goal: Goal, table: RuleTable, grid: TableGrid) -> Iterator[RawFinding]:
    """Yield the gaps: inputs that no rule matches as well as a rule for their terms would."""
    tried = zip(grid.axes, grid.samples, strict=True)
    fits = [axis.degrees[list(at)].max(axis=1) for axis, at in tried]
    attainable = reduce(np.multiply.outer, fits)
    uncovered = (grid.best_strength == 0) | (grid.best_strength < attainable - 1e-9)
    uncovered &= grid.applies
    for _ in range(MAX_GAPS_PER_TABLE):
        if not uncovered.any():
            return
        cell = [int(i) for i in np.unravel_index(uncovered.argmax(), uncovered.shape)]
        block = _grown(uncovered, cell)
        uncovered[np.ix_(*block)] = False
        message = _GAP.format(table=table.id, inputs=_block_text(grid, block))
        yield RawFinding("gap", message, [table.place()], [table, goal], grid.example(cell))
    if uncovered.any():
        message = _MORE_GAPS.format(table=table.id, count=int(uncovered.sum()))
        yield RawFinding("gap", message, [table.place()], [table, goal])


def _grown(uncovered: Mask, cell: list[int]) -> list[list[int]]:
    """Return a block of uncovered cells round one cell, which one new rule could fill."""
    block = [[position] for position in cell]
    for axis, size in enumerate(uncovered.shape):
        block[axis] = list(range(size))
        slabs = np.moveaxis(uncovered[np.ix_(*block)], axis, 0).reshape(size, -1)
        block[axis] = np.flatnonzero(slabs.all(axis=1)).tolist()
    return block


def _term_at(axis: Axis, sample: int) -> Text:
    typical = (term for term, position in axis.typical.items() if position == sample)
    fitting = axis.fact.term_names[axis.degrees[sample].argmax()]
    return Text(next(typical, fitting)) if axis.degrees[sample].any() else _NO_TERM


def _block_text(grid: TableGrid, block: list[list[int]]) -> Text:
    parts = []
    for name, axis, samples, along in zip(grid.inputs, grid.axes, grid.samples, block, strict=True):
        named = joined(dict.fromkeys(_term_at(axis, samples[i]) for i in along), OR)
        parts.append(_IS.format(fact=name, terms=named))
    return joined(parts, AND)
