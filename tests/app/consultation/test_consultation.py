from datetime import date

import pytest

from spansage import diagnose
from spansage.consultation.consultation import Consultation
from spansage.consultation.exports import case_file
from spansage.engine.text import Text
from spansage.storage.database import Database
from spansage.storage.errors import Conflict
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.consultations import answer_log
from spansage.storage.records.studies import StudyResult
from support.consultations import finish, sound_answer
from support.random_cases import facts_of, random_findings
from support.small_kb import small_kb


@pytest.fixture
def start(tmp_path):
    with Database(tmp_path / "test.db") as database:
        span = find_or_add_span(database, 'No: "1" #橋', "1")
        yield lambda kb, facts=None, **more: Consultation.start(database, span, kb, facts, **more)


def test_the_exported_case_gives_the_same_diagnosis(start, rc_bridge, tmp_path):
    findings = random_findings(rc_bridge, 1, seed=5, unknown_share=0.2)
    awkward = {"shear_width": "0.00001-0.4", "safety_index": "-1 ~ 2", "traffic": None}
    for facts in [{}, awkward, facts_of(rc_bridge, findings, 0)]:
        consultation = start(rc_bridge, facts)
        (tmp_path / "case.yaml").write_text(case_file(consultation, "ja"), encoding="utf-8")
        result = consultation.diagnosis()
        assert diagnose(tmp_path / "case.yaml").to_dict() == result.to_dict()
        assert consultation.record.summary.class_ == result.verdict.class_


def test_the_second_of_two_editors_is_refused(start):
    mine = start(small_kb())
    theirs = Consultation.open(mine.database, mine.record.id)
    theirs.answer("width", 3)
    with pytest.raises(Conflict):
        mine.answer("width", 0.1)
    assert Consultation.open(mine.database, mine.record.id).record.answers == {"width": 3}


def test_the_log_says_who_gave_and_withdrew_each_answer(start):
    first = start(small_kb(), by="ann").answer("width", 3).answer("extent", None)
    Consultation.open(first.database, first.record.id, "bob").back()
    log = [(e.fact, e.value, e.withdrawn, e.by) for e in answer_log(first.database, first.record)]
    assert log == [
        ("width", 3, False, "ann"),
        ("extent", None, False, "ann"),
        ("extent", None, True, "bob"),
    ]


def test_a_rerun_converts_units_and_names_the_findings_that_it_cannot_take(start):
    old = start(small_kb(), {"width": 5, "leaking": "yes"})
    new = old.rerun(small_kb(("unit: mm", "unit: cm"), *[("leaking", "wet")] * 3))
    assert new.record.answers == {"width": 0.5}
    assert new.left_behind() == {"leaking": "yes"}


def test_only_a_given_date_sets_the_age(start, rc_bridge):
    dated = start(rc_bridge, {"year_built": "S3"}, inspected_on=date(1988, 6, 1))
    assert dated.state().facts["age"] == (60, 60)
    assert "age" in start(rc_bridge, {"year_built": "S3"}).state().pending


@pytest.mark.parametrize("doubt", ["failed study", "anchorages not asked yet"])
def test_an_exported_case_is_not_sound_where_its_consultation_was_not(
    start, rc_bridge, tmp_path, doubt
):
    prestressed = start(rc_bridge, {"material": "prestressed_concrete"})
    consultation = finish(prestressed, lambda name: sound_answer(rc_bridge, name))
    assert consultation.diagnosis().verdict.class_ == "I"
    if doubt == "failed study":
        consultation = consultation.with_studies(
            (StudyResult("load test", "safety", failure=Text("no deck")),)
        )
    else:
        consultation = consultation.withdraw("anchorage_condition")
    (tmp_path / "case.yaml").write_text(case_file(consultation), "utf-8")
    assert consultation.diagnosis().verdict.class_ is None
    assert diagnose(tmp_path / "case.yaml").verdict.class_ is None
