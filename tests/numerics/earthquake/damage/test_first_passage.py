import numpy as np
import pytest
from scipy.special import erf

from spansage.numerics.earthquake.damage.envelope import Envelope, fit_envelope
from spansage.numerics.earthquake.damage.first_passage import (
    crossing_rate,
    expected_crossings,
    first_passage,
)
from spansage.numerics.errors import SolverError

STEP = 0.01
TIMES = np.arange(1201) * STEP
FREQUENCIES = 2 * np.pi * np.linspace(0.3, 2.5, 120)
ENVELOPE = Envelope(0.3, 0.9, 2.6, onset=0, end=12, omega=np.sqrt(np.mean(FREQUENCIES**2)))


@pytest.fixture(scope="module")
def samples():
    """Of a normal process under ENVELOPE, whose σ peaks at 1."""
    phases = np.outer(FREQUENCIES, TIMES)
    waves = np.vstack([np.cos(phases), np.sin(phases)]) / np.sqrt(len(FREQUENCIES))
    return (
        np.random.default_rng(0).standard_normal((10_000, len(waves)))
        @ waves
        * ENVELOPE.sigma(TIMES)
    )


@pytest.mark.parametrize("level", [0.5, 1.0, 1.5])
@pytest.mark.parametrize("span", [(0, 1), (1, 3), (3, 12)], ids=["rising", "crest", "dying"])
def test_crossing_rates_are_within_5_percent_of_simulation(samples, level, span):
    first, last = (round(time / STEP) for time in span)
    beyond = np.abs(samples[:, first : last + 1]) > level
    counted = (beyond[:, 1:] & ~beyond[:, :-1]).sum(axis=1).mean()
    expected = expected_crossings(ENVELOPE, [level], TIMES)[:, 0]
    assert expected[last] - expected[first] == pytest.approx(counted, rel=0.05)


@pytest.mark.parametrize("level", [1.5, 2.0, 2.5])
def test_the_poisson_step_errs_a_little_on_the_safe_side(samples, level):
    simulated = (np.abs(samples).max(axis=1) > level).mean()
    assert 0 < first_passage(expected_crossings(ENVELOPE, [level], TIMES))[-1, 0] - simulated < 0.1


def test_the_rate_is_equation_15():
    t, level = TIMES[20:], 1.2
    sigma, growth = ENVELOPE.sigma(t), ENVELOPE.growth(t)
    sigma_rate = np.hypot(growth, sigma * ENVELOPE.omega)
    rho, u = growth / sigma_rate, level / sigma
    rest = 1 - rho**2
    bracket = np.sqrt(rest) * np.exp(-(rho**2) * u**2 / (2 * rest))
    bracket += np.sqrt(np.pi / 2) * rho * u * (1 + erf(rho * u / np.sqrt(2 * rest)))
    printed = sigma_rate / (2 * np.pi * sigma) * np.exp(-(u**2) / 2) * bracket
    assert crossing_rate(ENVELOPE, level, t) == pytest.approx(printed, abs=1e-12)


@pytest.mark.parametrize("onset", [0, 20])
def test_the_fit_recovers_the_envelope_of_a_modulated_wave(onset):
    times = np.arange(6000) * STEP
    true = Envelope(0.2, 0.7, 3e7, onset, end=60, omega=12)
    fitted = fit_envelope(true.sigma(times) * np.sqrt(2) * np.sin(12 * times), STEP)
    assert np.abs(fitted.sigma(times) - true.sigma(times)).max() < 0.1 * true.sigma(times).max()
    assert fitted.sigma(times).max() == pytest.approx(true.sigma(times).max(), rel=0.02)
    assert (fitted.a, fitted.omega) == pytest.approx((0.2, 12), rel=0.05)


def test_a_permanent_set_does_not_prolong_the_strong_part():
    times = np.arange(30_000) * STEP
    values = ENVELOPE.sigma(times) * np.sin(8 * times) + 0.5 * np.tanh(times)
    assert fit_envelope(values, STEP).end < 15


def test_a_still_response_cannot_be_fitted():
    with pytest.raises(SolverError, match="too little movement"):
        fit_envelope(np.zeros(500), STEP)
