import pytest

from spansage import InputError, load_kb
from spansage.engine.language.editing import edit_sources
from spansage.engine.language.loader import load_sources
from spansage.engine.language.origins import origin
from spansage.engine.text import Text
from support.member_kb import DETAIL, FRAME, member_kb

KB = member_kb()


def peak(table, rule):
    return ("goals", "condition", "tables", table, "rules", rule, "then", "peak")


def line_of(text):
    return FRAME[: FRAME.index(text)].count("\n") + 1


def test_a_definition_is_written_out_for_each_entry_in_its_place():
    assert list(KB.facts)[5:8] == ["rot", "tilt", "rot_seen"]
    assert KB.facts["tilt"].label == Text("Tilt found", "傾斜の程度")
    assert (KB.types_of("rot"), KB.types_of("tilt")) == ({"beam", "post"}, {"post"})
    assert list(KB.rules["no_harm"].derives) == ["rot", "tilt"]
    assert [table.rules[3].then.peak for table in KB.goals["condition"].tables] == [20, 10]


def test_an_edit_changes_the_one_line_that_the_author_wrote():
    assert origin(KB, peak(0, 1)) == origin(KB, peak(1, 1))
    edited = edit_sources(KB, {peak(1, 1): 55, peak(1, 3): 5})["kb.yaml"]
    assert edited == FRAME.replace("peak: 60", "peak: 55").replace("worst: 10", "worst: 5")
    with pytest.raises(InputError, match="written once for several entries"):
        edit_sources(KB, {peak(0, 1): 55, peak(1, 1): 50})


def test_an_edit_of_a_used_goal_goes_to_its_own_file():
    edited = edit_sources(KB, {("goals", "beam_wear", *peak(0, 1)[2:]): 50})
    assert edited == {"kb.yaml": FRAME, "detail/kb.yaml": DETAIL.replace("peak: 60", "peak: 50")}


def test_used_questions_wait_for_their_condition():
    assert KB.openers["cracked"] == ["ask_detail"]
    assert KB.rules["measure"].reads == ["cracked", "detailed"]


def test_an_own_entry_replaces_a_used_one():
    kb = member_kb("id: long", "id: wide")
    assert kb.rules["wide"].reads == ["bays"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("worst: 10", "worst: 200", "peak"),
        ("peak: <harm.worst>", "peak: <harm.wrost>", "no such parameter (known: name, of, worst)"),
        ("label: Damp", "label: <harm.name>", "outside anything repeated"),
        ("kb: detail", "kb: details", "neither shipped"),
        ("kb: detail,", "kb: detail, leave_out: [wid],", 'did you mean "wide"'),
        ("kb: detail,", "kb: detail, files: [a.yaml],", 'unknown file "a.yaml"'),
        ("of: [beam], type", "of: [roof], type", 'unknown type of member "roof"'),
        ("members: [post]}", "members: [post], any_of: [[bays]]}", "either any_of or members"),
        ("opposes: {damp", "opposes: {dam", 'unknown cause "dam"'),
        ("facts: [falling]", "facts: [bay]", "no worse direction"),
        ("if: {bays: {at_least: 2}}", "if: {rot: e}", "is a fact of members"),
    ],
)
def test_a_fault_points_to_the_line_that_was_written(old, new, message):
    with pytest.raises(InputError) as error:
        member_kb(old, new)
    assert any(message in f.message and f.place.line == line_of(old) for f in error.value.faults)


def test_repetition_that_grows_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("spansage.engine.language.repetition.MAX_VALUES", 5000)
    names = f"[{', '.join(f'n{n}' for n in range(100))}]"
    lists = f"for_each: {{a: {names}, b: {names}, c: {names}}}"
    text = f"format: 2\nid: x\n{lists}\nparts: {{<a>_<b>_<c>: x}}"
    with pytest.raises(InputError, match="once for_each is written out"):
        load_sources({"kb.yaml": text})


def test_a_folder_can_build_on_a_shipped_knowledge_base_and_its_hash_covers_that(tmp_path):
    (tmp_path / "kb.yaml").write_text("format: 2\nid: ours\nuse: [{kb: rc_bridge}]", "utf-8")
    kb, shipped = load_kb(tmp_path), load_kb("rc_bridge")
    assert (kb.classes, list(kb.facts)) == (shipped.classes, list(shipped.facts))
    assert kb.sources["rc_bridge/girder.yaml"] == shipped.sources["girder.yaml"]
    assert load_sources(kb.sources).hash == kb.hash


def test_knowledge_bases_that_use_each_other_are_refused(tmp_path):
    for name, other in ("ab", "ba"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "kb.yaml").write_text(f"format: 2\nid: {name}\nuse: [{{kb: {other}}}]")
    with pytest.raises(InputError, match="in a ring"):
        load_kb(tmp_path / "a")
