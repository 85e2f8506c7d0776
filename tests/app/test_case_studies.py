import pytest

from spansage import InputError, diagnose
from spansage.solvers.fact_providers import solver_answers

AGEING = "{solver: ageing, age: 41, carbonation_depth: 35 mm, test: {beta: {shear: 1.9}}}"


def diagnosed(folder, *studies):
    (folder / "case.yaml").write_text("studies:\n" + "".join(f"  - {s}\n" for s in studies))
    return diagnose(folder / "case.yaml")


def test_a_study_in_a_file_or_in_place_gives_the_same_traced_facts(tmp_path):
    (tmp_path / "test.yaml").write_text(AGEING)
    in_file, in_place = diagnosed(tmp_path, "test.yaml"), diagnosed(tmp_path, AGEING)
    assert in_file.facts == in_place.facts
    assert (in_file.verdict.class_, in_file.facts["safety_index"].by) == ("III", "ageing")
    assert [r.solver_runs[0].study for r in (in_file, in_place)] == ["test.yaml", "case.yaml:2"]


def test_a_study_that_fails_leaves_its_facts_unknown_and_says_why(tmp_path):
    result = diagnosed(tmp_path, AGEING.replace("test:", "reference: lost.csv, test:"))
    assert "safety_index" not in result.facts
    assert "lost.csv" in result.solver_runs[0].failure.en


def test_every_unreadable_study_is_reported(tmp_path):
    with pytest.raises(InputError) as error:
        diagnosed(tmp_path, "lost.yaml", "{solver: aging}")
    assert [fault.place.line for fault in error.value.faults] == [2, 3]
    assert 'did you mean "ageing"' in str(error.value)


def test_an_extreme_result_stands_at_the_end_of_its_range(rc_bridge):
    answers = solver_answers(rc_bridge, "safety", {"safety_index": -99, "shear_width": 1})
    assert answers == {"safety_index": (rc_bridge.facts["safety_index"].range[0],) * 2}
