"""An approval and a copy's base, as they were first stored. The files in 2/ are never edited."""

from pathlib import Path

from spansage import load_kb
from spansage.authoring.bases import BASE_FILE, read_base
from spansage.engine.approval.parts import review_parts
from spansage.engine.approval.records import read_log

STORED = Path(__file__).parent / "2" / "approved"


def test_a_later_release_leaves_an_approval_and_its_reviews_standing():
    kb = load_kb(STORED)
    assert kb.main.notice.en.startswith("Approved by Chief engineer")
    assert [part.is_reviewed for part in review_parts(kb, read_log(kb.sources))] == [True] * 4


def test_the_base_of_a_copy():
    base = read_base((STORED / BASE_FILE).read_text("utf-8"))
    assert (base.kb, list(base.files)) == ("small", ["kb.yaml"])
