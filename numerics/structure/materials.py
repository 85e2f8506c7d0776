"""The modulus of old concrete from quicker tests (Morikawa 1994, Part I)."""

import math

from spansage.numerics.units import GRAVITY

_KGF_PER_CM2 = GRAVITY * 1e4  # the formulas hold only in this unit


def modulus_from_strength(strength: float) -> tuple[float, float]:
    """The mean and standard deviation of E for a compressive strength (eq. 3.32)."""
    fc = strength / _KGF_PER_CM2
    return 2497.4 * fc**0.78 * _KGF_PER_CM2, 7832.2 * fc**0.29 * _KGF_PER_CM2


def modulus_from_pulse_velocity(velocity: float) -> float:
    """Eq. 4.44, whose result is in 10⁵ kgf/cm² though printed as kgf/cm²."""
    return 0.097e5 * math.exp(0.814 * velocity / 1000) * _KGF_PER_CM2
