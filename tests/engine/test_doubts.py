"""What withholds a full verdict, on a knowledge base that knows nothing of bridges."""

from datetime import date

import numpy as np
import pytest

from spansage import InputError, diagnose
from spansage.engine.consultation.state import Progress, evaluate_consultations
from spansage.engine.explanation.diagnosis import diagnose_answers
from spansage.engine.inference.evaluation import NO_CLASS, evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.inference.forward import ProvidedFacts
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.answers import parse_answers
from spansage.engine.text import Text

RULES = """
format: 1
id: pump
parts: {body: Body}
facts:
  kind: {ask: Kind, choices: [pump, fan], ordered: false, keywords: {pump: [pump], fan: [fan, 風]}}
  leaks: {ask: Leaks, type: yes_no}
  flow: {ask: Flow, range: [0, 10], worse: higher}
  wear: {ask: Wear, choices: [none, some, bad]}
  made: {ask: Made, type: year, past: true, range: [1900, 2200]}
  seen: {optional: true, type: year, range: [1900, 2200]}
  age: {formula: seen - made, range: [0, 200]}
  sealed: {ask: Sealed, type: yes_no}
  seal: {ask: Seal, choices: [good, poor]}
  lined: {ask: Lined, type: yes_no}
  lining: {ask: Lining, range: [0, 5], worse: lower}
  stress: {solver: test, range: [0, 1]}
goals:
  health:
    tables:
      - id: wear
        rules:
          - {if: {wear: none}, then: {peak: 95, below: 20, above: 20}}
          - {if: {wear: some}, then: {peak: 55, below: 20, above: 20}}
          - {if: {wear: bad}, then: {peak: 10, below: 20, above: 20}}
rules:
  - {id: dry, if: {leaks: no}, then: {set: {flow: 0}, contradiction: Dry but flowing.}}
  - {id: odd, if: {leaks: yes, flow: 0}, then: {contradiction: Wet but still.}}
  - {id: fan, if: {kind: fan}, then: {out_of_scope: Pumps only.}}
  - {id: ask_seal, if: {sealed: yes}, then: {ask: seal}}
  - {id: ask_lining, if: {lined: yes}, then: {ask: lining}}
  - {id: stressed, if: {stress: {above: 0.5}}, then: {verdict: worn}}
  - {id: worn, if: {health: {weakest_below: 70}}, then: {verdict: worn}}
  - {id: broken, if: {health: {weakest_below: 20}}, then: {verdict: broken}}
verdict:
  classes: {fine: {label: Fine}, worn: {label: Worn, meaning: Mend it.}, broken: {label: Broken}}
  out_of_scope_from: broken
  needs:
    - {label: Basics, any_of: [[leaks, wear]]}
    - {label: Seal, any_of: [[seal]], when: asked}
    - {label: Lining, any_of: [[lining]], when: open}
remaining_life:
  {of: {body: health}, factor: 0.3, exponent: 1, scatter: 0.1, horizon: 60, bands: [10],
   severest_class: worn}
"""
KB = load_sources({"kb.yaml": RULES})
FINE = {"leaks": "no", "wear": "none"}
THIS_YEAR = date.today().year


def evaluated(*cases):
    return evaluate(KB, Findings.from_answers([parse_answers(KB.facts, case) for case in cases]))


def standing(facts):
    answers = parse_answers(KB.facts, facts)
    return evaluate_consultations(KB, [Progress({name: answers.get(name) for name in facts})], {})[
        0
    ]


@pytest.mark.parametrize(
    ("facts", "said", "named"),
    [
        ({"flow": 2}, "Dry but flowing.", ["leaks", "flow"]),
        ({"leaks": "yes", "flow": 0}, "Wet but still.", ["leaks", "flow"]),
        ({"made": THIS_YEAR + 1}, "made is in the future", ["made"]),
        ({"made": 2000, "seen": 1990}, "age comes out beyond its range", ["seen", "made"]),
    ],
)
def test_a_contradiction_is_named_and_withholds_the_mildest_class(facts, said, named):
    result = diagnose(FINE | facts, KB)
    (doubt,) = result.verdict.doubts
    assert (doubt.kind, doubt.facts) == ("contradiction", named)
    assert doubt.text.en.startswith(said)
    assert result.notes == [doubt.text]
    assert (result.verdict.class_, result.verdict.complete) == (None, False)
    assert "contradict" in result.verdict.label.en
    assert standing(FINE | facts).verdict.label == result.verdict.label


def test_each_case_of_many_has_its_own_doubts():
    extras = [{}, {"flow": 2}, {"flow": "0-1"}, {"made": THIS_YEAR}, {"made": 2199}]
    record = evaluated(
        *(FINE | extra for extra in extras), {"leaks": "no", "flow": 1, "wear": "some"}
    )
    assert record.verdict.tolist() == [0, NO_CLASS, 0, 0, NO_CLASS, 1]
    assert record.upper_bound.tolist() == [False, True, False, False, True, True]
    rows = {doubt.rule: np.flatnonzero(doubt.cases).tolist() for doubt in record.doubts}
    assert rows == {"dry": [1, 5], None: [4]}
    assert record.memory.findings["made"].known.tolist() == [0, 0, 0, 1, 0, 0]
    assert record.memory.value("flow")[1] == 2


def test_a_solver_that_fails_withholds_the_mildest_class():
    solvers = {"test": lambda findings: ProvidedFacts(findings.count, [Text("No gauge.")])}
    verdict = diagnose_answers(KB, parse_answers(KB.facts, FINE), solvers=solvers).verdict
    assert (verdict.class_, verdict.label.en) == (None, "No class: a study failed")
    assert [(doubt.kind, doubt.text.en) for doubt in verdict.doubts] == [("failure", "No gauge.")]


def test_a_need_that_nobody_was_asked_about_gives_a_note():
    result = diagnose(FINE | {"sealed": "yes"}, KB)
    assert (result.verdict.class_, result.verdict.complete) == ("fine", True)
    assert [note.en[:15] for note in result.notes] == ["Not known: Seal"]
    assert not diagnose(FINE | {"sealed": "yes", "seal": "good"}, KB).notes
    assert not diagnose(FINE | {"sealed": "yes", "kind": "fan"}, KB).notes


@pytest.mark.parametrize(
    ("facts", "need"), [({"sealed": "yes", "seal": None}, "Seal"), ({"lined": "yes"}, "Lining")]
)
def test_a_need_that_is_open_and_was_asked_withholds_the_mildest_class(facts, need):
    result = diagnose(FINE | facts, KB)
    assert (result.verdict.class_, result.notes) == (None, [])
    assert [missing.label.en for missing in result.verdict.missing] == [need]


def test_a_consultation_asks_for_such_a_need_before_the_mildest_class():
    known = FINE | {"kind": "pump", "lined": "no"}
    assert (standing(known).verdict.class_, standing(known).settled) == ("fine", False)
    waiting = standing(known | {"sealed": "yes"})
    assert (waiting.verdict.class_, waiting.question.fact) == (None, "seal")
    assert standing(known | {"sealed": "yes", "seal": "good"}).verdict.class_ == "fine"


def test_a_finding_behind_a_closed_question_is_noted():
    for facts in ({"seal": "poor"}, {"lining": 1}):
        (note,) = diagnose(FINE | facts, KB).notes
        assert "counts as given" in note.en
    assert not diagnose(FINE | {"seal": "good", "lining": 5}, KB).notes


def test_out_of_scope_only_a_severe_class_shows():
    results = [diagnose(FINE | {"kind": "fan", "wear": w}, KB) for w in ("none", "some", "bad")]
    assert [result.verdict.class_ for result in results] == [None, None, "broken"]
    reasons = [[reason.rule for reason in result.verdict.reasons] for result in results]
    assert reasons == [["fan"], ["fan"], ["fan", "broken", "worn"]]
    for result in results:
        assert (result.verdict.in_scope, result.verdict.complete) == (False, False)
        assert not result.goals["health"].known
    bare = diagnose({"kind": "fan", "leaks": "no", "flow": 1}, KB).verdict
    assert (bare.label.en, bare.missing, bare.doubts) == ("Out of scope", [], [])


def test_a_life_is_withheld_without_a_class_and_an_upper_bound_under_an_open_one():
    unclassed, open_, full = (diagnose(f, KB) for f in ({"wear": "none"}, {"wear": "some"}, FINE))
    assert [r.goals["health"].upper_bound for r in (unclassed, open_, full)] == [True, True, False]
    assert not unclassed.remaining_life
    assert [r.remaining_life["body"].upper_bound for r in (open_, full)] == [True, False]
    assert (open_.verdict.label.en, open_.verdict.meaning.en) == ("Worn", "Mend it.")


@pytest.mark.parametrize(
    ("answer", "position"), [("Big PUMP", 0), ("送風機", 1), ("pump and fan", 1), ("fancy", None)]
)
def test_keywords_are_whole_words_and_the_later_choice_wins(answer, position):
    assert KB.facts["kind"].choice_by_keyword(answer) == position


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("from: broken", "from: lost", "unknown verdict class"),
        ("{pump: [pump]", "{pomp: [pump]", "unknown choice"),
        ("{ask: Flow,", "{ask: Flow, past: true,", "needs type: year"),
    ],
)
def test_a_misuse_of_these_keys_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        load_sources({"kb.yaml": RULES.replace(old, new)})


def changed(old, new):
    assert old in RULES
    return load_sources({"kb.yaml": RULES.replace(old, new)})


def test_a_read_out_for_the_mildest_class_needs_a_full_verdict():
    record = evaluated({"wear": "none"}, FINE, {"wear": "some"}, {"wear": "bad"})
    assert record.verdict.tolist() == [-1, 0, 1, 2]
    assert record.allows("fine").tolist() == [False, True, False, False]
    assert record.allows("worn").tolist() == [False, True, True, False]


def test_a_case_out_of_scope_leaves_the_others_as_they_are():
    alone = evaluated({"wear": "some"})
    among = evaluated({"wear": "some"}, {"wear": "some", "kind": "fan"}, {"leaks": "no"})
    scores = among.memory.measures["health.score"]
    assert scores[0] == alone.memory.measures["health.score"][0]
    assert among.goals["health"].score[0] == alone.goals["health"].score[0]
    assert np.isnan(scores[1:]).all()


def test_an_answer_that_no_rule_covers_withholds_the_mildest_class():
    kb = changed("- {if: {wear: none}, then: {peak: 95, below: 20, above: 20}}", "")
    assert diagnose(FINE, kb).verdict.class_ is None


def test_only_a_past_year_is_held_to_the_present():
    assert diagnose(FINE | {"seen": THIS_YEAR + 1}, KB).verdict.complete


def test_the_first_question_of_a_need_opens_it_and_is_named():
    kb = changed("any_of: [[seal]]", "any_of: [[seal, made], [seen]]")
    assert not diagnose(FINE, kb).notes
    assert diagnose(FINE | {"sealed": "yes"}, kb).notes[0].en.endswith("seal, made.")


def test_a_need_binds_always_unless_it_says_otherwise():
    assert diagnose(FINE, changed(", when: open", "")).verdict.class_ is None


def test_without_needs_every_open_question_is_needed():
    kb = changed(RULES[RULES.index("  needs:") : RULES.index("remaining_life:")], "")
    missing = [name for need in diagnose(FINE, kb).verdict.missing for name in need.facts]
    assert missing == ["kind", "made", "sealed", "lined"]
