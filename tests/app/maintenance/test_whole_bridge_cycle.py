import json
from datetime import date

import pytest

from spansage import load_kb
from spansage.consultation.consultation import Consultation
from spansage.decisions import deciding
from spansage.decisions.precedents import precedents
from spansage.demo.example_bridges import unanswered
from spansage.engine.reading.answers import parse_answers
from spansage.maintenance.sources import stored_status
from spansage.maintenance.studies.attaching import sync_consultations
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.studies import StudyResult, StudyRun, add_run
from spansage.web.state import AppState
from support.browser import client_of
from support.maintenance import CLASS_III, inspect, sound
from support.whole_bridges import SOUND, damaged, flat, judged, member, slab_bridge

SCOURED = damaged(scour="e")


@pytest.fixture
def client(tmp_path):
    with client_of(AppState(tmp_path / "test.db")) as client:
        yield client


@pytest.fixture
def database(client):
    return client.app.state.app_state.database


def whole(database, case, year=2020, name="Ayu", finished=False):
    kb, facts, span = load_kb("road_bridge"), flat(case), find_or_add_span(database, name, "1")
    if finished:
        facts |= unanswered(kb, parse_answers(kb.facts, facts))
    return Consultation.start(database, span, kb, facts, inspected_on=date(year, 6, 1))


def status(consultation):
    return stored_status(consultation.database, consultation.record)


def test_a_later_sound_span_never_lifts_the_class_of_the_whole_bridge(client, database):
    scoured = whole(database, slab_bridge(Ff2=SCOURED))
    for span in ("1", "whole bridge"):
        later = inspect(database, sound(), 2024, span)
        deciding.confirm(later, "Sato")
        assert later.record.summary.class_ == "I"
        assert (status(scoured).verdict.class_, status(scoured).governing_member) == ("III", "Ff2")
        for page in ("result", "report"):
            html = client.get(f"/consultations/{later.record.id}/{page}").text
            assert "Governing member: Ff2" in html


def test_a_sound_bridge_shows_the_worse_class_of_a_span_and_dates_its_inspection(client, database):
    span = inspect(database, sound(**CLASS_III), 2015)
    bridge = whole(database, slab_bridge(), 2024)
    assert (status(span).verdict.class_, status(bridge).verdict.class_) == ("III", "I")
    assert status(span).next_inspection.year == 2029
    assert "calls for more: Span 1" in client.get(f"/consultations/{bridge.record.id}/report").text


def test_a_later_inspection_lifts_a_class_only_if_it_saw_the_member(database):
    whole(database, slab_bridge(member("foundation", "Ff3", 1, SCOURED)))
    assert status(whole(database, slab_bridge(), 2021)).verdict.class_ == "III"
    renamed = slab_bridge(member("foundation", "pile", 1))
    assert status(whole(database, renamed, 2022)).verdict.class_ == "I"


def test_a_members_beta_calls_for_a_weight_limit_until_that_member_is_tested_again(database):
    other = member("slab", "Ds2", 1, SOUND | {"safety_index": 4})
    weak = whole(database, slab_bridge(Ds1=SOUND | {"safety_index": 1.5}))
    assert status(weak).weight_limit == "required"
    assert status(whole(database, slab_bridge(other), 2021)).weight_limit == "required"
    retested = slab_bridge(other, Ds1=SOUND | {"safety_index": 4})
    assert status(whole(database, retested, 2022)).weight_limit is None


def test_an_attached_study_raises_the_class_and_outlasts_a_later_inspection(client, database):
    first = whole(database, slab_bridge(), finished=True)
    result = StudyResult("safety.yaml", "safety", facts={"safety_index": 1.5})
    add_run(database, first.record.span_id, StudyRun(result), "2020-07-01")
    sync_consultations(database, first.record.bridge_id)
    assert first.reloaded().record.summary.class_ in ("III", "IV")
    deciding.confirm(first.reloaded(), "Sato")
    later = whole(database, slab_bridge(), 2024, finished=True)
    assert status(later).weight_limit == "required"
    assert status(later).verdict.class_ in ("III", "IV")
    found = precedents(later, later.diagnosis())
    assert [each.record.id for each in found] == [first.record.id]
    for path in ("/bridges", "/bridges/1", "/consultations/1/result", "/consultations/1/decision"):
        assert client.get(path).status_code == 200


def test_scour_calls_for_a_repair_but_not_for_a_carbonation_test(cli, database):
    whole(database, slab_bridge(Ff2=SCOURED))
    cycle = json.loads(cli("cycle", "--bridge", "Ayu", "--db", database.path, "--json").out)
    assert [action["kind"] for action in cycle["actions"]] == ["repair", "periodic_inspection"]
    assert (cycle["id"], cycle["events"][0]["details"][-1]) == ("Ayu", "Governing member: Ff2.")


def test_the_most_similar_precedent_has_the_same_damage(database):
    whole(database, slab_bridge(Ds1=damaged(leakage="d")), name="Leaky", finished=True)
    whole(database, slab_bridge(Ff1=SCOURED), name="Scoured", finished=True)
    own = whole(database, slab_bridge(Ff2=SCOURED), 2024)
    assert precedents(own, own.diagnosis())[0].record.bridge == "Scoured"


def test_a_decision_names_a_members_fact_that_changed_after_it(client, database):
    scoured = whole(database, slab_bridge(Ff2=SCOURED))
    deciding.correct(scoured, "Sato", "The footing is undermined.", "IV", {"load_carrying": 5})
    scoured.reloaded().answer("Ff2.scour", "c")
    assert status(scoured).verdict.class_ == "IV"
    assert "Changed since: Ff2: Scour" in client.get("/consultations/1/result").text


def test_the_pages_offer_the_whole_bridge_first_and_list_no_idle_span(client):
    client.post("/bridges", data={"name": "Ayu", "spans": 3})
    page = client.get("/bridges/1").text
    assert page.index('value="road_bridge"') < page.index('value="rc_bridge"')
    client.post(
        "/consultations", data={"span": 1, "kb": "road_bridge", "inspected_on": "2024-06-01"}
    )
    for path in ("/bridges", "/bridges/1", "/consultations/1/result"):
        page = client.get(path).text
        assert "Whole bridge" in page
        assert "Span 1" not in page


def test_kb_on_the_command_line_is_offered_first(tmp_path):
    with client_of(site := AppState(tmp_path / "other.db", ["rc_bridge"])):
        assert site.registry.for_consultations()[0] == "rc_bridge"


def test_a_member_opens_from_the_result_page(client, database):
    whole(database, slab_bridge(member("foundation", "左岸/1.2 &", 1, SCOURED)))
    link = "/consultations/1/result/member?id=%E5%B7%A6%E5%B2%B8/1.2%20%26"
    assert link in client.get("/consultations/1/result").text
    assert "scores.yaml" in client.get(link).text
    assert client.get("/consultations/1/result/member?id=Ff9").status_code == 404


def test_the_api_diagnoses_members_and_keeps_its_default(client):
    facts = slab_bridge(Ff2=SCOURED)
    expected = judged(facts).to_dict()
    body = {"members": facts.pop("members"), "facts": facts}
    assert client.post("/api/diagnose", json=body | {"kb": "road_bridge"}).json() == expected
    assert client.post("/api/diagnose", json={"facts": {}}).json()["kb"]["id"] == "rc_bridge"
    assert client.post("/api/diagnose", json=body).status_code == 422
    twice = body | {"kb": "road_bridge", "members": body["members"][:1] * 2}
    assert "Ds1" in client.post("/api/diagnose", json=twice).json()["errors"][0]


def test_a_members_own_study_counts_for_that_member_alone(database):
    others = member("slab", "Ds2", 1), member("slab", "Ds3", 1)
    first = whole(database, slab_bridge(*others))
    for name in ("Ds1", "Ds2"):
        result = StudyResult("safety.yaml", "safety", facts={"safety_index": 1.5}, member=name)
        add_run(database, first.record.span_id, StudyRun(result), "2020-07-01")
    sync_consultations(database, first.record.bridge_id)
    members = first.reloaded().diagnosis().members
    assert {each.id for each in members if each.class_ != "I"} == {"Ds1", "Ds2"}
    assert status(first).weight_limit == "required"


def test_the_members_of_a_single_span_need_not_name_it(database):
    case = slab_bridge()
    for entry in case["members"]:
        del entry["span"]
    assert whole(database, case).record.summary.class_ == "I"
