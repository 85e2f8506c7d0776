"""An owner's copy of shipped rules, after a new release of them."""

import html
import re

import pytest

from spansage import InputError, load_kb
from spansage.authoring import bases
from spansage.authoring.editor import releases
from spansage.authoring.editor.editor import KnowledgeBaseEditor
from spansage.engine.rewriting.merging import merge_files
from spansage.library import SHIPPED_KBS
from spansage.storage.rule_versions import add_version
from spansage.web.state import AppState
from support.authoring import FIRST_RULE, small_folder
from support.browser import client_of
from support.small_kb import small_text

OWN = [("at_least: 1}", "at_least: 0.8}"), ("peak: 60", "peak: 55"), ("goals:", "# Ours.\ngoals:")]
SAME_LINE = "many, width: small}, then: {peak: 60, below: 2"
NEW = [
    ("at_least: 1}", "at_least: 2}"),
    (SAME_LINE + "0", SAME_LINE + "2"),
    ("facts:", "# Theirs.\nfacts:"),
]


def merged(ours, theirs, **choices):
    return merge_files(*({"kb.yaml": small_text(*edits)} for edits in ([], ours, theirs)), choices)


def test_changes_to_one_line_and_the_comments_of_both_are_kept():
    files, conflicts = merged(OWN[1:], NEW[1:])
    assert (files["kb.yaml"], conflicts) == (small_text(*NEW[1:], *OWN[1:]), [])


def test_a_rule_that_one_side_removes_and_the_other_changes_is_a_conflict():
    _, (conflict,) = merged([("peak: 90", "peak: 85")], [(FIRST_RULE, "")])
    assert conflict.path[:4] == ("goals", "cracking", "tables", "cracks")


def test_a_change_follows_its_rule_to_another_file():
    head, rules = small_text().split("\nrules:\n")
    theirs = {"kb.yaml": head + "\n", "verdict.yaml": "rules:\n" + rules}
    files, conflicts = merge_files(
        {"kb.yaml": small_text()}, {"kb.yaml": small_text(OWN[0])}, theirs
    )
    assert (files, conflicts) == (
        theirs | {"verdict.yaml": "rules:\n" + rules.replace(*OWN[0])},
        [],
    )


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A changed copy of the small rules, which have since been released with other changes."""
    small_folder(tmp_path / "shipped" / "small", *NEW)
    monkeypatch.setattr(bases, "SHIPPED_KBS", tmp_path / "shipped")
    monkeypatch.setattr(releases, "shipped_kbs", lambda: ["small"])
    small_folder(tmp_path / "x.db.data" / "kb" / "small", *OWN)
    return AppState(tmp_path / "x.db")


def hidden_fields(page):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="(\w*)"', page))


@pytest.mark.parametrize(
    ("kept_in", "side", "threshold"), [("file", "ours", OWN[0]), ("history", "theirs", NEW[0])]
)
def test_both_sets_of_changes_are_shown_and_merged(site, kept_in, side, threshold):
    folder, base = site.registry.folder("small"), {"kb.yaml": small_text()}
    with client_of(site) as client:
        assert 'id="release"' not in client.get("/rules/small").text  # it has no base, and opens
        if kept_in == "file":
            (folder / bases.BASE_FILE).write_text(bases.base_text("small", base), encoding="utf-8")
        else:
            add_version(site.database, "small", base, "copied")
        assert 'id="release"' in client.get("/rules/small").text
        page = html.unescape(client.get("/rules/small/merge").text)
        ours, theirs = page.split('id="ours"')[1].split('id="theirs"')
        assert ("about 55" in ours, "−22" in theirs) == (True, True)
        assert "Keep yours:</b> width is at least 0.8 mm" in page
        form = hidden_fields(page)
        assert client.post("/rules/small/merge", data=form).status_code == 422
        preview = client.post("/rules/small/merge", data=form | {"kb.yaml/rules/open/if": side})
        client.post("/rules/small/draft", data=hidden_fields(preview.text))
        assert 'id="release"' not in client.get("/rules/small").text
    assert load_kb(folder).sources == {"kb.yaml": small_text(threshold, *NEW[1:], *OWN[1:])}


def test_a_draft_never_overwrites_what_was_edited_on_the_disk_meanwhile(site):
    editor = KnowledgeBaseEditor(site.registry, site.database, "small")
    editor.edit(lambda _: {"kb.yaml": small_text(*OWN, ("How many?", "How many cracks?"))}, "")
    small_folder(editor.folder, *OWN, ("How wide?", "How wide are they?"))
    with client_of(site) as client:
        refused = client.post("/rules/small/draft", data={"version": editor.working.hash})
        assert refused.status_code == 409
        form = hidden_fields(client.get("/rules/small/merge").text)
        client.post(
            "/rules/small/draft",
            data=hidden_fields(client.post("/rules/small/merge", data=form).text),
        )
    facts = load_kb(editor.folder).facts
    assert (facts["extent"].ask.en, facts["width"].ask.en) == (
        "How many cracks?",
        "How wide are they?",
    )


def test_a_copy_made_by_the_command_remembers_its_base(cli, tmp_path):
    cli("new", tmp_path / "mine", "--from", "element_rating")
    base = bases.read_base((tmp_path / "mine" / bases.BASE_FILE).read_text("utf-8"))
    assert base.files["kb.yaml"] == (SHIPPED_KBS / "element_rating" / "kb.yaml").read_text("utf-8")


@pytest.mark.parametrize(("text", "words"), [("{", "damaged"), ('{"format": 2}', "has format 2")])
def test_a_damaged_or_newer_base_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=words):
        bases.read_base(text)
