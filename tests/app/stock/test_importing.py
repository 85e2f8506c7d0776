import subprocess
import sys
from datetime import date

import pytest

from spansage.consultation.consultation import Consultation
from spansage.inventory.register import read_register
from spansage.stock.importing import import_register, preview_import
from spansage.stock.particulars import correct_particulars
from spansage.stock.table import stock_table
from spansage.storage.database import Database
from spansage.storage.errors import Conflict, InputError
from spansage.storage.records import bridges
from spansage.storage.stock import records
from spansage.storage.stock.imports import undo_import
from spansage.storage.stock.particulars import fixed_answers, particulars_of, set_retired
from support import shared
from support.plain_kb import findings, plain_kb
from support.stock import classes, contents, imported, listed, row, stock_rows

HERE = {"latitude": 36.0, "longitude": 138.0, "length_m": 10.0, "year_built": 1970}
THERE = {"latitude": 36.1, "longitude": 138.0, "length_m": 25.0, "year_built": 1985}


@pytest.fixture
def database(tmp_path):
    with Database(tmp_path / "stock.db") as database:
        yield database


def consult(database, bridge_id, class_, day):
    span = bridges.span_of_bridge(database, bridge_id, "1")
    return Consultation.start(
        database, span, plain_kb(), findings(class_), inspected_on=day, by="a"
    )


def test_a_preview_tells_new_changed_and_gone_and_writes_nothing(database):
    imported(database, row("a"), row("b"), row("c"), row("d", route="Old"))
    before = contents(database.path)
    rows = listed(row("a"), row("b", "III", "2023-06"), row("d", route="New"), row("e"))
    plan = preview_import(database, rows)
    assert plan.counts == {"new": 1, "changed": 2, "gone": 1, "unchanged": 1}
    assert [change.classes for change in plan.changed] == [("II", "III"), ("II", "II")]
    assert plan.changed[1].particulars == {"route": ("Old", "New")}
    assert contents(database.path) == before
    assert import_register(database, rows, "x", "", plan.digest)[0] == 2
    with pytest.raises(Conflict):
        import_register(database, rows, "x", "", plan.digest)
    assert import_register(database, rows, "x", "")[0] is None


def test_names_may_repeat_and_are_then_not_guessed_at(database):
    imported(database, row("a", name="用水橋"), row("b", name="用水橋"))
    with pytest.raises(InputError, match=r"2 bridges are named .* a \(#1\), b \(#2\)"):
        bridges.find_or_add_span(database, "用水橋", "1")
    assert [bridges.find_span(database, name, "1").bridge_id for name in ("b", "#1")] == [2, 1]


@pytest.mark.parametrize(
    "later",
    [
        pytest.param([], id="left out"),
        pytest.param([row("x", None, "2024-06")], id="blank class"),
        pytest.param([row("x", None, "")], id="blank row"),
        pytest.param([row("x", None, "2024-06", recorded_text="8")], id="out of scale"),
        pytest.param([row("x", "I", "2017-06")], id="older"),
        pytest.param([row("x", "I", "2022-06")], id="same date"),
        pytest.param([row("x", "I", "2022-06-30")], id="same month"),
        pytest.param([row("x", "I", "FY2022")], id="same year"),
        pytest.param([row("x", "I", "")], id="no date"),
        pytest.param([row("x", "I", "2142-06")], id="future"),
        pytest.param([row("x", "IV"), row("x", "I")], id="repeated"),
        pytest.param([row("x", "IV", removed=True)], id="removed"),
        pytest.param([row("x", "IV", work_year=2024)], id="repaired"),
        pytest.param([row("x", "I", "2024-06", name="Other", **THERE)], id="id given to another"),
        pytest.param([row("x", "I", "2024-06", name="Bridge a")], id="ids shifted"),
    ],
)
def test_no_list_makes_class_iv_milder_or_hides_it(database, later):
    imported(database, row("x", "IV", **HERE), row("a"), row("b"))
    imported(database, *later, row("a"), row("b"))
    first = stock_table(database).row(0, named=True)
    assert (first["id"], first["class"], first["name"]) == (1, "IV", "Bridge x")
    assert first["next_inspection"] == date(2027, 6, 30)


NBI = "STRUCTURE_NUMBER_008,DECK_COND_058,SUPERSTRUCTURE_COND_059,SUBSTRUCTURE_COND_060,"
NBI += "CULVERT_COND_062,DATE_OF_INSPECT_090\n"
OWN = "管理番号,橋名,橋長,点検年月日,判定\n"


@pytest.mark.parametrize(
    ("lists", "expected"),
    [
        ([NBI + "A,2,7,7,N,620", NBI + "A,,7,7,N,622"], "IV"),
        ([NBI + "A,2,7,7,N,620", NBI + "A,,4,7,N,622"], "IV"),
        ([NBI + "A,2,7,7,N,620", NBI + "A,N,7,7,N,622"], "I"),
        ([NBI + "A,N,N,N,2,620", NBI + "A,,,,6,622"], "II"),
        ([OWN + "1,甲橋,30,2022/6/1,Ⅳ\n1,甲橋,30,2022/6/2,Ⅰ"], "IV"),  # two spans
        ([OWN + "1,甲橋,30,2017/6/1,Ⅳ\n1,甲橋,30,2022/6/2,Ⅰ"], "I"),
        ([OWN + "1,無名橋,5,2020/6/1,Ⅳ\n1,無名橋,15,2022/6/2,Ⅰ"], "IV"),  # two offices
        ([OWN + "1,甲橋,30,2022/6/1,Ⅰ\n,,,,Ⅳ"], "IV"),  # a further member
    ],
)
def test_only_a_later_inspection_of_the_same_whole_bridge_lifts_its_class(
    database, tmp_path, lists, expected
):
    for text in lists:
        (path := tmp_path / "list.csv").write_text(text, encoding="utf-8")
        import_register(database, read_register([path]).bridges, "list", "a")
    assert stock_table(database).select("id", "class").row(0) == (1, expected)


def test_only_described_work_answers_class_iv(database):
    imported(database, row("x", "IV", work_year=2024), row("y", "III", work_year=2024))
    assert stock_table(database).select("work_done").rows() == [(False,), (True,)]
    records.add_work(database, 1, "repair", "New girder", date(2024, 1, 5), "a")
    assert stock_rows(database)["x"]["action"] == "inspect_work"


def test_of_twins_without_ids_the_one_that_is_left_out_keeps_class_iv(database):
    imported(database, row(None, "IV", name="無名橋"), row(None, "I", name="無名橋"))
    imported(database, row(None, "I", "2024-06", name="無名橋"))
    assert stock_table(database).select("class", "listing").rows() == [
        ("IV", "missing"),
        ("I", "listed"),
    ]


def test_a_later_inspection_lifts_a_class_in_whichever_order_the_lists_come(database):
    imported(database, row("a", "II", "FY2023", route="New"), row("b", when="FY2023"))
    _, plan = imported(database, row("a", "IV", "FY2018", route="Old", width_m=5.0))
    assert (plan.is_older, plan.gone) == (True, [])
    known, summary = particulars_of(database, 1), stock_rows(database)["a"]
    assert (known.route, known.width_m) == ("New", 5.0)
    assert (summary["class"], summary["found"]) == ("II", "2018:3 2023:1")
    assert summary["next_inspection"] == date(2029, 3, 31)


def test_finding_class_iii_again_does_not_delay_its_repair_and_work_answers_it(database):
    imported(database, row("a", "III", "2017-06"))
    imported(database, row("a", "III", "2022-06", work_year=2016))
    assert stock_rows(database)["a"]["work_due"] == date(2022, 6, 30)
    records.add_work(database, 1, "repair", "Patched", date(2023, 1, 5), "a")
    after = stock_rows(database)["a"]
    assert (after["class"], after["work_due"], after["action"]) == ("III", None, "inspect_work")


def test_a_list_of_another_owner_or_office_takes_nothing_away(database):
    imported(database, row("1", "IV", **HERE), row("2"))
    _, plan = imported(database, row("1", "I", "2024", name="Other", **THERE), row("9"))
    assert plan.counts == {"new": 2, "changed": 0, "gone": 0, "unchanged": 0}


def test_a_bridge_is_recognised_under_a_new_name_or_id_or_if_added_by_hand(database):
    bridges.add_bridge(database, "Ayu", "By the school")
    imported(database, row("a", **HERE), row("b", **THERE))
    later = (
        row("a", name="Renamed", **HERE),
        row("z", name="Bridge b", **THERE),
        row("c", name="Ayu", location="Town"),
    )
    assert imported(database, *later)[1].counts["changed"] == 3
    assert [tuple(vars(b).values()) for b in bridges.list_bridges(database)] == [
        (1, "Ayu", "By the school", "c"),
        (3, "Bridge b", "", "z"),
        (2, "Renamed", "", "a"),
    ]


def test_an_engineers_work_outlives_an_import_and_its_undo(database):
    imported(database, row("a", material="rc", **HERE))
    correct_particulars(database, 1, {"length_m": "１２．５", "material": "rc", "year_built": ""})
    bridges.edit_bridge(database, bridges.get_bridge(database, 1), "Mine", "Here")
    consult(database, 1, "IV", date(2023, 1, 1))
    number, _ = imported(database, row("a", "I", "2024-06", material="pc", name="Theirs", **HERE))
    for material in ("pc", "rc"):
        assert fixed_answers(database, 1) == {"material": material, "bridge_length": "12.5 m"}
        assert (stock_rows(database)["a"]["name"], classes(database)) == ("Mine", {"a": "IV"})
        outcome = undo_import(database, number, "author")
        number -= 1
    assert (outcome.kept, len(records.recorded_inspections(database, 1))) == (1, 1)


def test_an_undo_puts_everything_back_and_only_the_latest_can_be_undone(database):
    imported(database, row("a", "IV", route="Old"), row("b"), row("c"))
    before = contents(database.path)
    imported(
        database,
        row("a", "I", "2024", name="New", work_year=2023),
        row("b", removed=True),
        row("d"),
    )
    assert classes(database) == {"a": "I", "c": "II", "d": "II"}
    with pytest.raises(Conflict):
        undo_import(database, 1, "")
    assert undo_import(database, 2, "") == (1, 3, 0)
    assert contents(database.path) == before
    assert classes(database) == {"a": "IV", "b": "II", "c": "II"}
    undo_import(database, 1, "")
    assert classes(database) == {}


def test_what_an_author_withdrew_or_took_out_does_not_come_back(database):
    rows = row("a", "IV", remarks="Wrong bridge"), row("b", "IV")
    imported(database, *rows)
    records.withdraw_inspection(database, 1, 1, "author")
    set_retired(database, 2, True)
    imported(database, rows[0] | {"remarks": "Reworded"}, rows[1])
    assert classes(database) == {"a": None}


def test_an_nbi_rating_counts_as_a_class_and_is_due_in_two_years(database):
    imported(database, row("us", None, lowest_rating=4, kb="nbi_screening"))
    summary = stock_rows(database)["us"]
    assert (summary["class"], summary["next_inspection"]) == ("III", date(2024, 6, 30))


@pytest.mark.parametrize(
    ("field", "value"), [("spans", "1.5"), ("latitude", "nan"), ("form", "x"), ("id", "1")]
)
def test_a_wrong_correction_is_refused_whole(database, field, value):
    imported(database, row("a"))
    with pytest.raises(InputError):
        correct_particulars(database, 1, {"route": "R1", field: value})
    assert particulars_of(database, 1).route is None


KILLED = """
import os, sys
from pathlib import Path
from spansage.storage.database import Database
from spansage.storage.stock.imports import BridgeWrite, ListedBridge, listed_bridges, write_import

def writes(old):
    yield BridgeWrite(old, ListedBridge(old.id, "Renamed", "", "a", "a", 1, "missing", {}))
    for n in range(3000):  # more than SQLite holds in memory
        new = ListedBridge(None, "x", "", "", "x", 1, "listed", {"route": "x" * 999})
        yield BridgeWrite(None, new)
    os._exit(9)

with Database(Path(sys.argv[1])).write() as connection:
    write_import(connection, "killed", "", {}, writes(listed_bridges(connection)[0]))
"""


def test_a_killed_import_leaves_the_database_as_it_was(tmp_path):
    path, tables = tmp_path / "stock.db", ("bridges", "particulars", "spans", "imports")
    with Database(path) as database:
        imported(database, row("a", "IV"))
    before = contents(path, tables)
    assert subprocess.run([sys.executable, "-c", KILLED, path], check=False).returncode == 9
    assert path.with_name("stock.db-wal").stat().st_size > 10**6  # it had begun to write
    with Database(path) as database:
        assert (contents(path, tables), classes(database)) == (before, {"a": "IV"})


def test_a_real_list_is_kept_whole_and_changes_nothing_the_second_time(database):
    rows = read_register([shared("data/japan/xroad/azumino.csv.gz")]).bridges
    import_register(database, rows, "azumino", "")
    counts = dict(stock_table(database)["class"].value_counts().iter_rows())
    assert counts == {"I": 436, "II": 278, "III": 40, "IV": 2}
    assert preview_import(database, rows).counts["unchanged"] == 756
