"""One class IV bridge through the list, the phones, the plan, the forms and a backup."""

import sqlite3
import uuid
from contextlib import closing
from datetime import date

import pytest

from spansage.backup.restoring import restore
from spansage.backup.saving import back_up
from spansage.engine.approval.meaning import meaning_hash
from spansage.planning.sources import register_bridges, stock_bridges
from spansage.storage import column_matches, rule_drafts
from spansage.storage.database import data_folder
from spansage.storage.records import panels
from spansage.web.state import AppState
from support.browser import client_of
from support.field import jpeg
from support.forms import read_back, texts_of, write_blank

HEADER = "管理番号,橋梁名,橋種,径間数,橋長,幅員,緯度,経度,点検年月日,判定区分,最新補修年度\n"
A, B = "A,一の橋,RC床版橋,1,10,5,34.1,131.4,", "B,二の橋,RC床版橋,1,6,5,34.2,131.5,"
SLAB = {"Ds01.member": "slab", "Ds01.span": 1}


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "test.db")


@pytest.fixture
def client(site):
    with client_of(site) as client:
        yield client


def import_list(client, *rows):
    files = {"files": ("list.csv", (HEADER + "\n".join(rows)).encode("cp932"))}
    digest = client.post("/api/imports", files=files).raise_for_status().json()["digest"]
    client.post(f"/api/imports?digest={digest}", files=files).raise_for_status()


def from_a_phone(client, answers, day=date(2024, 6, 1)):
    (pack,) = client.get("/api/field/bridges/1").json()
    changes = [{"name": name, "value": value} for name, value in answers.items()]
    operation = {"id": str(uuid.uuid4()), "changes": changes, "listing": SLAB}
    visit = {"visit": str(uuid.uuid4()), "span": pack["span"], "rules": pack["rules"]}
    visit |= {"inspected_on": str(day), "operations": [operation]}
    assert client.post("/api/field/sync", json=visit).json()["refused"] == {}


def assert_is_an_emergency(site, client):
    overview = client.get("/api/stock").json()
    assert (overview["views"]["emergency"], overview["pressing"][0]["owner_id"]) == (1, "A")
    assert client.get("/api/bridges").json()["items"][0]["class"] == "IV"
    for address in ("/api/stock/map?zoom=3", "/api/stock/export?format=geojson"):
        assert "IV" in {f["properties"]["class"] for f in client.get(address).json()["features"]}
    planned = stock_bridges(site.database).frame.select("id", "state", "repaired").row(0)
    assert planned == ("A", "IV", None)
    texts = map(str, texts_of(read_back(client.get("/api/forms?bridge=1&own=true").content)))
    assert any("Class IV: Emergency action" in text for text in texts)


def test_a_listed_class_iv_outlasts_a_year_of_repair_and_a_partial_visit(site, client, tmp_path):
    import_list(client, A + "2020/6/1,Ⅳ,2022", B + "2020/6/1,Ⅲ,2022")
    assert_is_an_emergency(site, client)
    from_a_phone(client, {"Ds01.damage": "no"})
    assert_is_an_emergency(site, client)
    (path := tmp_path / "list.csv").write_text(HEADER + A + "2020/6/1,Ⅳ,2022", "utf-8")
    assert register_bridges([path], None, None).frame["repaired"].to_list() == [None]


def everything(path):
    """Every row and file, but for what is worked out again."""
    with closing(sqlite3.connect(path)) as connection:
        names = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        kept = {n for (n,) in names} - {"standings", "stock_changes", "sqlite_sequence"}
        rows = {
            n: connection.execute(f"SELECT * FROM {n}").fetchall() for n in kept - {"migrations"}
        }
    files = (file for file in data_folder(path).rglob("*") if file.is_file())
    return rows | {str(file.relative_to(data_folder(path))): file.read_bytes() for file in files}


def test_class_iv_from_a_phone_outlasts_a_clash_a_later_list_an_undo_and_a_restore(
    site, client, tmp_path
):
    import_list(client, A + "2020/6/1,Ⅰ,", B + "2020/6/1,Ⅲ,")
    from_a_phone(client, {"Ds01.fallout": "e"})
    from_a_phone(client, {"Ds01.fallout": "a", "Ds01.damage": "no"})
    assert_is_an_emergency(site, client)
    import_list(client, A + "2025/12/1,Ⅰ,2025", B + "2020/6/1,Ⅲ,")
    assert_is_an_emergency(site, client)
    client.post("/api/imports/2/undo").raise_for_status()
    assert_is_an_emergency(site, client)

    blank = write_blank(tmp_path / "blank.xlsx").read_bytes()
    client.put("/api/forms/blank", files={"file": ("b.xlsx", blank)}).raise_for_status()
    picture = {"picture": ("p.jpg", jpeg("red"), "image/jpeg")}
    client.post("/rules/element_rating/pictures", files=picture).raise_for_status()
    panels.add_panel(site.database, "Panel", ["engineer"], [1], "author")
    column_matches.save_match(site.database, ["橋"], {"name": "橋"}, "author")
    kb = site.registry.get("element_rating")
    approval = {"meaning": meaning_hash(kb), "by": "chief"}
    client.post("/rules/element_rating/approval", data=approval, follow_redirects=False)
    drafted = {name: f"{text}# A comment\n" for name, text in kb.sources.items()}
    rule_drafts.put_draft(site.database, kb.id, kb.sources, drafted, "author")
    before = everything(site.database.path)
    assert all(before[name] for name in ("clashes", "imports", "rule_drafts", "panels"))
    assert {".jpg", ".xlsx"} <= {name[name.rfind(".") :] for name in before}
    assert any(name.endswith("kb.approvals.yaml") for name in before)
    back_up(site.database.path, tmp_path / "backup.zip")
    restore(tmp_path / "backup.zip", tmp_path / "restored.db")
    assert everything(tmp_path / "restored.db") == before
    with client_of(restored := AppState(tmp_path / "restored.db")) as other:
        assert_is_an_emergency(restored, other)
