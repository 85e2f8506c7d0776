from datetime import date

import numpy as np
import pytest

from spansage.decisions import profiles
from spansage.decisions.matching import goal_matches, profile_of, similarity
from spansage.decisions.precedents import precedents
from spansage.storage.database import Database
from spansage.storage.records.consultations import remove_consultation
from spansage.storage.records.repairs import add_repair
from spansage.storage.records.studies import StudyResult
from support.browser import client_of
from support.consultations import nakai_facts
from support.decisions import CRACKED, SOUND, consult, small_site
from support.small_kb import small_kb


@pytest.fixture
def database(tmp_path):
    with Database(tmp_path / "test.db") as database:
        yield database


def profile(*goals):
    """Each goal is a range of soundness that it fully belongs to, or None if it is unknown."""
    soundness = np.arange(0, 101, 5)
    curves = [(g[0] <= soundness) & (soundness <= g[1]) if g else np.full(21, 0.5) for g in goals]
    return profile_of(np.array(curves, float), np.array([g is not None for g in goals]))


def found(consultation, count=5):
    return precedents(consultation, consultation.diagnosis(), count)


def bridges(consultation, count=5):
    return [precedent.record.bridge for precedent in found(consultation, count)]


def test_similarity_by_hand():
    one, other = profile((10, 30), (90, 100)), profile((20, 40), (90, 100))
    assert goal_matches(one, other) == pytest.approx([3 / 7, 1])
    # The damaged goal weighs 1 - 20/100, and the sound one the least, 0.1.
    assert similarity(one, other) == pytest.approx((0.8 * 3 / 7 + 0.1) / 0.9)
    assert similarity(other, one) == similarity(one, other)


def test_an_unknown_goal_is_never_a_match():
    bad, sound = (10, 30), (90, 100)
    assert similarity(profile(None, None), profile(None, None)) == 0
    assert similarity(profile(bad, None), profile(None, bad)) == 0
    assert similarity(profile(bad, None), profile(sound, None)) == 0
    assert similarity(profile(bad, None), profile(bad, None)) == 1
    assert similarity(profile(bad, bad), profile(bad, None)) == pytest.approx(0.5)


def test_the_nearest_come_first_and_unlike_or_unfinished_ones_never(database):
    consult(database, "Sound", SOUND)
    consult(database, "Far", CRACKED | {"width": 0.2})
    consult(database, "Near", CRACKED | {"width": 0.3})
    consult(database, "Same", CRACKED)
    consult(database, "Begun", {"extent": "many"})
    consult(database, "Unseen", dict.fromkeys(CRACKED))
    consult(database, "Other", CRACKED, small_kb(("id: small", "id: other")))
    listed = found(consult(database, "New", CRACKED))
    assert [p.record.bridge for p in listed] == ["Same", "Near", "Far"]
    assert listed[0].similarity == 1
    assert (listed[0].shared, listed[2].differing) == (["cracking"], ["cracking"])
    assert found(consult(database, "Blank", {})) == []


def test_a_repaired_case_is_not_crowded_out_by_nearer_ones_with_nothing_recorded(database):
    repaired = consult(database, "Repaired", CRACKED | {"width": 0.3})
    add_repair(database, repaired.record, "repair", "Injected", date(2021, 1, 1))
    for name in "ABC":
        consult(database, name, CRACKED)
    assert bridges(consult(database, "New", CRACKED), 2) == ["C", "B", "Repaired"]


def test_a_span_has_only_its_earlier_inspections_and_a_rerun_stands_once(database):
    consult(database, "Other", CRACKED).rerun(small_kb())
    earlier = consult(database, "Own", CRACKED, year=2015)
    later = consult(database, "Own", CRACKED)
    later.rerun(small_kb())
    assert [p.record.id for p in found(later)] == [earlier.record.id, 2]
    assert bridges(earlier) == ["Other"]


def test_a_case_is_evaluated_once_for_each_revision(database, monkeypatch):
    past, new = consult(database, "Past", CRACKED), consult(database, "New", CRACKED)
    assert found(new)[0].similarity == 1
    past = past.answer("width", 0.3)
    changed = found(new)[0].similarity
    assert changed < 0.9
    monkeypatch.setattr(profiles, "evaluate", None)
    assert found(new)[0].similarity == changed
    remove_consultation(database, past.record)
    assert found(new) == []


def test_goals_are_matched_by_name_across_versions_of_the_rules(database):
    extra = "goals:\n  added:\n    from: {cracking: {influence: low, reliability: high}}\n"
    newer = small_kb(("goals:\n", extra))
    consult(database, "Past", CRACKED)
    (precedent,) = found(consult(database, "New", CRACKED, newer))
    assert precedent.goals_compared == 2
    assert 0.5 < precedent.similarity < 1


def test_old_rules_that_no_longer_load_hide_only_their_own_cases(database):
    consult(database, "Past", CRACKED)
    consult(database, "Unreadable", CRACKED)
    with database.write() as connection:
        connection.execute("""INSERT INTO knowledge VALUES ('old', 'small', '{"kb.yaml": "["}')""")
        connection.execute("UPDATE consultations SET kb_hash = 'old' WHERE id = 2")
    assert bridges(consult(database, "New", CRACKED)) == ["Past"]


def test_a_stored_case_matches_its_twin_with_its_studies(database, rc_bridge):
    study = StudyResult("load test", "ageing", facts={"safety_index": 1.5})
    facts = nakai_facts(rc_bridge)
    plain, *tested = (consult(database, name, facts, rc_bridge) for name in ("Plain", "A", "B"))
    add_repair(database, plain.record, "monitoring", "Gauges", date(2021, 1, 1))
    first, second = (consultation.with_studies((study,)) for consultation in tested)
    add_repair(database, first.record, "strengthening", "Cables", date(2021, 1, 1))
    twin, untested = found(second)
    assert (twin.record.bridge, twin.similarity) == ("A", pytest.approx(1, abs=1e-3))
    assert untested.similarity < 0.95


def test_the_api_gives_what_was_decided_and_done(tmp_path):
    site = small_site(tmp_path)
    with client_of(site) as client:
        for name in ("Past", "New"):
            consult(site.database, name, CRACKED)
        body = {"revision": 0, "kind": "confirmed", "by": "Sato"}
        decision = client.post("/api/consultations/1/decisions", json=body).json()
        body = {"work": "Injected", "done_on": "2021-01-01"}
        repair = client.post("/api/consultations/1/repairs", json=body).json()
        (listed,) = client.get("/api/consultations/2/precedents").json()
    assert (listed["consultation"]["bridge"], listed["similarity"]) == ("Past", 1)
    assert (listed["decision"], listed["repairs"]) == (decision, [repair])
