import time
from datetime import date

import pytest
from playwright.sync_api import expect

from spansage import extras, load_kb
from spansage.consultation.consultation import Consultation
from spansage.library import EXAMPLES
from spansage.processes import ResourceLimits
from spansage.storage import retrainings
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.scorings import list_scorings
from spansage.storage.users import User, save_user
from spansage.training.changes import changes_from_json
from spansage.web.state import AppState
from support.browser import MAX_WAIT_S, client_of, visiting

EXAMPLE = {"kb": "rc_bridge", "teachers": "example"}
PASSWORD = "a long password"


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "test.db")


def ended(client, number=1):
    deadline = time.monotonic() + MAX_WAIT_S
    while 'data-status="running"' in (page := client.get(f"/learning/retrainings/{number}").text):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return page


def test_an_author_retrains_rejects_one_change_and_publishes_the_rest(site):
    with visiting(site) as page:
        page.goto("/learning?kb=rc_bridge")
        page.check("[value=example]")
        page.get_by_role("button", name="Start").click()
        expect(page.locator("progress").first).to_be_visible()
        expect(page.locator("#failed-cases")).to_be_visible()
        expect(page.locator("input.milder:checked")).to_have_count(0)
        page.click("[data-tick='*']")
        page.uncheck("#change-0")
        assert "<h1>" in page.request.get("/learning/retrainings/1/report").text()
        page.click("#accept")
        assert site.registry.get("rc_bridge").hash == load_kb("rc_bridge").hash
        page.fill("[name=note]", "The example survey")
        for box in page.locator("[name=anyway]").all():  # its experts differ from the test cases
            box.check()
        page.click("#publish")
        expect(page.locator("#published")).to_be_visible()
        changes = changes_from_json(retrainings.retraining_outcome(site.database, 1).changes)
    old, new = load_kb("rc_bridge").sources, site.registry.get("rc_bridge").sources

    def is_changed(change):
        file, line = change.place.rsplit(":", 1)
        before, after = (sources[file].splitlines()[int(line) - 1] for sources in (old, new))
        return before != after

    assert not is_changed(changes[0])
    assert sum(map(is_changed, changes[1:])) > len(changes) / 2


def test_one_runs_at_a_time_and_can_be_cancelled(site):
    with client_of(site) as client:
        assert 'id="cancel"' in client.post("/learning/retrainings", data=EXAMPLE).text
        assert client.post("/learning/retrainings", data=EXAMPLE).status_code == 409
        assert "changed nothing" in client.post("/learning/retrainings/1/cancel").text
        site.studies.limits = ResourceLimits(seconds=0.01)
        client.post("/learning/retrainings", data=EXAMPLE)
        assert "limit of 0.01 seconds" in ended(client, 2)


def test_an_uploaded_table_opens_no_file_of_the_server(site):
    table = f"case,case_file,girder_serviceability\nA,{EXAMPLES / 'nakai.yaml'},50\n"
    with client_of(site) as client:
        assert client.post("/learning/retrainings", data={"kb": "rc_bridge"}).status_code == 422
        files = {"files": ("mine.csv", table)}
        client.post("/learning/retrainings", data={"kb": "rc_bridge"}, files=files)
        page = ended(client)
    assert "upload" in page.partition('data-status="failed"')[2]
    assert "spansage-" not in page


def test_one_that_the_server_did_not_finish_has_failed(site):
    retrainings.add_retraining(site.database, "rc_bridge", {}, "survey.csv", "")
    with client_of(site) as client:
        assert "The server was stopped" in ended(client)


def test_without_torch_the_page_says_how_to_add_it(site, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    with client_of(site) as client:
        assert "pip install" in client.get("/learning").text
        assert "pip install" in client.post("/learning/retrainings", data=EXAMPLE).text


def test_a_panel_scores_unseen_and_an_inspector_cannot_retrain(site, rc_bridge):
    for name, role in (("chief", "author"), ("one", "inspector"), ("two", "inspector")):
        save_user(site.database, User(name, role), PASSWORD)
    span = find_or_add_span(site.database, "Minami", "1")
    facts = dict.fromkeys(name for name, fact in rc_bridge.facts.items() if fact.ask)
    facts |= {"shear_extent": "many", "shear_width": 0.3, "girder_cracks": "yes"}
    case = Consultation.start(site.database, span, rc_bridge, facts, inspected_on=date(2024, 5, 1))
    with client_of(site) as client:

        def log_in(name):
            client.post("/login", data={"name": name, "password": PASSWORD})

        log_in("chief")
        panel = {"title": "2024", "experts": ["one", "two"], "cases": case.record.id}
        assert client.post("/panels", data=panel | {"experts": "nobody"}).status_code == 422
        assert "0 / 2" in client.post("/panels", data=panel).text
        log_in("one")
        scores = {"revision": case.record.revision, "panel": 1, "goal.shear_cracking": "37.25"}
        assert "scored them all" in client.post("/consultations/1/score", data=scores).text
        log_in("two")
        for address in ("/panels/1?expert=one", "/consultations/1/score?panel=1&expert=one"):
            page = client.get(address).text
            assert "37.25" not in page
            assert "scored them all" not in page
        closed = ("/learning/retrainings", "/learning/retrainings/1/accept", "/panels")
        for address in (*closed, "/learning/retrainings/1/cancel", "/panels/1/delete"):
            assert client.post(address, data=EXAMPLE | panel).status_code == 403
        log_in("chief")
        assert "1 / 2" in client.get("/panels/1").text
        assert [scoring.expert for scoring in list_scorings(site.database)] == ["one"]
