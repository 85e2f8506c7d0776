import networkx as nx
import numpy as np
import pytest

from spansage.engine.elicitation.clusters import propose_terms
from spansage.engine.elicitation.structure import Setting, candidates, complement, hierarchy
from spansage.engine.elicitation.survey import Pi, consensus, leanings
from spansage.engine.errors import InputError
from spansage.engine.inference.evidence import SOUNDNESS, pi_curve
from spansage.engine.inference.terms import interpolate


def scores(*values):
    return dict(zip("ABCDEF", values, strict=False))


def test_the_extreme_answers_get_a_degree_of_one_half():
    then = consensus(1, scores(40, 60, 65, 75)).then
    assert then == Pi(60, 40, 30)
    degrees = dict(zip(SOUNDNESS, pi_curve(then.peak, then.below, then.above), strict=True))
    assert [degrees[x] for x in (40, 60, 75)] == [0.5, 1, 0.5]


@pytest.mark.parametrize(
    ("values", "disagreement", "words"),
    [
        ((50, 60, 75), False, ""),
        ((20, 70, 25, 80), True, "A (20), C (25) against B (70), D (80)"),
        ((20, 40, 60, 75), True, "from A (20) to D (75)"),
        ((50, 50), False, "no doubt"),
        ((50,), False, "left as it is"),
    ],
)
def test_disagreement_names_the_experts(values, disagreement, words):
    result = consensus(1, scores(*values))
    assert (result.disagreement, bool(result.remark)) == (disagreement, bool(words))
    assert words in result.remark.en
    assert (result.then is None) == (len(values) == 1)


def test_an_expert_who_is_always_harsher_is_named():
    assert dict(leanings({1: scores(80, 80, 65), 2: scores(40, 40, 25)})) == {"C": -15}


def links(built):
    return {(link.child, link.parent) for link in built.links}


@pytest.mark.parametrize("seed", range(10))
def test_with_the_ordinary_complement_the_links_are_the_transitive_reduction(seed):
    matrix = np.triu(np.random.default_rng(seed).random((8, 8)), 1)
    built = hierarchy(names := list("abcdefgh"), matrix, Setting(0.6, 0))
    reduced = nx.transitive_reduction(nx.DiGraph(matrix >= 0.6))
    assert links(built) == {(names[i], names[j]) for i, j in reduced.edges}
    level = {name: number for number, names in enumerate(built.levels) for name in names}
    assert all(level[child] > level[parent] for child, parent in links(built))


def test_a_lower_lambda_keeps_a_direct_link_beside_a_weak_chain():
    matrix = np.array([[0, 0.6, 0.9], [0, 0, 0.8], [0, 0, 0]])
    assert complement(0.6, -0.5) == pytest.approx(4 / 7)
    plain, doubting = candidates("abc", matrix, [0.5], [0, 1, -0.5])
    assert links(doubting.hierarchy) - links(plain.hierarchy) == {("a", "c")}
    assert plain.settings == [Setting(0.5, 0), Setting(0.5, 1)]


def test_factors_that_bear_on_each_other_become_one_node():
    matrix = np.array([[1, 0.7, 0, 0], [0.8, 1, 0.9, 0], [0, 0, 1, 0], [0, 0, 0.2, 1]])
    built = hierarchy("abcd", matrix, Setting(0.5, 0))
    assert (built.levels, built.isolated) == ([["c"], ["a + b"]], ["d"])
    assert built.groups == {"a + b": ["a", "b"]}


@pytest.mark.parametrize("scale", [1e-4, 1, 1e4])
def test_terms_peak_at_planted_groups_and_cover_every_value(scale):
    random = np.random.default_rng(0)
    sizes = {1: 6000, 4: 900, 9: 300}
    values = scale * np.concatenate([random.normal(c, 0.2, n) for c, n in sizes.items()])
    proposal = propose_terms(values, "abc")
    terms = proposal.terms.values()
    assert [term.centre / scale for term in terms] == pytest.approx(list(sizes), abs=0.06)
    assert [term.count for term in terms] == list(sizes.values())
    assert sum(interpolate(term.points, values) for term in terms) == pytest.approx(1)
    assert proposal.converged


def test_groups_that_differ_by_factors_are_found_on_a_logarithmic_scale():
    values = np.repeat([0.01, 1, 100], 20) * np.tile([0.9, 1.1], 30)
    terms = propose_terms(values, "abc", logarithmic=True).terms.values()
    assert [term.count for term in terms] == [20, 20, 20]


@pytest.mark.parametrize(
    ("values", "words"), [([1, 1, 2], "3 different"), ([0, 1, 2], "above zero")]
)
def test_measurements_that_cannot_be_clustered_are_refused(values, words):
    with pytest.raises(InputError, match=words):
        propose_terms(np.array(values, float), "abc", logarithmic=True)
