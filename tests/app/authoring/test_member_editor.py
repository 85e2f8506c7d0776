"""The browser editor on rules with members, repetition and reuse."""

import json
from datetime import date

import pytest

from spansage import load_kb
from spansage.engine.language.folders import read_sources
from spansage.library import SHIPPED_KBS
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.consultations import ConsultationSummary, add_consultation
from spansage.storage.rule_versions import list_versions
from spansage.web.state import AppState
from support.authoring import small_folder
from support.browser import client_of, visiting
from support.member_rules import USER_RULES, member_folder, member_text

HARBOUR = {"spans": 1, "coastal": "no", "B1.member": "beam", "B1.span": 1, "B1.crack": "a"}
HARBOUR |= {"B1.rust": "e", "S1.member": "slab", "S1.crack": "c"}
CASE = "  - {name: Wide is not good, given: {extent: few, width: 0.6}, expect: {class: fair}}\n"


def form(folder, cells, **more):
    return {"version": load_kb(folder).hash, "cells": json.dumps(cells), **more}


def test_an_author_tries_members_and_saves_a_shared_number_in_one_line(tmp_path):
    folder = member_folder(tmp_path / "rules")
    site = AppState(tmp_path / "x.db", kbs=[str(folder)])
    span, summary = find_or_add_span(site.database, "Harbour", "1"), ConsultationSummary()
    add_consultation(
        site.database, span, load_kb(folder), HARBOUR, summary, inspected_on=date.today()
    )
    with visiting(site) as page:
        page.goto("/rules/whole/goals/crack_state")
        assert "crack state, rust state" in page.inner_text(".shared-notice")
        assert page.get_by_label("grade Rule 2 Peak").get_attribute("data-shared") is None

        page.select_option("#member-type", "slab")
        page.select_option("[data-fact=crack]", "e")
        page.wait_for_selector("#trial .tag:text-is('poor')")

        page.select_option("#stored", label="Harbour / 1")
        page.select_option("#member", "S1")
        page.get_by_label("grade Rule 1 Peak").fill("70")
        page.wait_for_selector("#trial:not(.stale) th:text('Draft')")
        assert page.locator("#trial .tag").all_inner_texts() == ["poor", "poor", "fair", "good"]

        page.click("#preview")
        assert "S1 fair → good" in page.inner_text("#review tr:has-text('Harbour / 1')")
        page.click("#publish")
        page.wait_for_selector("#saved")
    assert (folder / "kb.yaml").read_text("utf-8") == member_text(("peak: 60", "peak: 70"))


@pytest.fixture
def user(tmp_path):
    """Rules that use the small rules, which lie beside them."""
    small_folder(tmp_path / "small", cases=CASE)
    (folder := tmp_path / "user").mkdir()
    (folder / "kb.yaml").write_text(USER_RULES, encoding="utf-8")
    return folder


def test_a_used_file_is_saved_in_a_copy_and_restored(tmp_path, user):
    site, goal = AppState(tmp_path / "x.db", kbs=[str(user)]), "/rules/user/goals/cracking"
    original = (tmp_path / "small" / "kb.yaml").read_bytes()
    with client_of(site) as client:
        assert "This goal comes from small" in client.get(goal).text
        assert client.post(goal, data=form(user, {"0.2.peak": "62"})).status_code == 200
        copy = user / "small" / "kb.yaml"
        assert copy.read_bytes() == original.replace(b"peak: 60", b"peak: 62")
        assert (user / "small" / "cases.yaml").exists()
        assert site.registry.get("user").hash == load_kb(user).hash

        first = list_versions(site.database, "user")[-1]
        client.post(f"/rules/user/history/{first.id}", data={"version": load_kb(user).hash})
    assert copy.read_bytes() == (tmp_path / "small" / "kb.yaml").read_bytes() == original
    assert load_kb(user).hash == first.hash


def test_a_change_to_a_used_file_meets_its_own_check_and_cases(tmp_path, user):
    sent, goal = form(user, {"0.1.peak": "95"}), "/rules/user/goals/cracking"
    with client_of(AppState(tmp_path / "x.db", kbs=[str(user)])) as client:
        page = client.post(f"{goal}/preview", data=sent).text
        assert "New with this change" in page
        assert "Failed: Wide is not good" in page
        assert client.post(goal, data=sent).status_code == 422
    assert not (user / "small").exists()


def test_a_copy_of_road_bridge_never_changes_the_shipped_rules(tmp_path):
    site, before = AppState(tmp_path / "x.db"), read_sources(SHIPPED_KBS / "road_bridge")
    with client_of(site) as client:
        client.post("/rules/road_bridge/copy")
        folder = site.registry.folder("road_bridge")
        assert read_sources(folder) == before
        assert not (folder / "rc_bridge").exists()
        sent = form(folder, {"0.0.below": "21"}, anyway="on", note="Wider")
        client.post("/rules/road_bridge/goals/shear_cracking", data=sent)
    changed = {name for name, text in read_sources(folder).items() if text != before[name]}
    assert changed == {"rc_bridge/girder_cracks.yaml"}
    assert read_sources(SHIPPED_KBS / "road_bridge") == before
