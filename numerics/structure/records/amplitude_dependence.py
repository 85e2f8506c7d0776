"""Telling one mode that changes with its amplitude from several modes that are close.

A cracked deck is a little softer, and more damped, at full swing. A linear fit needs several
overlapping poles of one shape for that. Their summed decay is compared with the decay of one mode,

    z(t) = A exp(μt + c (1 − exp(−p a t))),   a = −Re μ,

whose pole moves from μ in proportion to the amplitude raised to the power p. Two true modes beat
or differ in shape, and this curve can do neither. Where one such mode does not explain the poles,
two or three are tried.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import ClusterNode, linkage, to_tree
from scipy.optimize import least_squares
from scipy.spatial.distance import squareform

from spansage.numerics.arrays import Array
from spansage.numerics.structure.grillage import Indices
from spansage.numerics.structure.vibration.modes import Complex

MAX_DISTANCE = 1.5  # between poles that may be one mode; see `distances`
_SHAPE_WEIGHT = 3.0
_MAX_SHIFT = 0.15  # of the frequency, between rest and full swing
_MAX_DAMPING_DROP = 0.25  # at full swing; a larger drop is how a beat begins
_POWERS = (0.5, 3.0)
_SMALL_SWING = 0.05  # of the full one; the frequency and damping are reported here
_TIMES = 200
_MAX_STEPS = 30
MAX_MODES = 3  # in one group of poles
# What the modes may leave unexplained, as a fraction of what as many linear poles leave. One spare
# pole is what one more true mode gives, so it gets less room than several.
_ROOM_FOR_ONE_SPARE, _ROOM_FOR_MORE = 0.005, 0.08


@dataclass(frozen=True)
class NonlinearMode:
    """One mode that changes with its amplitude, and the linear poles that it replaces."""

    pole: complex  # at a small amplitude
    pole_at_full_swing: complex
    pole_at_rest: complex  # extrapolated
    amplitudes: Complex  # (point, channel)
    members: list[int]


def distances(poles: Complex, shapes: Complex) -> Array:
    """Return each pair's gap over the sum of its half-widths, plus more if the shapes differ."""
    gaps = np.abs(poles.imag[:, None] - poles.imag) / -(poles.real[:, None] + poles.real)
    units = shapes / np.linalg.norm(shapes, axis=1, keepdims=True)
    return gaps + _SHAPE_WEIGHT * np.maximum(1 - np.abs(units @ units.conj().T) ** 2, 0)


def overlapping_groups(poles: Complex, shapes: Complex) -> Iterator[list[int]]:
    """Yield the groups of poles that may be one mode, each before the smaller groups within it."""
    if len(poles) < 2:
        return
    seen: list[list[int]] = []
    # Close modes blur each other's shapes, so the first pass looks at the frequencies alone.
    for compared in (np.ones((len(poles), 1), complex), shapes):
        tree = linkage(squareform(distances(poles, compared), checks=False), "single")
        nodes: list[ClusterNode] = to_tree(tree, rd=True)[1]
        for node in reversed(nodes[len(poles) :]):
            if node.dist <= MAX_DISTANCE and (group := sorted(node.pre_order())) not in seen:
                seen.append(group)
                yield group


class Decay:
    """The summed, windowed decay of some poles, with `residues[pole, point, channel]`.

    The unknowns of each mode fitted to it are ln a, its frequency, the changes of damping and of
    frequency at full swing, and p. All are relative to a seed: one of the least damped poles.
    """

    def __init__(
        self, poles: Complex, residues: Complex, duration: float, window_decay: Array
    ) -> None:
        self.poles, self.residues = poles, residues
        end = min(duration, 5 / (window_decay.min() - poles.real.max()))
        beats = end * np.ptp(poles.imag) / (2 * np.pi)
        self.times = np.linspace(0, end, max(_TIMES, int(8 * beats)))
        self.window = np.exp(-np.outer(window_decay, self.times))[..., None]
        terms = np.exp(np.outer(self.times, poles))
        values = np.einsum("tk,kpc->ptc", terms, residues) * self.window
        self.values = values / np.linalg.norm(values)

    def as_fewer_modes(self, noise: float) -> list[NonlinearMode]:
        """Return the fewest modes that explain the poles, or none if each pole is needed.

        `noise` is the fraction of the decay's energy that the record cannot tell from nothing.
        """
        for count in range(1, min(MAX_MODES + 1, len(self.poles))):
            seeds = np.argsort(-self.poles.real)[:count]
            unknowns, unexplained, if_linear = self._fit(seeds)
            room = _ROOM_FOR_ONE_SPARE if len(self.poles) == count + 1 else _ROOM_FOR_MORE
            if unexplained <= noise + room * if_linear:
                swings = self._swings(seeds, unknowns)
                return swings if all(swing.members for swing in swings) else []
        return []

    def _fit(self, seeds: Indices) -> tuple[Array, float, float]:
        """Return the unknowns, the energy that they leave, and what linear modes leave."""

        def misfit(unknowns: Array) -> Array:
            left = self._project(seeds, unknowns.reshape(len(seeds), -1))[1].ravel()
            return np.concatenate([left.real, left.imag])

        def unchanging(unknowns: Array) -> Array:
            return np.column_stack([unknowns.reshape(-1, 2), [(0, 0, 1)] * len(seeds)])

        reaches = _MAX_SHIFT * self.poles[seeds].imag / -self.poles[seeds].real
        low = np.array([(-3, -r, -_MAX_DAMPING_DROP, -r, _POWERS[0]) for r in reaches])
        high = np.array([(3, r, 10, r, _POWERS[1]) for r in reaches])
        linear = least_squares(
            lambda unknowns: misfit(unchanging(unknowns)),
            np.zeros(2 * len(seeds)),
            bounds=(low[:, :2].ravel(), high[:, :2].ravel()),
            max_nfev=_MAX_STEPS,
        )
        starts = [unchanging(linear.x), np.array([(0, 0, 0, -min(2, r / 2), 1) for r in reaches])]
        bounds = (low.ravel(), high.ravel())
        fits = (
            least_squares(misfit, np.ravel(x), bounds=bounds, max_nfev=_MAX_STEPS) for x in starts
        )
        best = min(fits, key=lambda fit: fit.cost)
        return best.x.reshape(len(seeds), -1), 2 * best.cost, 2 * linear.cost

    def _rest_and_shift(self, seeds: Indices, unknowns: Array) -> tuple[Complex, Complex]:
        """Return each mode's pole at rest, and how far it moves at full swing."""
        seed = self.poles[seeds]
        rest = seed.real * np.exp(unknowns[:, 0]) + 1j * (seed.imag - seed.real * unknowns[:, 1])
        return rest, -rest.real * (-unknowns[:, 2] + 1j * unknowns[:, 3])

    def _project(self, seeds: Indices, unknowns: Array) -> tuple[Complex, Complex]:
        """Return the best amplitudes by (point, mode, channel), and what they leave."""
        (rest, shift), power = self._rest_and_shift(seeds, unknowns), unknowns[:, 4]
        swings = np.linalg.norm(self.residues[seeds], axis=2).T[:, None, :]  # at each point
        fading = -power * rest.real
        change = shift / fading * -np.expm1(-np.outer(self.times, fading))
        exponent = np.outer(self.times, rest) + change * (swings / swings.max(axis=0)) ** power
        curves = np.exp(exponent) * self.window
        amplitudes = np.linalg.pinv(curves) @ self.values
        return amplitudes, self.values - curves @ amplitudes

    def _swings(self, seeds: Indices, unknowns: Array) -> list[NonlinearMode]:
        rest, shift = self._rest_and_shift(seeds, unknowns)
        small = rest + shift * _SMALL_SWING ** unknowns[:, 4]
        amplitudes = self._project(seeds, unknowns)[0]
        owners = np.abs(self.poles.imag[:, None] - rest.imag).argmin(axis=1)
        members = [np.flatnonzero(owners == n).tolist() for n in range(len(seeds))]
        return list(
            map(NonlinearMode, small, rest + shift, rest, amplitudes.swapaxes(0, 1), members)
        )
