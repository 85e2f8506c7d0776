"""Classes teach peaks, thresholds and terms; leniency and missing rules are reported apart."""

import numpy as np
import pytest
import torch
from scipy.special import expit
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import cohen_kappa_score, roc_auc_score

from spansage import load_kb
from spansage.engine.checks.checking import check, has_errors
from spansage.engine.inference.calibration import severe_probability
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.language.loader import load_sources
from spansage.learning.classes.agreement import class_agreement
from spansage.learning.classes.calibrating import calibration_yaml, fit_calibration
from spansage.learning.classes.leniency import leniencies
from spansage.learning.classes.margins import ClassMargins
from spansage.learning.classes.suggestions import suggested_rules
from spansage.learning.members import settled_findings
from spansage.learning.neuro.class_refinement import model_classes
from spansage.learning.neuro.synthetic_cases import synthetic_cases
from spansage.learning.rules.engine import DifferentiableEngine
from spansage.learning.rules.fitting import fit_rules
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.rules.rewriting import rewritten, with_calibration, with_numbers
from spansage.learning.rules.terms import moved_knots
from spansage.learning.training_data import TrainingData
from spansage.learning.training_run import learn
from support import learning
from support.classes import class_data, classes_of, graded_cases, graded_kb
from support.random_bridges import RandomBridges, judge
from support.small_kb import small_kb


def taught(kb, findings, labels, teachers=None):
    data = class_data(kb, findings, labels, teachers)
    return rewritten(kb, fit_rules(kb, TrainingData.of_classes(data)), "register.csv")


def peaks(kb):
    return [rule.then.peak for rule in kb.goals["condition"].tables[0].rules]


def threshold(kb, rule):
    return kb.rules[rule].condition.parts[0].values[0]


def shaken(numbers, seed):
    """Other peaks, thresholds and knots, and the rules with them written in."""
    rng, values = np.random.default_rng(seed), numbers.authored.copy()
    values += rng.integers(-6, 7, len(values)) * (values > 1)
    for group in numbers.knots.groups:
        stretches = torch.from_numpy(rng.normal(0, 0.4, len(group.values)))
        values[numbers.of_knots][group.at] = moved_knots(group, stretches).numpy().round(6)
    values = numbers.in_order(values, ~numbers.is_free)
    return values, with_numbers(numbers, values)


def test_margins_give_the_engines_classes_of_whole_bridges_with_other_numbers():
    kb = load_kb("road_bridge")
    draw, numbers = RandomBridges(kb, 3), FittableNumbers(kb)
    bridges = [draw.bridge() for _ in range(120)]
    before, (values, new) = judge(kb, bridges), shaken(numbers, 0)
    expected = judge(new, bridges).verdict.clip(0)
    assert (ClassMargins(numbers, settled_findings(before)).classes(values) == expected).all()
    assert (expected != before.verdict.clip(0)).any()
    assert (expected[before.verdict == 3] == 3).all()


def test_moved_terms_give_the_engines_scores_and_classes_with_unknowns_and_ranges():
    kb = small_kb(("small: [[0.1, 1], [0.5, 0]]", "small: {shape: z, at: [0.1, 0.6]}"))
    numbers, findings = FittableNumbers(kb), synthetic_cases(kb, 300, np.random.default_rng(0))
    values, new = shaken(numbers, 1)
    assert new.facts["width"].terms != kb.facts["width"].terms
    engine = DifferentiableEngine(kb, findings, kb.goals, numbers.tables, numbers.knots)
    judged = engine(torch.from_numpy(values), torch.from_numpy(values[numbers.of_knots]))
    for name, state in evaluate_goals(new, findings, kb.goals).items():
        np.testing.assert_allclose(judged[name].score, state.score, atol=1e-6)
    assert (ClassMargins(numbers, findings).classes(values) == classes_of(new, findings)).all()


def test_classes_move_a_peak_past_its_line_and_the_note_says_what_it_was():
    kb, cases = graded_kb(), graded_cases(200, 1)
    wanted = classes_of(graded_kb(("peak: 45", "peak: 30")), cases)
    new = taught(kb, cases, wanted)
    assert (classes_of(new, cases) == wanted).all()
    assert "# learned from register.csv" in new.sources["kb.yaml"]
    assert "was peak 45" in new.sources["kb.yaml"]
    assert not has_errors(check(new))


def test_one_class_does_not_overturn_a_rule():
    kb, case = graded_kb(), Findings(1, {"rust": Interval.exact(np.array([3.0]))})
    assert classes_of(taught(kb, case, [1]), case).tolist() == [2]


def test_with_fixed_tables_the_threshold_learns_and_with_a_fixed_rule_it_stays():
    cases, fixed = graded_cases(200, 1), ("- id: rust\n", "- id: rust\n        fixed: yes\n")
    wanted = classes_of(graded_kb(("below: 35}", "below: 50}")), cases)
    new = taught(graded_kb(fixed), cases, wanted)
    assert peaks(new) == peaks(graded_kb())
    assert 45 < threshold(new, "serious") <= 62
    assert "was weakest_below 35" in new.sources["kb.yaml"]
    new = taught(graded_kb(("id: serious,", "id: serious, fixed: yes,")), cases, wanted)
    assert threshold(new, "serious") == 35
    assert (classes_of(new, cases) == wanted).all()


@pytest.mark.parametrize("teaching", ["all sound", "all severe", "reversed"])
def test_no_teacher_takes_or_gives_the_severest_class_or_reverses_the_order(teaching):
    kb, cases = graded_kb(), graded_cases(300, 2, widest_gap=30)
    before = classes_of(kb, cases)
    labels = {"all sound": 0 * before, "all severe": 0 * before + 3, "reversed": 3 - before}
    new = taught(kb, cases, labels[teaching])
    assert ((classes_of(new, cases) == 3) == (before == 3)).all()
    assert peaks(new) == sorted(peaks(new), reverse=True)
    assert threshold(new, "worn") >= threshold(new, "serious") >= threshold(new, "failing") == 12
    assert not has_errors(check(new))


def test_lenient_teachers_cannot_soften_a_fixed_finding_or_one_that_they_never_saw():
    cases = graded_cases(300, 2)
    cases = cases.take(np.flatnonzero(cases["rust"].low < 3))
    grave = Findings(1, {"rust": Interval.exact(np.array([3.0]))})
    assert classes_of(taught(graded_kb(), cases, np.zeros(cases.count, int)), grave) == [2]
    kb, cases = graded_kb(("{if: {rust: d},", "{fixed: yes, if: {rust: d},")), graded_cases(300, 2)
    assert classes_of(taught(kb, cases, np.zeros(300, int)), grave) == [2]


def test_a_hidden_term_is_recovered_from_classes_and_from_scores_unless_it_is_fixed():
    kb, hidden = graded_kb(), graded_kb(("[20, 0]", "[6, 0]"), ("[20, 1]", "[6, 1]"))
    cases = graded_cases(400, 3, widest_gap=14)
    scores = learning.scores_of(hidden, cases, ["condition"])[None]
    by_scores = rewritten(
        kb, fit_rules(kb, learning.training_data_of(cases, ["condition"], scores))
    )
    for new in (taught(kb, cases, classes_of(hidden, cases)), by_scores):
        tight, loose = (term.points for term in new.facts["gap"].terms.values())
        assert tight[1][0] == loose[1][0] == pytest.approx(6, abs=1.5)
        assert tight[0][0] == loose[0][0] == 0
        assert "was point 20" in new.sources["kb.yaml"]
    fixed = graded_kb(("unit: mm\n", "unit: mm\n    fixed: yes\n"))
    assert (
        taught(fixed, cases, classes_of(hidden, cases)).facts["gap"].terms == kb.facts["gap"].terms
    )


def test_leniency_allows_for_each_offices_bridges_and_stays_out_of_the_rules():
    kb, cases, rng = graded_kb(), graded_cases(1500, 4), np.random.default_rng(5)
    rust = cases["rust"].low.astype(int)
    # "old" has the worst bridges and judges as most do; "mild" has ordinary ones.
    offices = rng.choice(["mild", "north", "south", "west"], 1500)
    offices[(rust >= 2) & (rng.random(1500) < 0.4)] = "old"
    level = np.array(peaks(kb))[rust] + 8 * (rng.logistic(size=1500) + 1.5 * (offices == "mild"))
    data = class_data(kb, cases, (level < 70) * 1 + (level < 35), offices.tolist())
    fit = fit_rules(kb, TrainingData.of_classes(data))
    log_odds = fit.likelihood.log_odds(torch.from_numpy(fit.values)).detach().numpy()
    found = {each.name: each for each in leniencies(data, log_odds)}
    mild, old = found["mild"], found["old"]
    assert mild.differs
    assert mild.low < np.exp(1.5 * (1 - np.mean(offices == "mild"))) < mild.high
    assert mild.severe < mild.expected
    assert old.severe / old.cases > 1.5 * found["north"].severe / found["north"].cases
    assert old.low < found["north"].high
    assert found["north"].low < old.high


def test_a_missing_rule_is_suggested_as_yaml_and_noise_suggests_none():
    kb, cases = graded_kb(), graded_cases(500, 6)
    numbers, labels = FittableNumbers(kb), classes_of(kb, cases)
    margins, votes = ClassMargins(numbers, cases), np.ones(500)
    wanted = np.maximum(labels, 2 * ((cases["rust"].low >= 1) & (cases["wet"].low == 1)))
    (rule,) = suggested_rules(margins, numbers.authored, wanted, votes)
    extended = load_sources(kb.sources | {"more.yaml": f"rules:\n{rule.yaml}"})
    assert (classes_of(extended, cases) == wanted).all()
    assert (rule.explained, rule.overruled) == ((wanted != labels).sum(), 0)
    noisy = np.where(np.random.default_rng(0).random(500) < 0.1, 2, labels)
    assert not suggested_rules(margins, numbers.authored, noisy, votes)


def test_the_calibration_recovers_known_odds_and_survives_being_written():
    kb, cases = graded_kb(), graded_cases(4000, 7)
    margin = (35 - np.array(peaks(kb))[cases["rust"].low.astype(int)]).clip(-50)
    inputs = np.column_stack([margin / 15, cases["wet"].low])
    truth = expit(inputs.sum(axis=1))
    labels = 2 * (np.random.default_rng(8).random(4000) < truth)
    fitted = fit_calibration(evaluate(kb, cases), labels, "a: b.csv")
    new = with_calibration(with_calibration(kb, calibration_yaml(fitted)), calibration_yaml(fitted))
    # The best that these cases allow: a regression that is told the true inputs.
    best = LogisticRegression(C=1e6).fit(inputs, labels).predict_proba(inputs)[:, 1]
    assert np.abs(severe_probability(evaluate(new, cases)) - best).mean() < 0.01
    assert np.isnan(severe_probability(evaluate(kb, cases))).all()
    assert fit_calibration(evaluate(kb, cases.take(np.arange(50))), labels[:50]) is None


def test_more_damage_never_lowers_the_shipped_probability():
    kb = load_kb("road_bridge")
    draw = RandomBridges(kb, 6)
    bridges = [draw.bridge() for _ in range(150)]
    before = severe_probability(judge(kb, bridges))
    for worsen in (draw.with_worse_finding, draw.with_damaged_member):
        after = severe_probability(judge(kb, list(map(worsen, bridges))))
        assert (after >= before - 1e-12).all()
        assert (after > before).any()


def test_the_model_learns_from_classes_what_no_peak_can_say():
    """Rust and a gap together are worse than either, and the weakest link cannot see that."""
    kb, cases = graded_kb(), graded_cases(900, 9, widest_gap=14)
    both = (cases["rust"].low >= 1) & (cases["gap"].low > 7)
    data = class_data(kb, cases, np.maximum(classes_of(kb, cases), 2 * both))
    tested = np.arange(900) >= 600
    learned = learn(kb, TrainingData.of_classes(data.only(~tested)))
    unseen = data.only(tested)
    by_rules = classes_of(learned.kb, unseen.findings)
    by_model, _ = model_classes(learned.model, unseen.findings)
    wrong = [
        np.mean(given.clip(0, 2) != unseen.labels.clip(0, 2)) for given in (by_model, by_rules)
    ]
    assert wrong[0] < 0.7 * wrong[1]


def test_the_measures_of_agreement_are_scikit_learns():
    rng = np.random.default_rng(0)
    labels = rng.integers(4, size=200)
    given, severity = (labels + rng.integers(-1, 2, 200)), (labels + rng.normal(size=200)).round()
    found = class_agreement(labels, given, 3, severity)
    kappa = cohen_kappa_score(labels.clip(0, 2), given.clip(0, 2), weights="quadratic")
    assert (found.kappa, found.auc) == pytest.approx((kappa, roc_auc_score(labels >= 2, severity)))
