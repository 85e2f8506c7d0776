"""Fuzzy terms proposed from measurements, by fuzzy c-means."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spansage.engine.errors import InputError
from spansage.engine.inference.evidence import Array
from spansage.engine.inference.terms import interpolate

MAX_VALUES = 5_000  # more are thinned to this many quantiles
MAX_ITERATIONS = 1_000
FUZZIFIER = 2.0


@dataclass(frozen=True)
class ProposedTerm:
    """`count` is how many measurements it fits best."""

    centre: float
    points: list[tuple[float, float]]
    count: int


@dataclass(frozen=True)
class Proposal:
    """The partition coefficient runs from 1 / (number of terms), for no groups at all, to 1."""

    terms: dict[str, ProposedTerm]
    partition_coefficient: float
    converged: bool


def propose_terms(values: Array, names: Sequence[str], *, logarithmic: bool = False) -> Proposal:
    """Terms that peak at the centres and cross at 0.5, so that their degrees always sum to 1."""
    if len(np.unique(values)) < len(names):
        raise InputError(f"{len(names)} terms need at least {len(names)} different values")
    if logarithmic and values.min() <= 0:
        raise InputError("a logarithmic scale needs values above zero")
    centres, coefficient, converged = _c_means(
        np.log(values) if logarithmic else values, len(names)
    )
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
    """The best of two fixed starts, so that the same measurements give the same terms."""
    from skfuzzy import cmeans  # slow to load

    low, span = values.min(), np.ptp(values)
    scaled = np.sort((values - low) / span)
    if len(scaled) > MAX_VALUES:
        scaled = np.quantile(scaled, np.linspace(0, 1, MAX_VALUES))
    shares = (np.arange(count) + 0.5) / count
    runs = []
    for start in (np.quantile(np.unique(scaled), shares), shares):
        nearness = 1 / (1e-6 + (scaled - start[:, None]) ** 2)
        init = nearness / nearness.sum(axis=0)
        runs.append(cmeans(scaled[None], count, FUZZIFIER, 1e-6, MAX_ITERATIONS, init=init))
    centres, *_, steps, coefficient = min(runs, key=lambda run: run[4][-1])
    return low + span * np.sort(centres[:, 0]), float(coefficient), steps < MAX_ITERATIONS - 1


def _rounded(centres: Array) -> list[float]:
    """To a tenth of the least distance between them, or finer."""
    if (least := np.diff(centres).min()) <= 1e-9 * np.ptp(centres):
        raise InputError(f"the measurements do not fall into {len(centres)} groups; name fewer")
    return centres.round(1 - int(np.floor(np.log10(least)))).tolist()
