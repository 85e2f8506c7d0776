"""Fitting a knowledge base's `calibration`, and writing it into kb.yaml."""

from collections.abc import Iterator
from functools import partial
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit
from scipy.stats import rankdata

from spansage.engine.inference.calibration import (
    class_margin,
    on_curve,
    raising_rules,
    worst_of_members,
)
from spansage.engine.inference.evaluation import Evaluation
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.language.calibration import ClassCalibration
from spansage.engine.language.conditions import Comparison, comparisons
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import Fact
from spansage.engine.rewriting.style import flow
from spansage.learning.training_data import Index, learned_classes

MIN_CASES_EACH_SIDE = 30  # severe ones, and others
MIN_FEATURE_CASES = 10  # on each side of a step
# A feature is kept only if it is worth this much log likelihood, so that few numbers remain.
MIN_GAIN = 0.7
PRIOR_STD = 0.7  # log odds
MARGIN_UNIT = 20.0  # points; the prior takes this much margin as one step
QUANTILES = (0.05, 0.35, 0.65, 0.95)  # the knots of a numeric fact

_REMARKS = {
    "rules": "for each of these that fires",
    "choices": "for the worst member's choice; any other, or none, adds nothing",
    "numbers": "[value, log odds], joined by lines; an unknown value adds nothing",
}


class _Feature(NamedTuple):
    """A quantity that a worse finding never lowers. For a fact, it is `curve` at its value."""

    section: str
    name: str
    values: Array
    curve: Array = np.zeros((0, 2))  # [value or position of a choice, height]


def fit_calibration(record: Evaluation, labels: Index, origin: str = "") -> ClassCalibration | None:
    """Fit the probability of the severest learned class. None if there are too few cases."""
    kb = record.memory.kb
    severe_from = kb.classes[learned_classes(kb) - 1]
    is_severe = labels >= kb.classes.index(severe_from)
    if min(is_severe.sum(), (~is_severe).sum()) < MIN_CASES_EACH_SIDE:
        return None
    candidates = [
        _Feature("margin", "", class_margin(record, severe_from) / MARGIN_UNIT),
        *(
            _Feature("rules", name, record.concluded(name).astype(float))
            for name in _monotone_rules(kb)
        ),
        *_fact_features(record, is_severe),
    ]
    features, weights = _selected(list(filter(_varies, candidates)), is_severe)
    source = "".join(filter(str.isprintable, origin)) or "teachers"
    written = {
        "source": f"Learned from {source} ({len(labels):,} classes)",
        "severe_from": severe_from,
        "intercept": round(float(weights[0]), 2),
    }
    return ClassCalibration.model_validate(written | _sections(kb, features, weights[1:]))


def _varies(feature: _Feature) -> bool:
    counts = np.unique(feature.values, return_counts=True)[1]
    return counts.sum() - counts.max() >= MIN_FEATURE_CASES


def _fact_features(record: Evaluation, is_severe: Mask) -> Iterator[_Feature]:
    """Yield a step at each choice, or a ramp between each two knots, of each given fact."""
    kb = record.memory.kb
    for name, fact in kb.facts.items():
        rows = record.members.record if record.members and kb.types_of(name) else record
        values = rows.memory.value(name)
        known, direction = ~np.isnan(values), fact.direction
        if not (direction or fact.options or fact.of) and known.any():  # a size, for instance
            direction = (
                1 if np.cov(rankdata(values[known]), is_severe[known], ddof=0)[0, 1] >= 0 else -1
            )
        if (fact.ask or fact.optional) and direction and fact.type != "year" and known.any():
            section = "choices" if fact.options else "numbers"
            for curve in _steps(fact) if fact.options else _ramps(fact, direction, values[known]):
                heights = worst_of_members(record, name, partial(on_curve, curve.tolist()))
                yield _Feature(section, name, heights, curve)


def _steps(fact: Fact) -> Iterator[Array]:
    """An unknown choice, which adds nothing, lies between the best and the next."""
    positions = np.arange(len(fact.options))
    yield np.column_stack([positions, -1.0 * (positions == 0)])
    yield from (np.column_stack([positions, 1.0 * (positions >= i)]) for i in positions[1:])


def _ramps(fact: Fact, direction: int, values: Array) -> Iterator[Array]:
    """An unknown number adds nothing: as a case's median, or as a member's best value."""
    knots = np.unique([float(f"{x:.2g}") for x in np.quantile(values, QUANTILES)])
    for start in range(1, len(knots)):
        heights = direction * (np.arange(len(knots)) >= start).astype(float)
        heights -= heights.min() if fact.of else np.interp(np.median(values), knots, heights)
        yield np.column_stack([knots, heights])


def _selected(features: list[_Feature], is_severe: Mask) -> tuple[list[_Feature], Array]:
    """Drop the least useful feature until all are useful. Return the rest, and their weights."""
    while True:
        columns = np.column_stack([np.ones(len(is_severe)), *(each.values for each in features)])
        weights = _logistic(columns, is_severe)
        if not (used := weights[1:] > 0).all():
            features = list(compress(features, used))
            continue
        probability = expit(columns @ weights)
        curvature = (columns.T * probability * (1 - probability)) @ columns
        variance = np.linalg.inv(curvature + np.eye(len(weights)) / PRIOR_STD**2).diagonal()
        gains = (weights**2 / variance / 2)[1:]  # by Wald's approximation
        gains[[each.section == "margin" for each in features]] = np.inf
        if gains.min(initial=np.inf) >= MIN_GAIN:
            return features, weights
        del features[gains.argmin()]


def _logistic(columns: Array, is_severe: Mask) -> Array:
    """Return the weights of a logistic regression. Only the first may be negative."""
    precision = np.append(0, np.full(columns.shape[1] - 1, PRIOR_STD**-2))

    def loss(weights: Array) -> tuple[float, Array]:
        log_odds = columns @ weights
        value = np.logaddexp(0, log_odds).sum() - log_odds @ is_severe + precision @ weights**2 / 2
        return value, (expit(log_odds) - is_severe) @ columns + precision * weights

    bounds = [(None, None)] + [(0, None)] * (len(precision) - 1)
    return minimize(loss, np.zeros(len(precision)), jac=True, method="L-BFGS-B", bounds=bounds).x


def _sections(kb: KnowledgeBase, features: list[_Feature], weights: Array) -> dict[str, Any]:
    """Return the weights as they are written, with the steps or ramps of a fact added up."""
    written: dict[str, Any] = {"rules": {}, "choices": {}, "numbers": {}}
    curves: dict[str, Array] = {}
    for (section, name, _, curve), weight in zip(features, weights.tolist(), strict=True):
        if section == "margin":
            written["margin"] = round(weight / MARGIN_UNIT, 4)
        elif section == "rules":
            written["rules"][name] = round(weight, 2)
        else:
            curves.setdefault(name, curve * [1, 0])[:, 1] += weight * curve[:, 1]
    for name, curve in curves.items():
        points = [(value, round(height, 2) + 0.0) for value, height in curve.tolist()]
        if options := kb.facts[name].options:
            written["choices"][name] = {
                c: y for c, (_, y) in zip(options, points, strict=True) if y
            }
        else:
            written["numbers"][name] = points
    return written


def _monotone_rules(kb: KnowledgeBase) -> Iterator[str]:
    """Yield the verdict rules that go on firing when a finding gets worse."""
    for name in raising_rules(kb, kb.classes[1]):
        if all(_is_monotone(kb, test) for test in comparisons(kb.rules[name].condition)):
            yield name


def _is_monotone(kb: KnowledgeBase, test: Comparison) -> bool:
    if test.measure:
        return test.measure == "weakest"
    fact = kb.facts[test.name]
    if test.relation == "unknown" or not fact.direction:
        return test.relation != "unknown"
    if test.relation == "one_of":
        return bool(fact.options) and len(set(test.values)) == len(fact.options) - min(test.values)
    worsening = ("at_least", "above") if fact.direction > 0 else ("at_most", "below")
    return test.relation in ("known", *worsening)


def calibration_yaml(calibration: ClassCalibration) -> str:
    """Return the section as it is written in kb.yaml."""
    lines = [
        f"calibration:  # the log odds that teachers give class {calibration.severe_from} or worse",
        f"  source: {flow(calibration.source['en'])}",
        f"  severe_from: {flow(calibration.severe_from)}",
        f"  intercept: {calibration.intercept:g}",
        f"  margin: {calibration.margin:g}  # per point that the weakest link is past its line",
    ]
    for key, remark in _REMARKS.items():
        if entries := getattr(calibration, key):
            lines.append(f"  {key}:  # {remark}")
            lines += [f"    {flow(name)}: {flow(added)}" for name, added in entries.items()]
    return "\n".join(lines) + "\n"
