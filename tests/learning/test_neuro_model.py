import copy

import numpy as np
import pytest
import torch

from spansage import InputError
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.inference.terms import term_degrees
from spansage.engine.language.schema import Fact
from spansage.engine.reading.answers import parse_answers
from spansage.learning import grades
from spansage.learning.neuro import storing, training
from spansage.learning.neuro.explanation import rule_weights
from spansage.learning.neuro.layers import Antecedent
from spansage.learning.neuro.model import NeuroModel
from spansage.learning.training_run import learn
from spansage.library import EXAMPLES
from spansage.training.tables.teachers import read_teachers
from support import learning
from support.small_kb import small_kb


def test_first_knowledge_and_the_thesis_experiment(rc_bridge):
    """One test, since the training that both need takes some seconds."""
    data = read_teachers([EXAMPLES / "learning" / "thesis-survey.csv"], rc_bridge).training_data
    learned = learn(rc_bridge, data, seed=1)

    first = copy.deepcopy(learned.model)
    first.load_state_dict(learned.initial_weights, strict=False)
    for options in ({}, {"unknown_share": 0.3}, {"graded": False}):
        unseen = learning.settled_cases(learned.kb, 400, seed=21, **options)
        gaps = learning.gaps_from_engine(first, unseen)
        assert max(gaps.values()) < 2, gaps

    retrained = {
        name
        for name, network in learned.model.goals.items()
        if not torch.equal(network.consequents.to_grades, first.goals[name].consequents.to_grades)
    }
    assert retrained == set(learning.THESIS_TEACHER)

    bridge = learned.model.judge(data.findings, data.goals)
    authored = evaluate_goals(rc_bridge, unseen, data.goals)
    refined = learned.model.judge(unseen, data.goals)
    for (goal, counts), thesis in zip(
        learning.THESIS_TEACHER.items(), learning.THESIS_DISTANCES, strict=True
    ):
        assert grades.distance(bridge[goal].shares[0], np.array(counts) / 13) < thesis
        far = learning.far_from(rc_bridge, goal, unseen, data.findings)
        assert np.abs(refined[goal].score - authored[goal].score)[far].mean() < 2


def test_refinement_learns_what_no_rule_table_can_say():
    kb, goals = small_kb(), ["cracking"]

    def truth(findings):
        """Leaking matters only with few cracks: the two stand in different tables."""
        joint = (findings["extent"].low == 0) & (findings["leaking"].low == 1)
        return (70 - 35 * joint - 10 * findings["extent"].low)[:, None]

    findings, unseen = (learning.settled_cases(kb, 120, seed, graded=False) for seed in (1, 2))
    learned = learn(
        kb, learning.training_data_of(findings, goals, np.tile(truth(findings), (3, 1, 1)))
    )
    by_rules = np.abs(learning.scores_of(learned.kb, unseen, goals) - truth(unseen)).mean()
    by_model = np.abs(learned.model.judge(unseen, goals)["cracking"].score - truth(unseen)[:, 0])
    assert by_model.mean() < by_rules / 2


@pytest.mark.parametrize(
    "term",
    [
        [[0.1, 0], [0.2, 0.2], [0.3, 0.8], [0.4, 1], [0.5, 0.9], [0.8, 0]],
        {"shape": "trapezoid", "at": [0.2, 0.2, 0.5, 0.9]},
        {"shape": "gaussian", "at": [0.5, 0.1]},
    ],
)
def test_an_antecedent_network_learns_its_term(term):
    fact = Fact.model_validate({"range": [0, 50], "terms": {"medium": term}})
    values = np.random.default_rng(0).uniform(0, 1, 300)
    degrees, _ = Antecedent(fact)(Interval.exact(values))
    assert degrees == pytest.approx(term_degrees(fact, values), abs=0.005)


def test_what_the_engine_does_not_know_the_model_does_not(rc_bridge):
    findings = learning.settled_cases(rc_bridge, 200, seed=3, unknown_share=0.9)
    judged = NeuroModel(rc_bridge).judge(findings, rc_bridge.goals)
    for name, state in evaluate_goals(rc_bridge, findings, rc_bridge.goals).items():
        assert (judged[name].known == state.known).all(), name


def test_a_confirmed_diagnosis_strengthens_only_the_rules_that_carried_it():
    kb = small_kb()
    model = NeuroModel(kb)

    def case(width):
        return Findings.from_answers([parse_answers(kb.facts, {"extent": "few", "width": width})])

    def weights():
        return {r.number: r.weight for r in rule_weights(model, "cracking", case(0.3), {})}

    assert weights() == pytest.approx({1: 0.5, 2: 0.5})
    training.confirm(model, case(2), np.array([3.0]))
    certainty = model.goals["cracking"].certainty.numpy()
    assert np.flatnonzero(certainty != 0.6).tolist() == [1]
    assert certainty[1] == pytest.approx(0.6 + 0.4 * (1 - np.exp(-0.5 * 0.1 * 3 / 0.6)))
    assert weights()[2] > 0.52


def test_a_stored_model_comes_back_only_for_its_own_rules(monkeypatch):
    kb = small_kb()
    model = NeuroModel(kb, seed=5)
    data = storing.model_bytes(model)
    assert storing.model_bytes(storing.model_from_bytes(data, kb)) == data
    with pytest.raises(InputError, match="trained for other rules"):
        storing.model_from_bytes(data, small_kb(("peak: 90", "peak: 89")))
    for damaged in (b"", data[:-9], b"not a model"):
        with pytest.raises(InputError, match="damaged"):
            storing.model_from_bytes(damaged, kb)
    monkeypatch.setattr(storing, "MODEL_FORMAT", 0)
    with pytest.raises(InputError, match="has format 1"):
        storing.model_from_bytes(data, kb)
