"""SNBI JSON, with its elements. The bridges here are synthetic."""

import json

import pytest

from spansage import load_kb
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory, kb_for, read_inventory
from spansage.inventory.register import read_register
from spansage.inventory.running import run_batch, threads
from spansage.library import EXAMPLES
from support import shared

GOOD = json.loads((EXAMPLES / "inventory/snbi.json").read_text(encoding="utf-8"))[0]
OPEN = {"BPS01": "PO", "BPS02": "20200101"}
CHANGES = [
    ({}, "good"),
    ({"BC02": "4"}, "poor"),
    ({"BC03": 3}, "urgent"),
    ({"BC11": "2"}, "urgent"),
    ({"BAP03": "D"}, "poor"),
    ({"BC10": "3"}, "urgent"),
    ({"BLR07": 0.8}, "poor"),
    ({"BLR06": 0.05}, "urgent"),
    ({"PostingStatuses": [{"BPS01": "C", "BPS02": "20240101"}, OPEN]}, "urgent"),
    ({"PostingStatuses": [{"BPS01": "C", "BPS02": "20190101"}, OPEN]}, "good"),
    ({"PostingStatuses": [{"BPS01": "C"}, OPEN]}, "urgent"),
    ({"PostingStatuses": [{"BPS01": "A"}]}, None),
    ({"PostingStatuses": []}, None),
    ({"BLR04": "N"}, None),
    ({"BAP03": None}, None),
    ({"Elements": [{"BE01": 12, "BE03": 100, "BCS01": 90, "BCS04": 10}]}, "poor"),
]


def results_of(path):
    kb = load_kb(kb_for([path]))
    with threads() as workers:
        return run_batch(Inventory([path], kb), RowEvaluator(kb), workers).results


def test_each_alarm_raises_the_class_and_each_gap_withholds_the_mildest(tmp_path):
    bridges = [GOOD | {"BID01": f"B{n}"} | change for n, (change, _) in enumerate(CHANGES)]
    (tmp_path / "snbi.json").write_text(json.dumps(bridges))
    results = results_of(tmp_path / "snbi.json")
    assert results["class"].to_list() == [name for _, name in CHANGES]
    assert results["error"].count() == 1


def test_one_bridge_without_elements_is_screened_and_read_as_a_register(tmp_path):
    path = tmp_path / "one.json"
    path.write_text(json.dumps({key: value for key, value in GOOD.items() if key != "Elements"}))
    assert results_of(path)["class"].to_list() == ["routine"]
    columns = ["length_m", "material", "form", "beneath", "lowest_rating", "inspection_year"]
    assert read_register([path]).bridges[columns].rows() == [
        (30.48, "pc", "girder", "river", 7, 2025)
    ]


def test_the_sample_that_breaks_the_schema_is_read():
    path = shared("data/snbi/snbi_sample_bridge.json")
    rows = read_inventory([path], load_kb("element_rating"))
    assert rows.errors == [None]
    assert rows.findings["deck_cs2"].low[0] == pytest.approx(100 * (7031 + 3866) / (14462 + 15340))
    assert results_of(path)[["class", "rank"]].rows() == [("poor", 1)]
