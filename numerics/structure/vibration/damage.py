"""Which modal quantities would show local damage, and what a parked truck adds (§2.4, §2.5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.structure.grillage import Grillage, Mask
from spansage.numerics.structure.vibration.modes import Mode
from spansage.numerics.structure.vibration.sensitivity import (
    Change,
    amplitude_and_phase_rates,
    mode_rates,
)
from spansage.numerics.structure.vibration.shapes import is_seen


@dataclass(frozen=True)
class Stretch:
    girder: int
    start: float
    end: float
    elements: Mask


@dataclass(frozen=True)
class Effects:
    """First-order effects on one mode, with a last axis for the changes.

    Amplitude and phase are by gauge, and NaN where the gauges cannot see them.
    """

    frequency: Array  # as a share of the frequency
    damping: Array
    amplitude: Array
    phase: Array


def stretches(model: Grillage, per_span: int) -> list[Stretch]:
    """Each girder in about equal lengths, which end at nodes."""
    marks = [np.linspace(a, b, per_span + 1) for a, b in pairwise(model.deck.supports)]
    nodes = np.unique(np.abs(np.subtract.outer(np.ravel(marks), model.stations)).argmin(axis=1))
    every, stations = np.arange(len(model.parts)), model.stations.tolist()
    return [
        Stretch(girder, stations[first], stations[last], np.isin(every, row[first:last]))
        for girder, row in enumerate(model.girder_elements)
        for first, last in pairwise(nodes)
    ]


def effects(model: Grillage, mode: Mode, gauges: Array, changes: Sequence[Change]) -> Effects:
    rates = mode_rates(model, mode, changes)
    amplitude = phase = np.full((len(gauges), len(changes)), np.nan)
    if is_seen(model, mode.real_shape, gauges):
        amplitude, phase = amplitude_and_phase_rates(gauges @ mode.shape, gauges @ rates.shape)
    return Effects(rates.frequency / mode.frequency, rates.damping, amplitude, phase)
