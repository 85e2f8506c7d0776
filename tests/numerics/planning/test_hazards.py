import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import gamma, poisson

from spansage.numerics.planning.grades.hazard import log_passage, passage_time, transition_matrix
from spansage.numerics.planning.grades.hazard_fit import UndeterminedError, fit_pairs
from spansage.numerics.planning.grades.markov import Pairs
from spansage.numerics.planning.grades.totals_fit import fit_totals
from support.planning import states_after, synthetic_pairs

KAITO = -np.log([0.930, 0.839, 0.886])
RATES = np.array([0.15, 0.08, 0.05])


def test_kaitos_table_2_is_a_hazard_matrix():
    yearly = transition_matrix(KAITO, 1)
    assert yearly[[0, 1], [1, 2]].round(3).tolist() == [0.064, 0.151]
    assert yearly[[0, 1], [2, 3]].round(4).tolist() == [0.0056, 0.0096]
    fractions = transition_matrix(KAITO, [10, 25, 40])[:, 0]
    assert [fractions[0, 0], fractions[1, 3], fractions[2, 3]] == pytest.approx(
        [0.48, 0.52, 0.8], abs=0.005
    )


def test_time_to_the_last_state_agrees_with_the_area_under_its_curve():
    years = np.linspace(0, 400, 4001)
    waiting, time = 1 - transition_matrix(KAITO, years)[:, 0, -1], passage_time(KAITO)
    mean, square = np.trapezoid(waiting, years), np.trapezoid(2 * years * waiting, years)
    assert (time.mean, time.deviation) == pytest.approx((mean, np.sqrt(square - mean**2)), rel=1e-4)


def test_distinct_rates_agree_with_scipys_matrix_exponential():
    rates = np.array([3.0, 0.002, 0.4, 0.07])
    generator = np.diag([*-rates, 0]) + np.diag(rates, 1)
    assert transition_matrix(rates, 37.5) == pytest.approx(expm(37.5 * generator), abs=1e-13)


@pytest.mark.parametrize("gap", [0, 1e-15, 1e-12, 1e-9])
def test_equal_and_nearly_equal_rates_give_the_poisson_law(gap):
    rates = 0.3 + gap * np.arange(5)
    assert transition_matrix(rates, 12)[0, :5] == pytest.approx(
        poisson.pmf(range(5), 3.6), rel=1e-7
    )
    assert log_passage(12 * rates[:, None])[0] == pytest.approx(poisson.logpmf(4, 3.6), rel=1e-7)
    assert passage_time(rates).late == pytest.approx(gamma.ppf(0.95, 5, scale=1 / 0.3), rel=1e-7)


def test_the_likelihood_and_its_slopes_agree_with_the_matrix():
    moves = np.array([0.2, 40.0, 1e-4, 3.0])

    def from_matrix(x):
        return np.log(transition_matrix(x, 1)[0, 3])

    value, slopes = log_passage(moves[:, None])
    perturbed = [from_matrix(moves * np.exp(1e-6 * unit)) for unit in np.eye(4)]
    assert value == pytest.approx(from_matrix(moves))
    assert slopes[:, 0] == pytest.approx((perturbed - value) / 1e-6, abs=1e-5)


def test_two_states_have_a_closed_form():
    fit = fit_pairs(Pairs(np.zeros(2, int), np.arange(2), np.full(2, 5.0), np.array([70.0, 30])), 2)
    rate = -np.log(0.7) / 5
    assert fit.rates() == pytest.approx([rate])
    assert fit.errors[0] * rate == pytest.approx([np.sqrt(0.3 / 0.7 / 100) / 5], rel=1e-4)


def assert_honest(z):
    """Errors in units of the stated ones: centred, of size 1, and inside 95% limits as often."""
    assert np.abs(z.mean(axis=0)).max() < 0.45
    assert 0.87 < z.std() < 1.13
    assert 0.91 < (np.abs(z) < 1.96).mean() < 0.99


@pytest.mark.parametrize(
    ("rates", "effects"),
    [(np.full(3, 0.1), np.zeros((0, 3))), (RATES, [[0.2] * 3]), (RATES, [[0.2, 0, -0.1]])],
    ids=["equal rates", "shared effect", "effect for each state"],
)
def test_hazards_are_recovered_within_their_stated_errors(rates, effects):
    rng, z = np.random.default_rng(3), []
    for _ in range(60):
        pairs, covariates = synthetic_pairs(rng, 1000, rates, effects)
        fit = fit_pairs(pairs, 4, covariates, per_state=np.unique(effects).size > 1)
        z.append(((fit.coefficients - np.vstack([np.log(rates), effects])) / fit.errors).ravel())
    assert_honest(np.array(z))


@pytest.mark.parametrize("start", [[600, 0, 0, 0], [300, 200, 80, 20]])
def test_totals_of_the_same_members_have_honest_errors(start):
    rng, ages, z = np.random.default_rng(4), np.array([8.0, 12, 15, 25]), []
    before = np.repeat(range(4), start)
    for _ in range(60):
        seen = states_after(rng, np.tile(RATES, (600, 1)), before, ages[:, None])
        counts = np.array([np.bincount(row, minlength=4) for row in seen], float)
        fit = fit_totals(np.array(start, float), ages, counts, same_members=True)
        z.append((fit.coefficients[0] - np.log(RATES)) / fit.errors[0])
    assert_honest(np.array(z))


def test_a_large_fit_that_starts_from_a_sample_keeps_an_effect_of_few_pairs():
    after, rare = np.tile([0, 0, 1], 4000), np.zeros((12000, 1))
    rare[[3, 5]] = 1
    fit = fit_pairs(Pairs(np.zeros(12000, int), after, np.ones(12000), np.ones(12000)), 2, rare)
    assert fit.rates([1]) == pytest.approx([np.log(2)], rel=1e-3)


def test_a_rate_is_zero_if_never_left_and_unknown_if_never_seen():
    pairs = Pairs(np.array([1, 1, 2]), np.array([1, 2, 2]), np.full(3, 5.0), np.full(3, 10.0))
    assert fit_pairs(pairs, 4).rates() == pytest.approx([np.nan, np.log(2) / 5, 0], nan_ok=True)


def test_a_covariate_that_separates_the_outcomes_is_refused():
    pairs = Pairs(np.zeros(3, int), np.array([0, 1, 0]), np.full(3, 5.0), np.full(3, 50.0))
    with pytest.raises(UndeterminedError) as caught:
        fit_pairs(pairs, 2, np.array([[0.0], [0], [1]]))
    assert caught.value.covariate == 0
