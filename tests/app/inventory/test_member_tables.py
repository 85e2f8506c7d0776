"""Tables of whole bridges: one row, a row for each member, or a row for each damage."""

import openpyxl
import pytest

from spansage import diagnose, load_kb
from spansage.engine.errors import InputError
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.members import bridges, cases
from spansage.inventory.inputs.reading import Inventory, kb_for
from spansage.inventory.inputs.rows import read_rows
from spansage.inventory.running import run_batch, threads
from support.inventories import OREGON, TOWN, TOWN_MAPPING, results_of, written
from support.member_tables import LAYOUTS, write_table
from support.random_bridges import RandomBridges, as_case

TYPES = ["girder", "slab", "abutment", "pier", "foundation", "bearing", "joint", "railing"]
SOUND_HEADER = "id,material,form,spans," + ",".join(f"{t}.damage" for t in [*TYPES, "surfacing"])
SOUND_ROW = "B1,rc,girder,3" + ",no" * 9
SOUND = f"{SOUND_HEADER}\n{SOUND_ROW}\n"


@pytest.fixture(scope="module")
def kb():
    return load_kb("road_bridge")


def judged(folder, *texts, lang="en"):
    paths = [written(folder, text, f"table{n}.csv") for n, text in enumerate(texts)]
    kb = load_kb("road_bridge")
    with threads() as workers:
        results = run_batch(Inventory(paths, kb), RowEvaluator(kb, lang), workers).results
    return {row["id"]: row for row in results.to_dicts()}


def read(folder, *texts):
    """The first bridge's facts as written, and its error or doubt."""
    kb = load_kb("road_bridge")
    paths = [written(folder, text, f"table{n}.csv") for n, text in enumerate(texts)]
    rows = read_rows(kb, next(Inventory(paths, kb).chunks()))
    facts = {
        name: list(kb.facts[name].options)[int(a.low)] if kb.facts[name].options else a.low
        for name, a in rows.answers(0).items()
    }
    return facts, rows.error_texts.get(0) or rows.doubts.get(0)


@pytest.fixture(scope="module")
def diagnosed(kb):
    draw = RandomBridges(kb, seed=15)
    drawn = {f"B{n}": as_case(kb, draw.bridge()) for n in range(30)}
    return drawn, {name: diagnose(case, kb=kb) for name, case in drawn.items()}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_batch_equals_diagnose(kb, diagnosed, layout, tmp_path, monkeypatch):
    drawn, expected = diagnosed
    monkeypatch.setattr(cases, "MEMBERS_AT_ONCE", 150)
    inventory = Inventory([write_table(tmp_path / "t.csv", kb, drawn, layout)], kb)
    monkeypatch.setattr(inventory, "chunks", lambda: Inventory.chunks(inventory, size=200))
    with threads() as workers:
        results = run_batch(inventory, RowEvaluator(kb), workers).results
    assert results.height == len(drawn)
    assert len(set(results["class"])) >= 4
    for row in results.to_dicts():
        result = expected[row["id"]]
        assert row["error"] is None
        assert row["class"] == result.verdict.class_
        assert (row["status"] == "assessed") == result.verdict.complete
        assert row["governing_member"] == result.governing_member
        assert {m["id"]: m["class"] for m in row["members"]} == {
            m.id: m.class_ for m in result.members
        }
        for group in result.groups["component"]:
            assert row[f"{group.value}_class"] == group.class_
        for summary in result.summaries.values():
            assert {n: row[n] for n in summary.values} == {
                n: each.value for n, each in summary.values.items()
            }
        likely = {cause.label.en for cause in result.causes if cause.likely}
        assert set(filter(None, (row["likely_causes"] or "").split("; "))) == likely


@pytest.mark.parametrize(
    ("header", "member"),
    [
        ("Mg01.cracking", "Mg01"),
        ("主桁 Mg01 ⑥ひびわれ", "Mg01"),
        ("girder.cracking", "Mg#1"),
        ("girder_cracking", "Mg#1"),
        ("Main girder cracking", "Mg#1"),
        ("主桁 ひびわれ", "Mg#1"),
        ("主桁のひび割れ", "Mg#1"),
    ],
)
def test_a_header_names_a_member_and_its_damage(tmp_path, header, member):
    expected = {f"{member}.member": "girder", f"{member}.cracking": "d"}
    assert read(tmp_path, f"id,{header}\nB1,d\n") == (expected, None)


@pytest.mark.parametrize(("girder", "base"), [("主桁", "基礎"), ("Mg01", "Ff01")])
def test_a_member_may_stand_above_its_damage(tmp_path, girder, base):
    text = f"橋梁ID,径間数,{girder},,{base},\n,,ひびわれ,範囲,洗掘,損傷\nB1,1,d,広範囲,e,あり\n"
    facts, problem = read(tmp_path, text)
    assert problem is None
    assert [(name[:2], name.split(".")[1], v) for name, v in sorted(facts.items())[:-1]] == [
        *(("Ff", "damage", "yes"), ("Ff", "member", "foundation"), ("Ff", "scour", "e")),
        *(("Mg", "cracking", "d"), ("Mg", "extent", "widespread"), ("Mg", "member", "girder")),
    ]


def test_columns_by_type_stand_for_all_its_members(tmp_path):
    row = judged(tmp_path, SOUND)["B1"]
    assert (row["class"], row["status"], row["superstructure_class"]) == ("I", "assessed", "I")
    assert [m["span"] for m in row["members"] if m["type"] == "girder"] == [1, 2, 3]
    assert sum(m["type"] == "foundation" for m in row["members"]) == 4
    assert "worst of all such members" in row["note"]
    for kind in TYPES:
        row = judged(tmp_path, SOUND.replace(f"{kind}.damage", "x").replace(",x", ",memo"))["B1"]
        assert row["class"] is None, kind


def test_a_column_of_a_type_may_hold_its_damage(tmp_path):
    facts, problem = read(tmp_path, "id,主桁,橋台_損傷,落橋防止装置\nB1,なし,洗掘-e,なし\n")
    assert problem is None
    assert facts == {
        **{"Mg#1.member": "girder", "Mg#1.damage": "no"},
        **{"A#1.member": "abutment", "A#1.scour": "e"},
    }


def test_rows_with_only_the_same_name_get_no_full_verdict(tmp_path):
    (row,) = judged(tmp_path, SOUND.replace("id,", "name,") + SOUND_ROW).values()
    assert (row["class"], "same name" in row["warning"]) == (None, True)


def test_a_column_by_type_also_describes_the_listed_members(tmp_path):
    facts, _ = read(tmp_path, "id,Ff01.scour,foundation.extent\nB1,e,widespread\n")
    assert facts == {"Ff01.member": "foundation", "Ff01.scour": "e", "Ff01.extent": "widespread"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("主桁 Mg0101 ⑥ひびわれ-d", {"Mg0101.cracking": "d"}),
        ("主桁　Ｍｇ０１０１　⑥ひび割れ（大小）－ｄ", {"Mg0101.cracking": "d"}),
        ("主桁Mg0101⑥ひびわれ-d", {"Mg0101.cracking": "d"}),
        ("主桁 Mg0106ひびわれ-d", {"Mg0106.cracking": "d"}),
        ("Ds0101⑪床版ひびわれ:e", {"Ds0101.slab_cracking": "e"}),
        ("Mg0101 ⑥-d", {"Mg0101.cracking": "d"}),
        ("Mg0101 ⑥ひびわれ(大大)-c", {"Mg0101.cracking": "e"}),
        ("主桁(Mg0101) ⑫うき、⑥ひびわれ-b", {"Mg0101.cracking": "b", "Mg0101.delamination": "e"}),
        ("Mg0101 ⑥ひびわれ-b ⑦剥離・鉄筋露出-d", {"Mg0101.cracking": "b", "Mg0101.spalling": "d"}),
        ("Mg01 ⑥ひびわれ-b\n床版 Ds01 ⑨抜け落ち-e", {"Mg01.cracking": "b", "Ds01.fallout": "e"}),
        ("Mg01 ひびわれ-e、ひびわれ-b", {"Mg01.cracking": "e"}),
        ("pier P1 Settlement, movement or tilt-e; scour c", {"P1.movement": "e", "P1.scour": "c"}),
        ("第2径間 横桁 Cr0101 ㉓変形・欠損-c", {"Cr0101.deformation": "c", "Cr0101.span": 2}),
        ("橋台 A1 損傷なし", {"A1.damage": "no"}),
    ],
)
def test_damage_is_read_from_text(tmp_path, text, expected):
    facts, problem = read(tmp_path, f'id,損傷状況\nB1,"{text}"\n')
    assert ({n: v for n, v in facts.items() if ".member" not in n}, problem) == (expected, None)


LONG = "橋梁ID,径間番号,工種,材料,名称,記号,要素番号,損傷程度の評価,定量的に取得した値,単位,損傷の種類\n"  # noqa: E501
ENGLISH = "bridge id,span number,work type,material,name,symbol,element number,grade,value,unit,damage type\n"  # noqa: E501


@pytest.mark.parametrize("header", [LONG, ENGLISH])
def test_the_long_form_is_read(tmp_path, header):
    rows = "B1,1,S,C,主桁,Mg,0101,d,0.3,mm,⑥ひびわれ\nB1,2,S,S,主桁,Mg,101,c,,,腐食\n"
    facts, problem = read(tmp_path, header + rows + "B1,1,S,C,主桁,Mg,0101,b,,,ひびわれ\n")
    assert problem is None
    assert facts == {  # nothing else is known, and the bridge has no material
        **{"Mg0101@1.member": "girder", "Mg0101@1.span": 1},
        **{"Mg0101@1.cracking": "d", "Mg0101@1.crack_width": 0.3},
        **{"Mg0101@2.member": "girder", "Mg0101@2.span": 2},
        **{"Mg0101@2.corrosion": "c", "Mg0101@2.member_material": "steel"},
    }


def test_a_cell_that_is_given_once_holds_for_the_rows_below(tmp_path):
    rows = [
        "B1,1,S,C,主桁,Mg,0101,b,,,ひびわれ",
        ",,,,,,,c,,,剥離・鉄筋露出",
        ",,,,,,0102,c,,,〃",
        ",2,S,C,主桁,Mg,0101,d,,,ひびわれ",
        ",,,,,,0102,e,,,同上",
    ]
    facts, problem = read(tmp_path, LONG + "\n".join(rows))
    assert problem is None
    assert {n: v for n, v in facts.items() if v in list("bcde")} == {
        **{"Mg0101@1.cracking": "b", "Mg0101@1.spalling": "c", "Mg0102@1.spalling": "c"},
        **{"Mg0101@2.cracking": "d", "Mg0102@2.cracking": "e"},
    }


DAMAGE = "id,member,member_id,damage,grade\n"


@pytest.mark.parametrize(
    ("row", "english", "japanese"),
    [
        ("B1,gidrer,G1,cracking,e", 'unknown member type "gidrer"', "部材の種類"),
        ("B1,girder,G1,craking,e", 'unknown damage type "craking"', "損傷の種類"),
        ("B1,foundation,F1,scour,d", '"d" is not a choice', "選択肢にありません"),
        ("B1,girder,G1,scour,e", "girder has no scour", "主桁には"),
        ("B1,girder,G1,cracking,", "has no grade", "損傷程度が記入されていません"),
        ("B1,girder,G1,,e", "has no damage type", "損傷の種類がありません"),
        ("B1,girder,G1,なし,e", "has no damage type", "損傷の種類がありません"),
        ("B1,girder,Ds0101,cracking,a", "different types", "異なる種類"),
        ("B1,girder,G1,⑦ひびわれ,a", "not the damage type numbered", "一致しません"),
        ("B1,,,cracking,e", "the row names none", "部材が指定されていません"),
        ("B1,girder,G1,cracking,e,x", "6 cells", "6列"),
    ],
)
def test_a_wrong_row_is_an_error_and_withholds_class_one(tmp_path, row, english, japanese):
    result = judged(tmp_path, SOUND, DAMAGE + row)["B1"]
    assert (result["status"], result["class"] == "I") == ("error", False)
    assert "table1.csv:2" in result["error"]
    assert english in result["error"]
    assert "I" not in [result["substructure_class"], *(m["class"] for m in result["members"])]
    assert result["danger_beneath"] != "none"
    assert japanese in read(tmp_path, SOUND, DAMAGE + row)[1].ja


def test_a_bridge_with_a_wrong_row_keeps_its_lower_bound_and_rank(tmp_path):
    rows = "B2,slab,Ds01,cracking,b\nB1,slab,Ds01,fallout,e\nB1,lamp,L1,corrosion,c\n"
    row = judged(tmp_path, DAMAGE + rows)["B1"]
    assert (row["class"], row["status"], row["rank"]) == ("IV", "error", 1)
    assert row["governing_member"] == "Ds01"
    assert row["reason"].startswith("Slab Ds01: ")


def test_a_member_fact_without_a_member_is_an_error(tmp_path):
    row = judged(tmp_path, f"{SOUND_HEADER},scour\n{SOUND_ROW},e\n")["B1"]
    assert (row["class"], row["status"]) == (None, "error")
    assert "names none" in row["error"]


@pytest.mark.parametrize(
    "tables",
    [
        [SOUND, DAMAGE + "b1,slab,Ds01,fallout,e"],
        [DAMAGE + "B1,slab,Ds01,fallout,e", SOUND, SOUND],
        [DAMAGE + "B1,slab,Ds01,fallout,e\nB2,slab,Ds01,no,\nB1,slab,Ds1,fallout,a"],
        [DAMAGE + "B1,slab,Ds01,fallout,e\nB1,slab,Ds01,no,"],
        [DAMAGE + "B1,slab,Ds01,fallout,"],
        [DAMAGE + "B1,,Ds01,fallout,e"],
        [DAMAGE + "B1,slab,,fallout,e"],
        [DAMAGE + "B1,slb,Ds01,fallout,e"],
        [DAMAGE + "B1,slab,Ds01,⑨ぬけおちた,e"],
        [DAMAGE + "B1,slab,Ds01,fallout-a,e"],
        [DAMAGE + "B1,slab,Ds01,no,\n,slab,Ds02,fallout,e"],
        ["id,損傷\nB1,Mg01 ひびわれ-b\n,床版 Ds01 抜け落ち-e。"],
        ["id,slab.fallout,slab.fallout\nB1,a,e"],
        ["id,name,spans\nB1,Kita,1", "name,損傷\nKita,床版 Ds01 抜け落ち-e"],
        ["id,判定区分,member,damage\nB1,I,slab,no\nB1,IV,pier,no"],
    ],
)
def test_class_four_survives_what_is_left_out_repeated_or_misplaced(tmp_path, tables):
    row = judged(tmp_path, *tables)["B1"]
    assert row["worst_class" if "判定区分" in tables[0] else "class"] == "IV"


@pytest.mark.parametrize(
    "table",
    [
        DAMAGE + "B1,slab,Ds01,no,\nB1,slab,Ds02,no,\n,slab,Ds01,fallout,e\nB2,slab,Ds01,no,",
        DAMAGE + "B1,slab,Ds01,no,\n\n,slab,Ds01,fallout,e",
        DAMAGE + ",slab,Ds01,fallout,e\nB1,slab,Ds01,no,",
        "id,spans,member,fallout\nB1,3,slab,a\n,1,slab,e",
        "member,member_id,damage,grade\nslab,Ds01,fallout,e",
    ],
)
def test_a_row_of_no_certain_bridge_is_ranked_and_puts_its_neighbours_in_doubt(tmp_path, table):
    rows = judged(tmp_path, SOUND, table)
    (stray,) = (row for row in rows.values() if row["class"] == "IV")
    assert (stray["rank"], stray["id"] == "B1") == (1, False)
    assert rows["B1"]["class"] is None
    assert "may be about this bridge" in rows["B1"]["warning"]


def test_conflicts_and_repeated_ids_are_named(tmp_path):
    error = judged(tmp_path, SOUND, "id,material,member,damage\nB1,pc,pier,no")["B1"]["error"]
    assert all(part in error for part in ("material", "table0.csv:2", "table1.csv:2"))
    error = judged(tmp_path, DAMAGE + "B1,slab,X1,no,\nB1,pier,X1,no,")["B1"]["error"]
    assert '"X1" is given to members of different types' in error


def test_a_remark_about_damage_withholds_class_one(tmp_path):
    row = judged(tmp_path, SOUND, "id,member,damage,備考\nB1,pier,no,洗掘あり")["B1"]
    assert row["class"] is None
    assert "洗掘あり" in row["warning"]


def test_sheets_with_merged_cells_are_gathered(tmp_path):
    book = openpyxl.Workbook()
    for row in (["橋梁ID", "橋種", "形式"], ["0012", "RC", "床版橋"], ["0013", "PC", "桁橋"]):
        book.active.append(row)
    sheet = book.create_sheet("損傷")
    for row in (
        ["橋梁ID", "部材", "損傷"],
        [12, "主桁", "ひびわれ-b"],
        [None, "床版", "抜け落ち-e"],
    ):
        sheet.append(row)
    sheet.merge_cells("A2:A3")
    book.save(tmp_path / "book.xlsx")
    assert kb_for([tmp_path / "book.xlsx"]) == "road_bridge"
    results = results_of([tmp_path / "book.xlsx"], "road_bridge")
    assert results[["id", "class"]].rows() == [("0012", "IV"), ("0013", None)]


def test_a_mapping_names_the_columns_of_members(tmp_path):
    table = written(tmp_path, "no,where,what,how,F\nB1,slab,fallout,e,1\n")
    text = "id: 'no'\nmembers: {type: where, damage: what, grade: how}\n"
    mapping = written(tmp_path, text + "facts: {Ff01.scour: {column: F, values: {1: e}}}", "m.yml")
    assert kb_for([table], mapping) == "road_bridge"
    (row,) = results_of([table], "road_bridge", mapping=mapping).to_dicts()
    assert (row["class"], row["error"], len(row["members"])) == ("IV", None, 2)
    assert row["substructure_class"] in ("III", "IV")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SOUND, "road_bridge"),
        (LONG + "B1,1,S,C,主桁,Mg,0101,d,,,ひびわれ", "road_bridge"),
        ("id,type,member_id,scour\nB1,foundation,F1,e", "road_bridge"),
        ("橋梁名,所見\n北橋,主桁 Mg0101 ⑥ひびわれ-d", "road_bridge"),
        ("id,主桁_損傷\nB1,なし", "road_bridge"),
        ("id,year_built,girder_spalling_grade,slab_cracks\nB1,1970,d,no", None),
        ("id,type,year_built,damage\nB1,slab,1970,some cracks", None),
        ("id,flexural_extent,shear_extent,主桁 ひびわれ\nB1,none,none,d", None),
    ],
)
def test_only_a_table_that_plainly_has_members_changes_the_default(tmp_path, text, expected):
    assert kb_for([written(tmp_path, text)]) == expected


def test_the_released_examples_keep_their_rules(kb):
    assert (kb_for([TOWN], TOWN_MAPPING), kb_for([TOWN])) == (None, None)
    assert kb_for([OREGON]) == "nbi_screening"
    with pytest.raises(InputError, match="nbi_screening"):
        Inventory([OREGON], kb)


def test_too_many_members_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(bridges, "MAX_MEMBERS_OF_A_BRIDGE", 2)
    with pytest.raises(InputError, match="split the table"):
        judged(tmp_path, SOUND)
