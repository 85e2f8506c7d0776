"""The manual stays true: its commands run, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
import sys
from types import ModuleType

import pytest
import typer

from spansage import diagnose, solve
from spansage.cli.main import build_app
from spansage.solvers.registry import SOLVERS
from support import ROOT

PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])
HAS_ITS_OWN_TEST = {"authoring-tutorial.md", "tutorial.md"}
WAITS_FOR_A_PERSON = {"serve", "consult", "users"}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def shown_commands(page, language):
    lines = "".join(blocks(page, language)).replace("\\\n", "").splitlines()
    ours = [line for line in lines if line.startswith(("spansage ", "./run "))]
    return [shlex.split(line, comments=True)[1:] for line in ours]


def commands(page):
    return [words for words in shown_commands(page, "sh") if words[0] not in WAITS_FOR_A_PERSON]


def name(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture
def in_a_fresh_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("in_a_fresh_folder")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if commands(p) and p.name not in HAS_ITS_OWN_TEST], ids=name
)
def test_the_commands_of_a_page_run_in_order(page, cli):
    for command in commands(page):
        outcome = cli(*command)
        assert (outcome.status, bool(outcome.out)) == (0, True), (command, outcome.err)


def test_commands_that_need_a_person_or_a_server_at_least_parse():
    shown = [words for page in PAGES for words in shown_commands(page, "(?:sh|text)")]
    assert {"serve", "users", "restore"} <= {words[0] for words in shown}
    for words in shown:
        command = typer.main.get_command(build_app())
        while hasattr(command, "commands"):
            command, words = command.commands[words[0]], words[1:]
        command.make_context("spansage", words)


def test_the_command_reference_is_that_of_the_commands():
    writer = runpy.run_path(str(ROOT / "docs" / "write_commands.py"))
    assert writer["PAGE"].read_text("utf-8") == writer["reference"](), "run docs/write_commands.py"


@pytest.mark.parametrize("page", ["quickstart.md", "quickstart.ja.md"])
def test_the_case_of_the_quick_start_gives_the_class_that_it_says(tmp_path, page):
    (tmp_path / "kita.yaml").write_text(blocks(ROOT / "docs" / page, "yaml")[0], "utf-8")
    verdict = diagnose(tmp_path / "kita.yaml").verdict
    assert (verdict.class_, verdict.complete) == ("III", False)


def test_the_readme_library_example_runs(capsys):
    (example,) = blocks(ROOT / "README.md", "python")
    exec(example, {})
    assert capsys.readouterr().out.startswith("III ")


def test_the_solver_of_the_architecture_page_works(cli, tmp_path, monkeypatch):
    module = ModuleType("spansage.solvers.scour")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(SOLVERS, "scour", "scour")
    exec(blocks(ROOT / "docs" / "architecture.md", "python")[0], vars(module))
    study = tmp_path / "scour.yaml"
    study.write_text("solver: scour\ndepth: 50 cm\nembedment: 2 m")
    assert solve(study).results == {"embedment_left_m": 1.5}
    assert "残存根入れ長" in cli("solve", study, "--lang", "ja").out


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert heading in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
