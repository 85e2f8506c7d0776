"""The editor tries a change on what the result page shows, and points out what is new."""

import json
from datetime import date

import pytest

from spansage import load_kb
from spansage.authoring.editor.review import stored_bridges
from spansage.authoring.editor.trial import stored_cases, try_case
from spansage.consultation.consultation import Consultation
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.studies import StudyResult, StudyRun, add_run
from spansage.training.consequences import new_check_errors
from spansage.web.state import AppState
from support.authoring import small_folder
from support.browser import client_of, visiting
from support.small_kb import small_kb

GOAL = "/rules/small/goals/cracking"
BY_STUDY = ("    worse: higher\n", "    worse: higher\n    solver: safety\n")
SOUND = {"extent": "few", "width": 0.05, "leaking": "no"}
KINDER = ("peak: 50", "peak: 85")  # for few, wide cracks
OLD_SLIP, NEW_SLIP = ("peak: 40", "peak: 95"), ("peak: 20", "peak: 55")


@pytest.fixture
def site(tmp_path):
    site = AppState(tmp_path / "x.db", kbs=[str(small_folder(tmp_path / "rules", BY_STUDY))])
    with site.database:
        yield site


def inspect(site, facts, year):
    span, kb = find_or_add_span(site.database, "Harbour", "1"), site.registry.get("small")
    return Consultation.start(site.database, span, kb, facts, inspected_on=date(year, 6, 1))


@pytest.fixture
def studied(site):
    """It looks sound, but a study found wide cracks."""
    result = StudyResult("a.yaml", "safety", facts={"width": "0.6 mm"})
    add_run(
        site.database, find_or_add_span(site.database, "Harbour", "1").id, StudyRun(result), "2020"
    )
    return inspect(site, SOUND, 2020)


def test_the_preview_and_the_trial_agree_with_the_result_page(site, studied):
    shown, kb = studied.diagnosis(), site.registry.get("small")
    (effect,) = stored_bridges(site.database, kb, small_kb(BY_STUDY, KINDER)).bridges
    assert (
        (effect.old_class, effect.new_class) == (shown.verdict.class_, "good") == ("fair", "good")
    )
    trial = try_case(kb, "cracking", SOUND, studied.record.studies)
    scores = [effect.scores["cracking"].old, trial.scores["cracking"]]
    assert scores == pytest.approx([shown.goals["cracking"].score] * 2, abs=0.01)


def test_a_stored_bridge_is_tried_with_its_studies(site, studied):
    with visiting(site) as page:
        page.goto(GOAL)
        page.select_option("#stored", label="Harbour / 1, with its studies")
        assert page.inner_text("#trial .tag") == "fair"
        page.get_by_label("cracks Rule 2 Peak").fill("85")
        page.wait_for_selector("#trial th:text('Draft')")
        assert page.locator("#trial .tag").all_inner_texts() == ["fair", "good"]


@pytest.mark.parametrize(
    ("later", "years"),
    [
        ({}, [2020]),
        (dict.fromkeys(SOUND), [2020]),
        ({"leaking": "no"}, [2020, 2024]),
        (SOUND, [2024]),
    ],
)
def test_only_a_full_inspection_puts_an_earlier_one_aside(site, later, years):
    inspect(site, SOUND | {"width": 0.6}, 2020)
    inspect(site, later, 2024)
    cases = stored_cases(site.database, site.registry.get("small"))
    assert [case.record.inspected_on.year for case in cases] == years
    assert len({case.name for case in cases}) == len(years)


def test_an_empty_consultation_does_not_repeat_the_studies_of_the_last(site, studied):
    inspect(site, {}, 2024)
    (case,) = stored_cases(site.database, site.registry.get("small"))
    assert case.record.id == studied.record.id


def test_an_old_error_does_not_hide_a_new_one_of_its_code():
    old, moved = small_kb(OLD_SLIP), ("format: 1", "# A new line.\nformat: 1")
    assert new_check_errors(old, small_kb(OLD_SLIP, moved)) == []
    (error,) = new_check_errors(old, small_kb(OLD_SLIP, NEW_SLIP, moved))
    assert (error.code, "cracks" in error.message.en) == ("non_monotonic", True)
    assert new_check_errors(old, small_kb(("peak: 40", "peak: 99")))  # it has grown


def test_the_preview_tells_a_new_error_from_an_old_one(tmp_path):
    folder = small_folder(tmp_path / "rules", OLD_SLIP)
    form = {"version": load_kb(folder).hash, "cells": json.dumps({"0.3.peak": "55"})}
    with client_of(AppState(tmp_path / "x.db", kbs=[str(folder)])) as client:
        page = client.post(f"{GOAL}/preview", data=form).text
    assert (page.count("New with this change"), page.count("non_monotonic")) == (1, 2)
