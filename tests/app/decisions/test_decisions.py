import json
from datetime import date, timedelta

import pytest

from spansage.consultation.consultation import Consultation
from spansage.decisions import deciding
from spansage.engine.text import Text
from spansage.storage.errors import Conflict
from spansage.storage.records.decisions import decisions_of, span_decisions
from spansage.storage.records.repairs import span_repairs
from spansage.storage.records.studies import StudyResult
from spansage.storage.users import User, save_user, set_role
from spansage.training.tables.teachers import read_teachers
from support.browser import PHONE, client_of, visiting
from support.decisions import CRACKED, PASSWORD, SOUND, consult, small_site
from support.small_kb import small_kb

API = "/api/consultations/1"
REASON = "=The cracks <b>move</b> under traffic.\n荷重で開閉する。"
CORRECTION = {"kind": "corrected", "class": "poor", "scores": {"cracking": 5}, "reason": REASON}
WORK = {"kind": "strengthening", "work": "External <i>cables</i>", "done_on": "2021-03-04"}


@pytest.fixture
def site(tmp_path):
    site = small_site(tmp_path)
    consult(site.database, "Nakai", CRACKED)
    consult(site.database, "Sakura", SOUND)
    return site


@pytest.fixture
def client(site):
    with client_of(site) as client:
        yield client


def decide(client, number=1, **fields):
    body = {"revision": 0, "by": "Sato", "kind": "confirmed"} | fields
    return client.post(f"/api/consultations/{number}/decisions", json=body)


def test_both_versions_are_kept_and_shown_on_the_page_and_in_the_report(client):
    before = client.get(f"{API}/result").json()
    decide(client, by="Ito")
    decision = decide(client, **CORRECTION).json()
    client.post(f"{API}/repairs", json=WORK)

    scores = client.get(API).json()["scores"]
    assert decision["diagnosed"] == {"class": "fair", "complete": True, "scores": scores}
    assert decision["decided"]["class"] == "poor"
    assert decision["decided"]["scores"] == scores | {"cracking": 5}
    assert [d["kind"] for d in client.get(f"{API}/decisions").json()] == ["confirmed", "corrected"]
    assert client.get(f"{API}/result").json() == before
    for path in ("/consultations/1/result", "/consultations/1/report"):
        html = client.get(path).text
        assert html.index("Corrected by an engineer to class poor") < html.index("Class fair")
        for shown in ("Ito", "superseded", "&lt;b&gt;move", "External &lt;i&gt;", "2021-03-04"):
            assert shown in html
        assert f">{scores['cracking']:.1f}<" in html
        assert "<b>5.0</b>" in html


def test_a_decision_says_when_its_answers_have_changed_and_not_once_they_are_back(client):
    decide(client, **CORRECTION | {"class": "good"})
    assert "milder than the rules" in client.get("/consultations/1/report").text
    client.post(f"{API}/answers", json={"revision": 0, "fact": "width", "value": 2})
    (decision,) = client.get(f"{API}/decisions").json()
    assert (decision["outdated"], decision["facts"]["width"]) == (True, 0.4)
    for path in ("/consultations/1/result", "/consultations/1/report"):
        html = client.get(path).text
        assert "have changed since this decision" in html
        assert "0.4 mm → 2" in html
        assert "Corrected by an engineer" not in html
    client.post(f"{API}/answers", json={"revision": 1, "fact": "width", "value": 0.4})
    assert client.get(f"{API}/decisions").json()[0]["outdated"] is False


def test_a_new_study_outdates_a_decision_and_one_made_meanwhile_is_refused(site):
    with site.database as database:
        consultation = Consultation.open(database, 1)
        assert not deciding.confirm(consultation, "Sato").is_outdated
        consultation.with_studies((StudyResult("test", "ageing", failure=Text("no data")),))
        with pytest.raises(Conflict):
            deciding.confirm(consultation, "Ito")
        assert [d.is_outdated for d in span_decisions(database, consultation.record.span_id)] == [
            True
        ]


def test_a_rerun_shows_the_decision_on_the_earlier_result(client):
    decide(client, **CORRECTION)
    assert "<b>Corrected</b>" in client.post("/consultations/1/rerun").text
    assert client.get("/api/consultations/3/decisions").json() == []


@pytest.mark.parametrize(
    ("fields", "status", "said"),
    [
        (CORRECTION | {"reason": " \n"}, 422, "the reason is empty"),
        (CORRECTION | {"reason": "x" * 4001}, 422, "4000 characters"),
        (CORRECTION | {"class": "V"}, 422, "good, fair, poor"),
        (CORRECTION | {"scores": {"crackin": 5}}, 422, 'did you mean "cracking"'),
        (CORRECTION | {"scores": {"cracking": 101}}, 422, "100"),
        (CORRECTION | {"scores": {}, "class": "fair"}, 422, "must change"),
        ({"class": "poor"}, 422, "a confirmation changes no class"),
        ({"by": ""}, 422, "name is empty"),
        ({"revision": 3}, 409, "changed elsewhere"),
        ({"number": 3}, 422, "nothing to confirm"),
        (CORRECTION | {"number": 3}, 422, "cracking is unknown"),
    ],
)
def test_a_bad_decision_is_explained_and_not_saved(client, site, fields, status, said):
    consult(site.database, "Unseen", {})
    reply = decide(client, **fields)
    assert (reply.status_code, said in reply.json()["errors"][0]) == (status, True)
    assert site.database.rows("SELECT * FROM decisions") == []


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"kind": "confirmed", "class": "poor"}, "Save that as a correction"),
        ({"goal.cracking": "low"}, "from 0 to 100"),
        ({}, "choose a class or give a score"),
        ({"class": "poor", "by": ""}, "name is empty"),
        ({"class": "poor", "revision": 5}, "answers changed while"),
    ],
)
def test_a_refused_form_keeps_the_reason_that_was_typed(client, site, fields, said):
    form = {"revision": 0, "by": "Sato", "kind": "corrected", "reason": "Long thought"} | fields
    html = client.post("/consultations/1/decision", data=form).text
    assert said in html
    assert "Long thought</textarea>" in html
    assert decisions_of(site.database, 1) == []


def test_work_is_dated_between_the_inspection_and_today(client):
    for day, said in [("2020-05-31", "before"), (date.today() + timedelta(days=9), "future")]:
        html = client.post("/consultations/1/repairs", data=WORK | {"done_on": day}).text
        assert said in html
        assert "cables" in html
    assert client.get(f"{API}/repairs").json() == []


def test_an_inspector_records_work_and_only_an_author_decides_or_deletes(client, site):
    save_user(site.database, ann := User("ann", "inspector"), PASSWORD)
    client.post("/login", data={"name": "ann", "password": PASSWORD})
    assert client.post(f"{API}/repairs", json=WORK).json()["by"] == "ann"
    assert decide(client).status_code == 403
    assert client.post("/consultations/1/decision", data={"revision": 0}).status_code == 403
    assert client.delete(f"{API}/repairs/1").status_code == 403
    assert "/consultations/1/decision" not in client.get("/consultations/1/result").text

    set_role(site.database, ann, "author")
    assert decide(client, by="bob").json()["by"] == "ann"
    assert client.delete("/api/consultations/2/repairs/1").status_code == 404
    assert [repair.done_on for repair in span_repairs(site.database, 1)] == [date(2021, 3, 4)]
    assert client.delete(f"{API}/repairs/1").status_code == 204
    assert span_repairs(site.database, 1) == []


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_one_teacher_table_holds_scores_and_the_latest_decisions(client, tmp_path, ending):
    client.post(
        "/consultations/1/score", data={"revision": 0, "expert": "Ito", "goal.cracking": 30}
    )
    decide(client)
    decide(client, **CORRECTION)
    decide(client, 2)
    client.post("/api/consultations/2/answers", json={"revision": 0, "fact": "width", "value": 3})
    path = tmp_path / f"teachers.{ending}"
    path.write_bytes(client.get(f"/api/kbs/small/teachers.{ending}").content)

    teachers = read_teachers([path], small_kb())
    training_data, said = teachers.training_data, teachers.training_data.opinions
    assert (training_data.cases, teachers.notes) == (["Nakai / 1 #1", "Sakura / 1 #2"], [])
    assert training_data.confirmed.tolist() == [0, 1]
    assert training_data.findings["width"].answer(1) == (0.05, 0.05)
    assert (training_data.goals, training_data.experts, said.score.tolist()) == (
        ["cracking"],
        ["Ito", "Sato"],
        [30, 5],
    )
    assert "Corrected" in client.get("/learning").text


def test_learn_trains_on_the_exported_decisions(client, site, cli, tmp_path):
    pytest.importorskip("torch")
    decide(client, **CORRECTION)
    decide(client, 2)
    (table := tmp_path / "t.csv").write_bytes(client.get("/learning/small/teachers.csv").content)
    rules, out = site.registry.folder("small"), tmp_path / "learned"
    report = json.loads(cli("learn", table, "--kb", rules, "--out", out, "--json").out)
    assert (report["scores"], report["confirmed"]) == (1, 1)
    assert report["rules_made_more_certain"] > 0
    assert report["error"]["rules"] < report["error"]["before"]


def test_in_chromium_a_correction_and_its_repair_become_a_precedent(site):
    consult(site.database, "Aoki", CRACKED | {"width": 0.45})
    with visiting(site, PHONE) as page:
        page.goto("/consultations/1/result")
        page.get_by_role("link", name="Confirm or correct").click()
        page.get_by_label("Your name").fill("佐藤")
        page.get_by_label("Your name").press("Enter")  # which must not confirm it
        page.get_by_label("Class").select_option("poor")
        page.get_by_label("cracking").fill("１２")
        page.get_by_role("button", name="Save correction").click()
        assert "Give the reason" in page.locator(".problem").inner_text()
        page.get_by_label("Reason").fill(REASON)
        page.get_by_role("button", name="Save correction").click()
        assert REASON in page.locator(".verdict").first.inner_text()
        page.click("#review > summary")
        page.get_by_role("link", name="Record work").click()
        page.get_by_label("Date done").fill("2021-03-04")
        page.get_by_label("What was done").fill("Crack injection")
        page.get_by_role("button", name="Save").click()
        page.wait_for_url("**/result#repairs")

        page.goto("/consultations/3/result?lang=ja")
        page.click("#review > summary")
        nearest = page.locator(".precedent").first.inner_text()
        assert all(text in nearest for text in ("Nakai", "修正", "poor", "佐藤", "Crack injection"))
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert [d.corrected_scores for d in decisions_of(site.database, 1)] == [{"cracking": 12}]
