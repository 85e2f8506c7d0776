"""Each way in which a class IV might come off a span, tried through the pages and the API."""

import json
import sqlite3
import time
from datetime import date, timedelta

import pytest

from spansage.consultation.consultation import Consultation
from spansage.engine.text import Text
from spansage.maintenance.studies.attaching import attach_studies, sync_consultations
from spansage.storage.database import MIGRATIONS, Database
from spansage.storage.records import studies
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.users import User, save_user
from spansage.web.state import AppState
from support.browser import client_of
from support.decisions import PASSWORD
from support.maintenance import WEAK, inspect, sound, studied
from support.plain_kb import RULES, findings, lenient_kb, plain_kb

API = "/api/consultations"
NEXT_YEAR = date.today().year + 2


@pytest.fixture
def site(tmp_path):
    rules = tmp_path / "test.db.data" / "kb" / "plain"
    rules.mkdir(parents=True)
    (rules / "kb.yaml").write_text(RULES, encoding="utf-8")
    return AppState(tmp_path / "test.db")


@pytest.fixture
def client(site):
    with client_of(site) as client:
        yield client


def start(client, facts, day="2024-06-01"):
    body = {"bridge": "Ayu", "kb": "plain", "facts": facts, "inspected_on": day}
    return client.post(API, json=body)


def change(client, number, path, **body):
    revision = client.get(f"{API}/{number}").json()["revision"]
    return client.post(f"{API}/{number}/{path}", json={"revision": revision} | body)


def decide(client, number, class_=None):
    body = {"kind": "corrected", "class": class_} if class_ else {"kind": "confirmed"}
    assert change(client, number, "decisions", by="Sato", reason="Seen", **body).status_code == 201


def work(client, kind, day):
    return client.post(f"{API}/1/repairs", json={"kind": kind, "work": "Work", "done_on": day})


def standing(client):
    found = client.get("/api/spans/1/standing").json()
    return found["class"], found["actions"][0]["kind"]


def misdate(site, table, column, number):
    with site.database.write() as connection:
        connection.execute(f"UPDATE {table} SET {column} = '2142-06-01' WHERE id = ?", (number,))


def test_a_correction_survives_reruns_edits_copies_and_partial_inspections(
    client, site, cli, monkeypatch
):
    monkeypatch.setattr("spansage.consultation.dialogue.input_lines", lambda: iter(()))
    start(client, findings("II"))
    decide(client, 1, "IV")
    assert client.post(f"{API}/1/rerun").json()["standing"]["class"] == "IV"
    change(client, 1, "answers", fact="damage", value="sound")
    start(client, findings("II"))
    start(client, findings("I") | {"inspection_year": 2024}, None)
    start(client, findings("I"), None)
    start(client, findings("II", full=False), "2025-06-01")
    start(client, {}, "2025-07-01")

    assert standing(client) == ("IV", "emergency")
    assert {each["standing"]["class"] for each in client.get(API).json()} == {"IV"}
    for path in ("/bridges", "/bridges/1", "/consultations/2/result", "/consultations/7/report"):
        assert "Take emergency action" in client.get(path).text
    assert "緊急措置を行う" in client.get("/consultations/2/result?lang=ja").text
    assert "Class IV" in client.get("/consultations/2/decision?lang=en").text
    told = cli("cycle", "--bridge", "Ayu", "--db", site.database.path, "--json")
    assert json.loads(told.out)["class"] == "IV"
    assert "emergency action" in cli("consult", "--resume", 2, "--db", site.database.path).err

    start(client, findings("I"), "2025-08-01")
    assert standing(client) == ("I", "periodic_inspection")


def test_an_edit_lifts_nothing_until_an_author_decides_but_a_slip_in_a_draft_does(client):
    start(client, findings("IV", full=False))
    change(client, 1, "answers", fact="damage", value="heavy")
    change(client, 1, "answers", fact="soffit_wet", value="no")
    assert standing(client) == ("III", "repair")
    change(client, 1, "back")
    change(client, 1, "answers", fact="soffit_wet", value="no")
    change(client, 1, "answers", fact="damage", value="sound")
    assert standing(client) == ("III", "repair")
    assert "before it was changed" in client.get("/consultations/1/result").text
    decide(client, 1)
    assert standing(client) == ("I", "periodic_inspection")


def test_an_edited_year_does_not_move_a_finding_behind_a_sound_inspection(client):
    start(client, findings("I"), "2019-06-01")
    for number, day in [(2, "2024-06-01"), (3, None)]:
        start(client, findings("IV") | {"inspection_year": 2024}, day)
        change(client, number, "answers", fact="inspection_year", value=2010)
        assert standing(client) == ("IV", "emergency")
        client.post(f"/consultations/{number}/delete")
        assert standing(client)[0] == "I"


def test_an_edit_after_a_decision_loses_neither_its_date_nor_a_low_beta(client):
    start(client, findings("I"), "2019-06-01")
    start(client, findings("I") | {"inspection_year": 2024, "safety_index": 2}, None)
    decide(client, 2, "IV")
    change(client, 2, "answers", fact="safety_index", value=3)
    change(client, 2, "answers", fact="inspection_year", value=2010)
    found = client.get("/api/spans/1/standing").json()
    assert (found["class"], found["weight_limit"]) == ("IV", "required")


def test_changed_or_other_rules_lift_nothing_until_an_author_agrees(client, site):
    start(client, findings("IV"), "2020-06-01")
    Consultation.open(site.database, 1).rerun(lenient_kb())
    assert standing(client) == ("IV", "emergency")
    assert "first confirm, correct" in client.post("/consultations/1/delete").text
    span, other = find_or_add_span(site.database, "Ayu", "1"), plain_kb(("id: plain", "id: other"))
    Consultation.start(site.database, span, other, findings("I"), inspected_on=date(2024, 6, 1))
    assert standing(client) == ("IV", "emergency")
    decide(client, 2)
    assert standing(client)[0] == "II"
    client.post("/consultations/1/delete")
    assert "Deleted: inspection #1 (IV) of 2020-06-01" in client.get("/bridges/1").text
    decide(client, 3)
    assert standing(client)[0] == "I"


def test_a_future_date_is_refused_wherever_it_is_given(client, site, cli, tmp_path):
    future, case = f"{NEXT_YEAR}-06-01", tmp_path / "case.yaml"
    case.write_text(f"facts: {{inspection_year: {NEXT_YEAR}}}", encoding="utf-8")
    assert "future" in start(client, {}, future).text
    assert "future" in start(client, {"inspection_year": NEXT_YEAR}, None).text
    for arguments in (["consult", "--inspected-on", future], ["consult", case], ["cycle", case]):
        assert "future" in cli(*arguments, "--db", site.database.path).err
    assert site.database.rows("SELECT * FROM bridges") == []

    start(client, findings("I"))
    work(client, "repair", "2024-07-01")
    studied(site.database, "safety", safety_index=3)
    replies = [
        client.post("/consultations", data={"span": 1, "kb": "plain", "inspected_on": future}),
        client.post(
            "/spans/1/studies", data={"tested_on": future}, files={"files": ("a.yaml", WEAK)}
        ),
        change(client, 1, "answers", fact="inspection_year", value=NEXT_YEAR),
        change(client, 1, "date", inspected_on=future),
        work(client, "repair", future),
        client.post(f"{API}/1/repairs/1/date", json={"done_on": future}),
        client.post("/api/studies/1/date", json={"tested_on": future}),
    ]
    assert {(reply.status_code, "future" in reply.text) for reply in replies} == {(422, True)}
    assert start(client, {}, str(date.today() + timedelta(days=1))).status_code == 201


def test_a_stored_future_date_is_flagged_and_lifts_nothing_until_it_is_corrected(client, site):
    start(client, findings("IV"), "2023-06-01")
    start(client, findings("I"))
    misdate(site, "consultations", "inspected_on", 2)
    client.post(f"{API}/2/rerun")
    found = client.get("/api/spans/1/standing").json()
    assert (found["class"], found["next_inspection"]) == ("IV", "2028-06-01")
    assert [a["kind"] for a in found["actions"]][:2] == ["emergency", "correct_date"]
    assert all("future date" in client.get(path).text for path in ("/bridges", "/bridges/1"))

    page = client.post("/consultations/2/date", data={"revision": 0, "inspected_on": "2022-06-01"})
    assert "present status differs" in page.text
    assert client.get(f"{API}/3").json()["answers"]["inspection_year"] == 2022
    assert change(client, 3, "date", inspected_on="2024-06-01").json()["standing"]["class"] == "I"
    assert "from 2142-06-01 to 2022-06-01" in client.get("/bridges/1").text


def test_a_future_date_does_not_come_true_by_waiting(client, site):
    start(client, findings("IV"), "2023-06-01")
    start(client, findings("I"), "2025-06-01")
    with site.database.write() as connection:
        connection.execute("UPDATE consultations SET dated_on = '2023-07-01'")
    assert standing(client) == ("IV", "emergency")


def test_future_work_and_tests_that_are_stored_lift_nothing(client, site):
    start(client, findings("I"), "2020-06-01")
    studied(site.database, "safety", "2021-06-01", safety_index=1.2)
    studied(site.database, "safety", "2142-06-01", safety_index=3)
    work(client, "strengthening", "2022-06-01")
    misdate(site, "repairs", "done_on", 1)
    assert standing(client) == ("IV", "emergency")
    assert client.get(f"{API}/1").json()["class"] == "IV"
    client.post("/consultations/1/repairs/1/date", data={"done_on": "2022-06-01"})
    client.post("/studies/2/date", data={"tested_on": "2023-06-01"})
    assert standing(client) == ("IV", "test_work")
    assert [s["tested_on"][:4] for s in client.get("/api/spans/1/studies").json()] == [
        "2021",
        "2023",
    ]
    start(client, findings("I"))
    assert standing(client) == ("I", "periodic_inspection")


def test_strengthening_before_a_load_test_lifts_neither_the_emergency_nor_the_limit(client, site):
    inspect(site.database, sound(), 2020)
    work(client, "strengthening", "2021-06-01")
    studied(site.database, "safety", "2024-07-01", safety_index=1.2)
    work(client, "strengthening", "2024-07-01")
    work(client, "repair", "2024-08-01")
    actions = client.get("/api/spans/1/standing").json()["actions"]
    assert [action["kind"] for action in actions[:2]] == ["emergency", "restrict"]
    assert actions[0]["due"] == "2024-07-01"
    work(client, "strengthening", "2024-09-01")
    found = client.get("/api/spans/1/standing").json()
    assert (standing(client), found["weight_limit"]) == (("IV", "test_work"), None)


def test_a_study_that_is_sent_again_needs_an_authors_decision(client, site):
    start(client, findings("I"))
    for beta in (1.2, 3):
        studied(site.database, "safety", safety_index=beta)
        sync_consultations(site.database, 1)
    assert (client.get(f"{API}/1").json()["class"], standing(client)) == ("I", ("IV", "emergency"))
    decide(client, 1)
    assert standing(client) == ("I", "periodic_inspection")


def test_only_an_author_may_change_a_date_or_delete(client, site):
    start(client, findings("IV"))
    work(client, "monitoring", "2024-07-01")
    studied(site.database, "safety", safety_index=1.2)
    save_user(site.database, User("ann", "inspector"), PASSWORD)
    client.post("/login", data={"name": "ann", "password": PASSWORD})
    for path in ("consultations/1", "consultations/1/repairs/1", "studies/1"):
        for route in (f"/{path}/date", f"/api/{path}/date", f"/{path}/delete"):
            assert client.post(route).status_code == 403
    assert "Correct the date" not in client.get("/consultations/1/result").text


def test_a_study_without_a_result_withholds_class_i(tmp_path):
    with Database(tmp_path / "test.db") as database:
        span = find_or_add_span(database, "Ayu", "1")

        def classes():
            sync_consultations(database, 1)
            rows = database.rows("SELECT summary ->> 'class_' FROM consultations")
            return [row[0] for row in rows]

        inspect(database, sound(), 2023)
        studied(database, "ageing", "2023-07-01", "weak.yaml", safety_index=3)
        assert classes() == ["I"]
        attach_studies(database, span, [("weak.yaml", WEAK)], date(2023, 8, 1))
        inspect(database, sound(), 2024)
        assert classes() == [None, None]
        failed = studies.StudyResult("weak.yaml", "ageing", failure=Text("no convergence"))
        studies.end_study(database, studies.claim_waiting(database).id, studies.StudyRun(failed))
        assert classes() == [None, None]
        studies.remove_study(database, 2)
        assert classes()[1] == "I"


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be changed here")
def test_a_decision_has_one_date_on_the_timeline_the_result_and_the_api(client, site, monkeypatch):
    start(client, findings("II"))
    decide(client, 1, "IV")
    with site.database.write() as connection:
        connection.execute("UPDATE decisions SET at = '2024-06-09T20:00:00+00:00'")
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "JST-9")
        time.tzset()
        pages = [client.get(path).text for path in ("/bridges/1", "/consultations/1/report")]
        day = client.get(f"{API}/1/decisions").json()[0]["day"]
    time.tzset()
    assert day == "2024-06-10"
    assert all(day in page and "2024-06-09" not in page for page in pages)


def test_an_older_database_keeps_what_its_authors_decided(tmp_path):
    connection = sqlite3.connect(":memory:")
    scripts = {int(path.name[:3]): path.read_text("utf-8") for path in MIGRATIONS.glob("*.sql")}
    connection.executescript("".join(scripts[n] for n in sorted(scripts) if n < 60))
    for number, origin in [(1, None), (2, 1), (3, 2)]:
        query = (
            "INSERT INTO consultations VALUES (?, 1, '', '', '2024-06-01', '', ?, 0, '', '', '')"
        )
        connection.execute(query, (number, origin))
    connection.execute("INSERT INTO decisions VALUES (1, 2, 0, '', '', '', '', '', '', '', '', '')")
    connection.execute("INSERT INTO answer_log VALUES (1, '', '', '', '2024-06-02T01:00:00+00:00')")
    connection.executescript(scripts[60])
    rows = connection.execute("SELECT is_reviewed, dated_on FROM consultations").fetchall()
    connection.close()
    assert ([row[0] for row in rows], rows[0][1]) == ([1, 1, 0], "2024-06-02")
