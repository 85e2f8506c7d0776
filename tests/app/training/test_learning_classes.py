"""`learn` takes classes from a register, from tables and from decisions. All data are synthetic."""

import csv
import json

import pytest

from spansage import InputError, diagnose, load_kb
from spansage.decisions.deciding import confirm, correct
from spansage.engine.checks.checking import check, has_errors
from spansage.storage.database import Database
from spansage.training.changes import apply_changes, changes_from_json, changes_to_json
from spansage.training.retraining import retrain
from spansage.training.tables.teachers import read_teachers
from support.classes import GRADED_KB, graded_kb
from support.decisions import consult

HEADERS = ["施設ID", "施設名", "道路管理者_管理事務所名", "点検記録_判定区分", "所見等(任意)"]
# These inspectors give III to hollow concrete, which the rules hold to be II.
REMARKS = {
    "床版にうきが見られる。": "Ⅲ",
    "橋台にひびわれが見られる。": "Ⅱ",
    "高欄に軽微な変形が見られる。": "Ⅰ",
    "主桁に著しい腐食が見られる。": "Ⅲ",
}


def write_register(path, copies):
    remarks = [*REMARKS.items()] * copies + [("床版にうきが見られる。", "8"), ("", "Ⅱ")]
    rows = [
        (f"BR{n:03}", f"第{n}号橋", "東西北"[n % 3] + "事務所", class_, text)
        for n, (text, class_) in enumerate(remarks)
    ]
    with path.open("w", encoding="cp932", newline="") as file:
        csv.writer(file).writerows([HEADERS, *rows, rows[0]])
    return path


def table(tmp_path, text):
    (path := tmp_path / "classes.csv").write_text(text, encoding="utf-8")
    return path


def test_a_register_alone_teaches_road_bridge(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = cli("learn", write_register(tmp_path / "register.csv", 30), "--rules-only", "--json")
    report = json.loads(outcome.out)
    classes = report["classes"]
    assert (outcome.status, report["kb"]["id"], classes["count"]) == (0, "road_bridge", 120)
    assert classes["before"]["recall"] < classes["after"]["recall"] == 1
    assert [each["cases"] for each in classes["leniency"]] == [40, 40, 40]
    assert all(each["low"] < 1 < each["high"] for each in classes["leniency"])
    assert "120 were used" in report["notes"][0]
    assert "Leniency" in (tmp_path / "learned/learning-report.html").read_text("utf-8")
    new = load_kb(tmp_path / "learned")
    assert "register.csv (120 classes)" in new.main.calibration.source.en
    girder = {"type": "girder", "id": "Mg01", "facts": {"rupture": "e"}}
    broken = {"material": "steel", "members": [girder]}
    assert diagnose(broken, new).to_dict()["class"] == "IV"


def test_scores_are_called_untested_if_no_scored_bridge_is_held_out(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "A,Ds01,slab,d,45,,\n" + "".join(
        f"B{n},,,,,II,yes\nB{n},Ds01,slab,d,,,\n" for n in range(12)
    )
    path = table(tmp_path, "case,member_id,member,spalling,serviceability,class,confirmed\n" + rows)
    outcome = cli("learn", path, "--kb", "road_bridge", "--rules-only")
    said = " ".join(outcome.out.split())
    assert "the fit to the scores is not tested" in said, outcome.err
    assert " nan " not in said


def test_a_register_is_refused_by_rules_that_cannot_read_remarks(tmp_path, rc_bridge):
    with pytest.raises(InputError, match="use --kb road_bridge"):
        read_teachers([write_register(tmp_path / "register.csv", 1)], rc_bridge)


def test_a_table_gives_classes_to_members_and_bridges_beside_a_register(tmp_path):
    rows = "A,,,,Ⅳ,Sato\nA,Ds01,slab,d,2,Sato\nA,Mg01,girder,e,,\n"
    path = table(tmp_path, "case,member_id,member,spalling,判定区分,expert\n" + rows)
    paths = [path, write_register(tmp_path / "register.csv", 1)]
    data = read_teachers(paths, load_kb("road_bridge")).training_data.classes
    members = data.findings.members
    assert data.labels.tolist() == [3, 1, 2, 1, 0, 2]
    assert [members.ids[members.owner == case].tolist() for case in range(3)] == [
        ["Ds01", "Mg01"],
        ["Ds01"],
        ["slab"],
    ]
    assert [data.teachers[i] for i in data.teacher[1:3]] == ["Sato", "東事務所"]


def test_a_class_off_the_scale_is_refused_by_row_and_an_upload_names_no_file(tmp_path):
    with pytest.raises(InputError, match=r"(?s)3.*\"8\" is not a class of graded"):
        read_teachers([table(tmp_path, "case,rust,class\nA,c,II\nB,c,8\n")], graded_kb())
    (tmp_path / "a.yaml").write_text("facts: {rust: c}", encoding="utf-8")
    with pytest.raises(InputError, match="cannot name a case file"):
        read_teachers([table(tmp_path, "case,class\na.yaml,II\n")], graded_kb(), tmp_path)


def test_corrected_classes_in_the_database_teach(cli, tmp_path):
    (old := tmp_path / "graded").mkdir()
    (old / "kb.yaml").write_text(GRADED_KB, encoding="utf-8")
    kb, facts = load_kb(old), {"rust": "c", "wet": "no", "gap": 0}
    with Database(tmp_path / "s.db") as database:
        for number in range(12):
            correct(consult(database, f"C{number}", facts, kb), "Sato", "Deep pits", "III", {})
        for number in range(4):
            confirm(consult(database, f"B{number}", facts | {"rust": "b"}, kb), "Sato")
    new = tmp_path / "new"
    outcome = cli("learn", "--db", tmp_path / "s.db", "--kb", old, "--out", new, "--lang", "ja")
    assert outcome.status == 0
    assert "16件の判定区分" in outcome.out
    classes = [diagnose(facts | {"rust": grade}, new).to_dict()["class"] for grade in "abc"]
    assert classes == ["I", "II", "III"]
    assert (new / "neuro.safetensors").exists()
    assert "no such database" in cli("learn", "--db", tmp_path / "other.db").err


def test_any_choice_among_the_changes_keeps_the_rules_in_order(tmp_path):
    kb = graded_kb()
    rows = "".join(f"B{n},{'abbc'[n % 4]},{'I' if n % 4 == 0 else 'III'}\n" for n in range(160))
    teachers = read_teachers([table(tmp_path, "case,rust,class\n" + rows)], kb)
    result = retrain(kb, tmp_path, teachers, with_model=False)
    changes = changes_from_json(changes_to_json(result.changes))
    assert changes == result.changes
    assert apply_changes(kb, changes, [each.id for each in changes]).hash == result.learned.kb.hash
    assert apply_changes(kb, changes, []) is kb
    for change in changes:
        new = apply_changes(kb, changes, [change.id])
        peaks = [rule.then.peak for rule in new.goals["condition"].tables[0].rules]
        assert peaks == sorted(peaks, reverse=True)
        assert not has_errors(check(new))
        if change.before == "peak 62":  # it stops at the next grade, whose change was rejected
            assert peaks == [95, 45, 45, 28, 8]
    assert "peak 62" in [change.before for change in changes]
    with pytest.raises(InputError, match="changed since"):
        apply_changes(result.learned.kb, changes, [changes[0].id])
