"""Printed values are from Morikawa (1994), Part I, chapter 5.

A regression check holds an output of our own: it shows a change, but not that a value is right.
"""

import numpy as np
import pytest
from scipy import stats

from spansage.numerics.errors import SolverError
from spansage.numerics.reliability import curves
from spansage.numerics.reliability.ageing import ASSUMPTIONS, Forecast, forecast
from spansage.numerics.reliability.curves import BETA_LIMIT, MODES, MORIKAWA, carbonation_rate
from spansage.numerics.reliability.updating import update_by_beta, update_by_decay_ratio

EQUATION_5_39 = Forecast(np.array(7.85), lambda age: 0.0207 * (np.asarray(age) - 30))


@pytest.mark.parametrize(
    ("rate", "f0", "decay", "due"),
    [(0.542, 7.85, 0.0207, [54.8, 53.2]), (0.961, 7.07, 0.0236, [47.9, 45.5])],
)
def test_kashitani_in_shear(rate, f0, decay, due):
    both = [forecast(41, rate, "shear", assumption) for assumption in ASSUMPTIONS]
    assert both[0].f0 == pytest.approx(f0, abs=0.01)
    assert both[0].decay_rate(41) == pytest.approx(decay, abs=1e-4)
    assert [f.test_due_age() for f in both] == pytest.approx(due, abs=0.2)


@pytest.mark.parametrize(("rate", "decay"), [(0.542, 0.0149), (0.961, 0.0161)])
def test_kashitani_in_bending_decays_as_printed(rate, decay):
    found = forecast(41, rate, "bending", "constant_material")
    assert found.decay_rate(41) == pytest.approx(decay, abs=1e-4)


@pytest.mark.parametrize(("rate", "ours"), [(0.542, 63.2), (0.961, 60.2)])
def test_regression_of_kashitanis_test_due_age_in_bending(rate, ours):
    """The thesis prints 62.7 and 59.9, which its formulas do not give."""
    found = forecast(41, rate, "bending", "constant_material")
    assert found.test_due_age() == pytest.approx(ours, abs=0.1)


def test_regression_of_our_reading_of_equation_5_35():
    """2.6 is ours. The misprinted coefficient gives 6.2."""
    assert MORIKAWA.safety["shear"].beta_squared(52, -0.77) ** 0.5 == pytest.approx(2.6, abs=0.05)


@pytest.mark.parametrize("assumption", ASSUMPTIONS)
def test_a_fifth_of_such_girders_are_below_the_limit_when_the_test_is_due(assumption):
    found = forecast(45, 0.7, "shear", assumption)
    age, spread = found.test_due_age(), np.log1p(0.2**2) ** 0.5
    decay = stats.lognorm(spread, scale=found.decay_rate(age) * np.exp(-(spread**2) / 2))
    assert decay.sf(np.log(found.f0 / 4.33) / (age - 30)) == pytest.approx(0.2, abs=1e-4)


def test_the_update_of_table_5_7a():
    updated = update_by_decay_ratio(EQUATION_5_39, 1.1, 1.2).forecast
    assert updated.decay_rate(53) == pytest.approx(0.0237, abs=5e-5)
    assert updated.decay_rate(53) * updated.cov == pytest.approx(0.00059, abs=5e-6)
    assert updated.beta(53) == pytest.approx(2.13, abs=0.005)
    assert updated.limit_age() - 53 == pytest.approx(2.1, abs=0.05)


def test_the_update_of_table_5_8():
    prior = forecast(41, 0.542, "shear", "constant_material")
    updated, shifted = update_by_beta(prior, 41, 2.53, 2.53)
    assert updated.limit_age() - 41 == pytest.approx(21.1, abs=0.05)
    assert not shifted


def test_a_range_of_beta_is_the_same_as_its_range_of_decay():
    low, high = (np.sqrt(7.85 * np.exp(-k * 0.0207 * 23)) for k in (1.2, 1.1))
    by_beta = update_by_beta(EQUATION_5_39, 53, low, high).forecast
    assert by_beta.decay_ratio == pytest.approx(
        update_by_decay_ratio(EQUATION_5_39, 1.1, 1.2).forecast.decay_ratio
    )


def test_a_result_far_out_in_the_tail_still_updates():
    assert 15 < update_by_decay_ratio(EQUATION_5_39, 15, 20).forecast.decay_ratio < 16


@pytest.mark.parametrize(("age", "beta"), [(41, 3.4), (30, 2.5), (20, 2.2), (33, 2.0), (41, -1)])
@pytest.mark.parametrize("assumption", ASSUMPTIONS)
def test_no_test_result_stops_the_decline(age, beta, assumption):
    updated = update_by_beta(forecast(age, 0.5, "shear", assumption), age, beta, beta).forecast
    assert updated.beta(age) == pytest.approx(max(beta, 0.01))
    assert updated.beta(age + 10) < 0.96 * updated.beta(age)
    assert (updated.limit_age() > age) == (beta > BETA_LIMIT)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("age", [34, 60, 90, 200])
def test_a_forecast_that_has_run_into_zero_does_not_leave_a_tested_girder_ageless(mode, age):
    prior = forecast(10, 1.5, mode, "degrading_material")
    assert 0 < update_by_beta(prior, age, 2.5, 2.5).forecast.limit_age() - age < 15


def test_deeper_carbonation_never_lengthens_life_nor_does_age_lift_a_girder_over_the_limit():
    age, depth = np.meshgrid(np.arange(1.0, 201), np.arange(0, 0.2, 0.005), indexing="ij")
    rate = carbonation_rate(depth, age)
    forecasts = [forecast(age, rate, m, a) for m in MODES for a in ASSUMPTIONS]
    limit_age = np.min([f.limit_age() for f in forecasts], axis=0)
    life, due = np.maximum(limit_age - age, 0), np.min([f.test_due_age() for f in forecasts], 0)
    assert (np.diff(life, axis=1) < 1e-9).all()
    assert (np.diff((life[26:] == 0).astype(int), axis=0) >= 0).all()
    assert (due <= limit_age + 1e-9).all()
    assert life[79:].max() == 0  # the formulas, unguarded, would make old bridges ever safer


def test_refitting_needs_a_spread_of_ages_and_a_decline():
    with pytest.raises(SolverError, match="ages spread over"):
        MORIKAWA.with_safety("shear", np.array([40.0, 40, 41]), np.array([2.5, 2.6, 2.4]))
    with pytest.raises(SolverError, match="does not fall with age"):
        MORIKAWA.with_safety("shear", np.array([20.0, 40, 60]), np.array([2.4, 2.5, 2.6]))


def test_strength_and_modulus_from_the_rate_suit_kashitani():
    rate = carbonation_rate(0.0414, 41)  # girder 1-B of table 5.2: 136.3 and 1.43e5 kgf/cm²
    assert curves.strength_from_rate(rate) / 98066.5 == pytest.approx(136.3, rel=0.05)
    assert curves.modulus_from_rate(rate) / 98066.5 == pytest.approx(1.43e5, rel=0.16)


@pytest.mark.parametrize("mode", ["bending", "shear"])
def test_beta_never_rises_beyond_the_surveyed_ages(mode):
    age, rate = (grid.reshape(-1, 1) for grid in np.mgrid[5:120:24j, 0:2:41j])
    for assumption in ("constant_material", "degrading_material"):
        betas = forecast(age, rate, mode, assumption).beta(np.arange(52, 200.0))
        assert np.diff(betas).max() <= 1e-9
