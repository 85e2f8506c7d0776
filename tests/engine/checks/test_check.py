import pytest

from spansage.engine.checks.checking import check_sources
from spansage.engine.errors import InputError
from support.authoring import FIRST_RULE, LAST_RULE, faults_of, line_of, small_faults
from support.small_kb import SMALL_KB, small_text

LEAKING = "  leaking:\n"
OPEN = "  - {id: open,"


def before(anchor, text):
    return anchor, text + anchor


def rule(text):
    return before(OPEN, f"  - {{id: extra, {text}}}\n")


def table_rule(when, peak):
    text = f"          - {{if: {{{when}}}, then: {{peak: {peak}, below: 20, above: 30}}}} # extra\n"
    return LAST_RULE, LAST_RULE + text


def fact(text):
    return before(LEAKING, f"  depth: {{{text}}}\n")


def test_sound_rules_have_only_notes():
    findings = check_sources({"kb.yaml": SMALL_KB})
    assert {(f.code, f.severity) for f in findings} == {
        ("missing_translation", "note"),
        ("missing_source", "note"),
    }


FAULTS = {
    "a missing rule": ([(LAST_RULE, "")], "gap", "id: cracks", {"extent": "many", "width": 0.5}),
    "a second opinion": (
        [table_rule("extent: many, width: large", 10)],
        *("conflict", "# extra", {"extent": "many", "width": 0.5}),
    ),
    "a repeated rule": (
        [table_rule("width: large, extent: [many]", 20)],
        *("subsumed", "# extra", {"extent": "many", "width": 0.5}),
    ),
    "a worse finding that scores higher": (
        [("peak: 20", "peak: 95")],
        *("non_monotonic", "peak: 95", {"extent": "few", "width": 0.5}),
    ),
    "the best finding scored too low": (
        [(FIRST_RULE, FIRST_RULE.replace("90", "30"))],
        *("non_monotonic", "peak: 30", {"extent": "few", "width": 0.1}),
    ),
    "a term that comes back": (
        [("[0.5, 0]]", "[0.5, 0], [5, 0], [9, 0.5]]")],
        *("non_monotonic", "id: cracks", {"extent": "many", "width": 5}),
    ),
    "a class for a band of widths": (
        [("{at_least: 1}", "{at_least: 1, below: 5}")],
        *("non_monotonic", "id: open", {"width": 3}),
    ),
    "a class only while dry": (
        [rule("if: {cracking: {weakest_below: 55}, leaking: no}, then: {verdict: poor}")],
        *("non_monotonic", "id: extra", {"extent": "few", "width": 0.5, "leaking": "no"}),
    ),
    "a fact set only by a mild finding, and needed with another": (
        [
            fact("type: yes_no"),
            rule("if: {extent: few}, then: {set: {depth: yes}}"),
            before(
                OPEN, "  - {id: both, if: {depth: yes, width: {above: 0}}, then: {verdict: poor}}\n"
            ),
        ],
        *("non_monotonic", "id: extra", {"width": 0.5, "extent": "few"}),
    ),
    "a formula that runs the wrong way": (
        [fact("range: [0, 50], worse: higher, formula: 50 - width, waive: {unused: For show}")],
        *("non_monotonic", "depth:", {"width": 0}),
    ),
    "a falling influence": (
        [before("facts:\n", "curves: {influence: {high: [[0, 60], [100, 40]]}}\n")],
        *("non_monotonic", "curves:", {}),
    ),
    "two classes for one condition": (
        [
            (
                SMALL_KB,
                SMALL_KB
                + "  - {id: extra, if: {width: {at_least: 0.1 cm}}, then: {verdict: fair}}",
            )
        ],
        *("conflict", "id: extra", {"width": 1}),
    ),
    "a milder rule inside a severer": (
        [rule("if: {width: {above: 2}, leaking: yes}, then: {verdict: fair, advise: Seal it.}")],
        *("subsumed", "id: extra", {"width": 30, "leaking": "yes"}),
    ),
    "conditions that exclude each other": (
        [rule("if: {width: {above: 2, below: 1}}, then: {advise: Never.}")],
        *("unreachable", "id: extra", {}),
    ),
    "a weakest link under every peak": (
        [rule("if: {durability: {weakest_below: 20}}, then: {verdict: poor}")],
        *("unreachable", "id: extra", {}),
    ),
    "a class that nothing raises": (
        [("poor: {}", "poor: {}, lost: {}")],
        *("unreachable", "classes:", {}),
    ),
    "an answer that nothing reads": ([fact("ask: Deep, type: yes_no")], "unused", "depth:", {}),
    "a waiver of nothing": (
        [before("        certainty: 0.5\n", "        waive: {gap: Once needed}\n")],
        *("unused", "waive:", {}),
    ),
    "goals that rest on each other": (
        [before("    tables:\n", "    from: {durability: {}}\n")],
        *("cycle", "from: {durability", {}),
    ),
    "a fact derived from itself": (
        [rule("if: {leaking: yes}, then: {set: {leaking: yes}}")],
        *("cycle", "id: extra", {}),
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_found_at_its_line_with_an_example(name):
    edits, code, words, example = FAULTS[name]
    found = [(f.code, f.line, f.example) for f in small_faults(*edits) if not f.waived]
    assert found == [(code, line_of(small_text(*edits), words), example)]


def test_a_hole_between_terms_is_a_gap_in_the_tables_that_read_them():
    hole, gap = small_faults(("large: [[0.1, 0], [0.5, 1]]", "large: [[0.7, 0], [0.9, 1]]"))
    assert (hole.code, hole.severity, hole.example) == (
        "uncovered_range",
        "warning",
        {"width": 0.6},
    )
    assert "0.5 to 0.7 mm" in hole.message.en
    assert (gap.code, gap.severity, gap.example["width"]) == ("gap", "error", 0.6)


def test_named_shapes_are_checked_like_points():
    small = ("[[0.1, 1], [0.5, 0]]", "{shape: z, at: [0.1, 0.5]}")
    assert not small_faults(small, ("[[0.1, 0], [0.5, 1]]", "{shape: s, at: [0.1, 0.5]}"))
    ending = ("[[0.1, 0], [0.5, 1]]", "{shape: triangle, at: [0.1, 0.5, 2]}")
    assert [f.code for f in small_faults(small, ending)] == ["uncovered_range", "gap"]


def test_a_term_beyond_the_range_makes_its_rules_unreachable():
    edits = [
        before("      large:", "      huge: [[60, 0], [70, 1]]\n"),
        table_rule("width: huge", 0),
    ]
    lines = [line_of(small_text(*edits), words) for words in ("huge: [[", "# extra")]
    assert [(f.code, f.line) for f in small_faults(*edits)] == [("unreachable", n) for n in lines]


def test_a_question_that_only_its_own_answer_opens_is_unreachable():
    found = small_faults(
        fact("ask: Deep, type: yes_no"), rule("if: {depth: yes}, then: {ask: depth}")
    )
    assert [f.code for f in found] == ["unreachable", "unreachable"]


def test_overlapping_rules_conflict_only_over_a_fact_with_no_worse_value():
    rules = [
        rule("if: {width: {above: 1}}, then: {set: {depth: a}}"),
        before(OPEN, "  - {id: other, if: {width: {above: 2}}, then: {set: {depth: b}}}\n"),
        before(OPEN, "  - {id: use, if: {depth: b}, then: {advise: Look.}}\n"),
    ]
    assert not small_faults(fact("choices: [a, b]"), *rules)
    assert [f.code for f in small_faults(fact("choices: [a, b], ordered: false"), *rules)] == [
        "conflict"
    ]


def test_choices_in_no_order_may_score_in_any():
    edits = [("choices: [few, many]", "choices: [many, few]")]
    assert {f.code for f in small_faults(*edits)} == {"non_monotonic"}
    assert not small_faults((edits[0][0], f"{edits[0][1]}\n    ordered: false"))


def test_a_waived_finding_stays_as_a_note_with_its_reason():
    waiver = ("- id: cracks\n", "- id: cracks\n        waive: {gap: Never seen.}\n")
    (finding,) = small_faults((LAST_RULE, ""), waiver)
    assert (finding.code, finding.severity, finding.waived.en) == ("gap", "note", "Never seen.")


@pytest.mark.parametrize(
    ("waiver", "words"), [("gap: ''", "needs a reason"), ("cycle: Yes", "cycle")]
)
def test_a_waiver_needs_a_reason_and_a_code_that_can_be_waived(waiver, words):
    with pytest.raises(InputError, match=words):
        small_faults(("- id: cracks\n", f"- id: cracks\n        waive: {{{waiver}}}\n"))


def test_a_cycle_does_not_hide_the_other_findings():
    found = small_faults(before("    tables:\n", "    from: {durability: {}}\n"), (LAST_RULE, ""))
    assert [f.code for f in found] == ["cycle", "gap"]


def test_a_rule_with_too_many_ways_to_hold_says_that_it_was_not_checked():
    either = ", ".join(["{any: [{leaking: yes}, {extent: many}]}"] * 9)
    (finding,) = small_faults(rule(f"if: {{all: [{either}]}}, then: {{verdict: poor}}"))
    assert finding.code == "unchecked"


def test_a_knowledge_base_with_nothing_in_it_has_no_faults():
    assert not faults_of({"kb.yaml": "format: 1\nid: empty\n"})
