"""Consultations with members, over HTTP and in Chromium."""

import pytest
from playwright.sync_api import expect

from spansage.web.state import AppState
from support.browser import DESKTOP, PHONE, client_of, visiting
from support.consultations import SLAB_BRIDGE, SLAB_MEMBERS

ODD_ID = "<b>東/1.2</b>"


@pytest.fixture
def client(tmp_path):
    with client_of(AppState(tmp_path / "test.db")) as client:
        yield client


def start(client, **body):
    body = {"kb": "road_bridge", "facts": SLAB_BRIDGE} | body
    return client.post("/api/consultations", json=body).raise_for_status().json()


def post(client, state, path, **body):
    url = f"/api/consultations/{state['id']}/{path}"
    return client.post(url, json=body | {"revision": state["revision"]}).raise_for_status().json()


def test_the_api_takes_members_and_a_checklist(client):
    state = start(client, members=[{"type": "foundation", "id": "F", "facts": {"damage": True}}])
    assert {"F", "Ff01"} < {member["id"] for member in state["members"]}
    question = client.get("/api/consultations/1?member=F").json()["question"]
    assert (question["member"], "scour" in question["checklist"]["items"]) == ("F", True)
    state = post(client, state, "checklist", member="F", present=["scour"])
    given = {"F.scour": "e", "F.extent": "partial"}
    while question := state["question"]:
        value = "no" if question["fact"].endswith(".damage") else given.get(question["fact"])
        state = post(client, state, "answers", fact=question["fact"], value=value)
    assert (state["class"], state["complete"], state["settled"]) == ("III", True, True)
    assert [m["id"] for m in state["members"] if m["class"] != "I"] == ["F"]

    state = post(client, state, "members", type="cross_beam", id=ODD_ID, facts={"span": 1})
    assert (state["complete"], state["question"]["fact"]) == (False, f"{ODD_ID}.damage")
    url = f"/api/consultations/1/members/{ODD_ID}"
    assert client.delete(url, params={"revision": 0}).status_code == 409
    assert client.delete(url, params={"revision": state["revision"]}).json()["complete"]


def test_ticking_every_item_goes_on_to_their_grades(client):
    state = post(client, start(client), "answers", fact="Ds01.damage", value="yes")
    items = list(state["question"]["checklist"]["items"])
    state = post(client, state, "checklist", member="Ds01", present=items)
    assert (state["question"]["fact"], state["question"]["checklist"]) == (f"Ds01.{items[0]}", None)
    state = post(client, state, "answers", fact=f"Ds01.{items[0]}", value="c")
    assert (state["question"]["fact"], state["question"]["checklist"]) == ("Ds01.crack_width", None)


def test_bad_members_add_no_bridge(client):
    body = {"kb": "road_bridge", "members": [{"type": "pier", "id": "P1"}] * 2}
    assert "repeated" in client.post("/api/consultations", json=body).text
    assert client.get("/api/consultations").json() == []


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_pages_show_a_members_id_as_text_and_keep_its_notes(client, lang):
    start(client, members=[{"type": "pier", "id": ODD_ID, "facts": {"damage": "yes"}}])
    for fact in ("member", "cracking"):
        note = {"fact": f"{ODD_ID}.{fact}", "note": f"On the {fact}"}
        assert note["note"] in client.post("/consultations/1/attachments", data=note).text
    for path in ("", "/members", "/answers"):
        page = client.get(f"/consultations/1{path}", params={"member": ODD_ID, "lang": lang})
        assert page.status_code == 200
        assert "&lt;b&gt;東" in page.text
        assert ODD_ID not in page.text
    assert "On the cracking" in client.get("/api/consultations/1/report").text
    for fact in ("X.damage", "damage", "A1.form", "Ra01.scour"):
        assert client.get("/consultations/1", params={"fact": fact}).status_code == 404


def answer(page, fact, value):
    question = page.locator(f".question[data-fact='{fact}']")
    expect(question).to_be_visible()
    expect(page.locator(".htmx-settling")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    if value is None:
        question.locator("[name=unknown]").click()
    elif isinstance(value, int):
        question.locator("[name=value]").fill(str(value))
        page.keyboard.press("Enter")
    else:
        question.locator(f"[name=value][value='{value}']").click()
    expect(question).to_have_count(0)


@pytest.mark.parametrize(("viewport", "locale"), [(DESKTOP, "en"), (PHONE, "ja")])
def test_a_bridge_goes_to_class_one_and_then_to_three(tmp_path, viewport, locale):
    with visiting(AppState(tmp_path / "test.db"), viewport, locale=locale) as page:
        page.request.post("/api/consultations", data={"kb": "road_bridge"})
        page.goto("/consultations/1")
        given = SLAB_BRIDGE | {f"{member}.damage": "no" for member in SLAB_MEMBERS}
        while given:
            fact = page.get_attribute(".question", "data-fact")
            answer(page, fact, given.pop(fact, None))
        expect(page.locator(".scale .reached:not(.or-worse)")).to_have_text("I")

        page.goto("/consultations/1/members")
        page.select_option("[name=member_type]", "cross_beam")
        page.click("form[action$='/members'] button")
        page.click("[data-member=Cr01] button")
        expect(page.locator("[data-member]")).to_have_count(len(SLAB_MEMBERS))

        page.goto("/consultations/1?fact=Ff02.damage")
        answer(page, "Ff02.damage", "yes")
        page.check("[value='Ff02.scour']")
        page.click(".checklist button")
        answer(page, "Ff02.scour", "e")
        answer(page, "Ff02.extent", "partial")
        expect(page.locator(".scale .reached:not(.or-worse)")).to_have_text("III")
        expect(page.locator("[data-member=Ff02] .tag")).to_have_text("III")
