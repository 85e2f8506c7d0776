"""The probability that teachers give a severe class, from a knowledge base's `calibration`."""

from collections.abc import Callable, Iterator
from functools import partial, reduce

import numpy as np

from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.inference.terms import interpolate
from spansage.engine.language.calibration import ClassCalibration
from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase

MAX_MARGIN = 50.0  # points of soundness, on either side of a threshold


def severe_probability(record: Evaluation, calibration: ClassCalibration | None = None) -> Array:
    """Return each case's probability of a severe class; NaN without a `calibration`."""
    calibration = calibration or record.memory.kb.main.calibration
    if calibration is None or calibration.severe_from not in record.memory.kb.classes:
        return np.full(len(record.verdict), np.nan)
    log_odds = (
        calibration.intercept
        + calibration.margin * class_margin(record, calibration.severe_from)
        + sum(_of_facts(record, calibration))
        + sum(weight * record.concluded(rule) for rule, weight in calibration.rules.items())
    )
    return (1 + np.tanh(log_odds / 2)) / 2


def raising_rules(kb: KnowledgeBase, mildest: str) -> list[str]:
    """Return the rules that raise the verdict to this class or a severer one."""
    classes = kb.classes[kb.classes.index(mildest) :]
    return [name for name, parsed in kb.rules.items() if parsed.rule.then.verdict in classes]


def class_margin(record: Evaluation, mildest: str) -> Array:
    """Return by how many points each case is past the nearest threshold of a class.

    It is negative for a case that is short of them all. Rules that test no goal do not count.
    """
    memory, kb = record.memory, record.memory.kb
    margin = np.full(len(record.verdict), -MAX_MARGIN)
    for name in (name for name in raising_rules(kb, mildest) if kb.rules[name].reads_goals):
        if (rows := memory.rows_of(kb.rule_types(name))).any():
            margin[rows] = np.maximum(margin, _margin(kb.rules[name].condition, memory))[rows]
    if members := record.members:
        np.maximum.at(margin, members.owner, class_margin(members.record, mildest))
    return np.minimum(margin, MAX_MARGIN)


def _margin(condition: Condition, memory: WorkingMemory) -> Array:
    if not isinstance(condition, Comparison):
        join = np.minimum if isinstance(condition, AllOf) else np.maximum
        return reduce(join, [_margin(part, memory) for part in condition.parts])
    value = memory.value(condition.subject)
    if condition.measure == "weakest":
        return np.nan_to_num(condition.values[0] - value, nan=-np.inf)
    return np.where(condition.holds(value), np.inf, -np.inf)


def worst_of_members(record: Evaluation, name: str, of_value: Callable[[Array], Array]) -> Array:
    """Return a function of a fact's value for each case: the highest among its members, if any.

    A case that lists no member takes the best value, so that a further member never lowers it.
    """
    kb, members = record.memory.kb, record.members
    if not kb.types_of(name):
        return of_value(record.memory.value(name))
    lone = ~record.memory.rows_of(None)
    at_best = of_value(np.array([np.nan, kb.facts[name].best or 0.0])).min()
    worst = np.where(lone, of_value(record.memory.value(name)), at_best)
    if members:
        np.maximum.at(worst, members.owner, of_value(members.record.memory.value(name)))
    return worst


def _of_facts(record: Evaluation, calibration: ClassCalibration) -> Iterator[Array]:
    """Yield what each fact adds. An unknown value adds nothing, and nor does an unknown fact."""
    facts = record.memory.kb.facts
    curves = {name: sorted(points) for name, points in calibration.numbers.items()}
    for name, added in calibration.choices.items():
        options = facts[name].options if name in facts else ()
        curves[name] = [(position, added.get(choice, 0)) for position, choice in enumerate(options)]
    for name, points in curves.items():
        if name in facts and points:
            yield worst_of_members(record, name, partial(on_curve, points))


def on_curve(points: list[tuple[float, float]], values: Array) -> Array:
    """Return the height of a curve at each value, and zero for an unknown one."""
    return np.nan_to_num(interpolate(points, values))
