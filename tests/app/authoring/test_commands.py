import json
from itertools import combinations
from xml.etree import ElementTree

import pytest

from spansage import load_kb
from spansage.authoring.drawing.diagram import goal_diagram
from spansage.authoring.drawing.layout import WIDTH, lay_out
from spansage.library import example_path, shipped_kbs
from support import shared
from support.authoring import LAST_RULE, small_folder

MILDER = ("peak: 60", "peak: 70")


def test_the_starter_passes_every_check_and_its_own_cases(cli, tmp_path):
    folder = tmp_path / "塩害 rules"
    assert cli("new", folder).status == 0
    assert load_kb(folder).id == "塩害_rules"
    assert json.loads(cli("check", folder, "--json").out)["findings"] == []
    assert cli("test", folder, "--strict").status == 0


def test_a_copy_differs_only_in_its_id_and_each_file_names_its_schema(cli, tmp_path):
    cli("new", tmp_path / "mine", "--from", "nbi_screening")
    changes = json.loads(cli("diff", "nbi_screening", tmp_path / "mine", "--json").out)["changes"]
    assert [change["keys"] for change in changes] == [["id"]]
    for path in (tmp_path / "mine").glob("*.yaml"):
        named = path.read_text("utf-8").partition("\n")[0].partition("$schema=")[2]
        schema = json.loads((path.parent / named).read_text("utf-8"))
        assert ("cases" in schema["properties"]) == ("cases" in path.name)


def test_new_never_writes_over_anything(cli, tmp_path):
    before = (small_folder(tmp_path) / "kb.yaml").read_bytes()
    assert cli("new", tmp_path).status == cli("new", tmp_path / "kb.yaml").status == 2
    assert cli("new", tmp_path, "--schema").status == 0
    assert (tmp_path / "kb.yaml").read_bytes() == before
    assert (tmp_path / "schema/kb.json").is_file()


def test_the_smallest_knowledge_base_passes(cli):
    assert cli("check", shared("acceptance/mini")).status == 0


@pytest.mark.parametrize(
    ("edit", "code", "line", "status"),
    [
        ((LAST_RULE, ""), "gap", 23, 1),
        (("    tables:\n", "    from: {durability: {}}\n    tables:\n"), "cycle", 22, 1),
        ((LAST_RULE, LAST_RULE * 2), "subsumed", 29, 0),
    ],
)
def test_check_gives_findings_as_json_and_fails_on_errors(cli, tmp_path, edit, code, line, status):
    outcome = cli("check", small_folder(tmp_path, edit), "--json")
    (finding,) = [f for f in json.loads(outcome.out)["findings"] if f["severity"] != "note"]
    assert (finding["code"], finding["line"], outcome.status) == (code, line, status)
    assert finding["file"] == str(tmp_path / "kb.yaml")
    assert finding["message"]


def test_rules_that_cannot_be_loaded_are_bad_input(cli, tmp_path):
    outcome = cli("check", small_folder(tmp_path, ("width: small}", "width: smal}")))
    assert (outcome.status, outcome.out) == (2, "")
    assert "kb.yaml:25" in outcome.err


def test_a_failed_case_is_explained_and_idle_rules_fail_only_when_strict(cli, tmp_path):
    case = "  - {name: Wide is poor, given: {width: 2}, expect: {class: poor}}\n"
    small_folder(tmp_path, cases=case)
    assert [cli("test", tmp_path, *flags).status for flags in ([], ["--strict"])] == [0, 1]
    outcome = cli("test", small_folder(tmp_path, ("at_least: 1", "at_least: 3")), "--lang", "ja")
    assert outcome.status == 1
    assert "不合格：Wide is poor" in outcome.out
    unwrapped = "".join(outcome.out.split())  # the folder's path moves the line breaks
    assert all(rule in unwrapped for rule in ("worn", "open"))


def test_diff_takes_case_files_folders_and_tables(cli, tmp_path):
    old, new = small_folder(tmp_path / "old"), small_folder(tmp_path / "new", MILDER)
    (tmp_path / "spans").mkdir()
    for path in (tmp_path / "a.yaml", tmp_path / "spans/b.yaml"):
        path.write_text("facts: {extent: many, width: 0.1, leaking: no}", encoding="utf-8")
    table = tmp_path / "rows.csv"
    table.write_text("id,extent,width\nc,many,0.1\nd,few,0.1\ne,many,wide\n", encoding="utf-8")
    arguments = ["diff", old, new, "--cases", tmp_path / "a.yaml", tmp_path / "spans", table]
    result = json.loads(cli(*arguments, "--json").out)
    moved = [(b["id"], b["old_class"], b["new_class"], b["causes"]) for b in result["bridges"]]
    assert moved == [
        ("a", "fair", "good", [1]),
        ("b", "fair", "good", [1]),
        ("c", "fair", None, [1]),
    ]
    assert (result["compared"], [row["id"] for row in result["skipped"]]) == (4, ["e"])
    assert "Given a milder class: 3." in cli(*arguments).out


def test_diff_reads_a_case_as_each_version_would(cli, tmp_path):
    old = small_folder(tmp_path / "old")
    deep = ("facts:\n", "facts:\n  depth: {optional: true, range: [0, 9]}\n")
    new = small_folder(tmp_path / "new", deep, ("[few, many]", "[none, few, many]"))
    case = tmp_path / "a.yaml"
    case.write_text("facts: {extent: many, width: 0.1, depth: 2}", encoding="utf-8")
    result = json.loads(cli("diff", old, new, "--cases", case, "--json").out)
    assert (result["compared"], result["bridges"]) == (1, [])
    case.write_text("facts: {widht: 0.1}", encoding="utf-8")
    assert cli("diff", old, new, "--cases", case).status == 2


def test_the_same_rules_change_nothing(cli):
    outcome = cli("diff", "rc_bridge", "rc_bridge", "--cases", example_path("nakai"))
    assert "The rules are the same." in outcome.out
    assert "Changed class: 0. Changed score only: 0." in outcome.out


def test_drawings_keep_labels_as_text(cli, tmp_path):
    small_folder(tmp_path, ("  durability:\n", "  durability:\n    label: '<b>\"A\" & B'\n"))
    text = cli("graph", tmp_path).out
    assert 'n2["#60;b#62;#34;A#34; #38; B"]' in text
    assert "n1 ==> n2" in text
    cli("graph", tmp_path, "--facts", "--out", tmp_path / "a.svg")
    texts = [node.text for node in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")]
    assert {'<b>"A" & B', "cracking", "leaking"} <= set(texts)
    assert "durability" not in cli("graph", tmp_path, "--goal", "cracking").out


@pytest.mark.parametrize("name", shipped_kbs())
def test_no_boxes_overlap_and_children_stand_right_of_their_parents(name):
    diagram = goal_diagram(load_kb(name), facts=True)
    boxes = {box.name: box for box in lay_out(diagram, "ja").boxes}
    for a, b in combinations(boxes.values(), 2):
        assert a.x != b.x or a.y + a.height <= b.y or b.y + b.height <= a.y
    assert all(boxes[a.child].x > boxes[a.parent].x + WIDTH for a in diagram.arrows)


def test_the_rule_book_has_every_rule_its_waivers_and_the_version_to_sign(cli, tmp_path):
    waiver = ("- id: cracks\n", "- id: cracks\n        waive: {gap: <Never> seen.}\n")
    kb = load_kb(small_folder(tmp_path, (LAST_RULE, ""), waiver))
    cli("graph", tmp_path, "--out", tmp_path / "book.html")
    page = (tmp_path / "book.html").read_text("utf-8")
    assert page.count("☐") == kb.rule_count + 1  # and the link between the goals
    for words in (kb.hash[:32], "Approved by", "&lt;Never&gt; seen.", "width is at least 1 mm"):
        assert words in page
