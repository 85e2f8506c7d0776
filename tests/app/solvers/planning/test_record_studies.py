import json

import numpy as np
import pytest

from spansage.engine.errors import InputError
from spansage.solvers.planning.records.dates import date_in_years
from support import shared
from support.planning import solved

LONG = """solver: markov
inspections: records.csv
states: [a, b, c]
columns: {span: span, element: element}
"""
PAIRS = "pairs: pairs.csv\nstates: [I, II, III]\ncolumns: {count: n}\n"
COUNTED = "before,after,years,n\nI,I,5,80\nI,II,5,15\nI,III,5,5\nII,II,5,45\nII,III,5,15\n"
TABLE_2 = """solver: markov
states: [OK, C, B, A&S]
step: 1
matrix:
  - [0.930, 0.064, 0.0057, 0.000]
  - [0, 0.839, 0.152, 0.010]
  - [0, 0, 0.886, 0.114]
  - [0, 0, 0, 1]
"""


@pytest.mark.parametrize("name", ["hazard", "fault_tree"])
def test_acceptance_files(name, cli):
    expected = json.loads(shared(f"acceptance/{name}.expected.json").read_text("utf-8"))
    found = json.loads(cli("solve", shared(f"acceptance/{name}.yaml"), "--json").out)
    for key, value in expected["results"].items():
        assert found["results"][key] == pytest.approx(value, rel=2e-4)


def test_every_record_is_used_or_counted_under_its_reason(tmp_path):
    records = """bridge,span,element,date,state,type,position
good,1,x,2010,a,T,end
good,1,x,H27,b,T,end
good,1,x,2015,b,T,end
good,1,x,2023,c,T,end
mended,1,x,2010,c,T,end
mended,1,x,2015,a,T,end
mended,1,x,2020,a,T,end
mended,1,y,2010,a,T,end
mended,1,y,2015,b,T,end
mended,2,x,2010,b,T,end
mended,2,x,2015,b,T,end
retyped,1,x,2010,a,T,end
retyped,1,x,2015,a,box,end
retyped,2,x,2010,a,T,end
retyped,2,x,2015,a,T,end
moved,1,x,2010,a,T,end
moved,1,x,2015,a,T,middle
moved,1,y,2010,a,T,end
moved,1,y,2015,a,T,end
moved,2,x,2010,b,T,end
moved,2,x,2015,c,T,end
blank,1,x,2010,a,T,
blank,1,x,2015,a,T,
odd,1,x,2010,a,T,end
odd,1,x,2010,b,T,end
odd,1,x,2015,b,T,end
odd,1,x,,b,T,end
odd,1,x,2020,,T,end
,1,x,2020,a,T,end
steel,1,x,2020,a,plate,end
"""
    study = LONG + "strata: position\nunchanging: {bridge: type}\nonly: {type: [T, box]}"
    results = solved(tmp_path, study, records_csv=records).results
    assert results["records"] == {
        "records_read": 30,
        "records_dropped": {
            "not_selected": 1,
            "no_identity": 1,
            "no_state": 1,
            "no_date": 1,
            "conflicting": 2,
            "repeated": 1,
            "inspected_once": 1,
        },
        "pairs_formed": 12,
        "pairs_dropped": {
            "too_long": 1,
            "bridge_contradicts": 2,
            "span_contradicts": 2,
            "span_repaired": 1,
            "improved": 1,
            "no_attribute": 1,
        },
        "pairs_used": 4,
    }
    assert results["counts"] == [[1, 1, 0], [0, 1, 1], [0, 0, 0]]


def test_counting_gives_the_matrix_shares_and_outlook(tmp_path):
    study = f"solver: markov\n{PAIRS}outlook: {{state: I, bad: III, within: 10}}"
    solution = solved(tmp_path, study, pairs_csv=COUNTED + "III,I,5,9\n")
    assert solution.results["matrix"] == [[0.8, 0.15, 0.05], [0, 0.75, 0.25], [0, 0, 1]]
    assert solution.results["shares"][2] == pytest.approx([0.64, 0.2325, 0.1275])
    assert solution.results["records"]["pairs_dropped"] == {"improved": 9}
    assert solution.outcome.facts == {"bad_state_chance": "12.75 %"}
    assert not solution.outcome.warnings


def test_repairs_can_be_kept(tmp_path):
    pairs = COUNTED + "III,I,5,1\nIII,III,5,3\n"
    results = solved(tmp_path, f"solver: markov\n{PAIRS}repairs: keep", pairs_csv=pairs).results
    assert results["matrix"][2] == [0.25, 0, 0.75]


def test_a_thin_stratum_warns_borrows_and_gives_no_comfort(tmp_path):
    pairs = "before,after,years,n,site\nI,II,5,50,town\nII,III,5,50,town\nI,I,5,4,sea\n"
    study = f"solver: markov\n{PAIRS}strata: [site]\nat: {{site: sea}}\n"
    solution = solved(tmp_path, study + "outlook: {state: I, bad: II, within: 5}", pairs_csv=pairs)
    sea = solution.results["strata"][0]
    assert (sea["thin_states"], sea["borrowed_states"]) == (["I"], ["II"])
    assert "“sea”, are thin" in solution.outcome.warnings[0].en
    assert solution.outcome.facts == {}


@pytest.mark.parametrize("solver", ["markov", "hazard"])
def test_a_state_that_nothing_starts_in_leaves_the_outlook_unknown(solver, tmp_path):
    study = f"solver: {solver}\n{PAIRS}outlook: {{state: I, bad: III, within: 10}}"
    solution = solved(tmp_path, study, pairs_csv="before,after,years,n\nI,I,5,70\nI,II,5,30\n")
    assert solution.results["outlook"]["chance"] is None
    assert "this state or worse" in solution.outcome.warnings[0].en


def test_kaitos_table_2_is_taken_with_its_rounding_and_gives_the_papers_figures(tmp_path):
    results = solved(tmp_path, TABLE_2).results
    # Kaito et al. count whole years, which adds half a year to the hazard model's 27.7.
    last, shares = results["years_to_state"]["A&S"], results["shares"]
    assert last == pytest.approx({"mean": 28.3, "deviation": 17.1}, abs=0.05)
    found = [shares[10][0], shares[25][3], shares[40][3]]
    assert found == pytest.approx([0.48, 0.52, 0.80], abs=0.01)


@pytest.mark.parametrize("row", ["0.930, 0.060, 0.0057, 0", "0.9, 0.08, 0, 0", "0.93, 0.1, 0, 0"])
def test_a_row_that_does_not_sum_to_one_is_refused(row, tmp_path):
    with pytest.raises(InputError, match=r'study.yaml:5: the row of state "OK" sums to'):
        solved(tmp_path, TABLE_2.replace("0.930, 0.064, 0.0057, 0.000", row))


@pytest.mark.parametrize("solver", ["markov", "hazard"])
@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("I,V,5,1", r'pairs.csv:7: column "after": unknown state "V" \(known: I, II, III\)'),
        ("I,II,-5,1", 'pairs.csv:7: column "years": "-5" is a negative interval'),
        ("I,II,5,0.5", "not a whole number"),
        ("I,II,2019,1", "over 500 years"),
    ],
)
def test_a_bad_row_is_named(solver, row, message, tmp_path):
    with pytest.raises(InputError, match=message):
        solved(tmp_path, f"solver: {solver}\n{PAIRS}", pairs_csv=f"{COUNTED}{row}\n")


def test_a_file_saved_by_japanese_excel_reads_like_a_clean_one(tmp_path):
    clean = solved(tmp_path, f"solver: hazard\n{PAIRS}", pairs_csv=COUNTED).results
    typed = COUNTED.replace("III", "Ⅲ").replace("II", "Ⅱ").replace(",5,", ",５年,")
    (tmp_path / "pairs.csv").write_bytes(f"点検結果一覧\n\n{typed}".encode("cp932"))
    assert solved(tmp_path, f"solver: hazard\n{PAIRS}").results == clean


@pytest.mark.parametrize(
    ("text", "month"),
    [
        ("2019-04-23", 4),
        ("20190423", 4),
        ("H31.4.23", 4),
        ("令和元年10月", 10),
        ("平成30年度2月", 2),
    ],
)
def test_dates_are_read_to_the_month(text, month):
    assert date_in_years(text) == pytest.approx(2019 + (month - 0.5) / 12)


def test_nbi_files_pair_inspections_and_not_reporting_years(tmp_path):
    head = "STATE_CODE_001,STRUCTURE_NUMBER_008,YEAR_BUILT_027,DECK_COND_058,DATE_OF_INSPECT_090\n"
    files = {
        "a_txt": head + "10, 001,1960,7,999\n10,2,1960,4,500\n10,3,1960,N,500\n10,4,1970,6,500\n",
        "b_txt": head + "10,1 ,1960,7,999\n10,2,2001,4,501\n10,3,1960,N,501\n10,4,1970,2,502\n",
        "c_txt": head + "10,1,1960,6,901\n44,4,1970,2,502\n",
    }
    results = solved(
        tmp_path, "solver: markov\nnbi: {files: [a.txt, b.txt, c.txt]}", **files
    ).results
    assert results["records"]["records_dropped"] == {
        "no_state": 2,
        "repeated": 1,
        "inspected_once": 1,
    }
    assert results["records"]["pairs_dropped"] == {"bridge_contradicts": 1}
    assert np.argwhere(results["counts"]).tolist() == [[2, 3], [3, 6]]
    assert results["step_years"] == 2


def test_delaware_pairs(tmp_path):
    # Counted apart: 649 decks are rated in both files, and 534 of them on different dates.
    files = [shared(f"data/nbi/DE{year}.txt.gz").as_posix() for year in (22, 25)]
    study = f"solver: markov\nnbi: {{files: {json.dumps(files)}}}\nstrata: [item 43A]"
    assert solved(tmp_path, study).results["records"]["pairs_formed"] == 534


def test_kaitos_totals_give_the_rates_of_the_counts_and_a_warning(cli):
    found = json.loads(cli("solve", "--example", "hazard_totals", "--json").out)
    assert found["results"]["rates_per_year"] == pytest.approx([0.050, 0.085, 0.055], abs=5e-4)
    assert "do not fit" in found["warnings"][0]


def test_a_category_has_the_ratio_of_its_own_rates(tmp_path):
    pairs = "before,after,years,n,site\na,a,2,90,town\na,b,2,10,town\na,a,2,60,sea\na,b,2,40,sea\n"
    study = (
        "solver: hazard\npairs: pairs.csv\nstates: [a, b]\ncolumns: {count: n}\ncategories: site"
    )
    results = solved(tmp_path, study + "\nat: {site: town}", pairs_csv=pairs).results
    assert results["rates_per_year"] == pytest.approx([-np.log(0.9) / 2], rel=1e-5)
    effect = np.log(np.log(0.9) / np.log(0.6))
    assert results["effects"][0]["coefficient"] == pytest.approx(effect, rel=1e-5)


@pytest.mark.parametrize(("worse_in_a_year", "is_flagged"), [(10, False), (45, True)])
def test_early_inspections_of_doubtful_bridges_are_noticed(worse_in_a_year, is_flagged, tmp_path):
    early = f"I,I,1,{100 - worse_in_a_year}\nI,II,1,{worse_in_a_year}\n"
    pairs = "before,after,years,n\nI,I,5,590\nI,II,5,410\n" + early
    warnings = solved(tmp_path, f"solver: hazard\n{PAIRS}", pairs_csv=pairs).outcome.warnings
    assert any("inspected early" in warning.en for warning in warnings) == is_flagged


def test_a_state_that_is_never_recorded_can_be_merged(tmp_path):
    pairs = "before,after,years,n\nI,I,5,80\nI,III,5,20\n"
    with pytest.raises(InputError, match=r'rate of state "II".*merge it'):
        solved(tmp_path, f"solver: hazard\n{PAIRS}", pairs_csv=pairs)
    merged = solved(tmp_path, f"solver: hazard\n{PAIRS}".replace("I, II,", "[I, II],"))
    assert merged.results["rates_per_year"] == pytest.approx([-np.log(0.8) / 5], rel=1e-5)


@pytest.mark.parametrize("solver", ["markov", "hazard"])
def test_miyagi_forecasts_beat_both_baselines_on_other_bridges(solver, tmp_path):
    path = shared("data/japan/miyagi_markov_input_without_supply.txt").as_posix()
    columns = "{years: interval, bridge: matched_shisetsu_bangou}"
    study = f"solver: {solver}\npairs: {path}\nstates: [I, II, III, IV]\ncolumns: {columns}\n"
    trial = solved(tmp_path, study + "holdout: 0.3").results["holdout"]
    for baseline in ("nothing_changes", "pooled_frequencies"):
        assert trial["model"]["ranked_probability"] < trial[baseline]["ranked_probability"]


def test_hazards_that_understate_a_state_say_so(tmp_path):
    """Nothing skips a state here, which constant hazards can explain only by a slow second rate."""
    pairs = "before,after,years,n\nI,I,5,500\nI,II,5,300\nII,II,5,190\nII,III,5,150\n"
    study = PAIRS + "outlook: {state: I, bad: III, within: 5}\nsolver: "
    hazard = solved(tmp_path, study + "hazard", pairs_csv=pairs)
    assert hazard.results["understated_states"] == ["II"]
    assert "too hopeful" in hazard.outcome.warnings[-1].en
    assert "not make it impossible" in solved(tmp_path, study + "markov").outcome.warnings[-1].en


@pytest.mark.parametrize("trucks", [0, 3])
def test_a_forecast_on_either_side_of_the_records_is_flagged(tmp_path, trucks):
    rows = [f"{row},{x}" for row in COUNTED.split()[1:] for x in (1, 2)]
    pairs = "\n".join(["before,after,years,n,trucks", *rows])
    study = f"solver: hazard\n{PAIRS}covariates: trucks\nat: {{trucks: {trucks}}}"
    assert "outside the 1 to 2" in solved(tmp_path, study, pairs_csv=pairs).outcome.warnings[0].en
