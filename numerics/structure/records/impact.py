"""Modes from transfer functions: H(s) = Σ [r/(s − μ) + r*/(s − μ*)] + terms for other modes.

Poles μ are added one at a time where the misfit is largest, and all are then fitted again. The
residues r, which are the shapes, are linear and are solved for at each step.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy import linalg
from scipy.optimize import least_squares

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.records.results import MOST_DAMPING, Extraction, FoundMode
from spansage.numerics.structure.records.transfer import Transfer
from spansage.numerics.structure.vibration.modes import Complex

MOST_POLES = 16
_LEAST_LINES = 24
_MOST_LINES = 6000
_TRIAL_DAMPING = (0.005, 0.02, 0.08)
_TRIAL_FREQUENCIES = 120
_LEAST_DAMPING = 1e-4
_FAINTEST = 1e-4  # of the response's energy
_VAGUEST = 0.3  # the relative error of a damping ratio beyond which a pole is not called a mode
_OTHER_MODES = (-1, 0, 1, 2)  # powers of s


def _real(values: Complex) -> Array:
    return np.concatenate([values.real, values.imag])


def _poles(logs: Array) -> Complex:
    """From rows of (ln f, ln ζ)."""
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
        """What the real and the imaginary part of each residue multiply."""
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
        """By (pole, channel)."""
        (_, amounts), count = self._solved, len(self.logs)
        return amounts[:count] + 1j * amounts[count : 2 * count]

    @property
    def rates(self) -> Array:
        """Of the flattened misfit by the flattened `logs` (Kaufman's approximation)."""
        poles = _poles(self.logs)
        by_damping = 1j * poles * -poles.real / poles.imag
        moves = np.stack([poles, by_damping], axis=1)[:, :, None] * self.residues[:, None, :]
        by_real, by_imaginary = (self.unexplained(_real(t)) for t in self.pole_terms(poles, 2))
        rates = np.einsum("fp,pkc->fcpk", by_real, moves.real)
        rates += np.einsum("fp,pkc->fcpk", by_imaginary, moves.imag)
        return -rates.reshape(self.values.size, -1)

    def gains(self, poles: Complex) -> Array:
        """About how much of the misfit each of these poles would take away."""
        terms = (self.unexplained(_real(term)) for term in self.pole_terms(poles))
        gains = [np.square(t.T @ self.misfit).sum(axis=1) / np.square(t).sum(axis=0) for t in terms]
        return np.sum(gains, axis=0)

    def with_poles(self, logs: Array) -> "_Curve":
        return _Curve(self.s, self.weight, self.values, logs)


def extract_from_transfers(points: Sequence[Transfer], band: tuple[float, float]) -> Extraction:
    frequencies = points[0].frequencies
    lines = np.flatnonzero((frequencies >= band[0]) & (frequencies <= band[1]) & (frequencies > 0))
    if not _LEAST_LINES <= len(lines) <= _MOST_LINES:
        raise SolverError(
            f"the band from {band[0]:.4g} to {band[1]:.4g} Hz holds {len(lines):,} spectral lines "
            f"and must hold {_LEAST_LINES} to {_MOST_LINES:,}; change the band"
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
    return Extraction(
        modes=_modes(curves, band, tied),
        frequencies=frequencies[lines],
        measured=_size([c.values for c in curves], sizes),
        fitted=_size([c.values - c.misfit for c in curves], sizes),
        averages=hits,
        coherence=np.mean(coherences, axis=0) if coherences else None,
        explained=1 - _cost(curves) / _energy(curves),
        left_moving=max(point.left_moving for point in points),
    )


def _size(stacked: Sequence[Array], scales: Sequence[Array]) -> Array:
    """The root mean square over channels and points."""
    parts = [np.hypot(*np.split(v, 2)) * scale for v, scale in zip(stacked, scales, strict=True)]
    return np.sqrt(np.square(np.hstack(parts)).mean(axis=1))


def _cost(curves: Sequence[_Curve]) -> float:
    return float(sum(np.square(curve.misfit).sum() for curve in curves))


def _energy(curves: Sequence[_Curve]) -> float:
    return float(sum(np.square(curve.values).sum() for curve in curves))


def _add_poles(curves: list[_Curve], frequencies: Array, tied: float) -> list[_Curve]:
    """For as long as one more is worth its unknowns, by the Bayesian information criterion."""
    readings = sum(curve.values.size for curve in curves) / tied
    unknowns = 2 + 2 * sum(curve.values.shape[1] for curve in curves)
    least_gain = -np.expm1(-(unknowns + 4) * np.log(readings) / readings)
    bounds = np.log([[frequencies[0] / 2, _LEAST_DAMPING], [frequencies[-1] * 2, 2 * MOST_DAMPING]])
    while len(curves[0].logs) < min(MOST_POLES, len(frequencies) // 6):
        logs = np.vstack([curves[0].logs, _best_trial(curves, frequencies)])
        better = _refine(curves, logs, bounds)
        gain = _cost(curves) - _cost(better)
        if gain < max(least_gain * _cost(curves), _FAINTEST**2 * _energy(curves)):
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


def _modes(curves: Sequence[_Curve], band: tuple[float, float], tied: float) -> list[FoundMode]:
    """The poles that are modes. The rest stand for noise, or for modes outside the band."""
    logs = curves[0].logs
    if not len(logs):
        return []
    rates = np.vstack([curve.rates for curve in curves])
    variance = tied * _cost(curves) / len(rates)
    # The small ridge leaves a pole that nothing determines with a large error, not with none.
    information = rates.T @ rates / variance + 1e-6 * np.eye(logs.size)
    errors = np.sqrt(np.abs(np.linalg.inv(information).diagonal())).reshape(-1, 2)
    modes = []
    for number, (frequency, damping) in enumerate(np.exp(logs).tolist()):
        residues = np.array([curve.residues[number] for curve in curves])
        energy = sum(
            np.square(np.abs(np.outer(c.weight / (c.s - _poles(logs)[number]), row))).sum()
            for c, row in zip(curves, residues, strict=True)
        )
        is_clear = errors[number, 1] < _VAGUEST and energy > _FAINTEST * _energy(curves)
        if is_clear and band[0] <= frequency <= band[1] and damping <= MOST_DAMPING:
            in_hertz, in_ratio = errors[number] * (frequency, damping)
            shape = linalg.svd(residues)[2][0]  # what the points of impact have in common
            modes.append(FoundMode(frequency, in_hertz, damping, in_ratio, shape))
    return sorted(modes, key=lambda mode: mode.frequency)
