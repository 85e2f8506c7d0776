"""From the records of impacts to transfer functions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_dilation

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.vibration.modes import Complex

_MAX_HIT_LENGTH = 30.0  # s
_BOUNCE = 1.0  # s; a blow that follows sooner belongs to the same hit
_MARGIN = 8  # samples kept on each side of a pulse
_ABOVE_NOISE = 6.0  # standard deviations
_MIN_BLOW = 0.2  # of the strongest
_MIN_SAMPLES = 64
_QUIET_END = 0.002  # of the largest response
_MAX_WINDOW = 6.0  # the window falls by at most exp(-6)
_USABLE_FORCE = 0.1  # of the force's spectrum at its highest


@dataclass(frozen=True)
class Hit:
    """The samples of one impact."""

    force: Array
    response: Array  # (sample, channel)


@dataclass(frozen=True)
class Transfer:
    """The H1 estimate for one point of impact, at s = decay + 2πi·f.

    `force` is the force's spectrum, by which an error in `values` is one in the response.
    """

    frequencies: Array
    decay: float
    values: Complex  # (frequency, channel)
    force: Array
    coherence: Array
    hits: int
    left_moving: float  # at the end, as a fraction of the largest response
    lines_per_independent: float  # the window ties neighbouring lines together

    @property
    def highest_excited(self) -> float:
        """The highest frequency that the force excites usefully."""
        strongest = int(self.force.argmax())
        weak = np.flatnonzero(self.force[strongest:] < _USABLE_FORCE * self.force.max())
        return float(self.frequencies[strongest + weak[0] if len(weak) else -1])


def split_hits(force: Array, response: Array, rate: float) -> list[Hit]:
    """Split a record into its impacts, with the force set to zero between the pulses."""
    force = force - np.median(force)
    size = np.abs(force)
    noise = _ABOVE_NOISE * 1.4826 * np.median(size)
    if size.max() <= 2 * noise:
        raise SolverError(
            "no impact stands out in the force; check which column holds it",
            "加振力に衝撃が見つかりません。加振力の列の指定を確認してください",
        )
    pulses = binary_dilation(size > noise, iterations=_MARGIN)
    blows = np.flatnonzero(size > max(noise, _MIN_BLOW * size.max()))
    firsts = blows[np.diff(blows, prepend=-np.inf) > _BOUNCE * rate]
    quiet = np.append(0, np.flatnonzero(~pulses))
    starts = np.unique(quiet[np.searchsorted(quiet, firsts, "right") - 1])
    ends = np.minimum(np.append(starts[1:], len(force)), starts + int(_MAX_HIT_LENGTH * rate))
    spans = [slice(start, end) for start, end in zip(starts, ends, strict=True)]
    return [Hit((force * pulses)[span], response[span]) for span in spans]


def free_decay(response: Array, rate: float) -> Hit:
    """Return what follows the largest response, as the response to a unit impulse."""
    start = int(np.square(response - response.mean(axis=0)).sum(axis=1).argmax())
    after = response[start : start + int(_MAX_HIT_LENGTH * rate)]
    return Hit(np.eye(1, len(after))[0], after)


def transfers(points: Sequence[Sequence[Hit]], rate: float) -> list[Transfer]:
    """Return a transfer function for the hits at each point, all on the same frequencies."""
    usable = [_long_enough(hits) for hits in points]
    length = min(len(hit.force) for hits in usable for hit in hits)
    if length < _MIN_SAMPLES:
        raise SolverError(
            f"only {length} samples follow an impact; record until the deck has come to rest",
            f"加振後のデータが{length}点しかありません。振動が収まるまで記録してください",
        )
    return [_transfer(hits, length, rate) for hits in usable]


def _long_enough(hits: Sequence[Hit]) -> list[Hit]:
    usual = np.median([len(hit.force) for hit in hits])
    return [hit for hit in hits if len(hit.force) >= usual / 2]


def _transfer(hits: Sequence[Hit], length: int, rate: float) -> Transfer:
    forces = np.array([hit.force[:length] for hit in hits])
    responses = np.array([hit.response[:length] for hit in hits])
    responses -= responses.mean(axis=1, keepdims=True)
    # An exponential window on both signals ends a response that was cut short, and moves every
    # pole by the same known amount.
    left = responses[:, -length // 16 :].std() / np.abs(responses).max()
    fall = min(np.log(max(left / _QUIET_END, 1.0)), _MAX_WINDOW)
    window = np.exp(-fall * np.arange(length) / length)
    force = np.fft.rfft(forces * window)[..., None]
    response = np.fft.rfft(responses * window[:, None], axis=1)
    cross = (force.conj() * response).sum(axis=0)
    power = np.maximum((np.abs(force) ** 2).sum(axis=0), np.finfo(float).tiny)
    energy = (np.abs(response) ** 2).sum(axis=(0, 2))
    return Transfer(
        frequencies=np.arange(len(power)) * rate / length,
        decay=fall * rate / length,
        values=cross / power,
        force=np.sqrt(power[:, 0]),
        coherence=(np.abs(cross) ** 2 / power).sum(axis=1) / np.where(energy, energy, 1),
        hits=len(hits),
        left_moving=float(left),
        lines_per_independent=float(np.mean(window**4) / np.mean(window**2) ** 2),
    )
