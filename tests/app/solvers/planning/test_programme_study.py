import json

import openpyxl
import pytest

import spansage
from spansage.engine.errors import InputError
from spansage.library import example_path
from spansage.render.html import document_html
from spansage.solvers.planning.programme.schema import parse_money
from support import ROOT, shared

QUICK = {"horizon": 0, "curve": [], "start": 2027}
HEADER = "id,state,area\n"
REGISTER = "管理番号,橋梁名,橋長,幅員,点検年度,判定区分,緊急輸送道路,所見\n"


@pytest.fixture
def plan(tmp_path):
    def solve(table, encoding="utf-8", **keys):
        (tmp_path / "bridges.csv").write_text(table, encoding=encoding)
        study = {"solver": "programme", "bridges": "bridges.csv", "budget": 1e8, **QUICK, **keys}
        (tmp_path / "study.yaml").write_text(json.dumps(study, indent=1), encoding="utf-8")
        return spansage.solve(tmp_path / "study.yaml")

    return solve


def jobs(solution):
    return {job["id"]: (job["year"], job["treatment"]) for job in solution.results["plan"]}


def said(texts):
    return " ".join(map(str, texts))


def test_the_acceptance_answer():
    expected = json.loads(shared("acceptance/programme.expected.json").read_text())["results"]
    results = spansage.solve(shared("acceptance/programme.yaml")).results
    assert [
        {key: job[key] for key in expected["plan"][0]} for job in results["plan"]
    ] == expected.pop("plan")
    for key, value in expected.items():
        assert results[key] == pytest.approx(value, abs=1e-3)
    assert results["lower_bound"] == pytest.approx(results["total_cost"])


@pytest.fixture(scope="module")
def example():
    return spansage.solve(example_path("programme"))


@pytest.mark.parametrize(
    ("lang", "chapter"), [("en", "7. Who made"), ("ja", "7. 計画策定担当部署")]
)
def test_the_example_has_a_report_and_a_row_for_each_bridge(example, lang, chapter, tmp_path):
    html = document_html(example.document(), lang)
    assert chapter in html
    assert html.count("<svg") == 4
    example.write_workbook(tmp_path / "plan.xlsx", lang)
    rows = list(openpyxl.load_workbook(tmp_path / "plan.xlsx").worksheets[0].values)[1:]
    assert sorted(row[0] for row in rows) == [f"B{n:02}" for n in range(1, 41)]
    assert sum(row[6] or 0 for row in rows) == pytest.approx(
        sum(example.results["spending"]), abs=40
    )


def test_the_example_compares_policies_and_says_what_is_assumed(example):
    policies = example.results["policies"]["by_policy"]
    costs = {name: policy["life_cycle_cost"] for name, policy in policies.items()}
    assert costs["plan"]["mean"] < costs["replace_when_worn"]["mean"] < costs["do_nothing"]["mean"]
    assert costs["plan"]["low"] < costs["plan"]["mean"] < costs["plan"]["high"]
    assert costs["fully_funded"]["mean"] <= costs["plan"]["mean"]
    assert max(policies["plan"]["spending"]["high"]) <= 24e6
    assert "not published Japanese costs" in said(example.assumed)


def test_the_command_writes_the_workbook_and_json(tmp_path, plan, cli):
    plan(HEADER + "=A1,III,50\n")
    done = cli("solve", tmp_path / "study.yaml", "--json", "--out", tmp_path / "p.xlsx")
    assert json.loads(done.out)["results"]["plan"][0]["id"] == "=A1"
    assert openpyxl.load_workbook(tmp_path / "p.xlsx").worksheets[0]["A2"].data_type == "s"


NO_LOSS = {"loss_per_m2": dict.fromkeys(["I", "II", "III", "IV"], 0)}


@pytest.mark.parametrize(
    "state",
    ["IV", "Ⅳ", "III or worse", "Ⅲ以上", "III-IV", '"II: 0.7, IV: 0.3"', '"{III: 50%, IV: 50%}"'],
)
def test_a_bridge_that_may_well_be_class_iv_is_replaced_at_once_though_nothing_is_saved(
    plan, state
):
    assert jobs(plan(f"{HEADER}A,{state},100\nB,I,10\n", **NO_LOSS)) == {"A": (0, "replace")}


def test_probabilities_may_stand_in_columns(plan):
    solved = plan("id,area,p_II,p_III,p_IV\nA,100,0.1,0.3,0.6\nB,100,1,,\n", **NO_LOSS)
    assert jobs(solved) == {"A": (0, "replace")}


def test_probabilities_cannot_hide_a_state(plan):
    with pytest.raises(InputError, match="not both"):
        plan("id,state,area,p_I\nA,IV,100,1\n")


def test_defaults_of_format_1_are_read_and_newer_ones_refused(plan, tmp_path):
    text = (ROOT / "tests/formats/2/programme_defaults.yaml").read_text("utf-8")
    (tmp_path / "own.yaml").write_text(text, encoding="utf-8")
    solved = plan(HEADER + "A,poor,10\n", defaults="own.yaml")
    assert solved.results["spending"][0] == 1000
    assert "Synthetic costs" in said(solved.assumed)
    (tmp_path / "own.yaml").write_text(text.replace("format: 1", "format: 2"), encoding="utf-8")
    with pytest.raises(InputError, match="format 2"):
        plan(HEADER + "A,poor,10\n", defaults="own.yaml")


def test_class_iii_is_mended_within_five_years_and_old_records_age(plan):
    table = "id,state,area,inspected\nA,III,100,2026\nB,II,100,1980\nC,II,100,2026\nD,III,9,2040\n"
    solved = plan(table, **NO_LOSS)
    assert jobs(solved) == dict.fromkeys("ABD", (4, "repair"))
    assert solved.results["bridges"][2]["severe_now"] == 0.02
    assert jobs(plan(table, deadlines_from="inspection", **NO_LOSS))["A"] == (3, "repair")


def test_a_short_budget_names_the_shortfall_and_the_bridge_to_restrict(plan):
    solved = plan(HEADER + "A,IV,100\nB,IV,80\nC,II,500\n")
    deadlines = solved.results["deadlines"]
    assert deadlines["shortfall_by_year"] == [180 * 600_000 - 1e8, *[0] * 9]
    assert [(b["id"], b["year"], b["missed"]) for b in deadlines["restricted"]] == [
        ("B", 1, "budget")
    ]
    assert "Restrict or close them" in str(solved.outcome.warnings[0])


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"committed": [{"id": "A", "year": 2027, "treatment": "repair"}]}, "committed"),
        ({"committed": [{"id": "A", "year": 3}]}, "committed"),
        ({"forbidden": [{"treatment": "replace"}]}, "forbidden"),
        ({"budget": 5e7}, "too_large"),
        ({"budget": 0}, "too_large"),
        ({"treatments": {"seal": {"cost_per_m2": 1, "effect": {"IV": "III"}}}}, "no_treatment"),
    ],
)
def test_only_mending_in_time_meets_a_deadline(plan, keys, reason):
    deadlines = plan(HEADER + "A,IV,100\n", **keys).results["deadlines"]
    assert not deadlines["all_met"]
    assert deadlines["restricted"][0]["missed"] == reason


def test_committed_and_forbidden_work_is_respected(plan):
    committed = [{"id": "A", "year": 2030, "treatment": "replace"}]
    forbidden = [{"id": "B", "year": [0, 2028]}, {"id": "C"}]
    solved = plan(
        HEADER + "A,I,100\nB,III,100\nC,II,100\n", committed=committed, forbidden=forbidden
    )
    assert jobs(solved) == {"A": (3, "replace"), "B": (2, "repair")}


def test_a_delay_costs_what_the_later_plan_costs_more(plan):
    now = plan(HEADER + "A,III,100\n").results
    later = plan(HEADER + "A,III,100\n", committed=[{"id": "A", "year": 1}]).results
    assert now["plan"][0]["delay_cost"] == pytest.approx(later["total_cost"] - now["total_cost"])
    assert now["plan"][0]["saving"] == pytest.approx(now["do_nothing_cost"] - now["total_cost"])


def test_a_cause_rules_out_a_treatment(plan):
    solved = plan("ID,STATE,AREA (M2),WEIGHT,CAUSE\nA,II,100,2,\nB,II,100,2,塩害\n")
    assert jobs(solved)["A"] == (0, "preventive")
    assert "preventive" not in jobs(solved).get("B", ())


def test_the_least_budget_for_a_target(plan):
    table = HEADER + "A,III,100\nB,III,60\nC,III,50\nD,II,80\n"
    target = plan(table, target={"state": "III", "by": 2028}).results["target"]
    assert target["least_budget"] == pytest.approx(110 * 80_000, rel=2e-3)
    share = plan(table, target={"state": "III", "by": 2028, "at_most": "30%"}).results["target"]
    assert share["least_budget"] == pytest.approx(60 * 80_000, rel=2e-3)
    never = plan(table, target={"state": "II", "by": 2036, "at_most": 0}, forbidden=[{"id": "A"}])
    assert never.results["target"]["least_budget"] is None


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("A,III,\n", {}, r'bridges.csv:2: the area of "A" is missing'),
        ("A,I,5\nB,V,5\n", {}, r'bridges.csv:3: "B": unknown state "V"'),
        ("A,I,5\nB,,5\n", {}, r'bridges.csv:3: the state of "B" is missing'),
        ("A,I,-5\n", {}, "must be above 0"),
        ('A,"II: 0.5, III: 0.4",5\n', {}, "sum to 0.9, not 1"),
        ("A,I,5\nA,IV,5\n", {}, '"A" is listed twice'),
        ("A,4,5\n", {}, "defaults: japan or nbi"),
        (
            "A,I,5\n",
            {"transitions": [[0.9, 0.2, 0, 0], *[[0, 0, 0, 1]] * 3]},
            r'yaml:\d+: .*"I".* 1.1, not 1',
        ),
        ("A,I,5\n", {"loss_per_m2": {"I": 0, "II": 1, "III": 2}}, 'no value for the state "IV"'),
        ("A,I,5\n", {"deadlines": {"V": 0}}, 'unknown state "V"'),
        ("A,I,5\n", {"budget": [1, 2], "years": 3}, "one for each of the 3 years"),
        ("A,I,5\n", {"committed": [{"id": "Z", "year": 0}]}, 'no bridge has the id "Z"'),
        ("A,I,5\n", {"committed": [{"id": "A", "year": 2040}]}, "from 2027 to 2036"),
        ("A,I,5\n", {"committed": [{"id": "A", "year": 0}] * 2}, "committed twice"),
        (
            "A,I,500\n",
            {"committed": [{"id": "A", "year": 0, "treatment": "replace"}]},
            "200,000,000 over",
        ),
    ],
)
def test_bad_input_is_named(plan, table, keys, message):
    with pytest.raises(InputError, match=message):
        plan(HEADER + table, **keys)


def test_a_register_and_a_budget_are_enough_and_no_bridge_is_dropped(plan):
    rows = [
        "1,一の橋,10,5,2025,Ⅱ,一次,主桁に塩害によるひびわれと錆汁がある。",
        "2,二の橋,10,,2025,Ⅰ,,",
        "3,三の橋,10,5,2025,8,,",
        "4,四の橋,10,,2025,Ⅳ,,",
        "5,五の橋,10,5,2025,Ⅰ,,",
        "5,五の橋,10,5,2025,Ⅳ,,",
    ]
    solved = plan(REGISTER + "\n".join(rows), encoding="cp932")
    results = solved.results
    assert [(b["id"], b["reason"]) for b in results["unplanned"]] == [
        ("4", "no_area"),
        ("3", "bad_state"),
        ("2", "no_area"),
    ]
    assert "四の橋" in str(solved.outcome.warnings[0])
    assert [b["weight"] for b in results["bridges"]] == [2, 1, 1]
    assert jobs(solved)["5 (bridges.csv:7)"] == (0, "replace")


def test_nbi_ratings_get_their_own_defaults(plan):
    solved = plan(
        "",
        bridges=str(example_path("programme").parents[1] / "inventory/oregon_nbi_2022.txt"),
        budget=1e9,
        years=2,
    )
    assert solved.results["currency"] == "dollars"
    poor = [b for b in solved.results["bridges"] if b["state"] in "01234"]
    assert poor
    assert all(b["due_year"] is not None for b in poor)


@pytest.mark.parametrize(
    "keys", [{"solver": "markov", "strata": "site"}, {"solver": "hazard", "categories": "site"}]
)
def test_deterioration_comes_from_a_study_by_stratum(plan, tmp_path, keys):
    pairs = ["before,after,years,site,n"]
    for site, worse in (("inland", 100), ("coast", 400)):
        for before, after in (("I", "II"), ("II", "III"), ("III", "IV")):
            pairs += [
                f"{before},{before},5,{site},{1000 - worse}",
                f"{before},{after},5,{site},{worse}",
            ]
    (tmp_path / "pairs.csv").write_text("\n".join(pairs))
    study = {"pairs": "pairs.csv", "states": ["I", "II", "III", "IV"], "columns": {"count": "n"}}
    (tmp_path / "rates.yaml").write_text(json.dumps(study | keys))
    table = "id,state,area,inspected,site\nA,II,9,2022,inland\nB,II,9,2022,coast\nC,II,9,2022,\n"
    solved = plan(table, deterioration="rates.yaml")
    inland, coast, _ = (bridge["severe_now"] for bridge in solved.results["bridges"])
    for site, found in (("inland", inland), ("coast", coast)):
        asked = {"at": {"site": site}, "outlook": {"state": "II", "bad": "III", "within": 5}}
        (tmp_path / "own.yaml").write_text(json.dumps(study | keys | asked))
        expected = spansage.solve(tmp_path / "own.yaml").results["outlook"]["chance"]
        assert found == pytest.approx(expected, abs=2e-3)
    assert "1 bridges have no value of site" in said(solved.outcome.warnings)
    assert "Miyagi" not in said(solved.assumed)


@pytest.mark.parametrize(
    "text", ["3億5000万円", "３５０，０００，０００", "350 million", "3.5e8", "¥350,000,000"]
)
def test_amounts_are_read_as_people_write_them(text):
    assert parse_money(text) == 350e6
