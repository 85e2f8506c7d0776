import json

import numpy as np
import pytest

from spansage import diagnose
from spansage.engine.inference.findings import Findings, Interval
from spansage.solvers.reliability.ageing.solver import from_facts
from support import shared
from support.reliability import refusal, safety_study, solved, written

KASHITANI = "solver: ageing\nage: 41\ncarbonation_rate: 0.542\n"


def test_the_acceptance_study(cli):
    expected = json.loads(shared("acceptance/ageing.expected.json").read_text(encoding="utf-8"))
    wanted = expected["results"]["shear"]
    shear = json.loads(cli("solve", shared("acceptance/ageing.yaml"), "--json").out)["results"][
        "shear"
    ]
    assert shear["beta"] == pytest.approx(wanted["beta"], abs=0.005)
    assert shear["test_due_age"] == pytest.approx(wanted["test_due_age"], abs=0.06)


@pytest.mark.parametrize(
    "carbonation",
    [
        "carbonation_rate: 5.42 mm/√年",
        "carbonation_rate: ０．５４２",
        "carbonation_rate: 5.42 mm/sqrt(year)",
        "carbonation_depth: 34.7 mm",
    ],
)
def test_carbonation_is_read_however_it_is_written(cli, tmp_path, carbonation):
    result = solved(cli, tmp_path, f"solver: ageing\nage: 41年\n{carbonation}")
    assert result["results"]["shear"]["beta"] == pytest.approx(2.5, abs=0.001)
    assert not result["warnings"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age: 41\ncarbonation_depth: 35", "needs a unit"),
        ("age: 41\ncarbonation_rate: 5.42", "check the unit"),
        ("age: 41", "give carbonation_depth or carbonation_rate"),
        ("age: 0\ncarbonation_rate: 0.5", "age: should be greater"),
        ("age: 41\ncarbonation_rate: 0.5\ntest: {age: 50}", "exactly one of"),
        ("age: 41\ncarbonation_rate: 0.5\ntest: {beta: {shear: 2.6-2.4}}", "low to high"),
        ("age: 41\ncarbonation_rate: 0.5\ntest: {decay_ratio: {shear: 0.1}}", "measured beta"),
        ("age: 41\ncarbonation_rate: 0.5\ntest: {safety: study.yaml}", "not for safety"),
    ],
)
def test_bad_input_is_refused(cli, tmp_path, text, message):
    assert message in refusal(cli, tmp_path, f"solver: ageing\n{text}")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("age: 70\ncarbonation_rate: 0.5", "outside the 27 to 52"),
        ("age: 1\ncarbonation_rate: 3", "further from the reference"),
        ("age: 200\ncarbonation_rate: 0", "oldest cored"),
        ("age: 30\ncarbonation_rate: 0.3\nbridge: {span: 30 m}", "its span"),
        ("age: 30\ncarbonation_rate: 0.3\nbridge: {cross_beams: no}", "no cross beams"),
    ],
)
def test_outside_the_curves_there_is_a_warning_and_still_a_number(cli, tmp_path, text, warning):
    result = solved(cli, tmp_path, f"solver: ageing\n{text}")
    assert warning in " ".join(result["warnings"])
    assert 0 <= result["results"]["shear"]["remaining_life_years"]["constant_material"] < 60


def test_life_is_counted_from_a_later_test(cli, tmp_path):
    result = solved(cli, tmp_path, KASHITANI + "test: {age: 53, decay_ratio: {shear: 1.1-1.2}}")
    updated = result["results"]["shear"]["updated"]
    assert updated["remaining_life_years"]["constant_material"] == pytest.approx(2.1, abs=0.1)
    assert "Bending was not tested" in result["warnings"][0]


def test_an_earlier_test_does_not_give_back_the_years_since(cli, tmp_path):
    result = solved(cli, tmp_path, KASHITANI + "test: {age: 36, beta: {shear: 2.6}}")
    updated = result["results"]["shear"]["updated"]
    ends = [updated[key]["constant_material"] for key in ("limit_age", "remaining_life_years")]
    assert ends[0] - ends[1] == pytest.approx(41)
    assert result["facts"]["safety_index"] < 2.5


def test_a_test_in_one_mode_does_not_vouch_for_the_other(cli, tmp_path):
    facts = solved(cli, tmp_path, KASHITANI + "test: {beta: {bending: 2.9}}")["facts"]
    assert facts["updated_life"] == facts["forecast_life"]
    old = KASHITANI.replace("41", "90") + "test: {beta: {bending: 2.9}}"
    assert "updated_life" not in solved(cli, tmp_path, old)["facts"]


def test_a_safety_study_serves_as_the_test(cli, tmp_path):
    beta = solved(cli, tmp_path, safety_study())["results"]["girders"]["G1"]["shear"]["beta"]
    written(tmp_path, safety_study(), "safety.yaml")
    result = solved(cli, tmp_path, KASHITANI + "test: {safety: safety.yaml}")
    assert result["results"]["shear"]["updated"]["beta"] == pytest.approx(beta)


def test_the_edge_girders_of_the_thesis_give_its_reference_curves(cli):
    fits = json.loads(cli("solve", "--example", "ageing_refitted", "--json").out)["results"]
    bending, shear = (list(fits["reference"][mode].values()) for mode in ("bending", "shear"))
    assert bending == pytest.approx([11.8, -0.0145], rel=0.004)
    assert shear == pytest.approx([14.6, -0.0197], rel=0.004)


def test_an_owners_table_refits_only_what_it_holds(cli, tmp_path):
    rows = [f"{t};{4 * np.exp(-0.008 * t):.5f};{0.2 * t**0.5:.5f}" for t in (50, 70, 90)]
    table = "\n".join(["橋齢;せん断β;中性化深さ (cm)", *rows])
    (tmp_path / "own.csv").write_text(table.replace(".", ","), encoding="cp932")
    text = "solver: ageing\nage: 70\ncarbonation_rate: 0.2\nreference: own.csv"
    results = solved(cli, tmp_path, text)["results"]
    assert results["shear"]["beta"] == pytest.approx(4 * np.exp(-0.56), abs=1e-3)
    assert results["reference"]["bending"]["scale"] == 11.91


def test_a_bad_cell_of_the_table_is_named(cli, tmp_path):
    written(tmp_path, "age,shear_beta\n30,2.8\n40,-2\n50,2.2", "own.csv")
    assert 'own.csv:3: column "shear_beta"' in refusal(
        cli, tmp_path, KASHITANI + "reference: own.csv"
    )


def test_facts_alone_give_what_a_study_gives(cli, tmp_path):
    study = solved(cli, tmp_path, "solver: ageing\nage: 47\ncarbonation_depth: 28 mm")["facts"]
    facts = diagnose({"age": 47, "carbonation_depth": 28}).facts
    for name in ("forecast_life", "test_due_age"):
        assert facts[name].origin == "solver"
        ends = [list(map(float, text.split()[:3:2])) for text in (facts[name].value, study[name])]
        assert ends[0] == ends[1]


def test_ranges_widen_the_forecast_and_unknowns_stay_unknown():
    age = Interval(np.array([40, 45, 40, np.nan, 0.0]), np.array([40, 45, 45, np.nan, 0.0]))
    depth = Interval(np.array([20, 50, 20, 20, 5.0]), np.array([20, 50, 50, 20, 5.0]))
    life = from_facts(Findings(5, {"age": age, "carbonation_depth": depth}))["forecast_life"]
    assert (life.low[2], life.high[2]) == (life.low[1], life.high[0])
    assert life.known.tolist() == [True, True, True, False, False]


@pytest.mark.parametrize(("lang", "words"), [("en", "after the test"), ("ja", "更新後")])
def test_the_report_has_its_plot(cli, tmp_path, lang, words):
    cli("solve", "--example", "ageing_updated", "--out", tmp_path / "r.html", "--lang", lang)
    assert words in (tmp_path / "r.html").read_text(encoding="utf-8").partition("<svg")[2]


@pytest.mark.parametrize(("tested", "fact"), [(2.9, None), (2.6, 2.6), (1.9, 1.9)])
def test_only_a_low_beta_in_one_mode_stands_for_the_girder(cli, tmp_path, tested, fact):
    result = solved(cli, tmp_path, KASHITANI + f"test: {{beta: {{bending: {tested}}}}}")
    assert result["facts"].get("safety_index") == fact
    assert ("already below the limit" in " ".join(result["warnings"])) == (tested < 2.08)
