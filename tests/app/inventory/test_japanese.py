"""Errors and workbooks of a batch in Japanese."""

import pytest

from spansage import load_kb
from spansage.engine.errors import InputError
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.outputs.files import write_results
from spansage.inventory.running import run_batch, threads
from spansage.inventory.uploaded import add_batch, load_batch
from spansage.io.tables.reader import list_sheets, read_table
from spansage.storage.batches import delete_batch, list_batches
from spansage.storage.database import Database
from support.inventories import written

TABLE = "id,shear_width,lat,lon\nA,abc,34.12345678,131.5\nB,0.37,34.2,131.6\nC,1,34,131,stray\n"


@pytest.fixture
def inventory(tmp_path):
    return Inventory([written(tmp_path, TABLE)], load_kb("rc_bridge"), bare_names=True)


def batch_in(inventory, lang):
    with threads() as workers:
        return run_batch(inventory, RowEvaluator(inventory.kb, lang), workers)


def test_a_rows_error_names_the_fact_by_its_label(inventory):
    wrong, _, broken = batch_in(inventory, "ja").results["error"]
    assert wrong.startswith('table.csv:2: 列 "shear_width"：')
    assert inventory.kb.label("shear_width").ja in wrong
    assert "not a number" not in wrong
    assert "見出しは4列ですが、この行は5列です" in broken


def test_an_upload_keeps_its_errors_in_both_languages(inventory, tmp_path):
    database = Database(tmp_path / "spansage.db")
    number = add_batch(database, inventory, "table.csv", "inspector")
    for lang in ("en", "ja"):
        stored = load_batch(database, number, lang).results
        assert stored["error"].to_list() == batch_in(inventory, lang).results["error"].to_list()
    assert [entry.row_count for entry in list_batches(database, "rc_bridge")] == [3]
    assert list_batches(database, "nbi_screening") == []
    delete_batch(database, number)
    assert list_batches(database) == []


def test_a_japanese_workbook_has_japanese_headers_and_rounded_numbers(inventory, tmp_path):
    batch, path = batch_in(inventory, "ja"), tmp_path / "results.xlsx"
    write_results(path, batch, "ja")
    assert [sheet.name for sheet in list_sheets(path)] == ["結果", "説明"]
    frame = read_table(path, sheet="結果").frame
    assert [header for header in frame.columns if header.isascii()] == []
    assert frame["判定状況"][0] == "入力エラー"
    assert set(frame["評価点は上限値"]) <= {"はい", "いいえ"}
    assert frame["緯度"][0] == "34.123457"
    goal = next(g for g in inventory.kb.top_goals if batch.results[g][1] is not None)
    assert float(frame[inventory.kb.label(goal).ja][1]) == round(batch.results[goal][1], 1)


@pytest.mark.parametrize(("name", "lang"), [("results.csv", "ja"), ("results.xlsx", "en")])
def test_other_files_keep_their_ids(inventory, tmp_path, name, lang):
    batch = batch_in(inventory, lang)
    write_results(tmp_path / name, batch, lang)
    frame = read_table(tmp_path / name, sheet="Results").frame
    assert frame.columns == batch.results.columns
    assert frame["status"][0] == "error"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "内容が空です"),
        ("id,shear_width\n", "データの行がありません"),
        ('id,shear_width\nA,"1\n', "引用符"),
        ("id,colour\nA,red\n", "該当する列がありません"),
    ],
)
def test_a_file_is_refused_in_japanese(tmp_path, text, words):
    with pytest.raises(InputError) as refusal:
        Inventory([written(tmp_path, text)], load_kb("rc_bridge"))
    assert words in refusal.value.describe("ja")
