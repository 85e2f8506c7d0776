"""The results of whole bridges in files and pages, the blank sheet, and studies of members."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from spansage import load_kb
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.running import Workers, run_batch
from spansage.inventory.uploaded import load_batch
from spansage.library import EXAMPLES
from spansage.web.state import AppState
from support.browser import client_of
from support.inventories import results_of, written

EXAMPLE = EXAMPLES / "inventory" / "damage_table.csv"
SOUND = [
    *(("slab", "Ds01", 1), ("abutment", "A1", None), ("abutment", "A2", None)),
    *(("foundation", "Ff01", None), ("foundation", "Ff02", None), ("bearing", "Bh01", None)),
    *(("joint", "Ej01", None), ("railing", "Ra01", None), ("surfacing", "Pm01", None)),
]


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "site.db")


@pytest.fixture
def client(site):
    with client_of(site) as client:
        yield client


def test_a_damage_table_gives_a_row_for_each_bridge_in_every_file(cli, tmp_path):
    outs = [tmp_path / f"out.{ending}" for ending in ("json", "csv", "xlsx", "parquet", "html")]
    assert cli("batch", EXAMPLE, *(part for out in outs for part in ("--out", out))).status == 0
    data = json.loads(outs[0].read_text("utf-8"))
    assert data["kb"]["id"] == "road_bridge"
    first, second, _ = data["results"]
    assert [m["id"] for m in first["members"]] == ["Mg0101@1", "Mg0101@2", "Bh0101"]
    assert {row["status"] for row in data["results"]} == {"at_least"}
    assert (second["class"], second["rank"], second["governing_member"]) == ("IV", 1, "Ds0101")
    assert (second["superstructure_class"], second["danger_beneath"]) == ("IV", "likely")
    assert second["live_load_rating"] == "C"
    assert pl.read_csv(outs[1]).height == pl.read_parquet(outs[3]).height == 3
    book = openpyxl.load_workbook(outs[2])
    assert book.sheetnames == ["Results", "Members", "About"]
    members = [row[:7] for row in book["Members"].iter_rows(values_only=True)]
    assert members[0] == ("id", "name", "member_id", "type", "span", "component", "class")
    assert members[4] == ("0102", "架空二号橋", "Ds0101", "slab", 1, "superstructure", "IV")


def test_a_japanese_workbook_names_members_in_japanese(cli, tmp_path):
    assert cli("batch", EXAMPLE, "--lang", "ja", "--out", tmp_path / "out.xlsx").status == 0
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert not any(cell.value.isascii() for sheet in book for cell in sheet[1])
    assert [cell.value for cell in book["部材"][5]][2:4] == ["Ds0101", "床版"]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_blank_sheets_read_back(cli, tmp_path, lang):
    kb, path = load_kb("road_bridge"), tmp_path / "blank.xlsx"
    assert cli("batch", "--template", "--kb", kb.id, "--lang", lang, "--out", path).status == 0
    book = openpyxl.load_workbook(path)
    bridges, members = book.worksheets[:2]

    def label(fact, choice):
        return kb.facts[fact].options[choice][lang]

    for name in ("01", "02"):
        bridges.append([name, None, None, None, label("material", "rc"), label("form", "slab"), 1])
        for kind, member, span in SOUND:
            members.append([name, member, label("member", kind), span, label("damage", "no")])
    members.append(["02", "Ds02", label("member", "slab"), 1, label("damage", "yes")])
    column = [cell.value for cell in members[1]].index(kb.label("fallout")[lang]) + 1
    members.cell(members.max_row, column, label("fallout", "e"))
    book.save(path)
    data = json.loads(cli("batch", path, "--json").out)
    assert [(row["class"], row["error"]) for row in data["results"]] == [("I", None), ("IV", None)]
    assert data["unmatched_columns"] == {str(path): []}


def test_an_upload_equals_the_command_and_explains_its_rows_and_members(site, client):
    form = client.get("/inventories").text
    assert form.index('value="road_bridge"') < form.index('value="rc_bridge"')
    page = client.post("/inventories", files={"files": (EXAMPLE.name, EXAMPLE.read_bytes())}).text
    assert "Danger to people beneath" in page
    assert_frame_equal(
        load_batch(site.database, 1, "en").results,
        results_of([EXAMPLE], "road_bridge", bare_names=True),
    )
    assert "/inventories/1/rows/0?member=Mg0101%402" in client.get("/inventories/1/rows/0").text
    assert "Cracking" in client.get("/inventories/1/rows/0?member=Mg0101%402").text
    assert "Ds0101" in client.get("/inventories/1/rows/1/report").text
    assert client.get("/inventories/1/rows/0?member=X").status_code == 422
    assert client.get("/inventories/1/results.xlsx").status_code == 200


def test_the_explanation_of_a_bridge_in_doubt_has_no_sound_member(client):
    rows = "".join(f"B1,rc,slab,1,{kind},{name},{span or ''},no\n" for kind, name, span in SOUND)
    text = "id,material,form,spans,member,member_id,span,damage\n" + rows
    for extra in ("", "B1,,,,lamp,L1,,yes\n"):
        client.post("/inventories", files={"files": ("t.csv", (text + extra).encode())})
    for address in ("rows/0", "rows/0/report", "rows/0?member=A1"):
        sound, doubted = (client.get(f"/inventories/{n}/{address}").text for n in (1, 2))
        assert "Function is unimpaired." in sound
        assert "Function is unimpaired." not in doubted
        assert "unknown member type" in doubted


class PicklingExecutor(ThreadPoolExecutor):
    """Sends its work as a cluster does."""

    def submit(self, *work):
        return super().submit(*pickle.loads(pickle.dumps(work)))


def test_a_study_is_its_members_own_here_and_on_remote_workers(tmp_path):
    kb, study = load_kb("road_bridge"), EXAMPLES / "reliability" / "ageing_updated.yaml"
    rows = [f"B1,girder,G1,no,{study}", "B1,girder,G2,no,", "B2,girder,G1,no,", "B3,pier,P1,no,x"]
    rows += [f"B4,pier,P1,no,{study}", "B4,girder,G1,no,"]
    text = "id,member,member_id,damage,studies,age\n" + "".join(f"{row},60\n" for row in rows)
    table = written(tmp_path, text)
    results = results_of([table], kb)
    studied, plain, absent, misplaced = results.to_dicts()
    own, other = studied["members"]
    assert other["score"] == plain["members"][0]["score"] != own["score"]
    assert misplaced["members"][1]["score"] == own["score"]
    assert '"x" is not found' in absent["error"]
    with PicklingExecutor(1) as executor:
        batch = run_batch(Inventory([table], kb), RowEvaluator(kb), Workers(executor, 1, True))
    assert_frame_equal(batch.results, results)
