"""Tables that once got a wrong result, each through `batch`."""

import json

import pytest

from support import shared

CLASSES = {
    "workbooks/sheets.xlsx": [("0012", "I"), ("0045", "IV")],
    "workbooks/two_row_fact.xlsx": [("0012", "I"), ("0027", "IV")],
    "workbooks/cells.xlsx": [
        *[("typed_2.5", "IV"), ("error_REF", None), ("formula_cached_0", None)],
        *[("merged_top", "IV"), ("merged_below", "IV"), ("date_1-2", None)],
    ],
    "workbooks/uncached.xlsx": [("typed_2.5", "IV"), ("formula_no_value", None)],
    "workbooks/old.xls": [("0012", "III"), ("0027", "IV")],
    "workbooks/unitfmt.xlsx": [("1", "IV"), ("2", "IV")],
    "workbooks/unitrow.xlsx": [("1", "IV"), ("2", "IV")],
    "workbooks/hdr_variant.xlsx": [("1", "IV")],
    "workbooks/dups.xlsx": [("0012", None), ("0012", "IV")],
    "workbooks/totals.xlsx": [("0012", "I"), ("0027", "IV")],
    "workbooks/stray_ok.xlsx": [("1", "IV")],
    "cells/typed.csv": [*((name, "IV") for name in "ABCDEFGHI"), ("J", None)],
    "lists/headers.csv": [("BR0-049999-00001", "II"), ("BR0-049999-00002", "III")],
    "lists/nbi.geojson": [("T0000", "urgent"), ("T0001", "routine")],
}
ERRORS = {
    "error_REF": "#REF!",
    "formula_cached_0": "no saved value",
    "formula_no_value": "no saved value",
    "date_1-2": "shear_width",
}


@pytest.fixture
def batch(cli):
    def run(name):
        done = cli("batch", shared(f"faults/{name}"), "--json")
        assert done.status == 0
        return json.loads(done.out)

    return run


@pytest.mark.parametrize("name", CLASSES)
def test_each_row_has_its_right_class(batch, name):
    rows = batch(name)["results"]
    assert [(row["id"], row.get("worst_class", row["class"])) for row in rows] == CLASSES[name]
    for row in rows:
        assert ERRORS[row["id"]] in row["error"] if row["id"] in ERRORS else not row["error"]


def test_sheets_repeats_and_totals_are_named(batch):
    sheets = batch("workbooks/sheets.xlsx")["sheets"]
    assert [(s["sheet"], s["use"]) for s in sheets] == [("北部", "read"), ("南部", "read")]
    assert all("repeated" in row["warning"] for row in batch("workbooks/dups.xlsx")["results"])
    total, footnote = batch("workbooks/totals.xlsx")["notes"]
    assert ("合計" in total["en"], "※ 注記" in footnote["ja"]) == (True, True)


def test_each_contradiction_is_named_and_none_is_a_full_verdict(batch):
    rows = batch("cells/contra.csv")["results"]
    about = ["flexural", "girder is said to be cracked", "slab is said", "defects", "future"]
    for row, words in zip(rows, about, strict=True):
        assert words in row["warning"]
        assert (row["class"] != "I", row["upper_bound"]) == (True, True)


def test_a_measurement_is_as_severe_as_its_grade(batch):
    classes = [row["class"] for row in batch("cells/graded_and_measured.csv")["results"]]
    assert classes[:7] == ["III", "III", "III", "III", "II", "II", "III"]


def test_everyday_headers_names_and_positions_are_read(batch):
    assert list(batch("lists/headers.csv")["unmatched_columns"].values()) == [[]]
    first, second = batch("cells/cp2.csv")["results"]
    assert (first["name"], first["class"], second["name"]) == ("Peña Creek", "IV", "O’Neil Bridge")
    (town,) = batch("lists/town.geojson")["results"]
    assert [town[key] for key in ("name", "class", "latitude", "longitude")] == [
        *("一の橋", "II", 35.8, 139.8)
    ]
    assert all(row["latitude"] for row in batch("lists/nbi.geojson")["results"])


def test_japanese_date_formats_give_their_years(batch, rc_bridge):
    from spansage.inventory.inputs.reading import read_inventory

    assert [row["error"] for row in batch("workbooks/ledger.xlsx")["results"]] == [None] * 7
    findings = read_inventory([shared("faults/workbooks/ledger.xlsx")], rc_bridge).findings
    assert findings["year_built"].low.tolist() == [1973] * 7
    assert findings["inspection_year"].low.tolist() == [2021] * 7
