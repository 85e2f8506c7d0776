"""Multiplicative multi-attribute utility (eq. 1 of Katayama, Morikawa and Kawai)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from spansage.numerics.arrays import Array

_NEARLY_ADDITIVE = 1e-6


def single_utility(value: ArrayLike, best: ArrayLike, worst: ArrayLike) -> Array:
    """Return a risk-averse exponential utility: 1 at `best` and beyond, 0 at `worst` and beyond."""
    fraction = np.clip(np.subtract(value, worst) / np.subtract(best, worst), 0, 1)
    return np.expm1(-fraction) / np.expm1(-1)


def scaling_constant(weights: Array) -> float:
    """Return the k for which the best of every attribute has utility 1. Weights lie below 1."""
    shortfall = 1 - weights.sum()
    if abs(shortfall) < _NEARLY_ADDITIVE:
        return 0.0

    def excess(k: float) -> float:
        return float(np.expm1(np.log1p(k * weights).sum()) / k - 1)

    return brentq(excess, 1e-9, 1e9) if shortfall > 0 else brentq(excess, -1, -1e-9)


def total_utility(utilities: Array, weights: Array, k: float) -> Array:
    """Combine the single utilities along the last axis."""
    if k == 0:
        return utilities @ weights
    return (np.prod(1 + k * weights * utilities, axis=-1) - 1) / k
