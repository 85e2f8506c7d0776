import csv
import json
import shutil

import openpyxl
import pytest

from spansage import InputError, diagnose, load_kb
from spansage.learning.training_data import held_out
from spansage.training.tables.teachers import read_teachers
from support.member_kb import DETAIL, FRAME, member_kb

BRIDGE = """\
facts: {bays: 1}
members:
  - {type: beam, id: B1, facts: {rot: c}}
  - {type: post, id: P1, facts: {rot: a, tilt: e, extent: local}}
"""


@pytest.fixture
def read(tmp_path):
    (tmp_path / "b.yaml").write_text(BRIDGE, encoding="utf-8")

    def read_text(text):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return read_teachers([tmp_path / "t.csv"], member_kb())

    return read_text


def said(teachers):
    data = teachers.training_data
    scores = zip(*data.opinions[:2], data.opinions.score, strict=True)
    return sorted((data.cases[case], data.goals[goal], score) for case, goal, score in scores)


def test_a_row_may_be_a_lone_member(read):
    teachers = read("case,expert,member,bays,rot,condition\nA,E,beam,2,c,50\nA,F,,,,55\n")
    data = teachers.training_data
    assert said(teachers) == [("A", "condition", 50), ("A", "condition", 55)]
    assert [data.findings[name].low.tolist() for name in ("bays", "rot")] == [[2], [1]]


def test_a_row_names_a_member_of_a_case_file_or_teaches_the_worst(read):
    teachers = read("case,member_id,condition,whole\nb.yaml,B1,50,\nb.yaml,,30,35\n")
    assert said(teachers) == [
        ("b.yaml", "whole", 35),
        ("b.yaml / B1", "condition", 50),
        ("b.yaml / P1", "condition", 30),
    ]


def test_the_rows_of_a_case_make_up_a_bridge(read):
    text = "事例,部材番号,member,bays,rot,condition\nA,,,3,,20\nA,01,beam,,c,\nA,02,post,,e,\n"
    teachers = read(text + "A,01,,,,65\n")
    assert said(teachers) == [("A / 01", "condition", 65), ("A / 02", "condition", 20)]
    assert teachers.training_data.findings["bays"].low.tolist() == [3, 3]
    assert teachers.notes == []


def test_experts_who_grade_a_member_differently_keep_their_own_facts(read):
    teachers = read("case,member_id,rot,condition\nb.yaml,B1,e,30\nb.yaml,B1,a,90\n")
    data = teachers.training_data
    assert data.findings["rot"].low[data.opinions.case].tolist() == [2, 0]
    assert str(*teachers.notes).endswith("with its own: b.yaml / B1")


def test_a_confirmed_bridge_confirms_its_governing_member(read):
    data = read("case,confirmed\nb.yaml,yes\n").training_data
    assert (data.cases, data.confirmed.tolist()) == (["b.yaml / P1"], [1])


def test_the_members_of_one_bridge_are_held_out_together(read, tmp_path):
    rows = ""
    for number in range(12):
        (tmp_path / f"{number}.yaml").write_text(BRIDGE, encoding="utf-8")
        rows += "".join(f"{number}{m},{number}.yaml,{m},50\n" for m in ("B1", "P1"))
    data = read("case,case_file,member_id,condition\n" + rows).training_data
    held = held_out(data, seed=0)
    assert (held.sum(), len(data.bridges_of(held))) == (6, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("case,rot,condition\nA,c,50\n", ":2: give the type of this member"),
        ("case,member,rot,condition\nA,arch,c,50\n", '"arch" is not a choice'),
        ("case,member,tilt,condition\nA,beam,c,50\n", 'type beam has no "tilt"'),
        ("case,member_id,condition\nb.yaml,B2,50\n", 'has no member "B2"'),
        ("case,member_id,member,condition\nb.yaml,B1,post,50\n", "already of the type beam"),
        ("case,rot,condition\nb.yaml,c,50\n", "which one each row is for"),
        ("case,member,rot,condition\nA,beam,c,\nA,post,e,\nA,,,50\n", ":4: .*several members"),
        ("case,member,rot,beam_wear\nA,post,c,50\n", "the goal does not apply"),
    ],
)
def test_a_fault_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_learned_folder_stands_alone_and_its_model_scores_whole_bridges(cli, tmp_path):
    for name, text in (("frame", FRAME), ("detail", DETAIL)):
        (tmp_path / "old" / name).mkdir(parents=True)
        (tmp_path / "old" / name / "kb.yaml").write_text(text, encoding="utf-8")
    (case := tmp_path / "b.yaml").write_text(BRIDGE.replace("tilt: e", "tilt: a"), encoding="utf-8")
    rows = "case,member_id,member,traffic,cracked,condition,beam_wear\n"
    rows += "b.yaml,B1,,,,74,\nlone,,beam,heavy,no,,40\n" * 12
    (survey := tmp_path / "s.csv").write_text(rows, encoding="utf-8")
    new = tmp_path / "new"
    report = json.loads(
        cli("learn", survey, "--kb", tmp_path / "old/frame", "--out", new, "--json").out
    )

    changes = {(c["case"], c["member"], c["before"], c["after"]) for c in report["class_changes"]}
    assert changes == {("b.yaml", None, "fair", "good"), ("b.yaml", "B1", "fair", "good")}
    assert "b.yaml / B1" in (new / "learning-report.html").read_text(encoding="utf-8")
    assert (tmp_path / "old/detail/kb.yaml").read_text(encoding="utf-8") == DETAIL
    assert "was peak 60" in (new / "detail/kb.yaml").read_text(encoding="utf-8")
    shutil.rmtree(tmp_path / "old")
    assert cli("check", new).status == 0

    case.write_text(BRIDGE, encoding="utf-8")
    rules, neuro = (diagnose(case, new, model=model) for model in ("rules", "neuro"))
    beam, post = (member.goals["condition"] for member in neuro.members)
    assert [m.class_ for m in neuro.members] == [m.class_ for m in rules.members]
    assert neuro.verdict == rules.verdict
    assert beam.score == pytest.approx(74, abs=4.5)  # a panel's grade stands within 4 points
    assert post.score == pytest.approx(post.rules_score, abs=4)
    assert post.score != post.rules_score == rules.goals["condition"].score
    worst = neuro.goals["condition"]
    assert (worst.member, worst.score) == ("P1", post.score)
    assert "tilt" in str(worst.rule_weights[0].shown).lower()
    assert "beam_wear" not in neuro.members[1].goals

    table = (
        "bridge id,member id,member,bays,rot,tilt,extent\nb,B1,beam,1,c,,\nb,P1,post,1,a,e,local\n"
    )
    (tmp_path / "t.csv").write_text(table, encoding="utf-8")
    out = tmp_path / "out.csv"
    assert (
        cli("batch", tmp_path / "t.csv", "--kb", new, "--model", "neuro", "--out", out).status == 0
    )
    (row,) = csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines())
    assert float(row["condition"]) == pytest.approx(post.score, abs=0.1)
    assert float(row["whole"]) == pytest.approx(neuro.goals["whole"].score, abs=0.1)


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_column_of_road_bridges_template_is_read_back(cli, tmp_path, lang):
    kb, path = load_kb("road_bridge"), tmp_path / "survey.xlsx"
    assert cli("learn", "--template", "--kb", kb.id, "--out", path, "--lang", lang).status == 0
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    headers = [cell.value for cell in sheet[1]]
    first_goal = len(headers) - len(kb.goals)
    cells = ["A", "Mg01", "E", 20, *["?"] * (first_goal - 4), 50, 60, 70]
    for fact, value in {"member": "girder", "material": "rc", "cracking": "d"}.items():
        cells[headers.index(kb.label(fact)[lang])] = value
    for column, value in enumerate(cells, 1):
        sheet.cell(2, column, value)
    book.save(path)

    teachers = read_teachers([path], kb)
    assert teachers.notes == []
    assert said(teachers) == [
        ("A / Mg01", "durability", 70),
        ("A / Mg01", "load_carrying", 60),
        ("A / Mg01", "serviceability", 50),
    ]
