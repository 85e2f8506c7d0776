from dataclasses import replace

import numpy as np
import pytest

from spansage.numerics.errors import SolverError
from spansage.numerics.structure.identification.fit import identify
from spansage.numerics.structure.identification.measurements import (
    Errors,
    LoadTest,
    Measurements,
    misfits,
    pair_modes,
)
from spansage.numerics.structure.identification.parameters import Parameter, apply
from spansage.numerics.structure.identification.screen import screen
from spansage.numerics.structure.identification.torsion import (
    with_torsion_apart,
    with_torsion_joined,
)
from spansage.numerics.structure.loads import point_load
from spansage.numerics.structure.materials import modulus_from_pulse_velocity, modulus_from_strength
from spansage.numerics.structure.mesh import build_grillage
from spansage.numerics.structure.statics import displace
from support.structure import (
    identify_from_afar,
    identify_from_damping,
    measure_modes,
    quarter_gauges,
    three_girders,
)

KGF_PER_CM2 = 98_066.5


@pytest.fixture(scope="module")
def sound():
    return build_grillage(three_girders())


def girders_of(model, start=1.0):
    return [Parameter("rigidity", model.select("girder", name), start) for name in "ABC"]


def load_tests(truth):
    gauges, loads = quarter_gauges(truth), [point_load(truth, 5.4, y, 2e5) for y in (-1.8, 0, 1.8)]
    return [LoadTest(load, gauges, gauges @ displace(truth, load)) for load in loads]


def values(fit):
    return [estimate.value for estimate in fit.estimates]


@pytest.mark.parametrize("start", [1.35, 0.65])
def test_girders_return_within_2_percent_from_a_start_35_percent_off(start):
    assert values(identify_from_afar(5, start=start))[:4] == pytest.approx([1] * 4, rel=0.02)


def test_two_exact_modes_give_the_girders_but_not_the_end_cross_beams():
    fit = identify_from_afar(2, errors=Errors(frequency=0.001, shape=0.001))
    assert values(fit)[:3] == pytest.approx([1] * 3, rel=0.02)
    assert [fit.estimates[n].basis for n in (0, 1, 2, 4)] == [*["measurements"] * 3, "none"]


@pytest.mark.parametrize("seed", range(6))
def test_girders_return_within_7_percent_with_1_percent_noise(seed):
    assert values(identify_from_afar(5, 0.01, seed))[:3] == pytest.approx([1] * 3, rel=0.07)


def test_damping_and_phase_alone_give_the_girders_within_7_percent():
    assert identify_from_damping() == pytest.approx([1] * 3, rel=0.07)


def test_standard_errors_are_the_scatter_of_repeated_tests():
    model, rng = build_grillage(three_girders(divisions=4)), np.random.default_rng(0)
    exact = load_tests(model)

    def repeat():
        noisy = [
            replace(t, deflections=rng.normal(t.deflections, 0.03 * t.deflections.max()))
            for t in exact
        ]
        return identify(model, girders_of(model), Measurements(load_tests=noisy))

    fits = [repeat() for _ in range(40)]
    stated = np.mean([[e.standard_error for e in fit.estimates] for fit in fits], axis=0)
    assert stated == pytest.approx(np.std([values(fit) for fit in fits], axis=0), rel=0.3)


def test_the_misfit_has_exact_derivatives():
    truth = build_grillage(three_girders((2e9, 1.8e9, 1.2e9), (0.05, 0.08, 0.15), rotation=1e8))
    model = build_grillage(three_girders(rotation=1e8))
    parameters = [
        Parameter("rigidity", model.select("girder", "C"), damping_rise=0.13),
        Parameter("spring", model.select("rotation_spring")),
        Parameter("damping", model.select("girder", "A")),
        Parameter("mass", model.select("slab")),
    ]
    data, point = (
        Measurements(measure_modes(truth, 3), load_tests(truth)),
        np.array([-0.3, 0.4, -2.5, 0.1]),
    )

    def stacked(at, part):
        return np.concatenate(
            [getattr(m, part) for m in misfits(*apply(model, parameters, at), data)]
        )

    differences = [
        stacked(point + h, "residuals") - stacked(point - h, "residuals") for h in 1e-5 * np.eye(4)
    ]
    assert stacked(point, "rates") == pytest.approx(np.transpose(differences) / 2e-5, abs=1e-3)


def test_modes_are_paired_by_shape_in_any_order_and_on_any_scale(sound):
    measured = measure_modes(sound, 5)
    shuffled = [
        replace(measured[n], amplitude=-3 * measured[n].amplitude, frequency=20) for n in (4, 0, 2)
    ]
    assert [pair.number for pair in pair_modes(sound, shuffled)] == [4, 0, 2]


def test_one_frequency_cannot_part_girders_from_bearings():
    model = build_grillage(three_girders(rotation=6e8))
    parameters = [*girders_of(model), Parameter("spring", model.select("rotation_spring"), 0.0)]
    data = Measurements(measure_modes(model, 1, fractions=[0.5]), used=("frequency", "shape"))
    assert {estimate.basis for estimate in identify(model, parameters, data).estimates} == {"none"}


def test_a_search_that_does_not_converge_says_so(sound):
    with pytest.raises(SolverError, match="did not converge in 2 steps"):
        identify(sound, girders_of(sound, 3.0), Measurements(measure_modes(sound, 2)), max_steps=2)


def test_torsion_is_parted_and_joined_without_changing_the_deck(sound):
    apart = with_torsion_apart(sound)
    assert abs(apart.stiffness - sound.stiffness).max() < 1e-12 * sound.stiffness.max()
    assert np.array_equal(with_torsion_joined(apart).matrices, sound.matrices)


@pytest.mark.parametrize(("weak", "where"), [(0, "edge"), (1, "inner"), (2, "edge")])
def test_the_screen_finds_a_damaged_girder(sound, weak, where):
    loss = 0.5 * np.eye(3)[weak]
    truth = build_grillage(three_girders(2.3e9 * (1 - loss), 0.05 + 0.2 * loss))
    signs = {
        s.measure: s
        for s in screen(sound, Measurements(measure_modes(truth, 2), load_tests(truth)))
    }
    assert signs["damping"].where == where
    if where == "edge":
        assert [signs[m].girder for m in ("shape", "phase", "deflection")] == [weak] * 3


def test_the_screen_finds_nothing_in_a_sound_deck(sound):
    signs = screen(sound, Measurements(measure_modes(sound, 2), load_tests(sound)))
    assert [sign.where for sign in signs] == ["nowhere"] * 4


def test_the_modulus_follows_the_thesis():
    mean, deviation = np.divide(modulus_from_strength(104.9 * KGF_PER_CM2), KGF_PER_CM2)
    assert (mean, deviation) == pytest.approx((94_100, 30_200), abs=50)
    assert modulus_from_pulse_velocity(3400) / KGF_PER_CM2 == pytest.approx(1.544e5, rel=1e-3)
