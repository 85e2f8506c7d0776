import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from spansage.web.state import AppState
from support.browser import client_of
from support.consultations import nakai_facts
from support.small_kb import SMALL_KB, small_text


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "small").mkdir()
    (tmp_path / "small/kb.yaml").write_text(SMALL_KB, encoding="utf-8")
    return tmp_path / "small"


@pytest.fixture
def client(tmp_path, folder):
    with client_of(AppState(tmp_path / "test.db", [str(folder)])) as client:
        yield client


def answer(client, state, fact, value):
    body = {"revision": state["revision"], "fact": fact, "value": value}
    return client.post(f"/api/consultations/{state['id']}/answers", json=body)


def test_diagnose_returns_what_the_command_prints(client, cli, rc_bridge):
    printed = json.loads(cli("diagnose", "--example", "nakai", "--json", "--lang", "ja").out)
    body = {"kb": "rc_bridge", "id": printed["id"], "facts": nakai_facts(rc_bridge)}
    assert client.post("/api/diagnose?lang=ja", json=body).json() == printed


def test_a_client_cannot_name_a_path(client, folder):
    response = client.post("/api/diagnose", json={"kb": str(folder), "facts": {}})
    assert response.status_code == 404
    assert [kb["id"] for kb in client.get("/api/kbs").json()][:1] == ["small"]


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ('{"facts": {"widht": 1, "extent": "lots"}}', 'did you mean "width"'),
        ('{"facts": {"width": NaN}}', "width"),
        ('{"facts": {"width": 1e999}}', "width"),
        ('{"facts": {"width": true}}', "width"),
        ('{"facts": {"width": {"a": 1}}}', "width"),
        ('{"facts": {"width": "\\ud800"}}', "width"),
        ('{"fatcs": {}}', "facts: Field required"),
        ("{", "JSON"),
    ],
)
def test_bad_input_is_refused_with_its_cause(client, body, said):
    response = client.post(
        "/api/diagnose", content=body, headers={"content-type": "application/json"}
    )
    assert response.status_code == 422
    assert said in response.json()["errors"][0]


def test_a_consultation_from_start_to_result(client):
    state = client.post("/api/consultations", json={"bridge": "A"}).json()
    truth = {"width": "2 mm", "extent": "many", "leaking": True}
    while question := state["question"]:
        assert question["why"]
        state = answer(client, state, question["fact"], truth[question["fact"]]).json()
    assert (state["class"], state["finished"], state["advice"]) == ("poor", True, ["Seal it."])
    result = client.get("/api/consultations/1/result").json()
    assert result == client.post("/api/diagnose", json={"id": "A / 1", "facts": truth}).json()

    state = client.post("/api/consultations/1/back", json={"revision": 3}).json()
    assert (state["question"]["fact"], state["withdrawn"]) == ("leaking", ["leaking"])
    state = client.delete("/api/consultations/1/answers/width?revision=4").json()
    assert state["answers"] == {"extent": "many"}


def test_of_answers_made_at_once_to_one_revision_exactly_one_is_kept(client):
    state = client.post("/api/consultations", json={}).json()
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda width: answer(client, state, "width", width), range(8)))
    statuses = [reply.status_code for reply in replies]
    assert sorted(statuses) == [200] + [409] * 7
    assert client.get("/api/consultations/1").json()["answers"] == {"width": statuses.index(200)}


def test_consultations_answered_at_once_keep_their_own_answers_and_classes(client):
    def consult(width):
        state = client.post("/api/consultations", json={"facts": {"extent": "few"}}).json()
        return answer(client, state, "width", width).json()

    widths = [0.05, 0.6, 2, 0.01, 0.7, 3]
    with ThreadPoolExecutor(6) as pool:
        states = list(pool.map(consult, widths))
    assert [state["answers"]["width"] for state in states] == widths
    assert [state["class"] for state in states] == [None, "fair", "poor"] * 2


def test_a_consultation_keeps_its_rules_and_can_be_run_again(client, tmp_path, folder):
    client.post("/api/consultations", json={"facts": {"width": 2}})
    before = client.get("/api/consultations/1/result").json()
    (folder / "kb.yaml").write_text(small_text(("at_least: 1", "at_least: 9")), encoding="utf-8")
    with client_of(AppState(tmp_path / "test.db", [str(folder)])) as restarted:
        assert restarted.get("/api/consultations/1/result").json() == before
        assert "Run again under the new rules" in restarted.get("/consultations/1/result").text
        again = restarted.post("/api/consultations/1/rerun").json()
        assert (before["class"], again["class"], again["id"]) == ("poor", "fair", 2)
        assert "Under the earlier rules" in restarted.get("/consultations/2/result").text


def test_bad_facts_leave_no_bridge_behind(client):
    response = client.post("/api/consultations", json={"bridge": "Ghost", "facts": {"x": 1}})
    assert response.status_code == 422
    assert "Ghost" not in client.get("/bridges").text


@pytest.mark.parametrize("number", [7, 10**30])
def test_a_missing_consultation_is_not_found(client, number):
    assert client.get(f"/api/consultations/{number}").status_code == 404


def test_openapi_describes_the_api_and_no_pages(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert {"/api/diagnose", "/api/consultations/{number}/answers"} <= paths.keys()
    assert all(path.startswith("/api/") for path in paths)
