from dataclasses import replace

import numpy as np
import pytest

from spansage.numerics.earthquake.ground.motion import Motion
from spansage.numerics.earthquake.response import pier as model
from spansage.numerics.earthquake.response.column import chord_rotations, hinge_length, jacketed
from spansage.numerics.earthquake.response.newmark import NewmarkSettings, energy, integrate
from spansage.numerics.earthquake.response.springs import Bilinear, Takeda
from spansage.numerics.errors import SolverError
from spansage.numerics.units import GRAVITY
from support import opensees, shared
from support.earthquake import (
    PIER,
    UNCRACKED,
    opensees_history,
    opensees_oscillator,
    opensees_pier,
    oscillator,
    sample_motion,
)

CRACKING = Takeda((0.0003, 1.2e7), UNCRACKED.yielding, UNCRACKED.ultimate)
BEARINGS = {
    "fixed": PIER.bearing,
    "fuse": Bilinear(1e10, 6e5, breaking_force=1.4e6),
    "isolation": Bilinear(4e7, 7e5, 0.15),
}


@pytest.fixture
def ops():
    return opensees()


@pytest.fixture(params=["El Centro", "synthetic"])
def motion(request):
    if request.param == "synthetic":
        return sample_motion(duration=10, peak=4).refined(0.002)
    table = np.loadtxt(shared("data/strong-motion/elcentro_chopra.csv"), delimiter=",", skiprows=1)
    return Motion(table[:, 1] * GRAVITY, 0.02).refined(0.002)


def gap(ours, theirs):
    return np.abs(ours - theirs).max() / np.abs(theirs).max()


def test_a_sudden_acceleration_gives_the_closed_form():
    omega, damping, push = 2 * np.pi, 0.05, Motion(np.ones(2501), 0.002)
    found = integrate(oscillator(Bilinear(omega**2)), push, NewmarkSettings()).deformation[:, 0]
    damped, t = omega * np.sqrt(1 - damping**2), push.times
    ringing = np.cos(damped * t) + damping * omega / damped * np.sin(damped * t)
    assert gap(found, -(1 - np.exp(-damping * omega * t) * ringing) / omega**2) < 1e-3


def test_a_linear_pier_settles_to_its_harmonic_solution():
    structure = model.structure_of(replace(PIER, column_damping=0.1))
    omega, t = 5.0, np.arange(10_001) * 0.002
    found = integrate(
        structure, Motion(0.1 * np.sin(omega * t), 0.002), NewmarkSettings()
    ).deformation
    springs = np.array([spring.stiffness for spring in structure.springs])
    dynamic = np.diag(springs + 1j * omega * structure.dashpots) - omega**2 * structure.mass
    amplitude = np.linalg.solve(dynamic, -0.1 * structure.participation)
    exact = np.outer(np.exp(1j * omega * t), amplitude).imag
    assert max(gap(found[-1000:, i], exact[-1000:, i]) for i in range(4)) < 1e-3


def test_the_period_of_a_deck_on_a_massless_pier_is_that_of_its_springs_in_series():
    pier = replace(PIER, cap_mass=1e-3, column_mass=1e-3, footing_mass=1e-3)
    flexibility = 1 / 3.9e9 + 16.5**2 / 9.2e10 + 14**2 / 1e10 + 1 / 1e10
    assert model.natural_periods(pier)[0] == pytest.approx(2 * np.pi * np.sqrt(623e3 * flexibility))


@pytest.mark.parametrize("hardening", [0.0, 0.05])
def test_a_bilinear_oscillator_agrees_with_opensees(ops, motion, hardening):
    structure = oscillator(Bilinear((2 * np.pi / 0.5) ** 2, 0.15 * GRAVITY, hardening))
    ours = integrate(structure, motion, NewmarkSettings()).deformation[:, 0]
    assert np.abs(ours).max() > 2 * 0.15 * GRAVITY / structure.springs[0].stiffness
    assert (
        gap(ours, opensees_history(ops, opensees_oscillator(ops, structure, motion), motion)) < 0.01
    )


@pytest.mark.parametrize("bearing", ["fixed", "isolation"])
def test_the_whole_pier_agrees_with_a_frame_in_opensees(ops, motion, bearing):
    pier, strong = replace(PIER, bearing=BEARINGS[bearing]), motion.scaled(2)
    ours = model.responses(pier, model.shake(pier, strong, NewmarkSettings()))[
        "girder_displacement"
    ]
    assert gap(ours, opensees_history(ops, opensees_pier(ops, pier, strong), strong)) < 0.01


@pytest.mark.parametrize("bearing", BEARINGS)
def test_energy_balances(motion, bearing):
    pier = replace(PIER, column=CRACKING, bearing=BEARINGS[bearing])
    history = model.shake(pier, motion.scaled(2.5), NewmarkSettings())
    balance = energy(model.structure_of(pier), history)
    assert balance.imbalance < 0.01
    assert balance.springs[-1] > 0.3 * balance.input[-1]
    assert history.broken.any() == (bearing == "fuse")


def test_a_step_that_does_not_converge_is_named_and_a_shorter_one_does():
    pier = replace(PIER, bearing=Bilinear(1e11, 6e5, breaking_force=1.4e6))
    with pytest.raises(SolverError, match=r"step at [\d.]+ s did not converge.*shorten time_step"):
        model.shake(pier, sample_motion(duration=10), NewmarkSettings(time_step=0.01))
    assert model.shake(
        pier, sample_motion(duration=10), NewmarkSettings(time_step=0.001)
    ).broken.any()


def test_too_long_an_analysis_is_refused():
    with pytest.raises(SolverError, match="limit is 1,000,000"):
        model.shake(PIER, sample_motion(), NewmarkSettings(time_step=1e-5))


def test_an_elastic_cantilever_yields_at_a_third_of_curvature_times_height_squared():
    points = chord_rotations([(1e-4, 1), (1e-3, 10), (5e-3, 12)], height=10, lever=10, hinge=1.5)
    assert points[1][0] * 10 == pytest.approx(1e-3 * 10**2 / 3)
    assert (points[2][0] - points[1][0]) * 10 == pytest.approx(4e-3 * 1.5 * 9.25)
    assert [hinge_length(h, 2) for h in (1, 4, 20)] == pytest.approx([0.2, 0.6, 1.0])


def test_a_jacket_multiplies_strength_stiffness_and_ductility():
    column = jacketed(CRACKING, strength=1.3, stiffness=1.1, ductility=2)
    assert column.yielding[1] == pytest.approx(1.3 * 4.5e7)
    assert column.stiffness == pytest.approx(1.1 * CRACKING.stiffness)
    assert column.ultimate[0] / column.yielding[0] == pytest.approx(8)
