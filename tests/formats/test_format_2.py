"""What users stored with format 2 opens whole. The files in 2/ are never edited."""

import math
from pathlib import Path

import pytest

from spansage import diagnose, load_kb, solve
from spansage.consultation.identity import case_identity
from spansage.engine.inference.calibration import severe_probability
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.remarks.table import read_records
from spansage.inventory.register import read_register
from spansage.io.tables.reader import read_table
from spansage.learning.rules.rewriting import with_calibration
from spansage.pictures import find_picture
from spansage.training.tables.teachers import read_teachers
from spansage.training.tables.writing import TeacherRow, write_teachers
from support.classes import graded_kb

STORED = Path(__file__).parent / "2"


def test_a_case_with_members_and_rules_that_use_others():
    result = diagnose(STORED / "case.yaml")
    assert [(member.id, member.class_) for member in result.members] == [
        ("B1", "good"),
        ("P1", "fair"),
    ]
    assert (result.verdict.class_, result.verdict.complete) == ("fair", True)


def test_the_cases_of_a_knowledge_base_with_members(cli):
    assert cli("test", STORED / "rules").status == 0


def test_a_case_with_a_failed_study():
    verdict = diagnose(STORED / "failed_study.yaml").verdict
    assert (verdict.class_, [doubt.kind for doubt in verdict.doubts]) == ("III", ["failure"])


def test_rules_with_pictures_fixed_numbers_remarks_and_a_calibration():
    kb = load_kb(STORED / "remarks")
    assert find_picture(STORED / "remarks", kb.facts["leak"].pictures["flood"]).is_file()
    assert [rule.fixed for rule in kb.goals["dryness"].tables[0].rules] == [False, False, True]
    record = evaluate(kb, read_records(kb, [{"remarks": "屋根にひどい漏水"}]).findings)
    log_odds = -1 + 0.1 * (40 - 20)
    assert severe_probability(record) == pytest.approx([1 / (1 + math.exp(-log_odds))])


def test_a_case_with_particulars():
    identity = case_identity(STORED / "particulars.yaml")
    assert (identity.name, identity.owner_id, identity.latitude) == ("架空橋", "007", 36.01)
    assert diagnose(STORED / "particulars.yaml").verdict.class_ == "poor"


def test_a_mapping_with_fields():
    bridges = read_register([STORED / "register.csv"], STORED / "mapping.yaml").bridges
    assert bridges[["id", "recorded_class", "route", "area_m2"]].rows() == [
        ("007", "IV", "町道1号線", 30),
        ("008", "I", "町道2号線", 32),
    ]


def test_a_programme_with_its_own_defaults():
    first = solve(STORED / "programme.yaml").results["bridges"][0]
    assert (first["id"], first["treatment"], first["cost"]) == ("A", "mend", 30 * 100)


def test_a_teacher_table_with_members_and_classes_is_written_as_it_is_read(tmp_path):
    rows = [
        TeacherRow(name, {"R1.member": "roof", "R1.leak": leak}, class_=class_)
        for name, leak, class_ in (("A", "flood", "poor"), ("B", "none", "good"))
    ]
    write_teachers(written := tmp_path / "teachers.csv", rows)
    assert set(read_table(written).frame["format"]) == {"2"}
    for path in (STORED / "teachers.csv", written):
        classes = read_teachers([path], load_kb(STORED / "remarks")).training_data.classes
        assert (classes.cases, classes.labels.tolist()) == (["A", "B"], [1, 0])


def test_a_calibration_raises_the_format_of_its_rules():
    section = "calibration: {severe_from: III, intercept: -1, margin: 0.1}\n"
    kb = with_calibration(graded_kb(("format: 2", "format: 1")), section)
    assert kb.main.format == 2
