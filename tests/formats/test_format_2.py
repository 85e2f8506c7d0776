"""What users stored with format 2 opens whole. The files in 2/ are never edited."""

from pathlib import Path

from spansage import diagnose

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
