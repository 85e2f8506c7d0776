import io
import json
import sys

import pytest

from support.small_kb import SMALL_KB, small_text


@pytest.fixture
def consult(cli, tmp_path, monkeypatch):
    """The small rules ask for the width, the extent, and then whether it leaks."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "small").mkdir()
    (tmp_path / "small/kb.yaml").write_text(SMALL_KB, encoding="utf-8")

    def run(lines, *arguments, encoding="utf-8", typed=False):
        stream = io.TextIOWrapper(io.BytesIO(lines.encode(encoding)), encoding="utf-8")
        stream.isatty = lambda: typed
        monkeypatch.setattr(sys, "stdin", stream)
        return cli("consult", "--json", *arguments)

    return run


def values(outcome):
    assert outcome.status == 0, outcome.err
    return {name: fact["value"] for name, fact in json.loads(outcome.out)["facts"].items()}


def test_piped_answers_give_a_case_that_diagnose_agrees_with(consult, cli):
    outcome = consult("why\n0.2 cm\n\n2  # many\ny\n", "--kb", "small", "--out", "case.yaml")
    assert values(outcome) == {"width": 2, "extent": "many", "leaking": "yes"}
    for said in ("could make the class poor", "Seal it.", "No answer to the remaining questions"):
        assert said in outcome.err
    assert cli("diagnose", "case.yaml", "--kb", "small", "--json").out == outcome.out


def test_back_dont_know_and_named_facts(consult):
    outcome = consult("5\nback\n3\n?\nn\nlist\nwidth = 4\n", "--kb", "small")
    assert values(outcome) == {"width": 4, "leaking": "no"}
    assert "extent: Don't know" in outcome.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_pipe_from_windows_is_read(consult, encoding):
    outcome = consult("２\r\n不明\r\nあり\r\n", "--kb", "small", "--lang", "ja", encoding=encoding)
    assert values(outcome) == {"width": 2, "leaking": "yes"}


def test_a_bad_piped_answer_stops_it_and_the_earlier_ones_can_be_resumed(consult):
    outcome = consult("2\nlots\nno\n", "--kb", "small")
    assert (outcome.status, outcome.out) == (2, "")
    assert 'standard input:2: extent: "lots" is not a choice' in outcome.err
    assert values(consult("few\n", "--resume", 1)) == {"width": 2, "extent": "few"}


def test_lines_beyond_the_last_question_are_named_and_not_used(consult):
    outcome = consult("?\n" * 9, "--kb", "small")
    assert values(outcome) == {}
    assert "No question was left for line 4" in outcome.err


def test_a_bad_typed_answer_is_asked_for_again(consult):
    outcome = consult("900\n2\nquit\n1\n", "--kb", "small", typed=True)
    assert "outside the range" in outcome.err
    assert values(outcome) == {"width": 2}


def test_resuming_keeps_the_old_rules_unless_others_are_named(consult, tmp_path):
    consult("2\n", "--kb", "small")
    milder = small_text(("at_least: 1", "at_least: 9"))
    (tmp_path / "small/kb.yaml").write_text(milder, encoding="utf-8")
    assert json.loads(consult("", "--resume", 1).out)["class"] == "poor"
    assert json.loads(consult("", "--resume", 1, "--kb", "small").out)["class"] == "fair"


def test_it_starts_from_a_case_and_writes_a_report(consult, tmp_path):
    outcome = consult("girder_sag: failing\n", "--example", "nakai", "--out", "report.html")
    assert json.loads(outcome.out)["class"] == "IV"
    assert "Unfinished" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_there_is_nothing_to_resume_without_a_database(consult, tmp_path):
    assert consult("", "--resume", 1).status == 2
    assert not (tmp_path / "spansage.db").exists()
