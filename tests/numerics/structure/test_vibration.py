from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg

from spansage.numerics.errors import SolverError
from spansage.numerics.structure.mesh import build_grillage
from spansage.numerics.structure.vibration.damage import effects, stretches
from spansage.numerics.structure.vibration.modes import complex_modes, real_modes
from spansage.numerics.structure.vibration.sensitivity import ModelChange, mode_derivatives
from spansage.numerics.structure.vibration.shapes import assurance, normalised, waves
from spansage.numerics.structure.vibration.synthesis import synthesise
from support.structure import PLAIN_BEAM, quarter_gauges, single_girder, three_girders


@pytest.fixture(scope="module")
def damaged():
    deck = three_girders((2.3e9, 2e9, 1.3e9), (0.03, 0.07, 0.2), rotation=1e8, skew=0.3)
    return build_grillage(deck)


@pytest.mark.parametrize("divisions", [16, 450])  # the dense and the iterative solver
def test_five_frequencies_of_a_simple_span_meet_the_closed_form(divisions):
    modes = real_modes(build_grillage(single_girder(divisions=divisions)), 5)
    speed = np.sqrt(PLAIN_BEAM.bending * 9.80665 / PLAIN_BEAM.weight)
    assert modes.omegas == pytest.approx((np.arange(1, 6) * np.pi / 10) ** 2 * speed, rel=0.001)


def test_equal_damping_gives_real_modes_of_that_damping():
    model = build_grillage(three_girders())
    modes = complex_modes(model, 3)
    assert [waves(model, mode.real_shape) for mode in modes[:2]] == [(1, 1), (1, 2)]
    for mode in modes:
        assert (mode.damping, abs(mode.pole)) == pytest.approx((0.05, mode.omega))
        assert assurance(mode.shape, mode.real_shape) == pytest.approx(1)


def test_complex_modes_are_those_of_the_full_state_space():
    model = build_grillage(three_girders((2.3e9, 2e9, 1.3e9), (0.03, 0.07, 0.2), divisions=6))
    mass, stiffness = np.diag(model.mass), model.stiffness.toarray()
    none, modes = np.zeros_like(mass), complex_modes(model, 5)
    for mode in modes:
        damping = model.assemble(2 * model.damping / mode.omega).toarray()
        a = np.block([[damping, mass], [stiffness, none]])
        b = np.block([[stiffness, none], [none, -stiffness]])
        inverses, states = linalg.eig(-np.linalg.solve(b, a))
        nearest = np.abs(inverses - 1 / mode.pole).argmin()
        assert 1 / inverses[nearest] == pytest.approx(mode.pole, rel=1e-7)
        assert assurance(states[: model.size, nearest], mode.shape) == pytest.approx(1)
    assert len({round(mode.frequency, 3) for mode in modes}) == 5


@pytest.mark.parametrize("cause", ["stiffness", "damping", "mass"])
def test_sensitivities_agree_with_finite_differences(damaged, cause):
    place, gauges = stretches(damaged, 4)[1].elements, quarter_gauges(damaged)
    change = ModelChange(**{cause: 1000 * np.abs(gauges[0]) if cause == "mass" else 1.0 * place})

    def moved(step):
        model = damaged.scaled(np.ones(len(place)) + step * change.stiffness)
        damping, mass = model.damping + step * change.damping, model.mass + step * change.mass
        return complex_modes(replace(model, damping=damping, mass=mass), 4)

    for mode, above, below in zip(moved(0), moved(1e-5), moved(-1e-5), strict=True):
        found, unit = effects(damaged, mode, gauges, [change]), normalised(gauges @ mode.shape)
        seen = [gauges @ each.shape for each in (above, below)]
        upper, lower = (shape * np.vdot(unit, unit) / np.vdot(unit, shape) for shape in seen)
        clear = np.abs(unit) > 0.05
        differences = [
            (found.frequency, np.log(above.frequency / below.frequency)),
            (found.damping, above.damping - below.damping),
            (found.amplitude[:, 0], np.sign(unit.real) * (np.abs(upper) - np.abs(lower))),
            (found.phase[clear, 0], np.angle(upper / lower)[clear]),
        ]
        for exact, difference in differences:
            assert exact == pytest.approx(difference / 2e-5, rel=1e-4, abs=1e-6)


def test_synthesis_at_half_the_size_keeps_three_modes_within_one_percent(damaged):
    reduced = synthesise(damaged, 3, 0.5)
    assert reduced.size == reduced.full_size // 2
    for mode, exact in zip(reduced.modes, complex_modes(damaged, 3), strict=True):
        assert mode.frequency == pytest.approx(exact.frequency, rel=0.01)
        assert mode.damping == pytest.approx(exact.damping, rel=0.01)
        assert mode.omega >= exact.omega  # a reduced model can only be stiffer


def test_synthesis_refuses_too_few_coordinates(damaged):
    with pytest.raises(SolverError, match="would keep 4 of 96"):
        synthesise(damaged, 3, 0.05)


def test_modes_of_one_frequency_have_no_sensitivity():
    model = build_grillage(three_girders(slab=None, cross_beams=()))
    with pytest.raises(SolverError, match="share the frequency"):
        mode_derivatives(model, complex_modes(model, 1)[0], [ModelChange(stiffness=1.0)])


def test_a_weightless_deck_has_no_modes():
    with pytest.raises(SolverError, match="no mass"):
        real_modes(build_grillage(single_girder(beam=replace(PLAIN_BEAM, weight=0.0))), 1)
