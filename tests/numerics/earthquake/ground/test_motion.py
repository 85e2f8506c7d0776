import numpy as np
import pytest

from spansage.numerics.earthquake.ground.motion import (
    Motion,
    arias_intensity,
    jma_intensity,
    strong_part,
    velocity,
)
from spansage.numerics.earthquake.ground.spectrum import response_spectrum
from spansage.numerics.earthquake.response.newmark import NewmarkSettings, integrate
from spansage.numerics.earthquake.response.springs import Bilinear
from spansage.numerics.units import GRAVITY
from support import shared
from support.earthquake import oscillator, sample_motion

TIMES = np.arange(6000) * 0.01
SINE = Motion(np.sin(2 * np.pi * TIMES), 0.01)


def test_resonance_amplifies_by_one_over_twice_the_damping():
    spectrum = response_spectrum(SINE, np.array([0.02, 1.0]), 0.05)
    assert spectrum.pseudo_acceleration == pytest.approx([1, 10], rel=3e-3)
    assert spectrum.acceleration[1] == pytest.approx(10 * np.hypot(1, 0.1), rel=3e-3)


@pytest.mark.parametrize("period", [0.05, 0.5, 4.0])
def test_the_spectrum_agrees_with_time_stepping(period):
    motion, structure = sample_motion(), oscillator(Bilinear((2 * np.pi / period) ** 2))
    history = integrate(structure, motion, NewmarkSettings(time_step=0.0005))
    spectrum = response_spectrum(motion, np.array([period]), 0.05)
    assert spectrum.displacement[0] == pytest.approx(np.abs(history.deformation).max(), rel=5e-3)
    assert spectrum.velocity[0] == pytest.approx(np.abs(history.velocity).max(), rel=5e-3)


def test_el_centro_gives_the_textbook_displacements():
    # Chopra, Dynamics of Structures: 2.67, 5.97 and 7.47 in at 2% damping.
    table = np.loadtxt(shared("data/strong-motion/elcentro_chopra.csv"), delimiter=",", skiprows=1)
    spectrum = response_spectrum(Motion(table[:, 1] * GRAVITY, 0.02), np.array([0.5, 1, 2]), 0.02)
    assert spectrum.displacement / 0.0254 == pytest.approx([2.67, 5.97, 7.47], rel=0.01)


def test_the_measures_of_a_sine():
    assert np.abs(velocity(SINE)[2500:3500]).max() == pytest.approx(1 / (2 * np.pi), rel=1e-2)
    assert arias_intensity(SINE) == pytest.approx(np.pi / (2 * GRAVITY) * 30, rel=1e-3)
    assert strong_part(SINE.acceleration, 0.01, 0.05, 0.95) == pytest.approx((3, 57), abs=0.1)
    # At 1 Hz the filters pass 0.996, so 100 gal gives 2 log 99.6 + 0.94 = 4.94.
    assert jma_intensity(np.outer([1, 0, 0], SINE.acceleration), 0.01) == 4.9


def test_refining_keeps_every_sample():
    fine = SINE.refined(0.003)
    assert fine.time_step == 0.0025
    assert fine.acceleration[::4] == pytest.approx(SINE.acceleration)


def test_a_synthetic_motion_follows_its_seed_and_leaves_the_ground_at_rest():
    motion = sample_motion(seed=1)
    assert np.array_equal(motion.acceleration, sample_motion(seed=1).acceleration)
    assert not np.allclose(motion.acceleration, sample_motion(seed=2).acceleration)
    assert (motion.peak, motion.duration) == pytest.approx((8, 30))
    assert motion.acceleration.sum() == pytest.approx(0, abs=1e-9)
