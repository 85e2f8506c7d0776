from itertools import product

import numpy as np
import pytest

from spansage.learning.neuro import memory
from spansage.learning.neuro.memory import INITIAL_CERTAINTY, AssociativeMemory, strengthened

EQUAL = np.full(9, INITIAL_CERTAINTY)


@pytest.fixture
def nine_rules():
    """The thesis's example: two inputs of three terms, and a rule for each pair."""
    return AssociativeMemory(np.array(list(product(range(3), range(3, 6)))), np.repeat([0, 1], 3))


def products(degrees):
    return (degrees[:, :3, None] * degrees[:, None, 3:]).reshape(-1, 9)


def test_the_links_are_those_of_eq_3_14_with_its_second_row_mended(nine_rules):
    assert nine_rules.rule_links[[0, 1, 2, 8]].tolist() == [
        [1, -1, -1, 1, -1, -1],
        [1, -1, -1, -1, 1, -1],
        [1, -1, -1, -1, -1, 1],
        [-1, -1, 1, -1, -1, 1],
    ]
    assert nine_rules.rivals[0].tolist() == [0, -1, -1, 0, 0, 0]


def test_the_weights_rank_the_rules_as_eq_3_18_does(nine_rules):
    rng = np.random.default_rng(0)
    degrees = rng.random((2000, 6)) * (rng.random((2000, 6)) > 0.2)
    strengths, weights = products(degrees), nine_rules.recall(degrees, EQUAL)
    stronger = strengths[:, :, None] > 1.02 * strengths[:, None]
    assert (weights[:, :, None] > weights[:, None])[stronger].all()
    assert (weights[strengths == 0] == 0).all()
    fired = strengths.any(axis=1)
    shares = strengths[fired] / strengths[fired].sum(axis=1, keepdims=True)
    assert weights[fired] == pytest.approx(shares, abs=0.02)


def test_a_higher_certainty_raises_a_rules_weight(nine_rules):
    degrees = np.random.default_rng(1).uniform(0.05, 1, (200, 6))
    for rule in range(9):
        weights = [
            nine_rules.recall(degrees, np.where(np.arange(9) == rule, certainty, EQUAL))[:, rule]
            for certainty in (0.3, 0.6, 0.7, 1.0)
        ]
        assert (np.diff(weights, axis=0) > 0).all()


def test_activity_flows_back_and_favours_the_leading_rule(nine_rules, monkeypatch):
    degrees = np.array([[0.7, 0.3, 0, 0.6, 0.4, 0]])
    settled = nine_rules.recall(degrees, EQUAL)
    monkeypatch.setattr(memory, "_TO_PROPOSITIONS", 0)
    monkeypatch.setattr(memory, "_FROM_CONSEQUENTS", 0)
    assert settled[0, 0] > nine_rules.recall(degrees, EQUAL)[0, 0]


def test_repeated_confirmation_follows_eq_3_21():
    certainty = np.array([INITIAL_CERTAINTY])
    for updates in range(1, 9):
        certainty = strengthened(certainty, use=np.array([100.0]))
        assert certainty == pytest.approx(np.exp(-updates * memory.MAX_STEP) * (0.6 - 1) + 1)


def test_a_rule_that_is_used_more_or_is_less_certain_learns_faster():
    before = np.array([0.6, 0.6, 0.6, 0.9])
    unused, once, twice, certain = strengthened(before, np.array([0, 1, 2, 1])) - before
    assert unused == 0
    assert twice > once > certain > 0
