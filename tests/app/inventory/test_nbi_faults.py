"""No NBI file, alone or with elements, may make a bad bridge look safe."""

import json
import random

import polars as pl
import pytest

from spansage.inventory.inputs.reading import suitable_kb
from spansage.io.formats import nbi_codes
from spansage.io.tables.reader import stream_table
from support import shared
from support.inventories import results_of, written

SEVERITY = {"routine": 0, "good": 0, "maintain": 1, "fair": 1, "repair": 2, "poor": 2, "urgent": 3}
SOUND = {
    "5A": ("RECORD_TYPE_005A", "1"),
    "41": ("OPEN_CLOSED_POSTED_041", "A"),
    "43A": ("STRUCTURE_KIND_043A", "1"),
    "58": ("DECK_COND_058", "8"),
    "59": ("SUPERSTRUCTURE_COND_059", "8"),
    "60": ("SUBSTRUCTURE_COND_060", "8"),
    "61": ("CHANNEL_COND_061", "8"),
    "63": ("OPR_RATING_METH_063", "1"),
    "64": ("OPERATING_RATING_064", "60"),
    "65": ("INV_RATING_METH_065", "1"),
    "66": ("INVENTORY_RATING_066", "36"),
    "70": ("POSTING_EVAL_070", "5"),
    "113": ("SCOUR_CRITICAL_113", "8"),
}


def nbi_file(folder, *changes, without=()):
    """A sound bridge for each mapping of changed items, numbered B0, B1 and so on."""
    items = {item: entry for item, entry in SOUND.items() if item not in without}
    rows = [
        {"STRUCTURE_NUMBER_008": f"B{n}"} | {h: change.get(i, v) for i, (h, v) in items.items()}
        for n, change in enumerate(changes)
    ]
    return written(folder, pl.DataFrame(rows).write_csv(), "nbi.csv")


def element_file(folder, records):
    lines = ["STRUCNUM,EN,CS1,CS2,CS3,CS4", *(",".join(map(str, record)) for record in records)]
    return written(folder, "\n".join(lines), "elements.csv")


def sound_elements(*bridges):
    return [(bridge, element, 100, 0, 0, 0) for bridge in bridges for element in (12, 110)]


def batch(*paths):
    return results_of(paths, suitable_kb(paths))


def verdicts(*paths):
    return batch(*paths)[["class", "status"]].rows()


def assert_no_milder(alone, together):
    both = alone.join(together, on="id").drop_nulls("class")
    assert both.height
    for before, after in both[["class", "class_right"]].rows():
        assert SEVERITY.get(after, -1) >= SEVERITY[before]


def test_more_evidence_never_removes_an_alarm(tmp_path):
    rng = random.Random(1)
    values = {item: [*"2345678", ""] for item in ("58", "59", "60", "61", "113")}
    values |= {"41": [*"BDKPR", ""], "64": ["1", "16", "30"], "63": "5", "70": "04", "43A": "35"}
    changes = [
        {item: rng.choice(values[item]) for item in rng.sample(list(values), rng.randrange(3))}
        for _ in range(300)
    ]
    records = [
        (f"B{n}", element, 90, *(rng.choice([0] * 9 + [1, 60]) for _ in range(3)))
        for n in range(60, 320)
        for element in rng.sample([12, 110, 205, 215, 241, 310], rng.randrange(1, 7))
    ]
    listing, elements = nbi_file(tmp_path, *changes), element_file(tmp_path, records)
    together = batch(listing, elements)
    assert together.equals(batch(elements, listing))
    assert set(together["class"]) == {None, "good", "fair", "poor", "urgent"}
    assert_no_milder(batch(listing), together)
    assert_no_milder(batch(elements).filter(pl.col("class") != "good"), together)


@pytest.mark.parametrize(("lang", "reason"), [("en", "is closed"), ("ja", "通行止め")])
def test_a_closed_bridge_with_sound_elements_is_first_and_says_why(cli, tmp_path, lang, reason):
    listing = nbi_file(tmp_path, {}, {"41": "K"}, {"41": "K", "43A": "3"}, {"43A": "3"})
    elements = element_file(tmp_path, [*sound_elements("B0", "B1", "B2"), ("B0", 12, 0, 0, 0, 99)])
    rows = json.loads(cli("batch", listing, elements, "--json", "--lang", lang).out)["results"]
    ranks = [(row["class"], row["rank"]) for row in rows]
    assert ranks == [("poor", 3), ("urgent", 1), ("urgent", 2), ("good", 4)]
    assert reason in rows[1]["reason"]
    assert rows[1]["deck_rating"] > 7


@pytest.mark.parametrize("element", [205, 216, 241, 311])
def test_substructure_culvert_and_bearing_elements_count(tmp_path, element):
    records = [
        ("B0", element, 9, 0, 0, 1),
        ("B1", element, 7, 0, 3, 0),
        ("B2", element, 9, 0, 0, 0),
    ]
    records += [(f"B{n}", 215, 5000, 0, 0, 0) for n in range(3)]  # a long wall hides no column
    path = element_file(tmp_path, sound_elements("B0", "B1", "B2") + records)
    assert batch(path)["class"].to_list() == ["poor", "fair", "good"]


def test_a_listing_with_decimal_commas_gives_the_same_result(tmp_path):
    listing = nbi_file(tmp_path, {"64": "30.5"})
    elements = element_file(tmp_path, [("B0", 12, 703, 0, 97, 0)])  # 12.125% in CS3
    expected = batch(listing, elements)
    text = listing.read_text(encoding="utf-8").replace(",", ";").replace(".", ",")
    assert batch(written(tmp_path, text, listing.name), elements).equals(expected)


def test_a_wrong_cell_on_one_side_leaves_the_alarms_of_the_others(tmp_path):
    listing = nbi_file(tmp_path, {"41": "K"}, {"58": "X"}, {}, {"58": "X"})
    records = [("B0", 12, "x", 0, 0, 0), ("B1", 12, 9, 0, 0, 1)]
    records += [("B2", 12, 9, 0, 0, 1), ("B2", 215, "x", 0, 0, 0), *sound_elements("B3")]
    results = batch(listing, element_file(tmp_path, records))
    assert results["class"].to_list() == ["urgent", "poor", "poor", None]
    assert results["error"].count() == 4


@pytest.mark.parametrize("item", ["41", "113"])
def test_there_is_no_full_verdict_without_status_and_scour(tmp_path, item):
    assert verdicts(nbi_file(tmp_path, {}, {item: ""})) == [
        ("routine", "assessed"),
        (None, "unknown"),
    ]
    path = nbi_file(tmp_path, {}, {"58": "6"}, without=[item])
    assert verdicts(path) == [(None, "unknown"), ("maintain", "at_least")]
    assert f"item {item}" in batch(path)["reason"][0]
    elements = element_file(tmp_path, sound_elements("B0", "B1"))
    assert verdicts(path, elements) == [(None, "unknown"), ("fair", "at_least")]


def test_item_70_under_5_on_an_unposted_bridge_is_as_status_b(tmp_path):
    path = nbi_file(tmp_path, {"41": "B"}, {"70": "4"}, {"70": "0", "41": "R"})
    (row,) = batch(path)[["class", "reason", "load_carrying", "bridge_action"]].unique().rows()
    assert row[:2] == ("repair", "A load limit is recommended but not in force.")


def test_method_5_is_no_rating_and_channel_3_is_urgent(tmp_path):
    changes = [{"63": "5", "65": "5"}, {"63": "5", "64": "0"}, {"61": "3"}, {"61": "4"}]
    results = batch(nbi_file(tmp_path, *changes))
    assert results["class"].to_list() == [None, "routine", "urgent", "repair"]
    assert "Load rating" in results["reason"][0]


@pytest.mark.parametrize("method", [*"678DEF", "LRFR reported by rating factor (RF)"])
def test_a_rating_factor_is_never_read_as_tonnes(tmp_path, method):
    factor, load = {"63": method, "64": "1.5"}, {"63": method, "64": "48.6"}
    for path in ([factor], [factor, load], [factor | {"41": "P"}]):
        first = batch(nbi_file(tmp_path, *path)).row(0, named=True)
        assert first["class"] != "urgent"
        assert "may be a rating factor" in first["error"]
    # In a column that FHWA has converted, a posted bridge's 1.5 is a load.
    assert batch(nbi_file(tmp_path, factor | {"41": "P"}, load))["class"].to_list() == [
        "urgent",
        "routine",
    ]


def test_a_small_inventory_rating_is_a_load_only_beside_a_like_operating_rating(tmp_path):
    changes = [{"64": "4.2", "66": "3.2"}, {"66": "0.9"}, {}]
    path = nbi_file(tmp_path, *({"63": "8", "65": "8"} | change for change in changes))
    assert verdicts(path) == [("repair", "assessed"), (None, "error"), ("routine", "assessed")]


def test_a_column_headed_as_factors_is_converted(tmp_path):
    text = "8 - Structure Number,64 - Operating Rating ({})\nA,{}\n"
    factors, loads = (
        batch(written(tmp_path, text.format(*cells)))
        for cells in (("rating factor", 0.5), ("metric tons", 16.2))
    )
    assert factors["class"][0] == "repair"
    assert factors.equals(loads)


@pytest.mark.parametrize(
    ("item", "code", "words"),
    [
        ("STATUS", "A", "Open, no restriction"),
        ("STATUS", "B", "Open, posting recommended but not legally implemented"),
        ("STATUS", "B", "B - Open"),
        ("STATUS", "D", "Open, would be posted or closed except for temporary shoring"),
        ("STATUS", "E", "Open, temporary structure in place to carry legal loads"),
        ("STATUS", "G", "New structure not yet open to traffic"),
        ("STATUS", "K", "Bridge closed to all traffic"),
        (
            "STATUS",
            "P",
            "Posted for load (may include other restrictions such as temporary bridges)",
        ),
        ("STATUS", "R", "Posted for other load-capacity restriction"),
        ("SCOUR", "N", "Bridge not over waterway"),
        ("SCOUR", "8", "Foundations determined to be stable for calculated scour conditions"),
        ("SCOUR", "4", "Foundations stable; field review indicates action is required"),
        ("SCOUR", "3", "Bridge is scour critical; foundations determined to be unstable"),
        ("SCOUR", "2", "Bridge is scour critical; extensive scour has occurred"),
        ("SCOUR", "1", "Bridge is scour critical; failure of piers is imminent"),
        ("SCOUR", "U", "Bridge with unknown foundation"),
        ("SCOUR", "6", "Scour calculation/evaluation has not been made"),
        ("MATERIAL", "6", "Prestressed Concrete Continuous"),
        ("MATERIAL", "9", "Aluminum, Wrought Iron or Cast Iron"),
        ("DESIGN_LOAD", "6", "MS 18+Mod / HS 20+Mod"),
        ("DESIGN_LOAD", "2", "H-15"),
        ("DECK_PROTECTION", "1", "Epoxy Coated Reinforcing"),
        ("RATING", "1", '"Imminent" failure condition'),
        ("RATING", "8", "Very Good"),
        ("RATING", "3", "3 - Serious"),
        ("CHANNEL_RATING", "3", "Bank protection has failed."),
        ("POSTING_REQUIRED", "4", "0.1 - 9.9% below"),
        ("POSTING_REQUIRED", "5", "Equal to or above legal loads"),
        ("RATING_METHOD", "5", "No rating analysis performed"),
        ("RATING_METHOD", "1", "Load Factor (LF)"),
    ],
)
def test_words_are_read_as_their_codes(item, code, words):
    decode = getattr(nbi_codes, item)
    assert decode(words) == decode(code) is not None


@pytest.mark.parametrize(
    ("item", "words"),
    [
        ("STATUS", "Open to pedestrians only"),
        ("STATUS", "Posted, now closed"),
        ("SCOUR", "Stable until the last flood"),
        ("MATERIAL", "Concrete-encased steel"),
        ("DESIGN_LOAD", "H 150"),
        ("RATING", "Good to poor"),
        ("RATING", "7 - 3"),
        ("RATING", "10"),
    ],
)
def test_words_that_only_begin_like_an_answer_are_refused(item, words):
    with pytest.raises(ValueError, match="is not a"):
        getattr(nbi_codes, item)(words)


def test_routes_under_a_bridge_keep_their_rows_without_a_rank(tmp_path):
    kinds = ["1", "2", "A", "Single route goes under the structure", ""]
    listing = nbi_file(tmp_path, *({"5A": kind} for kind in kinds))
    for paths in ([listing], [listing, element_file(tmp_path, [("B1", 12, 0, 0, 0, 9)])]):
        results = batch(*paths)
        assert results["status"].to_list() == ["assessed", *["not_a_bridge"] * 3, "assessed"]
        assert results["rank"].to_list() == [1, None, None, None, 2]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("CAT10 - Bridge Condition", ["Good", "Fair", "Poor"]),
        ("BRIDGE_CONDITION", "GFP"),
        ("LOWEST_RATING", "754"),
        ("CAT23", "964"),
    ],
)
def test_good_fair_and_poor_are_read(tmp_path, header, cells):
    rows = "".join(f"B{n},1,{cell}\n" for n, cell in enumerate(cells))
    path = written(tmp_path, f"STRUCTURE_NUMBER_008,STRUCTURE_KIND_043A,{header}\n{rows}")
    assert batch(path)[["class", "rank"]].rows() == [(None, 3), ("maintain", 2), ("repair", 1)]


@pytest.mark.parametrize(
    ("names", "classes"),
    [
        ("closed.txt 2015OR_ElementData.xml", ["urgent"] * 2),
        ("full.txt", ["urgent"] * 8),
        ("without_41_61_113.txt", [None] * 8),
        ("items_70_63_61.txt", ["repair", "repair", "repair", None, "urgent"]),
        ("words.csv", [*["repair"] * 4, None]),
        ("under_records.txt", ["routine", None, "routine", None, None]),
        ("condition_only.csv", [None, "maintain", "repair"]),
    ],
)
def test_the_reported_files(names, classes):
    paths = [shared(f"faults/nbi/{name}") for name in names.split()]
    assert batch(*paths)["class"].to_list() == classes


def test_all_of_oregon_keeps_its_alarms_beside_its_elements():
    listing = shared("data/nbi/OR22.txt.gz")
    together = batch(listing, shared("data/elements/2015OR_ElementData.xml.gz"))
    assert_no_milder(batch(listing), together)
    closed = together.filter(pl.col("reason").str.contains("is closed"))
    assert closed.height == 17  # status K, counted apart from this reader
    assert closed["rank"].max() <= 40


def test_irregular_lines_keep_their_place_among_regular_ones(tmp_path):
    lines = ["1,'A',7", "2,'B, C',6", "", "3,'D'", ",,", " 4,'E',5", "5", "6,'F',4,3", "7,,2"]
    path = tmp_path / "nbi.txt"
    path.write_text("\n".join(["STRUCTURE_NUMBER_008,NAME,DECK", *["0,'Z',9"] * 3, *lines]))
    (table,) = stream_table(path)
    assert table.frame.rows()[3:] == [
        ("1", "A", "7"),
        ("2", "B, C", "6"),
        ("3", "D", None),
        ("4", "E", "5"),
        ("5", None, None),
        ("6", "F", "4"),
        ("7", None, "2"),
    ]
    assert table.rows[3:].tolist() == [5, 6, 8, 10, 11, 12, 13]
    assert sorted(table.broken) == [5, 7, 8]
