import numpy as np
import pytest

from spansage import diagnose, load_kb
from spansage.engine.explanation.diagnosis import diagnose_answers
from spansage.engine.inference import outlook
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.evidence import pi_curve
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.productions import chain_by_productions
from spansage.library import shipped_kbs
from support.random_cases import random_findings
from support.small_kb import small_kb

SOUND = {"extent": "few", "width": 0.05, "leaking": "no"}


def cracking(facts, kb=None):
    return diagnose(facts, kb or small_kb()).goals["cracking"]


def test_a_table_blends_its_rules_before_it_gives_evidence():
    goal = cracking({"extent": "few", "width": 0.2})
    assert [(r.number, r.strength) for r in goal.sources[0].rules] == [(1, 0.75), (2, 0.25)]
    assert goal.membership == pytest.approx(pi_curve(80, 20, 12.5))


def test_an_unknown_input_widens_the_evidence_over_the_rules_still_possible():
    membership = cracking({"extent": "many"}).membership
    assert min(membership[20 // 5], membership[60 // 5]) >= 0.5
    assert membership[90 // 5] == 0


def test_a_range_widens_the_evidence_and_is_judged_at_its_worse_end():
    exact, ranged = (cracking({"extent": "few", "width": w}) for w in (0.3, "0.2-0.4 mm"))
    assert ranged.fuzziness > exact.fuzziness
    assert (exact.weakest_link, ranged.weakest_link) == pytest.approx((70, 60))
    assert diagnose(SOUND | {"width": "0.1-1"}, small_kb()).verdict.class_ == "poor"


def test_nothing_known_gives_no_goal_and_no_class():
    result = diagnose({}, small_kb())
    assert not any(goal.known or goal.fuzziness < 1 for goal in result.goals.values())
    assert result.verdict.class_ is None


def test_the_mildest_class_waits_for_every_answer_and_a_raised_one_is_a_lower_bound():
    assert diagnose(SOUND, small_kb()).verdict.class_ == "good"
    partial = diagnose(SOUND | {"width": None}, small_kb()).verdict
    assert (partial.class_, [need.facts for need in partial.missing]) == (None, [["width"]])
    raised = diagnose({"leaking": True}, small_kb()).verdict
    assert (raised.class_, raised.complete, raised.reasons[0].facts) == ("fair", False, ["leaking"])


def test_a_closed_question_is_not_needed():
    kb = small_kb(more="rules: [{id: look, if: {extent: many}, then: {ask: leaking}}]")
    assert diagnose({"extent": "few", "width": 0}, kb).verdict.complete
    assert not diagnose({"extent": "many", "width": 0}, kb).verdict.complete


def test_answers_that_no_rule_covers_never_give_the_mildest_class():
    kb = small_kb(("          - {if: {leaking: yes}", "#"))
    result = diagnose(SOUND | {"leaking": "yes"}, kb)
    assert result.verdict.class_ is None
    assert "No rule of the table water" in result.notes[0].en


def test_of_a_given_and_a_derived_value_the_worse_stands():
    kb = small_kb(more="rules: [{id: wet, if: {leaking: yes}, then: {set: {width: 1}}}]")
    overruled = diagnose(SOUND | {"leaking": "yes"}, kb)
    assert (overruled.facts["width"].by, overruled.verdict.class_) == ("wet", "poor")
    assert "given as 0.05 mm" in overruled.notes[0].en
    assert diagnose({"leaking": "yes", "width": 3}, kb).facts["width"].value == 3


def test_a_formula_carries_ranges_and_refuses_the_impossible():
    kb = small_kb(more="facts: {ratio: {range: [0, 10], formula: 1 / width}}")
    assert diagnose({"width": "0.2-0.5"}, kb).facts["ratio"].value == "2 ~ 5"
    impossible = diagnose(SOUND | {"width": 0}, kb)
    assert "ratio" not in impossible.facts
    assert impossible.verdict.class_ is None


def test_a_case_out_of_scope_is_not_scored():
    kb = small_kb(more="rules: [{id: wet, if: {leaking: yes}, then: {out_of_scope: Too wet.}}]")
    result = diagnose(SOUND | {"leaking": "yes", "width": 2}, kb)
    assert (result.verdict.class_, result.verdict.reasons[0].text.en) == (None, "Too wet.")
    assert not result.goals["cracking"].known


def test_the_worst_source_governs_where_a_goal_says_so():
    kb = small_kb(
        ("  cracking:\n", "  cracking:\n    combine: worst\n    rating: [[0, 0], [100, 9]]\n")
    )
    goal = cracking({"extent": "many", "width": 1, "leaking": "no"}, kb)
    assert [source.governs for source in goal.sources] == [True, False]
    assert goal.membership == pytest.approx(pi_curve(20, 20, 30))
    assert goal.rating == pytest.approx(0.09 * goal.score)


def test_a_solver_runs_only_when_something_needs_its_fact():
    kb = small_kb(
        ("    unit: mm\n", "    unit: mm\n    solver: gauge\n"),
        more="facts: {spare: {range: [0, 1], solver: idle}}",
    )
    solvers = {
        "gauge": lambda findings: {"width": Interval.exact(np.full(findings.count, 2.0))},
        "idle": lambda findings: pytest.fail("nothing needs this solver's fact"),
    }
    result = diagnose_answers(kb, {}, solvers=solvers)
    assert (result.facts["width"].origin, result.verdict.class_) == ("solver", "poor")


def test_backward_chaining_leaves_out_goals_that_are_not_asked_for():
    assert list(diagnose(SOUND, small_kb(), goals=["cracking"]).goals) == ["cracking"]


def test_a_named_shape_matches_as_its_points_do():
    kb = small_kb(("[[0.1, 1], [0.5, 0]]", "{shape: trapezoid, at: [0, 0, 0.1, 0.5]}"))
    for width in (0, 0.2, 0.6):
        facts = {"extent": "few", "width": width}
        assert cracking(facts, kb).score == pytest.approx(cracking(facts).score)


def test_the_explanation_names_disagreements_and_telling_unknowns():
    goal = cracking({"extent": "many", "width": 1, "leaking": "no"})
    assert [(d.worse_facts, d.better_facts) for d in goal.disagreements] == [
        (["extent", "width"], ["leaking"])
    ]
    assert goal.conflict > 0.1
    unknowns = diagnose({"extent": "few"}, small_kb()).inspect_next
    assert [(u.fact, u.could_raise_to) for u in unknowns] == [
        ("width", "poor"),
        ("leaking", "fair"),
    ]


def test_remaining_life_centres_on_the_regression_curve(rc_bridge):
    life = rc_bridge.main.remaining_life
    membership = outlook.life_membership(life, pi_curve([50], 0, 0))
    years, shares = outlook.life_summary(life, membership)
    assert years[0] == pytest.approx(0.303 * 50**0.98, rel=0.02)
    assert shares[0] == pytest.approx([0, 1, 0, 0, 0], abs=0.01)


@pytest.mark.parametrize(
    ("load", "durability", "pattern"),
    [
        (90, 90, "no_action"),
        (90, 10, "repair"),
        (10, 90, "strengthen"),
        (10, 10, "study_or_replace"),
        (50, 50, "follow_up"),
    ],
)
def test_action_patterns_follow_figure_2_18(rc_bridge, load, durability, pattern):
    actions = rc_bridge.main.actions
    matches = outlook.action_matches(actions, [pi_curve([p], 20, 20) for p in (load, durability)])
    assert list(actions.patterns)[matches.argmax()] == pattern


@pytest.mark.parametrize("name", shipped_kbs())
def test_productions_on_one_case_agree_with_masks_on_many(name):
    kb = load_kb(name)
    cases = random_findings(kb, 40, seed=3, unknown_share=0.3)
    together = evaluate(kb, cases)
    for case in range(cases.count):
        one = Findings(1, {n: Interval.exact(span.low[[case]]) for n, span in cases.items()})
        alone = evaluate(kb, one, chain=chain_by_productions)
        assert set(alone.memory.fired) == {r for r, at in together.memory.fired.items() if at[case]}
        assert alone.verdict[0] == together.verdict[case]
        for goal, state in alone.goals.items():
            assert state.score[0] == pytest.approx(together.goals[goal].score[case])
