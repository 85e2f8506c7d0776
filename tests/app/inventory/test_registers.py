"""Owners' registers, in the layouts that they really have. All rows here are synthetic."""

import json
from datetime import date

import openpyxl
import polars as pl
import pytest

from spansage import load_kb
from spansage.engine.errors import InputError
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory, kb_for
from spansage.inventory.outputs import owners
from spansage.inventory.outputs.summary import outcome, summary_data
from spansage.inventory.register import SCHEMA, read_register
from spansage.inventory.running import run_batch, threads
from spansage.io.formats.registers import values
from spansage.library import EXAMPLES
from support import shared

EXAMPLE = EXAMPLES / "inventory/register.csv"


def written(folder, text, name="list.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def batch_of(*paths):
    kb = load_kb(kb_for(paths) or "rc_bridge")
    with threads() as workers:
        return run_batch(Inventory(paths, kb), RowEvaluator(kb), workers)


# Each lists 甲橋 as I and 乙橋 as IV.
LAYOUTS = {
    "numerals": "橋梁名,健全性\n甲橋,Ⅰ\n乙橋,Ⅳ",
    "digits": "橋りょう名,健全度\n甲橋,１\n乙橋,4.0",
    "words": "名称,診断結果（Ⅰ～Ⅳ）\n甲橋,健全\n乙橋,Ⅳ：緊急措置段階",
    "marks": "施設名,健全度Ⅰ,健全度Ⅱ,健全度Ⅲ,健全度Ⅳ\n甲橋,●,,,\n乙橋,,,,〇",
    "ones": "橋名,判定1,判定2,判定3,判定4\n甲橋,1,0,0,0\n乙橋,0,0,0,1",
    "bare marks": "橋名,Ⅰ,Ⅱ,Ⅲ,Ⅳ\n甲橋,○,-,-,-\n乙橋,-,○,-,○",
    "two rows": "橋梁一覧\n\n橋名,判定区分,,,,橋長\n,Ⅰ,Ⅱ,Ⅲ,Ⅳ,(m)\n甲橋,○,,,,3\n乙橋,,,,○,4",
    "groups": "番号,橋梁名,諸元,,点検結果,\n,,橋長,幅員,年度,判定区分\n"
    "1,甲橋,3,4,R2,Ⅰ\n2,乙橋,3,4,R3,Ⅳ",
    "rounds": "橋名,2巡目判定,1巡目判定\n甲橋,Ⅰ,Ⅲ\n乙橋,Ⅳ,Ⅱ",
    "rounds in two rows": "橋名,1巡目,,2巡目,\n,点検年度,判定区分,点検年度,判定区分\n"
    "甲橋,H27,Ⅲ,R2,Ⅰ\n乙橋,H28,Ⅳ,,",
    "repeated headers": "橋名,点検年度,判定,点検年度,判定\n甲橋,R2,Ⅰ,H27,Ⅲ\n乙橋,H28,Ⅱ,R3,Ⅳ",
    "years": "橋名,判定区分,,\n,H30,R1,R5\n甲橋,Ⅲ,,Ⅰ\n乙橋,Ⅱ,Ⅳ,",
    "last time": "橋名,判定区分,前回判定区分\n甲橋,Ⅰ,Ⅲ\n乙橋,Ⅳ,Ⅰ",
    "no order": "橋名,判定,判定\n甲橋,Ⅰ,Ⅰ\n乙橋,Ⅳ,Ⅰ",
    "parts": "橋名,主桁,床版,下部構造\n甲橋,Ⅰ,Ⅰ,Ⅰ\n乙橋,Ⅰ,Ⅳ,Ⅱ",
    "parts and whole": "橋名,主桁,支承,橋梁毎の判定区分\n甲橋,Ⅰ,Ⅰ,Ⅰ\n乙橋,Ⅲ,Ⅱ,Ⅳ",
    "vague header": "橋名,路線名,結果\n甲橋,1号線,Ⅰ\n乙橋,〃,Ⅳ\n合計,2橋,",
    "own words": "橋名,道路種別,交通量,橋種,判定\n甲橋,町道,120,木橋,Ⅰ\n乙橋,町道,80,？橋,Ⅳ",
    "long header": "施設名称,最新の定期点検における健全性の診断の区分,補修後の判定\n"
    "甲橋,1,1\n乙橋,4,1",
    "periods": "橋名,点検結果(R1～R5),点検結果(H26～H30)\n甲橋,Ⅰ,Ⅲ\n乙橋,Ⅳ,Ⅰ",
    "with words": "橋名,判定\n甲橋,Ⅰ（経過観察）\n乙橋,Ⅳ→Ⅰ",
    "units and years": "橋名,橋長,判定,対策,\n,(m),,R6,R7\n甲橋,3,Ⅰ,,\n乙橋,4,Ⅳ,補修,",
    "an empty part": "名称,主桁,横桁,健全性の診断\n甲橋,Ⅰ,-,Ⅰ\n乙橋,Ⅳ,-,Ⅳ",
    "a blank whole": "橋名,主桁,支承,橋梁毎の判定区分\n甲橋,Ⅰ,Ⅰ,Ⅰ\n乙橋,Ⅳ,Ⅱ,",
    "a mistyped era": "橋名,前回判定,前回点検年度,判定,点検年度\n甲橋,Ⅲ,H29,Ⅰ,R4\n乙橋,Ⅰ,H29,Ⅳ,H4",
    "scanned": "橋名,判定区分\n甲橋,I\n乙橋,I V",
    "digits with words": "橋名,判定区分\n甲橋,1\n乙橋,4(通行止)",
    "readings below": "橋名,橋長,判定\n甲橋,3,Ⅰ\n(ｺｳﾊﾞｼ),,\n乙橋,4,Ⅳ\nｵﾂﾊﾞｼ,4,Ⅳ",
    "readings beside": "橋梁名 名称,橋梁名 (フリガナ),判定\n甲橋,コウ,Ⅰ\n乙橋,オツ,Ⅳ",
    "condition": "Bridge name,Condition rating\n甲橋,I\n乙橋,IV",
    "English": "Bridge name,Soundness\n甲橋,I\n乙橋,IV",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_class_is_found_in_each_layout(tmp_path, layout):
    path = written(tmp_path, LAYOUTS[layout])
    expected = [("甲橋", "I"), ("乙橋", "IV")]
    assert read_register([path]).bridges[["name", "recorded_class"]].rows() == expected
    batch = batch_of(path)
    assert batch.kb.id == "road_bridge"
    assert batch.results[["name", "recorded_class"]].rows() == expected
    assert batch.results[["class", "rank", "error"]].rows() == [(None, 2, None), (None, 1, None)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("橋名,橋長,判定\n甲橋,3,Ⅰ\n橋梁名,判定区分,径間数\n乙橋,Ⅳ,1", "list.csv:3.*another table"),
        ("橋名,判定,橋名,判定\n甲橋,Ⅰ,乙橋,Ⅳ", "side by side"),
    ],
)
def test_two_tables_are_not_read_as_one(tmp_path, text, words):
    for read in (batch_of, lambda path: read_register([path])):
        with pytest.raises(InputError, match=words):
            read(written(tmp_path, text))


def test_a_member_much_worse_than_its_bridge_is_a_warning(tmp_path):
    path = written(tmp_path, "橋名,主桁,橋梁毎の判定区分\n甲橋,Ⅱ,Ⅰ\n乙橋,Ⅳ,Ⅰ")
    assert read_register([path]).bridges["warning"].is_null().to_list() == [True, False]


def test_a_sheet_dates_its_rows_only_if_it_names_a_year_of_inspection(tmp_path):
    book = openpyxl.Workbook()
    for title, row in {"令和5年度点検": "AⅣ", "H30点検結果": "AⅠ", "R6": "BⅡ"}.items():
        sheet = book.create_sheet(title)
        sheet.append(["管理番号", "判定区分"])
        sheet.append(list(row))
    book.save(tmp_path / "list.xlsx")
    found = read_register([tmp_path / "list.xlsx"]).bridges
    assert found["recorded_class", "inspection_year"].rows() == [("IV", 2023), ("II", None)]


def test_merged_headers_of_a_workbook_are_read(tmp_path):
    book = openpyxl.Workbook()
    rows = [["橋梁名", "位置", None, "健全性の診断"], [None, "緯度", "経度", "Ⅰ", "Ⅱ", "Ⅲ", "Ⅳ"]]
    for row in [*rows, ["甲橋", 35.5, 139.5, None, None, "○"]]:
        book.active.append(row)
    for cells in ("A1:A2", "B1:C1", "D1:G1"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "list.xlsx")
    results = batch_of(tmp_path / "list.xlsx").results
    assert results[["recorded_class", "latitude", "longitude"]].rows() == [("III", 35.5, 139.5)]


def test_particulars_are_typed_and_a_wrong_cell_costs_only_itself(tmp_path):
    text = (
        "管理番号,橋名,元号,架設年,橋長(m),幅員,上部工形式,緯度,経度,点検年月,判定,前回点検年度,前回判定\n"
        "007,甲橋,昭和,48,12.5,4m,ＰＣ床版橋,35°30′36″,139度45分0秒,R5.2,Ⅲ,H29,Ⅱ\n"
        "008,乙橋,,不明,長い,3,鋼H桁,1394500.0,353036.0,209901,Ⅳ,,\n"
    )
    bridges = read_register([written(tmp_path, text)]).bridges
    assert bridges.schema == pl.Schema(SCHEMA)
    first, second = bridges.to_dicts()
    names = ("id", "year_built", "area_m2", "material", "form", "inspected_on", "error")
    assert [first[n] for n in names] == ["007", 1973, 50, "pc", "slab", date(2023, 2, 1), None]
    assert [tuple(each.values()) for each in first["history"]] == [
        (date(2017, 4, 1), "fiscal_year", "II")
    ]
    assert bridges[["latitude", "longitude"]].rows() == [(35.51, 139.75)] * 2
    assert (second["recorded_class"], second["length_m"], second["width_m"]) == ("IV", None, 3)
    assert all(words in second["error"] for words in ("list.csv:3", "橋長", "in the future"))


@pytest.mark.parametrize("text", ["8", "0.3", "I-II", "Ⅰ～Ⅲ", "C2", "12", "-1"])
def test_what_is_not_a_class_is_not_taken_for_one(text):
    assert values.class_of(text) is None


def test_a_scale_of_five_is_not_read_as_classes(tmp_path):
    bridges = read_register([written(tmp_path, "橋名,健全度\n甲橋,1\n乙橋,5")]).bridges
    assert bridges[["recorded_class", "recorded_text"]].rows() == [(None, "1"), (None, "5")]
    bridges = read_register([written(tmp_path, "橋名,判定区分\n甲橋,4\n乙橋,5")]).bridges
    assert bridges["recorded_class"].to_list() == ["IV", None]


def test_the_rank_goes_by_class_then_importance_then_time(tmp_path):
    text = """橋名,判定,緊急輸送道路,迂回路,路下条件,点検年度
I,1,○,無,鉄道,2015
none,,,,,
II,2,○,無,鉄道,2015
off scale,8,,,,2020
recent,3,,有,河川,2023
overdue,3,,有,河川,2016
important,3,○,有,河川,2023
most important,3,,無,鉄道,2023
IV,4,,有,河川,2023
"""
    batch = batch_of(written(tmp_path, text))
    assert batch.results["rank"].to_list() == list(range(9, 0, -1))
    assert summary_data(batch)["classes"] == {"I": 1, "II": 1, "III": 4, "IV": 1}
    shown = [outcome(batch.kb, row).en for row in batch.results.to_dicts()]
    assert (shown[3], shown[8]) == ('Recorded as "8": check it', "IV Emergency action (recorded)")
    (table,) = owners.register_blocks(batch, 10, today=date(2026, 3, 1))
    counts = {label.en: rest for label, *rest in table.rows}
    assert counts["Last inspection in the list is over 5 years old"] == [3, 0, 1, 1, 1]
    assert counts["Inspection due in this fiscal year"][0] == 1


def test_the_rules_class_never_reads_the_recorded_one(tmp_path):
    rows = "".join(f"{n},{name},RC床版橋,床版に抜け落ちがある。\n" for n, name in enumerate("1234"))
    results = batch_of(written(tmp_path, "管理番号,判定,形式,所見\n" + rows)).results
    assert results[["class", "worst_class"]].unique().rows() == [("IV", "IV")]
    assert results["rank"].to_list() == [4, 3, 2, 1]


def test_namesakes_stay_apart_and_a_sheet_of_damage_joins_its_bridge(tmp_path):
    assert batch_of(written(tmp_path, "橋名,判定\n用水橋,1\n用水橋,3")).results.height == 2
    listed = written(tmp_path, "管理番号,橋名,路線名,判定\nA1,甲橋,1号線,2\nA2,乙橋,2号線,3")
    damage = written(tmp_path, "管理番号,損傷\nA1,床版 Ds01 抜け落ち-e", "damage.csv")
    results = batch_of(listed, damage).results[["class", "recorded_class", "route", "rank"]]
    assert results.rows() == [("IV", "II", "1号線", 1), (None, "III", "2号線", 2)]


def test_rows_of_one_bridge_are_merged_unless_they_disagree(tmp_path):
    text = """管理番号,橋名,橋長,点検年度,判定
A,甲橋,,2021,3
A,甲橋,5,2016,2
B,乙橋,4,2021,4
B,乙橋,4,2021,1
C,丙橋,3,2021,2
C,丙橋,3,2021,2
D,丁橋,3,2016,4
D,戊橋,3,2021,1
"""
    bridges = read_register([written(tmp_path, text)]).bridges
    assert bridges["recorded_class"].to_list() == ["III", "IV", "I", "II", "IV", "I"]
    assert (bridges["length_m"][0], bridges["history"][0][0]["recorded_class"]) == (5, "II")
    assert bridges["warning"].is_null().to_list() == [True, False, False, True, False, False]


def test_a_year_that_is_filled_only_far_down_is_read(tmp_path):
    text = "橋名,H30,R5\n" + "甲橋,Ⅰ,\n" * 600 + "乙橋,Ⅰ,Ⅳ"
    assert read_register([written(tmp_path, text)]).bridges["recorded_class"][-1] == "IV"


def test_a_list_without_ids_or_names_is_refused(tmp_path):
    with pytest.raises(InputError, match="no column of bridge ids or names"):
        read_register([written(tmp_path, "色,判定\n赤,3")])


def test_geojson_is_written_and_read_back_as_a_register(cli, tmp_path):
    assert cli("batch", EXAMPLE, "--out", tmp_path / "out.geojson").status == 0
    features = json.loads((tmp_path / "out.geojson").read_text(encoding="utf-8"))["features"]
    assert features[0]["geometry"] == {"type": "Point", "coordinates": [138.01, 36.01]}
    assert features[-1]["geometry"] is None
    columns = ["id", "name", "recorded_class", "latitude", "year_built", "route", "inspected_on"]
    before, after = (
        read_register([p]).bridges[columns] for p in (EXAMPLE, tmp_path / "out.geojson")
    )
    assert before.rows() == after.rows()


@pytest.mark.parametrize(
    ("name", "rows", "counts"),
    [
        ("data/japan/yamaguchi_processed_bridge_data.csv.gz", 4292, [1310, 2372, 610, 0]),
        ("data/japan/xroad/azumino.csv.gz", 756, [436, 278, 40, 2]),
        ("data/japan/xroad_yashio_112348.json", 182, [82, 92, 6, 0]),
        ("faults/lists/graded.csv", 3, [1, 0, 1, 1]),
        ("faults/lists/xroad.csv", 3, [1, 1, 0, 1]),
    ],
)
def test_real_registers_lose_no_row_and_no_alarm(name, rows, counts):
    """The counts are those of the files' description, made apart from this reader."""
    batch = batch_of(shared(name))
    results = batch.results
    assert (results.height, results["rank"].count(), results["error"].count()) == (rows, rows, 0)
    assert list(summary_data(batch)["recorded_classes"].values()) == counts
    is_bad = pl.col("recorded_class").is_in(["III", "IV"])
    mild = results.filter(pl.col("worst_class").is_in(["I", "II"]))
    assert results.filter(is_bad)["rank"].max() < mild["rank"].min()
