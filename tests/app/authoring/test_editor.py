import json
from datetime import date

import pytest

from spansage import InputError, load_kb
from spansage.authoring.editor.drafts import apply_draft
from spansage.authoring.editor.files import replace_rule_files
from spansage.engine.language.folders import read_sources
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.uploaded import add_batch
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.consultations import ConsultationSummary, add_consultation
from spansage.storage.rule_versions import list_versions
from spansage.storage.users import User, save_user
from spansage.web.state import AppState
from support.authoring import small_folder
from support.browser import client_of, visiting

GOAL = "/rules/small/goals/cracking"
MANY = {"extent": "many", "width": 0.05, "leaking": "no"}
COMMENT = (
    "peak: 60, below: 20, above: 20}}",
    "peak: 60, below: 20, above: 20}}  # この値は現地で確認する",
)
CASE = "  - {name: Wide is not good, given: {extent: few, width: 0.6}, expect: {class: fair}}\n"


@pytest.fixture
def folder(tmp_path):
    return small_folder(tmp_path / "rules", COMMENT, cases=CASE)


@pytest.fixture
def site(tmp_path, folder):
    site = AppState(tmp_path / "x.db", kbs=[str(folder)])
    span = find_or_add_span(site.database, "Harbour", "1")
    add_consultation(
        site.database, span, load_kb(folder), MANY, ConsultationSummary(), inspected_on=date.today()
    )
    return site


@pytest.fixture
def client(site):
    with client_of(site) as client:
        yield client


def form(folder, cells, **more):
    return {"version": load_kb(folder).hash, "cells": json.dumps(cells), **more}


def test_an_author_edits_previews_and_saves_one_line(site, folder):
    before = (folder / "kb.yaml").read_text("utf-8").splitlines()
    with visiting(site) as page:
        page.goto("/rules/small")
        page.click("svg a[href$='/cracking']")
        curve = page.locator("[data-rule='0.2'] .now")
        page.select_option("#stored", label="Harbour / 1")
        page.get_by_label("cracks Rule 3 Peak").fill("70")
        assert "L70 0.00" in curve.get_attribute("d")
        page.wait_for_selector("#trial th:text('Draft')")
        assert page.locator("#trial .tag").all_inner_texts() == ["fair", "good"]

        page.click("#preview")
        assert "fair → good" in page.inner_text("#review tr:has-text('Harbour / 1')")
        assert (folder / "kb.yaml").read_text("utf-8").splitlines() == before
        page.get_by_label("cracks Rule 3 Peak").fill("72")
        assert page.inner_text("#review") == ""
        page.click("#preview")
        page.click("#publish")
        page.wait_for_selector("#saved")

    after = (folder / "kb.yaml").read_text("utf-8").splitlines()
    ((old, new),) = [pair for pair in zip(before, after, strict=True) if pair[0] != pair[1]]
    assert new == old.replace("peak: 60", "peak: 72")
    assert site.registry.get("small").hash == load_kb(folder).hash


def test_what_was_entered_before_the_script_loaded_is_tried(site):
    with visiting(site) as page:
        delayed = []
        page.route("**/static/rules.js", lambda route: delayed.append(route))
        with page.expect_request("**/static/rules.js"):
            page.goto(GOAL, wait_until="commit")
        page.select_option("#stored", label="Harbour / 1")
        page.get_by_label("cracks Rule 3 Peak").fill("70")
        delayed[0].continue_()
        page.wait_for_selector("#trial th:text('Draft')")
        assert page.locator("#trial .tag").all_inner_texts() == ["fair", "good"]


def test_the_preview_shows_findings_failed_cases_and_uploaded_bridges(
    client, site, folder, tmp_path
):
    (table := tmp_path / "t.csv").write_text("id,extent,width\nB7,few,0.6\n", encoding="utf-8")
    add_batch(site.database, Inventory([table], load_kb(folder)), "North", "")
    page = client.post(f"{GOAL}/preview", data=form(folder, {"0.1.peak": "95"})).text
    for words in ("non_monotonic", "Failed: Wide is not good", "North / B7", 'name="anyway"'):
        assert words in page
    assert str(tmp_path) not in page


def test_a_change_that_fails_is_saved_only_knowingly_and_with_a_reason(client, folder):
    sent = form(folder, {"0.1.peak": "95"})
    for more in ({}, {"anyway": "on"}, {"note": "Agreed"}):
        assert client.post(GOAL, data=sent | more).status_code == 422
    assert load_kb(folder).hash == sent["version"]
    assert client.post(GOAL, data=sent | {"anyway": "on", "note": "Agreed"}).status_code == 200
    assert load_kb(folder).hash != sent["version"]


@pytest.mark.parametrize(
    "cells", [{"0.0.peak": "101"}, {"0.0.peak": "nan"}, {"0.0.below": ""}, {"9.0.peak": "1"}, [1]]
)
def test_a_bad_cell_is_refused(client, folder, cells):
    assert client.post(f"{GOAL}/preview", data=form(folder, cells)).status_code == 422


def test_a_refusal_names_the_cell_in_japanese(folder):
    with pytest.raises(InputError) as refusal:
        apply_draft(load_kb(folder), "cracking", {"0.1.peak": "101"})
    assert str(refusal.value) == "cracks, rule 2, peak: give a number from 0 to 100"
    assert refusal.value.describe("ja") == "cracks、ルール2、中心値：0〜100の数値を入力してください"


def test_a_rule_can_take_a_certainty_of_its_own_and_give_it_up(client, folder):
    for typed, certainty in (("０，９", 0.9), ("", None)):
        client.post(GOAL, data=form(folder, {"1.0.certainty": typed}))
        assert load_kb(folder).goals["cracking"].tables[1].rules[0].certainty == certainty


def test_a_save_is_refused_if_the_file_changed_meanwhile(client, folder):
    sent = form(folder, {"0.2.peak": "62"})
    theirs = read_sources(small_folder(folder, ("peak: 90", "peak: 91")))
    assert client.post(GOAL, data=sent).status_code == 409
    assert read_sources(folder) == theirs


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
def test_a_windows_file_keeps_its_encoding_and_line_ends(client, folder, encoding):
    path = folder / "kb.yaml"
    text = path.read_text("utf-8").replace("\n", "\r\n")
    path.write_bytes(text.encode(encoding))
    client.post(GOAL, data=form(folder, {"0.2.peak": "62"}))
    assert path.read_bytes() == text.replace("peak: 60", "peak: 62").encode(encoding)


def test_history_says_who_changed_what_and_restores_even_broken_files(client, site, folder):
    original = read_sources(folder)
    save_user(site.database, User("ann", "author"), "a long password")
    client.post("/login", data={"name": "ann", "password": "a long password"})
    client.post(GOAL, data=form(folder, {"0.2.peak": "62"}, note="<b>Survey"))
    edited, found = list_versions(site.database, "small")
    assert (edited.by, edited.action, found.action) == ("ann", "edited", "found")
    assert "about 62" in edited.changes[0].en
    assert "&lt;b&gt;Survey" in client.get("/rules/small/history").text

    (folder / "more.yaml").write_text("facts: [", encoding="utf-8")
    assert "more.yaml" in client.get("/rules/small").text
    page = client.get(f"/rules/small/history/{found.id}").text
    version = page.split('name="version" value="')[1][:64]
    client.post(f"/rules/small/history/{found.id}", data={"version": version})
    assert read_sources(folder) == original
    actions = [version.action for version in list_versions(site.database, "small")]
    assert actions == ["restored", "found", "edited", "found"]


def test_shipped_rules_are_copied_and_never_edited(client, site):
    shipped = site.registry.folder("element_rating")
    before, goal = read_sources(shipped), "/rules/element_rating/goals/deck_condition"
    sent = form(shipped, {"0.0.below": "21"}, anyway="on", note="Wider")
    assert client.post(goal, data=sent).status_code == 200
    assert client.post("/rules/element_rating/copy").status_code == 409
    assert read_sources(shipped) == before != read_sources(site.registry.folder("element_rating"))


def test_an_inspector_can_neither_see_nor_save(client, site, folder):
    save_user(site.database, User("bob", "inspector"), "a long password")
    client.post("/login", data={"name": "bob", "password": "a long password"})
    assert client.get("/rules").status_code == 403
    assert client.post(GOAL, data=form(folder, {"0.2.peak": "62"})).status_code == 403


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_page_opens(client, lang):
    for path in ("", "/small", "/small/book", "/small/history", "/small/goals/durability"):
        assert client.get(f"/rules{path}?lang={lang}").status_code == 200
    for path in ("/other", "/small/goals/other", "/small/history/9"):
        assert client.get(f"/rules{path}?lang={lang}").status_code == 404


def test_files_are_put_back_if_the_history_cannot_be_written(folder):
    before = read_sources(folder)
    with (
        pytest.raises(OSError, match="full"),
        replace_rule_files(folder, before, {"other.yaml": "a: 1"}),
    ):
        raise OSError("the disk is full")
    assert read_sources(folder) == before
