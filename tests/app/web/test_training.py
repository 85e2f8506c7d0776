import pytest

from spansage import load_kb
from spansage.consultation.consultation import Consultation
from spansage.decisions import deciding
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.consultations import remove_consultation
from spansage.storage.records.scorings import list_scorings
from spansage.storage.users import User, save_user
from spansage.training.tables.teachers import read_teachers
from spansage.web.state import AppState
from support.browser import client_of
from support.small_kb import SMALL_KB, small_kb

FACTS = {"extent": "many", "width": "0.2-0.4", "leaking": "yes"}
BRIDGE = "=<b>中井橋</b>"


@pytest.fixture
def site(tmp_path):
    (tmp_path / "small").mkdir()
    (tmp_path / "small" / "kb.yaml").write_text(SMALL_KB, encoding="utf-8")
    return AppState(tmp_path / "test.db", [str(tmp_path / "small")])


@pytest.fixture
def client(site):
    with client_of(site) as client:
        span = find_or_add_span(site.database, BRIDGE, "1")
        Consultation.start(site.database, span, small_kb(), FACTS)
        Consultation.start(site.database, span, small_kb(), {"extent": "few"})
        yield client


def score(client, number=1, **fields):
    form = {"revision": 0, "expert": "Sato", "goal.cracking": "40"} | fields
    return client.post(f"/consultations/{number}/score", data=form)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_export_is_a_teacher_table_of_what_was_scored(client, tmp_path, ending):
    assert "/consultations/1/score" in client.get("/consultations/1/result").text
    score(client, years="２５", **{"goal.durability": "5"})
    score(client, expert="Ito", years="0", **{"goal.cracking": "55.5"})
    path = tmp_path / f"teachers.{ending}"
    path.write_bytes(client.get(f"/learning/small/teachers.{ending}").content)

    training_data = read_teachers([path], small_kb()).training_data
    said = training_data.opinions
    assert {
        (training_data.experts[expert], training_data.goals[goal]): (points, votes)
        for expert, goal, points, votes in zip(
            said.expert, said.goal, said.score, said.votes, strict=True
        )
    } == {
        ("Sato", "cracking"): (40, 1),
        ("Sato", "durability"): (5, 1),
        ("Ito", "cracking"): (55.5, 0.5),
    }
    assert training_data.findings["width"].answer(0) == (0.2, 0.4)
    assert len(training_data.cases) == 1


def test_scoring_again_replaces_ones_own_scores_only(client, site):
    for expert, points in [("Sato", "40"), ("Ito", "50"), ("Sato", "45")]:
        assert "saved" in score(client, expert=expert, **{"goal.cracking": points}).text
    kept = {s.expert: s.scores["cracking"] for s in list_scorings(site.database)}
    assert kept == {"Sato": 45, "Ito": 50}
    assert 'value="50"' not in client.get("/consultations/1/score").text
    assert BRIDGE not in client.get("/learning").text


@pytest.mark.parametrize(
    ("fields", "status", "message"),
    [
        ({"goal.cracking": "101"}, 422, "from 0 to 100"),
        ({"goal.cracking": "nan"}, 422, "from 0 to 100"),
        ({"goal.cracking": ""}, 422, "at least one goal"),
        ({"years": "-1"}, 422, "Years of experience: give"),
        ({"expert": " "}, 422, "Give your name"),
        ({"revision": 7}, 409, "changed elsewhere"),
        ({"number": 2}, 422, "finish the consultation"),
    ],
)
def test_a_bad_form_is_explained_and_not_saved(client, site, fields, status, message):
    page = score(client, **fields)
    assert (page.status_code, message in page.text) == (status, True)
    assert list_scorings(site.database) == []


def test_scores_keep_the_facts_that_were_scored_and_go_with_their_consultation(client, site):
    score(client)
    client.post("/consultations/1/answers", data={"revision": 0, "fact": "extent", "value": "few"})
    consultation = Consultation.open(site.database, 1)
    assert consultation.record.facts["extent"] == "few"
    assert list_scorings(site.database)[0].facts["extent"] == "many"
    remove_consultation(site.database, consultation.record)
    assert client.get("/learning/small/teachers.csv").status_code == 404


def test_an_inspector_scores_under_their_own_name_and_only_an_author_exports(client, site):
    for name, role in [("ann", "inspector"), ("bob", "author")]:
        save_user(site.database, User(name, role), "a long enough password")
    client.post("/login", data={"name": "ann", "password": "a long enough password"})
    assert 'value="40"' in score(client).text
    (scoring,) = list_scorings(site.database)
    assert scoring.expert == "ann"
    assert client.get("/learning/small/teachers.csv").status_code == 403
    client.post("/login", data={"name": "bob", "password": "a long enough password"})
    assert "No inspection" in client.post(f"/learning/scorings/{scoring.id}/delete").text


def test_scores_and_decisions_on_a_whole_bridge_teach_its_members(tmp_path):
    site, kb = AppState(tmp_path / "test.db", []), load_kb("road_bridge")
    facts = {"material": "rc", "form": "slab", "spans": 1, "Ds01.member": "slab"}
    facts |= {"Ds01.spalling": "c", "A1.member": "abutment", "A1.scour": "e", "A1.extent": "local"}
    with client_of(site) as client:
        span = find_or_add_span(site.database, BRIDGE, "1")
        consultation = finished(Consultation.start(site.database, span, kb, facts))
        page = client.get("/consultations/1/score").text
        assert 'name="goal.Ds01.durability"' in page
        assert kb.label("scour").en in page
        form = {"revision": consultation.record.revision, "expert": "Sato"}
        form |= {"goal.serviceability": "20", "goal.Ds01.durability": "65"}
        wrong = client.post("/consultations/1/score", data=form | {"goal.A1.durability": "x"})
        assert wrong.status_code == 422
        client.post("/consultations/1/score", data=form)
        deciding.confirm(consultation, "Ito")
        later = finished(
            consultation.reloaded().answer("Ds01.spalling", "e").answer("A1.scour", "c")
        )
        deciding.correct(later, "Abe", "Bars are lost.", None, {"serviceability": 15})
        path = tmp_path / "teachers.csv"
        path.write_bytes(client.get("/learning/road_bridge/teachers.csv").content)

    data = read_teachers([path], kb).training_data
    assert {
        (data.cases[case].split()[-1], data.goals[goal], points)
        for case, goal, points in zip(*data.opinions[:2], data.opinions.score, strict=True)
    } == {("A1", "serviceability", 20), ("Ds01", "durability", 65), ("Ds01", "serviceability", 15)}
    assert len(set(data.bridges)) == 1


def finished(consultation):
    """Say "don't know" to whatever the verdict still asks."""
    while not consultation.record.summary.finished:
        consultation = consultation.answer(consultation.state().question.fact, None)
    return consultation
