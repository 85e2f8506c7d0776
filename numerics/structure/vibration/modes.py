"""Real modes, and complex modes under damping that differs from element to element.

Each element has Cₑ = (2ζₑ/ω)·Kₑ, where ω is the undamped frequency of the mode in question
(eqs. 4.1 and 4.2). So each mode has a damping matrix of its own, C = (2/ω)·D with D = Σ ζₑKₑ.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage

Complex = NDArray[np.complex128]

SPARE_MODES = 8  # real modes beyond those wanted, with which damping couples them
_MAX_DENSE = 400
_MAX_REFINEMENTS = 12
_TOLERANCE = 1e-9
_SAME_FREQUENCY = 1e-6


@dataclass(frozen=True)
class RealModes:
    """Undamped modes."""

    omegas: Array  # rad/s, rising
    shapes: Array  # (freedom, mode), of unit modal mass

    def is_repeated(self, number: int) -> bool:
        """Return whether another mode has the same frequency."""
        return bool((np.abs(self.omegas / self.omegas[number] - 1) < _SAME_FREQUENCY).sum() > 1)


@dataclass(frozen=True)
class Mode:
    """The motion shape·exp(pole·t), and the undamped mode that it grows from."""

    pole: complex
    shape: Complex
    omega: float
    real_shape: Array
    is_repeated: bool

    @property
    def frequency(self) -> float:
        """The natural frequency, in Hz."""
        return abs(self.pole) / (2 * np.pi)

    @property
    def damping(self) -> float:
        """The damping ratio."""
        return max(0.0, -self.pole.real / abs(self.pole))


def with_added_mass(model: Grillage, mass: Array) -> Grillage:
    """Return the model with `mass` added on its freedoms."""
    return replace(model, mass=model.mass + mass)


def real_modes(model: Grillage, count: int) -> RealModes:
    """Return up to `count` lowest undamped modes. Freedoms without mass follow statically."""
    moving = np.flatnonzero(model.mass)
    if not len(moving):
        raise SolverError(
            "the deck has no mass, so it has no modes; give each girder its weight",
            "質量がないため固有振動を求められません。各主桁の重量を指定してください",
        )
    count, roots = min(count, len(moving)), np.sqrt(model.mass[moving])
    inertia = sparse.csc_array((roots, (moving, np.arange(len(moving)))), (model.size, len(moving)))
    if len(moving) <= max(_MAX_DENSE, 2 * count):
        flexibility = inertia.T @ model.solve(inertia.toarray())
        highest = (len(moving) - count, len(moving) - 1)
        inverses, vectors = linalg.eigh(flexibility, subset_by_index=highest)
    else:
        operator = LinearOperator(
            (len(moving),) * 2, lambda v: inertia.T @ model.solve(inertia @ v), dtype=float
        )
        start = np.random.default_rng(0).standard_normal(len(moving))
        inverses, vectors = eigsh(operator, count, v0=start)
    inverses, vectors = inverses[::-1], vectors[:, ::-1]
    return RealModes(inverses**-0.5, model.solve(inertia @ vectors) / inverses)


def complex_modes(model: Grillage, count: int) -> list[Mode]:
    """Return up to `count` lowest damped modes."""
    real = real_modes(model, count + SPARE_MODES)
    return [complex_mode(model, real, number) for number in range(min(count, len(real.omegas)))]


def complex_mode(model: Grillage, real: RealModes, number: int) -> Mode:
    """Return a damped mode, found among the real modes and refined by Newton's method."""
    mode = mode_in_basis(model, real, number)
    if mode.is_repeated:
        return mode  # Newton's method has no single shape to converge to
    for _ in range(_MAX_REFINEMENTS):
        step = linearised(model, mode).solve(np.append(-_pencil(model, mode) @ mode.shape, 0))
        mode = replace(mode, pole=mode.pole + step[-1], shape=mode.shape + step[:-1])
        if np.abs(step[:-1]).max() <= _TOLERANCE**0.5 * np.abs(mode.shape).max():
            return mode
    raise SolverError(
        f"the search for damped mode {number + 1} did not converge; "
        "check the damping ratios, or ask for fewer modes",
        f"{number + 1}次の減衰モードの計算が収束しませんでした。減衰定数を確認するか、"
        "求めるモードの数を減らしてください",
    )


def mode_in_basis(model: Grillage, real: RealModes, number: int) -> Mode:
    """Return a damped mode from the state-space form (eq. 4.12) in real modal coordinates."""
    omega, size = real.omegas[number], len(real.omegas)
    damping = 2 / omega * real.shapes.T @ (model.dissipation @ real.shapes)
    poles, states = linalg.eig(
        np.block([[np.zeros((size, size)), np.eye(size)], [-np.diag(real.omegas**2), -damping]])
    )
    swinging = poles.imag > 0
    poles, weights = poles[swinging], states[:size, swinging]
    # One complex mode to each real one, or two close modes could both claim the same.
    fractions = np.abs(weights) ** 2 / (np.abs(weights) ** 2).sum(axis=0)
    chosen = dict(zip(*linear_sum_assignment(fractions, maximize=True), strict=True)).get(number)
    if chosen is None:
        raise SolverError(
            f"mode {number + 1} is too damped to swing; check the damping ratios",
            f"{number + 1}次モードは過減衰のため振動しません。減衰定数を確認してください",
        )
    shape = real.shapes @ (weights[:, chosen] / weights[number, chosen])
    return Mode(poles[chosen], shape, omega, real.shapes[:, number], real.is_repeated(number))


def _pencil(model: Grillage, mode: Mode) -> Any:
    """μ²M + μC + K."""
    inertia = sparse.diags_array(mode.pole**2 * model.mass)
    return inertia + 2 * mode.pole / mode.omega * model.dissipation + model.stiffness


def linearised(model: Grillage, mode: Mode) -> Any:
    """Return the LU factors of the Jacobian of the residual forces by (shape, pole)."""
    by_pole = 2 * mode.pole * model.mass * mode.shape + 2 / mode.omega * (
        model.dissipation @ mode.shape
    )
    scale_kept = mode.omega**2 * model.mass * mode.real_shape
    blocks = [[_pencil(model, mode), by_pole[:, None]], [scale_kept[None, :], None]]
    return splu(sparse.block_array(blocks, format="csc"))
