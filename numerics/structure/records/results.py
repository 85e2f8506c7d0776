"""What a record gives."""

from dataclasses import dataclass

from spansage.numerics.arrays import Array
from spansage.numerics.structure.vibration.modes import Complex

MOST_DAMPING = 0.3


@dataclass(frozen=True)
class FoundMode:
    """The errors are standard errors from the scatter of the record alone."""

    frequency: float
    frequency_error: float
    damping: float
    damping_error: float
    shape: Complex  # by channel, on no particular scale


@dataclass(frozen=True)
class Extraction:
    """The modes, and the spectrum they were fitted to. `fitted` is NaN where nothing was."""

    modes: list[FoundMode]
    frequencies: Array
    measured: Array
    fitted: Array
    averages: int  # impacts, or segments of the record
    coherence: Array | None = None
    explained: float | None = None  # the share of the response's energy in the band
    left_moving: float = 0.0  # when an impact's record ends, as a share of its largest response
