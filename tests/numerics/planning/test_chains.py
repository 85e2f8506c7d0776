import numpy as np
import pytest

from spansage.numerics.planning.grades import curves, scores
from spansage.numerics.planning.grades.markov import Pairs, probability_of_reaching, state_fractions

HALVING = np.array([[0.5, 0.5], [0, 1]])


def test_two_states_decay_exponentially():
    years, fractions = 5.0 * np.arange(11), state_fractions(HALVING, 0, 10)
    band = curves.score_by_age(years, fractions, curves.even_scores(2))
    exponential, weibull = band.centre.fits
    assert exponential.coefficients == pytest.approx([np.log(2) / 5])
    assert weibull.coefficients == pytest.approx([5 / np.log(2), 1])
    assert band.better.scores[2] == pytest.approx(0.25 + np.sqrt(0.25 * 0.75))
    assert band.worse.scores[2] == 0


def test_a_chain_that_moves_at_every_step_gives_straight_lines():
    matrix = np.eye(5, k=1) + np.diag([0, 0, 0, 0, 1])
    years, fractions = 5.0 * np.arange(6), state_fractions(matrix, 0, 5)
    band = curves.age_by_state(years, fractions, curves.even_scores(5), (0.16, 0.84))
    assert band.centre.scores.tolist() == [1, 0.75, 0.5, 0.25, 0]
    assert band.centre.years == pytest.approx([0, 2.5, 7.5, 12.5, 17.5])
    assert band.worse.years[1:] == pytest.approx([0.8, 5.8, 10.8, 15.8])
    ages, (line, parabola) = band.centre.years, band.centre.fits
    assert line.coefficients == pytest.approx([ages @ (band.centre.scores - 1) / (ages @ ages)])
    assert parabola.rms_error < line.rms_error


def test_an_age_past_the_horizon_is_not_invented():
    fractions = state_fractions(np.array([[0.99, 0.01], [0, 1]]), 0, 4)
    centre = curves.age_by_state(
        np.arange(5.0), fractions, curves.even_scores(2), (0.3, 0.7)
    ).centre
    assert np.isnan(centre.years[1])
    assert centre.fits == []


def test_a_repair_does_not_undo_having_reached_the_bad_state():
    assert probability_of_reaching(np.array([[0.5, 0.5], [1, 0]]), 0, 1, 2) == pytest.approx(0.75)
    assert probability_of_reaching(HALVING, 0, 1, 0.5) == pytest.approx(1 - 0.5**0.5)


def test_a_chance_that_passes_through_an_unknown_row_is_unknown():
    matrix = np.array([[0.8, 0.1, 0.1], [np.nan] * 3, [0, 0, 1]])
    assert probability_of_reaching(matrix, 0, 2, 1) == pytest.approx(0.1)
    assert probability_of_reaching(matrix, 0, 2, 2) is None


def test_scores_worked_by_hand():
    pairs = Pairs(np.array([0]), np.array([1]), np.ones(1), np.full(1, 20.0))
    forecast = np.array([[0.5, 0.3, 0.2]])
    found = scores.score(forecast, pairs)
    assert (found.log_loss, found.ranked_probability) == pytest.approx((-np.log(0.3), 0.29 / 2))
    assert scores.score(scores.nothing_changes(pairs, 3), pairs).ranked_probability == 0.5
    curve = scores.calibration(forecast, pairs)
    assert [*curve.forecast, *curve.observed] == pytest.approx([0.2, 0.5, 0, 1])
