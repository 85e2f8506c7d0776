import io
import time

import openpyxl
import pytest
from playwright.sync_api import expect

from spansage.backup.restoring import restore
from spansage.backup.saving import back_up
from spansage.inventory.register import read_register
from spansage.planning import runner
from spansage.stock.importing import import_register
from spansage.storage import users
from spansage.web.state import AppState
from support.browser import MAX_WAIT_S, client_of, visiting

HEADER = "管理番号,橋梁名,橋長,幅員,点検年度,判定区分,緯度,経度\n"
ROWS = (
    "A,<b>一の橋</b>,10,5,2024,Ⅲ,34.1,131.4\nB,二の橋,6,5,2024,Ⅳ,34.2,131.5\nC,三の橋,,,2024,Ⅳ,,\n"
)
SETTINGS = {"budget": [20e6], "start": 2027, "years": 5, "horizon": 0}


def load(site, rows):
    path = site.database.path.with_name("list.csv")
    path.write_text(HEADER + rows, encoding="utf-8")
    import_register(site.database, read_register([path]).bridges, "list", by="")


@pytest.fixture
def site(tmp_path):
    site = AppState(tmp_path / "test.db")
    load(site, ROWS)
    return site


@pytest.fixture
def in_this_process(monkeypatch):
    """The browser's story has the real process. These tests need not start one for each solve."""
    monkeypatch.setattr(runner.LimitedProcess, "call", lambda _, job, wanted, tell: job(tell))


@pytest.fixture
def client(site, in_this_process):
    with client_of(site) as client:
        yield client


def solved(client, reply):
    assert reply.status_code == 202, reply.text
    plan, limit = reply.json(), time.monotonic() + MAX_WAIT_S
    while plan["status"] == "solving" and time.monotonic() < limit:
        time.sleep(0.05)
        plan = client.get(f"/api/plans/{plan['id']}").json()
    return plan


def bridge_page(client, name):
    results = client.get("/api/plans/1/plan.json").json()["results"]
    rows = {row["id"]: row for row in (*results["bridges"], *results["unplanned"])}
    return client.get(f"/bridges/{rows[name]['bridge_id']}").text


def test_an_adopted_plan_is_in_the_timelines_and_never_hides_a_later_class(site, client):
    assert solved(client, client.post("/api/plans", json=SETTINGS))["status"] == "solved"
    book = openpyxl.load_workbook(io.BytesIO(client.get("/api/plans/1/plan.xlsx?lang=ja").content))
    assert [row[0] for row in book["橋梁別"].values][1:] == ["C", "B", "A"]
    route = client.app.openapi()["paths"]["/api/plans/{number}/plan.{ending}"]["get"]
    sent = client.get("/api/plans/1/plan.html").headers["content-type"]
    assert sent in route["responses"]["200"]["content"]
    assert "Planned: " not in bridge_page(client, "B")
    assert client.put("/api/plans/1/adoption").json()["status"] == "adopted"
    assert "Planned: Replacement" in bridge_page(client, "B")
    assert "Left out of the plan" in bridge_page(client, "C")
    back_up(site.database.path, backup := site.database.path.with_name("backup.zip"))
    restore(backup, restored := backup.with_name("restored.db"))
    with client_of(AppState(restored)) as other:
        assert "Planned: Replacement" in bridge_page(other, "B")
    assert client.put("/api/plans/1", json=SETTINGS).status_code == 409
    assert client.delete("/api/plans/1").status_code == 409
    load(site, ROWS.replace("10,5,2024,Ⅲ", "10,5,2025,Ⅳ"))
    assert "Bridges have changed" in client.get("/plans/1").text
    client.delete("/api/plans/1/adoption")
    assert "Planned: " not in bridge_page(client, "B")
    assert client.put("/api/plans/1/adoption").status_code == 409


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"fixed": {"A": {"year": 2027, "treatment": "replace"}}}, "10,000,000 over its budget"),
        ({"costs": "states: [I, II, III, IV]"}, "is missing"),
    ],
)
def test_a_plan_that_cannot_be_solved_says_why_and_cannot_be_adopted(client, change, message):
    plan = solved(client, client.post("/api/plans", json=SETTINGS | change))
    assert plan["status"] == "failed"
    assert message in plan["failure"]
    assert all(
        client.get(f"/plans/1{tab}").is_success for tab in ("", "/bridges", "/map", "/settings")
    )
    assert client.put("/api/plans/1/adoption").status_code == 409


def test_a_wrong_form_keeps_what_was_typed(client):
    typed = {"budget": "a lot", "start": "2027", "title": "Mine", "costs": "discount: 3%"}
    reply = client.post("/plans", data=typed)
    assert reply.status_code == 422
    assert all(text in reply.text for text in ("is not an amount", "Mine", "discount: 3%"))
    reply = client.post("/plans", data=typed | {"budget": "3億", "costs": "\ndiscont: 3%"})
    assert "did you mean" in reply.text


def test_only_an_author_adopts(site, client, monkeypatch):
    monkeypatch.setattr(users, "_SCRYPT_COST", (2**8, 8, 1))
    solved(client, client.post("/api/plans", json=SETTINGS | {"fixed": {"Z": {}}}))
    users.save_user(site.database, users.User("ann", "inspector"), "correct horse")
    client.post("/login", data={"name": "ann", "password": "correct horse"})
    assert client.get("/plans/1").is_success
    for action in ("adopt", "withdraw", "delete", "pin"):
        assert client.post(f"/plans/1/{action}", data={"solves": 0}).status_code == 403


def test_setting_a_budget_moving_a_job_and_adopting_in_chromium(site, request):
    with visiting(site) as page:
        page.goto("/plans")
        page.fill("[name=budget]", "2000万")
        page.fill("[name=start]", "2027")
        page.click("#solve")
        expect(page.locator("#solving progress")).to_be_visible()
        assert page.request.get("/bridges").ok
        expect(page.locator("#summary svg")).to_be_visible()
        page.goto("/plans/1/map")
        expect(page.locator(".pin")).to_have_count(2)
        page.goto("/plans/1/bridges")
        row = page.locator("tr", has_text="<b>一の橋</b>")
        row.locator("[name=pin_year]").select_option("2030")
        row.get_by_role("button").click()
        expect(page.locator("#solve-again")).to_be_visible()
        expect(page.locator("#adopt")).to_have_count(0)
        request.getfixturevalue("in_this_process")
        page.click("#solve-again")
        # Its five years count from its inspection, so 2030 is too late, and adopting asks first.
        expect(page.get_by_text("0 of 1", exact=True)).to_be_visible()
        page.once("dialog", lambda dialog: dialog.accept())
        page.click("#adopt")
        expect(page.locator("#adopted")).to_be_visible()
        page.goto("/plans/1/bridges?year=2030")
        page.get_by_role("link", name="一の橋").click()
        expect(page.get_by_text("Planned: Repair")).to_be_visible()
