"""The status of histories that are written out by hand, with no database and no inference."""

from dataclasses import replace
from datetime import date

import pytest

from spansage import load_kb
from spansage.consultation.dates import PartialDate, latest_of, reliable_date
from spansage.engine.explanation.results import VerdictResult
from spansage.engine.reading.answers import Answer
from spansage.engine.text import Text
from spansage.maintenance.history import Inspection, SpanHistory
from spansage.maintenance.status import span_status
from spansage.numerics.reliability.curves import BETA_LIMIT
from spansage.storage.records.consultations import ConsultationSummary
from spansage.storage.records.decisions import Decision
from spansage.storage.records.repairs import Repair
from spansage.storage.records.studies import SpanStudy, StudyResult
from support.plain_kb import plain_kb

TODAY = date(2025, 1, 15)
FUTURE = "2142-06-01"


def day(when):
    return f"{when}-06-01" if isinstance(when, int) else when


def verdict(class_, full=True):
    return VerdictResult(class_, Text(), Text(), full, True, [], [], class_ == "IV")


def seen(number, when, class_, full=True, kb=None, facts=None, **more):
    """An inspection. Its number is made large, so that `is` would not pass for `==`."""
    given = {name: Answer(value, value + 0.5) for name, value in (facts or {}).items()}
    sure, found = reliable_date(day(when)), verdict(class_, full)
    made = Inspection(
        PartialDate.of(day(when)) if when else None, kb or plain_kb(), found, found, given, given
    )
    fields = {"earliest": sure, "latest": sure, "is_future": when == FUTURE} | more
    return replace(made, consultation=number and 1000 + number, **fields)


def rerun(number, origin, class_, full=True, **more):
    when = str(origin.when)
    return seen(number, when, class_, full, rerun_of=int(str(origin.consultation)), **more)


def load_test(number, when, class_, beta, name="safety.yaml"):
    result = StudyResult(name, "safety", facts={"safety_index": beta})
    study = SpanStudy(number, 1, name, "safety", day(when), "", "finished", result)
    return study, seen(0, when, class_, False, facts={"safety_index": beta})


def fed(inspection, class_, *tests):
    results = tuple(study.result for study, _ in tests)
    return replace(inspection, verdict=verdict(class_), studies=results)


def decided(inspection, class_=None, on=None, outdated=False):
    diagnosed = ConsultationSummary(inspection.verdict.class_, inspection.verdict.complete)
    at, number = f"{day(on or str(inspection.when))}T12:00:00", int(str(inspection.consultation))
    fields = (diagnosed, class_, {}, outdated, inspection.studies)
    return Decision(1, number, 1, 0, "Sato", at, "", {}, {}, *fields)


def status(*inspections, tests=(), decisions=(), work=(), states=(), more=(), today=TODAY):
    repairs = [Repair(1, 1, 1, kind, "", date.fromisoformat(day(on)), "", "") for kind, on in work]
    studies, alone = [*(s for s, _ in tests), *more], {s.id: test for s, test in tests}
    return span_status(SpanHistory(inspections, studies, decisions, repairs, states, alone), today)


def due(*inspections, **history):
    """Each action as "kind", with "!" if it is due at once, and its date."""
    return [
        f"{a.kind}{'!' * a.at_once} {a.due or ''}".strip().replace("-06-01", "")
        for a in status(*inspections, **history).actions
    ]


def class_of(*inspections, **history):
    return status(*inspections, **history).verdict.class_


def limit_of(*inspections, **history):
    return status(*inspections, **history).weight_limit


@pytest.mark.parametrize(
    ("first", "second", "full", "class_"),
    [
        (2020, 2021, True, "I"),
        (2020, 2021, False, "IV"),
        (2020, 2020, True, "IV"),
        (2020, 2019, True, "IV"),
        ("2020", "2020-12-31", True, "IV"),
        ("2020-01-01", "2020", True, "IV"),
        ("2020", "2021", True, "I"),
        (2020, FUTURE, True, "IV"),
        (FUTURE, 2021, True, "IV"),
        (2020, "", True, "IV"),
        ("", 2021, True, "IV"),
    ],
)
def test_only_a_full_inspection_that_is_certainly_later_lifts_a_class(first, second, full, class_):
    assert class_of(seen(1, first, "IV"), seen(2, second, "I", full)) == class_


def test_other_rules_lift_a_class_only_with_an_authors_word():
    bad = seen(1, 2020, "IV")
    for name in ("id: alpha", "id: zeta"):
        other = seen(2, 2021, "I", kb=plain_kb(("id: plain", name)))
        assert class_of(bad, other) == "IV"
        assert class_of(bad, other, decisions=[decided(other)]) == "I"
    assert class_of(bad, seen(2, 2021, "I", kb=plain_kb(("How bad", "How much")))) == "I"


def test_a_rerun_makes_an_inspection_full_only_with_more_answers():
    bad, partial = seen(1, 2020, "IV"), seen(2, 2021, None, False, facts={"a": 1, "b": 1})
    for facts, class_ in [("a", "IV"), ("ab", "IV"), ("abc", "I"), ("ac", "I")]:
        assert (
            class_of(bad, partial, rerun(3, partial, "I", facts=dict.fromkeys(facts, 1))) == class_
        )


def test_a_partial_inspection_lifts_if_corrected_and_not_if_only_confirmed():
    bad, partial = seen(1, 2020, "IV"), seen(2, 2021, "II", False)
    assert class_of(bad, partial, decisions=[decided(partial)]) == "IV"
    assert due(bad, partial, decisions=[decided(partial, "I")]) == ["periodic_inspection 2026"]


def test_a_decision_gives_way_only_to_one_on_the_same_or_a_later_run():
    first = seen(1, 2020, "II", is_reviewed=True)
    second, twin = rerun(2, first, "II"), seen(3, 2020, "II")
    raised = decided(first, "IV")
    for decisions, class_ in [
        ([raised], "IV"),
        ([raised, decided(first)], "II"),
        ([raised, decided(second)], "II"),
        ([decided(second), raised], "IV"),
        ([decided(second, "IV"), decided(first)], "IV"),
        ([raised, decided(twin)], "IV"),
        ([raised, replace(decided(second), diagnosed=ConsultationSummary())], "IV"),
    ]:
        assert class_of(first, second, twin, decisions=decisions) == class_
    again = rerun(4, first, "II")
    assert class_of(first, twin, again, decisions=[decided(twin, "IV"), decided(again)]) == "IV"


def test_a_milder_correction_holds_only_for_what_its_author_saw():
    first = seen(1, 2020, "IV", is_reviewed=True)
    second = rerun(2, first, "IV")
    eased = status(first, decisions=[decided(first, "II")])
    assert (eased.verdict, eased.basis.source) == (verdict("II"), "decision")
    assert class_of(first, decisions=[decided(first, "II", outdated=True)]) == "IV"
    assert class_of(first, second, decisions=[decided(first, "II")]) == "IV"
    assert class_of(first, second, decisions=[decided(second, "II")]) == "II"
    edited = replace(first, is_reviewed=False)
    assert class_of(edited, second, decisions=[decided(second, "II")]) == "IV"
    twin = seen(2, 2020, "IV")
    assert class_of(first, twin, decisions=[decided(twin, "II")]) == "IV"
    assert status(seen(1, 2020, "I"), decisions=[decided(first, "IV")]).verdict == verdict("IV")
    assert not status(first, decisions=[decided(first, "I")]).verdict.is_severest


def test_an_earlier_state_counts_until_a_later_full_inspection():
    now, before = seen(1, 2020, "I"), seen(1, 2020, "III")
    assert status(now, states=[before]).basis.source == "earlier_state"
    assert class_of(now, seen(2, 2021, "I"), states=[before]) == "I"


def test_a_decision_keeps_the_latest_date_that_its_inspection_has_had():
    moved, sound = seen(2, 2010, "I"), seen(1, 2019, "I")
    for number, class_ in [(1, "I"), (2, "IV"), (3, "I")]:
        history = {"decisions": [decided(moved, "IV")], "states": [seen(number, 2024, "I")]}
        assert class_of(moved, sound, seen(3, 2020, "I"), **history) == class_


def test_of_equal_classes_the_latest_record_says_whether_the_verdict_is_full():
    sound, test = seen(1, 2020, "I"), load_test(1, 2022, None, 3)
    assert class_of(sound, seen(2, 2021, None, False), decisions=[decided(sound)]) is None
    assert status(sound, tests=[test]).verdict == verdict("I")
    withheld = replace(sound, verdict=verdict(None, False))
    assert class_of(withheld, decisions=[decided(sound, outdated=True)]) is None
    five = plain_kb(("IV: {}", "IV: {}, V: {}"))
    assert class_of(seen(1, 2020, "V", kb=five), seen(2, 2021, "IV", False, five)) == "V"


@pytest.mark.parametrize(
    ("class_", "work", "actions"),
    [
        ("I", [], []),
        ("II", [], ["prevent 2027"]),
        ("III", [], ["repair 2027"]),
        ("IV", [], ["emergency! 2022"]),
        ("II", [("repair", 2023)], []),
        ("III", [("repair", 2023)], ["inspect_work! 2023"]),
        ("IV", [("replacement", 2023)], ["inspect_work! 2023"]),
        ("IV", [("repair", 2022), ("repair", 2021)], ["emergency! 2022"]),
        ("IV", [("monitoring", 2023), ("restriction", 2023)], ["emergency! 2022"]),
        ("IV", [("repair", FUTURE)], ["emergency! 2022", "correct_date!"]),
    ],
)
def test_only_later_work_that_mends_answers_a_class(class_, work, actions):
    assert due(seen(1, 2022, class_), work=work) == [*actions, "periodic_inspection 2027"]


def test_work_does_not_answer_what_is_found_or_decided_after_it():
    bad, work = seen(1, 2020, "IV"), [("repair", 2021)]
    later = due(bad, seen(2, 2022, "III", False), work=work)
    assert later[:3] == ["inspect_work! 2021", "repair 2027", "complete_inspection! 2022"]
    assert due(bad, seen(2, 2022, "IV", False), work=work)[:2] == ["emergency! 2022", later[2]]
    mild = seen(1, 2020, "II")
    assert due(mild, decisions=[decided(mild, "IV", 2022)], work=work)[0] == "emergency! 2020"
    for decision in (decided(bad, on=2022), decided(bad, "III", 2022)):
        assert due(bad, decisions=[decision], work=work)[0] == "inspect_work! 2021"


def test_a_repair_is_due_from_the_first_finding_that_has_lasted():
    first, last = seen(1, 2018, "III"), seen(3, 2022, "III")
    assert due(first, last)[0] == "repair 2023"
    assert due(seen(1, 2018, "IV"), last)[0] == "repair 2023"
    assert due(first, seen(2, 2020, None, False), last)[0] == "repair 2023"
    assert due(first, seen(2, 2020, "II"), last)[0] == "repair 2027"
    assert due(first, last, work=[("repair", 2019)])[0] == "repair 2027"
    assert due(seen(1, "", "III"))[0] == due(seen(1, FUTURE, "III"))[0] == "repair!"
    assert due(seen(1, "", "II"))[0] == "prevent"
    worst = status(seen(1, 2018, "II"), seen(2, 2019, "III", False), seen(3, 2019, "II", False))
    assert "III" in worst.actions[0].why.en


@pytest.mark.parametrize(
    ("work", "first", "limit"),
    [
        ([("strengthening", 2021)], ["emergency! 2024", "restrict!"], "required"),
        (
            [("strengthening", 2024), ("restriction", 2024)],
            ["emergency! 2024", "restrict!"],
            "required",
        ),
        ([("repair", "2024-07-01")], ["emergency! 2024", "restrict!"], "required"),
        ([("restriction", "2024-07-01")], ["emergency! 2024", "keep_restriction!"], "in_force"),
        (
            [("strengthening", "2024-07-01")],
            ["test_work! 2024-07-01", "periodic_inspection 2025"],
            None,
        ),
    ],
)
def test_work_is_compared_with_the_date_of_the_test(work, first, limit):
    test = load_test(1, 2024, "IV", 1.2)
    inspection = fed(seen(1, 2020, "I"), "IV", test)
    for decisions in ([], [decided(inspection)]):
        history = {"tests": [test], "work": work, "decisions": decisions}
        assert (due(inspection, **history)[:2], limit_of(inspection, **history)) == (first, limit)
    urgent = status(inspection, tests=[test], work=work).urgent_actions
    assert len(urgent) == 1 + bool(limit)


def test_an_inspection_after_strengthening_does_not_renew_an_old_tests_emergency():
    old, other = load_test(1, 2019, "IV", 1.2), load_test(2, 2023, None, 3, "other.yaml")
    unused = load_test(3, 2024, None, 4, "unused.yaml")
    history = {"tests": [old, other, unused], "work": [("strengthening", 2020)]}
    assert due(fed(seen(1, 2022, "I"), "IV", old, other), **history)[0] == "test_work! 2020"
    history = {"tests": [other, unused], "work": [("strengthening", "2023-07-01")]}
    assert due(fed(seen(1, 2022, "II"), "IV", other), **history)[0] == "test_work! 2023-07-01"
    history["work"] = [("strengthening", "2022-07-01")]
    assert due(fed(seen(1, 2022, "II"), "IV", other), **history)[0] == "emergency! 2023"


def test_a_test_stands_until_it_is_repeated_and_then_inspected_or_decided():
    low, high = load_test(1, 2020, "IV", 1.2), load_test(2, 2022, None, 3, "SAFETY.yaml")
    early, late = fed(seen(1, 2021, "I"), "I", high), seen(2, 2023, "I")

    def result(*inspections, **history):
        return class_of(*inspections, **history), limit_of(*inspections, **history)

    assert result(late, tests=[low]) == result(early, tests=[low, high]) == ("IV", "required")
    for name in ("a.yaml", "z.yaml"):
        assert result(late, tests=[load_test(1, 2020, "IV", 1.2, name), high]) == ("IV", "required")
    assert result(late, tests=[low, high]) == ("I", None)
    assert result(early, tests=[low, high], decisions=[decided(early)]) == ("I", None)
    assert result(late, tests=[low, load_test(2, FUTURE, None, 3)]) == ("IV", "required")
    failed = replace(high[0], status="failed")
    assert result(late, tests=[low], more=[failed]) == ("IV", "required")
    weak = fed(late, "IV", low)
    assert result(weak, tests=[low], decisions=[decided(weak, "II")]) == ("II", "required")
    assert result(late, tests=[low], decisions=[decided(late, "II")]) == ("IV", "required")
    history = {"tests": [low, high], "work": [("repair", "2021-07-01")]}
    assert due(early, **history)[0] == "emergency! 2020"


def test_only_a_finished_study_of_the_same_name_repeats_a_test():
    low, high = load_test(1, 2020, "IV", 1.2), load_test(3, 2023, None, 3)
    for name in ("a.yaml", "z.yaml"):
        other = load_test(2, 2021, None, 3, name)
        assert class_of(seen(1, 2022, "I"), tests=[low, other, high]) == "IV"
    assert class_of(seen(1, 2024, "I"), tests=[low, high, load_test(4, FUTURE, None, 3)]) == "I"
    for status in ("failed", "waiting"):
        misdated = [low, load_test(4, FUTURE, None, 3)]
        unfinished = replace(high[0], status=status)
        assert class_of(seen(1, 2024, "I"), tests=misdated, more=[unfinished]) == "IV"


def test_studies_never_make_the_class_of_the_answers_milder():
    assert class_of(fed(seen(1, 2020, "III"), None)) == "III"
    assert due(fed(seen(1, 2020, "III"), "II"))[0] == "repair 2025"


def test_a_milder_correction_of_a_tested_class_still_needs_strengthening_after_the_test():
    test = load_test(1, 2022, "IV", 1.2)
    inspection = fed(seen(1, 2020, "I"), "IV", test)
    work = [("strengthening", 2021), ("repair", 2023)]
    history = {"tests": [test], "decisions": [decided(inspection, "III")], "work": work}
    assert "repair 2025" in due(inspection, **history)
    milder = load_test(1, 2022, "III", 2)
    inspection = fed(seen(1, 2020, "I"), "III", milder)
    history = {"tests": [milder], "decisions": [decided(inspection, "IV", 2022)], "work": work}
    assert due(inspection, **history)[0] == "inspect_work! 2023"


def test_a_typed_beta_limits_the_weight_until_it_is_tested_again():
    def typed(number, when, beta, class_="III", **more):
        return seen(number, when, class_, facts={"safety_index": beta}, **more)

    low, sound = typed(1, 2020, 2.07), seen(2, 2022, "I")
    assert (limit_of(low), limit_of(typed(1, 2020, BETA_LIMIT))) == ("required", None)
    for beta, limit in [(2.07, "required"), (BETA_LIMIT, None)]:
        assert limit_of(sound, tests=[load_test(1, 2020, None, beta)]) == limit
    assert limit_of(low, sound) == limit_of(sound, states=[low]) == "required"
    assert limit_of(low, typed(2, 2022, 3, "I")) is None
    assert limit_of(typed(3, 2019, 3, "I"), low, sound) == "required"
    assert limit_of(typed(1, FUTURE, 1), typed(2, 2022, 3, "I")) == "required"
    for when, limit in [(2019, "required"), (2021, None), (2023, "required")]:
        assert limit_of(low, sound, tests=[load_test(1, when, None, 3)]) == limit
    assert due(low, work=[("repair", 2021)])[:2] == ["restrict!", "repair 2025"]
    second, reviewed = rerun(2, low, "I"), replace(low, is_reviewed=True)
    assert limit_of(reviewed, second, decisions=[decided(second)]) is None
    assert limit_of(reviewed, decisions=[decided(low, "I")]) == "required"
    again = seen(2, 2022, "III", False, facts={"safety_index": 2})
    assert limit_of(low, again, work=[("restriction", 2021)]) == "required"


@pytest.mark.parametrize(("best", "years"), [(12, 5), (6, 5), (5, 5), (4.9, 4), (2, 2), (0.3, 1)])
def test_a_study_may_shorten_the_statutory_five_years_and_never_lengthen_them(best, years):
    found = status(seen(1, 2024, "I", facts={"best_inspection_interval": best}))
    assert found.next_inspection == found.actions[0].due == PartialDate(2024 + years, 6, 1)
    assert f"{years} years" in found.actions[0].why.en


def test_only_a_full_and_dated_inspection_puts_off_the_next():
    first = seen(1, 2021, "I")
    for other in (
        seen(2, 2023, None, False),
        seen(2, FUTURE, "I"),
        seen(2, 2023, "I", earliest=None),
    ):
        assert status(first, other).next_inspection == PartialDate(2026, 6, 1)
    partial = (seen(n, 2020 + n, None, False) for n in (1, 2))
    assert due(*partial) == ["complete_inspection! 2022", "periodic_inspection 2026"]
    assert due(seen(1, FUTURE, "I")) == ["correct_date!", "periodic_inspection"]
    assert status(seen(1, FUTURE, "I")).has_future_date
    assert not status(first, seen(2, 2022, None, False)).has_future_date
    assert due(seen(0, "", None, False)) == ["first_inspection!"]
    steel = seen(1, 2022, None, False)
    steel = replace(steel, verdict=replace(steel.verdict, in_scope=False))
    assert due(steel)[0] == "classify! 2022"
    assert due(steel, decisions=[decided(steel, "I")]) == ["periodic_inspection 2027"]
    assert "classify! 2022" in due(
        first, replace(steel, consultation=2), decisions=[decided(first)]
    )


def test_a_bare_year_may_be_its_last_day():
    assert latest_of(
        [PartialDate(2020), PartialDate(2020, 6, 1), PartialDate(2019)]
    ) == PartialDate(2020)
    assert latest_of([PartialDate(2020, 7, 1), PartialDate(2020, 6, 1)]) == PartialDate(2020, 7, 1)
    assert latest_of([PartialDate(2020), None]) is None


def study(status, solver="safety", name="a.yaml", number=1):
    return SpanStudy(number, 1, name, solver, "2024-06-01", "", status, None)


def steps(class_="I", built=2000, history=None, **facts):
    """The actions but the periodic inspection, under rules that have the forecast."""
    facts |= {"year_built": built} if built else {}
    actions = due(seen(1, 2024, class_, kb=load_kb(), facts=facts), **history or {})
    return [action for action in actions if not action.startswith("periodic")]


def test_each_test_leads_to_the_next():
    assert steps() == steps("I", history={"more": [study("finished")]}) == ["carbonation_test 2029"]
    assert steps("II")[-1] == "carbonation_test 2029"
    assert steps("III")[-1] == steps("IV")[-1] == "carbonation_test! 2024"
    assert steps(carbonation_depth=5) == ["give_age!"]
    assert steps(test_due_age=40) == ["load_test 2040"]
    assert steps(stiffness_loss=5) == ["find_beta!"]
    assert steps(safety_index=3) == ["update_forecast!"]
    assert steps(history={"more": [study("running")]}) == ["await_studies!"]
    assert len(steps(history={"more": [study("waiting", "markov")]})) == 2
    for status in ("failed", "interrupted"):
        assert steps(history={"more": [study(status)]})[0] == "mend_study!"
    assert due(seen(0, "", None, False, load_kb())) == ["first_inspection!"]
    for age, action in [(38, "load_test"), (39.5, "load_test!"), (41, "load_test!")]:
        assert action in due(seen(1, "", "I", kb=load_kb(), facts={"age": age, "test_due_age": 40}))


def test_the_updated_forecast_leads_to_a_plan_and_to_strengthening():
    def tested(limit=60, outlook=None, history=None, **facts):
        facts |= {"updated_limit_age": limit} if limit else {}
        if outlook:
            options = list(load_kb().facts["strengthening_outlook"].options)
            facts["strengthening_outlook"] = options.index(outlook)
        return steps(history=history, safety_index=3, updated_life=30, **facts)

    assert tested() == ["plan 2045", "limit 2060"]
    assert [tested(39), tested(10)[0]] == [["plan! 2024", "limit 2039"], "plan! 2024"]
    assert tested(None) == []
    assert tested(outlook="no_plan") == ["other_methods!", "limit 2060"]
    for age, actions in [
        (20, ["strengthen 2020", "limit 2060"]),
        (61, ["limit 2060", "strengthen 2061"]),
    ]:
        assert tested(outlook="planned", strengthening_age=age) == actions
    for limit, age in [(60, 40), (60, 60), (None, 40)]:
        assert tested(limit, "planned", strengthening_age=age) == [f"strengthen {2000 + age}"]
    assert tested(outlook="no_plan", strengthening_age=40) == tested(outlook="no_plan")
    assert tested(outlook="planned") == ["limit 2060"]
    work = {"work": [("strengthening", "2024-07-01")]}
    assert (tested(history=work), tested(None, history=work)) == (["test_again 2060"], [])
    result = StudyResult("a.yaml", "ageing", facts={"updated_limit_age": 60})
    later = replace(study("finished"), tested_on="2024-08-01", result=result)
    assert tested(history=work | {"more": [later]}) == tested()
    other = replace(later, result=replace(result, facts={}))
    assert tested(history=work | {"more": [other]}) == ["test_again 2060"]


def test_what_is_overdue_comes_before_what_is_not_and_after_a_severe_class():
    assert due(seen(1, 2018, "II"), today=date(2023, 6, 1))[0] == "prevent 2023"
    late = status(seen(1, 2018, "II"), today=date(2023, 6, 2))
    assert [action["overdue"] for action in late.to_dict("en")["actions"]] == [True, True]
    assert [action.kind for action in late.urgent_actions] == ["prevent"]
    assert status(seen(1, 2024, "III")).urgent_actions == []
    assert steps("II", stiffness_loss=5) == ["find_beta!", "prevent 2029"]
    assert steps("III", stiffness_loss=5) == ["repair 2029", "find_beta!"]


def test_the_standing_as_plain_data():
    data = status(seen(1, 2024, "IV")).to_dict("en")
    first = data.pop("actions")[0]
    assert (first["due"], first["at_once"], first["overdue"]) == ("2024-06-01", True, False)
    assert data == {
        "class": "IV",
        "complete": True,
        "basis": "inspection",
        "consultation": 1001,
        "weight_limit": None,
        "next_inspection": "2029-06-01",
    }


def test_actions_are_ordered_by_being_pressing_then_by_date_then_by_age():
    assert steps("II", stiffness_loss=5, best_inspection_interval=2)[0] == "find_beta!"
    assert due(seen(1, "", "II", False))[:2] == ["complete_inspection!", "prevent"]
    assert steps("II", test_due_age=27) == ["load_test 2027", "prevent 2029"]
    assert steps("II", 1990, test_due_age=35) == ["load_test 2025", "prevent 2029"]
    planned = list(load_kb().facts["strengthening_outlook"].options).index("planned")
    facts = {"safety_index": 3, "updated_life": 30, "updated_limit_age": 10}
    undated = facts | {"strengthening_outlook": planned, "strengthening_age": 20}
    assert steps(built=None, **undated) == ["limit", "strengthen"]
    assert steps(built=2025, **facts)[0] == "plan 2025"


@pytest.mark.parametrize("class_", ["II", "III", "IV"])
def test_the_action_and_the_reason_quote_the_latest_finding(class_):
    partial = seen(2, 2021, class_, False)
    lower_bound = replace(partial.verdict, is_severest=False)
    found = status(seen(1, 2020, class_), replace(partial, verdict=lower_bound))
    (action,) = (each for each in found.actions if each.urgency)
    assert "or worse" in action.why.en
    assert "inspection #1002 (2021-06-01)" in found.reason.en


def test_a_record_of_an_inspection_speaks_before_a_study_or_an_older_record():
    first, second = seen(1, 2020, "III"), seen(2, 2020, "III", False)
    assert status(first, second, decisions=[decided(second, "III")]).basis.source == "decision"
    assert status(first, tests=[load_test(1, 2022, "III", 2)]).basis.source == "inspection"


def test_a_study_that_is_worse_alone_than_with_the_answers_still_dates_the_class():
    test = load_test(1, 2019, "IV", 3)
    inspection = fed(seen(1, 2022, "I"), "III", test)
    assert due(inspection, tests=[test], work=[("strengthening", 2020)]) == [
        "test_work! 2020",
        "periodic_inspection 2027",
    ]
