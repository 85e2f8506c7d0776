"""Telling the tone of a machine from a lightly damped mode.

Both give a peak as narrow as the record can show. But a machine runs at a steady amplitude, while
a mode under random load swells and fades: the variance of its power equals the squared mean.
"""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from spansage.numerics.arrays import Array

_WINDOWS = 16  # side by side in a record
_MIN_WINDOW = 32  # samples
_NEIGHBOURS = np.array([-7, -6, -5, -4, 4, 5, 6, 7])  # lines of a window, which show the noise
_MAX_VARIANCE = 0.04  # of a tone's power over its squared mean: 10% in amplitude
_NOISE_MARGIN = 2.0


def is_steady(records: Sequence[Array], rate: float, frequency: float) -> bool:
    """Return whether the amplitude at `frequency` varies no more than the noise explains."""
    variances = [_variances(record, rate, frequency) for record in records]
    found, allowed = np.sum(variances, axis=0)
    return bool(found < allowed)


def _variances(record: Array, rate: float, frequency: float) -> tuple[float, float]:
    """Return the variance of the power in the strongest channel, and the most that a tone has."""
    length = min(max(len(record) // _WINDOWS, _MIN_WINDOW), len(record))
    cycles = frequency / rate + np.append(0, _NEIGHBOURS) / length
    waves = signal.get_window("hann", length) * np.exp(
        -2j * np.pi * np.outer(cycles, np.arange(length))
    )
    starts = range(0, len(record) - length + 1, max(length // 4, 1))
    centred = record - record.mean(axis=0)
    powers = np.abs([waves @ centred[start : start + length] for start in starts]) ** 2
    powers = powers[..., powers[:, 0].mean(axis=0).argmax()]
    noise = np.median(powers[:, 1:]) / np.log(2)
    tone = max(powers[:, 0].mean() - noise, 0)
    allowed = _NOISE_MARGIN * noise * (noise + 2 * tone) + _MAX_VARIANCE * tone**2
    return float(powers[:, 0].var()), float(allowed)
