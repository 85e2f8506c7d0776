"""A vocabulary of a knowledge base that is not about bridges: its faults, and extending it."""

import pytest

from spansage.engine.errors import InputError
from spansage.engine.language.loader import load_sources
from spansage.engine.remarks.examples import describe_finding, failed_examples
from spansage.engine.remarks.reader import remark_reader

MAIN = """\
format: 2
id: boat
members:
  types: {hull: {label: Hull}, mast: {label: Mast}}
facts:
  leak: {of: [hull], choices: [none, drip, flood]}
  wear: {of: all, choices: [none, some]}
"""
WORDS = """\
remarks:
  settings: {unnamed_member: hull, unnamed_damage: wear}
  members:
    hull: {words: [船体]}
    mast: {words: [帆柱]}
  damage:
    wear: {words: [傷み], grades: some}
    leak:
      words: ["(浸|漏)水"]
      grades: [drip, drip, flood, flood]
  degrees:
    severe: [ひどい]
  examples:
    - {text: 船体にひどい浸水, finds: [hull leak flood]}
"""
USER = "format: 2\nid: mine\nuse: [{kb: boat%s}]\n"


def load(words=WORDS):
    return load_sources({"kb.yaml": MAIN, "words.yaml": words})


def using(own):
    return load_sources({"boat/kb.yaml": MAIN, "boat/words.yaml": WORDS, **own})


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("mast: {", "mast: {type: mats, ", 5, 'did you mean "mast"'),
        ("[帆柱]", "[帆柱, 漏水]", 9, '"漏水" is also under members.mast'),
        ("(浸|漏)水", "(浸|漏水", 9, "write alternatives as (a|b)"),
        ("(浸|漏)水", "(a|b|c|d|e)" * 4, 9, "more than 500 spellings"),
        ("flood, flood]", "flood, flod]", 10, 'did you mean "flood"'),
        ("flood, flood]", "flood, drip]", 10, "never get milder"),
        ("grades: some", "grades: none", 7, "means no damage"),
        ("grades: some", "becomes: [{damage: leak, on: keel}]", 7, '"keel"'),
        ("grades: some", "grades: some, size: {fact: leak}", 7, "a number in mm"),
        ("unnamed_member: hull", "unnamed_member: mast", 9, "does not have the fact"),
        ("wear}", "wear, growth_fact: leak}", 2, "must have the choices no, yes"),
        ("severe:", "awful:", 12, "severe"),
    ],
)
def test_a_fault_is_reported_at_its_line(old, new, line, message):
    with pytest.raises(InputError) as caught:
        load(WORDS.replace(old, new))
    [fault] = caught.value.faults
    assert message in fault.message
    assert (fault.place.file, fault.place.line) == ("words.yaml", line)


def test_an_example_that_is_misread_fails_at_its_line():
    assert failed_examples(load()) == []
    [fault] = failed_examples(load(WORDS.replace("[hull leak flood]", "[hull leak drip]")))
    assert fault.place.line == 14
    assert "but gives [hull leak flood severe]" in fault.message


def test_damage_that_its_member_cannot_have_is_kept_on_one_that_can():
    [finding] = remark_reader(load()).read("帆柱から浸水").findings
    assert describe_finding(finding) == "hull leak drip plain"


def test_a_knowledge_base_adds_words_to_one_that_it_uses():
    more = "remarks:\n  damage:\n    leak: {words: [水漏れ]}\n"
    reader = remark_reader(using({"kb.yaml": USER % "", "more.yaml": more}))
    assert [f.fact for f in reader.read("漏水").findings] == ["leak"]
    assert [f.fact for f in reader.read("船体の水漏れ").findings] == ["leak"]


@pytest.mark.parametrize("left_out", ["leak", "remarks"])
def test_rules_that_leave_out_what_a_used_vocabulary_needs_load_without_it(left_out):
    kb = using({"kb.yaml": USER % f", leave_out: [{left_out}]"})
    with pytest.raises(InputError, match="no vocabulary"):
        remark_reader(kb)
