import csv
import json
import subprocess
import sys

import pytest

from spansage import load_kb
from spansage.training.tables.writing import TeacherRow, write_teachers
from support import learning
from support.small_kb import SMALL_KB, small_kb

GOALS = ["cracking"]
OWN_CASES = """\
cases:
  - name: Many fine cracks are worth watching
    given: {extent: many, width: 0.1, leaking: no}
    expect: {class: fair}
"""


@pytest.fixture
def old(tmp_path):
    """Saved as on Windows."""
    (folder := tmp_path / "old").mkdir()
    (folder / "kb.yaml").write_text(SMALL_KB, encoding="utf-8-sig", newline="\r\n")
    (folder / "cases.yaml").write_text(OWN_CASES, encoding="utf-8")
    return folder


@pytest.fixture
def learn(cli, old, tmp_path):
    def run(rows, *flags, out="new", kb=old):
        write_teachers(tmp_path / "survey.csv", rows)
        return cli("learn", tmp_path / "survey.csv", "--kb", kb, "--out", tmp_path / out, *flags)

    return run


def survey(hidden, count=32):
    findings = learning.settled_cases(hidden, count, seed=4, graded=False)
    scores = learning.panel_scores(learning.scores_of(hidden, findings, GOALS), 5, noise=4, seed=5)
    return learning.survey_rows(hidden, findings, GOALS, scores)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_survey_gives_a_new_folder_and_a_report_that_names_what_got_milder(learn, old, tmp_path):
    before, rows = (
        contents(old),
        survey(small_kb(("peak: 60", "peak: 80"), ("peak: 20", "peak: 5"))),
    )
    outcome = learn(rows, "--json", "--report", tmp_path / "report.html")
    report, new = json.loads(outcome.out), contents(tmp_path / "new")

    assert (outcome.status, contents(old)) == (0, before)
    assert "100%" in outcome.err
    assert len(report["held_out_bridges"]) == 8
    assert max(report["error"]["rules"], report["error"]["neuro"]) < report["error"]["before"]
    assert report["error"]["experts"] == pytest.approx(3.7, abs=1.2)
    assert report["contradicting_experts"] == ["E5"]
    assert {3, 4} <= {move["rule"] for move in report["rules_moved"] if move["cases"] > 1}
    milder = {"before": "fair", "after": "good", "milder": True, "rule": "worn", "member": None}
    assert any(change.items() >= milder.items() for change in report["class_changes"])
    assert report["own_cases"]["class_changes"] == [
        {"case": "Many fine cracks are worth watching", "where": "", **milder}
    ]
    assert len(report["own_cases"]["new_failures"]) == 1
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "give a milder class" in page
    assert "<svg" in page

    assert load_kb(tmp_path / "new").hash == report["new_kb"]["hash"]
    lines = list(zip(before["kb.yaml"].split(b"\n"), new["kb.yaml"].split(b"\n"), strict=True))
    assert all(a == b or b"# learned from survey.csv" in b for a, b in lines)
    assert new["cases.yaml"] == before["cases.yaml"]

    assert "軽くなる" in learn(rows, "--lang", "ja", out="again").out
    again = contents(tmp_path / "again")
    assert [again[name] == new[name] for name in ("kb.yaml", "neuro.safetensors")] == [True, True]


def test_a_worse_held_out_error_writes_nothing_without_force(learn, tmp_path):
    held = json.loads(learn(survey(small_kb(), 12), "--json", "--force", out="trial").out)
    true, false = (
        survey(small_kb(), 12),
        survey(small_kb(("peak: 50", "peak: 25"), ("peak: 20", "peak: 0")), 12),
    )
    rows = [
        a if a.case in held["held_out_bridges"] else b for a, b in zip(true, false, strict=True)
    ]
    refused = learn(rows)
    assert (refused.status, (tmp_path / "new").exists()) == (1, False)
    assert "held-out error got worse" in refused.out
    assert "--force" in refused.err
    forced = learn(rows, "--force", "--json")
    assert (forced.status, json.loads(forced.out)["worse"]) == (0, True)
    assert (tmp_path / "new" / "kb.yaml").exists()


def test_the_model_scores_diagnoses_and_batches_but_the_rules_give_the_class(cli, learn, tmp_path):
    facts = {"extent": "few", "width": 2, "leaking": "no"}
    outcome = learn([TeacherRow("A", facts, {"cracking": 90}, expert=name) for name in "abcdef"])
    assert "too few bridges to hold any out" in " ".join(outcome.out.split())
    new, case, table = tmp_path / "new", tmp_path / "case.yaml", tmp_path / "bridges.csv"
    case.write_text(json.dumps({"facts": facts}), encoding="utf-8")
    table.write_text("id,extent,width,leaking\nA,few,2,no\nB,,,\n", encoding="utf-8")
    neuro = ("--kb", new, "--model", "neuro")

    result = json.loads(cli("diagnose", case, *neuro, "--json").out)
    goal = result["goals"]["cracking"]
    assert (result["class"], goal["grade"], result["model"]) == ("poor", "safe", "neuro")
    assert [(r["source"], r["number"]) for r in goal["rule_weights"]] == [
        ("cracks", 2),
        ("water", 1),
    ]
    assert sum(r["weight"] for r in goal["rule_weights"]) == pytest.approx(1)
    assert "Rule weights" in cli("diagnose", case, *neuro, "--explain", "durability").out

    assert cli("batch", table, *neuro, "--out", tmp_path / "results.csv").status == 0
    known, unknown = csv.DictReader((tmp_path / "results.csv").read_text("utf-8-sig").splitlines())
    assert float(known["cracking"]) == pytest.approx(goal["score"], abs=0.01)
    assert (known["class"], unknown["cracking"]) == ("poor", "")

    script = f"import spansage, sys; spansage.diagnose({facts}, sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, new], capture_output=True, check=True)
    assert b"torch" not in loaded.stdout

    with (new / "kb.yaml").open("a", encoding="utf-8") as rules:
        rules.write("  - {id: more, if: {leaking: yes}, then: {verdict: fair}}\n")
    assert "trained for other rules" in cli("diagnose", case, *neuro).err
    assert (
        "has no neuro-fuzzy model" in cli("diagnose", "--example", "nakai", "--model", "neuro").err
    )


def test_confirmed_diagnoses_raise_certainty_from_one_training_to_the_next(cli, learn, tmp_path):
    facts, case = {"extent": "many", "width": 2}, tmp_path / "case.yaml"
    case.write_text(json.dumps({"facts": facts}), encoding="utf-8")
    rows = [TeacherRow("A", facts, confirmed=True)]
    assert "1 confirmed diagnoses" in learn(rows).out
    learn(rows, kb=tmp_path / "new", out="newer")
    once, twice = (
        json.loads(cli("diagnose", case, "--kb", tmp_path / name, "--model", "neuro", "--json").out)
        for name in ("new", "newer")
    )
    first, second = (r["goals"]["cracking"]["rule_weights"][0]["certainty"] for r in (once, twice))
    assert 0.6 < first < second < 1
    assert load_kb(tmp_path / "newer").hash == small_kb().hash


@pytest.mark.parametrize(
    ("out", "message"),
    [("old", "never changed"), ("old/new", "never changed"), ("survey.csv", "exists already")],
)
def test_nothing_that_exists_is_written_over(learn, out, message):
    outcome = learn([TeacherRow("A", {"width": 1}, {"cracking": 50})], "--force", out=out)
    assert (outcome.status, message in outcome.err) == (2, True)
