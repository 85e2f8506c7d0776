"""The stock's pages, HTTP API and commands."""

import io
import json
import re
from datetime import date

import openpyxl
import pytest

from spansage.storage.users import User
from spansage.web import security
from spansage.web.state import AppState
from spansage.web.stock.tiles import tile_source
from support.browser import client_of
from support.stock import imported, row, write_town_list

YEAR = date.today().year


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return write_town_list(tmp_path_factory.mktemp("list") / "town.csv")


@pytest.fixture(scope="module")
def client(tmp_path_factory, town):
    with client_of(AppState(tmp_path_factory.mktemp("stock") / "test.db")) as client:
        files = {"files": ("town.csv", town.read_bytes())}
        preview = client.post("/api/imports?per_page=5", files=files).json()
        assert (preview["import"], len(preview["changes"]["items"])) == (None, 5)
        assert client.get("/api/bridges").json()["total"] == 0
        assert client.post(f"/api/imports?digest={preview['digest']}", files=files).json()["import"]
        yield client


def ids(client, query):
    return [
        int(each["owner_id"][2:]) for each in client.get(f"/api/bridges?{query}").json()["items"]
    ]


def test_the_first_page_counts_what_its_links_list(client):
    overview = client.get("/api/stock").json()
    assert overview["classes"] == {"IV": 1, "III": 4, "II": 4, "I": 3, "none": 0}
    for view, count in overview["views"].items():
        assert len(ids(client, f"show={view}")) == count
    # Bridge n was inspected in January, 1 + n % 7 years ago.
    assert {5, 6, 12} <= set(ids(client, "show=inspection_overdue")) <= {4, 5, 6, 11, 12}
    assert {5} <= set(ids(client, "show=work_overdue")) <= {5, 11}
    assert sum(sum(year["classes"].values()) for year in overview["trend"]) == 12


def test_the_list_sorts_filters_and_searches_in_pages(client):
    assert ids(client, "")[:3] == [3, 5, 11]
    assert ids(client, "sort=length&descending=true&per_page=2&page=2") == [10, 9]
    assert ids(client, "class=I&class=IV&sort=length") == [3, 6, 9, 12]
    assert ids(client, "q=用水 ｔ－１&sort=length") == [1, 10, 11, 12]
    assert ids(client, f"page={2**70}") == ids(client, "office=x") == []


@pytest.mark.parametrize("path", ["/", "/bridges", "/bridges/3", "/map", "/imports"])
def test_a_name_stays_text_in_both_languages(client, path):
    for lang in ("en", "ja"):
        reply = client.get(f"{path}?lang={lang}")
        assert (reply.status_code, "<b>落合橋</b>" in reply.text) == (200, False)


def test_exports_hold_the_selected_bridges(client):
    def export(ending):
        return client.get(f"/bridges/export?format={ending}&class=IV&lang=ja")

    (feature,) = export("geojson").json()["features"]
    assert feature["geometry"]["coordinates"] == [138.03, 36.03]
    assert (feature["properties"]["class"], feature["properties"]["action"]) == ("IV", "emergency")
    assert export("csv").text.splitlines()[1].startswith("3,T-3,<b>落合橋</b>,見本線,")
    head, values = openpyxl.load_workbook(io.BytesIO(export("xlsx").content)).active.values
    cells = dict(zip(head, values, strict=True))
    assert (cells["現在の判定区分"], cells["次の対応"], cells["橋長（m）"]) == (
        "IV",
        "緊急措置を行う",
        7,
    )


def test_a_second_opinion_points_to_a_mild_class_and_changes_none(client):
    assert client.post("/api/stock/opinions").json() == {"unread": 0}
    (doubted,) = client.get("/api/bridges?show=doubted").json()["items"]
    assert (doubted["owner_id"], doubted["class"], doubted["remarks_class"]) == ("T-4", "II", "IV")
    assert "抜け落ち" in client.get("/api/bridges/4").json()["second_opinion"]["reason"]


def test_a_bridge_has_its_particulars_and_timeline(client):
    client.post(
        "/api/bridges/7/particulars", json={"detour": False, "width_m": 6}
    ).raise_for_status()
    work = {"work": "Sealed", "done_on": f"{YEAR}-01-01"}
    client.post("/api/bridges/7/work", json=work).raise_for_status()
    bridge = client.get("/api/bridges/7").json()
    assert (bridge["corrected"], bridge["particulars"]["width_m"]) == (["detour", "width_m"], 6)
    assert bridge["spans"][0]["standing"]["basis"] == "record"
    events = client.get("/api/bridges/7/timeline").json()["items"]
    assert [(e["kind"], e["when"]) for e in events] == [
        ("record", f"{YEAR - 1}-01"),
        ("work", work["done_on"]),
    ]
    assert client.get("/api/bridges/7/studies").json()["total"] == 0


@pytest.mark.parametrize("query", ["bbox=1,2,3", "bbox=nan,0,1,1", "zoom=nan", "show=x"])
def test_a_wrong_view_of_the_map_is_refused(client, query):
    assert client.get(f"/api/stock/map?{query}").status_code == 422


def test_only_a_plain_address_can_be_a_tile_server(client):
    assert "img-src 'self'" in client.get("/map").headers["content-security-policy"]
    places = "{z}/{x}/{y}"
    for wrong in (
        f"https://a.invalid;x *;/{places}",
        f"https://*/{places}",
        f"data:/{places}",
        "https://a.invalid/",
    ):
        assert tile_source(wrong) is None


def test_only_an_author_imports_undoes_or_withdraws(client, town, monkeypatch):
    monkeypatch.setattr(security, "LOCAL_USER", User("", "inspector"))
    paths = [
        "/imports",
        "/imports/preview",
        "/imports/1/undo",
        "/api/imports",
        "/api/imports/1/undo",
    ]
    paths += [f"/bridges/3/{rest}" for rest in ("retire", "records/3/delete", "records/3/confirm")]
    assert {client.post(path).status_code for path in paths} == {403}


def test_a_list_lifts_an_engineers_class_only_once_an_author_confirms_it(tmp_path):
    site = AppState(tmp_path / "test.db")
    with client_of(site) as client:
        imported(site.database, row("a", "II", "2019-06"))
        facts = {"Ds01.member": "slab", "Ds01.fallout": "e"}
        body = {"kb": "road_bridge", "bridge": "a", "inspected_on": "2020-06-01", "facts": facts}
        client.post("/api/consultations", json=body).raise_for_status()
        imported(site.database, row("a", "I", "2024-06"))
        assert client.get("/api/stock").json()["classes"]["IV"] == 1
        (address,) = re.findall(r'action="([^"]+/confirm)"', client.get("/bridges/1").text)
        client.post(address)
        assert client.get("/api/stock").json()["classes"]["I"] == 1


def test_the_command_previews_imports_and_undoes(cli, town, tmp_path):
    db = ("--db", tmp_path / "test.db")

    def count():
        return json.loads(cli("stock", "due", "--json", *db).out)["views"]["all"]

    assert "add --yes" in cli("stock", "import", town, *db).out
    assert count() == 0
    assert (
        json.loads(cli("stock", "import", town, "--yes", "--json", *db).out)["counts"]["new"] == 12
    )
    assert "changes nothing" in cli("stock", "import", town, "--yes", *db).out
    assert "add --yes" in cli("stock", "undo", *db).out
    assert count() == 12
    assert "deleted: 12" in cli("stock", "undo", "--yes", *db).out
    assert (count(), cli("stock", "undo", *db).status) == (0, 2)
