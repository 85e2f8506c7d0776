"""Which modal quantities would show local damage, and what a parked truck adds (§2.4, §2.5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.structure.grillage import Grillage, Mask
from spansage.numerics.structure.loads import parked_mass
from spansage.numerics.structure.vibration import modes
from spansage.numerics.structure.vibration.sensitivity import (
    ModelChange,
    amplitude_and_phase_derivatives,
    mode_derivatives,
)
from spansage.numerics.structure.vibration.shapes import is_seen

# The sizes for which sensitivities are stated.
STIFFNESS_LOSS = 0.1
DAMPING_RISE = 0.05
ADDED_MASS = 1000.0  # kg


@dataclass(frozen=True)
class Stretch:
    """A length of one girder, and its elements."""

    girder: int
    start: float
    end: float
    elements: Mask


@dataclass(frozen=True)
class ModalEffects:
    """First-order effects on one mode, with a last axis for the changes.

    Amplitude and phase are by gauge, and NaN where the gauges cannot see them.
    """

    frequency: Array  # as a fraction of the frequency
    damping: Array
    amplitude: Array
    phase: Array


def stretches(model: Grillage, per_span: int) -> list[Stretch]:
    """Divide each girder into about equal lengths, which end at nodes."""
    marks = [np.linspace(a, b, per_span + 1) for a, b in pairwise(model.deck.supports)]
    nodes = np.unique(np.abs(np.subtract.outer(np.ravel(marks), model.stations)).argmin(axis=1))
    every, stations = np.arange(len(model.parts)), model.stations.tolist()
    return [
        Stretch(girder, stations[first], stations[last], np.isin(every, row[first:last]))
        for girder, row in enumerate(model.girder_elements)
        for first, last in pairwise(nodes)
    ]


def effects(
    model: Grillage, mode: modes.Mode, gauges: Array, changes: Sequence[ModelChange]
) -> ModalEffects:
    """Return the first-order effect of each change on a mode."""
    rates = mode_derivatives(model, mode, changes)
    amplitude = phase = np.full((len(gauges), len(changes)), np.nan)
    if is_seen(model, mode.real_shape, gauges):
        amplitude, phase = amplitude_and_phase_derivatives(
            gauges @ mode.shape, gauges @ rates.shape
        )
    return ModalEffects(rates.frequency / mode.frequency, rates.damping, amplitude, phase)


def largest_change(changes: Array) -> Array:
    """Return the largest absolute change over the gauges; NaN where no gauge sees the quantity."""
    return np.fmax.reduce(np.abs(changes), axis=0)


def standard_changes(model: Grillage, places: Sequence[Stretch]) -> dict[str, list[ModelChange]]:
    """Return, by cause, a change of the standard size in each stretch."""
    weights = [model.dead_load * place.elements[:, None] for place in places]
    masses = [parked_mass(model, weight) for weight in weights]
    return {
        "stiffness_loss": [
            ModelChange(stiffness=-STIFFNESS_LOSS * place.elements) for place in places
        ],
        "damping_rise": [ModelChange(damping=DAMPING_RISE * place.elements) for place in places],
        "added_mass": [
            ModelChange(mass=ADDED_MASS * mass / (mass.sum() or 1.0)) for mass in masses
        ],
    }


def with_parked_mass(
    model: Grillage, mass: Array, gauges: Array, count: int
) -> tuple[Array, Array]:
    """Return the frequencies under `mass`, and how far each weaker girder moves the first shape."""
    names, loaded = model.deck.girder_names, modes.with_added_mass(model, mass)
    changes = [
        ModelChange(stiffness=-STIFFNESS_LOSS * model.select("girder", name)) for name in names
    ]
    real = modes.real_modes(loaded, count + modes.SPARE_MODES)
    first, moved = modes.complex_mode(loaded, real, 0), np.full(len(names), np.nan)
    if not first.is_repeated:
        moved = largest_change(effects(loaded, first, gauges, changes).amplitude)
    return real.omegas[:count] / (2 * np.pi), moved
