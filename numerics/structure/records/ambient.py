"""Modes from the response alone, under traffic or wind.

Peaks are picked from the averaged spectrum. Round each, the curve of one oscillator over a
sloping floor is fitted to the raw periodogram by Whittle's likelihood, since averaging widens a
peak and would overstate its damping. The load's own spectrum is taken to be smooth.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from scipy import signal
from scipy.optimize import minimize

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Indices
from spansage.numerics.structure.records.results import MAX_DAMPING, Extraction, FoundMode, SetAside
from spansage.numerics.structure.records.tones import is_steady
from spansage.numerics.structure.vibration.modes import Complex

_MIN_SEGMENTS = 24
_MIN_SEGMENT = 64  # samples
_MAX_LINES = 600  # of the averaged spectrum, up to the top of the band
_PROMINENCE = 8.0  # in standard deviations of the averaged spectrum's logarithm
_MIN_PROMINENCE = np.log(3)
_REACH = 0.3  # of a peak's frequency, on each side
_PASSES = 3  # each peak is fitted again over the skirts of the others
_MAX_FLOOR_SLOPE = 8.0  # as a power of the frequency
_MIN_DAMPING = 1e-5
_MAX_DAMPING_ERROR = (
    1.0  # the relative error of a damping ratio beyond which a peak is not called a mode
)


@dataclass(frozen=True)
class _Periodogram:
    """The spectral lines of all the records, side by side."""

    frequencies: Array
    lines: Complex  # (line, channel), scaled so that its square is a density

    def between(self, low: float, high: float) -> "_Periodogram":
        in_band = (self.frequencies >= low) & (self.frequencies <= high)
        return _Periodogram(self.frequencies[in_band], self.lines[in_band])

    def damping_of_one_line(self, frequency: float) -> float:
        """Return the damping ratio of a peak whose half-width is the spacing of the lines."""
        return float(np.ptp(self.frequencies) / len(self.frequencies) / frequency)


@dataclass(frozen=True)
class _Curve:
    """One oscillator over a floor: ln f, ln ζ, ln height, ln floor at `centre`, and its slope."""

    unknowns: Array
    centre: float

    def peak(self, frequencies: Array) -> list[Array]:
        """Return the oscillator's density, and its derivatives by ln f and ln ζ."""
        natural, damping, height = np.exp(self.unknowns[:3])
        square = (natural / frequencies) ** 2
        width = 4 * damping**2 * square
        divisor = (1 - square) ** 2 + width
        peak = height * 4 * damping**2 / divisor
        by_frequency = peak * (4 * square * (1 - square) - 2 * width) / divisor
        return [peak, by_frequency, 2 * peak * (1 - width / divisor)]

    def density(self, frequencies: Array, others: Sequence["_Curve"] = ()) -> tuple[Array, Array]:
        """Return the density, with the tails of other peaks, and its derivatives."""
        peak, by_frequency, by_damping = self.peak(frequencies)
        offset = np.log(frequencies / self.centre)
        floor = np.exp(self.unknowns[3] + self.unknowns[4] * offset)
        total = peak + floor + sum(other.peak(frequencies)[0] for other in others)
        return total, np.array([by_frequency, by_damping, peak, floor, floor * offset])


def extract_from_response(
    records: Sequence[Array], rate: float, band: tuple[float, float]
) -> Extraction:
    """Extract the modes from records of ambient vibration, each by (sample, channel)."""
    frequencies, segments = _segment_spectra(records, rate, band)
    spectrum = segments.mean(axis=1)
    # Under passing traffic a few segments hold most of the energy, and only those average.
    strengths = segments.sum(axis=0)
    steadiness = float(strengths.mean() ** 2 / np.square(strengths).mean())
    scatter = (steadiness * len(strengths)) ** -0.5
    least = max(_MIN_PROMINENCE, _PROMINENCE * scatter)
    peaks, _ = signal.find_peaks(np.log(spectrum), prominence=least)
    periodogram, around = _periodogram(records, rate), _surroundings(frequencies, spectrum, peaks)
    near = [periodogram.between(*frequencies[lines][[0, -1]]) for lines in around]
    curves: dict[int, _Curve] = {}
    for _, number in product(range(_PASSES), range(len(peaks))):
        curves[number] = _fit_peak(
            near[number], frequencies[peaks[number]], _others(curves, number)
        )
    modes, set_aside, fitted = [], [], np.full(len(spectrum), np.nan)
    for number, curve in curves.items():
        others, lines = _others(curves, number), around[number]
        frequency, damping = np.exp(curve.unknowns[:2]).tolist()
        resolution = near[number].damping_of_one_line(frequency)
        if damping < resolution and is_steady(records, rate, frequency):
            set_aside.append(SetAside(frequency, "tone"))
            continue
        if damping < resolution / 2:  # narrower than the record can show
            curve = _fit_peak(near[number], frequency, others, resolution / 2)
        mode = _mode(curve, near[number], others, steadiness, is_resolved=damping >= resolution)
        if isinstance(mode, SetAside):
            set_aside.append(mode)
        else:
            modes.append(mode)
            fitted[lines] = curve.density(frequencies[lines], others)[0]
    return Extraction(modes, frequencies, spectrum, fitted, len(strengths), set_aside=set_aside)


def _others(curves: Mapping[int, _Curve], number: int) -> list[_Curve]:
    return [curve for other, curve in curves.items() if other != number]


def _segment_spectra(
    records: Sequence[Array], rate: float, band: tuple[float, float]
) -> tuple[Array, Array]:
    """Return the band's frequencies, and the channels' total density by (frequency, segment)."""
    total, shortest = sum(map(len, records)), min(map(len, records))
    length = int(min(2 * total / _MIN_SEGMENTS, shortest, _MAX_LINES * rate / band[1]))
    frequencies = np.fft.rfftfreq(max(length, 1), 1 / rate).astype(float)
    in_band = (frequencies >= band[0]) & (frequencies <= band[1]) & (frequencies > 0)
    if length < _MIN_SEGMENT or in_band.sum() < 8:
        raise SolverError(
            f"{total / rate:.3g} s of response is too short to average in this band; record for "
            "some minutes, or write excitation: decay if the deck was struck once",
            f"{total / rate:.3g}秒の記録は、この帯域で平均化するには短すぎます。"
            "数分間計測してください。1回だけ加振した記録なら、"
            "excitation: decay と指定してください",
        )
    spectra = [
        signal.spectrogram(record.T, rate, "hann", length, length // 2)[2].sum(axis=0)[in_band]
        for record in records
    ]
    return frequencies[in_band], np.maximum(np.hstack(spectra), np.finfo(float).tiny ** 0.25)


def _periodogram(records: Sequence[Array], rate: float) -> _Periodogram:
    frequencies = [np.fft.rfftfreq(len(record), 1 / rate) for record in records]
    lines = [
        np.fft.rfft(signal.detrend(record, axis=0), axis=0) * np.sqrt(2 / (rate * len(record)))
        for record in records
    ]
    return _Periodogram(np.concatenate(frequencies), np.vstack(lines))


def _surroundings(frequencies: Array, spectrum: Array, peaks: Indices) -> list[slice]:
    """Return the lines that belong to each peak: as far as the trough before the next."""
    troughs = [a + spectrum[a:b].argmin() for a, b in pairwise(peaks)]
    edges = [0, *troughs, len(spectrum) - 1]
    reaches = np.searchsorted(frequencies, np.outer(frequencies[peaks], [1 - _REACH, 1 + _REACH]))
    return [
        slice(max(edges[number], low), min(edges[number + 1], high) + 1)
        for number, (low, high) in enumerate(reaches)
    ]


def _fit_peak(
    near: _Periodogram, centre: float, others: Sequence[_Curve], min_damping: float = _MIN_DAMPING
) -> _Curve:
    power = np.square(np.abs(near.lines)).sum(axis=1)
    skirts = sum(other.peak(near.frequencies)[0] for other in others)

    def deviance(unknowns: Array) -> tuple[float, Array]:
        density, rates = _Curve(unknowns, centre).density(near.frequencies)
        density = density + skirts
        return (np.log(density) + power / density).sum(), rates @ ((density - power) / density**2)

    level = np.log(power.mean())
    bounds = [
        np.log([near.frequencies.min(), near.frequencies.max()]),
        np.log([min_damping, 2 * MAX_DAMPING]),
        (level - 10, level + 20),
        (level - 20, level + 5),
        (-_MAX_FLOOR_SLOPE, _MAX_FLOOR_SLOPE),
    ]
    starts = [[np.log(centre), np.log(ratio), level + 1, level - 2, 0] for ratio in (0.003, 0.03)]
    searches = [minimize(deviance, x, jac=True, method="L-BFGS-B", bounds=bounds) for x in starts]
    return _Curve(min(searches, key=lambda search: search.fun).x, centre)


def _mode(
    curve: _Curve,
    near: _Periodogram,
    others: Sequence[_Curve],
    steadiness: float,
    *,
    is_resolved: bool,
) -> FoundMode | SetAside:
    """Return the mode of a fitted peak, unless the peak is only a hump in the load."""
    density, rates = curve.density(near.frequencies, others)
    rates[3:] /= np.exp(curve.unknowns[3]) / density.min()  # a floor fitted as nil is still unsure
    information = steadiness * (rates / density) @ (rates / density).T + 1e-6 * np.eye(5)
    errors = np.sqrt(np.abs(np.linalg.inv(information).diagonal()[:2]))
    frequency, damping = np.exp(curve.unknowns[:2]).tolist()
    if damping > MAX_DAMPING:
        return SetAside(frequency, "broad")
    if is_resolved and errors[1] > _MAX_DAMPING_ERROR:
        return SetAside(frequency, "vague")
    top = near.lines[rates[2] > rates[2].max() / 2]
    shape = np.linalg.svd(top, full_matrices=False)[2][0]
    in_hertz, in_ratio = errors * (frequency, damping)
    return FoundMode(frequency, in_hertz, damping, in_ratio, shape, is_resolved)
