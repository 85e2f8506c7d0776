"""Newmark's average-acceleration method (β = 1/4), with Newton iterations in each step.

The coordinates are the deformations of the springs, so stiffness and damping are diagonal:
M q̈ + c q̇ + f(q) = −L a, where a is the acceleration of the ground.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import NDArray

from spansage.numerics.arrays import Array
from spansage.numerics.earthquake.ground.motion import Motion, divisions, running_integral
from spansage.numerics.earthquake.response.springs import (
    BROKEN,
    FORCE,
    MEMORY_SIZE,
    Spring,
    laws_of,
    move,
)
from spansage.numerics.errors import SolverError

MAX_STEPS = 1_000_000


@dataclass(frozen=True, eq=False)
class SpringSystem:
    """The mass matrix, dashpots and springs of the equation of motion."""

    mass: Array  # M
    participation: Array  # L
    dashpots: Array  # c
    springs: list[Spring]


@dataclass(frozen=True)
class NewmarkSettings:
    """Integration settings. `tolerance` is the unbalanced force over the peak inertia force."""

    time_step: float = 0.002
    tolerance: float = 1e-8
    iterations: int = 30


@dataclass(frozen=True, eq=False)
class TimeHistory:
    """The response, with a row for each step and a column for each spring."""

    motion: Motion
    deformation: Array
    velocity: Array
    force: Array
    broken: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Energy:
    """Cumulative energies relative to the ground. `springs` is both stored and hysteretic."""

    input: Array
    kinetic: Array
    viscous: Array
    springs: Array

    @property
    def imbalance(self) -> float:
        """The largest gap in the balance, as a fraction of the largest input."""
        gap = self.input - self.kinetic - self.viscous - self.springs
        return float(np.abs(gap).max() / self.input.max())


def integrate(structure: SpringSystem, motion: Motion, settings: NewmarkSettings) -> TimeHistory:
    """Return the response to a motion. Raises SolverError if a step does not converge."""
    steps = (len(motion.acceleration) - 1) * divisions(motion.time_step, settings.time_step)
    if steps > MAX_STEPS:
        raise SolverError(
            f"the analysis would take {steps:,} steps, and the limit is {MAX_STEPS:,}; "
            "lengthen time_step, or cut the record with start and end",
            f"解析には{steps:,}ステップが必要で、上限の{MAX_STEPS:,}を超えます。"
            "time_step を長くするか、start と end で記録を切り出してください",
        )
    fine = motion.refined(settings.time_step)
    laws = laws_of(structure.springs)
    columns = np.zeros((3, len(fine.acceleration), len(laws)))
    memory = np.zeros((len(laws), MEMORY_SIZE))
    matrices = (structure.mass, structure.participation, structure.dashpots)
    allowed = settings.tolerance * motion.peak * np.abs(structure.participation)
    start = -np.linalg.solve(structure.mass, structure.participation) * fine.acceleration[0]
    limits = (allowed, settings.iterations)
    failed = _march(
        matrices, laws, fine.acceleration, fine.time_step, limits, start, memory, columns
    )
    if failed:
        raise SolverError(
            f"the step at {failed * fine.time_step:.4g} s did not converge in "
            f"{settings.iterations} iteration(s); shorten time_step or allow more iterations",
            f"{failed * fine.time_step:.4g} s のステップが、"
            f"{settings.iterations}回の反復で収束しませんでした。time_step を短くするか、"
            "iterations を増やしてください",
        )
    return TimeHistory(fine, columns[0], columns[1], columns[2], memory[:, BROKEN] > 0)


def energy(structure: SpringSystem, history: TimeHistory) -> Energy:
    """Integrate the power at each step. The method does not force the energies to balance."""
    velocity, step = history.velocity, history.motion.time_step
    supplied = -history.motion.acceleration * (velocity @ structure.participation)
    return Energy(
        input=running_integral(supplied, step),
        kinetic=((velocity @ structure.mass) * velocity).sum(axis=1) / 2,
        viscous=running_integral(velocity**2 @ structure.dashpots, step),
        springs=running_integral((history.force * velocity).sum(axis=1), step),
    )


@njit(cache=True)
def _march(
    matrices: tuple[Array, Array, Array],
    laws: Array,
    ground: Array,
    dt: float,
    limits: tuple[Array, int],
    acceleration: Array,
    memory: Array,
    columns: Array,
) -> int:
    """Fill `columns`, and return the step that did not converge, or 0.

    Plain loops throughout: array expressions take several times as long to compile.
    """
    mass, participation, dashpots = matrices
    allowed, iterations = limits
    position, velocity, force = columns[0], columns[1], columns[2]
    size = len(laws)
    trial, system = memory.copy(), np.empty((size, size + 1))
    change = np.empty(size)
    for step in range(1, len(ground)):
        old, speed = position[step - 1], velocity[step - 1]
        for i in range(size):
            change[i] = dt * speed[i]
        for iteration in range(iterations + 1):
            balanced = True
            for i in range(size):
                tangent = move(laws[i], memory[i], old[i] + change[i], trial[i])
                residual = -participation[i] * ground[step] - trial[i, FORCE]
                residual -= dashpots[i] * (2 * change[i] / dt - speed[i])
                for j in range(size):
                    residual -= mass[i, j] * (
                        4 * (change[j] / dt - speed[j]) / dt - acceleration[j]
                    )
                    system[i, j] = 4 * mass[i, j] / dt**2
                system[i, i] += tangent + 2 * dashpots[i] / dt
                system[i, size] = residual
                balanced = balanced and abs(residual) <= allowed[i]
            if balanced:
                break
            if iteration == iterations:
                return step
            _add_solution(system, change)
        for i in range(size):
            acceleration[i] = 4 * (change[i] / dt - speed[i]) / dt - acceleration[i]
            position[step, i] = old[i] + change[i]
            velocity[step, i] = 2 * change[i] / dt - speed[i]
            force[step, i] = trial[i, FORCE]
            for slot in range(MEMORY_SIZE):
                memory[i, slot] = trial[i, slot]
    return 0


@njit(cache=True)
def _add_solution(system: Array, total: Array) -> None:
    """Gauss-Jordan on [A | b]. A is positive definite, so it needs no pivoting."""
    size = len(total)
    for pivot in range(size):
        for row in range(size):
            if row != pivot:
                ratio = system[row, pivot] / system[pivot, pivot]
                for column in range(pivot, size + 1):
                    system[row, column] -= ratio * system[pivot, column]
    for row in range(size):
        total[row] += system[row, size] / system[row, row]
