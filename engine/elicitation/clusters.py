"""Fuzzy terms proposed from measurements, by fuzzy c-means."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spansage.engine.errors import InputError
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.terms import interpolate
from spansage.engine.text import Text

MAX_VALUES = 5_000  # more are thinned to this many quantiles
MAX_ITERATIONS = 1_000
FUZZIFIER = 2.0


@dataclass(frozen=True)
class ProposedTerm:
    """A proposed fuzzy term. `count` is the number of measurements that it fits best."""

    centre: float
    points: list[tuple[float, float]]
    count: int


@dataclass(frozen=True)
class Proposal:
    """Proposed terms. The partition coefficient runs from 1 / terms (no clusters) to 1."""

    terms: dict[str, ProposedTerm]
    partition_coefficient: float
    converged: bool


def propose_terms(values: Array, names: Sequence[str], *, logarithmic: bool = False) -> Proposal:
    """Propose terms that peak at the cluster centres, and whose degrees always sum to 1."""
    if len(np.unique(values)) < len(names):
        message = Text(
            f"{len(names)} terms need at least {len(names)} different values",
            f"{len(names)}個の区分には、異なる値が{len(names)}個以上必要です",
        )
        raise InputError(message)
    if logarithmic and values.min() <= 0:
        message = Text(
            "a logarithmic scale needs values above zero", "対数目盛には0より大きい値が必要です"
        )
        raise InputError(message)
    scaled = np.log(values) if logarithmic else values
    centres, coefficient, converged = _c_means(scaled, len(names))
    peaks = _rounded(np.exp(centres) if logarithmic else centres)
    lines = [
        [(x, float(j == i)) for j, x in enumerate(peaks) if abs(j - i) <= 1]
        for i in range(len(peaks))
    ]
    best = np.argmax([interpolate(points, values) for points in lines], axis=0)
    terms = {
        n: ProposedTerm(peaks[i], lines[i], int((best == i).sum())) for i, n in enumerate(names)
    }
    return Proposal(terms, coefficient, converged)


def _c_means(values: Array, count: int) -> tuple[Array, float, bool]:
    """Run fuzzy c-means from two fixed starts, for a repeatable result, and keep the best."""
    from skfuzzy import cmeans  # slow to load

    low, span = values.min(), np.ptp(values)
    scaled = np.sort((values - low) / span)
    if len(scaled) > MAX_VALUES:
        scaled = np.quantile(scaled, np.linspace(0, 1, MAX_VALUES))
    fractions = (np.arange(count) + 0.5) / count
    runs = []
    for start in (np.quantile(np.unique(scaled), fractions), fractions):
        nearness = 1 / (1e-6 + (scaled - start[:, None]) ** 2)
        init = nearness / nearness.sum(axis=0)
        runs.append(cmeans(scaled[None], count, FUZZIFIER, 1e-6, MAX_ITERATIONS, init=init))
    centres, *_, steps, coefficient = min(runs, key=lambda run: run[4][-1])
    return low + span * np.sort(centres[:, 0]), float(coefficient), steps < MAX_ITERATIONS - 1


def _rounded(centres: Array) -> list[float]:
    """Round the centres to a tenth of the least distance between them, or finer."""
    if (least := np.diff(centres).min()) <= 1e-9 * np.ptp(centres):
        message = Text(
            f"the measurements do not fall into {len(centres)} groups; name fewer",
            f"測定値は{len(centres)}個の群に分かれません。区分を減らしてください",
        )
        raise InputError(message)
    return centres.round(1 - int(np.floor(np.log10(least)))).tolist()
