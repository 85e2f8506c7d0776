import io
import re
import shlex
from pathlib import Path

from support import ROOT

BLOCK = re.compile(r"([^\n]*)\n\n```(\w+)\n(.*?)```", re.DOTALL)


def test_the_tutorial_leads_from_nothing_to_a_consultation(cli, tmp_path, monkeypatch):
    """Each block is acted on: a file is saved, a diff applied, and a command's lines looked for."""
    monkeypatch.chdir(tmp_path)
    statuses = []
    for lead, kind, body in BLOCK.findall((ROOT / "docs/authoring-tutorial.md").read_text("utf-8")):
        quoted = re.findall("`(.+?)`", lead)
        first, *rest = body.splitlines()
        if kind == "yaml":
            Path(quoted[0]).write_text(body, encoding="utf-8")
        elif kind == "diff":
            text, edited = Path(quoted[0]).read_text("utf-8"), [line[1:] for line in (first, *rest)]
            Path(quoted[0]).write_text(text.replace(edited[0], "\n".join(edited)), encoding="utf-8")
        else:
            typed = io.BytesIO("".join(f"{answer}\n" for answer in quoted).encode())
            monkeypatch.setattr("sys.stdin", io.TextIOWrapper(typed, encoding="utf-8"))
            outcome = cli(*shlex.split(first.removeprefix("$ "))[1:])
            statuses.append(outcome.status)
            assert [line for line in rest if line not in " ".join(outcome.out.split())] == []
    assert statuses == [0, 1, 0, 0, 0, 0, 0]
    assert "Salt damage" in Path("salt.html").read_text("utf-8")
