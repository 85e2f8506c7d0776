"""Members and reuse in `diff`, `graph`, `new` and `elicit`."""

import json

import pytest

from spansage import load_kb
from spansage.authoring.folders import json_schemas
from spansage.engine.checks.versions.changes import changes
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.library import EXAMPLES
from support.member_rules import member_folder, member_rules, member_text, user_sources

BRIDGE = """\
id: Harbour
facts: {spans: 1, coastal: yes}
members:
  - {type: beam, id: B1, span: 1, facts: {crack: a, rust: e}}
  - {type: slab, id: S1, facts: {crack: c}}
"""


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("footing: {code: F}", "footing: {code: F}, wall: {}"), "Type of member wall is added"),
        (("at_least: spans", "at_least: 2"), "it is now members of the type beam: at least 2"),
        (("    - {label: Beams", "    # {label: Beams"), 'The need "Beams" is removed'),
        (("salt: {label: Salt", "salt: {likely_from: 0.7, label: Salt"), "Cause salt: likely_from"),
        (("facts: falling}", "facts: [falling, scour]}"), "Summary dangers: facts changes"),
        (("of: footing", "of: [footing, slab]"), "Fact scour: of changes"),
        (("salt: 0.6", "salt: 0.4"), "then.supports.salt changes from 0.6 to 0.4"),
        (("worst: 30", "worst: 25"), "Rule 2 of rust_state.grade"),
        (("    combine:", "    if: {coastal: yes}\n    combine:"), "now applies if coastal is Yes"),
    ],
)
def test_each_kind_of_change_is_named_once(edit, words):
    (change,) = changes(member_rules(), member_rules(edit))
    assert words in change.message.en


def test_a_change_in_a_used_file_says_where_it_is():
    old, new = load_sources(user_sources()), load_sources(user_sources(("peak: 60", "peak: 62")))
    (change,) = changes(old, new)
    assert (change.file, change.message.en[:8]) == ("small/kb.yaml", "In small")


def compared(cli, tmp_path, *edits, options=("--json",)):
    (case := tmp_path / "harbour.yaml").write_text(BRIDGE, encoding="utf-8")
    old, new = member_folder(tmp_path / "old"), member_folder(tmp_path / "new", *edits)
    return cli("diff", old, new, "--cases", case, *options).out


def test_diff_says_which_members_change_class_though_the_bridge_does_not(cli, tmp_path):
    edit = ("peak: 60", "peak: 70")
    (bridge,) = json.loads(compared(cli, tmp_path, edit))["bridges"]
    assert bridge["old_class"] == bridge["new_class"] == "poor"
    assert bridge["members"] == [
        {"id": "S1", "old_class": "fair", "new_class": "good", "milder": True}
    ]
    assert bridge["causes"] == [1]  # the slab's crack, and not the change to rust's table
    assert "Members given a milder class: 1" in compared(cli, tmp_path, edit, options=())


def test_diff_says_which_causes_and_summaries_change(cli, tmp_path):
    edits = ("salt: 0.6", "salt: 0.4"), ("if: {crack: e}", "if: {crack: {above: a}}")
    (bridge,) = json.loads(compared(cli, tmp_path, *edits))["bridges"]
    assert bridge["no_longer_likely"] == ["salt"]
    assert bridge["summaries"] == {"falling": {"old": None, "new": "yes"}}


def test_a_whole_bridge_is_not_compared_with_rules_that_have_no_members(cli):
    case = EXAMPLES / "slab_bridge.yaml"
    result = json.loads(cli("diff", "rc_bridge", "road_bridge", "--cases", case, "--json").out)
    assert (result["compared"], len(result["skipped"])) == (0, 1)


def test_a_copy_of_road_bridge_is_the_same_rules_and_compares_a_damage_table(cli, tmp_path):
    assert cli("new", tmp_path / "ours", "--from", "road_bridge").status == 0
    assert not (tmp_path / "ours" / "rc_bridge").exists()
    table = EXAMPLES / "inventory" / "damage_table.csv"
    result = json.loads(
        cli("diff", "road_bridge", tmp_path / "ours", "--cases", table, "--json").out
    )
    assert [change["keys"] for change in result["changes"]] == [["id"]]
    assert result["compared"] > 0
    assert result["bridges"] == []


def test_a_copy_takes_along_a_used_knowledge_base_that_is_not_shipped(cli, tmp_path):
    for name, text in user_sources().items():
        path = tmp_path / "old" / (name if "/" in name else f"user/{name}")
        path.parent.mkdir(parents=True)
        path.write_text(text, encoding="utf-8")
    assert cli("new", tmp_path / "ours", "--from", tmp_path / "old" / "user").status == 0
    assert load_kb(tmp_path / "ours").sources["small/kb.yaml"] == user_sources()["small/kb.yaml"]


def test_the_schema_accepts_placeholders_and_still_marks_mistakes():
    jsonschema = pytest.importorskip("jsonschema")
    validator = jsonschema.Draft202012Validator(json_schemas()["kb.json"])
    assert validator.is_valid(parse_yaml(member_text(), "kb.yaml"))
    assert not validator.is_valid(parse_yaml(member_text(("<defect.worst>", "worst")), "kb.yaml"))


def test_the_drawing_and_the_rule_book_show_members_causes_and_summaries(cli, tmp_path):
    folder = member_folder(tmp_path / "kb")
    drawing = cli("graph", folder).out
    for words in ("state<br>beam, slab", "Types of member", "Salt", "Dangers"):
        assert words in drawing
    book = cli("graph", folder, "--format", "book").out
    for words in ('id="members"', "Remove the chloride.", "support the cause Salt by 0.6"):
        assert words in book
    assert "at least spans, each of another span" in book


def test_the_drawing_and_the_rule_book_show_what_is_used(cli, tmp_path):
    for name, text in user_sources().items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert 'subgraph used1["small"]' in cli("graph", tmp_path).out
    assert "from small" in cli("graph", tmp_path, "--format", "svg").out
    assert "Taken from" in cli("graph", tmp_path, "--format", "book").out


def test_answers_on_a_repeated_table_go_to_the_lines_that_were_written(cli, tmp_path):
    folder, answers = member_folder(tmp_path / "kb"), tmp_path / "answers.csv"
    answers.write_text("Rule,rust [rust],A,B\n1,c,50,60\n2,e,10,20\n", encoding="utf-8")
    outcome = cli(
        "elicit", "answers", folder, "rust_state", answers, "--into", tmp_path / "new", "--json"
    )
    assert "crack state, rust state" in json.loads(outcome.out)["notices"][0]
    goals = load_kb(tmp_path / "new").goals
    peaks = [[r.then.peak for r in goals[f"{n}_state"].tables[0].rules] for n in ("crack", "rust")]
    assert peaks == [[55, 20], [55, 15]]
