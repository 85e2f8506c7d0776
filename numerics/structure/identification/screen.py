"""The quick screen of §4.3.5: where damage lies, by comparison with the sound deck and no fit.

The flow chart (fig. 4.6) is lost, so the thresholds are ours.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from spansage.numerics.arrays import Array
from spansage.numerics.structure.grillage import Grillage, Indices
from spansage.numerics.structure.identification.measurements import (
    MIN_ASSURANCE,
    LoadTest,
    Measure,
    Measurements,
    ModePair,
    pair_modes,
)
from spansage.numerics.structure.statics import displace
from spansage.numerics.structure.vibration.shapes import waves

_MIN_SPREAD = {"shape": 0.05, "deflection": 0.05, "phase": 0.02}
_RAISED_DAMPING = 1.2  # times that of the sound deck
_MIN_MOTION = 0.3  # of the largest reading

Where = Literal["nowhere", "girder", "edge", "inner", "throughout", "somewhere"]


@dataclass(frozen=True)
class DamageSign:
    """What one kind of measurement points to.

    `size` is the spread between girders (a fraction, or radians), or the rise in the damping ratio.
    """

    measure: Measure
    size: float
    where: Where
    girder: int | None = None


def screen(sound: Grillage, data: Measurements) -> list[DamageSign]:
    """Return where the deflections and the first mode suggest that damage lies."""
    pairs = [
        pair
        for pair in pair_modes(sound, data.modes)
        if pair.assurance is None or pair.assurance >= MIN_ASSURANCE
    ]
    signs = list(_deflection_signs(sound, data.load_tests))
    # Only in the lowest mode does the weaker girder move more; in the next it moves less.
    if bending := next((pair for pair in pairs if pair.number == 0), None):
        along, _ = waves(sound, bending.mode.real_shape) or (0, 0)
        torsion = next((p for p in pairs if waves(sound, p.mode.real_shape) == (along, 2)), None)
        signs += [*_shape_signs(bending), *_damping_signs(bending, torsion)]
    return signs


def _owners(model: Grillage, gauges: Array) -> Indices:
    """Return the girder nearest to each gauge."""
    return np.abs(model.deflections(gauges.T)).sum(axis=1).argmax(axis=0)


def _compare(
    model: Grillage, measure: Measure, gauges: Array, excess: Array, weights: Array
) -> Iterator[DamageSign]:
    """Yield the girder with the largest weighted mean `excess`, if the girders differ enough."""
    owners = _owners(model, gauges)
    means = {
        int(girder): np.average(excess[own], weights=weights[own])
        for girder in np.unique(owners)
        if weights[own := owners == girder].any()
    }
    if len(means) > 1:
        spread = float(np.ptp(list(means.values())))
        if spread < _MIN_SPREAD[measure]:
            yield DamageSign(measure, spread, "nowhere")
        else:
            yield DamageSign(measure, spread, "girder", max(means, key=means.__getitem__))


def _ratios(measured: NDArray[Any], sound: NDArray[Any]) -> tuple[NDArray[Any], Array]:
    """Return measured/sound, and weights that leave out the gauges which hardly move."""
    moved = np.abs(sound) > _MIN_MOTION * np.abs(sound).max()
    return measured / np.where(moved, sound, 1), moved * np.abs(sound) ** 2


def _deflection_signs(model: Grillage, tests: Sequence[LoadTest]) -> Iterator[DamageSign]:
    if tests:
        sound = np.concatenate([test.gauges @ displace(model, test.load) for test in tests])
        ratios, weights = _ratios(np.concatenate([test.deflections for test in tests]), sound)
        if weights.any() and (mean := np.average(ratios, weights=weights)) > 0:
            gauges = np.vstack([test.gauges for test in tests])
            yield from _compare(model, "deflection", gauges, ratios / mean, weights)


def _shape_signs(pair: ModePair) -> Iterator[DamageSign]:
    measured = pair.measured
    if len(measured.gauges) > 1:
        ratios, weights = _ratios(measured.shape, pair.shape)
        yield from _compare(pair.model, "shape", measured.gauges, np.abs(ratios), weights)
        lags = -np.angle(ratios)
        yield from _compare(
            pair.model, "phase", measured.gauges, lags, weights * measured.has_phase
        )


def _damping_signs(bending: ModePair, torsion: ModePair | None) -> Iterator[DamageSign]:
    if bending.measured.damping:
        rise = bending.measured.damping - bending.mode.damping
        is_raised = bending.measured.damping > _RAISED_DAMPING * bending.mode.damping
        yield DamageSign(
            "damping", rise, _damped_place(bending, torsion, rise) if is_raised else "nowhere"
        )


def _damped_place(bending: ModePair, torsion: ModePair | None, rise: float) -> Where:
    """Return where the damping rose, from each girder's measured fraction of the motion.

    A girder adds damping in proportion to that fraction; an inner one hardly moves in torsion.
    """
    if torsion is None or not torsion.measured.damping or len(bending.model.deck.girders) < 3:
        return "somewhere"
    first, second = _motion_fractions(bending), _motion_fractions(torsion)
    if first is None or second is None or not first.all():
        return "somewhere"
    seen = (torsion.measured.damping - torsion.mode.damping) / rise
    places: list[Where] = ["edge", "edge", "throughout"]
    places[1:1] = ["inner"] * (len(first) - 2)
    return places[np.abs(np.append(second / first, 1.0) - seen).argmin()]


def _motion_fractions(pair: ModePair) -> Array | None:
    """Return each girder's fraction of the mode's motion, or None if one has no gauge."""
    owners, count = _owners(pair.model, pair.measured.gauges), len(pair.model.deck.girders)
    if len(set(owners)) < count:
        return None
    squares = np.bincount(owners, np.square(pair.measured.amplitude)) / np.bincount(owners)
    return squares / squares.sum()
