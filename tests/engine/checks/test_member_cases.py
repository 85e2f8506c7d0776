import pytest

from spansage.engine.checks.cases.reading import read_cases
from spansage.engine.checks.cases.running import run_cases
from spansage.engine.errors import InputError
from spansage.engine.language.loader import load_sources
from support.member_rules import member_rules, user_sources

KB = member_rules()
SOUND = """\
format: 2
cases:
  - name: Sound
    id: sound
    given: {spans: 1, coastal: yes}
    members:
      - {type: beam, id: B1, span: 1, facts: {crack: a, rust: a}}
      - {type: slab, id: S1, facts: {crack: a}}
      - {type: footing, id: F1, facts: {scour: a}}
  - {name: Lone, id: lone, given: {member: beam, crack: c, rust: a}}
"""
RUSTY = "like: sound, members: [{id: B1, facts: {rust: e}}]"
CRACKED = "like: sound, given: {S1.crack: e, B1.crack: c}"


def run(case, kb=KB):
    return run_cases(kb, read_cases(kb, {"cases.yaml": f"{SOUND}  - {{name: Case, {case}}}"}))


@pytest.mark.parametrize(
    ("case", "holds", "fails", "message"),
    [
        (RUSTY, "members: {B1: poor, S1: [good]}", "members: {S1: poor}", "Class of S1"),
        (RUSTY, "governs: B1", "governs: S1", "expected S1, found B1"),
        ("like: sound", "governs: none", "governs: B1", "found none"),
        (RUSTY, "causes: [salt]", "causes: []", "expected none, found salt (0.60)"),
        ("like: sound", "causes: []", "causes: salt", "expected salt (0.00), found none"),
        (RUSTY, "fires: [weak, B1.weak, sea_rust]", "fires: S1.weak", "S1.weak did not fire"),
        (RUSTY, "silent: [S1.weak, loose]", "silent: weak", "weak fired"),
        (RUSTY, "advice: [salt, the chloride]", "advice: F1.undermined", "was not given"),
        (
            "like: sound, given: {F1.scour: e}",
            "advice: Fill the hole.",
            "advice: salt",
            "not given",
        ),
        (CRACKED, "facts: {crack: c, B1.crack: c}", "facts: {crack: a}", "expected a, found e"),
        (CRACKED, "facts: {falling: yes}", "facts: {B1.falling: yes}", "found unknown"),
        (RUSTY, "facts: {rust_seen: yes, falling: unknown}", "facts: {rust: unknown}", "found e"),
        (CRACKED, "scores: {B1.state: [50, 70]}", "scores: {state: [50, 70]}", "50 to 70"),
        (RUSTY, "asks: [scour, B1.rust]", "asks: S1.rust", "stayed closed"),
        ("like: sound, without: B1", "class: none", "class: good", "found none"),
        ("like: lone", "class: fair, fires: worn", "class: poor", "found fair"),
        (RUSTY, "worse_than: lone", "class: good", "found poor"),
        (
            "like: sound, each: {S1.crack: [c, e]}",
            "falls: S1.state",
            "members: {S1: fair}",
            "found poor",
        ),
    ],
)
def test_each_expectation_sees_members(case, holds, fails, message):
    assert run(f"{case}, expect: {{{holds}}}").failures == []
    (failure,) = run(f"{case}, expect: {{{fails}}}").failures
    assert message in failure.message.en


def test_a_wrong_class_is_explained_by_the_members_rule():
    (failure,) = run(f"{CRACKED}, expect: {{class: good}}").failures
    assert failure.reasons[0].en.startswith("S1: kb.yaml:42: weak: if")


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ("like: sound, given: {S1.rust: e}", "type slab does not have this fact"),
        ("like: lone, each: {member: [beam, slab]}", "type slab does not have this fact"),
        ("given: {crack: e}", "needs its type"),
        ("like: sound, members: [{id: X1}]", "needs its type"),
        ("members: [{type: arch, id: X1}]", '"arch" is not a choice'),
        ("like: sound, given: {member: beam}", "either members, or one lone member"),
        ("like: sound, without: B2", 'unknown member "B2"'),
        ("members: [{type: beam, id: B}, {type: beam, id: B}]", "is repeated"),
    ],
)
def test_a_mistake_in_the_members_is_one_fault_at_its_line(case, message):
    with pytest.raises(InputError) as refusal:
        run(f"{case}, expect: {{class: good}}")
    (fault,) = refusal.value.faults
    assert message in fault.message
    assert fault.place.line in (10, 11)


@pytest.mark.parametrize(
    "expect", ["members: {B9: good}", "governs: B9", "causes: frost", "facts: {B9.crack: a}"]
)
def test_an_unknown_name_is_refused(expect):
    with pytest.raises(InputError, match="unknown"):
        run(f"like: sound, expect: {{{expect}}}")


def test_cases_repeat_over_the_rules_lists_and_their_own():
    text = """
format: 2
for_each: {grade: {c: {class: fair}, e: {class: poor}}}
cases:
  - name: {en: <defect> of grade <grade>, ja: <defect> <grade>}
    members: [{type: beam, id: B1, facts: {<defect>: <grade>}}]
    expect: {class: <grade.class>}
"""
    result = run_cases(KB, read_cases(KB, {"cases.yaml": text}))
    assert (result.cases, result.passed) == (4, 4)
    assert [rule.rule for rule in result.unexercised] == ["undermined", "sea_rust"]


def test_used_rules_are_left_to_their_own_cases():
    kb = load_sources(user_sources())
    text = "cases: [{name: Hole, given: {member: slab, hole: yes}, expect: {class: poor}}]"
    result = run_cases(kb, read_cases(kb, {"cases.yaml": text}))
    assert (result.passed, result.rules, result.unexercised) == (1, 1, [])
