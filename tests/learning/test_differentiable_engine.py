import numpy as np
import pytest
import torch

from spansage import load_kb
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.reading.answers import Answer
from spansage.learning.members import settled_findings
from spansage.learning.neuro.synthetic_cases import synthetic_cases
from spansage.learning.rules.engine import DifferentiableEngine
from spansage.library import shipped_kbs
from support.learning import with_values
from support.member_kb import member_kb
from support.random_bridges import RandomBridges, judge
from support.small_kb import small_kb

AWKWARD = [
    ("{peak: 90, below: 20, above: 10}}", "{peak: 93, below: 0, above: 1}, certainty: 0.4}"),
    (
        "          - {if: {extent: many, width: large}, then: {peak: 20, below: 20, above: 30}}\n",
        "",
    ),
    ("{extent: few, width: large}", "{width: large, leaking: [no]}"),
    ("small: [[0.1, 1], [0.5, 0]]", "small: {shape: z, at: [0.1, 0.5]}"),
    ("reliability: high}", "reliability: high_at_both_ends, required: true}"),
]


def assert_equals_the_engine(kb, engine, values, findings):
    judged = engine(torch.tensor(values))
    for name, state in evaluate_goals(kb, findings, kb.goals).items():
        assert (engine.known[name] == state.known).all(), name
        np.testing.assert_allclose(judged[name].membership, state.membership, atol=1e-9)
        np.testing.assert_allclose(judged[name].score, state.score, atol=1e-7)


@pytest.mark.parametrize("name", [*shipped_kbs(), "awkward", "frame"])
def test_it_equals_the_engine_with_unknowns_and_ranges(name):
    # A post lacks beam_wear, and must not be held to it.
    required = ("{condition: {}}", "{condition: {}, beam_wear: {required: true}}")
    small = {"awkward": small_kb(*AWKWARD), "frame": member_kb(*required)}
    kb = small.get(name) or load_kb(name)
    findings = synthetic_cases(kb, 300, np.random.default_rng(0))
    engine = DifferentiableEngine(kb, findings, kb.goals)
    assert_equals_the_engine(kb, engine, engine.numbers.authored, findings)


def test_other_numbers_give_what_the_engine_gives_once_they_are_written(rc_bridge):
    rng = np.random.default_rng(1)
    findings = synthetic_cases(rc_bridge, 200, rng)
    engine = DifferentiableEngine(rc_bridge, findings, rc_bridge.goals)
    values, kb = shaken(rc_bridge, engine.numbers, rng)
    assert_equals_the_engine(kb, engine, values, findings)


def shaken(kb, numbers, rng):
    """Other values for all that may be fitted, and the rules with those values written in."""
    others = (numbers.authored * rng.uniform(0.7, 1, len(numbers.entries))).round(3)
    values = np.where([number.is_free for number in numbers.entries], others, numbers.authored)
    return values, with_values(kb, numbers, values)


def test_it_equals_the_engine_on_road_bridges_and_on_their_members():
    kb = load_kb("road_bridge")
    draw = RandomBridges(kb, seed=3)
    bridges = [draw.with_damaged_member(draw.bridge()) for _ in range(40)]
    findings = settled_findings(judge(kb, bridges))
    engine = DifferentiableEngine(kb, findings, kb.goals)
    values, new = shaken(kb, engine.numbers, np.random.default_rng(4))
    record = judge(new, bridges)
    for form, states in ((engine, record.goals), (engine.of_members, record.members.record.goals)):
        for name, output in form(torch.tensor(values)).items():
            rows = record.in_scope if form is engine else slice(None)
            assert (form.known[name] == states[name].known)[rows].all(), name
            np.testing.assert_allclose(output.score[rows], states[name].score[rows], atol=1e-7)
    assert engine.of_members.known["girder_damage"].any()
    assert not engine.of_members.applies["girder_damage"].all()


def test_its_gradients_match_finite_differences():
    kb = small_kb(("reliability: high}", "reliability: high_when_unsound}"))
    cases = [
        {"extent": Answer(1, 1), "width": Answer(0.23, 0.23), "leaking": Answer(0, 0)},
        {"width": Answer(0.17, 0.41), "leaking": Answer(1, 1)},
    ]
    engine = DifferentiableEngine(kb, Findings.from_answers(cases), kb.goals)
    jitter = np.random.default_rng(2).uniform(0.9, 0.99, len(engine.numbers.entries))
    values = torch.tensor(engine.numbers.authored * jitter, requires_grad=True)
    assert torch.autograd.gradcheck(lambda v: engine(v)["durability"].score, values)
