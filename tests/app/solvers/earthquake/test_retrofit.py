from pathlib import Path

import numpy as np
import pytest

from spansage import diagnose
from spansage.library import example_path
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import parse_study, run_study
from support.earthquake import example, refusal, sample_motion, solved


@pytest.fixture(scope="module")
def results():
    study = example("retrofit") | {"fragility": {"peaks": ["200 gal", "400 gal", "800 gal"]}}
    return run_study(parse_study(study, "retrofit.yaml"), StudyFiles(Path())).results


@pytest.fixture
def study():
    study = example("retrofit") | {"fragility": {"peaks": []}}
    del study["longitudinal"]
    return study


def severe(results, part, direction):
    return {
        name: option["directions"][direction]["parts"][part]["states"]["A"]
        for name, option in results["options"].items()
    }


@pytest.mark.parametrize("direction", ["transverse", "longitudinal"])
def test_a_jacket_spares_the_pier_at_the_bearings_expense(results, direction):
    for part in ("pier_moment", "pier_displacement"):
        assert severe(results, part, direction)["jacket"] < severe(results, part, direction)["none"]
    bearing = severe(results, "bearing", direction)
    assert bearing["jacket"] > bearing["none"]


@pytest.mark.parametrize("direction", ["transverse", "longitudinal"])
def test_isolation_cuts_the_piers_damage_to_a_third_or_less(results, direction):
    pier = severe(results, "pier_moment", direction)
    assert pier["isolation"] < min(pier["none"], pier["jacket"]) / 3
    assert pier["both"] < min(pier["jacket"], pier["fuse"])


def test_the_best_has_the_lowest_total(results):
    options = results["options"]
    assert list(options) == ["none", "jacket", "fuse", "both", "isolation"]
    both = options["both"]
    losses = both["expected_repair_cost"] + 3 * both["expected_closure_days"]
    assert both["expected_total_cost"] == pytest.approx(25 + 12 + 0.3 * losses)
    assert results["best"] == min(options, key=lambda name: options[name]["expected_total_cost"])


def test_fragility_rises_with_the_shaking(results):
    curves = results["fragility"]["severe_probability"]
    assert curves["none"]["any"][0] < 0.05 < 0.95 < curves["none"]["any"][-1]
    assert (np.diff(curves["none"]["any"]) > 0).all()
    assert (np.array(curves["isolation"]["any"]) < curves["none"]["any"]).all()


def test_fragility_at_the_studys_own_peak_is_its_result(cli, tmp_path, study):
    results = solved(cli, tmp_path, study | {"fragility": {"peaks": ["818 gal"]}})["results"]
    for name, option in results["options"].items():
        (point,) = results["fragility"]["severe_probability"][name]["any"]
        assert point == pytest.approx(option["severe_probability"], abs=1e-4)


def test_fragility_over_several_motions_is_their_mean(cli, tmp_path, study):
    study["measures"] = {"jacket": study["measures"]["jacket"]}
    for seed in (1, 2):
        np.savetxt(tmp_path / f"{seed}.csv", sample_motion(seed, duration=10).acceleration)

    def point(*seeds):
        motions = [{"record": f"{seed}.csv", "unit": "m/s2", "time_step": 0.01} for seed in seeds]
        changed = study | {"fragility": {"peaks": ["400 gal"], "motions": motions}}
        fragility = solved(cli, tmp_path, changed)["results"]["fragility"]
        return fragility["severe_probability"]["none"]["any"][0]

    first, second = point(1), point(2)
    assert abs(first - second) > 0.01
    assert point(1, 2) == pytest.approx((first + second) / 2)


def test_the_cheapest_is_passed_over_when_it_is_too_risky(cli, tmp_path, study):
    study["event_probability"] = 0.001
    assert solved(cli, tmp_path, study)["results"]["best"] == "none"
    assert (
        solved(cli, tmp_path, study | {"acceptable_probability": 0.5})["results"]["best"]
        == "isolation"
    )
    result = solved(cli, tmp_path, study | {"acceptable_probability": 0.001})
    assert result["results"]["best"] == result["results"]["safest"]
    assert "it is not enough" in result["warnings"][0]


def test_a_measure_cannot_win_by_leaving_its_own_risk_unassessed(cli, tmp_path, study):
    del study["measures"]["isolation"]["ultimate_displacement"], study["limits"], study["costs"]
    result = solved(cli, tmp_path, study)
    assert result["results"]["best"] in ("none", "jacket")
    assert sum("not ranked" in warning for warning in result["warnings"]) == 3


def test_a_measure_acts_only_in_its_directions(cli, tmp_path):
    study = example("retrofit") | {"fragility": {"peaks": []}}
    study["measures"] = {"fuse": {"directions": ["transverse"], "cost": 1}}
    none, fuse = (
        item["directions"] for item in solved(cli, tmp_path, study)["results"]["options"].values()
    )
    assert fuse["longitudinal"] == none["longitudinal"]
    assert fuse["transverse"]["parts"]["bearing"]["limits_kN"][-1] == pytest.approx(
        249 * 9.80665 / 3**0.5
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"measures": {}}, "at least one of jacket, fuse and isolation"),
        ({"measures": {"jacket": {"strength": 1.2}}}, "jacket needs its cost"),
        ({"measures": {"isolation": {"cost": 1}}}, "type isolation needs stiffness"),
        ({"bearing": {"yield_force": "400 tf"}}, "the fuse needs breaking_force"),
        ({"costs": {"repair": {}}}, "the repair of the pier needs figures for just C, B, A"),
        ({"transverse": {"histories": "a.csv"}}, "use the seismic solver for histories"),
        ({"limits": {"displacement": ["1 m"] * 3}}, "limits must come from its column"),
        ({"fragility": {"peaks": ["1 g"] * 201}}, "200 at most"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(cli, tmp_path, study, change, message):
    assert message in refusal(cli, tmp_path, study | change)


def test_a_study_gives_a_case_its_seismic_goal_and_leaves_the_rest_alone():
    facts = example("viaduct")["facts"]
    without, studied = diagnose(facts), diagnose(example_path("viaduct"))
    assert not without.goals["seismic_resistance"].known
    assert studied.goals["seismic_resistance"].score < 25
    assert studied.facts["seismic_best_retrofit"].value == "isolation"
    assert studied.verdict.class_ == without.verdict.class_
    assert studied.goals["serviceability"].score == without.goals["serviceability"].score


def test_a_cheapest_option_that_is_unsafe_says_so(cli, tmp_path, study):
    result = solved(cli, tmp_path, study | {"event_probability": "1/1000"})
    assert result["results"]["best"] == "none"
    assert "still leaves a probability" in result["warnings"][0]


def test_a_comparison_that_would_take_hours_is_refused(cli, tmp_path, study):
    study |= {"fragility": {"peaks": [f"{n + 1} gal" for n in range(200)]}}
    study["analysis"] = {"time_step": 1e-4}
    assert "or give fewer peaks" in refusal(cli, tmp_path, study)
