"""A synthetic ground motion: filtered noise under an envelope."""

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.ground.motion import Motion

TIME_STEP = 0.01
_LOW_CUT_DAMPING = 0.7
_HIGH_CUT_HZ = 10.0
_RISE_FRACTION = 0.25  # of the strong part
_DECAY_FRACTION = 0.5


def synthetic_motion(
    random: np.random.Generator,
    *,
    peak: float,
    duration: float,
    strong_duration: float,
    ground_period: float,
    ground_damping: float,
    longest_period: float,
) -> Motion:
    """Return Kanai-Tajimi noise, cut beyond `longest_period` and 10 Hz and scaled to `peak`."""
    count = round(duration / TIME_STEP) + 1
    frequency = np.fft.rfftfreq(count, TIME_STEP).astype(float)
    gain = _gain(frequency, ground_period, ground_damping, longest_period)
    stationary = np.fft.irfft(np.fft.rfft(random.standard_normal(count)) * gain, count)
    envelope = _envelope(np.arange(count, dtype=float) * TIME_STEP, strong_duration)
    # The ground comes to rest: the acceleration sums to nothing.
    acceleration = envelope * (stationary - stationary @ envelope / envelope.sum())
    return Motion(acceleration * peak / np.abs(acceleration).max(), TIME_STEP)


def _gain(frequency: Array, ground_period: float, damping: float, longest_period: float) -> Array:
    ground, low = frequency * ground_period, frequency * longest_period
    soil = (1 + 2j * damping * ground) / (1 - ground**2 + 2j * damping * ground)
    low_cut = low**2 / (1 - low**2 + 2j * _LOW_CUT_DAMPING * low)
    return np.abs(soil * low_cut) / np.sqrt(1 + (frequency / _HIGH_CUT_HZ) ** 8)


def _envelope(times: Array, strong_duration: float) -> Array:
    """Return an envelope that rises as t², holds, and decays exponentially."""
    rise = _RISE_FRACTION * strong_duration
    since_strong = np.maximum(times - rise - strong_duration, 0)
    return np.minimum(times / rise, 1) ** 2 * np.exp(
        -since_strong / _DECAY_FRACTION / strong_duration
    )
