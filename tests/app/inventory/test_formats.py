import gzip
import re

import polars as pl
import pytest

from spansage import load_kb
from spansage.engine.errors import InputError
from spansage.engine.reading.answers import as_written
from spansage.inventory.inputs.reading import read_inventory, suitable_kb
from support import shared
from support.inventories import OREGON, OREGON_ELEMENTS, results_of, written


def facts(paths, kb, mapping=None):
    """Each row's error, or else its facts as a case file would hold them."""
    kb = load_kb(kb)
    rows = read_inventory(paths, kb, mapping)
    return [
        error or {name: as_written(kb.facts[name], a) for name, a in rows.answers(n).items()}
        for n, error in enumerate(rows.errors)
    ]


def test_headers_may_be_ids_or_either_label_with_a_unit(tmp_path):
    text = (
        "Bridge ID;架設年（西暦）;slab thickness (mm);GIRDER_SAG;備考\n007;昭和3年;182,5;なし;x\n"
    )
    path = written(tmp_path, text)
    assert facts([path], "rc_bridge") == [
        {"year_built": 1928, "slab_thickness": 18.25, "girder_sag": "none"}
    ]
    assert results_of([path], "rc_bridge")["id"].to_list() == ["007"]


def test_a_mapping_names_columns_units_and_codes(tmp_path):
    mapping = """\
facts:
  slab_thickness: {column: t, unit: mm}
  girder_sag: {column: 2020, values: {0: none, 9: ~}}
"""
    table = written(tmp_path, "id,t,2020\nA,180,0\nB,20 cm,9\n")
    assert facts([table], "rc_bridge", written(tmp_path, mapping, "m.yaml")) == [
        {"slab_thickness": 18, "girder_sag": "none"},
        {"slab_thickness": 20},
    ]


@pytest.mark.parametrize(
    ("table", "mapping", "message"),
    [
        ("id,age,橋齢\nA,1,2", "{}", "both give age"),
        ("id,age,age\nA,1,2", "{}", "both give age"),
        ("id,age (kg)\nA,1", "{}", "cannot be converted"),
        ("id,colour\nA,red", "{}", "names a fact of rc_bridge"),
        ("id,age\n", "{}", "no rows"),
        ("id,age\nA,1", "facts: {agee: age}", 'm.yaml:1: unknown fact "agee".*did you mean "age"'),
        ("id,age\nA,1", "id: number", 'no column "number"'),
        ("id,age\nA,1", "format: 3", "format 3"),
        ("BID01,BE01,BCS01,BCS02,BCS03,BCS04\nA,12,1,0,0,0", "{}", "use element_rating"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused(tmp_path, table, mapping, message):
    with pytest.raises(InputError, match=message):
        facts([written(tmp_path, table)], "rc_bridge", written(tmp_path, mapping, "m.yaml"))


FHWA = """\
STRUCTURE_NUMBER_008,LAT_016,LONG_017,STRUCTURE_KIND_043A,DECK_COND_058,OPERATING_RATING_064,DATE_OF_INSPECT_090
   0012 A ,39460947,075343612,2,N,45.359237,920
0013,0,0,5,4,,1291
0014,13283000,144450000,3,X,1,101
"""
INFOBRIDGE = """\
8 - Structure Number,16 - Latitude (decimal),17 - Longitude (decimal),43A - Main Span Material,\
58 - Deck Condition Rating,64 - Operating Rating (US tons),90 - Inspection Date
0012 A,39.769297,-75.5767,'Concrete Continuous','N',50,9/2/2020 0:00
"""


def test_fhwa_and_infobridge_give_the_same_facts_and_place(tmp_path):
    paths = [written(tmp_path, FHWA, "a.txt"), written(tmp_path, INFOBRIDGE, "b.txt")]
    first, second, wrong, exported = facts(paths, "nbi_screening")
    expected = {"material": "reinforced_concrete", "has_deck": "no", "inspection_year": 2020}
    assert first == exported == expected | {"operating_rating": 45.359237}
    assert (second["deck_rating"], second["inspection_year"]) == (4, 1991)
    assert re.search(r'a.txt:4: column "DECK_COND_058": "X" is not a rating', wrong)
    delaware = ("0012 A", 39.769297, -75.5767)
    assert results_of(paths, "nbi_screening")[["id", "latitude", "longitude"]].rows() == [
        delaware,
        ("0013", None, None),
        ("0014", 13.475, 144.75),
        delaware,
    ]


ELEMENTS = """\
007,12,,300,200,100,0,0
007,16,,100,60,0,30,10
007,510,12,400,0,0,0,400
007,110,,50,50,0,0,0
007,330,,50,unused,0,0,0
008,38,,"1,200",600,600,,
009,12,,100,50,0,0,0
010,107,,1000,1000,0,0,0
010,162,,4,3,0,0,1
"""


@pytest.mark.parametrize(
    "header",
    [
        "B.ID.01,B.E.01,B.E.02,B.E.03,B.CS.01,B.CS.02,B.CS.03,B.CS.04",
        "BID01,BE01,BE02,BE03,BCS01,BCS02,BCS03,BCS04",
        "Structure Number,B.E.01 Element,B.E.02 Parent,Total (B.E.03),CS1,CS2,CS3,CS4",
    ],
)
def test_elements_become_shares_of_each_member(tmp_path, header):
    path = written(tmp_path, f"{header}\n{ELEMENTS}")
    pooled, slab, short, gusset = facts([path], suitable_kb([path]))
    assert [pooled[f"deck_cs{n}"] for n in (2, 3, 4)] == [25, 7.5, 2.5]
    assert pooled["superstructure_cs4"] == 0
    assert slab["deck_cs2"] == slab["superstructure_cs2"] == 50
    assert re.search(r"table.csv:8: .* is not the sum of the four condition states", short)
    assert (gusset["superstructure_cs4"], gusset["all_concrete"]) == (25, "no")


def test_elements_join_by_state_and_number_and_none_is_lost(tmp_path):
    listing = "STATE_CODE_001,STRUCTURE_NUMBER_008,YEAR_BUILT_027\n41, 007,1960\n53,007,1970\n"
    elements = """\
YEAR,STATE_NAME,STRUCTURE_NUMBER,ELEMENT_NUMBER,CS1,CS2,CS3,CS4
2019,'41 - Oregon',007,12,10,0,0,0
2021,'41 - Oregon',007,12,6,4,0,0
2021,'41 - Oregon',7,12,9,0,1,0
"""
    paths = [written(tmp_path, elements, "e.txt"), written(tmp_path, listing)]
    oregon, washington, orphan = facts(paths, "element_rating")
    assert (oregon["year_built"], oregon["inspection_year"], oregon["deck_cs2"]) == (1960, 2021, 40)
    assert washington == {"year_built": 1970, "record_extent": "incomplete"}
    assert orphan["deck_cs3"] == 10


def test_element_rating_never_reads_the_ratings_that_it_predicts(tmp_path):
    header, *rows = (line.split(",") for line in OREGON.read_text(encoding="utf-8").splitlines())
    for row in rows:
        for position, name in enumerate(header):
            if re.search("COND|EVAL|RATING", name):
                row[position] = "0"
    changed = written(tmp_path, "\n".join(map(",".join, [header, *rows])))
    before, after = (results_of([p, OREGON_ELEMENTS], "element_rating") for p in (OREGON, changed))
    assert before["deck_rating"].count() > 30
    members = pl.col("^(deck|superstructure).*$")
    assert before.select(members).equals(after.select(members))


def test_every_real_nbi_row_is_read_and_no_poor_bridge_ranks_below_a_sound_one():
    paths = sorted(shared("data/nbi").iterdir())
    results = results_of(paths, "nbi_screening")
    assert results["error"].count() == 0
    poor = 0
    first_sound = results.filter(pl.col("class").is_in(["routine", "maintain"]))["rank"].min()
    for path in paths:
        # Read here by a plain split, which these files allow up to the columns wanted.
        header, *lines = gzip.decompress(path.read_bytes()).decode().splitlines()
        classes = results.filter(pl.col("file") == str(path))[["class", "rank"]].rows()
        assert len(classes) == len(lines)
        names = header.split(",")
        rated = [
            n - len(names) for n, name in enumerate(names) if re.search("_05[89]$|^5[89] ", name)
        ]
        for line, (class_, rank) in zip(lines, classes, strict=True):
            cells = line.split(",")
            if {cells[n].strip("'") for n in rated} & set("01234"):
                poor += 1
                assert class_ in ("repair", "urgent")
                assert rank < first_sound
    assert poor > 500
    assert "out_of_scope" not in results["status"]


def test_every_real_element_bridge_has_a_row():
    elements = shared("data/elements")
    paths = [shared("data/nbi/OR22.txt.gz"), elements / "2015OR_ElementData.xml.gz"]
    rows = read_inventory(paths, load_kb("element_rating"))
    assert len(rows.ids) == 8255 + 1740 - 1702
    assert (rows.findings["inspection_year"].low == 2015).sum() >= 1740
    assert not any(rows.errors)
    exported = results_of(list(elements.glob("NBEExport*")), "element_rating")
    assert exported["superstructure_rating"].count() == 265
