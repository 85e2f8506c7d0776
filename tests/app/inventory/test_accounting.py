"""What was not read is never taken as absent."""

import json

import openpyxl
import polars as pl
import pytest

from spansage.engine.errors import InputError
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import CHUNK_ROWS, Inventory
from spansage.inventory.running import run_batch, threads
from spansage.web.state import AppState
from support.browser import client_of
from support.inventories import table_of, written

GRADES = [
    f"{m}_{d}_grade"
    for m in ("girder", "slab")
    for d in ("crack", "spalling", "leakage", "delamination")
]
SOUND = {"girder_sag": "none", "settlement": "none", "bearing_condition": "sound"}
SOUND |= dict.fromkeys([*GRADES, "slab_fallout_grade"], "a")
BAD = SOUND | {"slab_fallout_grade": "e"}


@pytest.fixture
def run(rc_bridge):
    def batch_of(*paths, **options):
        with threads() as workers:
            return run_batch(
                Inventory(paths, rc_bridge, **options), RowEvaluator(rc_bridge), workers
            )

    return batch_of


def verdicts(batch):
    return batch.results[["class", "status"]].rows()


def workbook(folder, sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def listed(**bridges):
    return [["id", *SOUND], *([name, *facts.values()] for name, facts in bridges.items())]


def test_every_visible_sheet_that_fits_is_read_and_all_are_named(run, cli, tmp_path):
    sheets = {
        "cover": [["Inspection results"], ["Roads department"]],
        "north": listed(A=SOUND),
        "blank": [],
        "legend": [["column", "meaning"], ["shear_width", "in mm"], ["cover", "in mm"]],
        "south": [["番号", "shear_width"], ["B", 3]],
        "old": listed(C=BAD),
    }
    path = workbook(tmp_path, sheets, hidden=["old"])
    batch = run(path)
    assert batch.results[["id", "class", "sheet"]].rows() == [
        ("A", "I", "north"),
        ("row 2", "IV", "south"),
    ]
    uses = ["does_not_fit", "read", "empty", "does_not_fit", "read", "hidden"]
    assert [(entry.sheet, entry.use) for entry in batch.account.sheets] == list(
        zip(sheets, uses, strict=True)
    )
    assert run(path, sheet="old").results[["id", "class"]].rows() == [("C", "IV")]
    shown = cli("batch", path, "--out", tmp_path / "r.xlsx", "--out", tmp_path / "r.html").out
    about = str(list(openpyxl.load_workbook(tmp_path / "r.xlsx")["About"].values))
    for text in (" ".join(shown.split()), about, (tmp_path / "r.html").read_text(encoding="utf-8")):
        assert all(names in text for names in ("north, south", "cover, legend", ": old", ": blank"))


def test_a_sheet_of_damage_puts_its_bridges_in_doubt(run, tmp_path):
    damage = [["id", "損傷の内容"], ["A", "床版に穴"]]
    batch = run(workbook(tmp_path, {"list": listed(A=SOUND, B=SOUND), "damage": damage}))
    assert batch.results["class"].to_list() == [None, "I", None]


@pytest.mark.parametrize(
    "header",
    [
        *("せん断ひび割れの最大幅", "せん断ヒビワレの最大幅(mm)", "せん断ひび割最大幅"),
        *("剪断ﾋﾋﾞ割れの最大巾", "せん断クラックの最大幅", "ＳＨＥＡＲ　ＷＩＤＴＨ", "center_width"),
    ],
)
def test_a_variant_spelling_is_read(run, tmp_path, header):
    batch = run(table_of(tmp_path, [SOUND | {header: 3}]))
    assert batch.results["class"][0] in ("II", "III", "IV")
    assert list(batch.unmatched.values()) == [[]]


@pytest.mark.parametrize(
    ("header", "fact"),
    [
        ("shear_widht", "shear_width"),
        ("Shear crack width (mm)", "shear_width"),
        ("width_shear", "shear_width"),
        ("せん断ひびわれ幅", "shear_width"),
        ("床版の抜け落ちの有無", "slab_fallout_grade"),
        ("主桁のひび割れの損傷程度", "girder_crack_grade"),  # beside the column of that name
        *((header, None) for header in ("洗掘", "Scour", "下部工", "劣化度", "Pier rating")),
    ],
)
def test_a_suspect_column_withholds_a_full_verdict_where_it_is_filled(run, tmp_path, header, fact):
    batch = run(table_of(tmp_path, [SOUND | {header: 3}, SOUND, BAD | {header: 3}]))
    assert verdicts(batch) == [(None, "unknown"), ("I", "assessed"), ("IV", "at_least")]
    assert [entry[1:] for entry in batch.account.suspects] == [(header, fact)]
    assert header in batch.results["reason"][0]
    assert batch.results["upper_bound"].to_list() == [True, False, True]
    assert batch.results["slab_action"][0] == "Withheld: it would understate the class"


def test_harmless_columns_are_only_listed(run, tmp_path):
    headers = [
        *("路線名", "管理者", "所在地", "点検者", "径間数", "下部工形式", "橋面積", "桁下高", "No"),
        *("設計荷重", "路線番号", "河川名", "次回点検", "緊急輸送道路", "迂回路", "架設年度"),
        *("Route", "Owner", "County", "Inspector", "Spans", "Deck area", "Road name", "Skew"),
        *(
            "Photo",
            "Notes",
            "Maintained by",
            "Year repainted",
            "次回点検年度",
            "Inspection type",
            "Page",
        ),
    ]
    extra = dict.fromkeys(headers, "12") | {"Road name": "Broken Arrow Rd", "year_built": 1990}
    batch = run(table_of(tmp_path, [SOUND | extra]))
    assert (batch.account.suspects, verdicts(batch)) == ([], [("I", "assessed")])
    for_ranking = ("緊急輸送道路", "迂回路")
    assert list(batch.unmatched.values()) == [[h for h in headers if h not in for_ranking]]


def test_a_remark_about_damage_withholds_a_full_verdict(run, tmp_path):
    harmless = [
        "通学路",
        "異常なし",
        "ひび割れ・漏水は見られない",
        "No visible cracks",
        "Trust land",
        "沈下橋",
    ]
    telling = [
        "主桁に3mmのひび割れ",
        "漏水なし、鉄筋露出あり",
        "No leaks, but deck spalled",
        "通行止め",
    ]
    path = table_of(tmp_path, [SOUND | {"備考": remark} for remark in harmless + telling])
    assert run(path).results["class"].to_list() == ["I"] * len(harmless) + [None] * len(telling)
    mapping = written(tmp_path, "ignore: [備考]", "m.yaml")
    assert set(run(path, mapping=mapping).results["class"]) == {"I"}


def test_an_unread_column_that_names_steel_withholds_a_full_verdict(run, tmp_path):
    path = table_of(tmp_path, [SOUND | {"橋梁形式": kind} for kind in ("RCT桁", "単純鋼鈑桁")])
    assert run(path).results["class"].to_list() == ["I", None]


def test_the_owners_class_stands_beside_that_of_the_rules(run, tmp_path):
    recorded = ["Ⅰ", "3", "Ⅳ（緊急措置段階）", "予防保全段階", "C2", "不明"]
    cases = [*(SOUND | {"判定": text} for text in recorded), BAD | {"判定": "I"}]
    results = run(table_of(tmp_path, cases)).results
    assert results["class"].to_list() == ["I", "I", "I", "I", None, "I", "IV"]
    assert results["recorded_class"].to_list() == ["I", "III", "IV", "II", None, None, "I"]
    assert results["worst_class"].to_list() == ["I", "III", "IV", "II", None, "I", "IV"]
    assert results["rank"].to_list() == [6, 3, 2, 5, 4, 7, 1]
    assert "C2" in results["warning"][4]
    assert "records class IV, but its findings give I" in results["warning"][2]
    assert results["slab_action"][2] != results["slab_action"][0]


def test_a_repeated_id_is_found_across_files_and_chunks(run, tmp_path):
    long = table_of(tmp_path, [SOUND] * (CHUNK_ROWS + 1) + [BAD | {"id": "0000"}])
    other = pl.DataFrame([{"id": "0001", **SOUND}, {"id": "0002", **SOUND, "girder_sag": "?!"}])
    batch = run(long, written(tmp_path, other.write_csv(), "other.csv"))
    assert batch.repeated == 6
    assert batch.results["class"][:4].to_list() == [None, "I", None, "I"]
    assert batch.results["warning"][:4].is_not_null().to_list() == [True, True, True, False]
    assert f"table.csv:{CHUNK_ROWS + 3} gives class IV" in batch.results["warning"][0]


def test_a_number_may_repeat_between_states(run, tmp_path):
    assert not run(written(tmp_path, "state code,id,age\n41,7,3\n53,7,4\n")).repeated


def test_a_row_with_a_wrong_cell_keeps_its_lower_bound_and_rank(cli, tmp_path):
    path = table_of(tmp_path, [SOUND, SOUND | {"age": "old"}, BAD | {"age": "old"}])
    data = json.loads(cli("batch", path, "--json").out)
    assert [(row["class"], row["status"], row["rank"]) for row in data["results"]] == [
        *[("I", "assessed", 3), (None, "error", 2), ("IV", "error", 1)]
    ]
    assert data["classes"] == {"I": 1, "II": 0, "III": 0, "IV": 1}
    assert cli("batch", table_of(tmp_path, [BAD | {"age": "old"}])).status == 0


HEADER = "路線,id,name,bridge_length,shear_width,slab_fallout_grade"


@pytest.mark.parametrize(
    "row",
    [
        *(",合計,,32,,", ",,小　計,32,3.1,1", "合計,,,32,,", ",Total,2 bridges,32,,", HEADER),
        *(",,北部地区計,32,,", ",Subtotal (north),,32,,", ",平均,,16,,", "※ 令和5年度の値,,,,,"),
        *(",注1,推定値を含む,,,", "Source: county records,,,,,", "単位はメートルである。,,,,,"),
    ],
)
def test_totals_and_footnotes_are_not_bridges(run, tmp_path, row):
    batch = run(written(tmp_path, f"{HEADER}\n,A,,12,,a\n{row}\n,B,,20,,e\n"))
    assert batch.results[["id", "row"]].rows() == [("A", 2), ("B", 4)]
    (note,) = batch.account.notes
    assert "table.csv:3" in note.en


@pytest.mark.parametrize(
    "row",
    [
        *(",,合計橋,12,,", ",7,Total,12,,", ",Total,,12,,e", ",,時計,12,3,", ",,注連橋,,,"),
        *(",※0031,,,,", ",*12,,,3,", ",※,一の橋,,,e", ",SUM,,,3,", "合計,9,,,,"),
    ],
)
def test_a_real_bridge_is_never_set_aside(run, tmp_path, row):
    batch = run(written(tmp_path, f"{HEADER}\n,A,,12,,a\n{row}\n"))
    assert (batch.results.height, batch.account.notes) == (2, [])


def test_a_footnote_about_damage_puts_the_bridge_that_it_names_in_doubt(run, tmp_path):
    path = table_of(tmp_path, [SOUND, SOUND, {"id": "※0001は床版の抜け落ちを確認"}])
    assert run(path).results["class"].to_list() == ["I", None]


def test_a_table_of_nothing_but_totals_is_refused(run, tmp_path):
    with pytest.raises(InputError, match="no rows but totals"):
        run(written(tmp_path, "id,bridge_length\n合計,32\n"))


def test_with_nothing_known_there_is_no_list_to_visit(cli, tmp_path):
    path = written(tmp_path, "name,架設年度,橋長\nA,1984,14.5\nB,1962,8\n")
    shown = cli("batch", path).out
    assert ("To visit first" in shown, "Too little is known of any" in shown) == (False, True)
    assert [r["rank"] for r in json.loads(cli("batch", path, "--json").out)["results"]] == [
        None
    ] * 2


def test_a_score_without_a_full_verdict_is_shown_as_an_upper_bound(cli, tmp_path):
    shown = cli("batch", written(tmp_path, "id,girder_sag\nA,none\nB,failing\n")).out
    assert ("≤9" in shown, "upper bound" in shown) == (True, True)


def test_positions_near_the_equator_are_kept(run, tmp_path):
    text = "id,age,lat,lon\nA,3,0.35,32.58\nB,3,-0.18,-78.47\nC,3,0,109.3\nD,3,0,0\n"
    assert run(written(tmp_path, text)).results["latitude"].to_list() == [0.35, -0.18, 0, None]


def test_the_pages_withhold_what_the_batch_does(tmp_path):
    cases = [SOUND | {"shear_widht": 3}, SOUND, BAD | {"id": "0001", "age": "old"}, {"id": "合計"}]
    upload = {"files": ("bridges.csv", table_of(tmp_path, cases).read_bytes())}
    with client_of(AppState(tmp_path / "site.db")) as client:
        page = client.post("/inventories", files=upload).text
        assert all(part in page for part in ("may mean shear_width", "repeated", "is a total", "≤"))
        assert "重複" in client.get("/inventories/1?lang=ja").text
        for position, cause in enumerate(["shear_widht", "gives class IV"]):
            for end in ("", "/report"):
                text = client.get(f"/inventories/1/rows/{position}{end}?lang=en").text
                assert (cause in text, "Too little is known" in text) == (True, True)
        assert "dropped out" in client.get("/inventories/1/rows/2?lang=en").text
