"""How far a rule table can still move, while some of its inputs are yet to be answered."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from spansage.engine.explanation.unknowns import trial_values
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.tables import CompiledTable
from spansage.engine.reading.answers import Answer

MAX_COMBINATIONS = 5000

Input = Answer | Literal["open"] | None
"""Known, still to be answered, or permanently unknown."""


class TableBounds(NamedTuple):
    """What a table can still conclude, over all the answers to its open inputs."""

    lowest: float  # the lowest level that any answers could give
    relevant: frozenset[str]  # the open inputs that make a difference
    has_gap: bool  # some answers may meet no rule


@lru_cache(maxsize=20_000)
def table_bounds(table: CompiledTable, inputs: tuple[Input, ...]) -> TableBounds:
    """Try every combination of answers, or assume the worst if there are too many."""
    named = dict(zip(table.inputs, inputs, strict=True))
    facts = dict(zip(table.inputs, table.facts, strict=True))
    axes = {name: trial_values(facts[name]) for name in named if named[name] == "open"}
    shape = [len(values) for values in axes.values()]
    if (count := math.prod(shape)) > MAX_COMBINATIONS:
        return TableBounds(float(table.conclusions[:, 0].min()), frozenset(axes), True)

    findings = Findings(count)
    for name, values in zip(axes, np.meshgrid(*axes.values(), indexing="ij"), strict=True):
        findings[name] = Interval.exact(values.ravel())
    for name, answer in named.items():
        if isinstance(answer, Answer):
            findings[name] = Interval(np.full(count, answer.low), np.full(count, answer.high))
    blend = table.evaluate(findings).blend
    # "No rule applies" counts as a conclusion that differs from every other.
    conclusions = np.nan_to_num(np.vstack([blend.pi, blend.level]), nan=-1).reshape(5, *shape)
    relevant = (name for axis, name in enumerate(axes, 1) if np.ptp(conclusions, axis).max() > 1e-9)
    lowest = float(np.fmin.reduce(blend.level, initial=np.inf))
    return TableBounds(lowest, frozenset(relevant), bool(np.isnan(blend.level).any()))
