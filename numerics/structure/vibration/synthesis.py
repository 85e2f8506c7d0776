"""Component mode synthesis (§2.2.2), with fixed interfaces.

The deck is cut across into lengths. Each keeps its lowest modes with the cuts held, and the cuts
keep all their freedoms, which the rest follows statically.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage, Indices
from spansage.numerics.structure.vibration.modes import SPARE_MODES, Mode, RealModes, mode_in_basis

MAX_COORDINATES = 1500
_MAX_IN_COMPONENT = 600  # freedoms


@dataclass(frozen=True)
class Synthesis:
    """The modes of a reduced model, and its size."""

    modes: list[Mode]
    components: int
    size: int  # coordinates kept
    full_size: int  # modes of the whole grillage


def synthesise(model: Grillage, count: int, fraction: float) -> Synthesis:
    """Return the lowest complex modes, from a model reduced to `fraction` of its coordinates."""
    full_size = int(np.count_nonzero(model.mass))
    size = int(fraction * full_size)
    cuts, interiors = _components(model)
    least = len(cuts) + max(count, len(interiors))
    if not least <= size <= MAX_COORDINATES:
        raise SolverError(
            f"mode synthesis would keep {size:,} of {full_size:,} coordinates, and needs from "
            f"{least:,} to {MAX_COORDINATES:,}; change its fraction or the divisions of a span",
            f"区分モード合成法で{full_size:,}自由度のうち{size:,}を採用することになりますが、"
            f"{least:,}～{MAX_COORDINATES:,}の範囲にする必要があります。"
            "採用する割合（synthesis）か、分割数（divisions）を変更してください",
        )
    basis = _basis(model, cuts, interiors, size - len(cuts))
    size = basis.shape[1]
    inverses, vectors = linalg.eigh(
        basis.T @ (model.mass[:, None] * basis),
        basis.T @ (model.stiffness @ basis),
        subset_by_index=(max(size - count - SPARE_MODES, 0), size - 1),
    )
    with_mass = np.flatnonzero(inverses > 1e-12 * inverses.max())[::-1]
    omegas = inverses[with_mass] ** -0.5
    real = RealModes(omegas, basis @ vectors[:, with_mass] * omegas)
    modes = [mode_in_basis(model, real, number) for number in range(min(count, len(omegas)))]
    return Synthesis(modes, len(interiors), size, full_size)


def _components(model: Grillage) -> tuple[Indices, list[Indices]]:
    """Return the freedoms on the cuts, and those inside each component."""
    pieces = max(2, len(model.deck.spans), math.ceil(model.size / _MAX_IN_COMPONENT))
    cuts = np.linspace(0, len(model.stations) - 1, pieces + 1).round().astype(int)[1:-1]

    def freedoms(stations: Indices) -> Indices:
        numbers = model.nodes[:, stations].ravel()
        return numbers[numbers < model.size]

    runs = np.split(np.arange(len(model.stations)), cuts)
    return freedoms(cuts), [freedoms(np.setdiff1d(run, cuts)) for run in runs]


def _basis(model: Grillage, cuts: Indices, interiors: list[Indices], count: int) -> Array:
    following = np.zeros((model.size, len(cuts)))
    following[cuts, np.arange(len(cuts))] = 1
    held_modes = []
    for inside in interiors:
        rows = model.stiffness[inside]
        stiffness = rows[:, inside].toarray()
        following[inside] = -linalg.cho_solve(linalg.cho_factor(stiffness), rows[:, cuts].toarray())
        inverses, shapes = linalg.eigh(np.diag(model.mass[inside]), stiffness)
        held_modes += [(1 / i, inside, s) for i, s in zip(inverses, shapes.T, strict=True) if i > 0]
    lowest = sorted(held_modes, key=lambda mode: mode[0])[:count]
    swinging = np.zeros((model.size, len(lowest)))
    for column, (_, inside, shape) in enumerate(lowest):
        swinging[inside, column] = shape
    return np.hstack([following, swinging])
