"""Each office's or inspector's leniency, allowing for the findings of their bridges."""

from dataclasses import dataclass

import numpy as np
import torch

from spansage.engine.inference.evidence import Array
from spansage.learning.classes.likelihood import class_probability
from spansage.learning.training_data import ClassData

PRIOR_STD = 1.5  # log odds; wide, so that it matters only for a teacher with a few cases
LEVEL = 0.95
_GRID = np.linspace(-6, 6, 481)
_CENTRING_ROUNDS = 3


@dataclass(frozen=True)
class Leniency:
    """How many times the average odds a teacher gives a milder class, with a 95% interval."""

    name: str
    cases: int
    severe: int  # the cases to which the teacher gave a severe class
    expected: float  # how many the average teacher would, for the same findings
    odds_ratio: float
    low: float
    high: float

    @property
    def differs(self) -> bool:
        """Whether the interval leaves out the average."""
        return not self.low <= 1 <= self.high


def leniencies(data: ClassData, log_odds: Array) -> list[Leniency]:
    """Return each teacher's leniency, the most lenient first; none if there is only one teacher.

    `log_odds` (cases, lines) are the fitted rules' odds of a class above each line.
    """
    cases = {name: own for i, name in enumerate(data.teachers) if (own := data.teacher == i).any()}
    if len(cases) < 2:
        return []
    labels = np.minimum(data.labels, log_odds.shape[1])
    curves = np.array(
        [_log_likelihood(log_odds[c], labels[c], data.votes[c]) for c in cases.values()]
    )
    sizes, average = [own.sum() for own in cases.values()], 0.0
    for _ in range(_CENTRING_ROUNDS):  # the rules need not lie exactly at the average teacher
        quantiles = _quantiles(curves - ((_GRID - average) / PRIOR_STD) ** 2 / 2)
        average = np.average(quantiles[:, 0], weights=sizes)
    severe = np.full(len(labels), log_odds.shape[1])
    expected = class_probability(torch.from_numpy(log_odds - average), torch.from_numpy(severe))
    found = [
        Leniency(
            name,
            int(own.sum()),
            int((labels == severe)[own].sum()),
            float(expected[own].sum()),
            *np.exp(shifts - average).tolist(),
        )
        for (name, own), shifts in zip(cases.items(), quantiles, strict=True)
    ]
    return sorted(found, key=lambda each: -each.odds_ratio)


def _log_likelihood(log_odds: Array, labels: np.ndarray, votes: Array) -> Array:
    """Return the log likelihood of one teacher's classes at each leniency of the grid."""
    keys, kind = np.unique(
        np.column_stack([log_odds.round(2), labels]), axis=0, return_inverse=True
    )
    shifted = (keys[None, :, :-1] - _GRID[:, None, None]).reshape(-1, log_odds.shape[1])
    given = np.tile(keys[:, -1].astype(np.int64), len(_GRID))
    probability = class_probability(torch.from_numpy(shifted), torch.from_numpy(given)).numpy()
    return np.log(probability).reshape(len(_GRID), -1) @ np.bincount(kind, votes)


def _quantiles(log_posterior: Array) -> Array:
    """Return (teachers, 3): the median and the two ends of the interval."""
    density = np.exp(log_posterior - log_posterior.max(axis=1, keepdims=True))
    density /= density.sum(axis=1, keepdims=True)
    levels = [0.5, (1 - LEVEL) / 2, (1 + LEVEL) / 2]
    return np.array([np.interp(levels, each.cumsum() - each / 2, _GRID) for each in density])
