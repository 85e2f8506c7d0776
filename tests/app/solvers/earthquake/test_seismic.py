import json

import numpy as np
import pytest

from spansage.library import example_path
from support.earthquake import example, refusal, run_study, solved


@pytest.fixture
def study():
    """Pier P-1 across the bridge."""
    study = example("seismic_p1")
    del study["longitudinal"]
    return study


@pytest.fixture
def supplied():
    study = example("seismic_histories")
    responses = example_path("seismic_histories").with_name("synthetic_responses.csv")
    study["transverse"] |= {"histories": str(responses), "interactions": []}
    return study


def severe(result, direction="transverse"):
    parts = result["results"]["directions"][direction]["parts"]
    return {name: part["states"]["A"] for name, part in parts.items()}


def linked(study, *interactions, direction="transverse"):
    return study | {direction: study[direction] | {"interactions": list(interactions)}}


@pytest.mark.parametrize(
    ("pier", "documented"),
    [("p1", (0.95, 0.59, 0.61)), ("p2", (0.93, 0.63, 0.56)), ("p3", (0.89, 0.05, 0.47))],
)
def test_the_three_piers_give_the_documented_figures(cli, pier, documented):
    """A regression check on the manual's table, not a validation."""
    result = json.loads(cli("solve", "--example", f"seismic_{pier}", "--json").out)
    assert list(severe(result).values())[:3] == pytest.approx(documented, abs=0.01)
    assert result["facts"]["seismic_study_partial"] is False
    for direction in result["results"]["directions"].values():
        assert len(direction["parts"]) == 5
        for part in direction["parts"].values():
            assert sum(part["states"].values()) == pytest.approx(1)


def test_the_limits_are_those_of_table_3(cli, tmp_path, study):
    parts = solved(cli, tmp_path, study)["results"]["directions"]["transverse"]["parts"]
    assert parts["pier_moment"]["limits_kNm"] == pytest.approx(
        np.array([4550, 5310, 5690]) * 9.80665
    )
    yielding, moderate, _ = parts["pier_displacement"]["limits_mm"]
    assert moderate == pytest.approx(3 * yielding)
    assert list(parts["bearing"]["states"]) == ["A", "B", "C"]


def test_supplied_histories_give_what_our_own_analysis_does(cli, tmp_path, study, supplied):
    ours, theirs = severe(solved(cli, tmp_path, study)), severe(solved(cli, tmp_path, supplied))
    assert theirs == pytest.approx({name: ours[name] for name in theirs}, abs=0.02)


def test_the_papers_factors_give_its_gain_from_a_jacket(cli, tmp_path, supplied):
    """About two thirds of P(A) by moment is left, and none by displacement (§4.2)."""
    supplied["longitudinal"] = supplied["transverse"]
    before = severe(solved(cli, tmp_path, supplied))
    jacket = (
        {"measure": "jacket", "affects": part, "paper": "P-1"} for part in ("pier", "bearing")
    )
    isolation = {"measure": "isolation", "affects": "pier", "paper": "P-1"}
    study = linked(linked(supplied, *jacket), isolation, direction="longitudinal")
    result = solved(cli, tmp_path, study)
    jacketed, isolated = severe(result), severe(result, "longitudinal")
    assert jacketed["pier_moment"] / before["pier_moment"] == pytest.approx(2 / 3, abs=0.05)
    assert jacketed["bearing"] > before["bearing"]
    assert jacketed["pier_displacement"] == isolated["pier_displacement"] == 0
    assert isolated["pier_moment"] < jacketed["pier_moment"]
    assert any("Do not rely on that figure alone" in warning for warning in result["warnings"])


def test_fitted_factors_reproduce_the_second_analysis(cli, tmp_path, study):
    jacket = {"strength": 1.3, "ductility": 1.2}
    second = severe(solved(cli, tmp_path, study | {"jacket": jacket}))
    links = ({"affects": part, "fit": {"jacket": jacket}} for part in ("pier", "bearing"))
    assert severe(solved(cli, tmp_path, linked(study, *links))) == pytest.approx(second, abs=2e-3)


@pytest.mark.parametrize(("threshold", "too_late"), [(0.5, False), (0.999, True)])
def test_a_breaking_bearing_eases_the_pier_unless_it_starts_too_late(
    cli, tmp_path, study, threshold, too_late
):
    study["bearing"] = {"allowable_force": "120 tf", "yield_force": "200 tf"}
    broken = solved(
        cli, tmp_path, study | {"bearing": {"type": "fuse", "breaking_force": "200 tf"}}
    )
    link = {"when": "bearing", "affects": "pier", "fit": True, "threshold": threshold}
    result = solved(cli, tmp_path, linked(study, link))
    gap = severe(result)["pier_moment"] - severe(broken)["pier_moment"]
    assert gap > 0.05 if too_late else abs(gap) < 0.01
    assert any("away from the second analysis" in text for text in result["warnings"]) == too_late


def test_given_factors_ease_and_worsen_once_their_cause_is_likely(cli, tmp_path, study):
    def pier(**link):
        changed = linked(study, {"when": "bearing", "affects": "pier", **link})
        return severe(solved(cli, tmp_path, changed))["pier_displacement"]

    never = pier(eases=1, threshold=0.99)
    assert pier(eases=[0, 0.5, 0.5]) < never < pier(worsens="50%")
    assert never == severe(solved(cli, tmp_path, study))["pier_displacement"]


def test_a_fuse_is_not_severe_damage_and_does_not_ease_the_pier_twice(cli, tmp_path, study):
    study["bearing"] = {"type": "fuse", "breaking_force": "144 tf"}
    alone = solved(cli, tmp_path, study)
    assert severe(alone)["bearing"] > 0.99 > alone["results"]["severe_probability"]
    again = solved(cli, tmp_path, linked(study, {"when": "bearing", "affects": "pier", "eases": 1}))
    assert severe(again) == severe(alone)


@pytest.mark.parametrize(
    ("judged_by", "demand"), [("both", "pier_moment"), ("displacement", "pier_displacement")]
)
def test_severe_damage_is_state_a_in_any_part(cli, tmp_path, supplied, judged_by, demand):
    result = solved(cli, tmp_path, supplied | {"judge_pier_by": judged_by})
    parts = severe(result)
    expected = 1 - (1 - parts[demand]) * (1 - parts["bearing"])
    assert result["facts"]["seismic_severe_probability"] == pytest.approx(expected)


def test_what_is_left_out_is_named(cli, tmp_path, study):
    del study["bearing"]
    result = solved(cli, tmp_path, study)
    assert "transverse bearing" in result["results"]["not_assessed"]
    assert result["facts"]["seismic_study_partial"] is True
    assert "pier, longitudinal" in result["warnings"][0]


@pytest.mark.parametrize(
    ("interaction", "message"),
    [
        ({"when": "bearing", "affects": "pier"}, "just one of eases, worsens, paper and fit"),
        ({"when": "bearing", "affects": "pier", "paper": "P-1"}, "the paper has no factors for"),
        ({"affects": "pier", "eases": [0.1, 0.2]}, "takes one factor, or 3"),
        ({"affects": "pier", "eases": 2}, "less than or equal to 1"),
        ({"when": "seat", "affects": "pier", "eases": 1}, "the seat has no limits or no response"),
        ({"when": "bearing", "affects": "pier", "fit": True}, "fit needs its own histories"),
    ],
)
def test_a_bad_interaction_is_refused(cli, tmp_path, supplied, interaction, message):
    assert message in refusal(cli, tmp_path, linked(supplied, interaction))


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("time,moment", "its unit is not given"),
        ("time,moment (kN)", "cannot be converted"),
        ("time,torque (kN*m)", "has none of the columns"),
        ("time,girder_displacement (m)", "no part with both a response and limits"),
    ],
)
def test_unusable_histories_are_refused(cli, tmp_path, supplied, header, message):
    rows = "".join(f"{step / 100},{np.sin(step / 5)}\n" for step in range(300))
    (tmp_path / "responses.csv").write_text(f"{header}\n{rows}", encoding="utf-8")
    supplied["transverse"]["histories"] = "responses.csv"
    assert message in refusal(cli, tmp_path, supplied)


@pytest.mark.parametrize(("peak", "has_facts"), [("20 gal", False), ("150 gal", True)])
def test_surviving_weak_shaking_shows_little(cli, tmp_path, study, peak, has_facts):
    study["transverse"]["motion"]["peak"] = peak
    result = solved(cli, tmp_path, study)
    assert bool(result["facts"]) == has_facts
    assert "weak for a great earthquake" in " ".join(result["warnings"])


def test_a_vertical_record_is_refused(cli, tmp_path, study):
    rows = "".join(f"{step / 100},1,{np.sin(step / 5)}\n" for step in range(300))
    (tmp_path / "record.csv").write_text(f"time,NS (g),UD (g)\n{rows}", encoding="utf-8")
    study["transverse"]["motion"] = {"record": "record.csv", "component": "UD"}
    assert "UD is vertical" in refusal(cli, tmp_path, study)


def test_a_strong_part_that_misses_the_peak_is_pointed_out(cli, tmp_path, supplied):
    supplied["transverse"]["strong_part"] = [0, 2]
    assert "leaves out the peak" in " ".join(solved(cli, tmp_path, supplied)["warnings"])


@pytest.mark.parametrize(
    ("interaction", "message"),
    [
        ({"when": "seat", "affects": "pier", "eases": 1}, "橋軸直角方向の桁かかり長には境界値"),
        ({"when": "bearing", "affects": "pier"}, "1つだけを指定してください"),
    ],
)
def test_a_refusal_names_its_line_in_japanese(cli, tmp_path, supplied, interaction, message):
    status, _, err = run_study(cli, tmp_path, linked(supplied, interaction), "--lang", "ja")
    lines = (tmp_path / "study.yaml").read_text("utf-8").splitlines()
    line = lines.index(f"  - when: {interaction['when']}") + 1
    assert status == 2
    assert message in "".join(err.split())
    assert f"study.yaml:{line}:" in "".join(err.split())
