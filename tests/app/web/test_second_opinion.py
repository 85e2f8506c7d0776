"""The second opinion in a batch, on pages and over the API, and findings from a note."""

import csv
import io
from pathlib import Path

import polars as pl
import pytest
from playwright.sync_api import expect

from spansage import load_kb
from spansage.inventory.register import read_register
from spansage.inventory.second_opinion.review import review
from spansage.inventory.second_opinion.shortlist import shortlist
from spansage.stock.importing import import_register
from spansage.web.state import AppState
from support.browser import client_of, visiting
from support.consultations import SLAB_BRIDGE

EXAMPLE = Path(__file__).parents[3] / "examples" / "inventory" / "xroad_remarks.csv"


@pytest.fixture(scope="module")
def bridges():
    return read_register([EXAMPLE]).bridges


@pytest.fixture(scope="module")
def client(tmp_path_factory, bridges):
    site = AppState(tmp_path_factory.mktemp("opinion") / "test.db")
    with client_of(site) as client:
        import_register(site.database, bridges, EXAMPLE.name, by="")
        client.post("/inventories", files={"files": (EXAMPLE.name, EXAMPLE.read_bytes())})
        yield client


def start(client):
    body = {"kb": "road_bridge", "facts": SLAB_BRIDGE}
    state = client.post("/api/consultations", json=body).raise_for_status().json()
    return f"/consultations/{state['id']}"


def state_of(client, url):
    return client.get(f"/api{url}").json()


def accept(client, url, text, **fields):
    data = {"text": text, "revision": state_of(client, url)["revision"]}
    data |= {name.replace("_", "."): value for name, value in fields.items()}
    return client.post(f"{url}/notes/accept", data=data)


def test_a_class_comes_with_its_words_and_rule_and_never_from_the_record(bridges):
    opinion = review(bridges)
    first = opinion.row(0, named=True)
    assert (first["class"], first["status"]) == ("III", "at_least")
    assert first["quoted_words"].startswith("主桁")
    assert load_kb("road_bridge").rules[first["rule"]].reason.en in first["reason"]
    assert review(bridges.with_columns(recorded_class=pl.lit("IV"))).equals(opinion)


def test_a_remark_that_is_missing_or_not_understood_gets_no_probability():
    texts = [None, " ", "橋台の天端が川側へ迫っている", "あ" * 20_000]
    opinion = review(pl.DataFrame({"remarks": texts}))
    assert (opinion["class"].count(), opinion["severe_probability"].count()) == (0, 0)
    assert opinion["not_understood"][2] == texts[2]
    assert "20,000" in opinion["error"][3]


def test_records_milder_than_their_findings_come_first():
    rows = [
        ("agrees", "II", "II", 0.2),
        ("unexplained", "III", None, 0.02),
        ("likely", "II", "II", 0.6),
        ("milder by II", "I", "II", 0.9),
        ("milder by IV", "III", "IV", 0.7),
        ("severe, and not recorded", None, "III", 0.5),
        ("mild, and not recorded", None, "II", 0.1),
    ]
    results = pl.DataFrame(
        rows, ["id", "recorded_class", "class", "severe_probability"], orient="row"
    )
    assert shortlist(load_kb("road_bridge"), results)["id"].to_list() == [
        *("milder by IV", "severe, and not recorded", "milder by II", "likely", "unexplained")
    ]


def test_tracked_bridges_and_an_uploaded_list_get_the_same_opinion(client):
    tracked, uploaded = (
        [
            record | {"number": 0}
            for record in client.get(f"/api/second-opinion{q}").json()["records"]
        ]
        for q in ("", "?inventory=1")
    )
    assert tracked == uploaded
    groups = {record["id"]: record["look_again"] for record in tracked}
    assert (groups["EX-001"], groups["EX-008"], "EX-006" in groups) == ("milder", "unread", False)
    saved = client.get("/second-opinion/records.csv?inventory=1").content.decode("utf-8-sig")
    assert [row["id"] for row in csv.DictReader(io.StringIO(saved))] == list(groups)


@pytest.mark.parametrize("query", ["inventory=1&row=8", "inventory=9&row=0", "bridge=999", ""])
def test_a_record_without_a_remark_is_not_found(client, query):
    assert client.get(f"/second-opinion/record?{query}").status_code == 404


def test_the_api_reads_a_remark(client):
    body = {"text": "主桁に亀裂。橋台に洗掘はない。", "facts": {"material": "steel"}}
    reply = client.post("/api/remarks", json=body).raise_for_status().json()
    assert reply["class"] == "IV"
    assert [(m["fact"], m["status"], m["words"]) for m in reply["mentions"]] == [
        ("steel_crack", "present", "主桁に亀裂"),
        ("scour", "absent", "橋台に洗掘"),
    ]
    assert client.post("/api/remarks", json={"text": "あ" * 20_000}).status_code == 422


def test_a_note_saves_nothing_until_it_is_accepted_and_never_eases_an_answer(client):
    url, text = start(client), "床版に著しい鉄筋露出。橋台にひびわれ。<b>"
    before = state_of(client, url)
    slab, abutment = client.post(f"/api{url}/proposals", json={"text": text}).json()
    assert (slab["member"], slab["answers"]) == ("Ds01", {"damage": "yes", "spalling": "e"})
    assert (abutment["member"], len(abutment["members"])) == (None, 2)
    assert "&lt;b&gt;" in client.post(f"{url}/notes", data={"text": text}).text
    refused = accept(client, url, text, accept_0="on", member_0="Ds01", accept_1="on")
    assert (refused.status_code, state_of(client, url)) == (422, before)

    accept(client, url, text, accept_0="on", member_0="Ds01")
    accept(
        client,
        url,
        "床版に剥離。横桁にうき。",
        accept_0="on",
        member_0="Ds01",
        accept_1="on",
        member_1="+",
    )
    answers = state_of(client, url)["answers"]
    assert (answers["Ds01.spalling"], answers["Cr01.delamination"]) == ("e", "e")
    assert not any(name.endswith(".cracking") for name in answers)


def test_an_engineer_looks_at_a_record_again_and_enters_a_note(tmp_path, bridges):
    site = AppState(tmp_path / "test.db")
    with visiting(site) as page:
        import_register(site.database, bridges, EXAMPLE.name, by="")
        page.goto("/second-opinion")
        page.get_by_role("link", name="五の橋").click()
        expect(page.locator(".remark mark.grounds").last).to_have_text("大きく洗掘")
        expect(page.locator("#findings")).to_contain_text("feared or supposed")

        body = {"kb": "road_bridge", "facts": SLAB_BRIDGE}
        number = page.request.post("/api/consultations", data=body).json()["id"]
        page.goto(f"/consultations/{number}/notes")
        page.locator("textarea").fill("A2橋台に幅0.5mmのひびわれ。\n高欄に錆。")
        page.get_by_role("button", name="Propose findings").click()
        page.locator("[name='accept.1']").uncheck()
        page.get_by_role("button", name="Accept those ticked").click()
        expect(page.locator("main")).to_contain_text("0.5")
        answers = page.request.get(f"/api/consultations/{number}").json()["answers"]
        assert (answers["A2.cracking"], "Ra01.corrosion" in answers) == ("d", False)
