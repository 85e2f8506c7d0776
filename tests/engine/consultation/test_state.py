import numpy as np
import pytest

from spansage.engine.consultation.answers import with_answer, without_answer
from spansage.engine.consultation.state import Progress, evaluate_consultations
from spansage.engine.explanation.unknowns import trial_values
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import Answer, parse_answer
from spansage.solvers.fact_providers import fact_solvers
from support.consultations import sound_answer
from support.random_cases import asked, random_findings
from support.small_kb import small_kb

NEEDS = "poor: {}}\n  needs: [{label: Cracks, any_of: [[extent]]}]"


def replies(kb, **given):
    return {name: parse_answer(kb.facts[name], value) for name, value in given.items()}


def state_of(kb, part=None, **given):
    return evaluate_consultations(kb, [Progress(replies(kb, **given), part)], fact_solvers(kb))[0]


def consult_all(kb, sources):
    """For each source of answers, every (replies, state) on the way to the end."""
    steps, going = [[] for _ in sources], {case: {} for case in range(len(sources))}
    while going:
        states = evaluate_consultations(
            kb, [Progress(given) for given in going.values()], fact_solvers(kb)
        )
        for (case, given), now in zip(list(going.items()), states, strict=True):
            steps[case].append((given, now))
            if now.question is None:
                del going[case]
            else:
                going[case] = given | {now.question.fact: sources[case](now.question.fact)}
    return steps


@pytest.fixture(scope="module")
def walks(rc_bridge):
    """Through a sound bridge, one of which nothing is known, and then random ones."""

    def sound(name):
        return parse_answer(rc_bridge.facts[name], sound_answer(rc_bridge, name))

    truth = random_findings(rc_bridge, 16, seed=3, unknown_share=0.1)
    at_random = [lambda name, case=case: truth[name].answer(case) for case in range(truth.count)]
    return consult_all(rc_bridge, [sound, lambda name: None, *at_random])


def completions(kb, given, names, count, seed):
    """The case with random answers, often extreme and sometimes none, to the named questions."""
    rng = np.random.default_rng(seed)
    cases = [{name: a for name, a in given.items() if a} for _ in range(count)]
    for name in names:
        values = rng.choice([*trial_values(kb.facts[name]), np.nan], count)
        for case, value in zip(cases, values, strict=True):
            case[name] = Answer(value, value)
    return evaluate(kb, Findings.from_answers(cases), solvers=fact_solvers(kb))


def never_put(kb, given, now):
    unanswered = (name for name in asked(kb) if name not in given and name not in now.facts)
    return [name for name in unanswered if not kb.facts[name].optional]


def test_a_sound_bridge_needs_at_most_half_of_the_questions(rc_bridge, walks):
    given, last = walks[0][-1]
    questions = [name for name in asked(rc_bridge) if not rc_bridge.facts[name].optional]
    assert (last.verdict.class_, last.verdict.complete) == ("I", True)
    assert len(given) <= len(questions) / 2


def test_it_never_returns_to_a_part_that_it_has_left(rc_bridge, walks):
    for walk in walks:
        parts = [rc_bridge.facts[name].part for name in walk[-1][0]]
        assert parts == sorted(parts, key=parts.index)


def test_every_question_has_a_reason_and_is_not_known_already(walks):
    for given, now in (step for walk in walks for step in walk[:-1]):
        assert now.question.why
        assert now.question.fact not in {*given, *now.facts}


def test_once_the_class_is_called_settled_no_answers_change_it(rc_bridge, walks):
    early = 0
    for seed, walk in enumerate(walks):
        given, now = next((step for step in walk if step[1].settled), walk[-1])
        if now.settled and now.question:
            early += 1
            # A closed question counts only if some answers to the end of this walk opened it.
            open_later = [name for name in walk[-1][0] if name not in given]
            tried = completions(rc_bridge, given, {*now.pending, *open_later}, 150, seed)
            assert {rc_bridge.classes[at] for at in tried.verdict} == {now.verdict.class_}
    assert early >= 8


def test_open_questions_that_were_never_put_could_change_nothing(rc_bridge, walks):
    skipped = 0
    for seed, walk in enumerate(walks):
        given, last = walk[-1]
        names = [n for n in never_put(rc_bridge, given, last) if n not in rc_bridge.openers]
        skipped += len(names)
        tried = completions(rc_bridge, given, names, 20, seed)
        assert np.ptp(tried.verdict) == 0
        assert all(np.ptp(goal.score) < 1e-9 for goal in tried.goals.values())
        advising = (name for name, rule in rc_bridge.rules.items() if rule.rule.then.advise)
        assert all(len(set(tried.memory.fired.get(name, [0]))) == 1 for name in advising)
    assert skipped


def test_assessing_many_at_once_equals_assessing_each_alone(rc_bridge, walks):
    for given, now in (walk[len(walk) // 2] for walk in walks[:6]):
        (alone,) = evaluate_consultations(rc_bridge, [Progress(given)], fact_solvers(rc_bridge))
        assert (alone.question, alone.verdict, alone.advice) == (
            now.question,
            now.verdict,
            now.advice,
        )
        assert (alone.facts, alone.derived, alone.goals) == (now.facts, now.derived, now.goals)


def test_the_question_that_could_bring_the_severest_class_comes_first():
    question = state_of(small_kb()).question
    assert question.fact == "width"
    assert "This answer alone could make the class poor." in map(str, question.why)


def test_among_equals_the_question_that_moves_the_score_most_comes_first():
    assert state_of(small_kb(), width=2).question.fact == "extent"
    weak_cracks = ("id: cracks\n", "id: cracks\n        certainty: 0.05\n")
    assert state_of(small_kb(weak_cracks), width=2).question.fact == "leaking"


def test_a_question_that_could_spare_others_comes_before_them(rc_bridge):
    now = state_of(rc_bridge, "girder", girder_sag="none", carbonation_depth=None)
    assert now.question.fact == "girder_cracks"


def test_a_table_that_ignores_an_input_spares_its_question():
    kb = small_kb(
        ("poor: {}}", NEEDS),
        ("{extent: few, width: small}", "{extent: few}"),
        ("- {if: {extent: few, width: large}, then: {peak: 50, below: 20, above: 20}}", ""),
        ("{width: {at_least: 1}}", "{extent: many, width: {at_least: 1}}"),
    )
    assert state_of(kb, extent="few").pending == ["leaking"]
    assert state_of(kb, extent="many").pending == ["width", "leaking"]


def test_a_formula_that_lacks_an_input_for_good_spares_its_others(rc_bridge):
    assert "girder_count" in state_of(rc_bridge, bridge_width=8).pending
    assert "girder_count" not in state_of(rc_bridge, bridge_width=None).pending


def test_the_severest_class_is_settled_at_once_and_brings_its_advice(rc_bridge):
    now = state_of(rc_bridge, girder_sag="failing")
    assert (now.verdict.class_, now.settled) == ("IV", True)
    assert "restrict_traffic" in now.advice
    assert not state_of(rc_bridge, shear_width=0.5).settled


def test_a_class_that_a_later_answer_could_take_back_is_not_settled():
    kb = small_kb(("{width: {at_least: 1}}", "{width: {at_least: 1}, leaking: {known: no}}"))
    now = state_of(kb, width=2)
    assert (now.verdict.class_, now.settled) == ("poor", False)


def test_the_mildest_class_is_not_settled_while_an_answer_could_meet_no_rule():
    edits = [("poor: {}}", NEEDS), ("weakest_below: 65", "weakest_below: 5")]
    gap = ("- {if: {leaking: yes}, then: {peak: 40, below: 30, above: 30}}", "")
    assert state_of(small_kb(*edits), extent="few", width=0).settled
    assert not state_of(small_kb(*edits, gap), extent="few", width=0).settled


def test_knowing_nothing_ends_without_a_class(walks):
    _, last = walks[1][-1]
    assert (last.verdict.class_, last.settled) == (None, False)


def test_scope_is_asked_first_and_a_case_outside_it_is_asked_no_more():
    kb = small_kb(
        more="facts: {steel: {ask: 'Steel?', type: yes_no}}\n"
        "rules: [{id: not_ours, if: {steel: yes}, then: {out_of_scope: It is steel.}}]"
    )
    assert state_of(kb).question.fact == "steel"
    now = state_of(kb, steel="yes")
    assert (now.question, now.verdict.in_scope, now.verdict.label.en) == (
        None,
        False,
        "It is steel.",
    )


def test_the_forecast_appears_as_soon_as_its_inputs_are_known(rc_bridge):
    assert "forecast_life" not in state_of(rc_bridge, age=40).calculated
    assert "forecast_life" in state_of(rc_bridge, age=40, carbonation_depth=30).calculated


@pytest.fixture
def cracked(rc_bridge):
    return replies(
        rc_bridge, girder_cracks="yes", shear_extent="few", shear_width=0.5, traffic="heavy"
    )


@pytest.mark.parametrize(
    ("name", "value", "kept"),
    [
        ("girder_cracks", "no", ["girder_cracks", "traffic"]),
        ("shear_extent", "none", ["girder_cracks", "shear_extent", "traffic"]),
        ("shear_extent", "many", ["girder_cracks", "shear_extent", "shear_width", "traffic"]),
    ],
)
def test_changing_an_answer_withdraws_only_what_followed(rc_bridge, cracked, name, value, kept):
    answer = parse_answer(rc_bridge.facts[name], value)
    assert list(with_answer(rc_bridge, cracked, name, answer, {})) == kept


def test_withdrawing_an_answer_withdraws_the_questions_that_it_opened(rc_bridge, cracked):
    assert list(without_answer(rc_bridge, cracked, "shear_extent", {})) == [
        "girder_cracks",
        "traffic",
    ]


def test_a_new_answer_never_withdraws_an_earlier_finding(rc_bridge, cracked):
    after = with_answer(rc_bridge, cracked, "girder_crack_grade", Answer(0, 0), {})
    assert list(after) == [*cracked, "girder_crack_grade"]
