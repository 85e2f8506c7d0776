"""Printed values are from Morikawa (1994), Part I, chapter 3.

A regression check holds an output of our own: it shows a change, but not that a value is right.
"""

import numpy as np
import pytest
from scipy import optimize, stats

from spansage.numerics.errors import SolverError
from spansage.numerics.reliability.capacity import Bending, Shear
from spansage.numerics.reliability.curves import MODES
from spansage.numerics.reliability.form import hasofer_lind, two_moment_beta
from spansage.numerics.reliability.margin import Margins, require_convergence
from spansage.numerics.reliability.safety import MODEL_FACTORS
from spansage.numerics.structure.materials import modulus_from_strength
from support.reliability import openturns_beta, openturns_problem, random_girders

TABLE_3_6 = {
    "bending": [
        *(1.51, 1.65, 1.13, 1.07, 1.01, 0.42, 0.46, 0.61),
        *(1.22, 1.29, 1.05, 1.02, 1.22, 1.20, 1.42),
    ],
    "shear": [0.98, 0.74, 1.48, 1.49, 1.58, 1.41, 1.71, 1.68, 1.55],
}


@pytest.mark.parametrize("mode", MODES)
def test_the_model_factors_are_the_statistics_of_the_load_tests(mode):
    ratios = TABLE_3_6[mode]
    assert MODEL_FACTORS[mode] == pytest.approx((np.mean(ratios), np.std(ratios)), abs=0.006)


@pytest.mark.parametrize(
    ("capacity", "demand", "beta", "probability"),
    [
        ((51.6, 14.4), (21.0, 2.60), 2.09, 1.83e-2),
        ((51.2, 14.3), (17.8, 3.14), 2.28, 1.12e-2),
        ((50.1, 14.0), (16.2, 2.70), 2.38, 8.79e-3),
        ((21.5, 5.2), (12.5, 0.98), 1.70, 4.55e-2),
        ((20.9, 5.1), (11.8, 1.50), 1.71, 4.43e-2),
        ((19.9, 4.8), (11.5, 1.30), 1.69, 4.68e-2),
    ],
)
def test_aoki_by_two_moments(capacity, demand, beta, probability):
    """The moments and probabilities are printed. Each β is ours, as a regression check."""
    found = two_moment_beta(capacity, demand)
    assert found == pytest.approx(beta, abs=0.005)
    assert stats.norm.sf(found) == pytest.approx(probability, rel=0.03)


def test_the_modulus_of_aokis_girder_a():
    found = np.array(modulus_from_strength(104.9 * 98066.5)) / 98066.5
    assert found == pytest.approx([94_100, 30_200], abs=50)


def test_a_linear_margin_is_exact_on_either_side_of_failure():
    mean, std = np.array([[200.0, 100], [100, 150]]), np.array([[20.0, 20], [15, 15]])
    found = hasofer_lind(lambda x, _: (x[0] - x[1], [[1], [-1]] * np.ones_like(x)), mean, std)
    assert found.beta == pytest.approx([4, -2])
    assert found.direction[:, 0] ** 2 == pytest.approx([0.64, 0.36])


@pytest.mark.parametrize("mode", MODES)
def test_beta_agrees_with_openturns(mode):
    pytest.importorskip("openturns")
    margins = random_girders(mode, 60, seed=3)
    theirs = [openturns_beta(openturns_problem(margins, row)) for row in range(60)]
    assert margins.design_points().beta == pytest.approx(theirs, abs=0.005)


def test_the_nearer_of_two_ways_to_fail_is_found():
    """With so scattered a concrete, its crushing is nearer than a poor model factor."""
    mean = np.array([[1.09, 300e6, 12e6, 300e3, 1.0, 2e5]]).T
    std = np.array([[0.34, 20e6, 5e6, 30e3, 0.1, 3e4]]).T
    margins = Margins(Bending(0.012, 1.1, 2.0, 0.5, 0.2), mean, std)
    on_surface = {
        "type": "eq",
        "fun": lambda z: margins(mean + std * z[:, None], np.arange(1))[0] / 1e6,
    }
    distances = [
        optimize.minimize(lambda z: z @ z, start, constraints=on_surface).fun ** 0.5
        for start in ([-2.7, 0, 0, 0, 0, 0], [0, 0, -2.2, 0, 0, 0])
    ]
    assert distances[1] < distances[0] - 0.2
    assert margins.design_points().beta == pytest.approx(distances[1], abs=1e-3)


def test_sampling_agrees_with_plain_monte_carlo():
    margins, rng = random_girders("shear", 1, seed=5), np.random.default_rng(0)
    probability, error = margins.sampled_failure(
        0, margins.design_points().standard[:, 0], 20_000, rng
    )
    x = rng.normal(margins.mean, margins.std, (6, 400_000))
    assert probability == pytest.approx(
        (margins(x, np.zeros(400_000, int))[0] < 0).mean(), rel=0.05
    )
    assert error < 0.03 * probability


def test_a_search_that_cannot_converge_says_where():
    mean = np.array([[1.4, 300e6, 20e6, 1e5, 0.5, 2e5]]).T
    points = Margins(Shear(1e-3, 1.0, 0.2), mean, np.zeros_like(mean)).design_points()
    with pytest.raises(SolverError, match="failure of girder A does not converge"):
        require_convergence(points, lambda row: ("girder A", "主桁A"))
