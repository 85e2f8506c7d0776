import pytest

from support.earthquake import example, refusal, run_study, solved

ISOLATOR = {
    "type": "isolation",
    "yield_force": "75 tf",
    "stiffness": "4000 tf/m",
    "post_yield_stiffness": "620 tf/m",
}


@pytest.fixture
def study():
    return example("pier_response")


def test_the_example_passes_its_ultimate_displacement_and_says_so(cli, tmp_path, study):
    result = solved(cli, tmp_path, study)
    results = result["results"]
    assert results["steps"] == 15_000
    assert results["skeleton"]["yield"]["moment_kNm"] == pytest.approx(4550 * 9.80665)
    assert results["peaks"]["displacement_mm"] > results["skeleton"]["ultimate"]["displacement_mm"]
    assert results["energy_imbalance_percent"] < 1
    assert "past its ultimate displacement" in result["warnings"][0]


def test_displacements_may_stand_in_for_curvatures(cli, tmp_path, study):
    first = solved(cli, tmp_path, study)["results"]
    study["pier"]["column"] = {
        name: {"moment": f"{at['moment_kNm']} kN*m", "displacement": f"{at['displacement_mm']} mm"}
        for name, at in first["skeleton"].items()
    }
    assert solved(cli, tmp_path, study)["results"]["peaks"] == pytest.approx(first["peaks"])


def test_each_measure_acts_as_it_should(cli, tmp_path, study):
    fuse = {"type": "fuse", "breaking_force": "1400 kN"}
    plain, jacket, fused, isolated = (
        solved(cli, tmp_path, study | change)["results"]
        for change in ({}, {"jacket": {"strength": 1.3}}, {"bearing": fuse}, {"bearing": ISOLATOR})
    )
    assert jacket["ductility"] < plain["ductility"]
    assert jacket["peaks"]["bearing_force_kN"] > plain["peaks"]["bearing_force_kN"]
    assert fused["fuse_broken"]
    assert fused["peaks"]["bearing_force_kN"] == pytest.approx(1400, rel=0.05)
    slip = isolated["peaks"]["bearing_displacement_mm"] / 1000
    hardened = 75 + 620 * (slip - 75 / 4000)
    assert isolated["peaks"]["bearing_force_kN"] == pytest.approx(hardened * 9.80665, rel=1e-3)


def test_an_overloaded_bearing_is_flagged(cli, tmp_path, study):
    result = solved(cli, tmp_path, study | {"bearing": {"yield_force": "100 tf"}})
    assert any("past its yield_force" in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"analysis": {"iterations": 1}}, "did not converge in 1 iteration"),
        ({"bearing": {"type": "fuse"}}, "type fuse needs breaking_force"),
        ({"bearing": {"breaking_force": "1 MN"}}, "does not apply to a bearing of type fixed"),
        ({"bearing": ISOLATOR | {"stiffness": "1 tf/m"}}, "must not exceed stiffness"),
        ({"bearing": {"yield_force": "3 stones"}}, 'the unit "stones"'),
        ({"jacket": {}}, "a jacket needs either column"),
        ({"motion": {"synthetic": {}}}, "needs its peak"),
    ],
)
def test_a_bad_study_is_refused_with_its_cause(cli, tmp_path, study, change, message):
    assert message in refusal(cli, tmp_path, study | change)


@pytest.mark.parametrize(
    ("ultimate", "message"),
    [
        ({"moment": "100 tf*m", "curvature": 0.01}, "must rise"),
        ({"moment": "90000 tf*m", "curvature": 0.002}, "must grow softer"),
        ({"moment": "6000 tf*m", "displacement": "1 m"}, "at all three"),
    ],
)
def test_an_impossible_column_is_refused(cli, tmp_path, study, ultimate, message):
    study["pier"]["column"]["ultimate"] = ultimate
    assert message in refusal(cli, tmp_path, study)


@pytest.mark.parametrize(
    ("name", "plots"),
    [("ground_motion", 2), ("pier_response", 3), ("seismic_p1", 2), ("retrofit", 2)],
)
def test_reports_draw_their_plots(cli, tmp_path, name, plots):
    study, page = example(name), tmp_path / "report.html"
    study.pop("transverse", None)
    if name == "retrofit":
        study["fragility"] = {"peaks": ["400 gal"]}
    assert run_study(cli, tmp_path, study, "--out", page, "--lang", "ja").status == 0
    assert page.read_text("utf-8").count('<svg class="plot"') == plots
