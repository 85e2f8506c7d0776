"""How well classes, and probabilities of a severe class, agree with the teachers'."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import rankdata

from spansage.engine.inference.evidence import Array, Mask
from spansage.learning.training_data import Index


@dataclass(frozen=True)
class ClassAgreement:
    """The agreement on some cases. The last class is the severe one; NaN where undefined."""

    cases: int
    accuracy: float
    kappa: float  # Cohen's, with quadratic weights
    recall: float
    precision: float
    missed: float  # the fraction of severe cases that were given the mildest class or none
    auc: float
    confusion: list[list[int]]  # [the teachers' class][the given class]


def class_agreement(
    labels: Index, given: Index, classes: int, severity: Array | None = None
) -> ClassAgreement:
    """Compare classes, with all from `classes - 1` up as one. The AUC ranks by `severity`."""
    labels, given = (np.clip(each, 0, classes - 1) for each in (labels, given))
    table = np.bincount(labels * classes + given, minlength=classes**2).reshape(classes, classes)
    distance = np.subtract.outer(np.arange(classes), np.arange(classes)) ** 2
    by_chance = np.outer(table.sum(axis=1), table.sum(axis=0))
    return ClassAgreement(
        cases=len(labels),
        accuracy=_ratio(table.trace(), len(labels)),
        kappa=1 - _ratio(len(labels) * (distance * table).sum(), (distance * by_chance).sum()),
        recall=_ratio(table[-1, -1], table[-1].sum()),
        precision=_ratio(table[-1, -1], table[:, -1].sum()),
        missed=_ratio(table[-1, 0], table[-1].sum()),
        auc=area_under_roc(labels == classes - 1, given if severity is None else severity),
        confusion=table.tolist(),
    )


def area_under_roc(is_severe: Mask, severity: Array | Index) -> float:
    """Return the probability that a severe case ranks above another. A tie counts half."""
    severe, others = int(is_severe.sum()), int((~is_severe).sum())
    return _ratio(rankdata(severity)[is_severe].sum() - severe * (severe + 1) / 2, severe * others)


def _ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else np.nan
