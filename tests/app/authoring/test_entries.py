"""Entries changed through their forms' routes, in a draft."""

import io
import json
import re
import tempfile
from datetime import date
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from spansage import InputError, load_kb
from spansage.authoring.editor.editor import KnowledgeBaseEditor
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.entries import saving
from spansage.authoring.entries.fields import form_of
from spansage.authoring.entries.sections import SECTIONS, SETTING_KEYS
from spansage.authoring.entries.written import (
    change_entry,
    delete_entry,
    find_entry,
    written_entries,
)
from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.consultation.consultation import Consultation
from spansage.engine.rewriting.alignment import plain
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.uploaded import add_batch
from spansage.storage.database import Database
from spansage.storage.errors import Conflict
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.rule_versions import list_versions
from spansage.storage.users import User, save_user
from spansage.web.routes import rule_approval, rule_disputes, rule_entries, rules
from spansage.web.state import AppState
from support.authoring import small_folder
from support.browser import client_of
from support.member_rules import MEMBER_RULES, member_text
from support.small_kb import small_text

CASE = "  - {name: Wide is not good, given: {extent: few, width: 0.6}, expect: {class: fair}}\n"


@pytest.fixture
def site(tmp_path):
    return AppState(tmp_path / "x.db", kbs=[str(small_folder(tmp_path / "rules", cases=CASE))])


@pytest.fixture
def client(site):
    with client_of(site) as client:
        yield client


def editor_of(site):
    return KnowledgeBaseEditor(site.registry, site.database, "small")


def sent(site, section, name, **values):
    entry = find_entry(editor_of(site).working, SECTIONS[section], name)
    return {"id": name, "seen": entry.digest, "value": json.dumps(plain(entry.value) | values)}


def changed(section, name, change):
    files = RuleFiles.of({"kb.yaml": MEMBER_RULES})
    entry = find_entry(files, SECTIONS[section], name)
    change(value := plain(entry.value))
    return change_entry(files, entry, value)["kb.yaml"]


def conclusion(goal, row):
    return goal["tables"][0]["rules"][row]["then"]


@pytest.mark.parametrize(
    ("section", "name", "change", "edit"),
    [
        ("facts", "rust", lambda f: f.update(ask="How bad?"), ("ask: Grade", 'ask: "How bad?"')),
        ("facts", "rust", lambda f: f.update(of="slab"), ("of: beam, worst", "of: slab, worst")),
        ("goals", "rust_state", lambda g: conclusion(g, 1).update(peak=25), ("t: 30", "t: 25")),
        ("goals", "rust_state", lambda g: conclusion(g, 0).update(peak=55), ("k: 60", "k: 55")),
        (
            *("goals", "state", lambda g: g["from"]["rust_state"].update(influence="low")),
            ("{<defect>_state: {}}", "{crack_state: {}, rust_state: {influence: low}}"),
        ),
        (
            *("goals", "state", lambda g: g["from"].pop("rust_state")),
            ("{<defect>_state: {}}", "{crack_state: {}}"),
        ),
        ("goals", "state", lambda g: g.update(combine="dempster"), (": worst", ": dempster")),
    ],
)
def test_a_repeated_entry_is_changed_where_its_author_wrote_it(section, name, change, edit):
    assert changed(section, name, change) == member_text(edit)


@pytest.mark.parametrize(
    ("section", "name", "change"),
    [
        ("goals", "rust_state", lambda goal: conclusion(goal, 0).update(peak=55)),
        ("goals", "rust_state", lambda goal: goal["tables"][0]["rules"].pop()),
        ("facts", "rust", lambda fact: fact.update(ask={"en": "Rust?", "ja": "さび"})),
        ("facts", "rust", lambda fact: fact.update(help="Look closely.")),
    ],
)
def test_one_repeated_entry_can_be_changed_alone(section, name, change):
    files = RuleFiles.of({"kb.yaml": MEMBER_RULES})
    values = {e.name: plain(e.value) for e in written_entries(files, SECTIONS[section])}
    change(values[name])
    entry = find_entry(files, SECTIONS[section], name)
    new = RuleFiles.of(change_entry(files, entry, values[name], alone=True))
    assert {e.name: e.value for e in written_entries(new, SECTIONS[section])} == values


def test_a_row_added_to_a_repeated_table_is_repeated_too():
    row = {"if": {"rust": "a"}, "then": {"peak": 90, "below": 20, "above": 20}}
    text = changed("goals", "rust_state", lambda goal: goal["tables"][0]["rules"].append(row))
    assert "- {if: {<defect>: a}, then: {peak: 90, below: 20, above: 20}}" in text


def test_every_key_of_every_form_has_a_japanese_label():
    forms = [form_of(section, "", "ja") for section in SECTIONS.values() if section.path]
    forms += [form_of(SECTIONS["settings"], key, "ja") for key in SETTING_KEYS]
    assert set(re.findall(r'"label": "([ -!#-~]*)"', json.dumps(forms, ensure_ascii=False))) == {
        "ID"
    }


def test_an_edit_is_a_draft_until_it_is_published(client, site):
    before = site.registry.get("small").hash
    client.post("/rules/small/entries/rules", data=sent(site, "rules", "open", because="Wide."))
    assert site.registry.get("small").hash == load_kb(site.registry.folder("small")).hash == before
    assert "Wide." in client.get("/rules/small/draft").text
    assert client.post("/rules/small/draft", data={"version": before}).status_code == 409
    client.post("/rules/small/draft", data={"version": editor_of(site).working.hash})
    assert site.registry.get("small").rules["open"].rule.because.en == "Wide."
    assert editor_of(site).draft is None


def test_two_authors_can_change_different_entries_but_not_the_same(client, site):
    forms = [sent(site, "rules", name, because=name) for name in ("open", "worn", "open")]
    statuses = [client.post("/rules/small/entries/rules", data=f).status_code for f in forms]
    assert statuses == [200, 200, 409]


def test_a_question_that_is_still_used_cannot_be_removed(client, site):
    reply = client.post("/rules/small/entries/facts/remove", data=sent(site, "facts", "width"))
    assert (reply.status_code, editor_of(site).draft) == (422, None)
    assert "Rule “open”" in reply.text


def test_a_bad_form_is_refused(client, site):
    values = ["", "null", "[1]", "NaN", '{"pairs": 3}', '{"pairs": [["a", 1], ["a", 2]]}']
    for section, value in product(("facts", "rules", "cases"), [*values, '"\\ud800"', "[" * 999]):
        reply = client.post(f"/rules/small/entries/{section}", data={"value": value})
        assert reply.status_code == 422, (section, value)
    assert editor_of(site).draft is None


def test_an_uploaded_picture_keeps_only_its_pixels(client):
    Image.new("RGB", (8, 5)).save(image := io.BytesIO(), "PNG")
    upload = {"picture": ("a.png", image.getvalue() + b"<script>")}
    name = client.post("/rules/small/pictures", files=upload).json()["name"]
    served = client.get(f"/pictures/small/{name}")
    assert (served.headers["content-type"], b"script" in served.content) == ("image/jpeg", False)
    for refused in ("a.svg", "a.png"):
        reply = client.post("/rules/small/pictures", files={"picture": (refused, b"<svg/>")})
        assert reply.status_code == 415


def test_retrained_rules_join_the_draft_unless_it_changes_the_same_value(client, site):
    old = {"kb.yaml": small_text()}
    client.post("/rules/small/entries/rules", data=sent(site, "rules", "open", because="Wide."))
    editor_of(site).propose(old, {"kb.yaml": small_text(("peak: 60", "peak: 58"))}, "ann")
    both = small_text(("peak: 60", "peak: 58"), ("Seal it.}}", "Seal it.}, because: Wide.}"))
    assert editor_of(site).working.sources == {"kb.yaml": both}
    with pytest.raises(Conflict, match="same values"):
        editor_of(site).propose(old, {"kb.yaml": small_text(("peak: 60", "peak: 57"))}, "ann")


def test_this_is_wrong_leads_to_the_rule_and_keeps_the_bridge(client, site, tmp_path):
    span, kb = find_or_add_span(site.database, "Harbour", "1"), site.registry.get("small")
    Consultation.start(site.database, span, kb, inspected_on=date.today()).answer("width", 1.5)
    (table := tmp_path / "t.csv").write_text("id,extent,width\nB7,few,0.8\n", encoding="utf-8")
    add_batch(site.database, Inventory([table], kb), "North", "")
    assert "/consultations/1/wrong" in client.get("/consultations/1/result").text
    for path, rule, right in (
        ("consultations/1", "open", "fair"),
        ("inventories/1/rows/0", "worn", "poor"),
    ):
        deciding = (
            client.get(f"/{path}/wrong").text.split('id="deciding"')[1].split("</section>")[0]
        )
        assert re.findall(r"rules/form\?id=(\w+)", deciding) == [rule]
        assert 'id="kept"' in client.post(f"/{path}/wrong", data={"right": right}).text
    files = editor_of(site).working
    assert (
        "given: {extent: few, width: 0.8}\n    expect: {class: poor}" in files.texts["cases.yaml"]
    )
    assert [failure.case.en[:2] for failure in files.case_run.failures] == ["Ha", "B7"]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_page_opens(client, lang):
    paths = ["draft", "approval", "approval/part?id=cracking", "merge", "status"]
    paths += [f"entries/{name}" for name in SECTIONS]
    paths += [f"entries/{name}/form" for name in SECTIONS if name != "settings"]
    paths += [f"entries/settings/form?id={key}" for key in SETTING_KEYS]
    for path in paths:
        assert client.get(f"/rules/small/{path}", headers={"accept-language": lang}).is_success, (
            path
        )
    for path in ("entries/other", "entries/facts/form?id=other", "entries/settings/form?id=id"):
        assert client.get(f"/rules/small/{path}?lang={lang}").status_code == 404


def test_an_inspector_can_do_none_of_it_by_page_or_api(client, site):
    save_user(site.database, User("bob", "inspector"), "a long password")
    client.post("/login", data={"name": "bob", "password": "a long password"})
    routes = [
        r for m in (rules, rule_entries, rule_approval, rule_disputes) for r in m.router.routes
    ]
    assert len(routes) > 25
    for route in routes:
        path = re.sub(r"\{\w+\}", "1", route.path.replace("{name}", "small"))
        for method in route.methods:
            assert client.request(method, path).status_code == 403, path
    described = client.get("/openapi.json").json()["paths"]
    assert {m for path, methods in described.items() if "/kbs" in path for m in methods} == {"get"}


# Comments on lines of their own, which no edit may lose.
COMMENTED = re.sub(
    r"(?m)^( *)(?=\w+:|- )", lambda m: f"{m[1]}# 注{m.start()}\n{m[1]}", MEMBER_RULES
)
_TEXTS = st.sampled_from(
    ["a: b", "#1", "ひびわれ", "no", "𠮷", "1956", "Is it, or not?", "word " * 30 + "end"]
)
_EDITS = st.tuples(
    st.sampled_from(["facts", "goals", "rules", "causes", "cases"]),
    st.sampled_from(["add", "reword", "renumber", "reorder", "remove"]),
    st.integers(0, 99),
    _TEXTS,
)


def new_entry(section, text, number):
    table = {
        "id": "t",
        "rules": [{"if": {"coastal": "yes"}, "then": {"peak": number, "below": 9, "above": 9}}],
    }
    return {
        "facts": {"ask": text, "choices": {"9": text, "8": {"ja": text}}},
        "goals": {"label": {"en": text, "ja": text}, "tables": [table]},
        "rules": {
            "if": {"any": [{"spans": {"above": 2}}, {"coastal": "no"}]},
            "then": {"advise": text},
        },
        "causes": {"label": text},
        "cases": {"name": f"{text} {number}", "given": {"spans": 1}, "expect": {"class": "good"}},
    }[section]


def renumbered(value):
    if isinstance(value, dict):
        return {key: renumbered(item) for key, item in value.items()}
    if isinstance(value, list):
        return [renumbered(item) for item in value]
    return value + 1 if type(value) is int else value


def edited(files, section_name, action, number, text):
    section = SECTIONS[section_name]
    entries = written_entries(files, section)
    if action == "add" or not entries:
        value = new_entry(section_name, text, number)
        return saving.with_new(files, section, saving.new_name(files, section, "", value), value)
    entry = entries[number % len(entries)]
    if action == "remove":
        return delete_entry(files, entry)
    value = plain(entry.value)
    new = {
        "reword": value | {"because": {"ja": text}},
        "renumber": renumbered(value),
        "reorder": dict(reversed(value.items())),
    }[action]
    return change_entry(files, entry, new)


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.lists(_EDITS, min_size=3, max_size=8), st.sampled_from(["utf-8", "cp932", "utf-16"]))
def test_any_sequence_of_edits_loads_keeps_its_comments_and_can_be_restored(edits, encoding):
    with tempfile.TemporaryDirectory() as scratch, Database(Path(scratch, "x.db")) as database:
        (folder := Path(scratch, "kb", "whole")).mkdir(parents=True)
        original = COMMENTED.replace("\n", "\r\n").encode(encoding)
        (folder / "kb.yaml").write_bytes(original)
        editor = KnowledgeBaseEditor(KnowledgeBaseRegistry(folder.parent), database, "whole")
        editor.edit(lambda files: edited(files, "causes", "add", 0, "First"), "")
        comments = set(re.findall(r"# 注\d+", COMMENTED))
        for edit in edits:
            before = editor.working
            try:
                editor.edit(lambda files, edit=edit: edited(files, *edit), "")
            except InputError as refusal:
                assert "by hand" not in str(refusal)  # noqa: PT017
                assert editor.working is before
            kept = set(re.findall(r"# 注\d+", editor.working.texts["kb.yaml"]))
            if edit[1] == "remove":  # only the comments inside the entry go with it
                lost = [
                    line
                    for line in before.texts["kb.yaml"].split("\n")
                    if line.strip() in comments - kept
                ]
                assert all(line.startswith("    ") for line in lost)
                comments = kept
            assert kept == comments
        draft = editor.working
        editor.publish(draft, draft.hash, by="", note="Test", anyway=True)
        assert load_kb(folder).hash == draft.version
        first = list_versions(database, "whole")[-1].id
        editor.publish(
            editor.earlier(first), editor.version, restores=first, by="", note="Test", anyway=True
        )
        assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"kb.yaml": original}
