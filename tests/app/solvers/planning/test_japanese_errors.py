import pytest

from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.solvers.fact_providers import CaseStudy, finished_study
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import parse_study
from support.planning import solved

PAIRS = "solver: hazard\npairs: pairs.csv\nstates: [I, II]\n"
XML = '<opsa-mef><define-gate name="top"><vote/></define-gate></opsa-mef>'


@pytest.mark.parametrize(
    ("study", "row", "words"),
    [
        (PAIRS, "I,V,5", '状態 "V" は定義されていません'),
        (PAIRS, "I,II,-5", "は負の値です"),
        (PAIRS, "II,I,5", "点検の組がありません。状態が回復した（補修とみなす）：1件"),
        (PAIRS, "I,I,5", "悪化した組がないため"),
        (PAIRS + "horizon: 5-9", "I,II,5", "1つの値を指定してください"),
        ("solver: fault_tree\ntree: {gates: {g: {or: [x]}}}", "", 'ゲート "g" の入力 "x" は'),
        ("solver: fault_tree\ntree: tree.xml", "", "<vote>：この要素には対応していません"),
    ],
)
def test_a_refusal_is_given_in_japanese(tmp_path, study, row, words):
    with pytest.raises(InputError) as caught:
        solved(tmp_path, study, pairs_csv=f"before,after,years\n{row}\n", tree_xml=XML)
    assert words in caught.value.describe("ja")


def test_a_failed_study_gives_its_cause_in_both_languages(tmp_path):
    study = parse_study({"solver": "hazard", "pairs": "lost.csv", "states": ["I", "II"]}, "s.yaml")
    failed = CaseStudy("s.yaml", study, StudyFiles(tmp_path))
    assert "is not found" in failed.outcome
    assert failed.failure.en == failed.outcome
    assert "見つかりません" in failed.failure.ja


@pytest.mark.parametrize(("cause", "ja"), [("lost", "lost"), (Text("lost", "紛失"), "紛失")])
def test_a_stored_failure_may_be_a_string_or_a_text(cause, ja):
    study = finished_study("s.yaml", "hazard", {}, cause)
    assert (study.has_run, study.outcome, study.failure["ja"]) == (True, "lost", ja)
