import json

import numpy as np
import pytest

from spansage.engine.errors import InputError
from spansage.solvers.studies import solve_file
from support.structure import EXAMPLES, write_study

GIRDER = {"name": "A", "rigidity": "2e12 kgf·cm2", "weight": "2 tf/m"}
BEAM = {"spans": "10 m", "carriageway": "4 m", "girders": [GIRDER]}
TEE = {"depth": "1 m", "web_width": "40 cm"}
TWO_TEES = {
    "spans": ["10 m"],
    "girder_spacing": "2 m",
    "concrete": {"modulus": "25 GPa"},
    "slab": {"thickness": "200 mm"},
    "girders": [{"name": "A", **TEE}, {"name": "B", **TEE}],
}
MANY_BEARINGS = TWO_TEES | {
    "spans": ["10 m"] * 12,
    "divisions": 4,
    "girders": [{"name": f"G{number}", **TEE} for number in range(12)],
}
FIRST_MODE = {"frequency": "10 Hz", "order": 1}
STUDIES = sorted(p.stem for p in EXAMPLES.glob("*.yaml") if not p.stem.endswith("-deck"))


def solve(folder, deck, solver="grillage", **more):
    return solve_file(write_study(folder, {"solver": solver, "deck": deck, **more}))


@pytest.mark.parametrize("name", STUDIES)
def test_an_example_gives_a_japanese_report_with_plots(cli, tmp_path, name):
    page = tmp_path / "report.html"
    outcome = cli("solve", "--example", name, "--json", "--lang", "ja", "--out", page)
    assert outcome.status == 0
    assert json.loads(outcome.out)["assumed"]
    assert "<svg" in page.read_text("utf-8")


def test_the_thesis_units_give_the_closed_forms(tmp_path):
    loads = [{"forces": {"girder": "A", "force": "10 tf"}}]
    results = solve(tmp_path, BEAM, loads=loads, influence=[{"girder": "A"}]).results
    assert max(results["loads"][0]["girders"]["A"]["deflection_mm"]) == pytest.approx(1e14 / 96e12)
    worst = results["truck"]["girders"]["A"]["moment"]["worst"]
    assert worst["total_kNm"] / 9.80665 == pytest.approx(2 * 100 / 8 + 16 * 2.5 + 4 * 0.5, rel=1e-5)
    assert np.max(results["influence"][0]["ordinates"]) == pytest.approx(2.5, rel=1e-4)


def test_the_peak_under_a_force_off_the_even_mesh_is_not_missed(tmp_path):
    loads = [{"forces": {"girder": "A", "at": "3.4 m", "force": "100 kN"}}]
    girder = solve(tmp_path, BEAM, loads=loads).results["loads"][0]["girders"]["A"]
    assert np.max(girder["moment_kNm"]) == pytest.approx(100 * 3.4 * 6.6 / 10)
    assert np.unique(np.round(girder["shear_kN"], 4)).tolist() == [-34, 66]


def test_dimensions_give_weight_and_rigidity_as_by_hand(tmp_path):
    girder = solve(tmp_path, TWO_TEES | {"surfacing": "1 kN/m2"}).results["girders"]["A"]
    assert girder["weight_kN_per_m"] == pytest.approx(24.5 * (0.4 + 0.32) + 2)
    inertia = 2 * 0.2**3 / 12 + 0.4 * 0.8**3 / 12 + 0.4 * 0.32 / 0.72 * 0.5**2
    assert girder["rigidity_kNm2"] == pytest.approx(25e6 * inertia)


def test_a_bearing_that_would_lift_is_named(tmp_path):
    solution = solve(tmp_path, BEAM | {"spans": ["3 m", "20 m"]}, truck=None)
    assert "girder A would have to pull down" in solution.outcome.warnings[0].en


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"spans": [10]}, "needs a unit"),
        ({"spans": ["-3 m"]}, "spans: should be greater"),
        ({"skew": 90}, "measured from the square"),
        ({"girder_spacing": None}, "give girder_spacing"),
        ({"concrete": {}}, "give the modulus"),
        ({"width": "1 m"}, "outside this width"),
        ({"carriageway": "2 m"}, "the truck needs 2.25 m"),
        ({"girders": [GIRDER, GIRDER]}, "used twice"),
        ({"girders": [GIRDER, {"name": "B", "depth": "1 m"}]}, "both depth and web_width"),
        ({"girders": [GIRDER, {"name": "B"}]}, "or else its rigidity and weight"),
        (
            {"girders": [{**GIRDER, "zones": [{"name": "z", "from": "4 m", "to": "12 m"}]}]},
            "zone z",
        ),
        ({"cross_beams": [{"name": "x", "at": "11 m", **TEE}]}, "beyond the deck"),
        ({"bearings": {"girders": "Z", "vertical": 0}}, 'no girder "Z"'),
        ({"bearings": {"supports": 2, "vertical": 0}}, "is a mechanism"),
        (
            {
                "spans": ["10 m"] * 12,
                "divisions": 100,
                "girders": [{**GIRDER, "name": n} for n in "ABC"],
            },
            "3,000",
        ),
    ],
)
def test_a_bad_deck_is_refused_in_engineering_terms(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        solve(tmp_path, TWO_TEES | change)


def test_a_shared_deck_reports_its_own_lines_and_format(tmp_path):
    (tmp_path / "deck.yaml").write_text("spans: 9 m\ngirders:\n  - {name: A}\n", "utf-8")
    with pytest.raises(InputError, match=r"deck\.yaml:3: girder A needs"):
        solve(tmp_path, "deck.yaml")
    (tmp_path / "deck.yaml").write_text("format: 2\n", "utf-8")
    with pytest.raises(InputError, match="this deck has format 2"):
        solve(tmp_path, "deck.yaml")


def test_local_damage_shows_in_damping_phase_and_sensitivity(tmp_path):
    zone = {"name": "cracked", "from": "4 m", "to": "6 m", "stiffness": "60%", "damping": "20%"}
    deck = TWO_TEES | {"girders": [{"name": "A", **TEE, "zones": [zone]}, {"name": "B", **TEE}]}
    gauges = {name: {"girder": name} for name in "AB"}
    results = solve(tmp_path, deck, "modes", gauges=gauges, count=2).results
    first, sensitivity = results["modes"][0], results["sensitivity"]
    assert 0.05 < first["damping_ratio"] < 0.2
    assert (first["amplitude"][0], first["phase_rad"][0]) == (1, 0)
    assert first["phase_rad"][1] > 0  # the damaged girder lags
    # Bending of the girders holds nearly all of the first mode's energy, and f goes as its root.
    assert sum(sensitivity["stiffness_loss"][0]["frequency_percent"]) == pytest.approx(-5, abs=0.1)
    assert results["parked"][1]["frequencies_hz"][0] < first["frequency_hz"]


def test_unconnected_girders_have_modes_but_no_sensitivities(tmp_path):
    deck = BEAM | {"girder_spacing": "2 m", "girders": [GIRDER, {**GIRDER, "name": "B"}]}
    solution = solve(tmp_path, deck, "modes", count=2)
    assert solution.results["sensitivity"]["added_mass"] == [None, None]
    assert "share one frequency" in solution.outcome.warnings[0].en


def test_a_continuous_deck_shows_hogging_and_numbers_its_modes_from_the_lowest(cli, tmp_path):
    girder = {"name": "A", "rigidity": "3000 MN*m2", "weight": "25 kN/m"}
    deck = {"spans": ["10 m", "10 m"], "carriageway": "3 m", "girders": [girder]}
    modes = cli("solve", write_study(tmp_path, {"solver": "modes", "deck": deck, "count": 1})).out
    assert "bending 1" in modes
    forces = cli("solve", write_study(tmp_path, {"solver": "grillage", "deck": deck})).out
    assert "Hogging" in forces


@pytest.mark.parametrize(
    ("solver", "deck", "more", "words"),
    [
        ("grillage", BEAM, {"influence": [{"girder": "Z"}]}, '主桁 "Z" はありません（指定できる値'),
        ("grillage", BEAM | {"girders": [{"name": "A"}]}, {}, "主桁Aには桁高"),
        ("grillage", BEAM | {"carriageway": "1 m"}, {}, "車道幅員は1 mですが"),
        ("identification", BEAM, {"modes": [FIRST_MODE], "identify": "slab"}, "同定できません"),
        ("identification", MANY_BEARINGS, {"modes": [FIRST_MODE], "bearings": "each"}, "未知数が"),
    ],
)
def test_a_refusal_is_in_japanese_too(tmp_path, solver, deck, more, words):
    with pytest.raises(InputError) as caught:
        solve(tmp_path, deck, solver, **more)
    assert words in caught.value.describe("ja")
