from itertools import product

import numpy as np
import pytest
from scipy.stats import binom

from spansage.numerics.planning.trees.exact import BDD, TreeTooLarge, importance
from spansage.numerics.planning.trees.sampling import sample
from spansage.numerics.planning.trees.tree import CyclicTree, FaultTree, Gate


def random_tree(rng):
    names, gates = [f"e{i}" for i in range(rng.integers(2, 12))], {}
    for number in range(rng.integers(1, 14)):
        kind = str(
            rng.choice(["and", "or", "at_least", "not", "xor"], p=[0.3, 0.3, 0.15, 0.15, 0.1])
        )
        count = 1 if kind == "not" else rng.integers(1, min(len(names), 5) + 1)
        inputs = tuple(map(str, rng.choice(names, count, replace=False)))
        gates[f"g{number}"] = Gate(kind, inputs, int(rng.integers(1, count + 1)))
        names.append(f"g{number}")
    return FaultTree(names[-1], gates)


def by_enumeration(tree, probabilities):
    cases = np.array(list(product([False, True], repeat=len(probabilities))))
    holds = dict(zip(tree.events, cases.T, strict=True))
    for name in tree.gate_order:
        gate = tree.gates[name]
        count = np.sum([holds[each] for each in gate.inputs], axis=0)
        holds[name] = {
            "and": count == len(gate.inputs),
            "or": count > 0,
            "at_least": count >= gate.min_count,
            "not": count == 0,
            "xor": count % 2 == 1,
        }[gate.kind]
    return np.where(cases, probabilities, 1 - probabilities).prod(axis=1) @ holds[tree.top]


def test_random_trees_agree_with_their_truth_tables():
    rng = np.random.default_rng(1)
    for _ in range(300):
        tree = random_tree(rng)
        probabilities, diagram = rng.random(len(tree.events)), BDD(tree)
        assert diagram.probability(probabilities) == pytest.approx(
            by_enumeration(tree, probabilities), abs=1e-12
        )
        event = rng.integers(len(probabilities))
        forced = [
            np.where(np.arange(len(probabilities)) == event, x, probabilities) for x in (1.0, 0.0)
        ]
        slope = by_enumeration(tree, forced[0]) - by_enumeration(tree, forced[1])
        assert diagram.birnbaum(probabilities)[event] == pytest.approx(slope, abs=1e-12)


def test_importance_of_a_series_and_parallel_system():
    tree = FaultTree("top", {"top": Gate("and", ("a", "g")), "g": Gate("or", ("b", "c"))})
    probabilities, diagram = np.array([0.1, 0.2, 0.5]), BDD(tree)
    found = importance(
        float(diagram.probability(probabilities)), probabilities, diagram.birnbaum(probabilities)
    )
    assert found.birnbaum == pytest.approx([0.6, 0.05, 0.08])
    assert found.criticality == pytest.approx([1, 1 / 6, 2 / 3])
    assert found.diagnostic == pytest.approx([1, 1 / 3, 5 / 6])
    assert found.achievement_worth == pytest.approx([10, 5 / 3, 5 / 3])
    assert found.reduction_worth == pytest.approx([np.nan, 1.2, 3], nan_ok=True)


def test_tiny_probabilities_keep_their_digits():
    names = tuple(f"e{i}" for i in range(60))
    diagram = BDD(FaultTree("top", {"top": Gate("at_least", names, 7)}))
    probabilities = np.array([1e-9, 1e-3, 0.4]) * np.ones((60, 1))
    expected = binom.sf(6, 60, probabilities[0])
    assert diagram.probability(probabilities) == pytest.approx(expected, rel=1e-10, abs=0)
    slope = binom.pmf(6, 59, 1e-9)
    assert diagram.birnbaum(probabilities[:, 0]) == pytest.approx(slope, rel=1e-8, abs=0)


def test_a_tree_thousands_of_gates_deep_is_solved():
    gates = {f"g{i}": Gate("or" if i % 2 else "and", (f"e{i}", f"g{i + 1}")) for i in range(3000)}
    # Deep down, p = (1 + p) / 4.
    assert BDD(FaultTree("g0", gates)).probability(np.full(3001, 0.5)) == pytest.approx(1 / 3)


def test_a_tree_over_the_limit_is_stopped():
    names = tuple(f"e{i}" for i in range(40))
    with pytest.raises(TreeTooLarge, match="limit of 100 nodes"):
        BDD(FaultTree("top", {"top": Gate("at_least", names, 20)}), max_nodes=100)


def test_sampled_intervals_cover_the_exact_answer():
    rng, covered = np.random.default_rng(2), 0
    for seed in range(100):
        tree = random_tree(rng)
        probabilities = rng.random(len(tree.events))
        low, high = sample(tree, probabilities, 4001, seed).interval
        assert high - low < 0.033
        covered += low - 1e-12 <= by_enumeration(tree, probabilities) <= high + 1e-12
    assert covered >= 90


def test_a_cycle_is_named():
    gates = {"a": Gate("or", ("b", "x")), "b": Gate("and", ("a", "y"))}
    with pytest.raises(CyclicTree, match=r"a → b → a|b → a → b"):
        BDD(FaultTree("a", gates))
