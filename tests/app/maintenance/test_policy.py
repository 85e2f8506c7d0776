"""The `maintenance` section of a knowledge base, and what it changes in a span's actions."""

from dataclasses import replace
from datetime import date

import pytest

from spansage import load_kb
from spansage.cases import Case
from spansage.consultation.policy import policy_of
from spansage.engine.checks.versions.changes import changes
from spansage.engine.errors import InputError
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.answers import parse_answers
from spansage.maintenance.history import SpanHistory
from spansage.maintenance.sources import case_history
from spansage.maintenance.status import span_status
from spansage.numerics.reliability.curves import BETA_LIMIT
from spansage.storage.records.repairs import Repair
from support import ROOT
from support.plain_kb import RULES, findings, plain_kb

TODAY = date(2021, 1, 15)
PERIODS = "periods: {inspection_years: %d, repair_years: %d, planning_years: 15}"


def with_policy(section):
    return load_sources({"kb.yaml": RULES, "policy.yaml": f"maintenance: {{{section}}}"})


def inspection(kb, class_="III", full=True, **more):
    facts = findings(class_, full=full) | {"inspection_year": 2020} | more
    return case_history(kb, Case("a", parse_answers(kb.facts, facts))).latest


def actions(*inspections, **history):
    return {a.kind: a for a in span_status(SpanHistory(inspections, **history), TODAY).actions}


def due(*inspections):
    return {kind: str(action.due) for kind, action in actions(*inspections).items()}


def test_rules_without_the_section_follow_the_shipped_one():
    stored = load_kb(ROOT / "tests/formats/1/rules")
    policy = policy_of(stored)
    assert stored.maintenance is None
    assert (policy.periods.inspection_years, policy.periods.repair_years) == (5, 5)
    assert (policy.periods.planning_years, policy.limit.below) == (15, BETA_LIMIT)
    assert dict(policy.tests) == dict(load_kb().maintenance.tests)
    assert due(inspection(plain_kb())) == {"repair": "2025", "periodic_inspection": "2025"}


def test_changed_periods_change_the_dates_and_the_reasons():
    seen = inspection(with_policy(PERIODS % (2, 3)))
    assert due(seen) == {"repair": "2023", "periodic_inspection": "2022"}
    why = actions(seen)["repair"].why
    assert "within three years" in why.en
    assert "3年以内" in why.ja


def test_a_changed_limit_and_changed_work_change_the_actions():
    strict = with_policy("limit: {fact: safety_index, below: 3}")
    assert "restrict" in actions(inspection(strict, safety_index=2.5))
    assert "restrict" not in actions(inspection(plain_kb(), safety_index=2.5))
    repairs = [Repair(1, 1, 1, "repair", "", date(2021, 1, 1), "", "")]
    kb = with_policy(
        "work: {damage: [replacement], capacity: [replacement], restriction: [restriction]}"
    )
    assert "repair" in actions(inspection(kb), repairs=repairs)
    assert "repair" not in actions(inspection(plain_kb()), repairs=repairs)


def test_a_partial_inspection_under_a_lenient_policy_puts_nothing_off():
    lenient = with_policy(PERIODS % (9, 9) + ", limit: {fact: safety_index, below: 1}")
    first = replace(inspection(plain_kb(), safety_index=2), consultation=1)
    second = replace(inspection(lenient, full=False, inspection_year=2021), consultation=2)
    dates = due(first, second)
    assert (dates["repair"], dates["periodic_inspection"]) == ("2025", "2025")
    assert "restrict" in dates


@pytest.mark.parametrize(("advised", "year"), [(0.5, "2021"), (2, "2022"), (12, "2023")])
def test_a_study_only_shortens_the_interval(advised, year):
    fact = "facts: {best_inspection_interval: {range: [0, 50]}}\n"
    kb = load_sources({"kb.yaml": RULES, "p.yaml": f"{fact}maintenance: {{{PERIODS % (3, 5)}}}"})
    assert due(inspection(kb, best_inspection_interval=advised))["periodic_inspection"] == year


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("limit: {fact: safety_indx, below: 2}", 'unknown fact "safety_indx"'),
        ("limit: {fact: damage, below: 2}", "needs a fact that is a number"),
        (PERIODS % (0, 5), "inspection_years"),
        ("work: {damage: [paint], capacity: [repair], restriction: [repair]}", "paint"),
    ],
)
def test_a_faulty_section_is_refused_with_its_place(section, message):
    with pytest.raises(InputError, match=f"policy.yaml:1: .*{message}"):
        with_policy(section)


def test_an_unknown_fact_among_the_tests_is_refused():
    sources = dict(load_kb().sources)
    sources["maintenance.yaml"] = sources["maintenance.yaml"].replace("stiffness_loss", "stiff")
    with pytest.raises(InputError) as caught:
        load_sources(sources)
    assert str(caught.value).count('unknown fact "stiff"') == 2


def test_only_one_file_may_hold_the_section():
    section = f"maintenance: {{{PERIODS % (5, 5)}}}\n"
    with pytest.raises(InputError, match=r"already defined at kb\.yaml") as caught:
        load_sources({"kb.yaml": RULES + section, "more.yaml": section})
    assert "既に定義されています" in caught.value.describe("ja")


def test_a_comparison_of_versions_shows_a_changed_period():
    (change,) = changes(with_policy(PERIODS % (5, 5)), with_policy(PERIODS % (5, 3)))
    assert (change.keys, change.file) == (("periods", "repair_years"), "policy.yaml")
