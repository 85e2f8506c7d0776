import json

import pytest

from spansage import diagnose
from spansage.engine.errors import InputError
from spansage.library import example_path
from support.planning import solved

PLATES = """solver: corrosion
load_cases: [live]
groups: {chord: {alpha: [1, 1]}}
slow_path: 0.1 mm/year
fast_path: 0.3 mm/year
members:
  A: {group: chord, thickness: 20 mm, limits: {live: 50%}}
  B: {group: chord, thickness: 1 cm, limits: {live: 0.75}}
"""
GIRDER = """solver: inspection_interval
graded:
  states: [sound, damaged, failed]
  repair_at: damaged
  fails_at: {live: failed}
  members: {girder: {rates_per_year: [0.05, 0.05], state: sound}}
load_cases: {live: 0.1}
detection: 1
costs: {inspection: 1, repair: 5, rebuilding: 400}
discount_rate: 0
"""


def test_uniform_weights_give_chances_by_hand(tmp_path):
    study = PLATES + "tree: {gates: {top: {and: [A, B]}}}\noutlook: {age: 45, within: 5}"
    solution = solved(tmp_path, study)
    a, b = (member["chance"]["live"] for member in solution.results["members"])
    assert [a[33], a[50], a[101], b[50]] == pytest.approx([0, 0.5, 1, 0.75])
    assert solution.results["top_event_chance"]["live"][50] == pytest.approx(0.375)
    assert solution.outcome.facts == {"corrosion_limit_chance": "75 %"}


def test_a_group_takes_its_time_from_a_hazard_study(tmp_path):
    study = PLATES.replace("0.1 mm/", "0.001 mm/")
    hazard = "solver: hazard\nstates: [a, b, c]\nrates_per_year: [0.1, 0.1]"
    linked = study.replace("alpha: [1, 1]", "hazard: rates.yaml")
    direct = study.replace("alpha: [1, 1]", "years: {mean: 20, deviation: 14.142136}")
    first, second = (solved(tmp_path, s, rates_yaml=hazard).results for s in (linked, direct))
    assert first["members"][0]["alpha"] == pytest.approx(second["members"][0]["alpha"], rel=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("live: 50%", "live: 50", "7: .*shares of its thickness"),
        ("live: 50%", "wind: 50%", "7: .*needs a limit for each of: live"),
        ("20 mm", "20", "needs a unit"),
        ("A: {group: chord", "A: {group: cord", 'did you mean "chord"'),
        ("alpha: [1, 1]", "years: {mean: 2, deviation: 1}", '7: the member "A": the two paths'),
        ("alpha: [1, 1]", "hazard: study.yaml", "is a study for corrosion, not for hazard"),
        ("0.3 mm/year", "0.05 mm/year", "must be faster"),
    ],
)
def test_bad_members(old, new, message, tmp_path):
    with pytest.raises(InputError, match=message):
        solved(tmp_path, PLATES.replace(old, new))


def test_the_truss_has_the_papers_size_and_a_best_interval_inside_the_range(cli):
    results = json.loads(cli("solve", "--example", "inspection_interval", "--json").out)["results"]
    assert results["members"] == 179
    risk, upkeep = (
        [row[f"{k}_cost"] for row in results["intervals"]] for k in ("risk", "life_cycle")
    )
    assert risk == sorted(risk)
    assert upkeep == sorted(upkeep, reverse=True)
    best = {(r["input"], r["factor"]): r["best_interval_years"] for r in results["sensitivity"]}
    assert 1 < best["deterioration_speed", 1.25] < results["best_interval_years"]
    assert results["best_interval_years"] < best["deterioration_speed", 0.8] < 20


def test_a_limit_on_risk_shortens_the_interval_or_rules_out_all(tmp_path):
    free, held = (solved(tmp_path, f"{GIRDER}most_yearly_risk: {x}").results for x in (1, 5e-4))
    # Two years after an inspection, 0.1 (1 - 1.1 exp(-0.1)) = 0.00047.
    assert held["best_interval_years"] == 2 < free["best_interval_years"]
    hopeless = solved(tmp_path, GIRDER + "most_yearly_risk: 1e-6")
    assert hopeless.results["best_interval_years"] is None
    assert hopeless.outcome.facts == {"risk_limit_missed": "yes"}


def test_a_best_interval_at_the_end_of_the_range_is_flagged(tmp_path):
    assert (
        "end of those tried"
        in solved(tmp_path, GIRDER + "intervals: [1, 2]").outcome.warnings[0].en
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("detection: 1", "detection: 1\nintervals: [5, -2]", "9: intervals.*greater than or equal"),
        ("repair: 5, ", "", '"girder" has no repair_cost'),
        ("{live: 0.1}", "{wind: 0.1}", "each load case: live"),
        ("state: sound", "state: fine", 'unknown state "fine"'),
        ("discount_rate: 0", "discount_rate: 4", "discount_rate"),
    ],
)
def test_bad_interval_studies(old, new, message, tmp_path):
    with pytest.raises(InputError, match=message):
        solved(tmp_path, GIRDER.replace(old, new))


@pytest.mark.parametrize("name", ["markov", "hazard", "corrosion", "fault_tree", "girder_interval"])
def test_each_report_has_plots(name, cli, tmp_path):
    page = tmp_path / "report.html"
    assert cli("solve", "--example", name, "--out", page, "--lang", "ja").status == 0
    assert '<svg class="plot"' in page.read_text("utf-8")


def test_studies_give_advice_and_leave_the_class_alone():
    planned = diagnose(example_path("planned_span"))
    answers = {"year_built": 1973, "inspection_year": 2024, "environment": "salt"}
    plain = diagnose(answers | {"girder_crack_grade": "c"})
    added = {rule.rule for rule in planned.advice} - {rule.rule for rule in plain.advice}
    assert added == {"act_before_next_inspection", "reduce_top_event", "inspect_more_often"}
    assert planned.verdict.class_ == plain.verdict.class_


def test_a_cheap_interval_with_a_high_risk_is_flagged(tmp_path):
    cheap = GIRDER.replace("rebuilding: 400", "rebuilding: 1")
    assert "chance of collapse reach" in solved(tmp_path, cheap).outcome.warnings[-1].en


def test_an_interval_study_inherits_assumptions_and_says_if_it_starts_from_new(tmp_path):
    study = (
        "solver: inspection_interval\ncorrosion: plates.yaml\nintervals: [1]\n"
        + GIRDER[GIRDER.index("load_cases") :]
    )
    solution = solved(tmp_path, study, plates_yaml=PLATES + "assumed: The plates are made up.")
    assert solution.to_dict()["assumed"] == ["The plates are made up."]
    assert "taken as new" in solution.outcome.warnings[0].en
