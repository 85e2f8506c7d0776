"""A ground motion and its measures. Everything is in SI units."""

from dataclasses import dataclass

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.units import GAL, GRAVITY

_DRIFT_BELOW_HZ = 0.1
_INTENSITY_SECONDS = 0.3
_INTENSITY_HIGH_CUT = (0.000155, 0.00134, 0.009664, 0.0557, 0.241, 0.694, 1.0)


@dataclass(frozen=True, eq=False)
class Motion:
    """Ground acceleration at equal steps, taken as linear between them."""

    acceleration: Array
    time_step: float

    @property
    def times(self) -> Array:
        """The time of each sample."""
        return np.arange(len(self.acceleration), dtype=np.float64) * self.time_step

    @property
    def duration(self) -> float:
        """The time from the first sample to the last."""
        return (len(self.acceleration) - 1) * self.time_step

    @property
    def peak(self) -> float:
        """The greatest absolute acceleration."""
        return float(np.abs(self.acceleration).max())

    def scaled(self, factor: float) -> "Motion":
        """Return the motion multiplied by `factor`."""
        return Motion(self.acceleration * factor, self.time_step)

    def refined(self, longest_step: float) -> "Motion":
        """Return the same motion with each step divided, so that no sample is skipped."""
        parts = divisions(self.time_step, longest_step)
        count = len(self.acceleration)
        between = np.arange((count - 1) * parts + 1) / parts
        values = np.interp(between, np.arange(count), self.acceleration)
        return Motion(values, self.time_step / parts)


def divisions(step: float, longest_step: float) -> int:
    """Return the number of equal parts that make `step` no longer than `longest_step`."""
    return max(1, int(np.ceil(step / longest_step - 1e-6)))


def running_integral(values: Array, step: float) -> Array:
    """Return the cumulative integral by the trapezium rule, from zero."""
    areas = np.cumsum(values[1:] + values[:-1], axis=0) * (step / 2)
    return np.concatenate([np.zeros_like(areas[:1]), areas])


def velocity(motion: Motion) -> Array:
    """Return the velocity, integrated in frequency with the drift below 0.1 Hz filtered out."""
    count = len(motion.acceleration)
    frequency = np.fft.rfftfreq(4 * count, motion.time_step)[1:]
    spectrum = np.fft.rfft(motion.acceleration - motion.acceleration.mean(), 4 * count)
    spectrum[1:] /= 2j * np.pi * frequency * np.sqrt(1 + (_DRIFT_BELOW_HZ / frequency) ** 8)
    return np.fft.irfft(spectrum)[:count]


def arias_intensity(motion: Motion) -> float:
    """Return the Arias intensity, π / 2g ∫ a² dt."""
    return float(np.pi / (2 * GRAVITY) * np.trapezoid(motion.acceleration**2, dx=motion.time_step))


def strong_part(values: Array, step: float, first: float, last: float) -> tuple[float, float]:
    """Return the times at which ∫ x² dt reaches the fractions `first` and `last` of its total."""
    energy = running_integral(values**2, step)
    start, end = np.searchsorted(energy, np.array([first, last]) * energy[-1])
    return float(start * step), float(end * step)


def jma_intensity(components: Array, time_step: float) -> float:
    """Return the JMA instrumental intensity, 2 log a + 0.94, of three components in rows.

    a, in gal, is the level that the filtered resultant exceeds for 0.3 s in all.
    """
    count = components.shape[1]
    frequency = np.fft.rfftfreq(count, time_step)[1:]
    low_cut = 1 - np.exp(-((frequency / 0.5) ** 3))
    high_cut = np.polyval(_INTENSITY_HIGH_CUT, (frequency / 10) ** 2)
    gain = np.concatenate([[0], np.sqrt(low_cut / high_cut / frequency)])
    filtered = np.fft.irfft(np.fft.rfft(components / GAL) * gain, count)
    resultant = np.sort(np.linalg.norm(filtered, axis=0))
    level = resultant[-min(count, max(1, round(_INTENSITY_SECONDS / time_step)))]
    # JMA rounds to two decimals and then drops the second.
    return float(np.floor(round(100 * (2 * np.log10(level) + 0.94)) / 10) / 10)
