import pytest

from support.reliability import refusal, safety_study, solved, written

STUDY = """\
solver: strengthening
safety: safety.yaml
ageing: ageing.yaml
search: {population: 16, generations: 10}
"""
WEAK_IN_SHEAR = "  - {main_bars: 130 cm2}"


@pytest.fixture
def folder(tmp_path):
    written(tmp_path, safety_study(girders=2, entries=WEAK_IN_SHEAR), "safety.yaml")
    written(tmp_path, "solver: ageing\nage: 40\ncarbonation_rate: 0.45", "ageing.yaml")
    return tmp_path


@pytest.mark.parametrize("girders", [2, 5])
def test_a_plan_meets_its_target_for_any_number_of_girders(cli, folder, girders):
    written(folder, safety_study(girders=girders, entries=WEAK_IN_SHEAR), "safety.yaml")
    result = solved(cli, folder, STUDY + "target_age: 58\nperiods: 41")
    before, after = (result["results"][key]["girders"] for key in ("unstrengthened", "plan"))
    needed = (4.33 + 0.15) ** 0.5
    assert min(min(g["beta_at_target"].values()) for g in before.values()) < needed
    assert min(min(g["beta_at_target"].values()) for g in after.values()) >= needed
    assert len(after) == girders
    assert result["facts"]["strengthening_age"] == "41 year"


def test_it_says_so_when_no_plan_meets_the_target(cli, folder):
    result = solved(cli, folder, STUDY + "target_age: 150\nperiods: [120]")
    assert result["facts"] == {"strengthening_outlook": "no_plan"}
    assert "No plan" in result["warnings"][0]
    assert (result["results"]["plan"], result["results"]["too_late"]) == (None, [120])


def test_a_near_target_needs_no_work(cli, folder):
    result = solved(cli, folder, STUDY + "target_age: 41")
    assert result["facts"] == {"strengthening_outlook": "not_needed"}


def test_the_report_has_its_plot(cli, folder):
    brief = STUDY.replace("16, generations: 10", "10, generations: 5")
    study = written(folder, brief + "target_age: 58\nperiods: 41")
    cli("solve", study, "--out", folder / "r.html", "--lang", "ja")
    assert "補強なし" in (folder / "r.html").read_text(encoding="utf-8").partition("<svg")[2]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("target_age: 35", "beyond the present age of 40"),
        ("target_age: 60\nperiods: [30]", "periods are ages"),
        ("target_age: 60\ntendon: {height: 0.9 m}", "below the centroid"),
        ("target_age: 60\ntendon: {stress: 1800 MPa}", "below its yield_stress"),
    ],
)
def test_bad_input_is_refused(cli, folder, keys, message):
    assert message in refusal(cli, folder, STUDY + keys)


def test_a_continuous_deck_is_refused(cli, folder):
    written(folder, safety_study(spans="[12 m, 12 m]"), "safety.yaml")
    assert "continuous" in refusal(cli, folder, STUDY + "target_age: 60")


def test_a_lower_tested_beta_is_not_passed_over(cli, folder):
    ageing = "solver: ageing\nage: 40\ncarbonation_rate: 0.45\ntest: {beta: {shear: 1.6}}"
    written(folder, ageing, "ageing.yaml")
    assert "found β = 1.60" in solved(cli, folder, STUDY + "target_age: 41")["warnings"][0]


def test_a_search_that_would_take_hours_is_refused(cli, folder):
    periods = [40 + month / 12 for month in range(12)]
    huge = STUDY.replace("16", "500").replace("10", "500") + f"target_age: 60\nperiods: {periods}"
    assert "search less" in refusal(cli, folder, huge)
