import pytest

from spansage.engine.checks.cases.reading import read_cases
from spansage.engine.checks.cases.running import run_cases
from spansage.engine.errors import InputError
from support.small_kb import small_kb

FINE = "  - {name: Fine, id: fine, given: {extent: few, width: 0.05, leaking: no}}\n"
GATED = small_kb(
    more="""
facts:
  depth: {ask: Deep, range: [0, 100]}
  twice: {range: [0, 100], formula: 2 * width}
rules:
  - {id: probe, if: {leaking: yes}, then: {ask: depth}}
  - {id: huge, if: {width: {above: 40}}, then: {out_of_scope: That is a joint.}}
"""
)


def run(case, kb=GATED):
    sources = {
        "cases.yaml": f"cases:\n{FINE}",
        "a.cases.yaml": f"cases:\n  - {{name: Case, {case}}}",
    }
    return run_cases(kb, read_cases(kb, sources))


@pytest.mark.parametrize(
    ("given", "holds", "fails", "message"),
    [
        ("", "class: [good, fair]", "class: poor", "Class: expected poor, found good."),
        ("leaking: unknown", "class: none", "class: good", "expected good, found none"),
        ("leaking: unknown", "complete: no", "complete: yes", "expected yes, found no"),
        ("width: 45", "in_scope: no", "advice: open", '"open" was not given'),
        ("", "scores: {cracking: [80, 90]}", "scores: {cracking: [0, 80]}", "0 to 80, found 87.8"),
        ("width: 45", "scores: {cracking: unknown}", "scores: {cracking: [0, 100]}", "unknown"),
        ("width: 2", "advice: [open, seal IT]", "silent: open", "The rule open fired."),
        ("extent: many", "fires: worn", "fires: open", "The rule open did not fire."),
        ("", "silent: probe", "asks: depth", "depth stayed closed"),
        ("leaking: yes", "asks: depth", "facts: {depth: 1}", "expected 1, found unknown"),
        ("width: 2", "facts: {twice: 3-5}", "facts: {twice: unknown}", "found 4"),
        ("width: 0.2", "worse_than: fine", "class: fair", "found good"),
        ("width: 0.1", "class: good", "worse_than: fine", "not worse than"),
        ("leaking: unknown", "class: none", "worse_than: {case: fine, goals: cracking}", "Class"),
    ],
)
def test_each_expectation_can_hold_and_fail(given, holds, fails, message):
    assert run(f"like: fine, given: {{{given}}}, expect: {{{holds}}}").failures == []
    (failure,) = run(f"like: fine, given: {{{given}}}, expect: {{{fails}}}").failures
    assert message in failure.message.en
    assert (failure.file, failure.line) == ("a.cases.yaml", 2)
    assert failure.reasons or "facts" in fails


def test_every_combination_must_hold_and_the_first_that_fails_is_shown():
    each = "each: {extent: [few, many], width: [0.1, 0.5]}"
    (failure,) = run(f"{each}, expect: {{scores: {{cracking: [30, 100]}}}}").failures
    assert failure.example == {"extent": "many", "width": 0.5}
    assert "kb.yaml:28: extent is many and width is large" in failure.reasons[0].en


@pytest.mark.parametrize(
    ("widths", "words"),
    [("0.1, 0.3, 0.5, 0.6", ""), ("0.5, 0.1", "as width gets worse"), ("0.6, 0.7", "never falls")],
)
def test_a_score_must_fall_along_each_list(widths, words):
    result = run(f"each: {{extent: [few, many], width: [{widths}]}}, expect: {{falls: cracking}}")
    assert [words in failure.message.en for failure in result.failures] == [True] * bool(words)


def test_only_a_case_that_expects_something_and_knows_the_facts_exercises_a_rule():
    result = run("given: {extent: many, leaking: yes}, expect: {class: fair}", small_kb())
    idle = [f"cracking.cracks.{n}" for n in (1, 2, 3, 4)] + ["cracking.water.1", "open"]
    assert [rule.rule for rule in result.unexercised] == idle
    assert (result.cases, result.passed, result.rules) == (1, 1, 8)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("given: {widht: 1}, expect: {class: good}", 'did you mean "width"'),
        ("each: {width: [1, wide]}, expect: {class: good}", '"wide" is not a number'),
        ("like: fien, expect: {class: good}", 'did you mean "fine"'),
        ("like: Case, expect: {class: good}", "in a ring"),
        ("id: fine, expect: {class: good}", "also names cases.yaml:2"),
        ("given: {width: 1}", "needs `expect`"),
        ("expect: {}", "expects nothing"),
        ("expect: {class: awful}", "unknown class"),
        ("expect: {advice: paint}", "unknown advice"),
        ("expect: {scores: {cracking: 50}}", r"must be \[lowest, highest\]"),
        ("expect: {falls: cracking}", "needs a list of values"),
        ("expect: {worse_than: nothing}", "unknown case"),
    ],
)
def test_a_case_that_cannot_be_run_is_refused_by_its_line(case, words):
    with pytest.raises(InputError, match=f"a.cases.yaml:2: .*{words}"):
        run(case)


def test_a_newer_format_and_too_many_combinations_are_refused():
    with pytest.raises(InputError, match="format 3"):
        read_cases(GATED, {"cases.yaml": "format: 3\ncases: []"})
    many = list(range(50))
    with pytest.raises(InputError, match="100,000 combinations"):
        run(f"each: {{width: {many}, depth: {many}, twice: {many}}}, expect: {{class: good}}")
