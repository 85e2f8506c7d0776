import json

import openpyxl
import polars as pl
import pytest

from spansage import load_kb
from spansage.inventory.inputs.reading import Inventory, read_inventory
from spansage.io.tables.reader import read_table
from spansage.library import shipped_kbs
from support.inventories import OREGON, OREGON_ELEMENTS, TOWN, TOWN_MAPPING, written


def test_rows_keep_their_order_and_a_bad_one_stops_no_other(cli, tmp_path):
    outs = [tmp_path / f"results.{ending}" for ending in ("csv", "xlsx", "parquet", "json")]
    run = cli("batch", TOWN, "--mapping", TOWN_MAPPING, *(x for o in outs for x in ("--out", o)))
    assert run.status == 0
    assert 'town.csv:9: column "主桁のひびわれの損傷程度": "f" is not a choice' in run.err
    assert "are not used: 備考" in run.err
    for out in outs:
        frame = read_table(out).frame
        assert frame[["id", "class", "status", "rank"]].rows() == [
            ("0012", "I", "assessed", "6"),
            ("0027", "II", "assessed", "3"),
            ("0031", "III", "assessed", "2"),
            ("0045", "IV", "assessed", "1"),
            ("0058", None, "unknown", "5"),
            ("0063", None, "error", "4"),
        ]
        assert frame["serviceability"].is_null().to_list() == [False] * 6
        assert frame["error"].is_null().to_list() == [True] * 5 + [False]


def test_the_format_chooses_the_knowledge_base(cli):
    screened = json.loads(cli("batch", OREGON, "--json").out)
    rated = json.loads(cli("batch", OREGON_ELEMENTS, OREGON, "--json").out)
    assert (screened["kb"]["id"], rated["kb"]["id"]) == ("nbi_screening", "element_rating")
    assert len(screened["results"]) == len(rated["results"]) == 40
    assert sorted(row["rank"] for row in screened["results"]) == list(range(1, 41))  # steel too


def test_the_summary_has_classes_a_ranked_list_and_a_plot_and_escapes_names(cli, tmp_path):
    text = "id,lat,lon,girder_sag\n<script>,35.1,135.2,failing\nB,35.2,135.1,none\n"
    assert (
        cli("batch", written(tmp_path, text), "--out", tmp_path / "s.html", "--lang", "ja").status
        == 0
    )
    page = (tmp_path / "s.html").read_text(encoding="utf-8")
    assert all(part in page for part in ("IV 緊急措置段階", "優先順位", "<svg", "&lt;script&gt;"))
    assert "<script>" not in page


def test_a_knowledge_base_without_classes_is_ranked_by_score(cli, tmp_path):
    rules = """\
format: 1
id: tiny
facts: {rust: {ask: "Rust?", type: yes_no}}
goals:
  rank:
    tables:
      - id: rust
        rules:
          - {if: {rust: no}, then: {peak: 80, below: 20, above: 20}}
          - {if: {rust: yes}, then: {peak: 20, below: 20, above: 20}}
"""
    written(tmp_path, rules, "kb.yaml")
    run = cli("batch", written(tmp_path, "id,rust\nA,no\nB,yes\nC,\n"), "--kb", tmp_path, "--json")
    results = pl.DataFrame(json.loads(run.out)["results"])
    assert results["rank"].to_list() == [2, 1, 3]
    assert results["rank_score"].to_list() == pytest.approx([80, 20, None])


def fill_with_members(kb, sheet, lists):
    """Give each entry of each list to a member of its own, and return the answers to expect."""
    answers = {}
    for check in (check for check in sheet.data_validations.dataValidation if check.type == "list"):
        (cells,) = lists[check.formula1.partition("!")[2]]
        fact = lists.cell(cells[0].row, 1).value
        for position, cell in enumerate(cells):
            member = f"M{len(answers)}"
            answers[f"{member}.{fact}"] = (position, position)
            for column, text in enumerate(["B1", member, min(kb.types_of(fact))], start=1):
                sheet.cell(len(answers) + 1, column, text)
            sheet.cell(len(answers) + 1, next(iter(check.sqref)).min_col, cell.value)
    return answers


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("name", shipped_kbs())
def test_every_entry_of_a_templates_lists_is_read_back(cli, tmp_path, name, lang):
    path, kb = tmp_path / "blank.xlsx", load_kb(name)
    assert cli("batch", "--template", "--kb", name, "--lang", lang, "--out", path).status == 0
    book = openpyxl.load_workbook(path)
    sheet, *of_members, _, lists = book.worksheets
    expected, answers = {}, {}
    for members in of_members:
        answers = fill_with_members(kb, members, lists)
    for check in sheet.data_validations.dataValidation:
        assert check.prompt
        if check.type == "list":
            (cells,) = lists[check.formula1.partition("!")[2]]
            expected[lists.cell(cells[0].row, 1).value] = list(range(len(cells)))
            for row, cell in enumerate(cells, start=2):
                sheet.cell(row, next(iter(check.sqref)).min_col, cell.value)
    book.save(path)
    rows = read_inventory([path], kb)
    listed = expected.keys() | {name.rpartition(".")[2] for name in answers}
    assert listed >= {n for n, fact in kb.facts.items() if fact.options and fact.ask}
    assert {n: span.low[span.known].tolist() for n, span in rows.findings.items()} == expected
    assert answers.items() <= rows.answers(rows.findings.count - 1).items()
    assert Inventory([path], kb).unmatched == {str(path): []}


def test_nothing_of_the_users_is_overwritten(cli, tmp_path):
    table, filled = written(tmp_path, "id,age\nA,3\n"), written(tmp_path, "mine", "filled.xlsx")
    assert cli("batch", table, "--out", table).status == 2
    assert cli("batch", "--template", "--out", filled).status == 2
    assert [p.read_text(encoding="utf-8") for p in (table, filled)] == ["id,age\nA,3\n", "mine"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "name a table"),
        (["absent.csv"], "absent.csv: cannot be read"),
        ([OREGON, "--out", "results.pdf"], "--out must end in"),
        ([OREGON, "--model", "neuro"], "has no neuro-fuzzy model"),
        ([OREGON, "--cluster", "nonsense://"], "no Dask workers answer"),
    ],
)
def test_bad_input_exits_2_with_its_cause(cli, arguments, message):
    run = cli("batch", *arguments)
    assert (run.status, message in run.err) == (2, True)


def test_a_batch_in_which_every_row_is_bad_fails(cli, tmp_path):
    run = cli("batch", written(tmp_path, "id,age\nA,old\nB,1,2\n"))
    assert run.status == 2
    assert "table.csv:3: the row has 3 cells" in run.err
