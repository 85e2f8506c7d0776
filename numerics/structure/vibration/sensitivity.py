"""Exact derivatives of a complex mode by stiffness, damping and mass.

They are the quantities of eqs. 2.41, 2.42, 4.32 and 4.33, from one linear solution in place of a
truncated sum of modes. Damping ratio and phase follow by the chain rule, and 2ζ/ω follows ω.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage
from spansage.numerics.structure.vibration.modes import Complex, Mode, linearised
from spansage.numerics.structure.vibration.shapes import NEAR_NODE, largest, normalised


@dataclass(frozen=True)
class ModelChange:
    """A direction in which the model may change."""

    stiffness: ArrayLike = 0.0  # of each element, as a fraction of what it has
    damping: ArrayLike = 0.0  # added to each element's ratio
    mass: ArrayLike = 0.0  # kg added on each freedom


@dataclass(frozen=True)
class ModeDerivatives:
    """Derivatives, with a last axis for the changes."""

    frequency: Array
    damping: Array
    shape: Complex  # (freedom, change)


def _columns(values: Sequence[ArrayLike], size: int) -> Array:
    return np.stack([np.broadcast_to(value, size) for value in values], axis=1).astype(float)


def stiffness_weights(model: Grillage, changes: Sequence[ModelChange]) -> Array:
    """Return the relative changes of stiffness, by (element, change)."""
    return _columns([change.stiffness for change in changes], len(model.parts))


def mode_derivatives(
    model: Grillage, mode: Mode, changes: Sequence[ModelChange]
) -> ModeDerivatives:
    """Return the derivatives of a mode's frequency, damping and shape by each change."""
    if mode.is_repeated:
        raise SolverError(
            f"two modes share the frequency {mode.frequency:.4g} Hz, so neither has a shape of its "
            "own; tie the girders together by a slab or cross beams, or analyse one girder",
            f"2つのモードの振動数がともに{mode.frequency:.4g} Hzで、"
            "モード形が定まりません。床版または横桁で主桁を連結するか、"
            "主桁1本で解析してください",
        )
    stiffness = stiffness_weights(model, changes)
    damping = _columns([change.damping for change in changes], len(model.parts))
    mass = _columns([change.mass for change in changes], model.size)
    pole, omega, real = mode.pole, mode.omega, mode.real_shape
    omega_rate = (real @ model.forces(real, stiffness) - omega**2 * real**2 @ mass) / (2 * omega)
    dissipation = damping + model.damping[:, None] * (stiffness - omega_rate / omega)
    unbalanced = model.forces(mode.shape, stiffness + 2 * pole / omega * dissipation)
    unbalanced += pole**2 * mass * mode.shape[:, None]
    rates = linearised(model, mode).solve(np.vstack([-unbalanced, np.zeros(len(changes))]))
    relative = rates[-1] / pole
    return ModeDerivatives(
        frequency=mode.frequency * relative.real,
        damping=pole.imag / abs(pole) * relative.imag,
        shape=rates[:-1],
    )


def amplitude_and_phase_derivatives(shape: Complex, rates: Complex) -> tuple[Array, Array]:
    """Return the derivatives of a normalised shape's amplitude and phase, ignoring scale."""
    unit, rates = normalised(shape)[:, None], rates / shape[largest(shape)]
    moved = rates - unit * (unit.conj().T @ rates) / np.vdot(unit, unit)
    turned = moved * np.exp(-1j * np.angle(np.where(unit.real < 0, -unit, unit)))
    amplitude = np.where(np.abs(unit) < NEAR_NODE, np.nan, np.copysign(np.abs(unit), unit.real))
    return turned.real, turned.imag / amplitude
