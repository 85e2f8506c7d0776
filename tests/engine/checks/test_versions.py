import pytest

from spansage.engine.checks.versions.changes import changes
from spansage.engine.checks.versions.effects import effects
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import parse_answers
from support.authoring import FIRST_RULE, LAST_RULE
from support.small_kb import small_kb

OLD = small_kb()
CASES = {
    "fine": {"extent": "few", "width": 0.05, "leaking": "no"},
    "many": {"extent": "many", "width": 0.05, "leaking": "no"},
    "wide": {"extent": "few", "width": 0.8},
    "between": {"extent": "few", "width": 0.2, "leaking": "no"},
}


def effects_of(*edits):
    new = small_kb(*edits)
    given = Findings.from_answers([parse_answers(OLD.facts, facts) for facts in CASES.values()])
    found = effects(list(CASES), evaluate(OLD, given), evaluate(new, given), changes(OLD, new))
    return {effect.id: effect for effect in found}


def test_layout_order_and_the_spelling_of_a_unit_are_not_changes():
    swapped = [(FIRST_RULE, ""), (LAST_RULE, f"{LAST_RULE}# moved\n{FIRST_RULE}")]
    assert changes(OLD, small_kb(*swapped, ("at_least: 1", "at_least: 0.1 cm"))) == []


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("peak: 60", "peak: 70"), "is small, it now concludes about 70 (−20, +20), not about 60"),
        ((LAST_RULE, ""), "Rule 4 of cracking.cracks is removed: if extent is many and width"),
        (("{leaking: yes}", "{leaking: [no, yes]}"), "it now applies if leaking is No or Yes"),
        (("certainty: 0.5", "certainty: 1"), "water of cracking: certainty changes from 0.5 to 1"),
        (("at_least: 1", "above: 2"), "at least 1 mm; it now applies if width is above 2 mm"),
        (("verdict: poor", "verdict: fair"), "then.verdict changes from poor to fair"),
        (("influence: high", "influence: low"), "from.cracking.influence changes from high to low"),
        (("[few, many]", "[many, few]"), "choices changes from [few, many] to [many, few]"),
        (("fair: {}, poor: {}", "poor: {}, fair: {}"), "verdict.classes changes from"),
        (
            ("\nrules:\n", "\nrules:\n  - {id: n, if: {leaking: yes}, then: {verdict: poor}}\n"),
            "n is added",
        ),
    ],
)
def test_a_change_is_put_in_words(edit, words):
    (change,) = changes(OLD, small_kb(edit))
    assert words in change.message.en
    assert change.message.ja != change.message.en
    assert not change.wording_only


def test_new_wording_is_listed_apart_and_moves_no_bridge():
    (change,) = changes(OLD, small_kb(("How many?", "How many cracks?")))
    assert change.wording_only
    assert effects_of(("How many?", "How many cracks?")) == {}


def test_each_bridge_is_traced_to_the_changes_that_reach_it():
    moved = effects_of(("peak: 60", "peak: 70"), ("at_least: 1", "at_least: 0.5"))
    assert list(moved) == ["many", "wide"]
    many, wide = moved.values()
    assert (many.old_class, many.new_class, many.milder) == ("fair", "good", True)
    assert (many.causes, many.no_longer_raised_by) == ([1], ["worn"])
    assert many.scores["cracking"].new > many.scores["cracking"].old
    assert (wide.new_class, wide.milder, wide.causes, wide.raised_by) == (
        "poor",
        False,
        [2],
        ["open"],
    )
    assert wide.scores == {}


@pytest.mark.parametrize(
    ("edit", "reached"),
    [
        (("[[0.1, 1], [0.5, 0]]", "[[0.1, 1], [0.3, 0]]"), ["between"]),
        (("certainty: 0.5", "certainty: 1"), ["fine", "many", "between"]),
        (("influence: high", "influence: low"), list(CASES)),
        (("facts:\n", "curves: {influence: {high: [[0, 0], [100, 80]]}}\nfacts:\n"), list(CASES)),
        (("facts:\n", "facts:\n  depth: {ask: Deep, type: yes_no}\n"), ["fine", "between"]),
        ((FIRST_RULE, ""), ["fine", "between"]),
    ],
)
def test_no_bridge_moves_without_a_cause(edit, reached):
    assert {name: e.causes for name, e in effects_of(edit).items()} == {n: [1] for n in reached}
