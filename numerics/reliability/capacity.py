"""The strength of a reinforced-concrete T-girder, with or without external tendons. All in SI.

Each capacity is a tuple of arrays that is called with the strengths of steel and concrete.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.structure.beams import tee_second_moment
from spansage.numerics.units import KGF_PER_CM2

_BLOCK_STRESS = 0.85  # of the concrete's strength
_BLOCK_DEPTH = 0.8  # of the depth of the neutral axis
_MIN_CONCRETE_STRENGTH = 1e6
_ROUNDING = 0.05


class Normal(NamedTuple):
    """A normal distribution."""

    mean: float
    std: float


@dataclass(frozen=True)
class Member:
    """The cross-section of a girder at one place. Bars are given by their area."""

    depth: float
    web_width: float
    flange_width: float
    flange_thickness: float
    effective_depth: float
    main_bars: float
    top_bars: float
    stirrups_per_metre: float
    steel: Normal
    concrete: Normal

    @property
    def area(self) -> float:
        """The area of the concrete."""
        return self.web_width * self.depth + self._overhang

    @property
    def centroid(self) -> float:
        """The depth of the uncracked section's centroid below its top."""
        web = self.web_width * self.depth**2
        return (web + self._overhang * self.flange_thickness) / (2 * self.area)

    @property
    def kern(self) -> tuple[float, float]:
        """How far above and below the centroid a thrust may act without causing tension."""
        inertia = tee_second_moment(
            self.depth, self.web_width, self.flange_width, self.flange_thickness
        )
        gyration = inertia / self.area
        return gyration / (self.depth - self.centroid), gyration / self.centroid

    def bending(self, sign: int = 1) -> "Bending":
        """Return the capacity in sagging, or in hogging where `sign` is negative."""
        bars, width = (
            (self.main_bars, self.flange_width) if sign > 0 else (self.top_bars, self.web_width)
        )
        return Bending(bars, self.effective_depth, width, self.web_width, self.flange_thickness)

    def shear(self) -> "Shear":
        """Return the capacity in shear."""
        return Shear(self.stirrups_per_metre, self.effective_depth, self.web_width * self.centroid)

    @property
    def _overhang(self) -> float:
        return (self.flange_width - self.web_width) * self.flange_thickness


class Bending(NamedTuple):
    """Bending capacity: eq. 3.24 of Morikawa (1994), and less where the block enters the web."""

    bars: Any
    depth: Any
    width: Any
    web_width: Any
    flange_thickness: Any

    def __call__(self, steel: Array, concrete: Array) -> Array:
        return _couple(self, self.bars * steel, self.depth, _BLOCK_STRESS * concrete)


class Shear(NamedTuple):
    """Shear capacity: eq. 3.26 of Morikawa (1994). `web` is width times depth to the centroid.

    `prestressed_web` times the cube root of the concrete's strength is what tendons add.
    """

    stirrups_per_metre: Any
    depth: Any
    web: Any
    prestressed_web: Any = 0.0

    def __call__(self, steel: Array, concrete: Array) -> Array:
        stirrups = self.stirrups_per_metre * steel * self.depth / 1.15
        aggregate = 0.93 * KGF_PER_CM2**0.5 * _root(concrete, 1 / 2) * self.web
        return stirrups + aggregate + self.prestressed_web * _root(concrete, 1 / 3)


class UnbondedBending(NamedTuple):
    """Bending capacity with bars and an unbonded tendon, after Pannell (1969).

    The tendon stretches only by the rotation of a plastic zone, so its force grows by
    `stretch` for each metre that it lies below the neutral axis, up to `yield_force`.
    """

    bars: Any
    depth: Any
    width: Any
    web_width: Any
    flange_thickness: Any
    prestress: Any
    tendon_depth: Any
    stretch: Any
    yield_force: Any

    def __call__(self, steel: Array, concrete: Array) -> Array:
        bars, stress = self.bars * steel, _BLOCK_STRESS * concrete
        pull = bars + self.prestress + self.stretch * self.tendon_depth
        in_flange, in_web = _block_depths(self, pull, stress, self.stretch / _BLOCK_DEPTH)
        block = in_flange + _above_zero(in_web - in_flange, _ROUNDING * self.depth)
        axis = block / _BLOCK_DEPTH
        gain = self.stretch * _above_zero(self.tendon_depth - axis, _ROUNDING * self.depth)
        reserve = self.yield_force - self.prestress - gain
        tendon = self.yield_force - _above_zero(reserve, _ROUNDING * self.yield_force + 1e-9)
        depth = (bars * self.depth + tendon * self.tendon_depth) / (bars + tendon)
        return _couple(self, bars + tendon, depth, stress)


Capacity = Bending | Shear | UnbondedBending


def jsce_prestressed_web(member: Member, decompression: Array) -> Array:
    """Return the JSCE concrete term of shear times βn − 1, where βn = 1 + 2·M₀/Mu, at most 2."""
    web = member.web_width * member.effective_depth
    size = min(1.5, member.effective_depth**-0.25)
    dowels = min(1.5, (100 * member.main_bars / web) ** (1 / 3))
    unit_strength = min(0.20e6 / 1e6 ** (1 / 3), 0.72e6 / member.concrete.mean ** (1 / 3))
    strength = member.bending()(np.array(member.steel.mean), np.array(member.concrete.mean))
    return size * dowels * unit_strength * web * np.minimum(1, 2 * decompression / strength)


def _block_depths(
    tee: Bending | UnbondedBending, tension: Array, stress: Array, relief: Any = 0.0
) -> tuple[Array, Array]:
    """Where the thrust balances a tension that falls by `relief` for each metre of the block.

    As if the block ended in the flange, and in the web; the deeper is the true one.
    """
    stress = np.maximum(stress, 1.0)
    overhang = stress * (tee.width - tee.web_width) * tee.flange_thickness
    in_web = (tension - overhang) / (stress * tee.web_width + relief)
    return tension / (stress * tee.width + relief), in_web


def _couple(tee: Bending | UnbondedBending, tension: Array, depth: Array, stress: Array) -> Array:
    """Return the resisting moment. Once the block reaches the steel, the concrete governs."""
    block = np.minimum(np.maximum(*_block_depths(tee, tension, stress)), depth)
    flange = np.minimum(block, tee.flange_thickness)
    overhang = (tee.width - tee.web_width) * flange * (depth - flange / 2)
    return stress * (tee.web_width * block * (depth - block / 2) + overhang)


def _root(concrete: Array, power: float) -> Array:
    """Return the strength to a power, as a parabola near zero, which a normal variable reaches."""
    fraction = np.minimum(concrete / _MIN_CONCRETE_STRENGTH, 1)
    easing = fraction * (2 - power - (1 - power) * fraction)
    return np.maximum(concrete, _MIN_CONCRETE_STRENGTH) ** power * easing


def _above_zero(value: Array, width: Array) -> Array:
    """max(value, 0) with its corner rounded, on which the search for β would not settle."""
    return np.maximum(value, 0) + np.maximum(width - np.abs(value), 0) ** 2 / (4 * width)
