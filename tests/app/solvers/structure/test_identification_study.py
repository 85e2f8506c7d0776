import numpy as np
import pytest

from spansage.engine.errors import InputError
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.numerics.structure.vibration.modes import real_modes
from spansage.solvers.files import StudyFiles
from spansage.solvers.structure.identification.analysis import identified_deck
from spansage.solvers.studies import read_study, solve_file
from support.structure import EXAMPLES, KGF_CM2, write_study

DECK = read_yaml(EXAMPLES / "kashitani-deck.yaml")
KASHITANI = read_yaml(EXAMPLES / "kashitani-identification.yaml") | {"deck": DECK}
GAUGES = read_yaml(EXAMPLES / "drop-test-identification.yaml")["gauges"]
BENDING = {"frequency": 10.33, "shape": {"A": 0.8, "B": 0.9, "C": 1}}


def identify(folder, **entries):
    return solve_file(write_study(folder, {"solver": "identification", "deck": DECK, **entries}))


def modes_of(folder, deck):
    study = {"solver": "modes", "deck": deck, "gauges": GAUGES, "parked": []}
    return [
        {"frequency": m["frequency_hz"], "shape": dict(zip(GAUGES, m["amplitude"], strict=True))}
        for m in solve_file(write_study(folder, study)).results["modes"]
        if any(m["amplitude"])
    ]


def losses(solution):
    return [girder["stiffness_loss_percent"] for girder in solution.results["girders"].values()]


def test_kashitani_has_girder_a_the_stiffest_and_says_that_it_leans_on_the_cores():
    solution = solve_file(EXAMPLES / "kashitani-identification.yaml")
    girders, facts = solution.results["girders"], solution.outcome.facts
    assert max(girders, key=lambda name: girders[name]["rigidity_kNm2"]) == "A"
    for girder, printed in zip(girders.values(), [2.44e12, 1.92e12, 1.96e12], strict=True):
        assert (
            abs(girder["rigidity_kNm2"] - printed * KGF_CM2 / 1e3) < girder["standard_error_kNm2"]
        )
    assert facts == {
        "stiffness_loss": f"{max(losses(solution)):.1f} %",
        "concrete_strength": "14.17 MPa",
    }
    assert any("rest on the cores" in warning.en for warning in solution.outcome.warnings)


def test_kashitani_without_cores_has_a_the_stiffest_but_no_loss_of_stiffness(tmp_path):
    solution = identify(tmp_path, modes=KASHITANI["modes"])
    girders = solution.results["girders"]
    assert max(girders, key=lambda name: girders[name]["rigidity_kNm2"]) == "A"
    assert (solution.outcome.facts, losses(solution)) == ({}, [None] * 3)


def test_records_and_a_truck_test_lead_to_the_true_girders():
    solution = solve_file(EXAMPLES / "drop-test-identification.yaml")
    assert losses(solution) == pytest.approx([10, 20, 40], abs=1.5)
    assert solution.results["parameters"][0]["start_from"] == "deflections"


def test_bearing_springs_and_a_cracked_zone_are_found(tmp_path):
    def deck(stiffness, **more):
        zone = {"name": "cut", "from": "5 m", "to": "8 m", "stiffness": stiffness}
        return DECK | {
            "girders": [DECK["girders"][0] | {"zones": [zone]}, *DECK["girders"][1:]],
            **more,
        }

    truth = deck(0.67, bearings={"rotation": "300 MN*m/rad", "vertical": "2000 MN/m"})
    design = deck(1, bearings={"vertical": "4000 MN/m"})
    errors = {"frequency": "0.1%", "shape": "0.1%"}
    solution = identify(
        tmp_path, deck=design, gauges=GAUGES, modes=modes_of(tmp_path, truth), errors=errors
    )
    found = {row["member"]: row["value"] for row in solution.results["parameters"]}
    assert [found["bearing_rotation"], found["bearing_vertical"]] == pytest.approx([3e5, 2e6], 0.02)
    assert float(solution.outcome.facts["stiffness_loss"].rstrip(" %")) == pytest.approx(33, abs=1)


def test_a_frequency_under_a_parked_truck_is_set_against_the_loaded_deck(tmp_path):
    parked = {"trucks": {"girder": "B"}}
    study = {"solver": "modes", "deck": DECK, "count": 1, "parked": [parked]}
    bare, loaded = solve_file(write_study(tmp_path, study)).results["parked"]
    modes = [
        {"frequency": bare["frequencies_hz"][0], "order": 1},
        {"frequency": loaded["frequencies_hz"][0], "order": 1, "parked": parked},
    ]
    assert identify(tmp_path, modes=modes, identify="girders").results["misfit"] < 0.01


def test_each_test_of_the_concrete_gives_a_start(tmp_path):
    cores = {
        "A": {"strength": ["94.9 kgf/cm2", "114.9 kgf/cm2"]},
        "B": {"pulse_velocity": "3.4 km/s", "effective_section": "80%"},
    }
    start = {"girders": {"C": "1.73e12 kgf·cm2"}}
    rows = identify(tmp_path, modes=[BENDING], cores=cores, start=start).results["parameters"][:3]
    shares = [row["start"] / row["design"] for row in rows]
    assert shares == pytest.approx([0.941 / 2.4, 0.8 * 1.544 / 2.4, 0.5], rel=1e-3)


def test_another_study_gets_the_fitted_grillage(tmp_path):
    found = identified_deck(
        read_study(EXAMPLES / "kashitani-identification.yaml"), StudyFiles(EXAMPLES)
    )
    assert real_modes(found.model, 2).omegas / (2 * np.pi) == pytest.approx([10.33, 15.14], 0.01)
    assert found.girders["B"].strength == pytest.approx(144.5 * 98_066.5)
    wrong = {"solver": "safety", "identification": str(EXAMPLES / "drop-test.yaml"), "girders": {}}
    with pytest.raises(InputError, match="for modal_extraction, not for identification"):
        solve_file(write_study(tmp_path, wrong))


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ({"modes": []}, "give the measurements"),
        ({"modes": [{"frequency": 10}]}, "or its order"),
        ({"modes": [BENDING | {"phase": {"A": 0.3}}]}, "needs a unit"),
        ({"modes": [BENDING | {"shape": {"A": 1, "D": 1}}]}, '"D" is neither a girder'),
        (
            {
                "modes": [BENDING | {"order": 1, "shape": {"A": 1, "B": -1, "C": 1}}],
                "use": "frequency",
            },
            "no mode of the deck has the shape",
        ),
        (
            {"cores": {"A": {"strength": "20 MPa", "strength_deviation": "-2 MPa"}}},
            "deviation: should be greater",
        ),
        ({"identify": "bearing_vertical"}, "the deck has none"),
        ({"use": "deflection"}, "no measurement is left"),
        ({"modes_from": "study.yaml"}, "not for modal_extraction"),
        ({"load_tests": [{"trucks": {"girder": "B"}, "deflections": {"B": "-1 mm"}}]}, "downward"),
        (
            {"modes": [], "load_tests": [{"trucks": {"girder": "B"}, "deflections": {"B": "1 m"}}]},
            "check the units",
        ),
    ],
)
def test_a_bad_study_is_refused_in_engineering_terms(tmp_path, entries, message):
    with pytest.raises(InputError, match=message):
        identify(tmp_path, **{"modes": [BENDING]} | entries)


def deflections_of(folder, deck):
    loads = [{"trucks": {"girder": name}} for name in "AC"]
    study = {"solver": "grillage", "deck": deck, "truck": None, "loads": loads}

    def reading(found, girder, at):
        line = found["girders"][girder]["deflection_mm"]
        return f"{np.interp(float(at.rstrip(' m')), found['stations_m'], line)} mm"

    results = solve_file(write_study(folder, study)).results["loads"]
    return [
        load | {"deflections": {name: reading(found, **gauge) for name, gauge in GAUGES.items()}}
        for load, found in zip(loads, results, strict=True)
    ]


def test_a_zone_described_as_weakened_counts_its_whole_loss(tmp_path):
    zone = {"name": "cut", "from": "5 m", "to": "8 m", "stiffness": 0.4}
    deck = DECK | {"girders": [DECK["girders"][0] | {"zones": [zone]}, *DECK["girders"][1:]]}
    keys = {"gauges": GAUGES, "identify": ["girders", "zones"], "errors": {"deflection": "0.1%"}}
    solution = identify(tmp_path, deck=deck, load_tests=deflections_of(tmp_path, deck), **keys)
    assert float(solution.outcome.facts["stiffness_loss"].rstrip(" %")) == pytest.approx(60, abs=2)


def test_one_sound_girder_does_not_vouch_for_those_that_were_not_measured(tmp_path):
    test = deflections_of(tmp_path, DECK)[0]
    test["deflections"] = {name: d for name, d in test["deflections"].items() if name[0] == "A"}
    keys = {"gauges": GAUGES, "identify": "girders", "cores": {"A": {"modulus": "2.4e5 kgf/cm2"}}}
    solution = identify(tmp_path, load_tests=[test], **keys)
    assert losses(solution)[::2] == [pytest.approx(0, abs=2), None]
    assert solution.outcome.facts == {}
    assert "stays unknown" in solution.outcome.warnings[-1].en


def test_a_changed_deck_file_is_fitted_afresh(tmp_path):
    found = []
    for surfacing in ("1 kPa", "5 kPa"):
        write_study(tmp_path, DECK | {"surfacing": surfacing, "divisions": 4}, "deck.yaml")
        solution = identify(tmp_path, deck="deck.yaml", modes=[BENDING], identify="girders")
        found.append(solution.results["girders"]["A"]["rigidity_kNm2"])
    assert found[1] > 1.1 * found[0]
