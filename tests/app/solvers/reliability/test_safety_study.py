import pytest

from spansage import diagnose
from spansage.library import example_path
from support.reliability import refusal, safety_study, solved, written

TRUCK = 20.3 * 9.80665  # kN


def girder(cli, folder, name="G1", **changes):
    return solved(cli, folder, safety_study(**changes))["results"]["girders"][name]


def test_a_single_beam_agrees_with_a_hand_calculation(cli, tmp_path):
    found, weight = girder(cli, tmp_path), 24.5 * (0.4 * 0.8 + 2.5 * 0.2)
    bending, shear = found["bending"], found["shear"]
    assert bending["dead_knm"]["mean"] == pytest.approx(weight * 12**2 / 8, rel=0.005)
    assert bending["live_knm"]["mean"] == pytest.approx(TRUCK * (0.8 * 3 + 0.2 * 1), rel=0.005)
    assert shear["live_kn"]["mean"] == pytest.approx(TRUCK * (0.8 + 0.2 * 8 / 12), rel=0.005)
    couple = 2400 * (0.9 - 2400 / (2 * 0.85 * 20e3 * 2.5))
    assert bending["capacity_knm"]["mean"] == pytest.approx(1.09 * couple)
    # Eq. 3.36: (2,281.0 − 1.1 × 361.6) / 517.6, all in kN·m.
    assert bending["safety_factor"] == pytest.approx(3.64, abs=0.02)
    assert sum(bending["importance"].values()) == pytest.approx(1)
    # Its forces follow from equilibrium alone, whatever its stiffness.
    assert bending["dead_knm"]["deviation"] < 0.01 * bending["dead_knm"]["mean"]


def test_a_stiff_girder_draws_load_and_loses_safety(cli, tmp_path):
    stiff = "  - {name: G1, rigidity: 3000 MN·m2}"
    before, after = (girder(cli, tmp_path, girders=3, entries=e)["bending"] for e in ("", stiff))
    assert after["dead_knm"]["mean"] > before["dead_knm"]["mean"]
    assert after["beta"] < before["beta"]


def test_a_short_corroded_stretch_is_not_missed_between_nodes(cli, tmp_path):
    rust = "  - {from: 2.5 m, to: 2.8 m, main_bars: 25 cm2}"
    result = solved(cli, tmp_path, safety_study(entries=rust))
    assert result["results"]["girders"]["G1"]["bending"]["station_m"] == 4
    assert result["facts"]["safety_index"] < 1
    assert "below the limit in bending" in result["warnings"][0]


def test_a_continuous_girder_is_checked_over_its_pier(cli, tmp_path):
    spans = "[12 m, 12 m]"
    assert "no top_bars" in refusal(cli, tmp_path, safety_study(spans=spans))
    found = girder(cli, tmp_path, spans=spans, entries="  - {top_bars: 50 cm2}")["bending"]
    assert (found["station_m"], found["sign"]) == (12, -1)


def test_bearing_restraint_counts_only_when_asked_for(cli, tmp_path):
    def beta(keys):
        text = safety_study(keys=keys).replace(
            "  div", "  bearings: {rotation: 500 MN·m/rad}\n  div"
        )
        return solved(cli, tmp_path, text)["results"]["girders"]["G1"]["bending"]["beta"]

    assert beta("") == pytest.approx(girder(cli, tmp_path)["bending"]["beta"])
    assert beta("bearing_restraint: yes") > beta("") + 0.1


def test_the_sampling_check_and_the_report(cli, tmp_path):
    found = girder(cli, tmp_path, girders=2, keys="samples: 150")["shear"]
    assert found["sampling"]["beta"] == pytest.approx(found["beta"], abs=0.08)
    assert found["sampling"]["deviation_ratio"]["live"] == pytest.approx(1, abs=0.25)
    cli("solve", tmp_path / "study.yaml", "--out", tmp_path / "r.html", "--lang", "ja")
    assert (tmp_path / "r.html").read_text(encoding="utf-8").count("<svg") == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("deviation: 3 MPa", "deviation: -3 MPa", "study.yaml:16: deviation cannot be negative"),
        ("80 cm2", "80", "main_bars needs a unit"),
        ("80 cm2", "80 m2", "check its unit"),
        ("mean: 20 MPa", "mean: 20 kgf/cm2", "check its unit"),
        ("    stirrup_spacing: 0.25 m\n", "", "needs stirrup_spacing"),
        ("effective_depth: 0.9 m", "effective_depth: 9 m", "beyond its depth"),
        ("  - main_bars", "  - name: G9\n    main_bars", 'no girder "G9"'),
        ("  - main_bars", "  - to: 20 m\n    main_bars", "within the deck's 12 m"),
        ("  div", "  bearings: {vertical: 0}\n  div", "mechanism"),
        ("  - main_bars", "  - rigidity: 900 kN·m2\n    main_bars", "times the design rigidity"),
        ("deck:", "identification: a.yaml\ndeck:", "found deck and identification"),
    ],
)
def test_bad_input_is_refused_in_engineering_terms(cli, tmp_path, old, new, message):
    assert message in refusal(cli, tmp_path, safety_study().replace(old, new))


def test_a_failed_study_leaves_its_facts_unknown(tmp_path):
    written(tmp_path, safety_study(spans="[12 m, 12 m]"), "safety.yaml")
    result = diagnose(written(tmp_path, "studies: [safety.yaml]"))
    assert "safety_index" not in result.facts
    assert "top_bars" in result.solver_runs[0].failure.en


def test_kashitani_goes_from_its_modes_and_cores_to_a_diagnosis():
    result = diagnose(example_path("kashitani"))
    assert not any(run.failure for run in result.solver_runs)
    assert result.facts["stiffness_loss"].by == "identification"
    assert 2.08 < result.facts["safety_index"].value < 3
    assert {"updated_life", "test_due_age", "strengthening_outlook"} <= set(result.facts)
    assert result.verdict.class_ == "III"  # from its cracks, which the tests do not excuse
    assert any("disagree" in advice.text.en for advice in result.advice)


@pytest.mark.parametrize("cores", ["9 MPa", "[8 MPa, 10 MPa]"])
def test_a_stated_strength_does_not_hide_weaker_cores(cli, tmp_path, cores):
    deck, girders = safety_study().removeprefix("solver: safety\n").split("\ngirders:")
    tests = f"modes: [{{frequency: 7, order: 1}}]\ncores: {{G1: {{strength: {cores}}}}}"
    written(tmp_path, f"solver: identification\nidentify: girders\n{deck}\n{tests}", "tests.yaml")
    facts = solved(cli, tmp_path, f"solver: safety\nidentification: tests.yaml\ngirders:{girders}")[
        "facts"
    ]
    assert facts["concrete_strength"] == "9.0 MPa"


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"spans": "[21 m]", "keys": "truck: {mean: 20 tf, deviation: 3 tf}"}, "is one truck"),
        ({"keys": "truck: {mean: 14 tf, deviation: 2 tf}"}, "kept off the bridge"),
        ({"keys": "model_factor: {bending: {mean: 1.09, deviation: 0.1}}"}, "is kinder"),
        ({}, "bare concrete"),
        ({"keys": "truck: {mean: 21 tf, deviation: 0 tf}"}, "No scatter is given to truck"),
        ({"entries": "  - {steel_strength: {mean: 300 MPa, deviation: 0 MPa}}"}, "steel_strength"),
        ({"keys": "beta_limit: 1.5"}, "below the usual 2.08"),
        ({"keys": "impact: 0.1"}, "impact factor of only 0.10"),
    ],
)
def test_inputs_that_flatter_beta_are_pointed_out(cli, tmp_path, changes, warning):
    assert warning in " ".join(solved(cli, tmp_path, safety_study(**changes))["warnings"])


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("  div", "  surfacing: 1 kPa\n  div", "kerbs and railings are left out"),
        ("0.4 m}", "0.4 m, added_weight: 3 kN/m}", "has no surfacing"),
    ],
)
def test_each_missing_dead_load_is_pointed_out(cli, tmp_path, old, new, warning):
    assert warning in " ".join(solved(cli, tmp_path, safety_study().replace(old, new))["warnings"])


def test_the_codes_impact_is_that_of_a_heavier_truck(cli, tmp_path):
    factor = 1 + 20 / (50 + 12)
    truck = f"truck: {{mean: {20.3 * factor} tf, deviation: {3.37 * factor} tf}}"
    plain, heavier, counted = (
        solved(cli, tmp_path, safety_study(keys=keys)) for keys in ("", truck, "impact: 0.32")
    )
    beta = plain["results"]["with_code_impact"]["beta"]
    assert beta == pytest.approx(heavier["results"]["beta"], abs=1e-3)
    assert beta < plain["results"]["beta"] - 0.1
    assert "impact" in plain["results"]["loads"]["not_counted"]
    assert counted["results"]["with_code_impact"] is None
    assert "impact" not in " ".join(counted["warnings"])


@pytest.mark.parametrize(("lang", "said"), [("en", "counts no impact"), ("ja", "衝撃を考慮して")])
def test_the_lack_of_impact_is_said_wherever_beta_is_shown(cli, tmp_path, lang, said):
    beta = solved(cli, tmp_path, safety_study())["results"]["with_code_impact"]["beta"]
    case, report = written(tmp_path, "studies: [study.yaml]", "case.yaml"), tmp_path / "r.html"
    for command in (("solve", tmp_path / "study.yaml"), ("diagnose", case)):
        shown = [cli(*command, "--lang", lang, *more).out for more in ([], ["--json"])]
        cli(*command, "--lang", lang, "--out", report)
        for text in (*shown, report.read_text(encoding="utf-8")):
            assert "".join(said.split()) in "".join(text.split())
            assert f"{beta:.2f}" in text


def test_a_girder_that_impact_takes_below_the_limit_is_pointed_out(cli, tmp_path):
    found = solved(
        cli, tmp_path, safety_study(entries="  - {main_bars: 160 cm2, stirrups: 3.2 cm2}")
    )
    assert found["results"]["beta"] > 2.08
    assert "which is below the limit of 2.08" in found["warnings"][0]


def test_a_vanishing_scatter_is_as_none(cli, tmp_path):
    none, tiny = (
        girder(cli, tmp_path, entries=f"  - {{stiffness_variation: {size}}}")["shear"]["beta"]
        for size in (0, 1e-300)
    )
    assert tiny == none


def test_sampling_that_would_take_hours_is_refused(cli, tmp_path):
    assert "samples at most" in refusal(cli, tmp_path, safety_study(20, keys="samples: 20000"))


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (safety_study(spans="[12 m, 12 m]"), "上側鉄筋（top_bars）"),
        (safety_study(entries="  - effective_depth: 2 m"), "主桁G1の有効高さ"),
    ],
)
def test_a_refusal_is_in_japanese(cli, tmp_path, study, message):
    status, _, err = cli("solve", written(tmp_path, study), "--lang", "ja")
    assert status == 2
    assert message in "".join(err.split())
