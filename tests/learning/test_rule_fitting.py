import numpy as np
import pytest

from spansage.engine.checks.checking import check, has_errors
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import parse_answers
from spansage.learning.rules.fitting import fit_rules
from spansage.learning.rules.moves import parameter_changes
from spansage.learning.rules.rewriting import rewritten
from spansage.learning.training_data import held_out
from support import learning
from support.small_kb import SMALL_KB, small_kb


def taught(kb, *cases, experts=5):
    """Each case is its facts and the score that every expert gives to `cracking`."""
    findings = Findings.from_answers([parse_answers(kb.facts, facts) for facts, _ in cases])
    scores = np.tile(np.array([[score] for _, score in cases], float), (experts, 1, 1))
    return fit_rules(kb, learning.training_data_of(findings, ["cracking"], scores))


def peaks(kb):
    return [rule.then.peak for rule in kb.goals["cracking"].tables[0].rules]


def test_hidden_rules_are_recovered_and_the_random_expert_is_named(rc_bridge):
    goals = [*learning.CRACK_GOALS, "bond_cracking"]
    hidden = learning.altered(rc_bridge, goals, seed=11)
    findings, unseen = (
        learning.settled_cases(rc_bridge, count, seed, unknown_share=0.05)
        for count, seed in ((150, 12), (500, 13))
    )
    scores = learning.panel_scores(learning.scores_of(hidden, findings, goals), 7, noise=8, seed=14)
    fit = fit_rules(rc_bridge, learning.training_data_of(findings, goals, scores))
    new = rewritten(rc_bridge, fit)

    truth = learning.scores_of(hidden, unseen, goals)
    before, after = (
        np.nanmean(np.abs(learning.scores_of(kb, unseen, goals) - truth)) for kb in (rc_bridge, new)
    )
    assert after < 0.3 * before
    assert (fit.panel.experts.weight < 1).tolist() == [False] * 6 + [True]
    moves = parameter_changes(rc_bridge, fit)
    assert {goal for move in moves for goal in (move.goal, *move.shared_with)} == set(goals)
    assert not has_errors(check(new))


def test_one_opinion_moves_a_rule_less_than_a_panel_and_unused_rules_stay():
    kb, case = small_kb(), ({"extent": "many", "width": 0}, 40)
    one, panel = (peaks(rewritten(kb, taught(kb, case, experts=n))) for n in (1, 12))
    assert one[2] > 52
    assert panel[2] == pytest.approx(40, abs=4)
    assert [panel[rule] for rule in (0, 1, 3)] == [90, 50, 20]


def test_teachers_who_reverse_the_order_cannot_reverse_the_rules():
    kb = small_kb()
    cases = [({"extent": "few", "width": 0}, 30), ({"extent": "many", "width": 1}, 80)]
    new = rewritten(kb, taught(kb, *cases * 3))
    best, wide, many, worst = peaks(new)
    assert best >= max(wide, many) >= min(wide, many) >= worst > 20
    assert not has_errors(check(new))


def test_only_the_changed_lines_differ_and_each_says_what_it_was():
    kb = small_kb(("peak: 60, below: 20, above: 20}}", "peak: 60, below: 20, above: 20}}  # mine"))
    fit = taught(kb, ({"extent": "many", "width": 0}, 40))
    new = rewritten(kb, fit, "survey\n.csv")
    old_lines, new_lines = (k.sources["kb.yaml"].split("\n") for k in (kb, new))
    (line,) = [line for line, old in zip(new_lines, old_lines, strict=True) if line != old]
    assert line.endswith("}}  # mine  # learned from survey.csv (1.0 cases); was peak 60")
    (move,) = parameter_changes(kb, fit)
    assert (move.rule, move.before, move.after) == (3, {"peak": 60}, {"peak": peaks(new)[2]})

    again = rewritten(new, taught(new, ({"extent": "many", "width": 0}, 70)), "later.csv")
    assert again.sources["kb.yaml"].count("# learned") == 1


def test_a_note_never_falls_inside_a_text():
    old = "then: {peak: 60, below: 20, above: 20}}"
    kb = small_kb((old, old[:-1] + ', because: "two\n              lines"}'))
    new = rewritten(kb, taught(kb, ({"extent": "many", "width": 0}, 40)), "s.csv")
    assert new.goals["cracking"].tables[0].rules[2].because.en == "two lines"
    assert "learned from s.csv" in new.sources["kb.yaml"].splitlines()[-1]


def test_a_conclusion_that_rules_share_by_an_alias_stays_the_same_in_both():
    kb = small_kb(
        ("{peak: 50, below: 20, above: 20}", "&fair {peak: 50, below: 20, above: 20}"),
        ("{peak: 60, below: 20, above: 20}", "*fair"),
    )
    new = rewritten(kb, taught(kb, ({"extent": "many", "width": 0}, 30)))
    assert peaks(new)[1] == peaks(new)[2] < 40


def test_teachers_who_agree_with_the_rules_change_nothing():
    kb = small_kb()
    findings = learning.settled_cases(kb, 40, seed=1, graded=False)
    scores = learning.scores_of(kb, findings, ["durability"])[None]
    fit = fit_rules(kb, learning.training_data_of(findings, ["durability"], scores))
    assert rewritten(kb, fit).sources == {"kb.yaml": SMALL_KB}


def test_a_quarter_of_the_bridges_is_held_out_but_none_of_a_few():
    def held(count):
        findings = learning.settled_cases(small_kb(), count, seed=1)
        return held_out(
            learning.training_data_of(findings, ["cracking"], np.ones((2, count, 1))), seed=3
        )

    assert (held(40).sum(), held(8).sum(), held(7).sum()) == (10, 2, 0)
