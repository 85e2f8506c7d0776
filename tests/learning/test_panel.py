import numpy as np
import pytest

from spansage.engine.inference.findings import Findings
from spansage.engine.language.schema import RemainingLife
from spansage.learning import grades, scales
from spansage.learning.panel import leave_one_out_errors, weigh
from support.learning import training_data_of

TRUTH = np.random.default_rng(0).uniform(30, 70, (60, 2))


def panel(scores):
    return weigh(training_data_of(Findings(len(TRUTH)), ["a", "b"], scores), TRUTH)


def noisy(experts, seed, noise=8):
    return TRUTH + np.random.default_rng(seed).normal(0, noise, (experts, *TRUTH.shape))


def test_honest_experts_are_not_named_and_their_scatter_is_measured():
    for seed in range(20):
        weighed = panel(noisy(6, seed))
        assert (weighed.experts.weight == 1).all()
        assert weighed.scatter == pytest.approx(8, rel=0.2)


def test_a_random_expert_is_named_even_where_no_two_scored_the_same_case():
    scores = noisy(4, seed=1)
    scores[2] = np.random.default_rng(2).uniform(0, 100, TRUTH.shape)
    scores[np.arange(4)[:, None] != np.arange(len(TRUTH)) % 4] = np.nan
    assert (panel(scores).experts.weight < 0.1).tolist() == [False, False, True, False]


def test_a_case_that_all_experts_judge_unlike_the_rest_is_weighed_down():
    scores = noisy(5, seed=3)
    scores[:, 17] -= 28
    weighed = panel(scores)
    assert np.flatnonzero(weighed.cases.weight < 1).tolist() == [17]
    assert weighed.cases.bias[17] == pytest.approx(-28, abs=6)
    assert (weighed.experts.weight == 1).all()


def test_the_experts_scatter_is_from_the_mean_of_the_others():
    data = training_data_of(
        Findings(2), ["a"], np.array([[[40], [50]], [[60], [np.nan]], [[80], [np.nan]]])
    )
    scatter = leave_one_out_errors(data, np.ones(3), np.ones(2, bool))
    assert scatter == pytest.approx([30, np.nan, 0, 30], nan_ok=True)


def test_scores_are_binned_and_read_back_as_in_the_thesis():
    assert grades.binned(np.array([0, 19.5, 20, 79, 80, 100])).argmax(axis=1).tolist() == [
        0,
        0,
        1,
        3,
        4,
        4,
    ]
    table_3_4 = np.array([[0.029, 0.179, 0.427, 0.268, 0.098], [0.09, 0.217, 0.279, 0.345, 0.07]])
    assert grades.score_of(table_3_4) == pytest.approx([54.5, 51.7], abs=0.11)
    assert grades.distance(table_3_4[0], np.array([0, 2, 7, 4, 0]) / 13) == pytest.approx(
        0.152, abs=1e-3
    )


def test_shares_slide_to_any_score():
    scores = np.linspace(0, 100, 41)
    shares = grades.slide(grades.binned(scores), scores)
    assert grades.score_of(shares) == pytest.approx(scores)
    assert shares.min() >= 0
    assert shares.sum(axis=1) == pytest.approx(1)


def test_a_measured_beta_becomes_the_score_whose_life_it_implies():
    life = RemainingLife(of={}, factor=0.303, exponent=0.98, scatter=0.1, horizon=60, bands=[10])
    beta_at_50 = np.sqrt(0.177 * 0.303 * 50**0.98 + 4.33)
    betas = np.array([-3, 2.08, beta_at_50, 6])
    assert scales.score_of_beta(life, betas) == pytest.approx([0, 0, 50, 100])
