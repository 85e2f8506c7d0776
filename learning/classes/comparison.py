"""The old rules, the new rules and the model, held against the teachers' classes."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import torch

from spansage.engine.inference.calibration import class_margin, severe_probability
from spansage.engine.inference.evaluation import Evaluation, evaluate
from spansage.engine.inference.evidence import Array, Mask
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.classes.agreement import ClassAgreement, class_agreement
from spansage.learning.classes.leniency import Leniency, leniencies
from spansage.learning.classes.suggestions import RuleSuggestion, suggested_rules
from spansage.learning.neuro.class_refinement import model_classes
from spansage.learning.training_data import ClassData, Index, learned_classes
from spansage.learning.training_run import TrainingRun

PROBABILITY_BINS = np.array([0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.001])


@dataclass(frozen=True)
class CalibrationBin:
    """Cases of like probability, and the fraction of them that teachers gave a severe class."""

    cases: int
    predicted: float
    observed: float


@dataclass(frozen=True)
class ClassComparison:
    """What was learned from classes. With no bridge held out, the agreement only shows the fit."""

    count: int
    held_out: int
    names: list[str]  # of the classes that are told apart; the last takes in any severer one
    before: ClassAgreement
    after: ClassAgreement
    neuro: ClassAgreement | None
    worse: bool
    calibration: list[CalibrationBin]
    leniency: list[Leniency]
    suggestions: list[RuleSuggestion]


def compare_classes(kb: KnowledgeBase, data: ClassData, run: TrainingRun) -> ClassComparison:
    """Measure the trial on the held-out classes, and study what the final rules leave."""
    held, count = np.isin(data.bridges, run.held_bridges), learned_classes(kb)
    learned = run.trial if run.trial and held.any() else run.final
    tested = data.only(held) if held.any() else data
    old, new = (evaluate(each, tested.findings, goals=()) for each in (kb, learned.kb))
    before, after = (
        class_agreement(tested.labels, x.verdict, count, severity_of(x)) for x in (old, new)
    )
    neuro = None
    if learned.model:
        classes, severity = model_classes(learned.model, tested.findings)
        neuro = class_agreement(tested.labels, classes, count, severity)
    fit = run.final.fit
    assert fit.likelihood is not None
    with torch.no_grad():
        log_odds = fit.likelihood.log_odds(torch.from_numpy(fit.values)).numpy()
    on_line = fit.likelihood.line_probability
    return ClassComparison(
        count=len(data.labels),
        held_out=int(held.sum()),
        names=kb.classes[:count],
        before=before,
        after=after,
        neuro=neuro,
        worse=bool(held.any()) and _is_worse(tested.labels, old.verdict, new.verdict, on_line),
        calibration=calibration_bins(severe_probability(new), tested.labels >= count - 1),
        leniency=leniencies(data, log_odds),
        suggestions=suggested_rules(fit.likelihood.margins, fit.values, data.labels, data.votes),
    )


def severity_of(record: Evaluation) -> Array:
    """Return what ranks the cases: the probability of a severe class, or else the margin to it."""
    kb = record.memory.kb
    if kb.main.calibration:
        return severe_probability(record)
    severe = learned_classes(kb) - 1
    margin = class_margin(record, kb.classes[severe])
    return np.where(record.verdict >= severe, np.maximum(margin, 1), margin)


def _is_worse(labels: Index, old: Index, new: Index, on_line: Array) -> bool:
    """Return whether the cost of wrong classes rose by more than its standard error.

    Each line has the costs by which it was placed: a miss costs more where the class is rare.
    """
    lines = np.arange(len(on_line))
    above = labels[:, None] > lines
    costs = np.where(above, 1 - on_line, on_line)
    was, now = ((costs * (above != (given[:, None] > lines))).sum(axis=1) for given in (old, new))
    return bool((now - was).sum() > np.sqrt(((now - was) ** 2).sum()))


def calibration_bins(probability: Array, is_severe: Mask) -> list[CalibrationBin]:
    """Return the predicted and the observed fraction of severe classes, from low to high."""
    bins = ((probability >= low) & (probability < high) for low, high in pairwise(PROBABILITY_BINS))
    return [
        CalibrationBin(int(own.sum()), float(probability[own].mean()), float(is_severe[own].mean()))
        for own in bins
        if own.any()
    ]
