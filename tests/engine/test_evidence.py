import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyds import MassFunction

from spansage.engine.inference import evidence as ev
from spansage.engine.inference.links import CompiledLink
from spansage.engine.language.knowledge import DEFAULT_INFLUENCE, DEFAULT_RELIABILITY

NOTHING = np.full((1, 21), 0.5)
memberships = st.lists(st.floats(0, 1), min_size=21, max_size=21).map(lambda m: np.array([m]))
sources = st.lists(memberships, min_size=1, max_size=5)


@pytest.mark.parametrize(
    ("membership", "score", "grades", "fuzziness"),
    [
        (NOTHING[0], 50.0, [0.139, 0.241, 0.241, 0.241, 0.139], 1.0),
        (ev.pi_curve(73.7, 27.8, 9.7), 68.4, [0, 0, 0.263, 0.719, 0.018], 0.120),
    ],
    ids=["no evidence, table 2.8", "fitted to a printed row"],
)
def test_read_outs_match_the_thesis(membership, score, grades, fuzziness):
    assert ev.score(membership) == pytest.approx(score, abs=0.05)
    assert ev.grades(membership) == pytest.approx(grades, abs=0.001)
    assert ev.fuzziness(membership) == pytest.approx(fuzziness, abs=0.001)


def test_opposite_evidence_is_wholly_vague():
    membership, _ = ev.combine([np.array([0.08]), np.array([0.92])])
    assert membership == pytest.approx(0.5)
    assert ev.vagueness(membership) == pytest.approx(1)


@pytest.mark.parametrize(("worst", "score"), [(10, 53.8), (0, 59.3)])
def test_the_centroid_averages_one_catastrophe_away(worst, score):
    membership, _ = ev.combine([ev.pi_curve(peak, 25, 25) for peak in [85] * 5 + [worst]])
    assert ev.score(membership) == pytest.approx(score, abs=0.05)


@pytest.mark.parametrize(("peak", "score"), [(50, 50), (37, 35), (0, 0)])
def test_zero_width_supports_one_level(peak, score):
    membership = ev.pi_evidence(np.array([peak], float), np.zeros(1), np.zeros(1))
    assert (membership.sum(), ev.score(membership)[0]) == (1, score)


def test_reliability_runs_from_no_evidence_to_full_trust():
    membership = ev.pi_curve([30], 20, 20)
    assert ev.discount(membership, [1]) == pytest.approx(membership)
    assert ev.discount(membership, [0]) == pytest.approx(NOTHING)


@given(sources, st.randoms())
def test_order_of_evidence_does_not_matter(given_sources, random):
    shuffled = random.sample(given_sources, len(given_sources))
    assert np.allclose(ev.combine(shuffled), ev.combine(given_sources))


@given(sources)
def test_no_evidence_changes_nothing(given_sources):
    assert np.allclose(ev.combine([*given_sources, NOTHING]), ev.combine(given_sources))


@given(st.lists(st.floats(0, 1), min_size=2, max_size=6))
def test_combination_agrees_with_py_dempster_shafer(degrees):
    def masses(degree):
        vague = 2 * min(degree, 1 - degree)
        against = max(0, 1 - degree - vague / 2)
        return MassFunction({"y": max(0, degree - vague / 2), "n": against, "yn": vague})

    first, *others = map(masses, degrees)
    joint = first.combine_conjunctive(others, normalization=False)
    membership, conflict = ev.combine([np.array([degree]) for degree in degrees])
    assert membership[0] == pytest.approx(joint["y"] + (joint["yn"] + joint[""]) / 2, abs=1e-9)
    assert conflict[0] == pytest.approx(joint[""], abs=1e-9)


@given(memberships)
def test_composition_is_max_min(membership):
    relation = ev.pi_curve(ev.SOUNDNESS[::-1], 12, 30)
    expected = np.minimum(membership[0, :, None], relation).max(axis=0)
    assert ev.compose(membership, relation)[0] == pytest.approx(expected)


@pytest.mark.parametrize("reliability", DEFAULT_RELIABILITY.values())
@pytest.mark.parametrize("influence", [*DEFAULT_INFLUENCE.values(), [(0, 40), (100, 60)]])
def test_an_unknown_child_stays_no_evidence(influence, reliability):
    assert (CompiledLink(influence, reliability).carry(NOTHING, np.array([50.0])) == 0.5).all()


def test_higher_influence_makes_the_same_damage_count_for_more():
    damaged = ev.pi_curve([40], 20, 20)
    low, medium, high = (
        ev.score(CompiledLink(curve, DEFAULT_RELIABILITY["high"]).carry(damaged, np.array([40])))
        for curve in DEFAULT_INFLUENCE.values()
    )
    assert low > medium > high
    assert medium == pytest.approx(40)
