"""The springs of a model, and their hysteresis.

Compiled code sees a spring as two rows of numbers: its law, which is fixed, and its memory.
"""

import math
from dataclasses import dataclass

import numpy as np
from numba import njit

from spansage.numerics.arrays import Array

BILINEAR, TAKEDA = 0.0, 1.0
LAW_SIZE = 8
# The memory: where the spring is, and for each side its furthest point and its last zero of force.
POSITION, FORCE, BROKEN, FURTHEST, ZERO = 0, 1, 2, 3, 5
MEMORY_SIZE = 7


@dataclass(frozen=True)
class Bilinear:
    """A bilinear spring with kinematic hardening; elastic if it never yields.

    With a `breaking_force` it is elastic until that is reached, and bilinear from then on.
    """

    stiffness: float
    yield_force: float = math.inf
    hardening: float = 0.0  # the second slope over the first
    breaking_force: float = 0.0

    def law(self) -> list[float]:
        """Return the spring's constants, for compiled code."""
        return [BILINEAR, self.stiffness, self.yield_force, self.hardening, self.breaking_force]


@dataclass(frozen=True)
class Takeda:
    """A symmetric trilinear skeleton through three (deformation, force) points.

    Before yield it unloads towards the opposite cracking point. After yield it unloads at
    (Fc + Fy) / (dc + dy) × (furthest / dy) ^ −exponent. Once the force changes sign, it heads for
    the furthest point on the new side, which is at least the yield point once either has yielded.
    """

    cracking: tuple[float, float]
    yielding: tuple[float, float]
    ultimate: tuple[float, float]
    exponent: float = 0.4

    @property
    def stiffness(self) -> float:
        """The secant to the yield point."""
        return self.yielding[1] / self.yielding[0]

    def law(self) -> list[float]:
        """Return the spring's constants, for compiled code."""
        return [TAKEDA, *self.cracking, *self.yielding, *self.ultimate, self.exponent]


Spring = Bilinear | Takeda


def laws_of(springs: list[Spring]) -> Array:
    """Return the springs' constants as rows of equal length."""
    return np.array([np.pad(law := spring.law(), (0, LAW_SIZE - len(law))) for spring in springs])


@njit(cache=True)
def move(law: Array, before: Array, position: float, after: Array) -> float:
    """Move a spring from its memory `before`, write that `after`, and return the tangent."""
    for slot in range(MEMORY_SIZE):
        after[slot] = before[slot]
    if law[0] == TAKEDA:
        force, tangent = _takeda(law, position, after)
    else:
        force, tangent = _bilinear(law, position, after)
    after[POSITION], after[FORCE] = position, force
    return tangent


@njit(cache=True)
def _bilinear(law: Array, position: float, memory: Array) -> tuple[float, float]:
    stiffness, yield_force, hardening, breaking_force = law[1], law[2], law[3], law[4]
    force = memory[FORCE] + stiffness * (position - memory[POSITION])
    if not memory[BROKEN] and breaking_force > 0:
        # It lets go in the next step, so that the force stays continuous within this one.
        memory[BROKEN] = abs(force) >= breaking_force
        return force, stiffness
    centre, reach = hardening * stiffness * position, (1 - hardening) * yield_force
    if abs(force - centre) > reach:
        return centre + math.copysign(reach, force - centre), hardening * stiffness
    return force, stiffness


@njit(cache=True)
def _takeda(law: Array, position: float, memory: Array) -> tuple[float, float]:
    """Return force and tangent. Signs follow the movement, so one set of rules serves both ways."""
    sense = 1.0 if position >= memory[POSITION] else -1.0
    ahead = 0 if sense > 0 else 1
    behind = 1 - ahead
    start, force, end = sense * memory[POSITION], sense * memory[FORCE], sense * position
    if force < 0:
        slope = _unloading_slope(law, memory[FURTHEST + behind])
        zero = start - force / slope
        if end <= zero:
            return sense * (force + slope * (end - start)), slope
        memory[ZERO + ahead], start, force = zero, zero, 0.0
    furthest = max(memory[FURTHEST + ahead], law[1])
    if end >= furthest:
        memory[FURTHEST + ahead] = end
        if end > law[3]:
            memory[FURTHEST + behind] = max(memory[FURTHEST + behind], law[3])
        force, slope = _skeleton(law, end)
        return sense * force, slope
    slope = _skeleton(law, furthest)[0] / (furthest - memory[ZERO + ahead])
    reloading = slope * (end - memory[ZERO + ahead])
    steep = _unloading_slope(law, furthest)
    retracing = force + steep * (end - start)
    return (sense * retracing, steep) if retracing < reloading else (sense * reloading, slope)


@njit(cache=True)
def _skeleton(law: Array, position: float) -> tuple[float, float]:
    """Return force and slope. The third slope continues past the ultimate point."""
    if position <= law[1]:
        return law[2] / law[1] * position, law[2] / law[1]
    corner = 1 if position <= law[3] else 3
    slope = (law[corner + 3] - law[corner + 1]) / (law[corner + 2] - law[corner])
    return law[corner + 1] + slope * (position - law[corner]), slope


@njit(cache=True)
def _unloading_slope(law: Array, furthest: float) -> float:
    cracking, cracking_force, yielding, yield_force = law[1], law[2], law[3], law[4]
    furthest = max(furthest, cracking)
    force = _skeleton(law, furthest)[0]
    if furthest <= yielding:
        return (cracking_force + force) / (cracking + furthest)
    slope = (cracking_force + yield_force) / (cracking + yielding)
    # Any softer than the secant, and a loop would give out energy.
    return max(slope * (yielding / furthest) ** law[7], force / furthest)
