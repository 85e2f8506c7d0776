"""Response spectra, exact for an acceleration that is straight between its samples."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import cont2discrete, lfilter

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.ground.motion import Motion

_SAMPLES_PER_PERIOD = 40  # a peak between samples is then missed by 0.3% at most
_MAX_DIVISIONS = 20


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Peaks of relative displacement, relative velocity and absolute acceleration."""

    periods: Array
    displacement: Array
    velocity: Array
    acceleration: Array

    @property
    def pseudo_acceleration(self) -> Array:
        """ω² times the displacement."""
        return self.displacement * (2 * np.pi / self.periods) ** 2


def response_spectrum(motion: Motion, periods: Array, damping: float) -> Spectrum:
    """Return the peak responses of a linear oscillator at each period."""
    peaks = np.array([_peaks(motion, period, damping) for period in periods])
    return Spectrum(periods, *peaks.T)


def _peaks(motion: Motion, period: float, damping: float) -> tuple[float, ...]:
    """Return the peaks of ü + 2ζω u̇ + ω² u = −a, with one period of free vibration at the end."""
    rest = np.zeros(int(period / motion.time_step) + 1)
    fine = Motion(np.concatenate([motion.acceleration, rest]), motion.time_step).refined(
        max(period / _SAMPLES_PER_PERIOD, motion.time_step / _MAX_DIVISIONS)
    )
    omega = 2 * np.pi / period
    # With time in radians of the oscillator, the filters give ω²u and ωu̇, and are well scaled.
    oscillator = ([[0, -1], [-1, 0]], [1, 2 * damping, 1])
    numerators, denominator, _ = cont2discrete(oscillator, omega * fine.time_step, method="foh")
    spring, rate = (lfilter(numerator, denominator, fine.acceleration) for numerator in numerators)
    responses = (spring / omega**2, rate / omega, spring + 2 * damping * rate)
    return tuple(float(np.abs(response).max()) for response in responses)
