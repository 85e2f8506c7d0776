import json

import openpyxl
import pytest

from spansage import load_kb
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.library import EXAMPLES
from support.authoring import small_folder

SAMPLES = EXAMPLES / "authoring"
SCORES = [(80, 90, 100), (40, 50, 60), (55, None, 65), (0, 10, 50)]


def filled(cli, tmp_path, scores=SCORES, lang="en"):
    path, kb = tmp_path / "q.xlsx", small_folder(tmp_path / "kb")
    cli("elicit", "questionnaire", kb, "cracks", "--out", path, "--lang", lang)
    book = openpyxl.load_workbook(path)
    for row, answers in enumerate(scores, 2):
        for column, score in enumerate(answers, 4):
            book.worksheets[1].cell(row, column, score)
    book.worksheets[1].cell(2, 9, "Hard to say")
    book.worksheets[1].cell(1, 10, "SD")
    book.worksheets[1].cell(2, 10, 10)
    book.save(path)
    return kb, path


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_filled_questionnaire_becomes_the_conclusions_of_a_copy(cli, tmp_path, lang):
    kb, path = filled(cli, tmp_path, lang=lang)
    outcome = cli(
        "elicit", "answers", kb, "cracking.cracks", path, "--into", tmp_path / "new", "--json"
    )
    assert [rule["disagreement"] for rule in json.loads(outcome.out)["rules"]] == [0, 0, 0, 1]
    rules = load_kb(tmp_path / "new").goals["cracking"].tables[0].rules
    shapes = [(rule.then.peak, rule.then.below, rule.then.above) for rule in rules]
    assert shapes == [(90, 20, 20), (50, 20, 20), (60, 10, 10), (20, 40, 60)]
    assert rules[2].source.en == "Questionnaire, 2 answers"


def test_a_filled_questionnaire_is_never_written_over(cli, tmp_path):
    kb, path = filled(cli, tmp_path)
    assert cli("elicit", "questionnaire", kb, "cracks", "--out", path).status == 2


def test_answers_that_rate_a_worse_finding_higher_are_pointed_out(cli, tmp_path):
    kb, path = filled(cli, tmp_path, [*SCORES[:3], (70, 80)])
    assert "non_monotonic" in cli("elicit", "answers", kb, "cracks", path).out


@pytest.mark.parametrize(
    ("scores", "edits", "words"),
    [
        ([(80, 120)], [], 'q.xlsx:2: column "Expert 2": 120 is not from 0 to 100'),
        ([(80, "good")], [], '"good" is not a number'),
        ([], [], "has no answers"),
        (SCORES, [("few, width: small", "many, width: small")], 'the rule is now about "many"'),
    ],
)
def test_answers_that_cannot_be_used_are_refused(cli, tmp_path, scores, edits, words):
    kb, path = filled(cli, tmp_path, scores)
    outcome = cli("elicit", "answers", small_folder(kb, *edits), "cracks", path)
    assert outcome.status == 2
    assert words in outcome.err


def test_the_example_answers_show_a_dissenter(cli):
    outcome = cli(
        "elicit", "answers", "rc_bridge", "road_surface", SAMPLES / "synthetic_answers.csv"
    )
    assert "Rule 7: The answers fall in two groups" in outcome.out


def test_a_name_that_fits_several_tables_lists_them(cli, tmp_path):
    outcome = cli("elicit", "questionnaire", "rc_bridge", "lime", "--out", tmp_path / "q.xlsx")
    assert "shear_cracking.lime" in outcome.err


def test_pairs_go_from_a_workbook_to_goals(cli, tmp_path):
    path = tmp_path / "pairs.xlsx"
    cli("elicit", "pairs", "Durability", "Rust", "塩分", "--out", path, "--experts", 2)
    book = openpyxl.load_workbook(path)
    opinions = {("Rust", "Durability"): (1, 0.5), ("塩分", "Rust"): (0.9, 0.9)}
    for child, parent, *cells in book.active.iter_rows(min_row=2):
        for cell, value in zip(cells, opinions.get((child.value, parent.value), ()), strict=False):
            cell.value = value
    book.save(path)
    result = json.loads(
        cli("elicit", "hierarchy", path, "--json", "--out", tmp_path / "g.yaml").out
    )
    assert (result["unanswered"], result["disputed"]) == (4, [["Rust", "Durability"]])
    assert result["candidates"][0]["hierarchy"]["levels"] == [["Durability"], ["Rust"], ["塩分"]]
    goals = read_yaml(tmp_path / "g.yaml")["goals"]
    assert [list(goal.get("from", ())) for goal in goals.values()] == [["rust"], ["塩分"], []]


def test_a_matrix_gives_several_candidates_each_drawn(cli, tmp_path):
    cli("elicit", "hierarchy", SAMPLES / "synthetic_pairs.csv", "--out", tmp_path / "a.html")
    assert (tmp_path / "a.html").read_text("utf-8").count('class="diagram"') == 5


def test_proposed_terms_can_be_pasted_into_a_fact(cli, tmp_path):
    out = tmp_path / "terms.yaml"
    cli("elicit", "terms", SAMPLES / "synthetic_widths.csv", "--column", "width", "--out", out)
    terms = read_yaml(out)["terms"]
    # The example's three groups were drawn round these widths.
    assert [x for x, _ in terms["medium"]] == pytest.approx([0.1, 0.35, 0.9], rel=0.1)


@pytest.mark.parametrize(
    "arguments",
    [
        ("hierarchy", "synthetic_pairs.csv", "--lambda", "-1"),
        ("hierarchy", "synthetic_pairs.csv", "--threshold", "nan"),
        ("hierarchy", "synthetic_widths.csv"),
        ("terms", "synthetic_widths.csv"),
        ("terms", "synthetic_widths.csv", "--column", "width", "--names", "a,a"),
    ],
    ids=" ".join,
)
def test_bad_input_is_refused(cli, arguments):
    assert cli("elicit", arguments[0], SAMPLES / arguments[1], *arguments[2:]).status == 2
