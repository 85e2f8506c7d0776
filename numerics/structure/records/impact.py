"""Modes from transfer functions: H(s) = Σ [r/(s − μ) + r*/(s − μ*)] + terms for other modes.

Poles μ are added one at a time where the misfit is largest, and all are then fitted again. The
residues r, which are the shapes, are linear and are solved for at each step. Poles that are one
amplitude-dependent mode are then merged; see `amplitude_dependence`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import linalg
from scipy.optimize import least_squares

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.records.amplitude_dependence import (
    MAX_DISTANCE,
    Decay,
    NonlinearMode,
    distances,
    overlapping_groups,
)
from spansage.numerics.structure.records.results import MAX_DAMPING, Extraction, FoundMode, SetAside
from spansage.numerics.structure.records.transfer import Transfer
from spansage.numerics.structure.vibration.modes import Complex

MAX_POLES = 16
_MIN_LINES = 24
_MAX_LINES = 6000
_TRIAL_DAMPING = (0.005, 0.02, 0.08)
_TRIAL_FREQUENCIES = 120
_MIN_DAMPING = 1e-4
_MIN_ENERGY = 1e-4  # of the response's energy
_MAX_DAMPING_ERROR = (
    0.3  # the relative error of a damping ratio beyond which a pole is not called a mode
)
_MIN_REPORTED_ENERGY = 0.01  # of the response's energy, for a pole that is not called a mode
_NOISE_MARGIN = 2.0  # times the misfit that one more pole must remove
_OTHER_MODES = (-1, 0, 1, 2)  # powers of s


def _real(values: Complex) -> Array:
    return np.concatenate([values.real, values.imag])


def _poles(logs: Array) -> Complex:
    """Return the poles for rows of (ln f, ln ζ)."""
    frequency, damping = np.exp(logs).T
    return 2 * np.pi * frequency * (-damping + 1j * np.sqrt(1 - damping**2))


@dataclass(frozen=True)
class _Curve:
    """One transfer function within the band, weighted by its force, and its fit by given poles."""

    s: Complex
    weight: Array
    values: Array  # real parts above imaginary ones, by channel
    logs: Array

    def pole_terms(self, poles: Complex, power: int = 1) -> tuple[Complex, Complex]:
        """Return the terms that the real and the imaginary part of each residue multiply."""
        upper, lower = ((self.s[:, None] - p) ** -power for p in (poles, poles.conj()))
        return self.weight[:, None] * (upper + lower), 1j * self.weight[:, None] * (upper - lower)

    @cached_property
    def _solved(self) -> tuple[Array, Array]:
        others = self.weight[:, None] * (self.s[:, None] / abs(self.s[-1])) ** _OTHER_MODES
        terms = _real(np.hstack([*self.pole_terms(_poles(self.logs)), others]))
        span, triangle = linalg.qr(terms, mode="economic")
        return span, linalg.lstsq(triangle, span.T @ self.values)[0]

    def unexplained(self, columns: Array) -> Array:
        span, _ = self._solved
        return columns - span @ (span.T @ columns)

    @cached_property
    def misfit(self) -> Array:
        return self.unexplained(self.values)

    @property
    def residues(self) -> Complex:
        """The residues by (pole, channel)."""
        (_, amounts), count = self._solved, len(self.logs)
        return amounts[:count] + 1j * amounts[count : 2 * count]

    @property
    def rates(self) -> Array:
        """The Jacobian of the misfit by `logs`, both flattened (Kaufman's approximation)."""
        poles = _poles(self.logs)
        by_damping = 1j * poles * -poles.real / poles.imag
        moves = np.stack([poles, by_damping], axis=1)[:, :, None] * self.residues[:, None, :]
        by_real, by_imaginary = (self.unexplained(_real(t)) for t in self.pole_terms(poles, 2))
        rates = np.einsum("fp,pkc->fcpk", by_real, moves.real)
        rates += np.einsum("fp,pkc->fcpk", by_imaginary, moves.imag)
        return -rates.reshape(self.values.size, -1)

    def gains(self, poles: Complex) -> Array:
        """Estimate how much of the misfit each of these poles would remove."""
        terms = (self.unexplained(_real(term)) for term in self.pole_terms(poles))
        gains = [np.square(t.T @ self.misfit).sum(axis=1) / np.square(t).sum(axis=0) for t in terms]
        return np.sum(gains, axis=0)

    def with_poles(self, logs: Array) -> "_Curve":
        return _Curve(self.s, self.weight, self.values, logs)


def extract_from_transfers(points: Sequence[Transfer], band: tuple[float, float]) -> Extraction:
    """Extract the modes in the band from the transfer function of each point of impact."""
    frequencies = points[0].frequencies
    lines = np.flatnonzero((frequencies >= band[0]) & (frequencies <= band[1]) & (frequencies > 0))
    if not _MIN_LINES <= len(lines) <= _MAX_LINES:
        raise SolverError(
            f"the band from {band[0]:.4g} to {band[1]:.4g} Hz holds {len(lines):,} spectral lines "
            f"and must hold {_MIN_LINES} to {_MAX_LINES:,}; change the band",
            f"{band[0]:.4g}～{band[1]:.4g} Hzのスペクトル線は{len(lines):,}本です。"
            f"{_MIN_LINES}～{_MAX_LINES:,}本になるよう、解析帯域（band）を変更してください",
        )
    scale = max(np.abs(point.force[:, None] * point.values)[lines].max() for point in points)
    curves = []
    for point in points:
        s, weight = point.decay + 2j * np.pi * frequencies[lines], point.force[lines]
        values = _real(weight[:, None] * point.values[lines]) / scale
        curves.append(_Curve(s, weight / weight.max(), values, np.empty((0, 2))))
    tied = max(point.lines_per_independent for point in points)
    curves = _add_poles(curves, frequencies[lines], tied)
    hits = sum(point.hits for point in points)
    coherences = [point.coherence[lines] for point in points if point.hits > 1]
    sizes = [scale / point.force[lines, None] for point in points]
    modes, set_aside = _modes(curves, band, tied)
    return Extraction(
        modes=modes,
        set_aside=set_aside,
        alike=_alike(modes),
        frequencies=frequencies[lines],
        measured=_size([c.values for c in curves], sizes),
        fitted=_size([c.values - c.misfit for c in curves], sizes),
        averages=hits,
        coherence=np.mean(coherences, axis=0) if coherences else None,
        explained=1 - _cost(curves) / _energy(curves),
        left_moving=max(point.left_moving for point in points),
    )


def _size(stacked: Sequence[Array], scales: Sequence[Array]) -> Array:
    """Return the root mean square over channels and points."""
    parts = [np.hypot(*np.split(v, 2)) * scale for v, scale in zip(stacked, scales, strict=True)]
    return np.sqrt(np.square(np.hstack(parts)).mean(axis=1))


def _cost(curves: Sequence[_Curve]) -> float:
    return float(sum(np.square(curve.misfit).sum() for curve in curves))


def _energy(curves: Sequence[_Curve]) -> float:
    return float(sum(np.square(curve.values).sum() for curve in curves))


def _min_gain(curves: Sequence[_Curve], tied: float) -> float:
    """Return the misfit that a pole must remove, by the Bayesian information criterion."""
    readings = sum(curve.values.size for curve in curves) / tied
    unknowns = 2 + 2 * sum(curve.values.shape[1] for curve in curves)
    fraction = -np.expm1(-(unknowns + 4) * np.log(readings) / readings)
    return float(max(fraction * _cost(curves), _MIN_ENERGY**2 * _energy(curves)))


def _add_poles(curves: list[_Curve], frequencies: Array, tied: float) -> list[_Curve]:
    """Add poles for as long as one more is worth its unknowns."""
    bounds = np.log([[frequencies[0] / 2, _MIN_DAMPING], [frequencies[-1] * 2, 2 * MAX_DAMPING]])
    while len(curves[0].logs) < min(MAX_POLES, len(frequencies) // 6):
        logs = np.vstack([curves[0].logs, _best_trial(curves, frequencies)])
        better = _refine(curves, logs, bounds)
        if _cost(curves) - _cost(better) < _min_gain(curves, tied):
            break
        curves = better
    return curves


def _best_trial(curves: Sequence[_Curve], frequencies: Array) -> Array:
    misfit = _size([curve.misfit for curve in curves], [np.ones(1)] * len(curves))
    spread = np.geomspace(frequencies[0], frequencies[-1], _TRIAL_FREQUENCIES)
    tried = np.append(spread, frequencies[misfit.argmax()])
    trials = np.log([(frequency, damping) for frequency in tried for damping in _TRIAL_DAMPING])
    return trials[np.argmax(sum(curve.gains(_poles(trials)) for curve in curves))]


def _refine(curves: Sequence[_Curve], logs: Array, bounds: Array) -> list[_Curve]:
    @lru_cache(maxsize=1)
    def at(*point: float) -> list[_Curve]:
        return [curve.with_poles(np.reshape(point, (-1, 2))) for curve in curves]

    result = least_squares(
        lambda point: np.concatenate([curve.misfit.ravel() for curve in at(*point)]),
        logs.ravel(),
        lambda point: np.vstack([curve.rates for curve in at(*point)]),
        bounds=np.tile(bounds, len(logs)),
        x_scale=np.tile([0.05, 1.0], len(logs)),
        ftol=1e-6,
        max_nfev=40,
    )
    return at(*result.x)


def _modes(
    curves: Sequence[_Curve], band: tuple[float, float], tied: float
) -> tuple[list[FoundMode], list[SetAside]]:
    """Sort the poles into modes and peaks set aside. The rest are noise, or outside the band."""
    if not len(curves[0].logs):
        return [], []
    errors = _relative_errors(curves, tied)
    modes, set_aside = [], []
    for group, swing in _groups(curves, tied, errors[:, 1] < _MAX_DAMPING_ERROR):
        mode = (
            _merged_mode(curves, group, swing, errors) if swing else _mode(curves, group[0], errors)
        )
        fraction = _energy_of(curves, group) / _energy(curves)
        if not band[0] <= mode.frequency <= band[1] or fraction <= _MIN_ENERGY:
            continue
        is_broad = mode.damping > MAX_DAMPING
        if not is_broad and (swing or errors[group[0], 1] < _MAX_DAMPING_ERROR):
            modes.append(mode)
        elif fraction > _MIN_REPORTED_ENERGY:
            set_aside.append(SetAside(mode.frequency, "broad" if is_broad else "vague"))
    return sorted(modes, key=lambda mode: mode.frequency), set_aside


def _relative_errors(curves: Sequence[_Curve], tied: float) -> Array:
    """Return the standard errors of (ln f, ln ζ) for each pole."""
    rates = np.vstack([curve.rates for curve in curves])
    variance = tied * _cost(curves) / len(rates)
    # The small ridge leaves a pole that nothing determines with a large error, not with none.
    information = rates.T @ rates / variance + 1e-6 * np.eye(rates.shape[1])
    return np.sqrt(np.abs(np.linalg.inv(information).diagonal())).reshape(-1, 2)


def _residues(curves: Sequence[_Curve]) -> Complex:
    """Return the residues by (pole, point, channel)."""
    return np.stack([curve.residues for curve in curves], axis=1)


def _shape(residues: Complex) -> Complex:
    """Return what the points of impact have in common."""
    return linalg.svd(residues)[2][0]


def _energy_of(curves: Sequence[_Curve], group: list[int]) -> float:
    poles = _poles(curves[0].logs)[group]
    parts = (c.weight[:, None] / (c.s[:, None] - poles) @ c.residues[group] for c in curves)
    return float(sum(np.square(np.abs(part)).sum() for part in parts))


def _groups(
    curves: Sequence[_Curve], tied: float, is_clear: NDArray[np.bool_]
) -> list[tuple[list[int], NonlinearMode | None]]:
    """Return the poles of each mode: one alone, or several with the mode that replaces them."""
    poles, residues = _poles(curves[0].logs), _residues(curves)
    sharp = np.flatnonzero(np.exp(curves[0].logs[:, 1]) <= MAX_DAMPING)
    duration = 2 * np.pi / (curves[0].s[1] - curves[0].s[0]).imag
    window_decay = np.array([curve.s[0].real for curve in curves])
    noise = _NOISE_MARGIN * _min_gain(curves, tied)
    single, merged = set(range(len(poles))), []
    for members in overlapping_groups(poles[sharp], np.array([_shape(r) for r in residues[sharp]])):
        group = sharp[members].tolist()
        # One clear pole among vague ones is not split, and merging would only blur it.
        if single.issuperset(group) and is_clear[group].sum() != 1:
            decay = Decay(poles[group], residues[group], duration, window_decay)
            if swings := decay.as_fewer_modes(noise / _energy_of(curves, group)):
                merged += [([group[n] for n in swing.members], swing) for swing in swings]
                single -= set(group)
    return [*merged, *(([number], None) for number in sorted(single))]


def _mode(curves: Sequence[_Curve], number: int, errors: Array) -> FoundMode:
    frequency, damping = np.exp(curves[0].logs[number]).tolist()
    in_hertz, in_ratio = errors[number] * (frequency, damping)
    return FoundMode(frequency, in_hertz, damping, in_ratio, _shape(_residues(curves)[number]))


def _merged_mode(
    curves: Sequence[_Curve], group: list[int], swing: NonlinearMode, errors: Array
) -> FoundMode:
    """Return the mode at a small amplitude. Its errors include the change from there to rest."""
    small, rest = (
        np.array([abs(pole) / (2 * np.pi), -pole.real / abs(pole)])
        for pole in (swing.pole, swing.pole_at_rest)
    )
    in_hertz, in_ratio = np.hypot(errors[group].min(axis=0) * small, small - rest)
    return FoundMode(
        frequency=float(small[0]),
        frequency_error=in_hertz,
        damping=float(small[1]),
        damping_error=in_ratio,
        shape=_shape(swing.amplitudes),
        frequency_at_full_swing=abs(swing.pole_at_full_swing) / (2 * np.pi),
        merged=sorted(np.exp(curves[0].logs[group, 0]).tolist()) if len(group) > 1 else (),
    )


def _alike(modes: Sequence[FoundMode]) -> list[tuple[float, float]]:
    """Return the neighbours that overlap and have one shape, and so may still be one mode."""
    if not modes:
        return []
    poles = _poles(np.log([(mode.frequency, mode.damping) for mode in modes]))
    gaps = distances(poles, np.array([mode.shape for mode in modes])).diagonal(1)
    pairs = pairwise(mode.frequency for mode in modes)
    return list(compress(pairs, gaps < MAX_DISTANCE))
