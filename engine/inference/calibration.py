"""The probability that teachers give a severe class, from a knowledge base's `calibration`."""

from functools import reduce

import numpy as np

from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase

MAX_MARGIN = 50.0  # points of soundness, on either side of a threshold
DAMAGED_BELOW = 80.0  # a table at or above this level adds nothing to the amount of damage
AMOUNT_UNIT = 20.0  # points


def severe_probability(record: Evaluation) -> Array:
    """Return each case's probability of a severe class; NaN without a `calibration`."""
    calibration = getattr(record.memory.kb.main, "calibration", None)
    if calibration is None or calibration.severe_from not in record.memory.kb.classes:
        return np.full(len(record.verdict), np.nan)
    log_odds = (
        calibration.intercept
        + calibration.margin * class_margin(record, calibration.severe_from)
        + calibration.amount * damage_amount(record)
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


def damage_amount(record: Evaluation) -> Array:
    """Return ln(1 + x), where x adds up how far each table of each member is from sound."""
    return np.log1p(_shortfall(record) / AMOUNT_UNIT)


def _shortfall(record: Evaluation) -> Array:
    kb, count = record.memory.kb, len(record.verdict)
    rules = (kb.rules[name] for name in raising_rules(kb, kb.classes[0]))
    tested = dict.fromkeys(name for rule in rules for name in rule.reads if name in kb.goals)
    total = np.zeros(count)
    for goal in kb.goals_behind(tested):
        for table in record.goals[goal].tables.values():
            if table.known.any():
                total += np.fmax(DAMAGED_BELOW - table.blend.level, 0)
    if members := record.members:
        total += np.bincount(members.owner, _shortfall(members.record), count)
    return total
