from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spansage.numerics.earthquake.damage import losses
from spansage.numerics.earthquake.damage.chain import Interaction, run_chains, transitions
from spansage.numerics.earthquake.damage.envelope import Envelope
from spansage.numerics.earthquake.damage.first_passage import (
    expected_crossings,
    first_passage,
    state_probabilities,
)

TIMES = np.linspace(0, 15, 1001)
ENVELOPE = Envelope(0.3, 0.9, 2.6, onset=0, end=15, omega=8)
NAMES = ["pier", "bearing", "seat"]

envelopes = st.builds(
    lambda a, ratio, c, onset, omega: Envelope(a, a * ratio, c, onset, 15, omega),
    *(st.floats(*ends) for ends in [(0.01, 3), (1.05, 500), (0.01, 50), (0, 5), (0.1, 200)]),
)
levels = st.lists(st.floats(0.01, 8), min_size=3, max_size=3).map(sorted)
histories = st.builds(lambda *both: expected_crossings(*both, TIMES), envelopes, levels)
interactions = st.builds(
    Interaction,
    causes=st.lists(st.sampled_from(NAMES), max_size=2).map(tuple),
    affects=st.sampled_from(NAMES),
    factors=st.lists(st.floats(-1, 1000), min_size=3, max_size=3).map(np.array),
    threshold=st.floats(0, 0.99),
)


def moves_for(limits):
    return transitions(expected_crossings(ENVELOPE, limits, TIMES))


@given(histories)
def test_with_no_interaction_the_chain_is_equation_9(crossings):
    passed, _ = run_chains({"pier": transitions(crossings)}, [])
    c, b, a = 1 - np.exp(-crossings.T)
    expected = np.stack([1 - c, c - b, b - a, a], axis=1)
    assert np.abs(state_probabilities(passed["pier"]) - expected).max() < 1e-9


@given(st.tuples(histories, histories, histories), st.lists(interactions, max_size=5))
def test_states_stay_probabilities_and_damage_never_heals(crossings, links):
    passed, _ = run_chains(dict(zip(NAMES, map(transitions, crossings), strict=True)), links)
    for chain in passed.values():
        states = state_probabilities(chain)
        assert ((states >= 0) & (states <= 1)).all()
        assert np.abs(states.sum(axis=1) - 1).max() < 1e-12
        assert (np.diff(chain, axis=0) >= 0).all()


def test_at_a_short_step_the_transitions_are_equations_10_to_12():
    crossings = expected_crossings(ENVELOPE, [1, 2, 3], np.linspace(0, 15, 75_001))
    (d, c, b, a), (d1, c1, _, a1) = state_probabilities(first_passage(crossings))[10_000:10_002]
    printed = [(d - d1) / d, 1 - (c1 - (d - d1)) / c, (a1 - a) / b]
    assert transitions(crossings)[10_000] == pytest.approx(printed, rel=1e-3)


def test_an_interaction_is_the_matrix_of_equation_4_from_the_moment_its_cause_passes_a_half():
    moves = {"bearing": moves_for([1, 1.5]), "seat": moves_for([1.5, 2, 2.5])}
    link = Interaction(("bearing",), "seat", np.array([0.5, -0.2, 1.0]))
    passed, effects = run_chains(moves, [link])
    start = effects[link].step
    assert passed["bearing"][start - 1, -1] <= 0.5 < passed["bearing"][start, -1]
    state = np.array([1.0, 0, 0, 0])
    for step, up in enumerate(moves["seat"]):
        up = up * (1 + link.factors * (step >= start))
        state = (np.diag([*(1 - up), 1]) + np.diag(up, -1)) @ state
    assert state_probabilities(passed["seat"][-1]) == pytest.approx(state, abs=0.01)


def test_an_earlier_easing_can_keep_a_later_interaction_from_starting():
    moves = {"pier": moves_for([1, 1.5, 2]), "seat": moves_for([2, 3, 4])}
    late = Interaction(("pier",), "seat", np.ones(3))
    assert late in run_chains(moves, [late])[1]
    assert late not in run_chains(moves, [late, Interaction((), "pier", np.full(3, -0.7))])[1]


@pytest.mark.parametrize("factors", [(-0.2, -0.4, -0.6), (0.5, 0.0, 3.0)])
def test_fitting_recovers_the_factors_behind_a_second_analysis(factors):
    moves = {"bearing": moves_for([0.5, 1]), "pier": moves_for([2, 2.5, 3])}
    second, _ = run_chains(moves, [Interaction(("bearing",), "pier", np.array(factors))])
    link = Interaction(("bearing",), "pier", target=second["pier"][-1])
    effect = run_chains(moves, [link])[1][link]
    assert effect.factors == pytest.approx(factors, abs=1e-3)
    assert effect.misfit < 1e-4


def test_a_fit_that_starts_too_late_reports_its_gap():
    moves = {"bearing": moves_for([1, 2]), "pier": moves_for([0.5, 0.8, 1])}
    link = Interaction(("bearing",), "pier", target=np.zeros(3))
    assert run_chains(moves, [link])[1][link].misfit > 0.9


def test_losses_agree_with_a_count_of_every_combination():
    parts = [
        (np.array([0.1, 0.2, 0.3, 0.4]), np.array([0, 0, 30, 180.0])),
        (np.array([0.5, 0.3, 0.2]), np.array([0, 40, 20.0])),
    ]
    pairs = list(product(*(zip(*part, strict=True) for part in parts)))
    assert losses.expected_total(parts) == pytest.approx(
        sum(p * q * (x + y) for (p, x), (q, y) in pairs)
    )
    assert losses.expected_longest(parts) == pytest.approx(
        sum(p * q * max(x, y) for (p, x), (q, y) in pairs)
    )
