"""The loss of stiffness that an identification can vouch for."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from spansage.numerics.structure.identification.fit import Estimate
from spansage.solvers.structure.identification.unknowns import Unknown

TOO_STIFF = 1.5  # times the design rigidity
_TELLING_LOSS = 0.25  # a smaller one is within the error of a girder that is just determined


class Loss(NamedTuple):
    """`is_partial`: some girder may have lost more. `share` is None if that leaves it unknown."""

    share: float | None
    is_partial: bool


def stiffness_loss(estimates: Sequence[tuple[Unknown, Estimate]]) -> Loss:
    """Of the worst girder or zone. One that is not determined counts a standard error stiffer."""
    fitted = [(u, found) for u, found in estimates if u.member in ("girders", "zones")]
    shares = [
        found.value * u.unit / u.design * math.exp(found.coordinate_error * (found.basis == "none"))
        for u, found in fitted
    ]
    is_partial = not any(u.member == "girders" for u, _ in fitted) or any(
        found.basis == "none" or found.value > TOO_STIFF for _, found in fitted
    )
    loss = 1 - min([1.0, *shares])
    return Loss(None if is_partial and loss < _TELLING_LOSS else loss, is_partial)
