import pytest

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.answers import parse_answers
from support.authoring import LAST_RULE, faults_of, line_of
from support.member_rules import member_text, user_sources

SECOND_ROW = "          - {if: {<defect>: c}, then: {peak: 60, below: 20, above: 20}}\n"
KINDS = "  kind: {of: all, choices: [x, y], ordered: false}\n"
KINDS += "  shape: {choices: [x, y], ordered: false}\n"
WITH_KINDS = ("  <defect>: {ask", KINDS + "  <defect>: {ask")


def faults(*edits, more=""):
    return faults_of({"kb.yaml": member_text(*edits) + more})


def rule(condition, then, name="new"):
    return f"  - {{id: {name}, if: {{{condition}}}, then: {{{then}}}}}\n"


def evaluated(text, *cases):
    kb = load_sources({"kb.yaml": text})
    return evaluate(kb, Findings.from_answers([parse_answers(kb.facts, case) for case in cases]))


def test_sound_rules_for_members_have_no_findings():
    assert faults() == []


@pytest.mark.parametrize(
    "more",
    [
        rule("scour: c", "verdict: fair") + rule("spans: {above: 1}", "advise: A", "b"),
        rule("coastal: yes", "verdict: poor") + rule("coastal: yes, rust: e", "verdict: fair", "b"),
        rule("rust: e, coastal: yes", "supports: {salt: 0.6}"),
    ],
)
def test_a_rule_that_adds_something_is_not_subsumed(more):
    assert faults(more=more) == []


@pytest.mark.parametrize(
    ("more", "member"),
    [
        (rule("crack: a, member: slab", "verdict: poor"), "slab"),
        # The beam's rule takes over for beams, but nothing does for slabs.
        (
            rule("crack: a", "verdict: poor")
            + rule("crack: {above: a}, member: beam", "verdict: poor", "b"),
            "slab",
        ),
        (
            rule("scour: c", "set: {coastal: yes}") + rule("coastal: yes", "verdict: poor", "b"),
            None,
        ),
        (
            rule("crack: a", "set: {coastal: yes}") + rule("coastal: yes", "verdict: poor", "b"),
            "beam",
        ),
    ],
)
def test_a_member_rule_that_gets_milder_has_an_example_that_runs(more, member):
    found = [finding for finding in faults(more=more) if finding.code == "non_monotonic"]
    assert len(found) == bool(member)
    for finding in found:
        assert member in finding.example.values()
        record = evaluated(member_text() + more, finding.example, finding.example | finding.worse)
        assert record.verdict[1] < record.verdict[0]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (rule("scour: e, rust: e", "advise: A"), "no type of member has all"),
        (rule("scour: e, member: beam", "advise: A"), "no type of member has all"),
        (rule("scour: e", "set: {falling: yes}"), "can never set or ask falling"),
        (rule("spans: {above: 1, below: 2}", "advise: A"), "no values meet"),
    ],
)
def test_a_rule_that_cannot_act_is_unreachable(more, words):
    (finding,) = faults(more=more)
    assert finding.code == "unreachable"
    assert words in finding.message.en


@pytest.mark.parametrize("effect", ["opposes: {salt: 0.6}", "supports: {salt: 0.3}"])
def test_a_cause_that_cannot_be_likely_is_unreachable(effect):
    (finding,) = faults(("supports: {salt: 0.6}", effect))
    assert (finding.code, finding.line) == ("unreachable", line_of(member_text(), "salt: {label"))


@pytest.mark.parametrize(
    ("fact", "second", "conflicts"),
    [("kind", "scour: e", False), ("kind", "crack: e", True), ("shape", "scour: e", True)],
)
def test_rules_conflict_only_where_they_can_set_the_same_fact(fact, second, conflicts):
    more = rule("rust: e", f"set: {{{fact}: x}}") + rule(second, f"set: {{{fact}: y}}", "b")
    found = [finding for finding in faults(WITH_KINDS, more=more) if finding.code == "conflict"]
    assert len(found) == conflicts
    for finding in found:
        record = evaluated(member_text(WITH_KINDS) + more, finding.example)
        assert [record.concluded(name)[0] for name in ("new", "b")] == [True, True]


def test_a_repeated_gap_is_reported_once_and_names_its_entries():
    (finding,) = faults((SECOND_ROW, ""))
    assert (finding.code, finding.line) == ("gap", line_of(member_text(), "id: grade"))
    assert "crack_state.grade, rust_state.grade" in finding.message.en
    assert finding.example == {"B01.member": "beam", "B01.crack": "c"}
    members = evaluated(member_text((SECOND_ROW, "")), finding.example).members.record
    assert members.goals["crack_state"].tables["grade"].uncovered[0]


def test_a_waiver_in_a_repeated_definition_serves_the_one_entry_that_needs_it():
    rising = ("worst: 30", "worst: 90")
    waiver = ("id: grade\n", "id: grade\n        waive: {non_monotonic: Agreed}\n")
    (finding,) = faults(rising)
    assert finding.message.en.endswith("found in rust_state.grade.")
    (waived,) = faults(rising, waiver)
    assert waived.waived.en == "Agreed"
    (stale,) = faults(waiver)
    assert stale.code == "unused"


def test_an_if_that_hides_a_worse_finding_is_found():
    edit = ("if: {<defect>: {above: a}}", "if: {<defect>: c}")
    hidden, idle = faults(edit)
    assert (hidden.code, idle.code) == ("non_monotonic", "unreachable")
    assert hidden.line == line_of(member_text(edit), "        if: {<defect>: c}")
    record = evaluated(member_text(edit), hidden.example, hidden.example | hidden.worse)
    assert record.verdict[1] < record.verdict[0]


def test_a_table_may_stop_where_another_takes_over():
    other = "      - id: severe\n        if: {<defect>: e}\n        rules:\n"
    assert faults(("{above: a}}\n", "c}\n"), (SECOND_ROW, SECOND_ROW + other)) == []


@pytest.mark.parametrize(("limit", "gaps"), [("at_most: 0.1", 0), ("at_most: 0.4", 1)])
def test_a_fuzzy_input_has_a_gap_only_where_the_if_holds(limit, gaps):
    edit = ("id: cracks\n", f"id: cracks\n        if: {{width: {{{limit}}}}}\n")
    sources = {"kb.yaml": user_sources(edit, (LAST_RULE, ""))["small/kb.yaml"]}
    found = [finding for finding in faults_of(sources) if finding.code == "gap"]
    assert len(found) == gaps
    assert all(finding.example["width"] <= 0.4 for finding in found)


def test_findings_wholly_in_used_files_are_left_to_their_own_check():
    assert faults_of(user_sources((LAST_RULE, ""))) == []


def test_a_conflict_with_a_used_rule_is_shown_at_our_line():
    found = faults_of(user_sources(more=rule("width: {at_least: 1}", "verdict: fair")))
    (finding,) = (finding for finding in found if finding.code == "conflict")
    assert finding.file == "kb.yaml"
    assert [place.file for place in finding.related] == ["small/kb.yaml"]
