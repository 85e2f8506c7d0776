"""The field application, on a phone of 390 by 664."""

import io
import random
from datetime import date

import pytest
from PIL import Image
from playwright.sync_api import expect

from spansage import diagnose
from spansage.consultation.consultation import Consultation
from spansage.consultation.growth import growth_since_last
from spansage.storage import users
from spansage.storage.records import attachments
from spansage.storage.records.bridges import span_of_bridge
from spansage.storage.records.consultations import answer_log, list_consultations
from spansage.web.state import AppState
from support.browser import chromium, page_at, serving
from support.field import FIELD_PHONE, Phone, jpeg, listed_bridge, violations

SLAB = {"material": "rc", "form": "slab", "spans": 1, "year_built": 1975, "beneath": "river"}
PASSWORD = "a long password"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return AppState(tmp_path_factory.mktemp("field") / "test.db")


@pytest.fixture(scope="module")
def address(site):
    with serving(site) as address:
        yield address


@pytest.fixture
def page(browser, address):
    with page_at(browser, address, FIELD_PHONE, has_touch=True) as page:
        yield page


@pytest.fixture
def user(site):
    users.save_user(site.database, user := users.User("inspector", "inspector"), PASSWORD)
    yield user
    users.remove_user(site.database, user)


def only_consultation(site, bridge):
    (record,) = list_consultations(site.database, bridge)
    return Consultation.open(site.database, record.id)


def inspect(page, bridge):
    """Begin as a user does, on the bridge's own page."""
    phone = Phone(page)
    page.goto(f"/bridges/{bridge}")
    phone.tap("a[href^='/field?inspect'] >> nth=0")
    return phone


def test_counted_taps(site, page):
    sound = listed_bridge(site.database, "Sound", year_built=1975)  # many lists give no more
    phone = inspect(page, sound)
    for fact in ("material", "form", "spans"):
        phone.choose(fact, SLAB[fact])
    page.wait_for_selector(".kinds")
    phone.rest_are_sound()
    phone.tap("#finish")
    expect(page.locator("#result h2")).to_have_text("Class I: Sound")
    assert only_consultation(site, sound).record.summary.finished
    assert phone.taps <= 15

    damaged = listed_bridge(site.database, "Damaged", **SLAB)
    phone = inspect(page, damaged)
    for member, item, grade in [
        ("Ds01", "spalling", "d"),
        ("A1", "cracking", "c"),
        ("Ra01", "corrosion", "c"),
    ]:
        phone.open(member)
        phone.grade(member, item, grade)
        if item == "cracking":
            phone.type("A1.crack_width", "0.2")
        if item == "spalling":
            phone.photograph("[data-fact='Ds01.spalling']", jpeg("grey"))
        phone.choose(f"{member}.extent", "local")
        phone.leave()
    phone.rest_are_sound()
    phone.tap("#finish")
    page.wait_for_selector("#result")
    summary = only_consultation(site, damaged).record.summary
    assert (summary.complete, summary.finished, phone.asked) == (True, True, [])
    assert phone.taps <= 40


class BadConnection:
    """Cuts requests at random: some before they leave, and some after the server has acted."""

    def __init__(self, seed):
        self.random, self.cuts = random.Random(seed), []

    def __call__(self, route):
        kind = route.request.url.split("?")[0].rpartition("/")[2]
        due = [when for when in ("before", "after") if (kind, when) not in self.cuts]
        when = self.random.choice(due or ["before", "after", None, None])
        self.cuts.append((kind, when))
        # Playwright does not see a file in a body, so the page itself drops the reply.
        route.abort() if when == "before" else route.continue_()


DROP_REPLIES = """() => {
  const send = fetch;
  window.fetch = async (...request) => {
    const reply = await send(...request);
    if (await window.isReplyLost()) throw new TypeError("Failed to fetch");
    return reply;
  };
}"""


def three_spans_as_a_case(year):
    cracked = {"crack_width": 0.4, "crack_spacing": 0.8, "extent": "partial", "all_recorded": "yes"}
    damage = {"Mg01": cracked, "Mg02": cracked, "Mg03": cracked | {"spalling": "e"}}
    damage["Ff02"] = {"scour": "e", "extent": "widespread", "all_recorded": "yes"}
    members = [("girder", f"Mg0{n}", n) for n in (1, 2, 3)] + [
        ("slab", f"Ds0{n}", n) for n in (1, 2, 3)
    ]
    members += [
        ("abutment", "A1", None),
        ("abutment", "A2", None),
        ("pier", "P1", None),
        ("pier", "P2", None),
    ]
    members += [("foundation", f"Ff0{n}", None) for n in (1, 2, 3, 4)]
    members += [
        ("bearing", "Bh01", None),
        ("joint", "Ej01", None),
        ("railing", "Ra01", None),
        ("surfacing", "Pm01", None),
    ]
    listed = [
        {
            "type": kind,
            "id": name,
            "span": span,
            "facts": {"damage": "yes" if name in damage else "no", **damage.get(name, {})},
        }
        for kind, name, span in members
    ]
    facts = SLAB | {"form": "girder", "spans": 3, "inspection_year": year}
    return facts | {"members": listed}


def test_three_spans_wholly_offline_then_sent_over_a_bad_connection(site, page, user):
    database, photos = site.database, [jpeg("grey"), jpeg("tan"), jpeg("teal")]
    bridge = listed_bridge(database, "<b>Valley</b>", **SLAB | {"form": "girder", "spans": 3})

    def log_in():
        page.fill("[name=name]", user.name)
        page.fill("[name=password]", PASSWORD)
        page.keyboard.press("Enter")

    page.goto(f"/field?take={bridge}")
    log_in()
    page.wait_for_selector("#ready")
    page.wait_for_selector("a.entry")
    page.context.set_offline(True)
    page.reload()
    phone = Phone(page, real=False)
    phone.tap("a.entry")
    expect(page.locator("h1")).to_have_text("<b>Valley</b>")

    phone.open("Mg01")
    expect(page.locator("[data-item=cracking] img")).to_have_js_property("naturalWidth", 240)
    phone.tap("[data-item=cracking]")
    phone.type("Mg01.crack_width", "400")
    expect(page.locator(".question .problem")).to_contain_text("0 to 200 mm")
    phone.type("Mg01.crack_width", "０．４")
    page.fill("[data-fact='Mg01.crack_spacing'] .measure input", "0.8")
    phone.photograph("[data-fact='Mg01.cracking']", photos[0])
    page.reload()  # in the middle of typing
    expect(page.locator("[data-fact='Mg01.crack_spacing'] .measure input")).to_have_value("0.8")
    phone.tap("[data-fact='Mg01.crack_spacing'] .measure .primary")
    phone.choose("Mg01.extent", "partial")
    page.fill(".notes textarea", "Seaward girder")
    assert violations(page) == []
    phone.tap(".photos a")
    page.wait_for_selector(".drawing-surface path", state="attached")
    page.tap(".drawing-surface")
    phone.tap("footer a")
    phone.leave()

    phone.tap("[data-key='span 2']")
    page.wait_for_selector("[data-key='span 3']")
    phone.open("Mg03")
    phone.tap("[data-key=copy]")
    phone.grade("Mg03", "spalling", "e")
    expect(page.locator(".warning")).to_contain_text("Class III or worse")
    phone.photograph("[data-fact='Mg03.spalling']", photos[1])
    phone.agrees = False
    phone.tap("#sound")  # a slip of the finger wipes nothing
    phone.leave()
    assert "Spalling" in phone.asked[-1]
    phone.open("Ff02")
    phone.grade("Ff02", "scour", "e")
    phone.choose("Ff02.extent", "widespread")
    expect(page.locator(".warning")).to_contain_text("Class IV")
    phone.photograph(".notes", photos[2])
    phone.leave()
    phone.rest_are_sound()
    assert violations(page) == []
    phone.tap("#finish")
    page.wait_for_selector("[data-key=waiting]")
    assert list_consultations(database, bridge) == []

    page.context.clear_cookies()  # the login has ended meanwhile
    page.context.set_offline(False)
    phone.tap("#unsent")
    page.get_by_role("link", name="Log in to send").click()
    page.route("**/api/field/**", lambda route: route.abort())
    log_in()
    page.wait_for_selector("a.entry")
    connection = BadConnection(seed=1)
    page.expose_function("isReplyLost", lambda: connection.cuts[-1][1] == "after")
    page.evaluate(DROP_REPLIES)
    page.route("**/api/field/**", connection)
    while page.get_attribute("#unsent", "data-count") != "0":
        page.evaluate("async () => (await import('/static/field/device/outbox.js')).sendNow()")

    assert {(kind, when) for kind in ("sync", "attachments") for when in ("before", "after")} <= {
        *connection.cuts
    }
    consultation = only_consultation(site, bridge)
    found, expected = (
        consultation.diagnosis(),
        diagnose(three_spans_as_a_case(date.today().year), "road_bridge"),
    )
    assert outcome(found) == outcome(expected)
    assert (found.verdict.class_, found.verdict.complete) == ("IV", True)
    log = [entry.fact for entry in answer_log(database, consultation.record)]
    assert len(log) == len(set(log))
    stored = {
        each.fact: each for each in attachments.list_attachments(database, consultation.record.id)
    }
    assert len(attachments.list_attachments(database, consultation.record.id)) == 4
    assert stored["Mg01.member"].note == "Seaward girder"
    for fact, photo in zip(["Mg01.cracking", "Mg03.spalling", "Ff02.member"], photos, strict=True):
        assert attachments.photo_original(database, stored[fact].id)[0] == photo
    marked = Image.open(io.BytesIO(attachments.photo_preview(database, stored["Mg01.cracking"].id)))
    red, green, _ = marked.getpixel((140, 105))  # on the arrow's shaft
    assert red > green + 60


def outcome(diagnosis):
    def scored(result):
        return result["class"], {name: goal["score"] for name, goal in result["goals"].items()}

    result = diagnosis.to_dict()
    return scored(result), {member["id"]: scored(member) for member in result["members"]}


def test_a_repeat_inspection_carries_nothing_over_and_knows_what_has_grown(site, page, road_bridge):
    bridge = listed_bridge(site.database, "Again", **SLAB)
    facts = {
        "Ds01.member": "slab",
        "Ds01.spalling": "c",
        "Ds01.leakage": "d",
        "Ds01.all_recorded": "yes",
    }
    facts |= {
        "A1.member": "abutment",
        "A1.spalling": "d",
        "A1.extent": "local",
        "A1.all_recorded": "yes",
    }
    span = span_of_bridge(site.database, bridge)
    last = Consultation.start(
        site.database, span, road_bridge, facts, inspected_on=date(2020, 6, 1)
    )
    photo = attachments.Photo("image/jpeg", jpeg("tan"), jpeg("tan"))
    attachments.attach(site.database, last.record.id, "Ds01.spalling", "", photo, "")

    page.goto(f"/field?inspect={bridge}")
    phone = Phone(page, real=False)
    page.wait_for_selector(".kinds")
    phone.rest_are_sound()
    phone.open("Ds01")
    expect(page.locator("[data-fact='Ds01.spalling'] [data-value=c]")).to_contain_text("last time")
    expect(page.locator("[data-fact='Ds01.spalling'] .last img")).to_have_js_property(
        "naturalWidth", 320
    )
    phone.choose("Ds01.spalling", "d")
    phone.leave()
    phone.open("A1")
    phone.choose("A1.spalling", "d")
    phone.choose("A1.extent", "local")
    phone.leave()
    phone.tap("#finish")
    page.wait_for_selector("#result")

    assert "Ds01" in phone.asked[-1]
    assert violations(page) == []
    now = Consultation.open(site.database, list_consultations(site.database, bridge)[-1].id)
    answers = now.record.answers
    assert (answers["Ds01.leakage"], answers["Ds01.growing"], answers["A1.growing"]) == (
        None,
        "yes",
        "no",
    )
    assert not now.record.summary.complete
    assert [each.name for each in growth_since_last(now).findings] == ["Ds01.spalling"]
