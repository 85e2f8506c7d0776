import io
import re
import shlex
from pathlib import Path

import pytest

from spansage.solvers.structure.identification import analysis, solver
from support import ROOT

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.fixture(scope="module")
def done():
    return {}


@pytest.fixture(autouse=True)
def identified_once(monkeypatch, done):
    """Each step would identify the same girders again."""
    analyse = analysis.analyse

    def remembered(study, files):
        if (key := repr(study.written)) not in done:
            done[key] = analyse(study, files)
        return done[key]

    for module in (analysis, solver):
        monkeypatch.setattr(module, "analyse", remembered)


@pytest.mark.parametrize(
    ("page", "plan"),
    [
        ("tutorial.md", "Strengthen with external cables"),
        ("tutorial.ja.md", "外ケーブルで補強する"),
    ],
)
def test_the_tutorial_leads_from_an_inspection_to_a_plan(cli, tmp_path, monkeypatch, page, plan):
    """YAML is added to the case; a command is run with its `>` lines, and the rest looked for."""
    monkeypatch.chdir(tmp_path)
    for kind, body in BLOCK.findall((ROOT / "docs" / page).read_text("utf-8")):
        if kind == "yaml":
            with Path("span1.yaml").open("a", encoding="utf-8") as case:
                case.write(body)
            continue
        command, *lines = body.splitlines()
        typed = "".join(f"{line[2:]}\n" for line in lines if line.startswith("> "))
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed.encode()), "utf-8"))
        outcome = cli(*shlex.split(command)[2:])
        assert outcome.status == 0, (command, outcome.err)
        shown = ".*".join(re.escape(line) for line in lines if not line.startswith("> "))
        assert re.search(shown, " ".join(outcome.out.split())), (command, outcome.out)
    assert plan in Path("cycle.html").read_text("utf-8")
