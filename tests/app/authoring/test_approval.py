import json
import pickle
from datetime import date

import pytest

from spansage import InputError, diagnose, load_kb
from spansage.consultation.consultation import Consultation
from spansage.engine.approval.files import APPROVALS_FILE
from spansage.engine.approval.meaning import SETTINGS, entry_digests, meaning_hash
from spansage.engine.approval.notice import model_notice
from spansage.engine.checks.versions.changes import changes
from spansage.engine.language.loader import load_sources
from spansage.engine.language.schema import RuleFile
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.uploaded import add_batch
from spansage.storage.errors import Conflict
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.users import User, save_user
from spansage.web.state import AppState
from support.authoring import small_folder
from support.browser import client_of
from support.member_rules import USER_RULES, user_sources
from support.small_kb import small_text

NOTICE = (
    "id: small\n",
    "id: small\nnotice:\n"
    "  en: These rules are model-written and await an engineer's approval. Not for steel.\n"
    "  ja: このルールはAIモデルが作成したもので、技術者の承認を受けていません。鋼橋は除く。\n",
)
CASE = "  - {name: Wide is not good, given: {extent: few, width: 0.6}, expect: {class: fair}}\n"
THRESHOLD = ("at_least: 1}", "at_least: 2}")


@pytest.fixture
def folder(tmp_path):
    return small_folder(tmp_path / "small", NOTICE, cases=CASE)


def is_approved(folder):
    return "Approved by" in load_kb(folder).main.notice.en


def test_results_name_the_approver_and_the_model_and_await_nothing(cli, folder, tmp_path):
    before = load_kb(folder)
    outcome = cli("approve", folder, "--by", "山田 太郎", "--remark", "Seen: all #1", "--json")
    (approval,) = json.loads(outcome.out)["approvals"]
    assert (approval["remark"], approval["version"]) == ("Seen: all #1", before.hash)
    (case := tmp_path / "case.yaml").write_text("id: a\nfacts: {width: 2}", encoding="utf-8")
    result = diagnose(case, kb=folder)
    assert result.notice.en == (
        f"Approved by 山田 太郎 on {date.today()} (version {before.hash[:12]}). "
        "A model wrote the first draft of these rules. Not for steel."
    )
    assert result.notice.ja.endswith("初稿はAIモデルが作成しました。鋼橋は除く。")
    assert "受けていません" not in result.notice.ja
    kb = load_kb(folder)
    assert (kb.hash, changes(before, kb)) == (before.hash, [])
    assert pickle.loads(pickle.dumps(kb)).main.notice == result.notice
    assert "山田" not in model_notice(kb).en + model_notice(kb).ja


@pytest.mark.parametrize(
    ("edit", "stands"),
    [
        (("facts:", "# Checked on site.\nfacts:  # all"), True),
        (("{at_least: 1}", '{"at_least":   1.0}'), True),
        (("{extent: few, width: small}", "{width: small, extent: [few]}"), True),
        (("ask: How many?", "optional: false\n    ask: How many?"), True),
        (THRESHOLD, False),
        (("choices: [few, many]", "choices: [many, few]"), False),
        (("good: {}, fair: {}, poor: {}", "good: {}, poor: {}, fair: {}"), False),
        (("How wide?", "How long?"), False),
        (("ask: How many?", "picture: a.png\n    ask: How many?"), False),
        (("id: worn,", "id: worn, fixed: yes,"), False),
        (("facts:", "calibration: {severe_from: poor, intercept: 1}\nfacts:"), False),
        (("id: small", "id: other"), False),
    ],
)
def test_only_a_change_of_meaning_makes_it_lapse(cli, folder, edit, stands):
    before = load_kb(folder)
    cli("approve", folder, "--by", "chief")
    small_folder(folder, NOTICE, edit)
    assert is_approved(folder) == stands
    assert ("await" in load_kb(folder).main.notice.en) != stands
    assert bool(changes(before, load_kb(folder))) != stands


def test_a_move_to_another_file_keeps_the_meaning():
    rules, rest = small_text().split("\nrules:\n")
    moved = load_sources({"kb.yaml": rules, "more.yaml": "rules:\n" + rest})
    assert meaning_hash(moved) == meaning_hash(load_sources({"kb.yaml": small_text()}))


def test_every_section_of_the_language_is_covered():
    keys = entry_digests(load_kb("road_bridge"))
    covered = {name if section == SETTINGS else section for section, name in keys}
    assert covered >= RuleFile.model_fields.keys() - {"format", "for_each"}


def test_a_change_in_used_rules_lapses_it_and_their_approval_is_not_ours(cli, folder, tmp_path):
    (user := tmp_path / "user").mkdir()
    (user / "kb.yaml").write_text(USER_RULES, encoding="utf-8")
    cli("approve", folder, "--by", "chief")
    assert not is_approved(user)
    cli("approve", user, "--by", "chief")
    assert "A model wrote the first draft" in load_kb(user).main.notice.en
    small_folder(folder, NOTICE, THRESHOLD)
    assert load_kb(user).main.notice.en.startswith("This version of the rules awaits")
    assert meaning_hash(load_sources(user_sources())) != meaning_hash(load_kb(user))


@pytest.mark.parametrize(
    "edit", [("weakest_below: 65", "weakest_below: 5"), ("peak: 20", "peak: 99")]
)
def test_rules_that_fail_a_case_or_the_check_are_not_approved(cli, folder, edit):
    small_folder(folder, edit)
    assert cli("approve", folder, "--by", "chief").status == 1
    assert not (folder / APPROVALS_FILE).exists()


def test_shipped_rules_a_blank_name_and_a_copy_are_not_approved(cli, folder, tmp_path):
    assert "spansage new" in cli("approve", "rc_bridge", "--by", "chief").err
    assert cli("approve", folder, "--by", " ").status == 2
    cli("approve", folder, "--by", "chief")
    cli("new", tmp_path / "copy", "--from", folder)
    assert not (tmp_path / "copy" / APPROVALS_FILE).exists()


def test_after_a_change_only_what_changed_needs_review(cli, folder):
    def waiting():
        parts = json.loads(cli("approve", folder, "--status", "--json").out)["parts"]
        return {part["id"]: part["changed"] for part in parts if not part["reviewed"]}

    cli("approve", folder, "--by", "chief", "--goal", "cracking")
    assert list(waiting()) == ["durability", "other verdict", "other settings"]
    assert not is_approved(folder)
    cli("approve", folder, "--by", "chief")
    assert waiting() == {}
    small_folder(folder, NOTICE, THRESHOLD)
    assert waiting() == {"cracking": ["open"]}
    outcome = cli("approve", folder, "--status")
    assert (outcome.status, "has lapsed" in outcome.out) == (1, True)


def test_a_newer_file_of_approvals_is_refused_by_name(folder):
    (folder / APPROVALS_FILE).write_text("format: 3\n", encoding="utf-8")
    with pytest.raises(InputError, match="file of approvals has format 3"):
        load_kb(folder)


def start(site):
    span = find_or_add_span(site.database, "Harbour", "1")
    kb = site.registry.get("small")
    return Consultation.start(site.database, span, kb, inspected_on=date.today()).record.id


def test_stored_results_name_the_approver_of_their_own_version(tmp_path, folder):
    site = AppState(tmp_path / "x.db", kbs=[str(folder)])
    save_user(site.database, User("ann", "author"), "a long password")
    number, meaning = start(site), meaning_hash(load_kb(folder))
    (table := tmp_path / "t.csv").write_text("id,width\nB7,0.8\n", encoding="utf-8")
    add_batch(site.database, Inventory([table], load_kb(folder)), "North", "")
    with client_of(site) as client:
        client.post("/login", data={"name": "ann", "password": "a long password"})
        assert "await" in client.get("/inventories/1").text
        assert client.post("/rules/small/approval", data={"meaning": "other"}).status_code == 409
        client.post("/rules/small/approval", data={"meaning": meaning, "by": "somebody else"})
        assert "Approved by ann" in client.get(f"/consultations/{number}/report").text
        assert "Approved by ann" in client.get("/inventories/1").text
    small_folder(folder, NOTICE, THRESHOLD)
    site = AppState(tmp_path / "x.db", kbs=[str(folder)])
    old, new = (Consultation.open(site.database, n).diagnosis() for n in (number, start(site)))
    assert ("ann" in old.notice.en, "ann" in new.notice.en) == (True, False)


def test_a_server_can_diagnose_only_with_approved_rules(tmp_path, folder):
    site = AppState(tmp_path / "x.db", kbs=[str(folder)], approved_only=True)
    case, kb = {"kb": "small", "facts": {"width": 2}}, load_kb(folder)
    with client_of(site) as client:
        assert client.post("/api/diagnose", json=case).status_code == 409
        assert site.registry.for_consultations() == []
        with pytest.raises(Conflict, match="not approved"):
            start(site)
        client.post("/rules/small/approval", data={"meaning": meaning_hash(kb), "by": "chief"})
        assert "chief" in client.post("/api/diagnose", json=case).json()["notice"]
        edit = {"version": kb.hash, "cells": json.dumps({"0.2.peak": "62"})}
        assert client.post("/rules/small/goals/cracking", data=edit).status_code == 409
    assert load_kb(folder).hash == kb.hash
