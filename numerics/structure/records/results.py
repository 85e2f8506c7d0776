"""The results of a modal extraction."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from spansage.numerics.arrays import Array
from spansage.numerics.structure.vibration.modes import Complex

MAX_DAMPING = 0.3


@dataclass(frozen=True)
class FoundMode:
    """An extracted mode. Its standard errors come from the scatter of the record alone."""

    frequency: float
    frequency_error: float
    damping: float
    damping_error: float
    shape: Complex  # by channel, on no particular scale
    is_resolved: bool = True  # False where the record is too short to show the peak's width
    frequency_at_full_swing: float | None = None  # of a mode that changes with its amplitude
    merged: Sequence[float] = ()  # the frequencies of the linear poles that it replaces


@dataclass(frozen=True)
class SetAside:
    """A peak that is not called a mode: a steady tone, too broad, or too poorly determined."""

    frequency: float
    reason: Literal["tone", "broad", "vague"]


@dataclass(frozen=True)
class Extraction:
    """The modes, and the spectrum they were fitted to. `fitted` is NaN where nothing was."""

    modes: list[FoundMode]
    frequencies: Array
    measured: Array
    fitted: Array
    averages: int  # impacts, or segments of the record
    coherence: Array | None = None
    explained: float | None = None  # the fraction of the response's energy in the band
    left_moving: float = 0.0  # when an impact's record ends, as a fraction of its largest response
    set_aside: Sequence[SetAside] = ()
    alike: Sequence[tuple[float, float]] = ()  # modes that overlap and have one shape
