"""Measurements, and a model's residuals against them (eq. 4.43, each term over its error).

A shape is compared after the complex scaling that fits best, and its errors are fractions of its
largest amplitude. So a gauge at a node counts for no more than any other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from scipy.optimize import linear_sum_assignment

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.grillage import Grillage, Mask
from spansage.numerics.structure.statics import displace
from spansage.numerics.structure.vibration.modes import (
    SPARE_MODES,
    Complex,
    Mode,
    RealModes,
    complex_mode,
    real_modes,
    with_added_mass,
)
from spansage.numerics.structure.vibration.sensitivity import (
    ModelChange,
    mode_derivatives,
    stiffness_weights,
)
from spansage.numerics.structure.vibration.shapes import assurance, is_seen

Measure = Literal["frequency", "shape", "damping", "phase", "deflection"]
MEASURES: tuple[Measure, ...] = get_args(Measure)

MIN_ASSURANCE = 0.7
_FREQUENCY_IN_PAIRING = 0.2  # the shape decides; the frequency separates modes that look alike


@dataclass(frozen=True)
class MeasuredMode:
    """A measured mode. With no gauges, it is the model's mode of this `order`, from 0."""

    frequency: float
    gauges: Array  # (gauge, freedom)
    amplitude: Array  # signed
    phase: Array  # NaN where it was not measured
    damping: float | None = None
    order: int | None = None
    added_mass: Array | None = None

    @property
    def has_phase(self) -> Mask:
        """Whether each gauge has a measured phase."""
        return ~np.isnan(self.phase)

    @property
    def turn(self) -> Complex:
        """exp(i·phase). A gauge without a phase takes that of the largest which has one."""
        known = np.nan_to_num(self.phase)
        usual = known[np.argmax(np.abs(self.amplitude) * self.has_phase)]
        return np.exp(1j * np.where(self.has_phase, known, usual))

    @property
    def shape(self) -> Complex:
        """The complex shape, with its largest amplitude as 1."""
        return self.amplitude / np.abs(self.amplitude).max() * self.turn


@dataclass(frozen=True)
class LoadTest:
    """A static load, and the deflections measured under it."""

    load: Array
    gauges: Array
    deflections: Array


@dataclass(frozen=True)
class Errors:
    """Standard deviations. Shape, phase and deflection are at the largest reading of a set.

    With `per_set`, the n readings of a set weigh 1/n each, as in eq. 4.43.
    """

    frequency: float = 0.01
    shape: float = 0.02
    damping: float = 0.2  # as a fraction of the ratio
    phase: float = 0.05  # rad
    deflection: float = 0.03
    per_set: bool = False

    def of_set(self, measure: Measure, readings: int) -> float:
        """Return the standard deviation of one reading in a set of `readings`."""
        return getattr(self, measure) * (readings**0.5 if self.per_set else 1.0)


@dataclass(frozen=True)
class Measurements:
    """All that was measured, its errors, and the kinds of measurement to fit."""

    modes: Sequence[MeasuredMode] = ()
    load_tests: Sequence[LoadTest] = ()
    errors: Errors = Errors()
    used: Sequence[Measure] = MEASURES


@dataclass(frozen=True)
class Misfit:
    """Residuals in standard deviations, their derivatives, and how many are independent."""

    measure: Measure
    residuals: Array
    rates: Array
    independent: int


@dataclass(frozen=True)
class ModePair:
    """A measured mode and the model's matching one. `model` carries the test's added mass."""

    measured: MeasuredMode
    model: Grillage
    number: int
    mode: Mode

    @property
    def scale(self) -> complex:
        """The complex factor that best fits the model's shape to the measured one."""
        seen = self.measured.gauges @ self.mode.shape
        return complex(np.vdot(seen, self.measured.shape) / (np.vdot(seen, seen) or 1.0))

    @property
    def shape(self) -> Complex:
        """The model's shape at the gauges, on the scale of the measured shape."""
        return self.scale * self.measured.gauges @ self.mode.shape

    @property
    def amplitude_and_phase(self) -> tuple[Array, Array]:
        """The model's signed amplitudes and phases at the gauges, in the measured convention."""
        fitted = self.shape / self.measured.turn
        lead = np.angle(fitted * np.sign(fitted.real))
        return np.copysign(np.abs(fitted), fitted.real), self.measured.phase + lead

    @property
    def assurance(self) -> float | None:
        """The modal assurance criterion (MAC) of the two shapes, or None without gauges."""
        return assurance(self.shape, self.measured.shape) if len(self.measured.gauges) else None


def pair_modes(model: Grillage, measured: Sequence[MeasuredMode]) -> list[ModePair]:
    """Match each test's modes one to one with the model's, by shape unless an order is given."""
    tests: dict[bytes, list[int]] = {}
    for index, mode in enumerate(measured):
        key = b"" if mode.added_mass is None else mode.added_mass.tobytes()
        tests.setdefault(key, []).append(index)
    pairs = {}
    for indices in tests.values():
        modes = [measured[index] for index in indices]
        mass = modes[0].added_mass
        loaded = model if mass is None else with_added_mass(model, mass)
        real = real_modes(loaded, _modes_to_search(model, modes))
        for index, number in zip(indices, _assign(loaded, real, modes), strict=True):
            pairs[index] = ModePair(
                measured[index], loaded, number, complex_mode(loaded, real, number)
            )
    return [pairs[index] for index in range(len(measured))]


def _modes_to_search(model: Grillage, modes: Sequence[MeasuredMode]) -> int:
    ordered = max(mode.order or 0 for mode in modes)
    return max(2 * len(modes) * len(model.deck.spans), ordered + 1) + SPARE_MODES


def _assign(model: Grillage, real: RealModes, modes: Sequence[MeasuredMode]) -> list[int]:
    def cost(mode: MeasuredMode, number: int) -> float:
        if mode.order is not None:
            return 0.0 if number == mode.order else 100.0
        shape, ratio = real.shapes[:, number], real.omegas[number] / (2 * np.pi * mode.frequency)
        likeness = assurance(mode.gauges @ shape, mode.shape) * is_seen(model, shape, mode.gauges)
        return 1 - likeness + _FREQUENCY_IN_PAIRING * abs(np.log(ratio))

    if len(real.omegas) < max(len(modes), *((mode.order or 0) + 1 for mode in modes)):
        raise SolverError(
            f"the grillage has only {len(real.omegas)} modes; raise its divisions",
            f"格子モデルのモードは{len(real.omegas)}個だけです。"
            "分割数（divisions）を増やしてください",
        )
    costs = [[cost(mode, number) for number in range(len(real.omegas))] for mode in modes]
    return linear_sum_assignment(costs)[1].tolist()


def misfits(model: Grillage, changes: Sequence[ModelChange], data: Measurements) -> list[Misfit]:
    """Return the residuals of the measurements in use, with derivatives by each change."""
    found = [_deflection_misfit(model, changes, test, data.errors) for test in data.load_tests]
    for pair in pair_modes(model, data.modes):
        found += _mode_misfits(pair, changes, data.errors)
    return [misfit for misfit in found if misfit.measure in data.used]


def _deflection_misfit(
    model: Grillage, changes: Sequence[ModelChange], test: LoadTest, errors: Errors
) -> Misfit:
    displacement, readings = displace(model, test.load), len(test.deflections)
    rates = -model.solve(model.forces(displacement, stiffness_weights(model, changes)))
    error = errors.of_set("deflection", readings) * np.abs(test.deflections).max()
    residuals = test.gauges @ displacement - test.deflections
    return Misfit("deflection", residuals / error, test.gauges @ rates / error, readings)


def _mode_misfits(
    pair: ModePair, changes: Sequence[ModelChange], errors: Errors
) -> Iterator[Misfit]:
    measured, mode = pair.measured, pair.mode
    rates = mode_derivatives(pair.model, mode, changes)
    residual = np.log([mode.frequency / measured.frequency]) / errors.frequency
    yield Misfit(
        "frequency", residual, rates.frequency[None] / mode.frequency / errors.frequency, 1
    )
    if measured.damping:
        error = errors.damping * measured.damping
        residual = np.array([mode.damping - measured.damping]) / error
        yield Misfit("damping", residual, rates.damping[None] / error, 1)
    if len(measured.gauges) > 1:
        yield from _shape_misfits(pair, measured.gauges @ rates.shape, errors)


def _shape_misfits(pair: ModePair, rates: Complex, errors: Errors) -> Iterator[Misfit]:
    measured, seen = pair.measured, pair.measured.gauges @ pair.mode.shape
    scale_rates = measured.shape @ rates.conj() - 2 * pair.scale * (seen.conj() @ rates).real
    moved = pair.scale * rates + np.outer(seen, scale_rates / np.vdot(seen, seen))
    # Turned back by the measured phase, the real part is amplitude and the imaginary part phase.
    gap, moved = (pair.shape - measured.shape) / measured.turn, moved / measured.turn[:, None]
    error = errors.of_set("shape", len(gap))
    yield Misfit("shape", gap.real / error, moved.real / error, len(gap) - 1)
    if (count := int(measured.has_phase.sum())) > 1:
        error, known = errors.of_set("phase", count), measured.has_phase
        yield Misfit("phase", gap.imag[known] / error, moved.imag[known] / error, count - 1)
