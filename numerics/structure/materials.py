"""The properties of old concrete, from tests on cores (Morikawa 1994, Part I)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from spansage.numerics.units import KGF_PER_CM2

_DEFAULT_COV = {"modulus": 0.15, "pulse_velocity": 0.2}  # assumed, where none is given


def modulus_from_strength(strength: float) -> tuple[float, float]:
    """Return the mean and standard deviation of E for a compressive strength (eq. 3.32)."""
    fc = strength / KGF_PER_CM2  # the formulas hold only in this unit
    return 2497.4 * fc**0.78 * KGF_PER_CM2, 7832.2 * fc**0.29 * KGF_PER_CM2


def modulus_from_pulse_velocity(velocity: float) -> float:
    """Return E by eq. 4.44, whose result is in 10⁵ kgf/cm² though printed as kgf/cm²."""
    return 0.097e5 * math.exp(0.814 * velocity / 1000) * KGF_PER_CM2


@dataclass(frozen=True)
class CoreTests:
    """The results of the tests on one girder's cores. Each sequence holds its specimens."""

    strength: Sequence[float]
    strength_deviation: float | None
    modulus: Sequence[float]
    modulus_deviation: float | None
    pulse_velocity: Sequence[float]
    effective_section: float


@dataclass(frozen=True)
class CoreConcrete:
    """The mean and standard deviation of one girder's modulus and strength, from its cores."""

    modulus: float
    modulus_deviation: float
    strength: float | None
    strength_deviation: float | None


def concrete_of(cores: CoreTests) -> CoreConcrete:
    """Return the statistics of the cores. The modulus comes from the most direct test made."""
    strength = statistics.fmean(cores.strength) if cores.strength else None
    if moduli := cores.modulus or [modulus_from_pulse_velocity(v) for v in cores.pulse_velocity]:
        modulus = statistics.fmean(moduli)
        default_std = _DEFAULT_COV["modulus" if cores.modulus else "pulse_velocity"] * modulus
        std = _std(moduli, None) or default_std
        if not cores.modulus:
            std = max(std, default_std)  # the formula's own scatter remains
    else:
        modulus, std = modulus_from_strength(statistics.fmean(cores.strength))
    return CoreConcrete(
        modulus,
        std if cores.modulus_deviation is None else cores.modulus_deviation,
        strength,
        _std(cores.strength, cores.strength_deviation),
    )


def _std(values: Sequence[float], given: float | None) -> float | None:
    return statistics.stdev(values) if given is None and len(values) > 1 else given
